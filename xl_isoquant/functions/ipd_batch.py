"""Isotope pattern deconvolution of a whole batch, with several analytes and their blanks."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import Literal

import numpy as np

from xl_isoquant.cells import Positive, Range, Rows, Table, cell_function, note, one_of, samples
from xl_isoquant.cells.lookup import Lookup
from xl_isoquant.cells.results import blank_if_nan
from xl_isoquant.cells.text import option_word, quoted
from xl_isoquant.cells.values import NUM, Cell, CellError, NotDetected
from xl_isoquant.core.arrays import Floats, Integers, Mask
from xl_isoquant.core.batch import number_groups
from xl_isoquant.core.blanks import BLANKS_DIFFER, blank_correction
from xl_isoquant.core.deconvolution import LABELLED, conc_per_ratio, deconvolve, lacks
from xl_isoquant.core.errors import InputError, NotAvailable, Refusal
from xl_isoquant.functions.blends import (
    NO_AREA_RSD,
    NO_SPIKE,
    NO_UNCERTAINTY,
    flag_amounts,
    flag_areas,
    flag_blend,
    flag_deviation,
    mass_warnings,
)
from xl_isoquant.functions.isotope_dilution import TOPIC

_read_type = one_of(Literal["sample", "blank", "QC"], {"unknown": "sample", "quality control": "QC"})


@dataclass
class _Fits:
    """A value for each usable row, filled in analyte by analyte."""

    fractions: Floats
    u_ratio: Floats
    residual_sd: Floats
    misfit: Floats
    deviation: Floats
    u_areas: Floats  # of the ratio, for a noise of 1 %
    factor: Floats  # concentration per unit of ratio and of spike over sample
    spike_abundances: Floats  # at the first transition, and at the qualifier
    expected: Mask  # the columns of areas that the row's analyte uses
    no_conc: dict[int, Refusal]

    @classmethod
    def of(cls, count: int, width: int) -> "_Fits":
        def unknown(*columns: int) -> Floats:
            return np.full((count, *columns), np.nan)

        fit = unknown(2), unknown(), unknown(), unknown(), unknown(), unknown()
        return cls(*fit, unknown(), unknown(2), np.zeros((count, width), bool), {})


@cell_function(
    TOPIC,
    example={
        "areas": [[41200, 7900, 52100], [310, 80, 60400]],
        "analytes": [["COC"], ["COC"]],
        "patterns": [["COC", 0.82, 0.002], ["COC", 0.155, 0.004], ["COC", 0.001, 0.81]],
        "spikes": [["COC", 10.75, 303.35, 306.37]],
        "spike_qty": 1,
        "sample_qty": 25,
        "types": [["sample"], ["blank"]],
    },
)
def iq_ipd_batch(
    areas: Range,
    analytes: Range,
    patterns: Range,
    spikes: Range,
    spike_qty: Range,
    sample_qty: Range,
    types: Range | None = None,
    qualifier: Range | None = None,
    area_rsd: Positive | None = None,
    tolerance: Positive | None = None,
    blank_as: Literal["concentration", "amount"] | None = None,
) -> Table:
    """IQ_IPD_CONC for a batch of several analytes, with each analyte's mean blank subtracted.

    Args:
        areas: A row per injection and analyte. Its columns are that analyte's transitions, in the order
            of the patterns.
        analytes: The analyte of each row.
        patterns: A row per transition: analyte, natural abundance, labelled abundance.
        spikes: A row per analyte: name, the spike's concentration, and optionally the natural and the
            labelled molar mass and the labelled abundance at the qualifier transition.
        spike_qty: The volume or mass of spike that was added: one value, or one per row.
        sample_qty: The volume or mass of sample, in the same unit: one value, or one per row.
        types: "sample" (default), "blank" or "QC" for each row. Blanks are not corrected themselves.
        qualifier: The area of a confirming transition in each row.
        area_rsd: The relative standard deviation of an area in repeated injections, in per cent.
        tolerance: A larger deviation, in per cent, gives a warning. Default 25.
        blank_as: "concentration" (default) for blanks that stand for the matrix, or "amount" for a
            contamination from the procedure. They differ only if the amounts of sample do.

    Items:
        conc: The concentration, less the mean blank.
        gross: The concentration before that.
        blank: The mean blank that was subtracted.
        u_fit: The standard uncertainty of conc from the residuals. It misses most of the areas' noise.
        x_nat: The natural fraction.
        x_lab: The labelled fraction.
        ratio: x_nat / x_lab.
        u_ratio: The same for the ratio. It too misses most of the areas' noise.
        residual_sd: The standard deviation of the residuals.
        quantifier: The first area less the spike's share of it, for IQ_ION_RATIO.
        qualifier: The qualifier's area less the spike's share of it.
        deviation: The largest difference of an area from its fitted area, in per cent of that. Areas fitted
            below 1 % of the total are not judged. It is blank with two transitions.
        u_areas: The standard uncertainty of gross from the noise of the areas. It needs area_rsd.
        u_blank: The standard uncertainty of conc from the scatter of n blanks: s × √(1 + 1/n). It is blank
            with fewer than two.
    """
    optional = [spike_qty, sample_qty, types, qualifier]
    if areas.width < 2:
        raise InputError("needs a column per transition, two at least.", "areas")
    rows = samples(
        spike_qty,
        sample_qty,
        blocks=[areas],
        labels=[analytes, types, qualifier],
        may_be_blank=optional,
        named_by=[] if analytes.is_single else [analytes],
    )
    measured = rows.block(areas)
    names, groups = number_groups(rows.labels(analytes))
    fits = _Fits.of(*measured.shape)
    pattern_table = Lookup(patterns, "analyte, natural, labelled")
    spike_table = Lookup(
        spikes, "analyte, concentration, natural mass, labelled mass, qualifier abundance", optional=3
    )
    for name, number in names.items():
        members = np.flatnonzero(groups == number)
        try:
            _fit_analyte(fits, members, measured, name, pattern_table, spike_table)
        except Refusal as refusal:
            rows.refuse(members, refusal)
    stray = (~np.isnan(measured) & ~fits.expected).any(axis=1)
    rows.fail(stray, "has more areas than its analyte has transitions. Add the pattern.", areas)
    is_blank = _blanks(rows, types)
    flag_areas(rows, areas, measured, fits.expected)
    rows.fail(lacks(fits.fractions, LABELLED), NO_SPIKE, areas, NUM)
    flag_blend(rows, fits.fractions, fits.misfit)
    flag_deviation(rows, lambda: fits.deviation, tolerance, area_rsd)
    flag_amounts(rows, spike_qty, sample_qty)
    for amount in (spike_qty, sample_qty):
        for at in np.flatnonzero(~(rows[amount] > 0)).tolist():
            fits.no_conc.setdefault(at, InputError("needs a number above zero.", amount.name, at))

    x_nat, x_lab = fits.fractions.T
    factor = np.where(rows.failed(), np.nan, fits.factor * rows[spike_qty] / rows[sample_qty])
    factor[list(fits.no_conc)] = np.nan
    gross = x_nat / x_lab * factor
    as_conc = blank_correction(gross, is_blank, groups)
    as_amount = blank_correction(gross, is_blank, groups, rows[sample_qty])
    blanks = as_amount if blank_as == "amount" else as_conc
    blank = blanks.blank
    declared = _declared_blanks(rows, analytes, types)
    lost = np.array([declared[name.lower()] for name in names], dtype=int)[groups] > blanks.n
    rows.warn(lost & ~is_blank, "A blank of this analyte has no result, so it is not in the mean blank.")
    rows.warn((gross >= 0) & (gross < blank), "The result is below the blank.")
    rows.warn(
        (blank_as is None) & (np.abs(as_amount.blank - blank) > BLANKS_DIFFER * np.abs(blank)),
        "The blanks have another amount of sample, and are subtracted as a concentration. If they come from "
        'the procedure, give blank_as "amount".',
    )

    def concentration(values: Floats) -> list[Cell | Refusal]:
        return [fits.no_conc.get(at, value) for at, value in enumerate(_or_no_uncertainty(values))]

    share = (x_lab * np.nansum(measured, axis=1))[:, np.newaxis] * fits.spike_abundances
    return rows.table(
        conc=concentration(gross - blank),
        gross=concentration(gross),
        blank=concentration(blank),
        u_fit=concentration(fits.u_ratio * factor),
        x_nat=x_nat,
        x_lab=x_lab,
        ratio=x_nat / x_lab,
        u_ratio=_or_no_uncertainty(fits.u_ratio),
        residual_sd=_or_no_uncertainty(fits.residual_sd),
        quantifier=measured[:, 0] - share[:, 0],
        qualifier=list(map(_corrected, rows.readings(qualifier), share[:, 1].tolist())),
        deviation=blank_if_nan(fits.deviation),
        u_areas=concentration(fits.u_areas * area_rsd * factor) if area_rsd else NO_AREA_RSD,
        u_blank=blank_if_nan(blanks.u),
    )


def _fit_analyte(
    fits: _Fits, members: Integers, measured: Floats, name: str, patterns: Lookup, spikes: Lookup
) -> None:
    conc, mass_nat, mass_lab, at_qualifier = spikes.row(name)
    design = patterns.rows(name)
    try:
        fit = deconvolve(measured[members, : len(design)], design)
    except Refusal as refusal:
        at = "" if refusal.index is None else f", transition {refusal.index + 1}"
        raise type(refusal)(refusal.message, f"patterns of {quoted(name)}{at}") from None
    note(*(f"{name}: {warning}" for warning in fit.notes))
    fits.fractions[members], fits.misfit[members] = fit.fractions, fit.misfit
    fits.u_ratio[members], fits.residual_sd[members] = fit.u_ratio, fit.residual_sd
    fits.deviation[members], fits.u_areas[members] = fit.deviation, fit.u_areas(1.0)
    fits.spike_abundances[members] = design[0, LABELLED], np.nan_to_num(at_qualifier)
    fits.expected[members, : len(design)] = True
    note(*(f"{name}: {warning}" for warning in mass_warnings(mass_nat, mass_lab)))
    if np.isnan([mass_nat, mass_lab]).all():
        mass_nat = mass_lab = 1.0
    if conc > 0 and mass_nat > 0 and mass_lab > 0:
        fits.factor[members] = conc_per_ratio(conc, 1.0, 1.0, mass_lab, mass_nat)
    else:
        wanted = "a concentration above zero, and both molar masses or neither"
        fits.no_conc |= dict.fromkeys(
            members.tolist(), InputError(f"{quoted(name)} needs {wanted}.", "spikes")
        )


def _blanks(rows: Rows, types: Range | None) -> Mask:
    if types is None:
        return np.zeros(len(rows), dtype=bool)
    words = rows.labels(types)
    read = rows.each(lambda at: words[at] and _read_type(Range.of(rows.place(types, at), words[at])))
    return np.array([word == "blank" for word in read], dtype=bool)


def _declared_blanks(rows: Rows, analytes: Range, types: Range | None) -> Counter[str]:
    """How many rows of each analyte are marked as blanks, those with no result included."""
    words = rows.labels(types, every_row=True) if types else []
    pairs = zip(rows.labels(analytes, every_row=True), words, strict=False)
    return Counter(name.lower() for name, word in pairs if option_word(word) == "blank")


def _or_no_uncertainty(values: Floats) -> list[Cell | Refusal]:
    return [NotAvailable(NO_UNCERTAINTY) if math.isnan(value) else value for value in values.tolist()]


def _corrected(area: float | CellError | None, share: float) -> Cell:
    if isinstance(area, NotDetected):
        return "n.d."
    return area - share if isinstance(area, float) else area
