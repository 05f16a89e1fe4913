"""The `limits` template: detection and reporting limits from a calibration study and a recovery study."""

from xl_isoquant.sheets import Book, Computed, Template
from xl_isoquant.templates.curves.steps import audit_fit
from xl_isoquant.templates.limits.audit import audit, din_line
from xl_isoquant.templates.limits.curves import audit_curve, audit_data
from xl_isoquant.templates.limits.example import example
from xl_isoquant.templates.limits.inputs import CALIBRATION, RANGES, RECOVERY, curve, data, method, title
from xl_isoquant.templates.limits.report import report
from xl_isoquant.templates.limits.results import results


def _declare(book: Book) -> None:
    for declare in (method, data, results, audit):
        declare(book)
    sheet = book.add_sheet("Audit data", after=book.audit)
    audit_data(sheet, book)
    for study in (CALIBRATION, RECOVERY):
        sheet = book.add_sheet(f"Audit {study.title.lower()}", after=sheet)
        for span in RANGES:
            audit_curve(sheet, curve(book, study, span), title(study, span))
    sheet = book.add_sheet("Audit DIN", after=sheet)
    audit_fit(sheet, din_line(book), "The unweighted straight line of DIN 32645")
    report(book, book.add_sheet("Audit charts", after=sheet))


def _headline(computed: Computed) -> list[str]:
    return [
        f"{line['name']}: "
        + (f"{line['value']} {computed['unit']}" if line["value"] else str(line["remark"]))
        for line in computed.rows("limit_list")
        if not str(line["name"]).startswith("DIN")
    ]


TEMPLATE = Template(
    "limits",
    "Detection and reporting limits",
    declare=_declare,
    example=example,
    headline=_headline,
    rows={"spikes": 120, "standards": 120},
    example_rows={"spikes": 88, "standards": 88},
    how_to=(
        "On Data, paste the calibration study: a row per injection, with blanks and replicates at every "
        "level.",
        "Below it, paste the recovery study: the spiked samples' areas, or their results. Either study can "
        "stand alone.",
        "If one curve cannot follow the whole range, give a bridge level on Method.",
        "On Method, choose each curve's model and weights. The Report tests lack of fit and the growth of "
        "the scatter.",
        "Read the Report: Input should say Complete, and Cross-check should say Passed.",
    ),
    conventions=(
        "sd-line weights are 1 / sd(x)², from an unweighted line through the levels' standard deviations. "
        "The band follows the same line.",
        "Hubaux-Vos: the concentration whose lower prediction limit equals the upper limit at zero. A "
        "two-sided 95 % band means risks of 2.5 % each.",
        "LCMRL: the lowest concentration from which the band stays between the two recovery lines. This is "
        "the paper's procedure, not that of EPA's 2010 calculator.",
        "Where lack of fit has p below 0.05, each half-width is widened by the distance of that level's mean "
        "from the curve. The paper gives no formula; this is the template's own. The limits are not widened, "
        "but carry a caution.",
        "DIN 32645 always takes an unweighted straight line through the low range's standards.",
        "The MDL takes the recovery study's blanks and one of its levels. Its rules are this product's "
        "reading of 40 CFR 136, Appendix B, revision 2. A blank that is not detected counts for the MDL, but "
        "is left out of the curve.",
    ),
    citations=(
        "Wendelken et al. (2006), Perchlorate in water via US Environmental Protection Agency Method 331. "
        "The figure and table numbers on the Audit sheets are this paper's.",
        "Kim et al. (2023), Molecules 28, 6803, for the equation numbers of the weighted fit.",
    ),
)
