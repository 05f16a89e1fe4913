"""Entries that must be among the method's names: its analytes, sites, levels or methods."""

from xl_isoquant.books.filling.draft import Draft, listing, name_key
from xl_isoquant.core.errors import InputError
from xl_isoquant.labfiles.grid import as_text
from xl_isoquant.sheets.inputs import Row


def of_the_method(draft: Draft, table: str, rows: list[Row], origin: str) -> list[Row]:
    """`rows` with their names spelled as in the method, and without the compounds that it does not have."""
    lists: dict[str, dict[str, str]] = {}
    for name, column in draft.form.tables[table].items():
        source, _, listed = column.kind.source.strip("[]").partition(".")
        if listed in draft.form.tables.get(source, {}):
            lists.setdefault(source, {})[name] = listed
    for source, columns in lists.items():
        if draft.form.is_method(source) and (not draft.inputs.tables.get(source) or source in draft.made_up):
            _make_up(draft, source, columns, rows)
        for name, listed in columns.items():
            is_compound = "compound" in draft.form.tables[table][name].also
            rows = _spelled(draft, rows, name, draft.names(source, listed), is_compound, origin)
    return rows


def _make_up(draft: Draft, source: str, columns: dict[str, str], rows: list[Row]) -> None:
    """With no method, its lists begin as the names in the data, for the analyst to complete."""
    entries = draft.inputs.tables.setdefault(source, [])
    new = ({listed: row[name] for name, listed in columns.items() if row.get(name)} for row in rows)
    distinct: dict[tuple[str, ...], Row] = {}
    for entry in filter(None, (*entries, *new)):
        distinct.setdefault(tuple(name_key(as_text(entry.get(listed))) for listed in columns.values()), entry)
    entries[:] = distinct.values()
    draft.made_up.add(source)


def _spelled(
    draft: Draft, rows: list[Row], column: str, names: list[str], is_compound: bool, origin: str
) -> list[Row]:
    given = [as_text(row.get(column)) for row in rows]
    if not any(given):
        if len(names) != 1:
            return rows
        draft.note(f"{origin} names no {column}, so every row gets the method's only one, {names[0]}.")
        return [row | {column: names[0]} for row in rows]
    by_key = {name_key(name): name for name in names}
    spelled = {
        name: name if name in names else by_key.get(name_key(name)) for name in dict.fromkeys(given) if name
    }
    strangers = [name for name, found in spelled.items() if not found]
    if is_compound and len(strangers) == len(spelled):
        raise InputError(
            f"{origin}: none of its names ({listing(strangers)}) is an analyte of the method "
            f"({listing(names)}). Spell them alike, or give another --method."
        )
    if strangers and is_compound:
        draft.note(f"{origin}: left out, as they match no analyte of the method: {listing(strangers)}.")
    elif strangers:
        draft.note(f"{origin}: the method has no {column} {listing(strangers)}. Add it there, or correct it.")
    pairs = zip(rows, given, strict=True)
    return [
        row | {column: spelled.get(name) or name or None}
        for row, name in pairs
        if not (is_compound and name in strangers)
    ]
