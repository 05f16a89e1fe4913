"""The arguments that the functions of isotope dilution share: a blend's `areas`, and `patterns`."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xl_isoquant.cells import Range, Rows, slips
from xl_isoquant.cells.values import NUM
from xl_isoquant.core.arrays import Floats, Mask
from xl_isoquant.core.deconvolution import (
    AREA_TOLERANCE,
    LABELLED,
    NATURAL,
    POOR_FIT,
    RATIO_RANGE,
    lacks,
)
from xl_isoquant.core.errors import InputError, NotAsked

NO_UNCERTAINTY = "There are as many species as transitions, so the fit has no uncertainty. Measure one more."
NO_SPIKE = "shows no labelled compound. Check that the spike was added, and the order of the transitions."
NO_AREA_RSD = NotAsked("is missing. Give the areas' relative standard deviation, in per cent.", "area_rsd")
SPIKE_SHARES = (1e-5, 1.0)  # the usual amounts of spike for one of sample
UNLIKE_AMOUNTS = 200  # a factor that other units explain better than any method
HEAVIEST_LABEL = 1.3  # times the natural molar mass
_POOR_FIT = "The areas fit the patterns poorly. Check the transitions' order, and look for an interference."


def injections_in_rows(areas: Range) -> Range:
    """`areas` with a row per injection: a single column is one injection."""
    if areas.width > 1:
        return areas
    top = areas.header_end()
    return replace(areas, cells=areas.cells[top:], height=areas.height - top).transposed()


def read_patterns(patterns: Range) -> tuple[Floats, Mask]:
    """The abundances, and which transitions have any: a range may be larger than its patterns."""
    values = patterns.matrix()
    known = ~np.isnan(values)
    if not known.any():
        raise InputError("is empty. Give the natural and the labelled abundances.", "patterns")
    if known.any(axis=1).sum() < known.any(axis=0).sum():
        values, known = values.T, known.T
    used, species = np.asarray(known.any(axis=1)), np.asarray(known.any(axis=0))
    species[:2] = True
    for bad, problem in (
        (used & ~known[:, species].all(axis=1), "an abundance is blank. Type 0 for none."),
        ((values < 0).any(axis=1), "an abundance is negative. Type 0 for none."),
    ):
        if bad.any():
            raise InputError(problem, f"patterns, transition {bad.argmax() + 1}")
    return values[used][:, species], used


def flag_areas(rows: Rows, areas: Range, measured: Floats, expected: Mask | bool = True) -> None:
    if measured.size and measured.min() > 0:
        return
    gap = np.isnan(measured) & expected
    rows.fail(gap.any(axis=1), "an area is blank. Type it; 0 if there is no signal.", areas)
    rows.fail((measured < 0).any(axis=1), "an area is negative. Integrate that peak again.", areas)
    rows.fail(np.nansum(measured, axis=1) == 0, "every area is zero. Check the injection.", areas, NUM)


def mass_warnings(natural: float, labelled: float) -> list[str]:
    if labelled < natural:
        return ["The labelled molar mass is below the natural one. Check that they are not swapped."]
    if labelled > HEAVIEST_LABEL * natural:
        return ["The labelled molar mass is far above the natural one. Check both."]
    return []


def flag_amounts(rows: Rows, spike_qty: Range, sample_qty: Range) -> None:
    low, high = SPIKE_SHARES
    cure = "Check that the amounts are not swapped, and are in the same unit."
    rows.warn(lambda: rows[spike_qty] > high * rows[sample_qty], f"There is more spike than sample. {cure}")
    rows.warn(lambda: rows[spike_qty] < low * rows[sample_qty], f"There is very little spike. {cure}")


def flag_deviation(
    rows: Rows, deviation: Callable[[], Floats], tolerance: float | None, area_rsd: float | None
) -> None:
    slips.note_fraction("area_rsd", area_rsd, 0.1)
    slips.note_fraction("tolerance", tolerance, 1)
    allowed = tolerance or AREA_TOLERANCE
    rows.warn(
        lambda: deviation() > allowed,
        f"An area differs from its fitted area by more than {allowed:g} %, so an interference is likely.",
    )


def flag_blend(rows: Rows, fractions: Floats, misfit: Floats) -> None:
    rows.warn(misfit > POOR_FIT, _POOR_FIT)
    low, high = RATIO_RANGE
    ratio = np.where(lacks(fractions, LABELLED), np.nan, fractions[:, NATURAL] / fractions[:, LABELLED])
    rows.warn(lambda: (fractions < -1e-12).any(axis=1), "A fraction is negative; it is kept as fitted.")
    rows.warn(ratio < low, f"The ratio is below {low:g}: less spike would be more precise.")
    rows.warn(ratio > high, f"The ratio is above {high:g}: more spike would be more precise.")
