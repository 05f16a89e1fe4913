"""The `limits` template: published limits, the two ranges, and the reason wherever a limit does not exist."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.support import column, reference
from tests.templates.checks import checked
from xl_isoquant import call
from xl_isoquant.sheets import Inputs
from xl_isoquant.templates import template

X = np.repeat([0, 0.5, 1, 2], 3)
NOISE = np.tile([-0.04, 0.01, 0.035], 4) + 0.004 * np.cos(np.arange(12))


def rows(x, **columns):
    names = ["nominal", *columns]
    values = (np.array(cells, dtype=object).tolist() for cells in (x, *columns.values()))
    return [dict(zip(names, row, strict=True)) for row in zip(*values, strict=True)]


def limits(standards=(), spikes=(), **fields):
    book = checked("limits", Inputs(fields, {"standards": list(standards), "spikes": list(spikes)}))
    return book, {line["name"]: line for line in book.rows("limit_list")}


def test_din_32645():
    """The standard's example: 0.07 and 0.14 as printed; 0.212 and Hubaux-Vos' 0.133 from chemCal 0.2.3."""
    areas = [3060, 3522, 3707, 4280, 5058, 5510, 5703, 6205, 7156, 7178]
    book, lines = limits(rows(np.arange(1, 11) / 20, area=areas), din_risk=1, confidence=98)
    assert book.column("limit_list.value") == [0.133, "", "", 0.0698, 0.14, 0.212, ""]
    assert (book["input_state"], lines["LCMRL"]["remark"]) == (
        "Complete",
        "There are no data from a recovery study.",
    )


def test_cadmium_111_from_results_alone():
    case = reference("composed-cadmium111-weighted")
    spikes, expected = rows(case["inputs"]["x"], found=case["inputs"]["y"]), case["expected"]["wls"]
    book, lines = limits(spikes=spikes, rec_low_weights="sd-line", confidence=90)
    assert book["rec_low_limit"] == approx(expected["hubaux_vos"][0]["detection_limit"], rel=1e-9)
    assert book["rec_low_lcmrl"] == approx(expected["band99_crossings"]["larger"], rel=1e-9)
    assert "below the lowest level" in lines["LCMRL"]["remark"]
    blanks = case["inputs"]["y"][:7]
    assert book["mdl"] == approx(np.mean(blanks) + 3.142668 * np.std(blanks, ddof=1), rel=1e-6)


def test_the_bridge_level_is_read_off_both_calibrations():
    x = np.r_[X, 2 * X[6:] + 2]
    areas = 50 * x - x**2 + np.r_[NOISE, NOISE[6:]] * 20
    book, _ = limits(rows(x, area=areas), rows(x, area=0.9 * areas), bridge=2, cal_high_model="quadratic")
    for span, kept, model in (("low", x <= 2, "linear"), ("high", x >= 2, "quadratic")):
        expected = column(call("IQ_INVERSE", 0.9 * areas[kept], areas[kept], x[kept], model=model))
        assert [found for found in book.column(f"spike.{span}_y") if found != ""] == approx(expected)
    assert [line["cal_conc"] for line in book.rows("width_list")] == [0, 0.5, 1, 2, 2, 4, 6]


@pytest.mark.parametrize(
    ("found", "lcmrl", "hubaux_vos"),
    [
        (
            0.4 * X + NOISE,
            "No limit exists, because the recovery itself is too low",
            "the recovery is outside its limits",
        ),
        (
            X + 20 * NOISE,
            "No limit exists, because the band is still too wide",
            "No limit lies within the range",
        ),
        (X + 0.4 + NOISE, "one crossing: results near zero are too high", "below the lowest level"),
        (X - 0.4 + NOISE, "one crossing: results near zero are too low", "below the lowest level"),
        (X * 0 + 1, "the curve is flat", "the curve is flat"),
        (X, "no scatter", "no scatter"),
    ],
)
def test_the_report_says_why(found, lcmrl, hubaux_vos):
    _, lines = limits(spikes=rows(X, found=found))
    assert lcmrl in lines["LCMRL"]["remark"]
    assert hubaux_vos in lines["Hubaux-Vos limit, recovery"]["remark"]
    assert bool(lines["LCMRL"]["value"]) == ("crossing" in lcmrl)


def test_a_falling_calibration_in_tiny_units():
    standards = rows(X * 1e-9, area=(5 - X - NOISE) * 1e9)
    book, _ = limits(standards, cal_low_model="quadratic", cal_low_weights="sd-line")
    rising = call("IQ_DETECTION_LIMIT", X + NOISE, X, None, "sd-line", "quadratic", 0.025, 0.025)
    assert book["cal_low_limit"] == approx(rising * 1e-9, rel=1e-9, abs=0)


def test_blanks_that_are_not_detected_count_for_the_mdl():
    spikes = [0.52, 0.47, 0.55, 0.49, 0.44, 0.51, 0.53]
    book, lines = limits(spikes=rows([0] * 7 + [0.5] * 7, found=["n.d."] * 5 + [0.3, 0.02] + spikes))
    assert (lines["MDL"]["value"], lines["MDL"]["remark"]) == (0.3, "It is set by the blanks.")
    assert book["input_state"] == "Complete"


def test_spikes_with_no_calibration_and_a_bridge_between_levels_are_reported():
    book, _ = limits(spikes=rows(X, area=X + NOISE))
    assert "Data, row 1: the calibration gives no concentration" in book["input_state"]
    book, _ = limits(rows(X, area=X + NOISE), bridge=0.7)
    assert "bridge must be one of the levels" in book["input_state"]


def test_spikes_far_above_the_calibration_are_named():
    standards = rows(X, area=X + NOISE)
    assert limits(standards, rows(X, area=X - NOISE))[0]["input_state"] == "Complete"
    assert "extrapolated" in limits(standards, rows(5 * X, area=5 * X - NOISE))[0]["input_state"]


def test_din_is_warned_of_growing_scatter_even_if_the_weighted_curve_cannot_be_fitted():
    x = np.repeat([0, 1, 2, 3, 4, 5], 3)
    scatter = np.repeat([0.001, 0.002, 0.03, 0.06, 0.1, 0.15], 3) * np.tile([-1, 0, 1], 6)
    book, lines = limits(rows(x, area=x + scatter), cal_low_weights="sd-line", din_given="always")
    assert "the standard deviation line reaches zero" in book["input_state"]
    assert "cannot be fitted" in lines["Hubaux-Vos limit, calibration"]["remark"]
    assert "assumes constant scatter" in lines["DIN 32645 detection limit"]["remark"]


def worked_page(choice, **fields):
    """The example's Worked sheet: each value by its symbol, and each table's columns by theirs."""
    chosen = template("limits")
    inputs = chosen.example()
    inputs.fields |= {"worked_choice": str(choice), "din_given": "always"} | fields
    lines = chosen.workbook(inputs, chosen.example_rows).compute(addin=False).rows("worked")
    page, header = {"Report": lines[-1]["value_1"]}, []
    for line in lines:
        values = [line[f"value_{n}"] for n in range(1, 5)]
        if line["step"] and line["cell"]:
            page[re.split("[ :]", line["equation"])[0]] = values[0]
        elif line["cell"]:
            page |= {symbol: np.append(page[symbol], v) for symbol, v in zip(header, values, strict=False)}
        elif values[0] and not line["step"]:
            header = [symbol for symbol in values if symbol]
            page |= dict.fromkeys(header, ())
    return page


def band_from_the_levels(page, degree):
    """The curve and a reading's standard deviation, by matrices, from the page's table of levels alone."""
    x, r, mean, s = (page[symbol] for symbol in ("x", "r", "ȳ", "s"))
    sd_line = np.poly1d(np.polyfit(x, s, 1) if "w" in page else [1])
    if "σ_0" in page:
        variance_line = np.poly1d(np.polyfit(x**2, s**2, 1, w=np.sqrt(page["u_4"])))
        assert [page["c_s"], page["σ_0"]] == approx(np.sqrt(variance_line.coefficients), rel=1e-9)

        def sd_line(at):
            return np.sqrt(variance_line(at**2))

    w, df = sd_line(x) ** -2.0, r.sum() - degree - 1
    coefficients, unscaled = np.polyfit(x, mean, degree, w=np.sqrt(r * w), cov="unscaled")
    curve = np.poly1d(coefficients)
    variance = np.sum(w * ((r - 1) * s**2 + r * (mean - curve(x)) ** 2)) / df
    assert (page["ν"], page["S_w"]) == approx((df, np.sqrt(variance)), rel=1e-9)

    def sd(at):
        powers = at ** np.arange(degree, -1, -1)
        return np.sqrt(variance * (sd_line(at) ** 2 + powers @ unscaled @ powers))

    return curve, sd, stats.t(df)


@pytest.mark.parametrize(("choice", "weights"), [(1, "automatic"), (2, "automatic"), (2, "sd-line")])
def test_worked_puts_hubaux_vos_back_into_its_equation(choice, weights):
    page = worked_page(choice, rec_low_weights=weights)
    assert ("σ_0" in page) == (weights == "automatic")
    curve, sd, student = band_from_the_levels(page, 2)
    limit, t = page["x_D"], student.ppf(0.975)
    assert [page["y_C"], page["y_D"]] == approx([curve(0) + t * sd(0)] * 2, rel=1e-9)
    assert page["y_D"] == approx(curve(limit) - t * sd(limit), rel=1e-9)
    assert (page["y"].mean(), page["Report"]) == approx((page["ȳ"][1], round(limit, 4)), rel=1e-9)


def test_worked_puts_the_lcmrl_back_into_its_equation():
    page = worked_page(3)
    curve, sd, student = band_from_the_levels(page, 2)
    limit = page["x_R"]
    edges = [100 * (curve(limit) + student.ppf(p) * sd(limit)) / limit for p in (0.025, 0.975)]
    assert [page["R_lower"], page["R_upper"]] == approx(edges, rel=1e-9)
    assert (edges[0], page["Report"]) == approx((50, round(limit, 4)), rel=1e-9)


def test_worked_gives_the_limits_of_din_32645():
    page = worked_page(5)
    line, sd, student = band_from_the_levels(page, 1)
    assert page["x_D"] == approx(2 * student.ppf(0.95) * sd(0) / line[1], rel=1e-9)
    page = worked_page(6)
    assert [page["x_Q"], page["H_3"]] == approx(
        [3 * student.ppf(0.975) * sd(page["x_Q"]) / line[1]] * 2, rel=1e-9
    )


def test_worked_gives_the_mdl():
    page, t = worked_page(7), stats.t(7).ppf(0.99)
    assert page["MDL"] == page["MDL_S"] == approx(t * np.std(page["C_S"], ddof=1), rel=1e-9)
    assert page["MDL_B"] == approx(t * np.std(page["C_B"], ddof=1), rel=1e-9)  # their mean is below zero
