"""Recovery of a spiked amount (Pitarch-Motellón et al. 2021, Eq. 1)."""

import numpy as np
from numpy.typing import ArrayLike

from xl_isoquant.core.arrays import Floats

MOST_RECOVERY = 500  # per cent; more is likelier to be another unit, or a total


def recovery(found: ArrayLike, unspiked: ArrayLike, added: ArrayLike) -> Floats:
    """The share of the added concentration that was found, in per cent."""
    return 100 * np.subtract(found, unspiked, dtype=float) / np.asarray(added, dtype=float)
