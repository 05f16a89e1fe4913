"""The sheet Results solutions: the calls for the glassware, the solutions and the sample's dilution."""

from xl_isoquant.sheets import Book, Item, Sheet, Step, by_row
from xl_isoquant.templates.budget.inputs import DEVICES, SOLUTIONS


def results_solutions(book: Book) -> None:
    sheet = book.add_sheet("Results solutions", after=book.results)
    for part in (_glassware, _solutions, _sample):
        part(sheet)


def _glassware(sheet: Sheet) -> None:
    entered, any_entered = '[@device.name]<>""', "COUNT([device.volume])>0"
    name = Step("name", "Pipette or flask", "[@device.name]", text=True, when="")
    sheet.heading("The pipettes and flasks", "The rows are those of Method glassware.")
    sheet.table(
        "widths",
        DEVICES,
        name,
        Step("tolerance", "Certificate, ±", "[@devices.tolerance]"),
        Step("warming", "Temperature, ±", "N([@devices.expansion])*[@devices.volume]*N([temperature])"),
        when=entered,
    )
    certificate = {
        "half_width": "[widths.tolerance]",
        "distribution": "[devices.distribution]",
        "k": "[devices.k]",
    }
    warming = {"half_width": "[widths.warming]", "distribution": '"rectangular"'}
    for table, given, label in (
        ("tolerances", certificate, "u from the certificate"),
        ("warming", warming, "u from the temperature"),
    ):
        sheet.call(table, DEVICES, "IQ_TYPE_B", given, Item("u", label), when=any_entered, beside=[name])
    combined = "SQRT([@tolerances.u]^2+[@warming.u]^2+N([@devices.repeatability])^2)"
    sheet.table(
        "glassware",
        DEVICES,
        name,
        Step("u", "Standard uncertainty", combined, unit="[volume_unit]"),
        when=entered,
    )


def _solutions(sheet: Sheet) -> None:
    stock = "[@solutions.certified]", "[@solutions.expanded]/[@solutions.k]", '""', '""'
    dilution = *_volume("[@link.pipette]"), *_volume("[@link.vessel]", "MAX(1,N([@solutions.times]))")
    figures = (f'IF([@link.parent]="",{a},{b})' for a, b in zip(stock, dilution, strict=True))
    name = Step("name", "Solution", "[@made.name]", text=True, when="")
    kind = 'IF([@solutions.diluent]="","final","added")'
    sheet.heading("The solutions", "The rows are those of Method solutions.")
    sheet.table(
        "steps",
        SOLUTIONS,
        *_step_columns(name.formula, "TRIM([@solutions.parent])", *figures, kind),
        when='[@made.name]<>""',
    )
    sheet.call(
        "series",
        SOLUTIONS,
        "IQ_DILUTION",
        {"steps": "[steps.name:kind]"},
        Item("conc", "Concentration", unit="[unit]"),
        Item("u_step", "Relative u of this step", unit="%"),
        Item("u_rel", "Whole relative u", unit="%"),
        when="COUNT([solution_state.usable])>0",
        beside=[name],
    )
    term = Step(
        "u", "With its own dilution, for Eq. 10", "SQRT([@series.u_rel]^2+[dilution_term]^2)", unit="%"
    )
    sheet.table("calibrators", SOLUTIONS, name, term, when='AND([ready],[@made.summed]<>"")')


def _sample(sheet: Sheet) -> None:
    sample = '"sample"', '""', "1", "0", '""', '""', '"final"'
    diluent = _volume("[diluent_row]", "MAX(1,N([diluent_times]))")
    vial = '"vial"', '"sample"', *_volume("[sample_row]"), *diluent, '"added"'
    sheet.heading("The sample's dilution")
    sheet.table("vial", 2, *_step_columns(*map(by_row, sample, vial)), when="[diluted]")
    sheet.call(
        "mixing",
        2,
        "IQ_DILUTION",
        {"steps": "[vial.name:kind]"},
        Item("u_rel", "Relative uncertainty", unit="%"),
        when="[diluted]",
        beside=[Step("name", "Solution", "[@vial.name]", text=True)],
    )
    term = 'IF([diluted],[mixing.u_rel#2],IF([undiluted],0,""))'
    sheet.fields(Step("dilution_term", "Dilution of the sample", term, unit="%"))


def _step_columns(*formulas: str) -> list[Step]:
    """The table that IQ_DILUTION takes."""
    names = "name", "parent", "aliquot", "u_aliquot", "volume", "u_volume", "kind"
    labels = (
        "Solution",
        "Made from",
        "Aliquot, or a stock's concentration",
        "Its u",
        "Volume",
        "Its u",
        "Kind of volume",
    )
    return [
        Step(name, label, formula, text=name in ("name", "parent", "kind"), width=14)
        for name, label, formula in zip(names, labels, formulas, strict=True)
    ]


def _volume(row: str, times: str = "") -> tuple[str, str]:
    """What a device delivers, once or so many times, and its uncertainty."""
    volume, u = f"INDEX([devices.volume],{row})", f"INDEX([glassware.u],{row})"
    return (f"{times}*{volume}", f"SQRT({times})*{u}") if times else (volume, u)
