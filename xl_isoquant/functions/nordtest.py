"""Measurement uncertainty from recoveries, reference materials or proficiency tests."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xl_isoquant.cells import Range, Summary, Table, cell_function, note, slips
from xl_isoquant.cells.groups import Group, Groups, Items
from xl_isoquant.core import nordtest
from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.errors import InputError, NoSolution, NotAvailable, refuse_where
from xl_isoquant.core.recovery import MOST_RECOVERY
from xl_isoquant.core.replicates import relative_sd

TOPIC = "Uncertainty"


@cell_function(TOPIC, example={"recoveries": [95, 98, 97, 96, 99, 96], "u_conc": 0.6, "u_vol": 0.76})
def iq_nordtest(
    recoveries: Range,
    u_conc: Range,
    u_vol: Range,
    u_rw: Range | None = None,
    groups: Range | None = None,
    wanted: Range | None = None,
    unscreened: Range | None = None,
) -> Summary | Table:
    """The combined standard uncertainty u(c) of a method in per cent, from the recoveries of spiked samples.

    u(c)² = RSD² + RMS² + u_conc² + u_vol², where RMS is the root mean square of recovery − 100. Nothing is
    screened here. If you give it the item "kept" of IQ_OUTLIERS, give all the recoveries as unscreened too:
    it then warns where the screening has made u(c) much smaller.

    Args:
        recoveries: Recoveries in per cent, such as 98.
        u_conc: The standard uncertainty of the spike's concentration, in per cent: one value, or one per
            wanted group.
        u_vol: The standard uncertainty of the spike's volume, in per cent: one value, or one per wanted
            group.
        u_rw: The within-laboratory reproducibility in per cent, to use in place of the recoveries' RSD.
        groups: Each recovery's group, for a row of results per group. Several columns, such as analyte and
            level, make one name together.
        wanted: The groups to show. The result then has a row beside each.
        unscreened: The recoveries before any was rejected, row for row beside recoveries.

    Items:
        u: u(c), in per cent.
        mean: The mean recovery.
        rsd: The recoveries' relative standard deviation.
        rms_bias: The root mean square of recovery − 100.
        u_ref: The uncertainty of the spiked amount: u_conc and u_vol combined.
        u_bias: rms_bias and u_ref combined.
        expanded: 2 × u.
        n: The number of recoveries.
        u_rw: The precision term: the argument u_rw, or else rsd.
        group: The group's name.
        u_unscreened: u(c) with the rejected values too. It needs the argument unscreened.
    """

    def budget(group: Group) -> Items:
        every = group[unscreened or recoveries]
        found = _kept(group[recoveries], every)
        bias = nordtest.bias_from_recoveries(found, _spike_term(group, u_conc), _spike_term(group, u_vol))
        if nordtest.like_fractions(found):
            note(f"A recovery is below {nordtest.FRACTION_BELOW} %. Check that it is no fraction.")
        if (found > MOST_RECOVERY).any():
            note(f"A recovery is above {MOST_RECOVERY} %. Check its units, and that it is no total.")
        group.rows.note_summary_row(unscreened or recoveries, group.members)
        if 0 < bias.u_ref < 0.1:
            note("u_conc and u_vol are read as per cent, and are very small. For 1 %, type 1.")
        else:
            slips.note_fraction("u_conc", group.setting(u_conc), nordtest.LEAST_U_CONC)
            slips.note_fraction("u_vol", group.setting(u_vol), nordtest.LEAST_U_VOL)
        _note_if_few(len(found), "recoveries")
        given = group.setting(u_rw)
        contradicted = given and len(found) > 1 and found.std(ddof=1) > nordtest.FAR_ABOVE_CONTROL * given
        slips.note_fraction("u_rw", given, 1 if contradicted else slips.LEAST_PRECISION)

        def rsd() -> float:
            return relative_sd(found, "recoveries")

        def u_of(values: Floats) -> float:
            precision = relative_sd(values, "recoveries") if given is None else given
            return replace(bias, recoveries=values).combined(precision)

        _note_outliers(found, every, u_of)
        items = _items(bias, rsd if given is None else lambda: given) | {"rsd": rsd}
        return items | {"u_unscreened": lambda: u_of(every)} if unscreened else items

    if unscreened:
        sets = Groups(unscreened, recoveries, by=groups, may_be_blank=[recoveries])
    else:
        sets = Groups(recoveries, by=groups)
    return sets.results(budget, wanted, [u_conc, u_vol, u_rw])


@cell_function(
    TOPIC, example={"mean": 214.8, "rsd": 2.6, "n": 19, "certified": 206, "u_certified": 2.5, "u_rw": 2.6}
)
def iq_nordtest_crm(
    mean: Range,
    rsd: Range,
    n: Range,
    certified: Range,
    u_certified: Range,
    u_rw: Range,
    groups: Range | None = None,
    wanted: Range | None = None,
) -> Summary | Table:
    """The combined standard uncertainty u(c) of a method in per cent, from certified reference materials.

    With one material, u_bias² = bias² + rsd²/n + u_ref². With several, u_bias² = RMS² + u_ref², where u_ref
    is the mean of their relative uncertainties. u(c)² = u_rw² + u_bias².

    Args:
        mean: The laboratory's mean result for each material.
        rsd: The RSD of those results, in per cent. It counts only where there is one material.
        n: The number of those results. It counts only where there is one material.
        certified: Each material's certified value.
        u_certified: Its standard uncertainty, in the material's unit: the certificate's U divided by its k.
        u_rw: The within-laboratory reproducibility, in per cent: one value, or one per wanted group.
        groups: Each material's group, such as its analyte, for a row of results per group.
        wanted: The groups to show. The result then has a row beside each.

    Items:
        u: u(c), in per cent.
        mean: The mean recovery of the certified values, in per cent.
        rsd: The precision term, the same as u_rw.
        rms_bias: The root mean square of the relative biases.
        u_ref: The mean relative uncertainty of the certified values.
        u_bias: The uncertainty from bias.
        expanded: 2 × u.
        n: The number of materials.
        u_rw: The precision term.
        group: The group's name.
    """

    def budget(group: Group) -> Items:
        bias = nordtest.bias_from_materials(
            *(group[given] for given in (mean, rsd, n, certified, u_certified))
        )
        if len(group) == 1:
            slips.note_fraction("rsd", group[rsd], nordtest.LEAST_RSD_OF_MATERIAL)
        least, most = nordtest.LIKELY_U_CERTIFIED
        relative = 100 * group[u_certified] / group[certified]
        if ((relative > 0) & (relative < least) | (relative > most)).any():
            note("u_certified is unlikely for its certified value. Give it in the same unit, not relative.")
        group.rows.note_summary_row(mean, group.members)
        return _against_reference(bias, group.setting(u_rw))

    materials = Groups(mean, by=groups, shared=[rsd, n, certified, u_certified], may_be_blank=[rsd, n])
    return materials.results(budget, wanted, [u_rw])


@cell_function(
    TOPIC,
    example={
        "results": [83, 75, 269, 213, 112, 144],
        "assigned": [81, 73, 264, 210, 110, 140],
        "rsd_between": [10, 7, 8, 10, 7, 11],
        "labs": [31, 36, 32, 35, 36, 34],
        "u_rw": 1.67,
    },
)
def iq_nordtest_pt(
    results: Range,
    assigned: Range,
    rsd_between: Range,
    labs: Range,
    u_rw: Range,
    groups: Range | None = None,
    wanted: Range | None = None,
) -> Summary | Table:
    """The combined standard uncertainty u(c) of a method in per cent, from proficiency tests.

    u(c)² = u_rw² + RMS² + u_ref², where u_ref is the mean of rsd_between / √labs.

    Args:
        results: The laboratory's result in each test.
        assigned: Each test's assigned value.
        rsd_between: Each test's RSD between laboratories, in per cent. Where the assigned value is a median
            or a robust mean, give 1.25 times the robust RSD.
        labs: The number of laboratories in each test.
        u_rw: The within-laboratory reproducibility, in per cent: one value, or one per wanted group.
        groups: Each test's group, such as its analyte, for a row of results per group.
        wanted: The groups to show. The result then has a row beside each.

    Items:
        u: u(c), in per cent.
        mean: The mean recovery of the assigned values, in per cent.
        rsd: The precision term, the same as u_rw.
        rms_bias: The root mean square of the relative biases.
        u_ref: The mean relative uncertainty of the assigned values.
        u_bias: rms_bias and u_ref combined.
        expanded: 2 × u.
        n: The number of tests.
        u_rw: The precision term.
        group: The group's name.
    """

    def budget(group: Group) -> Items:
        bias = nordtest.bias_from_proficiency(
            *(group[given] for given in (results, assigned, rsd_between, labs))
        )
        _note_if_few(len(group), "proficiency tests")
        slips.note_fraction("rsd_between", group[rsd_between], nordtest.LEAST_RSD_BETWEEN)
        group.rows.note_summary_row(results, group.members)
        return _against_reference(bias, group.setting(u_rw))

    return Groups(results, by=groups, shared=[assigned, rsd_between, labs]).results(budget, wanted, [u_rw])


def _kept(screened: Floats, every: Floats) -> Floats:
    """The recoveries, without the blanks that stand for rejected ones."""
    is_kept = ~np.isnan(screened)
    cure = "differs from the recovery beside it. Give the same values, with the rejected ones too."
    refuse_where(is_kept & ~np.isclose(screened, every, rtol=1e-12, atol=0), cure, "unscreened")
    return screened[is_kept]


def _note_outliers(kept: Floats, every: Floats, u_of: Callable[[Floats], float]) -> None:
    """Warn where u(c) hangs on a value that was rejected, or on one that was not."""
    try:
        u = u_of(kept)
        stray, u_every = nordtest.stray(kept, u), u_of(every)
    except (NotAvailable, NoSolution):  # the item that is refused gives the reason
        return
    if u_every > nordtest.MOST_GAIN * u:
        note(
            f"Screening lowers u(c) from {u_every:.1f} to {u:.1f} %. "
            "Keep the rejected values, unless you know what went wrong with them."
        )
    if stray is not None:
        note(f"The recovery {stray:g} % lies far from the others, and raises u(c). Check it for a mistake.")


def _spike_term(group: Group, argument: Range) -> float:
    value = group.setting(argument)
    if value is None:
        raise InputError("is blank. Give it in per cent; 0 if it is negligible.", argument.name)
    return value


def _note_if_few(count: int, what: str) -> None:
    if count < nordtest.ENOUGH:
        note(f"The bias rests on fewer than {nordtest.ENOUGH} {what}.")


def _against_reference(bias: nordtest.Bias, u_rw: float | None) -> Items:
    slips.note_fraction("u_rw", u_rw)
    if (np.abs(bias.recoveries - 100) > nordtest.FAR_FROM_REFERENCE).any():
        note("A result is more than 90 % away from its reference value. Check that their units agree.")

    def precision() -> float:
        if u_rw is None:
            raise NotAvailable("is blank. Give the within-laboratory reproducibility in per cent.", "u_rw")
        return u_rw

    return _items(bias, precision) | {"rsd": precision}


def _items(bias: nordtest.Bias, u_rw: Callable[[], float]) -> Items:
    return {
        "u": lambda: bias.combined(u_rw()),
        "mean": bias.recoveries.mean(),
        "rms_bias": bias.rms,
        "u_ref": bias.u_ref,
        "u_bias": bias.u,
        "expanded": lambda: nordtest.COVERAGE_FACTOR * bias.combined(u_rw()),
        "n": len(bias.recoveries),
        "u_rw": u_rw,
    }
