"""The sheet Report details: the curve's charts, its tests, the other candidates, and each level read back."""

from typing import NamedTuple

from xl_isoquant.core.candidates import USUAL
from xl_isoquant.sheets import Book, Chart, Series, Sheet, Step, by_row, first_that_holds, once, words_by_row
from xl_isoquant.steps.curve import Curve
from xl_isoquant.steps.curve.drawing import add_band, band_series
from xl_isoquant.steps.doubts import holds
from xl_isoquant.steps.rounding import significant
from xl_isoquant.templates.calibration.results import curve

_LEVELS_SHOWN = 12


class _Test(NamedTuple):
    name: str
    statistic: str
    p: str
    doubts: tuple[str, ...]  # with p below 0.05, any of these makes it a warning
    warning: str
    sign: str  # with p below 0.05 and none of them
    sound: str
    untested: str


_TESTS = (
    _Test(
        "Regression",
        "f",
        "p",
        (),
        "",
        "The response depends on the concentration.",
        "Warning: the response is not shown to depend on the concentration.",
        "Not tested: it needs scatter about the curve.",
    ),
    _Test(
        "Lack of fit",
        "lack_of_fit_f",
        "lack_of_fit_p",
        ("misfit", "curved", "origin"),
        "Warning: the model misses the level means by more than their scatter.",
        "There is a sign of lack of fit, too weak or too small for a caution.",
        "The model follows the level means within their scatter.",
        "Not tested: it needs replicates, and more levels than coefficients.",
    ),
    _Test(
        "Mandel",
        "mandel_f",
        "mandel_p",
        ("curved",),
        "Warning: the response is curved; a quadratic fits better than a line.",
        "There is a sign of curvature, too weak or too small for a caution.",
        "A quadratic fits no better than a straight line.",
        "Not tested: it needs four standards at three levels, with scatter.",
    ),
    _Test(
        "Shapiro-Wilk",
        "shapiro_w",
        "shapiro_p",
        ("outlier", "weights", "standard"),
        "Warning: the residuals are not normal. Look for an outlier.",
        "The residuals may not be normal, but no standard is far off.",
        "The residuals are consistent with a normal distribution.",
        "Not tested: it needs more standards, with scatter.",
    ),
    _Test(
        "Bartlett",
        "bartlett_chi2",
        "bartlett_p",
        ("weights", "outlier"),
        "Warning: the weighted scatter differs between levels.",
        "There is a sign of uneven scatter, which draws no caution of its own.",
        "The weighted scatter is alike at every level, as the weights assume.",
        "Not tested: it needs replicates that differ, at two levels or more.",
    ),
)


def report_details(book: Book) -> None:
    sheet, fit = book.details, curve(book)
    add_band(book.support, fit, "band", "[curve_lowest]", "[curve_highest]", "[curve_t]")
    sheet.charts(_curve_chart(), _residual_chart(), lines=12)
    _tests(sheet, fit)
    _candidates(sheet)
    _decomposition(sheet, fit)
    _levels(sheet, fit)


def _curve_chart() -> Chart:
    standards = Series("Standards", "[@standard.conc]", "[@standard.response]", colour="blue")
    return Chart(
        '="The curve and its prediction band (x in "&[unit]&")"',
        "Concentration",
        "Response",
        [standards, *band_series("band")],
        log_x=True,
        log_y=True,
    )


def _residual_chart() -> Chart:
    ends = "IF([#]=1,IF([curve_lowest]>0,[curve_lowest],[curve_lowest_spike]),[curve_highest])"
    series = [
        Series("Standards", "[@standard.conc]", "[@read_back.standardised]", colour="blue"),
        Series("Zero", ends, "0", "line", rows=2, colour="grey", legend=False),
    ]
    return Chart(
        '="Weighted residuals (x in "&[unit]&")"', "Concentration", "Standard deviations", series, log_x=True
    )


