"""Measurement uncertainty from quality control data (Nordtest TR 537; Pitarch-Motellón 2021, Eqs. 5-7).

Every term is relative, in per cent.
"""

import math
from dataclasses import dataclass

import numpy as np

from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.errors import InputError, NotAvailable, refuse_where
from xl_isoquant.core.outliers import grubbs
from xl_isoquant.core.replicates import root_mean_square

COVERAGE_FACTOR = 2
FRACTION_BELOW = 2  # a recovery between 0 and this is more likely a fraction than a percentage
ENOUGH = 6  # recoveries or proficiency tests
MOST_GAIN = 1.25  # screening matters where u(c) of all the values is more than this many times as high
STRAY_ALPHA = 0.002  # so strict that 40 clean sets together draw a warning less than once in ten times
FAR_ABOVE_CONTROL = 5  # recoveries that scatter so many times a control RSD below 1 show it to be a fraction
FAR_FROM_REFERENCE = 90  # a bias above this is more likely another unit

# Below these, a term is more likely a cell that shows 10% and holds 0.1.
LEAST_U_CONC, LEAST_U_VOL, LEAST_RSD_BETWEEN, LEAST_RSD_OF_MATERIAL = 0.25, 0.15, 0.5, 0.1
LIKELY_U_CERTIFIED = (0.05, 50)  # in per cent of the certified value

_POSITIVE = "is zero or negative. Give a number above zero."
_NOT_NEGATIVE = "is negative. Give zero or a positive number."


@dataclass(frozen=True)
class Bias:
    """What one route knows of the method's bias."""

    recoveries: Floats
    u_ref: float
    u_mean: float = 0.0  # of the laboratory's mean, where there is just one reference material

    @property
    def rms(self) -> float:
        return root_mean_square(self.recoveries - 100)

    @property
    def u(self) -> float:
        return math.hypot(self.rms, self.u_mean, self.u_ref)

    def combined(self, u_rw: float) -> float:
        """u(c), with the within-laboratory reproducibility."""
        return math.hypot(u_rw, self.u)


def like_fractions(recoveries: Floats) -> int:
    return int(((recoveries > 0) & (recoveries < FRACTION_BELOW)).sum())


def stray(recoveries: Floats, u: float) -> float | None:
    """The recovery, if any, that Grubbs' test sets apart, and that is far enough out to weigh on u(c)."""
    if len(recoveries) < 3:
        return None
    test = grubbs(recoveries, STRAY_ALPHA)
    distances = np.abs(recoveries - test.centre)
    return float(recoveries[distances.argmax()]) if test.outliers.any() and distances.max() > u / 2 else None


def bias_from_recoveries(recoveries: Floats, u_conc: float, u_vol: float) -> Bias:
    if not len(recoveries):
        raise NotAvailable("has no number. Give the recoveries in per cent.", "recoveries")
    if like_fractions(recoveries) >= max(1, np.count_nonzero(recoveries) / 2):
        raise InputError(
            "look like fractions. Give them in per cent: 98, not 0.98 or a cell that shows 98%.", "recoveries"
        )
    return Bias(recoveries, math.hypot(u_conc, u_vol))


def bias_from_materials(mean: Floats, rsd: Floats, n: Floats, certified: Floats, u_certified: Floats) -> Bias:
    """`rsd` and `n` count only where there is one material; with several they may be NaN."""
    if not len(mean):
        raise NotAvailable("has no complete row. Give a reference material's results.", "mean")
    refuse_where(certified <= 0, _POSITIVE, "certified")
    refuse_where(u_certified < 0, _NOT_NEGATIVE, "u_certified")
    refuse_where(rsd < 0, _NOT_NEGATIVE, "rsd")
    _require_count(n, "n")
    u_mean = 0.0
    if len(mean) == 1:
        for values, argument in ((rsd, "rsd"), (n, "n")):
            refuse_where(np.isnan(values), "is blank. With one reference material it is needed.", argument)
        u_mean = float(rsd[0] / math.sqrt(n[0]))
    return Bias(100 * (mean / certified), float(np.mean(100 * (u_certified / certified))), u_mean)


def bias_from_proficiency(results: Floats, assigned: Floats, rsd_between: Floats, labs: Floats) -> Bias:
    if not len(results):
        raise NotAvailable("has no complete row. Give the proficiency tests' results.", "results")
    refuse_where(assigned <= 0, _POSITIVE, "assigned")
    refuse_where(rsd_between < 0, _NOT_NEGATIVE, "rsd_between")
    _require_count(labs, "labs")
    return Bias(100 * (results / assigned), float(np.mean(rsd_between / np.sqrt(labs))))


def _require_count(counts: Floats, argument: str) -> None:
    refuse_where((counts < 1) | (counts % 1 > 0), "is no count. Give a whole number, 1 or more.", argument)
