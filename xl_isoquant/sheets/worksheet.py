"""An XlsxWriter worksheet that saves every value exactly, a row at a time.

XlsxWriter keeps 16 digits of a number, saves a formula's empty text as no value and the text `#N/A` as the
error, cannot write an error without a formula, and has no shared formulas. So this class writes the cells
itself, and leaves the rest of the sheet to XlsxWriter.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple
from xml.sax.saxutils import escape

from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name, xl_range
from xlsxwriter.worksheet import Worksheet

from xl_isoquant.cells.values import Cell, CellError
from xl_isoquant.hosts.embedded import Grid, SheetCells
from xl_isoquant.sheets.styles import Area, Style

_ROW = "\0"  # stands for the row's number until the row is written; XML cannot hold this character
_IGNORED = ("numberStoredAsText", "formula", "formulaRange", "unlockedFormula")
_NO_VALUES: list[Cell] = []


class _Stretch(NamedTuple):
    """Cells down a column that open alike: with one style's number, or with one formula element."""

    row: int
    column: int
    height: int
    text: str


class ExactWorksheet(Worksheet):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self._cells = SheetCells()
        self._values: Grid = []
        self._styles: list[_Stretch] = []
        self._constants: dict[int, dict[int, str]] = defaultdict(dict)

    def put_cells(
        self, cells: SheetCells, areas: Sequence[Area], values: Grid, formats: Callable[[Style], Format]
    ) -> None:
        """All the cells of the sheet. Only those in `areas` are written; `values` has the results."""
        self._cells, self._values = cells, values
        for row, column, height, span, style in (area for area in areas if area.height):
            number, last = str(formats(style)._get_xf_index()), column + span - 1
            self._styles += [_Stretch(row, each, height, number) for each in range(column, last + 1)]
            if span > 1:
                self.merge += [[each, column, each, last] for each in range(row, row + height)]
            self._check_dimensions(row, column)
            self._check_dimensions(row + height - 1, last)
        for (row, column), value in cells.values.items():
            if isinstance(value, str):
                index = self.str_table._get_shared_string_index(value)
                self._constants[row][column] = f' t="s"><v>{index}</v></c>'
            else:
                self._constants[row][column] = _content("", value)

    def _write_rows(self) -> None:
        rows = range(self.dim_rowmin, self.dim_rowmax + 1)
        styles, formulas = _by_row(self._styles, rows), _by_row(list(_formula_elements(self._cells)), rows)
        before: tuple[object, ...] = (None, None, None)
        for row, style, formula in zip(rows, styles, formulas, strict=True):
            values = self._values[row] if row < len(self._values) else _NO_VALUES
            if style is not before[0]:
                openings = {c: f'<c r="{xl_col_to_name(c)}{_ROW}" s="{style[c]}"' for c in sorted(style)}
            if style is not before[0] or formula is not before[1] or values is not before[2]:
                before = style, formula, values
                results = values + [None] * (self.dim_colmax + 1 - len(values))
                written = {
                    column: opening
                    + (_content(formula[column], results[column]) if column in formula else "/>")
                    for column, opening in openings.items()
                }
            if written or row in self.row_info:
                own = {c: openings[c] + text for c, text in self._constants[row].items() if c in openings}
                self._write_row(row, None, self.row_info.get(row))
                self.fh.write("".join((written | own).values()).replace(_ROW, str(row + 1)) + "</row>")

    def _get_range_data(self, top: int, left: int, bottom: int, right: int) -> list[object]:
        """The points that a chart saves with itself."""
        points: list[object] = []
        for row in range(top, bottom + 1):
            values = self._values[row] if row < len(self._values) else _NO_VALUES
            for column in range(left, right + 1):
                value = self._cells.values.get(
                    (row, column), values[column] if column < len(values) else None
                )
                points.append(value.code if isinstance(value, CellError) else "" if value is None else value)
        return points

    def _write_ignored_errors(self) -> None:
        """One element for all the warnings, as Excel keeps only one for a cell."""
        self._xml_start_tag("ignoredErrors")
        self._xml_empty_tag("ignoredError", [("sqref", "A1:XFD1048576"), *((rule, 1) for rule in _IGNORED)])
        self._xml_end_tag("ignoredErrors")


def _formula_elements(cells: SheetCells) -> Iterator[_Stretch]:
    """The `f` element of each computed cell. It is empty for an array's cells after the first."""
    for (row, column), formula in cells.formulas.items():
        yield _Stretch(row, column, 1, f"<f>{escape(formula[1:])}</f>")
    for group, run in enumerate(run for run in cells.filled if run.height):
        area = xl_range(run.row, run.column, run.row + run.height - 1, run.column)
        opening = f'<f t="shared" ref="{area}" si="{group}">' if run.height > 1 else "<f>"
        yield _Stretch(run.row, run.column, 1, f"{opening}{escape(run.formula[1:])}</f>")
        yield _Stretch(run.row + 1, run.column, run.height - 1, f'<f t="shared" si="{group}"/>')
    for array in cells.arrays:
        row, column = array.row, array.column
        area = xl_range(row, column, row + array.height - 1, column + array.width - 1)
        yield _Stretch(row, column, 1, f'<f t="array" ref="{area}">{escape(array.formula[1:])}</f>')
        yield _Stretch(row + 1, column, array.height - 1, "")
        yield from (_Stretch(row, column + offset, array.height, "") for offset in range(1, array.width))


def _by_row(stretches: list[_Stretch], rows: range) -> Iterator[dict[int, str]]:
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


def _content(formula: str, value: Cell) -> str:
    """The rest of a cell's element, after its address and style."""
    if isinstance(value, float):
        return f">{formula}<v>{float(value) or 0!r}</v></c>"
    if isinstance(value, str):
        return f' t="str">{formula}<v>{_escaped(value)}</v></c>'
    if isinstance(value, CellError):
        return f' t="e">{formula}<v>{escape(value.code)}</v></c>'
    if isinstance(value, bool):
        return f' t="b">{formula}<v>{int(value)}</v></c>'
    return "/>" if value is None and not formula else f">{formula}<v>{value or 0}</v></c>"


@lru_cache(maxsize=4096)
def _escaped(text: str) -> str:
    return escape(Worksheet._escape_control_characters(text))
