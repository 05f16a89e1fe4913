"""Values as the engine has them, and as cells have them."""

from typing import Any

import formualizer

from xl_isoquant.cells.values import NA, NAME, Cell, CellError
from xl_isoquant.hosts.embedded.cells import Grid

_CODES = {
    "Div": "#DIV/0!",
    "Na": NA,
    "Name": NAME,
    "Null": "#NULL!",
    "Num": "#NUM!",
    "Ref": "#REF!",
    "Value": "#VALUE!",
}
_KINDS = {code: kind for kind, code in _CODES.items()}
_PLAIN = {float, int, bool, str, type(None)}


def known(value: Cell) -> Cell:
    """An error that the engine does not have, such as #SPILL!, becomes #VALUE!."""
    return CellError("#VALUE!") if isinstance(value, CellError) and value.code not in _KINDS else value


def from_engine(value: object) -> Cell:
    if isinstance(value, dict):
        return CellError(_CODES.get(value["kind"], "#VALUE!"), value.get("message") or value["kind"])
    assert value is None or isinstance(value, float | int | str), value
    return value


def grid_from_engine(rows: list[list[Any]]) -> Grid:
    return [row if _PLAIN.issuperset(map(type, row)) else list(map(from_engine, row)) for row in rows]


def grid_to_engine(rows: list[list[Any]]) -> list[list[object]]:
    return [row if _PLAIN.issuperset(map(type, row)) else list(map(to_engine, row)) for row in rows]


def to_engine(value: Cell) -> object:
    if isinstance(value, CellError):
        return formualizer.LiteralValue.error(_KINDS.get(value.code, "Value"), None)
    return value
