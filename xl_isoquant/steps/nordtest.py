"""The Nordtest method (TR 537) in native cells: u(c) from a precision and a bias, all in per cent.

The bias comes by one of three routes: spiked samples, reference materials or proficiency tests. Each route
has a table with a row per value, and one with a row per group. So do duplicates, which add to the precision.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from xl_isoquant.core.nordtest import COVERAGE_FACTOR
from xl_isoquant.sheets import Step

DECIMALS = "0.0000"


@dataclass(frozen=True)
class Route:
    values: str  # the table with a row per value
    member: str  # a whole column beside it: the group of each value that counts
    group: str  # in the table of groups, this row's group
    call: str  # the table of Results that the groups are compared with
    mark: str = ""  # ends each symbol, to tell the routes apart
    sources: Mapping[str, str] = field(default_factory=dict)  # of the steps, by name

    def total(self, column: str) -> str:
        return f"SUMIFS([{self.values}.{column}],{self.member},{self.group})"

    def count(self, label: str, when: str) -> Step:
        formula = f"COUNTIF({self.member},{self.group})"
        return Step("n", label, formula, when=when, symbol=f"n{self.mark}", check=f"[@{self.call}.n]")

    def term(self, name: str, label: str, formula: str, symbol: str, when: str | None = None) -> Step:
        """A group's value in per cent, which the call has under the same name."""
        return Step(
            name,
            label,
            formula,
            when=when,
            unit="%",
            format=DECIMALS,
            symbol=symbol + self.mark,
            source=self.sources.get(name, ""),
            check=f"[@{self.call}.{name}]",
            scale="1",
        )


def biases_of_recoveries(route: Route, recovery: str, when: str) -> list[Step]:
    return [replace(step, when=when) for step in _biases(route, f"{recovery}-100")]


def biases_against(route: Route, found: str, reference: str) -> list[Step]:
    return _biases(route, f"100*({found}-{reference})/{reference}")


def _biases(route: Route, formula: str) -> list[Step]:
    return [
        Step("bias", "Bias", formula, unit="%", format=DECIMALS, symbol=f"b{route.mark}"),
        Step("square", "Squared bias", "[@bias]^2", unit="%²", format=DECIMALS, symbol=f"b{route.mark}²"),
    ]


def u_of_assigned(rsd_between: str, labs: str) -> Step:
    formula = f"{rsd_between}/SQRT({labs})"
    return Step(
        "u_ref", "Uncertainty of the assigned value", formula, unit="%", format=DECIMALS, symbol="u_pt"
    )


def u_of_certified(certified: str, expanded: str, k: str) -> Step:
    formula = f"100*{expanded}/({k}*{certified})"
    return Step(
        "u_ref", "Uncertainty of the certified value", formula, unit="%", format=DECIMALS, symbol="u_cert"
    )


def u_of_mean(rsd: str, n: str) -> Step:
    return Step(
        "u_mean",
        "Uncertainty of the mean result",
        f"{rsd}/SQRT({n})",
        unit="%",
        format=DECIMALS,
        symbol="u_m",
    )


def from_recoveries(route: Route, n: str, u_conc: str, u_vol: str, u_rw: str) -> list[Step]:
    spiked = route.term("u_ref", "Uncertainty of the spiked amount", f"SQRT({u_conc}^2+{u_vol}^2)", "u(ref)")
    expanded = route.term("expanded", "Expanded uncertainty", f"{COVERAGE_FACTOR}*[@u]", "U", '[@u]<>""')
    return [*_budget(route, n, u_rw, spiked), expanded]


def from_proficiency(route: Route, u_rw: str) -> list[Step]:
    return _budget(route, "[@n]", u_rw, _mean_reference(route))


def from_materials(route: Route, u_rw: str) -> list[Step]:
    """With one material, the uncertainty of the laboratory's own mean counts too."""
    formula = f"IF([@n]=1,{route.total('u_mean')},0)"
    alone = Step("u_mean", "Term for a single material", formula, unit="%", format=DECIMALS, symbol="u_one")
    return _budget(route, "[@n]", u_rw, _mean_reference(route), alone)


def _mean_reference(route: Route) -> Step:
    return route.term("u_ref", "Mean uncertainty of the references", f"{route.total('u_ref')}/[@n]", "u(ref)")


def _budget(route: Route, n: str, u_rw: str, *others: Step) -> list[Step]:
    """`others` are the terms of u(bias) beside the root mean square."""
    rms = route.term("rms_bias", "Root mean square of the bias", f"SQRT({route.total('square')}/{n})", "RMS")
    squares = "+".join(f"[@{term.name}]^2" for term in (rms, *others))
    has_both = f"COUNT({u_rw},[@u_bias])=2"
    return [
        rms,
        *others,
        route.term("u_bias", "Uncertainty from bias", f"SQRT({squares})", "u(bias)"),
        route.term("u", "Combined uncertainty", f"SQRT({u_rw}^2+[@u_bias]^2)", "u(c)", has_both),
    ]


def differences(first: str, second: str) -> list[Step]:
    formula = f"100*({first}-{second})/AVERAGE({first},{second})"
    return [
        Step("difference", "Relative difference", formula, unit="%", format=DECIMALS, symbol="d"),
        Step("square", "Squared difference", "[@difference]^2", unit="%²", format=DECIMALS, symbol="d²"),
    ]


def from_duplicates(route: Route, control: str) -> list[Step]:
    combined, has_both = f"SQRT([@rsd]^2+{control}^2)", f"COUNT([@rsd],{control})=2"
    return [
        route.term("rsd", "Pooled RSD of the duplicates", f"SQRT({route.total('square')}/(2*[@n]))", "RSD"),
        route.term("u_rw", "Combined with the control RSD", combined, "u(Rw)", has_both),
    ]
