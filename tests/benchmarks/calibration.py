"""One concentration read off a weighted curve, beside statsmodels' fit of the same standards."""

import numpy as np
from statsmodels.regression.linear_model import WLS
from statsmodels.tools import add_constant

from tests.benchmarks.timing import Line, best_times
from xl_isoquant import call

CALLS = 50
CONC = [5.0, 10.0, 25.0, 50.0, 100.0, 250.0, 500.0]
RESPONSE = [0.052, 0.098, 0.254, 0.493, 1.02, 2.47, 5.09]


def measure():
    """Both sides start from the same lists. The function keeps no result between calls."""

    def ours(show):
        return lambda: [call("IQ_INVERSE", 1.02, RESPONSE, CONC, show, "1/x2") for _ in range(CALLS)]

    def theirs():
        for _ in range(CALLS):
            x = np.array(CONC)
            WLS(RESPONSE, add_constant(x), weights=1 / x**2).fit()

    design, response, weights = add_constant(CONC), np.array(RESPONSE), 1 / np.array(CONC) ** 2

    def theirs_prepared():
        for _ in range(CALLS):
            WLS(response, design, weights=weights).fit()

    times = best_times(ours(None), ours("u"), theirs, theirs_prepared, repeats=100)
    conc, u, peer, prepared = (time / CALLS for time in times)
    work = "One IQ_INVERSE, 7 standards, 1/x2"
    yield Line(work, conc, "statsmodels WLS fit", peer)
    yield Line(work, conc, "statsmodels WLS fit, arrays built beforehand", prepared)
    yield Line(f"{work}, its uncertainty", u, "statsmodels WLS fit", peer)
