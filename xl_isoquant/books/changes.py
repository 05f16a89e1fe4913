"""The reported numbers that differ between a saved workbook and its upgrade.

They are those of the Report and of Results, as they were saved. Each is found again by its name and its row.
With no add-in, only the Report has numbers.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from xl_isoquant.books.blueprint import Recomputed
from xl_isoquant.books.findings import shown
from xl_isoquant.books.saved import Saved, address
from xl_isoquant.books.values import Rounding
from xl_isoquant.cells.values import Cell

# What speaks of the workbook or of a result. A number in it is a count or a threshold.
_COMMENTS = ("input_state", "cross_check", "cautions", "shown_cautions", "remark", "remarks")
_NUMBER = re.compile(r"(?<![\w.,])[-−]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_RESULT = re.compile(rf"[<>≤≥±\s]*{_NUMBER.pattern}\s*(?:$|±|%)")


@dataclass(frozen=True)
class Change:
    name: str  # the field, or `table.column`
    label: str
    old_place: str
    old: Cell
    new_place: str
    new: Cell

    def __str__(self) -> str:
        was = f"{self.label} was {shown(self.old)} in {self.old_place}"
        return f"{was}, and is now {shown(self.new)} in {self.new_place}."


def changed_numbers(saved: Saved, new: Recomputed) -> Iterator[Change]:
    rounding, pages = Rounding(new), saved.blueprint.pages
    for name, old in saved.blueprint.places.items():
        role, place = pages[old.sheet].role, new.blueprint.places.get(name)
        is_result = role == "Results" and old.kind == "item" and not saved.without_addin
        if not (role == "Report" or is_result) or not place or name.rpartition(".")[2] in _COMMENTS:
            continue
        for index, (at, now) in enumerate(zip(old.positions(), new.column(name), strict=False)):
            was = saved.cell(old.sheet, at).value
            if was == now or was is None:  # a formula that was saved with no value reported nothing
                continue
            if saved.without_addin and not _numbers(_as_text(was)):  # such as a simulation's, which needs it
                continue
            if isinstance(was, float) and isinstance(now, int | float):
                same = rounding.same(was, now, place.sheet, place.row + index)
            else:
                same = same_numbers(_as_text(was), _as_text(now))
            if not same:
                label = old.label or place.label or name.rpartition(".")[2].replace("_", " ").capitalize()
                here = address(place.sheet, place.cell(index))
                yield Change(name, label, address(old.sheet, at), was, here, now)


def _as_text(value: Cell) -> str:
    return f"{value:.12g}" if isinstance(value, float) else "" if value is None else str(value).strip()


def same_numbers(old: str, new: str) -> bool:
    """A sentence in other words may count other things, so it need only keep its measured values."""
    if _NUMBER.sub("0", old) == _NUMBER.sub("0", new):
        return _numbers(old) == _numbers(new)
    if _RESULT.match(old) or _RESULT.match(new):
        return _numbers(old) == _numbers(new)
    return {number for number in _numbers(old) if not number.is_integer()} <= set(_numbers(new))


def _numbers(text: str) -> list[float]:
    return [float(number.replace(",", ".").replace("−", "-")) for number in _NUMBER.findall(text)]
