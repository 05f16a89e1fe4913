"""Computes a workbook's formulas with no office suite, through formualizer and `call`.

Its differences from Excel that matter to a template are listed in docs/architecture.md.
"""

import io
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import product

import formualizer
import xlsxwriter
from xlsxwriter.utility import xl_cell_to_rowcol

from xl_isoquant.cells.values import NA, NAME, Cell, CellError
from xl_isoquant.functions import call, catalogue
from xl_isoquant.hosts.excel.wire import shortened

Position = tuple[int, int]  # row and column, from 0
Grid = list[list[Cell]]

_CODES = {
    "Div": "#DIV/0!",
    "Na": NA,
    "Name": NAME,
    "Null": "#NULL!",
    "Num": "#NUM!",
    "Ref": "#REF!",
    "Value": "#VALUE!",
}
_KINDS = {code: kind for kind, code in _CODES.items()}
_RELATIVE = re.compile(r"""\"[^"]*"|'[^']*'|(?<![\w.])(\$?[A-Z]{1,3})(\d+)(?![\w(])""")
_CONSTANTS = re.compile(r"SUMPRODUCT\(1-_xlfn\.ISFORMULA\(([^!]+)!([$\w]+)(?::([$\w]+))?\)\)")


@dataclass(frozen=True)
class ArrayFormula:
    """A formula entered over a fixed range."""

    row: int
    column: int
    height: int
    width: int
    formula: str

    def positions(self) -> list[Position]:
        return [(self.row + r, self.column + c) for r in range(self.height) for c in range(self.width)]


@dataclass(frozen=True)
class FilledFormula:
    """A formula filled down a column. It is given as its first row has it."""

    row: int
    column: int
    height: int
    formula: str

    def positions(self) -> list[Position]:
        return [(self.row + index, self.column) for index in range(self.height)]

    def at(self, index: int) -> str:
        """The formula so many rows further down."""
        return _RELATIVE.sub(lambda m: f"{m[1]}{int(m[2]) + index}" if m[1] else m[0], self.formula)


@dataclass
class SheetCells:
    values: dict[Position, Cell] = field(default_factory=dict)
    formulas: dict[Position, str] = field(default_factory=dict)
    arrays: list[ArrayFormula] = field(default_factory=list)
    filled: list[FilledFormula] = field(default_factory=list)


def compute(
    sheets: Mapping[str, SheetCells], names: Mapping[str, str], addin: bool = True, cut: bool = False
) -> dict[str, Grid]:
    """Every sheet's values. Without `addin`, an IQ_ function gives #NAME? as it does in a bare host.

    With `cut`, a long text in a table of results is shortened, as the Excel add-in has to.
    """
    engine = _engine(sheets, names)
    for name in catalogue():
        engine.register_function(name, partial(_call, name, cut) if addin else _unknown_name)
    arrays = _FixedArrays(engine)
    for title, cells in sheets.items():
        # From the last row up, since the engine copies a sheet each time that it grows.
        for (row, column), value in sorted(cells.values.items(), reverse=True):
            engine.set_value(title, row + 1, column + 1, _to_engine(value))
        for (row, column), formula in cells.formulas.items():
            engine.set_formula(title, row + 1, column + 1, _count_constants(formula, sheets))
        for run in cells.filled:
            for index in range(run.height):
                engine.set_formula(title, run.row + index + 1, run.column + 1, run.at(index))
        for array in cells.arrays:
            arrays.enter(title, array)
    engine.evaluate_all()
    return {title: _read(engine, title, cells) for title, cells in sheets.items()}


def _count_constants(formula: str, sheets: Mapping[str, SheetCells]) -> str:
    """Work out `SUMPRODUCT(1-ISFORMULA(range))` here, as the engine's ISFORMULA takes only one cell."""

    def count(match: re.Match[str]) -> str:
        cells = sheets[match[1].strip("'")]
        (top, left), (bottom, right) = map(xl_cell_to_rowcol, (match[2], match[3] or match[2]))
        arrays = {at for array in cells.arrays if top <= array.row <= bottom for at in array.positions()}
        arrays |= {at for run in cells.filled if top <= run.row <= bottom for at in run.positions()}
        area = product(range(top, bottom + 1), range(left, right + 1))
        return str(sum(at not in cells.formulas and at not in arrays for at in area))

    return _CONSTANTS.sub(count, formula) if "ISFORMULA" in formula else formula


