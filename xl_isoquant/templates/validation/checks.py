"""The sheet Checks: which rows can be used, how far the calculation can go, and what must be mended."""

from xl_isoquant.core.accuracy_profile import WIDEST_LEVEL
from xl_isoquant.sheets import (
    EXCLUDED,
    Book,
    Input,
    Sheet,
    Step,
    faulty,
    filled,
    first_fault,
    optional,
)
from xl_isoquant.sheets.copies import ERROR_TEXT
from xl_isoquant.steps.responses import LEFT_OUT
from xl_isoquant.templates.validation.inputs import (
    CALIBRATION,
    CRITERIA,
    DIRECT,
    LEVELS,
    OWN_LIMIT,
    SERIES,
    TWO_COMPONENT,
    WITH,
    WITHOUT,
)


def checks(book: Book) -> None:
    sheet = book.checks
    _design(sheet)
    _validation_rows(sheet, book.rows["validation"])
    _calibration_rows(sheet, book.rows["standards"])
    sheet.heading("Can each series' curve be read?")
    sheet.table(
        "curve_state",
        SERIES,
        Step(
            "state",
            "State",
            first_fault(
                ('[@fit_checks.state]<>"OK"', "=[@fit_checks.state]"),
                ("[@fit.direction]=0", "the curve is flat, so check the responses"),
            ),
            text=True,
            when="[@fit.count]>0",
        ),
        faulty(),
    )
    _problems_of_rows(book)
    _problems_of_design(book)


def yes_or_no(name: str, label: str, condition: str) -> Step:
    return Step(name, label, f'IF({condition},"yes","no")', text=True)


def _accepted(inputs: tuple[Input, ...]) -> str:
    return ",".join(
        i.kind.accepts(f"[{i.name}]") if i.required else optional(i.kind, f"[{i.name}]") for i in inputs
    )


def _design(sheet: Sheet) -> None:
    kinds = ",".join(f'COUNTIF([standard.kind],"{kind}")>0' for kind in (WITH, WITHOUT))
    own, kind = "[own_limits.limit]", OWN_LIMIT.kind
    within = f'COUNTIFS({own},">={kind.low:g}",{own},"<={kind.high:g}")={filled(own)}'
    curves = "MAX(COUNT([standard.first_used]),COUNT([standard.first_other]))"
    x, y = "[found.nominal]", "[found.conc]"
    sheet.heading("The design")
    sheet.fields(
        yes_or_no("direct", "Is it a direct method?", f'[response_function]="{DIRECT}"'),
        yes_or_no("named_levels", "Are the levels named?", f"{filled('[result.level_name]')}>0"),
        yes_or_no("named_kinds", "Is the column Matrix in use?", f"{filled('[standard_state.marked]')}>0"),
        yes_or_no("both_kinds", "Are there standards with and without matrix?", f"AND({kinds})"),
        yes_or_no("own_limits_valid", "Can the levels' own limits be used?", within),
        Step("result_count", "Validation results", 'COUNTIF([result_state.state],"OK")', symbol="N_all"),
        Step("series_count", "Their series", "COUNT([result.first_of_series])"),
        Step("level_count", "Their levels", "COUNT([result.first_of_level])", symbol="levels"),
        Step("curve_count", "Series of calibration standards", curves),
        yes_or_no(
            "can_fit",
            "Can curves be fitted?",
            f"AND({_accepted(CALIBRATION)},[curve_count]>0,[curve_count]<={SERIES})",
        ),
        # The test needs the same weights for one curve as for two, and these would differ.
        yes_or_no(
            "can_test_matrix",
            "Can the matrix be tested?",
            f'AND([can_fit]="yes",[both_kinds]="yes",[weights]<>"{TWO_COMPONENT}")',
        ),
        yes_or_no(
            "can_group",
            "Can the results be sorted into levels?",
            f'AND({_accepted(CRITERIA)},[own_limits_valid]="yes",OR([direct]="yes",[can_fit]="yes"),'
            f"[result_count]>0,[series_count]<={SERIES},[level_count]<={LEVELS})",
        ),
        yes_or_no(
            "can_join",
            "Can the levels be joined into a range?",
            "AND(COUNT([level.p])>0,MIN([level.p])>1,SUM([met.twins])=0)",
        ),
        yes_or_no(
            "can_draw_line",
            "Do the results differ enough for a line?",
            f"AND([level_count]>1,[result_count]>2,MAX({x})>MIN({x}),MAX({y})>MIN({y}))",
        ),
    )


