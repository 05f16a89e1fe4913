"""The sheet Audit patterns: the theoretical abundances of both compounds at each transition."""

from xl_isoquant.sheets import Sheet, Step, numbers_by_row
from xl_isoquant.templates.spike.audit_fragments import fragment_row
from xl_isoquant.templates.spike.inputs import CLUSTERS, MOST_LABELS, TRANSITIONS

LIGHT = range(MOST_LABELS + 1)  # how many labelled positions hold the light isotope
SMALLEST = "0.0001"  # the size against which rounding is judged in an abundance or a share

PAIRS = len(TRANSITIONS) * len(CLUSTERS)  # of a transition and a cluster
TRANSITION = Step("text", "Transition", "[@peak.text]", text=True, width=14, symbol="transition")
_IS_LISTED = '[@listed.state]="OK"'
HAS_SHARES = f'AND({_IS_LISTED},[share_main]<>"")'


def by_light(stem: str, row: int = 0) -> str:
    """A column for each number of light positions: `@basis.k` gives `[@basis.k_0:k_12]`."""
    name = stem.rpartition(".")[2].removeprefix("@")
    return f"[{stem}_0:{name}_{LIGHT[-1]}{f'#{row}' if row else ''}]"


def audit_patterns(sheet: Sheet) -> None:
    for part in (_theory, _measured, _natural_pairs):
        part(sheet)


def _theory(sheet: Sheet) -> None:
    def in_cluster(column: str, shift: int) -> str:
        return f"SUMIFS([{column}],[pair.transition],[#],[pair.shift],{shift})"

    def labelled(name: str, label: str, weights: str, mark: str) -> Step:
        return Step(
            name,
            label,
            f"SUMPRODUCT({by_light('@basis.k')},{by_light(f'{weights}.w')})",
            when=f'AND([@natural]<>"",[{weights}.enrichment#1]<>"")',
            symbol=f"L{mark}",
            check=f"[@{name}.abundance]",
            scale=SMALLEST,
        )

    sheet.heading(
        "The patterns at the transitions",
        "J is from the last table below, and K and w are from Audit labels. The clusters' shares f are from "
        "Audit clusters.",
    )
    sheet.table(
        "theory",
        len(TRANSITIONS),
        TRANSITION,
        *(
            Step(
                name,
                f"{cluster.label}, natural",
                in_cluster("pair.joint", cluster.shift),
                symbol=cluster.letter,
            )
            for name, cluster in CLUSTERS.items()
        ),
        Step("pure", "Main cluster, fully labelled", in_cluster("term.pure", 0), symbol="L_pure"),
        Step(
            "natural",
            "Natural abundance",
            "+".join(f"[share_{name}]*[@{name}]" for name in CLUSTERS),
            when=HAS_SHARES,
            symbol="N",
            check="[@natural.abundance]",
            scale=SMALLEST,
        ),
        labelled("labelled", "Labelled abundance", "chance", ""),
        labelled("lowered", "The same at the lower enrichment", "rechance", "′"),
        when=_IS_LISTED,
    )


def _measured(sheet: Sheet) -> None:
    def mean_and_scaled(species: str, role: str) -> list[Step]:
        shares = f"INDEX([area.y_1:y_{TRANSITIONS[-1]}],0,[#])"
        mean = f'AVERAGEIF([member.role],"{role}",{shares})'
        known = f'AND([@theory.{species}]<>"",COUNTIF([member.role],"{role}")>0)'
        letter, name = species[0].upper(), species.capitalize()
        return [
            Step(
                f"mean_{species}", f"{name}, mean share of the areas", mean, when=known, symbol=f"ȳ_{letter}"
            ),
            Step(
                species,
                f"{name}, measured abundance",
                f"[@mean_{species}]*SUM([theory.{species}])",
                when=f'[@mean_{species}]<>""',
                symbol=f"{letter}_measured",
            ),
        ]

    sheet.heading(
        "The measured patterns", "They are scaled to the sums of the theoretical ones, for comparison."
    )
    columns = [*mean_and_scaled("natural", "natural"), *mean_and_scaled("labelled", "spike")]
    sheet.table("measured", len(TRANSITIONS), TRANSITION, *columns, when=_IS_LISTED)


def abundance_at(fragment: str, mass: str) -> str:
    """A fragment's abundance at one mass, which is 0 outside its pattern."""
    return f"SUMIFS([line.p],[line.of],{fragment},[line.mass],{mass})"


def fragment_rows(species: str) -> list[Step]:
    """The rows of Audit fragments that hold this pair's product and loss."""
    return [
        Step(
            f"{part}_row",
            f"Row of the {part} on Audit fragments",
            numbers_by_row(*(fragment_row(species, name, part) for _ in TRANSITIONS for name in CLUSTERS)),
        )
        for part in ("product", "loss")
    ]


def _natural_pairs(sheet: Sheet) -> None:
    number = f"INT(([#]-1)/{len(CLUSTERS)})+1"
    shifts = numbers_by_row(*(cluster.shift for _ in TRANSITIONS for cluster in CLUSTERS.values()))
    sheet.heading(
        "The natural compound, for each transition and cluster",
        "A transition's abundance is that of the product ion at its mass, times that of the neutral loss at "
        "its own mass.",
    )
    sheet.table(
        "pair",
        PAIRS,
        Step(
            "transition",
            "Transition's number",
            number,
            when=f'INDEX([listed.state],{number})="OK"',
            symbol="t",
        ),
        Step("shift", "Hydrogen shift of the cluster", shifts, symbol="shift"),
        *(
            Step(part, f"Mass of the {part}", f"INDEX([peak.{part}],[@transition])", symbol=f"m_{part}")
            for part in ("product", "loss")
        ),
        *fragment_rows("nat"),
        Step("p", "Abundance of the product", abundance_at("[@product_row]", "N([@product])"), symbol="P"),
        Step("q", "Abundance of the loss", abundance_at("[@loss_row]", "N([@loss])"), symbol="Q"),
        Step("joint", "Abundance of both", "[@p]*[@q]", symbol="J", source="Section 3"),
        when='[@transition]<>""',
    )
