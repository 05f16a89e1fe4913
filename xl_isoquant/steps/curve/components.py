"""The weights two-component: the variance σ₀² + (c·x)², fitted to the levels' variances round by round."""

from xl_isoquant.core.weighting import KNEE, ROUNDS
from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.steps.curve.declaration import Curve

LAST_WEIGHT = f"u_{ROUNDS}"  # the column of points that the last round is weighted by
_FITTED = '[~two/two_usable]="yes"'


def audit_components(sheet: Sheet, curve: Curve, title: str) -> None:
    """The values `two_constant` and `two_proportional`. They are blank under any other weights."""
    sheet.heading(
        f"{title}: the weights two-component",
        "A line A + B·z is fitted to each level's variance v, with z = x². The line of one round gives the "
        "weights u of the next. If A is not above zero, the blanks' variance takes its place. B is never "
        "below zero. These steps are blank under other weights.",
    )
    usable = f'IF(AND({curve.total("level_sd")}>0,[~two/blanks_sd]<>0),"yes","no")'
    curve.fields(
        sheet,
        Step(
            "blanks_sd",
            "Standard deviation of the blanks",
            curve.total("blank_sd"),
            symbol="s_B",
            when=f"{curve.numbers('blank_sd')}>0",
        ),
        Step(
            "two_usable",
            "Do the replicates differ, and so do any blanks?",
            usable,
            text=True,
            when=f'AND({curve.weights}="two-component",N([~replicated])>1)',
        ),
        block="two",
    )
    for number in range(1, ROUNDS + 1):
        curve.fields(sheet, *_round(curve, number), when=_FITTED, block="two")
    constant, proportional = (f"SQRT([~two/two_{part}{ROUNDS}])" for part in "ab")
    curve.fields(
        sheet,
        Step("two_constant", "Constant part of the SD", constant, symbol="σ_0"),
        Step("two_proportional", "Proportional part of the SD", proportional, symbol="c_s"),
        when=_FITTED,
        block="two",
    )


def _round(curve: Curve, number: int) -> list[Step]:
    def own(name: str) -> str:
        return f"[~two/two_{name}{number}]"

    def step(name: str, label: str, formula: str, symbol: str) -> Step:
        return Step(f"two_{name}{number}", f"Round {number}: {label}", formula, symbol=f"{symbol}_{number}")

    def mean(label: str, *columns: str) -> Step:
        name = "".join(columns)
        formula = f"{curve.total(f'u_{number}', *columns)}/{own('u')}"
        return step(name, f"weighted mean of {label}", formula, f"m{name}")

    z, v, zz, zv, line_a, left = map(own, ("z", "v", "zz", "zv", "free_a", "left"))
    return [
        step("u", "sum of the weights", curve.total(f"u_{number}"), "U"),
        mean("z", "z"),
        mean("v", "v"),
        mean("z²", "z", "z"),
        mean("z·v", "z", "v"),
        step("spread", "variance of z", f"{zz}-{z}^2", "V"),
        step("free_b", "slope of the line, or 0", f"MAX(0,({zv}-{z}*{v})/{own('spread')})", "B′"),
        step("free_a", "its intercept", f"{v}-{own('free_b')}*{z}", "A′"),
        step("a", "constant variance", f"IF({line_a}>1E-9*{v},{line_a},N([~two/blanks_sd])^2)", "A"),
        step("left", "what that leaves of z·v", f"{zv}-{own('a')}*{z}", "L"),
        step("b", "proportional variance", f"IF({left}>1E-9*{zv},{left}/{zz},0)", "B"),
    ]


def component_columns() -> list[Step]:
    """For the table of points: what each round is fitted to, and the standard deviation that results."""
    lines = [
        f"[@z]+({KNEE}*[~highest])^2",
        *(f"[~two/two_a{number}]+[~two/two_b{number}]*[@z]" for number in range(1, ROUNDS)),
    ]
    in_use = '[@z]<>""'
    return [
        Step("blank_sd", "That of the blanks", "[@sd]", symbol="s", when='AND([@level_sd]<>"",[@conc]=0)'),
        Step("z", "Two components: x²", "[@conc]^2", symbol="z", when=f'IF([@level_sd]="",FALSE,{_FITTED})'),
        Step("v", "Its level's variance", "[@sd]^2", symbol="v", when=in_use),
        *(
            Step(f"u_{n}", f"Its weight in round {n}", f"([@n]-1)/({line})^2", symbol=f"u_{n}", when=in_use)
            for n, line in enumerate(lines, start=1)
        ),
        Step(
            "components",
            "SD from the two components",
            component_sd("[@conc]"),
            symbol="s_C",
            when=f'IF([@conc]="",FALSE,{_FITTED})',
        ),
    ]


def component_sd(conc: str) -> str:
    return f"SQRT([~two/two_constant]^2+([~two/two_proportional]*{conc})^2)"
