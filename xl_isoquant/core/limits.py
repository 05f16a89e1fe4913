"""Detection and reporting limits from a prediction band (Wendelken et al. 2006), and the MDL."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.bands import Band, bisect
from xl_isoquant.core.curve import Curve, transform
from xl_isoquant.core.distributions import chi2_above, coverage_factor, t_quantile
from xl_isoquant.core.errors import InputError, NoSolution, NotAvailable, refuse_where
from xl_isoquant.core.inverse import FLAT, direction, gradient, turning_point
from xl_isoquant.core.weighting import ROUNDING


class Contradiction(NamedTuple):
    """A bound for the blanks' standard deviation over the band's, and for its one-sided p-value."""

    ratio: float
    p: float


BLANKS_WIDER = Contradiction(1.3, 0.02)
BLANKS_NARROWER = Contradiction(0.5, 0.002)  # this makes a limit too high, which is the smaller harm
FEWEST_BLANKS = 7  # for two-component: with fewer, a 5 % limit can give well over 7 % false positives
NEAR_LOWEST = 0.5  # down to this share of the lowest standard, blanks and that standard enclose a limit well
FEWEST_FOR_MDL = 7
BLANKS_FOR_PERCENTILE = 100
# Where a crossing is looked for, as fractions of the highest standard.
_GRID = np.unique(np.concatenate([np.geomspace(1e-12, 1, 600), np.linspace(0, 1, 401)]))
_USE_BLANKS = 'Use the weights "none", "sd-line", or "1/s2" with replicate blanks.'


@dataclass(frozen=True)
class Detection:
    """The limits of one band. Each raises the reason where it does not exist within the standards."""

    band: Band
    alpha: float
    beta: float

    def critical_response(self) -> float:
        """The edge of the band at zero concentration, which a blank passes with probability alpha."""
        return float(self.band.edge(0.0, direction(self.band.curve) * self._t(self.alpha)))

    def critical_level(self) -> float:
        blank = self._t(self.alpha) * self._blank_sd()
        return self._first(lambda x: self._signal(x) - blank, "critical level")

    def hubaux_vos(self) -> float:
        """Where the band's other edge reaches the critical response."""
        blank, t_beta = self._t(self.alpha) * self._blank_sd(), self._t(self.beta)
        return self._first(lambda x: self._signal(x) - t_beta * self.band.sd(x) - blank, "detection limit")

    def din_limit(self) -> float:
        """As `hubaux_vos`, with the band as wide everywhere as it is at zero (DIN 32645)."""
        both = (self._t(self.alpha) + self._t(self.beta)) * self._blank_sd()
        return self._first(lambda x: self._signal(x) - both, "detection limit")

    def loq(self, k: float) -> float:
        """Where the two-sided 1 − alpha half-width of a result is 1/k of it (DIN 32645)."""
        curve = self.band.curve
        t = coverage_factor(1 - self.alpha, curve.df)

        def excess(x: Floats) -> Floats:
            conc = x * x if curve.model == "sqrt" else x
            return conc * np.abs(gradient(curve, x)) - k * t * self.band.sd(x)

        return self._first(excess, "quantitation limit")

    def _t(self, risk: float) -> float:
        return -t_quantile(risk, self.band.curve.df)

    def _blank_sd(self) -> Floats:
        return self.band.sd(np.zeros(()))

    def _signal(self, x: Floats) -> Floats:
        """How far the curve has moved from its response at zero."""
        curve = self.band.curve
        return direction(curve) * x * curve.polynomial.gradient(x / 2)

    def _first(self, excess: Callable[[Floats], Floats], name: str) -> float:
        curve = self.band.curve
        turn = turning_point(curve)
        x = transform(curve.model, _GRID * (min(turn, curve.highest) if turn > 0 else curve.highest))
        with np.errstate(all="ignore"):
            (passed,) = np.nonzero(excess(x) > 0)
            if not len(passed):
                raise NoSolution(
                    f"There is no {name} up to the highest standard: the scatter is too large beside the "
                    "slope. Add replicates or higher standards."
                )
            root = float(bisect(excess, x[max(passed[0] - 1, 0)], x[passed[0]]))
        return root * root if curve.model == "sqrt" else root


def detection(band: Band, alpha: float = 0.05, beta: float = 0.05) -> Detection:
    """`alpha` is the one-sided risk of a false positive, and `beta` that of a false negative."""
    curve = band.curve
    for name, risk, allowed in (("alpha", alpha, 0 < alpha < 0.5), ("beta", beta, 0 < beta <= 0.5)):
        if not allowed:
            raise InputError(f"is {risk:g}. It is a risk, not a confidence: give 0.05 for 95 %.", name)
    _require_band(curve, "known_x")
    if curve.model == "log":
        raise InputError(
            "a log curve never reaches zero, so it has no detection limit. Use another.", "model"
        )
    if band.sample_weight is None:
        _require_variance_at_zero(curve)
    if 0 < (turn := turning_point(curve)) < (curve.lowest + curve.highest) / 2:
        raise NoSolution(
            f"The quadratic turns at {turn:.4g}, so it does not describe the response near zero. Fit the low "
            "standards alone, or use a straight line."
        )
    return Detection(band, alpha, beta)


def _require_band(curve: Curve, concentrations: str) -> None:
    refuse_where(curve.x < 0, "is negative. A limit needs concentrations of zero or more.", concentrations)
    if curve.flat:
        raise NoSolution(FLAT)
    curve.require_freedom()
    if not curve.ss_residual:
        raise NoSolution(
            "The points lie exactly on the curve. A limit needs their scatter: type more digits."
        )


