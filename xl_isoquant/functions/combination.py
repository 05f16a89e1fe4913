"""Standard uncertainties: from a tolerance, pooled, combined, and set against a limit."""

from dataclasses import fields
from typing import Annotated, cast

import numpy as np

from xl_isoquant.cells import (
    Confidence,
    Positive,
    Range,
    Rows,
    Summary,
    Table,
    cell_function,
    note,
    observations,
    one_of,
    samples,
)
from xl_isoquant.cells.correlations import read_correlation
from xl_isoquant.cells.freedom import blank_if_infinite, shown_freedom
from xl_isoquant.cells.kinds import count
from xl_isoquant.cells.relative import Uncertainties
from xl_isoquant.cells.results import Item, Layout
from xl_isoquant.cells.show import beside_input
from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.combination import Combined, combine
from xl_isoquant.core.conformity import Conformity, Side, assess
from xl_isoquant.core.errors import InputError, NotAvailable, refuse_where
from xl_isoquant.core.pooling import PooledLevels, pool, pool_levels
from xl_isoquant.core.quantities import DIVISORS, Distribution, type_b
from xl_isoquant.functions.uncertainty_slips import (
    LEAST_RSD,
    LEAST_U_OF_RESULT,
    MOST_RSD,
    PER_CENT_LIMIT,
    may_be_per_cent,
    note_combined_row,
    note_odd_sd,
    note_total_count,
)

TOPIC = "Uncertainty"
NEGATIVE_U = "is negative. Give a standard uncertainty of zero or more."

_DISTRIBUTION_SPELLINGS = {
    "normal": ("gauss", "gaussian", "norm"),
    "rectangular": ("uniform", "rect", "rectangle"),
    "triangular": ("tri", "triangle"),
    "arcsine": ("u-shaped", "arcsin", "u"),
    "t": ("student", "student t", "student's t"),
}
read_distribution = one_of(
    Distribution, {way: word for word, ways in _DISTRIBUTION_SPELLINGS.items() for way in ways}
)
_read_side = one_of(
    Side,
    {
        "max": "upper",
        "maximum": "upper",
        "upper limit": "upper",
        "min": "lower",
        "minimum": "lower",
        "lower limit": "lower",
    },
)


@cell_function(TOPIC, example={"uncertainties": [0.000866, 0.018953, 0.025458, 0.019355]})
def iq_uc(
    uncertainties: Range,
    dfs: Range | None = None,
    sensitivities: Range | None = None,
    confidence: Confidence = 0.95,
    correlation: Range | None = None,
) -> Summary:
    """The combined standard uncertainty of several components, and the expanded uncertainty.

    k is Student's t at the Welch-Satterthwaite degrees of freedom, rounded down.

    Args:
        uncertainties: The components' standard uncertainties: all absolute, or all relative.
        dfs: Each component's degrees of freedom. A blank is infinite.
        sensitivities: Each component's sensitivity coefficient, with its sign. Omitted: 1.
        confidence: The coverage probability. Default 0.95.
        correlation: The correlation matrix, or half of it. For two components, one coefficient will do.

    Items:
        u: The combined standard uncertainty.
        df: The effective degrees of freedom, unrounded, or "infinite".
        k: The coverage factor.
        expanded: k times u.
        shares: Each component's share of the variance, in per cent.
    """
    dfs = dfs and blank_if_infinite(dfs)
    rows = observations(uncertainties, dfs, sensitivities, may_be_blank=[dfs, sensitivities])
    if not len(rows):
        raise InputError("holds no number. Give at least one standard uncertainty.", "uncertainties")
    refuse_where(rows[uncertainties] < 0, NEGATIVE_U, "uncertainties")
    factors = rows[sensitivities] if sensitivities else 1.0
    refuse_where(np.isnan(factors), "is blank. Give every component a sensitivity.", "sensitivities")
    if any(given and np.isfinite(rows[given]).sum() < _numbers_in(given) for given in (dfs, sensitivities)):
        note("A row with degrees of freedom or a sensitivity has no uncertainty, so it is left out.")
    if uncertainties.headed:
        note_combined_row(rows, uncertainties)
    matrix = read_correlation(correlation, rows.layout)
    combined = combine(factors * rows[uncertainties], rows.get(dfs, np.inf), matrix, confidence)
    return Summary(**combined_items(combined, rows.layout))


