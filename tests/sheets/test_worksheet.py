"""What the worksheet writes, read back by openpyxl."""

import io
import re
import zipfile
from functools import cache

import openpyxl
import xlsxwriter

from xl_isoquant.cells.values import CellError
from xl_isoquant.hosts.embedded import ArrayFormula, FilledFormula, SheetCells
from xl_isoquant.sheets.styles import Area, Style
from xl_isoquant.sheets.worksheet import ExactWorksheet

PLAIN, MONEY = Style("value"), Style("value", format="0.00")


def written(cells, areas, values=(), prepare=lambda book, sheet: None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet("S", worksheet_class=ExactWorksheet)
        prepare(book, sheet)
        sheet.put_cells(cells, areas, list(values), cache(lambda style: book.add_format(style.properties())))
    return file


def read(file, values=True):
    return openpyxl.load_workbook(file, data_only=values)["S"]


def part(file, name="xl/worksheets/sheet1.xml"):
    return zipfile.ZipFile(file).read(name).decode()


def test_constants_and_results_are_exact():
    values = [0.1 + 0.2, 5e-324, 7, "#N/A", CellError("#N/A"), "=1", "007", " a<b & c", True, False]
    cells = SheetCells(
        values={(row, 0): value for row, value in enumerate(values)},
        filled=[FilledFormula(0, 1, len(values), "=A1")],
    )
    areas = [Area(0, column, len(values), 1, PLAIN) for column in (0, 1)]
    sheet = read(written(cells, areas, [["not the constant", value] for value in values]))
    for column in "AB":
        assert [cell.value for cell in sheet[column]] == [*values[:4], "#N/A", *values[5:]]
        assert "".join(cell.data_type for cell in sheet[column]) == "nnnsesssbb"


def test_empty_text_and_control_characters_are_saved():
    cells = SheetCells(formulas={(0, 0): '=""', (0, 1): "=CHAR(0)"})
    xml = part(written(cells, [Area(0, 0, 1, 1, PLAIN), Area(0, 1, 1, 1, PLAIN)], [["", "\0"]]))
    assert 't="str"><f>""</f><v></v>' in xml
    assert "<v>_x0000_</v>" in xml


def test_a_filled_formula_is_written_once_and_rows_may_be_one_object():
    cells = SheetCells(
        values={(row, 0): row for row in range(1, 6)},
        filled=[FilledFormula(1, 1, 4, '=IF(A2<9,"x",$A$2)'), FilledFormula(5, 1, 1, "=A6")],
    )
    areas = [Area(1, 0, 5, 1, PLAIN), Area(1, 1, 3, 1, PLAIN), Area(4, 1, 2, 1, MONEY)]
    file = written(cells, areas, [[], *[[1, "x"]] * 4, [5, 5]])
    assert part(file).count("IF(") == 1
    formulas = [f'=IF(A{row}<9,"x",$A$2)' for row in (2, 3, 4, 5)]
    assert [cell.value for cell in read(file, values=False)["B"]] == [None, *formulas, "=A6"]
    assert list(read(file).values)[1:] == [(1, "x"), (2, "x"), (3, "x"), (4, "x"), (5, 5)]
    assert [cell.number_format for cell in read(file)["B"][3:5]] == ["General", "0.00"]


def test_an_array_has_its_formula_in_the_first_cell_and_values_in_the_others():
    cells = SheetCells(arrays=[ArrayFormula(0, 0, 2, 2, "=D1:E2")])
    file = written(cells, [Area(0, 0, 3, 1, PLAIN), Area(0, 1, 3, 1, MONEY)], [[1.5, "a"], [2.5]])
    first = read(file, values=False)["A1"].value
    assert (first.ref, first.text) == ("A1:B2", "=D1:E2")
    assert part(file).count("<f") == 1
    assert list(read(file).values) == [(1.5, "a"), (2.5, None), (None, None)]
    assert read(file)["B3"].number_format == "0.00"


def test_merges_heights_and_links():
    def prepare(book, sheet):
        sheet.set_row(1, 30)
        sheet.set_row(7, 45)
        sheet.write_url(0, 1, "internal:'S'!A8", string="replaced")

    sheet = read(written(SheetCells(values={(0, 1): "Go"}), [Area(0, 1, 2, 3, PLAIN)], prepare=prepare))
    assert sorted(map(str, sheet.merged_cells.ranges)) == ["B1:D1", "B2:D2"]
    assert [sheet.row_dimensions[row].height for row in (2, 8)] == [30, 45]
    assert (sheet["B1"].value, sheet["B1"].hyperlink.location) == ("Go", "'S'!A8")


def test_a_chart_saves_its_points():
    def prepare(book, sheet):
        chart = book.add_chart({"type": "scatter"})
        chart.add_series({"categories": "=S!$A$1:$A$2", "values": "=S!$B$1:$B$2"})
        sheet.insert_chart(4, 0, chart)

    cells = SheetCells(values={(0, 0): 1, (1, 0): 2}, filled=[FilledFormula(0, 1, 2, "=A1/4")])
    file = written(cells, [Area(0, c, 2, 1, PLAIN) for c in (0, 1)], [[None, 0.25], [None, 0.5]], prepare)
    assert re.findall("<c:v>(.*?)</c:v>", part(file, "xl/charts/chart1.xml")) == ["1", "2", "0.25", "0.5"]


def test_one_rule_ignores_the_warnings():
    (rule,) = re.findall("<ignoredError .*?>", part(written(SheetCells(), [])))
    assert re.findall(r'(\w+)="1"', rule) == [
        "numberStoredAsText",
        "formula",
        "formulaRange",
        "unlockedFormula",
    ]
