"""What one call gathers on its way: its warnings, and where each value came from."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from dataclasses import dataclass, field

from xl_isoquant.cells.values import NA, NUM, VALUE, BadCell, CellError
from xl_isoquant.core.errors import NoSolution, NotAvailable, Refusal, Remark


@dataclass(slots=True)
class CallContext:
    notes: list[str] = field(default_factory=list)
    places: dict[str, Callable[[int], str]] = field(default_factory=dict)
    shows_notes: bool = True


CURRENT: ContextVar[CallContext] = ContextVar("call")


def note(*warnings: str) -> None:
    """Add warnings to the running call. `why` and the `note` item show them."""
    notes = CURRENT.get().notes
    notes.extend(warning for warning in warnings if warning not in notes)


def remark(*remarks: str) -> None:
    """Add notes that cast no doubt on a number, such as advice. They are no caution on a Report."""
    note(*map(Remark, remarks))


def warnings_among(notes: Iterable[str]) -> str:
    return " ".join(note for note in notes if not isinstance(note, Remark))


def shows_notes() -> bool:
    """Whether the running call can show a warning. If not, a search that could only warn may be skipped."""
    return CURRENT.get().shows_notes


def error_value(refusal: Refusal) -> CellError:
    """The error that a cell shows for `refusal`, with the row of the user's range in its reason."""
    if isinstance(refusal, BadCell):
        return CellError(refusal.error.code, refusal.error.reason)
    code = NUM if isinstance(refusal, NoSolution) else NA if isinstance(refusal, NotAvailable) else VALUE
    place = CURRENT.get().places.get(refusal.argument or "")
    if place and refusal.index is not None:
        return CellError(code, f"{place(refusal.index)}: {refusal.message}")
    return CellError(code, str(refusal))
