"""An analyst's everyday slips. Each is refused or warned of, and clean data of the same kind is not."""

import numpy as np
import pytest

from tests.support import assert_refused
from xl_isoquant import call
from xl_isoquant.cells.slips import summary_row
from xl_isoquant.functions import catalogue

Y = [0.052, 0.098, 0.254, 0.493, 1.02, 2.47, 5.09]
X = [5, 10, 25, 50, 100, 250, 500]
RECOVERIES = [95.1, 98.3, 97.2, 96.5, 99.1, 96.0]
RESULTS, DAYS = [1, 2, 3, 4.5, 5, 6.1], [1, 1, 2, 2, 3, 3]


@pytest.mark.parametrize("name", [name for name, f in catalogue().items() if "confidence" in f.names])
def test_a_risk_is_not_taken_for_a_confidence(name):
    assert_refused(call(name, **catalogue()[name].example | {"confidence": 0.05}), "#VALUE!", "confidence")


@pytest.mark.parametrize("word", ["-", "n/a"])
def test_a_dash_in_an_optional_column_does_not_drop_its_row(word):
    assert_refused(call("IQ_UC", [3, 4, 12], dfs=[5, word, 9]), "#VALUE!", "dfs, row 2", "clear the cell")
    assert call("IQ_UC", [3, 4, 12], dfs=[5, None, 9]) == pytest.approx(13)
    certificates = [10, 20, 30], [0.1, 0.2, 0.3], 2
    assert_refused(
        call("IQ_NORDTEST_CRM", [11, 22, 31], [2, word, 2], 5, *certificates), "#VALUE!", "rsd, row 2"
    )
    assert_refused(call("IQ_NORDTEST_CRM", [11, 22, 31], 2, word, *certificates), "#VALUE!", "n: ")


@pytest.mark.parametrize("word", [">ULOQ", "> 500 ng/mL x10", "No Root", "Saturated", "n.q.", "NaN"])
def test_a_failed_first_result_is_no_header(word):
    assert_refused(call("IQ_NORDTEST", [word, *RECOVERIES], 1, 1), "#VALUE!", "recoveries, row 1")


@pytest.mark.parametrize("days", [DAYS, ["Mon", "Mon", "Tue", "Tue", "Wed", "Wed"]])
def test_a_header_on_one_side_shifts_no_series(days):
    assert_refused(
        call("IQ_PRECISION", ["found", *RESULTS], [*days, None]), "#VALUE!", "values, row 1", "series"
    )
    assert_refused(call("IQ_PRECISION", [*RESULTS, None], ["Day", *days]), "#VALUE!", "series", "header")
    assert_refused(call("IQ_REPLICATES", [*RESULTS, None], ["Day", *days]), "#VALUE!", "groups", "header")
    right = call("IQ_PRECISION", RESULTS, days)
    assert call("IQ_PRECISION", ["found", *RESULTS], ["Day", *days]) == right
    assert call("IQ_PRECISION", ["found", *RESULTS], days) == right


def test_one_series_for_all_standards_fits_under_a_header():
    assert call("IQ_BACK_CALC", 1.0, 1, ["y", *Y], ["x", *X], "all") == pytest.approx(
        call("IQ_INVERSE", 1.0, Y, X)
    )


def test_offset_ranges_are_named():
    assert "known_y and known_x look offset by 1" in call("IQ_FIT", [*Y, None], [None, *X], "why")
    assert "offset" not in call("IQ_FIT", [*Y, None], [*X, None], "why")


@pytest.mark.parametrize("scale", [1, 1e-9, 1e9])
def test_a_total_or_a_mean_below_the_data_is_named(scale):
    y, values = np.multiply(Y, scale), np.multiply(RECOVERIES, scale)
    assert "known_y, row 8: equals the sum" in call("IQ_FIT", [*y, y.sum()], [*X, sum(X)], "why")
    summary = [None, values.mean(), values.std(ddof=1)]
    assert "values, row 8: equals the mean" in call("IQ_TOLERANCE", [*values, *summary], 0.9, "why")
    assert "values, row 8: equals the mean" in call("IQ_OUTLIERS", [*values, *summary], "why")
    assert "row 4: equals the others combined" in call("IQ_UC", np.multiply([3, 4, 12, 13], scale), "why")


@pytest.mark.parametrize(
    ("below", "said"),
    [([97.03], "mean"), ([97.0, 1.5], "mean"), ([97.0, 1.53], "mean"), ([97.0], "mean"), ([582], "sum")],
)
def test_a_rounded_mean_or_total_is_named(below, said):
    """Their mean is 97.033, their sum 582.2, their standard deviation 1.489 and their RSD 1.535 %."""
    assert f"row 7: equals the {said}" in call("IQ_TOLERANCE", [*RECOVERIES, *below], 0.9, "why")


@pytest.mark.parametrize(("sd", "decimals"), [(1, 0), (10, 0), (0.5, 1), (1, 1), (2, 1), (2, 2)])
@pytest.mark.parametrize("count", [4, 7, 20])
def test_clean_values_seldom_look_like_their_mean(count, sd, decimals):
    sets = np.random.default_rng(count).normal(98, sd, (600, count)).round(decimals).tolist()
    assert np.mean([bool(summary_row(values)) for values in sets]) < 0.05


def test_a_result_that_equals_the_mean_by_chance_is_not():
    assert call("IQ_TOLERANCE", [98, 100, 99, 97, 101, 99], 0.9, "why") == "OK"


@pytest.mark.parametrize("scale", [1, 1e-9, 1e9])
def test_swapped_standards_are_named(scale):
    assert "swapped" in call("IQ_FIT", np.multiply(X, scale), Y, "why")
    assert call("IQ_FIT", Y, np.multiply(X, scale), "why") == "OK"
    spiked, measured = np.repeat([1.25, 2.53, 5.07], 2) * scale, [1.2, 1.3, 2.4, 2.6, 5.0, 5.2]
    assert "swapped" in call("IQ_FIT", spiked, measured, "why")
    assert call("IQ_FIT", measured, spiked, "why") == "OK"


@pytest.mark.parametrize(
    ("name", "argument", "typed"),
    [
        ("IQ_NORDTEST", "u_rw", 0.026),
        ("IQ_NORDTEST", "u_conc", 0.006),
        ("IQ_NORDTEST_CRM", "u_rw", 0.026),
        ("IQ_NORDTEST_CRM", "rsd", 0.026),
        ("IQ_NORDTEST_PT", "rsd_between", [0.1, 0.07, 0.08, 0.1, 0.07, 0.11]),
        ("IQ_DUPLICATES", "u_control", 0.015),
        ("IQ_SAMPLE_RESULTS", "limits", [["COC", 0.002, 0.007, 0.145]]),
        ("IQ_PURITY", "u_conc", 1.75),
    ],
)
def test_per_cent_and_its_neighbours_are_told_apart(name, argument, typed):
    example = catalogue()[name].example | {"show": "why"}
    assert "per cent" in call(name, **example | {argument: typed})
    assert "per cent" not in call(name, **example)


def test_too_few_values_names_the_cell_that_was_left_out():
    assert_refused(call("IQ_NORDTEST_CRM", 214.8, 2.6, 19, None, 2.5, 2.6), "#N/A", "certified: is blank")
    assert_refused(call("IQ_TOLERANCE", [1.2, "n.d."], 0.9), "#N/A", "fewer than two", "values, row 2")
