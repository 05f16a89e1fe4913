"""A worksheet's XML, in the plain way of writing it and in every other."""

import io
from xml.parsers.expat import ExpatError

import pytest

from xl_isoquant.cells.values import CellError
from xl_isoquant.labfiles.sheet_xml import read_sheet

CELLS = (
    '<c r="A1" s="1"><v>1.5</v></c><c r="B1" t="s"><v>0</v></c><c r="C1" s="1"/>'
    '<c r="D1" t="str"><f>"µ"&amp;"&amp;lt;"</f><v>µ&amp;lt;_x000D_</v></c>'
    '<c r="E1" t="str"><f>""</f><v></v></c>'
    '<c r="F1" t="str"><f>G1</f></c><c r="G1" t="b"><v>1</v></c>'
    '<c r="H1" t="e"><f t="array" ref="H1:H2">NA()</f><v>#N/A</v></c>'
)
READ = {
    (0, 0): (1.5, None, "0.0", None),
    (0, 1): ("shared", None, "General", None),
    (0, 3): ("µ&lt;\r", '"µ"&"&lt;"', "General", None),
    (0, 4): ("", '""', "General", None),
    (0, 5): (None, "G1", "General", None),
    (0, 6): (True, None, "General", None),
    (0, 7): (CellError("#N/A"), "NA()", "General", "H1:H2"),
}


def read(rows, encoding="UTF-8", prolog=""):
    xml = f'<?xml version="1.0" encoding="{encoding}"?>{prolog}'
    xml += f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    return read_sheet(io.BytesIO(xml.encode(encoding)), ["shared"], {"1": "0.0"}).cells


def seen(cells):
    return {at: (cell.value, cell.formula, cell.number_format, cell.array) for at, cell in cells.items()}


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16", "ISO-8859-1"])
@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ("", ""),
        ("<c ", "\r\n  <c "),
        ("µ", "&#181;"),
        ("1.5", "<![CDATA[1.5]]>"),
        ('<c r="G1" t="b">', "<c t='b'>"),
        ('<c r="C1" s="1"/>', '<!-- <c r="C1"><v>9</v></c> -->'),
        ('<c r="C1" s="1"/>', " " * 600_000),
    ],
    ids=["plain", "indented", "numbered", "cdata", "no address", "comment", "long"],
)
def test_every_spelling_reads_the_same(usual, other, encoding):
    assert seen(read(f'<row r="1">{CELLS.replace(usual, other)}</row>', encoding)) == READ


def test_plain_and_other_rows_may_follow_each_other():
    rows = ['<row r="1">{}</row>', '<row r="2" hidden="1">{}</row>', '<row r="3"> {}</row>', "<row>{}</row>"]
    rows += ['<row r="5"/>', '<row r="6">{}</row>', '<row r="7" spans="1:2">{}</row>']
    xml = "".join(row.format(f'<c r="A{n}"><v>{n}</v></c>') for n, row in enumerate(rows, 1))
    sheet = read_sheet(io.BytesIO(f"<sheetData>{xml}</sheetData>".encode()), [], {})
    assert {at: cell.value for at, cell in sheet.cells.items()} == {(n - 1, 0): n for n in (1, 2, 3, 4, 6, 7)}
    assert sheet.hidden_rows == {1}


def test_a_row_in_a_comment_is_no_row():
    hidden = '<!-- <row r="1"><c r="A1"><v>9</v></c></row> -->'
    assert seen(read(f'<row r="1">{CELLS}{hidden}</row>{hidden}')) == READ


@pytest.mark.parametrize("gap", ["", " "])
def test_a_shared_formula_is_kept_once_and_read_for_each_cell(gap):
    first, other = '<f t="shared" ref="B2:C3" si="0">A2+$A$1</f>', '<f t="shared" si="0"/>'
    rows = [f'<c r="B2">{first}</c><c r="C2">{other}</c>', f'<c r="B3">{other}</c><c r="C3">{other}</c>']
    cells = read("".join(f'<row r="{n}">{gap}{row}</row>' for n, row in enumerate(rows, 2))).values()
    assert [cell.formula for cell in cells] == ["A2+$A$1", "B2+$A$1", "A3+$A$1", "B3+$A$1"]
    assert {cell.written for cell in cells} == {"A2+$A$1"}
    assert [(cell.down, cell.across) for cell in cells] == [(0, 0), (0, 1), (1, 0), (1, 1)]


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="A1"><v>inf</v></c>',
        '<c r="A1" t="str"><v>&unknown;</v></c>',
        '<c r="A1" t="str"><v>\x01</v></c>',
        '<c r="A1" t=str><v>1</v></c>',
        '<c r="A1"><v>1</c>',
        '<c r="A1"><f t="shared" si="7"/></c>',
    ],
)
def test_damage_is_refused(cell):
    with pytest.raises((ValueError, ExpatError, LookupError)):
        read(f'<row r="1">{cell}</row>')


def test_entities_cannot_be_declared():
    with pytest.raises(ValueError, match="declares no entities"):
        read("", prolog='<!DOCTYPE worksheet [<!ENTITY a "b">]>')


def test_a_group_that_is_written_anew_has_its_new_formula():
    cells = ['<f t="shared" si="0">B1</f>', '<f t="shared" si="0"/>', '<f t="shared" si="0">C3</f>']
    rows = (f'<row r="{n}"><c r="A{n}">{f}</c></row>' for n, f in enumerate([*cells, cells[1]], 1))
    assert [cell.formula for cell in read("".join(rows)).values()] == ["B1", "B2", "C3", "C4"]
