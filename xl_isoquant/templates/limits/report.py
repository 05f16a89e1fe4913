"""The Report: the limits side by side, and two of them drawn."""

from xl_isoquant.sheets import Book, Step, by_row, words_by_row
from xl_isoquant.steps.rounding import significant
from xl_isoquant.templates.limits import charts
from xl_isoquant.templates.limits.studies import CALIBRATION, UNIT

_BAND = '[confidence_used]&" % confidence, weights "&'
_DIN = '"each risk "&[din_risk_used]&" %"'
_LCMRL = (
    '[lcmrl_confidence_used]&" % confidence, recovery "&[recovery_low_used]&" to "&[recovery_high_used]&" %"'
)


def _of_din(item: str) -> str:
    return f'IF([din_left_out]="",[din_limits.{item}],"")'


# A limit's name, its cell on Results, its settings and its remark.
LIMITS = (
    (
        "Hubaux-Vos limit, calibration",
        "[cal_low_detection.limit]",
        f"{_BAND}[cal_low_weighting]",
        "[cal_low_hv_line]",
    ),
    (
        "Hubaux-Vos limit, recovery",
        "[rec_low_detection.limit]",
        f"{_BAND}[rec_low_weighting]",
        "[rec_low_hv_line]",
    ),
    ("LCMRL", "[reporting.lcmrl]", _LCMRL, "[rec_low_lcmrl_line]"),
    ("DIN 32645 decision limit", _of_din("critical_level"), _DIN, "[din_decision_remark]"),
    ("DIN 32645 detection limit", _of_din("din_limit"), _DIN, "[din_detection_remark]"),
    ("DIN 32645 quantitation limit", _of_din("loq"), '"k = 3"', "[din_loq_remark]"),
    ("MDL", "[method_limit.mdl]", '"99 % confidence"', "[mdl_line]"),
)


def report(book: Book) -> None:
    sheet = book.report
    names, values, settings, remarks = zip(*LIMITS, strict=True)
    book.covered = '"the limits"'
    sheet.heading(
        '="Limits"&IF([analyte]="",""," for "&[analyte])',
        "All come from the low range. LCMRL is the lowest concentration minimum reporting level, and MDL the "
        "method detection limit.",
    )
    sheet.table(
        "limit_list",
        len(LIMITS),
        Step("name", "Limit", words_by_row(*names), text=True, width=25),
        Step("value", "Value", significant(by_row(*values)), unit=UNIT, width=10),
        Step("settings", "Settings", by_row(*settings), text=True, width=23, lines=2),
        Step("remark", "Remark", by_row(*remarks), text=True, width=44, lines=2, bad=("Caution", "No limit")),
    )
    sheet.charts(charts.hubaux_vos(book, CALIBRATION), charts.lcmrl(book), lines=14)
