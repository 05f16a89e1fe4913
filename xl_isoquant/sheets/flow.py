"""Lines that close up: those in use follow one another, whichever they are."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xl_isoquant.sheets.blocks import Flow, RowLook, Table, with_condition
from xl_isoquant.sheets.book import Book, Sheet
from xl_isoquant.sheets.columns import Column, Plumbing, Step
from xl_isoquant.sheets.formulas import as_formula, by_row, literal, words_by_row
from xl_isoquant.sheets.layout import REPORT_CHARACTERS

HEADING, HEADER, GAP = "heading", "header", "gap"


class Line(NamedTuple):
    kind: str
    when: str  # a formula: whether it is in use
    cells: Sequence[str] = ()  # a formula for each column, as far as it has any


def closed_up(
    plumbing: Sheet, name: str, lines: Sequence[Line], columns: Sequence[Step], looks: Sequence[RowLook] = ()
) -> Table:
    """A table that shows the lines in use. `columns` give its look; `{}` in their formulas is the cell."""

    def cell(at: int) -> Plumbing:
        formulas = (line.cells[at] if at < len(line.cells) else '""' for line in lines)
        return Plumbing(f"cell_{at + 1}", f"Column {at + 1}", f'IFERROR({by_row(*formulas)},"")', text=True)

    def taken(column: str) -> str:
        return f"INDEX([{name}_lines.{column}],[@{name}_lines.shown])"

    in_use = f'[@{name}_lines.shown]<>""'
    counts = f"N([^{name}_lines.count])+IF(IFERROR({by_row(*(line.when for line in lines))},FALSE),1,0)"
    plumbing.table(
        f"{name}_lines",
        len(lines),
        *map(cell, range(len(columns))),
        Plumbing("kind", "Kind of line", words_by_row(*(line.kind for line in lines)), text=True),
        Plumbing("count", "Lines in use so far", counts),
        Plumbing("shown", "Line shown in this row", f'IFERROR(MATCH([#],[{name}_lines.count],0),"")'),
        Plumbing("shown_kind", "Its kind", taken("kind"), when=in_use, text=True),
    )
    shown = [
        replace(column, formula=(column.formula or "{}").replace("{}", taken(f"cell_{at}")))
        for at, column in enumerate(columns, start=1)
    ]
    looks = [RowLook(HEADING, "heading"), RowLook(HEADER, "header"), *looks]
    kinds = f"{name}_lines.shown_kind"
    used = f"[{name}_lines.count#{len(lines)}]"
    return Table(
        name, len(lines), with_condition(shown, in_use), used_rows=used, row_kinds=kinds, row_looks=looks
    )


def close_up_lists(book: Book) -> None:
    """Work out the tables of each flow on Texts, and leave their lines in use on the Report."""
    for sheet in book.sheets:
        for at, flow in enumerate(sheet.blocks):
            if isinstance(flow, Flow):
                sheet.blocks[at] = _closed_up_tables(book.texts, flow)


def _closed_up_tables(texts: Sheet, flow: Flow) -> Table:
    lines: list[Line] = []
    characters = [REPORT_CHARACTERS * width / sum(flow.widths) for width in flow.widths]
    for title, table in flow.tables:
        if len(table.columns) > len(flow.widths):
            raise ValueError(f"the table {table.name} has more columns than its flow")
        texts.heading(f"The table {table.name.replace('_', ' ')}")
        texts.blocks.append(table)
        first = f"{table.name}.{table.columns[0].name}"
        any_row = f'SUMPRODUCT(--([{first}]<>""))>0'
        upper, lower = zip(*map(_in_two_lines, table.columns, characters), strict=False)
        lines += [Line(GAP, any_row), Line(HEADING, any_row, [as_formula(title)])]
        lines += [Line(HEADER, any_row, half) for half in (upper, lower) if set(half) != {'""'}]
        for row in range(1, table.rows + 1):
            cells = [f"[{table.name}.{column.name}#{row}]" for column in table.columns]
            lines.append(Line(table.name, f'[{first}#{row}]<>""', cells))
    name = f"{flow.tables[0][1].name}_flow"
    columns = [
        Step(f"column_{at + 1}", "", width=width, text=_any_holds_text(flow, at))
        for at, width in enumerate(flow.widths)
    ]
    texts.heading("Those tables, closed up")
    return closed_up(
        texts, name, lines, columns, [RowLook(t.name, columns=t.columns) for _, t in flow.tables]
    )


def _any_holds_text(flow: Flow, at: int) -> bool:
    return any(column.text for _, table in flow.tables for column in table.columns[at : at + 1])


def _in_two_lines(column: Column, characters: float) -> tuple[str, str]:
    """Formulas for a header's two rows, as a row that flows cannot be higher than the others."""
    if column.label.startswith("="):
        return '""', column.title[1:]
    if column.unit.startswith("["):
        return literal(column.label), f'IF({column.unit}="","","("&{column.unit}&")")'
    first, *rest = textwrap.wrap(column.title, max(4, int(characters) - 1), break_long_words=False) or [""]
    return (literal(first), literal(" ".join(rest))) if rest else ('""', literal(first))
