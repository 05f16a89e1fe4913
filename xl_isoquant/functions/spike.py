"""Characterising a labelled standard: its clusters, its enrichment, and how best to blend it."""

from dataclasses import dataclass

import numpy as np

from xl_isoquant.cells import (
    Count,
    NonNegative,
    Range,
    Rows,
    Summary,
    Table,
    Text,
    cell_function,
    note,
    remark,
    samples,
    slips,
)
from xl_isoquant.cells.results import Grid, Item
from xl_isoquant.cells.values import NUM, BadCell
from xl_isoquant.core import spike
from xl_isoquant.core.arrays import Floats, Integers
from xl_isoquant.core.blend_design import LEAST_BACKGROUND, LEAST_NOISE, RATIOS, design_blend
from xl_isoquant.core.errors import InputError, NotAvailable, refuse_where
from xl_isoquant.core.patterns import Ion
from xl_isoquant.core.transitions import check_peaks, peak_name
from xl_isoquant.functions import ions
from xl_isoquant.functions.blends import (
    flag_areas,
    injections_in_rows,
    read_patterns,
)
from xl_isoquant.functions.isotope_dilution import TOPIC

USUAL_SHIFTS = [-1, 0, 1]
MOST_CURVES = 100
_SHARE_NOISE = 0.01  # a cluster that is not there may fit as far below zero
_EXACT_FIT = NotAvailable("There are as many unknowns as transitions, so no uncertainty. Measure one more.")


@dataclass
class _WithCurve(Table):
    """A row per injection, and one item that is a table of its own."""

    curve: Summary

    def grid(self, name: str) -> Grid:
        return self.curve.grid(name) if name in self.curve.items else super().grid(name)


@cell_function(
    TOPIC,
    example={
        "areas": [[1710, 84100, 7350]],
        "transitions": [["219>133", "220>134", "221>135"]],
        "precursor": "C14[13C]H23O-",
        "product": "C8[13C]H9O-",
    },
)
def iq_enrichment(
    areas: Range,
    transitions: Range,
    precursor: Text,
    product: Range | None = None,
    clusters: Range | None = None,
) -> Table:
    """The isotope enrichment of a labelled standard, from its own peak areas.

    It is the atom fraction whose pattern fits the areas best. Measure the peak just below the labelled one
    too. Two kinds of label are given one common enrichment.

    Args:
        areas: Peak areas of the labelled standard alone: one injection, or a row per injection.
        transitions: The transition of each area, such as 219>133, or its mass if there is no product.
        precursor: The formula of the labelled ion, such as C14[13C]H23O-.
        product: The formula of the labelled product ion. Omitted: a single-stage spectrum.
        clusters: Overlapping clusters, as rows of hydrogen shift and share.

    Items:
        enrichment: The atom fraction of the heavy isotope at a labelled position.
        u: Its standard uncertainty from the fit alone. Replicate injections give a better one.
        misfit: The length of the residuals over that of the areas, as a fraction.
        curve: A table about the minimum: enrichment, then each injection's residual sum of squares.
    """
    ion, overlap = ions.read_ion(precursor, ions.optional_text(product)), ions.read_clusters(clusters)
    areas = injections_in_rows(areas)
    rows, measured, peaks = _read_injections(areas, transitions, ion)
    model = spike.EnrichmentModel(ion, peaks, overlap)
    fit = model.fit(measured)
    if (readable := ~rows.failed()).any():
        note(*check_peaks(ion, peaks, float(np.median(fit.enrichment[readable])), overlap))
    _flag_misfit(rows, fit.misfit, areas)
    rows.fail(
        ~(fit.sensitivity >= spike.LEAST_SENSITIVITY),
        "The transitions say too little about the enrichment. Measure the peak with one label fewer too.",
        code=NUM,
    )
    rows.warn(fit.enrichment == 1, "The best fit is at the limit of 100 %.")
    rows.warn(fit.enrichment < 0.5, "The enrichment is below 50 %. Is this the labelled standard alone?")
    if len(ion.precursor.labels) > 1:
        remark("The kinds of label are given one common enrichment.")

    def curve() -> list[list[float | None]]:
        fitted = ~rows.failed()
        if not fitted.any():
            errors = list(rows.layout.errors.values())
            raise BadCell(errors[0]) if errors else NotAvailable("is empty. Give the peak areas.", "areas")
        if rows.layout.usable[fitted].max() >= MOST_CURVES:
            raise InputError(f"has over {MOST_CURVES} rows. Select fewer for the curve.", "areas")
        enrichments = spike.curve_enrichments(fit.enrichment[fitted])
        squares = np.full((min(rows.layout.count, MOST_CURVES), len(enrichments)), None)
        squares[rows.layout.usable[fitted]] = model.squares(measured[fitted], enrichments)
        return np.vstack([enrichments, squares]).T.tolist()

    items: dict[str, Item] = {
        "enrichment": fit.enrichment,
        "u": fit.u if fit.df else _EXACT_FIT,
        "misfit": fit.misfit,
    }
    return _WithCurve(items, rows.layout, Summary(curve=curve))