def _numbers_in(cells: Range) -> int:
    return int(np.isfinite(cells.read()[0]).sum())


def combined_items(combined: Combined, layout: Layout) -> dict[str, Item]:
    note(*combined.notes)
    shares = combined.shares if combined.u else NotAvailable("The uncertainty is zero, so it has no shares.")
    return {
        "u": combined.u,
        "df": shown_freedom(combined.df),
        "k": combined.k,
        "expanded": combined.expanded,
        "shares": lambda: beside_input(Table({"shares": shares}, layout)),
    }


@cell_function(TOPIC, example={"half_width": 0.1, "distribution": "triangular"})
def iq_type_b(half_width: Range, distribution: Range, k: Range | None = None) -> Table:
    """The standard uncertainty of a tolerance, or of a certificate's expanded uncertainty.

    The half-width is divided by √3 (rectangular), √6 (triangular), √2 (arcsine) or k (normal and t).

    Args:
        half_width: The a of ± a: one value, or a column of them.
        distribution: "rectangular", "triangular", "arcsine", "normal" or "t": one word, or one per row.
        k: The stated coverage factor. "normal" and "t" need it, and the others take none.
    """
    rows = samples(half_width, k, labels=[distribution], may_be_blank=[k])
    words, widths, factors = rows.labels(distribution), rows[half_width], rows.get(k, np.nan)
    shared = k is not None and k.is_single and not distribution.is_single

    def standard(index: int) -> float:
        shape = cast(Distribution, read_distribution(Range.of("distribution", words[index])))
        unused = np.isnan(factors[index]) or (shared and shape in DIVISORS)
        return type_b(widths[index], shape, None if unused else factors[index])

    return rows.table(value=rows.each(standard))


@cell_function(TOPIC, example={"sds": [0.4176, 0.484, 0.3014, 0.8831], "counts": 6})
def iq_pooled_sd(sds: Range, counts: Range) -> Summary:
    """The standard deviation pooled over several sets of replicates, each weighted by its count less one.

    Args:
        sds: Each set's standard deviation, or relative standard deviation.
        counts: The number of results in each set, or one number for all.

    Items:
        sd: The pooled standard deviation.
        df: Its degrees of freedom.
    """
    rows, sizes = _with_counts(counts, sds)
    pooled = pool(rows[sds], sizes)
    note_odd_sd(rows, sds, sizes)
    return Summary(sd=pooled.sd, df=pooled.df)


def _with_counts(counts: Range, *columns: Range) -> tuple[Rows, Floats]:
    if counts.is_single:
        rows = observations(*columns)
        return rows, np.full(len(rows), count(counts), dtype=float)
    rows = observations(*columns, counts)
    note_total_count(rows, counts)
    return rows, rows[counts]


@cell_function(
    TOPIC,
    example={
        "conc": 99.74,
        "nominal": [30, 30, 150, 150],
        "means": [32.3, 32.9, 165.4, 160.4],
        "sds": [0.4176, 0.484, 2.7589, 1.5858],
        "counts": 6,
    },
)
def iq_repeatability(conc: Positive, nominal: Range, means: Range, sds: Range, counts: Range) -> Summary:
    """The repeatability and the intermediate precision at a concentration, from runs of QC samples.

    Each level's runs are pooled, and the relative standard deviations are joined by straight lines (Kim et
    al. 2023, Eqs. 15-16). Beyond the levels, the nearest level's value is used. The repeatability leaves out
    the scatter between runs, so take u_intermediate for the uncertainty of a result.

    Args:
        conc: The concentration of the result.
        nominal: Each run's QC level, as its nominal concentration.
        means: Each run's mean result.
        sds: Each run's standard deviation.
        counts: The number of results in each run, or one number for all.

    Items:
        u: The standard deviation at conc.
        u_rel: The same in per cent.
        df: Its degrees of freedom, from the two levels that it lies between.
        df_all_levels: Welch-Satterthwaite over every level, which is what Kim et al. print.
        levels: A row per level: nominal, mean, pooled standard deviation, the same in per cent, and df.
        u_intermediate: The standard deviation at conc, with the scatter between runs. It is never below u.
        u_intermediate_rel: The same in per cent.
        df_intermediate: Its degrees of freedom. They are few if there are few runs.
    """
    rows, sizes = _with_counts(counts, nominal, means, sds)
    levels = pool_levels(rows[nominal], rows[means], rows[sds], sizes)
    if not levels.nominal[0] <= conc <= levels.nominal[-1]:
        note("The result is outside the QC levels, so it gets the nearest level's relative repeatability.")
    _note_runs(levels, conc)
    for level in levels.nominal:
        rows.note_summary_row(means, np.flatnonzero(rows[nominal] == level).tolist())
    at = levels.at(conc)
    return Summary(
        u=at.sd * conc,
        u_rel=100 * at.sd,
        df=shown_freedom(at.df),
        df_all_levels=shown_freedom(combine(levels.relative, levels.df).df),
        levels=np.column_stack([levels.nominal, levels.mean, levels.sd, 100 * levels.relative, levels.df]),
        u_intermediate=lambda: levels.intermediate_at(conc).sd * conc,
        u_intermediate_rel=lambda: 100 * levels.intermediate_at(conc).sd,
        df_intermediate=lambda: shown_freedom(levels.intermediate_at(conc).df),
    )


