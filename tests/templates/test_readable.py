"""What an auditor and a signer see of every template: formulas, the Worked sheet and printed pages."""

import re
import subprocess

import openpyxl
import pytest

from tests.templates.checks import cell_of, cells, computed, differences
from xl_isoquant.sheets.book import role
from xl_isoquant.sheets.printing import printing
from xl_isoquant.sheets.xlsx import save
from xl_isoquant.templates import template, templates

pytestmark = pytest.mark.parametrize("name", templates())

ONE_CELL = re.compile(r"=(?:(?:\w+|'[^']+')!)?\$?[A-Z]+\$?\d+|=[a-z_]\w*")


def formulas(workbook):
    """Each formula's sheet, its text in its last row, and how many cells have it."""
    for title, page in workbook.pages.items():
        yield from ((title, formula, 1) for formula in page.cells.formulas.values())
        yield from ((title, array.formula, 1) for array in page.cells.arrays)
        yield from ((title, run.at(run.height - 1), run.height) for run in page.cells.filled)


@pytest.mark.parametrize("size", ["example", "default"])
def test_formulas_are_short_enough_to_read(name, size):
    workbook = computed(name).workbook if size == "example" else template(name).workbook()
    found = list(formulas(workbook))
    assert max(len(f) for title, f, _ in found if role(title) in ("Report", "Worked", "Audit")) <= 250
    assert max(len(f) for _, f, _ in found) <= 1000
    audit = [(len(f), count) for title, f, count in found if role(title) == "Audit"]
    assert sum(count for length, count in audit if length <= 120) >= 0.9 * sum(count for _, count in audit)
    assert [f for title, f, _ in found if role(title) == "Report" and not ONE_CELL.fullmatch(f)] == []
    assert [cells for cells in workbook.names.values() if not re.fullmatch(r"[^!]+![$A-Z\d:]+", cells)] == []


def test_no_formula_points_at_an_input_and_numbers_have_no_rule_that_refuses_a_formula(name, tmp_path):
    book = computed(name)
    typed = {
        n
        for n, cells in book.workbook.names.items()
        if role(cells.strip("'").split("!")[0]) in ("Method", "Data")
    }
    for title, formula, _ in formulas(book.workbook):
        code = re.sub('"[^"]*"', "", formula)
        assert not typed & set(re.findall(r"\w+", code)), (title, formula)
        assert title == "Copy" or not re.search(
            r"(Method|Data)[\w ]*'?!", re.sub(r"(ROWS|COLUMNS)\(.*?\)", "", code)
        )
    save(book, tmp_path / "book.xlsx")
    rules = [
        rule
        for sheet in openpyxl.load_workbook(tmp_path / "book.xlsx")
        for rule in sheet.data_validations.dataValidation
    ]
    assert {rule.type for rule in rules} <= {"list", None, "none"}


def worked_lines(book):
    return [row for row in book.rows("worked") if row["cell"]]


def test_every_line_of_worked_shows_the_cell_that_it_names_and_the_last_is_the_reports(name):
    book = computed(name)
    lines = worked_lines(book)
    assert len(lines) > 10
    for line in lines:
        sheet, _, address = line["cell"].rpartition("!")
        row, column = openpyxl.utils.coordinate_to_tuple(address)
        held = book.at(sheet.strip("'"), row - 1, column - 1)
        is_quoted = line["value_1"] == "" and line["equation"] and str(held).startswith(line["equation"])
        assert held == line["value_1"] or is_quoted, line
    assert any(line["cell"].strip("'").startswith("Report") for line in lines)
    assert len(book.rows("worked")) <= 100


def test_worked_follows_the_choice_with_no_addin(name, bare_calc, tmp_path):
    book, inputs = computed(name), template(name).example()
    choice = [entry for entry in book.column("worked_choices.entry") if entry][-1]
    inputs.fields["worked_choice"] = choice
    expected = template(name).workbook(inputs, template(name).example_rows).compute(addin=False)
    save(book, tmp_path / "book.xlsx")
    with bare_calc.open(tmp_path / "book.xlsx") as doc:
        doc.set(*cell_of(book, "worked_choice"), choice)
        doc.recalculate()
        assert doc.get(*cell_of(book, "worked_shown")) == choice
        assert differences("Worked", cells(expected.values["Worked"]), cells(doc.values("Worked"))) == []
        doc.set(*cell_of(book, "worked_choice"), f"{choice} and more")
        assert "no longer in the list" in doc.get(*cell_of(book, "worked_shown"))
    assert len(worked_lines(expected)) > 10


def printed_pages(calc, book, folder):
    """The sheet of each page that Calc prints, and its words but for the footer and the rows' numbers."""
    save(book, folder / "book.xlsx", finished=True)
    with calc.open(folder / "book.xlsx") as doc:
        doc.export_pdf(folder / "book.pdf")
    text = subprocess.run(
        ["pdftotext", "-layout", folder / "book.pdf", "-"], capture_output=True, text=True, check=True
    )
    for page in text.stdout.split("\f")[:-1]:
        body, _, footer = page.rpartition("book.xlsx, ")
        yield (
            re.split(r"\s\s", footer)[0],
            [line.split() for line in body.splitlines() if line.strip() and not line.strip().isdigit()],
        )


def test_a_filled_workbook_with_spare_rows_prints_no_empty_page(name, calc, tmp_path):
    chosen = template(name)
    sizes = {
        table: rows + 130 * (not at)
        for at, (table, rows) in enumerate({**chosen.rows, **chosen.example_rows}.items())
    }
    pages = list(printed_pages(calc, chosen.workbook(chosen.example(), sizes).compute(), tmp_path))
    headers = {}
    for number, (sheet, lines) in enumerate(pages, start=1):
        new = [line for line in lines if line not in headers.get(sheet, [])]
        assert new, (number, sheet)
        headers.setdefault(sheet, lines)
    first = " ".join(word for line in pages[0][1] for word in line)
    assert first.index("Cross-check") < first.index("Approval") < first.index("Signature")
    assert [sheet for sheet, _ in pages].count("Worked") == 1


def test_more_spare_rows_print_nothing_more(name):
    def printed_rows(spare):
        sizes = {table: rows + spare for table, rows in {**chosen.rows, **chosen.example_rows}.items()}
        book = chosen.workbook(chosen.example(), sizes).compute()
        pages = {title: page for title, page in book.workbook.pages.items() if title != "Support"}
        ranges = {title: printing(page, book.values[title], True).ranges for title, page in pages.items()}
        return {title: sum(cells.end - cells.top for cells in own) for title, own in ranges.items()}

    chosen = template(name)
    few, many = printed_rows(400), printed_rows(800)
    assert {title: (few[title], rows) for title, rows in many.items() if rows > few[title]} == {}