def _levels(sheet: Sheet, fit: Curve) -> None:
    more = f'IF(N([curve_levels_count])>{_LEVELS_SHOWN}," The sheet Results has the higher levels too.","")'
    sheet.heading("Standards, read back off the curve", f'="Each line is the mean of one level."&{more}')
    count = once("Standards read back", "COUNTIF([standard.found_level],[#])")
    mean = once("Their mean", f"SUMIF([standard.found_level],[#],[read_back.back_calculated])/{count}")
    conc, failed = (
        once("Level", "INDEX([curve_levels.conc],[#])"),
        once("Failed", "COUNTIF([standard.failed_level],[#])"),
    )
    sheet.table(
        "level_list",
        _LEVELS_SHOWN,
        Step("level", "Level", "[#]", width=8),
        Step("conc", "Concentration", significant(conc, 5), unit="[unit]", width=20),
        Step("n", "n", "INDEX([curve_levels.n],[#])", width=6),
        Step("found", "Back-calculated", significant(mean, 4), unit="[unit]", width=22),
        Step(
            "error",
            "Error",
            f'IF(OR({count}=0,{conc}=0),"",100*({mean}/{conc}-1))',
            unit="%",
            format="0.0",
            width=12,
        ),
        Step(
            "verdict",
            "Each standard",
            f'IF({conc}=0,"",IF({failed}=0,"pass","fail: "&{failed}&" of "&[@n]))',
            text=True,
            width=18,
            good=("pass",),
            bad=("fail",),
        ),
        when=f"AND({fit.ready},[#]<=N([curve_levels_count]))",
    )


def _decomposition(sheet: Sheet, fit: Curve) -> None:
    parts = ("regression", "residual", "lack_of_fit", "pure_error")
    squares = by_row(*(f"[curve_fit.ss_{part}]" for part in parts))
    dfs = (
        "IF([curve_parameters]=3,2,1)",
        "[curve_fit.df]",
        "[curve_fit.df_lack_of_fit]",
        "[curve_fit.df_pure_error]",
    )
    sheet.heading("Variance decomposition", "The sums of squares are weighted.")
    sheet.table(
        "decomposition",
        len(parts),
        Step(
            "source",
            "Source",
            words_by_row("Regression", "Residual", "   of which lack of fit", "   of which pure error"),
            text=True,
            width=26,
        ),
        Step("ss", "Sum of squares", squares, format="0.000E+00", width=20),
        Step("df", "Degrees of freedom", by_row(*dfs), width=20),
        Step("ms", "Variance", 'IF([@df]=0,"",[@ss]/[@df])', format="0.000E+00", width=20),
        when=fit.ready,
    )


def _tests(sheet: Sheet, fit: Curve) -> None:
    statistic = by_row(*(f"[curve_fit.{test.statistic}]" for test in _TESTS))
    p = by_row(*(f"[curve_fit.{test.p}]" for test in _TESTS))
    sheet.heading(
        "Tests", "A p below 0.05 is a sign. A caution needs stronger evidence, and an error that matters."
    )
    sheet.table(
        "test_list",
        len(_TESTS),
        Step("name", "Test", words_by_row(*(test.name for test in _TESTS)), text=True, width=13),
        Step("statistic", "Statistic", significant(statistic, 4), width=12),
        Step("p", "p", f'IF(N({p})>=0.0001,{significant(p, 2)},IF({p}="","","< 0.0001"))', width=10),
        Step(
            "meaning",
            "What it means",
            by_row(*map(_meaning, _TESTS)),
            text=True,
            width=67,
            bad=("Warning",),
        ),
        when=fit.ready,
    )


def _meaning(test: _Test) -> str:
    p = f"[curve_fit.{test.p}]"
    cases = [(f'{p}=""', test.untested), (f"{p}>=0.05", test.sound)]
    if test.name == "Mandel":
        cases.append(('[model]="quadratic"', "The response is curved, as the chosen quadratic allows."))
    if test.doubts:
        cases.append((holds(*test.doubts), test.warning))
    return first_that_holds(*cases, otherwise=test.sign)


def _candidates(sheet: Sheet) -> None:
    def per_cent(name: str, label: str) -> Step:
        return Step(name, label, f"[@compared.{name}]", unit="%", format="0.0", width=15)

    chosen = "AND([@usual.model]=[model],[@usual.weights]=[weights])"
    sheet.heading(
        "Models and weightings compared",
        '="They are ranked by the errors of the standards. Prefer the simplest of the best few."'
        '&IF([curve_fit.rse]="",""," The curve in use has "&FIXED([curve_fit.rse],1,TRUE)&" %.")',
    )
    sheet.table(
        "candidate_list",
        len(USUAL),
        Step("model", "Model", "[@usual.model]", text=True, width=12),
        Step("weights", "Weights", "[@usual.weights]", text=True, width=10),
        per_cent("rse", "Relative standard error"),
        per_cent("sum_error_pct", "Sum of the errors"),
        per_cent("max_error_pct", "Largest error"),
        Step("rank", "Rank", "[@compared.rank]", width=8),
        Step(
            "remark",
            "Remark",
            f'IF([@compared.rank]="","not possible here",IF({chosen},"in use",""))',
            text=True,
            width=18,
            good=("in use",),
        ),
        when="[curve_count]>0",
    )
