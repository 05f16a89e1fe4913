"""Isotope pattern deconvolution, and the concentrations that follow from it."""

from typing import Literal

import numpy as np

from xl_isoquant.cells import Positive, Range, Rows, Table, cell_function, note, observations, one_of, samples
from xl_isoquant.cells.results import Item, Value, unless
from xl_isoquant.cells.values import NUM
from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.deconvolution import (
    LABELLED,
    NATURAL,
    Amount,
    Deconvolution,
    conc_per_ratio,
    deconvolve,
    lacks,
)
from xl_isoquant.core.errors import InputError, NotAvailable, refuse_where
from xl_isoquant.functions.blends import (
    NO_AREA_RSD,
    NO_SPIKE,
    NO_UNCERTAINTY,
    UNLIKE_AMOUNTS,
    flag_amounts,
    flag_areas,
    flag_blend,
    flag_deviation,
    injections_in_rows,
    mass_warnings,
    read_patterns,
)

TOPIC = "Isotope dilution"

_read_weighting = one_of(
    Literal["none", "1/y", "1/y2"], {"equal": "none", "1/area": "1/y", "1/area2": "1/y2"}
)
_BLEND = {
    "areas": [[41200, 7900, 52100, 9800]],
    "patterns": [[0.82, 0.002], [0.155, 0.004], [0.001, 0.81], [0, 0.154]],
}


@cell_function(TOPIC, example=_BLEND)
def iq_ipd(
    areas: Range,
    patterns: Range,
    weights: Range | None = None,
    area_rsd: Positive | None = None,
    tolerance: Positive | None = None,
) -> Table:
    """The molar fractions of the natural and the labelled compound in a blend.

    The areas are divided by their sum and fitted to the patterns by least squares with no intercept. The
    fractions are the raw coefficients, as LINEST gives them, so they need not sum to 1.

    Args:
        areas: Peak areas of one injection, or a row per injection with a column per transition.
        patterns: Abundances, a row per transition and a column per species: natural, labelled, then any
            others. Never rescale them over the measured transitions.
        weights: "none" (default), "1/y", "1/y2", or a range with a weight per transition.
        area_rsd: The relative standard deviation of an area in repeated injections, in per cent.
        tolerance: A larger deviation, in per cent, gives a warning. Default 25.

    Items:
        fractions: One molar fraction per species.
        x_nat: The natural fraction.
        x_lab: The labelled fraction.
        ratio: x_nat / x_lab.
        u_ratio: The ratio's standard uncertainty from the residuals. It misses most of the areas' noise,
            which the fit follows: use u_areas for that.
        df: Transitions minus species.
        residual_sd: The standard deviation of the residuals.
        condition: The condition number of the patterns, each scaled to unit length.
        deviation: The largest difference of an area from its fitted area, in per cent of that. Areas fitted
            below 1 % of the total are not judged.
        u_areas: The standard uncertainty of the ratio from the noise of the areas. It needs area_rsd.
    """
    areas = injections_in_rows(areas)
    rows, fit = _fit(areas, patterns, weights)
    flag_blend(rows, fit.fractions, fit.misfit)
    flag_deviation(rows, lambda: fit.deviation, tolerance, area_rsd)
    return rows.table(**_items(fit), **_noise(fit, area_rsd, 1.0))


