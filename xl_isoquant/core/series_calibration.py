"""A calibration curve for each series of a validation (Dujourdy et al. 2015, 4.1)."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from xl_isoquant.core.accuracy_profile import Validity, accuracy_profile, validity
from xl_isoquant.core.arrays import Floats, Integers, Mask
from xl_isoquant.core.curve import Curve, Model, fit_curve, transform
from xl_isoquant.core.diagnostics import decompose, lacks_fit
from xl_isoquant.core.distributions import f_above
from xl_isoquant.core.errors import InputError, NoSolution, NotAvailable, Refusal
from xl_isoquant.core.inverse import back_calculate, gradient, unreadable
from xl_isoquant.core.weighting import Weighting

SHARED = "all"  # standards of this series serve every series that has none of its own
SIGNIFICANCE = 0.05
POOLED_SIGNIFICANCE = 0.01  # of the lack of fit of all series together
NOTABLE_MISFIT = 2  # per cent of a level's concentration
INDEX_DECIMALS = 6  # to which the indexes are compared
RESPONSE_FUNCTIONS: tuple[tuple[Model, Weighting], ...] = (  # simplest first, which settles a tie
    ("origin", "none"),
    ("linear", "none"),
    ("linear", "1/x"),
    ("linear", "1/x2"),
    ("log", "none"),
    ("sqrt", "none"),
    ("quadratic", "none"),
    ("quadratic", "1/x"),
    ("quadratic", "1/x2"),
)


@dataclass(frozen=True)
class Standards:
    """Calibration standards, each with its series. Series' names ignore case."""

    y: Floats
    x: Floats
    series: Sequence[str]

    def __post_init__(self) -> None:
        if not len(self.y):
            raise NotAvailable("There are no standards. Give each one's concentration, response and series.")

    def without(self, indexes: Sequence[int]) -> "Standards":
        kept = np.delete(np.arange(len(self.y)), list(indexes))
        return Standards(self.y[kept], self.x[kept], [self.series[index] for index in kept.tolist()])


@dataclass(frozen=True)
class BackCalculation:
    conc: Floats  # NaN where refused
    extrapolated: Mask  # beyond the standards of its series
    refusals: list[tuple[Integers, Refusal]]  # which responses, and why


@dataclass(frozen=True)
class Candidate:
    model: Model
    weights: Weighting
    outcome: Validity | Refusal
    strays: tuple[int, ...] = ()  # the validation standards that may be mistyped

    @property
    def name(self) -> str:
        return function_name(self.model, self.weights)


@dataclass(frozen=True)
class MatrixEffect:
    """Two curves in each series, with and without matrix, against one curve for both."""

    effect_pct: float
    ss_gain: float  # how much less scatter two curves leave than one
    df_gain: int
    ss_residual: float  # about the separate curves
    df_residual: int
    unpaired: tuple[str, ...]  # the series that have one kind of standard only

    @property
    def f(self) -> float:
        if not self.ss_residual:
            raise NotAvailable("The standards lie exactly on their curves, so no test can be made. Add some.")
        return self.ss_gain / self.df_gain / (self.ss_residual / self.df_residual)

    @property
    def p(self) -> float:
        return f_above(self.f, self.df_gain, self.df_residual)


def function_name(model: Model, weights: Weighting) -> str:
    return model if weights == "none" else f"{model} {weights}"


def fit_by_series(
    standards: Standards, weights: Weighting | Floats = "none", model: Model = "linear"
) -> dict[str, Curve | Refusal]:
    """Each series' curve, or why it has none, in the order in which the series first appear."""
    curves: dict[str, Curve | Refusal] = {}
    for name, rows in _rows_by_series(standards.series).items():
        try:
            with _within(name, rows):
                curves[name] = _fit(standards, rows, weights, model)
        except Refusal as refusal:
            curves[name] = refusal
    return curves


def series_lacking_fit(curves: Iterable[Curve]) -> tuple[int, int] | None:
    """How many series lack fit, and how many can be tested, if the model is at fault and it matters.

    That takes most of the series, and the test of all together: one series alone fails too often by chance.
    """
    tested = [(c, parts) for c in curves if (parts := decompose(c)).df_lack_of_fit and parts.ss_pure_error]
    failed = sum(lacks_fit(curve, SIGNIFICANCE) for curve, _ in tested)
    if 2 * failed <= len(tested):
        return None
    sums = [(p.ss_lack_of_fit, p.df_lack_of_fit, p.ss_pure_error, p.df_pure_error) for _, p in tested]
    ss_lack, df_lack, ss_pure, df_pure = np.sum(sums, axis=0)
    significant = f_above(ss_lack / df_lack / (ss_pure / df_pure), df_lack, df_pure) < POOLED_SIGNIFICANCE
    notable = max(_largest_misfit(curve) for curve, _ in tested) > NOTABLE_MISFIT
    return (failed, len(tested)) if significant and notable else None


def _largest_misfit(curve: Curve) -> float:
    """How far a level's mean lies from the curve at most, in per cent of its concentration."""
    of, above_zero = curve.levels.of, curve.x > 0
    offsets = (np.bincount(of, curve.weights * curve.residuals) / np.bincount(of, curve.weights))[of]
    x = curve.x[above_zero]
    shares = offsets[above_zero] / gradient(curve, transform(curve.model, x)) / x
    return 100 * float(np.abs(shares).max(initial=0))


