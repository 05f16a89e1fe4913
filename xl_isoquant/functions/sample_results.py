"""A batch's results as a lab reports them: one line per sample and analyte."""

import math

import numpy as np

from xl_isoquant.cells import Positive, Range, Rows, Table, cell_function, note, samples, slips
from xl_isoquant.cells.lookup import Lookup
from xl_isoquant.cells.results import blank_if_nan
from xl_isoquant.cells.text import quoted
from xl_isoquant.cells.values import NA, BadCell, Cell, CellError, NotDetected
from xl_isoquant.core.arrays import Floats, Integers
from xl_isoquant.core.batch import group_means, number_groups
from xl_isoquant.core.errors import InputError, NotAvailable, Refusal
from xl_isoquant.core.recovery import recovery

Line = tuple[str, str]  # sample and analyte
_LIMITS = "analyte, LOD, LOQ, u(c), its level, u(c) at the low level, the low level"


@cell_function(
    "Isotope dilution",
    example={
        "conc": [[0.52], [0.55], [0.004]],
        "sample_names": [["Inlet"], ["Inlet"], ["Outlet"]],
        "analytes": "COC",
        "limits": [["COC", 0.002, 0.007, 14.5]],
    },
)
def iq_sample_results(
    conc: Range,
    sample_names: Range,
    analytes: Range,
    limits: Range | None = None,
    k: Positive = 2,
    added: Range | None = None,
    unspiked: Range | None = None,
    u_blank: Range | None = None,
) -> Table:
    """Each sample's mean, uncertainty, LOD or LOQ flag and QC recovery: a row per sample and analyte.

    The rows come in order of first appearance. Injections of the same sample and analyte are replicates.

    Args:
        conc: The concentration from each injection.
        sample_names: The sample of each injection.
        analytes: The analyte of each injection.
        limits: A row per analyte: name, LOD, LOQ and the method's u(c) in per cent. Any may be blank.
            For a u(c) at two levels, three more columns: that u(c)'s concentration, the u(c) at a lower
            level, and that level's concentration.
        k: The coverage factor. Default 2.
        added: For an injection of a QC, the concentration that was added.
        unspiked: For an injection of a QC, the name of the sample that it was made from. Blank means a
            matrix free of the analyte.
        u_blank: For each injection, the standard uncertainty from the scatter of the blanks.

    Items:
        mean: The mean of the replicates.
        sample: The sample's name.
        analyte: The analyte's name.
        n: The number of injections with a result.
        rsd: Their relative standard deviation, in per cent.
        expanded: k × u(c) × the mean, combined with u_blank. Replicate injections do not reduce it.
        flag: "below LOD", "below LOQ", or blank.
        recovery: A QC's mean recovery, in per cent.
        u_c: The u(c) that holds for this mean, in per cent. Between two levels, the absolute uncertainty
            is interpolated; outside them, the nearer level's u(c) holds.
    """
    rows = _injections(conc, sample_names, analytes, added, unspiked, u_blank)
    keys = list(zip(rows.labels(sample_names), rows.labels(analytes), strict=True))
    lines, groups = number_groups([(sample.lower(), analyte.lower()) for sample, analyte in keys])
    first = np.unique(groups, return_index=True)[1].tolist()
    found = group_means(rows[conc], groups, len(lines))
    table = Lookup(limits, _LIMITS, optional=5) if limits else None
    bounds = [_limits(table, keys[at][1]) for at in first]
    slips.note_fraction("The u(c) in limits", [row[2:5:2] for row in bounds if isinstance(row, list)], 1)
    scatter = _from_blanks(rows, u_blank, found_in=rows[conc], groups=groups, lines=len(lines))
    recoveries, problems = _recoveries(rows, conc, added, unspiked, lines, groups, found.mean)
    mean_recovery = group_means(recoveries, groups, len(lines)).mean
    none = NotAvailable("No injection of this sample has a result.")
    means = found.mean.tolist()
    u_c = [_u_c(mean, bound, keys[at][1]) for mean, bound, at in zip(means, bounds, first, strict=True)]
    return Table.of(
        len(lines),
        mean=[none if math.isnan(mean) else mean for mean in means],
        sample=[keys[at][0] for at in first],
        analyte=[keys[at][1] for at in first],
        n=found.n,
        rsd=blank_if_nan(np.where(found.mean > 0, 100 * found.sd / found.mean, np.nan)),
        expanded=[_expanded(*line, k) for line in zip(means, u_c, scatter.tolist(), strict=True)],
        flag=[_flag(mean, bound) for mean, bound in zip(means, bounds, strict=True)],
        recovery=[problems.get(line, value) for line, value in enumerate(blank_if_nan(mean_recovery))],
        u_c=u_c,
    )


