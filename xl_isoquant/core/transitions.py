"""Transitions as chemists type them, and whether they belong to an ion's pattern."""

import re

import numpy as np

from xl_isoquant.core.arrays import Integers
from xl_isoquant.core.chemical_formula import Formula
from xl_isoquant.core.errors import InputError, Remark
from xl_isoquant.core.patterns import NEGLIGIBLE, ONE_CLUSTER, Clusters, Enrichment, Ion, mass_defect

_MASS = r"(\d{1,6}(?:[.,]\d{1,17})?)"
_TRANSITION = re.compile(rf"(?:m/z)?{_MASS}(?:(?:[-=–]*>|[→⟶/])(?:m/z)?{_MASS})?", re.IGNORECASE | re.ASCII)
_FURTHEST_FROM_PEAK = 0.4
_USE_IONS = "Give the formula of the ion with its sign, such as C17H22NO4+ for [M+H]+"


def nominal_peak(text: str, ion: Ion, argument: str = "transitions") -> tuple[int, int]:
    """The nominal masses of `219>133`, `219.1->133.0` or `219/133`; of `219` for a single-stage ion."""
    shown = f'"{text[:40]}"'
    found = _TRANSITION.fullmatch(re.sub(r"(?<!\d)\s|\s(?!\d)", "", " ".join(text.split())))
    if not found:
        form = "a transition. Write it as 219>133" if ion.product else "a mass. Write it as 219"
        raise InputError(f"{shown} is not {form}.", argument)
    masses = [float(mass.replace(",", ".")) for mass in found.groups() if mass]
    if ion.product and len(masses) == 1:
        raise InputError(f"{shown} is one mass. Write precursor and product, as in 219>133.", argument)
    if not ion.product and masses[0] != masses[-1]:
        raise InputError(f"{shown} is a transition. Give the product ion's formula too.", argument)
    if masses[-1] > masses[0] and abs(ion.precursor.charge) < 2:
        raise InputError(f"{shown} has a product heavier than its precursor. Turn it round.", argument)
    return (
        _nominal(masses[0], ion.precursor, argument),
        _nominal(masses[-1], ion.product or ion.precursor, argument),
    )


def _nominal(mass: float, formula: Formula, argument: str) -> int:
    """A whole number is a nominal mass. One with decimals is an exact mass, which may round to another."""
    if mass.is_integer():
        return int(mass)
    nominal = mass - mass_defect(formula)
    if abs(nominal - round(nominal)) > _FURTHEST_FROM_PEAK:
        raise InputError(f"{mass:g} lies between two peaks of this ion. Type its nominal mass.", argument)
    return round(nominal)


def peak_name(peak: Integers, ion: Ion) -> str | int:
    return f"{peak[0]}>{peak[1]}" if ion.product else int(peak[0])


def check_peaks(
    ion: Ion,
    peaks: Integers,
    enrichment: Enrichment = 1.0,
    clusters: Clusters = ONE_CLUSTER,
    argument: str = "transitions",
) -> list[str]:
    """Refuse peaks that miss the ion's pattern, and give warnings where they may.

    A neutral formula is one hydrogen from its ion, so the ion's masses still fall on some of its peaks and
    would give plausible abundances. It shows by its strongest peak going unmeasured, or by a measured mass
    just below its lightest.
    """
    every, abundances = ion.pattern(enrichment, clusters)
    strongest = every[abundances.argmax()]
    measured = ion.abundances(peaks, enrichment, clusters)
    has_strong_peak = measured.max() >= 0.5 * abundances.max()
    where = f"its strongest peak is at {peak_name(strongest, ion)}"
    # A labelled compound is rightly asked for at the natural one's peaks, where it may have nothing.
    if max(measured.max(), ion.abundances(peaks, 0.0, clusters).max()) < NEGLIGIBLE:
        raise InputError(
            f"miss the formula's pattern: {where}. {_USE_IONS}, not the neutral compound's, and all its "
            f"{argument} in one range.",
            argument,
        )
    is_neutral = not ion.precursor.charge and ion.precursor.has_paired_electrons
    if is_neutral and (ion.product or len(peaks) > 1):
        lightest = ion.pattern(0.0, clusters)[0][:, 0].min()
        if not has_strong_peak or peaks[:, 0].min() == lightest - 1:
            raise InputError(
                f"miss the formula's pattern: it is a neutral compound's, and {where}. {_USE_IONS}.", argument
            )
    notes = []
    if is_neutral:
        notes.append("The formula is a neutral compound's. If an ion was measured, give the ion's formula.")
    if not has_strong_peak and len(np.unique(peaks, axis=0)) > 1:
        notes.append(f"The {argument} hold little of the pattern: {where}. Check the formula.")
    return notes + mass_notes(ion, sure=bool((peaks == strongest).all(axis=1).any()))


def mass_notes(ion: Ion, sure: bool = True) -> list[str]:
    """Notes where the instrument's m/z is not the nominal mass. They warn, unless the masses are `sure`."""
    kind = Remark if sure else str
    if abs(ion.precursor.charge) > 1:
        return [kind("The ion has several charges. Masses here are m/z times the charge.")]
    defect = mass_defect(ion.precursor)
    if abs(defect) >= 0.5:
        return [
            kind(
                f"This ion's exact masses are {defect:+.1f} from nominal. A whole number is taken as nominal."
            )
        ]
    return []
