"""The cells of one input in a saved workbook, as a defined name or a formula gives them."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from openpyxl.utils import column_index_from_string

from xl_isoquant.books.blueprint import Place
from xl_isoquant.hosts.embedded import Position
from xl_isoquant.sheets.template import MOST_ROWS

_CELL = r"\$?([A-Z]{1,3})\$?([0-9]{1,7})"
_RANGE = re.compile(rf"(?:'([^'!]+)'|(\w+))!{_CELL}(?::{_CELL})?")


class _Range(NamedTuple):
    sheet: str
    row: int
    column: int
    rows: int
    columns: int


def _range(match: re.Match[str] | None) -> _Range | None:
    if not match:
        return None
    top, bottom = int(match[4]), int(match[6] or match[4])
    left, right = map(column_index_from_string, (match[3], match[5] or match[3]))
    return _Range(match[1] or match[2], top - 1, left - 1, bottom - top + 1, right - left + 1)


@dataclass(frozen=True)
class Area:
    """Cells of one column."""

    sheet: str
    row: int
    column: int
    rows: int

    @classmethod
    def at(cls, place: Place) -> "Area":
        return cls(place.sheet, place.row, place.column, place.height)

    @classmethod
    def of(cls, reference: str) -> "Area | None":
        cells = _range(_RANGE.fullmatch(reference.removeprefix("=")))
        return cls(*cells[:4]) if cells and cells.columns == 1 and 0 < cells.rows <= MOST_ROWS else None

    @property
    def corner(self) -> tuple[str, int, int]:
        return self.sheet, self.row, self.column

    def positions(self) -> list[Position]:
        return [(self.row + index, self.column) for index in range(self.rows)]


def as_read(place: Place, expected: str, formula: str, named: Area | None) -> Area:
    """An input's cells, if the formula that copies them should be `expected` and is `formula`.

    Where a column was inserted or deleted within the range, only the input's name can tell where it went.
    """
    usual, cells = (_range(_RANGE.search(text)) for text in (expected, formula))
    if not (usual and cells):
        return Area.at(place)
    rows = place.height + cells.rows - usual.rows
    if cells.columns != usual.columns or not 0 < rows <= MOST_ROWS:
        return named or Area.at(place)
    return Area(
        cells.sheet, place.row + cells.row - usual.row, place.column + cells.column - usual.column, rows
    )
