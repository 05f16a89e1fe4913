"""The call of the add-in. It takes no number from Audit, so that the two can be compared."""

from xl_isoquant.core.purity import USUAL_CONFIDENCE
from xl_isoquant.sheets import Book, Item, Sheet, Step
from xl_isoquant.templates.purity.inputs import STUDENT, of_sample
from xl_isoquant.templates.purity.workings import USABLE

TERMS = {
    "measurement": "Measurement",
    "rounding": "Rounding",
    "reference": "Reference",
    "heterogeneity": "Heterogeneity",
}


def _zero_as_text(number: str) -> str:
    """Calc cannot tell a 0 from a skipped argument."""
    return f'IF({number}=0,"0",{number})'


def _if_usable(columns: str) -> str:
    return f'IF([given.u_conc]="","",[weighings.{columns}])'


def results(book: Book) -> None:
    sheet, rows = book.results, book.rows["weighings"]
    sheet.heading(
        "Each sample and analyte",
        "Uncertainties are in per cent by mass, and variances in the square of that. A sample that the sheet "
        "Checks refuses has no weighings here.",
    )
    sheet.call(
        "powder",
        rows,
        "IQ_PURITY",
        {
            "conc": _if_usable("conc"),
            "u_conc": "[given.u_conc]",
            "volume": "[given.volume]",
            "u_volume": "[volume_expanded]/[volume_k]",
            "mass": _if_usable("mass"),
            "u_mass": "[mass_expanded]/[mass_k]",
            "u_heterogeneity": "[given_samples.known]",
            "rounding": _zero_as_text("[rounding]"),
            "reference_range": _zero_as_text("(100-[reference_purity])/100"),
            "groups": _if_usable("sample:analyte"),
            "wanted": "[group.sample:analyte]",
            "confidence": f'IF([coverage]="{STUDENT}",{USUAL_CONFIDENCE},"")',
            "df_conc": "[given.df]",
        },
        Item("group", "Sample and analyte", text=True, width=30),
        Item("n", "Portions"),
        Item("purity", "Purity", unit="%"),
        Item("u", "Standard uncertainty"),
        Item("expanded", "Expanded uncertainty"),
        Item("k", "Coverage factor"),
        *(Item(f"var_{name}", f"Variance from {name}", width=14) for name in TERMS),
        when="COUNT([given.u_conc])>0",
    )
    _arguments(book.add_sheet("Results arguments", after=sheet), rows)


def _arguments(sheet: Sheet, rows: int) -> None:
    """The add-in does not interpolate u(C). Here it is a weighted mean, and on Audit a straight line."""
    u_lower, u_upper = (f"INDEX([levels.u_conc],[@group.{side}_row])" for side in ("lower", "upper"))
    lower, upper = "[@group.lower]", "[@group.upper]"
    weighted = f"({u_lower}*({upper}-[@conc])+{u_upper}*([@conc]-{lower}))/({upper}-{lower})"
    known = 'IF([@group.known_row]="","",INDEX([weighings.u_heterogeneity],[@group.known_row]))'
    sheet.heading("What the call takes for each sample", "The rows are those of the Report's list.")
    sheet.table(
        "given_samples",
        rows,
        Step("conc", "Mean concentration", "AVERAGEIFS([weighings.conc],[member.line],[#])", unit="mg/mL"),
        Step(
            "u_conc",
            "u(C)",
            f"IF({upper}>{lower},{weighted},{u_upper}*MAX([@conc],{upper})/{upper})",
            unit="mg/mL",
        ),
        Step("known", "Heterogeneity, if it is given", known, unit="%"),
        when=USABLE,
    )
    sheet.heading("What the call takes for each portion", "The rows are those of Data.")
    sheet.table(
        "given",
        rows,
        Step("u_conc", "u(C)", of_sample("given_samples.u_conc"), when='[@member.line]<>""', unit="mg/mL"),
        Step(
            "volume",
            "Volume",
            'IF([@weighings.volume]="",[usual_volume],[@weighings.volume])',
            when='[@u_conc]<>""',
            unit="mL",
        ),
        Step("df", "Degrees of freedom of u(C)", of_sample("group.df"), when='[@u_conc]<>""'),
    )
