"""The calls of the add-in."""

from xl_isoquant.sheets import Book, Item, Step
from xl_isoquant.templates.curves import readings
from xl_isoquant.templates.limits.inputs import (
    CALIBRATION,
    CURVES,
    MOST_LEVELS,
    RANGES,
    RECOVERY,
    Study,
    curve,
    recovered_steps,
    setting,
    spike_steps,
    standard_steps,
    title,
)

UNIT = "[unit]"


def _points(study: Study, span: str) -> tuple[str, str]:
    return f"[{study.given}.{span}_y]", f"[{study.given}.{span}_x]"


def results(book: Book) -> None:
    sheet = book.results
    _limits(book)
    for study, span in CURVES:
        fit, (y, x) = curve(book, study, span), _points(study, span)
        sheet.heading(title(study, span))
        fit.call(sheet, y, x)
        sheet.call(
            fit("~band"),
            MOST_LEVELS,
            "IQ_HALF_WIDTH",
            fit.arguments(y, x) | {"confidence": f"{setting('confidence')}/100"},
            Item("conc", "Level", unit=UNIT),
            Item("n", "Replicates"),
            Item("mean", "Mean"),
            Item("sd", "Standard deviation"),
            Item("widening", "Widening for lack of fit"),
            Item("half_width_y", "Half-width"),
            Item("half_width", "Half-width over the slope", unit=UNIT),
            when=fit.has_points(x),
        )
    for span in RANGES:
        fit, (y, x) = curve(book, CALIBRATION, span), _points(CALIBRATION, span)
        responses = f"[recovered.{span}_response]"
        sheet.heading(f"The spikes, read off the {span} calibration", "Row for row beside Data.")
        sheet.call(
            f"read_{span}",
            book.rows["spikes"],
            "IQ_INVERSE",
            {"response": responses} | fit.arguments(y, x),
            Item("conc", "Found", unit=UNIT),
            when=f"AND({fit.has_points(x)},COUNT({responses})>0)",
            beside=[readings.name("spikes")],
        )
    sheet.heading("The standards, as the calls take them")
    sheet.table(CALIBRATION.given, book.rows["standards"], *standard_steps())
    sheet.heading("The spikes, as the calls take them")
    steps: list[Step] = recovered_steps({span: f"[@read_{span}.conc]" for span in RANGES})
    sheet.table(RECOVERY.given, book.rows["spikes"], *spike_steps(), *steps)


def _limits(book: Book) -> None:
    sheet, risk = book.results, f"(100-{setting('confidence')})/200"
    for study in (CALIBRATION, RECOVERY):
        fit, (y, x) = curve(book, study, "low"), _points(study, "low")
        sheet.heading(f"Hubaux-Vos, from the {study.title.lower()} curve")
        sheet.call_fields(
            fit("~detection"),
            "IQ_DETECTION_LIMIT",
            fit.arguments(y, x) | {"alpha": risk, "beta": risk},
            Item("limit", "Detection limit", unit=UNIT),
            Item("critical_level", "Critical level", unit=UNIT),
            Item("critical_response", "Upper prediction limit at zero"),
            when=fit.has_points(x),
        )
    sheet.heading("LCMRL")
    sheet.call_fields(
        "reporting",
        "IQ_LCMRL",
        {
            "measured": y,
            "spiked": x,
            "weights": fit.weights,
            "model": fit.model,
            "confidence": f"{setting('lcmrl_confidence')}/100",
            "low": setting("recovery_low"),
            "high": setting("recovery_high"),
        },
        Item("lcmrl", "LCMRL", unit=UNIT),
        Item("lower_crossing", "Crossing of the low recovery line", unit=UNIT),
        Item("upper_crossing", "Crossing of the high recovery line", unit=UNIT),
        when=fit.has_points(x),
    )
    (y, x), risk = _points(CALIBRATION, "low"), f"{setting('din_risk')}/100"
    sheet.heading("DIN 32645", "From an unweighted straight line through the low range's standards.")
    sheet.call_fields(
        "din_limits",
        "IQ_DETECTION_LIMIT",
        {"known_y": y, "known_x": x, "alpha": risk, "beta": risk},
        Item("critical_level", "Decision limit", unit=UNIT),
        Item("din_limit", "Detection limit", unit=UNIT),
        Item("loq", "Quantitation limit", unit=UNIT),
        when=f"COUNT({x})>0",
    )
    sheet.heading("MDL")
    sheet.call_fields(
        "method_limit",
        "IQ_MDL",
        {"spikes": "[recovered.mdl_spike]", "blanks": "[recovered.mdl_blank]"},
        Item("mdl", "MDL", unit=UNIT),
        Item("mdl_spikes", "From the spikes", unit=UNIT),
        Item("mdl_blanks", "From the blanks", unit=UNIT),
        when="COUNT([recovered.mdl_spike])>0",
    )