def _injections(conc: Range, sample_names: Range, analytes: Range, *others: Range | None) -> Rows:
    """The rows that have both names, with or without a result."""
    named_by = [names for names in (sample_names, analytes) if not names.is_single]
    labels = [sample_names, analytes, *others]
    rows = samples(conc, labels=labels, may_be_blank=[conc, *labels], named_by=named_by)
    for error in rows.layout.errors.values():
        if not isinstance(error, NotDetected):
            raise BadCell(error)
        note(f"{error.reason} It is left out.")
    for names in (sample_names, analytes):
        for at, name in enumerate(rows.labels(names)):
            if not name:
                note(f"{rows.place(names, at)}: is blank, so that row is left out.")
                rows.layout.errors[int(rows.layout.usable[at])] = CellError(NA)
    rows.layout.usable = rows.layout.usable[~rows.failed()]
    return rows


def _from_blanks(rows: Rows, u_blank: Range | None, found_in: Floats, groups: Integers, lines: int) -> Floats:
    """Each line's mean u_blank. Replicate injections share their contamination, so they do not reduce it."""
    given = rows.readings(u_blank)
    for at, value in enumerate(given):
        if not (value is None or (isinstance(value, float) and value >= 0)):
            raise InputError("needs zero or a positive number. Correct it, or clear it.", "u_blank", at)
    values = np.nan_to_num(np.array(given, dtype=float))
    return group_means(np.where(np.isnan(found_in), np.nan, values), groups, lines).mean


def _limits(table: Lookup | None, analyte: str) -> list[float] | Refusal:
    try:
        return table.row(analyte) if table else [math.nan] * 6
    except Refusal as refusal:
        return refusal


def _u_c(mean: float, limits: list[float] | Refusal, analyte: str) -> float | str | Refusal:
    if isinstance(limits, Refusal):
        return limits
    u_c, level, u_low, low_level = limits[2:]
    if not (math.isnan(u_low) and math.isnan(low_level)):
        if not (0 < low_level < level and u_c >= 0 and u_low >= 0):
            wanted = "both u(c) and both levels, the low level below the other"
            return InputError(f"{quoted(analyte)} needs {wanted}. Or clear the last two columns.", "limits")
        within = min(max(mean, low_level), level)
        u_c = float(np.interp(within, [low_level, level], [u_low * low_level, u_c * level])) / within
    return "" if math.isnan(u_c + mean) else u_c


def _expanded(mean: float, u_c: float | str | Refusal, u_blank: float, k: float) -> Cell | Refusal:
    return k * math.hypot(u_c / 100 * mean, u_blank) if isinstance(u_c, float) else u_c


def _flag(mean: float, limits: list[float] | Refusal) -> str | Refusal:
    if isinstance(limits, Refusal):
        return limits
    return "below LOD" if mean < limits[0] else "below LOQ" if mean < limits[1] else ""


def _recoveries(
    rows: Rows,
    conc: Range,
    added: Range | None,
    unspiked: Range | None,
    lines: dict[Line, int],
    groups: Integers,
    means: Floats,
) -> tuple[Floats, dict[int, Refusal]]:
    """Each injection's recovery, NaN if it is no QC, and the reason for each line that can have none."""
    amounts, before = np.full(len(rows), np.nan), np.zeros(len(rows))
    analytes = [analyte for _, analyte in lines]
    sources = rows.labels(unspiked) if unspiked else [""] * len(rows)
    problems: dict[int, Refusal] = {}
    found = rows[conc]
    for at, amount in enumerate(rows.readings(added)):
        if amount is None or np.isnan(found[at]):
            continue
        line = int(groups[at])
        amounts[at] = amount if isinstance(amount, float) else np.nan
        if sources[at]:
            source = lines.get((sources[at].lower(), analytes[line]))
            before[at] = np.nan if source in (None, line) else means[source]
        if not amounts[at] > 0:
            problems[line] = InputError("needs the concentration added, a number above zero.", "added", at)
        elif np.isnan(before[at]):
            reason = (
                f"{quoted(sources[at])} is no other sample with a result. Mend it, or clear it to take 0."
            )
            problems[line] = NotAvailable(reason, "unspiked", at)
    return recovery(found, before, amounts), problems