@cell_function(
    TOPIC, example=_BLEND | {"spike_conc": 10.75, "spike_qty": 0.1, "sample_qty": 25, "show": "conc"}
)
def iq_ipd_conc(
    areas: Range,
    patterns: Range,
    spike_conc: Range,
    spike_qty: Range,
    sample_qty: Range,
    mass_nat: Positive | None = None,
    mass_lab: Positive | None = None,
    blank: Range | None = None,
    weights: Range | None = None,
    area_rsd: Positive | None = None,
    tolerance: Positive | None = None,
) -> Table:
    """The concentration in a sample, by isotope pattern deconvolution.

    conc = ratio × spike_conc × spike_qty / sample_qty × mass_nat / mass_lab − blank, in the unit of
    spike_conc. Without the molar masses, the concentrations are taken to be molar.

    Args:
        areas: Peak areas of one injection, or a row per injection with a column per transition.
        patterns: Abundances, a row per transition and a column per species: natural, labelled, then any
            others.
        spike_conc: The concentration of the labelled standard.
        spike_qty: The volume or mass of it that was added: one value, or one per injection.
        sample_qty: The volume or mass of sample, in the same unit: one value, or one per injection.
        mass_nat: The molar mass of the natural compound. Give both masses for mass concentrations.
        mass_lab: The molar mass of the labelled compound.
        blank: A concentration to subtract.
        weights: "none" (default), "1/y", "1/y2", or a range with a weight per transition.
        area_rsd: The relative standard deviation of an area in repeated injections, in per cent.
        tolerance: A larger deviation, in per cent, gives a warning. Default 25.

    Items:
        conc: The concentration, less the blank.
        u_fit: Its standard uncertainty from the residuals. It misses most of the areas' noise, which the fit
            follows, and is not the result's uncertainty.
        fractions: One molar fraction per species.
        x_nat: The natural fraction.
        x_lab: The labelled fraction.
        ratio: x_nat / x_lab.
        u_ratio: The same for the ratio. It too misses most of the areas' noise.
        df: Transitions minus species.
        residual_sd: The standard deviation of the residuals.
        condition: The condition number of the patterns, each scaled to unit length.
        deviation: The largest difference of an area from its fitted area, in per cent of that. Areas fitted
            below 1 % of the total are not judged.
        u_areas: The standard uncertainty of conc from the noise of the areas. It needs area_rsd.
    """
    areas = injections_in_rows(areas)
    rows, fit = _fit(areas, patterns, weights, spike_conc, spike_qty, sample_qty, blank)
    rows.require_positive(spike_conc, spike_qty, sample_qty)
    natural, labelled = _molar_masses(mass_nat, mass_lab)
    rows.fail(lacks(fit.fractions, LABELLED), NO_SPIKE, areas, NUM)
    flag_blend(rows, fit.fractions, fit.misfit)
    flag_deviation(rows, lambda: fit.deviation, tolerance, area_rsd)
    factor = conc_per_ratio(rows[spike_conc], rows[spike_qty], rows[sample_qty], labelled, natural)
    conc = fit.ratio * factor - rows.get(blank, 0.0)
    rows.warn((conc < 0) & (fit.ratio >= 0), "The result is below the blank.")
    flag_amounts(rows, spike_qty, sample_qty)
    u_fit = _if_fitted(fit, fit.u_ratio * factor)
    return rows.table(conc=conc, u_fit=u_fit, **_items(fit), **_noise(fit, area_rsd, factor))


@cell_function(TOPIC, example=_BLEND | {"standard_conc": 10, "standard_qty": 0.1, "spike_qty": 0.12})
def iq_reverse_id(
    areas: Range,
    patterns: Range,
    standard_conc: Range,
    standard_qty: Range,
    spike_qty: Range,
    mass_nat: Positive | None = None,
    mass_lab: Positive | None = None,
    area_rsd: Positive | None = None,
    tolerance: Positive | None = None,
) -> Table:
    """The concentration of a labelled spike, from its blend with a natural standard.

    conc = standard_conc × standard_qty / spike_qty / ratio × mass_lab / mass_nat.

    Args:
        areas: Peak areas of one blend, or a row per blend with a column per transition.
        patterns: Abundances, a row per transition and a column per species: natural, labelled, then any
            others.
        standard_conc: The concentration of the natural standard.
        standard_qty: The volume or mass of the standard in the blend.
        spike_qty: The volume or mass of the spike in the blend, in the same unit.
        mass_nat: The molar mass of the natural compound. Give both masses for mass concentrations.
        mass_lab: The molar mass of the labelled compound.
        area_rsd: The relative standard deviation of an area in repeated injections, in per cent.
        tolerance: A larger deviation, in per cent, gives a warning. Default 25.

    Items:
        conc: The spike's concentration.
        u_fit: Its standard uncertainty from the residuals. It misses most of the areas' noise: see u_areas.
        ratio: Natural over labelled in the blend.
        u_ratio: The same for the ratio. It too misses most of the areas' noise.
        deviation: The largest difference of an area from its fitted area, in per cent of that. Areas fitted
            below 1 % of the total are not judged.
        u_areas: The standard uncertainty of conc from the noise of the areas. It needs area_rsd.
    """
    areas = injections_in_rows(areas)
    rows, fit = _fit(areas, patterns, None, standard_conc, standard_qty, spike_qty)
    rows.require_positive(standard_conc, standard_qty, spike_qty)
    natural, labelled = _molar_masses(mass_nat, mass_lab)
    rows.fail(lacks(fit.fractions, LABELLED), NO_SPIKE, areas, NUM)
    rows.fail(lacks(fit.fractions, NATURAL), "shows no natural compound. Was the standard added?", areas, NUM)
    flag_blend(rows, fit.fractions, fit.misfit)
    flag_deviation(rows, lambda: fit.deviation, tolerance, area_rsd)
    conc = (
        conc_per_ratio(rows[standard_conc], rows[standard_qty], rows[spike_qty], natural, labelled)
        / fit.ratio
    )
    u_fit = _if_fitted(fit, conc * fit.u_ratio / fit.ratio)
    rows.warn(
        np.abs(np.log(rows[standard_qty] / rows[spike_qty])) > np.log(UNLIKE_AMOUNTS),
        f"One amount is over {UNLIKE_AMOUNTS} times the other. Check that they are in the same unit.",
    )
    noise = _noise(fit, area_rsd, conc / fit.ratio)
    return rows.table(conc=conc, u_fit=u_fit, ratio=fit.ratio, u_ratio=_if_fitted(fit, fit.u_ratio), **noise)


