"""Computes a workbook's formulas with no office suite, through formualizer and `call`.

Its differences from Excel that matter to a template are listed in docs/kit.md.
"""

import re
from collections.abc import Iterable, Mapping
from functools import partial

import formualizer

from xl_isoquant.cells.collector import collector_paused
from xl_isoquant.cells.values import NAME, CellError
from xl_isoquant.functions import call
from xl_isoquant.hosts.embedded.arrays import register_array_functions, without_arrays
from xl_isoquant.hosts.embedded.cells import ArrayFormula, FilledFormula, Grid, Position, SheetCells
from xl_isoquant.hosts.embedded.loading import load
from xl_isoquant.hosts.embedded.stand_ins import register_stand_ins, with_stand_ins
from xl_isoquant.hosts.embedded.values import from_engine, grid_from_engine, grid_to_engine, to_engine
from xl_isoquant.hosts.excel.wire import shortened

__all__ = [
    "ArrayFormula",
    "FilledFormula",
    "Grid",
    "Position",
    "SheetCells",
    "compute",
    "read_sheet",
    "ready_engine",
]

_CALLED = re.compile(r"IQ_\w+(?=\()")


@collector_paused()
def compute(
    sheets: Mapping[str, SheetCells],
    names: Mapping[str, str],
    addin: bool = True,
    cut: bool = False,
    reworded: Mapping[str, str] | None = None,
) -> dict[str, Grid]:
    """Every sheet's values. Without `addin`, an IQ_ function gives #NAME? as it does in a bare host.

    With `cut`, a long text in a table of results is shortened, as the Excel add-in has to. A text that
    is a key of `reworded` is replaced, to compute as a release did that had fewer warnings.
    """
    engine = ready_engine(sheets, names, addin, cut, reworded)
    engine.evaluate_all()
    return {title: read_sheet(engine, title, cells) for title, cells in sheets.items()}


def ready_engine(
    sheets: Mapping[str, SheetCells],
    names: Mapping[str, str],
    addin: bool = True,
    cut: bool = False,
    reworded: Mapping[str, str] | None = None,
) -> formualizer.Workbook:
    """The engine with the workbook loaded, and nothing computed yet."""
    plain = {title: without_arrays(with_stand_ins(cells, sheets, names)) for title, cells in sheets.items()}
    called, engine = _functions_called(plain.values()), load(plain, names)
    del plain
    for name in called:
        engine.register_function(name, partial(_call, name, cut, reworded) if addin else _unknown_name)
    register_array_functions(engine)
    register_stand_ins(engine)
    return engine


def _functions_called(sheets: Iterable[SheetCells]) -> set[str]:
    """Only these are loaded, as some take longer to load than a workbook to compute."""
    formulas = (f for s in sheets for f in (*s.formulas.values(), *(f.formula for f in s.filled)))
    return set(_CALLED.findall(" ".join(formulas).upper()))


def read_sheet(engine: formualizer.Workbook, title: str, cells: SheetCells) -> Grid:
    area = formualizer.RangeAddress(title, 1, 1, *cells.size())
    return grid_from_engine(engine.sheet(title).get_values(area))


def _call(name: str, cut: bool, reworded: Mapping[str, str] | None, *arguments: object) -> object:
    cells = [
        grid_from_engine(given) if isinstance(given, list) else from_engine(given) for given in arguments
    ]
    shown = call(name, *cells)
    if not isinstance(shown, list):
        return to_engine(shown)
    if reworded:
        shown = [[reworded.get(v, v) if isinstance(v, str) else v for v in row] for row in shown]
    if cut and sum(map(len, shown)) > 1:
        shown = [[shortened(value) if isinstance(value, str) else value for value in row] for row in shown]
    return grid_to_engine(shown)


def _unknown_name(*_: object) -> object:
    return to_engine(CellError(NAME))
