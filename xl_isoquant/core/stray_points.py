"""The one value that lies so far from the others that it is more likely mistyped than measured.

Each search gives the index of the furthest value, if that is both significant and large. Nothing is left out.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.distributions import coverage_factor

RISK = 0.01  # that sound data have a significant value, for all values of a study together
LEAST_SHARE = 0.05  # of the level: a result that is nearer to the others is not worth a warning
GROSS_SHARE, GROSS_T = 0.5, 10  # enough among three or four results, where nothing is significant
LEAST_STANDARD_SHARE = 0.15  # of its concentration. The lowest standards scatter more, and need GROSS_SHARE
NEIGHBOURHOOD, BEYOND_NEIGHBOURS = 1.5, 4  # a factor in concentration, and a multiple of the scatter there
WHOLE_LEVERAGE = 1 - 1e-9  # the line passes through such a standard, whatever its response


def stray_result(values: Floats, level: float, among: int = 0) -> int | None:
    """Grubbs' test of results around `level`. They are some of `among` results that are tested in all."""
    count = len(values)
    if count < 3:
        return None
    furthest = int(np.abs(values - values.mean()).argmax())
    others = np.delete(values, furthest)
    distance = abs(values[furthest] - others.mean())
    factor = coverage_factor(1 - RISK / (among or count), count - 2)
    if distance > GROSS_SHARE * level:
        factor = min(factor, GROSS_T)
    expected = others.std(ddof=1) * math.sqrt(count / (count - 1))
    return furthest if distance > max(factor * expected, LEAST_SHARE * level) else None


def stray_standard(y: Floats, x: Floats, series: ArrayLike) -> int | None:
    """The standard that is furthest from a line through the others of its series, weighted by 1/x².

    The line is not the chosen response function, as a mistyped response can change that choice. The scatter
    is pooled over the series. The standard must also stand out from the other series' standards near its
    concentration, so that neither a bend nor a wide scatter at the lowest level is taken for a slip.
    """
    names, member = np.unique(series, return_inverse=True)
    errors, leverage = np.full((2, len(x)), np.nan)
    lines = 0
    for rows in (member == number for number in range(len(names))):
        if line := _relative_errors(y[rows], x[rows]):
            errors[rows], leverage[rows] = line
            lines += 1
    df = int(np.isfinite(errors).sum()) - 2 * lines - 1
    judged = leverage < WHOLE_LEVERAGE
    if df < 1 or not judged.any():
        return None
    scores = np.where(judged, np.abs(errors) / np.sqrt(np.where(judged, 1 - leverage, 1)), 0.0)
    furthest = int(scores.argmax())
    score = scores[furthest]
    scatter = math.sqrt(max(np.nansum(errors**2) - score**2, 0) / df)
    near = (x >= x[furthest] / NEIGHBOURHOOD) & (x <= x[furthest] * NEIGHBOURHOOD)
    neighbours = scores[judged & near & (member != member[furthest])]
    local = math.sqrt(np.mean(neighbours**2)) if len(neighbours) else 0.0
    limit = max(coverage_factor(1 - RISK / judged.sum(), df) * scatter, BEYOND_NEIGHBOURS * local)
    distance = score / math.sqrt(1 - leverage[furthest])
    own = x[member == member[furthest]]
    least = GROSS_SHARE if x[furthest] <= NEIGHBOURHOOD * own[own > 0].min() else LEAST_STANDARD_SHARE
    return furthest if score > limit and distance > least else None


def _relative_errors(y: Floats, x: Floats) -> tuple[Floats, Floats] | None:
    """Each residual as a share of its concentration, and its leverage. A blank counts as the lowest."""
    if len(x) < 3 or x.min() == x.max() or x.max() <= 0:
        return None
    size = np.maximum(x, x[x > 0].min())
    w = (size.min() / size) ** 2
    dx, dy = x - np.average(x, weights=w), y - np.average(y, weights=w)
    s_xx = w @ dx**2
    slope = w @ (dx * dy) / s_xx
    if not slope or y.min() == y.max():
        return None
    return (dy / slope - dx) / size, w * (1 / w.sum() + dx**2 / s_xx)
