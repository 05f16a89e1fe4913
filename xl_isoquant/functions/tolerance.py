"""Precision from series of replicates, and tolerance intervals for one sample."""

from typing import Annotated, Literal

import numpy as np

from xl_isoquant.cells import (
    Count,
    Probability,
    Range,
    Rows,
    Summary,
    cell_function,
    note,
    observations,
    one_of,
)
from xl_isoquant.cells.results import Item
from xl_isoquant.cells.slips import SUMMARY_WORDS
from xl_isoquant.cells.text import parse_number
from xl_isoquant.core.errors import NoSolution
from xl_isoquant.core.precision import Precision, precision
from xl_isoquant.core.stray_points import stray_result
from xl_isoquant.core.tolerance import Distribution, tolerance_factor, tolerance_interval

TOPIC = "Validation"
STRAY = "lies far from the others. Check it for a typing error."

Sides = Annotated[
    str, one_of(Literal["1", "2"], {"one": "1", "one-sided": "1", "two": "2", "two-sided": "2", "both": "2"})
]
_Distribution = Annotated[
    Distribution,
    one_of(
        Distribution,
        {"gaussian": "normal", "log": "lognormal", "distribution-free": "free", "nonparametric": "free"},
    ),
]
SUMMARY_SERIES = "a row is called"
_RESULTS = [99.1, 100.4, 99.8, 101.9, 102.6, 101.2, 98.7, 99.9, 99.0]


@cell_function(TOPIC, example={"values": _RESULTS, "series": [1, 1, 1, 2, 2, 2, 3, 3, 3]})
def iq_precision(values: Range, series: Range) -> Summary:
    """Intermediate precision and repeatability, from replicates of one material in several series.

    A one-way analysis of variance; the series may differ in size. Where the series differ no more than their
    replicates do, s_between is 0 and s_r is the standard deviation of all the results.

    Args:
        values: The results, in one column or row.
        series: The series (day, operator or instrument) of each result: a name or a number.

    Items:
        s_ip: The intermediate precision standard deviation.
        s_r: The repeatability standard deviation.
        s_between: The standard deviation between series.
        mean: The mean of all results.
        ms_between: The mean square between series.
        ms_within: The mean square within series.
        f: ms_between / ms_within.
        p: Its p-value: small where the series differ.
        rsd_ip: s_ip in per cent of the mean.
        rsd_r: s_r in per cent of the mean.
        df_between: Series less one.
        df_within: Results less series.
        n: The number of results.
    """
    rows = observations(values, labels=[series])
    spread = precision(rows[values], rows.labels(series))
    note(*precision_warnings(spread))
    note_summary_series(rows, series)
    _note_stray(rows, values, stray_result(rows[values], abs(spread.mean)))
    if _look_swapped(rows[values].tolist(), rows.labels(series)):
        note("series looks like the results. Check that it is not swapped with values.")

    def relative(sd: float) -> float:
        if abs(spread.mean) <= 1e-12 * sd or not spread.mean:
            raise NoSolution("The mean is zero, so there is no relative figure. Use s_ip and s_r.")
        return 100 * sd / abs(spread.mean)

    return Summary(
        s_ip=lambda: spread.s_ip,
        s_r=lambda: spread.s_r,
        s_between=lambda: spread.s_between,
        mean=spread.mean,
        ms_between=lambda: spread.ms_between,
        ms_within=lambda: spread.ms_within,
        f=lambda: spread.f,
        p=lambda: spread.p,
        rsd_ip=lambda: relative(spread.s_ip),
        rsd_r=lambda: relative(spread.s_r),
        df_between=spread.df_between,
        df_within=spread.df_within,
        n=spread.count,
    )


@cell_function(TOPIC, example={"n": 10, "content": 0.95, "confidence": 0.95})
def iq_tolerance_k(n: Count, content: Probability, confidence: Probability, sides: Sides = "2") -> float:
    """The exact factor k for which mean ± k·s holds a share of a normal population, with a confidence.

    These are the factors that ISO 16269-6 tabulates, not Howe's approximation.

    Args:
        n: The number of results behind the mean and s.
        content: The share of the population to hold, such as 0.95.
        confidence: The confidence that at least that share is held, such as 0.95.
        sides: 2 (default) for an interval, 1 for a lower or an upper bound.
    """
    return tolerance_factor(n, content, confidence, int(sides))


@cell_function(TOPIC, example={"values": _RESULTS, "content": 0.95, "confidence": 0.9})
def iq_tolerance(
    values: Range,
    content: Probability,
    confidence: Probability | None = None,
    sides: Sides = "2",
    distribution: _Distribution = "normal",
) -> Summary:
    """Limits that hold a share of the population from which some results were drawn.

    The results must be independent. For replicates within series, use IQ_PROFILE.

    Args:
        values: The results, in one column or row.
        content: The share of the population to hold, such as 0.95.
        confidence: The confidence that at least that share is held (beta-content). Omitted: the share is
            held on average (beta-expectation).
        sides: 2 (default) for an interval. With 1, low and high are each a bound of their own.
        distribution: "normal" (default), "lognormal", or "free" for limits that assume no distribution.

    Items:
        limits: low and high, side by side.
        low: The lower limit.
        high: The upper limit.
        k: The factor of the standard deviation; of that of the logarithms, if lognormal.
        rank: If distribution-free, the limits' place from each end of the sorted results.
        n: The number of results.
    """
    results = (rows := observations(values))[values]
    interval = tolerance_interval(results, content, confidence, int(sides), distribution)
    if results.min() == results.max():
        note("The results are identical, so the interval has no width. Give them more digits.")
    if distribution == "normal":
        _note_stray(rows, values, stray_result(results, abs(results.mean())))
    elif distribution == "lognormal":
        _note_stray(rows, values, stray_result(np.log(results), 1.0))  # logarithms differ by shares
    method: dict[str, Item] = {"rank": interval.rank} if interval.k is None else {"k": interval.k}
    limits = [interval.low, interval.high]
    return Summary(limits=limits, low=interval.low, high=interval.high, n=len(results), **method)


def precision_warnings(spread: Precision) -> list[str]:
    if spread.df_within and not spread.ss_within:
        return ["The replicates are identical, so the repeatability is 0. Check that they are not rounded."]
    return []


def note_summary_series(rows: Rows, series: Range) -> None:
    """Warn of rows of means or totals that were selected with the data, and would count as a series."""
    for name in dict.fromkeys(rows.labels(series)):
        if name.lower() in map(str.lower, SUMMARY_WORDS):
            note(f"{series.name}: {SUMMARY_SERIES} {name}. If it sums up other rows, leave it out.")


def _note_stray(rows: Rows, values: Range, index: int | None) -> None:
    if index is not None:
        note(f"{rows.place(values, index)}: {STRAY}")


def _look_swapped(values: list[float], series: list[str]) -> bool:
    """Whether the results are a few whole numbers, and the series' names are numbers with decimals."""
    names = [parse_number(name) for name in series]
    whole = all(value.is_integer() for value in values) and len(set(values)) <= len(values) / 2
    return whole and None not in names and sum(bool(name and name % 1) for name in names) > len(names) / 2
