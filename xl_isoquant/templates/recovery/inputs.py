"""What the analyst types: the analytes and their spikes, the recoveries, and any reference data."""

from xl_isoquant.core.outliers import HAMPEL_THRESHOLD
from xl_isoquant.sheets import (
    COUNT,
    NON_NEGATIVE,
    NUMBER,
    POSITIVE,
    READING,
    TEXT,
    Book,
    Input,
    between,
    choice,
    listed,
)

OFF, DILUTION, SPIKING = "off", "dilution", "spiking"
GLASSWARE_ROWS = 12

TYPED_RECOVERY = Input("recovery", "Recovery", unit="%", help="Such as 98. Or give the next three instead.")
QC_RESULTS = (
    Input("found", "Or: found in the QC", help="In any one unit.", also=("found", "result")),
    Input("unspiked", "Found before spiking", help="Type 0 for none.", also=("blank",)),
    Input("added", "Added by the spike", POSITIVE, also=("spiked",)),
)
PAIR = Input("first", "First result", POSITIVE), Input("second", "Second result", POSITIVE)
MATERIAL = (
    Input("mean", "Mean result", NUMBER),
    Input("rsd", "RSD", NON_NEGATIVE, unit="%"),
    Input("n", "Number of results", COUNT),
    Input("certified", "Certified value", POSITIVE),
    Input("expanded", "Certificate's U", NON_NEGATIVE, help="In the unit of the certified value."),
    Input("k", "Certificate's k", POSITIVE, help="Usually 2."),
)
ROUND = (
    Input("result", "Result", NUMBER),
    Input("assigned", "Assigned value", POSITIVE),
    Input(
        "rsd_between",
        "For u(c): RSD between labs",
        NON_NEGATIVE,
        unit="%",
        help="For a median or a robust mean, 1.25 times the robust RSD.",
    ),
    Input("labs", "For u(c): number of labs", COUNT),
)


def method(book: Book) -> None:
    sheet = book.method
    sheet.heading("Settings")
    sheet.fields(
        Input("screening", "Outlier screening", choice("Hampel", OFF), default="Hampel", required=True),
        Input(
            "threshold",
            "Hampel threshold",
            between(1, 100),
            default=HAMPEL_THRESHOLD,
            required=True,
            help="In unscaled median absolute deviations.",
        ),
        Input("recovery_low", "Lowest recovery", NON_NEGATIVE, unit="%", default=70, required=True),
        Input("recovery_high", "Highest recovery", POSITIVE, unit="%", default=120, required=True),
        Input("spread_limit", "Highest RSD and u(c)", POSITIVE, unit="%", default=30, required=True),
    )
    sheet.heading("Methods", "One, or two to compare. A row of data that names none belongs to the first.")
    sheet.table("methods", 2, Input("name", "Method", TEXT))
    sheet.heading(
        "Analytes and levels",
        "A line for each analyte at each spiked level. Type u(conc) and u(vol) if you know them. Otherwise "
        "give the standard's certificate, and list the glassware below.",
    )
    control = "Optional. It replaces the recoveries' RSD in u(c), together with any duplicates."
    sheet.table(
        "lines",
        book.rows["lines"],
        Input("analyte", "Analyte", TEXT, also=("compound",)),
        Input("level", "Level", TEXT, width=12, help="Such as low. May be blank if there is only one."),
        Input("u_conc", "u(conc)", NON_NEGATIVE, unit="%", help="Of the spiking solution. For 1 %, type 1."),
        Input("u_vol", "u(vol)", NON_NEGATIVE, unit="%", help="Of the volume added. For 1 %, type 1."),
        Input("certificate", "Or: certificate's U", NON_NEGATIVE, unit="%", help="Used if u(conc) is blank."),
        Input("k", "Certificate's k", POSITIVE, help="Usually 2. For plain limits, 1.732."),
        Input("control_1", "Control RSD, first method", NON_NEGATIVE, unit="%", help=control),
        Input("control_2", "Control RSD, second method", NON_NEGATIVE, unit="%", help=control),
    )
    sheet.heading(
        "Glassware",
        "A row for each use of a pipette or flask. Dilution of the standard adds to u(conc); spiking makes "
        "u(vol). Volume, tolerance and repeatability share a unit.",
    )
    sheet.table(
        "glassware",
        GLASSWARE_ROWS,
        Input("name", "Pipette or flask", TEXT),
        Input("level", "Only for level", TEXT, width=12, help="Blank means every level."),
        Input("purpose", "Used for", choice(DILUTION, SPIKING), width=12),
        Input("volume", "Volume", POSITIVE),
        Input("tolerance", "Tolerance, ±", NON_NEGATIVE, help="Taken as rectangular."),
        Input("sd", "Repeatability", NON_NEGATIVE, help="Optional: a standard deviation."),
    )


def data(book: Book) -> None:
    book.data.heading(
        "Spiked samples",
        "A row per recovery. Give it in per cent, or give the three concentrations of Eq. 1.",
    )
    sample = Input("sample", "Sample", TEXT, also=("name", "sample name"))
    book.data.table(
        "recoveries",
        book.rows["recoveries"],
        sample,
        *_set_names(),
        TYPED_RECOVERY,
        *QC_RESULTS,
        excludable=_described("sample"),
    )
    sheet = book.add_sheet("Data references", after=book.data)
    sheet.text("Everything on this sheet is optional.")
    sheet.heading(
        "Proficiency tests",
        "With the standard deviation, a row gives a z-score. With the last two numbers, it counts towards "
        "u(c) from proficiency tests.",
    )
    sheet.table(
        "rounds",
        book.rows["rounds"],
        Input("name", "Round or sample", TEXT),
        *_set_names(),
        Input("result", "Result", READING),
        ROUND[1],
        Input("sd", "Standard deviation for z", POSITIVE, help="In the unit of the result."),
        *ROUND[2:],
        excludable=_described("name"),
    )
    sheet.heading("Certified reference materials", "A row per material and analyte.")
    material = Input("name", "Material", TEXT)
    sheet.table(
        "materials", book.rows["materials"], material, *_set_names(), *MATERIAL, excludable=_described("name")
    )
    sheet.heading(
        "Duplicates",
        "Routine samples analysed twice. Their RSD is added to the control sample's, which goes on Method.",
    )
    sheet.table(
        "duplicates", book.rows["duplicates"], sample, *_set_names(), *PAIR, excludable=_described("sample")
    )


def _set_names() -> list[Input]:
    return [
        Input("analyte", "Analyte", listed("[lines.analyte]"), width=14, also=("compound",)),
        Input("level", "Level", listed("[lines.level]"), width=11),
        Input("method", "Method", listed("[methods.name]"), width=12),
    ]


def _described(first: str) -> str:
    return f'TRIM([@{first}]&" "&[@analyte]&" "&[@level]&" "&[@method])'
