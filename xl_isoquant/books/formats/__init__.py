"""The formats in which a workbook may have been saved: the released ones, and today's."""

from pathlib import Path
from typing import Protocol

from xl_isoquant.books.blueprint import Blueprint, Sizes
from xl_isoquant.books.formats.frozen import SUFFIX, FrozenFormat
from xl_isoquant.books.formats.live import LiveFormat
from xl_isoquant.sheets import Template

RELEASED = Path(__file__).with_name("released")


class Format(Protocol):
    @property
    def version(self) -> int: ...

    @property
    def rows(self) -> Sizes:
        """The tables that can grow, the main one first, each with its usual size."""

    def blueprint(self, sizes: Sizes) -> Blueprint:
        """`sizes` has each table of `rows`, and the table of imported files."""


def formats(template: Template) -> dict[int, Format]:
    """Each format of a template by its version, the newest first. A frozen one is never laid out anew."""
    found: list[Format] = [LiveFormat(template)]
    found += map(FrozenFormat, RELEASED.glob(f"{template.name}-*{SUFFIX}"))
    return dict(sorted({format.version: format for format in found}.items(), reverse=True))
