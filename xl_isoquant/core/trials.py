"""Run Monte Carlo trials in blocks, and summarise them (JCGM 101, clauses 7 and 8).

Each block has a random stream of its own, so the result does not depend on how many threads share the work.
"""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.equation import Values
from xl_isoquant.core.errors import InputError, Remark

TRIALS, MOST_TRIALS, SEED = 1_000_000, 10_000_000, 0
MOST_FAILED = 0.001  # beyond this share, the trials that are left no longer stand for the inputs
MOST_BEYOND = 0.15  # of U: how far the trials' interval may reach beyond first order's, and not matter
EXTREME_TRIALS = "A few extreme trials dominate u, which changes with the seed. Rely on the interval."
BINS = 40
BLOCK = 32_768  # part of what a seed means: another size gives other numbers
_MOST_THREADS = 4

Block = Callable[["np.random.Generator", int], Values]


@dataclass(frozen=True)
class Plan:
    confidence: float = 0.95
    trials: int = TRIALS
    seed: int = SEED

    def __post_init__(self) -> None:
        fewest = math.ceil(10 / min(self.confidence, 1 - self.confidence) - 1e-6)
        if fewest > MOST_TRIALS:
            raise InputError(f"needs more than {MOST_TRIALS:,} trials. Use one such as 0.95.", "confidence")
        if not fewest <= self.trials <= MOST_TRIALS:
            raise InputError(f"is {self.trials:,.8g}. Give from {fewest:,} to {MOST_TRIALS:,}.", "trials")


@dataclass(frozen=True)
class Outcome:
    """The distribution of the trials that have a value."""

    mean: float
    sd: float
    median: float
    interval: tuple[float, float]  # probabilistically symmetric
    shortest: tuple[float, float]
    interval_error: float  # the larger standard error of the two ends of `interval`
    histogram: tuple[tuple[float, int, float], ...]  # midpoint, count and density


@dataclass(frozen=True)
class Simulation:
    trials: int
    failed: int
    outcome: Outcome | None  # None where too many trials failed
    notes: tuple[str, ...]


