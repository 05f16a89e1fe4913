"""One calculation for each group of rows: a result per analyte, level or sample, from a single call."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from xl_isoquant.cells.context import CURRENT, error_value, note
from xl_isoquant.cells.ranges import Range, holds_error
from xl_isoquant.cells.results import Grid, Item, Layout, Summary, Table, Value
from xl_isoquant.cells.rows import Ranges, Rows, note_some
from xl_isoquant.cells.values import NA, BadCell, CellError, NotDetected
from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.errors import InputError, NotAvailable, Refusal

Name = tuple[str, ...]  # a part for each column of the groups


@dataclass
class Group:
    """One group's rows. `group[argument]` gives that argument's numbers in them."""

    rows: Rows
    name: Name
    members: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    fault: CellError | None = None
    settings: dict[Range, float] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.members)

    def __getitem__(self, argument: Range) -> Floats:
        return self.rows[argument][self.members]

    def setting(self, argument: Range | None) -> float | None:
        """This group's value of a `per_group` uncertainty; None where that is omitted or blank."""
        value = self.settings.get(argument) if argument else None
        if argument and value is not None and value < 0:
            raise InputError(f"is {value:g}. Give zero or a positive number.", argument.name)
        return value

    def run(self, compute: "Compute") -> Mapping[str, Value]:
        """`compute` for this group. Its warnings go to `notes`, and a refusal names the user's row."""
        if self.fault:
            raise BadCell(self.fault)
        context = CURRENT.get()
        outer, context.notes = context.notes, self.notes
        try:
            return {name: self._value(item) for name, item in compute(self).items()}
        except Refusal as refusal:
            raise self._placed(refusal) from None
        finally:
            context.notes = outer

    def _value(self, item: Item) -> Value:
        try:
            return item() if callable(item) else item
        except Refusal as refusal:
            return self._placed(refusal)

    def _placed(self, refusal: Refusal) -> Refusal:
        if refusal.index is not None:
            refusal.index = self.members[refusal.index]
        return refusal


Items = dict[str, Item]  # a callable that raises a refusal fails that item alone
Compute = Callable[[Group], Items]


class _GroupTable(Table):
    def grid(self, name: str) -> Grid:
        """A group that fails still shows its name."""
        if name == "group":
            return Table(self.items, replace(self.layout, errors={})).grid(name)
        return super().grid(name)


class _NamedRows(Rows):
    """Every row of some ranges, each with a name of one or more parts."""

    def __init__(self, numbers: Ranges, parts: list[Range]) -> None:
        super().__init__(numbers, parts, (), repeat_single=True)
        self.parts = parts
        self.faults = self._faults
        self.names: list[Name] = list(zip(*map(self.labels, parts), strict=True)) or [()] * len(self)

    def is_blank(self, argument: Range, row: int) -> bool:
        return argument in self._blanks and bool(self._blanks[argument][row])


