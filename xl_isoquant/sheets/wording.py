"""The sheet Texts, where the Report is put into words, so that each of its cells points at one other."""

from dataclasses import replace
from itertools import count

from xl_isoquant.sheets.blocks import Fields, Table, Text
from xl_isoquant.sheets.book import PLUMBING, Book, Entry, Sheet
from xl_isoquant.sheets.columns import Column, Part, Plumbing, Step
from xl_isoquant.sheets.formulas import ONCE, is_reference
from xl_isoquant.sheets.references import Reference, references


def move_report_formulas(book: Book) -> None:
    lines: list[Step] = []
    tables = Sheet("")
    directory, twins = book.directory(), stand_ins(book)

    def line(label: str, formula: str, array: bool = False) -> str:
        lines.append(Plumbing(f"report_line_{len(lines) + 1}", label, formula, text=True, array=array))
        return f"[{lines[-1].name}]"

    def moved(column: Column, block: Fields | Table, columns: list[Step]) -> Column:
        label = "" if column.label.startswith("=") else column.label
        if column.title.startswith("="):
            column = replace(
                column, label=f"={line('A label', column.title[1:])}", unit="", worded=column.title
            )
        if not isinstance(column, Step) or _points_at_a_cell(column, directory, twins):
            return column
        if isinstance(block, Fields):
            return replace(column, formula=line(label, column.guarded, column.array), when="")
        columns.append(
            Plumbing(column.name, label, column.formula, when=column.when, array=column.array, text=True)
        )
        return replace(column, formula=f"[@{block.name}_texts.{column.name}]", when="", array=False)

    for sheet in (sheet for sheet in book.sheets if sheet.role == "Report"):
        for block in sheet.blocks:
            if isinstance(block, Text) and block.text.startswith("="):
                block.text = f"={line('A sentence', block.text[1:], block.array)}"
            elif isinstance(block, Fields | Table):
                columns: list[Step] = []
                block.columns = [moved(column, block, columns) for column in block.columns]
                if columns and isinstance(block, Table):
                    tables.heading(f"{sheet.name}: the table {block.name.replace('_', ' ')}")
                    tables.table(f"{block.name}_texts", block.rows, *columns)
    head = Sheet("")
    head.heading("The Report's lines")
    head.fields(*lines)
    book.texts.blocks[:0] = [*head.blocks, *tables.blocks]


def _points_at_a_cell(step: Step, directory: dict[str, Entry], twins: dict[str, str]) -> bool:
    """Whether the step can stay on the Report as it is. A value of Results must first be chosen."""
    reference = Reference.of(step.formula)
    if step.when or not reference or reference.prefix not in ("", "@"):
        return False
    entry = directory.get(reference.name)
    return bool(entry and (entry.sheet.role != "Results" or reference.name in twins))


def stand_ins(book: Book) -> dict[str, str]:
    """For each value of Results that the Audit sheets have too, the name of that step."""
    found: dict[str, str] = {}
    for name, (_, _, step) in book.directory().items():
        if (
            isinstance(step, Step)
            and not step.from_core
            and is_reference(twin := step.stands_for or step.check)
        ):
            found.setdefault(references(twin)[0].name, name)
    return found


def work_out_parts(book: Book) -> None:
    """Give each `once` a step of its own, at the end of its block."""
    numbers = count(1)
    for sheet, block in book.blocks():
        if any(isinstance(c, Step) and ONCE.search(c.guarded) for c in block.columns):
            if sheet.role not in PLUMBING:
                raise ValueError(f"once() and the rounding of text are plumbing: keep them off {sheet.name}")
            _add_parts(block, numbers)


def _add_parts(block: Fields | Table, numbers: "count[int]") -> None:
    parts: dict[tuple[str, str], Part] = {}
    row = f"@{block.name}." if isinstance(block, Table) else ""

    def resolved(formula: str, when: str) -> str:
        while found := ONCE.search(formula):
            label, own = found.groups()
            if (own, when) not in parts:
                safe = f'IF({when},{own},"")' if when else own
                parts[own, when] = Part(f"part_{next(numbers)}", label, f'IFERROR({safe},"")')
            formula = formula.replace(found[0], f"[{row}{parts[own, when].name}]")
        return formula

    for at, step in enumerate(block.columns):
        if isinstance(step, Step):
            when = resolved(step.when or "", "")
            block.columns[at] = replace(step, formula=resolved(step.formula, when), when=when)
    block.columns += parts.values()
