"""What a cell function returns: named items, for one calculation or for each row of a table."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xl_isoquant.cells.collector import collector_paused
from xl_isoquant.cells.context import CURRENT, error_value, warnings_among
from xl_isoquant.cells.values import NA, NUM, Cell, CellError
from xl_isoquant.core.arrays import Floats, Integers
from xl_isoquant.core.errors import Refusal

Value = Cell | np.generic | NDArray[Any] | Sequence[Any] | Refusal
Item = Value | Callable[[], Value]  # a callable is worked out only if the item is shown
Grid = list[list[Cell]]
T = TypeVar("T")
Where = ArrayLike | Callable[[], ArrayLike]  # a callable is worked out only if the notes are shown

NOTE, WARNING, GENERAL_WARNING = "note", "warning", "general_warning"
NOTES = (WARNING, GENERAL_WARNING, NOTE)  # the items that every function has

_OF_NUMPY = (np.generic, np.ndarray)
_NO_VALUE = CellError(NUM, "The result is not a finite number. Check the input for zeros or extreme values.")


@dataclass(slots=True)
class Layout:
    """How a table's rows lie against the user's range, and what went wrong in which."""

    count: int
    usable: Integers
    top: int = 0  # rows of the input up to and including its header
    across: bool = False
    errors: dict[int, CellError] = field(default_factory=dict)
    warnings: list[tuple[Where, str]] = field(default_factory=list)
    group_notes: dict[int, list[str]] = field(default_factory=dict)  # where a row is a group's

    def notes(self) -> dict[int, str]:
        """Each row's error, or else its warnings and remarks."""
        notes = {row: " ".join(said) for row, said in self._said().items()}
        return notes | {row: error.reason for row, error in self.errors.items()}

    def doubts(self) -> dict[int, str]:
        """The warnings of each row that has a result."""
        return {row: warnings_among(said) for row, said in self._said().items() if row not in self.errors}

    def _said(self) -> dict[int, list[str]]:
        said = {row: list(notes) for row, notes in self.group_notes.items()}
        for where, warning in self.warnings:
            mask = np.broadcast_to(where() if callable(where) else where, self.usable.shape)
            for row in self.usable[mask].tolist():
                said.setdefault(row, []).append(warning)
        return said


class Summary:
    """The items of one calculation. Each is a value, a list (shown as a row) or a list of rows.

    An item that does not exist for this input is a `Refusal`, or a callable that raises one.
    """

    def __init__(self, **items: Item) -> None:
        self.items = items

    def grid(self, name: str) -> Grid:
        if name in NOTES:
            return [[(" ".join if name == NOTE else warnings_among)(CURRENT.get().notes)]]
        value = _resolve(self.items, name)
        if not isinstance(value, list | tuple | np.ndarray):
            return [[_cell(value)]]
        lines = value.tolist() if isinstance(value, np.ndarray) else list(value)
        if not isinstance(lines, list):
            return [[_cell(lines)]]
        rows = lines if lines and isinstance(lines[0], list | tuple | np.ndarray) else [lines or [""]]
        return [[_cell(cell) for cell in row] for row in rows]


@dataclass(slots=True)
class Table:
    """Items with a value for each usable row: an array, a list, or one value that holds for all."""

    items: Mapping[str, Item]
    layout: Layout

    @classmethod
    def of(cls, count: int, /, **items: Item) -> "Table":
        """A table of `count` rows that do not stand beside rows of the input, such as one per level."""
        return cls(items, Layout(count, np.arange(count)))

    def grid(self, name: str) -> Grid:
        layout = self.layout
        if name == GENERAL_WARNING:
            return [[warnings_among(CURRENT.get().notes)], *blank(layout.count - 1, 1)]
        if name in NOTES:
            notes = layout.notes() if name == NOTE else layout.doubts()
            return [[notes.get(row, "")] for row in range(layout.count)]
        rows = self._usable_rows(_resolve(self.items, name))
        if len(rows) != len(layout.usable):
            raise AssertionError(f"item {name} has {len(rows)} rows for {len(layout.usable)} samples")
        width = len(rows[0]) if rows else self._width(name)
        if len(rows) < layout.count:
            placed = dict(zip(layout.usable.tolist(), rows, strict=True))
            rows = [placed.get(row) or [""] * width for row in range(layout.count)]
        for row, error in layout.errors.items():
            rows[row] = [error] * width
        return rows

    def _usable_rows(self, value: Value) -> Grid:
        if isinstance(value, np.ndarray) and value.shape == (1,):
            return [[_cell(value.item())]]
        if isinstance(value, np.ndarray) and value.ndim:
            block = value[:, np.newaxis] if value.ndim == 1 else value
            if block.dtype.kind == "f" and np.isfinite(block).all():
                return _as_rows(block + 0.0)
            return [[_cell(cell) for cell in row] for row in block.tolist()]
        if isinstance(value, list | tuple):
            return [
                [_cell(c) for c in row] if isinstance(row, list | tuple) else [_cell(row)] for row in value
            ]
        return [[_cell(value)] for _ in self.layout.usable]

    def _width(self, name: str) -> int:
        value = _resolve(self.items, name)
        return value.shape[1] if isinstance(value, np.ndarray) and value.ndim == 2 else 1


def for_each(things: Sequence[T], figure: Callable[[T], Value]) -> Item:
    """A table's item with a value for each of `things`. A refusal fails that one cell."""

    def value(thing: T) -> Value:
        try:
            return figure(thing)
        except Refusal as refusal:
            return refusal

    return lambda: [value(thing) for thing in things]


def unless(values: Floats, *cases: tuple[ArrayLike, Refusal]) -> Value:
    """`values`, with a refusal in place of each one that its mask marks. The first case outranks the rest."""
    for where, refusal in reversed(cases):
        if np.any(where):
            values = np.where(where, np.array(refusal), values)
    return values


def blank(height: int, width: int) -> Grid:
    return [[""] * width for _ in range(height)]


def blank_if_nan(values: Floats) -> list[Cell]:
    """For an item that some rows lack with no fault of theirs."""
    return ["" if math.isnan(value) else value for value in values.tolist()]


def _as_rows(block: NDArray[Any]) -> Grid:
    with collector_paused():
        return block.tolist()


def _resolve(items: Mapping[str, Item], name: str) -> Value:
    if name not in items:
        return CellError(NA, f"{name} does not apply to this calculation.")
    item = items[name]
    try:
        return item() if callable(item) else item
    except Refusal as refusal:
        return refusal


def _cell(value: object) -> Cell:
    """A value as a cell shows it. No cell can hold NaN or infinity, and a host would show None as 0."""
    if isinstance(value, _OF_NUMPY):
        value = value.item()
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else _NO_VALUE
    if isinstance(value, Refusal):
        return error_value(value)
    if value is None:
        return ""
    assert isinstance(value, int | str | CellError), value
    return value
