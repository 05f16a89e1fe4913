"""Detection limits and reporting limits."""

from collections.abc import Callable
from dataclasses import replace

from xl_isoquant.cells import (
    Confidence,
    Count,
    Number,
    Positive,
    Probability,
    Range,
    Summary,
    Table,
    cell_function,
    note,
    observations,
    remark,
    samples,
)
from xl_isoquant.cells.context import shows_notes
from xl_isoquant.cells.results import Item
from xl_isoquant.cells.text import is_not_detected
from xl_isoquant.core.bands import Band
from xl_isoquant.core.curve import Curve, fit_curve
from xl_isoquant.core.diagnostics import CLEAR_LACK_OF_FIT, lacks_fit, scatter_changes
from xl_isoquant.core.errors import InputError, NoSolution, NotAvailable, Refusal
from xl_isoquant.core.limits import (
    FEWEST_BLANKS,
    FEWEST_FOR_MDL,
    NEAR_LOWEST,
    contradicted_by_blanks,
    detection,
    mdl_of_blanks,
    mdl_of_spikes,
    reporting_level,
)
from xl_isoquant.functions.standards import (
    REPLICATED,
    TOPIC,
    ModelName,
    note_curve,
    note_scatter,
    read_curve,
    read_standards,
)

_BELOW = "is below the lowest {0} above zero, so no measurement confirms it. Add a {0} at or below it."


@cell_function(TOPIC, example=REPLICATED | {"weights": "sd-line"})
def iq_detection_limit(
    known_y: Range,
    known_x: Range,
    weights: Range | None = None,
    model: ModelName = "linear",
    alpha: Probability = 0.05,
    beta: Probability = 0.05,
    k: Positive = 3.0,
    replicates: Count = 1,
    sample_weight: Positive | None = None,
) -> Summary:
    """The Hubaux-Vos detection limit of a calibration, and the limits of DIN 32645.

    The risks are one-sided: a two-sided 95 % band means alpha = beta = 0.025. The limits need a variance at
    zero, so 1/x weights and the log model are refused. A limit above the highest standard is refused too.

    Args:
        known_y: The standards' responses, with the blanks'.
        known_x: The standards' concentrations.
        weights: "none" (default), "two-component", "sd-line", "1/s2" with replicate blanks, or a range with
            sample_weight. Where the scatter grows, "two-component" keeps the risks best.
        model: "linear" (default), "origin", "quadratic" or "sqrt".
        alpha: The risk of a false positive. Omitted: 0.05.
        beta: The risk of a false negative. Omitted: 0.05.
        k: At the LOQ, a result is k times its half-width. Omitted: 3.
        replicates: A sample's result is the mean of this many readings. Omitted: 1.
        sample_weight: The weight of one reading near zero. Needed only with a range of weights.

    Items:
        limit: The concentration whose lower prediction limit equals the upper limit at zero.
        critical_level: The result above which the analyte counts as detected.
        critical_response: The response at the critical level: the upper prediction limit at zero.
        din_limit: The detection limit with the band as wide everywhere as at zero, as in DIN 32645.
        loq: The concentration that is k times its two-sided 1 − alpha half-width.
    """
    _, curve = read_curve(known_y, known_x, weights, model)
    limits = detection(Band(curve, replicates, sample_weight), alpha, beta)
    critical_response = limits.critical_response()
    _note_band(limits.band)
    _note_false_positives(curve)
    if k < 1:
        note(f"k is {k:g}, so the LOQ is smaller than its half-width. For a half-width of 33 %, give 3.")
    below, near = f"The limit {_BELOW.format('standard')}", NEAR_LOWEST if curve.lowest == 0 else 1
    return Summary(
        limit=_confirmed(limits.hubaux_vos, curve, below, near),
        critical_level=limits.critical_level,
        critical_response=critical_response,
        din_limit=limits.din_limit,
        loq=lambda: limits.loq(k),
    )


