"""Seeded simulations of what the intervals and limits promise. `pytest -s` prints the manual's figures."""

import numpy as np
import pytest

from xl_isoquant.core.bands import Band
from xl_isoquant.core.curve import fit_curve
from xl_isoquant.core.inverse import inverse_predict
from xl_isoquant.core.limits import detection

LEVELS = np.array([5.0, 10, 25, 50, 100, 250, 500])
NOISE = {
    "none": lambda x: 1 + 0 * x,
    "1/x": lambda x: 0.15 * x**0.5,
    "1/x2": lambda x: 0.06 * x,
    "1/y": lambda x: 0.1 * (3 + 2 * x) ** 0.5,
    "1/y2": lambda x: 0.03 * (3 + 2 * x),
    "1/s2": lambda x: 0.5 + 0.02 * x,
    "sd-line": lambda x: 2 + 0.01 * x,
    "two-component": lambda x: np.hypot(1, 0.04 * x),
}
REPLICATES = {"1/s2": 30, "sd-line": 8, "two-component": 8}  # weights that are estimated need replicates


def coverage(weighting, replicates, curves, model="linear"):
    """The share of 95 % intervals that hold the truth, over new curves and 20 new samples on each."""
    random, x, truth = np.random.default_rng(2023), LEVELS.repeat(replicates), np.geomspace(6, 450, 20)

    def measure(conc):
        error = random.standard_normal(len(conc))
        if model == "log":
            return 2 * conc**0.9 * np.exp(0.04 * error)
        if model == "sqrt":
            return (0.3 + 1.4 * conc**0.5 + 0.05 * error) ** 2
        bend = 0.001 * conc**2 if model == "quadratic" else 0
        return 3 * (model != "origin") + 2 * conc - bend + NOISE[weighting](conc) * error

    held = 0
    for _ in range(curves):
        found = inverse_predict(fit_curve(measure(x), x, weighting, model), measure(truth))
        held += np.mean(np.abs(found.conc - truth) <= found.half_width(0.95))
    print(f"{model}, {weighting}, {replicates} per level: {100 * held / curves:.1f} %")
    return held / curves


@pytest.mark.parametrize("weighting", NOISE)
def test_the_95_per_cent_inverse_interval_covers_94_to_96(weighting):
    assert 0.94 <= coverage(weighting, REPLICATES.get(weighting, 1), 2000) <= 0.96


@pytest.mark.parametrize(
    ("model", "weighting"), [("origin", "1/x"), ("quadratic", "1/x2"), ("log", "none"), ("sqrt", "none")]
)
def test_it_does_so_for_the_other_models(model, weighting):
    assert 0.94 <= coverage(weighting, 1, 2000, model) <= 0.96


@pytest.mark.parametrize("replicates", [3, 8])
def test_variance_weights_from_few_replicates_fall_short_as_their_warning_says(replicates):
    assert coverage("1/s2", replicates, 1000) < 0.94


def test_two_components_from_duplicates_fall_short_as_their_warning_says():
    assert coverage("two-component", 2, 1000) < 0.94


@pytest.mark.parametrize(("weighting", "growth"), [("none", 0), ("sd-line", 0.01)])
def test_hubaux_vos_delivers_its_two_risks(weighting, growth):
    """Each new calibration judges 400 blanks, and 400 samples that hold just its detection limit."""
    random, x = np.random.default_rng(2006), np.repeat([0, 0.05, 0.1, 0.5, 1, 2, 4], 8)

    def measure(conc):
        return 0.01 + conc + (0.01 + growth * conc) * random.standard_normal(len(conc))

    risks = []
    for _ in range(600):
        limits = detection(Band(fit_curve(measure(x), x, weighting)), alpha=0.05, beta=0.10)
        critical, at_limit = limits.critical_response(), np.full(400, limits.hubaux_vos())
        risks.append([np.mean(measure(np.zeros(400)) > critical), np.mean(measure(at_limit) < critical)])
    alpha, beta = np.mean(risks, axis=0)
    print(f"{weighting}: false positives {100 * alpha:.1f} %, false negatives {100 * beta:.1f} %")
    assert abs(alpha - 0.05) < 0.01
    assert abs(beta - 0.10) < 0.01
