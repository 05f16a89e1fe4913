"""What the analyst types: formulae, transitions, the natural standard, and the areas."""

from xl_isoquant.sheets import NON_NEGATIVE, POSITIVE, READING, TEXT, Book, Input, between, choice

TRANSITIONS = range(1, 13)
ROWS = 48
SPIKE_INJECTIONS = range(1, 11)
MOST_LABELS = 12
LEAST_ENRICHMENT = 0.5
NATURAL, SPIKE, BLEND = "natural", "spike", "blend"
CLUSTERS = {"main": 0, "minus": -1, "plus": 1}  # and their hydrogen shifts
FORMULAE = {
    "precursor_nat": ("Natural precursor ion", "With its sign, such as C15H23O-."),
    "product_nat": ("Natural product ion", "Such as C9H9O-. Blank for single-stage MS."),
    "precursor_lab": ("Labelled precursor ion", "Such as C14[13C]H23O- or C17H19D3NO4+."),
    "product_lab": ("Labelled product ion", "With the labels that it keeps, such as C8[13C]H9O-."),
    "compound_nat": ("Natural compound", "The form that its concentration refers to, such as C15H24O."),
    "compound_lab": ("Labelled compound", "The same form, such as C14[13C]H24O."),
}
ENRICHMENT, U_ENRICHMENT = between(LEAST_ENRICHMENT, 1), between(0, 0.1)
U_STANDARD = between(0.05, 50)  # a cell holds 0.5% as 0.005, which must not pass for an uncertainty
U_AMOUNT = between(0, 50)
_YES_OR_NO = choice("yes", "no")


def method(book: Book) -> None:
    sheet = book.method
    sheet.fields(Input("lot", "Lot of the spike", TEXT, width=40, per_batch=True))
    sheet.heading("Formulae")
    sheet.fields(*(Input(name, label, TEXT, width=24, help=help) for name, (label, help) in FORMULAE.items()))
    sheet.heading("Natural standard and blends")
    sheet.fields(
        Input("standard_name", "Natural standard", TEXT, width=40, help="Its name and lot."),
        Input("unit", "Unit of concentration", TEXT, default="ng/g", help="Of mass, not molar."),
        Input("standard_conc", "Concentration of the standard", POSITIVE, unit="[unit]", required=True),
        Input(
            "u_standard",
            "Uncertainty of the standard",
            U_STANDARD,
            unit="%",
            required=True,
            help="Relative standard uncertainty, with purity and dilution. Type 0.5 for 0.5 %.",
        ),
        Input(
            "u_amount",
            "Uncertainty of an amount",
            U_AMOUNT,
            unit="%",
            required=True,
            help="Relative standard uncertainty of the balance or pipette.",
        ),
    )
    sheet.heading("Clusters and enrichment")
    needs = "Needs injections of the natural standard."
    sheet.fields(
        Input("fit_minus", "Fit a cluster with one H fewer", _YES_OR_NO, default="no", help=needs),
        Input("fit_plus", "Fit a cluster with one H more", _YES_OR_NO, default="no", help=needs),
        Input(
            "stated_enrichment",
            "Enrichment, if known",
            ENRICHMENT,
            per_batch=True,
            help="An atom fraction, such as 0.98. It replaces the measured one.",
        ),
        Input(
            "u_stated",
            "Uncertainty of that enrichment",
            U_ENRICHMENT,
            per_batch=True,
            help="A standard one, such as 0.003.",
        ),
    )
    sheet.heading("For the best ratio and transitions")
    sheet.fields(
        Input(
            "noise", "Noise of an area", POSITIVE, unit="%", default=1, required=True, help="Of that area."
        ),
        Input(
            "background",
            "Noise at no signal",
            NON_NEGATIVE,
            unit="%",
            default=0.1,
            required=True,
            help="Of the signal of all ions together.",
        ),
        Input(
            "to_keep",
            "Transitions to keep",
            between(2, len(TRANSITIONS), whole=True),
            default=3,
            required=True,
        ),
    )
    sheet.heading("Transitions", "Their order here is that of Area 1, Area 2 and so on in Data.")
    sheet.table(
        "transitions",
        len(TRANSITIONS),
        Input("transition", "Transition", TEXT, help="Such as 219>133, or 219 for single-stage MS."),
        Input("in_blends", "Used for the blends", _YES_OR_NO, width=12, help="Blank means yes."),
    )


def data(book: Book) -> None:
    book.data.heading(
        "Injections",
        "The natural standard alone, the spike alone (up to ten), and blends. Type 0 for no signal. "
        "Injections of one blend have the same name.",
    )
    amount = "For a blend: a mass or a volume, in the same unit for both."
    book.data.table(
        "measurements",
        ROWS,
        Input("sample", "Sample", TEXT, width=18, also=("name", "sample name", "injection")),
        Input("type", "Type", choice(NATURAL, SPIKE, BLEND), width=9, also=("sample type",)),
        Input("standard_qty", "Amount of standard", POSITIVE, width=10, help=amount),
        Input("spike_qty", "Amount of spike", POSITIVE, width=10, help=amount),
        *(
            Input(
                f"area_{n}",
                f'="Area {n}"&IFERROR(" "&[transitions.transition#{n}],"")',
                READING,
                width=9,
                also=(f"Area {n}",),
            )
            for n in TRANSITIONS
        ),
        excludable="[@sample]",
    )
