"""A straight line through a saturating curve. `pytest -s` prints the manual's figures."""

import numpy as np
import pytest

from xl_isoquant import call
from xl_isoquant.core.curve import fit_curve
from xl_isoquant.core.diagnostics import bends
from xl_isoquant.functions.standards import BENDS

X = [1, 2, 5, 10, 20, 50, 100]
SATURATING = [0.101, 0.195, 0.481, 0.902, 1.68, 3.31, 5.03]  # x / (10 + x/10), within 2 %
STRAIGHT = [0.101, 0.198, 0.505, 0.99, 2.03, 4.95, 10.1]
CALLS = {
    "IQ_FIT": lambda y: (y, X),
    "IQ_RESIDUALS": lambda y: (y, X),
    "IQ_HALF_WIDTH": lambda y: (y, X),
    "IQ_PREDICT": lambda y: (20, y, X),
    "IQ_INVERSE": lambda y: (2, y, X),
    "IQ_DETECTION_LIMIT": lambda y: (y, X),
    "IQ_LCMRL": lambda y: (10 * np.array(y), X),
    "IQ_INVERSE_MC": lambda y: (2, y, 0.01, X, 0),
}
DESIGNS = {
    "7 levels from 5 to 500": np.array([5.0, 10, 25, 50, 100, 250, 500]),
    "the same in triplicate": np.repeat([5.0, 10, 25, 50, 100, 250, 500], 3),
    "8 levels from 1 to 3000": np.array([1.0, 3, 10, 30, 100, 300, 1000, 3000]),
    "a blank and 5 even steps": np.arange(6.0),
    "5 even steps": np.arange(1.0, 6),
}


def why(name, y, **options):
    options |= {"trials": 10_000} if name == "IQ_INVERSE_MC" else {}
    return str(call(name, *CALLS[name](y), show="why", **options))


@pytest.mark.parametrize("name", CALLS)
def test_every_function_that_fits_a_line_warns_with_no_replicates(name):
    assert BENDS in why(name, SATURATING)
    assert BENDS not in why(name, STRAIGHT)


def test_it_holds_under_any_weights_and_for_no_curved_model():
    for options in ({"weights": "1/x2"}, {"weights": "1/y"}, {"model": "origin"}):
        assert BENDS in why("IQ_FIT", SATURATING, **options)
    assert BENDS in why("IQ_FIT", [-y for y in SATURATING])
    assert BENDS not in why("IQ_FIT", SATURATING, model="quadratic")


def test_a_bend_that_is_certain_but_slight_draws_no_warning():
    slight = [x * (1 - 0.0005 * x) * (1 + 1e-4 * (-1) ** n) for n, x in enumerate(X)]
    assert call("IQ_FIT", slight, X, "mandel_p") < 1e-6
    assert why("IQ_FIT", slight) == "OK"


def share_bent(x, mean, sd):
    errors = np.random.default_rng(13).standard_normal((1000, len(x)))
    return np.mean([bends(fit_curve(mean + sd * error, x)) for error in errors])


@pytest.mark.parametrize("design", DESIGNS)
def test_it_is_rare_on_straight_data_whatever_their_scatter(design):
    """The line is unweighted, which is wrong for all but the first kind of scatter."""
    x = DESIGNS[design]
    kinds = (0.01 * x.max() + 0 * x, 0.05 * x, np.hypot(0.005 * x.max(), 0.05 * x), 0.1 * x)
    shares = [share_bent(x, x, sd) for sd in kinds]
    saturating = [x / (1 + bend * x / x.max()) for bend in (0.3, 1, 4)]
    found = [share_bent(x, y, 0.02 * y) for y in saturating]
    print(design, "straight:", shares, "saturating:", found)
    assert max(shares[:3]) <= 0.02
    assert shares[3] <= 0.05
    assert min(found[1:]) >= 0.75
