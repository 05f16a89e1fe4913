"""The weighted least-squares calibration curve (Kim et al. 2023, Eq. 12; Dujourdy et al. 2015, Eqs. 1-2).

The design is orthogonalised about the weighted mean of x (a QR decomposition by modified Gram-Schmidt), so
the fit does not depend on units and the variance of the curve is a sum of squares.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.errors import InputError, NoSolution, NotAvailable, refuse_where
from xl_isoquant.core.weighting import (
    POWERS,
    ROUNDING,
    Components,
    Levels,
    SdLine,
    Weighting,
    fit_components,
    fit_sd_line,
    group_levels,
    standard_weights,
)

Model = Literal["linear", "origin", "quadratic", "log", "sqrt"]
PARAMETERS = {"linear": 2, "origin": 1, "quadratic": 3, "log": 2, "sqrt": 2}
TRANSFORMED = ("log", "sqrt")
NO_FREEDOM = (
    "The curve has as many coefficients as there are standards, so it has no uncertainty. Add standards."
)
_HUGE_WEIGHTS = "The weights are too large to compute with. Check the smallest standards."
_EXTREME = 1e30  # within this and its reciprocal, no sum of the fit can overflow or lose digits


def transform(model: Model, values: Floats) -> Floats:
    """Concentrations or responses on the scale of the fit. `log` and `sqrt` transform both."""
    return np.log(values) if model == "log" else np.sqrt(values) if model == "sqrt" else values


def untransform(model: Model, values: Floats) -> Floats:
    """The inverse of `transform`. No number has a negative square root, so that gives NaN."""
    if model == "sqrt":
        return np.where(values >= 0, values * values, np.nan)
    return np.exp(values) if model == "log" else values


class Polynomial(NamedTuple):
    """level + slope·z + curvature·(z² − lean·z − spread), with z = x − centre, on the scale of the fit.

    The three terms are orthogonal under the weights, so their coefficients are uncorrelated. `variances`
    holds theirs for a residual standard deviation of 1, and 0 for a term that the model lacks.
    """

    centre: float
    level: float
    slope: float
    curvature: float
    lean: float
    spread: float
    variances: tuple[float, float, float]

    def value(self, x: Floats) -> Floats:
        z = x - self.centre
        line = self.level + self.slope * z
        return line + self.curvature * (z * (z - self.lean) - self.spread) if self.curvature else line

    def gradient(self, x: Floats) -> Floats:
        return self.slope + self.curvature * (2 * (x - self.centre) - self.lean)

    def leverage(self, x: Floats) -> Floats:
        """The variance of `value`, for a residual standard deviation of 1."""
        z = x - self.centre
        of_level, of_slope, of_curvature = self.variances
        line = of_level + of_slope * z * z
        return line + of_curvature * (z * (z - self.lean) - self.spread) ** 2 if of_curvature else line

    @property
    def ss_explained(self) -> float:
        """The weighted sum of squares that the slope and the curvature account for."""
        _, of_slope, of_curvature = self.variances
        return self.slope**2 / of_slope + (of_curvature and self.curvature**2 / of_curvature)

    @property
    def covariance(self) -> Floats:
        """That of the coefficients of 1, x and x², for a residual standard deviation of 1."""
        return (self.to_powers * self.variances) @ self.to_powers.T

    @property
    def to_powers(self) -> Floats:
        """The matrix that turns (level, slope, curvature) into the coefficients of 1, x and x²."""
        centre, lean = self.centre, self.lean
        return np.array(
            [[1, -centre, centre * (centre + lean) - self.spread], [0, 1, -2 * centre - lean], [0, 0, 1]]
        )


@dataclass(frozen=True)
class Curve:
    """A fitted calibration. Where `df` is 0 the fit is exact, and its uncertainties are NaN.

    For `log` and `sqrt`, the coefficients, residuals and sums of squares are on the transformed scale.
    """

    x: Floats
    y: Floats
    weights: Floats
    weighting: Weighting | None  # None where the weights were given as numbers
    model: Model
    polynomial: Polynomial
    ss_residual: float  # weighted; exactly 0 where the residuals are only rounding
    df: int
    lowest: float  # of the standards' concentrations
    highest: float
    flat: bool  # the fitted response does not change with concentration, but for rounding

    @property
    def residual_sd(self) -> float:
        return math.sqrt(self.ss_residual / self.df) if self.df else math.nan

    @property
    def coefficients(self) -> Floats:
        """Intercept and slope, then the curvature of a quadratic. Through the origin the intercept is 0."""
        terms = self.polynomial
        return (terms.to_powers @ [terms.level, terms.slope, terms.curvature])[: self._width]

    @property
    def covariance(self) -> Floats:
        return self.residual_sd**2 * self.polynomial.covariance[: self._width, : self._width]

    @property
    def u_coefficients(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    @property
    def _width(self) -> int:
        return max(2, PARAMETERS[self.model])

    @cached_property
    def residuals(self) -> Floats:
        """Not weighted."""
        return transform(self.model, self.y) - self.polynomial.value(transform(self.model, self.x))

    @cached_property
    def levels(self) -> Levels:
        """The responses by concentration, on the scale of the fit."""
        return group_levels(self.x, transform(self.model, self.y))

    @cached_property
    def sd_line(self) -> SdLine:
        return fit_sd_line(self.levels)

    @cached_property
    def components(self) -> Components:
        return fit_components(self.levels)

    def response_at(self, conc: ArrayLike) -> Floats:
        x = transform(self.model, np.asarray(conc, dtype=float))
        return untransform(self.model, self.polynomial.value(x))

    def weight_at(self, conc: Floats) -> Floats:
        """A sample's weight: the weighting at its concentration, or at the lowest standard if below."""
        weighting = self.weighting
        if weighting is None:
            raise NotAvailable(
                "is missing. With a range of weights, give the sample's weight on the same scale.",
                "sample_weight",
            )
        if weighting == "none":
            return np.ones_like(conc)
        if weighting in ("1/x", "1/x2"):
            return np.maximum(conc, self.lowest) ** -POWERS[weighting]
        if weighting == "1/s2":
            return np.interp(conc, self.levels.x, self.levels.sd) ** -2.0
        if weighting == "sd-line":
            return self._line_weight(conc, self.lowest)
        if weighting == "two-component":
            return self.components.at(np.maximum(conc, self.lowest)) ** -2.0
        at_lowest = self.y[self.levels.of == 0].mean()
        response = np.where(conc < self.lowest, at_lowest, np.fmax(self.response_at(conc), self.y.min()))
        return response ** -POWERS[weighting]

    def band_weight_at(self, conc: Floats) -> Floats:
        """As `weight_at`, but a model of the standard deviation that stays positive is followed to zero."""
        if self.weighting == "sd-line" and self.sd_line.intercept > 0:
            return self._line_weight(conc, min(0.0, self.lowest))
        if self.weighting == "two-component" and self.components.constant > 0:
            return self.components.at(np.maximum(conc, min(0.0, self.lowest))) ** -2.0
        return self.weight_at(conc)

    def _line_weight(self, conc: Floats, lowest: float) -> Floats:
        highest = self.highest if self.sd_line.slope < 0 else np.inf  # a falling line would reach zero
        return self.sd_line.at(np.clip(conc, lowest, highest)) ** -2.0

    def reading_sd(self, x: Floats, weight: Floats | float) -> Floats:
        """The standard deviation of a new reading about the fitted curve, on the scale of the fit."""
        return self.residual_sd * np.sqrt(1 / weight + self.polynomial.leverage(x))

    def require_freedom(self) -> None:
        if not self.df:
            raise NotAvailable(NO_FREEDOM)