def _note_runs(levels: PooledLevels, conc: float) -> None:
    if levels.runs_differ_at(conc):
        note(
            f"The runs differ more than their replicates do. So u ({100 * levels.at(conc).sd:.3g} %) is too "
            f"small for the uncertainty of a result: use u_intermediate "
            f"({100 * levels.intermediate_at(conc).sd:.3g} %)."
        )
    for nominal, rsd in zip(levels.nominal, 100 * levels.relative, strict=True):
        if not LEAST_RSD <= rsd <= MOST_RSD:
            note(
                f"The level {nominal:g} has a relative SD of {rsd:.3g} %. Check that sds are in the unit of "
                "the means, not in per cent, and that the two are not swapped."
            )


@cell_function(TOPIC, example={"value": 0.56, "u": 0.02, "limit": 0.5})
def iq_conformity(
    value: Range,
    u: Range,
    limit: Range,
    side: Annotated[Side, _read_side] = "upper",
    confidence: Confidence = 0.95,
    df: Range | None = None,
) -> Table:
    """Whether a result conforms with a limit, given its uncertainty.

    A guard band of 1.645 u (at 95 %, one-sided) lies on each side of the limit. A result within it is
    inconclusive.

    Args:
        value: The result, or a column of results.
        u: Its standard uncertainty, not the expanded one. Text such as "5% rel" is relative to the result.
            A cell in which 5% was typed holds 0.05, which is absolute.
        limit: The limit.
        side: "upper" (default) if the result must not exceed the limit, "lower" if it must reach it.
        confidence: The one-sided probability that a verdict needs. Default 0.95.
        df: The degrees of freedom of u, which are rounded down. Omitted or blank: infinite.

    Items:
        verdict: "conforms", "inconclusive" or "does not conform".
        probability: The probability that the true value conforms.
        decision_limit: A result beyond this does not conform.
        acceptance_limit: A result up to this conforms.
    """
    df, given = df and blank_if_infinite(df), Uncertainties(u)
    rows = samples(value, *given.ranges, limit, df, may_be_blank=[df])
    values, limits, dfs = rows[value], rows[limit], rows.get(df, np.inf)
    us = given.absolute(rows, values)
    found = rows.each(lambda i: assess(values[i], us[i], limits[i], side, confidence, dfs[i]))
    rows.warn(
        lambda: may_be_per_cent(rows[given.ranges[0]], values, LEAST_U_OF_RESULT),
        "u is read in the unit of the result, and is very small. A typed 5% is the number 0.05: for a "
        'relative u, type "5% rel".',
    )
    rows.warn(
        (limits != 0) & (us > np.maximum(np.abs(values), np.abs(limits))),
        "u is larger than the result and the limit. Check their order, and that all three have one unit.",
    )
    low, high = PER_CENT_LIMIT
    rows.warn(
        (limits <= 1) & (values > low * limits) & (values < high * limits),
        "The result is about 100 times the limit. A typed 10% is the number 0.1: give both in the same unit.",
    )
    names = (field.name for field in fields(Conformity))
    return rows.table(**{name: [each and getattr(each, name) for each in found] for name in names})
