"""What the analyst types: the method's analytes and patterns, and the batch's areas."""

from xl_isoquant.core.deconvolution import AREA_TOLERANCE
from xl_isoquant.sheets import (
    COUNT,
    NON_NEGATIVE,
    POSITIVE,
    READING,
    TEXT,
    Book,
    Input,
    between,
    choice,
    listed,
)

MEASURED, FORMULAE = "measured", "formulae"
AS_CONCENTRATION, AS_AMOUNT = "concentration", "amount"
ANALYTES = 10
TRANSITIONS = range(1, 11)
PATTERN_ROWS = ANALYTES * len(TRANSITIONS)


def of_analyte(column: str, number: str = "[@injection.analyte]") -> str:
    """The value for this row's analyte, in a column that has a row per analyte."""
    return f"INDEX([{column}],{number})"


def method(book: Book) -> None:
    sheet = book.method
    sheet.heading("Settings")
    sheet.fields(
        Input(
            "unit",
            "Unit of concentration",
            TEXT,
            default="µg/L",
            help="It is the unit of the spikes and of the results.",
        ),
        Input(
            "qty_unit", "Unit of the amounts", TEXT, default="mL", help="It is the same for spike and sample."
        ),
        Input(
            "usual_spike_qty",
            "Amount of spike",
            POSITIVE,
            unit="[qty_unit]",
            help="It holds unless a row of Data has its own.",
        ),
        Input(
            "usual_sample_qty",
            "Amount of sample",
            POSITIVE,
            unit="[qty_unit]",
            help="Give it before any dilution. A row of Data may have its own.",
        ),
        Input(
            "blank_as",
            "Subtract the blanks as",
            choice(AS_CONCENTRATION, AS_AMOUNT),
            help="Choose concentration if they stand for the matrix, and amount if the procedure "
            "contaminates. Empty means concentration.",
            lines=2,
        ),
        Input("coverage", "Coverage factor k", between(1, 15), default=2, required=True, symbol="k"),
        Input(
            "recovery_low",
            "Lowest QC recovery",
            NON_NEGATIVE,
            unit="%",
            default=70,
            required=True,
            unlikely_below=0,
        ),
        Input(
            "recovery_high",
            "Highest QC recovery",
            POSITIVE,
            unit="%",
            default=120,
            required=True,
            unlikely_below=10,
        ),
        Input(
            "ion_tolerance",
            "Ion ratio tolerance",
            between(1, 99),
            unit="%",
            default=30,
            required=True,
            help="It is relative to the reference ratio.",
        ),
        Input(
            "area_tolerance",
            "Area tolerance",
            between(1, 1000),
            unit="%",
            default=AREA_TOLERANCE,
            required=True,
            help="An area further than this from its fitted area is a caution.",
        ),
        Input(
            "plotted_row",
            "Row of Data to chart",
            COUNT,
            default=1,
            per_batch=True,
            help="The sheet Report details draws this injection's pattern.",
        ),
    )
    sheet = book.add_sheet("Method analytes", after=sheet)
    sheet.heading(
        "Analytes",
        "Give the name, the spike's concentration and, unless your unit is molar, both molar masses.",
    )
    sheet.table(
        "analytes",
        ANALYTES,
        Input("name", "Analyte", TEXT, also=("compound",)),
        Input(
            "spike_conc",
            "Spike",
            POSITIVE,
            symbol="c_spike",
            unit="[unit]",
            width=15,
            help="The labelled standard's concentration.",
        ),
        Input(
            "mass_nat",
            "Molar mass, natural",
            POSITIVE,
            symbol="M_nat",
            unit="g/mol",
            help="Leave both masses empty for molar units.",
        ),
        Input("mass_lab", "Molar mass, labelled", POSITIVE, symbol="M_lab", unit="g/mol"),
        Input("lod", "LOD", NON_NEGATIVE, symbol="LOD", unit="[unit]"),
        Input("loq", "LOQ", NON_NEGATIVE, symbol="LOQ", unit="[unit]"),
        Input(
            "u_c",
            "Method's u(c)",
            NON_NEGATIVE,
            unit="%",
            symbol="u(c)_method",
            unlikely_below=0,
            help="The relative standard uncertainty, such as 14.5.",
        ),
        Input(
            "level",
            "Level of that u(c)",
            POSITIVE,
            unit="[unit]",
            symbol="c_high",
            help="Give this and the next two only if the method has a u(c) at two levels.",
        ),
        Input(
            "u_c_low", "u(c) at a lower level", NON_NEGATIVE, unit="%", symbol="u(c)_low", unlikely_below=0
        ),
        Input("low_level", "That lower level", POSITIVE, unit="[unit]", symbol="c_low"),
        Input(
            "reference",
            "Reference ion ratio",
            POSITIVE,
            symbol="IR_ref",
            help="Qualifier area over Area 1 in a natural standard.",
        ),
        Input(
            "at_qualifier",
            "Labelled abundance at the qualifier",
            NON_NEGATIVE,
            symbol="L_q",
            help="On the scale of the patterns. Empty means 0.",
        ),
        Input("source", "Patterns from", choice(MEASURED, FORMULAE), width=11, help="Empty means measured."),
        Input("precursor_nat", "Natural precursor ion", TEXT, help="Such as C17H22NO4+."),
        Input(
            "product_nat",
            "Natural product ion",
            TEXT,
            help="Such as C10H16NO2+. Leave it empty for single-stage MS.",
        ),
        Input("precursor_lab", "Labelled precursor ion", TEXT, help="Such as C17H19D3NO4+."),
        Input("product_lab", "Labelled product ion", TEXT, help="Such as C10H13D3NO2+."),
        Input("enrichment", "Enrichment", between(0, 1), help="The labels' atom fraction, such as 0.99."),
    )
    sheet = book.add_sheet("Method patterns", after=sheet)
    sheet.heading(
        "Patterns",
        "Give 2 to 10 transitions for each analyte. Their order here is that of Area 1, Area 2 and so on in "
        "Data. An analyte with patterns from formulae needs no abundances.",
    )
    abundance = "As a fraction of the whole pattern. Type 0 for none."
    sheet.table(
        "patterns",
        PATTERN_ROWS,
        Input("analyte", "Analyte", listed("[analytes.name]"), also=("compound",)),
        Input("transition", "Transition", TEXT, width=15, help="Such as 304>182."),
        Input("natural", "Natural abundance", NON_NEGATIVE, help=abundance),
        Input("labelled", "Labelled abundance", NON_NEGATIVE, help=abundance),
    )