def fit_curve(
    known_y: ArrayLike, known_x: ArrayLike, weights: Weighting | ArrayLike = "none", model: Model = "linear"
) -> Curve:
    """Fit every standard by weighted least squares. `weights` is a weighting, or a weight per standard."""
    y, x = np.asarray(known_y, dtype=float), np.asarray(known_x, dtype=float)
    if model not in PARAMETERS:
        raise InputError(f'"{model}" is unknown. Use one of: {", ".join(PARAMETERS)}.', "model")
    if x.ndim != 1 or x.shape != y.shape:
        raise InputError("known_y and known_x differ in length. Give a response for each concentration.")
    if not len(x):
        raise NotAvailable("There are no standards. Give each one's concentration and response.")
    xs, ys, fitted_y = x.tolist(), y.tolist(), y
    lowest, highest = _checked_span(xs, "known_x", model)
    _checked_span(ys, "known_y", model)
    if model in TRANSFORMED:
        fitted_y = transform(model, y)
        xs, ys = transform(model, x).tolist(), fitted_y.tolist()
    weighting: Weighting | None = weights if isinstance(weights, str) else None  # type: ignore[assignment]
    w = standard_weights(weighting, x, y, fitted_y) if weighting else _given_weights(weights, len(x))
    polynomial, ss_residual = _least_squares(xs, ys, w.tolist(), model)
    df, ss_explained = len(xs) - PARAMETERS[model], polynomial.ss_explained
    ss_level = polynomial.variances[0] and polynomial.level**2 / polynomial.variances[0]
    noise = ROUNDING**2 * (ss_level + ss_explained + ss_residual)
    if not math.isfinite(noise):
        raise NoSolution(_HUGE_WEIGHTS)
    ss_residual, flat = ss_residual if df and ss_residual > noise / 100 else 0.0, ss_explained <= noise
    return Curve(x, y, w, weighting, model, polynomial, ss_residual, df, lowest, highest, flat)


