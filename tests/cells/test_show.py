"""The `show` argument and IQ_WHY. The line 1 + 2x is exact, so its values need no other source."""

import pytest

from tests.support import assert_refused
from xl_isoquant import __version__, call
from xl_isoquant.cells.context import warnings_among
from xl_isoquant.core.errors import Remark

X, Y = [1, 2, 3, 4], [3, 5, 7, 9]
FOUND = [5, None, "oops", -1]


def test_the_headline_an_item_and_a_range_of_items():
    assert call("IQ_FIT", Y, X) == [pytest.approx([1, 2])]
    assert call("IQ_FIT", Y, X, "slope") == pytest.approx(2)
    assert call("IQ_FIT", Y, X, ["df", "slope"]) == [[2, pytest.approx(2)]]
    assert call("IQ_FIT", Y, X, [["df"], [None], ["slope"]]) == [[2], [""], [pytest.approx(2)]]


def test_all_is_a_labelled_table():
    assert dict(call("IQ_FIT", Y, X, "all"))["slope"] == pytest.approx(2)
    assert call("IQ_RECOVERY", [5, None], 0, 10, "all") == [["recovery", "note"], [50, ""], ["", ""]]


def test_why_names_the_argument_the_row_and_the_cure():
    assert call("IQ_RECOVERY", 5, 0, 10, "why") == "OK"
    why = call("IQ_RECOVERY", FOUND, 0, 10, "why")
    assert 'found, row 3: "oops" is not a number. Type the number alone' in why
    assert "Row 4: The spiked sample holds less" in why
    assert call("IQ_WHY", "iq_recovery", FOUND, 0, 10) == why


def test_iq_why_explains_the_item_that_the_call_asks_for():
    square = [1, 2], [[0.9, 0.1], [0.05, 0.8]]
    assert "has no uncertainty" not in call("IQ_WHY", "IQ_IPD", *square)
    assert "has no uncertainty" in call("IQ_WHY", "IQ_IPD", *square, "u_ratio")
    assert "IQ_IPD" in call("IQ_WHY", "IQ_NONSENSE")


def test_a_warning_is_told_from_a_reason_and_from_a_remark():
    names = ["warning", "general_warning", "note"]
    areas, patterns = [[1, 11], [1, "n.d."]], [[0.9, 0.0], [0.0, 0.8]]
    low, refused = call("IQ_IPD", areas, patterns, names)
    assert low[0] == low[2] == "The ratio is below 0.1: less spike would be more precise."
    assert "nothing to test" in low[1]
    assert refused[:2] == ["", ""]
    assert "not detected" in refused[2]
    assert warnings_among(["It is doubtful.", Remark("It is usual.")]) == "It is doubtful."


def test_a_form_with_no_place_for_general_warnings_does_not_lose_them():
    (warning,), _ = call("IQ_IPD", [1, 11], [[0.9, 0.0], [0.0, 0.8]], [["warning"], ["note"], ["form=2"]])
    assert "nothing to test" in warning
    assert "below 0.1" in warning


def test_a_form_has_a_fixed_size_and_its_reasons_in_the_note():
    rows = call("IQ_RECOVERY", FOUND[:3], 0, 10, ["recovery", "note", "form=4"])
    assert [row[0] for row in rows] == [50, "", "", ""]
    assert ["oops" in row[1] for row in rows] == [False, False, True, False]
    (refused, *rest) = call("IQ_RECOVERY", [1, 2, 3], [1, 2], 10, ["recovery", "note", "form=3x3"])
    assert refused[:2] == ["", ""]
    assert "same length" in refused[2]
    assert rest == [[""] * 3] * 2
    assert "holds 2" in call("IQ_RECOVERY", [1, 2, 3], 0, 10, ["recovery", "note", "form=2"])[0][1]
    assert_refused(call("IQ_RECOVERY", 1, 0, 10, ["recovery", "form=2"]), "#VALUE!", "note")


def test_mistakes_in_the_call_itself():
    assert_refused(call("IQ_FIT", Y, X, "gradient"), "#VALUE!", "gradient", "slope")
    assert_refused(call("IQ_FIT", Y, X, ["slope", "all"]), "#VALUE!", "stand alone")
    assert_refused(call("IQ_FIT", Y), "#VALUE!", "known_x", "IQ_FIT(known_y, known_x")
    assert_refused(call("IQ_FIT", Y, X, weight="1/x"), "#VALUE!", "weight", "no argument")
    assert_refused(call("IQ_FIT", Y, X, known_y=Y), "#VALUE!", "twice")
    assert_refused(call("IQ_VERSION", 1), "#VALUE!", "too many")
    assert_refused(call("IQ_NONSENSE"), "#NAME?", "IQ_FIT")


def test_version():
    assert call("iq_version") == __version__
