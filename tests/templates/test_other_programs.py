"""With no Excel at hand, two programs that know it read each template's example."""

import zipfile

import pytest
from openxml_audit import OpenXmlValidator

from tests.templates.checks import computed, differences
from tests.templates.third_engine import SavedValues
from xl_isoquant.sheets.xlsx import save
from xl_isoquant.templates import templates


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    def path_of(name):
        if not (path := folder / f"{name}.xlsx").exists():
            save(computed(name), path)
        return path

    folder = tmp_path_factory.mktemp("examples")
    return path_of


def disagreements(path):
    book, found, compared = SavedValues(path), [], 0
    for sheet in book.sheets:
        saved, theirs = book.saved(sheet), book.evaluated(sheet)
        found += differences(sheet, saved, saved | theirs)
        compared += len(theirs)
    assert compared > 100
    return found


def faults(path):
    return [str(error) for error in OpenXmlValidator().validate(path).errors]


def spoiled(path, folder, old, new):
    """A copy with a change in the first place that has `old`, on each sheet."""
    with zipfile.ZipFile(path) as file, zipfile.ZipFile(copy := folder / path.name, "w") as changed:
        for part in file.namelist():
            changed.writestr(part, file.read(part).replace(old, new, int("worksheets/sheet" in part)))
    return copy


@pytest.mark.parametrize("name", templates())
def test_the_evaluator_of_pyopenvba_gives_each_saved_value(name, example):
    assert disagreements(example(name))[:20] == []


@pytest.mark.parametrize("name", templates())
def test_openxml_audit_finds_no_error(name, example):
    assert faults(example(name))[:20] == []


def test_both_programs_notice_a_fault(example, tmp_path):
    assert disagreements(spoiled(example("ipd"), tmp_path, b"<f>", b"<f>1&amp;"))
    assert faults(spoiled(example("ipd"), tmp_path, b"<sheetData>", b"<sheetData><rows/>"))
