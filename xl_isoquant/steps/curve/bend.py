"""Whether a straight line goes through standards that bend. `core.diagnostics.bends` has the same rule."""

from xl_isoquant.core.diagnostics import BENDS_THAT_COUNT
from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.steps.curve.declaration import READY, Curve


def audit_bend(sheet: Sheet, curve: Curve, title: str = "Do the standards bend?") -> None:
    """The steps behind `curve.bends`, for one curve or many."""
    rule = ", or ".join(f"above {100 * size:g} % with p below {p:g}" for size, p in BENDS_THAT_COUNT)
    sheet.heading(
        title,
        "For a straight line, a quadratic is tried with the weights 1/x², whatever weights are chosen. A "
        f"blank weighs as the lowest other standard. It bends if its slope's change is {rule}.",
    )
    _quadratic(sheet, curve)
    _verdict(sheet, curve)
    curve.table(
        sheet,
        "tried",
        curve.rows,
        Step("positive", "Concentration, if above zero", "[@~points.conc]", when="N([@~points.conc])>0"),
        Step(
            "w",
            "Weight",
            "1/MAX([@~points.conc],[~try/try_x1])^2",
            symbol="w",
            when='IF([@~points.conc]="",FALSE,[~try/try_x1]<>"")',
        ),
        Step("dx", "x less its mean", "[@~points.x]-[~try/try_x]", symbol="d"),
        Step("q", "The square's part off the line", "[@dx]*([@dx]-[~try/try_g])-[~try/try_v]", symbol="q"),
        Step("off", "Residual about the line", "[@~points.y]-[~try/try_y]-[~try/try_b]*[@dx]", symbol="e"),
        Step("left", "Residual about the quadratic", "[@off]-[~try/try_c]*[@q]", symbol="e_q"),
        when='[@w]<>""',
    )


def _quadratic(sheet: Sheet, curve: Curve) -> None:
    def total(*columns: str) -> str:
        return curve.total(*(name if name in "xy" else f"tried.{name}" for name in ("w", *columns)))

    straight = "[~parameters]<3" + ",[~scale]=1" * curve.transforms
    possible = f"IF({READY},AND({straight},[~levels_count]>2,[~count]>3),FALSE)"
    floor = Step("try_x1", "Lowest concentration above zero", unit=curve.unit, symbol="x_1", when=possible)
    curve.fields(
        sheet,
        curve.extreme(floor, "MIN", "tried.positive"),
        Step("try_w", "Sum of the weights", total(), symbol="W"),
        Step("try_x", "Weighted mean of x", f"{total('x')}/[~try/try_w]", symbol="x̄"),
        Step("try_y", "Weighted mean of y", f"{total('y')}/[~try/try_w]", symbol="ȳ"),
        Step("try_xx", "Spread of x", total("dx", "dx"), symbol="S_dd"),
        Step("try_b", "Slope of the line", f"{total('dx', 'y')}/[~try/try_xx]", symbol="b_t"),
        Step("try_v", "Variance of x", "[~try/try_xx]/[~try/try_w]", symbol="v"),
        Step("try_g", "Skew of x", f"{total('dx', 'dx', 'dx')}/[~try/try_xx]", symbol="g"),
        Step("try_qq", "Spread of q", total("q", "q"), symbol="S_qq"),
        Step("try_c", "Curvature", f"{total('q', 'off')}/[~try/try_qq]", symbol="c_t"),
        Step("try_ss", "The quadratic's sum of squares", total("left", "left"), symbol="SS_q"),
        when='[~try/try_x1]<>""',
        block="try",
    )


def _verdict(sheet: Sheet, curve: Curve) -> None:
    middle = "[~try/try_b]+[~try/try_c]*([~lowest]+[~highest]-2*[~try/try_x]-[~try/try_g])"
    change = "200*ABS([~try/try_c]/[~try/try_slope])*([~highest]-[~lowest])"
    f = "[~try/try_c]^2*[~try/try_qq]*([~count]-3)/[~try/try_ss]"
    p = 'IF([~try/try_f]="",0,FDIST([~try/try_f],1,[~count]-3))'
    tiers = ",".join(f"AND([~try/try_db]>{100 * size:g},[~try/try_p]<{p:g})" for size, p in BENDS_THAT_COUNT)
    curve.fields(
        sheet,
        Step("try_slope", "Its slope at mid-range", middle, symbol="b_m", when='[~try/try_c]<>""'),
        Step(
            "try_db",
            "The slope's change over the range",
            change,
            unit="%",
            symbol="Δb",
            when="N([~try/try_slope])*N([~direction])<>0",
        ),
        Step("try_f", "Curvature: F", f, symbol="F_t", when="N([~try/try_ss])>0"),
        Step("try_p", "Curvature: p", p, symbol="p_t"),
        Step("bent", "Do the standards bend?", f'IF(OR({tiers}),"yes","no")', text=True),
        when='[~try/try_db]<>""',
        block="try",
    )
