"""The sheet Audit iterations: the fit of each injection of the spike, and its residual curve."""

from xl_isoquant.core.spike import CURVE_STEPS
from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.templates.spike.audit_labels import chances
from xl_isoquant.templates.spike.audit_patterns import LIGHT, SMALLEST, by_light
from xl_isoquant.templates.spike.inputs import SPIKE_INJECTIONS, TRANSITIONS, across

CURVE_POINTS = 2 * CURVE_STEPS + 1
ITERATIONS = 8


def audit_iterations(sheet: Sheet) -> None:
    for part in (_iterations, _curve):
        part(sheet)


def _at_transitions(name: str, label: str, weights: str, coefficients: str) -> list[Step]:
    """A step for each transition: this row's weights times that transition's row of `coefficients`."""
    return [
        Step(
            f"{name}_{t}",
            f"{label} {t}",
            f'IF([listed.state#{t}]="","",SUMPRODUCT({weights},INDEX({coefficients},{t},0)))',
            symbol=f"{name}{t}",
        )
        for t in TRANSITIONS
    ]


def _iterations(sheet: Sheet) -> None:
    def power(m: int) -> Step:
        when = f'AND([@ratio]<>"",[n_labels]>={m})'
        return Step(f"w_{m}", f"r to the power {m}", f"[@ratio]^{m}" if m else "1", when=when, symbol=f"v{m}")

    y, p, q = f"INDEX({across('area.y')},[@row],0)", across("@p"), across("@q")
    injection, last = f"INT(([#]-1)/{ITERATIONS})+1", LIGHT[-1]
    started = '[@row]<>""'
    sheet.heading(
        "The iterations",
        "With r = (1 − e) / e, the labelled pattern is in proportion to p = K0 + K1·r + K2·r² + …, with the "
        "K of Audit labels. Its derivative by r is q. The first iteration has r = 0. Each one fits y to p "
        "and q by least squares, with coefficients in the ratio a to b, and adds b / a to r.",
    )
    sheet.table(
        "iteration",
        ITERATIONS * len(SPIKE_INJECTIONS),
        Step("row", "Row of Data", f"INDEX([found.row],{injection})", when="", symbol="injection"),
        Step("number", "Iteration", f"MOD([#]-1,{ITERATIONS})+1", when=started, symbol="i"),
        Step("ratio", "Light over heavy", "IF([@number]=1,0,[^next])", when=started, symbol="r"),
        *map(power, LIGHT),
        *_at_transitions("p", "Pattern", by_light("@w"), by_light("basis.k")),
        *_at_transitions("q", "Derivative", f"[@w_0:w_{last - 1}]", f"[basis.slope_1:slope_{last}]"),
        Step("pp", "Pattern, squared", f"SUMSQ({p})", symbol="S_pp"),
        Step("pq", "Pattern times derivative", f"SUMPRODUCT({p},{q})", symbol="S_pq"),
        Step("qq", "Derivative, squared", f"SUMSQ({q})", symbol="S_qq"),
        Step("py", "Pattern times measured", f"SUMPRODUCT({p},{y})", symbol="S_py"),
        Step("qy", "Derivative times measured", f"SUMPRODUCT({q},{y})", symbol="S_qy"),
        Step("a", "Weight of the pattern", "[@qq]*[@py]-[@pq]*[@qy]", symbol="a"),
        Step("b", "Weight of the derivative", "[@pp]*[@qy]-[@pq]*[@py]", symbol="b"),
        Step(
            "next",
            "Light over heavy, improved",
            'IF([@a]>1E-9*[@pp]*[@qq],MIN(1000,MAX(0,[@ratio]+[@b]/[@a])),"")',
            symbol="r_next",
        ),
        when='[@ratio]<>""',
    )


def _curve(sheet: Sheet) -> None:
    def squares(n: int) -> Step:
        y = f"INDEX({across('area.y')},[found.row#{n}],0)"
        return Step(
            f"squares_{n}",
            f"Sum of squares of injection {n}",
            f"INDEX([found.yy],{n})-SUMPRODUCT({across('@p')},{y})^2/[@pp]",
            when=f'[found.enrichment#{n}]<>""',
            symbol=f"SS{n}",
            source="Figure 4",
            check=f"[@curve.squares_{n}]",
            scale=SMALLEST,
        )

    found, any_found = "[found.enrichment]", '[enrichment_mean]<>""'
    sheet.heading(
        "The residual curve",
        "It gives each injection's residual sum of squares at enrichments near the best one.",
    )
    sheet.fields(
        Step("curve_step", "Step", f"0.001*MAX(1,ROUNDUP((MAX({found})-MIN({found}))/0.01,0))", symbol="Δe"),
        Step(
            "curve_middle", "Steps up to the mean", "ROUND([enrichment_mean]/[curve_step],0)", symbol="i_mean"
        ),
        Step(
            "curve_start",
            "First enrichment",
            f"MAX(0,MIN([curve_step]*([curve_middle]-{CURVE_STEPS}),1-{2 * CURVE_STEPS}*[curve_step]))",
            symbol="e_first",
        ),
        when=any_found,
    )
    sheet.table(
        "residuals",
        CURVE_POINTS,
        Step(
            "enrichment",
            "Enrichment",
            "MIN(1,ROUND([curve_start]+([#]-1)*[curve_step],3))",
            when=any_found,
            symbol="e",
            check="[@curve.enrichment]",
        ),
        *chances(),
        *_at_transitions("p", "Pattern", by_light("@w"), by_light("basis.k")),
        Step("pp", "Pattern, squared", f"SUMSQ({across('@p')})", symbol="S_pp"),
        *map(squares, SPIKE_INJECTIONS),
        when='[@enrichment]<>""',
    )
