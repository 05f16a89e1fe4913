"""The sheet Report calibration: the response functions ranked, and each series' curve with its tests."""

from xl_isoquant.core.series_calibration import SIGNIFICANCE
from xl_isoquant.sheets import Book, Sheet, Step, first_that_holds, once
from xl_isoquant.sheets.blocks import Flow
from xl_isoquant.steps.rounding import significant
from xl_isoquant.templates.validation.audit_range import INDEXES
from xl_isoquant.templates.validation.charts import residual_chart
from xl_isoquant.templates.validation.inputs import FUNCTIONS, SERIES
from xl_isoquant.templates.validation.report import amount
from xl_isoquant.templates.validation.results import function_name

# A test's p-value, and what is said if every series passes, if some fail, and if none can be tested.
_FINDINGS = {
    "lack_of_fit_p": (
        "No lack of fit is seen",
        "The curve shows a lack of fit",
        "Lack of fit cannot be tested",
    ),
    "shapiro_p": (
        "The residuals are consistent with a normal distribution",
        "The residuals are not normal",
        "The normality of the residuals cannot be tested",
    ),
    "bartlett_p": (
        "Their variances are alike at every level",
        "Their variances differ between levels",
        "Their variances cannot be compared",
    ),
}


def report_calibration(book: Book) -> None:
    sheet = book.add_sheet("Report calibration", after=book.details)
    _findings(sheet)
    sheet.charts(residual_chart(), lines=12)
    sheet.text(
        "The response functions are ranked by the four indexes, from left to right. The best index is 1."
    )
    flow = sheet.flow(6, 4, 3, 4, 3, 4, 4, 4)
    _ranking(flow)
    _curves(flow)


def _findings(sheet: Sheet) -> None:
    def finding(column: str, holds: str, fails: str, untested: str) -> str:
        made = once("Series tested", f"COUNT([fits.{column}])")
        failed = once("Series that fail", f'COUNTIF([fits.{column}],"<"&{SIGNIFICANCE})')
        return first_that_holds(
            (f"{made}=0", f"{untested}. "),
            (f"{failed}=0", f"{holds}. "),
            otherwise=f'="{fails} in "&{failed}&" of "&{made}&" series. "',
        )

    findings = "&".join(once("A finding", finding(column, *words)) for column, words in _FINDINGS.items())
    closing = (
        f"Each test is judged at p = {SIGNIFICANCE}. The conclusion rests on the profile. Of these findings, "
        "only a clear lack of fit in most series is a caution."
    )
    words = first_that_holds(
        ('[direct]="yes"', "A direct method has no calibration, so this sheet is empty."),
        ("COUNT([fits.slope])=0", "There is no curve yet."),
        otherwise=f'={findings}&"{closing}"',
    )
    sheet.heading("The calibration")
    sheet.text(f"={words}", lines=4)


def _ranking(flow: Flow) -> None:
    remark = first_that_holds(
        ('[@ranking.range_index]=""', "not usable"),
        ('[@ranking_warned.words]<>""', "in doubt"),
        ("[@name]=[chosen_function]", "used"),
        ('[@ranking.lloq]=""', "not valid"),
        otherwise="",
    )
    flow.table(
        "functions",
        "Functions, ranked",
        len(FUNCTIONS),
        Step("name", "Response function", function_name("[@ranking.model]", "[@ranking.weights]"), text=True),
        *(Step(name, label, f"[@ranking.{name}]", format="0.0000") for name, label in INDEXES.items()),
        amount("lloq", "LLOQ", "ranking"),
        amount("uloq", "ULOQ", "ranking"),
        Step("remark", "Remark", remark, good=("used",), bad=("in doubt",)),
        when='[@ranking.model]<>""',
    )


def _curves(flow: Flow) -> None:
    def figure(name: str, label: str) -> Step:
        return Step(name, label, significant(f"[@fits.{name}]", 4))

    def statistic(name: str, label: str, format: str) -> Step:
        return Step(name, label, f'IF([@fits.{name}]="","–",[@fits.{name}])', format=format)

    def p_value(name: str, label: str) -> Step:
        p = f"[@fits.{name}]"
        return Step(name, label, f'IF({p}="","–",IF({p}<0.001,"<0.001",{p}))', format="0.000")

    series, in_use = Step("series", "Series", "[@fits.series]", text=True), '[@fits.series]<>""'
    curvature = f'IF(N([@fits.curvature])=0,"–",{significant("[@fits.curvature]", 4)})'
    flow.table(
        "curves",
        "Curves by series",
        SERIES,
        series,
        figure("intercept", "Intercept"),
        figure("slope", "Slope"),
        Step("curvature", "Curvature", curvature),
        statistic("r2", "r²", "0.00000"),
        figure("ms_regression", "Model variance"),
        figure("ms_residual", "Residual variance"),
        figure("f", "F"),
        when=in_use,
    )
    flow.table(
        "curve_tests",
        "Tests by series",
        SERIES,
        series,
        Step("n", "Standards", "[@fits.n]"),
        p_value("p", "Regression p"),
        p_value("lack_of_fit_p", "Lack of fit p"),
        statistic("shapiro_w", "Shapiro-Wilk W", "0.0000"),
        p_value("shapiro_p", "Shapiro-Wilk p"),
        statistic("bartlett_chi2", "Bartlett χ²", "0.000"),
        p_value("bartlett_p", "Bartlett p"),
        when=in_use,
    )
