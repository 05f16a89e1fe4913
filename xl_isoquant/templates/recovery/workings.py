"""The sheet Workings: the list of sets, and the rows of data as the calls take them."""

from xl_isoquant.sheets import Book, Sheet, Step, key
from xl_isoquant.templates.recovery.inputs import OFF
from xl_isoquant.templates.recovery.sources import (
    DUPLICATES,
    MATERIALS,
    RECOVERIES,
    REFUSED,
    ROUNDS,
    Source,
    of_line,
    set_rows,
)


def workings(book: Book) -> None:
    sheet = book.workings
    sheet.heading("Settings")
    sheet.fields(
        Step("method_count", "Number of methods", 'IF(TRIM([methods.name#2])="",1,2)'),
        Step("line_count", "Last line in use", "MAX([sets.line])"),
        Step("set_count", "Last set in use", "[line_count]*[method_count]"),
        Step("screens", "Is Hampel's test on?", f'[screening]<>"{OFF}"'),
    )
    _levels(sheet, book.rows["lines"])
    _sets(sheet, set_rows(book.rows))
    for source in (MATERIALS, ROUNDS, DUPLICATES, RECOVERIES):
        _given(sheet, book.rows[source.table], source)


def _levels(sheet: Sheet, rows: int) -> None:
    sheet.heading("The level of each line", "The rows are those of the sheet Method analytes.")
    sheet.table(
        "levels",
        rows,
        Step("name", "Line", _joined("[@lines.analyte]", "[@lines.level]"), text=True, symbol="line"),
        Step("key", "Level, as a key", key("[@lines.level]"), text=True),
        Step("number", "First line with this level", "MATCH([@key],[key],0)"),
        when='TRIM([@lines.analyte])<>""',
    )


def _joined(first: str, second: str) -> str:
    return f'TRIM({first})&IF(TRIM({second})="","",", "&TRIM({second}))'


def _sets(sheet: Sheet, rows: int) -> None:
    line = "INT(([#]-1)/[method_count])+1"
    sheet.heading("The sets", "A set is one analyte at one level by one method.")
    sheet.table(
        "sets",
        rows,
        Step("line", "Line on Method analytes", line, when=f'IFERROR(INDEX([levels.key],{line})<>"",FALSE)'),
        Step("turn", "First or second method", "MOD([#]-1,[method_count])+1"),
        Step("analyte", "Analyte", f"TRIM({of_line('lines.analyte')})", text=True),
        Step("level", "Level", f"TRIM({of_line('lines.level')})", text=True),
        Step("method", "Method", "TRIM(INDEX([methods.name],[@turn]))", text=True),
        Step("name", "Name", _joined(of_line("levels.name"), "[@method]"), text=True, symbol="set"),
        Step("key", "As a key", key("[@analyte]", "[@level]", "[@method]"), text=True),
        Step("number", "Number of the set", "MATCH([@key],[key],0)"),
        when='[@line]<>""',
    )


def _given(sheet: Sheet, rows: int, source: Source) -> None:
    """The functions leave out a row with a gap or with n.d. Here such a row must stop its set."""
    in_a_set = f'[@{source.short}.set]<>""'
    needed = f'AND({in_a_set},{source.cell("found")}<>"")' if source is RECOVERIES else in_a_set
    numbers = [
        Step(
            n.name,
            n.label,
            f"IF({source.holds(n)},{source.cell(n.name)},{REFUSED})",
            unit=n.unit,
            when=needed,
        )
        for n in source.numbers
    ]
    if source is MATERIALS:
        numbers.append(Step("u", "Certificate's U / k", f"IFERROR([@expanded]/[@k],{REFUSED})"))
    sheet.heading(
        f"{source.title}, as the add-in takes them",
        f"{source.beside} A cell that cannot be used is marked here, so that it stops its set.",
    )
    sheet.table(
        f"given_{source.short}",
        rows,
        *(Step(part, part.capitalize(), f"TRIM({cell})", text=True) for part, cell in source.names.items()),
        *numbers,
        when=in_a_set,
    )
