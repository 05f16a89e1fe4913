"""Proficiency tests: the robust consensus of ISO 13528, z-scores, and the spread that Horwitz predicts."""

import math
from dataclasses import dataclass

import numpy as np

from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.errors import NoSolution, NotAvailable
from xl_isoquant.core.outliers import SCORE_DECIMALS, median_and_deviation
from xl_isoquant.core.replicates import standard_deviation

# Algorithm A is defined with these rounded constants, and providers' reports follow them.
CLIP, MAD_TO_SD, CLIPPED_TO_SD = 1.5, 1.483, 1.134
WARNING_Z, ACTION_Z = 2, 3
# A standard deviation for z, as a share of the assigned value: too small, too small to fail by, too large.
TINY_SD, SMALL_SD, LARGE_SD = 0.003, 0.03, 0.5
_MOST_ITERATIONS = 10_000


@dataclass(frozen=True)
class Consensus:
    mean: float
    sd: float  # 0 where so many values are equal that the others are all clipped to them
    n: int

    @property
    def u(self) -> float:
        """The standard uncertainty of the mean as an assigned value."""
        return 1.25 * self.sd / math.sqrt(self.n)


def algorithm_a(values: Floats, correction: float = CLIPPED_TO_SD) -> Consensus:
    """The values that Algorithm A converges to."""
    if len(values) < 3:
        raise NotAvailable("a robust mean needs three values or more.", "values")
    median, deviation = median_and_deviation(values)
    unit = MAD_TO_SD * deviation or standard_deviation(values)
    if not unit:
        return Consensus(median, 0.0, len(values))
    scaled, mean, sd = (values - median) / unit, 0.0, 1.0
    for _ in range(_MOST_ITERATIONS):
        if settled := _fixed_point(scaled, mean, sd, correction):
            spread = unit * settled[1] if settled[1] > 1e-12 * abs(median) / unit else 0.0
            return Consensus(median + unit * settled[0], spread, len(values))
        clipped = np.clip(scaled, mean - CLIP * sd, mean + CLIP * sd)
        mean, sd = float(clipped.mean()), correction * standard_deviation(clipped)
    raise NoSolution("Algorithm A does not settle. Look for two separate groups of results.", "values")


def _fixed_point(values: Floats, mean: float, sd: float, correction: float) -> tuple[float, float] | None:
    """The iteration's limit in closed form, once it has found which values stay clipped."""
    low, high = values < mean - CLIP * sd, values > mean + CLIP * sd
    inner = values[~(low | high)]
    if not len(inner):
        return None
    pull = CLIP * int(high.sum() - low.sum()) / len(inner)
    freedom = (len(values) - 1) / correction**2 - CLIP**2 * (len(values) - len(inner)) - pull**2 * len(inner)
    if freedom <= 0:
        return None
    sd = math.sqrt(np.sum((inner - inner.mean()) ** 2) / freedom)
    mean = float(inner.mean()) + pull * sd
    scores, slack = values - mean, 1e-12 * sd
    holds = (scores[low] <= slack - CLIP * sd).all() and (scores[high] >= CLIP * sd - slack).all()
    return (mean, sd) if holds and (np.abs(inner - mean) <= CLIP * sd + slack).all() else None


def z_verdicts(scores: Floats) -> list[str]:
    return [
        "satisfactory" if size <= WARNING_Z else "questionable" if size < ACTION_Z else "unsatisfactory"
        for size in np.round(np.abs(scores), SCORE_DECIMALS)
    ]


def horwitz_rsd(mass_fraction: Floats) -> Floats:
    """The RSD between laboratories, in per cent: 2 at a pure substance, doubling every two decades."""
    return 2 ** (1 - np.log10(mass_fraction) / 2)


def thompson_rsd(mass_fraction: Floats) -> Floats:
    """Horwitz's curve with Thompson's changes below 120 µg/kg and above 13.8 %."""
    middle_or_high = np.where(mass_fraction <= 0.138, 2 * mass_fraction**-0.1505, mass_fraction**-0.5)
    return np.where(mass_fraction < 1.2e-7, 22.0, middle_or_high)