class _FixedArrays:
    """Array formulas as Excel 2016 has them. The engine only spills, and no further than 10,000 cells."""

    def __init__(self, engine: formualizer.Workbook) -> None:
        self._engine = engine
        self._entered = 0
        results: list[list[list[object]]] = []

        def keep(value: object) -> int:
            results.append(value if isinstance(value, list) else [[value]])
            return len(results) - 1

        def pick(index: float, row: float, column: float) -> object:
            grid = results[int(index)]
            r, c = int(row) if len(grid) > 1 else 0, int(column) if len(grid[0]) > 1 else 0
            return _to_engine(
                _from_engine(grid[r][c]) if r < len(grid) and c < len(grid[0]) else CellError(NA)
            )

        engine.register_function("ARRAY_KEEP", keep)
        engine.register_function("ARRAY_PICK", pick)

    def enter(self, title: str, array: ArrayFormula) -> None:
        if array.height == array.width == 1:
            self._engine.set_formula(title, array.row + 1, array.column + 1, array.formula)
            return
        self._entered += 1
        # The formula is evaluated on its own sheet, far to the right, so that its references hold.
        self._engine.set_formula(title, self._entered, 16_384, f"=ARRAY_KEEP({array.formula[1:]})")
        for row, column in array.positions():
            picked = f"=ARRAY_PICK($XFD${self._entered},{row - array.row},{column - array.column})"
            self._engine.set_formula(title, row + 1, column + 1, picked)


def _engine(titles: Iterable[str], names: Mapping[str, str]) -> formualizer.Workbook:
    """An empty workbook with these sheets and names. The engine takes defined names only from a file."""
    skeleton = io.BytesIO()
    with xlsxwriter.Workbook(skeleton, {"in_memory": True}) as book:
        for title in titles:
            book.add_worksheet(title)
        for name, address in names.items():
            book.define_name(name, f"={address}")
    evaluation = formualizer.EvaluationConfig()
    evaluation.enable_parallel = False
    config = formualizer.WorkbookConfig(eval_config=evaluation, enable_changelog=False)
    return formualizer.Workbook.from_bytes(skeleton.getvalue(), config=config)


def _read(engine: formualizer.Workbook, title: str, cells: SheetCells) -> Grid:
    corners = [(array.row + array.height - 1, array.column + array.width - 1) for array in cells.arrays]
    corners += [(run.row + run.height - 1, run.column) for run in cells.filled]
    rows, columns = zip((0, 0), *cells.values, *cells.formulas, *corners, strict=True)
    area = formualizer.RangeAddress(title, 1, 1, max(rows) + 1, max(columns) + 1)
    return [[_from_engine(value) for value in row] for row in engine.sheet(title).get_values(area)]


def _call(name: str, cut: bool, *arguments: object) -> object:
    cells = [
        [[_from_engine(value) for value in row] for row in given]
        if isinstance(given, list)
        else _from_engine(given)
        for given in arguments
    ]
    shown = call(name, *cells)
    if cut and isinstance(shown, list) and sum(map(len, shown)) > 1:
        shown = [[shortened(value) if isinstance(value, str) else value for value in row] for row in shown]
    return (
        [[_to_engine(value) for value in row] for row in shown]
        if isinstance(shown, list)
        else _to_engine(shown)
    )


def _unknown_name(*_: object) -> object:
    return _to_engine(CellError(NAME))


def _from_engine(value: object) -> Cell:
    if isinstance(value, dict):
        return CellError(_CODES.get(value["kind"], "#VALUE!"), value.get("message") or value["kind"])
    assert value is None or isinstance(value, float | int | str), value
    return value


def _to_engine(value: Cell) -> object:
    if isinstance(value, CellError):
        return formualizer.LiteralValue.error(_KINDS.get(value.code, "Value"), None)
    return value
