"""The mass fraction of a compound in a powder, with its uncertainty (Dujourdy et al. 2015, Eqs. 3-6).

Results are in per cent by mass, and variances in the square of that.
"""

import math

import numpy as np

from xl_isoquant.core.arrays import Floats, Mask
from xl_isoquant.core.distributions import coverage_factor

ROUNDING = 0.5  # the paper's full width, in per cent by mass
REFERENCE_RANGE = 0.01  # the paper's reference standards are at least 99 % pure
USUAL_CONFIDENCE = 0.95  # what k = 2 is taken to cover
HIGHEST_USUAL_K = 2.5  # where that confidence needs more, k = 2 misleads
PLAUSIBLE_HETEROGENEITY = 0.0005, 0.1  # of a ground powder, as shares of its purity
COARSEST_INSTRUMENT = 0.05  # the relative standard uncertainty of a pipette or a balance
COARSEST_CONCENTRATION = 0.3  # and that of a validated concentration
WIDEST_SCATTER = 0.15  # the relative standard deviation of portions
BEYOND_EXPECTED = 3  # so many times the expected scatter is no chance
FINEST_ROUNDING = 0.02  # per cent by mass. A cell that shows 1% holds less


def mass_percent(conc: Floats, volume: Floats, mass: Floats) -> Floats:
    """Eq. 4."""
    return 100 * conc * (volume / mass)


def u_measurement(
    conc: Floats, u_conc: Floats, volume: Floats, u_volume: Floats, mass: Floats, u_mass: Floats
) -> Floats:
    """The first term of Eq. 5, in a form that holds at a concentration of zero."""
    relative = np.hypot(u_volume / volume, u_mass / mass)
    return mass_percent(np.hypot(u_conc, conc * relative), volume, mass)


def variances(
    purity: Floats, u_measured: Floats, u_heterogeneity: Floats, rounding: float, reference_range: float
) -> dict[str, Floats]:
    """The terms of Eqs. 3 and 5. Rounding and the reference's purity are rectangular over their widths."""
    return {
        "measurement": u_measured**2,
        "rounding": np.full_like(purity, rounding * rounding / 12),
        "reference": (reference_range * purity) ** 2 / 12,
        "heterogeneity": u_heterogeneity**2,
    }


def expanded_uncertainty(
    terms: dict[str, Floats], df_measurement: Floats, df_heterogeneity: float, confidence: float
) -> Floats:
    """The root sum of squares of the terms, each expanded by Student's factor for its own degrees of freedom.

    One factor at Welch-Satterthwaite's degrees of freedom covers as little as 87 % with two portions: when
    they agree by chance, it takes their term to be both small and well known.
    """
    freedom = {"measurement": df_measurement, "heterogeneity": df_heterogeneity}
    factor = np.vectorize(coverage_factor, otypes=[float])
    squares = [factor(confidence, freedom.get(name, math.inf)) ** 2 * term for name, term in terms.items()]
    return np.sqrt(np.sum(squares, axis=0))


def heterogeneity_looks_relative(u_heterogeneity: Floats, purity: Floats) -> Mask:
    """Whether it is so large, or so small, that it may be a relative figure in per cent, or as a fraction."""
    least, most = (share * purity for share in PLAUSIBLE_HETEROGENEITY)
    return (purity > 0) & (u_heterogeneity > 0) & ((u_heterogeneity < least) | (u_heterogeneity > most))
