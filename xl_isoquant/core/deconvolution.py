"""Isotope pattern deconvolution (Pitarch-Motellón et al. 2021, Eqs. 2-4)."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from xl_isoquant.core.arrays import Floats, Mask
from xl_isoquant.core.errors import InputError, NoSolution, refuse_where

ILL_CONDITIONED = 100.0  # 1 % noise in the areas can then swamp a fraction
SINGULAR = 1e7  # beyond this the normal equations of an audit keep hardly a digit
POOR_FIT = 0.05  # a misfit; noise of 2 % in the areas gives less than 0.02
AREA_TOLERANCE = 25.0  # per cent; an interference of a half in a main peak gives about 33
WEAK = 0.01  # of the total area: a smaller fitted area is mostly noise, and is not judged
RATIO_RANGE = (0.1, 10.0)
NATURAL, LABELLED = 0, 1

Amount = float | Floats


@dataclass(frozen=True)
class Deconvolution:
    """A row per injection. Where `df` is 0, the fit is exact and its uncertainties are NaN."""

    fractions: Floats  # a column per species: natural, labelled, then any others
    ratio: Floats  # natural over labelled
    u_ratio: Floats
    residual_sd: Floats
    misfit: Floats  # the length of the unweighted residuals over that of the areas
    df: int
    condition: float
    notes: tuple[str, ...]
    abundances: Floats = field(repr=False)  # the areas over their sum
    residuals: Floats = field(repr=False)  # unweighted
    solver: Floats = field(repr=False)  # what turns abundances into fractions

    @property
    def x_nat(self) -> Floats:
        return self.fractions[:, 0]

    @property
    def x_lab(self) -> Floats:
        return self.fractions[:, 1]

    @property
    def deviation(self) -> Floats:
        """The largest difference of an area from its fitted one, in per cent of that. Weak ones are left out.

        The fit follows an error in a main peak, so only the lesser peaks show it, each on its own scale.
        """
        fitted = self.abundances - self.residuals
        judged = np.abs(self.residuals) / np.where(fitted >= WEAK, fitted, np.inf)
        return 100 * judged.max(axis=1) if self.df else np.full(len(fitted), np.nan)

    def u_areas(self, area_rsd: Amount) -> Floats:
        """The ratio's standard uncertainty, if each area has this independent noise, in per cent."""
        slopes = self.solver[..., NATURAL, :] - self.ratio[:, np.newaxis] * self.solver[..., LABELLED, :]
        return np.linalg.norm(slopes * self.abundances, axis=1) * area_rsd / 100 / np.abs(self.x_lab)


def deconvolve(areas: ArrayLike, patterns: ArrayLike, weights: ArrayLike | None = None) -> Deconvolution:
    """Fit each injection's areas, divided by their sum, to the patterns by least squares.

    `areas` has a row per injection and `patterns` a row per transition. The patterns are used as given:
    rescaling one over the measured transitions would bias the ratio. `weights` multiply the squared
    residuals: one per transition, or a row of them per injection.
    """
    design = np.asarray(patterns, dtype=float)
    measured = np.atleast_2d(np.asarray(areas, dtype=float))
    condition = _check_patterns(design, measured.shape[1])
    root = np.ones(len(design)) if weights is None else np.sqrt(np.asarray(weights, dtype=float))
    df = design.shape[0] - design.shape[1]
    with np.errstate(all="ignore"):
        abundances = measured / np.einsum("it->i", measured)[:, np.newaxis]
        q, r = np.linalg.qr(root[..., np.newaxis] * design)
        r_inverse = np.linalg.inv(r)
        solver = r_inverse @ q.swapaxes(-1, -2)
        fractions = np.einsum("...st,...t->...s", solver, abundances * root)
        left = abundances - np.einsum("is,ts->it", fractions, design)
        misfit = np.sqrt(np.einsum("it,it->i", left, left) / np.einsum("it,it->i", abundances, abundances))
        residuals = left * root
        residual_sd = np.sqrt(np.einsum("it,it->i", residuals, residuals) / (df or np.nan))
        ratio = fractions[:, 0] / fractions[:, 1]
        # The ratio's gradient times a square root of the covariance matrix, so the covariance is included.
        spread = r_inverse[..., 0, :] - ratio[:, np.newaxis] * r_inverse[..., 1, :]
        u_ratio = residual_sd * np.sqrt(np.einsum("is,is->i", spread, spread)) / np.abs(fractions[:, 1])
    notes, solver = _notes(design, condition), solver * root[..., np.newaxis, :]
    return Deconvolution(
        fractions, ratio, u_ratio, residual_sd, misfit, df, condition, notes, abundances, left, solver
    )


