"""The accuracy profile: a tolerance interval at each level, and the range over which they are acceptable."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.distributions import coverage_factor, t_above
from xl_isoquant.core.errors import InputError, NoSolution, NotAvailable, refuse_where
from xl_isoquant.core.precision import Precision, precision
from xl_isoquant.core.stray_points import stray_result
from xl_isoquant.core.tolerance import require_majority

WIDEST_LEVEL = 0.25  # how far a weighed standard may lie from its level's mean without a warning
OTHER_UNIT = 5  # results that are off by this factor at every level are likely to have another unit
NOTABLE_BIAS = 5  # per cent, or half of the acceptance limit if that is less


@dataclass(frozen=True)
class Level:
    """One level of a profile. A figure that its design cannot give raises its reason."""

    name: str
    nominal: float
    precision: Precision
    beta: float
    limit: float  # per cent of nominal
    confidence: float | None = None
    nominal_spread: float = 0.0  # the largest relative distance of a standard's own nominal from the level's
    stray: int | None = None  # the index, among all results, of one that may be mistyped

    def per_cent(self, value: float) -> float:
        return 100 * value / self.nominal

    @property
    def bias(self) -> float:
        return self.precision.mean - self.nominal

    @cached_property
    def _shares(self) -> tuple[float, float]:
        """The shares of s_IP² that a series' mean has, and that lie within a series.

        With R = s_B²/s_r², the first is (R + 1/n)/(R + 1), or 1/(n·B²). This form needs no case for s_r = 0.
        """
        spread, n = self.precision, self.precision.replicates
        within = (spread.s_r / spread.s_ip) ** 2 if spread.s_ip and spread.df_within else 0.0
        return 1 - within * (1 - 1 / n), within

    @property
    def df(self) -> float:
        """Satterthwaite's degrees of freedom, kept fractional."""
        of_mean, within = self._shares
        p, n = len(self.precision.counts), self.precision.replicates
        return 1 / (of_mean**2 / (p - 1) + within**2 * (1 - 1 / n) / (p * n))

    @property
    def u(self) -> float:
        """The standard uncertainty of one future result: s_IP, and the uncertainty of the level's mean."""
        return self.precision.s_ip * math.sqrt(1 + self._shares[0] / len(self.precision.counts))

    @property
    def u_with_bias(self) -> float:
        """The standard uncertainty of a result that is not corrected for the level's bias."""
        return math.hypot(self.u, self.bias)

    @property
    def bias_exceeds_uncertainty(self) -> bool:
        """Whether most results ± 2u would miss the true value, and by enough to matter."""
        notable = abs(self.per_cent(self.bias)) > min(NOTABLE_BIAS, self.limit / 2)
        return notable and bool(self.precision.df_between) and abs(self.bias) > 2 * self.u

    @cached_property
    def interval(self) -> tuple[float, float]:
        if self.confidence is None:
            centre, half_width = self.precision.mean, coverage_factor(self.beta, self.df) * self.u
        else:
            centre, half_width = _beta_content(self.precision, self.beta, self.confidence)
        return centre - half_width, centre + half_width

    @property
    def margins(self) -> tuple[float, float]:
        """How far each tolerance limit lies inside its acceptance limit; negative where it is outside."""
        (low, high), allowed = self.interval, self.nominal * self.limit / 100
        return low - (self.nominal - allowed), self.nominal + allowed - high

    @property
    def valid(self) -> bool:
        return min(self.margins) >= 0

    @property
    def risk(self) -> float:
        """The probability that a future result lies outside the acceptance limits."""
        if not self.u:
            return float(not self.valid)
        allowed = self.nominal * self.limit / 100
        return sum(t_above((allowed + bias) / self.u, self.df) for bias in (self.bias, -self.bias))


@dataclass(frozen=True)
class Validity:
    """Where a profile is valid, and its four indexes, each from 0 to 1."""

    ranges: tuple[tuple[float, float], ...]  # ascending
    range_index: float
    trueness_index: float
    precision_index: float

    @property
    def accuracy_index(self) -> float:
        return (self.range_index * self.trueness_index * self.precision_index) ** (1 / 3)

    @property
    def widest(self) -> tuple[float, float]:
        """The lower and the upper limit of quantitation."""
        if not self.ranges:
            raise NoSolution(
                "The method is valid nowhere: at every level a tolerance limit lies outside the acceptance "
                "limits. Try another response function, add series, or improve the method."
            )
        return max(self.ranges, key=lambda span: span[1] - span[0])


