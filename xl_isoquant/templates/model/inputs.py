"""What the analyst types: the equation, its inputs and their correlations."""

from typing import get_args

from xl_isoquant.core.quantities import Distribution
from xl_isoquant.sheets import NUMBER, TEXT, Book, Input, Kind, between, choice, listed
from xl_isoquant.templates import coverage

QUANTITIES, LINES = 30, 10
STANDARD, HALF_WIDTH, EXPANDED = "standard", "half-width", "expanded"
STATED_AS = choice(STANDARD, HALF_WIDTH, EXPANDED)
DISTRIBUTION = choice(*get_args(Distribution))
FREEDOM = Kind("number", "a number, 1 or more", low=1)


def method(book: Book) -> None:
    sheet = book.method
    sheet.heading("Measurand")
    sheet.fields(
        Input("measurand", "What is measured", TEXT, width=40),
        Input(
            "unit", "Unit of the result", TEXT, help="No unit is converted: write any factor in the equation."
        ),
    )
    sheet.heading(
        "Measurement equation",
        "Type it as text, with + - * / ^ and functions such as SQRT, LN, LOG10 and EXP. Write decimals with "
        "a point. A step such as V = V0 + dV takes a line of its own; the last line is the result.",
    )
    sheet.table("equation", LINES, Input("line", "Equation", TEXT, width=56))
    coverage.settings(sheet)


def data(book: Book) -> None:
    sheet = book.data
    sheet.heading("Inputs", "Each needs a name, a value and an uncertainty: 0 if it is exact.")
    sheet.table(
        "quantities",
        QUANTITIES,
        Input(
            "name",
            "Name",
            TEXT,
            width=14,
            help="As in the equation: letters, digits and _.",
            also=("symbol",),
        ),
        Input("meaning", "Meaning", TEXT, width=28, also=("description",)),
        Input("value", "Value", NUMBER, also=("estimate",)),
        Input("unit", "Unit", TEXT, width=9),
        # Text, as a cell for numbers would turn a typed 1% into 0.01.
        Input(
            "uncertainty",
            "Uncertainty",
            TEXT,
            width=13,
            help="In the value's unit, or relative: 1%.",
            also=("u", "standard uncertainty"),
        ),
        Input("stated_as", "Stated as", STATED_AS, width=12, help="Blank means a standard uncertainty."),
        Input("k", "k, if expanded", coverage.FACTOR, width=10),
        Input("distribution", "Distribution", DISTRIBUTION, width=13, help="Blank means normal."),
        Input("df", "Degrees of freedom", FREEDOM, width=11, help="Blank means infinite.", also=("df",)),
    )
    sheet.heading("Correlations", "Inputs that are not paired here are independent.")
    sheet.table(
        "correlations",
        book.rows["correlations"],
        Input("first", "Input", listed("[quantities.name]"), width=14),
        Input("second", "Other input", listed("[quantities.name]"), width=14),
        Input("coefficient", "Coefficient", between(-1, 1), also=("r",)),
    )
