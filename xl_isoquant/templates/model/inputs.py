"""What the analyst types: the equation, its inputs and their correlations."""

from typing import get_args

from xl_isoquant.core.quantities import Distribution
from xl_isoquant.sheets import NON_NEGATIVE, NUMBER, TEXT, Book, Input, Kind, between, choice, listed
from xl_isoquant.steps.coverage.settings import CERTIFICATE_FACTOR, settings

QUANTITIES, LINES = 30, 10
STANDARD, HALF_WIDTH, EXPANDED = "standard", "half-width", "expanded"
STATED_AS = choice(STANDARD, HALF_WIDTH, EXPANDED)
IN_UNIT, FRACTION = "in the unit of the value", "a fraction of the value"
CALCULATED_AS = choice(IN_UNIT, FRACTION)
DISTRIBUTION = choice(*get_args(Distribution))
FREEDOM = Kind("number", "a number, 1 or more", low=1)


def method(book: Book) -> None:
    sheet = book.method
    sheet.heading("Measurand", "Its equation goes on the sheet Method equation.")
    sheet.fields(
        Input("measurand", "What is measured", TEXT),
        Input(
            "unit", "Unit of the result", TEXT, help="No unit is converted: write any factor in the equation."
        ),
    )
    settings(book)
    sheet = book.add_sheet("Method equation", after=sheet)
    sheet.heading(
        "Measurement equation",
        "Type it as text, with + - * / ^ and functions such as SQRT, LN, LOG10 and EXP. Write decimals with "
        "a point. A step such as V = V0 + dV takes a line of its own. The last line is the result.",
    )
    sheet.table("equation", LINES, Input("line", "Equation", TEXT, width=100))


def data(book: Book) -> None:
    sheet = book.data
    sheet.heading(
        "Inputs",
        "Each input needs a name, a value and an uncertainty, which is 0 if the value is exact. To give an "
        "uncertainty by a formula, leave Uncertainty empty and use the last two columns.",
    )
    sheet.table(
        "quantities",
        QUANTITIES,
        Input(
            "name",
            "Name",
            TEXT,
            width=12,
            symbol="name",
            help="Write it as in the equation, with letters, digits and _.",
            also=("symbol",),
        ),
        Input("meaning", "Meaning", TEXT, width=26, also=("description",)),
        Input("value", "Value", NUMBER, symbol="x", also=("estimate",)),
        Input("unit", "Unit", TEXT, width=8),
        # Text, as a cell for numbers would turn a typed 1% into 0.01. So it can take no formula.
        Input(
            "uncertainty",
            "Uncertainty",
            TEXT,
            width=13,
            help="Type a number in the value's unit, or a relative uncertainty such as 1%. A formula goes in "
            "the column Or calculated.",
            also=("u", "standard uncertainty"),
        ),
        Input("stated_as", "Stated as", STATED_AS, width=12, help="Empty means a standard uncertainty."),
        Input("k", "k, if expanded", CERTIFICATE_FACTOR, width=10),
        Input(
            "distribution",
            "Distribution",
            DISTRIBUTION,
            width=13,
            help="Empty means normal. Choose t for a mean of few readings.",
        ),
        Input(
            "df",
            "Degrees of freedom",
            FREEDOM,
            width=11,
            symbol="ν",
            help="Empty means infinite.",
            also=("df",),
        ),
        Input(
            "calculated",
            "Or calculated",
            NON_NEGATIVE,
            help="Give the uncertainty by a formula here, in place of the column Uncertainty. Then say in "
            "the next column what the number is.",
        ),
        # It has no default, and no choice of per cent: either would misread a typed 1%.
        Input(
            "calculated_as",
            "That number is",
            CALCULATED_AS,
            width=24,
            help="As a fraction of the value, 0.01 is 1 %.",
        ),
    )
    sheet = book.add_sheet("Data correlations", after=sheet)
    sheet.heading("Correlations", "Inputs that are not paired here are independent.")
    sheet.table(
        "correlations",
        book.rows["correlations"],
        Input("first", "Input", listed("[quantities.name]"), width=16),
        Input("second", "Other input", listed("[quantities.name]"), width=16),
        Input("coefficient", "Coefficient", between(-1, 1), symbol="r", also=("r",)),
    )
