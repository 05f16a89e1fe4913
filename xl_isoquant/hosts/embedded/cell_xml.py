"""The pieces of a sheet's XML, for the file that the engine loads and for the one that is saved."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_range
from xlsxwriter.worksheet import Worksheet

from xl_isoquant.cells.values import Cell, CellError
from xl_isoquant.hosts.embedded.cells import SheetCells

SHORT_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{1,3}_)")  # Calc would read the _x10_ in a name as a character
ROW = "\0"  # stands for a row's number until the row is written; XML cannot hold this character


class Stretch(NamedTuple):
    """Cells down a column that open alike: with one style's number, or with one formula element."""

    row: int
    column: int
    height: int
    text: str


def formula_elements(cells: SheetCells) -> Iterator[Stretch]:
    """The `f` element of each computed cell. It is empty for an array's cells after the first."""
    for (row, column), formula in cells.formulas.items():
        yield Stretch(row, column, 1, f"<f>{escape(formula[1:])}</f>")
    for group, run in enumerate(run for run in cells.filled if run.height):
        area = xl_range(run.row, run.column, run.row + run.height - 1, run.column)
        opening = f'<f t="shared" ref="{area}" si="{group}">'
        yield Stretch(run.row, run.column, 1, f"{opening}{escape(run.formula[1:])}</f>")
        yield Stretch(run.row + 1, run.column, run.height - 1, f'<f t="shared" si="{group}"/>')
    for array in cells.arrays:
        row, column = array.row, array.column
        area = xl_range(row, column, row + array.height - 1, column + array.width - 1)
        yield Stretch(row, column, 1, f'<f t="array" ref="{area}">{escape(array.formula[1:])}</f>')
        yield Stretch(row + 1, column, array.height - 1, "")
        yield from (Stretch(row, column + offset, array.height, "") for offset in range(1, array.width))


def by_row(stretches: Iterable[Stretch], rows: range) -> Iterator[dict[int, str]]:
    """Each row's texts by column. It is the same dictionary for as long as nothing changes."""
    starting: dict[int, dict[int, str]] = defaultdict(dict)
    ended: dict[int, set[int]] = defaultdict(set)
    for row, column, height, text in stretches:
        if height:
            starting[row][column] = text
            ended[row + height].add(column)
    texts: dict[int, str] = {}
    for row in range(rows.stop):
        if row in starting or row in ended:
            texts = {column: text for column, text in texts.items() if column not in ended[row]} | starting[
                row
            ]
        if row in rows:
            yield texts


def content(formula: str, value: Cell) -> str:
    """The rest of a cell's element, after its address and style."""
    if isinstance(value, float):
        return f">{formula}<v>{float(value) or 0!r}</v></c>"
    if isinstance(value, str):
        return f' t="str">{formula}<v>{escaped(value)}</v></c>'
    if isinstance(value, CellError):
        return f' t="e">{formula}<v>{escape(value.code)}</v></c>'
    if isinstance(value, bool):
        return f' t="b">{formula}<v>{int(value)}</v></c>'
    return "/>" if value is None and not formula else f">{formula}<v>{value or 0}</v></c>"


@lru_cache(maxsize=4096)
def escaped(text: str) -> str:
    return SHORT_ESCAPE.sub("_x005F_", escape(Worksheet._escape_control_characters(text)))
