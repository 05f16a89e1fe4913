"""The tests of a curve's assumptions (Dujourdy et al. 2015, Tables 3 and 4), in its block `tests`."""

from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.steps import shapiro
from xl_isoquant.steps.curve.declaration import Curve
from xl_isoquant.steps.curve.fit import READY, above_noise, of_level

_SCATTERED = "N([~ss_residual])>0"


def audit_lack_of_fit(sheet: Sheet, curve: Curve, title: str = "Lack of fit") -> None:
    sheet.heading(title, "The residuals are split into the scatter of replicates and the rest.")
    ratio = (
        "([~tests/ss_lack_of_fit]/[~tests/df_lack_of_fit])/([~tests/ss_pure_error]/[~tests/df_pure_error])"
    )
    curve.fields(
        sheet,
        Step("pure_squares", "Weighted squared scatter", curve.total("w", "pure.scatter", "pure.scatter")),
        Step(
            "ss_pure_error",
            "Sum of squares: pure error",
            above_noise("[~tests/pure_squares]"),
            symbol="SS_pe",
        ),
        Step("df_pure_error", "Its degrees of freedom", "[~count]-[~levels_count]", symbol="ν_pe"),
        Step(
            "df_lack_of_fit",
            "Degrees of freedom: lack of fit",
            "[~levels_count]-[~parameters]",
            symbol="ν_lof",
        ),
        Step(
            "ss_lack_of_fit",
            "Sum of squares: lack of fit",
            "IF([~tests/df_lack_of_fit]=0,0,MAX(0,[~ss_residual]-[~tests/ss_pure_error]))",
            symbol="SS_lof",
            scale="[~ss_residual]",
        ),
        Step(
            "lack_of_fit_f",
            "Lack of fit: F",
            ratio,
            symbol="F_lof",
            scale="1",
            when="AND(N([~tests/df_lack_of_fit])>0,N([~tests/ss_pure_error])>0)",
        ),
        Step(
            "lack_of_fit_p",
            "Lack of fit: p",
            "FDIST([~tests/lack_of_fit_f],[~tests/df_lack_of_fit],[~tests/df_pure_error])",
            symbol="p_lof",
            scale="1",
            when='[~tests/lack_of_fit_f]<>""',
        ),
        when=READY,
        block="tests",
    )
    curve.table(
        sheet,
        "pure",
        curve.rows,
        Step("weighted", "Weight times residual", "[@~points.w]*[@~points.residual]", symbol="w·e"),
        Step("level_w", "The weight of its level", of_level("[~points.w]"), symbol="W"),
        Step("level_mean", "Its level's mean residual", f"{of_level('[weighted]')}/[@level_w]", symbol="ē"),
        Step("scatter", "Residual less that mean", "[@~points.residual]-[@level_mean]", symbol="e − ē"),
        when='[@~points.residual]<>""',
    )


def audit_regression(sheet: Sheet, curve: Curve) -> None:
    sheet.heading("Does the response depend on the concentration?")
    f = "([~ss_regression]/[~tests/terms])/([~ss_residual]/[~df])"
    curve.fields(
        sheet,
        Step("terms", "Terms in the concentration", "IF([~parameters]=3,2,1)", symbol="ν_reg", when=READY),
        Step("f", "Regression: F", f, symbol="F", source="Table 3", scale="1"),
        Step(
            "p",
            "Regression: p",
            "FDIST([~tests/f],[~tests/terms],[~df])",
            symbol="p_reg",
            source="Table 3",
            scale="1",
        ),
        when=_SCATTERED,
        block="tests",
    )


def audit_mandel(sheet: Sheet, curve: Curve) -> None:
    """The curve must be declared with `mandel`."""
    sheet.heading("Mandel's test", "Does a quadratic fit better than a straight line?")
    left = curve.total("w", "mandel.left", "mandel.left")
    curve.fields(
        sheet,
        Step("ss_quadratic", "The quadratic's sum of squares", left, symbol="SS_q", when='[~bend]<>""'),
        Step(
            "mandel_f",
            "Mandel: F",
            "[~bend]^2*[~s_qq]/([~tests/ss_quadratic]/([~count]-3))",
            symbol="F_M",
            scale="1",
            when='[~tests/mandel_made]="yes"',
        ),
        Step(
            "mandel_made",
            "Is there scatter to test against?",
            'IF(AND([~count]>3,[~tests/ss_quadratic]>1E-24*[~sum_wyy]),"yes","no")',
            text=True,
            when='[~bend]<>""',
        ),
        Step(
            "mandel_p",
            "Mandel: p",
            "FDIST([~tests/mandel_f],1,[~count]-3)",
            symbol="p_M",
            scale="1",
            when='[~tests/mandel_f]<>""',
        ),
        block="tests",
    )
    residual = Step(
        "left", "The quadratic's residual", "[@~points.off_line]-[~bend]*[@~points.q]", symbol="e_q"
    )
    curve.table(sheet, "mandel", curve.rows, residual, when='[@~points.q]<>""')


