"""Which of a template's inputs each column of a file is."""

from collections.abc import Mapping

from xl_isoquant.books.form import Form, label
from xl_isoquant.cells.text import quoted
from xl_isoquant.labfiles.table import Table
from xl_isoquant.labfiles.titles import key, split_unit, tidy_name
from xl_isoquant.sheets import Input
from xl_isoquant.sheets.blocks import EXCLUDE

_VAGUE = ("injection", "role")  # the tidy table's own meaning of these is no input's

# What laboratories call an input of this name, in any template.
_USUAL = {
    "added": ("spiked conc", "spike conc", "added conc", "spiked concentration"),
    "date": ("sampling date", "sample date", "collection date"),
    "found": ("measured", "measured conc", "found conc", "conc found", "measured concentration"),
    "level": ("spike level", "qc level"),
    "population": ("population served",),
    "recovery": ("rec", "% rec", "% recovery"),
}


def spellings(column: Input) -> list[str]:
    return [label(column), column.name, *column.also, *_USUAL.get(column.name, ())]


def vocabulary(form: Form) -> set[str]:
    columns = (column for table in form.tables.values() for column in table.values())
    return {"field", "setting", "value", *(word for column in columns for word in spellings(column))}


def match(table: Table, columns: Mapping[str, Input]) -> dict[str, str]:
    """The file's title for each column that it has. A column's own label wins over other spellings."""
    pairs = [
        (rank, table.is_empty(title), name, title)
        for name, column in columns.items()
        for title in table.titles
        if (rank := _rank(title, column)) is not None
    ]
    found: dict[str, str] = {}
    for rank, _, name, title in sorted(pairs, key=lambda pair: pair[:2]):
        if name in found or title in found.values():
            continue
        found[name] = title
        twins = [t for r, _, n, t in pairs if (r, n) == (rank, name) and t != title]
        for twin in [*twins, *(t for t in table.titles if t == f"{title} #2")]:
            if not table.is_empty(twin) and table.cells(twin) != table.cells(title):
                raise table.refusal(
                    f"{quoted(title)} and {quoted(twin.removesuffix(' #2'))} both give "
                    f"{label(columns[name])}. Rename or remove one of the two columns."
                )
    return found


def _rank(title: str, column: Input) -> int | None:
    own = [key(word) for word in spellings(column)]
    for penalty, spelled in ((0, title), (100, split_unit(title)[0])):
        if key(spelled) in own and (not penalty or split_unit(title)[1] != "%" or column.unit in ("%", "")):
            return penalty + own.index(key(spelled))
    meaning = tidy_name(title)
    words = (word for word in spellings(column) if word != "df")  # an input's df is no dilution factor
    meanings = {found[0] for word in words if (found := tidy_name(word))}
    if column.name == EXCLUDE:
        meanings.add("excluded")
    return 200 + meaning[1] if meaning and meaning[0] in meanings and meaning[0] not in _VAGUE else None
