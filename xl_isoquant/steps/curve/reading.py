"""Reading a curve: the concentration for a response, and the scatter of a reading at any concentration.

Each function gives steps for a table, or with `row=""` for fields. `prefix` begins each of their names, and
`unit` and `check` belong to the last.
"""

from dataclasses import replace

from xl_isoquant.sheets import Step
from xl_isoquant.steps.curve.components import component_sd
from xl_isoquant.steps.curve.declaration import BASES, Curve


def read_off(
    curve: Curve, conc: Step, response: str, when: str, *, at: str = "", prefix: str = "", row: str = "@"
) -> list[Step]:
    """Steps that end in `conc`, the concentration for the cell `response` (Kim et al. 2023, Eq. 12).

    It is blank where the curve has none, or two. Of many curves, the cell `at` has the number of this row's.
    `root_of` gives the cell that holds it on the scale of the fit.
    """

    def own(name: str) -> str:
        return f"[{row}{prefix}{name}]"

    steps: list[Step] = []

    def step(name: str, label: str, formula: str, symbol: str, when: str) -> str:
        steps.append(Step(prefix + name, label, formula, symbol=symbol, when=when))
        return own(name)

    readable = f"IF({when},N([~direction])<>0,FALSE)"
    a, b, c, sign = "[~intercept]", "[~slope]", "[~curvature]", "[~direction]"
    if curve.curves:
        a = step("a", "Its curve's intercept", a, "a", readable)
        readable = f'{a}<>""'
        b = step("b", "Its slope", b, "b", readable)
        if curve.offers_quadratic:
            c, sign = (
                step("c", "Its curvature", c, "c", readable),
                step("sign", "Its direction", sign, "σ", readable),
            )
    if curve.transforms:
        response = step(
            "scaled", "Response, as fitted", f'IFERROR({curve.to_scale(response)},"")', "Y_s", readable
        )
        readable = f'{response}<>""'
    root = f"({response}-{a})/{b}"
    if curve.offers_quadratic:
        square = f"{b}^2+4*{c}*({response}-{a})"
        d = step("discriminant", "Quadratic: discriminant", square, "D", f'AND({readable},{c}<>"")')
        r = step(
            "radical", "Quadratic: its signed root", f"{sign}*SQRT({d})", "R", f'IF({d}="",FALSE,{d}>=0)'
        )
        stable = f"IF({b}*{sign}>0,2*({response}-{a})/({b}+{r}),({r}-{b})/(2*{c}))"
        near = step("near", "Quadratic: the solution on the standards' branch", stable, "x_q", f'{r}<>""')
        far = step(
            "far", "Quadratic: its other solution", f"-{b}/{c}-{near}", "x_o", f'AND({near}<>"",N({c})<>0)'
        )
        twice = f'IF(AND({far}>=[~lowest],{far}<=[~highest]),"yes","no")'
        steps.append(
            Step(
                f"{prefix}twice",
                "Is that within the standards too?",
                twice,
                text=True,
                width=12,
                when=f'{far}<>""',
            )
        )
        root, readable = f'IF({c}="",{root},{near})', f'AND({readable},{own("twice")}<>"yes")'
    if curve.transforms:
        steps.append(
            Step(
                f"{prefix}root",
                "Concentration, as fitted",
                root,
                symbol="X_s",
                source="Eq. 12",
                when=readable,
            )
        )
        root, readable = f'IFERROR({curve.from_scale(own("root"))},"")', f'{own("root")}<>""'
    steps.append(replace(conc, formula=root, when=readable))
    return curve.steps(steps, at=at)


def root_of(curve: Curve, conc: str, prefix: str = "", row: str = "@") -> str:
    """The cell in which `read_off` leaves the concentration `conc` on the scale of the fit."""
    return f"[{row}{prefix}root]" if curve.transforms else conc


