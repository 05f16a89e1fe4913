"""The calls of the add-in."""

from xl_isoquant.core.candidates import USUAL
from xl_isoquant.sheets import Book, Item, Step
from xl_isoquant.steps import responses
from xl_isoquant.steps.curve import Curve

_FIT_ITEMS = {
    "intercept": "Intercept",
    "slope": "Slope",
    "curvature": "Curvature",
    "u_intercept": "u of the intercept",
    "u_slope": "u of the slope",
    "u_curvature": "u of the curvature",
    "residual_sd": "Residual standard deviation",
    "df": "Degrees of freedom",
    "r2": "r²",
    "rse": "Relative standard error (%)",
    "ss_regression": "Sum of squares: regression",
    "ss_residual": "Sum of squares: residual",
    "ss_lack_of_fit": "Sum of squares: lack of fit",
    "ss_pure_error": "Sum of squares: pure error",
    "df_lack_of_fit": "Degrees of freedom: lack of fit",
    "df_pure_error": "Degrees of freedom: pure error",
    "f": "Regression: F",
    "p": "Regression: p",
    "lack_of_fit_f": "Lack of fit: F",
    "lack_of_fit_p": "Lack of fit: p",
    "mandel_f": "Mandel: F",
    "mandel_p": "Mandel: p",
    "shapiro_w": "Shapiro-Wilk: W",
    "shapiro_p": "Shapiro-Wilk: p",
    "bartlett_chi2": "Bartlett: χ²",
    "bartlett_p": "Bartlett: p",
}


def curve(book: Book) -> Curve:
    items = [Item(name, label) for name, label in _FIT_ITEMS.items()]
    points = "[@standard.conc]", "[@standard.response]", book.rows["standards"]
    return Curve(
        "curve", *points, model="[model]", weights="[weights]", items=items, unit="[unit]", mandel=True
    )


def results(book: Book) -> None:
    sheet, fit = book.results, curve(book)
    y, x = "[standard.response]", "[standard.conc]"
    arguments, usable = fit.arguments(y, x), fit.has_points(x)
    sheet.heading("The curve")
    fit.call(sheet, y, x)
    sheet.heading("The candidates")
    sheet.call(
        "compared",
        len(USUAL),
        "IQ_COMPARE_FITS",
        {"known_y": y, "known_x": x},
        Item("model", "Model", text=True),
        Item("weights", "Weights", text=True, width=12),
        Item("rse", "Relative standard error", unit="%"),
        Item("sum_error_pct", "Sum of the errors", unit="%"),
        Item("max_error_pct", "Largest error", unit="%"),
        Item("rank", "Rank"),
        when=f"COUNT({x})>0",
    )
    sheet.heading("Each standard", "The rows are those of Data standards.")
    sheet.call(
        "read_back",
        fit.rows,
        "IQ_RESIDUALS",
        arguments,
        Item("weight", "Weight"),
        Item("standardised", "Standardised residual"),
        Item("back_calculated", "Back-calculated", unit="[unit]"),
        Item("error_pct", "Error", unit="%"),
        when=usable,
        beside=[responses.name("standards")],
    )
    sheet = book.add_sheet("Results samples", after=sheet)
    sheet.heading("Each sample, as injected", "The rows are those of Data.")
    sheet.call(
        "injected",
        book.rows["samples"],
        "IQ_INVERSE",
        {"response": "[sample.response]", "confidence": "[confidence_used]"} | arguments,
        Item("conc", "Concentration", unit="[unit]"),
        Item("u", "Standard uncertainty", unit="[unit]"),
        Item("half_width", "Expanded uncertainty", unit="[unit]"),
        when=f"AND({usable},COUNT([sample.response])>0)",
        beside=[responses.name("samples")],
    )
    sheet.heading("Each sample, times its dilution factor", "The rows are those of Data.")

    def undiluted(name: str, label: str) -> Step:
        value = f"[@injected.{name}]"
        return Step(name, label, f"{value}*[@sample.dilution]", unit="[unit]", when=f'{value}<>""')

    sheet.table(
        "undiluted",
        book.rows["samples"],
        responses.name("samples"),
        undiluted("conc", "Concentration"),
        undiluted("u", "Standard uncertainty"),
        undiluted("half_width", "Expanded uncertainty"),
    )
