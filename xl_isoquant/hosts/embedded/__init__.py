"""Computes a workbook's formulas with no office suite, through formualizer and `call`.

Its differences from Excel that matter to a template are listed in docs/architecture.md.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import formualizer
from xlsxwriter.utility import xl_cell_to_rowcol

from xl_isoquant.cells.values import NAME, CellError
from xl_isoquant.functions import call, catalogue
from xl_isoquant.hosts.embedded.arrays import register_array_functions, without_arrays
from xl_isoquant.hosts.embedded.cells import ArrayFormula, FilledFormula, Grid, Position, SheetCells
from xl_isoquant.hosts.embedded.loading import load
from xl_isoquant.hosts.embedded.values import from_engine, grid_from_engine, to_engine
from xl_isoquant.hosts.excel.wire import shortened

__all__ = ["ArrayFormula", "FilledFormula", "Grid", "Position", "SheetCells", "compute"]

_CONSTANTS = re.compile(r"SUMPRODUCT\(1-_xlfn\.ISFORMULA\(([^!]+)!([$\w]+)(?::([$\w]+))?\)\)")


def compute(
    sheets: Mapping[str, SheetCells], names: Mapping[str, str], addin: bool = True, cut: bool = False
) -> dict[str, Grid]:
    """Every sheet's values. Without `addin`, an IQ_ function gives #NAME? as it does in a bare host.

    With `cut`, a long text in a table of results is shortened, as the Excel add-in has to.
    """
    plain = {title: without_arrays(_constants_counted(cells, sheets)) for title, cells in sheets.items()}
    engine = load(plain, names)
    for name in catalogue():
        engine.register_function(name, partial(_call, name, cut) if addin else _unknown_name)
    register_array_functions(engine)
    engine.evaluate_all()
    return {title: _read(engine, title, cells) for title, cells in sheets.items()}


def _constants_counted(cells: SheetCells, sheets: Mapping[str, SheetCells]) -> SheetCells:
    """Work out `SUMPRODUCT(1-ISFORMULA(range))` here, as the engine's ISFORMULA takes only one cell."""

    def count(match: re.Match[str]) -> str:
        (top, left), (bottom, right) = map(xl_cell_to_rowcol, (match[2], match[3] or match[2]))
        return str(_constants(sheets[match[1].strip("'")], range(top, bottom + 1), range(left, right + 1)))

    counted = {at: _CONSTANTS.sub(count, text) for at, text in cells.formulas.items() if "ISFORMULA" in text}
    return replace(cells, formulas=cells.formulas | counted)


def _constants(cells: SheetCells, rows: range, columns: range) -> int:
    """How many of these cells have no formula."""

    def within(span: range, start: int, length: int) -> int:
        return max(0, min(span.stop, start + length) - max(span.start, start))

    return (
        len(rows) * len(columns)
        - sum(row in rows and column in columns for row, column in cells.formulas)
        - sum(within(rows, run.row, run.height) for run in cells.filled if run.column in columns)
        - sum(within(rows, a.row, a.height) * within(columns, a.column, a.width) for a in cells.arrays)
    )


def _read(engine: formualizer.Workbook, title: str, cells: SheetCells) -> Grid:
    area = formualizer.RangeAddress(title, 1, 1, *cells.size())
    return grid_from_engine(engine.sheet(title).get_values(area))


def _call(name: str, cut: bool, *arguments: object) -> object:
    cells = [
        grid_from_engine(given) if isinstance(given, list) else from_engine(given) for given in arguments
    ]
    shown = call(name, *cells)
    if not isinstance(shown, list):
        return to_engine(shown)
    if cut and sum(map(len, shown)) > 1:
        shown = [[shortened(value) if isinstance(value, str) else value for value in row] for row in shown]
    return [list(map(to_engine, row)) for row in shown]


def _unknown_name(*_: object) -> object:
    return to_engine(CellError(NAME))
