"""One call of a cell function, from the cells that go in to the cells that come out."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from xl_isoquant.cells.catalogue import CellFunction
from xl_isoquant.cells.context import CURRENT, CallContext, error_value
from xl_isoquant.cells.ranges import Range
from xl_isoquant.cells.results import NOTES, Summary, Table
from xl_isoquant.cells.show import Show, explain, given_items
from xl_isoquant.cells.values import NA, NUM, VALUE, CellError, Shown
from xl_isoquant.core.errors import InputError, Refusal

MOST_FILLED_CELLS = 2_000_000
INTERNAL_FAULT = "This is a fault in xl-isoquant. Please report it, with the formula and its input"


@np.errstate(all="ignore")
def evaluate(
    function: CellFunction, by_position: Sequence[object], by_name: Mapping[str, object], why: bool = False
) -> Shown:
    """What the cells show; with `why`, the reason for it. Never raises."""
    token = CURRENT.set(context := CallContext())
    show = None
    try:
        given = _bind(function, by_position, by_name)
        show = _read_show(function, given.pop("show", None))
        why = why or (show is not None and show.names == ("why",))
        context.shows_notes = why or (show is not None and not {*NOTES, "all"}.isdisjoint(show.names))
        result = _compute(function, given, headed=not (show and show.form))
        return _shown(function, result, show, why)
    except Refusal as refusal:
        error = error_value(refusal)
        if error.code == NA and not (show and show.form):  # too little is left: say what was left out
            error = CellError(NA, " ".join([error.reason, *context.notes]))
    except (ArithmeticError, np.linalg.LinAlgError):
        error = CellError(NUM, "The calculation overflows or divides by zero. Check for extreme values.")
    except Exception as fault:
        error = CellError(VALUE, f"{INTERNAL_FAULT}: {type(fault).__name__}: {fault}")
    finally:
        CURRENT.reset(token)
    if why:
        return error.reason
    return show.refused_form(error.reason) if show and show.form else error


def _bind(
    function: CellFunction, by_position: Sequence[object], by_name: Mapping[str, object]
) -> dict[str, object]:
    names = function.names
    if len(by_position) > len(names) and any(value is not None for value in by_position[len(names) :]):
        raise InputError(f"There are too many arguments. Write {function.signature}.")
    given = dict(zip(names, by_position, strict=False))
    for name, value in by_name.items():
        if name not in names or given.get(name) is not None:
            problem = "is given twice" if name in names else "is no argument of this function"
            raise InputError(f"{problem}. Write {function.signature}.", name)
        given[name] = value
    return given


def _read_show(function: CellFunction, value: object) -> Show | None:
    if value is None:
        return None
    cells = Range.of("show", value)
    return Show.read(cells, tuple(function.items)) if cells.filled else None


def _compute(function: CellFunction, given: Mapping[str, object], headed: bool) -> Summary | Table:
    ranges: dict[str, Range] = {}
    size = 0
    for name, value in given.items():
        ranges[name] = cells = Range.of(name, value, headed)
        size += len(cells.cells)
    if size > MOST_FILLED_CELLS and sum(cells.filled for cells in ranges.values()) > MOST_FILLED_CELLS:
        raise InputError(f"A call takes at most {MOST_FILLED_CELLS:,} filled cells. Split the data.")
    values: dict[str, object] = {}
    for argument in function.arguments:
        if argument.name in ranges:
            cells = ranges[argument.name]
            if argument.required or function.forwards or cells.filled:
                values[argument.name] = argument.read(cells) if argument.read else cells
        elif argument.required:
            raise InputError(f"is missing. Write {function.signature}.", argument.name)
    if function.forwards:
        first, *rest = function.names
        last = max((index for index, name in enumerate(rest) if name in given), default=-1)
        result = function.compute(values[first], *(given.get(name) for name in rest[: last + 1]))
    else:
        result = function.compute(**values)
    return result if isinstance(result, (Summary, Table)) else Summary(value=result)


@cache
def _headline(item: str) -> Show:
    return Show((item,))


def _shown(function: CellFunction, result: Summary | Table, show: Show | None, why: bool) -> Shown:
    items = tuple(function.items or result.items)
    show = show or _headline(items[0])
    if why:
        if show.names == ("all",):
            return explain(result, given_items(result, items))
        return explain(result, items[:1] if show.names == ("why",) else show.names)
    rows = show.cells(result, items)
    return rows[0][0] if len(rows) == 1 and len(rows[0]) == 1 else rows
