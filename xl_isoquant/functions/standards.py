"""The arguments that every function of a calibration shares: the standards, `weights` and `model`."""

from typing import Annotated

from xl_isoquant.cells import Range, Rows, note, observations, one_of, remark, slips
from xl_isoquant.cells.context import shows_notes
from xl_isoquant.cells.rows import Ranges
from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.curve import Curve, Model, fit_curve
from xl_isoquant.core.diagnostics import UNEQUAL_FACTOR, bends, scatter_changes
from xl_isoquant.core.inverse import turning_point
from xl_isoquant.core.weighting import FEWEST_REPLICATES, Weighting

TOPIC = "Calibration and limits"
STANDARDS = {
    "known_y": [0.052, 0.098, 0.254, 0.493, 1.02, 2.47, 5.09],
    "known_x": [5, 10, 25, 50, 100, 250, 500],
}
REPLICATED = {
    "known_y": [3, -1, 1, 49, 54, 47, 96, 105, 99, 209, 192, 198],
    "known_x": [0, 0, 0, 0.5, 0.5, 0.5, 1, 1, 1, 2, 2, 2],
}
BENDS = (
    "The standards bend, as when a detector saturates, so a straight line gives biased results. Narrow the "
    "range, or fit a quadratic."
)

_WEIGHTING_SPELLINGS = {
    "none": ("1", "equal", "unweighted", "no", "ols"),
    "1/x2": ("1/(x*x)", "1/xx"),
    "1/y2": ("1/(y*y)", "1/yy"),
    "1/s2": ("1/sd2", "1/var", "1/variance"),
    "two-component": ("two components", "2-component"),
}
_MODEL_SPELLINGS = {
    "linear": ("line", "straight", "straight line"),
    "origin": ("through origin", "through the origin", "through zero", "zero", "proportional"),
    "quadratic": ("quad", "second order"),
    "log": ("ln", "log-log", "logarithmic", "power"),
    "sqrt": ("square root", "root"),
}

read_weighting = one_of(Weighting, {s: word for word, ways in _WEIGHTING_SPELLINGS.items() for s in ways})
read_model = one_of(Model, {s: word for word, ways in _MODEL_SPELLINGS.items() for s in ways})
ModelName = Annotated[Model, read_model]  # declare the argument as `model: ModelName = "linear"`


def read_standards(
    known_y: Range, known_x: Range, weights: Range | None, *others: Range | None, labels: Ranges = ()
) -> tuple[Rows, Weighting | Floats]:
    """The usable standards, and their `weights` as `fit_curve` takes them: a word, or one per standard.

    `others` and `labels` are further columns of the same rows, such as each standard's series.
    """
    if weights is None or weights.filled == 1:
        word: Weighting = read_weighting(weights) if weights else "none"  # type: ignore[assignment]
        weights = None
    rows = observations(known_y, known_x, weights, *others, labels=labels)
    if (
        known_y.headed
        and shows_notes()
        and slips.look_swapped(rows[known_y].tolist(), rows[known_x].tolist())
    ):
        note(
            f"{known_y.name} looks like the concentrations. Check that it is not swapped with {known_x.name}."
        )
    return rows, rows[weights] if weights else word


def read_curve(known_y: Range, known_x: Range, weights: Range | None, model: Model) -> tuple[Rows, Curve]:
    """The usable standards, and the curve through them."""
    rows, weighting = read_standards(known_y, known_x, weights)
    return rows, fit_curve(rows[known_y], rows[known_x], weighting, model)


def note_bend(curve: Curve) -> None:
    if shows_notes() and bends(curve):
        note(BENDS)


def note_scatter(curve: Curve) -> None:
    """For a band whose width is the result. A slight change of the scatter is only remarked on."""
    if shows_notes() and curve.weighting == "none" and scatter_changes(curve):
        tell = note if scatter_changes(curve, UNEQUAL_FACTOR) else remark
        tell('The scatter changes with the concentration (p < 0.05). Consider the weights "sd-line".')


def note_curve(curve: Curve) -> None:
    """Warn of what makes every result of this curve doubtful."""
    if curve.df and not curve.ss_residual:
        note(
            "The standards lie exactly on the curve, so every uncertainty is zero. Are they measured values?"
        )
    if curve.lowest < (turn := turning_point(curve)) < curve.highest:
        note(f"The quadratic turns at {turn:.4g}, within the standards. Narrow the range.")
    fewest = FEWEST_REPLICATES.get(curve.weighting or "")
    if fewest and (counts := curve.levels.count)[counts > 1].min() < fewest:
        note(f"{curve.weighting} weights from fewer than {fewest} replicates make intervals too narrow.")
    note_bend(curve)
