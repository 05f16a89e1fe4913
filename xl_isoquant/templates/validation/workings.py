"""The sheet Workings: the series, the level and the curve to which each row belongs.

The calibration standards of the kind that Method chooses are `used`; any of the other kind are `other`.
"""

from xl_isoquant.core.series_calibration import SHARED
from xl_isoquant.sheets import Book, Sheet, Step, key
from xl_isoquant.sheets.copies import ERROR_TEXT
from xl_isoquant.steps.rounding import significant
from xl_isoquant.templates.validation.inputs import SERIES, WITH, WITHOUT
from xl_isoquant.templates.validation.results import choice_steps


def workings(book: Book) -> None:
    book.workings.heading("The response function")
    book.workings.fields(*choice_steps("", "ranked"))
    _validation_rows(book.workings, book.rows["validation"])
    _calibration_rows(book.workings, book.rows["standards"])


def _curve_of(series: str, kind: str, otherwise: str = '""') -> str:
    return f"IFERROR(INDEX([standard.curve_{kind}],MATCH({series},[standard.key_{kind}],0)),{otherwise})"


def _own_or_shared(kind: str) -> str:
    return _curve_of("[@name]", kind, _curve_of(f'"¦{SHARED}"', kind))


def _if_first(column: str) -> str:
    return f'IF(MATCH([@{column}],[{column}],0)=[#],[#],"")'


def _number_of(column: str, firsts: str) -> str:
    """Which of the different values in `column` this row has, in the order in which they first appear."""
    return f'COUNTIF([{firsts}],"<="&MATCH([@{column}],[{column}],0))'


def _validation_rows(sheet: Sheet, rows: int) -> None:
    level, usable = "[@validation.level]", '[@result_state.state]="OK"'
    named = f'AND([@validation.exclude]="",TRIM({level})<>"",{level}<>"{ERROR_TEXT}")'
    level_key = f'IF([named_levels]="yes",[@level_name],{significant("[@validation.nominal]", 12)})'
    grouped, read = f'AND({usable},[can_group]="yes")', 'AND([@level]<>"",[direct]="no")'
    sheet.heading("Each validation standard", "The rows are those of Data.")
    sheet.table(
        "result",
        rows,
        Step(
            "name",
            "Series, as a key",
            key("[@validation.series]"),
            text=True,
            when='[@validation.series]<>""',
        ),
        Step("level_name", "Level, as a key", key(level), text=True, when=named),
        Step("own_curve", "Its series' curve", _own_or_shared("used"), when='[@name]<>""'),
        Step("series_key", "Series, if the row is usable", "[@name]", text=True),
        Step("first_of_series", "Row, if it is its series' first", _if_first("series_key")),
        Step("series", "Number of its series", _number_of("series_key", "result.first_of_series")),
        Step("level_key", "What makes its level", level_key),
        Step("like", "First row of its level", "MATCH([@level_key],[level_key],0)", symbol="first row"),
        Step(
            "first_of_level", "Row, if it is its level's first", 'IF([@like]=[#],[#],"")', symbol="first rows"
        ),
        Step("level", "Number of its level", "INDEX([met.level],MATCH([@like],[met.first],0))", when=grouped),
        Step("cell", "Level and series, as one number", f"([@level]-1)*{SERIES}+[@series]", when=grouped),
        Step("curve", "The curve to read it off", "[@own_curve]", when=read),
        Step(
            "other",
            "The curve of the other kind",
            f'IFERROR({SERIES}+{_own_or_shared("other")},"")',
            when='[@curve]<>""',
        ),
        Step("title", "Its name on Worked", '"Row "&[#]&" of Data, series "&[@validation.series]', text=True),
        when=usable,
    )


def _calibration_rows(sheet: Sheet, rows: int) -> None:
    def of_kind(kind: str, condition: str) -> list[Step]:
        keyed = f'[@key_{kind}]<>""'
        number = _number_of(f"key_{kind}", f"standard.first_{kind}")
        return [
            Step(f"key_{kind}", f"Series, if of the {kind} kind", f'IF({condition},[@name],"")', text=True),
            Step(f"first_{kind}", "Row, if it is the first such", _if_first(f"key_{kind}"), when=keyed),
            Step(f"curve_{kind}", f"Curve of the {kind} kind", number, when=keyed),
        ]

    usable = '[@standard_state.state]="OK"'
    compared = f'AND({usable},[can_fit]="yes",[both_kinds]="yes")'
    sheet.heading("Each calibration standard", "The rows are those of Data calibration.")
    sheet.table(
        "standard",
        rows,
        Step("name", "Series, as a key", key("[@standards.series]"), text=True),
        Step("conc", "Concentration", "[@standards.conc]", unit="[unit]", symbol="x"),
        Step("response", "Response", "[@standards.response]", symbol="y"),
        Step("kind", "Matrix", "[@standard_state.marked]", text=True),
        *of_kind("used", 'OR([both_kinds]="no",[@kind]&" matrix"=[calibrate])'),
        *of_kind("other", '[@key_used]=""'),
        Step("curve", "Its curve, if that is in use", "[@curve_used]", when='[can_fit]="yes"'),
        Step(
            "apart",
            "Its curve, with the kinds apart",
            f'IF([@curve_used]="",{SERIES}+[@curve_other],[@curve_used])',
            when=compared,
        ),
        Step(
            "partner",
            "Its series' curve of the other kind",
            f'IFERROR({SERIES}+{_curve_of("[@name]", "other")},"")',
            when=compared,
        ),
        Step(
            "both",
            "Its curve through both kinds",
            _curve_of("[@name]", "used"),
            when='AND([@partner]<>"",[can_test_matrix]="yes")',
        ),
        Step(
            "neat",
            "If it is in matrix: its series' curve without",
            f'IF([calibrate]="{WITHOUT} matrix",[@both],[@partner])',
            when=f'AND([@both]<>"",[@kind]="{WITH}",N([@conc])>0)',
        ),
        Step("title", "Its name on Worked", '"Row "&[#]&" of Data calibration"', text=True),
        when=usable,
    )
