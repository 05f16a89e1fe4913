"""The sheets Audit and Audit tests: the curve sum by sum, each standard read back off it, and its tests."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps import responses
from xl_isoquant.steps.curve import Curve, assumptions
from xl_isoquant.steps.curve.fit import audit_fit
from xl_isoquant.steps.curve.points import audit_levels
from xl_isoquant.steps.curve.reading import read_off
from xl_isoquant.steps.student import student
from xl_isoquant.templates.calibration.results import curve


def audit(book: Book) -> None:
    sheet, fit = book.audit, curve(book)
    audit_fit(book, sheet, fit, "The curve")
    sheet.heading("The curve's uncertainty and quality")
    _uncertainty(sheet, fit)
    _quality(sheet, fit)
    sheet.heading("Each standard", "The rows are those of Data standards.")
    _standards(sheet, fit)
    audit_levels(sheet, fit, "The curve", fit.rows)


def audit_tests(book: Book) -> None:
    sheet, fit = book.add_sheet("Audit tests", after=book.audit), curve(book)
    assumptions.audit_regression(sheet, fit)
    assumptions.audit_lack_of_fit(sheet, fit)
    assumptions.audit_mandel(sheet, fit)
    assumptions.audit_residuals(sheet, fit)


def _uncertainty(sheet: Sheet, fit: Curve) -> None:
    bent = 'AND(N([~df])>0,[~curvature]<>"")'
    q_at_zero = "[~q_at_zero]^2/[~s_qq]"
    line_at_zero = "1/[~sum_w]+[~mean_x]^2/[~s_xx]+N([~bent_a])"
    slope_variance = fit.by_model("1/[~s_xx]+N([~bent_b])", origin="1/[~sum_wxx]")
    fit.fields(
        sheet,
        Step("t", "Student factor", student("1-[confidence_used]", "[~df]"), symbol="t"),
        Step("bent_a", "Quadratic: what it adds for the intercept", q_at_zero, symbol="h_a", when=bent),
        Step(
            "bent_b", "Quadratic: what it adds for the slope", "[~q_slope]^2/[~s_qq]", symbol="h_b", when=bent
        ),
        Step(
            "u_intercept",
            "u of the intercept",
            f"[~residual_sd]*SQRT({line_at_zero})",
            symbol="u(a)",
            when="AND(N([~df])>0,[~parameters]>1)",
        ),
        Step("u_slope", "u of the slope", f"[~residual_sd]*SQRT({slope_variance})", symbol="u(b)"),
        Step("u_curvature", "u of the curvature", "[~residual_sd]/SQRT([~s_qq])", symbol="u(c)", when=bent),
        when="N([~df])>0",
    )


def _quality(sheet: Sheet, fit: Curve) -> None:
    fit.fields(
        sheet,
        Step(
            "r2",
            "Coefficient of determination",
            "[~ss_regression]/([~ss_regression]+[~ss_residual])",
            symbol="r²",
            when="N([~ss_regression])+N([~ss_residual])>0",
        ),
        Step("above_zero", "Standards above zero", 'COUNTIF([~points.conc],">0")', symbol="n₊"),
        Step("error_df", "Their degrees of freedom", "[~above_zero]-[~parameters]", symbol="ν₊"),
        Step(
            "rse",
            "Relative standard error",
            "SQRT(SUMSQ([standard.error])/[~error_df])",
            unit="%",
            symbol="RSE",
            scale="1",
            when="AND(N([~error_df])>0,COUNT([standard.error])=[~above_zero])",
        ),
        Step("loq", "LOQ in use", "IF(N([loq])>0,[loq],[~lowest_spike])", unit="[unit]", symbol="LOQ"),
        Step(
            "mean_istd",
            "The standards' mean internal standard",
            'SUMIF([standard_state.state],"OK",[standards.istd_area])/[~count]',
            symbol="Ī",
        ),
        Step("mid", "The middle of the range", "([~lowest]+[~highest])/2", unit="[unit]", symbol="x_mid"),
        Step("mid_x", "The same, as fitted", fit.to_scale("[~mid]"), symbol="X_mid"),
        Step("mid_y", "The curve there, as fitted", fit.value("[~mid_x]"), symbol="Y_mid"),
        Step("middle", "The same, as a response", fit.from_scale("[~mid_y]"), symbol="y_mid"),
        when=fit.ready,
    )


def _standards(sheet: Sheet, fit: Curve) -> None:
    used = '[@curve_points.dx]<>""'
    found = Step(
        "found",
        "Back-calculated",
        unit="[unit]",
        symbol="x_s",
        check="[@read_back.back_calculated]",
        scale="[curve_lowest_spike]",
    )
    tolerance = "N(IF([@conc]=[curve_lowest_spike],[lowest_tolerance],[standard_tolerance]))"
    sheet.table(
        "standard",
        fit.rows,
        responses.name("standards"),
        Step(
            "conc",
            "Concentration",
            "[@standards.nominal]",
            unit="[unit]",
            symbol="x",
            when='[@standard_state.state]="OK"',
        ),
        responses.response("standards", "standard_state"),
        Step("weight", "Weight", "[@curve_points.w]", symbol="w", check="[@read_back.weight]"),
        Step(
            "standardised",
            "Standardised residual",
            "[@curve_standardised.residual]",
            symbol="z",
            check="[@read_back.standardised]",
            scale="1",
        ),
        *read_off(fit, found, "[@response]", used),
        Step(
            "error",
            "Error",
            "100*([@found]-[@conc])/[@conc]",
            unit="%",
            symbol="E",
            check="[@read_back.error_pct]",
            scale="100",
            when='AND([@found]<>"",N([@conc])>0)',
        ),
        Step(
            "tolerance",
            "Error allowed",
            tolerance,
            unit="%",
            symbol="E_max",
            when=f"AND({used},N([@conc])>0)",
        ),
        Step(
            "verdict",
            "Verdict",
            'IF([@error]="","fail",IF(ROUND(ABS([@error]),9)<=[@tolerance],"pass","fail"))',
            text=True,
            width=9,
            when='[@tolerance]<>""',
        ),
        Step("failed_level", "Level, if it fails", "[@curve_points.rank]", when='[@verdict]="fail"'),
        Step("found_level", "Level, if read back", "[@curve_points.rank]", when='[@found]<>""'),
        when=used,
    )
