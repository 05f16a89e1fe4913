"""The sheet Audit labels: the labelled pattern as a polynomial in the enrichment."""

from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.templates.spike.audit_fragments import indexed
from xl_isoquant.templates.spike.audit_patterns import (
    HAS_SHARES,
    LIGHT,
    PAIRS,
    TRANSITION,
    abundance_at,
    fragment_rows,
)
from xl_isoquant.templates.spike.inputs import TRANSITIONS


def chances(mark: str = "") -> list[Step]:
    """The chance that m given positions are light and all others heavy, at this row's `enrichment`."""

    def chance(m: int) -> Step:
        heavy, light = f"[@enrichment]^([n_labels]-{m})", f"(1-[@enrichment])^{m}"
        formula = f"IF([n_labels]={m},1,{heavy})*{light}" if m else "[@enrichment]^[n_labels]"
        when = f'AND([@enrichment]<>"",[n_labels]>={m})'
        return Step(f"w_{m}", f"Chance of light labels, {m}", formula, when=when, symbol=f"w{mark}{m}")

    return [chance(m) for m in LIGHT]


def audit_labels(sheet: Sheet) -> None:
    for part in (_enrichments, _basis, _labelled_pairs):
        part(sheet)


def _enrichments(sheet: Sheet) -> None:
    sheet.heading(
        "The chance of light labels",
        "Each w is the chance that 0, 1, 2 or more given positions are light, and all other labels heavy.",
    )
    used = Step("enrichment", "Enrichment", "[enrichment_used]", symbol="e")
    sheet.table("chance", 1, used, *chances())
    lowered = Step(
        "enrichment",
        "Lower enrichment",
        "[enrichment_used]-[u_enrichment]",
        when='[u_enrichment]<>""',
        symbol="e′",
    )
    sheet.table("rechance", 1, lowered, *chances("′"))


def _basis(sheet: Sheet) -> None:
    def coefficient(m: int) -> Step:
        total = f"SUMIFS([term.c_{m}],[pair.transition],[#])"
        when = f'AND([@text]<>"",[n_labels]>={m})'
        return Step(f"k_{m}", f"Abundance with light labels, {m}", total, when=when, symbol=f"K{m}")

    def slope(m: int) -> Step:
        return Step(
            f"slope_{m}", "For the derivative", f"{m}*[@k_{m}]", when=f'[@k_{m}]<>""', symbol=f"K′{m}"
        )

    sheet.heading(
        "The labelled compound, by its number of light labels",
        "Each K sums the three clusters of the table below. These numbers do not depend on the enrichment.",
    )
    columns = [*map(coefficient, LIGHT), *map(slope, LIGHT[1:])]
    sheet.table("basis", len(TRANSITIONS), TRANSITION, *columns, when=HAS_SHARES)


def _labelled_pairs(sheet: Sheet) -> None:
    def light(letter: str, part: str, labels: str, j: int) -> Step:
        abundance = abundance_at(
            f"[@{part}_row]", f"[@pair.{part}]+{j}*[label_step]" if j else f"N([@pair.{part}])"
        )
        return Step(
            f"{letter}_{j}",
            f"{part.capitalize()}, with {j} light",
            f"COMBIN({labels},{j})*{abundance}" if j else abundance,
            when=f'AND([@t]<>"",{labels}>={j})' if j else None,
            symbol=indexed(letter.upper(), j),
        )

    def together(m: int) -> Step:
        ways = f"SUMPRODUCT([@p_0:p_{m}],[@q_{m}:q_0])" if m else "[@pure]"
        when = f'AND([@share]<>"",[n_labels]>={m})'
        return Step(f"c_{m}", f"Both, with {m} light", f"[@share]*{ways}", when=when, symbol=indexed("C", m))

    share = "IF([@pair.shift]=0,[share_main],IF([@pair.shift]<0,[share_minus],[share_plus]))"
    sheet.heading(
        "The labelled compound, for each transition and cluster",
        "The rows are those of the natural compound on Audit patterns. A light label lowers a fragment's "
        "mass by d, so its abundance is looked up that much higher, and multiplied by the number of ways to "
        "place the light labels. The loss's columns stand in falling order, so that C₂ sums P₀·Q₂, P₁·Q₁ "
        "and P₂·Q₀.",
    )
    sheet.table(
        "term",
        PAIRS,
        Step("t", "Transition's number", "[@pair.transition]", when="", symbol="t"),
        Step("share", "Share of the cluster", share, symbol="f"),
        *fragment_rows("lab"),
        *(light("p", "product", "[n_kept]", j) for j in LIGHT),
        *(light("q", "loss", "[n_lost]", j) for j in reversed(LIGHT)),
        Step("pure", "Both, fully labelled", "[@p_0]*[@q_0]", symbol="J_pure", source="Section 3"),
        *map(together, LIGHT),
        when='[@t]<>""',
    )
