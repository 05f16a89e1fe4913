"""What people have typed in a workbook, as plain data."""

from dataclasses import dataclass, field

from xl_isoquant.cells.values import Cell

Row = dict[str, Cell]


@dataclass
class Inputs:
    """Fields by name, and tables as lists of rows. What is not mentioned takes the template's default."""

    fields: dict[str, Cell] = field(default_factory=dict)
    tables: dict[str, list[Row]] = field(default_factory=dict)
