"""The `limits` template: published limits, the two ranges, and the reason wherever a limit does not exist."""

import numpy as np
import pytest
from pytest import approx

from tests.support import column, reference
from tests.templates.checks import checked
from xl_isoquant import call
from xl_isoquant.sheets import Inputs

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
    assert (book["input_state"], lines["LCMRL"]["remark"]) == ("Complete", "no data")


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
        (0.4 * X + NOISE, "none: the recovery itself is too low", "below the lowest level"),
        (X + 20 * NOISE, "none: the band is still too wide", "none within the range"),
        (X + 0.4 + NOISE, "one crossing: biased high", "below the lowest level"),
        (X - 0.4 + NOISE, "one crossing: biased low", "below the lowest level"),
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
    assert (lines["MDL"]["value"], lines["MDL"]["remark"]) == (0.3, "set by the blanks")
    assert book["input_state"] == "Complete"


def test_spikes_with_no_calibration_and_a_bridge_between_levels_are_reported():
    book, _ = limits(spikes=rows(X, area=X + NOISE))
    assert "spike 1: the calibration gives no concentration" in book["input_state"]
    book, _ = limits(rows(X, area=X + NOISE), bridge=0.7)
    assert "bridge must be one of the levels" in book["input_state"]


def test_spikes_far_above_the_calibration_are_named():
    standards = rows(X, area=X + NOISE)
    assert limits(standards, rows(X, area=X - NOISE))[0]["input_state"] == "Complete"
    assert "extrapolated" in limits(standards, rows(5 * X, area=5 * X - NOISE))[0]["input_state"]
