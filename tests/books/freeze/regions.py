"""The regions of sizes in which the kit takes the same decisions, such as to add a table of contents."""

import random
from bisect import bisect_left

import numpy as np

from tests.books.freeze.tracing import ONE, Trace
from xl_isoquant.books.blueprint import SOURCES
from xl_isoquant.books.form import Form
from xl_isoquant.sheets.template import MOST_ROWS

_SCATTERED = 3000  # sizes chosen by chance, beside those on the regions' borders


class Survey:
    """`regions` has, for the sums that are positive in a region, sizes that lie in it."""

    def __init__(self, template):
        self._template, self._chance = template, random.Random(0)
        self._least = dict.fromkeys(template.rows, 2) | {SOURCES: 1}
        self._quotients, self._borders, self._sampled = {}, [], []
        self.regions = {}
        waiting = [self._scattered() for _ in range(_SCATTERED)] + [self._least]
        while waiting:
            sizes = waiting.pop()
            region = next((r for r in self.regions if self._holds(r, sizes)), None)
            if region is None:
                region = self._traced(sizes)
                self._borders += (borders := self._borders_of(region, sizes))
                waiting += [near for start in (sizes, *borders) for near in self._near(start)]
            self.regions.setdefault(region, []).append(sizes)

    @property
    def variables(self):
        return [*self._least, *self._quotients]

    @property
    def quotients(self):
        return {name: {"of": self._factors(of), "by": by} for name, (of, by) in self._quotients.items()}

    def conditions(self, region):
        return [self._factors(positive) for positive in region]

    def values(self, sizes):
        """One, and then each variable."""
        return list(self._variables(sizes).values())

    def samples(self, region):
        """The smallest sizes that are enough to determine any sum within the region."""
        chosen = []
        for sizes in sorted(self.regions[region], key=lambda sizes: sum(sizes.values())):
            if np.linalg.matrix_rank([self.values(s) for s in (*chosen, sizes)]) > len(chosen):
                chosen.append(sizes)
        self._sampled += chosen
        return chosen

    def trials(self, large):
        """Other sizes than the samples: beside the borders, within each region, and each table `large`."""
        trials = [self._least | {table: large} for table in self._least]
        for found in self.regions.values():
            fresh = [sizes for sizes in found if sizes not in self._sampled and max(sizes.values()) <= large]
            for group in (fresh, [sizes for sizes in fresh if sizes in self._borders]):
                trials += self._chance.sample(group, min(2, len(group)))
        return trials

    def _scattered(self):
        most = self._chance.choice([10, 30, 100, 1000, MOST_ROWS])
        return {t: int(least * (most / least) ** self._chance.random()) for t, least in self._least.items()}

    def _near(self, sizes):
        """These sizes, and those in which one table has a row more, a row less, or its least."""
        return [
            sizes | {table: size}
            for table, least in self._least.items()
            for size in (least, *range(max(least, sizes[table] - 1), min(MOST_ROWS, sizes[table] + 1) + 1))
        ]

    def _traced(self, sizes):
        trace = Trace()
        rows = {table: trace.size(table, size) for table, size in sizes.items()}
        sources = rows.pop(SOURCES)
        Form.of(self._template, rows, sources)
        self._quotients |= trace.quotients
        return tuple(positive for positive in trace.positive if not self._always(positive))

    def _always(self, positive):
        ends = self._variables(self._least), self._variables(dict.fromkeys(self._least, MOST_ROWS))
        return sum(min(factor * end[name] for end in ends) for name, factor in positive) > 0

    def _borders_of(self, region, sizes):
        """The last sizes inside the region and the first outside it, as each table grows or shrinks."""
        found = []
        for table, least in self._least.items():
            for way in (range(sizes[table], MOST_ROWS + 1), range(sizes[table], least - 1, -1)):
                at = bisect_left(way, True, key=lambda n, t=table: not self._holds(region, sizes | {t: n}))
                found += [sizes | {table: n} for n in way[at - 1 : at + 1] if at < len(way)]
        return found

    def _holds(self, region, sizes):
        variables = self._variables(sizes)
        return all(_total(positive, variables) > 0 for positive in region)

    def _variables(self, sizes):
        variables = {ONE: 1} | {table: sizes[table] for table in self._least}
        for name, (of, by) in self._quotients.items():
            variables[name] = _total(of, variables) // by
        return variables

    def _factors(self, terms):
        return [dict(terms).get(name, 0) for name in (ONE, *self.variables)]


def _total(terms, variables):
    return sum(factor * variables[name] for name, factor in terms)
