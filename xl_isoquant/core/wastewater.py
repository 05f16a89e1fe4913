"""From a concentration in sewage to a community's consumption (Pitarch-Motellón et al. 2021, Eq. 8)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from xl_isoquant.core.arrays import Floats

BelowLoq = Literal["half", "zero", "loq", "omit"]
SHARE_OF_LOQ: dict[BelowLoq, float] = {"half": 0.5, "zero": 0.0, "loq": 1.0, "omit": np.nan}
LIKELY_LITRES = (20, 2000)  # of sewage per person and day: wide enough for a storm, but not for another unit
LARGE_FLOW = 1e6  # m³/day, which only the world's largest plants exceed
_UG_PER_MG = 1000


def daily_load(conc: ArrayLike, flow: ArrayLike) -> Floats:
    """In mg/day, from ng/L (which is µg/m³) and m³/day."""
    return np.multiply(conc, flow, dtype=float) / _UG_PER_MG


def per_thousand(amount: ArrayLike, population: ArrayLike) -> Floats:
    return 1000 * np.divide(amount, population, dtype=float)


def combined_uncertainty(steps: ArrayLike) -> Floats:
    """Eq. 8: the steps' relative uncertainties, along the last axis, taken as uncorrelated."""
    return np.hypot.reduce(np.asarray(steps, dtype=float), axis=-1, initial=0.0)