def reading_sd(
    curve: Curve, conc: str, x: str, *, band: bool = False, prefix: str = "", row: str = "@"
) -> list[Step]:
    """The steps `weight`, `leverage` and `sd` of a new reading of a single curve (Kim et al. 2023, Eq. 13).

    The cell `conc` holds its concentration, or a blank, and `x` the same on the scale of the fit. For a
    `band`, a model of the standard deviation is followed down to zero.
    """
    known = f'{conc}<>""'
    steps = _weight(curve, conc, x, band, prefix, row)
    line = f"1/[~sum_w]+({x}-[~mean_x])^2/[~s_xx]"
    if curve.offers_quadratic:
        q = f"({x}-[~mean_x])*({x}-[~mean_x]-[~lean])-[~spread]"
        steps.append(
            Step(f"{prefix}q", "Quadratic: its q", q, symbol="q_s", when=f"AND({known},[~parameters]=3)")
        )
    leverage = curve.by_model(line, origin=f"{x}^2/[~sum_wxx]")
    own = {name: f"[{row}{prefix}{name}]" for name in ("q", "weight", "leverage")}
    shares = f"1/{own['weight']}+{own['leverage']}"
    shares = curve.by_model(
        f"[~residual_sd]*SQRT({shares})", quadratic=f"[~residual_sd]*SQRT({shares}+{own['q']}^2/[~s_qq])"
    )
    steps += [
        Step(f"{prefix}leverage", "The line's share of the variance", leverage, symbol="h", source="Eq. 13"),
        Step(
            f"{prefix}sd",
            "Standard deviation of a reading",
            f'IFERROR({shares},"")',
            symbol="s_y",
            source="Eq. 13",
        ),
    ]
    return curve.steps(steps, known)


def _weight(curve: Curve, conc: str, x: str, band: bool, prefix: str, row: str) -> list[Step]:
    """The weighting at that concentration; below the lowest standard, that standard's."""

    def own(name: str) -> str:
        return f"[{row}{prefix}{name}]"

    def for_basis(basis: str, name: str, label: str, formula: str, symbol: str) -> list[Step]:
        if basis not in curve.bases:
            return []
        return [
            Step(prefix + name, label, formula, symbol=symbol, when=f'AND({conc}<>"",{curve.uses(basis)})')
        ]

    if not curve.bases:
        return [Step(f"{prefix}weight", "Its weight", "1", symbol="w_s", source="Eq. 13")]
    floor, level = own("at_conc"), own("level")
    lowest = "AVERAGEIF([~points.rank],1,[~points.response])"
    fitted = f"IF({conc}<[~lowest],{lowest},MAX(N({own('on_curve')}),[~weakest]))"
    between = f"INDEX([~levels.sd],{level})+{own('beyond')}*INDEX([~levels.sd_step],{level})"
    to_zero = f"IF([~sd_intercept]>0,MAX({conc},0),{floor})"
    followed = own("followed") if band else floor
    on_line = f"IF([~sd_slope]<0,MIN({followed},[~highest]),{followed})"
    read_at, two = f"IF([~two_constant]>0,{conc},{floor})", component_sd(own("read") if band else floor)
    basis = curve.by_basis(**{basis: own(f"at_{basis}") for basis in BASES})
    return [
        Step(f"{prefix}at_conc", "Concentration that sets its weight", f"MAX({conc},[~lowest])", symbol="x′"),
        *for_basis("response", "height", "For 1/y: the curve there, as fitted", curve.value(x), "Ŷ"),
        *for_basis(
            "response", "on_curve", "For 1/y: that as a response", curve.from_scale(own("height")), "ŷ"
        ),
        *for_basis("response", "at_response", "For 1/y: response that sets it", fitted, "y′"),
        *for_basis(
            "sd", "level", "For 1/s2: the level below", f"SUMPRODUCT(--([~levels.conc]<={floor}))", "j"
        ),
        *for_basis(
            "sd", "beyond", "For 1/s2: distance from it", f"{floor}-INDEX([~levels.conc],{level})", "Δx"
        ),
        *for_basis("sd", "at_sd", "For 1/s2: the SD there", between, "s_s"),
        *for_basis("sd_line", "followed", "For sd-line: how far down it is followed", to_zero, "x°") * band,
        *for_basis("sd_line", "on_line", "For sd-line: where it is read", on_line, "x″"),
        *for_basis(
            "sd_line",
            "at_sd_line",
            "For sd-line: the SD there",
            f"[~sd_intercept]+[~sd_slope]*{own('on_line')}",
            "s_Ls",
        ),
        *for_basis("components", "read", "For two-component: where it is read", read_at, "x‴") * band,
        *for_basis("components", "at_components", "For two-component: the SD there", two, "s_Cs"),
        Step(
            f"{prefix}weight",
            "Its weight",
            f'IFERROR(IF([~power]=0,1,1/{basis}^[~power]),"")',
            symbol="w_s",
            source="Eq. 13",
        ),
    ]
