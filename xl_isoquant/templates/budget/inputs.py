"""What the analyst types: glassware and solutions on Method, areas and QC runs on Data."""

from xl_isoquant.sheets import (
    COUNT,
    NON_NEGATIVE,
    NUMBER,
    POSITIVE,
    TEXT,
    Book,
    Input,
    Item,
    between,
    choice,
    listed,
)
from xl_isoquant.templates import coverage
from xl_isoquant.templates.curves.fit import Fit
from xl_isoquant.templates.curves.readings import area_inputs

DEVICES, SOLUTIONS, QC_LEVELS = 15, 20, 10
PROPAGATED, PAPER = "propagated", "as in the paper"
WEIGHTINGS = ("none", "1/x", "1/x2", "1/y", "1/y2")
SHAPE, EXPANSION = choice("normal", "rectangular", "triangular"), between(0, 0.01)
CONVENTION = Input(
    "convention",
    "Calibrators' uncertainty",
    choice(PROPAGATED, PAPER),
    default=PROPAGATED,
    required=True,
    width=16,
    help="The paper's Eq. 10 counts the stock once for each calibrator. See About.",
)
_DEVICE = listed("[devices.name]")


def curve(book: Book) -> Fit:
    return Fit(
        "curve",
        "[standard.conc]",
        "[standard.response]",
        book.rows["standards"],
        model='"linear"',
        weights="[weights]",
        models=("linear",),
        weightings=WEIGHTINGS,
        items=(
            Item("intercept", "Intercept"),
            Item("slope", "Slope"),
            Item("residual_sd", "Residual standard deviation"),
        ),
    )


def method(book: Book) -> None:
    sheet = book.method
    sheet.heading("Settings")
    sheet.fields(
        Input("analyte", "Analyte", TEXT, width=40),
        Input(
            "unit",
            "Unit of concentration",
            TEXT,
            default="ng/mL",
            help="Of the stock, the QCs and the result.",
        ),
        Input("volume_unit", "Unit of volume", TEXT, default="µL", help="The same for pipettes and flasks."),
        Input("weights", "Weights of the line", choice(*WEIGHTINGS), default="1/x2", required=True),
        CONVENTION,
        Input(
            "temperature",
            "Temperature range, ±",
            NON_NEGATIVE,
            unit="°C",
            help="About the glassware's calibration temperature.",
        ),
    )
    sheet.heading(
        "Dilution of the sample",
        "Leave these empty if the sample is not diluted. They add uncertainty, but no factor: the "
        "calibrators must be diluted in the same way.",
    )
    sheet.fields(
        Input("sample_device", "Sample taken with", _DEVICE, width=16),
        Input(
            "diluent_device",
            "Diluent added with",
            _DEVICE,
            width=16,
            help="The internal standard counts as diluent.",
        ),
        Input("diluent_times", "Times", COUNT, help="Blank means once."),
    )
    coverage.settings(sheet)
    sheet.heading("Pipettes and flasks", "A row for each volume that is used.")
    sheet.table(
        "devices",
        DEVICES,
        Input("name", "Name", TEXT, width=16),
        Input("volume", "Volume", POSITIVE, unit="[volume_unit]", width=16),
        Input("tolerance", "Certificate or tolerance, ±", NON_NEGATIVE, unit="[volume_unit]", width=14),
        Input("distribution", "Distribution", SHAPE, width=13, help="normal for a certificate with a k."),
        Input("k", "k, if normal", coverage.FACTOR),
        Input(
            "repeatability",
            "Repeatability, as an SD",
            NON_NEGATIVE,
            unit="[volume_unit]",
            width=14,
            help="Optional.",
        ),
        Input(
            "expansion",
            "The liquid's expansion per °C",
            EXPANSION,
            width=14,
            help="Optional: 0.00149 for methanol in the paper.",
        ),
    )
    sheet.heading(
        "Solutions",
        "A stock has a concentration and its certificate. Any other solution is made from one above it: made "
        "up in a flask, or mixed with a diluent.",
    )
    sheet.table(
        "solutions",
        SOLUTIONS,
        Input("name", "Solution", TEXT, width=16),
        Input("certified", "Stock: concentration", POSITIVE, unit="[unit]", width=16),
        Input("expanded", "Stock: expanded uncertainty", NON_NEGATIVE, unit="[unit]"),
        Input("k", "Stock: k", coverage.FACTOR),
        Input("parent", "Made from", listed("[solutions.name]"), width=14),
        Input("pipette", "Aliquot taken with", _DEVICE, width=14),
        Input("flask", "Made up in", _DEVICE, width=14),
        Input("diluent", "Or diluent added with", _DEVICE, width=14),
        Input("times", "Times", COUNT, width=8, help="How often the diluent is added. Blank means once."),
    )


def data(book: Book) -> None:
    sheet = book.data
    sheet.heading("The sample")
    sheet.fields(
        Input("sample_area", "Area", NUMBER, required=True),
        Input("sample_istd_area", "Internal standard's area", POSITIVE, help="Empty if the method has none."),
    )
    sheet.heading("Calibrators", "A row for each point of the line.")
    sheet.table(
        "standards",
        book.rows["standards"],
        Input("sample", "Solution", listed("[solutions.name]"), width=16, also=("name", "sample name")),
        *area_inputs(),
        Input(
            "sd",
            "SD of the response",
            NON_NEGATIVE,
            help="Of the area ratio, for the simulation. Blank takes the scatter about the line.",
        ),
        excludable='"Calibrator "&[@sample]',
    )
    sheet.heading("QC runs", "A row for each level on each day.")
    sheet.table(
        "qc",
        book.rows["qc"],
        Input("nominal", "Level", POSITIVE, unit="[unit]", also=("nominal",)),
        Input("mean", "Mean", POSITIVE, unit="[unit]"),
        Input("sd", "Standard deviation", NON_NEGATIVE, unit="[unit]"),
        Input("n", "Results", between(2, 1000, whole=True)),
        excludable='"QC "&[@nominal]',
    )
