"""Method validation by accuracy profile: the tolerance limits by level, and the range that is valid."""

from dataclasses import replace
from functools import partial
from typing import Annotated

import numpy as np

from xl_isoquant.cells import (
    Probability,
    Range,
    Rows,
    Summary,
    Table,
    cell_function,
    note,
    observations,
    remark,
)
from xl_isoquant.cells.results import for_each
from xl_isoquant.cells.text import parse_number
from xl_isoquant.core.accuracy_profile import OTHER_UNIT, WIDEST_LEVEL, Level, accuracy_profile, validity
from xl_isoquant.core.errors import InputError
from xl_isoquant.functions.tolerance import STRAY, TOPIC, note_summary_series, precision_warnings

VALID, NOT_VALID = "valid", "not valid"
_WEIGHED = "If the standards were weighed one by one, group them with the level argument."
_BIASED = "The bias is larger than expanded_pct, which leaves it out. Report expanded_with_bias_pct."


def _read_limit(cells: Range) -> list[float]:
    """Per cent. A cell that shows 10% holds 0.1, so a number below 1 must be text with its per cent sign."""
    typed = [_per_cent(cell) for cell in cells.cells]
    plain = replace(cells, cells=[c if t is None else t for c, t in zip(cells.cells, typed, strict=True)])
    limits = plain.down().matrix()[:, 0]
    for index, (value, as_text) in enumerate(zip(limits, typed[len(typed) - len(limits) :], strict=True)):
        if 0 < value < 1 and as_text is None:
            raise InputError(
                f"is {value:g}, which looks like a fraction. Give per cent: {100 * value:g} for "
                f'±{100 * value:g} %. For ±{value:g} %, give the text "{value:g}%".',
                cells.down().place(index + len(typed) - len(limits)),
            )
    return limits[~np.isnan(limits)].tolist()


def _per_cent(cell: object) -> float | None:
    text = cell.strip() if isinstance(cell, str) else ""
    return parse_number(text[:-1].lstrip("±")) if text.endswith("%") else None


Limit = Annotated[list[float] | float, _read_limit]

_RESULTS = {
    "found": [9.1, 9.8, 10.6, 10.1, 9.4, 10.3, 49.2, 50.1, 50.9, 50.4, 49.0, 49.6],
    "nominal": [10] * 6 + [50] * 6,
    "series": [1, 1, 2, 2, 3, 3] * 2,
}


@cell_function(TOPIC, example=_RESULTS)
def iq_profile(
    found: Range,
    nominal: Range,
    series: Range,
    beta: Probability = 0.95,
    limit: Limit = 10.0,
    confidence: Probability | None = None,
    level: Range | None = None,
) -> Table:
    """The accuracy profile: at each level, whether future results will lie within the acceptance limits.

    The result has a row per level, from the lowest up. Figures in per cent are of the nominal value. Series
    may differ in size. A level needs two series or more.

    Args:
        found: The results for the validation standards: from IQ_BACK_CALC, or as a direct method gave them.
        nominal: The concentration that each standard is known to have.
        series: The series (day, operator or instrument) of each result: a name or a number.
        beta: The share of future results that the tolerance interval holds. Default 0.95.
        limit: The acceptance limit in per cent, default 10; or one for each level, from the lowest up.
        confidence: The confidence that at least beta is held (beta-content). Omitted: beta is held on
            average (beta-expectation).
        level: Each standard's level, for standards that were weighed one by one. Omitted: those with the
            same nominal value are a level.

    Items:
        verdict: "valid" if both tolerance limits lie within the acceptance limits, or "not valid".
        nominal: The level's mean nominal value.
        mean: The mean of its results.
        bias_pct: The mean's relative error, in per cent.
        recovery: The mean in per cent of nominal.
        s_r: The repeatability standard deviation.
        s_ip: The intermediate precision standard deviation.
        df: The degrees of freedom of s_ip, by Satterthwaite's formula.
        low: The lower tolerance limit.
        high: The upper tolerance limit.
        low_pct: The lower limit as a relative error, in per cent.
        high_pct: The upper limit as a relative error, in per cent.
        u: The standard uncertainty of one future result. It does not include the bias.
        risk: The probability that a future result lies outside the acceptance limits.
        level: The level's name.
        n: The number of its results.
        n_series: The number of its series.
        s_between: The standard deviation between series.
        rsd_r: s_r in per cent.
        rsd_ip: s_ip in per cent.
        expanded_pct: 2u in per cent. It does not include the bias.
        limit: The acceptance limit in per cent.
        u_with_bias: √(u² + bias²), for a result that is not corrected for the bias. It is IQ_PURITY's u_conc.
        expanded_with_bias_pct: Twice that, in per cent.
    """
    rows, levels = _read_profile(found, nominal, series, beta, limit, confidence, level)
    column = partial(for_each, levels)
    table = Table.of(
        len(levels),
        verdict=column(lambda at: VALID if at.valid else NOT_VALID),
        nominal=column(lambda at: at.nominal),
        mean=column(lambda at: at.precision.mean),
        bias_pct=column(lambda at: at.per_cent(at.bias)),
        recovery=column(lambda at: at.per_cent(at.precision.mean)),
        s_r=column(lambda at: at.precision.s_r),
        s_ip=column(lambda at: at.precision.s_ip),
        df=column(lambda at: at.df),
        low=column(lambda at: at.interval[0]),
        high=column(lambda at: at.interval[1]),
        low_pct=column(lambda at: at.per_cent(at.interval[0] - at.nominal)),
        high_pct=column(lambda at: at.per_cent(at.interval[1] - at.nominal)),
        u=column(lambda at: at.u),
        risk=column(lambda at: at.risk),
        level=column(lambda at: at.name),
        n=column(lambda at: at.precision.count),
        n_series=column(lambda at: len(at.precision.counts)),
        s_between=column(lambda at: at.precision.s_between),
        rsd_r=column(lambda at: at.per_cent(at.precision.s_r)),
        rsd_ip=column(lambda at: at.per_cent(at.precision.s_ip)),
        expanded_pct=column(lambda at: at.per_cent(2 * at.u)),
        limit=column(lambda at: at.limit),
        u_with_bias=column(lambda at: at.u_with_bias),
        expanded_with_bias_pct=column(lambda at: at.per_cent(2 * at.u_with_bias)),
    )
    for row, at in enumerate(levels):
        lone = level is None and len(levels) > 1 and not at.precision.df_between
        for warning in (
            _warnings(at, rows, found) + [_WEIGHED] * lone + [_BIASED] * at.bias_exceeds_uncertainty
        ):
            table.layout.warnings.append((np.arange(len(levels)) == row, warning))
    return table


