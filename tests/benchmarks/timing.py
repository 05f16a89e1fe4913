"""One line of the benchmark table, and the way that its two sides are timed."""

from dataclasses import dataclass
from time import perf_counter


@dataclass(frozen=True)
class Line:
    work: str
    ours: float
    beside: str
    theirs: float
    unit: str = "s"

    def __str__(self):
        ratio = self.ours / self.theirs
        cells = self.work, self._figure(self.ours), self.beside, self._figure(self.theirs), f"{ratio:.2g}"
        return f"| {' | '.join(cells)} |"

    def _figure(self, value):
        return f"{value * 1000:.3g} ms" if self.unit == "s" and value < 1 else f"{value:.3g} {self.unit}"


def best_times(*works, repeats=7):
    """The shortest time of each callable. They take turns, so that all meet the same load."""
    times = [[] for _ in works]
    for _ in range(repeats + 1):
        for work, taken in zip(works, times, strict=True):
            start = perf_counter()
            work()
            taken.append(perf_counter() - start)
    return [min(taken[1:]) for taken in times]
