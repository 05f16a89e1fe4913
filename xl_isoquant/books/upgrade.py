"""Carrying a saved workbook's inputs into today's template."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from xl_isoquant.books import Progress, unwatched
from xl_isoquant.books.areas import Area
from xl_isoquant.books.blueprint import Recomputed, Sizes
from xl_isoquant.books.carrying import carried_inputs
from xl_isoquant.books.changes import Change, changed_numbers
from xl_isoquant.books.findings import shown
from xl_isoquant.books.formats.live import blueprint_of
from xl_isoquant.books.layout import changed_names, sheet_findings
from xl_isoquant.books.saved import Saved, address
from xl_isoquant.books.sizes import asked_sizes
from xl_isoquant.core.errors import InputError
from xl_isoquant.sheets import Computed, Inputs


@dataclass(frozen=True)
class Upgraded:
    computed: Computed
    carried: int  # filled cells
    left_behind: list[str]
    changes: list[Change]


def upgrade(path: Path, rows: Sequence[str] = (), progress: Progress = unwatched) -> Upgraded:
    """Each of `rows` is N or TABLE=N. Any other table keeps its size."""
    progress(f"Reading {path.name}")
    saved = Saved(path)
    inputs, left_behind = carried_inputs(saved)
    sizes = saved.rows | _with_room(saved, inputs, asked_sizes(saved.template, rows))
    left_behind += [*_formulas(saved), *_outside_inputs(saved)]
    workbook = saved.template.workbook(inputs, sizes)
    progress("Computing")
    computed = workbook.compute()
    changes = list(changed_numbers(saved, Recomputed(blueprint_of(workbook), computed.values)))
    values = [
        *workbook.inputs.fields.values(),
        *(v for table in inputs.tables.values() for row in table for v in row.values()),
    ]
    return Upgraded(computed, sum(value is not None for value in values), left_behind, changes)


def _with_room(saved: Saved, inputs: Inputs, sizes: Sizes) -> Sizes:
    for table, size in sizes.items():
        if size < (used := len(inputs.tables.get(table, ()))):
            enough = used if table == next(iter(saved.template.rows)) else f"{table}={used}"
            raise InputError(
                f"{saved.file.name} uses {used} rows of the table {table}. Give --rows {enough} or more."
            )
    return sizes


def _formulas(saved: Saved) -> Iterator[str]:
    for place, cell in saved.formulas_in_inputs():
        kept = (
            "it was saved with no value"
            if cell.value is None
            else f"only its value, {shown(cell.value)}, was kept"
        )
        yield f"{place}: the formula ={cell.formula}; {kept}."


def _outside_inputs(saved: Saved) -> Iterator[str]:
    pages = saved.blueprint.pages
    for title in saved.file.sheet_names:
        if title not in pages and title not in {area.sheet for area in saved.areas.values()}:
            yield f"The sheet {title}, which is no part of the template."
    if saved.file.has_comments:
        yield "The comments on its cells."
    moved = saved.input_areas != {name: Area.at(place) for name, place in saved.blueprint.inputs.items()}
    if moved or any(changed_names(saved)) or not pages.keys() <= set(saved.file.sheet_names):
        yield from _unread_entries(saved)
        return
    for title in pages:
        yield from (f"{f.place}: {f.message}" for f in sheet_findings(saved, title) if f.kind != "hidden")
        saved.file.drop(title)


def _unread_entries(saved: Saved) -> Iterator[str]:
    """Where cells have moved: what stands on the input sheets and was not read, but for labels."""
    labels = {value for page in saved.blueprint.pages.values() for value in page.cells.values.values()}
    read = {(area.sheet, at) for area in saved.input_areas.values() for at in area.positions()}
    for title in (title for title in saved.file.sheet_names if title.split()[:1] in (["Method"], ["Data"])):
        for at, cell in saved.file.sheet(title).cells.items():
            if (title, at) in read or cell.written is not None or cell.value in (None, "") or at[1] == 0:
                continue
            if not (isinstance(cell.value, str) and cell.value in labels):
                yield f"{address(title, at)}: {shown(cell.value)}, which is in no input cell."
