"""The sheet Report details: the linearity, the matrix, and each level's trueness and precision."""

from xl_isoquant.sheets import Book, Sheet, Step, first_that_holds, once
from xl_isoquant.steps.rounding import plus_minus
from xl_isoquant.templates.validation.charts import linearity_chart
from xl_isoquant.templates.validation.inputs import LEVELS, WITH, WITHOUT
from xl_isoquant.templates.validation.report import LEVELS_IN_USE, SIGNED, UNIT, amount, per_cent, span


def report_details(book: Book) -> None:
    for section in (_linearity, _matrix, _trueness):
        section(book.details)


def _linearity(sheet: Sheet) -> None:
    slope, intercept = (plus_minus(f"[linearity.{c}]", f"[linearity.u_{c}]") for c in ("slope", "intercept"))
    sheet.heading("Linearity")
    sheet.text(
        '=IF([linearity.slope]="","There is no line: it needs a profile with two levels or more.",'
        f'"The line of found against introduced has the slope "&{slope}&" and the intercept "&{intercept}'
        f'&{UNIT}&", each ± its standard uncertainty, with k = 1. Its r² is "&'
        'FIXED([linearity.r2],4,TRUE)&".")',
        lines=2,
    )
    sheet.charts(linearity_chart(), lines=20)


def _matrix(sheet: Sheet) -> None:
    def valid(call: str) -> str:
        words = first_that_holds(
            (f'[{call}.range_count]=""', "there is no profile"),
            (f"[{call}.range_count]=0", "the method is valid nowhere"),
            otherwise=f'="the method is valid from "&{span(call)}',
        )
        return once("Where it is valid", words)

    p = 'IF([matrix.p]<0.001,"p < 0.001","p = "&FIXED([matrix.p],3,TRUE))'
    size = (
        'IF([matrix.effect_pct]="",""," On the curves without matrix, the standards in matrix read "&'
        'FIXED(ABS([matrix.effect_pct]),1,TRUE)&IF([matrix.effect_pct]<0," % too low."," % too high."))'
    )
    finding = (
        'IF([matrix.verdict]="significant","The matrix changes the curves","No effect of the matrix is seen")'
    )
    test = first_that_holds(
        (
            '[both_kinds]="no"',
            "It was not studied. That needs calibration standards with and without matrix.",
        ),
        ('[weights]="two-component"', "It is not tested under these weights. Compare the two ranges below."),
        (
            '[matrix.verdict]=""',
            "No test can be made. It needs series with curves of both kinds, and scatter.",
        ),
        otherwise=f'={finding}&" ("&{p}&")."&{size}',
    )
    other = f'IF([calibrate]="{WITH} matrix","{WITHOUT}","{WITH}")'
    ranges = (
        'IF([both_kinds]="no","The two kinds of calibration were not compared.",'
        f'"Calibrated "&[calibrate]&", "&{valid("valid")}&'
        f'". Calibrated "&{other}&" matrix, "&{valid("other_valid")}&".")'
    )
    sheet.heading("Matrix")
    sheet.fields(
        Step("shown_matrix", "Matrix effect", test, text=True, lines=2),
        Step("shown_ranges", "Either calibration", ranges, text=True, lines=2),
    )


def _trueness(sheet: Sheet) -> None:
    sheet.heading(
        "Trueness and precision by level",
        "s_r is the repeatability, and s_IP the intermediate precision. Each per cent is of the "
        "concentration introduced.",
    )
    sheet.table(
        "trueness",
        LEVELS,
        amount("nominal", "Introduced"),
        Step("n", "Results; series", '[@profile.n]&"; "&[@profile.n_series]', width=3),
        amount("mean", "Mean found"),
        per_cent("bias_pct", "Bias", SIGNED),
        per_cent("recovery", "Recovery", width=4),
        amount("s_r", "s_r", digits=3),
        per_cent("rsd_r", "CV_r"),
        amount("s_ip", "s_IP", digits=3),
        per_cent("rsd_ip", "CV_IP"),
        when='[@profile.nominal]<>""',
        used_rows=LEVELS_IN_USE,
    )
