"""The sheet Results: the calls of the add-in, and the formulas that hand one's result to the next."""

from xl_isoquant.sheets import Book, Item, Sheet, Step, by_row, words_by_row
from xl_isoquant.steps.coverage.conformity import conformity_calls
from xl_isoquant.steps.coverage.factor import combined_items
from xl_isoquant.steps.coverage.simulation import simulation
from xl_isoquant.steps.curve import Curve
from xl_isoquant.templates.budget.inputs import AS_PAPER, BETWEEN_RUNS, COUNTED_ONCE, QC_LEVELS, WEIGHTINGS

SOURCES = ("Dilution of the sample", "Preparation of the calibrators", "Calibration curve", "Precision")
SOURCE = Step("name", "Source", words_by_row(*SOURCES), text=True, width=28, when="")


def curve(book: Book) -> Curve:
    return Curve(
        "curve",
        "[@standard.conc]",
        "[@standard.response]",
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
        unit="[unit]",
    )


def results(book: Book) -> None:
    sheet = book.results
    _budget(sheet)
    conformity_calls(sheet, "[reading.conc]", "[absolute_u]", "[total.df]")
    _line(sheet, curve(book))
    _precision(sheet)
    simulation(
        sheet,
        "IQ_INVERSE_MC",
        {
            "response": "[sample_response]",
            "known_y": "[standard.response]",
            "u_y": "[scatter.sd]",
            "known_x": "[standard.name]",
            "u_x": "[steps.name:kind]",
            "weights": "[weights]",
            "u_added": "[added_dilution:added_precision]",
        },
        "[ready]",
        Item("gum_u", "The same model's u, to first order", unit="[unit]"),
        Item("u_calibrators", "Its part from the concentrations", unit="[unit]"),
        Item("u_responses", "Its part from the responses", unit="[unit]"),
    )


def _budget(sheet: Sheet) -> None:
    def absolute(name: str, label: str, relative: str) -> Step:
        return Step(name, label, f"[reading.conc]*{relative}/100", unit="[unit]")

    given = {"uncertainties": "[terms.u]", "dfs": "[terms.df]", "confidence": "[confidence]/100"}
    calibrators = f"IF({AS_PAPER},[summed.u],[propagated_term])"
    qc_df = f"IF({AS_PAPER},[repeatability.df_all_levels],[repeatability.df])"
    qc_df = f"IF({BETWEEN_RUNS},[repeatability.df_intermediate],{qc_df})"
    precision = f"IF({BETWEEN_RUNS},[repeatability.u_intermediate_rel],[repeatability.u_rel])"
    line = f"100*IF({COUNTED_ONCE},[line_alone.u_fit#1]/ABS(N([curve_fit.slope])),[reading.u])/[reading.conc]"
    sheet.heading("The budget")
    sheet.call_fields("total", "IQ_UC", given, *combined_items("%"), when="[ready]")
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
        absolute("absolute_u", "Standard uncertainty", "[total.u]"),
        absolute("absolute_expanded", "Expanded uncertainty", "[total.expanded]"),
        absolute("added_dilution", "Dilution, for the simulation", "[dilution_term]"),
        absolute("added_precision", "Precision, for the simulation", precision),
        when="[ready]",
    )
    sheet.table(
        "terms",
        len(SOURCES),
        SOURCE,
        Step(
            "u",
            "Relative standard uncertainty",
            by_row("[dilution_term]", calibrators, line, precision),
            unit="%",
        ),
        Step("df", "Degrees of freedom", by_row('"infinite"', '"infinite"', "[reading.df]", qc_df)),
        when="[ready]",
    )
    share = Item("shares", "Share of the variance", unit="%")
    sheet.call("split", len(SOURCES), "IQ_UC", given, share, when="[ready]", beside=[SOURCE])


def _line(sheet: Sheet, fit: Curve) -> None:
    line = fit.arguments("[standard.response]", "[points.x]")
    sheet.heading("The calibration line, and the sample")
    fit.call(sheet, "[standard.response]", "[points.x]")
    sheet.call_fields(
        "reading",
        "IQ_INVERSE",
        {"response": "[sample_response]", **line},
        Item("conc", "The sample's concentration", unit="[unit]"),
        Item("u", "Its standard uncertainty", unit="[unit]"),
        Item("df", "Its degrees of freedom"),
        when="[readable]",
    )
    alone = Item("u_fit", "The line's own u there, as a response")
    sheet.call("line_alone", 1, "IQ_PREDICT", {"x": "[reading.conc]", **line}, alone, when="[measured]")
    used = '[@standard.name]<>""'
    name = Step("name", "Calibrator", "[@standard.name]", text=True, when="")
    conc = Step("x", "Concentration", "INDEX([series.conc],[@point_link.used])", unit="[unit]")
    sd = 'IF([@standards.sd]="",[curve_fit.residual_sd]/SQRT([@weighing.weight]),[@standards.sd])'
    sheet.heading("Each calibrator", "The rows are those of Data.")
    sheet.table("points", fit.rows, name, conc, when=used)
    sheet.call(
        "weighing", fit.rows, "IQ_RESIDUALS", line, Item("weight", "Weight"), when=fit.ready, beside=[name]
    )
    sheet.table(
        "scatter", fit.rows, name, Step("sd", "SD of its response", sd), when=f"AND([readable],{used})"
    )


def _precision(sheet: Sheet) -> None:
    runs = {
        "nominal": "[run.nominal]",
        "means": "[run.mean]",
        "sds": "[run.sd]",
        "counts": "[run.n]",
        "conc": "[reading.conc]",
    }
    sheet.heading("The precision")
    sheet.call_fields(
        "repeatability",
        "IQ_REPEATABILITY",
        runs,
        Item("u_rel", "Repeatability at the result", unit="%"),
        Item("df", "Its degrees of freedom"),
        Item("df_all_levels", "The same over all levels"),
        Item("u_intermediate_rel", "Intermediate precision at the result", unit="%"),
        Item("df_intermediate", "Its degrees of freedom"),
        when="[pooled]",
    )
    labels = {
        "nominal": "QC level",
        "mean": "Mean",
        "sd": "Pooled SD",
        "rsd": "Relative SD (%)",
        "df": "Degrees of freedom",
    }
    items = (Item(name, label, item="levels") for name, label in labels.items())
    sheet.call("qc_levels", QC_LEVELS, "IQ_REPEATABILITY", runs, *items, when="[pooled]")
