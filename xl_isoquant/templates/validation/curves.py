"""A response function in plain formulas: its fit in each series, and a concentration read off it.

The curve is written about the weighted mean of X, so that no digits are lost:
Y = Y₀ + g·(X − X̄) + c·(X − X̄)².
"""

from dataclasses import dataclass

from xl_isoquant.core.curve import PARAMETERS
from xl_isoquant.core.weighting import POWERS, ROUNDING
from xl_isoquant.sheets import Step, first_that_holds

FITTED = '[@state]="OK"'


@dataclass(frozen=True)
class ResponseFunction:
    """A fixed model and weighting; with no `model`, those that Method chooses."""

    model: str = ""
    weights: str = ""

    def pick(self, otherwise: str, **by_model: str) -> str:
        """The formula that is named for this function's model."""
        if self.model:
            return by_model.get(self.model, otherwise)
        for model, formula in reversed(by_model.items()):
            otherwise = f'IF([model]="{model}",{formula},{otherwise})'
        return otherwise

    def scaled(self, value: str) -> str:
        return self.pick(value, log=f"LN({value})", sqrt=f"SQRT({value})")

    def unscaled(self, value: str) -> str:
        return self.pick(value, log=f"EXP({value})", sqrt=f"SQRT({value})^4")  # no root is negative

    @property
    def power(self) -> str:
        """The weights are 1/x to this power."""
        return str(POWERS.get(self.weights, 0)) if self.model else "[weight_power]"

    @property
    def parameters(self) -> str:
        return self.pick("2", **{model: str(count) for model, count in PARAMETERS.items() if count != 2})

    @property
    def columns(self) -> tuple[str, str, str]:
        """X, Y and the weight of every standard, the last as a factor."""
        if not self.model:
            return "[scaled.x]", "[scaled.y]", "[scaled.w]"
        weight = "1" if self.power == "0" else f"1/[standard.conc]^{self.power}"
        scale = self.pick("", log="log_", sqrt="sqrt_")
        table = "transformed" if scale else "standard"
        return f"[{table}.{scale}conc]", f"[{table}.{scale}response]", weight


CHOSEN = ResponseFunction()


def over_series(which: str, term: str, gather: str = "SUM") -> str:
    """An array formula that gathers `term` over the standards of this row's series."""
    return f"{gather}(IF([standard.curve_{which}]=[#],{term}{',0' if gather == 'SUM' else ''}))"


def height(x: str, at: str = "[@{}]") -> str:
    """The curve's Y at `x`. `at` says how one of its coefficients is referred to."""
    centre, level, gradient, curvature = map(at.format, ("centre", "y_0", "gradient", "curvature"))
    return f"({level}+{gradient}*({x}-{centre})+{curvature}*({x}-{centre})^2)"