def _checked_span(values: list[float], name: str, model: Model) -> tuple[float, float]:
    lowest, highest = min(values), max(values)
    if not -_EXTREME < lowest <= highest < _EXTREME or math.isnan(sum(values)):
        refuse_where(~(np.abs(values) < _EXTREME), "is not a number below 1E+30. Check it.", name)
    if (lowest or highest) and -1 / _EXTREME < lowest <= highest < 1 / _EXTREME:
        raise InputError("holds only numbers below 1E-30. Give them in a smaller unit.", name)
    if lowest <= 0 and model == "log":
        cure = "Leave the blank out of the standards, or use another model."
        refuse_where(np.less_equal(values, 0), f"is zero or negative, so it has no logarithm. {cure}", name)
    if lowest < 0 and model == "sqrt":
        refuse_where(np.less(values, 0), "is negative, so it has no square root. Use another model.", name)
    return lowest, highest


def _given_weights(weights: ArrayLike, count: int) -> Floats:
    w = np.asarray(weights, dtype=float)
    if w.shape != (count,):
        raise InputError(f"has {w.size} values. Give one for each of {count} standards.", "weights")
    refuse_where(~(w > 0), "is zero or negative. Give a weight above zero, or clear that row.", "weights")
    refuse_where((w > _EXTREME**2) | (w < _EXTREME**-2), "is beyond 1E±60. Check it.", "weights")
    return w


def _least_squares(x: list[float], y: list[float], w: list[float], model: Model) -> tuple[Polynomial, float]:
    """The curve, and the weighted sum of squared residuals.

    Plain floats: for the tens of points of a calibration they are several times faster than arrays.
    """
    rows = range(len(x))
    total = centre = level = sxx = sxy = ss_residual = 0.0
    for i in rows:
        total += w[i]
        centre += w[i] * x[i]
        level += w[i] * y[i]
    if not total < math.inf:
        raise NoSolution(_HUGE_WEIGHTS)
    centre, level = (0.0, 0.0) if model == "origin" else (centre / total, level / total)
    for i in rows:
        z = x[i] - centre
        sxx += w[i] * z * z
        sxy += w[i] * z * (y[i] - level)
    if not sxx > (100 * ROUNDING * centre) ** 2 * total:
        raise _too_few_levels(model)
    slope = sxy / sxx
    left = [y[i] - level - slope * (x[i] - centre) for i in rows]
    curvature = lean = spread = of_curvature = 0.0
    if model == "quadratic":
        if len(group_levels(np.array(x), np.array(y)).x) < 3:
            raise _too_few_levels(model)
        spread = sxx / total
        lean, of_curvature, curvature, left = _square_term(np.subtract(x, centre), np.array(w), left, spread)
    for i in rows:
        ss_residual += w[i] * left[i] * left[i]
    variances = (0.0 if model == "origin" else 1 / total, 1 / sxx, of_curvature)
    return Polynomial(centre, level, slope, curvature, lean, spread, variances), ss_residual


def _square_term(
    z: Floats, w: Floats, left: list[float], spread: float
) -> tuple[float, float, float, list[float]]:
    """Fit what the line leaves: the term's lean, variance and coefficient, and the new residuals."""
    square = z * z - spread
    lean = float((w * z * square).sum() / (w * z * z).sum())
    square -= lean * z
    size = float((w * square * square).sum())
    if not size > 0:
        raise _too_few_levels("quadratic")
    curvature = float((w * square * left).sum()) / size
    return lean, 1 / size, curvature, (left - curvature * square).tolist()


def _too_few_levels(model: Model) -> NoSolution:
    needs = {"origin": "a concentration other than zero", "quadratic": "three different concentrations"}
    return NoSolution(
        f"the {model} model needs {needs.get(model, 'two different concentrations')}. Add standards.",
        "known_x",
    )
