"""The calibration curve: its fit, its tests and its standards."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from xl_isoquant.cells import (
    Confidence,
    Probability,
    Range,
    Summary,
    Table,
    cell_function,
    note,
    remark,
    samples,
)
from xl_isoquant.cells.results import Item, Value, unless
from xl_isoquant.core import diagnostics
from xl_isoquant.core.arrays import Floats, Mask
from xl_isoquant.core.bands import half_widths
from xl_isoquant.core.candidates import USUAL, BackCalculatedErrors, back_calculated_errors
from xl_isoquant.core.curve import NO_FREEDOM, TRANSFORMED, Curve, transform
from xl_isoquant.core.diagnostics import Significance
from xl_isoquant.core.errors import InputError, NoSolution, NotAvailable, Refusal
from xl_isoquant.core.inverse import FLAT, back_calculate, unreadable
from xl_isoquant.functions.standards import (
    REPLICATED,
    STANDARDS,
    TOPIC,
    ModelName,
    note_curve,
    note_scatter,
    read_curve,
    read_model,
    read_standards,
    read_weighting,
)


@cell_function(TOPIC, example=STANDARDS | {"weights": "1/x2"})
def iq_fit(
    known_y: Range, known_x: Range, weights: Range | None = None, model: ModelName = "linear"
) -> Summary:
    """A weighted calibration curve, with the tests of its assumptions.

    Every replicate is fitted. Weights multiply the squared residuals and are not normalised. The log model
    is ln y = a + b ln x and the sqrt model is √y = a + b √x; their figures are on those scales.

    Args:
        known_y: The standards' responses.
        known_x: The standards' concentrations.
        weights: "none" (default), "1/x", "1/x2", "1/y", "1/y2", "1/s2" (each level's variance), "sd-line"
            (a line through the levels' standard deviations), "two-component" (the variance σ₀² + (c·x)²), or
            a range with a weight per standard.
        model: "linear" (default), "origin", "quadratic", "log" or "sqrt".

    Items:
        coefficients: The intercept, the slope and, for a quadratic, the curvature.
        intercept: The constant term; 0 through the origin.
        slope: The coefficient of x.
        curvature: The coefficient of x², for a quadratic.
        u_intercept: The intercept's standard uncertainty.
        u_slope: The slope's standard uncertainty.
        u_curvature: The curvature's standard uncertainty.
        correlation: The correlation coefficient of the intercept and the slope.
        residual_sd: The standard deviation of the weighted residuals.
        n: The number of standards fitted.
        df: Standards minus coefficients.
        r2: The weighted coefficient of determination; about zero for a line through the origin.
        rse: The relative standard error of the back-calculated standards, in per cent.
        f: The F statistic of the regression.
        p: Its p-value. Small means that the response depends on the concentration.
        lack_of_fit_f: The F statistic of lack of fit against the replicates' scatter.
        lack_of_fit_p: Its p-value. Small means that the model misses the level means.
        mandel_f: Mandel's F statistic of a quadratic against a straight line.
        mandel_p: Its p-value. Small means that the response is curved.
        shapiro_w: The Shapiro-Wilk statistic of the weighted residuals.
        shapiro_p: Its p-value. Small means that they are not normally distributed.
        bartlett_chi2: Bartlett's statistic of the weighted residuals, between levels.
        bartlett_p: Its p-value. Small means that the weighting does not even out the scatter.
        sd_intercept: The intercept of the line through the levels' standard deviations.
        sd_slope: That line's slope.
        sd_slope_t: The slope's t statistic.
        sd_slope_p: Its two-sided p-value. Small means that the scatter changes with the concentration.
        ss_regression: The weighted sum of squares that the curve explains.
        ss_residual: The weighted sum of squared residuals.
        ss_lack_of_fit: The part of it between the level means and the curve.
        ss_pure_error: The part of it between replicates.
        df_lack_of_fit: Levels minus coefficients.
        df_pure_error: Standards minus levels.
        sd_constant: With two-component weights: σ₀, the standard deviation of a blank.
        sd_proportional: With two-component weights: c, the standard deviation per unit of concentration.
    """
    _, curve = read_curve(known_y, known_x, weights, model)
    note_curve(curve)
    if curve.flat:
        note(FLAT)
    parts = cache(partial(diagnostics.decompose, curve))
    return Summary(
        **_coefficients(curve),
        residual_sd=curve.residual_sd if curve.df else NotAvailable(NO_FREEDOM),
        n=len(curve.x),
        df=curve.df,
        r2=partial(diagnostics.r_squared, curve),
        rse=partial(diagnostics.relative_standard_error, curve),
        **_test("f", "p", diagnostics.regression_test, curve),
        **_test("lack_of_fit_f", "lack_of_fit_p", diagnostics.lack_of_fit_test, curve),
        **_test("mandel_f", "mandel_p", diagnostics.mandel_test, curve),
        **_test("shapiro_w", "shapiro_p", diagnostics.shapiro_test, curve),
        **_test("bartlett_chi2", "bartlett_p", diagnostics.bartlett_test, curve),
        sd_intercept=lambda: curve.sd_line.intercept,
        sd_slope=lambda: curve.sd_line.slope,
        **_test("sd_slope_t", "sd_slope_p", diagnostics.sd_slope_test, curve),
        ss_regression=lambda: parts().ss_regression,
        ss_residual=curve.ss_residual,
        ss_lack_of_fit=lambda: parts().ss_lack_of_fit,
        ss_pure_error=lambda: parts().ss_pure_error,
        df_lack_of_fit=lambda: parts().df_lack_of_fit,
        df_pure_error=lambda: parts().df_pure_error,
        **_components(curve),
    )


def _components(curve: Curve) -> dict[str, Item]:
    if curve.weighting != "two-component":
        return {}
    return {"sd_constant": curve.components.constant, "sd_proportional": curve.components.proportional}


def _coefficients(curve: Curve) -> dict[str, Item]:
    values, u = curve.coefficients, curve.u_coefficients
    items: dict[str, Item] = {"coefficients": values}
    for power, name in enumerate(("intercept", "slope", "curvature")[: len(values)]):
        items[name] = values[power]
        if power or curve.model != "origin":
            items[f"u_{name}"] = u[power] if curve.df else NotAvailable(NO_FREEDOM)
    if curve.model != "origin":
        unit = curve.polynomial.covariance
        items["correlation"] = unit[0, 1] / np.sqrt(unit[0, 0]) / np.sqrt(unit[1, 1])
    return items


def _test(statistic: str, p: str, test: Callable[[Curve], Significance], curve: Curve) -> dict[str, Item]:
    result = cache(partial(test, curve))
    return {statistic: lambda: result().statistic, p: lambda: result().p}


@cell_function(TOPIC, example=STANDARDS | {"show": "error_pct", "weights": "1/x2"})
def iq_residuals(
    known_y: Range, known_x: Range, weights: Range | None = None, model: ModelName = "linear"
) -> Table:
    """How far each standard lies from the calibration curve.

    Args:
        known_y: The standards' responses.
        known_x: The standards' concentrations.
        weights: The weighting, as in IQ_FIT.
        model: The model, as in IQ_FIT.

    Items:
        residual: The response minus the fitted response, in the unit of the response.
        fitted: The curve's response at that concentration.
        weight: The standard's weight.
        back_calculated: The concentration that the curve gives for the standard's response.
        error_pct: Its error, in per cent of the standard's concentration.
        standardised: The weighted residual over the residual standard deviation, on the scale of the fit.
    """
    rows, curve = read_curve(known_y, known_x, weights, model)
    note_curve(curve)
    fitted = curve.response_at(curve.x)
    transformed = model in TRANSFORMED

    def read_back(values: Floats, *more: tuple[Mask, Refusal]) -> Value:
        reasons = [(where, NoSolution(f"The response {why}")) for where, why in unreadable(curve, curve.y)]
        return unless(values, *more, *reasons)

    def standardised() -> Floats:
        diagnostics.require_scatter(curve)
        return np.sqrt(curve.weights) * curve.residuals / curve.residual_sd

    below_zero = np.isnan(fitted), NoSolution("The sqrt curve is below zero at this concentration.")
    blank = curve.x == 0, NotAvailable("A blank has no relative error.")
    return rows.table(
        residual=unless(curve.y - fitted if transformed else curve.residuals, below_zero),
        fitted=unless(fitted, below_zero),
        weight=curve.weights,
        back_calculated=lambda: read_back(back_calculate(curve, curve.y)),
        error_pct=lambda: read_back(diagnostics.errors_pct(curve), blank),
        standardised=standardised,
    )


@cell_function(TOPIC, example=STANDARDS | {"show": "all"})
def iq_compare_fits(
    known_y: Range, known_x: Range, weights: Range | None = None, model: Range | None = None
) -> Table:
    """Calibration models and weightings side by side, by the errors of their back-calculated standards.

    Without `weights` and `model` the rows are linear, quadratic and origin, each with none, 1/x and 1/x2,
    then log and sqrt. A candidate that the standards do not allow fails in its own row.

    Args:
        known_y: The standards' responses.
        known_x: The standards' concentrations.
        weights: A weighting's name for each candidate, or one for all. Omitted beside a model: "none".
        model: A model's name for each candidate, or one for all. Omitted beside weights: "linear".

    Items:
        rse: The relative standard error in per cent. It allows for the number of coefficients.
        model: The candidate's model.
        weights: The candidate's weighting.
        sum_error_pct: The sum of the errors' sizes, in per cent.
        max_error_pct: The size of the largest error, in per cent.
        rank: 1 for the smallest relative standard error.
    """
    if weights is None and model is None:
        model, weights = (
            Range.of("model", [pair[0] for pair in USUAL]),
            Range.of("weights", [pair[1] for pair in USUAL]),
        )
    model, weights = model or Range.of("model", "linear"), weights or Range.of("weights", "none")
    rows = samples(labels=[weights, model] if model.is_single else [model, weights])
    models = [read_model(Range.of("model", name)) for name in rows.labels(model)]
    weightings = [read_weighting(Range.of("weights", name)) for name in rows.labels(weights)]
    standards, _ = read_standards(known_y, known_x, None)
    y, x = standards[known_y], standards[known_x]
    found: list[BackCalculatedErrors | Refusal] = []
    for weighting, name in zip(weightings, models, strict=True):
        try:
            found.append(back_calculated_errors(y, x, weighting, name))  # type: ignore[arg-type]
        except Refusal as refusal:
            found.append(refusal)
    scores = [errors.rse for errors in found if not isinstance(errors, Refusal)]

    def each(read: Callable[[BackCalculatedErrors], float]) -> list[float | Refusal]:
        return [errors if isinstance(errors, Refusal) else read(errors) for errors in found]

    return rows.table(
        rse=each(lambda errors: errors.rse),
        model=models,
        weights=weightings,
        sum_error_pct=each(lambda errors: errors.total),
        max_error_pct=each(lambda errors: errors.largest),
        rank=each(lambda errors: 1 + sum(score < errors.rse - 1e-7 for score in scores)),
    )


@cell_function(TOPIC, example=REPLICATED | {"show": "all", "weights": "sd-line"})
def iq_half_width(
    known_y: Range,
    known_x: Range,
    weights: Range | None = None,
    model: ModelName = "linear",
    confidence: Confidence = 0.95,
    significance: Probability = 0.05,
) -> Table:
    """The half-width of the prediction interval at each level, widened where the model lacks fit.

    A row per concentration, ascending, as in Tables 3 and 4 of Wendelken et al. (2006). Where the
    lack-of-fit test rejects the model, each half-width grows by the size of that level's bias. For log and
    sqrt, everything in the unit of the response is on the transformed scale.

    Args:
        known_y: The responses, or the measured concentrations of a recovery study.
        known_x: The true concentrations.
        weights: The weighting, as in IQ_FIT.
        model: The model, as in IQ_FIT.
        confidence: Two-sided. Omitted: 0.95.
        significance: The model lacks fit where the test's p-value is below this. Omitted: 0.05.

    Items:
        half_width: In the unit of the concentration: half_width_y over the slope at that level.
        conc: The level's concentration.
        n: Its number of replicates.
        mean: Their mean.
        sd: Their standard deviation.
        fitted: The curve at that level.
        bias: The mean minus the curve.
        half_width_y: In the unit of the response, with any widening.
        widening: The part of half_width_y that is due to lack of fit.
    """
    if significance >= 0.5:
        raise InputError(f"is {significance:g}. It is a risk, not a confidence: give 0.05.", "significance")
    _, curve = read_curve(known_y, known_x, weights, model)
    note_curve(curve)
    note_scatter(curve)
    levels, widths = curve.levels, half_widths(curve, confidence, significance)
    if widths.widened:
        remark("The model lacks fit, so each half-width is widened by that level's bias.")
    at_zero = (levels.x == 0) & (model == "sqrt"), NotAvailable("The sqrt curve has no slope at zero.")
    return Table.of(
        len(levels.x),
        half_width=NoSolution(FLAT) if curve.flat else unless(widths.conc, at_zero),
        conc=levels.x,
        n=levels.count,
        mean=levels.mean,
        sd=unless(levels.sd, (levels.count < 2, NotAvailable("One reading has no standard deviation."))),
        fitted=curve.polynomial.value(transform(model, levels.x)),
        bias=widths.bias,
        half_width_y=widths.response,
        widening=widths.response - widths.plain,
    )
