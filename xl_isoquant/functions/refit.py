"""The Monte Carlo uncertainty of a concentration read off a calibration line."""

import math
from dataclasses import replace

import numpy as np

from xl_isoquant.cells import (
    Confidence,
    Count,
    NonNegative,
    Number,
    Range,
    Rows,
    Summary,
    cell_function,
    note,
    observations,
    slips,
)
from xl_isoquant.cells.ranges import label
from xl_isoquant.cells.relative import Uncertainties
from xl_isoquant.cells.text import parse_number, quoted
from xl_isoquant.cells.values import BadCell
from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.curve import fit_curve
from xl_isoquant.core.distributions import coverage_factor
from xl_isoquant.core.errors import InputError, refuse_where
from xl_isoquant.core.refit import Reading, Standard, first_order, simulate_reading
from xl_isoquant.core.trials import SEED, TRIALS
from xl_isoquant.functions.combination import NEGATIVE_U, TOPIC
from xl_isoquant.functions.dilution import Scheme, read_scheme
from xl_isoquant.functions.propagation import read_plan, simulation_items
from xl_isoquant.functions.standards import note_bend, read_standards

_NOMINAL = 0.005  # how far a rounded concentration may be from that of its solution
_LARGEST_FRACTION = 0.3  # that a cell formatted as a percentage is likely to hold
_TOO_SMALL = 0.001  # of its value, for an uncertainty to be meant as absolute
_WIDE = 10  # the highest standard over the lowest, from which one absolute uncertainty seldom serves all


@cell_function(
    TOPIC,
    example={
        "response": 2.01,
        "known_y": [0.102, 0.198, 0.505, 0.99, 2.03, 4.95, 10.1],
        "u_y": "2%",
        "known_x": [5, 10, 25, 50, 100, 250, 500],
        "u_x": "0.5%",
        "weights": "1/x2",
        "u_added": 1.93,
    },
)
def iq_inverse_mc(
    response: Number,
    known_y: Range,
    u_y: Range,
    known_x: Range,
    u_x: Range,
    weights: Range | None = None,
    u_added: Range | None = None,
    confidence: Confidence = 0.95,
    trials: Count = TRIALS,
    seed: NonNegative = SEED,
    u_response: Range | None = None,
    digits: Count = 2,
) -> Summary:
    """The Monte Carlo uncertainty of a concentration read off a straight line, refitted in each trial.

    Every trial draws the calibrators and their responses from normal distributions, fits the line with the
    stated standards' weights, reads the sample off it, and adds a normal term (Kim et al. 2023, Eq. 21).

    Args:
        response: The sample's response.
        known_y: The standards' responses.
        u_y: Their standard uncertainties, or one for all. Text such as "2% rel" is relative.
        known_x: The standards' concentrations. With a table of steps, their solutions' names will also do.
        u_x: Their independent standard uncertainties, or one for all; or the steps table of IQ_DILUTION,
            which gives standards that share a stock their correlation.
        weights: As for IQ_FIT: "none" (default), "1/x", "1/x2", "1/y", "1/y2", "1/s2", "sd-line",
            "two-component" or a range.
        u_added: One or more standard uncertainties in the unit of the result, such as its repeatability
            and the sample's dilution. Text such as "2% rel" is relative.
        confidence: The coverage probability. Default 0.95.
        trials: The number of trials. Default 1,000,000; at most 10,000,000.
        seed: A whole number that chooses the random numbers. Default 0.
        u_response: The standard uncertainty of the sample's response, unless u_added covers it.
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
        tolerance: Half a unit in the last digit of gum_u that matters.
        d_low: The distance between the two lower ends.
        d_high: The distance between the two upper ends.
        trials: The number of trials.
        failed: The number of them that gave no concentration.
        gum_value: The concentration from the stated standards.
        gum_u: Its standard uncertainty from the same inputs, to first order.
        u_calibrators: The part of gum_u that comes from u_x.
        u_responses: The part of gum_u that comes from u_y.
    """
    plan = read_plan(confidence, trials, seed, digits)
    reading = _read_calibration(response, known_y, u_y, known_x, u_x, weights)
    conc = reading.conc
    reading = replace(reading, u_added=_combined(u_added, conc), u_response=_combined(u_response, response))
    if not reading.curve.lowest <= conc <= reading.curve.highest:
        note("The result is outside the standards, so it is extrapolated.")
    if u_added is None and u_response is None:
        note("The scatter of the sample's own reading is not included. Give u_added or u_response.")
    note_bend(reading.curve)
    parts = first_order(reading)
    reach = coverage_factor(confidence, math.inf) * parts.u
    items = simulation_items(simulate_reading(reading, plan), (conc - reach, conc + reach, parts.u), digits)
    return Summary(**items, gum_value=conc, gum_u=parts.u, u_calibrators=parts.of_x, u_responses=parts.of_y)


