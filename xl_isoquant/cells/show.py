"""The `show` argument: which items of a result the cells get, and in what shape."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from xl_isoquant.cells.context import CURRENT
from xl_isoquant.cells.ranges import Range, holds_error, label
from xl_isoquant.cells.results import GENERAL_WARNING, NOTES, WARNING, Grid, Summary, Table, blank
from xl_isoquant.cells.text import option_word, quoted
from xl_isoquant.cells.values import BadCell, Cell, CellError
from xl_isoquant.core.errors import InputError, NotAsked

MOST_FORM_ROWS = 1_048_576
_FORM = re.compile(r"form=([1-9]\d{0,6})(?:x([1-9]\d?))?")
_MOST_ROWS_EXPLAINED = 10


@dataclass(frozen=True)
class Show:
    """The items asked for.

    `form=N` among the names suits a fixed range in a template: the result has exactly N rows, and a
    refusal leaves its cells blank and puts its reason in the `note` item, which must be among the names.
    Where an item has several columns, `form=NxM` keeps the last name, and any notes just before it,
    at the right of M columns.
    """

    names: tuple[str, ...]
    down: bool = False  # the names stand in a column
    form: int = 0
    form_width: int = 0

    @classmethod
    def read(cls, cells: Range, items: Sequence[str]) -> "Show":
        if cells.is_single and cells.cells[0] in items:
            return cls((str(cells.cells[0]),))
        known = {option_word(name): name for name in (*items, *NOTES, "all", "why")}
        names, form, form_width = [], 0, 0
        for cell in cells.down().cells:
            if isinstance(cell, CellError):
                raise BadCell(holds_error(cell, "show"))
            word = "" if cell is None else option_word(label(cell))
            if (sized := _FORM.fullmatch(word)) and int(sized[1]) <= MOST_FORM_ROWS:
                form, form_width = int(sized[1]), int(sized[2] or 0)
            elif word in known or cell is None:
                names.append(known.get(word, ""))
            else:
                raise InputError(
                    f"{quoted(cell)} is unknown. Use one of: {', '.join(known.values())}.", "show"
                )
        if (len(names) > 1 or form) and {"all", "why"} & set(names):
            raise InputError('"all" and "why" stand alone. Ask for them in a cell of their own.', "show")
        if form and "note" not in names:
            raise InputError('a form shows its reasons in the item "note". Add that name.', "show")
        return cls(tuple(names), cells.height > 1 and not cells.flat, form, form_width)

    def cells(self, result: Summary | Table, items: Sequence[str]) -> Grid:
        if self.names == ("all",):
            return (
                _all_of_table(result, items) if isinstance(result, Table) else _all_of_summary(result, items)
            )
        grids = [result.grid(name) if name else blank(1, 1) for name in self.names]
        if self.form:
            return self._as_form(result, grids)
        if isinstance(result, Summary):
            return _stacked(grids) if self.down else _side_by_side(grids)
        rows, layout = _side_by_side(grids), result.layout
        if layout.top:
            titles = _titles(self.names, grids)
            rows = [*blank(layout.top - 1, len(titles)), titles, *rows]
        return _transposed(rows) if layout.across and len(rows[0]) == 1 else rows

    def refused_form(self, reason: str) -> Grid:
        row: list[Cell] = [reason if name == "note" else "" for name in self.names]
        if self.down:
            return _transposed([row])
        return self._padded([row])

    def _as_form(self, result: Summary | Table, grids: list[Grid]) -> Grid:
        at = self.names.index("note")
        notes = [[str(row[0])] for row in grids[at]] or [[""]]
        if isinstance(result, Table):
            notes[0] = [" ".join([*CURRENT.get().notes, notes[0][0]]).strip()]
            if WARNING in self.names and GENERAL_WARNING not in self.names and result.layout.count:
                first = grids[self.names.index(WARNING)][0]
                first[0] = f"{result.grid(GENERAL_WARNING)[0][0]} {first[0]}".strip()
        for grid in grids:
            for index, row in enumerate(grid):
                line = notes[index if isinstance(result, Table) and index < len(notes) else 0]
                for column, cell in enumerate(row):
                    if isinstance(cell, CellError):
                        row[column] = ""
                        if cell.reason not in line[0]:
                            line[0] = f"{line[0]} {cell.reason}".strip()
        grids[at] = [[line[0]] for line in notes]
        rows = _stacked(grids) if self.down else _side_by_side(grids)
        if len(rows) > self.form:
            return self.refused_form(f"The result has {len(rows)} rows, but this table holds {self.form}.")
        return self._padded(rows)

    def _padded(self, rows: Grid) -> Grid:
        if len(rows[0]) < self.form_width:
            last = max(1, len(list(takewhile(NOTES.__contains__, reversed(self.names)))))
            rows = [[*row[:-last], *[""] * (self.form_width - len(row)), *row[-last:]] for row in rows]
        return rows + blank(self.form - len(rows), len(rows[0]))


def beside_input(table: Table) -> Grid:
    """A table of one item as an item of a `Summary`, with each value beside its row of the input."""
    return Show(tuple(table.items)).cells(table, ())


def explain(result: Summary | Table, names: Sequence[str]) -> str:
    """Why the named items fail, and the call's warnings; `OK` if there is nothing to say."""
    grids = [result.grid(name) for name in names if name]
    reasons = list(CURRENT.get().notes)
    by_row: dict[int, str] = result.layout.notes() if isinstance(result, Table) else {}
    failures = (cell.reason for grid in grids for row in grid for cell in row if isinstance(cell, CellError))
    said = set(by_row.values())
    reasons[:0] = [reason for reason in dict.fromkeys(failures) if reason not in said][:_MOST_ROWS_EXPLAINED]
    if isinstance(result, Table):
        layout = result.layout
        for row in sorted(by_row)[:_MOST_ROWS_EXPLAINED]:
            place = f"{'column' if layout.across else 'row'} {row + layout.top + 1}"
            placed = layout.count == 1 or place in by_row[row]
            reasons.append(by_row[row] if placed else f"{place.capitalize()}: {by_row[row]}")
        if len(by_row) > _MOST_ROWS_EXPLAINED:
            reasons.append(
                f'{len(by_row) - _MOST_ROWS_EXPLAINED} more rows have a note: show "note" for each.'
            )
    return " ".join(dict.fromkeys(reasons)) or "OK"


