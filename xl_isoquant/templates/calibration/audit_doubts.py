"""The sheet Audit doubts: how far the standards contradict the chosen curve. Checks judges these figures."""

from xl_isoquant.sheets import Book, Sheet, Step, words_by_row
from xl_isoquant.steps.curve import Curve
from xl_isoquant.steps.curve.bend import audit_bend
from xl_isoquant.templates.calibration.results import curve

TILT = 10  # the factor by which the scatter is tried larger at one end than the weights assume
_SCATTERED = "N([curve_ss_residual])>0"


def audit_doubts(book: Book) -> None:
    sheet, fit = book.add_sheet("Audit doubts", after=book.audit), curve(book)
    audit_bend(sheet, fit)
    for part in (_outlier, _origin, _weights, _each_standard):
        part(sheet, fit)


def _outlier(sheet: Sheet, fit: Curve) -> None:
    sheet.heading("How far the standards lie from the curve", "These values are from the last table below.")
    sheet.fields(
        Step(
            "level_miss",
            "Largest error of a level's mean",
            "MAX([influence.level_miss])",
            unit="%",
            symbol="E_level",
            when=fit.ready,
        ),
        Step(
            "outlier_row",
            "Row of the standard that fits worst",
            "MATCH(MAX([influence.share]),[influence.share],0)",
            symbol="i",
            when="COUNT([influence.share])>0",
        ),
        Step("outlier_share", "Its share of the squared residuals", "MAX([influence.share])", symbol="g_max"),
        Step(
            "outlier_t",
            "Its residual about the curve of the others, in their SD",
            "SQRT(([curve_df]-1)*[outlier_share]/MAX(1E-9,1-[outlier_share]))",
            symbol="t_out",
        ),
        Step(
            "outlier_p",
            "The chance of one so large among all standards",
            "MIN(1,[curve_count]*TDIST([outlier_t],[curve_df]-1,2))",
            symbol="p_out",
        ),
        Step(
            "outlier_gain",
            "The gain in likelihood without it, on the scale of G below",
            "-[curve_df]*LN(MAX(1E-9,1-[outlier_share]))",
            symbol="G_out",
        ),
        Step(
            "outlier_miss",
            "Its error against the curve of the others",
            "ABS(N(INDEX([influence.miss],[outlier_row])))/(1-INDEX([influence.leverage],[outlier_row]))",
            unit="%",
            symbol="E_out",
        ),
        when='[outlier_row]<>""',
    )


def _origin(sheet: Sheet, fit: Curve) -> None:
    sheet.heading("For a line through the origin", "Does a line with an intercept fit better?")
    left = f"{fit(fit.total('w', 'dy', 'dy'))}-[curve_line_b]*[curve_s_xy]"
    sheet.fields(
        Step(
            "free_ss",
            "That line's sum of squares",
            f"MAX(1E-9*[curve_ss_residual],{left})",
            symbol="SS_free",
            when=f'AND([curve_parameters]=1,[curve_line_b]<>"",[curve_count]>2,{_SCATTERED})',
        ),
        Step(
            "origin_f",
            "Intercept: F",
            "MAX(0,[curve_ss_residual]/[free_ss]-1)*([curve_count]-2)",
            symbol="F_a",
        ),
        Step("origin_p", "Intercept: p", "FDIST([origin_f],1,[curve_count]-2)", symbol="p_a"),
        when='[free_ss]<>""',
    )


