"""Audit curves: the chosen function in each series, its tests, and the effect of the matrix."""

from xl_isoquant.functions.series_calibration import SIGNIFICANCE
from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.templates import shapiro
from xl_isoquant.templates.validation.curves import CHOSEN, FITTED, fit_steps, height, over_series, read_off
from xl_isoquant.templates.validation.inputs import SERIES, WITH, WITHOUT
from xl_isoquant.templates.validation.screening import OTHER, USED

_FIT = '[@fit.state]="OK"'


def series_fits(book: Book, sheet: Sheet) -> None:
    sheet.heading(
        "The curve of each series",
        "X and Y are the concentration and the response, after any logarithm or square root. The curve is "
        "Y = Y₀ + g·(X − X̄) + c·(X − X̄)². Its square term is fitted as q = (X − X̄)² − k·(X − X̄) − "
        "Σw(X − X̄)²/Σw, which leaves the line's terms unchanged.",
    )
    _fit(sheet, "fit", USED)
    _decomposition(sheet)
    _residual_tests(sheet)
    _matrix(sheet)
    _standards(sheet, book.rows["standards"])
    first = "MIN([variance.faulty])"
    book.problem(
        "The curves",
        "COUNT([variance.faulty])>0",
        f'="Data calibration, series "&INDEX([variance.series],{first})&": "&[function]&" "'
        f'&IF(INDEX([fit.state],{first})="OK","gives a flat curve",INDEX([fit.state],{first}))&"."',
    )


def _fit(sheet: Sheet, name: str, which: str, when: str = "") -> None:
    x, y, w = CHOSEN.columns
    squares = over_series(which, f"{w}*({y}-{height(x)})^2")
    sheet.table(
        name,
        SERIES,
        *fit_steps(CHOSEN, which),
        Step("df", "Degrees of freedom", f"[@n]-{CHOSEN.parameters}", when=FITTED),
        Step("squares", "Weighted squared residuals", squares, when=FITTED, source="Eq. 2", array=True),
        Step(
            "ss",
            "The same, or 0 if only rounding",
            "IF(AND([@df]>0,[@squares]>[@noise]/100),[@squares],0)",
            when=FITTED,
        ),
        when=when or _has_standards(which),
    )


def _has_standards(which: str) -> str:
    return f'AND([can_fit]="yes",COUNTIF([standard.curve_{which}],[#])>0)'


def _checked(
    name: str, label: str, formula: str, when: str = _FIT, scale: str = "", symbol: str = "", source: str = ""
) -> Step:
    return Step(
        name, label, formula, when=when, check=f"[@fits.{name}]", scale=scale, symbol=symbol, source=source
    )


def _decomposition(sheet: Sheet) -> None:
    terms, size = CHOSEN.pick("1", quadratic="2"), "SQRT([@fit.noise]/[@fit.s_w])*1E+13"
    reach = f"MAX(ABS({CHOSEN.scaled('[@fit.highest]')}),ABS({CHOSEN.scaled('[@fit.lowest]')}))"
    scatter = "N([@fit.ss])>0"
    sheet.heading("Its coefficients, and the decomposition of the variance", "Y = a + b·X + c·X².")
    sheet.table(
        "variance",
        SERIES,
        Step(
            "series",
            "Series",
            f"TRIM(INDEX([standards.series],SMALL([standard.first_{USED}],[#])))",
            text=True,
            width=12,
            check="[@fits.series]",
        ),
        Step("n", "Standards", "[@fit.n]", check="[@fits.n]"),
        Step("faulty", "Row, if it cannot be read", 'IF(N([@fit.sign])=0,[#],"")'),
        _checked("intercept", "Intercept", height("0", "[@fit.{}]"), scale=size, symbol="a"),
        _checked(
            "slope",
            "Slope",
            "[@fit.gradient]-2*[@fit.curvature]*[@fit.centre]",
            scale=f"{size}/{reach}",
            symbol="b",
        ),
        _checked("curvature", "Curvature", "[@fit.curvature]", scale=f"{size}/{reach}^2", symbol="c"),
        _checked(
            "r2",
            "Share explained",
            "[@fit.explained]/([@fit.explained]+[@fit.ss])",
            "N([@fit.explained])+N([@fit.ss])>0",
            symbol="r²",
        ),
        _checked("ms_regression", "Variance of the model", f"[@fit.explained]/{terms}", source="Table 3"),
        _checked(
            "ms_residual", "Residual variance", "[@fit.ss]/[@fit.df]", "N([@fit.df])>0", source="Table 3"
        ),
        _checked("f", "Fisher's statistic", "[@ms_regression]/[@ms_residual]", scatter, source="Table 3"),
        _checked("p", "Its p-value", f"FDIST([@f],{terms},[@fit.df])", scatter, "1E-4", source="Table 3"),
        when='[@fit.n]<>""',
    )


