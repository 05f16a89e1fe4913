"""A workbook of an earlier release is still clean when today's functions have more to warn of."""

from dataclasses import replace

import pytest

from tests.books.workbooks import cell_of, edited, example_file, found, saved_example, stale
from xl_isoquant.books.carrying import carried_inputs
from xl_isoquant.books.check import check
from xl_isoquant.books.form import Form
from xl_isoquant.books.upgrade import upgrade
from xl_isoquant.functions import ipd_batch
from xl_isoquant.sheets import Input
from xl_isoquant.templates import template

LATER = "This is a later doubt."


@pytest.fixture
def later_warning(monkeypatch):
    monkeypatch.setattr(ipd_batch, "flag_amounts", lambda rows, *_: rows.warn(True, LATER))


def test_check_quotes_it_and_upgrade_puts_it_on_the_report(later_warning):
    outcome = check(example_file("ipd", 1))
    assert outcome.findings == []
    assert [note for note in outcome.notes if "and 44 more" in note and note.endswith(LATER)]
    assert LATER in upgrade(example_file("ipd", 1)).computed["cautions"]


def test_a_note_with_other_words_is_still_a_finding(later_warning, tmp_path):
    place = cell_of("ipd", "batch.note", 7, 1)
    assert found(edited("ipd", tmp_path, {place: stale("All is well.")}, 1)) == {place: "stale"}


def test_todays_workbook_cannot_lose_a_warning(tmp_path):
    place = cell_of("ipd", "batch.note", 0)
    assert found(edited("ipd", tmp_path, {place: stale("")})) == {place: "stale"}


def test_an_input_that_an_old_format_lacks_gets_its_earlier_value(monkeypatch):
    own, of = template("ipd"), Form.of

    def declare(book):
        own.declare(book)
        book.method.fields(Input("humidity", "Humidity", default=50, earlier=20))

    monkeypatch.setattr(Form, "of", lambda _, *sizes: of(replace(own, declare=declare), *sizes))
    assert carried_inputs(saved_example("ipd", 1))[0].fields["humidity"] == 20
