"""The states in which people leave a template: with its example, empty, or half filled."""

import random

from xl_isoquant.sheets import Inputs


def example(template):
    return template.example_workbook()


def empty(template):
    return template.workbook(rows=template.example_rows)


def half(template, seed=0, share=0.15):
    """The example with the later rows of its tables not typed yet, and gaps here and there."""
    chance, inputs = random.Random(seed), template.example()

    def with_gaps(cells):
        return {name: None if chance.random() < share else value for name, value in cells.items()}

    tables = {
        name: [with_gaps(row) for row in rows[: chance.randint(len(rows) // 2, len(rows))]]
        for name, rows in inputs.tables.items()
    }
    return template.workbook(Inputs(with_gaps(inputs.fields), tables), template.example_rows)


def spoiled(template, seed=0):
    """The example with three numbers pasted over by text, a zero or a negative number."""
    chance, inputs = random.Random(seed), template.example()
    holders = [inputs.fields, *(row for rows in inputs.tables.values() for row in rows)]
    numbers = [(cells, name) for cells in holders for name in cells if type(cells[name]) in (int, float)]
    for cells, name in chance.sample(numbers, 3):
        cells[name] = chance.choice(["n.d.", "see note", 0, -1])
    return template.workbook(inputs, template.example_rows)


FILLINGS = {"example": example, "empty": empty, "half": half, "spoiled": spoiled}