def data(book: Book) -> None:
    book.data.heading(
        "Injections",
        "Give a row for each injection and analyte. Type 0 for a transition with no signal; n.d. gives no "
        "result.",
    )
    book.data.table(
        "injections",
        book.rows["injections"],
        Input("sample", "Sample", TEXT, width=24, also=("name", "sample name", "injection")),
        Input("analyte", "Analyte", listed("[analytes.name]"), width=14, also=("compound",)),
        *(Input(f"area_{n}", f"Area {n}", READING, width=11, symbol=f"A{n}") for n in TRANSITIONS),
        Input(
            "qualifier",
            "Qualifier area",
            READING,
            width=11,
            symbol="A_q",
            help="Optional: the confirming transition.",
        ),
        Input("type", "Type", choice("sample", "blank", "QC"), width=9, also=("sample type",)),
        Input(
            "spike_qty",
            "Amount of spike",
            POSITIVE,
            unit="[qty_unit]",
            help="Empty means the amount on Method.",
        ),
        Input(
            "sample_qty",
            "Amount of sample",
            POSITIVE,
            unit="[qty_unit]",
            help="Empty means the amount on Method.",
        ),
        Input(
            "added",
            "QC: added",
            POSITIVE,
            symbol="c_added",
            unit="[unit]",
            help="The concentration that spiking the QC added.",
        ),
        Input("unspiked", "QC: made from sample", TEXT, help="Empty means a matrix free of the analyte."),
        excludable='[@sample]&", "&[@analyte]',
    )
