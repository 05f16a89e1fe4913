"""Combining uncertainties: cases worked by hand, scipy.stats, and example H.1 of the GUM."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.support import assert_refused, column, reference
from xl_isoquant import CellError, call


def test_root_sum_of_squares_with_infinite_freedom():
    [shown] = call("IQ_UC", [3, 4], ["u", "df", "k", "expanded"])
    assert shown == pytest.approx([5, "infinite", 1.959963985, 9.799819923])


def test_gum_h1_takes_k_at_the_rounded_down_freedom():
    case = reference("gum-h1-end-gauge")
    quantities, gtc = case["inputs"]["quantities"], case["expected"]["gtc"]
    u, dfs = ([q[key] for q in quantities.values()] for key in ("u", "df"))
    [shown] = call("IQ_UC", u, ["u", "df", "k"], dfs, [gtc["sensitivity"][name] for name in quantities], 99)
    assert shown == pytest.approx([gtc["u"], gtc["df"], gtc["k99_truncated_df"]], rel=1e-12)


@pytest.mark.parametrize("count", range(1, 12))
def test_whole_degrees_of_freedom_survive_rounding(count):
    # Equal components of 3 degrees each have exactly 3 × count.
    assert call("IQ_UC", [0.1] * count, "k", [3] * count) == pytest.approx(stats.t.ppf(0.975, 3 * count))


@pytest.mark.parametrize("word", [None, "inf", "∞", "Infinite"])
def test_ways_to_write_infinite_freedom(word):
    assert call("IQ_UC", [3, 4], "df", [9, word]) == pytest.approx(625 / (81 / 9))


def test_shares_stand_beside_their_components():
    assert column(call("IQ_UC", [[3], [None], [4]], "shares")) == pytest.approx([36, "", 64])
    assert call("IQ_UC", [[3, 4]], "shares") == [pytest.approx([36, 64])]
    assert column(call("IQ_UC", [["u"], [3], [4]], "shares")) == pytest.approx(["shares", 36, 64])
    assert dict(call("IQ_UC", [["u"], [3], [4]], "all"))["shares_1"] == pytest.approx(36)


@pytest.mark.parametrize(
    "correlation",
    [
        0.5,
        [[1, 0.5], [0.5, 1]],
        [[1, None], [0.5, 1]],
        [[None, 0.5], [None, None]],
        [[None, "a", "b"], ["a", 1, 0.5], ["b", 0.5, 1]],
        [[1, 0.5, None], [0.5, 1, None], [None, None, 1]],
    ],
)
def test_layouts_of_a_correlation(correlation):
    u = call("IQ_UC", [3, 4], sensitivities=[1, -1], correlation=correlation)
    assert u == pytest.approx(math.sqrt(9 + 16 - 12))


def test_a_matrix_keeps_its_place_beside_a_blank_row():
    matrix = [[1, None, 1], [None, None, None], [1, None, 1]]
    assert call("IQ_UC", [3, None, 4], correlation=matrix) == pytest.approx(7)


def test_full_cancellation_is_zero_and_has_no_shares():
    assert call("IQ_UC", [0.1, 0.1], correlation=-1) == 0
    assert_refused(call("IQ_UC", [0, 0], "shares")[0][0], "#N/A", "zero")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"uncertainties": [1, -2]}, ["uncertainties, row 2", "negative"]),
        ({"uncertainties": [None, None]}, ["no number"]),
        ({"dfs": [5, 0, 5]}, ["dfs, row 2", "below 1"]),
        ({"dfs": 5}, ["same length"]),
        ({"sensitivities": [1, None, 2]}, ["sensitivities, row 2", "blank"]),
        ({"correlation": [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]}, ["impossible"]),
        ({"correlation": [[1, 0.2, 0], [0.3, 1, 0], [0, 0, 1]]}, ["inputs 1 and 2", "mirror"]),
        ({"correlation": [[1, 2, 0], [2, 1, 0], [0, 0, 1]]}, ["covariance"]),
        ({"correlation": [[0.5, 0, 0], [0, 1, 0], [0, 0, 1]]}, ["diagonal"]),
        ({"correlation": [[1, 0], [0, 1]]}, ["for 3 inputs"]),
        ({"correlation": np.full((4, 4), 1.0)}, ["for 3 inputs"]),
    ],
)
def test_refusals(arguments, words):
    assert_refused(call("IQ_UC", **{"uncertainties": [1, 2, 3]} | arguments), "#VALUE!", *words)


def test_an_error_cell_or_a_missing_uncertainty_is_never_skipped_silently():
    assert_refused(call("IQ_UC", [1, CellError("#DIV/0!")]), "#DIV/0!", "row 2")
    assert "left out" in call("IQ_UC", [1, None], "why", [4, 5])


@given(
    st.lists(st.tuples(st.floats(0.01, 100), st.integers(1, 50)), min_size=2, max_size=8),
    st.sampled_from([1e-200, 1e-9, 1e9, 1e200]),
)
def test_units_do_not_matter_and_freedom_lies_within_its_bounds(components, scale):
    u, dfs = np.array(components).T
    [[combined, df]] = call("IQ_UC", u * scale, ["u", "df"], dfs)
    assert combined / scale == pytest.approx(math.hypot(*u), rel=1e-12)
    assert dfs.min() * (1 - 1e-12) <= df <= dfs.sum() * (1 + 1e-12)
    assert sum(column(call("IQ_UC", u * scale, "shares"))) == pytest.approx(100)


def test_type_b_by_row():
    shown = call(
        "IQ_TYPE_B", [0.3, 0.6, None, 0.2, 1], ["Uniform", "triangular", None, "normal", "U-shaped"], 2
    )
    assert column(shown) == pytest.approx([0.3 / 3**0.5, 0.6 / 6**0.5, "", 0.1, 0.5**0.5])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((1, "normal"), "coverage factor"),
        ((1, "normal", 95), "not a confidence"),
        ((1, "rectangular", 2), "no part"),
        ((-1, "rectangular"), "negative"),
        ((1, "square"), "triangular"),
    ],
)
def test_type_b_refusals(arguments, words):
    assert_refused(call("IQ_TYPE_B", *arguments), "#VALUE!", words)


def test_the_pooled_sd_is_that_of_all_residuals():
    sets = [np.array([1.0, 2, 4]), np.array([10.0, 13, 11, 17, 12]), np.array([5.0, 6])]
    residuals = np.concatenate([values - values.mean() for values in sets])
    [shown] = call("IQ_POOLED_SD", [v.std(ddof=1) for v in sets], [3, 5, 2], ["sd", "df"])
    assert shown == pytest.approx([math.sqrt(residuals @ residuals / 7), 7])
    assert call("IQ_POOLED_SD", [1e-200, None, 7e-200], 6) / 1e-200 == pytest.approx(5)
    assert_refused(call("IQ_POOLED_SD", [1, 2], [3, 2.5]), "#VALUE!", "counts, row 2")
    assert_refused(call("IQ_POOLED_SD", [1, -2], 3), "#VALUE!", "sds, row 2")
    assert_refused(call("IQ_POOLED_SD", [1, 2], 1), "#N/A", "two results")


def test_repeatability_between_at_and_beyond_the_levels():
    runs = [100, 10, 10], [100, 9, 11], [1, 0.1, 0.7], [11, 6, 6]  # 5 % at 10, and 1 % at 100
    assert call("IQ_REPEATABILITY", 55, *runs, ["u", "u_rel", "df"]) == [pytest.approx([1.65, 3, 90 / 6.5])]
    assert call("IQ_REPEATABILITY", 10, *runs, ["u_rel", "df"]) == [pytest.approx([5, 10])]
    assert call("IQ_REPEATABILITY", 500, *runs, "u_rel") == pytest.approx(1)
    assert "outside the QC levels" in call("IQ_REPEATABILITY", 500, *runs, "why")
    assert_refused(
        call("IQ_REPEATABILITY", 5, *runs[:3], [1, 6, 6]), "#VALUE!", "counts, row 1", "replicates"
    )


def test_conformity_on_each_side():
    values = [0.46, 0.49, None, 0.5, 0.54]
    verdicts = ["conforms", "inconclusive", "", "inconclusive", "does not conform"]
    assert column(call("IQ_CONFORMITY", values, 0.02, 0.5)) == verdicts
    assert column(call("IQ_CONFORMITY", values, 0.02, 0.5, side="Minimum"))[::4] == verdicts[::-4]
    items = ["probability", "decision_limit", "acceptance_limit"]
    upper = [stats.norm.cdf(-2), stats.norm.ppf(0.95, 0.5, 0.02), stats.norm.ppf(0.05, 0.5, 0.02)]
    assert call("IQ_CONFORMITY", 0.54, 0.02, 0.5, items) == [pytest.approx(upper)]
    lower = [stats.t.cdf(2, 8), stats.t.ppf(0.01, 8, 0.5, 0.02), stats.t.ppf(0.99, 8, 0.5, 0.02)]
    assert call("IQ_CONFORMITY", 0.54, 0.02, 0.5, items, "lower", 99, 8.7) == [pytest.approx(lower)]


def test_conformity_with_a_relative_uncertainty_and_bad_rows():
    assert call("IQ_CONFORMITY", 200, "5%", 190, "probability") == pytest.approx(stats.norm.cdf(-1))
    good, bad = column(call("IQ_CONFORMITY", [1, 1], [0.1, 0], 2))
    assert good == "conforms"
    assert_refused(bad, "#VALUE!", "standard uncertainty")
    assert_refused(call("IQ_CONFORMITY", "<LOQ", 0.1, 2), "#N/A", "not detected")
    assert_refused(call("IQ_CONFORMITY", 1, 0.1, 2, confidence=0.05), "#VALUE!", "not the risk")


def test_correlated_inputs_with_different_freedom_get_a_warning():
    assert "different degrees of freedom" in call("IQ_UC", [3, 4], "why", [3, None], correlation=-0.75)
    assert call("IQ_UC", [3, 4], "why", [3, None], correlation=0) == "OK"
    assert call("IQ_UC", [3, 4], "why", correlation=-0.75) == "OK"


def test_the_intermediate_precision_is_that_of_an_analysis_of_variance_of_the_single_results():
    """The peer is scipy's F statistic; the rest is the textbook's, for runs of unequal size."""
    random, sizes = np.random.default_rng(3), np.array([6, 3, 4, 7, 2])
    runs = [random.normal(50 + random.normal(0, 3), 1, size) for size in sizes]
    within = sum(run.var() * len(run) for run in runs) / 17
    between, size = stats.f_oneway(*runs).statistic * within, (22 - (sizes**2).sum() / 22) / 4
    variance = within + (between - within) / size
    df = variance**2 / ((between / size) ** 2 / 4 + (within * (1 - 1 / size)) ** 2 / 17)
    rsd = 100 * math.sqrt(variance) / np.concatenate(runs).mean()
    summaries = [float(run.mean()) for run in runs], [float(run.std(ddof=1)) for run in runs], sizes.tolist()
    items = ["u_intermediate", "u_intermediate_rel", "df_intermediate"]
    assert call("IQ_REPEATABILITY", 50, [50] * 5, *summaries, items) == [pytest.approx([rsd / 2, rsd, df])]


def test_the_intermediate_precision_is_never_below_the_repeatability():
    [[u, intermediate]] = call(
        "IQ_REPEATABILITY", 10, [10] * 3, [10] * 3, [1] * 3, 4, ["u", "u_intermediate"]
    )
    assert intermediate == pytest.approx(u)


def test_two_levels_of_the_same_days_have_the_degrees_of_freedom_of_one():
    runs = [10] * 3 + [20] * 3, [9, 10, 11, 18, 20, 22], [0.1] * 3 + [0.2] * 3, 4
    at_a_level, between = (call("IQ_REPEATABILITY", conc, *runs, "df_intermediate") for conc in (10, 15))
    assert between == pytest.approx(at_a_level)


def test_a_level_with_one_run_has_no_intermediate_precision_but_spoils_no_other():
    runs = [10, 10, 20], [9, 11, 20], [0.1, 0.1, 0.2], 4
    assert_refused(call("IQ_REPEATABILITY", 15, *runs, "u_intermediate"), "#N/A", "20 has only one run")
    assert call("IQ_REPEATABILITY", 10, *runs, "u_intermediate") == pytest.approx(math.sqrt(2 + 0.75 * 0.01))
