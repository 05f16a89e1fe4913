"""Replicate results: their statistics by group, and precision from duplicates."""

import math

import numpy as np

from xl_isoquant.cells import Range, Summary, Table, cell_function, note, slips
from xl_isoquant.cells.context import shows_notes
from xl_isoquant.cells.groups import Group, Groups, Items
from xl_isoquant.core.errors import NotAvailable
from xl_isoquant.core.replicates import (
    duplicate_rsd,
    duplicate_sd,
    in_other_units,
    relative_sd,
    standard_deviation,
)

_FAR_FROM_MEDIAN = 300  # a factor that results near zero seldom reach by chance, but another unit does


@cell_function("General", example={"values": [10.1, 10.3, 20.4, 19.8], "groups": ["A", "A", "B", "B"]})
def iq_replicates(values: Range, groups: Range, wanted: Range | None = None) -> Summary | Table:
    """The mean and the spread of replicates: a row per group, in order of first appearance.

    Names match whatever their case and spacing. A bad cell fails its own group alone.

    Args:
        values: The results.
        groups: Each result's group, such as its sample. Several columns make one name together.
        wanted: The groups to show. The result then has a row beside each.

    Items:
        mean: The group's mean.
        sd: The standard deviation.
        rsd: The relative standard deviation, in per cent.
        sd_mean: The standard deviation of the mean, sd / √n.
        n: The number of values.
        group: The group's name.
    """

    def statistics(group: Group) -> Items:
        found = group[values]
        if not len(found):
            none = NotAvailable("has no number in this group.", "values")
            return {"mean": none, "sd": none, "rsd": none, "sd_mean": none, "n": 0}
        group.rows.note_summary_row(values, group.members)
        if (
            shows_notes()
            and found.min() > 0
            and in_other_units(found, float(np.median(found)), _FAR_FROM_MEDIAN).any()
        ):
            note(f"A value differs more than {_FAR_FROM_MEDIAN}-fold from the others. Check its unit.")
        return {
            "mean": found.mean(),
            "sd": lambda: standard_deviation(found),
            "rsd": lambda: relative_sd(found),
            "sd_mean": lambda: standard_deviation(found) / math.sqrt(len(found)),
            "n": len(found),
        }

    return Groups(values, by=groups).results(statistics, wanted)


@cell_function("Uncertainty", example={"first": [37.6, 136, 62.6, 741], "second": [36.9, 125, 62.3, 796]})
def iq_duplicates(
    first: Range,
    second: Range,
    u_control: Range | None = None,
    groups: Range | None = None,
    wanted: Range | None = None,
) -> Summary | Table:
    """The repeatability of one result, from routine samples that were each analysed twice.

    The pairs' variances are pooled. With a control sample's RSD, u_rw = √(rsd² + u_control²) is the
    within-laboratory reproducibility that the IQ_NORDTEST functions take.

    Args:
        first: Each sample's first result.
        second: Its second result.
        u_control: A control sample's RSD from day to day, in per cent: one value, or one per wanted group.
        groups: Each pair's group, such as its analyte, for a row of results per group.
        wanted: The groups to show. The result then has a row beside each.

    Items:
        rsd: The pooled RSD, in per cent. Use it where the spread grows with the level.
        sd: The pooled standard deviation. Use it where the spread is the same at every level.
        u_rw: rsd and u_control combined, in per cent.
        n: The number of pairs, which is also the degrees of freedom.
        group: The group's name.
    """

    def precision(group: Group) -> Items:
        pairs = group[first], group[second]
        sd, control = duplicate_sd(*pairs), group.setting(u_control)
        slips.note_fraction("u_control", control)
        group.rows.note_summary_row(first, group.members)
        if in_other_units(*pairs).any():
            note("The two results of a pair differ more than tenfold. Check that their units agree.")
        if not sd and len(group) > 1:
            note("The two results are equal in every pair. Check that first and second are different cells.")

        def u_rw() -> float:
            if control is None:
                raise NotAvailable(
                    "is needed for u_rw. Duplicates miss the change from day to day.", "u_control"
                )
            return math.hypot(duplicate_rsd(*pairs), control)

        return {"rsd": lambda: duplicate_rsd(*pairs), "sd": sd, "u_rw": u_rw, "n": len(group)}

    return Groups(first, second, by=groups).results(precision, wanted, [u_control])
