"""Audit data: which rows can be used, and the series, level and curve of each."""

from xl_isoquant.core.accuracy_profile import WIDEST_LEVEL
from xl_isoquant.core.series_calibration import SHARED
from xl_isoquant.sheets import (
    EXCLUDED,
    Book,
    Input,
    Sheet,
    Step,
    faulty,
    first_that_holds,
    key,
    significant,
)
from xl_isoquant.templates.validation.inputs import (
    CALIBRATION,
    CRITERIA,
    DIRECT,
    LEVELS,
    OWN_LIMIT,
    SERIES,
    WITH,
    WITHOUT,
)

USED, OTHER = "used", "other"  # the calibration standards of the kind chosen on Method, and the rest
_OK = '[@state]="OK"'


def screening(book: Book, sheet: Sheet) -> None:
    _counts(sheet)
    _levels_as_met(sheet)
    _validation_rows(sheet, book.rows["validation"])
    _standards(sheet, book.rows["standards"])
    _problems(book)


def _counts(sheet: Sheet) -> None:
    def accepted(inputs: tuple[Input, ...], extra: str) -> str:
        tests = [
            f'IF([{i.name}]="",{str(not i.required).upper()},{i.kind.accepts(f"[{i.name}]")})' for i in inputs
        ]
        return f"IFERROR(AND({','.join(tests)}{extra}),FALSE)"

    def flag(name: str, label: str, condition: str) -> Step:
        return Step(name, label, f'IF({condition},"yes","no")', text=True)

    kinds = ",".join(f'COUNTIF([standard.kind],"{kind}")>0' for kind in (WITH, WITHOUT))
    own, kind = "[own_limits.limit]", OWN_LIMIT.kind
    within = f'COUNTIFS({own},">={kind.low:g}",{own},"<={kind.high:g}")=COUNTA({own})'
    curves = f"MAX(COUNT([standard.first_{USED}]),COUNT([standard.first_{OTHER}]))"
    sheet.heading("The design")
    sheet.fields(
        flag("direct", "Direct method?", f'IFERROR([response_function]="{DIRECT}",FALSE)'),
        flag("named_levels", "Levels named?", 'SUMPRODUCT(--([result.level_name]<>""))>0'),
        flag("both_kinds", "Standards with and without matrix?", f"AND({kinds})"),
        flag("own_limits_valid", "The levels' own limits valid?", within),
        Step("result_count", "Validation results", 'COUNTIF([result.state],"OK")'),
        Step("series_count", "Their series", "COUNT([result.first_of_series])"),
        Step("level_count", "Their levels", "COUNT([result.first_of_level])"),
        Step("curve_count", "Series of calibration standards", curves),
        flag(
            "can_fit",
            "Curves can be fitted?",
            accepted(CALIBRATION, f",[curve_count]>0,[curve_count]<={SERIES}"),
        ),
        flag(
            "can_group",
            "Results can be sorted into levels?",
            accepted(
                CRITERIA,
                f',[own_limits_valid]="yes",OR([direct]="yes",[can_fit]="yes"),[result_count]>0,'
                f"[series_count]<={SERIES},[level_count]<={LEVELS}",
            ),
        ),
    )


def _levels_as_met(sheet: Sheet) -> None:
    offsets = "([result.nominal]/[@nominal]-1)^2"
    sheet.heading("The levels, in the order in which Data has them")
    sheet.table(
        "met",
        LEVELS,
        Step("first", "First row", "SMALL([result.first_of_level],[#])"),
        Step(
            "nominal",
            "Mean introduced",
            "INDEX([result.nominal],[@first])+SUM(IF([result.like]=[@first],[result.nominal]"
            "-INDEX([result.nominal],[@first]),0))/COUNTIF([result.like],[@first])",
            unit="[unit]",
            array=True,
        ),
        Step("twins", "Earlier levels with that mean", "SUMPRODUCT(--([..nominal]=[@nominal]))-1"),
        Step("level", "Place from the lowest", "RANK([@nominal],[met.nominal],1)+[@twins]"),
        Step(
            "spread",
            "Furthest from the mean",
            f"100*SQRT(MAX(IF([result.like]=[@first],{offsets},0)))",
            unit="%",
            array=True,
        ),
        when='AND([can_group]="yes",[#]<=[level_count])',
    )