def audit_residuals(sheet: Sheet, curve: Curve) -> None:
    """Bartlett's and the Shapiro-Wilk test, on the column `~standardised.residual`."""
    _bartlett(sheet, curve)
    _shapiro(sheet, curve)
    sheet.heading("The standardised residuals", "They are row for row beside the curve's points.")
    ranked, first = '[@rank]<>""', 'AND([@square]<>"",[@~points.level_sd]<>"")'
    same = "([~points.curve]=[@~points.curve])*" if curve.curves else "--"
    so_far = "([..~points.curve]=[@~points.curve])*" if curve.curves else "--"
    curve.table(
        sheet,
        "standardised",
        curve.rows,
        Step(
            "residual",
            "Standardised residual",
            "SQRT([@~points.w])*[@~points.residual]/[~residual_sd]",
            symbol="z",
            when=f'IF([@~points.residual]="",FALSE,{_SCATTERED})',
        ),
        Step("mean", "Its level's mean", f"{of_level('[residual]')}/[@~points.n]", symbol="z̄"),
        Step("square", "Squared deviation from that", "([@residual]-[@mean])^2", symbol="(z − z̄)²"),
        Step("df", "Level: degrees of freedom", "[@~points.n]-1", symbol="ν_j", when=first),
        Step("variance", "Level: variance", f"{of_level('[square]')}/[@df]", symbol="v_j", when=first),
        Step("inverse", "Level: 1 over its freedom", "1/[@df]", symbol="1 / ν_j", when=first),
        Step(
            "log",
            "Level: freedom times ln variance",
            "[@df]*LN([@variance])",
            symbol="ν_j·ln(v_j)",
            when="AND(N([@variance])>1E-20,N([@~points.sd])>0)",
        ),
        Step(
            "below",
            "Residuals below it",
            f"SUMPRODUCT({same}([residual]<[@residual]))",
            when='IF([@residual]="",FALSE,[~df]>1)',
        ),
        Step(
            "rank",
            "Its rank",
            f"[@below]+SUMPRODUCT({so_far}([..residual]=[@residual]))",
            symbol="i",
            when='[@below]<>""',
        ),
        *shapiro.coefficient_steps("[@rank]", "[~count]", lambda name: f"[~tests/{name}]", ranked),
        when='[@residual]<>""',
    )


def _bartlett(sheet: Sheet, curve: Curve) -> None:
    total, df = curve.total, "[~tests/bartlett_df]"
    sheet.heading("Bartlett's test", "Are the variances of the standardised residuals alike at every level?")
    usable = Step(
        "variances", "Levels whose replicates differ", curve.numbers("standardised.log"), when=READY
    )
    curve.fields(
        sheet,
        usable,
        Step(
            "bartlett_df",
            "Their degrees of freedom",
            total("standardised.df"),
            symbol="N",
            when="AND(N([~tests/variances])>1,[~tests/variances]=[~replicated])",
        ),
        Step(
            "pooled",
            "Pooled variance",
            f"{total('standardised.df', 'standardised.variance')}/{df}",
            symbol="v_p",
        ),
        Step("inverses", "Sum of 1 over each level's freedom", total("standardised.inverse"), symbol="I"),
        Step("logs", "Sum of the levels' logarithms", total("standardised.log"), symbol="L"),
        Step("correction", "Correction", f"1+([~tests/inverses]-1/{df})/(3*([~replicated]-1))", symbol="C"),
        Step(
            "bartlett_chi2",
            "Bartlett: χ²",
            f"MAX(0,({df}*LN([~tests/pooled])-[~tests/logs])/[~tests/correction])",
            symbol="χ²",
            source="Table 4",
            scale="1",
        ),
        Step(
            "bartlett_p",
            "Bartlett: p",
            "CHIDIST([~tests/bartlett_chi2],[~replicated]-1)",
            symbol="p_B",
            source="Table 4",
            scale="1",
            tolerance=1e-6,  # near χ² = 0 the p-value magnifies rounding
        ),
        when=f'{df}<>""',
        block="tests",
    )


def _shapiro(sheet: Sheet, curve: Curve) -> None:
    total, z = curve.total, "standardised.residual"
    sheet.heading(
        "The Shapiro-Wilk test", "Are the standardised residuals normal? The approximations are Royston's."
    )
    ranked = '[~tests/scores]<>""'
    spread = f"{total(z, z)}-{total(z)}^2/[~count]"
    curve.fields(
        sheet,
        Step(
            "scores",
            "Sum of the squared normal scores",
            total("standardised.score", "standardised.score"),
            symbol="Σm²",
            when=f"AND(N([~df])>1,{_SCATTERED})",
        ),
        Step("z_spread", "Their spread about their mean", spread, symbol="SS_z"),
        *shapiro.end_steps("[~count]", "[~tests/scores]", lambda name: f"[~tests/{name}]"),
        Step(
            "products", "Sum of coefficient times residual", total("standardised.coefficient", z), symbol="P"
        ),
        Step(
            "shapiro_w",
            "Shapiro-Wilk: W",
            "MIN(1,[~tests/products]^2/[~tests/z_spread])",
            symbol="W",
            source="Table 4",
            tolerance=shapiro.TOLERANCE,
            when="N([~tests/z_spread])>1E-12",
        ),
        *shapiro.p_steps("[~tests/shapiro_w]", "[~count]", lambda name: f"[~tests/{name}]"),
        when=ranked,
        block="tests",
    )
