"""`new`, `demo` and `functions`, and the safe writing that all commands share."""

from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet.cell_range import CellRange

from tests.support import run_command
from xl_isoquant.cli.output import new_file
from xl_isoquant.core.errors import InputError
from xl_isoquant.functions import catalogue
from xl_isoquant.templates import templates


def test_new_writes_a_template_of_the_size_asked_for(tmp_path):
    assert run_command("new", "IPD", "--rows", 7, "-o", tmp_path / "a b.xlsx")[0] == 0
    file = openpyxl.load_workbook(tmp_path / "a b.xlsx")
    ((sheet, cells),) = file.defined_names["injections_sample"].destinations
    assert [cell.value for (cell,) in file[sheet][cells]] == [None] * 7


def test_any_table_that_can_grow_is_sized_by_its_name(tmp_path):
    def sizes(path):
        names = openpyxl.load_workbook(path).defined_names
        ranges = (next(names[name].destinations)[1] for name in ("samples_area", "standards_area"))
        return [CellRange(cells).size["rows"] for cells in ranges]

    new, grown, filled = (tmp_path / f"{name}.xlsx" for name in ("new", "grown", "filled"))
    assert (
        run_command("new", "calibration", "--example", "--rows", "Standards=17", "--rows", 12, "-o", new)[0]
        == 0
    )
    assert run_command("upgrade", new, "--rows", "standards=23", "-o", grown)[0] == 0
    standards = Path(__file__).parents[2] / "workbooks/inputs/calibration-standards.csv"
    assert (
        run_command(
            "fill", "calibration", standards, "--rows=standards=31", "--rows=samples=5", "-o", filled
        )[0]
        == 0
    )
    assert [sizes(path) for path in (new, grown, filled)] == [[12, 17], [12, 23], [5, 31]]
    code, _, message = run_command("upgrade", new, "--rows", "standards=3", "-o", tmp_path / "small.xlsx")
    assert (code, "--rows standards=14 or more" in message) == (2, True)


def test_an_existing_file_is_kept_unless_forced(tmp_path):
    (path := tmp_path / "mine.xlsx").write_text("mine")
    code, _, printed = run_command("new", "purity", "--example", "-o", path)
    assert (code, path.read_text()) == (2, "mine")
    assert "--force" in printed
    assert run_command("new", "purity", "--example", "-o", path, "--force")[0] == 0
    assert openpyxl.load_workbook(path).sheetnames[0] == "Report"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nonsense", "-o", "a.xlsx"], "ipd"),
        (["ipd", "--rows", "0", "-o", "a.xlsx"], "1 to 30,000"),
        (["ipd", "--rows", "99999999", "-o", "a.xlsx"], "1 to 30,000"),
        (["ipd", "--rows", "many", "-o", "a.xlsx"], "--rows injections=200"),
        (["calibration", "--rows", "blanks=9", "-o", "a.xlsx"], "samples, standards"),
        (["ipd", "-o", "a.csv"], ".xlsx"),
        (["ipd", "-o", "missing/a.xlsx"], "does not exist"),
        (["ipd", "-o", "."], "is a folder"),
    ],
)
def test_a_refusal_names_the_cure_and_leaves_nothing(arguments, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, _, printed = run_command("new", *arguments)
    assert (code, list(tmp_path.iterdir())) == (2, [])
    assert words in printed


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (path := tmp_path / "mine.xlsx").write_text("mine")
    with pytest.raises(InputError, match="No space left"), new_file(path, True, ".xlsx") as draft:
        draft.write_text("half")
        raise OSError(28, "No space left on device")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "mine")


def test_demo_writes_every_example_and_never_overwrites(tmp_path):
    code, printed, _ = run_command("demo", "-o", tmp_path / "demo")
    assert code == 0
    assert {path.stem for path in (tmp_path / "demo").iterdir()} == set(templates())
    assert printed.count("Passed: Results and Audit agree") == len(templates())
    assert "Influent 1, COC: 0.31" in printed
    code, _, printed = run_command("demo", "-o", tmp_path / "demo")
    assert code == 2
    assert "--force" in printed


def test_functions_lists_and_describes():
    assert all(function.signature in run_command("functions")[1] for function in catalogue().values())
    assert "u_ratio" in run_command("functions", "ipd")[1]
    assert run_command("functions", "nonsense")[0] == 2
