"""Solutions made from one another, with their uncertainties."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from xl_isoquant.cells import Range, Table, cell_function, one_of
from xl_isoquant.cells.context import error_value
from xl_isoquant.cells.records import Record, Records
from xl_isoquant.cells.results import Layout, Where
from xl_isoquant.cells.text import quoted
from xl_isoquant.cells.values import CellError
from xl_isoquant.core.dilution import MOST_SOLUTIONS, Series, Step
from xl_isoquant.core.errors import InputError, Refusal, Remark
from xl_isoquant.functions.combination import TOPIC
from xl_isoquant.functions.uncertainty_slips import may_be_per_cent

_LEAST_U = 5e-5  # of a volume or a concentration
_STOCK = "It has no parent, so it is a stock."
_COLUMNS = ("name", "parent", "aliquot", "u of aliquot", "volume", "u of volume", "kind of volume")
_read_kind = one_of(
    Literal["final", "added"],
    {
        "final volume": "final",
        "total": "final",
        "flask": "final",
        "diluent": "added",
        "diluent added": "added",
    },
)


@cell_function(
    TOPIC,
    example={
        "steps": [
            ["stock", None, 1000, 3, None, None],
            ["intermediate", "stock", 1, 0.00075, 10, 0.0431],
            ["working", "intermediate", 1, 0.00075, 10, 0.0431],
        ]
    },
)
def iq_dilution(steps: Range) -> Table:
    """The concentration and the uncertainty of each solution in a dilution scheme.

    A stock has no parent. Its aliquot is its concentration, with the volume left blank; or it is the mass of
    analyte, with the volume that it was dissolved in. A parent stands above the solutions made from it.

    Args:
        steps: A row per solution: name, parent, aliquot, its standard uncertainty, final volume in the same
            unit, and its standard uncertainty. "added" in a seventh column makes the volume that of the
            diluent. Text such as "0.3% rel" is relative.

    Items:
        conc: The solution's concentration, in the unit of its stock.
        u: Its standard uncertainty.
        u_rel: The same in per cent.
        u_step: The relative standard uncertainty of its own step alone, in per cent.
    """
    scheme = read_scheme(steps)
    series = scheme.series
    u_step = np.array([step.u_rel for step in series.steps])
    conc, u_rel = series.conc, series.u_rel
    scheme.layout.warnings += _notes(series.steps)
    return Table(
        {"conc": conc, "u": conc * u_rel, "u_rel": 100 * u_rel, "u_step": 100 * u_step}, scheme.layout
    )


def _notes(steps: tuple[Step, ...]) -> list[tuple[Where, str]]:
    """A further stock that has a volume may be a dilution whose parent was forgotten."""
    further = np.array([index > 0 and step.parent is None for index, step in enumerate(steps)], dtype=bool)
    figures = np.array([(s.aliquot, s.volume, s.u_aliquot, s.u_volume) for s in steps]).reshape(-1, 4)
    has_volume = figures[:, 1] != 1
    return [
        (further & has_volume, _STOCK),
        (further & ~has_volume, Remark(_STOCK)),
        (
            may_be_per_cent(figures[:, 2:], figures[:, :2], _LEAST_U).any(axis=1),
            "An uncertainty is read in the unit of its quantity, and is very small. A typed 1% is the number "
            '0.01: for a relative one, type "1% rel".',
        ),
    ]


@dataclass(frozen=True)
class Scheme:
    """The solutions that could be read. `layout` has the reason for each of the others."""

    series: Series
    index_of: dict[str, int]  # by name, in lower case
    layout: Layout


def read_scheme(steps: Range) -> Scheme:
    records = Records(steps, _COLUMNS, 6, MOST_SOLUTIONS)
    made: list[Step] = []
    index_of: dict[str, int] = {}
    faulty: set[str] = set()
    errors: dict[int, CellError] = {}
    for row, record in zip(records.layout.usable.tolist(), records, strict=True):
        name = ""
        try:
            name = record.text("name").lower()
            if name in index_of or name in faulty:
                raise InputError("repeats a name. Give each solution its own.", record.place)
            made.append(_step(record, index_of, faulty))
            index_of[name] = len(made) - 1
        except Refusal as refusal:
            errors[row] = error_value(refusal)
            faulty.add(name)
    usable = np.array([row for row in records.layout.usable if row not in errors], dtype=np.intp)
    return Scheme(Series(tuple(made)), index_of, replace(records.layout, usable=usable, errors=errors))


def _step(record: Record, index_of: dict[str, int], faulty: set[str]) -> Step:
    parent = record.text("parent") if record.has("parent") else "-"
    if parent.lower() in faulty:
        raise InputError(f"its parent {quoted(parent)} has an error. Correct that first.", record.place)
    if parent != "-" and parent.lower() not in index_of:
        raise InputError(
            f"its parent {quoted(parent)} is not a solution above it. Check the name.", record.place
        )
    aliquot = record.number("aliquot")
    figures = [aliquot, record.uncertainty("u of aliquot", aliquot), 1.0, 0.0]
    if parent != "-" or record.has("volume") or (record.has("u of volume") and record.number("u of volume")):
        figures[2] = record.number("volume")
        figures[3] = record.uncertainty("u of volume", figures[2])
    added = record.word("kind of volume", _read_kind, "final") == "added"
    try:
        return Step(index_of.get(parent.lower()), figures[0], figures[1], figures[2], figures[3], added)
    except InputError as refusal:
        raise InputError(refusal.message, record.place) from None
