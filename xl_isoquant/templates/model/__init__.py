"""The `model` template: the uncertainty of any measurement equation."""

from xl_isoquant.sheets import Book, Computed, Inputs, Template
from xl_isoquant.templates import coverage
from xl_isoquant.templates.model.audit import audit
from xl_isoquant.templates.model.inputs import data, method
from xl_isoquant.templates.model.operations import operations
from xl_isoquant.templates.model.report import report
from xl_isoquant.templates.model.results import results
from xl_isoquant.templates.model.words import words


def _declare(book: Book) -> None:
    for sheet in (report, method, data, results, audit):
        sheet(book)
    coverage.conformity(book, "[gum.value]", "[gum.u]", "[gum.df]", "[value]", "[u]")
    worked = book.add_sheet("Audit equation", after=book.audit)
    operations(worked, book.add_sheet("Audit Kragten", after=worked), book.rows["operations"])
    words(book.add_sheet("Audit words", after=book.sheets[-3]), 2 * book.rows["operations"])


def _example() -> Inputs:
    columns = "name", "meaning", "value", "unit", "uncertainty", "stated_as", "distribution"
    rows = (
        ("m", "Mass of the metal", 100.28, "mg", 0.05, "standard", "normal"),
        ("P", "Purity of the metal", 0.9999, None, 0.0001, "half-width", "rectangular"),
        ("V_flask", "Volume of the flask", 100, "mL", 0.1, "half-width", "triangular"),
        ("V_fill", "Repeatability of filling", 0, "mL", 0.02, "standard", "normal"),
        ("V_temp", "Temperature, ± 4 °C", 0, "mL", 0.084, "half-width", "rectangular"),
    )
    return Inputs(
        {
            "subject": "A calibration standard of cadmium",
            "origin": "Published: Eurachem/CITAC Guide CG 4 (2012), example A1. The limits are illustrative.",
            "measurand": "Cadmium",
            "unit": "mg/L",
            "digits": 1,
            "lower_limit": 995,
            "upper_limit": 1005,
        },
        {
            "equation": [{"line": "V = V_flask + V_fill + V_temp"}, {"line": "c = 1000 * m * P / V"}],
            "quantities": [dict(zip(columns, row, strict=True)) for row in rows],
        },
    )


def _headline(computed: Computed) -> list[str]:
    return [str(computed["shown_result"]), f"First order against Monte Carlo. {computed['validity']}"]


TEMPLATE = Template(
    "model",
    "Uncertainty of a measurement equation",
    declare=_declare,
    example=_example,
    headline=_headline,
    rows={"operations": 120, "correlations": 45},
    example_rows={"operations": 50, "correlations": 15},
    how_to=(
        "On Method, type the measurement equation as text, such as 1000*m*P/V. Steps such as V = V0 + dV go "
        "on the lines before it.",
        "On Data, give each input its name, value and uncertainty, and say how that uncertainty is stated.",
        "Below the inputs, list any pairs that are correlated.",
        "On Method, give the limits if the result must meet any.",
        "Read the Report: Input should say Complete, and Cross-check should say Passed. Where first order is "
        "not valid, quote the Monte Carlo interval.",
    ),
    conventions=(
        "The budget uses exact derivatives. Kragten's method, which raises each input by its uncertainty, "
        "stands beside it; the two differ where the equation is curved.",
        "An input's share of the variance holds half of each covariance term that it is part of, so it can "
        "be negative. Correlated inputs with the same degrees of freedom count as one set of observations.",
        "In the simulation, degrees of freedom widen an input only if its distribution is t. Its standard "
        "uncertainty is then the scale, s/√n.",
        *coverage.CONVENTIONS,
        "The Audit sheets read the equation's text with plain formulas, work it out one operation to a row, "
        "and differentiate it by the chain rule. With no add-in, they do not test whether the correlations "
        "are possible together.",
    ),
    citations=(
        "JCGM 100:2008, Guide to the expression of uncertainty in measurement, and JCGM 101:2008, its "
        "supplement on the Monte Carlo method.",
        "Eurachem/CITAC Guide CG 4 (2012), Quantifying uncertainty in analytical measurement.",
    ),
)
