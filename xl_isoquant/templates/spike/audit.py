"""The Audit sheet: the spike's concentration in each blend, by reverse isotope dilution."""

from dataclasses import replace

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps.deconvolution import deviations, fractions, pattern_sums
from xl_isoquant.templates.spike.audit_injections import AREAS, SAMPLE, TOTAL, misfit
from xl_isoquant.templates.spike.inputs import BLEND, ROWS, TRANSITIONS, across

_UNIT = "[unit]"
_HAS_BOTH = "IF(COUNT([@x_n:x_l])=2,MIN([@x_n:x_l])>1E-12*MAX([@x_n:x_l]),FALSE)"


def audit(book: Book) -> None:
    book.audit.text(
        "This sheet ends the calculation. It takes the patterns from Audit patterns, the areas from Audit "
        "injections, and the enrichment from Audit enrichment."
    )
    for part in (_masses, _patterns, _blends, _lowered_blends):
        part(book.audit)


def _masses(sheet: Sheet) -> None:
    def mass(name: str, label: str, atoms: str, each: str) -> Step:
        formula = f"SUMPRODUCT([atoms.{atoms}],[element.{each}])"
        check = "[given_mass_nat]" if name == "nat" else ""
        return Step(f"mass_{name}", label, formula, unit="g/mol", symbol=f"M_{name}", check=check)

    sheet.heading("The molar masses", "Each Σ runs over the elements on Audit fragments.")
    sheet.fields(
        mass("nat", "Molar mass, natural", "n_compound_nat", "weight"),
        mass("rest", "Unlabelled atoms of the spike", "n_compound_lab", "weight"),
        mass("heavy", "Its labels, if all are heavy", "l_compound_lab", "heavy_mass"),
        mass("light", "Its labels, if all are light", "l_compound_lab", "light_mass"),
        Step(
            "mass_lab",
            "Molar mass, labelled",
            "[mass_rest]+[enrichment_used]*[mass_heavy]+(1-[enrichment_used])*[mass_light]",
            when='AND([ready],[enrichment_used]<>"")',
            unit="g/mol",
            symbol="M_lab",
            check="[given_mass_lab]",
        ),
        when="[ready]",
    )


def _patterns(sheet: Sheet) -> None:
    sheet.heading(
        "The patterns at the transitions of the blends",
        "The mark ′ means the lower enrichment e′, which is the enrichment less its standard uncertainty.",
    )
    for species, label, letter in (
        ("natural", "Natural abundance", "N"),
        ("labelled", "Labelled abundance", "L"),
        ("lowered", "Second labelled abundance", "L′"),
    ):
        columns = (
            Step(
                f"t_{t}",
                f"{label} {t}",
                f"[theory.{species}#{t}]",
                when=f"[wanted.t_{t}#2]=1",
                symbol=f"{letter}{t}",
            )
            for t in TRANSITIONS
        )
        sheet.table(f"used_{species}", 1, *columns)
    sheet.heading(
        "Their normal equations",
        "With y = A / ΣA, least squares gives the equations  S_NN·x_nat + S_NL·x_lab = S_Ny  and  S_NL·x_nat "
        "+ S_LL·x_lab = S_Ly. Their left sides depend on the patterns alone.",
    )
    natural = across("@used_natural.t")
    sheet.table("sums", 1, *pattern_sums(natural, across("@used_labelled.t"), "Eq. 1"), when="[ready]")
    sheet.table("resums", 1, *pattern_sums(natural, across("@used_lowered.t"), "Eq. 1", "′"), when="[ready]")


def fitted_fractions(species: str, sums: str, mark: str = "") -> list[Step]:
    patterns = across("used_natural.t"), across(f"used_{species}.t")
    return fractions(*patterns, AREAS, TOTAL, lambda name: f"INDEX([{sums}.{name}],1)", "Eq. 1", mark)


def _blends(sheet: Sheet) -> None:
    amounts = "[@measurements.standard_qty]/[@measurements.spike_qty]"
    has_ratio = '[@ratio]<>""'
    sheet.heading("Each injection of a blend", "The rows are those of Data.")
    sheet.table(
        "blend",
        ROWS,
        SAMPLE,
        Step(
            "factor",
            "Concentration at a ratio of 1",
            f"[standard_conc]*{amounts}*[mass_lab]/[mass_nat]",
            when=f'AND([@taken.role]="{BLEND}",[can_fit],N([standard_conc])>0)',
            unit=_UNIT,
            symbol="c₁",
            source="Eq. 2",
        ),
        *fitted_fractions("labelled", "sums"),
        misfit("[@x_n]*[@b_n]+[@x_l]*[@b_l]", "[@area.yy]"),
        Step(
            "ratio",
            "Natural over labelled",
            "[@x_n]/[@x_l]",
            when=_HAS_BOTH,
            symbol="R",
            check="[@reverse.ratio]",
        ),
        Step(
            "conc",
            "Concentration of the spike",
            "[@factor]/[@ratio]",
            when=has_ratio,
            unit=_UNIT,
            symbol="c",
            source="Eq. 2",
            check="[@reverse.conc]",
        ),
        Step(
            "n",
            "Injections of this blend",
            "COUNTIF([member.group],[#])",
            when='[@member.first]<>""',
            symbol="n_b",
        ),
        Step(
            "mean",
            "Mean of this blend",
            "SUMIFS([conc],[member.group],[#])/[@n]",
            when='[@n]<>""',
            unit=_UNIT,
            symbol="c_b",
            check="[@blend_mean.mean]",
        ),
        *_deviations(),
        when='[@factor]<>""',
    )


def _deviations() -> list[Step]:
    """The blends may skip any transition, so each residual has its own condition."""
    tested = 'AND([@ratio]<>"",SUM([peak.in_blends])>2)'
    cells = "[@area.a_{n}]", "[used_natural.t_{n}#1]", "[used_labelled.t_{n}#1]"
    steps = deviations(len(TRANSITIONS), *cells, TOTAL, tested, "[@reverse.deviation]")
    used = {f"e_{t}": f'AND([@weak]<>"",[wanted.t_{t}#2]=1)' for t in TRANSITIONS}
    return [replace(step, when=used.get(step.name, step.when), source="") for step in steps]


def _lowered_blends(sheet: Sheet) -> None:
    sheet.heading(
        "The same injections at the lower enrichment",
        "The change in the concentration shows how much the enrichment's uncertainty matters.",
    )
    sheet.table(
        "refit",
        ROWS,
        SAMPLE,
        *fitted_fractions("lowered", "resums", "′"),
        Step(
            "conc",
            "Concentration at the lower enrichment",
            "[@blend.factor]*[@x_l]/[@x_n]",
            when=_HAS_BOTH,
            unit=_UNIT,
            symbol="c′",
            source="Eq. 2",
            check="[@reverse_lowered.conc]",
        ),
        when='AND([@blend.factor]<>"",[can_refit])',
    )
