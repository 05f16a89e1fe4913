"""Pooled standard deviations, and the precision between QC levels (Kim et al. 2023, Eqs. 15-16)."""

import math
from dataclasses import dataclass

import numpy as np

from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.errors import NotAvailable, refuse_where
from xl_isoquant.core.precision import Precision
from xl_isoquant.core.weighting import group_levels

RUNS_RISK = 0.01  # of the F test of one level's runs
RUNS_MATTER = 1.2  # the intermediate precision over the repeatability


@dataclass(frozen=True)
class Pooled:
    sd: float
    df: float


def pool(sds: Floats, counts: Floats) -> Pooled:
    _check(sds, counts)
    df = float((counts - 1).sum())
    if not df:
        raise NotAvailable("No set has two results or more, so there is nothing to pool.")
    return Pooled(math.hypot(*(sds * np.sqrt((counts - 1) / df))), df)


def _check(sds: Floats, counts: Floats) -> None:
    refuse_where(sds < 0, "is negative. Give a standard deviation of zero or more.", "sds")
    refuse_where((counts < 1) | (counts % 1 != 0), "is not a whole number of results, 1 or more.", "counts")


@dataclass(frozen=True)
class PooledLevels:
    """A value per QC level, ascending."""

    nominal: Floats
    mean: Floats
    sd: Floats
    df: Floats
    runs: tuple[Precision, ...]

    @property
    def relative(self) -> Floats:
        return self.sd / self.mean

    def at(self, conc: float) -> Pooled:
        """The relative standard deviation on the line between the two nearest levels' nominal values.

        Beyond the levels it is the nearest one's. The degrees of freedom are Welch-Satterthwaite's.
        """
        parts = self.relative * self._weights(conc)
        total = float(parts.sum())
        return Pooled(total, 1 / float(((parts / total) ** 2 / self.df).sum()) if total else math.inf)

    def intermediate_at(self, conc: float) -> Pooled:
        """The same for the intermediate precision.

        The levels are measured on the same days, so their errors are taken to be fully correlated, and two
        levels have no more degrees of freedom than one.
        """
        total = spread = 0.0
        for weight, nominal, runs in zip(self._weights(conc), self.nominal, self.runs, strict=True):
            if not weight:
                continue
            if not runs.df_between:
                raise NotAvailable(
                    f"The level {nominal:g} has only one run, so the scatter between runs is unknown. Add "
                    "runs from other days."
                )
            level = _intermediate(runs)
            part = weight * level.sd / runs.mean
            total, spread = total + part, spread + part / math.sqrt(level.df)
        return Pooled(total, (total / spread) ** 2 if total else math.inf)

    def runs_differ_at(self, conc: float) -> bool:
        """Whether the scatter between runs is both real and large beside the repeatability."""
        used = [runs for runs, weight in zip(self.runs, self._weights(conc), strict=True) if weight]
        if not all(runs.df_between for runs in used):
            return False
        real = any(runs.p < RUNS_RISK if runs.ss_within else runs.ss_between for runs in used)
        return real and self.intermediate_at(conc).sd > RUNS_MATTER * self.at(conc).sd

    def _weights(self, conc: float) -> Floats:
        return np.array([np.interp(conc, self.nominal, level) for level in np.eye(len(self.df))])


def _intermediate(runs: Precision) -> Pooled:
    """It is never below the repeatability. The degrees of freedom are Satterthwaite's."""
    between = max(runs.ms_between, runs.ms_within) / runs.replicates
    within = (1 - 1 / runs.replicates) * runs.ms_within
    variance = between + within
    if not variance:
        return Pooled(0.0, math.inf)
    spread = (between / variance) ** 2 / runs.df_between + (within / variance) ** 2 / runs.df_within
    return Pooled(math.sqrt(variance), 1 / spread)


def pool_levels(nominal: Floats, means: Floats, sds: Floats, counts: Floats) -> PooledLevels:
    """Pool the runs of each level. A level's mean is that of all its results."""
    if not len(nominal):
        raise NotAvailable("There are no QC results. Give each run's level, mean, SD and count.")
    _check(sds, counts)
    refuse_where(nominal <= 0, "is zero or negative. Give the level's concentration.", "nominal")
    refuse_where(means <= 0, "is zero or negative, so it has no relative standard deviation.", "means")
    levels = group_levels(nominal, means)
    refuse_where(
        levels.of >= 100, "is among more than 100 levels. Give the levels' nominal values.", "nominal"
    )
    df = np.bincount(levels.of, counts - 1)
    refuse_where(df[levels.of] == 0, "is 1 in every run of its level. A level needs replicates.", "counts")
    sd = [pool(sds[levels.of == level], counts[levels.of == level]).sd for level in range(len(df))]
    mean = np.bincount(levels.of, counts * means) / np.bincount(levels.of, counts)
    runs = tuple(
        Precision(
            mean[level], counts[own].astype(int), means[own] - mean[level], sd[level] * sd[level] * df[level]
        )
        for level, own in enumerate(levels.of == np.arange(len(df))[:, np.newaxis])
    )
    return PooledLevels(levels.x, mean, np.array(sd), df.astype(float), runs)
