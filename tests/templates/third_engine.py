"""pyOpenVBA's formula evaluator, which is measured against Excel, on a saved workbook.

Each formula is evaluated once, from the saved values of the cells that it reads. So a difference shows in the
cell that causes it. The IQ_ calls and CELL("format"), which the evaluator lacks, stand as they were saved.
"""

from collections import defaultdict
from functools import cache

from openpyxl.utils import range_boundaries
from pyopenvba.formula._calc import functions, parse  # noqa: F401 (importing registers the functions)
from pyopenvba.formula._calc.cells import CellError as TheirError
from pyopenvba.formula._calc.evaluator import Context
from pyopenvba.formula._calc.values import EMPTY, Array, Empty, ExcelError

from xl_isoquant import CellError
from xl_isoquant.labfiles.sheet_xml import SavedCell
from xl_isoquant.labfiles.source import open_source
from xl_isoquant.labfiles.xlsx import SavedBook


class SavedValues:
    """As much of the evaluator's `Book` as our formulas need. Its rows and columns count from 1."""

    epoch_1904 = False

    def __init__(self, path):
        file = SavedBook(open_source(path))
        self.sheets = {title: file.sheet(title).cells for title in file.sheet_names}
        for title, cells in self.sheets.items():  # the reader skips the empty texts that an array gives
            cells |= {at: SavedCell("") for at in self._arrays(title) if at not in cells}
        self._names = {name.casefold(): formula for name, formula in file.names.items()}
        self._values = {
            (title, row + 1, column + 1): TheirError(value.code) if isinstance(value, CellError) else value
            for title, cells in self.sheets.items()
            for (row, column), (value, *_) in cells.items()
            if value is not None
        }
        self._held, self.used = cache(self._held), cache(self.used)
        self._arrays, self.defined_name = cache(self._arrays), cache(self.defined_name)

    def sheet_key(self, name):
        return name if name in self.sheets else None

    def cell(self, sheet, row, column):
        return self._values.get((sheet, row, column), EMPTY)

    def cells(self, area):
        return iter(self._held(area))

    def _held(self, area):
        return [(*at, self.cell(area.sheet, *at)) for at in area.cells() if (area.sheet, *at) in self._values]

    def defined_name(self, name, sheet):
        formula = self._names.get((f"{sheet}!{name}" if sheet else name).casefold())
        return formula and parse(formula)

    def formula_text(self, sheet, row, column):
        arrays = self._arrays(sheet)
        cell = arrays.get((row - 1, column - 1)) or self.sheets[sheet].get((row - 1, column - 1))
        return cell and cell.formula

    def used(self, sheet):
        return tuple(max(indexes) + 1 for indexes in zip(*self.sheets[sheet], strict=True))

    def _arrays(self, sheet):
        cells = self.sheets[sheet].items()
        return {at: cell for corner, cell in cells if cell.array for at in _filled_by(corner, cell)}

    def saved(self, sheet):
        return {at: cell.value for at, cell in self.sheets[sheet].items()}

    def _repeated_rows(self, sheet):
        """Rows that hold just what those above and below do, but for their number. They are skipped."""
        rows = defaultdict(dict)
        for (row, column), cell in self.sheets[sheet].items():
            if column or cell.written:
                rows[row][column] = cell.value, cell.written
        return {row for row in rows if rows.get(row - 1) == rows[row] == rows.get(row + 1)}

    def evaluated(self, sheet):
        """The result of each formula that it has the functions for, by its row and column from 0."""
        results, repeated = {}, self._repeated_rows(sheet)
        for (row, column), cell in self.sheets[sheet].items():
            if not cell.formula or "IQ_" in cell.formula or 'CELL("format"' in cell.formula:
                continue
            if cell.down and row in repeated:
                continue
            context = Context(self, sheet, row + 1, column + 1, array=bool(cell.array))
            try:
                value = context.formula(parse(cell.formula))
                result = context.array_of(value) if cell.array else Array([[context.first(value)]])
            except ExcelError as failure:
                result = Array([[failure.error]])
            for at in _filled_by((row, column), cell):
                results[at] = _ours(result.at(at[0] - row, at[1] - column))
        return results


def _filled_by(corner, cell):
    if not cell.array:
        return [corner]
    left, top, right, bottom = range_boundaries(cell.array)
    return [(row, column) for row in range(top - 1, bottom) for column in range(left - 1, right)]


def _ours(value):
    return (
        CellError(value.code) if isinstance(value, TheirError) else 0.0 if isinstance(value, Empty) else value
    )
