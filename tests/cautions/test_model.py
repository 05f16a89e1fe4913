"""What makes a `model` result doubtful is said on its Report, and its interval covers what it says."""

import math

import pytest

from tests.cautions.simulation import assert_covers, assert_rarely_cautioned, batches
from tests.templates.test_model import XY, checked, workbook
from xl_isoquant.sheets import Inputs

MEAN_OF_FOUR = {"name": "x", "value": 10, "uncertainty": 0.5, "df": 3}


def words_on(book, *sheets):
    return " ".join(str(cell) for sheet in sheets for row in book.values[sheet] for cell in row).lower()


@pytest.mark.parametrize("line", ["x*y", "EXP(x)*y", "(x - 10)^2 + y"])
@pytest.mark.parametrize("distribution", [None, "normal", "rectangular"])
def test_few_degrees_of_freedom_not_drawn_as_t_never_give_the_advice_to_quote_the_trials(line, distribution):
    book = checked([line], [MEAN_OF_FOUR | {"distribution": distribution}, XY[1]])
    assert "too narrow: do not quote it" in book["cautions"]
    assert "too narrow" in book["remarks"]
    assert "the distribution t" in book["validity"]
    assert "quote the monte carlo" not in words_on(
        book, "Report", "Report details", "Report cautions", "About"
    )


def test_drawn_as_t_the_trials_give_students_interval():
    book = checked(["x"], [MEAN_OF_FOUR | {"distribution": "t"}], trials=1_000_000)
    assert book["simulated.high"] == pytest.approx(10 + 3.182 * 0.5, abs=0.015)  # t from a table
    assert "too narrow" not in book["cautions"]


def test_degrees_of_freedom_that_change_nothing_draw_no_caution():
    assert checked(["x*y"], [MEAN_OF_FOUR | {"uncertainty": 0.001}, XY[1]])["cautions"] == "None"


def test_a_curved_equation_is_cautioned_with_the_interval_to_quote():
    book = checked(["exp(x)"], [{"name": "x", "value": 0, "uncertainty": 0.5}])
    assert "less certain than it says. Quote the Monte Carlo interval." in book["cautions"]


def test_trials_with_no_value_are_a_caution():
    book = checked(["SQRT(x)"], [{"name": "x", "value": 3.4, "uncertainty": 1}], trials=100_000)
    assert "There is no value in" in book["cautions"]


def test_a_remark_of_the_addin_is_shown_but_is_no_caution():
    book = checked(["LOG(y) + x"])
    assert "base 10" in book["addin_notes"]
    assert (book["cautions"], book["remarks"]) == ("None", "None.")


@pytest.mark.parametrize(
    ("line", "x", "more", "words"),
    [
        ("y", {}, {}, "Input x: The result does not use it"),
        ("a = y; x", {}, {}, "Input y: First order finds no effect"),
        ("x^2 + y", {"value": 0}, {}, "finds no effect"),
        ("x*y", {"value": 0.01, "uncertainty": 0.3}, {}, "not swapped"),
        ("x*y", {"distribution": "t"}, {}, "no degrees of freedom"),
        ("x*y", {"df": 5}, {"correlations": [("x", "y", 0.5)]}, "k is rough"),
        ("x*y", {"value": 5.1}, {"upper_limit": 0.1}, "100 times the upper limit"),
    ],
)
def test_a_slip_is_a_caution_with_no_addin_too(line, x, more, words):
    book = workbook([line], [XY[0] | x, XY[1]], **more).compute(addin=False)
    assert book["input_state"] == "Complete"
    assert words in book["cautions"]
    assert book["remarks"].startswith("Doubtful")


def sound_batch(random):
    """c = 1000·m·P/V is truly 995: m is a mean of six readings, P has limits, and V a certificate."""
    readings = random.normal(100, 0.5, 6)
    mass = {"value": readings.mean(), "uncertainty": readings.std(ddof=1) / math.sqrt(6)}
    purity = {"value": 0.995 + random.uniform(-0.002, 0.002), "uncertainty": 0.002}
    volume = {"value": random.normal(100, 0.07), "uncertainty": 0.14}
    quantities = [
        {"name": "m", "distribution": "t", "df": 5} | mass,
        {"name": "P", "stated_as": "half-width", "distribution": "rectangular"} | purity,
        {"name": "V", "stated_as": "expanded", "k": 2} | volume,
    ]
    tables = {"equation": [{"line": "1000*m*P/V"}], "quantities": quantities}
    return Inputs({"trials": 200_000}, tables)


def test_the_intervals_cover_the_truth_and_sound_batches_are_rarely_cautioned():
    first_order, trials, cautions = [], [], []
    for book in batches("model", sound_batch, 200, seed=1, rows={"operations": 8}):
        first_order.append(book["gum.low"] <= 995 <= book["gum.high"])
        trials.append(book["simulated.low"] <= 995 <= book["simulated.high"])
        cautions.append(book["cautions"])
    assert_covers(first_order, 0.95)
    assert_covers(trials, 0.95)
    assert_rarely_cautioned(cautions)
