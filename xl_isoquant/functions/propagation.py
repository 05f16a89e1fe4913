"""Uncertainty through any measurement equation: to first order, and by Monte Carlo."""

from typing import Annotated

import numpy as np

from xl_isoquant.cells import (
    Confidence,
    Count,
    NonNegative,
    Range,
    Summary,
    Table,
    cell_function,
    note,
    one_of,
    remark,
)
from xl_isoquant.cells.freedom import shown_freedom
from xl_isoquant.cells.results import Item, Value
from xl_isoquant.cells.show import beside_input
from xl_isoquant.core.draws import is_student
from xl_isoquant.core.errors import InputError, NoSolution, NotAvailable
from xl_isoquant.core.gum import Budget, Method, propagate
from xl_isoquant.core.monte_carlo import drawn_too_narrow, simulate_equation
from xl_isoquant.core.quantities import Inputs
from xl_isoquant.core.trials import SEED, TRIALS, Plan, Simulation, check_digits, validate
from xl_isoquant.functions.combination import TOPIC, combined_items
from xl_isoquant.functions.model_inputs import read_model

_read_method = one_of(
    Method,
    {"derivatives": "derivative", "gum": "derivative", "exact": "derivative", "spreadsheet": "kragten"},
)
_CADMIUM = {
    "model": "1000*m*P/V",
    "inputs": [["m", 100.28, 0.05], ["P", 0.9999, 0.000058], ["V", 100, 0.07]],
}


@cell_function(TOPIC, example=_CADMIUM)
def iq_gum(
    model: Range,
    inputs: Range,
    confidence: Confidence = 0.95,
    correlation: Range | None = None,
    method: Annotated[Method, _read_method] = "derivative",
) -> Summary:
    """The uncertainty of any measurement equation, by the GUM's law of propagation.

    The sensitivities are exact derivatives. k is Student's t at the Welch-Satterthwaite degrees of freedom,
    rounded down. A cell in which 1% was typed holds the number 0.01, which is absolute: type 1% rel.

    Args:
        model: The equation as text, such as "1000*m*P/V", with Excel's operators and function names. Steps
            such as "V = V0 + dV" go before it, separated by ";" or in cells of their own.
        inputs: A row per input: name, value, standard uncertainty, and optionally distribution and degrees
            of freedom (blank is infinite). Text such as "1%" or "1% rel" is a relative uncertainty.
        confidence: The coverage probability. Default 0.95.
        correlation: Rows of name, name and coefficient; or the correlation matrix, or half of it.
        method: "derivative" (default), or "kragten" to raise each input in turn by its uncertainty.

    Items:
        u: The combined standard uncertainty.
        value: The result.
        df: The effective degrees of freedom, unrounded, or "infinite".
        k: The coverage factor.
        expanded: k times u.
        low: The result less the expanded uncertainty.
        high: The result plus the expanded uncertainty.
        budget: A table with a header, and for each input its name, value, u, df, sensitivity,
            contribution and share.
        sensitivities: Each input's sensitivity coefficient.
        contributions: Each input's sensitivity times its uncertainty, with its sign.
        shares: Each input's share of the variance, in per cent.
    """
    equation, given, layout = read_model(model, inputs, correlation)
    budget = propagate(equation, given, confidence, method)
    note(*budget.notes)
    no_slope = NotAvailable("The model has no slope with respect to an input that has no uncertainty.")
    slopes = [slope if np.isfinite(slope) else no_slope for slope in budget.sensitivities]
    return Summary(
        value=budget.value,
        low=budget.low,
        high=budget.high,
        budget=lambda: _budget_table(given, budget, slopes),
        sensitivities=lambda: beside_input(Table({"sensitivities": slopes}, layout)),
        contributions=lambda: beside_input(Table({"contributions": budget.contributions}, layout)),
        **combined_items(budget.combined, layout),
    )


def _budget_table(inputs: Inputs, budget: Budget, slopes: list[Value]) -> Value:
    shares = budget.combined.shares if budget.combined.u else [""] * len(slopes)
    rows = zip(inputs.quantities, slopes, budget.contributions, shares, strict=True)
    return [
        ["name", "value", "u", "df", "sensitivity", "contribution", "share"],
        *([q.name, q.value, q.u, shown_freedom(q.df), *figures] for q, *figures in rows),
    ]


