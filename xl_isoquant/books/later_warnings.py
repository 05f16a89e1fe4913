"""The warnings that today's functions give, and that the release which saved a workbook did not have."""

from typing import NamedTuple

from xl_isoquant.books.blueprint import Recomputed
from xl_isoquant.books.saved import Saved, address
from xl_isoquant.cells.results import NOTES
from xl_isoquant.hosts.excel.wire import CUT_MARK
from xl_isoquant.version import __version__


class LaterWarning(NamedTuple):
    place: str
    saved: str  # the whole note, then
    today: str  # and now
    added: str


def later_warnings(saved: Saved, computed: Recomputed) -> list[LaterWarning]:
    """Each note that has gained sentences. One that differs in any other way is not among them."""
    if __version__ in (saved.named("written_by").value, saved.named("addin_version").value):
        return []
    found = []
    for name, place in saved.blueprint.places.items():
        if place.kind == "item" and name.rpartition(".")[2] in NOTES:
            for at, today in zip(place.positions(), computed.column(name), strict=True):
                then = saved.cell(place.sheet, at).value or ""
                if isinstance(then, str) and isinstance(today, str) and (added := _added(then, today)):
                    found.append(LaterWarning(address(place.sheet, at), then, today, added))
    return found


def _added(then: str, today: str) -> str:
    old, added = _sentences(then), []
    if is_cut := then.endswith(CUT_MARK):
        old = _sentences(then.removesuffix(CUT_MARK))[:-1]
    for sentence in _sentences(today):
        if old and sentence == old[0]:
            del old[0]
        elif old or not is_cut:
            added.append(sentence)
    return "" if old else " ".join(added)


def _sentences(text: str) -> list[str]:
    return [sentence for sentence in text.strip().replace(". ", ".\n").split("\n") if sentence]
