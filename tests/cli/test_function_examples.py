"""The `functions` workbook."""

import openpyxl
import pytest

from tests.support import run_command
from xl_isoquant.functions import catalogue


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("gallery") / "functions.xlsx"
    assert run_command("functions", "-o", path)[0] == 0
    return path


def test_every_function_has_one_live_formula_which_is_also_shown_as_text(path):
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.rows for cell in row]
    live = [getattr(cell.value, "text", cell.value) for cell in cells if cell.data_type == "f"]
    assert [formula[1:].partition("(")[0] for formula in live] == list(catalogue())
    assert [cell.value for cell in cells if cell.data_type == "s" and cell.value[:1] == "="] == live


def test_calc_computes_the_saved_values(path, calc):
    with calc.open(path) as doc:
        assert doc.recalculate() >= len(catalogue())
        for sheet in openpyxl.load_workbook(path, data_only=True):
            computed = doc.values(sheet.title, f"A1:{sheet.dimensions.partition(':')[2]}")
            assert computed == [[None if value == "" else value for value in row] for row in sheet.values]