def _combined(terms: Range | None, value: float) -> float:
    if terms is None:
        return 0.0
    given = Uncertainties(terms)
    rows = observations(*given.ranges)
    us = given.absolute(rows, np.array(value))
    refuse_where(us < 0, NEGATIVE_U, terms.name)
    if slips.is_combined(us.tolist()):
        note(f"The last of {terms.name} equals the others combined. If it is their total, leave it out.")
    if us.max(initial=0) < _TOO_SMALL * abs(value):
        _note_fraction(given, us)
    return math.hypot(*us)


def _note_fraction(given: Uncertainties, us: Floats) -> None:
    """Warn of a plain number that may be a cell formatted as a percentage: one that shows 2% holds 0.02."""
    cells, *relative = given.ranges
    if cells.headed and not relative and 0 < (u := us.max(initial=0)) < _LARGEST_FRACTION:
        note(f'{cells.name} is read as {u:g}, not as relative. For {100 * u:g} %, type "{100 * u:g}% rel".')


def _note_one_for_all(given: Uncertainties, us: Floats, values: Floats, scatter_grows: bool) -> None:
    sizes = np.abs(values[values != 0])
    is_wide = len(sizes) and sizes.max() >= _WIDE * sizes.min()
    if is_wide and not np.ptp(us) and (scatter_grows or us[0] < _TOO_SMALL * sizes.max()):
        _note_fraction(given, us)


def _read_calibration(
    response: float, known_y: Range, u_y: Range, known_x: Range, u_x: Range, weights: Range | None
) -> Reading:
    scheme = read_scheme(u_x) if min(u_x.width, u_x.height) > 1 else None
    named = None
    if scheme:
        if scheme.layout.errors:
            raise BadCell(scheme.layout.errors[min(scheme.layout.errors)])
        known_x, named = _resolve_names(known_x, scheme)
        u_x = Range.of(u_x.name, 0.0)
    of_y, of_x = Uncertainties(u_y), Uncertainties(u_x)
    columns = [cells for given in (of_y, of_x) for cells in given.ranges if not cells.is_single]
    standards, _ = read_standards(known_y, known_x, weights)
    rows, weighting = read_standards(known_y, known_x, weights, *columns, named)
    if len(rows) < len(standards):
        lacking = np.argmin(np.isin(standards.layout.usable, rows.layout.usable))
        place = standards.place(known_y, int(lacking))
        raise InputError(
            "has no number beside it in u_y or u_x. Give its uncertainty; 0 if it is exact.", place
        )
    y, x = rows[known_y], rows[known_x]
    curve = fit_curve(y, x, weighting)
    u_ys, u_xs = _per_standard(of_y, rows, y), _per_standard(of_x, rows, x)
    _note_one_for_all(of_y, u_ys, y, scatter_grows=curve.weighting != "none")
    _note_one_for_all(of_x, u_xs, x, scatter_grows=True)
    solutions: list[int | None] = [None] * len(x)
    if scheme and named:
        solutions = [_solution(scheme, x, i) if at < 0 else int(at) for i, at in enumerate(rows[named])]
    elif u_xs.any() and len(curve.levels.x) < len(x):
        note(
            "Standards of equal concentration are drawn independently. If they are one solution, give steps."
        )
    each = zip(y, u_ys, x, curve.weights, u_xs, solutions, strict=True)
    return Reading(response, tuple(Standard(*figures) for figures in each), scheme.series if scheme else None)


def _per_standard(given: Uncertainties, rows: Rows, values: Floats) -> Floats:
    first = given.ranges[0]
    if first.is_single:
        first.number()  # refuses a blank or a word
        rows = observations(*given.ranges)
    us = np.broadcast_to(given.absolute(rows, values), values.shape)
    refuse_where(us[0] < 0 if first.is_single else us < 0, NEGATIVE_U, first.name)
    return us


def _resolve_names(known_x: Range, scheme: Scheme) -> tuple[Range, Range]:
    """`known_x` with concentrations in place of names, and beside it each solution's index, or else -1."""
    conc, cells, indexes = scheme.series.conc.tolist(), list(known_x.cells), list(known_x.cells)
    for row, cell in enumerate(known_x.cells):
        if isinstance(cell, str) and (index := scheme.index_of.get(label(cell).lower())) is not None:
            cells[row], indexes[row] = conc[index], index
        elif type(cell) in (int, float) or (isinstance(cell, str) and parse_number(cell) is not None):
            indexes[row] = -1
        elif isinstance(cell, str) and not (known_x.headed and row == 0):
            raise InputError(
                f"{quoted(cell)} is no solution in the steps. Check it.", known_x.down().place(row)
            )
    return replace(known_x, cells=cells), replace(known_x, cells=indexes)


def _solution(scheme: Scheme, x: Floats, index: int) -> int | None:
    """The step that a standard's concentration belongs to. A blank has none."""
    if not x[index]:
        return None
    distance = np.abs(scheme.series.conc / x[index] - 1)
    near = np.flatnonzero(distance <= _NOMINAL)
    if len(near) != 1:
        problem = "more than one solution" if len(near) else "no solution"
        raise InputError(
            f"{problem} in the steps has the concentration {x[index]:g}. Give the solutions' names as "
            "known_x, or check the stock's unit.",
            "known_x",
            index,
        )
    return int(near[0])