@cell_function(
    TOPIC,
    example={
        "areas": [[3390, 81300, 5700, 8130]],
        "transitions": [["219>132", "219>133", "220>133", "220>134"]],
        "precursor": "C15H23O-",
        "product": "C9H9O-",
        "shifts": [[-1, 0]],
    },
)
def iq_clusters(
    areas: Range,
    transitions: Range,
    precursor: Text,
    product: Range,
    shifts: Range | None = None,
    enrichment: Range | None = None,
) -> Table:
    """The shares of overlapping clusters, whose ions differ by whole hydrogens, in a standard's peaks.

    The areas are fitted to the pure clusters' patterns by least squares. A negative share is kept.

    Args:
        areas: Peak areas of a pure standard: one injection, or a row per injection.
        transitions: The transition of each area, such as 219>133, or its mass if there is no product.
        precursor: The formula of the precursor ion, such as C15H23O-.
        product: The formula of the main product ion. Blank: a single-stage spectrum.
        shifts: The hydrogens that each cluster has more than the main one. Default: -1, 0 and 1.
        enrichment: The labels' atom fraction, if the standard is labelled.

    Items:
        shares: One share per shift, in their order. They sum to 1.
        u: Each share's standard uncertainty from the fit alone.
        misfit: The length of the residuals over that of the areas, as a fraction.
    """
    ion, typed = ions.read_ion(precursor, ions.optional_text(product)), ions.enrichment_text(enrichment)
    offsets, places = ions.read_shifts(shifts or Range.of("shifts", USUAL_SHIFTS))
    areas = injections_in_rows(areas)
    rows, measured, peaks = _read_injections(areas, transitions, ion)
    fit = spike.fit_clusters(measured, ion, peaks, offsets, ions.parse_enrichment(typed, ion.precursor))
    note(*fit.notes, *ions.enrichment_notes(typed, ion.precursor))
    _flag_misfit(rows, fit.misfit, areas)
    least, negative = fit.shares.min(axis=1), "A share is negative; it is kept as fitted."
    rows.warn(least < -_SHARE_NOISE, negative)
    rows.remark((least < -1e-12) & (least >= -_SHARE_NOISE), negative)
    if 0 in offsets:
        rows.warn(fit.shares.argmax(axis=1) != offsets.index(0), ions.MINOR_MAIN)
    shares, u = np.full((2, len(rows), places.max() + 1), None)  # a blank among the shifts keeps its column
    shares[:, places], u[:, places] = fit.shares, fit.u if fit.df else np.array(_EXACT_FIT)
    return rows.table(shares=shares, u=u, misfit=fit.misfit)


