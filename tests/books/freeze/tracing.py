"""A table's size that records each decision which the kit takes on it."""

from collections import Counter
from dataclasses import dataclass, field

ONE = ""  # the variable whose factor is a sum's constant


@dataclass
class Trace:
    """A sum is a sorted tuple of variables, each with its factor."""

    positive: dict = field(default_factory=dict)  # the sums that were found to be above zero
    quotients: dict = field(default_factory=dict)  # by its name: a sum, and what it is divided by

    def size(self, name, value):
        return Size(value, {name: 1}, self)


class Size(int):
    def __new__(cls, value, factors, trace):
        size = super().__new__(cls, value)
        size.factors, size.trace = factors, trace
        return size

    @property
    def sum(self):
        return tuple(sorted((name, factor) for name, factor in self.factors.items() if factor))

    def __add__(self, other):
        if not isinstance(other, int):
            return NotImplemented
        factors = Counter(self.factors)
        factors.update(other.factors if isinstance(other, Size) else {ONE: other})
        return Size(int(self) + int(other), factors, self.trace)

    def __mul__(self, other):
        if type(other) not in (int, bool):
            return NotImplemented
        return Size(int(self) * other, {name: f * other for name, f in self.factors.items()}, self.trace)

    def __floordiv__(self, other):
        if type(other) is not int:
            return NotImplemented
        name = f"({'+'.join(f'{factor} {name}'.strip() for name, factor in self.sum)})//{other}"
        self.trace.quotients[name] = self.sum, other
        return self.trace.size(name, int(self) // other)

    def __neg__(self):
        return self * -1

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return -self + other

    def __gt__(self, other):
        if not isinstance(other, int):
            return NotImplemented
        excess = self - other
        above = int(excess) > 0
        self.trace.positive[(excess if above else 1 - excess).sum] = None
        return above

    def __ge__(self, other):
        return self + 1 > other

    def __lt__(self, other):
        return not self >= other

    def __le__(self, other):
        return not self > other

    def __eq__(self, other):
        return isinstance(other, int) and self >= other and self <= other

    def __ne__(self, other):
        return not self == other

    def __bool__(self):
        return self != 0

    __radd__, __rmul__, __hash__ = __add__, __mul__, int.__hash__
