"""The `recovery` template: a method's uncertainty from its quality control data."""

from xl_isoquant.sheets import Book, Computed, Template
from xl_isoquant.templates.recovery.audit import audit
from xl_isoquant.templates.recovery.example import example
from xl_isoquant.templates.recovery.inputs import data, method
from xl_isoquant.templates.recovery.report import TURNS, report
from xl_isoquant.templates.recovery.results import results


def _declare(book: Book) -> None:
    for sheet in (report, method, data, results, audit):
        sheet(book)


def _headline(computed: Computed) -> list[str]:
    names = computed.column("methods.name")
    return [f"{name}: {computed[f'summary_{turn}']}" for turn, name in zip(TURNS, names, strict=True) if name]


TEMPLATE = Template(
    "recovery",
    "Recovery and measurement uncertainty",
    declare=_declare,
    example=example,
    headline=_headline,
    rows={"recoveries": 500, "lines": 20, "rounds": 60, "materials": 20, "duplicates": 100},
    example_rows={"recoveries": 130, "lines": 10, "rounds": 40, "materials": 5, "duplicates": 30},
    how_to=(
        "On Method, name the method, or two to compare, and list each analyte at each spiked level.",
        "For each of those lines, type u(conc) and u(vol), or give the certificate and the glassware.",
        "On Data, paste a row per spiked sample: its recovery in per cent, or its three concentrations.",
        "If you have them, add proficiency tests, reference materials and duplicates on Data references.",
        "Read the Report: Input should say Complete, and Cross-check should say Passed.",
    ),
    conventions=(
        "u(c)² = u(Rw)² + RMS² + u(conc)² + u(vol)², all in per cent. RMS is the root mean square of "
        "recovery − 100 over the values kept. Results are not corrected for their recovery.",
        "u(Rw) is the recoveries' RSD. Where Method gives a control sample's RSD, it is that RSD, combined "
        "with the pooled RSD of any duplicates.",
        "Hampel's test is applied once to each set of three or more, with the unscaled median absolute "
        "deviation. Where that is zero, nothing is rejected.",
        "A line passes if its mean recovery, its RSD and its u(c) are within the limits, before rounding.",
        "A row that cannot be used, n.d. included, stops its own set until it is mended or excluded with a "
        "reason. Leaving it out unseen would flatter the method.",
        "For reference materials and proficiency tests, u(ref) is the mean of the single terms. With one "
        "material, RSD²/n of its results is added.",
        "A z-score is satisfactory up to a size of 2, and unsatisfactory from 3 on.",
    ),
    citations=(
        "Pitarch-Motellón et al. (2021), Analytical and Bioanalytical Chemistry, "
        "doi:10.1007/s00216-021-03287-7. The equation numbers on the Audit sheets are this paper's.",
        "Nordtest TR 537, for reference materials, proficiency tests and duplicates.",
    ),
)
