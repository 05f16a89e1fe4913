"""Array formulas as Excel 2016 has them. The engine only spills, and no further than 10,000 cells."""

from dataclasses import replace

import formualizer
from xlsxwriter.utility import xl_rowcol_to_cell

from xl_isoquant.cells.values import NA, CellError
from xl_isoquant.hosts.embedded.cells import FilledFormula, SheetCells
from xl_isoquant.hosts.embedded.values import grid_from_engine, grid_to_engine, to_engine

_CLEAR = 500  # columns: further than a range reaches, yet near enough, as each column takes memory


def without_arrays(cells: SheetCells) -> SheetCells:
    """One cell keeps an array's result, and each cell of its range picks its own value from there."""
    formulas, filled = dict(cells.formulas), list(cells.filled)
    kept, far = 0, cells.size()[1] + _CLEAR
    for array in cells.arrays:
        if array.height == array.width == 1:
            formulas[array.row, array.column] = array.formula
            continue
        # The formula is evaluated on its own sheet, far to the right, so that its references hold.
        formulas[kept, far] = f"=ARRAY_KEEP({array.formula[1:]})"
        keeper = xl_rowcol_to_cell(kept, far, True, True)
        kept += 1
        for offset in range(array.width):
            picked = f"=ARRAY_PICK({keeper},{xl_rowcol_to_cell(0, far + 1)},{offset})"
            filled.append(FilledFormula(array.row, array.column + offset, array.height, picked))
    # The rows' indexes stand in cells: with ROW(), the engine would not treat a column's picks as one.
    tallest = max(array.height for array in cells.arrays) if kept else 0
    indexes = {(row, far + 1): row for row in range(tallest)}
    return replace(cells, values=cells.values | indexes, formulas=formulas, arrays=[], filled=filled)


def register_array_functions(engine: formualizer.Workbook) -> None:
    results: list[list[list[object]]] = []

    def keep(value: object) -> int:
        results.append(grid_to_engine(grid_from_engine(value if isinstance(value, list) else [[value]])))
        return len(results) - 1

    def pick(index: float, row: float, column: float) -> object:
        grid = results[int(index)]
        try:
            return grid[int(row) if len(grid) > 1 else 0][int(column) if len(grid[0]) > 1 else 0]
        except IndexError:
            return to_engine(CellError(NA))

    engine.register_function("ARRAY_KEEP", keep)
    engine.register_function("ARRAY_PICK", pick)
