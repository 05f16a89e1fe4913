"""The sheet Audit fragments: the isotope pattern of each product ion and neutral loss.

The core convolves the atoms' distributions. Cells take another route, Newton's identities, which give the
coefficients of a product of polynomials one after another from sums that are linear in the atom counts.
"""

from itertools import product

from xl_isoquant.sheets import Sheet, Step, by_row, numbers_by_row, words_by_row
from xl_isoquant.templates.spike.inputs import CLUSTERS

ELEMENTS = ("C", "H", "N", "O", "S", "P", "F", "Cl", "Br", "I", "Si", "Na", "K")
LABELS = {"C": 13, "H": 2, "N": 15, "O": 18, "S": 34, "Cl": 37}
HEAVIEST = 20  # mass units above a fragment's lightest peak
FRAGMENTS = list(product(("nat", "lab"), CLUSTERS, ("product", "loss")))

_ISOTOPES = range(5)  # mass units above the lightest
_OFFSETS = range(1, HEAVIEST + 1)
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ELEMENT = Step("symbol", "Element", "[@element.symbol]", text=True, symbol="element")
_NAMES = [
    f"{'Natural' if species == 'nat' else 'Labelled'} {part}, {CLUSTERS[cluster].label[0].lower()}"
    + CLUSTERS[cluster].label[1:]
    for species, cluster, part in FRAGMENTS
]


def fragment_row(species: str, cluster: str, part: str) -> int:
    return FRAGMENTS.index((species, cluster, part)) + 1


def indexed(letter: str, number: int) -> str:
    """A symbol whose number an equation keeps, also at the ends of a range."""
    return letter + str(number).translate(_LOWERED)


def audit_fragments(sheet: Sheet) -> None:
    for part in (_elements, _sums_of_one_atom, _labels, _contents, _patterns):
        part(sheet)


def _elements(sheet: Sheet) -> None:
    import molmass

    isotopes = [molmass.ELEMENTS[symbol].isotopes for symbol in ELEMENTS]
    weights = [molmass.ELEMENTS[symbol].mass for symbol in ELEMENTS]
    lightest = [min(known) for known in isotopes]
    labels = [LABELS.get(symbol, first) for symbol, first in zip(ELEMENTS, lightest, strict=True)]

    def of_isotopes(numbers: list[int], value: str) -> str:
        pairs = zip(isotopes, numbers, strict=True)
        return numbers_by_row(*(getattr(known[n], value) if n in known else 0 for known, n in pairs))

    def abundance(i: int) -> Step:
        label = f"Abundance of the lightest isotope{f' + {i}' if i else ''}"
        return Step(
            f"a_{i}", label, of_isotopes([n + i for n in lightest], "abundance"), symbol=indexed("a", i)
        )

    sheet.heading(
        "The elements", "These are NIST's atomic weights and isotopic compositions, as molmass carries them."
    )
    sheet.table(
        "element",
        len(ELEMENTS),
        Step("symbol", "Element", words_by_row(*ELEMENTS), text=True, symbol="element"),
        Step("weight", "Atomic weight", numbers_by_row(*weights), symbol="A_r"),
        Step("lightest", "Lightest isotope", numbers_by_row(*lightest), symbol="A_light"),
        Step("light_mass", "Its exact mass", of_isotopes(lightest, "mass"), symbol="m_light"),
        Step("label", "Isotope used as a label", numbers_by_row(*labels), symbol="A_heavy"),
        Step("heavy_mass", "Its exact mass", of_isotopes(labels, "mass"), symbol="m_heavy"),
        Step("step", "Mass units that a label adds", "[@label]-[@lightest]", symbol="ΔA"),
        Step("defect", "Mass defect", "[@light_mass]-[@lightest]", symbol="Δm"),
        Step("hydrogen", "1 for hydrogen", 'IF([@symbol]="H",1,0)', symbol="h"),
        *map(abundance, _ISOTOPES),
        Step("log", "Logarithm of the first", "LN([@a_0])", symbol="ln(a₀)"),
    )


