"""The `budget` template: the uncertainty of one result from a weighted calibration (Kim et al. 2023)."""

from xl_isoquant.sheets import Book, Computed, Template
from xl_isoquant.templates import coverage
from xl_isoquant.templates.budget.audit import audit
from xl_isoquant.templates.budget.example import example
from xl_isoquant.templates.budget.inputs import data, method
from xl_isoquant.templates.budget.measurement import audit_curve, audit_repeatability
from xl_isoquant.templates.budget.preparation import audit_preparation
from xl_isoquant.templates.budget.report import report
from xl_isoquant.templates.budget.results import results


def _declare(book: Book) -> None:
    for sheet in (report, method, data, results, audit):
        sheet(book)
    coverage.conformity(book, "[reading.conc]", "[absolute_u]", "[total.df]", "[x_s]", "[u]")
    audit_repeatability(book, book.add_sheet("Audit QC", after=book.audit))
    curve = book.add_sheet("Audit curve", after=book.audit)
    audit_preparation(book, book.add_sheet("Audit solutions", after=book.audit))
    audit_curve(book, curve)


def _headline(computed: Computed) -> list[str]:
    figures = {row["figure"]: row["method_2"] for row in computed.rows("methods")}
    interval = f"{figures['Coverage interval, from']} to {figures['Coverage interval, to']}"
    return [str(computed["shown_result"]), f"Monte Carlo: {interval} {computed['unit']}"]


TEMPLATE = Template(
    "budget",
    "Uncertainty budget of a calibrated result",
    declare=_declare,
    example=example,
    headline=_headline,
    rows={"standards": 40, "qc": 60},
    example_rows={"standards": 16, "qc": 24},
    how_to=(
        "On Method, list the pipettes and flasks with their certificates, all in one unit of volume.",
        "Below them, list the solutions: first the stock with its certificate, then each dilution.",
        "On Data, type the sample's areas, and paste those of the calibrators by the name of their solution.",
        "Below them, give the mean, standard deviation and number of results of each run of each QC level.",
        "Read the Report: Input should say Complete, and Cross-check should say Passed.",
    ),
    conventions=(
        "The calibrators are diluted as the sample is, so that dilution adds uncertainty but no factor. "
        "Every delivery and every filling is independent of the others, as in the paper.",
        "Propagated: each dilution step counts once, through the curve, however many calibrators come from "
        "it. The repeatability has the degrees of freedom of the two QC levels that it is read between.",
        "As in the paper: Eq. 10 adds the whole uncertainty of every calibrator, so the one stock counts "
        "once for each. The repeatability's degrees of freedom come from all levels.",
        "The simulation draws every volume and every calibrator's response, refits the line, and adds the "
        "dilution and the repeatability (Eq. 21). Every draw is normal.",
        "The budget is wider than the simulation: Eq. 13 holds the scatter of the sample's reading, which "
        "the repeatability holds too, and k allows for few degrees of freedom. So first order is judged on "
        "the simulation's own model, which the Report shows between the two.",
        *coverage.CONVENTIONS,
    ),
    citations=(
        "Kim et al. (2023), Molecules 28, 6803, doi:10.3390/molecules28196803. The equation numbers on the "
        "Audit sheets are this paper's.",
        "JCGM 100:2008 and JCGM 101:2008.",
    ),
)
