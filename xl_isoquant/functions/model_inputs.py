"""The arguments that every function of a measurement equation shares: `model`, `inputs`, `correlation`."""

import math
from collections.abc import Sequence
from typing import cast

from xl_isoquant.cells import Range, note
from xl_isoquant.cells.correlations import read_correlation
from xl_isoquant.cells.freedom import blank_if_infinite
from xl_isoquant.cells.ranges import holds_error, label
from xl_isoquant.cells.records import Record, Records
from xl_isoquant.cells.results import Layout
from xl_isoquant.cells.text import option_word
from xl_isoquant.cells.values import BadCell, CellError
from xl_isoquant.core.equation import Equation
from xl_isoquant.core.equation_parser import parse_equation
from xl_isoquant.core.equation_words import matching_names
from xl_isoquant.core.errors import InputError
from xl_isoquant.core.quantities import MOST_INPUTS, Distribution, Inputs, Quantity
from xl_isoquant.functions.combination import read_distribution

_COLUMNS = ("name", "value", "uncertainty", "distribution", "degrees of freedom")
MOST_RELATIVE_U = 10  # times the value. A correction may be smaller than its uncertainty, but seldom so much


def read_model(model: Range, inputs: Range, correlation: Range | None) -> tuple[Equation, Inputs, Layout]:
    records = Records(_row_per_input(inputs), _COLUMNS, 3, MOST_INPUTS)
    _check_titles(records)
    given = Inputs(tuple(map(_quantity, records)))
    equation = _read_equation(model, given.names)

    def find(name: str) -> int | None:
        matches = matching_names(name, given.names)
        return matches[0] if len(matches) == 1 else None

    matrix = read_correlation(correlation, records.layout, find)
    if matrix is not None:
        given = Inputs(given.quantities, tuple(map(tuple, matrix.tolist())))
    return equation, given, records.layout


def _read_equation(model: Range, names: Sequence[str]) -> Equation:
    """The model in one cell, or in a range with a step in each."""
    lines, cells = [], model.down()
    for row, cell in enumerate(cells.cells):
        if isinstance(cell, CellError):
            reason = (
                f'{cells.place(row)}: {holds_error(cell).reason} Type the model as text, with no "=" first.'
            )
            raise BadCell(CellError(cell.code, reason))
        lines.append("" if cell is None else cell if isinstance(cell, str) else label(cell))
    equation = parse_equation("\n".join(lines).rstrip(), names)
    if not equation.used:
        raise InputError(
            'uses none of the inputs. Type it as text such as m*P/V, with no "=" first.', "model"
        )
    note(*equation.notes)
    return equation


def _row_per_input(inputs: Range) -> Range:
    """Names along the top and numbers below them are the same table, turned."""
    if not 3 <= inputs.height <= len(_COLUMNS) or type(inputs.row(1)[0]) not in (int, float):
        return inputs
    return inputs.transposed() if all(isinstance(c, str | None) for c in inputs.row(0)) else inputs


def _check_titles(records: Records) -> None:
    second, third = (option_word(str(records.titles.get(column, ""))) for column in _COLUMNS[1:3])
    if second in ("u", "ux", "sd") or "uncertaint" in second:
        raise InputError("has the uncertainty in its second column. Put the value there.", "inputs")
    if any(word in third for word in ("expanded", "halfwidth", "tolerance")):
        raise InputError("needs standard uncertainties in its third column. Use IQ_TYPE_B.", "inputs")


def _quantity(record: Record) -> Quantity:
    name, value = record.text("name"), record.number("value")
    u = record.uncertainty("uncertainty", value)
    distribution = cast(Distribution, record.word("distribution", read_distribution, "normal"))
    df = blank_if_infinite(record.cell("degrees of freedom"))
    if distribution == "t" and not record.has("degrees of freedom"):
        note(f"{name} has a t distribution but no degrees of freedom, so it is normal.")
    if value and u > MOST_RELATIVE_U * abs(value):
        note(
            f"The uncertainty of {name} is over {MOST_RELATIVE_U} times its value. Check that the two are in "
            "the same unit, and are not swapped."
        )
    return Quantity(name, value, u, distribution, df.number() if df.filled else math.inf)
