"""Monte Carlo beside metrolopy and suncal, and beside the cost of its own random numbers."""

import math
import subprocess
import sys
from itertools import count

import numpy as np

from tests.benchmarks.timing import Line, best_times
from xl_isoquant import call

TRIALS = 10**6
# JCGM 101, 9.3: mass calibration. Each input is a value, a standard uncertainty and a distribution.
MODEL = "(mR+dm)*(1+(ra-1.2)*(1/rW-1/rR))-100000"
INPUTS = [
    ["mR", 100_000, 0.05, "normal"],
    ["dm", 1.234, 0.02, "normal"],
    ["ra", 1.2, 0.1 / math.sqrt(3), "rectangular"],
    ["rW", 8000, 1000 / math.sqrt(3), "rectangular"],
    ["rR", 8000, 50 / math.sqrt(3), "rectangular"],
]
ITEMS = ["value", "u", "low", "high", "shortest_low", "shortest_high"]
_seeds = count(1)  # a new seed for every call, so that no result is a remembered one


def _ours(trials=TRIALS):
    [shown] = call("IQ_MONTE_CARLO", MODEL, INPUTS, ITEMS, trials=trials, seed=next(_seeds))
    assert abs(shown[1] - 0.0755) < 0.001


def _metrolopy():
    import metrolopy

    mass, dm, air, weight, standard = (
        metrolopy.gummy(value, u)
        if shape == "normal"
        else metrolopy.gummy(metrolopy.UniformDist(center=value, half_width=u * math.sqrt(3)))
        for _, value, u, shape in INPUTS
    )
    result = (mass + dm) * (1 + (air - 1.2) * (1 / weight - 1 / standard)) - 100_000
    result.p = 0.95
    result.sim(TRIALS)
    intervals = []
    for result.cimethod in ("symmetric", "shortest"):
        intervals.append(result.cisim)
    assert abs(result.usim - 0.0755) < 0.001
    return result.xsim, intervals


def _suncal():
    import suncal

    model = suncal.Model(f"y = {MODEL}")
    for name, value, u, shape in INPUTS:
        spread = {"std": u} if shape == "normal" else {"dist": "uniform", "a": u * math.sqrt(3)}
        model.var(name).measure(value).typeb(**spread)

    def run():
        result = model.monte_carlo(samples=TRIALS)
        assert abs(result.uncertainty["y"] - 0.0755) < 0.001
        return [result.expand("y", conf=0.95, shortest=shortest) for shortest in (False, True)]

    return run


def _refit():
    x, y = [5, 10, 25, 50, 100, 250, 500], [0.102, 0.198, 0.505, 0.99, 2.03, 4.95, 10.1]  # simulated
    [shown] = call("IQ_INVERSE_MC", 2.01, y, "2%", x, "0.5%", ITEMS, "1/x2", 1.93, seed=next(_seeds))
    assert 2 < shown[1] < 2.5


def _its_random_numbers():
    """Seven concentrations, seven responses and the added term."""
    random = np.random.default_rng(next(_seeds))
    for _ in range(15):
        random.standard_normal(TRIALS)


def _peak_megabytes(trials):
    """Of a process of its own, Python and the libraries included."""
    script = (
        f"import resource, xl_isoquant; xl_isoquant.call('IQ_MONTE_CARLO', {MODEL!r}, {INPUTS!r}, "
        f"trials={trials}) + 0; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    # Through a small process, as a child starts from the peak of its parent.
    launch = "import subprocess, sys; sys.exit(subprocess.call([sys.executable, '-c', sys.argv[1]]))"
    peak = int(subprocess.check_output([sys.executable, "-c", launch, script]))
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def measure():
    work = "IQ_MONTE_CARLO, JCGM 101 9.3, 10⁶ trials, both intervals"
    ours, metrolopy, suncal = best_times(_ours, _metrolopy, _suncal())
    yield Line(work, ours, "metrolopy", metrolopy)
    yield Line(work, ours, "suncal", suncal)
    ours, draws = best_times(_refit, _its_random_numbers)
    yield Line("IQ_INVERSE_MC, 7 standards, 10⁶ refits", ours, "numpy's draws on one thread", draws)
    many, usual = best_times(lambda: _ours(10 * TRIALS), _ours, repeats=3)
    yield Line("IQ_MONTE_CARLO, 10⁷ trials", many, "10⁶ trials", usual)
    if sys.platform != "win32":
        many, usual = _peak_megabytes(10 * TRIALS), _peak_megabytes(TRIALS)
        yield Line("IQ_MONTE_CARLO, 10⁷ trials, peak memory", many, "10⁶ trials", usual, "MB")
