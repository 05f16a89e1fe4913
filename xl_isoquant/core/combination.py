"""The law of propagation of uncertainty, with Welch-Satterthwaite's degrees of freedom (JCGM 100)."""

import math
from dataclasses import dataclass

import numpy as np

from xl_isoquant.core.arrays import Floats, Integers
from xl_isoquant.core.distributions import coverage_factor
from xl_isoquant.core.errors import InputError, NoSolution, Remark, refuse_where

ROUNDING = 1e-9  # a relative difference below this is put down to floating point


@dataclass(frozen=True)
class Combined:
    u: float
    df: float  # unrounded; may be infinite
    k: float
    shares: Floats  # per cent of the variance; NaN if there is none
    notes: tuple[str, ...] = ()

    @property
    def expanded(self) -> float:
        return self.k * self.u


def combine(
    contributions: Floats,
    dfs: Floats | None = None,
    correlation: Floats | None = None,
    confidence: float = 0.95,
) -> Combined:
    """Combine signed contributions, each a sensitivity times a standard uncertainty.

    A component's share is its own variance plus half of each covariance term that it is part of.
    """
    dfs = np.full(len(contributions), np.inf) if dfs is None else dfs
    check_freedom(dfs, "dfs")
    if correlation is not None:
        check_correlation(correlation)
    largest = float(np.abs(contributions).max(initial=0))
    if not math.isfinite(largest):
        raise NoSolution("A contribution is too large to hold. Check the input for extreme values.")
    scaled = contributions / (largest or 1)
    terms = scaled * (scaled if correlation is None else (correlation * scaled).sum(axis=1))
    variance = math.fsum(terms)
    if variance <= 1e-15:  # nothing, or what rounding leaves when correlated terms cancel
        return Combined(0.0, math.inf, coverage_factor(confidence, math.inf), np.full(len(terms), np.nan))
    sets = observation_sets(dfs, correlation)
    spread = math.fsum(np.bincount(sets, terms / variance, len(sets)) ** 2 / dfs)
    df = 1 / spread if spread else math.inf
    notes: tuple[str, ...] = (_ONE_SET,) if len(set(sets.tolist())) < len(sets) else ()
    if correlation is not None and correlation[dfs[:, np.newaxis] != dfs].any():
        notes += (_UNLIKE_FREEDOM,)
    k = coverage_factor(confidence, rounded_down(df))
    return Combined(largest * math.sqrt(variance), df, k, 100 * terms / variance, notes)


_UNLIKE_FREEDOM = (
    "Correlated inputs have different degrees of freedom. The GUM's formula does not cover that, so df and k "
    "are rough."
)
_ONE_SET = Remark(
    "Correlated inputs with the same degrees of freedom are taken to come from one set of observations, "
    "and count as one component in the effective degrees of freedom."
)


def rounded_down(df: float) -> float:
    """The degrees of freedom that k is taken at. 4.999999999999 is 5, and nothing becomes zero."""
    return float(math.floor(df * (1 + ROUNDING))) if 1 - ROUNDING <= df < 1e15 else df


def observation_sets(dfs: Floats, correlation: Floats | None) -> Integers:
    """For each input, the first one that was observed together with it, which may be itself."""
    sets = np.arange(len(dfs))
    if correlation is not None:
        together = ((correlation != 0).sum(axis=1) > 1) & np.isfinite(dfs)
        for index in np.flatnonzero(together):
            sets[index] = np.argmax(together & (dfs == dfs[index]))
    return sets


def check_freedom(dfs: Floats, argument: str) -> None:
    refuse_where(~(dfs >= 1), "the degrees of freedom are below 1. Leave them blank for infinite.", argument)


def check_correlation(correlation: Floats) -> None:
    """Refuse a matrix that no set of quantities can have."""
    for bad, problem in (
        (~(np.abs(correlation) <= 1 + ROUNDING), "is outside -1 to 1. Give a correlation, not a covariance."),
        (np.diag(np.abs(np.diag(correlation) - 1) > ROUNDING), "is on the diagonal, so it must be 1."),
        (np.abs(correlation - correlation.T) > ROUNDING, "differs from its mirror image. Give one of them."),
    ):
        if bad.any():
            row, column = np.argwhere(bad)[0]
            place = f"between inputs {row + 1} and {column + 1}"
            raise InputError(f"{correlation[row, column]:g}, {place}, {problem}", "correlation")
    if np.linalg.eigvalsh(correlation)[0] < -ROUNDING:
        raise InputError(
            "is impossible: no quantities can have all of these correlations at once (the matrix is not "
            "positive semidefinite). Check the signs, look for a missing pair, or give more digits.",
            "correlation",
        )
