"""Random values of input quantities, independent or correlated.

Correlated inputs come from correlated normal scores (a Gaussian copula). The scores' correlation is chosen
so that the inputs themselves have the stated one. A `t` input is a normal score over the root of a
chi-squared variable, which inputs that were observed together share.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations

import numpy as np
from numpy.random import Generator
from scipy import special

from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.combination import ROUNDING, observation_sets
from xl_isoquant.core.equation import Values
from xl_isoquant.core.errors import InputError
from xl_isoquant.core.quantities import DIVISORS, Inputs, Quantity

# Each distribution from a normal score: from -1 to 1 where it has limits.
_FROM_SCORE: dict[str, Callable[[Floats], Floats]] = {
    "normal": lambda z: z,
    "t": lambda z: z,
    "rectangular": lambda z: special.erf(z / math.sqrt(2)),
    "triangular": lambda z: np.sign(z) * (1 - np.sqrt(special.erfc(np.abs(z) / math.sqrt(2)))),
    "arcsine": lambda z: np.sin(math.pi / 2 * special.erf(z / math.sqrt(2))),
}


def normal(random: Generator, count: int, mean: float, sd: float) -> Values:
    """`count` normal values, or the mean alone where there is no spread."""
    return _scaled(random.standard_normal(count), sd, mean) if sd else np.float64(mean)


def _scaled(values: Floats, factor: float, offset: float) -> Floats:
    values *= factor
    values += offset
    return values


class Sampler:
    """Draws the inputs numbered in `used`. The others keep their values."""

    def __init__(self, inputs: Inputs, used: Sequence[int]) -> None:
        self._quantities, self._values = inputs.quantities, inputs.values
        drawn = [index for index in used if inputs.quantities[index].u]
        matrix = np.eye(len(self._values)) if inputs.correlation is None else inputs.correlation
        self._linked = [index for index in drawn if np.count_nonzero(matrix[index, drawn]) > 1]
        self._alone = [index for index in drawn if index not in self._linked]
        self._sets = observation_sets(inputs.dfs, matrix)
        linked = [inputs.quantities[index] for index in self._linked]
        self._factor = _factor(_score_correlation(linked, matrix[np.ix_(self._linked, self._linked)]))

    def __call__(self, random: Generator, count: int) -> list[Values]:
        values = list(self._values)
        for index in self._alone:
            values[index] = _independent(self._quantities[index], random, count)
        scores = random.standard_normal((len(self._linked), count))
        widths: dict[int, Floats] = {}
        for row, index in enumerate(self._linked):
            quantity = self._quantities[index]
            # Not a matrix product: its rounding would depend on the threads of the linear algebra library.
            terms = (self._factor[row, k] * scores[k] for k in np.flatnonzero(self._factor[row]))
            score = sum(terms, np.zeros(count))
            shape = _FROM_SCORE[quantity.distribution](score)
            if is_student(quantity):
                if self._sets[index] not in widths:
                    widths[self._sets[index]] = np.sqrt(quantity.df / random.chisquare(quantity.df, count))
                shape *= widths[self._sets[index]]
            values[index] = _scaled(shape, _reach(quantity), quantity.value)
        return values


def is_student(quantity: Quantity) -> bool:
    return quantity.distribution == "t" and math.isfinite(quantity.df)


def _reach(quantity: Quantity) -> float:
    """The half-width of a distribution with limits, and the scale of any other."""
    return quantity.u * DIVISORS.get(quantity.distribution, 1.0)


def _independent(quantity: Quantity, random: Generator, count: int) -> Floats:
    reach = _reach(quantity)
    if quantity.distribution == "rectangular":
        return _scaled(random.random(count), 2 * reach, quantity.value - reach)
    if quantity.distribution == "triangular":
        shape = random.random(count) - random.random(count)
    elif quantity.distribution == "arcsine":
        shape = np.cos(math.pi * random.random(count))
    else:
        shape = (
            random.standard_t(quantity.df, count) if is_student(quantity) else random.standard_normal(count)
        )
    return _scaled(shape, reach, quantity.value)


def _score_correlation(quantities: Sequence[Quantity], stated: Floats) -> Floats:
    scores = stated.copy()
    for (i, first), (j, second) in combinations(enumerate(quantities), 2):
        if stated[i, j] and (first.distribution in DIVISORS or second.distribution in DIVISORS):
            of_scores, of_inputs = _attenuation(first.distribution, second.distribution)
            if abs(stated[i, j]) > of_inputs[-1] + ROUNDING:
                raise InputError(
                    f"{first.name} is {first.distribution} and {second.name} is {second.distribution}, so "
                    f"their correlation cannot pass ±{math.floor(of_inputs[-1] * 1000) / 1000}. Give them "
                    "the same distribution, or a smaller coefficient.",
                    "correlation",
                )
            scores[i, j] = scores[j, i] = np.interp(stated[i, j], of_inputs, of_scores)
    if len(scores) and np.linalg.eigvalsh(scores)[0] < -1e-6:
        raise InputError(
            "is too close to impossible to be drawn with these distributions. Make the correlated inputs "
            "normal, or write their common cause into the model as an input of its own.",
            "correlation",
        )
    return scores


@cache
def _attenuation(first: str, second: str) -> tuple[Floats, Floats]:
    """Correlations of two normal scores, and those that they give the inputs, by Mehler's series."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(120)
    terms = 40
    basis = np.polynomial.hermite_e.hermevander(nodes, terms - 1) / np.sqrt(special.factorial(range(terms)))
    a, b = ((basis.T * weights * _FROM_SCORE[name](nodes)).sum(axis=1) for name in (first, second))
    of_scores = np.linspace(-1, 1, 4001)
    return of_scores, np.polynomial.polynomial.polyval(of_scores, a * b / math.hypot(*a) / math.hypot(*b))


def _factor(correlation: Floats) -> Floats:
    """Cholesky's factor, with a column of zeros where an input is fixed by the ones before it."""
    factor, left = np.zeros_like(correlation), correlation.copy()
    for index in range(len(left)):
        if left[index, index] > ROUNDING:
            column = left[index:, index] / math.sqrt(left[index, index])
            factor[index:, index] = column = np.clip(column, *np.outer([-1, 1], _spare(left, index)))
            left[index:, index:] -= np.outer(column, column)
    return factor


def _spare(left: Floats, index: int) -> Floats:
    """The standard deviation not yet accounted for, which rounding must not make a factor exceed."""
    return np.sqrt(np.maximum(np.diag(left)[index:], 0))
