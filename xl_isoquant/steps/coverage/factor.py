"""The effective degrees of freedom and the coverage factor."""

from xl_isoquant.core.combination import ROUNDING
from xl_isoquant.sheets import Item, Step
from xl_isoquant.steps.student import student_steps


def combined_items(unit: str) -> list[Item]:
    return [
        Item("u", "Combined standard uncertainty", unit=unit),
        Item("df", "Effective degrees of freedom"),
        Item("k", "Coverage factor"),
        Item("expanded", "Expanded uncertainty", unit=unit),
    ]


def factor_steps(spreads: str, call: str, source: str, when: str) -> list[Step]:
    """Fields that end in `coverage_factor`. The column `spreads` has each squared share over its df."""
    whole = f"IF(ISNUMBER([df]),MAX(1,INT([df]*(1+{ROUNDING:.0E}))),[df])"
    factor = Step("coverage_factor", "Coverage factor", symbol="k_P", check=f"[{call}.k]", when=when)
    return [
        Step("spread", "Sum for the degrees of freedom", f"SUM({spreads})", symbol="W", source=source),
        Step(
            "df",
            "Effective degrees of freedom",
            'IF([spread]>0,1/[spread],"infinite")',
            symbol="ν_eff",
            source=source,
            check=f"[{call}.df]",
        ),
        Step("whole_df", "The same, rounded down", whole, symbol="ν_int"),
        Step("risk", "Probability outside the interval", "1-[confidence]/100", symbol="α"),
        *student_steps(factor, "[risk]", "[whole_df]", whole=True),
    ]
