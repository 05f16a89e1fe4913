"""Signs of a slip in an uncertainty or a limit. None is proof, so each only gives a warning."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xl_isoquant.cells import Range, Rows, note, slips
from xl_isoquant.core.arrays import Floats, Mask

LEAST_RSD, MOST_RSD = 0.1, 50  # per cent, of a QC level
LEAST_U_OF_RESULT = 0.005  # of the result
PER_CENT_LIMIT = 50, 200  # a result over its limit, if it is near a limit that was typed as 10%
_TYPED_PER_CENT = 0.001, 0.3  # what a cell holds that shows 0.1% to 30%
_FAR_APART, _RISK = 10, 0.001  # one standard deviation against the others, and the risk for all of them


def may_be_per_cent(u: ArrayLike, value: ArrayLike, least: float) -> Mask:
    """Where `u` has few digits, is what a cell such as 5% holds, and is below `least` times the value."""
    u, (low, high) = np.asarray(u), _TYPED_PER_CENT
    typed = np.abs(u - np.round(u, 4)) < 1e-12
    return np.asarray(typed & (u >= low) & (u <= high) & (u < least * np.abs(value)))


def note_combined_row(rows: Rows, uncertainties: Range) -> None:
    """Warn of a combined uncertainty, exact or rounded, in the last row or just above the expanded one."""
    terms = rows[uncertainties].tolist()
    for at in range(max(2, len(terms) - 2), len(terms)):
        combined = math.hypot(*terms[:at])
        rounded = any(terms[at] == float(f"{combined:.{digits}g}") for digits in range(2, 7))
        if slips.is_combined(terms[: at + 1]) or (rounded and terms[at] > max(terms[:at])):
            place = rows.place(uncertainties, at)
            note(f"{place}: equals the others combined. If it is their total, leave it out.")


def note_odd_sd(rows: Rows, sds: Range, counts: Floats) -> None:
    """Warn of the first standard deviation that is far from the median of all, by more than chance."""
    tested = np.flatnonzero((rows[sds] > 0) & (counts > 1))
    if len(tested) < 3:
        return
    sd, df = rows[sds][tested], counts[tested] - 1
    ratio, others = sd / np.median(sd), (df.sum() - df) / 2  # a median is about half as efficient as pooling
    below = special.fdtr(df, others, ratio**2)
    odd = (np.minimum(below, 1 - below) < _RISK / len(sd)) & (np.maximum(ratio, 1 / ratio) > _FAR_APART)
    if odd.any():
        place = rows.place(sds, int(tested[odd.argmax()]))
        note(f"{place}: is far from the others. Check its unit: a cell that shows 2% holds 0.02.")


def note_total_count(rows: Rows, counts: Range) -> None:
    """Warn of a last row that sums up the others, such as a pooled SD beside the total count."""
    if not counts.is_single and len(rows) > 3 and rows[counts][-1] == rows[counts][:-1].sum():
        place = rows.place(counts, len(rows) - 1)
        note(
            f"{place}: equals the sum of the counts before it. If that row sums up the others, leave it out."
        )
