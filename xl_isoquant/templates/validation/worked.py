"""The Worked sheet: one validation standard, from the calibration to its level's line of the Report."""

from dataclasses import replace

from xl_isoquant.sheets import Book, Worked
from xl_isoquant.steps.curve.worked import worked_fit, worked_reading
from xl_isoquant.templates.validation.audit_curves import chosen_curves
from xl_isoquant.templates.validation.inputs import SERIES

_MOST_STANDARDS, _MOST_RESULTS = 30, 40
_LEVEL_TABLES = ("level", "main_anova", "main_gamma", "main_limits", "main_run", "interval", "accuracy")


def worked(page: Worked, book: Book) -> None:
    name = '"series "&[@found.series]&", level "&[@result.level]'
    row = page.choose("Validation standard", book.rows["validation"], name, when='[@found.conc]<>""')
    page.usual_lines = 150
    page.at(row, "validation", "result", "found")
    level = page.at(page.value("[result.level]"), *_LEVEL_TABLES)
    _concentration(page, book)
    _precision(page, level)
    _uncertainty(page)
    _tolerance_limits(page)


def _concentration(page: Worked, book: Book) -> None:
    fit = replace(chosen_curves(book), only_to_read=True)
    curve, calibrated = page.at(page.value("[result.curve]"), "fit", "fit_two"), '[direct]="no"'
    page.says("Response function", "=[function]", when=calibrated)
    page.says("Its series' standards", "x is a concentration and y its response, both typed in.", calibrated)
    for column in ("conc", "response"):
        page.in_words(f"[fit_points.{column}]", "typed in on Data calibration")
    page.in_words("[fit_points.sd]", "the standard deviation of the replicates at that level")
    page.table(
        "Calibration standard, as typed in",
        "[standard.title]",
        "[fit_points.conc]",
        "[fit_points.response]",
        where=f"[fit_points.curve]={curve}",
        most=_MOST_STANDARDS,
        when=f"N({page.value('[fit.scale]')})>1",
    )
    worked_fit(page, fit, "[standard.title]", _MOST_STANDARDS, curve, when=calibrated)
    page.heading("The concentration found")
    page.same("[found.response]")
    page.step("[validation.response]")
    worked_reading(page, fit, "[found.read]", "found")
    page.step("[found.conc]", result=True)


def _precision(page: Worked, level: str) -> None:
    page.heading("Its level, in all series", "Choose another result to see how it was found.")
    page.in_words("[found.nominal]", "typed in")
    page.table(
        "Result",
        "[result.title]",
        "[found.nominal]",
        "[found.conc]",
        where=f"[result.level]={level}",
        most=_MOST_RESULTS,
    )
    page.in_words("[cell.n]", "counted above")
    page.in_words("[cell.main]", "the mean of x_i − T_i in that series")
    page.table(
        "Series", "[cell.series]", "[cell.n]", "[cell.main]", where=f"[cell.level]={level}", most=SERIES
    )
    page.step("[level.nominal]", "Concentration of the level", "the mean of T_i")
    page.step("[level.n]", words="the number of results")
    page.step("[level.p]", words="the number of series")
    page.steps("[level.replicates]", "[main_anova.mean]", "[main_anova.bias]")
    page.step("[main_anova.ss_total]", "Total sum of squares", "Σ(x_i − T_i − δ)²")
    page.step("[main_anova.ss_between]", "Sum of squares between series", "Σ(n_j·(δ_j − δ)²)")
    page.step("[main_anova.ss_within]", "Sum of squares within series", '="SS_W = SS_T − SS_B"')
    page.steps(*(f"[main_anova.{name}]" for name in ("ms_between", "ms_within", "pooled")))
    page.steps(*(f"[main_anova.{name}]" for name in ("s_r", "s_between", "s_ip")))


def _uncertainty(page: Worked) -> None:
    page.heading("The uncertainty of one result", when=f'{page.value("[main_limits.u]")}<>""')
    page.steps("[main_limits.ratio]", "[main_limits.b_squared]", "[main_limits.u]")
    page.same("[interval.u]")
    page.steps("[interval.expanded_pct]", "[interval.u_with_bias]", "[interval.expanded_with_bias_pct]")
    for name, label, symbol in (("expanded_pct", "without", "U"), ("expanded_with_bias_pct", "with", "U_b")):
        words = f"{symbol}, of which the Report shows one decimal"
        page.step(f"[accuracy.{name}]", f"The Report's U {label} bias", words, result=True)


def _tolerance_limits(page: Worked) -> None:
    expectation, content = '[confidence]=""', '[confidence]<>""'
    page.heading("The level's tolerance limits", when=f'{page.value("[main_limits.half]")}<>""')
    page.steps("[beta]", "[confidence]")
    page.steps("[main_limits.shares]", "[main_limits.df]", when=expectation)
    page.step(
        "[main_limits.t]",
        words="two-sided, for β and ν. A table, interpolated in 1/ν, may change the last digits",
        when=expectation,
    )
    page.step("[normal_factor]", words="two-sided, from a table, for β", when=content)
    page.steps("[level.within]", "[main_gamma.middle]", "[main_gamma.v_1]", "[main_gamma.v_2]", when=content)
    page.step("[main_gamma.chi_1]", words="from a table, for the upper tail γ and J − 1")
    page.step("[main_gamma.chi_2]", words="from a table, for the upper tail γ and N − J")
    page.steps(*(f"[main_gamma.{name}]" for name in ("h_1", "h_2", "bound", "half")))
    page.steps("[main_limits.centre]", "[main_limits.half]", "[interval.low]", "[interval.high]")
    page.step(
        "[accuracy.low]", "The Report's lower limit", "L, rounded to four significant digits", result=True
    )
    page.step(
        "[accuracy.high]", "The Report's upper limit", "H, rounded to four significant digits", result=True
    )
    page.step("[level.limit]", words="typed in, for this level or else for all")
    page.step(
        "[accuracy.verdict]",
        "The Report's verdict",
        "It is valid if L and H lie within λ % of T.",
        result=True,
    )