_RECOVERED = {
    "measured": [0.02, -0.01, 0.01, 0.48, 0.53, 0.46, 0.95, 1.04, 0.98, 2.08, 1.91, 1.97],
    "spiked": REPLICATED["known_x"],
}


@cell_function(TOPIC, example=_RECOVERED | {"weights": "sd-line"})
def iq_lcmrl(
    measured: Range,
    spiked: Range,
    weights: Range | None = None,
    model: ModelName = "linear",
    confidence: Confidence = 0.99,
    low: Number = 50.0,
    high: Number = 150.0,
    sample_weight: Positive | None = None,
) -> Summary:
    """The lowest concentration minimum reporting level, by the procedure of Wendelken et al. (2006).

    It is the lowest concentration from which, up to the highest spike, the prediction band of measured
    against spiked stays between two recoveries. EPA's 2010 calculator follows another procedure.

    Args:
        measured: The concentrations found.
        spiked: The concentrations added, in the same unit.
        weights: The weighting, as in IQ_FIT. The paper uses "none" or "sd-line".
        model: The model, as in IQ_FIT. The paper uses "linear" or "quadratic".
        confidence: Of the two-sided band. Omitted: 0.99.
        low: The lowest acceptable recovery, in per cent. Omitted: 50.
        high: The highest acceptable recovery, in per cent. Omitted: 150.
        sample_weight: The weight of one reading near the limit. Needed only with a range of weights.

    Items:
        lcmrl: The higher of the two crossings, or the only one.
        lower_crossing: Where the lower prediction limit meets the low recovery line.
        upper_crossing: Where the upper prediction limit meets the high recovery line.
    """
    rows, weighting = read_standards(measured, spiked, weights)
    try:
        curve = fit_curve(rows[measured], rows[spiked], weighting, model)
    except Refusal as refusal:
        argument = {"known_y": "measured", "known_x": "spiked"}.get(refusal.argument or "", refusal.argument)
        raise type(refusal)(refusal.message, argument, refusal.index) from None
    band = Band(curve, sample_weight=sample_weight)
    level = reporting_level(band, confidence, low, high)
    _note_band(band)

    def crossing(value: float | NoSolution | None, side: str, recovery: float, bias: str) -> Item:
        if value is not None:
            return value
        reason = (
            f"The {side} prediction limit is inside the {recovery:g} % line from zero up, so they do not "
            f"cross. The results are biased {bias} near zero: look for the cause."
        )
        note(reason)
        return NotAvailable(reason)

    return Summary(
        lcmrl=_confirmed(level.lcmrl, curve, f"The LCMRL {_BELOW.format('spike')}"),
        lower_crossing=crossing(level.lower_crossing, "lower", low, "high"),
        upper_crossing=crossing(level.upper_crossing, "upper", high, "low"),
    )


def _confirmed(find: Callable[[], float], curve: Curve, warning: str, near: float = 1) -> Item:
    """The limit, with the warning if it is below every standard but the blank.

    Down to the share `near` of the lowest standard, that is only a remark.
    """
    try:
        limit = find()
    except Refusal as refusal:
        return refusal
    lowest = curve.x[curve.x > 0].min() * (1 - 1e-9)
    if limit < lowest:
        (note if limit < near * lowest else remark)(warning)
    return limit


def _note_band(band: Band) -> None:
    curve = band.curve
    note_curve(curve)
    if lacks_fit(curve):
        (note if lacks_fit(curve, CLEAR_LACK_OF_FIT) else remark)(
            "The model lacks fit (p < 0.05), so the band may mislead. Fit a narrower range, or another model."
        )
    note_scatter(curve)
    if (ratio := contradicted_by_blanks(band)) is not None:
        effect = "is too low" if ratio > 1 else "may be too high"
        cure = "Check the blanks" if curve.weighting == "two-component" else 'Try the weights "two-component"'
        note(
            f"The blanks' own standard deviation is {ratio:.2g} times what the band assumes, so the limit "
            f"{effect}. {cure}."
        )


