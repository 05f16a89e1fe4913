"""The names in a template's formulas. docs/kit.md lists their forms."""

import re
from collections.abc import Callable, Container
from dataclasses import replace
from typing import NamedTuple

from xl_isoquant.sheets.blocks import Table
from xl_isoquant.sheets.book import Book
from xl_isoquant.sheets.columns import Step

LITERAL = re.compile(r'("(?:[^"]|"")*")')
_PREFIXES = r"kept |typed |column |top |numbers |down_to |@|\^|\.\.\^?"
_REFERENCE = re.compile(rf'"[^"]*"|\[({_PREFIXES})?(?:(\w+)\.)?(\w+)(?::(\w+))?(?:#(\d+))?\]')
ROW_NUMBER = "[#]"


class Reference(NamedTuple):
    prefix: str
    table: str  # "" for a field, or a column of the formula's own table
    first: str
    last: str = ""
    row: str = ""

    @classmethod
    def of(cls, formula: str) -> "Reference | None":
        """The reference that the whole formula is, if it is one."""
        match = _REFERENCE.fullmatch(formula)
        return cls(*match.groups("")) if match and match[3] else None

    @property
    def name(self) -> str:
        return f"{self.table}.{self.first}" if self.table else self.first

    @property
    def last_name(self) -> str:
        return self._replace(first=self.last or self.first).name

    def __str__(self) -> str:
        return f"[{self.prefix}{self.name}{self.last and ':' + self.last}{self.row and '#' + self.row}]"


def references(formula: str) -> list[Reference]:
    return [Reference(*match.groups("")) for match in _REFERENCE.finditer(formula) if match[3]]


def rewritten(formula: str, change: Callable[[Reference], object]) -> str:
    """The formula with each reference as `change` gives it."""
    return _REFERENCE.sub(lambda m: str(change(Reference(*m.groups("")))) if m[3] else m[0], formula)


def changed(step: Step, change: Callable[[str], str]) -> Step:
    """The step with `change` applied to each of its formulas."""
    formulas = {part: change(getattr(step, part) or "") for part in ("formula", "when", "check", "scale")}
    return replace(step, stands_for=change(step.stands_for), **formulas)  # type: ignore[arg-type]


def qualify(book: Book) -> None:
    """Name the table in every reference to a step's own table, so that the step can be moved to another."""
    directory = book.directory()
    for _, block in book.blocks():
        if isinstance(block, Table):
            change = _qualifier(block.name, directory)
            block.columns = [changed(c, change) if isinstance(c, Step) else c for c in block.columns]
            block.describe, block.used_rows = change(block.describe), change(block.used_rows)


def _qualifier(table: str, known: Container[str]) -> Callable[[str], str]:
    def with_table(reference: Reference) -> Reference:
        own = reference._replace(table=table)
        in_rows = reference.prefix[:1] in ("@", "^", ".") or reference.row
        is_own = in_rows or (reference.name not in known and own.name in known)
        return own if is_own and not reference.table else reference

    return lambda formula: rewritten(formula, with_table)