def _state(table: str, *cases: tuple[str, str]) -> list[Step]:
    state = first_that_holds(
        (f'[@{table}.exclude]<>""', EXCLUDED), (f'TRIM([@{table}.series])=""', "needs its series"), *cases
    )
    return [
        Step("state", "Usable?", f'IFERROR({state},"holds an error value")', text=True, width=30),
        faulty(EXCLUDED),
    ]


def _curve_of(key_cell: str, which: str) -> str:
    return f"INDEX([standard.curve_{which}],MATCH({key_cell},[standard.key_{which}],0))"


def _validation_rows(sheet: Sheet, rows: int) -> None:
    def curve(which: str, label: str) -> Step:
        shared = _curve_of(f'"¦{SHARED}"', which)
        return Step(f"curve_{which}", label, f'IFERROR({_curve_of("[@name]", which)},IFERROR({shared},""))')

    def number(name: str, label: str, formula: str, unit: str = "") -> Step:
        return Step(name, label, formula, when=_OK, unit=unit)

    level_name = (
        f'IF(OR([@validation.exclude]<>"",TRIM([@validation.level])=""),"",{key("[@validation.level]")})'
    )
    grouped = f'AND({_OK},[can_group]="yes")'
    sheet.heading("The validation standards", "Row for row beside Data.")
    sheet.table(
        "result",
        rows,
        Step("name", "Series, as a key", f'IFERROR({key("[@validation.series]")},"")', text=True, width=12),
        Step("level_name", "Level, as a key", f'IFERROR({level_name},"")', text=True, width=12),
        curve(USED, "Its curve"),
        curve(OTHER, "Its curve of the other kind"),
        *_state(
            "validation",
            ("N([@validation.nominal])<=0", "needs a concentration above zero"),
            ("COUNT([@validation.response])=0", "needs a number as its response"),
            ('AND([named_levels]="yes",[@level_name]="")', "needs its level, as other rows have one"),
            (f'AND([direct]="no",[@curve_{USED}]="")', "needs calibration standards of its series"),
        ),
        number("nominal", "Introduced", "[@validation.nominal]", "[unit]"),
        number("response", "Response", "[@validation.response]"),
        Step("series_key", "Series, if usable", "[@name]", when=_OK, text=True, width=12),
        number("first_of_series", "Row, if its series' first", _if_first("series_key")),
        number("series", "Series number", _number_of("result", "series_key", "first_of_series")),
        number(
            "level_key",
            "What makes its level",
            f'IF([named_levels]="yes",[@level_name],{significant("[@nominal]", 12)})',
        ),
        number("like", "First row of its level", "MATCH([@level_key],[result.level_key],0)"),
        number("first_of_level", "Row, if its level's first", 'IF([@like]=[#],[#],"")'),
        Step("level", "Level number", "INDEX([met.level],MATCH([@like],[met.first],0))", when=grouped),
        Step("cell", "Cell: level and series", f"([@level]-1)*{SERIES}+[@series]", when=grouped),
        when="COUNTA([@validation.series:level])>0",
    )


def _if_first(column: str) -> str:
    return f'IF(MATCH([@{column}],[{column}],0)=[#],[#],"")'


def _number_of(table: str, column: str, firsts: str) -> str:
    """Which of the different values in `column` this row has, in the order in which they first appear."""
    return f'COUNTIF([{table}.{firsts}],"<="&MATCH([@{column}],[{table}.{column}],0))'