def _note_false_positives(curve: Curve) -> None:
    if curve.weighting == "two-component" and (curve.x == 0).sum() < FEWEST_BLANKS:
        note(f"With fewer than {FEWEST_BLANKS} blanks, false positives may be more frequent than alpha.")
    if curve.weighting == "none" and scatter_changes(curve):
        remark('For a detection limit, "two-component" is safer than "sd-line".')


@cell_function(TOPIC, example={"spikes": [0.52, 0.47, 0.55, 0.49, 0.44, 0.51, 0.53]})
def iq_mdl(spikes: Range, blanks: Range | None = None) -> Summary:
    """The method detection limit, from spiked samples and method blanks, after 40 CFR 136, Appendix B.

    Args:
        spikes: The results of seven or more samples spiked at one low concentration.
        blanks: The results of the method blanks. Type n.d. for one that gave no number.

    Items:
        mdl: The larger of the two limits below.
        mdl_spikes: t(0.99) times the spikes' standard deviation.
        mdl_blanks: The blanks' mean (0 if negative) plus t(0.99) times their standard deviation. If only
            some are numbers: the highest, or from 100 blanks on the 99th percentile.
    """
    for row in _not_detected(spikes):
        raise InputError("was not detected. Repeat the study at a higher spike.", spikes.down().place(row))
    values = observations(spikes)[spikes]
    of_spikes = mdl_of_spikes(values)
    of_blanks = _blank_limit(blanks) if blanks else NotAvailable("No method blanks are given.")
    mdl = of_spikes if isinstance(of_blanks, Refusal) else max(of_spikes, of_blanks)
    if mdl > values.mean():
        note("The MDL is above the spikes' mean. Repeat the study at a higher spike.")
    elif values.mean() > 10 * mdl:
        note("The spikes are over ten times the MDL, so their scatter may not be that near the limit.")
    return Summary(mdl=mdl, mdl_spikes=of_spikes, mdl_blanks=of_blanks)


def _not_detected(results: Range) -> list[int]:
    return [row for row, cell in enumerate(results.cells) if isinstance(cell, str) and is_not_detected(cell)]


def _blank_limit(blanks: Range) -> float | NotAvailable:
    absent = set(_not_detected(blanks))
    top = blanks.down().header_end()
    cells = [None if row in absent or row < top else cell for row, cell in enumerate(blanks.cells)]
    numerical = replace(blanks, cells=cells, headed=False)  # a word below n.d. is no header
    values = observations(numerical)[numerical]
    if blanks.headed and shows_notes():
        observations(replace(numerical, headed=True))  # warns of a rounded mean or total among them
    if len(values) + len(absent) < FEWEST_FOR_MDL:
        note(f"The procedure asks for {FEWEST_FOR_MDL} method blanks at least.")
    limit = mdl_of_blanks(values, len(absent))
    return NotAvailable("Too few blanks gave a number for them to set a limit.") if limit is None else limit


@cell_function(TOPIC, example={"conc": 0.5, "signal_to_noise": 24})
def iq_sn_limit(conc: Range, signal_to_noise: Range) -> Table:
    """The concentrations at which the signal-to-noise ratio would be 3 and 10, by proportion.

    Args:
        conc: The concentration of a low standard or sample: one, or a range.
        signal_to_noise: Its peak's signal-to-noise ratio.

    Items:
        lod: 3 × conc / signal_to_noise.
        loq: 10 × conc / signal_to_noise.
    """
    rows = samples(conc, signal_to_noise)
    rows.require_positive(conc, signal_to_noise)
    ratio = rows[signal_to_noise]
    rows.warn(ratio < 3, "The peak is itself below the detection limit. Measure a higher concentration.")
    rows.warn(ratio > 100, "The peak is over ten times the LOQ, so the limits are a long extrapolation.")
    return rows.table(lod=3 * rows[conc] / ratio, loq=10 * rows[conc] / ratio)