def lacks(fractions: Floats, species: int) -> Mask:
    """The injections in which a species' fraction is negative, or zero but for rounding."""
    return fractions[:, species] <= 1e-12 * np.einsum("is->i", np.abs(fractions))


def _check_patterns(design: Floats, transitions: int) -> float:
    if design.ndim != 2 or design.shape[1] < 2:
        raise InputError("needs two columns at least: natural, then labelled.", "patterns")
    if design.shape[0] != transitions:
        raise InputError(
            f"has {design.shape[0]} transitions but areas has {transitions}. Give the same ones in both.",
            "patterns",
        )
    if transitions < design.shape[1]:
        raise InputError(f"{design.shape[1]} species need as many transitions. Measure more.", "patterns")
    refuse_where(~(design >= 0), "an abundance is negative or missing. Type 0 for none.", "patterns")
    lengths = np.linalg.norm(design, axis=0)
    condition = float(np.linalg.cond(design / lengths)) if lengths.all() else np.inf
    if not condition < SINGULAR:
        raise NoSolution(
            "the species cannot be told apart: a pattern is all zero, or follows from the others. "
            "Measure transitions at which they differ.",
            "patterns",
        )
    sums = design.sum(axis=0)[:2]
    if sums.max() > 20 * sums.min() and design[:, :2].max() > 1:
        raise InputError(
            "one pattern is over 20 times the other. Give both as fractions, or both in per cent, and leave "
            "out any column of masses.",
            "patterns",
        )
    return condition


def _notes(design: Floats, condition: float) -> tuple[str, ...]:
    notes = []
    sums = design.sum(axis=0)
    if (np.abs(sums - 1) < 1e-6).all() or (np.abs(sums - 100) < 1e-4).all():
        notes.append(
            "Each pattern sums to exactly 1 (100 %). If it was rescaled over these transitions, the result "
            "is biased unless the spike was certified with the same patterns."
        )
    if sums[:2].max() > 20 * sums[:2].min():
        notes.append("One pattern is over 20 times the other. Measure the strongest transition of each.")
    if sums.max() > (1.01 if design.max() <= 1 else 101):
        notes.append(
            "A pattern sums to more than 1 (100 %), which biases the result. Give each transition's share of "
            "all ions, not of the base peak, and leave out any total."
        )
    if condition > ILL_CONDITIONED:
        notes.append(
            f"The patterns are nearly alike (condition number {condition:.3g}), so noise is much amplified. "
            "Measure transitions at which they differ more."
        )
    if design[:, NATURAL].argmax() > design[:, LABELLED].argmax():
        notes.append(
            "The labelled pattern has its main peak before the natural one. If the transitions are in the "
            "order of their masses, the two patterns are swapped."
        )
    if design.shape[0] == design.shape[1]:
        notes.append(
            "With as many transitions as species, the fit leaves nothing to test, so an interference would "
            "go unseen. Measure one more transition."
        )
    return tuple(notes)


def conc_per_ratio(
    known_conc: Amount, known_qty: Amount, unknown_qty: Amount, known_mass: float, unknown_mass: float
) -> Floats:
    """What turns the mole ratio of the unknown species to the known one into its concentration (Eq. 4).

    The equation is in moles, so mass concentrations need the two molar masses.
    """
    return np.asarray(known_conc) * known_qty / unknown_qty * unknown_mass / known_mass