def _residual_tests(sheet: Sheet) -> None:
    def total(column: str) -> str:
        return f"SUMIFS([scaled.{column}],[standard.curve_{USED}],[#])"

    def counted(*criteria: str) -> str:
        return f"COUNTIFS([standard.curve_{USED}],[#],{','.join(criteria)})"

    lacking = "AND(N([@df_lack])>0,N([@ss_pure])>0)"
    compared = "AND(N([@groups])>1,N([@identical])=0)"
    correction = f"1+({total('reciprocal')}-1/[@df_pure])/(3*([@groups]-1))"
    sheet.heading("Lack of fit, and the equality of the residuals' variances")
    sheet.table(
        "residual_tests",
        SERIES,
        Step("df_pure", "Freedom within levels", "[@fit.n]-[@fit.levels]"),
        Step("ss_pure", "Pure error", total("ss")),
        Step("df_lack", "Freedom between them", "[@fit.df]-[@df_pure]"),
        Step("ss_lack", "Lack of fit", total("lack")),
        _checked(
            "lack_of_fit_p",
            "Its p-value",
            "FDIST([@ss_lack]/[@df_lack]/([@ss_pure]/[@df_pure]),[@df_lack],[@df_pure])",
            lacking,
            "1E-2",
        ),
        Step("groups", "Levels with replicates", counted("[scaled.df]", '">0"')),
        Step("identical", "Those with no scatter", counted("[scaled.df]", '">0"', "[scaled.ss]", "0")),
        _checked(
            "bartlett_chi2",
            "Bartlett's statistic",
            f"MAX(0,([@df_pure]*LN([@ss_pure]/[@df_pure])-{total('log_variance')})/({correction}))",
            compared,
            "1",
            source="Table 4",
        ),
        Step(
            "bartlett_p",
            "Its p-value",
            "CHIDIST([@bartlett_chi2],[@groups]-1)",
            when=compared,
            check="[@fits.bartlett_p]",
            scale="1",
            tolerance=1e-6,
            source="Table 4",
        ),
        when=_FIT,
    )
    sheet.heading("The normality of the residuals", "Shapiro and Wilk's test, with Royston's approximations.")
    n, spread = "[@fit.n]", over_series(USED, f"([scaled.residual]-{total('residual')}/[@fit.n])^2")
    sheet.table(
        "normality",
        SERIES,
        Step(
            "s_mm", "Squared normal scores", over_series(USED, "[scaled.score]^2"), array=True, symbol="Σm²"
        ),
        Step("last", "Last coefficient", shapiro.last(n, "[@s_mm]"), symbol="aₙ"),
        Step("next", "The one before", shapiro.next_to_last(n, "[@s_mm]"), symbol="aₙ₋₁"),
        Step("divisor", "Divisor of the others", shapiro.divisor(n, "[@s_mm]", "[@last]", "[@next]")),
        Step("ss", "Spread of the residuals", spread, array=True),
        *(
            Step(
                name,
                label,
                formula,
                check=f"[@fits.{name}]",
                scale="1",
                tolerance=shapiro.TOLERANCE,
                source="Table 4",
            )
            for name, label, formula in (
                ("shapiro_w", "Statistic W", f'IFERROR(MIN(1,{total("term")}^2/[@ss]),"")'),
                ("shapiro_p", "Its p-value", f'IFERROR({shapiro.p_value("[@shapiro_w]", n)},"")'),
            )
        ),
        when="AND(N([@fit.df])>1,N([@fit.ss])>0)",
    )


def _matrix(sheet: Sheet) -> None:
    sheet.heading("The curves of the other kind of standard")
    _fit(sheet, "other_fit", OTHER)
    sheet.heading("One curve through both kinds", "In the order of the first table.")
    _fit(sheet, "both_fit", "both", when='[@paired.ss]<>""')
    partner = f"INDEX([standard.partner_{OTHER}],MATCH([#],[standard.curve_both],0))"
    sheet.heading("Does the matrix matter?", "An F test of two curves in each series against one.")
    sheet.table(
        "paired",
        SERIES,
        Step("partner", "Its curve of the other kind", partner),
        *(
            Step(
                name,
                label,
                f'IF(OR([@fit.{name}]="",{theirs}=""),"",[@fit.{name}]+{theirs})',
            )
            for name, label in (("ss", "Residuals about two curves"), ("df", "Their freedom"))
            for theirs in [f"INDEX([other_fit.{name}],[@partner])"]
        ),
        when=_has_standards("both"),
    )
    ss, df = "SUM([paired.ss])", "SUM([paired.df])"
    read = "COUNT([scaled.neat_reading])=COUNT([scaled.in_matrix])"
    sheet.fields(
        Step("effect_df", "Degrees of freedom gained", f"SUM([both_fit.df])-{df}"),
        Step(
            "effect_f",
            "F statistic",
            f'IF({ss}>0,MAX(0,SUM([both_fit.ss])-{ss})/[effect_df]/({ss}/{df}),"")',
            check="[matrix.f]",
            scale="1",
        ),
        Step(
            "effect_p",
            "Its p-value",
            f'IF([effect_f]="","",FDIST([effect_f],[effect_df],{df}))',
            check="[matrix.p]",
            scale="1",
            tolerance=1e-6,
        ),
        Step(
            "effect_verdict",
            "Verdict",
            f'IF([effect_p]="","",IF([effect_p]<{SIGNIFICANCE},"significant","not significant"))',
            text=True,
            check="[matrix.verdict]",
        ),
        Step(
            "effect_size",
            "Error of the standards in matrix",
            f'IF({read},100*(SUM([scaled.neat_reading])/SUM([scaled.in_matrix])-1),"")',
            unit="%",
            check="[matrix.effect_pct]",
            scale="100",
        ),
        when="AND(COUNT([paired.partner])>0,COUNT([paired.ss])=COUNT([paired.partner]))",
    )


