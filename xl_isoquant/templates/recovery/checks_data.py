"""The sheet Checks data: which rows of data can be used, and the set that each belongs to."""

from xl_isoquant.core.nordtest import FRACTION_BELOW
from xl_isoquant.sheets import (
    OK,
    POSITIVE,
    Book,
    Sheet,
    Step,
    filled,
    key,
    row_state,
)
from xl_isoquant.templates.recovery.sources import (
    DUPLICATES,
    MATERIALS,
    RECOVERIES,
    ROUNDS,
    Source,
)

_NOT_LISTED = '[@set]=""', "its analyte, level and method are not on Method analytes"


def checks_data(book: Book, sheet: Sheet) -> None:
    _scores(sheet, book.rows["rounds"])
    for source in (MATERIALS, ROUNDS, DUPLICATES):
        _rows(sheet, book.rows[source.table], source, source.used, [_NOT_LISTED, *_wrong_numbers(source)])
    _recoveries(sheet, book.rows["recoveries"])


def _wrong_numbers(source: Source) -> list[tuple[str, str]]:
    return [
        (
            f"NOT({source.holds(n)})",
            f"under {n.label.split(': ')[-1]}, type {n.kind.wanted}, or exclude the row",
        )
        for n in source.numbers
    ]


def _row_name(source: Source) -> str:
    name = source.cell(source.named_by)
    return f'"Row "&[#]&IF({name}="","",": "&{name})'


def _rows(
    sheet: Sheet, rows: int, source: Source, begun: str, faults: list[tuple[str, str]], *more: Step
) -> None:
    number = f'IFERROR(MATCH({key(*source.names.values())},[sets.key],0),"")'
    sheet.heading(source.title, source.beside)
    sheet.table(
        source.short,
        rows,
        Step("name", "Name", _row_name(source), text=True, when=begun),
        Step("set", "Its set", number, when=source.used),
        *row_state('[@name]<>""', *faults),
        Step("stopped", "Set that it stops", "[@set]", when='[@faulty]<>""'),
        Step("sound", "Set, if it can be used", "[@set]", when=f'[@state]="{OK}"', symbol="set"),
        *more,
    )


def _recoveries(sheet: Sheet, rows: int) -> None:
    typed, found, unspiked = map(RECOVERIES.cell, ("recovery", "found", "unspiked"))
    kept = "N([@each_qc.kept])"
    faults = [
        (f'AND({typed}="",{found}="")', "give the recovery or the three concentrations, or exclude the row"),
        _NOT_LISTED,
        (f'AND({typed}<>"",{found}<>"")', "give either the recovery or the concentrations, not both"),
        (f"ISNUMBER({typed})", OK),
        (f'{typed}<>""', "under Recovery, type a number, or exclude the row"),
        (
            f'AND(ISNUMBER({found}),{unspiked}="")',
            "type what was found before spiking, or 0 if there was none",
        ),
        *_wrong_numbers(RECOVERIES),
    ]
    _rows(
        sheet,
        rows,
        RECOVERIES,
        RECOVERIES.has_any("analyte:added"),
        faults,
        Step(
            "counted",
            "Set, if it is kept",
            "[@set]",
            when='[@each_qc.kept]<>""',
            symbol="set_kept",
        ),
        Step(
            "small",
            "Set, if it looks like a fraction",
            "[@set]",
            when=f"AND({kept}>0,{kept}<{FRACTION_BELOW})",
        ),
        Step("nonzero", "Set, if it is not zero", "[@set]", when=f"{kept}<>0"),
    )


def _scores(sheet: Sheet, rows: int) -> None:
    result, assigned, sd = map(ROUNDS.cell, ("result", "assigned", "sd"))
    says_absent = f'OR(LEFT(TRIM({result}))="<",SUBSTITUTE(TRIM({result}),".","")="nd")'
    sheet.heading("Each z-score", ROUNDS.beside)
    sheet.table(
        "score",
        rows,
        Step("row", "Row", "[#]", when=f"{filled(ROUNDS.cell('analyte:labs'))}>0"),
        Step("name", "Name", _row_name(ROUNDS), text=True),
        Step("analyte", "Analyte", f"TRIM({ROUNDS.names['analyte']})", text=True),
        Step("method", "Method", f"TRIM({ROUNDS.names['method']})", text=True),
        *row_state(
            f'AND([@row]<>"",{ROUNDS.cell("exclude")}="")',
            (f"NOT(OR(ISNUMBER({result}),{says_absent}))", "under Result, type a number, n.d. or <LOQ"),
            (f"NOT(ISNUMBER({assigned}))", "under Assigned value, type a number"),
            (f'AND({sd}="",{ROUNDS.used})', OK),
            (f"N({sd})<=0", f"under Standard deviation, type {POSITIVE.wanted}"),
        ),
        when='[@row]<>""',
    )