@cell_function(TOPIC, example=_RESULTS)
def iq_valid_range(
    found: Range,
    nominal: Range,
    series: Range,
    beta: Probability = 0.95,
    limit: Limit = 10.0,
    confidence: Probability | None = None,
    level: Range | None = None,
) -> Summary:
    """The limits of quantitation: the range over which the accuracy profile is valid.

    The absolute tolerance limits are joined by straight lines between levels. Of several valid ranges, the
    widest is given, with a note. Each index runs from 0 to 1, and 1 is best.

    Args:
        found: The results for the validation standards: from IQ_BACK_CALC, or as a direct method gave them.
        nominal: The concentration that each standard is known to have.
        series: The series (day, operator or instrument) of each result: a name or a number.
        beta: The share of future results that the tolerance interval holds. Default 0.95.
        limit: The acceptance limit in per cent, default 10; or one for each level, from the lowest up.
        confidence: The confidence that at least beta is held (beta-content). Omitted: beta is held on
            average (beta-expectation).
        level: Each standard's level, for standards that were weighed one by one.

    Items:
        range: lloq and uloq, side by side.
        lloq: The lower limit of quantitation.
        uloq: The upper limit of quantitation.
        range_index: The span of the valid range over that of the levels.
        trueness_index: 1 less the mean of (bias / limit)².
        precision_index: 1 less the area between the tolerance limits over that between the acceptance limits.
        accuracy_index: The geometric mean of those three.
        range_count: The number of separate valid ranges.
        ranges: Every valid range, a row each.
    """
    rows, levels = _read_profile(found, nominal, series, beta, limit, confidence, level)
    valid = validity(levels)
    note(*(f"Level {at.name}: {warning}" for at in levels for warning in _warnings(at, rows, found)))
    if len(valid.ranges) > 1:
        spans = "; ".join(f"{low:.4g} to {high:.4g}" for low, high in valid.ranges)
        remark(f"The method is valid in {len(valid.ranges)} separate ranges ({spans}). This is the widest.")
    return Summary(
        range=lambda: valid.widest,
        lloq=lambda: valid.widest[0],
        uloq=lambda: valid.widest[1],
        range_index=valid.range_index,
        trueness_index=valid.trueness_index,
        precision_index=valid.precision_index,
        accuracy_index=valid.accuracy_index,
        range_count=len(valid.ranges),
        ranges=lambda: valid.ranges or valid.widest,
    )


def _read_profile(
    found: Range,
    nominal: Range,
    series: Range,
    beta: float,
    limit: list[float] | float,
    confidence: float | None,
    level: Range | None,
) -> tuple[Rows, list[Level]]:
    rows = observations(found, nominal, labels=[series, level])
    names = rows.labels(level) if level else None
    note_summary_series(rows, series)
    levels = accuracy_profile(rows[found], rows[nominal], rows.labels(series), beta, limit, confidence, names)
    if all(not 1 / OTHER_UNIT < at.precision.mean / at.nominal < OTHER_UNIT for at in levels):
        note("found is far from nominal at every level. Check that both have the same unit.")
    return rows, levels


def _warnings(level: Level, rows: Rows, found: Range) -> list[str]:
    warnings = precision_warnings(level.precision)
    if level.nominal_spread > WIDEST_LEVEL:
        warnings.append(
            f"A nominal value lies more than {WIDEST_LEVEL:.0%} from its level's mean. Check the levels."
        )
    if level.stray is not None:
        warnings.append(f"{rows.place(found, level.stray)}: {STRAY}")
    return warnings
