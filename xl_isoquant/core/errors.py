"""Refusals. Each message gives the cause and the cure in an analyst's words."""

import numpy as np
from numpy.typing import ArrayLike


class Remark(str):
    """A note that casts no doubt on a number. Every other note is a warning, and reaches a Report."""


class Refusal(ValueError):
    """A calculation that the product declines, with the reason.

    `argument` and `index` (from 0, among the values that the calculation was given) say where the
    cause lies. A cell function turns them into the row of the user's range.
    """

    def __init__(self, message: str, argument: str | None = None, index: int | None = None) -> None:
        place = argument if index is None else f"{argument}, value {index + 1}"
        super().__init__(f"{place}: {message}" if argument else message)
        self.message = message
        self.argument = argument
        self.index = index


class InputError(Refusal):
    """The input is of the wrong kind, shape or range. A cell shows #VALUE!."""


class NoSolution(Refusal):
    """The input is well formed, but the calculation has no answer for it. A cell shows #NUM!."""


class NotAvailable(Refusal):
    """There is too little information for this result. A cell shows #N/A."""


class NotAsked(NotAvailable):
    """This result needs an optional argument that was left out. "all" does not list it."""


def refuse_where(bad: ArrayLike, message: str, argument: str) -> None:
    """Raise an `InputError` that names the first value for which `bad` is true."""
    mask = np.asarray(bad)
    if mask.any():
        raise InputError(message, argument, int(np.argwhere(mask)[0, 0]) if mask.ndim else None)
