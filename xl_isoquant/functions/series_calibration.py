"""The calibration side of a validation: a curve for each series, the best response function, the matrix."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Literal, TypeVar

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
    one_of,
    remark,
    samples,
)
from xl_isoquant.cells.context import error_value, shows_notes
from xl_isoquant.cells.results import Grid, Item, Value, for_each
from xl_isoquant.core import diagnostics
from xl_isoquant.core.arrays import Floats
from xl_isoquant.core.curve import Curve, Model
from xl_isoquant.core.errors import InputError, NoSolution, Refusal, Remark
from xl_isoquant.core.series_calibration import (
    SIGNIFICANCE,
    Candidate,
    Standards,
    back_calculate_by_series,
    fit_by_series,
    matrix_effect,
    rank_models,
    series_lacking_fit,
)
from xl_isoquant.core.stray_points import stray_standard
from xl_isoquant.core.weighting import Weighting
from xl_isoquant.functions.accuracy_profile import Limit
from xl_isoquant.functions.standards import BENDS, ModelName, read_standards
from xl_isoquant.functions.tolerance import STRAY, TOPIC, note_summary_series

T = TypeVar("T")

_read_matrix = one_of(
    Literal["with", "without"],
    dict.fromkeys(("yes", "y", "true", "1", "matrix", "with matrix", "SEM"), "with")
    | dict.fromkeys(("no", "n", "false", "0", "solvent", "neat", "without matrix", "SE"), "without"),
)
_RESTS = "This function ranks first only because of a response that may be mistyped. Without it, {} does."
_STANDARDS = {
    "known_y": [2.1, 1.9, 10.2, 9.9, 20.3, 19.8, 2.3, 2.2, 10.9, 11.1, 21.7, 22.1],
    "known_x": [10, 10, 50, 50, 100, 100] * 2,
    "known_series": [1] * 6 + [2] * 6,
}


@cell_function(TOPIC, example={"response": [8.1, 8.9], "series": [1, 2]} | _STANDARDS)
def iq_back_calc(
    response: Range,
    series: Range,
    known_y: Range,
    known_x: Range,
    known_series: Range,
    weights: Range | None = None,
    model: ModelName = "linear",
) -> Table:
    """The concentration for each response, read off the calibration curve of its own series.

    Args:
        response: The responses of the validation standards or samples.
        series: The series of each response: a name or a number.
        known_y: The responses of the calibration standards of all series.
        known_x: Their concentrations.
        known_series: Their series. Standards of the series "all" serve every series that has none.
        weights: "none" (default), "1/x", "1/x2", "1/y", "1/y2", "1/s2", "sd-line", "two-component", or one
            per standard.
        model: "linear" (default), "origin", "quadratic", "log" or "sqrt".

    Items:
        conc: The concentration.
    """
    _, curves = _read_curves(known_y, known_x, known_series, weights, model)
    rows = samples(response, labels=[series])
    found = back_calculate_by_series(rows[response], rows.labels(series), curves)
    for where, refusal in found.refusals:
        rows.refuse(where, refusal)
    rows.warn(found.extrapolated, "The result lies outside its series' standards, so it is extrapolated.")
    return rows.table(conc=found.conc)


@cell_function(TOPIC, example=_STANDARDS)
def iq_series_fit(
    known_y: Range,
    known_x: Range,
    known_series: Range,
    weights: Range | None = None,
    model: ModelName = "linear",
) -> Table:
    """Each series' calibration curve and its tests: a row per series, in the order in which they appear.

    Each row is what IQ_FIT gives for the standards of that series.

    Args:
        known_y: The responses of the calibration standards of all series.
        known_x: Their concentrations.
        known_series: Their series: a name or a number.
        weights: "none" (default), "1/x", "1/x2", "1/y", "1/y2", "1/s2", "sd-line", "two-component", or one
            per standard.
        model: "linear" (default), "origin", "quadratic", "log" or "sqrt".

    Items:
        slope: The coefficient of x.
        series: The series' name.
        n: The number of its standards.
        intercept: The constant term.
        curvature: The coefficient of x²; 0 unless the model is quadratic.
        r2: The share of the weighted variance that the curve explains.
        ms_regression: The mean square that the curve explains.
        ms_residual: The mean square about the curve.
        df: The degrees of freedom of ms_residual.
        f: ms_regression / ms_residual.
        p: Its p-value: small where the response depends on the concentration.
        lack_of_fit_f: The F statistic for lack of fit.
        lack_of_fit_p: Its p-value: small where the model does not fit.
        shapiro_w: The Shapiro-Wilk statistic of the weighted residuals.
        shapiro_p: Its p-value: small where they are not normal.
        bartlett_chi2: Bartlett's statistic of the weighted residuals by level.
        bartlett_p: Its p-value: small where their variances differ.
    """
    standards, curves = _read_curves(known_y, known_x, known_series, weights, model)

    def column(figure: Callable[[Curve], Value]) -> Item:
        return _of_outcomes(list(curves.values()), figure)

    def ms_residual(curve: Curve) -> float:
        curve.require_freedom()
        return curve.residual_sd**2

    return Table.of(
        len(curves),
        slope=column(lambda curve: curve.coefficients[1]),
        series=list(curves),
        n=[standards.series.count(name) for name in curves],
        intercept=column(lambda curve: curve.coefficients[0]),
        curvature=column(lambda curve: curve.coefficients[2:].sum()),
        r2=column(diagnostics.r_squared),
        ms_regression=column(lambda c: diagnostics.ss_regression(c) / diagnostics.decompose(c).df_regression),
        ms_residual=column(ms_residual),
        df=column(lambda curve: curve.df),
        f=column(lambda curve: diagnostics.regression_test(curve).statistic),
        p=column(lambda curve: diagnostics.regression_test(curve).p),
        lack_of_fit_f=column(lambda curve: diagnostics.lack_of_fit_test(curve).statistic),
        lack_of_fit_p=column(lambda curve: diagnostics.lack_of_fit_test(curve).p),
        shapiro_w=column(lambda curve: diagnostics.shapiro_test(curve).statistic),
        shapiro_p=column(lambda curve: diagnostics.shapiro_test(curve).p),
        bartlett_chi2=column(lambda curve: diagnostics.bartlett_test(curve).statistic),
        bartlett_p=column(lambda curve: diagnostics.bartlett_test(curve).p),
    )


@cell_function(TOPIC, example=_STANDARDS | {"matrix": ["with", "without"] * 6})
def iq_matrix_effect(
    known_y: Range,
    known_x: Range,
    known_series: Range,
    matrix: Range,
    weights: Range | None = None,
    model: ModelName = "linear",
) -> Summary:
    """Whether calibration standards respond differently with matrix than without.

    An F test, pooled over the series, of a curve for each kind of standard against one curve for both.

    Args:
        known_y: The responses of the calibration standards of both kinds.
        known_x: Their concentrations.
        known_series: Their series: a name or a number.
        matrix: "with" or "without" for each standard; or yes and no.
        weights: "none" (default), "1/x", "1/x2", "1/y", "1/y2", "1/s2", "sd-line", "two-component", or one
            per standard.
        model: "linear" (default), "origin", "quadratic", "log" or "sqrt".

    Items:
        verdict: "significant" if p is below 0.05, or "not significant".
        effect_pct: The error, in per cent of their sum, of the standards in matrix when read off the curves
            without matrix. Negative for suppression.
        f: The F statistic.
        p: Its p-value.
        df_effect: The degrees of freedom of its numerator.
        df: Those of its denominator.
    """
    rows, standards, weighting = _read_standards(known_y, known_x, known_series, weights, matrix)
    kinds = [
        _read_matrix(Range.of(rows.place(matrix, index), kind))
        for index, kind in enumerate(rows.labels(matrix))
    ]
    effect = matrix_effect(standards, np.array(kinds) == "with", weighting, model)
    if effect.unpaired:
        remark(f"Left out, with one kind of standard only: series {', '.join(effect.unpaired)}.")
    by_kind = [f"{kind} {name}" for kind, name in zip(kinds, standards.series, strict=True)]
    _note_stray(rows, known_y, replace(standards, series=by_kind))
    unread = NoSolution("A standard in matrix cannot be read off the curve without matrix.")
    return Summary(
        verdict=lambda: "significant" if effect.p < SIGNIFICANCE else "not significant",
        effect_pct=unread if np.isnan(effect.effect_pct) else effect.effect_pct,
        f=lambda: effect.f,
        p=lambda: effect.p,
        df_effect=effect.df_gain,
        df=effect.df_residual,
    )


class _Ranking(Table):
    """The headline gathers other items, so "all" does not repeat it."""

    def grid(self, name: str) -> Grid:
        if name != "ranking":
            return super().grid(name)
        names = ("model", "weights", "range_index", "trueness_index", "accuracy_index", "precision_index")
        return [[cell for (cell,) in row] for row in zip(*map(self.grid, names), strict=True)]


@cell_function(
    TOPIC,
    example={
        "response": [4.1, 4.0, 4.5, 4.4, 16.2, 16.0, 17.6, 17.4],
        "nominal": [20] * 4 + [80] * 4,
        "series": [1, 1, 2, 2] * 2,
    }
    | _STANDARDS,
)
def iq_rank_models(
    response: Range,
    nominal: Range,
    series: Range,
    known_y: Range,
    known_x: Range,
    known_series: Range,
    beta: Probability = 0.95,
    limit: Limit = 10.0,
    level: Range | None = None,
    confidence: Probability | None = None,
) -> Table:
    """The response functions, ranked by the accuracy profile that each gives: a row for each, best first.

    They are ranked by the range index, then by the trueness, accuracy and precision indexes of
    IQ_VALID_RANGE. One that cannot be fitted, or cannot read every response, comes last with its reason.

    Args:
        response: The responses of the validation standards.
        nominal: The concentration that each is known to have.
        series: The series of each: a name or a number.
        known_y: The responses of the calibration standards of all series.
        known_x: Their concentrations.
        known_series: Their series. Standards of the series "all" serve every series that has none.
        beta: The share of future results that the tolerance interval holds. Default 0.95.
        limit: The acceptance limit in per cent, default 10; or one for each level, from the lowest up.
        level: Each validation standard's level, for standards that were weighed one by one.
        confidence: The confidence that at least beta is held. Omitted: beta is held on average.

    Items:
        ranking: model, weights and the four indexes in the order in which they count.
        model: The model, as IQ_BACK_CALC takes it.
        weights: Its weighting.
        range_index: The span of the valid range over that of the levels.
        trueness_index: 1 less the mean of (bias / limit)².
        accuracy_index: The geometric mean of the other three.
        precision_index: 1 less the area between the tolerance limits over that between the acceptance limits.
        lloq: The lower limit of quantitation.
        uloq: The upper limit of quantitation.
    """
    known, standards, _ = _read_standards(known_y, known_x, known_series, None)
    rows = observations(response, nominal, labels=[series, level])

    def rank(but_results: Sequence[int] = (), but_standards: Sequence[int] = ()) -> list[Candidate]:
        kept = [index for index in range(len(rows)) if index not in but_results]
        y, x, days = rows[response][kept], rows[nominal][kept], np.take(rows.labels(series), kept).tolist()
        names = np.take(rows.labels(level), kept).tolist() if level else None
        return rank_models(y, x, days, standards.without(but_standards), beta, limit, confidence, names)

    ranked = rank()
    outcomes = [candidate.outcome for candidate in ranked]
    table = Table.of(
        len(ranked),
        model=[candidate.model for candidate in ranked],
        weights=[candidate.weights for candidate in ranked],
        range_index=_of_outcomes(outcomes, lambda valid: valid.range_index),
        trueness_index=_of_outcomes(outcomes, lambda valid: valid.trueness_index),
        accuracy_index=_of_outcomes(outcomes, lambda valid: valid.accuracy_index),
        precision_index=_of_outcomes(outcomes, lambda valid: valid.precision_index),
        lloq=_of_outcomes(outcomes, lambda valid: valid.widest[0]),
        uloq=_of_outcomes(outcomes, lambda valid: valid.widest[1]),
    )
    for row, outcome in enumerate(outcomes):
        if isinstance(outcome, Refusal):
            table.layout.warnings.append((np.arange(len(ranked)) == row, Remark(error_value(outcome).reason)))
    if not any(outcome.ranges for outcome in outcomes if not isinstance(outcome, Refusal)):
        remark("No response function gives a valid range.")
    note_summary_series(rows, series)
    note(*(f"{rows.place(response, index)}: {STRAY}" for index in ranked[0].strays))
    strays = ranked[0].strays, _note_stray(known, known_y, standards)
    if any(strays) and shows_notes():
        with suppress(Refusal):  # without them there may be no profile
            if (rival := rank(*strays)[0]).name != ranked[0].name:
                table.layout.warnings.append((np.arange(len(ranked)) == 0, _RESTS.format(rival.name)))
    return _Ranking(table.items, table.layout)


def _of_outcomes(outcomes: list[T | Refusal], figure: Callable[[T], Value]) -> Item:
    return for_each(outcomes, lambda outcome: outcome if isinstance(outcome, Refusal) else figure(outcome))


def _read_curves(
    known_y: Range, known_x: Range, known_series: Range, weights: Range | None, model: Model
) -> tuple[Standards, dict[str, Curve | Refusal]]:
    """The standards and each series' curve, with a warning of whatever makes the curves doubtful."""
    rows, standards, weighting = _read_standards(known_y, known_x, known_series, weights)
    curves = fit_by_series(standards, weighting, model)
    if shows_notes():
        _note_stray(rows, known_y, standards)
        fitted = [curve for curve in curves.values() if isinstance(curve, Curve)]
        if 2 * sum(map(diagnostics.bends, fitted)) >= len(fitted) > 0:
            note(BENDS)
        if counts := series_lacking_fit(fitted):
            note("The model lacks fit in {} of {} series. Try another model.".format(*counts))
    return standards, curves


def _note_stray(rows: Rows, known_y: Range, standards: Standards) -> list[int]:
    """Warn of a standard that may be mistyped, and give its index."""
    index = stray_standard(standards.y, standards.x, standards.series) if shows_notes() else None
    if index is None:
        return []
    note(f"{rows.place(known_y, index)}: {STRAY}")
    return [index]


def _read_standards(
    known_y: Range, known_x: Range, known_series: Range, weights: Range | None, matrix: Range | None = None
) -> tuple[Rows, Standards, Weighting | Floats]:
    if not known_series.filled and known_y.filled:
        raise InputError('is empty. Give each standard\'s series, or "all" for one curve.', "known_series")
    if known_series.is_single:
        count = len(known_y.cells) - known_y.down().header_end()
        known_series = replace(known_series, cells=known_series.cells * count, height=count)
    rows, weighting = read_standards(known_y, known_x, weights, labels=[known_series, matrix])
    note_summary_series(rows, known_series)
    return rows, Standards(rows[known_y], rows[known_x], rows.labels(known_series)), weighting
