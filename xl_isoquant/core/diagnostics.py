"""The variance decomposition of a calibration, and the tests of its assumptions (Dujourdy et al. 2015, 4.1).

Every sum of squares is weighted, and every test is of the weighted residuals.
"""

from dataclasses import dataclass

import numpy as np

from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.curve import PARAMETERS, Curve, fit_curve, transform
from xl_isoquant.core.distributions import chi2_above, f_above
from xl_isoquant.core.errors import NoSolution, NotAvailable, Refusal
from xl_isoquant.core.inverse import back_calculate

MOST_FOR_SHAPIRO = 5000  # Royston's approximation of the p-value holds up to here
CLEAR_LACK_OF_FIT = 0.005  # a p-value. One in twenty sound curves is below 0.05
UNEQUAL_P, UNEQUAL_FACTOR = 0.05, 2  # of the SD line's slope, and between its two ends
# A bend counts if the slope changes over the range by more than such a share, with a p below its own.
# A sharp bend is no parabola and leaves large residuals, so its p cannot be small with few standards.
BENDS_THAT_COUNT = ((0.2, 0.01), (0.8, 0.05), (1.3, 0.1))


@dataclass(frozen=True)
class Significance:
    statistic: float
    p: float


@dataclass(frozen=True)
class Decomposition:
    """Sums of squares and their degrees of freedom. Through the origin they are about zero, as in LINEST."""

    ss_regression: float
    df_regression: int
    ss_lack_of_fit: float
    df_lack_of_fit: int
    ss_pure_error: float
    df_pure_error: int


def ss_regression(curve: Curve) -> float:
    return 0.0 if curve.flat else curve.polynomial.ss_explained


def decompose(curve: Curve) -> Decomposition:
    levels, w = curve.levels, curve.weights
    level_weight = np.bincount(levels.of, w)
    bias = np.bincount(levels.of, w * curve.residuals) / level_weight
    scatter = np.where(levels.sd[levels.of] > 0, curve.residuals - bias[levels.of], 0.0)
    df_lack_of_fit = len(levels.x) - PARAMETERS[curve.model]
    return Decomposition(
        ss_regression(curve),
        2 if curve.model == "quadratic" else 1,
        float(level_weight @ bias**2) if df_lack_of_fit and curve.ss_residual else 0.0,
        df_lack_of_fit,
        float(w @ scatter**2),
        len(w) - len(levels.x),
    )


def r_squared(curve: Curve) -> float:
    explained = ss_regression(curve)
    if not explained + curve.ss_residual:
        raise NotAvailable("Every response is the same, so there is no variance to explain.")
    return explained / (explained + curve.ss_residual)


def errors_pct(curve: Curve) -> Floats:
    """Each standard's back-calculated error in per cent. NaN for a blank, and where there is no root."""
    return 100 * (back_calculate(curve, curve.y) - curve.x) / np.where(curve.x == 0, np.nan, curve.x)


def relative_standard_error(curve: Curve) -> float:
    """The root mean square of the back-calculated errors in per cent, on n − p degrees of freedom.

    A blank has no relative error, and does not count in n.
    """
    errors = errors_pct(curve)[curve.x != 0]
    df = len(errors) - PARAMETERS[curve.model]
    if df < 1:
        raise NotAvailable("There are too few standards above zero for a relative standard error.")
    if np.isnan(errors).any():
        raise NoSolution("A standard cannot be read back off this curve, so it has no relative error.")
    return float(np.sqrt(errors @ errors / df))


def regression_test(curve: Curve) -> Significance:
    """Whether the response depends on the concentration at all."""
    require_scatter(curve)
    return _f_test(ss_regression(curve), 2 if curve.model == "quadratic" else 1, curve.ss_residual, curve.df)


def lack_of_fit_test(curve: Curve) -> Significance:
    """Whether the level means lie further from the curve than their replicates explain."""
    parts = decompose(curve)
    if not parts.df_pure_error:
        raise NotAvailable("The lack-of-fit test needs replicates at one concentration at least.")
    if not parts.df_lack_of_fit:
        raise NotAvailable("The lack-of-fit test needs more concentrations than the curve has coefficients.")
    if not parts.ss_pure_error:
        raise NotAvailable("The replicates are identical, so lack of fit cannot be tested.")
    return _f_test(parts.ss_lack_of_fit, parts.df_lack_of_fit, parts.ss_pure_error, parts.df_pure_error)


def lacks_fit(curve: Curve, significance: float = 0.05) -> bool:
    """Whether the lack-of-fit test can be made, and rejects the model."""
    try:
        return lack_of_fit_test(curve).p < significance
    except NotAvailable:
        return False


