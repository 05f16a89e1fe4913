"""The calls of the add-in, and the plain formulas that hand one's result to the next."""

from xl_isoquant.sheets import Book, Item, Sheet, Step, by_row
from xl_isoquant.templates import coverage
from xl_isoquant.templates.budget.audit import AS_PAPER, SOURCE, SOURCES
from xl_isoquant.templates.budget.inputs import DEVICES, QC_LEVELS, SOLUTIONS, curve
from xl_isoquant.templates.budget.measurement import ISTD


def results(book: Book) -> None:
    sheet = book.results
    _budget(sheet)
    coverage.simulation(
        sheet,
        "IQ_INVERSE_MC",
        {
            "response": "[given_response]",
            "known_y": "[points.y]",
            "u_y": "[scatter.sd]",
            "known_x": "[points.name]",
            "u_x": "[steps.name:kind]",
            "weights": "[weights]",
            "u_added": "[added_dilution:added_repeatability]",
        },
        "[ready]",
        Item("gum_u", "The same model's u, to first order", unit="[unit]"),
        Item("u_calibrators", "Its part from the concentrations", unit="[unit]"),
        Item("u_responses", "Its part from the responses", unit="[unit]"),
    )
    _curve(book)
    _repeatability(sheet)
    _solutions(sheet)
    _glassware(sheet)


def _budget(sheet: Sheet) -> None:
    given = {"uncertainties": "[terms.u]", "dfs": "[terms.df]", "confidence": "[confidence]/100"}
    calibrators = f"IF({AS_PAPER},[summed.u],[propagated_term])"
    qc_df = f"IF({AS_PAPER},[repeatability.df_all_levels],[repeatability.df])"
    sheet.heading("The budget")
    sheet.call_fields("total", "IQ_UC", given, *coverage.combined_items("%"), when="[ready]")
    sheet.call_fields(
        "summed",
        "IQ_UC",
        {"uncertainties": "[calibrators.u]"},
        Item("u", "Calibrators, as in the paper", unit="%"),
        when="[ready]",
    )
    sheet.fields(
        Step(
            "propagated_term",
            "Calibrators, propagated",
            "100*[simulated.u_calibrators]/[reading.conc]",
            unit="%",
        ),
        Step("absolute_u", "Standard uncertainty", "[reading.conc]*[total.u]/100", unit="[unit]"),
        Step(
            "absolute_expanded", "Expanded uncertainty", "[reading.conc]*[total.expanded]/100", unit="[unit]"
        ),
        Step(
            "added_dilution",
            "Dilution, for the simulation",
            "[reading.conc]*[dilution_term]/100",
            unit="[unit]",
        ),
        Step(
            "added_repeatability",
            "Repeatability, for the simulation",
            "[reading.conc]*[repeatability.u_rel]/100",
            unit="[unit]",
        ),
        when="[ready]",
    )
    sheet.table(
        "terms",
        len(SOURCES),
        SOURCE,
        Step(
            "u",
            "Relative standard uncertainty",
            by_row("[dilution_term]", calibrators, "100*[reading.u]/[reading.conc]", "[repeatability.u_rel]"),
            unit="%",
        ),
        Step("df", "Degrees of freedom", by_row('"infinite"', '"infinite"', "[reading.df]", qc_df)),
        when="[ready]",
    )
    sheet.call(
        "split",
        len(SOURCES),
        "IQ_UC",
        given,
        Item("shares", "Share of the variance", unit="%"),
        when="[ready]",
        beside=[SOURCE],
    )


def _curve(book: Book) -> None:
    sheet, fit = book.results, curve(book)
    line = fit.arguments("[points.y]", "[points.x]")
    sheet.heading("The calibration line")
    fit.call(sheet, "[points.y]", "[points.x]")
    sheet.fields(
        Step("given_response", "The sample's response", f"[sample_area]/IF({ISTD},[sample_istd_area],1)"),
        when="[readable]",
    )
    sheet.call_fields(
        "reading",
        "IQ_INVERSE",
        {"response": "[given_response]", **line},
        Item("conc", "Concentration", unit="[unit]"),
        Item("u", "Its standard uncertainty", unit="[unit]"),
        Item("df", "Degrees of freedom"),
        when="[readable]",
    )
    used = '[@standard.state]="OK"'
    name = Step("name", "Calibrator", "TRIM([@standards.sample])", text=True, when=used)
    sheet.table(
        "points",
        fit.rows,
        name,
        Step("x", "Concentration", "INDEX([series.conc],[@standard.solution])", unit="[unit]"),
        Step("y", "Response", f"[@standards.area]/IF({ISTD},[@standards.istd_area],1)"),
        when=used,
    )
    sheet.call(
        "weighing", fit.rows, "IQ_RESIDUALS", line, Item("weight", "Weight"), when=fit.ready, beside=[name]
    )
    sd = 'IF([@standards.sd]="",[curve_fit.residual_sd]/SQRT([@weighing.weight]),[@standards.sd])'
    sheet.table(
        "scatter", fit.rows, name, Step("sd", "SD of its response", sd), when=f"AND([readable],{used})"
    )