@cell_function(TOPIC, example={"patterns": [[0.847, 0.017], [0.085, 0.84], [0.005, 0.074]]})
def iq_blend_design(
    patterns: Range, noise: NonNegative = 1.0, background: NonNegative = 0.1, keep: Count | None = None
) -> Summary:
    """The blend of analyte and spike, and the transitions, that give the most precise result.

    The noise of the areas is propagated through the unweighted fit of IQ_IPD, at ratios from 0.01 to 100,
    ten to a decade. The signal of all ions together is taken to be the same in every blend.

    Args:
        patterns: Abundances, a row per transition and two columns: natural, labelled.
        noise: The standard deviation of an area, in per cent of that area. Default 1.
        background: The standard deviation of an area at no signal, in per cent of the signal of all ions
            together. Default 0.1.
        keep: How many transitions to keep. Omitted: all.

    Items:
        ratio: The best mole ratio of natural to labelled compound.
        spike_per_analyte: Its inverse: moles of spike to add per mole of analyte.
        rsd: The predicted RSD of a result at that ratio, in per cent.
        low: The lowest ratio at which the RSD is at most twice the best.
        high: The highest such ratio.
        transitions: A column with "keep" or "drop" for each transition.
        curve: A table of ratio and RSD. With `keep`, a third column has the RSD with all transitions.
    """
    design, used = read_patterns(patterns)
    found = design_blend(design, noise, background, keep)
    ratio, rsd = RATIOS[found.best], found.rsd[found.best]
    good = RATIOS[found.rsd <= 2 * rsd]
    if found.best in (0, len(RATIOS) - 1):
        note("The precision still improves at the end of the ratios tried. Give a background above zero.")
    note(*found.notes)
    slips.note_fraction("noise", noise, LEAST_NOISE)
    slips.note_fraction("background", background, LEAST_BACKGROUND)
    verdicts = np.full(len(used), "", dtype=object)
    verdicts[used] = np.where(found.keep, "keep", "drop")
    return Summary(
        ratio=ratio,
        spike_per_analyte=1 / ratio,
        rsd=rsd,
        low=good[0],
        high=good[-1],
        transitions=[[word] for word in (["transitions"] if patterns.header_end() else []) + list(verdicts)],
        curve=np.column_stack([RATIOS, found.rsd, found.rsd_all][: 3 if keep else 2]),
    )


def _read_injections(areas: Range, transitions: Range, ion: Ion) -> tuple[Rows, Floats, Integers]:
    """The injections, their areas, and the peak of each column. A transition with no area is left out."""
    names = ions.without_title(transitions)
    listed = samples(labels=[names])
    _, peaks = ions.read_peaks(listed, names, ion, list(range(len(listed))))
    for _, error in sorted(listed.layout.errors.items()):
        raise BadCell(error)
    repeated = ~np.isin(np.arange(len(peaks)), np.unique(peaks, axis=0, return_index=True)[1])
    refuse_where(repeated, "repeats a transition. Give each once.", "transitions")
    if not (areas.filled and len(peaks)):
        raise InputError(
            "is empty. Give an area for each transition.", "transitions" if areas.filled else "areas"
        )
    titled = names.filled < transitions.filled
    columns = listed.layout.usable - (titled and areas.width < listed.layout.count)
    if areas.width == len(peaks):
        columns = np.arange(len(peaks))
    elif areas.width <= columns.max() or (areas.width > listed.layout.count and not transitions.clipped):
        raise InputError(
            f"has {areas.width} values in a row, for {len(peaks)} transitions. Give a row per injection "
            "and a column per transition.",
            "areas",
        )
    rows = samples(blocks=[areas])
    block = rows.block(areas)
    stray = ~np.isnan(np.delete(block, columns, axis=1)).all(axis=1)
    rows.fail(stray, "has an area with no transition. Name the transition.", areas)
    unmeasured = np.isnan(block[:, columns]).all(axis=0) & bool(len(rows))
    if unmeasured.any():
        remark(
            f"Left out, with no area: {', '.join(str(peak_name(peak, ion)) for peak in peaks[unmeasured])}."
        )
    if unmeasured.all():
        raise InputError("has no area under any transition. Select matching ranges.", "areas")
    measured = block[:, columns[~unmeasured]]
    flag_areas(rows, areas, measured)
    return rows, measured, peaks[~unmeasured]


def _flag_misfit(rows: Rows, misfit: Floats, areas: Range) -> None:
    rows.fail(
        ~(misfit <= spike.NO_FIT),
        "does not follow the pattern. Check the formulae, the order of the transitions, and that the "
        "standard is pure.",
        areas,
        NUM,
    )
    rows.warn(misfit > spike.POOR_FIT, "The fit is poor. Look for an interference or another cluster.")
