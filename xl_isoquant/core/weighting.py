"""The weight of each calibration standard, and of a reading at any other concentration.

Weights multiply squared residuals and are not normalised.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from xl_isoquant.core.arrays import Floats, Integers
from xl_isoquant.core.batch import group_means
from xl_isoquant.core.distributions import t_above
from xl_isoquant.core.errors import InputError, NoSolution, NotAvailable, refuse_where

Weighting = Literal["none", "1/x", "1/x2", "1/y", "1/y2", "1/s2", "sd-line", "two-component"]
POWERS = {"1/x": 1, "1/x2": 2, "1/y": 1, "1/y2": 2}
# With fewer, a 95 % interval covers less than 94 %.
FEWEST_REPLICATES = {"1/s2": 20, "sd-line": 5, "two-component": 4}
ROUNDS = 4  # of the fit of two components. The number is fixed, so that cells can repeat it
KNEE = 0.1  # for the first round, the two are equal at this share of the highest standard
ROUNDING = 1e-13  # values that differ by less, relatively, differ only by a spreadsheet's arithmetic


@dataclass(frozen=True)
class Levels:
    """Values grouped by concentration, ascending. `sd` is NaN at a level with one value."""

    x: Floats
    count: Integers
    mean: Floats
    sd: Floats
    of: Integers  # each value's level
    first: Integers  # each level's first value


@dataclass(frozen=True)
class SdLine:
    """The unweighted line through the levels' standard deviations (Wendelken et al. 2006)."""

    intercept: float
    slope: float
    t: float  # of the slope; NaN with two levels
    df: int

    @property
    def p(self) -> float:
        return 2 * t_above(abs(self.t), self.df)

    def at(self, x: Floats) -> Floats:
        return self.intercept + self.slope * x


@dataclass(frozen=True)
class Components:
    """The variance constant² + (proportional·x)²."""

    constant: float
    proportional: float

    def at(self, x: Floats) -> Floats:
        """The standard deviation."""
        return np.hypot(self.constant, self.proportional * x)


def group_levels(x: Floats, values: Floats) -> Levels:
    distinct, of = np.unique(x, return_inverse=True)
    starts = np.diff(distinct, prepend=-np.inf) > ROUNDING * np.abs(distinct)
    of = (np.cumsum(starts) - 1)[of]
    found = group_means(values, of, int(starts.sum()))
    sd = np.where(found.sd <= ROUNDING * np.abs(found.mean), 0.0, found.sd)
    return Levels(distinct[starts], found.n, found.mean, sd, of, np.unique(of, return_index=True)[1])


def fit_sd_line(levels: Levels) -> SdLine:
    """The line through the standard deviations of the levels that have replicates."""
    x, sd = levels.x[levels.count > 1], levels.sd[levels.count > 1]
    if len(x) < 2:
        raise NotAvailable("A standard deviation line needs replicates at two concentrations at least.")
    centred, spread = x - x.mean(), sd - sd.mean()
    if np.abs(spread).max() <= ROUNDING * np.abs(levels.mean).max():
        spread = np.zeros_like(spread)
    slope = centred @ spread / (centred @ centred)
    df = len(x) - 2
    u_slope = np.linalg.norm(spread - slope * centred) / np.sqrt((df or np.nan) * (centred @ centred))
    with np.errstate(all="ignore"):
        t = slope / u_slope if slope or not df else 0.0
    return SdLine(float(sd.mean() - slope * x.mean()), float(slope), float(t), df)


def fit_components(levels: Levels) -> Components:
    """A line through the levels' variances against x², each weighted by its freedom over the last line².

    A falling line becomes level. One that is not above zero for a blank is held at the blanks' own
    variance, or at zero where there are none.
    """
    replicated = levels.count > 1
    z, v, df = levels.x[replicated] ** 2, levels.sd[replicated] ** 2, levels.count[replicated] - 1
    if len(np.unique(z)) < 2:
        raise InputError(
            "two-component needs replicates at two concentrations at least. Add some, or use other weights.",
            "weights",
        )
    if not v.any() or not v[z == 0].all():
        raise NoSolution(
            f"the {'blanks' if v.any() else 'replicates'} are all the same, so two-component has no variance "
            "for them. Give their measured values with more digits, or use other weights.",
            "weights",
        )
    line = z + (KNEE * np.abs(levels.x).max()) ** 2
    for _ in range(ROUNDS):
        weights = df / line**2
        mean_z, mean_v, mean_zz, mean_zv = np.array([z, v, z * z, z * v]) @ (weights / weights.sum())
        a = mean_v - max(0.0, (mean_zv - mean_z * mean_v) / (mean_zz - mean_z**2)) * mean_z
        a = a if a > 1e-9 * mean_v else v[z == 0].sum()
        b = (mean_zv - a * mean_z) / mean_zz if a * mean_z < (1 - 1e-9) * mean_zv else 0.0
        line = a + b * z
    return Components(math.sqrt(a), math.sqrt(b))


def standard_weights(weighting: Weighting, x: Floats, y: Floats, fitted_y: Floats) -> Floats:
    """A weight per standard. `fitted_y` is the response on the scale of the fit, as ln y for a log model."""
    if weighting == "none":
        return np.ones(len(x))
    if weighting in ("1/x", "1/x2"):
        return _reciprocal(x, weighting, "known_x")
    if weighting in ("1/y", "1/y2"):
        return _reciprocal(y, weighting, "known_y")
    if weighting == "1/s2":
        return _level_sds(group_levels(x, fitted_y)) ** -2.0
    if weighting == "sd-line":
        return _line_sds(group_levels(x, fitted_y), x) ** -2.0
    if weighting == "two-component":
        return _component_sds(group_levels(x, fitted_y), x) ** -2.0
    raise InputError(f'"{weighting}" is no weighting.', "weights")


def _reciprocal(values: Floats, weighting: str, argument: str) -> Floats:
    if min(values.tolist()) <= 0:
        refuse_where(
            values <= 0,
            f"is zero or negative, so it cannot be weighted by {weighting}. Leave the blank out of the "
            'standards, or use the weights "sd-line", "1/s2" or "none".',
            argument,
        )
    return np.reciprocal(values if POWERS[weighting] == 1 else values * values)


def _level_sds(levels: Levels) -> Floats:
    refuse_where(
        (levels.count < 2)[levels.of],
        "has no replicate, and 1/s2 needs the variance of every level. Add replicates, or use other weights.",
        "known_x",
    )
    refuse_where(
        (levels.sd == 0)[levels.of],
        'equals its replicates, so its 1/s2 weight is infinite. Type more digits, or use "sd-line".',
        "known_y",
    )
    return levels.sd[levels.of]


def _component_sds(levels: Levels, x: Floats) -> Floats:
    sds = fit_components(levels).at(x)
    if not sds.min() > 0:
        raise NoSolution(
            "two-component finds no constant part, so a single blank cannot be weighted. Add replicate "
            "blanks, or leave the blank out of the standards.",
            "weights",
        )
    return sds


def _line_sds(levels: Levels, x: Floats) -> Floats:
    try:
        sds = fit_sd_line(levels).at(x)
    except NotAvailable as refusal:
        raise InputError(f"{refusal} Add replicates, or use other weights.", "weights") from None
    if not sds.min() > 1e-9 * sds.max():
        raise NoSolution(
            "the standard deviation line reaches zero within the standards, so it gives no weights. Fit a "
            'narrower range, or use "1/s2".',
            "weights",
        )
    return sds