def _repeatability(sheet: Sheet) -> None:
    columns = {"nominal": "nominal", "means": "mean", "sds": "sd", "counts": "n"}
    runs = {argument: f'IF([run.state]="OK",[kept qc.{name}],"")' for argument, name in columns.items()}
    runs["conc"] = "[reading.conc]"
    sheet.heading("The repeatability")
    sheet.call_fields(
        "repeatability",
        "IQ_REPEATABILITY",
        runs,
        Item("u_rel", "At the result", unit="%"),
        Item("df", "Degrees of freedom"),
        Item("df_all_levels", "The same over all levels"),
        when="[pooled]",
    )
    labels = {
        "nominal": "QC level",
        "mean": "Mean",
        "sd": "Pooled SD",
        "rsd": "Relative (%)",
        "df": "Degrees of freedom",
    }
    items = (Item(name, label, item="levels") for name, label in labels.items())
    sheet.call("qc_levels", QC_LEVELS, "IQ_REPEATABILITY", runs, *items, when="[pooled]")


def _step_columns(*formulas: str) -> list[Step]:
    """The table that IQ_DILUTION takes."""
    names = "name", "parent", "aliquot", "u_aliquot", "volume", "u_volume", "kind"
    labels = "Solution", "Parent", "Aliquot", "Its u", "Volume", "Its u", "Kind of volume"
    return [
        Step(name, label, formula, text=name in ("name", "parent", "kind"), width=14)
        for name, label, formula in zip(names, labels, formulas, strict=True)
    ]


def _volume(row: str, times: str = "1") -> tuple[str, str]:
    """What a device delivers so many times, and its uncertainty."""
    return f"{times}*INDEX([devices.volume],{row})", f"SQRT({times})*INDEX([glassware.u],{row})"


def _solutions(sheet: Sheet) -> None:
    made = '[@made.state]="OK"'
    stock = "[@solutions.certified]", "[@solutions.expanded]/[@solutions.k]", '""', '""'
    dilution = *_volume("[@made.pipette]"), *_volume("[@made.vessel]", "MAX(1,[@solutions.times])")
    figures = (f'IF([@made.parent]="",{a},{b})' for a, b in zip(stock, dilution, strict=True))
    name = Step("name", "Solution", "TRIM([@solutions.name])", text=True, when=made)
    sheet.heading("The solutions")
    kind = 'IF([@solutions.diluent]="","final","added")'
    sheet.table(
        "steps",
        SOLUTIONS,
        *_step_columns(name.formula, "TRIM([@solutions.parent])", *figures, kind),
        when=made,
    )
    sheet.call(
        "series",
        SOLUTIONS,
        "IQ_DILUTION",
        {"steps": "[steps.name:kind]"},
        Item("conc", "Concentration", unit="[unit]"),
        Item("u_step", "u of this step", unit="%"),
        Item("u_rel", "u with its parent's", unit="%"),
        when="COUNT([made.usable])>0",
        beside=[name],
    )
    term = Step(
        "u", "With its own dilution, for Eq. 10", "SQRT([@series.u_rel]^2+[dilution_term]^2)", unit="%"
    )
    sheet.table("calibrators", SOLUTIONS, name, term, when='AND([ready],[@made.summed]<>"")')
    sample = '"sample"', '""', "1", "0", '""', '""', '"final"'
    vial = (
        '"vial"',
        '"sample"',
        *_volume("[sample_row]"),
        *_volume("[diluent_row]", "MAX(1,[diluent_times])"),
        '"added"',
    )
    sheet.heading("The sample's dilution")
    sheet.table("vial", 2, *_step_columns(*map(by_row, sample, vial)), when="[diluted]")
    sheet.call(
        "mixing",
        2,
        "IQ_DILUTION",
        {"steps": "[vial.name:kind]"},
        Item("u_rel", "Relative uncertainty", unit="%"),
        when="[diluted]",
    )
    sheet.fields(
        Step(
            "dilution_term",
            "Dilution of the sample",
            'IF([diluted],[mixing.u_rel#2],IF([u_dilution]="","",0))',
            unit="%",
        )
    )


def _glassware(sheet: Sheet) -> None:
    usable, any_usable = '[@device.state]="OK"', "COUNT([device.usable])>0"
    name = Step("name", "Pipette or flask", "TRIM([@devices.name])", text=True, when=usable)
    sheet.heading("The pipettes and flasks")
    sheet.table(
        "widths",
        DEVICES,
        name,
        Step("tolerance", "Certificate, ±", "[@devices.tolerance]"),
        Step("warming", "Temperature, ±", "N([@devices.expansion])*[@devices.volume]*N([temperature])"),
        when=usable,
    )
    certificate = {
        "half_width": "[widths.tolerance]",
        "distribution": "[kept devices.distribution]",
        "k": "[kept devices.k]",
    }
    warming = {"half_width": "[widths.warming]", "distribution": '"rectangular"'}
    for table, given, label in (
        ("tolerances", certificate, "u from the certificate"),
        ("warming", warming, "u from the temperature"),
    ):
        sheet.call(table, DEVICES, "IQ_TYPE_B", given, Item("u", label), when=any_usable, beside=[name])
    combined = "SQRT([@tolerances.u]^2+[@warming.u]^2+N([@devices.repeatability])^2)"
    sheet.table(
        "glassware",
        DEVICES,
        name,
        Step("u", "Standard uncertainty", combined, unit="[volume_unit]"),
        when=usable,
    )
