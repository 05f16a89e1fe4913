"""What the analyst types: sites, markers and each day's concentration and flow."""

from dataclasses import replace

from xl_isoquant.sheets import NON_NEGATIVE, POSITIVE, READING, TEXT, Book, Input, choice, listed

SITES = MARKERS = 10
ALTERNATIVES = 8
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
HALF, ZERO, WHOLE, OMIT = "half the LOQ", "zero", "the LOQ", "leave out"
PER_1000 = "mg/day/1000 people"
STEPS = {
    "sampling": ("Sampling", "u(S)"),
    "stability": ("Stability", "u(BS)"),
    "analysis": ("Analysis", "u(BA)"),
    "excretion": ("Excretion", "u(EU)"),
    "population": ("Population", "u(PE)"),
}
_IN_PER_CENT = "A relative standard uncertainty. Type 10 for 10 %."


def lines(book: Book) -> int:
    """How many pairs of site and marker the Report holds: as many as the rows allow a week each."""
    return min(SITES * MARKERS, max(8, book.rows["samples"] // len(WEEKDAYS)))


def _uncertainty(step: str, help: str = _IN_PER_CENT) -> Input:
    return Input(f"u_{step}", f"u, {step}", NON_NEGATIVE, unit="%", help=help)


def method(book: Book) -> None:
    sheet = book.method
    sheet.heading("Settings")
    sheet.fields(
        Input(
            "below_loq",
            "A result below the LOQ counts as",
            choice(HALF, ZERO, WHOLE, OMIT),
            default=HALF,
            required=True,
            width=24,
            help="Leaving such days out raises the mean.",
        ),
        replace(_uncertainty("sampling"), width=24),
        Input("chart_site", "Site to chart", listed("[sites.name]"), width=24, help="Blank: the first."),
        Input(
            "chart_marker", "Marker to chart", listed("[markers.name]"), width=24, help="Blank: the first."
        ),
    )
    sheet.heading("Sites")
    sheet.table(
        "sites",
        SITES,
        Input("name", "Site", TEXT, width=24, also=("plant", "WWTP", "city")),
        Input("population", "Population", POSITIVE, format="#,##0", also=("inhabitants",)),
        _uncertainty("population"),
    )
    sheet.heading("Markers", "A marker is what is measured in the wastewater: the drug, or its metabolite.")
    sheet.table(
        "markers",
        MARKERS,
        Input("name", "Marker", TEXT, also=("analyte", "compound", "biomarker")),
        Input("loq", "LOQ", POSITIVE, unit="ng/L"),
        Input(
            "factor",
            "Correction factor",
            POSITIVE,
            help="The drug's molar mass over the marker's, divided by the fraction excreted as the marker. "
            "Blank gives a load alone.",
        ),
        _uncertainty("stability"),
        _uncertainty("analysis", "The method's u(c), for instance from the recovery template."),
        _uncertainty("excretion"),
        Input("drug", "Drug consumed", TEXT, help="Blank: the marker itself."),
        Input("source", "Source of the factor", TEXT, width=44),
    )
    sheet.heading(
        "Other analytical methods",
        "Optional: what the uncertainty of the charted site and marker would be with another analysis.",
    )
    sheet.table(
        "alternatives", ALTERNATIVES, Input("name", "Analytical method", TEXT), _uncertainty("analysis")
    )


def data(book: Book) -> None:
    book.data.heading("Samples", "A row per day, site and marker, from 24-hour composite samples.")
    book.data.table(
        "samples",
        book.rows["samples"],
        Input(
            "date",
            "Date",
            TEXT,
            format="yyyy-mm-dd",
            width=13,
            also=("day",),
            help="The day that the sample covers, such as 2021-03-16, or its weekday.",
        ),
        Input("site", "Site", listed("[sites.name]"), also=("plant", "WWTP", "city")),
        Input("marker", "Marker", listed("[markers.name]"), also=("analyte", "compound", "biomarker")),
        Input("conc", "Concentration", READING, unit="ng/L", width=15, help="A number, <LOQ or n.d."),
        Input("flow", "Flow", POSITIVE, unit="m³/day", format="#,##0"),
        Input("population", "Population", POSITIVE, format="#,##0", help="Blank takes the site's."),
        excludable='[@site]&", "&[@marker]',
    )
