"""What the analyst types: the certificates, the validated levels, and the weighings."""

from xl_isoquant.core.purity import REFERENCE_RANGE, ROUNDING
from xl_isoquant.sheets import NON_NEGATIVE, POSITIVE, TEXT, Book, Input, between, listed

LEVELS = 30
REFERENCE_PURITY = between(91, 100)


def method(book: Book) -> None:
    sheet = book.method
    sheet.heading("Pipette and balance", "From their certificates.")
    sheet.fields(
        Input(
            "usual_volume", "Volume of solvent", POSITIVE, unit="mL", help="Unless a row of Data has its own."
        ),
        Input(
            "volume_expanded",
            "U of the volume",
            NON_NEGATIVE,
            unit="mL",
            required=True,
            help="0.6 µL is 0.0006.",
        ),
        Input("volume_k", "k of the volume", POSITIVE, default=2, required=True),
        Input("mass_expanded", "U of the mass", NON_NEGATIVE, unit="mg", required=True),
        Input("mass_k", "k of the mass", POSITIVE, default=2, required=True),
    )
    sheet.heading("Rounding and the reference standard")
    sheet.fields(
        Input(
            "rounding",
            "Width of the rounding error",
            NON_NEGATIVE,
            unit="% by mass",
            default=ROUNDING,
            required=True,
            help="The paper takes 0.5. Type 1 if you report whole numbers, 0 for no such term.",
        ),
        Input(
            "reference_purity",
            "The standard's purity is at least",
            REFERENCE_PURITY,
            unit="%",
            default=100 * (1 - REFERENCE_RANGE),
            required=True,
        ),
    )
    sheet.heading(
        "Validated levels",
        "The standard uncertainty of a concentration at each level, for instance from the validation "
        "template. Between levels it is interpolated.",
    )
    sheet.table(
        "levels",
        LEVELS,
        Input("analyte", "Analyte", TEXT, also=("compound",)),
        Input("conc", "Concentration", POSITIVE, unit="mg/mL", width=15),
        Input("u_conc", "u(C)", NON_NEGATIVE, unit="mg/mL", width=15),
    )


def data(book: Book) -> None:
    book.data.heading(
        "Weighings", "A row per portion and analyte. Rows with the same sample and analyte are replicates."
    )
    book.data.table(
        "weighings",
        book.rows["weighings"],
        Input("sample", "Sample", TEXT, width=24, also=("name", "sample name", "exhibit")),
        Input("analyte", "Analyte", listed("[levels.analyte]"), also=("compound",)),
        Input("mass", "Mass of powder", POSITIVE, unit="mg", also=("mass", "weight")),
        Input(
            "conc",
            "Concentration",
            NON_NEGATIVE,
            unit="mg/mL",
            width=15,
            help="From the calibration curve.",
            also=("conc found",),
        ),
        Input(
            "volume",
            "Volume",
            POSITIVE,
            unit="mL",
            help="Blank takes the volume on Method.",
            also=("flask volume",),
        ),
        Input(
            "u_heterogeneity",
            "Heterogeneity, if known",
            NON_NEGATIVE,
            unit="% by mass",
            width=16,
            help="A standard uncertainty, in place of the portions' scatter. One portion alone needs it.",
        ),
        excludable='[@sample]&", "&[@analyte]',
    )
