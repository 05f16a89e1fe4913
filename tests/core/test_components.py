"""The fit of two components, against a direct maximum of the likelihood and cases that are solved by hand."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from tests.support import assert_refused, column
from xl_isoquant import call

LEVELS = np.array([0, 1, 2, 4, 6, 10, 14, 20.0])


def standards(sds, levels=LEVELS):
    """Responses and concentrations of five replicates with exactly these standard deviations."""
    pattern = np.array([-2, -1, 0, 1, 2]) / np.sqrt(2.5)
    x = np.repeat(levels, 5)
    return 3 + 40 * x + np.outer(sds, pattern).ravel(), x


def components(y, x):
    return [call("IQ_FIT", y, x, item, "two-component") for item in ("sd_constant", "sd_proportional")]


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_variances_that_follow_the_model_give_its_components_back(unit):
    y, x = standards(np.hypot(0.7, 0.3 * LEVELS))
    assert components(y / unit, x * unit) == approx([0.7 / unit, 0.3 / unit**2], rel=1e-9, abs=0)
    weights = column(call("IQ_RESIDUALS", y, x, "weight", "two component"))
    assert weights == approx(1 / (0.49 + 0.09 * x**2), rel=1e-9)


def test_four_rounds_come_close_to_the_maximum_of_the_likelihood():
    """A level's variance is a chi-squared variable, so scipy can maximise their likelihood directly."""
    random, ratios = np.random.default_rng(13), []
    for _ in range(100):
        sds = np.hypot(1, 0.5 * LEVELS) * np.sqrt(random.chisquare(7, 8) / 7)

        def deviance(logs, sds=sds):
            variance = np.exp(logs[0]) + np.exp(logs[1]) * LEVELS**2
            return np.sum(np.log(variance) + sds**2 / variance)

        best = np.exp(minimize(deviance, [0, 0], tol=1e-10).x / 2)
        ratios.append(components(*standards(sds)) / best)
    assert np.quantile(np.abs(np.array(ratios) - 1), 0.95) < 0.01


def test_falling_scatter_gives_the_pooled_variance_and_no_proportional_part():
    sds = 3 - 0.1 * LEVELS
    assert components(*standards(sds)) == approx([np.sqrt(np.mean(sds**2)), 0], rel=1e-9, abs=1e-7)


def test_with_no_constant_part_the_weights_are_those_of_1_over_x_squared():
    """The likelihood of c alone has its maximum at the root mean square of s/x."""
    levels = LEVELS[1:]
    y, x = standards(0.1 * levels**1.2, levels)
    assert components(y, x) == approx([0, np.sqrt(np.mean(0.01 * levels**0.4))], rel=1e-9)
    found = [call("IQ_INVERSE", 200, y, x, "u", weights) for weights in ("two-component", "1/x2")]
    assert found[0] == approx(found[1], rel=1e-9)
    limit = call("IQ_DETECTION_LIMIT", y, x, None, "two-component")
    assert_refused(limit, "#NUM!", "no constant part", "Add replicate blanks")
    single = call("IQ_FIT", [3, *y], [0, *x], None, "two-component")
    assert_refused(single, "#NUM!", "a single blank cannot be weighted")


@pytest.mark.parametrize(
    ("y", "x", "code", "words"),
    [
        ([1, 1.1, 2, 3], [1, 1, 2, 3], "#VALUE!", "replicates at two concentrations"),
        ([0, 0, 1, 1.1, 2, 2.2], [0, 0, 1, 1, 2, 2], "#NUM!", "the blanks are all the same"),
        ([1, 1, 2, 2, 3.1, 3.1], [1, 1, 2, 2, 3, 3], "#NUM!", "the replicates are all the same"),
    ],
)
def test_refusals(y, x, code, words):
    assert_refused(call("IQ_FIT", y, x, None, "two-component"), code, words)


def test_a_sample_takes_the_lowest_standards_weight_and_the_band_goes_on_to_zero():
    levels = LEVELS[2:]
    y, x = standards(np.hypot(0.7, 0.3 * levels), levels)
    weights = column(call("IQ_INVERSE", [3, 403], y, x, "weight", "two-component"))
    assert weights == approx([1 / (0.49 + 0.36), 1 / (0.49 + 9)], rel=1e-9)
    given = call("IQ_PREDICT", 0, y, x, "high", 1 / (0.49 + 0.09 * x**2), sample_weight=1 / 0.49)
    assert call("IQ_PREDICT", 0, y, x, "high", "two-component") == approx(given, rel=1e-9)


def test_the_other_functions_take_it():
    """Each must give what it gives for the same weights as a range of numbers."""
    y, x = standards(np.hypot(0.7, 0.3 * LEVELS[1:]), LEVELS[1:])
    y, numbers = y + 0.1 * x**1.5, 1 / (0.49 + 0.09 * x**2)

    def simulated(weights):
        return call("IQ_INVERSE_MC", 100, y, 0.5, x, 0, "gum_u", weights, trials=10_000)

    assert simulated("two-component") == approx(simulated(numbers), rel=1e-9)
    assert call("IQ_COMPARE_FITS", y, x, "rse", "two-component") == approx(
        call("IQ_FIT", y, x, "rse", numbers)
    )