def back_calculate_by_series(
    response: Floats, series: Sequence[str], curves: dict[str, Curve | Refusal]
) -> BackCalculation:
    """Read each response off the curve of its own series."""
    known = {name.lower(): curve for name, curve in curves.items()}
    conc, extrapolated = np.full(len(response), np.nan), np.zeros(len(response), dtype=bool)
    refusals: list[tuple[Integers, Refusal]] = []
    for name, rows in _rows_by_series(series).items():
        curve = known.get(name.lower(), known.get(SHARED))
        if curve is None:
            cure = f'Add them, or give the series "{SHARED}" to standards that serve every series.'
            curve = NotAvailable(f"Series {name} has no calibration standards. {cure}")
        if isinstance(curve, Refusal):
            refusals.append((rows, curve))
            continue
        try:
            with _within(name, rows):
                conc[rows] = back_calculate(curve, response[rows])
        except Refusal as refusal:
            refusals.append((rows, refusal))
            continue
        lowest = 0 if curve.model == "origin" else curve.lowest
        extrapolated[rows] = (conc[rows] < lowest) | (conc[rows] > curve.highest)
        for where, reason in unreadable(curve, response[rows]):
            refusals += [
                (rows[[at]], NoSolution(reason, "response", rows[at])) for at in np.flatnonzero(where)
            ]
    return BackCalculation(conc, extrapolated, refusals)


def rank_models(
    response: Floats,
    nominal: Floats,
    series: Sequence[str],
    standards: Standards,
    beta: float = 0.95,
    limit: float | Sequence[float] = 10.0,
    confidence: float | None = None,
    level: Sequence[str] | None = None,
) -> list[Candidate]:
    """Every response function, best first: by the range, trueness, accuracy and precision indexes in turn.

    One that cannot read every response comes last: a profile of the rest would flatter it.
    """
    candidates = []
    for model, weights in RESPONSE_FUNCTIONS:
        found = back_calculate_by_series(response, series, fit_by_series(standards, weights, model))
        if found.refusals:
            candidates.append(Candidate(model, weights, found.refusals[0][1]))
        else:
            levels = accuracy_profile(found.conc, nominal, series, beta, limit, confidence, level)
            strays = tuple(at.stray for at in levels if at.stray is not None)
            candidates.append(Candidate(model, weights, validity(levels), strays))
    candidates.sort(key=_merit, reverse=True)
    if isinstance(candidates[0].outcome, Refusal):
        raise candidates[0].outcome
    return candidates


def _merit(candidate: Candidate) -> tuple[float, ...]:
    """Indexes that differ only by rounding are a tie, as are a line's weightings on two levels."""
    valid = candidate.outcome
    if isinstance(valid, Refusal):
        return (-1.0,)
    indexes = valid.range_index, valid.trueness_index, valid.accuracy_index, valid.precision_index
    return tuple(round(index, INDEX_DECIMALS) for index in indexes)


def matrix_effect(
    standards: Standards, in_matrix: Mask, weights: Weighting | Floats = "none", model: Model = "linear"
) -> MatrixEffect:
    """Compare the standards with and without matrix, in every series that has both."""
    found = nominal = ss_one = ss_two = 0.0
    df_one = df_two = 0
    unpaired = []
    for name, rows in _rows_by_series(standards.series).items():
        matched = in_matrix[rows]
        if matched.all() or not matched.any():
            unpaired.append(name)
            continue
        with _within(name, rows):
            one = _fit(standards, rows, weights, model)
            neat, matrix = (fit_curve(one.y[m], one.x[m], one.weights[m], model) for m in (~matched, matched))
            found += float(back_calculate(neat, matrix.y[matrix.x > 0]).sum())
        nominal += float(matrix.x[matrix.x > 0].sum())
        ss_one, df_one = ss_one + one.ss_residual, df_one + one.df
        ss_two, df_two = ss_two + neat.ss_residual + matrix.ss_residual, df_two + neat.df + matrix.df
    if not df_one:
        raise NotAvailable("No series has standards both with and without matrix. Add the other kind.")
    if not nominal:
        raise InputError("has no standard in matrix above zero. Add some.", "known_x")
    effect, gain = 100 * (found / nominal - 1), max(ss_one - ss_two, 0.0)
    return MatrixEffect(effect, gain, df_one - df_two, ss_two, df_two, tuple(unpaired))


def _fit(standards: Standards, rows: Integers, weights: Weighting | Floats, model: Model) -> Curve:
    own = weights if isinstance(weights, str) else weights[rows]
    return fit_curve(standards.y[rows], standards.x[rows], own, model)


def _rows_by_series(series: Sequence[str]) -> dict[str, Integers]:
    rows: dict[str, list[int]] = {}
    for index, name in enumerate(series):
        rows.setdefault(name.lower(), []).append(index)
    return {series[indexes[0]]: np.array(indexes) for indexes in rows.values()}


@contextmanager
def _within(series: str, rows: Integers) -> Iterator[None]:
    """Restate a refusal about one series' values as one about all the values."""
    try:
        yield
    except Refusal as refusal:
        if refusal.index is not None:
            raise type(refusal)(refusal.message, refusal.argument, int(rows[refusal.index])) from None
        raise type(refusal)(f"Series {series}: {refusal.message}") from None