def _standards(sheet: Sheet, rows: int) -> None:
    def of_kind(which: str, condition: str) -> list[Step]:
        keyed = f'[@key_{which}]<>""'
        number = _number_of("standard", f"key_{which}", f"first_{which}")
        return [
            Step(
                f"key_{which}",
                f"Series, if of the {which} kind",
                f'IF({condition},[@name],"")',
                when=_OK,
                text=True,
                width=12,
            ),
            Step(f"first_{which}", "Row, if its first", _if_first(f"key_{which}"), when=keyed),
            Step(f"curve_{which}", f"Curve of the {which} kind", number, when=keyed),
        ]

    typed = "LOWER(TRIM([@standards.matrix]))"
    is_used = 'OR([both_kinds]="no",[@kind]&" matrix"=[calibrate])'
    partner = {which: f'IFERROR({_curve_of("[@name]", which)},"")' for which in (USED, OTHER)}
    sheet.heading("The calibration standards", "Row for row beside Data calibration.")
    sheet.table(
        "standard",
        rows,
        Step("name", "Series, as a key", f'IFERROR({key("[@standards.series]")},"")', text=True),
        Step("marked", "Matrix, as typed", f'IFERROR(IF([@standards.exclude]="",{typed},""),"")', text=True),
        Step("conc", "Concentration", "[@standards.conc]", when=_OK, unit="[unit]"),
        Step("response", "Response", "[@standards.response]", when=_OK),
        *_state(
            "standards",
            ("OR(COUNT([@standards.conc])=0,N([@standards.conc])<0)", "needs a concentration, 0 or more"),
            ("COUNT([@standards.response])=0", "needs a number as its response"),
            (
                f'AND([@marked]<>"{WITH}",[@marked]<>"{WITHOUT}",SUMPRODUCT(--([standard.marked]<>""))>0)',
                f"needs {WITH} or {WITHOUT} under Matrix",
            ),
        ),
        Step("kind", "Matrix", "[@marked]", when=_OK, text=True, width=12),
        *of_kind(USED, f"IFERROR({is_used},TRUE)"),
        *of_kind(OTHER, f'[@key_{USED}]=""'),
        Step(f"partner_{OTHER}", "Its series' curve of the other kind", partner[OTHER], when=_OK),
        Step("curve_both", "Curve through both kinds", partner[USED], when=f'[@partner_{OTHER}]<>""'),
        Step(
            "point",
            "Its curve and concentration, as a number",
            f'100*MATCH([@conc],[standard.conc],0)+IF([@curve_{USED}]="",'
            f"50+[@curve_{OTHER}],[@curve_{USED}])",
            when=f'AND({_OK},[can_fit]="yes")',
        ),
        Step(
            "new_point",
            "1 if the first such",
            "IF(MATCH([@point],[standard.point],0)=[#],1,0)",
            when='[@point]<>""',
        ),
        when='AND([direct]="no",COUNTA([@standards.series:matrix])>0)',
    )


def _problems(book: Book) -> None:
    book.problem("Any result", "COUNTA([validation.series:level])=0", "Data: paste the validation standards.")
    book.problem(
        "Any calibration standard",
        'AND([direct]="no",COUNTA([standards.series:matrix])=0)',
        "Data calibration: paste the calibration standards, or choose the direct method on Method.",
    )
    for label, table, sheet in (
        ("Calibration standards", "standard", "Data calibration"),
        ("Validation standards", "result", "Data"),
    ):
        first, count = f"MIN([{table}.faulty])", f"COUNT([{table}.faulty])"
        message = (
            f'="{sheet}, row "&{first}&" "&INDEX([{table}.state],{first})&"; mend it or exclude it"'
            f'&IF({count}>1," ("&{count}&" rows are left out).",".")'
        )
        book.problem(label, f"{count}>0", message)
    book.problem(
        "The levels' own limits",
        'OR([own_limits_valid]="no",AND([level_count]>0,COUNT([own_limits.limit])>COUNT([level.own_limit]),'
        '[can_group]="yes"))',
        f"Method, a level's own limit: type {OWN_LIMIT.kind.wanted}, and only for levels that Data has.",
    )
    book.problem(
        "Number of series",
        f"MAX([series_count],[curve_count])>{SERIES}",
        f"There are more than {SERIES} series. Check their names.",
    )
    book.problem(
        "Number of levels",
        f"[level_count]>{LEVELS}",
        f"Data has more than {LEVELS} levels. If the standards were weighed one by one, name their levels.",
    )
    book.problem(
        "Levels with the same mean",
        "SUM([met.twins])>0",
        "Data: two levels have the same concentration. Give them one name.",
    )
    book.problem(
        "Spread within a level",
        f"MAX([met.spread])>{100 * WIDEST_LEVEL:g}",
        f"Data: a concentration lies more than {100 * WIDEST_LEVEL:g} % from its level's mean. Check "
        "the levels.",
    )
