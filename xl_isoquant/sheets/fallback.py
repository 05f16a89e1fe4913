"""What the Report shows with no add-in: each value of Results is chosen once, from there or from Audit."""

from dataclasses import replace

from xl_isoquant.sheets.blocks import Fields, Table, full_name
from xl_isoquant.sheets.book import Book, Entry
from xl_isoquant.sheets.columns import Column, Plumbing, Step
from xl_isoquant.sheets.crosscheck import NATIVE
from xl_isoquant.sheets.references import Reference, changed, references, rewritten
from xl_isoquant.sheets.wording import stand_ins

NEEDS_ADDIN = "needs the add-in"


def add_fallbacks(book: Book) -> None:
    directory, twins = book.directory(), stand_ins(book)
    wanted: set[str] = set()

    def choose(reference: Reference) -> Reference:
        names = _results_in(reference, directory)
        if not names or not all(name in twins for name in names):
            return reference
        wanted.update(names)
        if isinstance(directory[names[0]].block, Table):
            return reference._replace(table=f"{reference.table}_chosen")
        first, last = _field(reference.name), reference.last and _field(reference.last_name)
        return reference._replace(table="", first=first, last=last)

    for _, block in book.blocks("Report", "Worked", "Texts", "Support"):
        for at, step in enumerate(block.columns):
            if isinstance(step, Step):
                step = changed(step, lambda formula: rewritten(formula, choose))
                if any(_results_in(reference, directory) for reference in references(step.guarded)):
                    step = _only_with_addin(step, "" if isinstance(block, Table) else NEEDS_ADDIN)
                block.columns[at] = step
    for _, block in book.blocks("Results"):
        if columns := [column for column in block.columns if full_name(block, column) in wanted]:
            _add_chosen(book, block, columns, twins)


def blank_without_addin(book: Book) -> None:
    """Blank the steps that take a value from the core."""
    for _, block in book.blocks(*NATIVE):
        for at, step in enumerate(block.columns):
            if isinstance(step, Step) and step.from_core:
                block.columns[at] = _only_with_addin(step, "")


def _only_with_addin(step: Step, otherwise: str) -> Step:
    return replace(step, formula=f'IF([no_addin],"{otherwise}",{step.guarded})', when="")


def _results_in(reference: Reference, directory: dict[str, Entry]) -> list[str]:
    """The names of the values of Results that a reference covers."""
    entry = directory.get(reference.name)
    if not entry or entry.sheet.role != "Results" or reference.prefix in ("column ", "top ", "numbers "):
        return []
    names = [full_name(entry.block, column) for column in entry.block.columns]
    return names[names.index(reference.name) : names.index(reference.last_name) + 1]


def _field(name: str) -> str:
    return f"{name.replace('.', '_')}_chosen"


def _add_chosen(book: Book, block: Fields | Table, columns: list[Column], twins: dict[str, str]) -> None:
    row = "@" if isinstance(block, Table) else ""
    chosen = []
    for column in columns:
        name = full_name(block, column)
        formula = f"IF([no_addin],[{row}{twins[name]}],[{row}{name}])"
        chosen.append(Plumbing(column.name if row else _field(name), column.label, formula, text=column.text))
    book.texts.heading(
        f"From Results, or with no add-in from Audit: {block.name.replace('_', ' ')}".strip(": ")
    )
    if isinstance(block, Table):
        book.texts.table(f"{block.name}_chosen", block.rows, *chosen)
    else:
        book.texts.fields(*chosen)