def _noise(fit: Deconvolution, area_rsd: float | None, per_ratio: Amount) -> dict[str, Item]:
    """The items on the areas' noise. `per_ratio` is how much the result changes with the ratio."""
    return {
        "deviation": lambda: fit.deviation if fit.df else NotAvailable(NO_UNCERTAINTY),
        "u_areas": (lambda: _with_spike(fit, fit.u_areas(area_rsd) * per_ratio)) if area_rsd else NO_AREA_RSD,
    }


def _if_fitted(fit: Deconvolution, values: Floats) -> Item:
    return values if fit.df else NotAvailable(NO_UNCERTAINTY)


def _with_spike(fit: Deconvolution, values: Floats) -> Value:
    return unless(values, (lacks(fit.fractions, LABELLED), NotAvailable(NO_SPIKE, "areas")))


def _items(fit: Deconvolution) -> dict[str, Item]:
    return {
        "fractions": fit.fractions,
        "x_nat": fit.x_nat,
        "x_lab": fit.x_lab,
        "ratio": _with_spike(fit, fit.ratio),
        "u_ratio": _with_spike(fit, fit.u_ratio) if fit.df else NotAvailable(NO_UNCERTAINTY),
        "df": fit.df,
        "residual_sd": _if_fitted(fit, fit.residual_sd),
        "condition": fit.condition,
    }


def _molar_masses(mass_nat: float | None, mass_lab: float | None) -> tuple[float, float]:
    if (mass_nat is None) != (mass_lab is None):
        missing = "mass_nat" if mass_nat is None else "mass_lab"
        raise InputError("is missing. Give both molar masses, or neither for molar concentrations.", missing)
    note(*mass_warnings(mass_nat or 1.0, mass_lab or 1.0))
    return mass_nat or 1.0, mass_lab or 1.0


def _fit(
    areas: Range, patterns: Range, weights: Range | None, *amounts: Range | None
) -> tuple[Rows, Deconvolution]:
    design, used = read_patterns(patterns)
    if areas.width not in (len(used), used.sum()) and areas.filled:
        raise InputError(
            f"has {areas.width} transitions in a row but patterns has {used.sum()}. Give a row per "
            "injection, with the same transitions as the patterns.",
            "areas",
        )
    rows = samples(*amounts, blocks=[areas])
    measured = rows.block(areas) if len(rows) else np.empty((0, used.sum()))
    if measured.shape[1] != used.sum():
        stray = ~np.isnan(measured[:, ~used]).all(axis=1)
        rows.fail(stray, "has an area for a transition with no pattern. Add the pattern.", areas)
        measured = measured[:, used]
    flag_areas(rows, areas, measured)
    fit = deconvolve(measured, design, _read_weights(weights, rows, areas, measured))
    note(*fit.notes)
    return rows, fit


def _read_weights(weights: Range | None, rows: Rows, areas: Range, measured: Floats) -> Floats | None:
    if weights is None:
        return None
    if weights.is_single:
        power = {"none": 0, "1/y": 1, "1/y2": 2}[_read_weighting(weights)]
        if not power:
            return None
        usable = (measured > 0).all(axis=1, keepdims=True)
        rows.fail(~usable, 'an area is zero, and cannot be weighed by 1/y. Use weights "none".', areas)
        return np.where(usable, measured / measured.sum(axis=1, keepdims=True), 1.0) ** -power
    given = observations(weights)[weights]
    if len(given) != measured.shape[1]:
        raise InputError(
            f"has {len(given)} values. Give one for each of {measured.shape[1]} transitions.", "weights"
        )
    refuse_where(given <= 0, "is zero or negative. Give a weight above zero.", "weights")
    return given
