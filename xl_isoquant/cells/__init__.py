"""Cell values to arrays and back. This module gathers what a cell function's declaration needs."""

from xl_isoquant.cells.catalogue import cell_function
from xl_isoquant.cells.context import note, remark
from xl_isoquant.cells.kinds import (
    Confidence,
    Count,
    NonNegative,
    Number,
    Positive,
    Probability,
    Text,
    one_of,
)
from xl_isoquant.cells.ranges import Range
from xl_isoquant.cells.results import Summary, Table
from xl_isoquant.cells.rows import Rows, observations, samples

__all__ = [
    "Confidence",
    "Count",
    "NonNegative",
    "Number",
    "Positive",
    "Probability",
    "Range",
    "Rows",
    "Summary",
    "Table",
    "Text",
    "cell_function",
    "note",
    "observations",
    "one_of",
    "remark",
    "samples",
]
