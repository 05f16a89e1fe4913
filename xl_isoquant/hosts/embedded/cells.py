"""The constants and formulas of one sheet."""

from dataclasses import dataclass, field
from itertools import product
from operator import itemgetter

from xl_isoquant.cells.values import Cell
from xl_isoquant.hosts.references import shifted

Position = tuple[int, int]  # row and column, from 0
Grid = list[list[Cell]]


@dataclass(frozen=True)
class ArrayFormula:
    """A formula entered over a fixed range."""

    row: int
    column: int
    height: int
    width: int
    formula: str

    def positions(self) -> list[Position]:
        return list(
            product(range(self.row, self.row + self.height), range(self.column, self.column + self.width))
        )


@dataclass(frozen=True)
class FilledFormula:
    """A formula filled down a column. It is given as its first row has it."""

    row: int
    column: int
    height: int
    formula: str

    def positions(self) -> list[Position]:
        return list(product(range(self.row, self.row + self.height), [self.column]))

    def at(self, index: int) -> str:
        """The formula so many rows further down."""
        return shifted(self.formula, index)


@dataclass
class SheetCells:
    values: dict[Position, Cell] = field(default_factory=dict)
    formulas: dict[Position, str] = field(default_factory=dict)
    arrays: list[ArrayFormula] = field(default_factory=list)
    filled: list[FilledFormula] = field(default_factory=list)

    def size(self) -> tuple[int, int]:
        """The rows and columns from A1 that hold everything."""
        corners = [(array.row + array.height - 1, array.column + array.width - 1) for array in self.arrays]
        corners += [(run.row + run.height - 1, run.column) for run in self.filled]
        corners += [(0, 0), *self.values, *self.formulas]
        return max(map(itemgetter(0), corners)) + 1, max(map(itemgetter(1), corners)) + 1