def simulate(block: Block, plan: Plan, threads: int | None = None) -> Simulation:
    """`block(random, count)` gives the results of `count` trials; one that is not finite has failed."""
    results = np.empty(plan.trials)

    def fill(start: int) -> None:
        part = results[start : start + BLOCK]
        stream = np.random.SFC64(np.random.SeedSequence(plan.seed, spawn_key=(start // BLOCK,)))
        with np.errstate(all="ignore"):
            part[:] = block(np.random.Generator(stream), len(part))

    with ThreadPoolExecutor(threads or _threads()) as pool:
        list(pool.map(fill, range(0, plan.trials, BLOCK)))
        half = plan.trials // 2
        results.partition(half)  # so that two threads can sort; NaN goes last
        list(pool.map(np.ndarray.sort, (results[:half], results[half:])))
    kept = results[results.searchsorted(-np.inf, "right") : results.searchsorted(np.inf)]
    failed = plan.trials - len(kept)
    lost = f"{failed:,} of {plan.trials:,} trials leave the model's domain, as the root of a negative does"
    if failed > MOST_FAILED * plan.trials:
        cure = "Check the uncertainties, or give the input a distribution with limits."
        return Simulation(plan.trials, failed, None, (f"{lost}: too many to leave out. {cure}",))
    with np.errstate(all="ignore"):
        outcome = _summarise(kept, plan.confidence)
    notes = [f"{lost}. The results are those of the others."] if failed else []
    if plan.trials * (1 - plan.confidence) < 9_999.99:
        enough = 1e4 / (1 - plan.confidence)
        notes.append(Remark(f"The interval is rough with fewer than {enough:,.0f} trials."))
    farthest = max(outcome.mean - kept[0], kept[-1] - outcome.mean)
    if farthest > outcome.sd * max(10, math.sqrt(0.02 * len(kept))):
        notes.append(EXTREME_TRIALS)
    return Simulation(plan.trials, failed, outcome, tuple(notes))


def _threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


def _summarise(ordered: Floats, confidence: float) -> Outcome:
    count = len(ordered)
    covered = int(confidence * count + 0.5)
    low = (count - covered + 1) // 2 - 1
    start = int(np.argmin(ordered[covered:] - ordered[: count - covered]))
    reach = math.ceil(math.sqrt(count * (1 - confidence**2) / 4))  # the standard deviation of a rank
    error = max(ordered[at + reach] - ordered[at - reach] for at in (low, low + covered)) / 2
    median = float(ordered[(count - 1) // 2] / 2 + ordered[count // 2] / 2)
    return Outcome(
        *_moments(ordered, median),
        median,
        (float(ordered[low]), float(ordered[low + covered])),
        (float(ordered[start]), float(ordered[start + covered])),
        float(error),
        _histogram(ordered),
    )


def _moments(ordered: Floats, centre: float) -> tuple[float, float]:
    """The mean and the standard deviation, from scaled deviations so that no square overflows."""
    span = float(ordered[-1] - ordered[0])
    if span < np.finfo(float).tiny:
        return centre, 0.0
    total = squares = 0.0
    for start in range(0, len(ordered), BLOCK):
        deviations = ordered[start : start + BLOCK] - centre
        deviations *= 1 / span
        total += deviations.sum()
        squares += np.square(deviations, out=deviations).sum()
    mean = total / len(ordered)
    return float(centre + mean * span), float(span * np.sqrt((squares - total * mean) / (len(ordered) - 1)))


def _histogram(ordered: Floats) -> tuple[tuple[float, int, float], ...]:
    """Equal bins over all but the outermost 0.01 % on each side. Empty if the trials have no spread."""
    outside = len(ordered) // 10_000
    low, high = ordered[outside], ordered[-1 - outside]
    if not low < high:
        return ()
    edges, width = np.linspace(low, high, BINS + 1), (high - low) / BINS
    counts = np.diff([*ordered.searchsorted(edges[:-1]), ordered.searchsorted(high, "right")])
    columns = edges[:-1] + width / 2, counts, counts / len(ordered) / width
    return tuple(zip(*(column.tolist() for column in columns), strict=True))


@dataclass(frozen=True)
class Validation:
    """Whether a first-order interval agrees with the simulated one (JCGM 101, clause 8)."""

    tolerance: float
    d_low: float
    d_high: float
    valid: bool
    notes: tuple[str, ...]


def check_digits(digits: int) -> None:
    if not 1 <= digits <= 4:
        raise InputError(f"is {digits:g}. Give the significant digits of u that matter: 1 to 4.", "digits")


def validate(outcome: Outcome, low: float, high: float, u: float, digits: int = 2) -> Validation:
    """The tolerance is half a unit in the last place of the first-order `u`, written to `digits` digits."""
    check_digits(digits)
    exponent = int(f"{u:.{digits - 1}e}".partition("e")[2]) - digits
    tolerance = float(f"5e{exponent}") if u else 0.0
    d_low, d_high = abs(low - outcome.interval[0]), abs(high - outcome.interval[1])
    worst = max(d_low, d_high)
    valid = worst <= max(tolerance, 1e-14 * max(abs(low), abs(high)))
    notes = []
    if not valid:
        disagree = (
            f"First order and Monte Carlo disagree: their intervals differ by {worst:.2g}, and the tolerance "
            f"is {tolerance:g}."
        )
        beyond = max(low - outcome.interval[0], outcome.interval[1] - high)
        notes.append(disagree if beyond > MOST_BEYOND * (high - low) / 2 else Remark(disagree))
    if tolerance and abs(worst - tolerance) < 2 * outcome.interval_error:
        notes.append(Remark("Chance could decide whether first order is valid here. Use more trials."))
    return Validation(tolerance, d_low, d_high, valid, tuple(notes))