def given_items(result: Summary | Table, items: Sequence[str]) -> list[str]:
    """Those that "all" stands for."""
    return [name for name in items if name in result.items and not isinstance(result.items[name], NotAsked)]


def _side_by_side(grids: list[Grid]) -> Grid:
    if len(grids) == 1:
        return grids[0] or [[""]]
    rows: Grid = [[] for _ in range(max(1, *map(len, grids)))]
    for grid in grids:
        filler: list[Cell] = [""] * (len(grid[0]) if grid else 1)
        for index, row in enumerate(rows):
            row += grid[index] if index < len(grid) else filler
    return rows


def _stacked(grids: list[Grid]) -> Grid:
    width = max(len(grid[0]) for grid in grids)
    return [row + [""] * (width - len(row)) for grid in grids for row in grid]


def _transposed(rows: Grid) -> Grid:
    return [list(column) for column in zip(*rows, strict=True)]


def _titles(names: Sequence[str], grids: list[Grid]) -> list[Cell]:
    titles: list[Cell] = []
    for name, grid in zip(names, grids, strict=True):
        width = len(grid[0]) if grid else 1
        titles += [name] if width == 1 else [f"{name}_{column + 1}" for column in range(width)]
    return titles


def _all_of_table(table: Table, items: Sequence[str]) -> Grid:
    names = [*(given_items(table, items) if table.items else items), "note"]
    grids = [table.grid(name) for name in names]
    return [_titles(names, grids), *_side_by_side(grids)]


def _all_of_summary(summary: Summary, items: Sequence[str]) -> Grid:
    """Name and value. An item that is itself a table is left to be asked for by name."""
    rows: Grid = []
    for name in given_items(summary, items):
        grid = summary.grid(name)
        if len(grid) == 1 or len(grid[0]) == 1:
            values = [cell for row in grid for cell in row]
            if len(values) > 1 and name in values:  # the title of an item that stands beside its input
                values = values[values.index(name) + 1 :]
            rows += [list(pair) for pair in zip(_titles([name], [[values]]), values, strict=True)]
    if CURRENT.get().notes:
        rows.append(["note", summary.grid("note")[0][0]])
    return rows
