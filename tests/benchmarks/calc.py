"""Each template's example in Calc: the time from typing a number to the last cell that depends on it.

Beside it is the same edit in a Calc without the add-in, where only the Audit sheet and the Report compute.
"""

import re
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from openpyxl.utils import range_boundaries
from xlsxwriter.utility import xl_rowcol_to_cell

from tests.benchmarks.timing import Line, best_times
from tests.office import start_calc
from xl_isoquant.labfiles.source import open_source
from xl_isoquant.labfiles.xlsx import SavedBook
from xl_isoquant.sheets.xlsx import save
from xl_isoquant.templates import templates

_NAMED_CELLS = r"\$(?!A\$)[A-Z]+\$[0-9]+(:[$A-Z0-9]+)?"  # column A numbers the rows


def measurement(path):
    """The first number of the most varied named column of input: its sheet, its address and its value."""
    file, columns = SavedBook(open_source(path)), []
    for reference in file.names.values():
        sheet, _, area = reference.replace("'", "").partition("!")
        if sheet.startswith(("Method", "Data")) and re.fullmatch(_NAMED_CELLS, area):
            left, top, _, bottom = range_boundaries(area)
            cells = file.sheet(sheet).cells
            held = [at for row in range(top - 1, bottom) if (at := (row, left - 1)) in cells]
            numbers = [at for at in held if isinstance(cells[at].value, float) and cells[at].value]
            columns.append([(sheet, xl_rowcol_to_cell(*at), cells[at].value) for at in numbers])
    return max(columns, key=lambda column: len({value for *_, value in column}))[0]


def editor(doc, path):
    """Each edit types a new number, so that no result comes from a cache."""
    (sheet, address, value), edits = measurement(path), count(1)
    return lambda: doc.retype(sheet, address, value * (1 + next(edits) / 10_000))


def measure():
    with TemporaryDirectory() as folder, start_calc() as calc, start_calc(with_extension=False) as bare:
        for name, template in templates().items():
            book = template.example_workbook().compute()
            paths = [Path(folder, f"{name}-{copy}.xlsx") for copy in (1, 2)]
            for path in paths:
                save(book, path)
            with calc.open(paths[0]) as whole, bare.open(paths[1]) as audit:
                whole.recalculate()
                audit.recalculate()
                edits = [editor(doc, paths[0]) for doc in (whole, audit)]
                before = calc.calls
                edits[0]()
                calls = calc.calls - before
                assert calls, f"the edit in {name} reaches no IQ_ function"
                ours, theirs = best_times(*edits, repeats=5)
            made = f"{calls} call{'s' * (calls != 1)}"
            yield Line(f"An edit in `{name}`, in Calc ({made})", ours, "Audit alone", theirs)