def _state(table: str, in_use: str, *faults: tuple[str, str]) -> list[Step]:
    series = f"[@{table}.series]"
    state = first_fault(
        (f'[@{table}.exclude]<>""', EXCLUDED),
        (f'OR(TRIM({series})="",{series}="{ERROR_TEXT}")', "it has no series"),
        *faults,
    )
    return [Step("state", "State", state, text=True, width=40, when=in_use), faulty(EXCLUDED)]


def _validation_rows(sheet: Sheet, rows: int) -> None:
    sheet.heading("Each validation standard", "The rows are those of Data.")
    sheet.table(
        "result_state",
        rows,
        *_state(
            "validation",
            f"{filled('[@validation.series:level]')}>0",
            ("N([@validation.nominal])<=0", "it needs a concentration above zero"),
            ("NOT(ISNUMBER([@validation.response]))", "it needs a number as its response"),
            ('AND([named_levels]="yes",[@result.level_name]="")', "it needs a level, as other rows have one"),
            ('AND([direct]="no",[@result.own_curve]="")', "its series has no calibration standards"),
        ),
    )


def _calibration_rows(sheet: Sheet, rows: int) -> None:
    conc, matrix = "[@standards.conc]", "[@standards.matrix]"
    sheet.heading("Each calibration standard", "The rows are those of Data calibration.")
    sheet.table(
        "standard_state",
        rows,
        *_state(
            "standards",
            f'AND([direct]="no",{filled("[@standards.series:matrix]")}>0)',
            (f"IF(ISNUMBER({conc}),{conc}<0,TRUE)", "it needs a concentration of zero or more"),
            ("NOT(ISNUMBER([@standards.response]))", "it needs a number as its response"),
            (
                f'AND([@marked]<>"{WITH}",[@marked]<>"{WITHOUT}",[named_kinds]="yes")',
                f"it needs the word {WITH} or {WITHOUT} in the column Matrix",
            ),
        ),
        Step(
            "marked",
            "Matrix, as typed",
            f"LOWER(TRIM({matrix}))",
            text=True,
            when=f'AND([direct]="no",[@standards.exclude]="",{matrix}<>"{ERROR_TEXT}")',
        ),
    )


def _problems_of_rows(book: Book) -> None:
    book.problem(
        "Any result", f"{filled('[validation.series:level]')}=0", "Paste the validation standards on Data."
    )
    book.problem(
        "Any calibration standard",
        f'AND([direct]="no",{filled("[standards.series:matrix]")}=0)',
        "Paste the calibration standards on Data calibration, or choose the direct method on Method.",
    )
    book.problem_in("Calibration standards", "standard_state", "Data calibration, row", cure=LEFT_OUT)
    book.problem_in("Validation standards", "result_state", "Data, row", cure=LEFT_OUT)
    first = "MIN([curve_state.faulty])"
    book.problem(
        "The curves",
        "COUNT([curve_state.faulty])>0",
        f'="Data calibration: series "&INDEX([variance.series],{first})&" has no usable curve with the '
        f'function "&[function]&", because "&INDEX([curve_state.state],{first})&"."',
    )
    book.problem(
        "Every response read",
        "COUNT([found.unread])>0",
        '="Data, row "&MIN([found.unread])&" cannot be read off its curve with the function "&[function]&'
        '", so there is no profile. Choose another response function, or exclude the row."',
    )


def _problems_of_design(book: Book) -> None:
    book.problem(
        "The levels' own limits",
        'OR([own_limits_valid]="no",AND([can_group]="yes",COUNT([own_limits.limit])>COUNT([level.own_limit])))',
        f"Method levels: type {OWN_LIMIT.kind.wanted}, and only for the levels that Data has.",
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
        f"Data: a concentration lies more than {100 * WIDEST_LEVEL:g} % from the mean of its level. Check "
        "the names of the levels.",
    )
    book.problem(
        "Series at each level",
        "COUNTIF([level.p],1)>0",
        '="Data: level "&MATCH(1,[level.p],0)&" has only one series, so it has no tolerance limits. Add '
        'series or, if the standards were weighed one by one, name their levels."',
    )
