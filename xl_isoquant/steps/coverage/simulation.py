"""The Monte Carlo calls, and the comparison of their interval with the first-order one."""

from collections.abc import Mapping

from xl_isoquant.core.trials import BINS
from xl_isoquant.sheets import Item, Sheet, Step

_FIGURES = {
    "value": "Mean",
    "u": "Standard deviation",
    "low": "Interval, lower end",
    "high": "Interval, upper end",
    "shortest_low": "Shortest interval, lower end",
    "shortest_high": "Shortest interval, upper end",
}
_ENDS = {"low": "lower", "high": "upper"}


def simulation(sheet: Sheet, function: str, arguments: Mapping[str, str], when: str, *more: Item) -> None:
    """The calls `simulated` and `histogram`, which share one simulation."""
    given = {
        **arguments,
        "confidence": "[confidence]/100",
        "trials": "[trials]",
        "seed": "[seed]",
        "digits": "[digits]",
    }
    sheet.heading("Monte Carlo")
    sheet.call_fields(
        "simulated",
        function,
        given,
        *(Item(name, label, unit="[unit]", core_only=True) for name, label in _FIGURES.items()),
        Item("failed", "Trials with no value", core_only=True),
        Item("tolerance", "Tolerance", unit="[unit]"),
        Item("d_low", "Distance from first order, lower end", unit="[unit]"),
        Item("d_high", "Distance from first order, upper end", unit="[unit]"),
        *more,
        when=when,
    )
    columns = {"midpoint": "Midpoint", "count": "Trials", "density": "Density"}
    items = (Item(name, label, item="histogram", core_only=True) for name, label in columns.items())
    sheet.heading("The histogram of the trials")
    sheet.call("histogram", BINS, function, given, *items, when=when)


def audit_validity(sheet: Sheet, u: str) -> None:
    """Compare the first-order interval from the field `low` to `high` with the simulated one."""
    place = f"INT(LOG10({u}/(1-0.5*10^-[digits]))+1E-12)-[digits]+1"
    sheet.heading("First order against Monte Carlo", "The ends of the simulated interval come from Results.")
    sheet.fields(
        *(
            Step(
                f"trials_{end}",
                f"Monte Carlo interval, {word} end",
                f"[simulated.{end}]",
                unit="[unit]",
                symbol=f"M_{end}",
                from_core=True,
                when=f"COUNT({u},[simulated.low])=2",
            )
            for end, word in _ENDS.items()
        ),
        Step(
            "last_place",
            "Power of ten of the last digit of u that matters",
            place,
            symbol="l",
            source="JCGM 101, 7.9",
            when=f'AND([trials_low]<>"",N({u})>0)',
        ),
        Step(
            "tolerance",
            "Tolerance",
            f"IF({u}=0,0,5*10^([last_place]-1))",
            unit="[unit]",
            symbol="δ",
            source="JCGM 101, 7.9",
            check="[simulated.tolerance]",
        ),
        *(
            Step(
                f"d_{end}",
                f"Distance between the {word} ends",
                f"ABS([{end}]-[trials_{end}])",
                unit="[unit]",
                source="JCGM 101, 8.2",
                check=f"[simulated.d_{end}]",
                scale=f"[{end}]",
            )
            for end, word in _ENDS.items()
        ),
        when='[trials_low]<>""',
    )
