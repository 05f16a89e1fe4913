"""A saved workbook of ours: its template, format and size, and what was typed in it."""

import re
from functools import cached_property
from pathlib import Path
from statistics import mode

from xlsxwriter.utility import xl_rowcol_to_cell

from xl_isoquant.books.areas import Area, as_read
from xl_isoquant.books.blueprint import SOURCES, Blueprint, Sizes
from xl_isoquant.books.formats import Format, formats
from xl_isoquant.books.formulas import same_formula
from xl_isoquant.cells.values import NAME, Cell, CellError
from xl_isoquant.core.errors import InputError
from xl_isoquant.labfiles.grid import as_text
from xl_isoquant.labfiles.source import open_source
from xl_isoquant.labfiles.xlsx import Position, SavedBook, SavedCell, shows_a_date
from xl_isoquant.sheets import Inputs, Template
from xl_isoquant.templates import templates

EMPTY = SavedCell(None)


def address(sheet: str, at: Position) -> str:
    return f"{sheet}!{xl_rowcol_to_cell(*at)}"


class Saved:
    """`blueprint` is what a workbook of this format and size should hold."""

    def __init__(self, path: Path) -> None:
        self.source = open_source(path)
        self.file = SavedBook(self.source)
        self.areas = {
            name.casefold(): area
            for name, reference in self.file.names.items()
            if (area := Area.of(reference)) and area.sheet in self.file.sheet_names
        }
        self.template = self._template()
        self.format, self.sizes, self.blueprint = self._format()

    def cell(self, sheet: str, at: Position) -> SavedCell:
        return self.file.sheet(sheet).cells.get(at, EMPTY) if sheet in self.file.sheet_names else EMPTY

    def named(self, name: str) -> SavedCell:
        area = self.areas.get(name)
        return self.cell(area.sheet, (area.row, area.column)) if area else EMPTY

    def area(self, name: str) -> Area | None:
        return self.areas.get(name.replace(".", "_").casefold())

    @cached_property
    def without_addin(self) -> bool:
        return self.named("addin_version").value == CellError(NAME)

    @property
    def rows(self) -> Sizes:
        """The size of each table that can grow in today's template."""
        fixed = {name.partition(".")[0]: place.rows for name, place in self.blueprint.inputs.items()}
        return {table: (fixed | self.sizes).get(table, usual) for table, usual in self.template.rows.items()}

    @cached_property
    def input_areas(self) -> dict[str, Area]:
        """Where the formulas find each input: by its position if it has a copy, and else by its name.

        If one name was lost and no other has moved, that input is taken from where it should be.
        """
        usual = {name: Area.at(place) for name, place in self.blueprint.inputs.items()}
        found = {n: self._as_copied(n) if n in self.blueprint.copies else self.area(n) for n in usual}
        kept = sum(area is not None and area.corner == usual[name].corner for name, area in found.items())
        areas = {name: area for name, area in found.items() if area}
        return usual | areas if kept >= len(usual) - 1 else areas

    def _as_copied(self, name: str) -> Area:
        """Inserted rows or columns move the range that an input's copy reads. Cutting and pasting do not."""
        copy = self.blueprint.places[self.blueprint.copies[name]]
        at, expected = self.blueprint.pages[copy.sheet].formula_over(copy.cell())
        formula = self.cell(copy.sheet, at).formula or ""
        return as_read(self.blueprint.places[name], expected, formula, self.area(name))

    def inputs(self, dates_as_text: bool = True) -> Inputs:
        """Every input of its format. A formula gives its saved value."""
        inputs = Inputs()
        for name, area in self.input_areas.items():
            as_words = dates_as_text and self.blueprint.places[name].holds_text
            values = [self._value(self.cell(area.sheet, at), as_words) for at in area.positions()]
            table, _, column = name.rpartition(".")
            if not table:
                inputs.fields[name] = values[0]
                continue
            rows = inputs.tables.setdefault(table, [])
            for index, value in enumerate(values):
                if value is not None:
                    rows += [{} for _ in range(index + 1 - len(rows))]
                    rows[index][column] = value
        return inputs

    def formulas_in_inputs(self) -> list[tuple[str, SavedCell]]:
        areas = self.input_areas.values()
        cells = ((area.sheet, at, self.cell(area.sheet, at)) for area in areas for at in area.positions())
        return [(address(sheet, at), cell) for sheet, at, cell in cells if cell.written is not None]

    def _value(self, cell: SavedCell, as_words: bool) -> Cell:
        if as_words and isinstance(cell.value, float) and shows_a_date(cell.number_format):
            return as_text(self.file.moment(cell.value) or cell.value)
        return None if cell.value == "" else cell.value

    def _template(self) -> Template:
        """By its name on About or, if that cell was tampered with, by the names of its inputs."""
        stated = self.named("template_name")
        name = (stated.formula or "").strip('"')
        if name in templates():
            return templates()[name]

        def share(template: Template) -> float:
            inputs = (_smallest(format).inputs for format in formats(template).values())
            return max(sum(self.area(name) is not None for name in names) / len(names) for names in inputs)

        if "format_version" in self.areas or "template_name" in self.areas:
            best = max(templates().values(), key=share)
            if share(best) > 0.9:
                return best
        if stated.value:
            raise InputError(
                f"{self.file.name} is from a template, {stated.value}, that this xl-isoquant does not have. "
                "Install a newer xl-isoquant."
            )
        raise InputError(
            f"{self.file.name} was not made from an xl-isoquant template: it has no About sheet that names "
            "one. Give a workbook that began with xl-isoquant new or xl-isoquant fill."
        )

    def _format(self) -> tuple[Format, Sizes, Blueprint]:
        """The format that About states or, if that cell was tampered with, the one that fits its names."""
        known, written = formats(self.template), self.named("format_version").formula or ""
        stated = int(written) if re.fullmatch("[0-9]{1,4}", written) else 0
        if stated > max(known):
            raise InputError(
                f"{self.file.name} has format {stated} of the {self.template.name} template, and this "
                f"xl-isoquant knows formats up to {max(known)}. Install a newer xl-isoquant."
            )
        tried = []
        for format in sorted(known.values(), key=lambda format: format.version != stated):
            blueprint = format.blueprint(likely := self._likely_sizes(format))
            sizes = self._sizes(format, blueprint)
            tried.append((format, sizes, blueprint if sizes == likely else format.blueprint(sizes)))
            if format.version == stated and self._share_of_names(tried[0][2]) > 0.5:
                break
        return max(tried, key=lambda found: self._share_of_names(found[2]))

    def _share_of_names(self, blueprint: Blueprint) -> float:
        names = blueprint.names.items()
        return sum(same_formula(self.file.names.get(n, ""), cells, "-") for n, cells in names) / len(names)

    def _likely_sizes(self, format: Format) -> Sizes:
        """A guess from the names alone. If it is right, the workbook is laid out only once."""
        names = {
            table: [n for n in self.areas if n.startswith(f"{table}_")] for table in (*format.rows, SOURCES)
        }
        return {table: _size(table, self._heights(names[table]) or [1]) for table in names}

    def _sizes(self, format: Format, any_size: Blueprint) -> Sizes:
        """The rows of each table: what most of its columns' names say, or rather those of their copies."""
        sizes = {}
        for table, usual in (format.rows | {SOURCES: 1}).items():
            columns = [name for name in any_size.places if name.startswith(f"{table}.")]
            columns = columns or _growing_with(table, format)
            copies = [any_size.copies[name] for name in columns if name in any_size.copies]
            sizes[table] = _size(table, self._heights(copies) or self._heights(columns) or [usual])
        return sizes

    def _heights(self, names: list[str]) -> list[int]:
        return [area.rows for area in map(self.area, names) if area]


def _size(table: str, heights: list[int]) -> int:
    return max(mode(heights), 1 if table == SOURCES else 2)


def _smallest(format: Format, **others: int) -> Blueprint:
    return format.blueprint(dict.fromkeys(format.rows, 2) | {SOURCES: 1} | others)


def _growing_with(size: str, format: Format) -> list[str]:
    """The columns that have as many rows as a size which is not named after a table."""
    smallest, larger = _smallest(format), _smallest(format, **{size: 3}).places
    return [name for name, place in smallest.places.items() if (place.rows, larger[name].rows) == (2, 3)]
