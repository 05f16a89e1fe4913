"""The call of the add-in. A row that cannot be used stops its own sample until it is mended or excluded."""

from xl_isoquant.sheets import Book, Item, Step
from xl_isoquant.templates.purity.sorting import (
    SETTINGS_HOLD,
    level_table,
    portion_steps,
    sample_steps,
    standard,
)

TERMS = {
    "measurement": "Measurement",
    "rounding": "Rounding",
    "reference": "Reference",
    "heterogeneity": "Heterogeneity",
}


def _zero_as_text(number: str) -> str:
    """Calc cannot tell a 0 from a skipped argument."""
    return f'IF({number}=0,"0",{number})'


def results(book: Book) -> None:
    sheet, rows = book.results, book.rows["weighings"]
    sheet.heading(
        "Each sample", "Uncertainties are in per cent by mass, and variances in the square of that."
    )
    sheet.call(
        "powder",
        rows,
        "IQ_PURITY",
        {
            "conc": "[given_portions.reading]",
            "u_conc": "[given_portions.u_conc]",
            "volume": "[given_portions.volume]",
            "u_volume": "[given_u_volume]",
            "mass": "[given_portions.mass]",
            "u_mass": "[given_u_mass]",
            "u_heterogeneity": "[given_samples.known]",
            "rounding": _zero_as_text("[rounding]"),
            "reference_range": _zero_as_text("(100-[reference_purity])/100"),
            "groups": "[given_portions.sample:analyte]",
            "wanted": "[given_samples.sample:analyte]",
        },
        Item("group", "Sample and analyte", text=True, width=30),
        Item("n", "Portions"),
        Item("purity", "Purity", unit="%"),
        Item("u", "u"),
        Item("expanded", "U"),
        *(Item(f"var_{name}", f"Variance: {name}", width=14) for name in TERMS),
        when=f"AND(COUNT([given_portions.line])>0,COUNT([given_u_volume],[given_u_mass])=2,{SETTINGS_HOLD})",
    )
    sheet.heading("The certificates, as the call takes them")
    sheet.fields(
        Step("given_u_volume", "u(V)", standard("volume"), unit="mL"),
        Step("given_u_mass", "u(W)", standard("mass"), unit="mg"),
    )
    sheet.heading("The samples, as the call takes them")
    sheet.table("given_samples", rows, *sample_steps("given"), when='[@first]<>""')
    named = '[@line]<>""'
    sheet.heading("The weighings, as the call takes them", "Row for row beside Data.")
    sheet.table(
        "given_portions",
        rows,
        *portion_steps(),
        Step("u_conc", "u(C)", "INDEX([given_samples.u_conc],[@line])", when=named, unit="mg/mL"),
        Step("reading", "C, or a stop", 'IF([@u_conc]="","#N/A",[@conc])', when=named),
        Step("sample", "Sample", "TRIM([@weighings.sample])", when=named, text=True),
        Step("analyte", "Analyte", "TRIM([@weighings.analyte])", when=named, text=True),
        when='[@state]<>""',
    )
    level_table(sheet, "given")
