"""Loads and consumption from concentrations in wastewater."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from xl_isoquant.cells import Range, Rows, Table, cell_function, one_of, samples
from xl_isoquant.cells.results import unless
from xl_isoquant.cells.text import is_not_detected
from xl_isoquant.cells.values import NA
from xl_isoquant.core.arrays import Floats, Mask
from xl_isoquant.core.errors import InputError, NotAvailable
from xl_isoquant.core.wastewater import (
    LARGE_FLOW,
    LIKELY_LITRES,
    SHARE_OF_LOQ,
    BelowLoq,
    combined_uncertainty,
    daily_load,
    per_thousand,
)

TOPIC = "Wastewater"
MOST_STEPS = 50
_FEWEST_STEPS = 3  # beside which a last one can be told as their total
_SPELLINGS = {"loq/2": "half", "half the loq": "half", "0": "zero", "the loq": "loq", "leave out": "omit"}
_TAKEN_AS = {"half": "half the LOQ", "zero": "zero", "loq": "the LOQ"}
_NEGATIVE = "is negative. Give a concentration of zero or more."
_NO_FACTOR = InputError("is blank. Without it there is a load, but no consumption.", "factor")
_NO_STEPS = NotAvailable("is needed. Give each step's relative uncertainty, in per cent.", "uncertainties")


@cell_function(TOPIC, example={"conc": 1200, "flow": 40000, "population": 180000})
def iq_load(conc: Range, flow: Range, population: Range | None = None) -> Table:
    """The daily load of a substance in wastewater: mg/day, or mg/day/1000 people with a population.

    Args:
        conc: The concentration in a 24-hour composite sample, in ng/L: one value, or one per sample.
        flow: That day's flow, in m³/day.
        population: The number of people that the plant serves.
    """
    rows = samples(conc, flow, population)
    rows.require_positive(flow, population)
    rows.fail(rows[conc] < 0, _NEGATIVE, conc)
    _warn_of_flow(rows, flow, population)
    rows.note_summary_row(conc)
    load = daily_load(rows[conc], rows[flow])
    return rows.table(load=per_thousand(load, rows[population]) if population else load)


@cell_function(TOPIC, example={"conc": 1200, "flow": 40000, "population": 180000, "factor": 2.5})
def iq_consumption(
    conc: Range,
    flow: Range,
    population: Range,
    factor: Range,
    uncertainties: Range | None = None,
    loq: Range | None = None,
    below_loq: Annotated[BelowLoq, one_of(BelowLoq, _SPELLINGS)] | None = None,
) -> Table:
    """A community's consumption of a substance, in mg/day/1000 people, from its marker in wastewater.

    consumption = conc × flow / population × factor. The steps' uncertainties are combined in quadrature.

    Args:
        conc: The marker's concentration in a 24-hour composite sample, in ng/L: one, or one per sample.
        flow: That day's flow, in m³/day.
        population: The number of people that the plant serves.
        factor: The correction factor: the drug's molar mass over the marker's, divided by the fraction that
            is excreted as the marker.
        uncertainties: The steps' relative standard uncertainties in per cent, such as sampling, stability,
            analysis, excretion and population: one list for all samples, or a row per sample.
        loq: The limit of quantification, in ng/L. A lower number, or text such as <LOQ or n.d., is below it.
        below_loq: What a result below the LOQ counts as: "half" the LOQ (default), "zero", "loq", or "omit".

    Items:
        consumption: In mg/day/1000 people.
        load: The marker's load, in mg/day.
        load_per_1000: The marker's load, in mg/day/1000 people.
        u_rel: The consumption's relative standard uncertainty, in per cent.
        u: Its standard uncertainty, in mg/day/1000 people.
        conc: The concentration that was used, in ng/L.
        below_loq: 1 if the result is below the LOQ, or else 0.
    """
    if below_loq and not loq:
        raise InputError("is missing. Give the limit below which results are replaced.", "loq")
    steps = _steps(uncertainties, conc) if uncertainties else []
    # "Not detected" is read as a concentration below every limit, so that its row is kept.
    numbers = _with_undetected_as(conc, -np.inf) if loq else conc
    rows = samples(numbers, flow, population, factor, loq, *steps, may_be_blank=[factor, loq, *steps])
    rows.require_positive(flow, population, factor, loq)
    rows.warn(
        rows[factor] < 1, "The factor is below 1. It multiplies the load: it is not the excreted share."
    )
    _warn_of_flow(rows, flow, population)
    rows.note_summary_row(numbers, np.flatnonzero(np.isfinite(rows[numbers])).tolist())
    used, below = _substituted(rows, numbers, loq, below_loq or "half")
    load = daily_load(used, rows[flow])
    normalised = per_thousand(load, rows[population])
    consumption = normalised * rows[factor]
    u_rel = _relative_uncertainty(rows, steps)
    no_factor, no_steps = (np.isnan(rows[factor]), _NO_FACTOR), (np.isnan(u_rel), _NO_STEPS)

    return rows.table(
        consumption=unless(consumption, no_factor),
        load=load,
        load_per_1000=normalised,
        conc=used,
        below_loq=below.astype(int),
        u_rel=unless(u_rel, no_steps),
        u=unless(consumption * u_rel / 100, no_factor, no_steps),
    )


def _warn_of_flow(rows: Rows, flow: Range, population: Range | None) -> None:
    if not population:
        cure = "Give it in m³/day, not L/day. With a population, it is judged per person."
        rows.warn(rows[flow] > LARGE_FLOW, f"The flow is that of the world's largest plants. {cure}")
        return
    (low, high), litres = LIKELY_LITRES, per_thousand(rows[flow], rows[population])
    cure = "litres per person and day. Check the population, and that the flow is in m³/day."
    rows.warn(litres < low, f"The flow is below {low} {cure}")
    rows.warn(litres > high, f"The flow is above {high} {cure}")


def _with_undetected_as(conc: Range, value: float) -> Range:
    cells = [value if isinstance(cell, str) and is_not_detected(cell) else cell for cell in conc.cells]
    return replace(conc, cells=cells)


def _substituted(rows: Rows, conc: Range, loq: Range | None, rule: BelowLoq) -> tuple[Floats, Mask]:
    """The concentrations to use, and which are below their limit."""
    measured, limits = rows[conc], rows.get(loq, np.nan)
    below = measured < limits
    rows.fail(np.isinf(measured) & ~below, "is not detected, and has no LOQ. Give the LOQ.", conc, NA)
    rows.fail((measured < 0) & ~below, _NEGATIVE, conc)
    if rule == "omit":
        rows.fail(below, "is below the LOQ, and is left out.", conc, NA)
    else:
        rows.remark(below, f"Below the LOQ: taken as {_TAKEN_AS[rule]}.")
    return np.where(below, SHARE_OF_LOQ[rule] * limits, measured), below


def _steps(uncertainties: Range, conc: Range) -> list[Range]:
    """A range for each step: one value for all samples, or a value per sample."""
    name = uncertainties.name
    if min(uncertainties.height - uncertainties.header_end(), uncertainties.width) > 1:
        table = uncertainties.transposed() if conc.width > 1 else uncertainties
        steps = [step for step in map(table.column, range(table.width)) if step.filled]
    elif _lies_beside(uncertainties, conc) and not (conc.is_single or uncertainties.flat or conc.flat):
        raise InputError(
            "lies beside conc, so it could hold one value per sample or one per step. Turn a list of steps "
            "the other way; for values per sample, select two columns or more.",
            name,
        )
    else:
        values = uncertainties.matrix().flat
        steps = [Range.of(name, value, uncertainties.headed) for value in values if not np.isnan(value)]
    if len(steps) > MOST_STEPS:
        raise InputError(f"has {len(steps):,} steps. Give at most {MOST_STEPS}.", name)
    return steps


def _lies_beside(one: Range, other: Range) -> bool:
    """Whether two lines run the same way and are as long, with or without their headers and empty ends."""
    if (one.height == 1) != (other.height == 1):
        return False
    counts = [line.filled - bool(line.down().header_end()) for line in (one, other)]
    return len(one.cells) == len(other.cells) or counts[0] == counts[1] > 1


def _relative_uncertainty(rows: Rows, steps: list[Range]) -> Floats:
    """Eq. 8 for each row; NaN where it has no step."""
    values = np.array([rows[step] for step in steps]).reshape(len(steps), len(rows)).T
    blank, given = np.isnan(values), np.nan_to_num(values)
    largest = given.max(axis=1, initial=0)
    rows.fail((given < 0).any(axis=1), "uncertainties: one is negative. Give standard uncertainties.")
    rows.fail(
        (largest > 0) & (largest < 1),
        "uncertainties: these look like fractions. Give them in per cent: 10, not 0.1 or 10%.",
    )
    rows.warn(
        ((given > 0) & (given < 1)).any(axis=1),
        "A step's uncertainty is below 1 %. A cell that shows 10% holds 0.1: type 10.",
    )
    if len(steps) > _FEWEST_STEPS and steps[-1].headed:
        rows.warn(
            (given[:, -1] > 1) & (np.abs(given[:, -1] - combined_uncertainty(given[:, :-1])) <= 0.5),
            "The last uncertainty equals the others combined. If it is their total, leave it out.",
        )
    rows.warn(blank.any(axis=1) & ~blank.all(axis=1), "A step's uncertainty is blank, so it is not counted.")
    return np.where(blank.all(axis=1), np.nan, combined_uncertainty(given))
