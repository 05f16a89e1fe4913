"""A formula as it reads when it is copied to another cell."""

import re
from functools import lru_cache

from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

ROWS, COLUMNS = 1_048_576, 16_384

_COLUMN, _ROW = r"\$?[A-Z]{1,3}", r"\$?[0-9]{1,7}"
_QUOTED = r""""[^"]*"?|'[^']*'?|\[[^\]]*\]?"""
_REFERENCE = re.compile(
    rf"{_QUOTED}|(?<![\w.$])({_COLUMN}{_ROW}|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(!\[])"
)
_COORDINATE = re.compile(r"(\$?)(?:([A-Z]+)|([0-9]+))")


def shifted(formula: str, down: int, across: int = 0) -> str:
    """The formula so many rows and columns further on. What would leave the sheet becomes #REF!."""
    if not (down or across):
        return formula
    pattern, rows = _with_open_rows(formula, across)
    return pattern.format(*[row + down if 0 < row + down <= ROWS else "#REF!" for row in rows])


@lru_cache(maxsize=2048)
def _with_open_rows(formula: str, across: int) -> tuple[str, tuple[int, ...]]:
    """The formula in its new column, with `{}` for each relative row; and those rows."""
    rows = []

    def coordinate(match: re.Match[str]) -> str:
        if match[1]:
            return match[0]
        if match[3]:
            rows.append(int(match[3]))
            return "{}"
        column = _column(match[2]) + across
        return xl_col_to_name(column) if 0 <= column < COLUMNS else "#REF!"

    def reference(match: re.Match[str]) -> str:
        parts = _COORDINATE.findall(match[1] or "")
        is_reference = parts and all(_column(letters) < COLUMNS for _, letters, _ in parts if letters)
        return _COORDINATE.sub(coordinate, match[0]) if is_reference else match[0]

    pattern = _REFERENCE.sub(reference, formula.replace("{", "{{").replace("}", "}}"))
    return pattern, tuple(rows)


def _column(letters: str) -> int:
    return xl_cell_to_rowcol(f"{letters}1")[1]