@cell_function(TOPIC, example=_CADMIUM)
def iq_monte_carlo(
    model: Range,
    inputs: Range,
    confidence: Confidence = 0.95,
    correlation: Range | None = None,
    trials: Count = TRIALS,
    seed: NonNegative = SEED,
    digits: Count = 2,
) -> Summary:
    """The uncertainty of any measurement equation, by propagating its inputs' distributions (JCGM 101).

    The same cells always give the same result. Trials that leave the model's domain are counted; more than
    0.1 % of them is an error. Degrees of freedom widen the trials only for an input with the distribution t,
    so choose t for a mean of few readings. Its uncertainty is then the scale, s/√n.

    Args:
        model: The equation as text, as for IQ_GUM.
        inputs: A row per input: name, value, standard uncertainty, and optionally distribution (normal,
            rectangular, triangular, arcsine or t) and degrees of freedom. Text such as "1% rel" is relative.
        confidence: The coverage probability. Default 0.95.
        correlation: Rows of name, name and coefficient; or the correlation matrix, or half of it.
        trials: The number of trials. Default 1,000,000; at most 10,000,000.
        seed: A whole number that chooses the random numbers. Default 0.
        digits: The significant digits of u that matter for gum_valid. Default 2.

    Items:
        u: The standard deviation of the trials.
        value: Their mean.
        median: Their median.
        low: The lower end of the coverage interval with equal tails.
        high: Its upper end.
        shortest_low: The lower end of the shortest coverage interval.
        shortest_high: Its upper end.
        histogram: 40 rows of midpoint, count and probability density.
        gum_valid: TRUE if both ends of the first-order interval are within the tolerance of low and high.
        tolerance: Half a unit in the last digit of the first-order u that matters.
        d_low: The distance between the two lower ends.
        d_high: The distance between the two upper ends.
        trials: The number of trials.
        failed: The number of them that left the model's domain.
        too_narrow: TRUE if the intervals are too narrow to quote, because an input with few degrees of
            freedom does not have the distribution t.
    """
    equation, given, _ = read_model(model, inputs, correlation)
    plan = read_plan(confidence, trials, seed, digits)
    simulation = simulate_equation(equation, given, plan)
    budget: Budget | None
    try:
        budget = propagate(equation, given, confidence)
        first_order = budget.low, budget.high, budget.combined.u
    except NoSolution:
        budget = first_order = None
        note("The model has no slope at these values, so first order does not apply.")
    items = simulation_items(simulation, first_order, digits)
    drawn = [given.quantities[index] for index in equation.used if given.quantities[index].u]
    for quantity in drawn:
        for item, moment, needed in (("u", "standard deviation", 2), ("value", "mean", 1)):
            if is_student(quantity) and quantity.df <= needed:
                items[item] = NotAvailable(
                    f"{quantity.name} has a t distribution with so few degrees of freedom that it has no "
                    f"{moment}. Use the median and the interval."
                )
    narrow = drawn_too_narrow(equation, given, budget, confidence)
    if names := [q.name for q in drawn if q.df < np.inf and q.distribution == "normal"]:
        (note if narrow else remark)(
            f'The degrees of freedom of {", ".join(names)} widen no trial. Use the distribution "t" for that.'
        )
    if narrow:
        note(
            f"The trials ignore the degrees of freedom of {', '.join(narrow)}, so their interval is too "
            "narrow: do not quote it or rely on it."
        )
    return Summary(**items | {"too_narrow": bool(narrow)})


def read_plan(confidence: float, trials: int, seed: float, digits: int) -> Plan:
    check_digits(digits)
    if seed % 1:
        raise InputError(f"is {seed:g}. Give a whole number.", "seed")
    return Plan(confidence, trials, int(seed))


def simulation_items(
    simulation: Simulation, first_order: tuple[float, float, float] | None, digits: int
) -> dict[str, Item]:
    """What every Monte Carlo function shows. `first_order` is that method's low, high and u."""
    note(*simulation.notes)
    counts: dict[str, Item] = {"trials": simulation.trials, "failed": simulation.failed}
    outcome = simulation.outcome
    if outcome is None:
        shared = (name for name in iq_monte_carlo.items if name != "too_narrow")
        return dict.fromkeys(shared, NoSolution(simulation.notes[0])) | counts
    no_interval = NotAvailable("First order gives no interval to compare with.")
    comparison: dict[str, Item] = dict.fromkeys(("tolerance", "d_low", "d_high"), no_interval)
    comparison["gum_valid"] = False
    if first_order:
        check = validate(outcome, *first_order, digits)
        note(*check.notes)
        comparison = {
            "gum_valid": check.valid,
            "tolerance": check.tolerance,
            "d_low": check.d_low,
            "d_high": check.d_high,
        }
    return {
        "u": outcome.sd,
        "value": outcome.mean,
        "median": outcome.median,
        "low": outcome.interval[0],
        "high": outcome.interval[1],
        "shortest_low": outcome.shortest[0],
        "shortest_high": outcome.shortest[1],
        "histogram": outcome.histogram
        or NotAvailable("Every trial has the same result: there is no histogram."),
        **comparison,
        **counts,
    }
