"""Screening for outliers."""

from typing import Annotated, Literal

import numpy as np

from xl_isoquant.cells import Positive, Range, Table, cell_function, note, one_of
from xl_isoquant.cells.groups import Group, Groups, Items
from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.errors import InputError, NotAvailable
from xl_isoquant.core.outliers import GRUBBS_ALPHA, HAMPEL_THRESHOLD, grubbs, grubbs_p, hampel

Method = Annotated[
    str,
    one_of(
        Literal["hampel", "grubbs", "none"],
        {"mad": "hampel", "grubbs'": "grubbs", "grubb's": "grubbs", "off": "none"},
    ),
]


@cell_function("Validation", example={"values": [98, 101, 99, 103, 140, 100]})
def iq_outliers(
    values: Range, method: Method = "hampel", threshold: Positive | None = None, groups: Range | None = None
) -> Table:
    """Which values are outliers, with a row beside each value.

    Hampel's test measures from the median, in unscaled median absolute deviations. Grubbs' test measures
    from the mean, in standard deviations, and is two-sided. Either is applied once.

    Args:
        values: Replicate results.
        method: "hampel" (default), "grubbs", or "none" to keep every value.
        threshold: For Hampel, the number of deviations (default 4.5). For Grubbs, the significance level
            (default 0.05).
        groups: Each value's group, to screen each group by itself. Several columns make one name together.

    Items:
        flags: TRUE for an outlier.
        kept: The value, or a blank for an outlier.
        score: The value's distance from the centre, in units of the spread.
        verdict: "outlier", "kept" or "not tested".
        limit: The score above which a value is an outlier.
        centre: The median for Hampel, the mean for Grubbs.
        spread: The median absolute deviation for Hampel, the standard deviation for Grubbs.
        p: For Grubbs, the p-value that this score has as the most extreme one.
    """
    if not values.filled:
        raise NotAvailable("is empty. Give the results to screen.", "values")
    if threshold and method == "hampel" and threshold < 1:
        cure = "Hampel's test takes a number of deviations, 1 or more, such as 4.5."
        raise InputError(f"is {threshold:g}. {cure}", "threshold")
    if threshold and method == "grubbs" and threshold >= 0.5:
        raise InputError(
            f"is {threshold:g}. Grubbs' test takes a significance level, such as 0.05.", "threshold"
        )

    def screen(group: Group) -> Items:
        found = group[values]
        group.rows.note_summary_row(values, group.members)
        if method == "none":
            return _untested(found, NotAvailable('is "none", so nothing is tested.', "method")) | {
                "flags": False
            }
        try:
            if method == "hampel":
                test = hampel(found, threshold or HAMPEL_THRESHOLD)
            else:
                test = grubbs(found, threshold or GRUBBS_ALPHA)
        except NotAvailable as too_few:
            note("Fewer than three values cannot be tested, so they are kept.")
            return _untested(found, too_few)
        if not test.spread:
            note("More than half of the values are equal, so their deviation is zero and none is rejected.")
        outliers = test.outliers
        if method == "hampel" and outliers.any() and not grubbs(found).outliers.any():
            note(
                "Hampel's test rejects a value that Grubbs' test keeps. It often does so in clean data, and "
                "the spread of the rest is then too small."
            )
        items: Items = {
            "flags": outliers.tolist(),
            "kept": [None if out else value for out, value in zip(outliers, found, strict=True)],
            "score": lambda: test.scores,
            "verdict": np.where(outliers, "outlier", "kept" if test.spread else "not tested").tolist(),
            "limit": test.limit,
            "centre": test.centre,
            "spread": test.spread,
        }
        return items | {"p": lambda: grubbs_p(test.scores)} if method == "grubbs" else items

    return Groups(values, by=groups).beside_rows(screen)


def _untested(found: Floats, reason: NotAvailable) -> Items:
    absent: Items = dict.fromkeys(("flags", "score", "limit", "centre", "spread"), reason)
    return absent | {"kept": found, "verdict": "not tested"}
