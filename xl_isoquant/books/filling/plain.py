"""A plain table into the template's table that has the same titles."""

from dataclasses import dataclass, replace
from pathlib import PurePath

from xl_isoquant.books.blueprint import SOURCES
from xl_isoquant.books.filling.draft import Draft, listing, name_key
from xl_isoquant.books.filling.entries import entries
from xl_isoquant.books.filling.lists import of_the_method
from xl_isoquant.books.filling.titles import match
from xl_isoquant.books.filling.wide import lengthened
from xl_isoquant.books.form import label
from xl_isoquant.cells.text import quoted
from xl_isoquant.core.errors import InputError
from xl_isoquant.labfiles.table import PLAIN, Table
from xl_isoquant.labfiles.tidy import holds_numbers, tidy_titles
from xl_isoquant.labfiles.titles import key
from xl_isoquant.sheets.inputs import Row


@dataclass(frozen=True)
class Fit:
    """A file's table as one of the template's."""

    name: str
    table: Table
    titles: dict[str, str]  # by column

    @property
    def unused(self) -> list[str]:
        return [t for t in self.table.titles if t not in self.titles.values() and not self.table.is_empty(t)]


def fits(draft: Draft, table: Table, chosen: str | None = None) -> list[Fit]:
    """The template's tables that `table` fits best: one, or several if its titles do not tell, or none."""
    names = [name for name in draft.form.tables if name != SOURCES]
    if chosen and key(chosen) not in map(key, names):
        raise InputError(
            f"The template has no table {quoted(chosen)}. Give --table one of: {listing(names)}."
        )
    found = []
    for name in (name for name in names if not chosen or key(name) == key(chosen)):
        long = lengthened(draft, name, table)
        fit = Fit(name, long, match(long, draft.form.tables[name]))
        measured = [c for c, column in draft.form.tables[name].items() if column.kind.holds != "text"]
        if table.layout != PLAIN and next(iter(draft.form.tables[name])) not in fit.titles:
            continue  # an export would give numbers, but not what they are of
        is_list = not measured and not any(holds_numbers(long, title) for title in fit.unused)
        if fit.titles and (chosen or is_list or set(measured) & set(fit.titles)):
            found.append(fit)
    file = key(PurePath(table.grid.file).stem)
    rest = file.replace(key(draft.form.template.name), "", 1)  # validation-standards.csv holds standards
    labels = (key(table.grid.sheet or ""), rest, file)
    called = next((text for text in labels if any(key(name) in text for name in names)), "")

    def merit(fit: Fit) -> tuple[int, ...]:
        by_name = key(fit.name) in called
        first = next(iter(draft.form.tables[fit.name]))
        as_they_stand = sum(title in table.titles for title in fit.titles.values())
        reshaped = len(set(table.titles) - set(fit.table.titles))
        return (
            2 * as_they_stand + reshaped,
            -len(fit.unused),
            by_name,
            not draft.form.is_method(fit.name),
            first in fit.titles,
        )

    return [fit for fit in found if merit(fit) == max(map(merit, found))]


def the_one(draft: Draft, table: Table, found: list[Fit]) -> Fit:
    if len(found) > 1:
        names = [fit.name for fit in found]
        raise table.refusal(
            f"these titles fit the tables {' and '.join(names)}. Say which is meant, as in --table "
            f"{names[0]}, or put its name in the file's name."
        )
    if not found:
        wanted = "".join(
            f"\n  {name}: {'; '.join(map(label, draft.form.tables[name].values()))}."
            for name in sorted(draft.form.tables, key=draft.form.is_method)
            if name != SOURCES
        )
        raise table.refusal(
            f"the titles ({listing(table.titles[:12])}) fit no table of the {draft.form.template.name} "
            f"template. Use the titles of one of these:{wanted}"
        )
    return found[0]


def rows_of(draft: Draft, fit: Fit) -> list[Row]:
    columns = draft.form.tables[fit.name]
    values = [entries(draft, fit.table, title, columns[name]) for name, title in fit.titles.items()]
    return [dict(zip(fit.titles, row, strict=True)) for _, *row in zip(fit.table.rows, *values, strict=True)]


def take_table(draft: Draft, fit: Fit) -> None:
    fit = _of_one_compound(draft, fit)
    rows = [row for row in rows_of(draft, fit) if any(value is not None for value in row.values())]
    if "response" in fit.titles and (istd := tidy_titles(fit.table).get("istd_area")) in fit.unused:
        raise fit.table.refusal(
            f"the template takes one response, and would ignore {quoted(istd)}. Give the ratio of the two "
            "areas, or add a column Type that says which rows are standards and which are QCs."
        )
    if fit.unused:
        free = [
            label(column) for name, column in draft.form.tables[fit.name].items() if name not in fit.titles
        ]
        draft.note_unused(fit.table.grid.name, fit.unused, free)
    draft.add(fit.name, of_the_method(draft, fit.name, rows, fit.table.grid.name))


def _of_one_compound(draft: Draft, fit: Fit) -> Fit:
    """Where the template has no column for the compound, the rows of several must not be mixed."""
    title = tidy_titles(fit.table).get("compound")
    has_own = any("compound" in column.also for column in draft.form.tables[fit.name].values())
    if title is None or title not in fit.unused or has_own:
        return fit
    names = [name or "" for name in fit.table.texts(title)]
    compound = name_key(draft.one_compound(names))
    rows = [row for row, name in zip(fit.table.rows, names, strict=True) if name_key(name) == compound]
    return replace(fit, table=replace(fit.table, rows=rows).without(title))
