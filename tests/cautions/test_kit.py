"""The line Cautions itself, in every template."""

import re
from dataclasses import replace

import pytest

from tests.templates.checks import cells, computed
from xl_isoquant.sheets import Input, Inputs, Item
from xl_isoquant.sheets.book import role
from xl_isoquant.templates import template, templates


def purity_with(more, **fields):
    """The smallest template, with more declared in it."""
    own = template("purity")

    def declare(book):
        own.declare(book)
        more(book)

    example = own.example()
    inputs = Inputs(example.fields | fields, example.tables)
    return replace(own, declare=declare).workbook(inputs, own.example_rows).compute()


@pytest.mark.parametrize("name", templates())
def test_every_report_has_the_line_on_its_first_page(name):
    book = computed(name)
    assert book.workbook.names["cautions"].startswith("Report!")
    assert book.workbook.places["cautions"].row == book.workbook.places["cross_check"].row + 1
    assert "could not be checked" not in book.cautions()
    assert not computed(name, "empty")["cautions"].startswith("None")
    assert book.workbook.compute(addin=False)["cautions"] != "None"


@pytest.mark.parametrize("name", templates())
def test_every_uncertainty_says_its_k(name):
    result, k = re.compile(r"\d ± \d"), re.compile(r"\bk\b")
    book = computed(name)
    assert [
        line for line in template(name).headline(book) if result.search(line) and not k.search(line)
    ] == []
    for title, grid in book.values.items():
        texts = [value for value in cells(grid).values() if isinstance(value, str)]
        if role(title) == "Report" and any(map(result.search, texts)):
            assert any(map(k.search, texts)), title


def test_a_warning_of_the_core_arrives_unasked_and_a_reason_does_not():
    def more(book):
        ratio = Item("ratio", "Ratio", core_only=True)
        arguments = {"qualifier": "[typed_area]", "quantifier": "10", "reference": "0.4"}
        book.method.fields(Input("typed_area", "Area"))
        book.results.call("extra", 1, "IQ_ION_RATIO", arguments, ratio)

    assert (
        "Results, extra, row 1: The qualifier's area is negative."
        in purity_with(more, typed_area=-1).cautions()
    )
    refused = purity_with(more, typed_area="n.d.")
    assert "not detected" in refused.column("extra.note")[0]
    assert "extra" not in refused.cautions()


def test_those_that_do_not_fit_are_counted_and_listed():
    words = [f"Doubt {n} is about {'this and ' * 12}that." for n in range(8)]
    book = purity_with(lambda book: [book.caution("A doubt", "TRUE", said) for said in words])
    listed = [entry.partition(" ")[2] for entry in book.column("all_cautions.words") if entry]
    assert listed[-8:] == words
    assert book["cautions"].endswith(f"The sheet Report cautions has all {len(listed)} cautions.")
    assert len(book["cautions"]) < 440
    assert book.cautions().endswith(" ".join(words))


def test_a_caution_that_cannot_be_worked_out_is_not_passed_over():
    book = purity_with(lambda book: book.caution("The drift", "1/0>1", "It drifts."))
    assert "The drift: this could not be checked." in book.cautions()


@pytest.mark.parametrize(("typed", "doubted"), [(0.1, True), (10, False), (0, False), (None, False)])
def test_a_per_cent_typed_as_a_fraction_is_named(typed, doubted):
    book = purity_with(lambda book: book.method.fields(Input("loss", "Loss", unit="%")), loss=typed)
    assert ("Method, Loss: it is below 1 %" in book.cautions()) == doubted
