"""The calls of the add-in."""

from dataclasses import replace

from xl_isoquant.sheets import Book, Item
from xl_isoquant.steps import responses
from xl_isoquant.templates.limits.audit_data import recovered
from xl_isoquant.templates.limits.studies import (
    CALIBRATION,
    CURVES,
    MOST_LEVELS,
    RANGES,
    RECOVERY,
    STUDIES,
    UNIT,
    Study,
)

_SCATTER = (
    Item("sd_at_zero", "Standard deviation line: intercept", item="sd_intercept"),
    Item("sd_growth", "Standard deviation line: slope", item="sd_slope"),
    Item("sd_slope_p", "Its slope's p"),
    Item("sd_constant", "Two components: constant part"),
    Item("sd_proportional", "Two components: proportional part"),
)


def results(book: Book) -> None:
    for section in (_hubaux_vos, _lcmrl, _din, _mdl, _curves, _spikes):
        section(book)


def _points(study: Study, span: str = "low") -> tuple[str, str]:
    """The recovery curves take the add-in's own readings of the spikes."""
    table = "recovered" if study is RECOVERY else study.audited
    return f"[{table}.{span}_y]", f"[{table}.{span}_x]"


def _hubaux_vos(book: Book) -> None:
    risk = "(100-[confidence_used])/200"
    for study in STUDIES:
        fit, (y, x) = study.curve(book), _points(study)
        book.results.heading(f"Hubaux-Vos, from the {study.kind} curve")
        book.results.call_fields(
            f"{fit.name}_detection",
            "IQ_DETECTION_LIMIT",
            fit.arguments(y, x) | {"alpha": risk, "beta": risk},
            Item("limit", "Detection limit", unit=UNIT),
            Item("critical_level", "Critical level", unit=UNIT),
            Item("critical_response", "Prediction limit of a blank"),
            when=fit.has_points(x),
        )


def _lcmrl(book: Book) -> None:
    fit, (y, x) = RECOVERY.curve(book), _points(RECOVERY)
    book.results.heading("LCMRL")
    book.results.call_fields(
        "reporting",
        "IQ_LCMRL",
        {
            "measured": y,
            "spiked": x,
            "weights": fit.weights,
            "model": fit.model,
            "confidence": "[lcmrl_confidence_used]/100",
            "low": "[recovery_low_used]",
            "high": "[recovery_high_used]",
        },
        Item("lcmrl", "LCMRL", unit=UNIT),
        Item("lower_crossing", "Crossing of the low recovery line", unit=UNIT),
        Item("upper_crossing", "Crossing of the high recovery line", unit=UNIT),
        when=fit.has_points(x),
    )


def _din(book: Book) -> None:
    (y, x), risk = _points(CALIBRATION), "[din_risk_used]/100"
    book.results.heading(
        "DIN 32645", "These come from an unweighted straight line through the standards of the low range."
    )
    book.results.call_fields(
        "din_limits",
        "IQ_DETECTION_LIMIT",
        {"known_y": y, "known_x": x, "alpha": risk, "beta": risk},
        Item("critical_level", "Decision limit", unit=UNIT),
        Item("din_limit", "Detection limit", unit=UNIT),
        Item("loq", "Quantitation limit", unit=UNIT),
        when=f"COUNT({x})>0",
    )


def _mdl(book: Book) -> None:
    book.results.heading("MDL")
    book.results.call_fields(
        "method_limit",
        "IQ_MDL",
        {"spikes": "[recovered.mdl_spike]", "blanks": "[recovered.mdl_blank]"},
        Item("mdl", "MDL", unit=UNIT),
        Item("mdl_spikes", "From the spikes", unit=UNIT),
        Item("mdl_blanks", "From the blanks", unit=UNIT),
        when="COUNT([recovered.mdl_spike])>0",
    )


def _curves(book: Book) -> None:
    sheet = book.results
    for study, span in CURVES:
        fit, (y, x) = study.curve(book, span), _points(study, span)
        sheet.heading(study.title(span))
        replace(fit, items=(*fit.items, *_SCATTER)).call(sheet, y, x)
        sheet.call(
            f"{fit.name}_band",
            MOST_LEVELS,
            "IQ_HALF_WIDTH",
            fit.arguments(y, x) | {"confidence": "[confidence_used]/100"},
            Item("conc", "Level", unit=UNIT),
            Item("n", "Replicates"),
            Item("mean", "Mean"),
            Item("sd", "Standard deviation"),
            Item("widening", "Widening for lack of fit"),
            Item("half_width_y", "Half-width"),
            Item("half_width", "Half-width over the slope", unit=UNIT),
            when=fit.has_points(x),
        )


def _spikes(book: Book) -> None:
    sheet, rows = book.add_sheet("Results spikes", after=book.results), book.rows["spikes"]
    for span in RANGES:
        fit, (y, x) = CALIBRATION.curve(book, span), _points(CALIBRATION, span)
        response = f"[spike.{span}_response]"
        sheet.heading(f"The spikes, read off the {span} calibration", "The rows are those of Data.")
        sheet.call(
            f"read_{span}",
            rows,
            "IQ_INVERSE",
            {"response": response} | fit.arguments(y, x),
            Item("conc", "Found", unit=UNIT),
            when=f"AND({fit.has_points(x)},COUNT({response})>0)",
            beside=[responses.name("spikes")],
        )
    sheet.heading("The spikes, as the recovery curves and the MDL take them", "The rows are those of Data.")
    read = {span: f"[@read_{span}.conc]" for span in RANGES}
    sheet.table("recovered", rows, responses.name("spikes"), *recovered(read))
