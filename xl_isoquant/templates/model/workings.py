"""The sheet Workings: the inputs' names, each uncertainty read as a number, and the correlated rows."""

from xl_isoquant.sheets import Book, Sheet, Step, filled, substituted
from xl_isoquant.templates.model.inputs import FRACTION, QUANTITIES

_SPELLINGS = (" ", ""), ("%rel", "%"), ("%", ""), (",", ".")
_NO_DATE = ("/", "?"), (":", "?"), ("e-", "§"), ("-", "?"), ("§", "e-")  # NUMBERVALUE would read one


def position(name: str, names: str) -> str:
    """Which of `names`, written |a|b|, is `name`: by case first. An error if none is."""
    wanted = f'"|"&{name}&"|"'
    before = f"LEFT({names},IFERROR(FIND({wanted},{names}),SEARCH({wanted},{names})))"
    return f'LEN({before})-LEN(SUBSTITUTE({before},"|",""))'


def workings(book: Book) -> None:
    _quantities(book.workings)
    _pairs(book.workings, book.rows["correlations"])
    _sets(book.workings)


def _tidy(name: str) -> str:
    return f'SUBSTITUTE(TRIM({name}),"μ","µ")'


def _quantities(sheet: Sheet) -> None:
    cell, calculated = "[@quantities.uncertainty]", "[@quantities.calculated]"
    two_ways = f'IFERROR(AND(LEN([@digits])-FIND(",",TRIM({cell}))=3,LEFT([@digits],1)<>"0"),FALSE)'
    read = 'IF(OR([@digits]="",[@two_ways]),"",IFERROR(_xlfn.NUMBERVALUE([@digits],"."),""))'
    number = f"IF(ISNUMBER({calculated}),{calculated},IF(ISNUMBER({cell}),{cell},{read}))"
    whole = f'IF(ISNUMBER(FIND("%",{cell})),100,IF([@quantities.calculated_as]="{FRACTION}",1,""))'
    names = "&".join(f'[entered.name#{n}]&"|"' for n in range(1, QUANTITIES + 1))
    sheet.heading("Each input", "The rows are those of Data.")
    sheet.fields(Step("names", "All their names", f'"|"&{names}', text=True))
    sheet.table(
        "entered",
        QUANTITIES,
        Step("name", "Name", _tidy("[@quantities.name]"), text=True),
        Step(
            "digits",
            "Its uncertainty, if that is text",
            substituted(f"LOWER({cell})", (*_SPELLINGS, *_NO_DATE)),
            text=True,
            when=f"ISTEXT({cell})",
        ),
        Step("two_ways", "Could its comma mark thousands?", two_ways, when='[@digits]<>""'),
        Step("number", "As a number", number, symbol="number given"),
        Step(
            "whole", "If it is relative: what stands for the whole value", whole, symbol="(100 for %, else 1)"
        ),
    )


def _pairs(sheet: Sheet, rows: int) -> None:
    def row(side: str) -> Step:
        name = _tidy(f"[@correlations.{side}]")
        return Step(
            side, f"Row of the {side} input", f'IFERROR(IF({name}="","",{position(name, "[names]")}),"")'
        )

    sheet.heading("Each correlation", "The rows are those of Data correlations.")
    sheet.table(
        "pair",
        rows,
        row("first"),
        row("second"),
        Step("key", "Both, as one number", "MIN([@first:second])*100+MAX([@first:second])"),
        Step(
            "size",
            "Size of the coefficient",
            "ABS([@correlations.coefficient])",
            when='[@pair_state.state]="OK"',
        ),
        when=f"{filled('[@correlations.first:coefficient]')}>0",
    )


def _sets(sheet: Sheet) -> None:
    df = "[@quantities.df]"
    linked = "+".join(f"SUMIF([pair.{side}],[#],[pair.size])" for side in ("first", "second"))
    sheet.heading(
        "Sets of observations", "Correlated inputs with the same degrees of freedom were observed together."
    )
    sheet.table(
        "sets",
        QUANTITIES,
        Step("df", "Degrees of freedom, if it is correlated", f'IF(AND(ISNUMBER({df}),{linked}>0),{df},"")'),
        Step("first", "First row of its set", 'IF([@df]="",[#],MATCH([@df],[sets.df],0))'),
        when='[@parts.name]<>""',
    )