def _require_variance_at_zero(curve: Curve) -> None:
    weighting = curve.weighting
    if weighting in ("1/x", "1/x2") or (weighting in ("1/y", "1/y2", "1/s2") and curve.lowest > 0):
        raise InputError(
            f"{weighting} gives no variance at zero, which a limit needs. {_USE_BLANKS}", "weights"
        )
    if weighting == "sd-line" and not curve.sd_line.intercept > 0:
        raise NoSolution(
            "the standard deviation line reaches zero before the concentration does, so a blank has no "
            "variance. Add replicate blanks, or fit the low standards alone.",
            "weights",
        )
    if weighting == "two-component" and not curve.components.constant > 0:
        raise NoSolution(
            "two-component finds no constant part, so a blank has no variance. Add replicate blanks.",
            "weights",
        )


def contradicted_by_blanks(band: Band) -> float | None:
    """The blanks' standard deviation over the one that the band assumes, if they clearly differ."""
    curve, levels = band.curve, band.curve.levels
    if levels.x[0] != 0 or levels.count[0] < 2:
        return None
    weight = curve.band_weight_at(np.zeros(())) if band.sample_weight is None else band.sample_weight
    ratio, df = float(levels.sd[0] * np.sqrt(weight)) / curve.residual_sd, int(levels.count[0]) - 1
    above = chi2_above(df * ratio**2, df)
    wider = ratio > BLANKS_WIDER.ratio and above < BLANKS_WIDER.p
    narrower = ratio < BLANKS_NARROWER.ratio and 1 - above < BLANKS_NARROWER.p
    return ratio if wider or narrower else None


@dataclass(frozen=True)
class ReportingLevel:
    """Where the band enters the recovery lines for good. None where it is inside one from zero upwards."""

    lower_crossing: float | NoSolution | None  # the refusal, where it is outside at the highest spike
    upper_crossing: float | NoSolution | None

    def lcmrl(self) -> float:
        crossings = []
        for crossing in (self.lower_crossing, self.upper_crossing):
            if isinstance(crossing, NoSolution):
                raise crossing
            if crossing is not None:
                crossings.append(crossing)
        if not crossings:
            raise NoSolution("The band never leaves the recovery limits, even near zero. Use a linear model.")
        return max(crossings)


def reporting_level(
    band: Band, confidence: float = 0.99, low: float = 50, high: float = 150
) -> ReportingLevel:
    """The lowest concentration minimum reporting level of a recovery curve. `low` and `high` are per cent."""
    if not 1 < low < 100:
        raise InputError(
            f"is {low:g}. Give a recovery in per cent, above 1 and below 100, such as 50.", "low"
        )
    if not high > 100:
        raise InputError(f"is {high:g}. Give a recovery in per cent, above 100, such as 150.", "high")
    _require_band(band.curve, "spiked")
    t = coverage_factor(confidence, band.curve.df)
    with np.errstate(all="ignore"):
        return ReportingLevel(_last_crossing(band, t, -1, low), _last_crossing(band, t, 1, high))


def _last_crossing(band: Band, t: float, side: int, recovery: float) -> float | NoSolution | None:
    curve = band.curve

    def excess(conc: Floats) -> Floats:
        return side * (band.edge(conc, side * t) - recovery / 100 * conc)

    conc = np.union1d(_GRID * curve.highest, curve.x)
    (outside,) = np.nonzero(excess(conc) > 0)
    if not len(outside):
        return None
    if outside[-1] < len(conc) - 1:
        return float(bisect(excess, conc[outside[-1] + 1], conc[outside[-1]]))
    mean, edge = (100 * float(band.edge(curve.highest, k)) / curve.highest for k in (0, side * t))
    beyond = f"{'below' if side < 0 else 'above'} {recovery:g} %"
    if side * (mean - recovery) > 0:
        cause = (
            f"the recovery itself is {mean:.4g} %, {beyond}. Find the cause of the bias, and check the units."
        )
    else:
        cause = f"the band still reaches {edge:.4g} %, {beyond}. Spike higher levels, or reduce the scatter."
    return NoSolution(f"There is no LCMRL: at the highest spike {cause}")


def mdl_of_spikes(spikes: ArrayLike) -> float:
    """t(0.99) times the standard deviation of the results of spiked samples."""
    values = np.asarray(spikes, dtype=float)
    refuse_where(~(values > 0), "is not above zero. Repeat the study at a higher spike.", "spikes")
    if len(values) < FEWEST_FOR_MDL:
        raise NotAvailable(f"has {len(values)} results. The MDL needs {FEWEST_FOR_MDL} at least.", "spikes")
    if np.ptp(values) <= ROUNDING * values.max():
        raise NoSolution("every result is the same, so they give no limit. Type more digits.", "spikes")
    return _t_times_sd(values)


def mdl_of_blanks(numerical: ArrayLike, not_detected: int = 0) -> float | None:
    """The limit that method blanks set, or None where they set none."""
    values = np.sort(np.asarray(numerical, dtype=float))
    count = len(values) + not_detected
    if not len(values):
        return None
    if not not_detected:
        if count < 2:
            raise NotAvailable(f"has one result, so no standard deviation. Give {FEWEST_FOR_MDL}.", "blanks")
        return max(float(values.mean()), 0.0) + _t_times_sd(values)
    rank = count if count < BLANKS_FOR_PERCENTILE else (99 * count + 50) // 100
    return float(values[rank - not_detected - 1]) if rank > not_detected else None


def _t_times_sd(values: Floats) -> float:
    df = len(values) - 1
    return t_quantile(0.99, df) * math.hypot(*(values - values.mean())) / math.sqrt(df)
