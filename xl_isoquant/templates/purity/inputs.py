"""What the analyst types: the certificates, the validated levels, and the weighings."""

from xl_isoquant.core.purity import FINEST_ROUNDING, REFERENCE_RANGE, ROUNDING
from xl_isoquant.sheets import NON_NEGATIVE, POSITIVE, TEXT, Book, Input, between, choice, listed

LEVELS = 30
REFERENCE_PURITY = between(91, 100)
FREEDOM = between(1, 100_000)
STUDENT, TWO = "Student's t", "k = 2"
COVERAGE = choice(STUDENT, TWO)


def of_sample(column: str) -> str:
    """The value for this portion's sample, in a column that has a row per sample."""
    return f"INDEX([{column}],[@member.line])"


def method(book: Book) -> None:
    sheet = book.method
    sheet.heading("Pipette and balance", "Take U and k from their certificates.")
    sheet.fields(
        Input(
            "usual_volume",
            "Volume of solvent",
            POSITIVE,
            unit="mL",
            symbol="V_Method",
            help="It holds unless a row of Data has its own.",
        ),
        Input(
            "volume_expanded",
            "U of the volume",
            NON_NEGATIVE,
            unit="mL",
            symbol="U_V",
            required=True,
            help="This is the expanded uncertainty. For 0.6 µL, type 0.0006.",
        ),
        _coverage("volume", "k_V"),
        Input(
            "mass_expanded",
            "U of the mass",
            NON_NEGATIVE,
            unit="mg",
            symbol="U_W",
            required=True,
            help="This is the expanded uncertainty. For 30 µg, type 0.03.",
        ),
        _coverage("mass", "k_W"),
    )
    sheet.heading("Rounding and the reference standard")
    sheet.fields(
        Input(
            "rounding",
            "Width of the rounding error",
            NON_NEGATIVE,
            unit="% by mass",
            symbol="d",
            default=ROUNDING,
            unlikely_below=FINEST_ROUNDING,
            required=True,
            help="The paper takes 0.5. Type 1 if you report whole numbers, or 0 to leave this term out.",
        ),
        Input(
            "reference_purity",
            "The standard's purity is at least",
            REFERENCE_PURITY,
            unit="%",
            symbol="P",
            default=100 * (1 - REFERENCE_RANGE),
            required=True,
            help="Take it from the reference standard's certificate.",
        ),
    )
    sheet.heading("The expanded uncertainty")
    sheet.fields(
        Input(
            "coverage",
            "Coverage factor",
            COVERAGE,
            default=STUDENT,
            earlier=TWO,
            required=True,
            help="Student's t covers 95 % however few the portions are. The paper's k = 2 covers less.",
        )
    )
    sheet = book.add_sheet("Method levels", after=sheet)
    sheet.heading(
        "Validated levels",
        "Give the standard uncertainty u(C) of the concentration at each level. It must include the bias: in "
        "the validation template, take u(C) and its degrees of freedom from the sheet Report uncertainty.",
    )
    sheet.table(
        "levels",
        LEVELS,
        Input("analyte", "Analyte", TEXT, also=("compound",)),
        Input("conc", "Concentration", POSITIVE, unit="mg/mL", width=15, symbol="C on Method levels"),
        Input(
            "u_conc",
            "u(C)",
            NON_NEGATIVE,
            unit="mg/mL",
            width=15,
            symbol="u(C) on Method levels",
            help="This is √(u² + bias²), in mg/mL. It is interpolated between levels.",
        ),
        Input(
            "df",
            "Degrees of freedom",
            FREEDOM,
            width=15,
            symbol="ν on Method levels",
            help="If this is empty, u(C) counts as well known.",
        ),
    )


def _coverage(of: str, symbol: str) -> Input:
    words = "This is the coverage factor that belongs to that U."
    return Input(f"{of}_k", f"k of the {of}", POSITIVE, default=2, required=True, symbol=symbol, help=words)


def data(book: Book) -> None:
    book.data.heading(
        "Weighings",
        "Give a row for each portion and analyte. Rows with the same sample and analyte are replicates.",
    )
    book.data.table(
        "weighings",
        book.rows["weighings"],
        Input("sample", "Sample", TEXT, width=24, also=("name", "sample name", "exhibit")),
        Input("analyte", "Analyte", listed("[levels.analyte]"), also=("compound",)),
        Input("mass", "Mass of powder", POSITIVE, unit="mg", symbol="W", also=("mass", "weight")),
        Input(
            "conc",
            "Concentration",
            NON_NEGATIVE,
            unit="mg/mL",
            width=15,
            symbol="C",
            help="Give the concentration that was read from the calibration curve.",
            also=("conc found",),
        ),
        Input(
            "volume",
            "Volume",
            POSITIVE,
            unit="mL",
            symbol="V_Data",
            help="Empty means the volume on Method.",
            also=("flask volume",),
        ),
        Input(
            "u_heterogeneity",
            "Heterogeneity, if known",
            NON_NEGATIVE,
            unit="% by mass",
            width=16,
            symbol="u(h) on Data",
            help="This standard uncertainty replaces the portions' scatter. A single portion needs it. It is "
            "not relative: 2 % of a purity of 30 is 0.6.",
        ),
        excludable='[@sample]&", "&[@analyte]',
    )
