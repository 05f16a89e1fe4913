"""The mean and the spread of replicate results, and precision from duplicates."""

import numpy as np

from xl_isoquant.core.arrays import Floats, Mask
from xl_isoquant.core.errors import NoSolution, NotAvailable, refuse_where

OTHER_UNIT = 10  # two results of one thing that differ by a larger factor are likely in different units


def in_other_units(first: Floats, second: Floats | float, factor: float = OTHER_UNIT) -> Mask:
    """Where two positive numbers differ by more than this factor."""
    smaller, larger = np.minimum(first, second), np.maximum(first, second)
    return (smaller > 0) & (larger > factor * smaller)


def root_mean_square(values: Floats) -> float:
    """Scaled first, so that no square overflows or vanishes."""
    largest = float(np.abs(values).max())
    return largest * float(np.sqrt(np.mean((values / largest) ** 2))) if largest else 0.0


def standard_deviation(values: Floats, argument: str = "values") -> float:
    """The sample standard deviation. Identical values give exactly 0."""
    if len(values) < 2:
        raise NotAvailable("a standard deviation needs two values or more.", argument)
    shifted = values - values[0]
    return root_mean_square(shifted - shifted.mean()) * (len(values) / (len(values) - 1)) ** 0.5


def relative_sd(values: Floats, argument: str = "values") -> float:
    """The standard deviation in per cent of the mean's size."""
    sd, mean = standard_deviation(values, argument), abs(float(values.mean()))
    if mean <= 1e-12 * np.abs(values).max():
        raise NoSolution("the mean is zero, so there is no relative standard deviation.", argument)
    return 100 * sd / mean


def duplicate_sd(first: Floats, second: Floats) -> float:
    """The standard deviation of one result, pooled over pairs."""
    if not len(first):
        raise NotAvailable("has no complete pair. Give both results of each duplicate.", "first")
    return root_mean_square(first - second) / 2**0.5


def duplicate_rsd(first: Floats, second: Floats) -> float:
    """The RSD of one result in per cent, from the pairs' pooled relative variances."""
    means = first / 2 + second / 2
    refuse_where(means <= 0, 'this pair has a mean of zero or less, so it has no RSD. Show "sd".', "first")
    return 100 * duplicate_sd(first / means, second / means)
