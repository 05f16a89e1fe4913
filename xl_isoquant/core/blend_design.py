"""How much spike to add and which transitions to keep, by propagating the areas' noise to the mole ratio."""

from dataclasses import dataclass
from itertools import combinations
from math import comb

import numpy as np
from numpy.typing import ArrayLike

from xl_isoquant.core.arrays import Floats, Integers, Mask
from xl_isoquant.core.deconvolution import deconvolve
from xl_isoquant.core.errors import InputError

RATIOS = 10 ** (np.arange(-20, 21) / 10)  # natural over labelled, ten to a decade
MOST_TRANSITIONS = 50
LEAST_NOISE, LEAST_BACKGROUND = 0.15, 0.002  # per cent; a smaller one is more likely a fraction
_MOST_SETS = 15_000  # every choice among 16 transitions is within this


@dataclass(frozen=True)
class BlendDesign:
    keep: Mask  # of the transitions
    rsd: Floats  # of the mole ratio at each of RATIOS with the kept transitions, in per cent
    rsd_all: Floats  # the same with every transition
    notes: tuple[str, ...]  # on the patterns

    @property
    def best(self) -> int:
        return int(self.rsd.argmin())


def design_blend(
    patterns: ArrayLike, noise: float = 1.0, background: float = 0.1, keep: int | None = None
) -> BlendDesign:
    """The `keep` transitions that give the most precise ratio at their best blend.

    An area's variance is (noise × area)² + (background × the signal of all ions)², both in per cent. The
    fit is the unweighted one.
    """
    design = np.asarray(patterns, dtype=float)
    notes = deconvolve(np.ones(len(design)), design).notes  # it refuses patterns that cannot be fitted
    if design.shape[1] != 2 or len(design) > MOST_TRANSITIONS:
        raise InputError(
            f"takes two species, natural and labelled, and {MOST_TRANSITIONS} transitions at most.",
            "patterns",
        )
    if design.max() > 1:
        raise InputError(
            "has an abundance above 1. Give shares of the whole pattern as fractions.", "patterns"
        )
    if not (noise or background):
        raise InputError("is zero, and so is background. Give at least one of them.", "noise")
    if keep is not None and not 2 <= keep <= len(design):
        raise InputError(f"is {keep}. Keep from 2 to {len(design)} transitions.", "keep")

    def best_of(candidates: Integers, size: int) -> Integers:
        sets = np.array(list(combinations(candidates, size)))
        return sets[_rsd(design[sets], noise, background).min(axis=1).argmin()]

    kept, size = np.arange(len(design)), keep or len(design)
    while comb(len(kept), size) > _MOST_SETS:
        kept = best_of(kept, len(kept) - 1)
    chosen = np.isin(np.arange(len(design)), best_of(kept, size))
    rsd, rsd_all = (_rsd(rows[np.newaxis], noise, background)[0] for rows in (design[chosen], design))
    return BlendDesign(chosen, rsd, rsd_all, notes)


def _rsd(designs: Floats, noise: float, background: float) -> Floats:
    """A row per set of transitions and a column per ratio; infinite where a set cannot be fitted."""
    natural, labelled = designs[..., 0], designs[..., 1]
    nn, nl, ll = (
        (a * b).sum(axis=1, keepdims=True)
        for a, b in ((natural, natural), (natural, labelled), (labelled, labelled))
    )
    determinant = nn * ll - nl**2
    determinant = np.where(determinant > 1e-14 * nn * ll, determinant, np.nan)
    to_nat, to_lab = (
        (ll * natural - nl * labelled) / determinant,
        (nn * labelled - nl * natural) / determinant,
    )
    columns = []
    for ratio in RATIOS:
        x_nat, x_lab = ratio / (1 + ratio), 1 / (1 + ratio)
        variances = (noise * (x_nat * natural + x_lab * labelled)) ** 2 + background**2
        columns.append(np.sqrt(((to_nat / x_nat - to_lab / x_lab) ** 2 * variances).sum(axis=1)))
    return np.nan_to_num(np.column_stack(columns), nan=np.inf, posinf=np.inf)
