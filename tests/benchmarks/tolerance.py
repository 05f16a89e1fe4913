"""The exact two-sided tolerance factor, beside toleranceinterval's."""

from functools import partial

from toleranceinterval.twoside import normal_factor

from tests.benchmarks.timing import Line, best_times
from xl_isoquant import call


def measure():
    for n in (10, 1000):
        ours = partial(call, "IQ_TOLERANCE_K", n, 0.95, 0.95)
        theirs = partial(normal_factor, n, 0.95, 0.95, method="exact")
        assert abs(ours() - theirs()) < 1e-6
        our_time, their_time = best_times(ours, theirs, repeats=25)
        yield Line(f"IQ_TOLERANCE_K, two-sided, n = {n}", our_time, "toleranceinterval", their_time)
