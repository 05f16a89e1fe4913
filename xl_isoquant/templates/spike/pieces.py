"""Pieces of formula that several Audit sheets use."""

from xl_isoquant.sheets import Step
from xl_isoquant.templates.spike.inputs import MOST_LABELS, TRANSITIONS

LIGHT = range(MOST_LABELS + 1)  # how many labelled positions hold the light isotope
SMALLEST = "0.0001"  # the size against which rounding is judged in an abundance or a share
READY = '[method_state]="OK"'


def across(name: str, table: str = "@", row: int = 0) -> str:
    """The columns `name_1` to `name_12`, one per transition: of this row, or of a row of a small table."""
    return f"[{table}{name}_1:{name}_{TRANSITIONS[-1]}{f'#{row}' if row else ''}]"


def abundances(name: str, label: str, weights: str, basis: str) -> list[Step]:
    """A step per transition: this row's weights times that transition's row of `basis`."""
    return [
        Step(
            f"{name}_{t}",
            f"{label} {t}",
            f'IF([peak.state#{t}]="","",SUMPRODUCT({weights},[{basis}#{t}]))',
            symbol=f"{name}{t}",
        )
        for t in TRANSITIONS
    ]


def labelled_pattern() -> list[Step]:
    """The labelled abundances at this row's enrichment."""
    e = "[@enrichment]"

    def chance(m: int) -> str:
        return (
            f"IF({m}>[positions],0,IF({m}=[positions],1,{e}^([positions]-{m})){f'*(1-{e})^{m}' if m else ''})"
        )

    weights = [
        Step(f"w_{m}", f"Chance of {m} given positions being light", chance(m), symbol=f"w{m}") for m in LIGHT
    ]
    basis = f"basis.d_0:d_{LIGHT[-1]}"
    return [*weights, *abundances("p", "Abundance", f"[@w_0:w_{LIGHT[-1]}]", basis)]


def mean_of(column: str) -> str:
    return f'IF(COUNT({column})=0,"",AVERAGE({column}))'


def u_of_mean(column: str) -> str:
    return f'IF(COUNT({column})<2,"",STDEV({column})/SQRT(COUNT({column})))'
