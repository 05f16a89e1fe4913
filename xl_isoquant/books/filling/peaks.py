"""The rows of the tidy table, and how a peak's names are matched with a method's."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from xl_isoquant.books.filling.draft import Draft, name_key
from xl_isoquant.books.filling.entries import exclusion
from xl_isoquant.books.filling.plain import Fit, rows_of
from xl_isoquant.books.filling.titles import match
from xl_isoquant.cells.values import Cell
from xl_isoquant.core.errors import InputError
from xl_isoquant.labfiles.grid import as_text
from xl_isoquant.labfiles.table import PLAIN, Table
from xl_isoquant.labfiles.tidy import long_form, tidy_columns, tidy_titles
from xl_isoquant.labfiles.titles import find_transition, key, split_unit, tidy_name
from xl_isoquant.sheets.inputs import Row

_NOMINAL_MASS = 0.5  # 304.2 is the method's 304, but 305 is not
_LABEL = r"\[?(?:(?:13c|15n|18o|2h|d)\d{0,2}[,_ -]?)+\]?|is|istd|lab|labell?ed"
_TRACE = r"nat|natural|m\+?\d{0,2}|(?:t|q|mrm|quant?|qual)? ?\d{1,2}|quant?|qual"
_SUFFIX = re.compile(rf"(.*?\S)(?:[\s_(-]+({_LABEL})\)?)?(?:[\s_(-]+({_TRACE})\)?)?", re.IGNORECASE)
_PREFIX = re.compile(r"(?:\[?(?:13c|15n|18o|2h|d)\d{1,2}\]?[,_ -]+)+(.+)", re.IGNORECASE)

Trace = tuple[str, str, str]  # a compound, a transition and a role


@dataclass(frozen=True, eq=False)
class Peak:
    place: str
    injection: int
    sample: str
    compound: str
    transition: str
    area: Cell
    tidy: Row  # the rest of its row of the tidy table
    own: Row  # further columns of the file that are inputs of the template
    nominal: Cell  # its known concentration

    @property
    def name(self) -> str:
        spelled_out = not self.transition or find_transition(self.compound) == self.transition
        return self.compound if spelled_out else f"{self.compound} {self.transition}".strip()

    @property
    def trace(self) -> Trace:
        return self.compound, self.transition, self.role

    @property
    def role(self) -> str:
        return as_text(self.tidy.get("role")).casefold()

    @property
    def excluded(self) -> str | None:
        return exclusion(as_text(self.tidy.get("excluded")))

    def refusal(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}")


def area_titles(table: Table) -> set[str]:
    """The columns that hold peak areas."""
    long = long_form(table)
    if "area" not in (titles := tidy_titles(long)):
        return set()
    return {titles["area"]} if long is table else set(table.titles) - set(long.titles)


def read_peaks(draft: Draft, tables: Sequence[Table], target: str, own: Iterable[str]) -> list[Peak]:
    """The peaks of `tables`, each with its entries for the columns `own` of the template's table `target`."""
    columns = {name: draft.form.tables[target][name] for name in own}
    tables = [long_form(table) for table in tables]
    for table in tables:
        _account_for_columns(draft, table, match(table, columns).values())
    tidy = tidy_columns(tables)
    tidy["numbered"] = [number for table in tables for number in _own_numbers(table)]
    origins = [(table, line) for table in tables for line in table.lines]
    extras = [row for table in tables for row in rows_of(draft, Fit(target, table, match(table, columns)))]
    known = {id(table): nominal_column(table) for table in tables}
    peaks = []
    for (table, line), values, extra in zip(origins, zip(*tidy.values(), strict=True), extras, strict=True):
        row = dict(zip(tidy, values, strict=True))
        sample, compound, transition = (as_text(row[name]) for name in ("sample", "compound", "transition"))
        sample = sample or as_text(extra.get("sample"))
        peaks.append(
            Peak(
                table.grid.place(line),
                row["injection"],
                sample,
                compound,
                transition,
                row["area"],
                row,
                extra,
                row.get(known[id(table)]),
            )
        )
    return peaks


