"""What a batch's blanks take from each result, and what their scatter adds to its uncertainty."""

from dataclasses import dataclass

import numpy as np

from xl_isoquant.core.arrays import Floats, Integers, Mask
from xl_isoquant.core.batch import group_means

BLANKS_DIFFER = 0.05  # of the blank: beyond this it matters whether it is a concentration or an amount


@dataclass(frozen=True)
class BlankCorrection:
    """For each row. A blank is not corrected itself, and the `u` of fewer than two blanks is NaN."""

    blank: Floats
    u: Floats
    n: Integers  # the blanks of its analyte that have a result


def blank_correction(
    gross: Floats, is_blank: Mask, analytes: Integers, sample_qty: Floats | float = 1.0
) -> BlankCorrection:
    """Each analyte's mean blank, as a concentration; with `sample_qty`, as an amount.

    A sample's own contamination scatters as one more blank does, so u = s × √(1 + 1/n).
    """
    found = group_means(np.where(is_blank, gross * sample_qty, np.nan), analytes, analytes.max(initial=0) + 1)
    n, uncorrected = found.n[analytes], is_blank | np.isnan(gross)
    with np.errstate(all="ignore"):
        blank = np.nan_to_num(found.mean[analytes]) / sample_qty
        u = found.sd[analytes] * np.sqrt(1 + 1 / n) / sample_qty
    return BlankCorrection(np.where(uncorrected, 0.0, blank), np.where(uncorrected, np.nan, u), n)
