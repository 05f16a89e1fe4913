"""The tests of a curve's assumptions (Dujourdy et al. 2015, Tables 3 and 4), each in a block of its own."""

from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.steps import shapiro
from xl_isoquant.steps.curve.declaration import READY, Curve
from xl_isoquant.steps.curve.fit import above_noise
from xl_isoquant.steps.curve.points import of_level

_SCATTERED = "N([~ss_residual])>0"


def audit_lack_of_fit(sheet: Sheet, curve: Curve, title: str = "Lack of fit") -> None:
    sheet.heading(title, "The residuals are split into the scatter of replicates and the rest.")
    ratio = "([~lack/ss_lack_of_fit]/[~lack/df_lack_of_fit])/([~lack/ss_pure_error]/[~lack/df_pure_error])"
    curve.fields(
        sheet,
        Step(
            "pure_squares",
            "Weighted squared scatter",
            curve.total("w", "pure.scatter", "pure.scatter"),
            symbol="SS′_pe",
        ),
        Step(
            "ss_pure_error",
            "Sum of squares: pure error",
            above_noise("[~lack/pure_squares]"),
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
            "IF([~lack/df_lack_of_fit]=0,0,MAX(0,[~ss_residual]-[~lack/ss_pure_error]))",
            symbol="SS_lof",
            scale="[~ss_residual]",
        ),
        Step(
            "lack_of_fit_f",
            "Lack of fit: F",
            ratio,
            symbol="F_lof",
            scale="1",
            when="AND(N([~lack/df_lack_of_fit])>0,N([~lack/ss_pure_error])>0)",
        ),
        Step(
            "lack_of_fit_p",
            "Lack of fit: p",
            "FDIST([~lack/lack_of_fit_f],[~lack/df_lack_of_fit],[~lack/df_pure_error])",
            symbol="p_lof",
            scale="1",
            when='[~lack/lack_of_fit_f]<>""',
        ),
        when=READY,
        block="lack",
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
    f = "([~ss_regression]/[~anova/terms])/([~ss_residual]/[~df])"
    curve.fields(
        sheet,
        Step("terms", "Terms in the concentration", "IF([~parameters]=3,2,1)", symbol="ν_reg", when=READY),
        Step("f", "Regression: F", f, symbol="F", source="Table 3", scale="1"),
        Step(
            "p",
            "Regression: p",
            "FDIST([~anova/f],[~anova/terms],[~df])",
            symbol="p_reg",
            source="Table 3",
            scale="1",
        ),
        when=_SCATTERED,
        block="anova",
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
            "[~bend]^2*[~s_qq]/([~bend/ss_quadratic]/([~count]-3))",
            symbol="F_M",
            scale="1",
            when='[~bend/mandel_made]="yes"',
        ),
        Step(
            "mandel_made",
            "Is there scatter to test against?",
            'IF(AND([~count]>3,[~bend/ss_quadratic]>1E-24*[~sum_wyy]),"yes","no")',
            text=True,
            when='[~bend]<>""',
        ),
        Step(
            "mandel_p",
            "Mandel: p",
            "FDIST([~bend/mandel_f],1,[~count]-3)",
            symbol="p_M",
            scale="1",
            when='[~bend/mandel_f]<>""',
        ),
        block="bend",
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
        *shapiro.coefficient_steps("[@rank]", "[~count]", lambda name: f"[~normal/{name}]", ranked),
        when='[@residual]<>""',
    )


def _bartlett(sheet: Sheet, curve: Curve) -> None:
    total, df = curve.total, "[~alike/bartlett_df]"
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
            when="AND(N([~alike/variances])>1,[~alike/variances]=[~replicated])",
        ),
        Step(
            "pooled",
            "Pooled variance",
            f"{total('standardised.df', 'standardised.variance')}/{df}",
            symbol="v_p",
        ),
        Step("inverses", "Sum of 1 over each level's freedom", total("standardised.inverse"), symbol="I"),
        Step("logs", "Sum of the levels' logarithms", total("standardised.log"), symbol="L"),
        Step("correction", "Correction", f"1+([~alike/inverses]-1/{df})/(3*([~replicated]-1))", symbol="C"),
        Step(
            "bartlett_chi2",
            "Bartlett: χ²",
            f"MAX(0,({df}*LN([~alike/pooled])-[~alike/logs])/[~alike/correction])",
            symbol="χ²",
            source="Table 4",
            scale="1",
        ),
        Step(
            "bartlett_p",
            "Bartlett: p",
            "CHIDIST([~alike/bartlett_chi2],[~replicated]-1)",
            symbol="p_B",
            source="Table 4",
            scale="1",
            tolerance=1e-6,  # near χ² = 0 the p-value magnifies rounding
        ),
        when=f'{df}<>""',
        block="alike",
    )


def _shapiro(sheet: Sheet, curve: Curve) -> None:
    total, z = curve.total, "standardised.residual"
    sheet.heading(
        "The Shapiro-Wilk test", "Are the standardised residuals normal? The approximations are Royston's."
    )
    ranked = '[~normal/scores]<>""'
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
        *shapiro.end_steps("[~count]", "[~normal/scores]", lambda name: f"[~normal/{name}]"),
        Step(
            "products", "Sum of coefficient times residual", total("standardised.coefficient", z), symbol="P"
        ),
        Step(
            "shapiro_w",
            "Shapiro-Wilk: W",
            "MIN(1,[~normal/products]^2/[~normal/z_spread])",
            symbol="W",
            source="Table 4",
            tolerance=shapiro.TOLERANCE,
            when="N([~normal/z_spread])>1E-12",
        ),
        *shapiro.p_steps("[~normal/shapiro_w]", "[~count]", lambda name: f"[~normal/{name}]"),
        when=ranked,
        block="normal",
    )


def audit_sd_line(sheet: Sheet, curve: Curve, title: str) -> None:
    """Whether the scatter changes with the concentration. The curve must offer the weights sd-line."""
    sheet.heading(title, "The slope of the line through the levels' standard deviations is tested.")
    t = "ABS([~sd_slope])*SQRT(DEVSQ([~points.level_x])*[~sd_df]/[~sd_squares])"
    p = 'IF([~sd_slope]=0,1,IF([~sd_slope_t]="",0,TDIST([~sd_slope_t],[~sd_df],2)))'
    curve.fields(
        sheet,
        Step("sd_df", "SD line: degrees of freedom", "[~replicated]-2", symbol="ν_L"),
        Step("sd_squares", "SD line: squared residuals", "SUMSQ([~sd_fit.residual])", symbol="SS_L"),
        Step("sd_slope_t", "Slope of the SD line: t", t, symbol="t_L", when="N([~sd_squares])>0"),
        Step("sd_slope_p", "Slope of the SD line: p", p, symbol="p_L", scale="1"),
        when="N([~replicated])>2",
    )
    residual = Step(
        "residual", "The level's SD less the line", "[@~points.level_sd]-[@~points.sd_line]", symbol="e_L"
    )
    curve.table(sheet, "sd_fit", curve.rows, residual, when='AND([@~points.level_sd]<>"",[~sd_slope]<>"")')