def accuracy_profile(
    found: Floats,
    nominal: Floats,
    series: ArrayLike,
    beta: float = 0.95,
    limit: float | Sequence[float] = 10.0,
    confidence: float | None = None,
    level: Sequence[str] | None = None,
) -> list[Level]:
    """The levels, ascending. `limit` is in per cent: one for all levels, or one for each.

    `level` groups standards whose nominal values differ. Each result is then moved to its level's mean
    nominal value, keeping its own error.
    """
    require_majority(beta=beta, confidence=confidence)
    if not len(found):
        raise NotAvailable("There are no results. Give each with its nominal value and its series.")
    refuse_where(nominal <= 0, "is not above zero, so it has no relative error. Leave blanks out.", "nominal")
    members: dict[str, list[int]] = {}
    for index, name in enumerate([f"{value:.12g}" for value in nominal] if level is None else level):
        members.setdefault(name, []).append(index)
    references = {name: _mean(nominal[rows]) for name, rows in members.items()}
    names = sorted(members, key=references.__getitem__)
    labels, levels = np.asarray(series), []
    for name, allowed in zip(names, _limits(limit, len(names)), strict=True):
        rows, reference = members[name], references[name]
        offsets = nominal[rows] - reference
        spread = precision(found[rows] - offsets, labels[rows])
        scatter = float(np.abs(offsets).max()) / reference
        furthest = stray_result(found[rows] - offsets, reference, len(found))
        stray = None if furthest is None else rows[furthest]
        levels.append(Level(name, reference, spread, beta, allowed, confidence, scatter, stray))
    return levels


def validity(levels: Sequence[Level]) -> Validity:
    """Join the absolute limits of neighbouring levels with straight lines, and find where they are inside."""
    for level in levels:
        if not level.precision.df_between:
            raise NotAvailable(
                f"Level {level.name} has only one series, so it has no tolerance interval. Add series or, if "
                "the standards were weighed one by one, group them by level."
            )
    nominal, limit = np.array([(level.nominal, level.limit) for level in levels]).T
    if len(twins := np.flatnonzero(np.diff(nominal) <= 1e-12 * nominal[1:])):
        one, other = levels[twins[0]].name, levels[twins[0] + 1].name
        raise InputError(f"{one} and {other} have the same nominal value. Give them one name.", "level")
    ranges = _valid_ranges(levels)
    width = np.array([level.per_cent(level.interval[1] - level.interval[0]) for level in levels])
    bias = np.array([level.per_cent(level.bias) for level in levels])
    if len(levels) == 1:
        covered, filled = float(len(ranges)), width[0] / (2 * limit[0])
    else:
        covered = max((high - low for low, high in ranges), default=0.0) / (nominal[-1] - nominal[0])
        filled = np.trapezoid(width, nominal) / np.trapezoid(2 * limit, nominal)
    trueness = 1 - np.mean((bias / limit) ** 2)
    return Validity(ranges, float(covered), float(np.maximum(trueness, 0)), float(np.maximum(1 - filled, 0)))


def _valid_ranges(levels: Sequence[Level]) -> tuple[tuple[float, float], ...]:
    """Each run of valid levels, carried on to where a limit crosses. A range always holds a tested level."""
    ranges = []
    for valid, run in groupby(range(len(levels)), key=lambda index: levels[index].valid):
        if valid:
            indexes = list(run)
            first, last = indexes[0], indexes[-1]
            below, above = levels[max(first - 1, 0)], levels[min(last + 1, len(levels) - 1)]
            ranges.append((_crossing(levels[first], below), _crossing(levels[last], above)))
    return tuple(ranges)


def _crossing(inside: Level, outside: Level) -> float:
    """Where the first tolerance limit leaves the acceptance limits, on the way from one level to the next."""
    pairs = zip(inside.margins, outside.margins, strict=True)
    share = min((here / (here - there) for here, there in pairs if there < 0), default=0.0)
    return inside.nominal + share * (outside.nominal - inside.nominal)


def _beta_content(spread: Precision, beta: float, confidence: float) -> tuple[float, float]:
    """The centre and half-width of Hoffman and Kringle's (2005) interval, in which series count equally."""
    s_ip, p = spread.s_ip, len(spread.counts)
    if not s_ip:
        return spread.mean, 0.0
    parts = [(float(spread.series_offsets.var(ddof=1)), spread.df_between)]
    if spread.df_within:
        parts.append(((1 - float(np.mean(1 / spread.counts))) * spread.ms_within, spread.df_within))
    total = sum(variance for variance, _ in parts)
    bound = total + math.hypot(*(v * (df / special.chdtri(df, confidence) - 1) for v, df in parts))
    half_width = -special.ndtri((1 - beta) / 2) * math.sqrt((1 + parts[0][0] / (p * total)) * bound)
    return spread.mean + float(spread.series_offsets.mean()), float(half_width)


def _mean(values: Floats) -> float:
    """The mean, exactly where the values are all the same."""
    return float(values[0] + (values - values[0]).mean())


def _limits(limit: float | Sequence[float], count: int) -> list[float]:
    limits = np.atleast_1d(np.asarray(limit, dtype=float))
    refuse_where(limits <= 0, "is not above zero. Give per cent: 10 for ±10 %.", "limit")
    if len(limits) not in (1, count):
        raise InputError(
            f"has {len(limits)} values, but there are {count} levels. Give one value, or one for each level "
            "from the lowest up.",
            "limit",
        )
    return np.broadcast_to(limits, count).tolist()
