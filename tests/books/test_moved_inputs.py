"""Inputs are read where the formulas read them, wherever their names have gone."""

import re

import pytest
from xlsxwriter.utility import xl_range

from tests.books.workbooks import cell_of, example_file, found, rewritten, saved_example
from xl_isoquant.books.blueprint import SOURCES
from xl_isoquant.books.check import check
from xl_isoquant.books.fill import gather
from xl_isoquant.books.saved import Saved
from xl_isoquant.books.upgrade import upgrade
from xl_isoquant.sheets.xlsx import save
from xl_isoquant.templates import template, templates


def rows_of(name, table, first, count):
    """The sheet and the address of so many whole rows of a table."""
    places = [p for n, p in saved_example(name).blueprint.inputs.items() if n.startswith(f"{table}.")]
    return places[0].sheet, xl_range(*places[0].cell(first), *places[-1].cell(first + count - 1))


@pytest.mark.parametrize("name", templates())
def test_the_names_of_the_inputs_are_not_needed(name, tmp_path):
    today = template(name)
    sizes = {table: rows + 3 for table, rows in {**today.rows, **today.example_rows}.items()}
    save(today.workbook(today.example(), sizes).compute(), whole := tmp_path / "whole.xlsx")
    names = "|".join(copied.replace(".", "_") for copied in Saved(whole).blueprint.copies)
    broken = rewritten(
        whole,
        tmp_path / "broken.xlsx",
        lambda _, xml: re.sub(rf'(<definedName name="(?:{names})">[^!]*!)[^<]*', r"\1$B$2:$B$3", xml),
    )
    saved = Saved(broken)
    assert saved.area("analyst").rows == 2
    assert (saved.sizes, saved.inputs()) == (sizes | {SOURCES: 1}, Saved(whole).inputs())


def test_cutting_and_pasting_in_calc_is_no_finding_and_no_misreading(calc, tmp_path):
    before = saved_example("calibration").inputs()
    rows = saved_example("calibration").sizes["samples"]
    with calc.open(example_file("calibration")) as doc:
        doc.set(*cell_of("calibration", "analyst"), "A. N. Other")
        doc.cut_and_paste(*cell_of("calibration", "analyst"), cell_of("calibration", "laboratory")[1])
        doc.cut_and_paste(
            *rows_of("calibration", "samples", 0, rows - 1), rows_of("calibration", "samples", 1, rows - 1)[1]
        )
        doc.save_as(path := tmp_path / "moved.xlsx")
    outcome, upgraded = check(path), upgrade(path)
    assert [finding for finding in outcome.findings if finding.kind != "excluded"][:5] == []
    assert any("have moved" in note and "analyst" in note for note in outcome.notes)
    assert (upgraded.left_behind, upgraded.changes) == ([], [])
    carried = upgraded.computed.workbook.inputs
    assert carried.tables["samples"] == [{}, *before.tables["samples"]]
    assert (carried.fields["laboratory"], carried.fields["analyst"]) == ("A. N. Other", None)
    assert gather(template("calibration"), [], path).inputs.fields["laboratory"] == "A. N. Other"


@pytest.mark.parametrize("where", [-2, 3], ids=["above the table", "within it"])
def test_an_inserted_row_is_a_finding_and_upgrade_loses_nothing(where, calc, tmp_path):
    place = saved_example("ipd").blueprint.places["injections.sample"]
    injections = saved_example("ipd").inputs().tables["injections"]
    assert len(injections) == place.rows
    with calc.open(example_file("ipd")) as doc:
        doc.insert_row(place.sheet, place.row + where)
        doc.save_as(path := tmp_path / "inserted.xlsx")
    assert "formula" in found(path).values()
    upgraded = upgrade(path)
    assert [row for row in upgraded.computed.workbook.inputs.tables["injections"] if row] == injections
    assert upgraded.left_behind == []


def test_the_choice_on_worked_is_upgraded_but_is_no_part_of_the_method(calc, tmp_path):
    with calc.open(example_file("ipd")) as doc:
        doc.set(*cell_of("ipd", "worked_choice"), "9")
        doc.save_as(path := tmp_path / "chosen.xlsx")
    assert found(path) == {}
    assert upgrade(path).computed["worked_row"] == 9
    assert "worked_choice" not in gather(template("ipd"), [], path).inputs.fields