class Groups:
    """The rows of `measured`, sorted by the names in `by`. With no `by`, they are one calculation.

    A bad cell fails its own group alone. A row with a gap, or with "not detected", is left out with a note.
    `shared` arguments hold a value per row or one for all, and may be blank if they are in `may_be_blank`.
    """

    def __init__(
        self, *measured: Range, by: Range | None, shared: Ranges = (), may_be_blank: Ranges = ()
    ) -> None:
        self.by = by
        self.rows = rows = _NamedRows([*measured, *shared], _parts(by, measured[0]) if by else [])
        for argument in measured:
            if argument.is_single and len(rows) > 1:
                raise InputError("is one cell. Select ranges of the same length.", argument.name)
        for part in map(Range.down, rows.parts):
            for row, cell in enumerate(part.cells):
                if isinstance(cell, CellError):
                    raise BadCell(holds_error(cell, part.place(row)))
        self._groups: dict[Name, Group] = {} if by else {(): Group(rows, ())}
        self._left_out: dict[int, CellError] = {}
        needed = [given for given in (*measured, *shared) if given and given not in may_be_blank]
        rows.check_pairing([*needed, *rows.parts], may_be_blank)
        for row, name in enumerate(rows.names):
            used = not all(rows.is_blank(given, row) for given in measured)
            if by is None or any(name):
                group = self._groups.setdefault(_key(name), Group(rows, name))
                if used:
                    self._add(group, row, needed)
            elif used:
                if row in rows.faults and not isinstance(rows.faults[row], NotDetected):
                    raise BadCell(rows.faults[row])
                reason = f"{rows.place(rows.parts[0], row)}: is blank, so that row is left out."
                self._left_out[row] = CellError(NA, reason)
        note_some([error.reason for row, error in self._left_out.items() if by and not any(rows.names[row])])
        if by is None and not self._groups[()].fault:
            rows.note_summary_row(measured[0], self._groups[()].members)

    def _add(self, group: Group, row: int, needed: list[Range]) -> None:
        fault = self.rows.faults.get(row)
        gap = next((given for given in needed if self.rows.is_blank(given, row)), None)
        if fault and not isinstance(fault, NotDetected):
            group.fault = group.fault or fault
            group.members.append(row)
        elif fault or gap:
            place = self.rows.place(gap, row) if gap else ""
            reason = (
                f"{fault.reason} It is left out." if fault else f"{place}: is blank, so that row is left out."
            )
            self._left_out[row] = CellError(NA, reason)
            if len(group.notes) < 10:
                group.notes.append(reason)
            elif len(group.notes) == 10:
                group.notes.append("More rows are left out.")
        else:
            group.members.append(row)

    def results(
        self, compute: Compute, wanted: Range | None = None, per_group: Ranges = ()
    ) -> Summary | Table:
        """The items of `compute`: a row per group, or beside each row of `wanted`; with no `by`, a summary.

        `per_group` arguments hold one value for all groups, or one beside each row of `wanted`.
        """
        settings = [given for given in per_group if given]
        if self.by is None:
            if wanted:
                raise InputError("is empty, but wanted lists groups. Give each value's group.", "groups")
            group = self._groups[()]
            group.settings = _single_values(settings)
            try:
                return Summary(**group.run(compute))
            finally:
                note(*group.notes)
        if wanted:
            layout, groups = self._wanted(wanted, settings)
        else:
            groups = list(self._groups.values())
            if not groups:
                raise NotAvailable("names no group. Give each value's group.", self.by.name)
            layout, values = Layout(len(groups), np.arange(len(groups))), _single_values(settings)
            for group in groups:
                group.settings = values
        return _table(layout, groups, compute)

    def _wanted(self, wanted: Range, settings: list[Range]) -> tuple[Layout, list[Group]]:
        rows = _NamedRows(settings, _wanted_parts(wanted, len(self.rows.parts)))
        if wanted.is_single and len(rows) > 1:
            raise InputError("names one group, but another argument has several values.", wanted.name)
        usable = [row for row, name in enumerate(rows.names) if any(name)]
        groups = []
        for row in usable:
            found = self._groups.get(_key(rows.names[row])) or Group(self.rows, rows.names[row])
            values = {given: float(rows[given][row]) for given in settings if not rows.is_blank(given, row)}
            fault = rows.faults.get(row) or found.fault
            groups.append(Group(self.rows, rows.names[row], found.members, [*found.notes], fault, values))
        place = rows.layout
        return Layout(place.count, np.array(usable, dtype=np.intp), place.top, place.across), groups

    def beside_rows(self, compute: Compute) -> Table:
        """The items of `compute` beside the input's rows. Each has a value per member, or one for all."""
        rows = self.rows.layout
        layout = Layout(rows.count, rows.usable, rows.top, rows.across, dict(self._left_out))
        items: dict[str, dict[int, Value]] = {}
        for group in filter(len, self._groups.values()):
            left_out, group.notes = group.notes, []
            try:
                for name, value in group.run(compute).items():
                    each = value if isinstance(value, np.ndarray | list) else [value] * len(group)
                    items.setdefault(name, {}).update(zip(group.members, each, strict=True))
            except Refusal as refusal:
                layout.errors |= dict.fromkeys(group.members, error_value(refusal))
            if self.by is None:
                note(*left_out, *group.notes)
            elif group.notes:
                layout.group_notes |= dict.fromkeys(group.members, group.notes)
        placed = sorted(row for group in self._groups.values() for row in group.members)
        layout.usable = np.array(placed, dtype=np.intp)
        return Table({name: [values.get(row) for row in placed] for name, values in items.items()}, layout)


def _table(layout: Layout, groups: list[Group], compute: Compute) -> Table:
    results: list[Mapping[str, Value]] = []
    for row, group in zip(layout.usable.tolist(), groups, strict=True):
        try:
            results.append(group.run(compute))
        except Refusal as refusal:
            results.append({})
            layout.errors[row] = error_value(refusal)
        if group.notes:
            layout.group_notes[row] = group.notes
    names = dict.fromkeys(name for result in results for name in result)
    items = {name: [result.get(name) for result in results] for name in names}
    return _GroupTable(items | {"group": [", ".join(filter(None, group.name)) for group in groups]}, layout)


def _key(name: Name) -> Name:
    return tuple(part.lower() for part in name)


def _single_values(settings: list[Range]) -> dict[Range, float]:
    return {given: given.number() for given in settings if given.filled}


def _parts(by: Range, values: Range) -> list[Range]:
    """The columns of `by`; its rows, where the values lie in a row."""
    if by.width == 1 or (by.height == 1 and not values.is_single):
        return [by]
    table = by.transposed() if values.height == 1 and values.width > 1 else by
    return [table.column(index) for index in range(table.width)]


def _wanted_parts(wanted: Range, count: int) -> list[Range]:
    if count == 1:
        return [wanted]
    if count not in (wanted.width, wanted.height):
        raise InputError(f"needs {count} columns, as groups has. Select the same columns.", wanted.name)
    table = wanted if wanted.width == count else wanted.transposed()
    return [table.column(index) for index in range(count)]