def _weights(sheet: Sheet, fit: Curve) -> None:
    def total(*columns: str) -> str:
        weights = "INDEX([influence.w_high:w_same],0,[#])"
        return f"SUMPRODUCT({','.join([weights, *(f'[curve_points.{name}]' for name in columns)])})"

    sheet.heading(
        "Do other weights explain the residuals better?",
        f"A line is fitted to the residuals with weights for a scatter that is {TILT} times larger at one "
        "end than the chosen weights assume. G is twice the logarithm of the ratio of their restricted "
        "likelihoods.",
    )
    sheet.table(
        "tilted",
        3,
        Step(
            "end",
            "More scatter at",
            words_by_row("the high end", "the low end", "neither"),
            text=True,
            width=14,
        ),
        Step("sum_w", "Sum of the weights", total(), symbol="W"),
        Step("mean_x", "Mean distance from x_w", f"{total('dx')}/[@sum_w]", symbol="d̄"),
        Step("mean_e", "Mean residual", f"{total('residual')}/[@sum_w]", symbol="ē"),
        Step("s_xx", "Spread of X", f"{total('dx', 'dx')}-[@sum_w]*[@mean_x]^2", symbol="S_dd"),
        Step(
            "s_xe",
            "Spread of X with the residuals",
            f"{total('dx', 'residual')}-[@sum_w]*[@mean_x]*[@mean_e]",
            symbol="S_de",
        ),
        Step(
            "s_ee",
            "Spread of the residuals",
            f"{total('residual', 'residual')}-[@sum_w]*[@mean_e]^2",
            symbol="S_ee",
        ),
        Step(
            "left", "What the line leaves of it", "MAX(1E-9*[@s_ee],[@s_ee]-[@s_xe]^2/[@s_xx])", symbol="SS_t"
        ),
        Step(
            "deviance",
            "Deviance",
            'IFERROR([curve_df]*LN([@left])+LN([@sum_w])+LN([@s_xx]),"")',
            symbol="D_t",
        ),
        Step(
            "gain",
            "Gain over the chosen weights",
            "[deviance#3]-[@deviance]",
            symbol="G",
            when="COUNT([deviance])=3",
        ),
        when="COUNT([influence.place])>0",
    )


def _each_standard(sheet: Sheet, fit: Curve) -> None:
    x, w = "[@curve_points.x]", "[@curve_points.w]"
    line = fit.by_model("1/[~sum_w]+[@~points.dx]^2/[~s_xx]", origin=f"{x}^2/[~sum_wxx]")
    placed = f'AND([@leverage]<>"",N([curve_levels_count])>1,N([curve_df])>2,{_SCATTERED})'
    sheet.heading(
        "Each standard's influence",
        "The rows are those of Data standards. The error of a standard of zero is in per cent of the lowest "
        "other one.",
    )
    sheet.table(
        "influence",
        fit.rows,
        Step(
            "miss",
            "Error",
            "100*([@standard.found]-[@standard.conc])/MAX([@standard.conc],[curve_lowest_spike])",
            unit="%",
            symbol="E",
            when='[@standard.found]<>""',
        ),
        Step(
            "level_miss",
            "Size of its level's mean error",
            "ABS(SUMIFS([miss],[curve_points.level],[@curve_points.level]))/[@curve_points.n]",
            unit="%",
            symbol="Ē",
        ),
        Step("on_line", "The line's share of the variance", fit(line), symbol="h"),
        Step(
            "leverage",
            "Leverage",
            f"{w}*IF([curve_parameters]=3,[@on_line]+[@curve_points.q]^2/[curve_s_qq],[@on_line])",
            symbol="H",
        ),
        Step(
            "share",
            "Share of the squared residuals that goes with it",
            "[@standard.standardised]^2/([curve_df]*(1-[@leverage]))",
            symbol="g",
            when='IF([@standard.standardised]="",FALSE,AND([curve_df]>1,[@leverage]<1-1E-9))',
        ),
        Step(
            "place",
            "Its level's place, from 0 to 1",
            "([@curve_points.rank]-1)/([curve_levels_count]-1)",
            symbol="v",
            when=placed,
        ),
        Step(
            "tilt",
            "Factor on its variance",
            f"{TILT**2}^([@place]-AVERAGE([place]))",
            symbol="τ",
            when=placed,
        ),
        Step(
            "w_high", "Weight, for more scatter at the high end", f"{w}/[@tilt]", symbol="w_high", when=placed
        ),
        Step("w_low", "Weight, for more at the low end", f"{w}*[@tilt]", symbol="w_low", when=placed),
        Step("w_same", "Weight, as chosen", w, symbol="w", when=placed),
        when='[@curve_points.dx]<>""',
    )
