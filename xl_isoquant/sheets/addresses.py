"""Turns the names in a formula into addresses and defined names."""

import re
from collections.abc import Mapping

from xlsxwriter.utility import xl_col_to_name

from xl_isoquant.sheets.blocks import EXCLUDE
from xl_isoquant.sheets.book import role
from xl_isoquant.sheets.columns import Input, Plumbing
from xl_isoquant.sheets.copies import copy_of
from xl_isoquant.sheets.formulas import literal
from xl_isoquant.sheets.layout import Place
from xl_isoquant.sheets.references import LITERAL, ROW_NUMBER, Reference, rewritten

# Excel takes no name that looks like a cell, nor the initial of "row" or "column" in its own language.
_NO_NAME = re.compile(r"[a-z]|[a-z]{1,3}\d+|[a-z]\d+[a-z]\d*|rc\d*|true|false", re.IGNORECASE)
_COUNTS_BLANKS = re.compile(r"\b(COUNTA|ISBLANK)\(")
_LONGEST_LITERAL = 250  # Excel allows 255


def address(first: Place, last: Place | None = None) -> str:
    """The absolute address of a field or column, or of the block from one to another."""
    end = last or first
    if end is first and not first.rows:
        return f"{_on(first.sheet)}${xl_col_to_name(first.column)}${first.row + 1}"
    return _block(first.sheet, first.row, first.column, end.row + end.height - 1, end.column)


def _block(sheet: str, top: int, left: int, bottom: int, right: int) -> str:
    return f"{_on(sheet)}${xl_col_to_name(left)}${top + 1}:${xl_col_to_name(right)}${bottom + 1}"


def _on(sheet: str) -> str:
    return f"{sheet}!" if sheet.isalpha() else f"'{sheet}'!"


class Resolver:
    """`final` holds the places that addresses written as text refer to, if these are only a stand-in's."""

    def __init__(self, places: dict[str, Place], final: Mapping[str, Place] | None = None) -> None:
        self.places, self._final = places, final or places
        self.names: dict[str, str] = {}
        for name, place in places.items():
            is_line = not place.rows and role(place.sheet) in ("Report", "About")
            if isinstance(place.declared, Input) or is_line:
                self.define(name)

    def compile(self, formula: str, own: Place | None = None) -> str:
        """The formula, with its `=`, as the first cell of `own` has it."""
        pieces = LITERAL.split(formula.removeprefix("="))
        for at, piece in enumerate(pieces):
            if at % 2:
                pieces[at] = _short_literals(piece)
                continue
            if ROW_NUMBER in piece and own and own.rows:
                piece = piece.replace(ROW_NUMBER, f"A{own.row + 1}")
            pieces[at] = rewritten(piece, lambda reference: self._resolve(reference, own))
            if "[" in pieces[at]:
                raise ValueError(f"cannot read a reference in {formula}")
            if _COUNTS_BLANKS.search(piece):
                raise ValueError(f'an empty input reaches a formula as "", so use filled() in {formula}')
        return "=" + "".join(pieces)

    def define(self, name: str) -> str:
        defined, cells = name.replace(".", "_"), address(self.places[name])
        if _NO_NAME.fullmatch(defined) or self.names.setdefault(defined, cells) != cells:
            raise ValueError(f"{defined} cannot be a defined name: Excel would refuse it, or it is taken")
        return defined

    def as_read(self, name: str) -> str:
        """The name under which formulas find a value: an input's copy, or else the name itself."""
        if name not in self.places:
            raise ValueError(f"nothing is called [{name}]")
        return copy_of(name) if copy_of(name) in self.places else name

    def _resolve(self, reference: Reference, own: Place | None) -> str:
        prefix, name, last_name = reference.prefix, *map(self.as_read, (reference.name, reference.last_name))
        if prefix in ("typed ", "column ", "top "):
            return self._where_typed(reference)
        first, last = self.places[name], self.places[last_name]
        if prefix == "down_to ":
            right = max(
                place.column + place.span for place in self.places.values() if place.sheet == first.sheet
            )
            corner = f"{_on(first.sheet)}${xl_col_to_name(right)}${first.row + first.height}"
            return f"{_on(first.sheet)}$A$1:INDEX({corner},1,1)"
        if (prefix or reference.row) and not first.rows:
            raise ValueError(f"{reference} is a field, and has no rows")
        if prefix == "numbers ":
            return _block(first.sheet, first.row, 0, first.row + first.rows - 1, 0)
        if prefix in ("", "kept ") and not reference.row:
            unnamed = reference.last or isinstance(first.declared, Plumbing)
            whole = address(first, last) if unnamed else self.define(name)
            return self._kept(whole, reference.table) if prefix else whole
        top = first.row + 1
        rows = {"@": (top, top), "^": (top - 1, top - 1), "..": (f"${top}", top)}
        rows["..^"] = (f"${top - 1}", top - 1)
        upper, lower = [f"${top + int(reference.row) - 1}"] * 2 if reference.row else rows[prefix]
        cells = f"{xl_col_to_name(first.column)}{upper}"
        if reference.last or prefix in ("..", "..^"):
            cells += f":{xl_col_to_name(last.column)}{lower}"
        return cells if own and first.sheet == own.sheet else _on(first.sheet) + cells

    def _where_typed(self, reference: Reference) -> str:
        """The cells themselves and not their copies: a range with locked corners, or a part of an address."""
        if reference.prefix == "top ":
            return str(self._final[reference.name].row)
        first, last = self.places[reference.name], self.places[reference.last_name]
        if reference.prefix == "column ":
            return literal(_on(first.sheet) + xl_col_to_name(first.column))
        if first.rows:
            return _block(first.sheet, first.row - 1, first.column, first.row + first.rows, last.column)
        return _block(first.sheet, first.row, first.column - 1, first.row, first.column + first.span)

    def _kept(self, cells: str, table: str) -> str:
        reasons = copy_of(f"{table}.{EXCLUDE}")
        return f'IF({self.define(reasons)}="",{cells},"")' if reasons in self.places else cells


def _short_literals(written: str) -> str:
    text = written[1:-1].replace('""', '"')
    chunks = [text[at : at + _LONGEST_LITERAL] for at in range(0, len(text), _LONGEST_LITERAL)]
    return written if len(chunks) < 2 else f"({'&'.join(map(literal, chunks))})"
