"""The sheet Workings: each row's site, marker and date, and the rows grouped into the Report's lines."""

from xl_isoquant.sheets import Book, Sheet, Step, filled, key
from xl_isoquant.steps.grouping import LINE_FIELDS, line_steps
from xl_isoquant.templates.wastewater.audit import ALL_STEPS
from xl_isoquant.templates.wastewater.inputs import WEEKDAYS, lines

_KINDS = ("site", "marker")


def workings(book: Book) -> None:
    _charted(book.workings)
    _pairs(book.workings, lines(book))
    _read(book.workings, book.rows["samples"])
    _members(book.workings, book.rows["samples"])


def _charted(sheet: Sheet) -> None:
    def number(kind: str) -> Step:
        name = f"[chart_{kind}]"
        found = f'IF({name}="",MATCH("?*",[{kind}.key],0),MATCH({key(name)},[{kind}.key],0))'
        return Step(f"charted_{kind}", f"The charted {kind}'s number", f'IFERROR({found},"")')

    has_factor = 'IF([charted_marker]="",FALSE,ISNUMBER(INDEX([markers.factor],[charted_marker])))'
    sheet.heading("What is charted, and how many lines the Report has")
    sheet.fields(
        *map(number, _KINDS),
        Step("charts_consumption", "Has that marker a factor?", has_factor, symbol="the marker has a factor"),
        *LINE_FIELDS,
        Step("last_row", "Last row of Data in use", "MAX([read.row])"),
    )


def _pairs(sheet: Sheet, rows: int) -> None:
    def first(column: str) -> str:
        return f"INDEX([{column}],[@first])"

    sheet.heading("Each site and marker", "The rows are those of the Report.")
    sheet.table(
        "pair",
        rows,
        Step("number", "Line", "[#]"),
        Step("first", "Its first row in Data", "MATCH([#],[member.line],0)"),
        *(Step(kind, f"{kind.capitalize()}'s number", first(f"read.{kind}")) for kind in _KINDS),
        Step("code", "100 × site + marker", first("member.code")),
        *(
            Step(f"{kind}_name", kind.capitalize(), f"INDEX([{kind}s.name],[@{kind}])", text=True)
            for kind in _KINDS
        ),
        Step("which", "Site, marker", '[@site_name]&", "&[@marker_name]', text=True, symbol="from Data"),
        Step("factor", "Correction factor", first("day.factor")),
        Step("steps", "Steps with an uncertainty", first("member.steps")),
        when="[#]<=[line_count]",
    )


def _read(sheet: Sheet, rows: int) -> None:
    def number(kind: str) -> Step:
        found = f"MATCH({key(f'[@samples.{kind}]')},[{kind}.key],0)"
        return Step(kind, f"{kind.capitalize()}'s number", f'IFERROR({found},"")')

    digits = (f'RIGHT("0"&{part}([@date]),2)' for part in ("MONTH", "DAY"))
    written = '&"-"&'.join(["YEAR([@date])", *digits])
    sheet.heading("The site, marker and date of each row", "The rows are those of Data.")
    sheet.table(
        "read",
        rows,
        Step("row", "Row", "[#]", when=f"{filled('[@samples.date:population]')}>0"),
        *map(number, _KINDS),
        *_date(),
        Step("written", "Date, as text", written, when='[@date]<>""', text=True),
        Step("day_name", "Weekday's name", "INDEX([week.name],[@weekday])", when='[@weekday]<>""', text=True),
        Step(
            "which",
            "Day, site, marker",
            'IF([@date]="",[@day_name],[@written])&", "&[@samples.site]&", "&[@samples.marker]',
            text=True,
            symbol="from Data",
        ),
        Step(
            "identity",
            "Day, site and marker as one number",
            'IF([@date]="",[@weekday],[@date])*10000+100*[@site]+[@marker]',
            when='AND(COUNT([@site],[@marker],[@weekday])=3,[@samples.exclude]="")',
            format="0",
        ),
        when='[@row]<>""',
    )


def _date() -> list[Step]:
    """A spreadsheet's date, text such as 2021-03-16, or a weekday's name."""
    typed, text = "[@samples.date]", "[@text]"
    dashed = f'AND(MID({text},5,1)="-",MID({text},8,1)="-")'
    parts = (("year", 1, 4), ("month", 6, 2), ("day", 9, 2))
    exists = "AND(DAY([@built])=[@day],MONTH([@built])=[@month])"
    serial = f'IF(AND({typed}>=3E4,{typed}<1E5),INT({typed}),"")'
    names = "".join(f"¦{name.lower()}" for name in WEEKDAYS)
    named = f'IF(LEN({text})<3,"",(FIND("¦"&LOWER(LEFT({text},3)),"{names}")+3)/4)'
    return [
        Step("text", "Date, if typed as text", f'IF(ISNUMBER({typed}),"",TRIM({typed}))', text=True),
        *(
            Step(part, f"Its {part}", f'IFERROR(VALUE(MID({text},{at},{size})),"")', when=dashed)
            for part, at, size in parts
        ),
        Step(
            "built",
            "The date that they make",
            'IFERROR(INT(DATE([@year],[@month],[@day])+0),"")',
            when="COUNT([@year:day])=3",
            format="0",
        ),
        Step(
            "date",
            "Date's serial number",
            f'IF(ISNUMBER({typed}),{serial},IF([@built]="","",IF({exists},[@built],"")))',
            format="0",
        ),
        Step("weekday", "Weekday, from Monday", f'IF([@date]="",IFERROR({named},""),MOD([@date]-2,7)+1)'),
    ]


def _members(sheet: Sheet, rows: int) -> None:
    charted = 'AND([@counted]<>"",[@read.site]=[charted_site],[@read.marker]=[charted_marker])'
    sheet.heading("The rows that can be used, grouped into the Report's lines", "The rows are those of Data.")
    sheet.table(
        "member",
        rows,
        Step("code", "100 × site + marker", "100*[@read.site]+[@read.marker]"),
        *line_steps("code"),
        Step(
            "counted", "Line, if it has a load", "[@line]", when='[@day.load]<>""', symbol="line with a load"
        ),
        Step("steps", "Steps with an uncertainty", f"COUNT({ALL_STEPS.replace('@', '@day.')})"),
        Step("charted_day", "Weekday, if it is charted", "[@read.weekday]", when=charted, symbol="weekday"),
        when='[@sample.state]="OK"',
    )
