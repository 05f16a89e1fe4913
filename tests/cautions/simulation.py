"""Many simulated batches through one real workbook, which is loaded once. `pytest -s` prints the figures."""

import math

import numpy as np

from xl_isoquant.hosts.embedded import read_sheet, ready_engine
from xl_isoquant.sheets import COMPLETE, Computed
from xl_isoquant.sheets.copies import copy_of
from xl_isoquant.templates import template


class _Sheets(dict):
    """Reads a sheet from the engine when it is first asked for."""

    def __init__(self, engine, pages):
        self.engine, self.pages = engine, pages

    def __missing__(self, title):
        self[title] = read_sheet(self.engine, title, self.pages[title].cells)
        return self[title]


def _columns(inputs):
    """Each field and each column of a table, as a column of cells."""

    def cell(value):
        return ["" if value is None else value.item() if isinstance(value, np.generic) else value]

    tables = {
        f"{table}.{column}": [cell(row.get(column)) for row in rows]
        for table, rows in inputs.tables.items()
        for column in {column for row in rows for column in row}
    }
    return {name: [cell(value)] for name, value in inputs.fields.items()} | tables


def batches(name, make_inputs, count, seed, rows=None):
    """The computed workbook for each `make_inputs(random)`. Read it before asking for the next.

    Every batch must fill the same cells as the first. `random` is a numpy Generator.
    """
    random, chosen = np.random.default_rng(seed), template(name)
    workbook = chosen.workbook(inputs := make_inputs(random), dict.fromkeys(chosen.rows, 2) | (rows or {}))
    engine = ready_engine({title: page.cells for title, page in workbook.pages.items()}, workbook.names)
    before = _columns(inputs)
    for number in range(count):
        now = _columns(make_inputs(random)) if number else before
        assert {n: len(cells) for n, cells in now.items()} == {n: len(cells) for n, cells in before.items()}
        for field in (field for field in now if now[field] != before[field]):
            # The engine holds a table's copy as constants, and a field's as a formula.
            place = workbook.places[copy_of(field) if "." in field else field]
            engine.set_values_batch(place.sheet, place.row + 1, place.column + 1, now[field])
        before = now
        engine.evaluate_all()
        book = Computed(workbook, _Sheets(engine, workbook.pages))
        assert book["input_state"] == COMPLETE
        assert book["cross_check"].startswith("Passed")
        yield book


def assert_covers(covered, stated, independent=None):
    """The share is no more than 2.6 binomial standard errors below the stated one (a 0.5 % test)."""
    error = math.sqrt(stated * (1 - stated) / (independent or len(covered)))
    print(f"covered: {np.mean(covered):.1%}, stated: {stated:.1%}")
    assert np.mean(covered) >= stated - 2.6 * error


def assert_rarely_cautioned(cautions):
    drawn = [caution for caution in cautions if caution != "None"]
    print(f"cautioned: {len(drawn)} of {len(cautions)}")
    assert len(drawn) <= len(cautions) / 10, drawn[:5]