def _standards(sheet: Sheet, rows: int) -> None:
    curve, point = f"[@standard.curve_{USED}]", "[standard.point],[@standard.point]"

    def of(column: str) -> str:
        return f"INDEX([{column}],{curve})"

    def on_curve(column: str) -> str:
        return f'IF({curve}="",FALSE,{of(column)}<>"")'

    fitted, first = on_curve("fit.ss"), 'AND([@residual]<>"",N([@standard.new_point])=1)'
    tested = f'IF([@residual]="",FALSE,AND({of("fit.df")}>1,{of("fit.ss")}>0))'
    same = f"[standard.curve_{USED}]={curve}"
    rank = (
        f"SUM(IF({same},IF([scaled.residual]<[@residual],1,0),0))"
        f"+SUM(IF([..standard.curve_{USED}]={curve},IF([..residual]=[@residual],1,0),0))"
    )
    at_level = "[standard.point]=[@standard.point]"
    scatter = f"SUM(IF({at_level},([scaled.residual]-[@level_mean])^2,0))"
    identical = f"SUM(IF({at_level},([standard.response]-[@standard.response])^2,0))=0"
    coefficient = shapiro.coefficient(
        "[@rank]", of("fit.n"), "[@score]", *(of(f"normality.{c}") for c in ("last", "next", "divisor"))
    )
    readings = (
        read_off(CHOSEN, fit, f"[@standard.{row}]", "[@standard.response]")
        for fit, row in (("fit", "curve_both"), ("other_fit", f"partner_{OTHER}"))
    )
    sheet.heading("Each calibration standard", "Row for row beside Data calibration.")
    sheet.table(
        "scaled",
        rows,
        Step(
            "x",
            "Concentration, on the fit's scale",
            f'IFERROR({CHOSEN.scaled("[@standard.conc]")},"")',
            symbol="X",
        ),
        Step(
            "y", "Response, on that scale", f'IFERROR({CHOSEN.scaled("[@standard.response]")},"")', symbol="Y"
        ),
        Step(
            "w",
            "Weight",
            'IF([weight_power]=0,1,IFERROR(1/[@standard.conc]^[weight_power],""))',
            symbol="w",
            source="Eq. 1",
        ),
        Step(
            "residual",
            "Weighted residual",
            f"SQRT([@w])*([@y]-{height('[@x]', of('fit.{}'))})",
            when=fitted,
            symbol="e",
            source="Eq. 1",
        ),
        Step("df", "Level: replicates less 1", f"COUNTIF({point})-1", when=first),
        Step(
            "level_mean", "Level: mean residual", f"SUMIFS([scaled.residual],{point})/([@df]+1)", when=first
        ),
        Step("lack", "Level: lack of fit", "([@df]+1)*[@level_mean]^2", when=first),
        Step("ss", "Level: pure error", f"IF({identical},0,{scatter})", when=first, array=True),
        Step("log_variance", "Level: df·ln s²", "[@df]*LN([@ss]/[@df])", when="N([@ss])>0"),
        Step("reciprocal", "Level: 1/df", "1/[@df]", when="N([@df])>0"),
        Step("rank", "Rank of the residual", rank, when=tested, array=True, symbol="i"),
        Step("score", "Normal score", shapiro.score("[@rank]", of("fit.n")), when='[@rank]<>""', symbol="m"),
        Step("term", "Shapiro-Wilk term", f"[@residual]*{coefficient}", when='[@rank]<>""', symbol="a·e"),
        Step(
            "in_matrix",
            "Concentration, if in matrix",
            "[@standard.conc]",
            when=f'AND([@standard.curve_both]<>"",[@standard.kind]="{WITH}",'
            'N([@standard.conc])>0,[can_fit]="yes")',
        ),
        Step(
            "neat_reading",
            "Read off the curve without",
            f'IF([calibrate]="{WITHOUT} matrix",{",".join(readings)})',
            when='[@in_matrix]<>""',
        ),
        when='[@standard.point]<>""',
    )
