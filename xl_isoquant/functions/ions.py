"""Reading the arguments that describe an ion: its formulae, enrichment, clusters and transitions."""

import re
from dataclasses import replace

import numpy as np

from xl_isoquant.cells import Range, Rows, kinds, note, observations
from xl_isoquant.cells.ranges import holds_error, label
from xl_isoquant.cells.text import parse_number, quoted
from xl_isoquant.cells.values import BadCell, CellError
from xl_isoquant.core.arrays import Floats, Integers
from xl_isoquant.core.chemical_formula import Formula, parse_formula, parse_label
from xl_isoquant.core.errors import InputError, refuse_where
from xl_isoquant.core.patterns import ONE_CLUSTER, Clusters, Enrichment, Ion
from xl_isoquant.core.transitions import nominal_peak

PURE_LABELS = "No enrichment is given, so the labels are taken as 100 % pure."
LOW_ENRICHMENT = "The enrichment given is below 50 %. For 98 atom %, type 0.98 with no per cent sign."
MINOR_MAIN = "Another cluster is larger than the main one. Check the formulae, and which share is which."
MOST_SHIFT = 6
_NAMED_VALUE = re.compile(r"(\S*?[A-Za-z]\]?)[ :=]+(\d*[.,]?\d+ ?%?)(?:[ ;,]+|$)")


def read_ion(precursor: str, product: str = "", argument: str = "precursor") -> Ion:
    return Ion(parse_formula(precursor, argument), parse_formula(product, "product") if product else None)


def optional_text(cells: Range | None) -> str:
    return kinds.text(cells) if cells and cells.filled else ""


def texts_of(rows: Rows, argument: Range | None) -> list[str]:
    """Each row's text with its case kept, as CO is not Co; "" where the argument is blank or omitted."""
    return rows.labels(argument, as_typed=True) if argument else [""] * len(rows)


def enrichment_text(cells: Range | None) -> str:
    """The argument as one cell would hold it: `0.98`, or `13C 0.99 D 0.98` from a table of two columns."""
    if cells is None:
        return ""
    for cell in cells.cells:
        if isinstance(cell, CellError):
            raise BadCell(holds_error(cell, cells.name))
    if cells.height == 2 and cells.width > 1 and all(parse_label(str(cell)) for cell in cells.row(0)):
        cells = cells.transposed()
    words = [label(cell) for cell in cells.cells if cell is not None]
    if cells.header_end() and not parse_label(words[0]):
        words = words[cells.width :]
    return " ".join(words)


def parse_enrichment(text: str, formula: Formula) -> Enrichment:
    """One atom fraction for every label, or one for each kind. No text means pure labels."""
    if not text:
        return 1.0
    if parse_number(text.removesuffix("%")) is not None:
        return _atom_fraction(text)
    pairs = _NAMED_VALUE.findall(text) if len(text) < 200 else []
    named = {atom: _atom_fraction(value) for name, value in pairs if (atom := parse_label(name))}
    if not named or len(named) < len(pairs) or _NAMED_VALUE.sub("", text):
        raise InputError(
            f"{quoted(text)} is not understood. Give one atom fraction, such as 0.98, or name each label "
            'once: "13C 0.99; D 0.98".',
            "enrichment",
        )
    if missing := [atom for atom in formula.labels if atom not in named]:
        raise InputError(f"has no value for {missing[0]}. Give one for each kind of label.", "enrichment")
    return named


def _atom_fraction(text: str) -> float:
    value = parse_number(text.removesuffix("%")) or 0.0
    fraction = value / 100 if text.endswith("%") or value >= 50 else value
    if not 0 < fraction <= 1:
        raise InputError(
            f"is {quoted(text)}. Give an atom fraction such as 0.98, or a percentage from 50 to 100.",
            "enrichment",
        )
    return fraction


def enrichment_notes(text: str, formula: Formula) -> list[str]:
    if not formula.labels:
        return []
    if not text:
        return [PURE_LABELS]
    typed = parse_enrichment(text, formula)
    least = typed if isinstance(typed, float | int) else min(typed[atom] for atom in formula.labels)
    return [LOW_ENRICHMENT] if least < 0.5 else []


def read_clusters(cells: Range | None) -> Clusters:
    """Rows of hydrogen shift and share. The shares are fractions or per cent, and are scaled to sum to 1."""
    if cells is None:
        return ONE_CLUSTER
    if cells.width != 2 and cells.height == 2:
        cells = cells.transposed()
    if cells.width != 2:
        raise InputError("needs two columns: the hydrogen shift, such as -1, and its share.", "clusters")
    table = cells.matrix()
    table = table[~np.isnan(table).all(axis=1)]
    if not len(table):
        return ONE_CLUSTER
    refuse_where(np.isnan(table), "needs both a hydrogen shift and a share.", "clusters")
    shifts, shares = whole_shifts(table[:, 0], "clusters"), table[:, 1]
    refuse_where(shares < 0, "has a negative share. Leave out a cluster that is not there.", "clusters")
    total = shares.sum()
    if min(abs(total - 1), abs(total / 100 - 1)) > 0.011:
        raise InputError(
            f"has shares that sum to {total:g}. List every cluster, shift 0 too, so that they sum to 1.",
            "clusters",
        )
    if shifts[shares.argmax()] and shares.max() > shares[np.equal(shifts, 0)].sum():
        note(MINOR_MAIN)
    return {shift: float(share / total) for shift, share in zip(shifts, shares, strict=True) if share}


def read_shifts(cells: Range) -> tuple[list[int], Integers]:
    """The hydrogen shifts, and their places in the range."""
    rows = observations(cells)
    if len(rows) and rows.layout.usable.max() > 4 * MOST_SHIFT:
        raise InputError("has long gaps. List the shifts side by side.", cells.name)
    return whole_shifts(rows[cells], cells.name), rows.layout.usable


def whole_shifts(values: Floats, argument: str) -> list[int]:
    bad = (values != np.round(values)) | (np.abs(values) > MOST_SHIFT)
    refuse_where(
        bad, f"a shift is a whole number of hydrogens, from -{MOST_SHIFT} to {MOST_SHIFT}.", argument
    )
    shifts = [int(value) for value in values]
    repeated = [shifts.index(shift) < index for index, shift in enumerate(shifts)]
    refuse_where(repeated, "repeats a shift. Give each once.", argument)
    return shifts


def without_title(transitions: Range) -> Range:
    """The transitions with any title above them made blank, so that rows stay aligned."""
    cells = list(transitions.cells)
    first = next((index for index, cell in enumerate(cells) if cell is not None), 0)
    title = cells[first]
    is_words = isinstance(title, str) and not re.search(r"\d\d", title) and bool(re.search(r"\w", title))
    if transitions.headed and transitions.filled > 1 and is_words:
        cells[first] = None
    return replace(transitions, cells=cells)


def read_peaks(rows: Rows, transitions: Range, ion: Ion, indexes: list[int]) -> tuple[list[int], Integers]:
    """Those of the rows at `indexes` whose transition can be read, and their peaks. The others fail."""
    texts, read, peaks = texts_of(rows, transitions), [], []
    for index in indexes:
        try:
            peaks.append(nominal_peak(texts[index], ion, transitions.name))
            read.append(index)
        except InputError as refusal:
            rows.refuse(index, InputError(refusal.message, transitions.name, index))
    return read, np.array(peaks, dtype=np.intp).reshape(-1, 2)
