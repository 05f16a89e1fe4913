"""Cutting, pasting, dragging and sorting inputs in real Calc. The peer is the same values, typed."""

import random

import pytest
from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from tests.templates.checks import cell_of, cells, computed, differences
from xl_isoquant.sheets.blocks import Table
from xl_isoquant.sheets.book import role
from xl_isoquant.sheets.copies import inputs_of
from xl_isoquant.sheets.xlsx import save
from xl_isoquant.templates import template, templates

pytestmark = pytest.mark.parametrize("name", templates())


def input_blocks(book):
    """The sheet and the corners of each table of inputs, and of each run of single inputs."""
    workbook = book.workbook
    for sheet, block, inputs in inputs_of(workbook.book, "Method", "Data"):
        prefix = f"{block.name}." if isinstance(block, Table) else ""
        first, last = (workbook.places[prefix + column.name] for column in (inputs[0], inputs[-1]))
        yield sheet, first.row, first.column, last.row + last.height - 1, last.column


def shown(doc):
    """Calc trims a saved text that it has not recalculated."""
    sheets = [sheet for sheet in doc.sheets if role(sheet) in ("Report", "Worked", "Results", "Audit")]
    trimmed = (
        [[v.strip() if isinstance(v, str) else v for v in row] for row in doc.values(s)] for s in sheets
    )
    return dict(zip(sheets, map(cells, trimmed), strict=True))


def assert_as_typed(calc, path, book, moved):
    """`moved` shows what a fresh copy shows when the values on its screen are typed in."""
    with calc.open(path) as typed:
        before = shown(typed)
        for sheet, *corners in input_blocks(book):
            typed.set(sheet, xl_rowcol_to_cell(*corners[:2]), moved.values(sheet, xl_range(*corners)))
        typed.recalculate()
        expected, found = shown(typed), shown(moved)
    assert [d for sheet in expected for d in differences(sheet, expected[sheet], found[sheet])][:10] == []
    assert differences("Report", before["Report"], found["Report"]), "the moves changed nothing"


@pytest.fixture
def path(name, tmp_path):
    save(computed(name), tmp_path / "book.xlsx")
    (tmp_path / "moved.xlsx").write_bytes((tmp_path / "book.xlsx").read_bytes())
    return tmp_path / "book.xlsx"


def test_making_room_for_a_forgotten_row_and_sorting(name, calc, path):
    book = computed(name)
    with calc.open(path.with_stem("moved")) as doc:
        for sheet, top, left, bottom, right in input_blocks(book):
            if right > left and bottom > top + 1:
                first = doc.values(sheet, xl_range(top, left, top, right))
                doc.cut_and_paste(
                    sheet, xl_range(top, left, bottom - 1, right), xl_rowcol_to_cell(top + 1, left)
                )
                assert doc.values(sheet, xl_range(top + 1, left, top + 1, right)) == first
                doc.set(sheet, xl_rowcol_to_cell(top, left), first)
                if sheet.startswith("Data"):
                    doc.sort(sheet, xl_range(top, left, bottom, right), 1)
        assert_as_typed(calc, path, book, doc)


def test_moving_parts_of_tables_and_single_inputs_anywhere(name, calc, path):
    book, chance = computed(name), random.Random(name)
    with calc.open(path.with_stem("moved")) as doc:
        for sheet, top, left, bottom, right in input_blocks(book):
            for move in (doc.drag, doc.cut_and_paste):
                height, width = (
                    chance.randint(1, min(3, bottom - top) or 1),
                    chance.randint(1, min(2, right - left + 1)),
                )
                rows, columns = range(top, bottom - height + 2), range(left, right - width + 2)
                row, column = chance.choice(rows[:6]), chance.choice(columns)
                target = xl_rowcol_to_cell(chance.choice(rows), chance.choice(columns))
                move(sheet, xl_range(row, column, row + height - 1, column + width - 1), target)
        doc.drag(*cell_of(book, "subject"), cell_of(book, "analyst")[1])
        assert_as_typed(calc, path, book, doc)


@pytest.mark.parametrize("saved_by_calc", [False, True])
def test_typing_the_example_into_the_empty_template_needs_no_recalculation(name, calc, path, saved_by_calc):
    book = computed(name)
    empty = template(name).workbook(rows=book.workbook.book.rows).compute()
    save(empty, start := path.with_stem("empty"))
    if saved_by_calc:
        with calc.open(start) as doc:
            doc.save_as(start := path.with_stem("saved"))
    with calc.open(path) as example, calc.open(start) as doc:
        if saved_by_calc:
            assert doc.get("Support", "awake")  # as a conditional format does when an input is on screen
        for sheet, *corners in input_blocks(book):
            doc.set(sheet, xl_rowcol_to_cell(*corners[:2]), example.values(sheet, xl_range(*corners)))
        expected, found = shown(example), shown(doc)
    assert [d for sheet in expected for d in differences(sheet, expected[sheet], found[sheet])][:10] == []


def test_a_row_inserted_in_an_unprotected_table_is_named(name, calc, path):
    book = computed(name)
    sheet, top, *_ = next(block for block in input_blocks(book) if block[4] > block[2])
    with calc.open(path) as doc:
        doc.insert_row(sheet, top + 1)
        assert doc.get("Report", "input_state").startswith(f"{sheet}: rows or columns were inserted")
