"""The sheets Audit curves and Audit tests: the chosen response function in each series, and its tests."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps import shapiro
from xl_isoquant.steps.curve import Curve, assumptions
from xl_isoquant.steps.curve.declaration import READY
from xl_isoquant.steps.curve.fit import audit_fit
from xl_isoquant.templates.validation.inputs import FUNCTIONS, SERIES, TWO_COMPONENT


def chosen_curves(book: Book, name: str = "fit", member: str = "curve", curves: int = SERIES) -> Curve:
    """Curves of the chosen function. The column `member` of `standard` gives each standard's."""
    ranked = tuple(dict.fromkeys(weights for _, weights in FUNCTIONS.values()))
    return Curve(
        name,
        "[@standard.conc]",
        "[@standard.response]",
        book.rows["standards"],
        model="[model]",
        weights="[weights]",
        weightings=ranked if member == "both" else (*ranked, TWO_COMPONENT),  # see `can_test_matrix`
        unit="[unit]",
        curves=curves,
        member=f"[@standard.{member}]",
    )


def audit_curves(book: Book, sheet: Sheet) -> None:
    audit_fit(book, sheet, chosen_curves(book), "The curve of each series")


def audit_tests(book: Book, sheet: Sheet) -> None:
    fit = chosen_curves(book)
    _reported(sheet, fit)
    assumptions.audit_regression(sheet, fit)
    assumptions.audit_lack_of_fit(sheet, fit)
    assumptions.audit_residuals(sheet, fit)


def _reported(sheet: Sheet, fit: Curve) -> None:
    def checked(
        name: str,
        label: str,
        formula: str,
        symbol: str,
        scale: str = "",
        when: str = READY,
        tolerance: float = 0,
    ) -> Step:
        check = f"[@fits.{name}]"
        return Step(
            name, label, formula, symbol=symbol, when=when, check=check, scale=scale, tolerance=tolerance
        )

    size = "SQRT([~sum_wyy]/[~sum_w])"
    reach = f"MAX(ABS({fit.to_scale('[~highest]')}),ABS({fit.to_scale('[~lowest]')}))"
    name, has_points = "TRIM(INDEX([standards.series],SMALL([standard.first_used],[#])))", "[~count]>0"
    steps = [
        Step("series", "Series", name, text=True, width=12, check="[@fits.series]", when=has_points),
        checked("n", "Standards", "[~count]", "n", when=has_points),
        checked("intercept", "Intercept", "[~intercept]", "a", size),
        checked("slope", "Slope", "[~slope]", "b", f"{size}/{reach}"),
        checked("curvature", "Curvature", "N([~curvature])", "c", f"{size}/{reach}^2"),
        checked(
            "r2",
            "Coefficient of determination",
            "[~ss_regression]/([~ss_regression]+[~ss_residual])",
            "r²",
            when="N([~ss_regression])+N([~ss_residual])>0",
        ),
        checked("ms_regression", "Variance of the model", "[~ss_regression]/[~anova/terms]", "MS_reg"),
        checked("ms_residual", "Residual variance", "[~ss_residual]/[~df]", "MS_res", when="N([~df])>0"),
        checked("f", "Regression: F", "[~anova/f]", "F"),
        checked("p", "Regression: p", "[~anova/p]", "p_reg", "1E-4"),
        checked("lack_of_fit_p", "Lack of fit: p", "[~lack/lack_of_fit_p]", "p_lof", "1E-2"),
        checked("shapiro_w", "Shapiro-Wilk: W", "[~normal/shapiro_w]", "W", "1", tolerance=shapiro.TOLERANCE),
        checked(
            "shapiro_p", "Shapiro-Wilk: p", "[~normal/shapiro_p]", "p_W", "1", tolerance=shapiro.TOLERANCE
        ),
        checked("bartlett_chi2", "Bartlett: χ²", "[~alike/bartlett_chi2]", "χ²", "1"),
        checked("bartlett_p", "Bartlett: p", "[~alike/bartlett_p]", "p_B", "1", tolerance=1e-6),
    ]
    sheet.heading(
        "The figures that are reported",
        "There is a row for each series, here and in the tables of the tests.",
    )
    sheet.table("variance", SERIES, *fit.steps(steps))
