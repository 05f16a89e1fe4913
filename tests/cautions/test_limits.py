"""The cautions of `limits` and of its functions. `pytest -s` prints the manual's figures."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.cautions.simulation import assert_covers, assert_rarely_cautioned, batches
from tests.templates.checks import computed
from tests.templates.test_limits import limits, rows
from xl_isoquant import call
from xl_isoquant.core.bands import Band
from xl_isoquant.core.curve import fit_curve
from xl_isoquant.core.errors import Refusal
from xl_isoquant.core.limits import contradicted_by_blanks, detection
from xl_isoquant.sheets import Inputs
from xl_isoquant.templates import template

LEVELS = np.array([0, 1, 2, 4, 6, 10, 14, 20.0])
X = LEVELS.repeat(8)
SCORES = np.tile(stats.zscore(stats.norm.ppf((np.arange(8) + 0.5) / 8), ddof=1), 8)  # mean 0 and SD 1
SCATTER = {
    "constant": lambda x: 0.4 + 0 * x,
    "linear": lambda x: 0.4 + 0.04 * x,
    "two-component": lambda x: np.hypot(0.4, 0.1 * x),
}
CAL, REC = "Hubaux-Vos limit, calibration", "Hubaux-Vos limit, recovery"


def risks(sd, weights, replicates=8, count=2000):
    """For each simulated calibration: the chance that a blank passes its 5 % limit, and whether it warns."""
    random, x, found = np.random.default_rng(13), LEVELS.repeat(replicates), []
    for _ in range(count):
        try:
            band = Band(fit_curve(x + sd(x) * random.standard_normal(len(x)), x, weights))
        except Refusal:
            continue
        found.append((detection(band).critical_response() / sd(0.0), bool(contradicted_by_blanks(band))))
    critical, warned = np.array(found).T
    return stats.norm.sf(critical), warned == 1


@pytest.mark.parametrize(
    ("name", "sd"),
    [
        ("1", lambda x: 1 + 0 * x),
        ("1 + 0.1x", lambda x: 1 + 0.1 * x),
        ("1 + 0.5x", lambda x: 1 + 0.5 * x),
        ("√(1 + (0.2x)²)", lambda x: np.hypot(1, 0.2 * x)),
        ("√(1 + (0.5x)²)", lambda x: np.hypot(1, 0.5 * x)),
        ("√(1 + x²)", lambda x: np.hypot(1, x)),
    ],
)
def test_two_component_gives_at_most_7_per_cent_of_false_positives(name, sd):
    (passed, warned), (on_line, line_warned) = risks(sd, "two-component"), risks(sd, "sd-line")
    print(
        f"{name}: two-component {passed.mean():.1%}, warns {warned.mean():.1%}; "
        f"sd-line {on_line.mean():.1%}, warns {line_warned.mean():.1%}, "
        f"with no warning {on_line[~line_warned].mean():.1%}"
    )
    assert 0.03 <= passed.mean() <= 0.07
    assert warned.mean() <= 0.025


def test_four_blanks_fall_short_as_their_warning_says():
    passed, _ = risks(lambda x: np.hypot(1, x), "two-component", 4)
    print(f"four replicates: {passed.mean():.1%}")
    assert passed.mean() > 0.07
    y = X + SCATTER["two-component"](X) * SCORES
    assert call("IQ_DETECTION_LIMIT", y, X, "why", "two-component") == "OK"
    assert "fewer than 7 blanks" in call("IQ_DETECTION_LIMIT", y[::2], X[::2], "warning", "two-component")
    book, lines = limits(rows(X[::2], area=y[::2]))
    assert "fewer than 7 blanks" in book["cautions"]
    assert "fewer than 7 blanks" in lines[CAL]["remark"]


def test_sd_line_that_undershoots_the_blanks_draws_a_caution():
    y = X + np.hypot(0.4, 0.2 * X) * SCORES
    for function in ("IQ_DETECTION_LIMIT", "IQ_LCMRL"):
        warning = call(function, y, X, "warning", "sd-line")
        assert "what the band assumes, so the limit is too low" in warning
        assert "band assumes" not in call(function, y, X, "note", "two-component")
    line, s = (
        np.polyfit(LEVELS, np.hypot(0.4, 0.2 * LEVELS), 1),
        call("IQ_FIT", y, X, "residual_sd", "sd-line"),
    )
    assert f"is {0.4 / (s * line[1]):.2g} times" in warning
    book, lines = limits(rows(X, area=y), cal_low_weights="sd-line")
    assert book["cautions"] == (
        "Calibration, low range: the blanks scatter more than the band assumes, so the limits are too low. "
        "Try the weights two-component."
    )
    assert lines[CAL]["remark"].startswith("Caution: the blanks scatter more")


def test_blanks_that_scatter_much_less_than_the_band_draw_a_caution():
    y = X + np.where(X, 0.4, 0.05) * SCORES
    assert "may be too high" in call("IQ_DETECTION_LIMIT", y, X, "warning")
    book, lines = limits(rows(X, area=y))
    assert "the blanks scatter much less" in book["cautions"]
    assert "the blanks scatter much less" in lines[CAL]["remark"]
    assert lines["DIN 32645 detection limit"]["value"] == ""


@pytest.mark.parametrize(
    ("scatter", "weights"), [("constant", "none"), ("linear", "two-component"), ("two-component",) * 2]
)
def test_a_new_workbook_takes_two_component_if_the_scatter_grows(scatter, weights):
    y = X + SCATTER[scatter](X) * SCORES
    book, lines = limits(rows(X, area=y))
    assert book["cal_low_limit"] == approx(
        call("IQ_DETECTION_LIMIT", y, X, None, weights, None, 0.025, 0.025)
    )
    assert lines[CAL]["settings"].endswith(f"weights {weights}")
    assert (book["cautions"], lines["DIN 32645 detection limit"]["value"] != "") == (
        "None",
        weights == "none",
    )


def test_an_upgraded_workbook_keeps_its_weights_and_its_din_limits_under_a_caution():
    y = X + SCATTER["two-component"](X) * SCORES
    book, lines = limits(rows(X, area=y), cal_low_weights="none", din_given="always")
    assert book["cal_low_limit"] == approx(call("IQ_DETECTION_LIMIT", y, X, alpha=0.025, beta=0.025))
    assert "the scatter is not constant" in lines[CAL]["remark"]
    din = lines["DIN 32645 detection limit"]
    assert din["value"] == approx(call("IQ_DETECTION_LIMIT", y, X, "din_limit"), rel=0.005)
    assert din["remark"].startswith("Caution: DIN 32645 assumes constant scatter")
    assert "the scatter is not constant" in book["cautions"]
    assert "DIN 32645 assumes constant scatter" in book["cautions"]


def test_blanks_that_are_all_zero_leave_the_curve_unweighted_and_say_so():
    y = X + 0.1 * X * SCORES
    book, _ = limits(rows(X, area=y))
    assert (book["cal_low_weighting"], book["input_state"]) == ("none", "Complete")
    assert "the scatter is not constant" in book["cautions"]
    book, _ = limits(rows(X, area=y), cal_low_weights="two-component")
    assert "need replicates that differ, also of any blank" in book["input_state"]


def test_scatter_with_no_constant_part_gives_an_lcmrl_but_no_hubaux_vos_limit():
    x = X[8:]
    _, lines = limits(spikes=rows(x, found=x + 0.05 * x**1.2 * SCORES[8:]))
    assert "no constant part" in lines[REC]["remark"]
    assert "below the lowest level" in lines["LCMRL"]["remark"]


def test_a_saturating_calibration_is_named_with_no_addin_and_in_what_is_read_off_it():
    areas = X / (1 + X / 30) + 0.05 * SCORES
    inputs = Inputs({}, {"standards": rows(X, area=areas), "spikes": rows(X, area=areas)})
    book = template("limits").workbook(inputs).compute(addin=False)
    assert book["cautions"].startswith("Calibration, low range: the points bend away from the straight line.")
    remarks = {line["name"]: line["remark"] for line in book.rows("limit_list")}
    assert "bend away" in remarks[CAL]
    assert "read off a calibration that does not fit" in remarks["MDL"]
    assert remarks["DIN 32645 decision limit"].startswith("It is left out: DIN 32645 assumes a straight line")


def test_lack_of_fit_is_a_warning_only_where_it_is_clear():
    for bias, clear in ((0.47, False), (0.8, True)):
        y = X + 0.4 * SCORES + np.where(X == 6, 1.3 * bias, 0)
        p = call("IQ_FIT", y, X, "lack_of_fit_p")
        assert p < 0.005 if clear else 0.005 < p < 0.05
        assert "lacks fit" in call("IQ_DETECTION_LIMIT", y, X, "note")
        assert ("lacks fit" in call("IQ_DETECTION_LIMIT", y, X, "warning")) == clear
        book, lines = limits(rows(X, area=y))
        assert ("lacks fit" in book["cautions"], "lacks fit" in lines[CAL]["remark"]) == (clear, clear)


def test_results_in_another_unit_than_the_spikes():
    book, lines = limits(spikes=rows(X, found=1000 * (X + 0.25 * SCORES)))
    assert "Check that all have the same unit" in book["cautions"]
    assert [lines[name]["remark"] for name in (REC, "MDL")] == [
        "Caution: the recovery is outside its limits."
    ] * 2


def test_blanks_that_are_left_out_as_not_detected():
    found = [*["n.d."] * 4, *(X + 0.25 * SCORES)[4:]]
    book, lines = limits(spikes=rows(X, found=found))
    assert "not detected are left out of the curve" in book["cautions"]
    assert lines["LCMRL"]["remark"].startswith("Caution")


def test_a_mean_among_the_spikes_is_named_in_the_line_of_the_mdl():
    spikes = [0.52, 0.47, 0.55, 0.49, 0.44, 0.51, 0.53]
    blanks = [0.05, -0.04, 0.02, -0.01, 0.0, 0.04, -0.05]
    book, lines = limits(spikes=rows([0] * 7 + [0.5] * 8, found=[*blanks, *spikes, float(np.mean(spikes))]))
    assert "equals the mean of the values before it" in book["cautions"]
    assert lines["MDL"]["remark"].startswith("Caution")


def test_a_risk_typed_as_a_percentage():
    book, _ = limits(rows(X, area=X + 0.4 * SCORES), din_risk=0.1)
    assert "A cell that shows 10% holds 0.1" in book["cautions"]


def test_the_example_draws_none_and_each_half_width_says_its_k():
    book = computed("limits")
    assert book["cautions"] == "None"
    assert book.rows("width_list")[0]["cal_k"] == round(stats.t.ppf(0.975, 7 * 8 - 3), 2)


def test_slips_in_the_functions():
    spikes, blanks = [0.52, 0.47, 0.55, 0.49, 0.44, 0.51, 0.53], [0.05, 0.04, 0.02, 0.01, 0.07, 0.04, 0.06]
    assert call("IQ_MDL", spikes, "why", blanks) == "OK"
    assert "equals the sum" in call("IQ_MDL", spikes, "why", [*blanks, 0.29])
    assert "equals the mean" in call("IQ_MDL", spikes, "why", ["Blank", "n.d.", *blanks, 0.041])
    assert "above the spikes' mean" in call("IQ_MDL", blanks, "why", spikes)
    y = X + 0.4 * SCORES
    assert "For a half-width of 33 %, give 3" in call("IQ_DETECTION_LIMIT", y, X, "why", k=0.33)
    assert "swapped" in str(call("IQ_COMPARE_FITS", X, y, "why", "none"))
    assert "scatter changes" in str(call("IQ_HALF_WIDTH", X + 0.1 * (1 + X) * SCORES, X, "why"))


@pytest.mark.parametrize("name", ["u_y", "u_x", "u_added"])
def test_a_cell_formatted_as_a_percentage_in_the_monte_carlo_of_a_curve(name):
    given = {
        "known_y": [0.102, 0.198, 0.505, 0.99, 2.03, 4.95, 10.1],
        "known_x": [5, 10, 25, 50, 100, 250, 500],
    }
    given |= {"response": 2.01, "weights": "1/x2", "trials": 10_000, "show": "warning"}
    given |= dict.fromkeys(["u_y", "u_x", "u_added"], "2% rel")
    assert "not as relative" not in call("IQ_INVERSE_MC", **given)
    assert f'{name} is read as 0.02, not as relative. For 2 %, type "2% rel".' in call(
        "IQ_INVERSE_MC", **given | {name: 0.02}
    )
    assert "equals the others combined" in call("IQ_INVERSE_MC", **given | {"u_added": [1.2, 1.6, 2]})


def test_sound_studies_keep_their_promises_and_seldom_draw_a_caution():
    """Both studies in full, with the three kinds of scatter in turn. The true line is y = x.

    The risks and the coverage are exact for each batch: they are integrals of the true normal distribution.
    """
    levels, used = np.array([0, 0.8, 2, 5, 10, 20]), []
    x = levels.repeat(8)

    def study(random):
        used.append(sd := list(SCATTER.values())[len(used) % 3])
        standards, spikes = (x + 0.6 * sd(x) * random.standard_normal(len(x)) for _ in range(2))
        return Inputs(
            {"mdl_level": 2},
            {"standards": rows(x, area=1000 * (2 + standards)), "spikes": rows(x, found=spikes)},
        )

    covered, passed, missed, within, cautions = [], [], [], [], []
    for book in batches("limits", study, 150, seed=2006):
        sd = used[-1]
        for name, size, blank in (("cal_low", 1000, 2), ("rec_low", 1, 0)):
            centre = (book[f"{name}_fit.intercept"] + book[f"{name}_fit.slope"] * levels) / size - blank
            width = np.array(book.column(f"{name}_band.half_width_y")[: len(levels)]) / size
            truth = stats.norm(levels, 0.6 * sd(levels))
            covered.append(np.mean(truth.cdf(centre + width) - truth.cdf(centre - width)))
            critical, limit = (book[f"{name}_detection.{item}"] for item in ("critical_response", "limit"))
            passed.append(stats.norm.sf(critical / size - blank, 0, 0.6 * sd(0)))
            missed.append(stats.norm.cdf(critical / size - blank, limit, 0.6 * sd(limit)))
        lcmrl = book["reporting.lcmrl"]
        within.append(1 - 2 * stats.norm.sf(0.5 * lcmrl / (0.6 * sd(lcmrl))))
        cautions.append(book["cautions"])
    drawn = [caution for caution in cautions if caution != "None"]
    shares = {"covered": covered, "false positives": passed, "missed": missed, "within recovery": within}
    print({name: f"{np.mean(share):.1%}" for name, share in shares.items()}, drawn)
    assert_covers(covered, 0.95)
    assert_covers(1 - np.array(passed), 0.975)
    assert_covers(1 - np.array(missed), 0.975)
    assert_covers(within, 0.99)
    assert_rarely_cautioned(cautions)
