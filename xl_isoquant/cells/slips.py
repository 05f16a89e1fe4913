"""Signs that a range was selected wrongly. None is proof, so each gives a warning and changes no number."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import ArrayLike

from xl_isoquant.cells.context import note
from xl_isoquant.core.arrays import Mask

LEAST_PRECISION = 0.3  # per cent; a method's RSD below this is more likely a fraction
SUMMARY_WORDS = ("Total", "Sum", "Mean", "Average", "SD", "RSD")  # names of rows that are no data
_FEWEST_ABOVE = 3
_SUMMARY_ROWS = 3  # as many as mean, standard deviation and RSD
_MANY_DIGITS = 6  # an equality in this many is no coincidence
_SAME = 1e-12
# How often a result may equal the rounded mean of the others by chance, for that to be a sign.
BY_CHANCE, BY_CHANCE_AMONG_MANY = 0.05, 0.002
_DIGITS_OF_A_MIDPOINT = 4  # with fewer, halfway between two values is a planned level


def summary_row(values: list[float], by_chance: float = BY_CHANCE) -> tuple[int, str] | None:
    """The index of one of the last values that is the sum or the mean of those above it, and which it is.

    It may be rounded, if a result would equal it less often than `by_chance`.
    """
    if len(values) == 3 and _is_midpoint(*values):
        return 2, "mean"
    first = max(_FEWEST_ABOVE, len(values) - _SUMMARY_ROWS)
    total = sum(values[:first])
    for index, value in enumerate(values[first:], first):
        near = _SAME * abs(value)
        if abs(value - total) < near and min(values[:index]) >= 0:
            return index, "sum"
        if abs(value - total / index) < near and _looks_computed(value, values[:index]):
            return index, "mean"
        if what := _rounded_summary(value, values[:index], values[index + 1 :], by_chance):
            return index, what
        total += value
    return None


def _rounded_summary(value: float, above: list[float], below: list[float], by_chance: float) -> str:
    total, own, theirs = math.fsum(above), _last_digit(value), min(map(_last_digit, above))
    mean, sd = total / len(above), float(np.std(above, ddof=1))
    if not (sd > 0 and value):
        return ""
    if min(above) > 0 and _digits(value) > 1 and abs(value - total) <= own / 2 and value > 2 * max(above):
        return "sum"
    own = min(own, theirs)  # 97.0 among values with one decimal has one too
    if abs(value - mean) > own * (0.5 + 1e-9):
        return ""
    if below:  # then the next is their standard deviation, or this is just a result
        spreads = (sd, 100 * sd / abs(mean or math.inf))
        is_spread = any(abs(below[0] - spread) <= _last_digit(below[0]) / 2 for spread in spreads)
        return "mean" if is_spread and abs(below[0] - mean) > 3 * sd else ""
    chance = own / (sd * math.sqrt(2 * math.pi))
    return "mean" if own < theirs / 2 or chance < by_chance else ""


def _is_midpoint(first: float, second: float, value: float) -> bool:
    is_mean = abs(value - (first + second) / 2) < _SAME * abs(value)
    return is_mean and _digits(value) >= _DIGITS_OF_A_MIDPOINT and _looks_computed(value, [first, second])


def _last_digit(value: float) -> float:
    """The place value of the last digit that is not 0: 0.01 for 4.25."""
    return 10.0 ** (int(f"{abs(value):.11e}".partition("e")[2]) + 1 - _digits(value)) if value else 1.0


def is_combined(terms: list[float]) -> bool:
    """Whether the last of some uncertainties is the root sum of squares of the others."""
    others = terms[:-1]
    return sum(map(bool, others)) > 1 and math.isclose(terms[-1], math.hypot(*others), rel_tol=_SAME)


def note_fraction(name: str, per_cent: ArrayLike | None, least: float = LEAST_PRECISION) -> None:
    """Warn of a term in per cent that is below `least`: a cell that shows 2.6% holds 0.026."""
    values = np.asarray(per_cent, dtype=float)
    if len(small := values[(values > 0) & (values < least)]):
        meant = f"{100 * small[0]:g}"
        note(f"{name} is read as per cent, and is very small. For {meant} %, type {meant}.")


def look_swapped(known_y: list[float], known_x: list[float]) -> bool:
    """Whether the responses are the round or repeated numbers, and the concentrations the measured ones."""
    count = len(known_y)
    if count < 4 or len(set(known_x)) < count:
        return False
    if 1 < len(set(known_y)) <= count / 2:
        return True
    return all(map(_is_round, reversed(known_y))) and sum(map(_is_round, known_x)) <= count / 2


def offsets(blanks: Mapping[str, Mask]) -> Iterator[str]:
    """A warning for each range whose filled cells are those of the first range, moved up or down."""
    (lead, expected), *others = ((name, np.flatnonzero(~blank)) for name, blank in blanks.items())
    for name, filled in others:
        if len(filled) == len(expected) >= _FEWEST_ABOVE:
            shift = filled - expected
            if shift[0] and (shift == shift[0]).all():
                yield f"{lead} and {name} look offset by {abs(shift[0])}. Begin both in the same row."


def _is_round(value: float) -> bool:
    return _digits(value) <= 2


def _looks_computed(value: float, above: list[float]) -> bool:
    """A result may equal the mean of the others by chance, but then it has no more digits than they have."""
    return min(above) < max(above) and _digits(value) > min(_MANY_DIGITS - 1, max(map(_digits, above)))


def _digits(value: float) -> int:
    return len(f"{abs(value):.11e}".partition("e")[0].replace(".", "").rstrip("0"))
