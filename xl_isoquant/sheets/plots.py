"""A native chart, declared by formulas for its points."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal


@dataclass(frozen=True)
class Series:
    """`x` and `y` are formulas for one row, such as `[@fit.x]`. A row is plotted if both are numbers.

    In a column chart, `x` is the category's name. Such a chart keeps room for every row, so where the number
    of rows varies, use a scatter chart of `bars`.
    """

    name: str
    x: str
    y: str
    style: Literal["points", "line", "dashed", "bars"] = "points"
    _: KW_ONLY
    when: str = ""
    rows: int = 0  # by default, those of the first table that it refers to
    colour: str = ""  # a name from `styles.SERIES_COLOURS`; by default the next one
    legend: bool = True


@dataclass(frozen=True)
class Chart:
    """In a column chart, a series with a line's style is drawn over the columns.

    The title stands in a cell above the chart, and may be a formula. The axes' titles may not, as Calc never
    updates them: put a unit that users choose in the title.
    """

    title: str
    x_title: str
    y_title: str
    series: Sequence[Series]
    kind: Literal["scatter", "column"] = "scatter"
    _: KW_ONLY
    stacked: bool = False
    log_x: bool = False  # logarithmic, unless the first series spans less than `chart_points.DECADES`
    log_y: bool = False  # logarithmic whenever x is
    whole_x: bool = False  # x numbers a few things, so each number gets a tick
    x_range: tuple[float | None, float | None] = (None, None)
    y_range: tuple[float | None, float | None] = (None, None)


def limit_lines(name: str, last: str, *heights: str, colour: str = "red") -> list[Series]:
    """Dashed horizontal lines with one entry in the legend, across points numbered from 1 to `last`."""
    ends = f"IF([#]=1,0.5,MAX(1,{last})+0.5)"
    return [
        Series(name, ends, y, "dashed", rows=2, colour=colour, legend=not at) for at, y in enumerate(heights)
    ]