def mandel_test(curve: Curve) -> Significance:
    """Whether a quadratic fits better than a line with an intercept, under the curve's weights and scale."""
    if len(curve.levels.x) < 3 or len(curve.x) < 4:
        raise NotAvailable("Mandel's test needs four standards at three concentrations at least.")
    x, y = transform(curve.model, curve.x), transform(curve.model, curve.y)
    quadratic = fit_curve(y, x, curve.weights / curve.weights.max(), "quadratic")
    if not quadratic.ss_residual:
        raise NotAvailable("The standards lie exactly on a curve, so Mandel's test has no scatter to use.")
    gain = quadratic.polynomial.curvature**2 / quadratic.polynomial.variances[2]
    return _f_test(gain, 1, quadratic.ss_residual, quadratic.df)


def bends(curve: Curve) -> bool:
    """Whether a straight line goes through standards that are clearly curved, as when a detector saturates.

    The test is Mandel's, but under 1/x² whatever the curve's weights: if those assume too little scatter
    at the top, the highest standard alone makes a bend. A blank weighs as the lowest other standard.
    """
    x, lowest, highest = curve.x, curve.lowest, curve.highest
    if curve.model not in ("linear", "origin") or curve.flat or len(x) < 4 or highest <= 0:
        return False
    floor = x[x > 0].min()
    try:
        quadratic = fit_curve(curve.y, x, (floor / np.maximum(x, floor)) ** 2, "quadratic")
    except Refusal:
        return False
    terms = quadratic.polynomial
    change, slope = 2 * terms.curvature * (highest - lowest), terms.gradient(np.asarray(lowest + highest) / 2)
    gain = terms.curvature**2 / terms.variances[2]
    p = _f_test(gain, 1, quadratic.ss_residual, quadratic.df).p if quadratic.ss_residual else 0.0
    return any(abs(change) > size * abs(slope) and p < risk for size, risk in BENDS_THAT_COUNT)


def shapiro_test(curve: Curve) -> Significance:
    """Whether the weighted residuals are normally distributed."""
    require_scatter(curve)
    if curve.df < 2 or len(curve.x) > MOST_FOR_SHAPIRO:
        raise NotAvailable(
            f"The Shapiro-Wilk test needs two degrees of freedom, and n of at most {MOST_FOR_SHAPIRO}."
        )
    from scipy.stats import shapiro

    scaled = np.sqrt(curve.weights) * curve.residuals / curve.residual_sd
    if np.ptp(scaled) < 1e-9:
        raise NotAvailable("The weighted residuals are all the same, so their distribution cannot be tested.")
    result = shapiro(scaled)
    return Significance(float(result.statistic), float(result.pvalue))


def bartlett_test(curve: Curve) -> Significance:
    """Whether the weighted residuals have the same variance at every level that has replicates."""
    levels = curve.levels
    replicated = levels.count > 1
    if replicated.sum() < 2:
        raise NotAvailable("Bartlett's test needs replicates at two concentrations at least.")
    require_scatter(curve)
    weighted = np.sqrt(curve.weights) * curve.residuals
    means = np.bincount(levels.of, weighted) / levels.count
    dfs = levels.count[replicated] - 1
    variances = np.bincount(levels.of, (weighted - means[levels.of]) ** 2)[replicated] / dfs
    if (levels.sd == 0).any() or variances.min() <= 1e-20 * curve.residual_sd**2:
        raise NotAvailable("A level's weighted residuals are identical, so Bartlett's test cannot be made.")
    correction = 1 + ((1 / dfs).sum() - 1 / dfs.sum()) / (3 * (len(dfs) - 1))
    statistic = max(0.0, float(dfs @ np.log(dfs @ variances / dfs.sum() / variances) / correction))
    return Significance(statistic, chi2_above(statistic, len(dfs) - 1))


def sd_slope_test(curve: Curve) -> Significance:
    """Whether the levels' standard deviations, unweighted, change with the concentration."""
    if (curve.levels.count > 1).sum() < 3:
        raise NotAvailable("The trend of the standard deviation needs replicates at three concentrations.")
    return Significance(curve.sd_line.t, curve.sd_line.p)


def scatter_changes(curve: Curve, factor: float = 1) -> bool:
    """Whether the standard deviation line has a slope, and its ends differ by more than `factor`."""
    try:
        p = sd_slope_test(curve).p
    except NotAvailable:
        return False
    ends = curve.sd_line.at(np.array([curve.lowest, curve.highest]))
    return bool(p < UNEQUAL_P and ends.max() > factor * ends.min())


def require_scatter(curve: Curve) -> None:
    curve.require_freedom()
    if not curve.ss_residual:
        raise NotAvailable("The standards lie exactly on the curve, so there is no scatter to test.")


def _f_test(ss: float, df: int, ss_error: float, df_error: int) -> Significance:
    f = ss / df / (ss_error / df_error)
    return Significance(f, f_above(f, df, df_error))