def _sums_of_one_atom(sheet: Sheet) -> None:
    def power_sum(j: int) -> Step:
        own = f"{j}*[@element.a_{j}]" if j in _ISOTOPES else ""
        earlier = "".join(f"-[@element.a_{i}]*[@s_{j - i}]" for i in _ISOTOPES[1:] if i < j)
        return Step(f"s_{j}", f"Sum {j}", f"({own}{earlier})/[@element.a_0]", symbol=indexed("σ", j))

    sheet.heading(
        "Newton's sums for one atom",
        "These sums follow from an element's abundances. They are useful because they add up over the atoms "
        "of an ion, and the ion's pattern then follows from its sums.",
    )
    sheet.table("power", len(ELEMENTS), _ELEMENT, *map(power_sum, _OFFSETS))


def _labels(sheet: Sheet) -> None:
    heavier = "SUMPRODUCT([atoms.l_precursor_lab],[element.step])"
    sheet.heading(
        "The labels", "The sheet Workings formulae counts the atoms and the labels of each formula."
    )
    sheet.fields(
        Step("n_kept", "Labels in the product ion", "SUM([split.product_labels])", symbol="n_kept"),
        Step("n_lost", "Labels in the neutral loss", "SUM([split.loss_labels])", symbol="n_lost"),
        Step("n_labels", "Labels in the precursor ion", "[n_kept]+[n_lost]", symbol="n"),
        Step(
            "label_step",
            "Mass units that each label adds",
            f"IF([n_labels]=0,1,{heavier}/[n_labels])",
            symbol="d",
        ),
    )


def _contents(sheet: Sheet) -> None:
    def content(row: int, species: str, cluster: str, part: str) -> Step:
        gained = CLUSTERS[cluster].shift * (1 if part == "product" else -1)
        own = f"[@split.{part}_{species}]"
        formula = f"{own}{'+' if gained > 0 else '-'}[@element.hydrogen]" if gained else own
        if gained and part == "loss":
            formula = f"IF([single_stage],0,{formula})"
        return Step(f"n_{row}", _NAMES[row - 1], formula, symbol=f"z{row}")

    sheet.heading(
        "The unlabelled atoms of each fragment",
        "In a second cluster, one hydrogen atom moves between the product ion and the neutral loss.",
    )
    columns = (content(row, *fragment) for row, fragment in enumerate(FRAGMENTS, start=1))
    sheet.table("content", len(ELEMENTS), _ELEMENT, *columns, when="[formulae_fit]")


def _patterns(sheet: Sheet) -> None:
    def abundance(k: int) -> Step:
        formula = f"SUMPRODUCT([@s_{k}:s_1],[@p_0:p_{k - 1}])/{k}" if k > 1 else "[@s_1]*[@p_0]"
        return Step(f"p_{k}", f"Abundance {k} higher", formula, symbol=indexed("p", k))

    atoms = f"INDEX([content.n_1:n_{len(FRAGMENTS)}],0,[#])"
    labels = (
        f"SUMPRODUCT([split.{part}_labels],[element.label])" if species == "lab" else "0"
        for species, _, part in FRAGMENTS
    )
    sheet.heading(
        "The pattern of each fragment",
        "Here every label is heavy. p₀ is the chance that every other atom is its lightest isotope. Each "
        "later abundance follows from those before it, by Newton's identities. The sums s stand in falling "
        "order, so that s₃ is multiplied by p₀, s₂ by p₁, and so on.",
    )
    sheet.table(
        "fragment",
        len(FRAGMENTS),
        Step("name", "Fragment", words_by_row(*_NAMES), text=True, width=30),
        Step("labels", "Nominal mass of its labels", by_row(*labels), symbol="m_labels"),
        Step(
            "first", "Lightest nominal mass", f"SUMPRODUCT({atoms},[element.lightest])+[@labels]", symbol="m₀"
        ),
        Step("p_0", "Abundance at that mass", f"EXP(SUMPRODUCT({atoms},[element.log]))", symbol="p₀"),
        *map(abundance, _OFFSETS),
        *(
            Step(f"s_{j}", f"Sum {j}", f"SUMPRODUCT({atoms},[power.s_{j}])", symbol=indexed("s", j))
            for j in reversed(_OFFSETS)
        ),
        when="[formulae_fit]",
    )