def fit_steps(function: ResponseFunction, which: str) -> list[Step]:
    """The columns of a table with a row per series, for the standards of one kind."""
    x, y, w = function.columns
    z = f"({x}-[@centre])"
    bend = f"({z}^2-[@lean]*{z}-[@s_xx]/[@s_w])"
    curved = function.model in ("", "quadratic")

    def total(name: str, label: str, term: str, symbol: str, form: str = "{}") -> Step:
        formula = form.replace("{}", over_series(which, f"{w}*{term}" if term else w).replace(",1*", ","))
        return Step(name, label, formula, when=FITTED, symbol=symbol, source="Eq. 2", array=True)

    def step(name: str, label: str, formula: str, symbol: str = "") -> Step:
        return Step(name, label, formula, when=FITTED, symbol=symbol)

    def if_quadratic(formula: str, otherwise: str = "0") -> str:
        return function.pick(otherwise, quadratic=formula)

    def extreme(name: str, label: str, column: str, gather: str) -> Step:
        return Step(name, label, over_series(which, f"[standard.{column}]", gather), array=True)

    mean = function.pick("{}/[@s_w]", origin="0")
    explained = "[@trend]^2*[@s_xx]" + "+[@curvature]^2*[@s_qq]" * curved
    steps = [
        Step("n", "Standards", f"COUNTIF([standard.curve_{which}],[#])", symbol="n"),
        Step("levels", "Concentrations", f"SUMIFS([standard.new_point],[standard.curve_{which}],[#])"),
        extreme("lowest", "Lowest", "conc", "MIN"),
        extreme("highest", "Highest", "conc", "MAX"),
        extreme("weakest", "Lowest response", "response", "MIN"),
        Step("state", "Can be fitted?", _state(function), text=True, width=26),
        total("s_w", "Sum of the weights", "", "Σw"),
        total("centre", "Mean X", x, "X̄", mean),
        total("mean_y", "Mean Y", y, "Ȳ", mean),
        total("s_xx", "Spread of X", f"{z}^2", "Σw(X−X̄)²"),
        total("trend", "Slope of the line", f"{z}*({y}-[@mean_y])", "b₁", "{}/[@s_xx]"),
    ]
    if curved:
        steps += [
            total("lean", "Skew of X", f"{z}^3", "k", if_quadratic("{}/[@s_xx]")),
            total("s_qq", "Spread of the square term", f"{bend}^2", "Σwq²", if_quadratic("{}")),
            total("curvature", "Curvature", f"{bend}*({y}-[@mean_y])", "c", if_quadratic("{}/[@s_qq]")),
            step("y_0", "Y at mean X", "[@mean_y]-[@curvature]*[@s_xx]/[@s_w]", "Y₀"),
            step("gradient", "Slope at mean X", "[@trend]-[@curvature]*[@lean]", "g"),
        ]
    steps += [
        total("noise", "Rounding", f"{y}^2", "", f"{ROUNDING**2:.0E}*{{}}"),
        step("explained", "Sum of squares explained", f"IF({explained}>[@noise],{explained},0)"),
        step(
            "sign",
            "1 rising, −1 falling, 0 flat",
            "IF([@explained]=0,0,SIGN("
            + ("[@gradient]+[@curvature]*([@lowest]+[@highest]-2*[@centre])" if curved else "[@trend]")
            + "))",
        ),
    ]
    if curved:
        turn = "[@centre]-[@gradient]/2/[@curvature]"
        end = height("IF([@sign]*[@curvature]<0,[@highest],[@lowest])")
        inside = f'IF(AND({turn}>=[@lowest],{turn}<=[@highest]),{end},"")'
        steps.append(
            step("ambiguous", "Response from which two roots fit", f'IF([@curvature]=0,"",{inside})')
        )
    return steps


def _state(function: ResponseFunction) -> str:
    blank = "[@lowest]<=0"
    cases = [
        (f"OR([@levels]<{function.parameters},[@highest]<=0)", "has too few concentrations"),
        ("FALSE" if function.power == "0" else f"AND({function.power}>0,{blank})", "cannot weight a blank"),
        (function.pick("FALSE", log=f"OR({blank},[@weakest]<=0)"), "has a value with no logarithm"),
        (function.pick("FALSE", sqrt="[@weakest]<0"), "has a negative response"),
    ]
    return first_that_holds(*(case for case in cases if case[0] != "FALSE"))


def read_off(function: ResponseFunction, fit: str, curve: str, response: str) -> str:
    """The concentration for `response` on row `curve` of the table `fit`; blank where there is none."""

    def of(column: str) -> str:
        return f"INDEX([{fit}.{column}],{curve})"

    y = function.scaled(response)
    x = function.unscaled(f"({of('centre')}+({y}-{of('mean_y')})/{of('trend')})")
    if function.model in ("", "quadratic"):
        rise, g, c = f"({response}-{of('y_0')})", of("gradient"), of("curvature")
        root = f"{of('centre')}+2*{rise}/({g}+{of('sign')}*SQRT({g}^2+4*{c}*{rise}))"
        twin = f'IF({of("ambiguous")}="",FALSE,({response}-{of("ambiguous")})*{c}<=0)'
        x = function.pick(x, quadratic=f'IF({twin},"",{root})')
    return f'IF({curve}="","",IF(N({of("sign")})=0,"",IFERROR({x},"")))'
