"""What the analyst types: the criteria, the validation standards and the calibration standards."""

from xl_isoquant.core.series_calibration import RESPONSE_FUNCTIONS, SHARED
from xl_isoquant.sheets import NON_NEGATIVE, POSITIVE, READING, TEXT, Book, Input, between, choice

SERIES = LEVELS = 10
BEST, DIRECT = "best ranked", "none (direct method)"
WITH, WITHOUT = "with", "without"
FUNCTIONS = {
    model if weights == "none" else f"{model} {weights}": (model, weights)
    for model, weights in RESPONSE_FUNCTIONS
}

_LIMIT = between(1, 100)
CRITERIA = (
    Input(
        "limit",
        "Acceptance limit λ",
        _LIMIT,
        unit="%",
        default=10,
        required=True,
        help="How far a result may lie from the true value: 10 for ±10 %.",
    ),
    Input(
        "beta",
        "Share of results β",
        between(50, 99.99),
        unit="%",
        default=95,
        required=True,
        help="The share of future results that must lie that close.",
    ),
    Input(
        "confidence",
        "Confidence",
        between(50, 99.99),
        unit="%",
        help="Usually blank, for beta-expectation limits. A value, such as 90, gives wider "
        "beta-content limits.",
    ),
)
CALIBRATION = (
    Input(
        "response_function",
        "Response function",
        choice(BEST, *FUNCTIONS, DIRECT),
        default=BEST,
        required=True,
        width=24,
        help="The Report ranks them all. Once you have chosen, name your choice here.",
    ),
    Input(
        "calibrate",
        "Calibrate",
        choice(f"{WITHOUT} matrix", f"{WITH} matrix"),
        default=f"{WITHOUT} matrix",
        required=True,
        width=24,
        help="As in routine work. It matters only if there are calibration standards of both kinds.",
    ),
)
OWN_LIMIT = Input("limit", "Acceptance limit", _LIMIT, unit="%", help="Blank takes the limit above.")


def method(book: Book) -> None:
    sheet = book.method
    sheet.heading("Criteria", "Fix these before you look at the results.")
    sheet.fields(Input("unit", "Unit of concentration", TEXT, default="mg/L"), *CRITERIA)
    sheet.heading("Calibration")
    sheet.fields(*CALIBRATION)
    sheet.heading("A level's own acceptance limit", "Optional. Row 1 is the lowest level.")
    sheet.table("own_limits", LEVELS, OWN_LIMIT)


def data(book: Book) -> None:
    series = "A name or a number for the day, operator or run."
    book.data.heading(
        "Validation standards",
        f"A row per result, in any order: up to {SERIES} series and {LEVELS} levels. For a direct "
        "method, type "
        "the concentration found as the response.",
    )
    book.data.table(
        "validation",
        book.rows["validation"],
        Input("series", "Series", TEXT, width=14, help=series, also=("day", "run", "batch")),
        Input(
            "nominal",
            "Concentration introduced",
            POSITIVE,
            unit="[unit]",
            width=16,
            also=("concentration", "conc", "introduced", "reference"),
        ),
        Input("response", "Response", READING, width=14, also=("area", "area ratio", "signal", "found")),
        Input(
            "level",
            "Level, if weighed one by one",
            TEXT,
            width=16,
            help="Blank in every row: the rows with the same concentration are a level.",
        ),
        excludable='"Validation, series "&[@series]',
    )
    sheet = book.add_sheet("Data calibration", after=book.data)
    sheet.heading(
        "Calibration standards",
        f'A row per standard, with the same names of series as on Data. Standards of the series "{SHARED}" '
        "serve every series that has none. A direct method needs none.",
    )
    sheet.table(
        "standards",
        book.rows["standards"],
        Input("series", "Series", TEXT, width=14, help=series, also=("day", "run", "batch")),
        Input("conc", "Concentration", NON_NEGATIVE, unit="[unit]", width=16, also=("nominal",)),
        Input("response", "Response", READING, width=14, also=("area", "area ratio", "signal")),
        Input(
            "matrix",
            "Matrix",
            choice(WITH, WITHOUT),
            width=16,
            help="With or without. Leave every row blank if there is one kind of standard only.",
        ),
        excludable='"Calibration, series "&[@series]',
    )
