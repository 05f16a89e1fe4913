"""The `spike` template: a labelled standard characterised and certified."""

from xl_isoquant.sheets import Book, Computed, Template
from xl_isoquant.templates.spike.blends import audit_blends
from xl_isoquant.templates.spike.enrichment import audit_enrichment
from xl_isoquant.templates.spike.example import example
from xl_isoquant.templates.spike.formulae import audit_formulae
from xl_isoquant.templates.spike.injections import audit_injections
from xl_isoquant.templates.spike.inputs import MOST_LABELS, data, method
from xl_isoquant.templates.spike.report import certificate, details
from xl_isoquant.templates.spike.results import results
from xl_isoquant.templates.spike.theory import audit_theory


def _declare(book: Book) -> None:
    for declare in (certificate, method, data, results):
        declare(book)
    details(book.add_sheet("Report details", after=book.report))
    sheet = book.audit
    for name, audit in (
        ("formulae", audit_formulae),
        ("patterns", audit_theory),
        ("injections", audit_injections),
        ("enrichment", audit_enrichment),
    ):
        sheet = book.add_sheet(f"Audit {name}", after=sheet)
        audit(book, sheet)
    audit_blends(book, book.audit)


def _headline(computed: Computed) -> list[str]:
    return [
        f"{name.capitalize()}: {computed[f'certified_{name}']}" for name in ("concentration", "enrichment")
    ]


TEMPLATE = Template(
    "spike",
    "Certificate of a labelled standard",
    declare=_declare,
    example=example,
    headline=_headline,
    how_to=(
        "On Method, give the formulae of the ions and of the compounds, and the natural standard's "
        "concentration and uncertainty.",
        "List the transitions. Include the one just below the labelled compound's main one, and each "
        "cluster's strongest.",
        "On Data, paste the areas of the natural standard alone, of the spike alone, and of weighed blends.",
        "Read the Report: Input should say Complete, and Cross-check should say Passed.",
        "Copy the concentration, the molar masses and the theoretical patterns into the ipd template.",
    ),
    conventions=(
        "A tandem pattern is the product ion's pattern times the neutral loss's, with NIST's isotopic "
        "compositions. A labelled position is heavy with probability equal to the enrichment, and otherwise "
        "holds the lightest isotope. Patterns are shares of all ions: never rescale them.",
        "So that the Audit sheets can work the patterns out, formulae here are plain: no round brackets; "
        "the elements C, H, N, O, S, P, F, Cl, Br, I, Si, Na and K; one charge; and up to "
        f"{MOST_LABELS} labels, either of D, [13C] and [15N] or of [18O], [34S] and [37Cl], which share one "
        "enrichment. The IQ_ functions take any formula.",
        "Cluster shares and the enrichment are means over the injections. A negative mean share counts as "
        "zero. An injection whose residuals exceed 10 % of its areas is left out, and the Report says so.",
        "Rows of blends with the same name are injections of one blend. The concentration is the mean of "
        "the blends' means. Its uncertainty combines their scatter, the natural standard, both amounts and "
        "the enrichment, for about 95 % coverage. It does not cover stability, or the cluster shares.",
        "The best ratio and transitions follow from the noise given on Method. The choice among transitions "
        "is made by the add-in alone.",
    ),
    citations=(
        "Fabregat-Cabello et al. (2013): Fast methodology for the reliable determination of nonylphenol in "
        "water samples by minimal labeling isotope dilution mass spectrometry. The numbers of equations, "
        "sections and figures are this paper's.",
    ),
)
