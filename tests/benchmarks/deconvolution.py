"""Deconvolution of a large batch, its growth with the rows, and the first answer of a new Python."""

import subprocess
import sys
import tracemalloc

import numpy as np

from tests.benchmarks.timing import Line, best_times
from xl_isoquant import call

PATTERNS = [[0.82, 0.002], [0.155, 0.004], [0.001, 0.81], [0.0, 0.154]]


def injections(count):
    random = np.random.default_rng(1)
    return (
        random.uniform(1e4, 1e5, (count, 2)) @ np.array(PATTERNS).T * random.normal(1, 0.01, (count, 4))
    ).tolist()


def ours(areas):
    return call("IQ_IPD_CONC", areas, PATTERNS, 10.75, 1, 25)


def loop(areas):
    design, found = np.array(PATTERNS), []
    for row in areas:
        measured = np.array(row)
        natural, labelled = np.linalg.lstsq(design, measured / measured.sum())[0]
        found.append([natural / labelled * 10.75 / 25])
    return found


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def started(code):
    return lambda: subprocess.run([sys.executable, "-c", code], check=True)


def measure():
    areas, more = injections(10_000), injections(100_000)
    np.testing.assert_allclose(ours(areas), loop(areas), rtol=1e-10)
    fast, slow = best_times(lambda: ours(areas), lambda: loop(areas))
    yield Line("IQ_IPD_CONC, 10,000 injections of 4 transitions, as lists", fast, "a loop over `lstsq`", slow)
    large, usual = best_times(lambda: ours(more), lambda: ours(areas))
    yield Line("IQ_IPD_CONC, 100,000 injections: time", large, "10,000", usual)
    large, usual = peak_megabytes(lambda: ours(more)), peak_megabytes(lambda: ours(areas))
    yield Line("IQ_IPD_CONC, 100,000 injections: memory", large, "10,000", usual, "MB")
    first = f"from xl_isoquant import call; assert call('IQ_IPD', {areas[0]}, {PATTERNS}, 'ratio') > 0"
    cold, floor = best_times(started(first), started("import numpy, scipy.special"))
    yield Line("Starting Python to the first IQ_IPD answer", cold, "importing numpy and scipy.special", floor)
