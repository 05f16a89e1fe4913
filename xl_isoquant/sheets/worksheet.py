"""An XlsxWriter worksheet that saves every value exactly, a row at a time.

XlsxWriter keeps 16 digits of a number, saves a formula's empty text as no value and the text `#N/A` as the
error, cannot write an error without a formula, and has no shared formulas. So this class writes the cells
itself, and leaves the rest of the sheet to XlsxWriter.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from xl_isoquant.cells.values import Cell, CellError
from xl_isoquant.hosts.embedded import Grid, SheetCells
from xl_isoquant.hosts.embedded.cell_xml import (
    ROW,
    SHORT_ESCAPE,
    Stretch,
    by_row,
    content,
    escaped,
    formula_elements,
)
from xl_isoquant.sheets.styles import Area, Style

_IGNORED = ("numberStoredAsText", "formula", "formulaRange", "unlockedFormula")


class _RowPattern:
    """The cells of rows that have the same styles and formulas. A cell is written anew only if it changes."""

    def __init__(self, styles: dict[int, str], formulas: dict[int, str]) -> None:
        self.styles, self.formulas = styles, formulas
        self._openings = {c: f'<c r="{xl_col_to_name(c)}{ROW}" s="{styles[c]}"' for c in sorted(styles)}
        self._cells = {column: f"{opening}/>" for column, opening in self._openings.items()}
        self._shown: dict[int, object] = dict.fromkeys(formulas.keys() & styles.keys(), ...)
        self._width = max(self._shown, default=0) + 1

    def filled(self, results: list[Cell], constants: dict[int, str]) -> str:
        if len(results) < self._width:
            results = results + [None] * self._width
        for column in [column for column, shown in self._shown.items() if results[column] is not shown]:
            self._shown[column] = results[column]
            self._cells[column] = self._openings[column] + content(self.formulas[column], results[column])
        cells = self._cells.copy()
        for column in constants.keys() & cells.keys():
            cells[column] = self._openings[column] + constants[column]
        return "".join(cells.values())


class ExactWorksheet(Worksheet):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self._cells = SheetCells()
        self._values: Grid = []
        self._styles: list[Stretch] = []
        self._constants: dict[int, dict[int, str]] = defaultdict(dict)

    def put_cells(
        self, cells: SheetCells, areas: Sequence[Area], values: Grid, formats: Callable[[Style], Format]
    ) -> None:
        """All the cells of the sheet. Only those in `areas` are written; `values` has the results."""
        self._cells, self._values = cells, values
        for row, column, height, span, style in (area for area in areas if area.height):
            number, last = str(formats(style)._get_xf_index()), column + span - 1
            self._styles += [Stretch(row, each, height, number) for each in range(column, last + 1)]
            if span > 1:
                self.merge += [[each, column, each, last] for each in range(row, row + height)]
            self._check_dimensions(row, column)
            self._check_dimensions(row + height - 1, last)
        for (row, column), value in cells.values.items():
            if isinstance(value, str) and SHORT_ESCAPE.search(value):
                text = f'<t xml:space="preserve">{escaped(value)}</t>'
                self._constants[row][column] = f' t="inlineStr"><is>{text}</is></c>'
            elif isinstance(value, str):
                index = self.str_table._get_shared_string_index(value)
                self._constants[row][column] = f' t="s"><v>{index}</v></c>'
            else:
                self._constants[row][column] = content("", value)

    def _write_rows(self) -> None:
        rows = range(self.dim_rowmin, self.dim_rowmax + 1)
        styles, formulas = by_row(self._styles, rows), by_row(formula_elements(self._cells), rows)
        pattern = _RowPattern({}, {})
        for row, style, formula in zip(rows, styles, formulas, strict=True):
            if style is not pattern.styles or formula is not pattern.formulas:
                pattern = _RowPattern(style, formula)
            if row in self.row_info:
                self._write_row(row, None, self.row_info[row])
            elif style:
                self.fh.write(f'<row r="{row + 1}">')
            else:
                continue
            cells = pattern.filled(self._results(row), self._constants.pop(row, {}))
            self.fh.write(cells.replace(ROW, str(row + 1)) + "</row>")

    def _results(self, row: int) -> list[Cell]:
        return self._values[row] if row < len(self._values) else []

    def _get_range_data(self, top: int, left: int, bottom: int, right: int) -> list[object]:
        """The points that a chart saves with itself."""
        points: list[object] = []
        for row in range(top, bottom + 1):
            values = self._results(row)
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