def _account_for_columns(draft: Draft, table: Table, own: Collection[str]) -> None:
    titles = tidy_titles(table)
    if "area" not in titles:
        raise table.refusal("there is no column Area. Add it to the export.")
    unused = [t for t in table.titles if not (tidy_name(t) or t in own or table.is_empty(t))]
    if unused and table.layout == PLAIN:
        draft.note_unused(table.grid.name, unused)
    dilutes = any("dilution" in columns for columns in draft.form.tables.values())
    if not dilutes and "dilution" in titles and set(table.numbers(titles["dilution"])) - {1, None}:
        draft.note(f"{table.grid.name}: its dilution factors are not used, as the template has none.")


def nominal_column(table: Table) -> str:
    """In a typed table, "Concentration" is the known one. In an export it is a result, and never used so."""
    titles = tidy_titles(table)
    plainly = key(split_unit(titles.get("conc", ""))[0]) in ("conc", "concentration")
    return "conc" if table.layout == PLAIN and plainly and "nominal" not in titles else "nominal"


def _own_numbers(table: Table) -> Sequence[str | None]:
    """What the file itself calls each row's injection."""
    title = tidy_titles(table).get("injection")
    return table.texts(title) if title else [None] * len(table.rows)


def by_injection(peaks: Iterable[Peak]) -> dict[int, list[Peak]]:
    injections: dict[int, list[Peak]] = {}
    for peak in peaks:
        injections.setdefault(peak.injection, []).append(peak)
    return injections


def refuse_unpaired(peaks: Sequence[Peak]) -> None:
    """Injections that only their order tells apart can be paired only if each lists every peak."""
    alike: dict[tuple[Cell, ...], list[list[Peak]]] = {}
    for group in by_injection(peaks).values():
        identity = (group[0].sample, group[0].tidy.get("data_file"), group[0].tidy.get("numbered"))
        alike.setdefault(identity, []).append(group)
    for groups in alike.values():
        if short := next((group for group in groups if len(group) != len(groups[0])), None):
            raise short[0].refusal(
                f'"{short[0].sample}" is listed more often for some peaks than for others, so its injections '
                "cannot be told apart. Add a column Data file or Injection, or the missing rows."
            )


def split_name(compound: str) -> tuple[str, str, str]:
    """`Cocaine-d3 Q1` as the analyte's name, the isotopic label, and the word for its trace."""
    if prefixed := _PREFIX.fullmatch(compound):
        name, _, trace = split_name(prefixed[1])
        return name, compound[: prefixed.start(1)], trace
    parts = _SUFFIX.fullmatch(compound)
    return (parts[1], parts[2] or "", parts[3] or "") if parts else (compound, "", "")


def analyte_of(compound: str, analytes: Iterable[str]) -> str | None:
    """The analyte that `compound` is a form or a trace of. `Morphine-3-glucuronide` is not `Morphine`."""
    known = {name_key(name): name for name in analytes}
    name, label, trace = split_name(compound)
    spellings = (compound, f"{name} {label}", f"{name} {trace}" if label else "", name)
    return next((known[name_key(s)] for s in spellings if s and name_key(s) in known), None)


def nearest_transition(given: str, transitions: Sequence[str]) -> int | None:
    """Which of `transitions` is `given`: the same text, or the nearest masses within half a unit."""
    keys = [name_key(find_transition(text) or text) for text in transitions]
    if given and (wanted := name_key(find_transition(given) or given)) in keys:
        return keys.index(wanted)
    masses = _masses(given)
    distances = [
        (max(abs(a - b) for a, b in zip(masses, other, strict=True)), index)
        for index, other in enumerate(map(_masses, transitions))
        if masses and len(other) == len(masses)
    ]
    return min(distances)[1] if distances and min(distances)[0] < _NOMINAL_MASS else None


def _masses(text: str) -> list[float]:
    plain = find_transition(text) or text.casefold().removeprefix("m/z").strip()
    return (
        [float(mass) for mass in plain.split(">")]
        if re.fullmatch(r"\d+(\.\d+)?(>\d+(\.\d+)?)?", plain)
        else []
    )
