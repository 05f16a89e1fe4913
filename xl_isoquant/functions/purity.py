"""The purity of a powder."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from xl_isoquant.cells import Confidence, NonNegative, Range, Summary, Table, cell_function, note, samples
from xl_isoquant.cells.groups import Group, Groups, Items
from xl_isoquant.cells.results import unless
from xl_isoquant.core.arrays import Floats, Mask
from xl_isoquant.core.combination import check_freedom
from xl_isoquant.core.errors import InputError, NotAvailable, Remark, refuse_where
from xl_isoquant.core.purity import (
    BEYOND_EXPECTED,
    COARSEST_CONCENTRATION,
    COARSEST_INSTRUMENT,
    FINEST_ROUNDING,
    HIGHEST_USUAL_K,
    REFERENCE_RANGE,
    ROUNDING,
    USUAL_CONFIDENCE,
    WIDEST_SCATTER,
    expanded_uncertainty,
    heterogeneity_looks_relative,
    mass_percent,
    u_measurement,
    variances,
)
from xl_isoquant.core.replicates import standard_deviation

_Warn = Callable[[ArrayLike, str], None]

_ABOVE_100 = "The purity is above 100 %. Check that conc × volume has the unit of mass."
_TOO_UNCERTAIN = "An uncertainty is as large as its value. Give it in the value's unit, not in per cent."
_COARSE = f"u_volume or u_mass is above {100 * COARSEST_INSTRUMENT:g} % of its value. Check its unit."
_COARSE_CONC = (
    f"u_conc is above {100 * COARSEST_CONCENTRATION:g} % of conc. Check that it is not in per cent."
)
_RELATIVE = (
    "u_heterogeneity looks like a relative figure. Give it in per cent by mass: 2 % of a purity of 30 is 0.6."
)
_FEW_DEGREES = "With so few degrees of freedom, 2 × u may cover much less than 95 %. Give a confidence."
_SCATTERED = f"The portions scatter by more than {100 * WIDEST_SCATTER:g} %. Check them for a typing error."
_CONTRADICTED = "The portions scatter much more than u_heterogeneity allows. Check it, or leave it out."


@cell_function(
    "Uncertainty",
    example={"conc": 0.8, "u_conc": 0.014, "volume": 1, "u_volume": 0.0003, "mass": 2.2, "u_mass": 0.01475},
)
def iq_purity(
    conc: Range,
    u_conc: Range,
    volume: Range,
    u_volume: Range,
    mass: Range,
    u_mass: Range,
    u_heterogeneity: Range | None = None,
    rounding: NonNegative = ROUNDING,
    reference_range: NonNegative = REFERENCE_RANGE,
    groups: Range | None = None,
    wanted: Range | None = None,
    confidence: Confidence | None = None,
    df_conc: Range | None = None,
) -> Summary | Table:
    """The purity of a powder in per cent by mass, 100 × conc × volume / mass, with its uncertainty.

    The variances of measurement, rounding, the reference standard and heterogeneity add (Dujourdy 2015,
    Eqs. 3-6). With groups, the weighings of each sample are averaged and their scatter gives the
    heterogeneity; the measurement term does not shrink, as they share one curve, pipette and balance.

    Args:
        conc: The concentration in the solution, such as mg/mL: one value, or one per weighing.
        u_conc: Its standard uncertainty, in the same unit, with the bias: u_with_bias of IQ_PROFILE.
        volume: The solution's volume, such as mL.
        u_volume: Its standard uncertainty, in the same unit.
        mass: The mass of powder, such as mg.
        u_mass: Its standard uncertainty, in the same unit.
        u_heterogeneity: The standard uncertainty from heterogeneity, in per cent by mass, not relative. With
            groups: one value or one per wanted group, in place of the weighings' s/√n.
        rounding: The full width of the rounding error, in per cent by mass. Default 0.5, as in the paper;
            1 for whole numbers, 0 for none.
        reference_range: How far the reference standard may be below pure, as a fraction. Default 0.01, for
            "at least 99 %"; 0 for none.
        groups: Each weighing's sample, for a row of results per sample.
        wanted: The samples to show. The result then has a row beside each.
        confidence: The share that the expanded uncertainty covers, such as 0.95. Each term then gets
            Student's factor for its own degrees of freedom. Omitted: k = 2.
        df_conc: The degrees of freedom of u_conc. Omitted or blank: it is taken as well known.

    Items:
        purity: The mass fraction, in per cent.
        u: Its combined standard uncertainty, in per cent by mass.
        expanded: k × u.
        var_measurement: The variance from concentration, volume and mass.
        var_rounding: The variance from rounding.
        var_reference: The variance from the reference standard's purity.
        var_heterogeneity: The variance from heterogeneity.
        n: With groups, the number of weighings.
        group: With groups, the sample's name.
        k: The coverage factor: 2, or what the confidence needs.
    """
    if reference_range >= 0.1:
        cure = "Give a fraction below 0.1: 0.01 for a standard that is at least 99 % pure."
        raise InputError(f"is {reference_range:g}. {cure}", "reference_range")
    if 0 < rounding < FINEST_ROUNDING:
        note(
            "rounding is read as per cent by mass, and is very small. For 0.5 %, type 0.5; for none, type 0."
        )
    inputs = conc, u_conc, volume, u_volume, mass, u_mass

    def budget(
        purity: Floats,
        u_measured: Floats,
        u_scatter: Floats,
        df_measured: Floats,
        df_scatter: float,
        warn: _Warn,
    ) -> Items:
        terms = variances(purity, u_measured, u_scatter, rounding, reference_range)
        u = np.sqrt(sum(terms.values()))
        covering = expanded_uncertainty(terms, df_measured, df_scatter, confidence or USUAL_CONFIDENCE)
        expanded = covering if confidence else 2 * u
        beyond_doubt = np.round(purity - expanded, 9) > 100
        warn(beyond_doubt, _ABOVE_100)
        warn((purity > 100) & ~beyond_doubt, Remark(_ABOVE_100))
        warn((covering > HIGHEST_USUAL_K * u) & (not confidence), _FEW_DEGREES)
        k = unless(expanded / u, (u == 0, NotAvailable("There is no uncertainty, so no coverage factor.")))
        named = {f"var_{name}": variance for name, variance in terms.items()}
        return {"purity": purity, "u": u, "expanded": expanded, **named, "k": k}

    def of_sample(group: Group) -> Items:
        if not len(group):
            raise NotAvailable("has no complete weighing of this sample.", "conc")
        for given in inputs:
            refuse_where(*_impossible(given, group[given]), given.name)
        check_freedom(df := group.rows.get(df_conc, math.inf)[group.members], "df_conc")
        values = [group[given] for given in inputs]
        purities = mass_percent(group[conc], group[volume], group[mass])
        purity, measured = np.asarray(purities.mean()), np.asarray(u_measurement(*values).mean())
        known, count = group.setting(u_heterogeneity), len(group)
        spread = standard_deviation(purities) if count > 1 else 0.0
        scatter = np.asarray(spread / math.sqrt(count) if known is None else known)
        df_scatter = count - 1 if known is None and count > 1 else math.inf
        items = budget(purity, measured, scatter, df.min(), df_scatter, _note_if)
        _warn_of_slips(values, purity, np.asarray(known or 0.0), _note_if)
        _note_if(spread > max(WIDEST_SCATTER * purity, BEYOND_EXPECTED * measured), _SCATTERED)
        if known is not None:
            _note_if(spread > BEYOND_EXPECTED * math.hypot(known * math.sqrt(count), measured), _CONTRADICTED)
        elif count == 1:
            cure = "is unknown from one weighing. Weigh another portion, or give it; 0 if it is negligible."
            items |= dict.fromkeys(
                ("u", "expanded", "var_heterogeneity", "k"), NotAvailable(cure, "u_heterogeneity")
            )
        if groups:
            group.rows.note_summary_row(conc, group.members)
        return items | {"n": count}

    if groups or wanted:
        grouped = Groups(conc, by=groups, shared=[*inputs[1:], df_conc], may_be_blank=[df_conc])
        return grouped.results(of_sample, wanted, [u_heterogeneity])
    rows = samples(*inputs, u_heterogeneity, df_conc, may_be_blank=[df_conc])
    for given in filter(None, (*inputs, u_heterogeneity)):
        rows.fail(*_impossible(given, rows[given]), given)
    df = rows.get(df_conc, math.inf)
    rows.fail(df < 1, "is below 1. Leave it blank if u_conc is well known.", df_conc)
    values, known = [rows[given] for given in inputs], rows.get(u_heterogeneity, 0.0)
    purity = mass_percent(rows[conc], rows[volume], rows[mass])
    items = budget(purity, u_measurement(*values), known, df, math.inf, rows.warn)
    _warn_of_slips(values, purity, known, rows.warn)
    if u_heterogeneity is None:
        note("The uncertainty leaves out heterogeneity: give u_heterogeneity, or groups of weighings.")
    return rows.table(**items)


def _note_if(where: ArrayLike, warning: str) -> None:
    if np.any(where):
        note(warning)


def _warn_of_slips(inputs: list[Floats], purity: Floats, u_heterogeneity: Floats, warn: _Warn) -> None:
    """`inputs` are the concentration, the volume and the mass, each followed by its uncertainty."""
    values, us = np.array(inputs[::2]), np.array(inputs[1::2])
    too_uncertain = ((us >= values) & (values > 0)).any(axis=0)
    warn(too_uncertain, _TOO_UNCERTAIN)
    warn((us > COARSEST_INSTRUMENT * values)[1:].any(axis=0) & ~too_uncertain, _COARSE)
    warn((us[0] > COARSEST_CONCENTRATION * values[0]) & (values[0] > 0) & ~too_uncertain, _COARSE_CONC)
    warn(heterogeneity_looks_relative(u_heterogeneity, purity), _RELATIVE)


def _impossible(argument: Range, values: Floats) -> tuple[Mask, str]:
    if argument.name in ("volume", "mass"):
        return values <= 0, "is zero or negative. Give a number above zero."
    return values < 0, "is negative. Give zero or a positive number."
