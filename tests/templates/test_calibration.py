"""The `calibration` template: Audit against the core under every option, and what the Report says."""

import pytest
from pytest import approx

from tests.templates.checks import checked
from xl_isoquant.sheets import Inputs
from xl_isoquant.steps.curve import MODELS, WEIGHTINGS

X = [1, 1, 2, 2, 5, 5, 10, 10]
Y = [2.31, 2.25, 4.4, 4.21, 10.1, 10.6, 20.9, 19.8]
OPTIONS = [
    *(("linear", weights) for weights in WEIGHTINGS),
    *zip(MODELS[1:], ["1/y", "1/s2", "sd-line", "1/y2"], strict=True),
    ("quadratic", "1/x"),
]


def computed(x=X, y=Y, samples=({"area": 8},), istd=None, **fields):
    standards = [{"nominal": conc, "area": area, "istd_area": istd} for conc, area in zip(x, y, strict=True)]
    named = [{"sample": f"S{number}"} | row for number, row in enumerate(samples)]
    inputs = Inputs(fields, {"standards": standards, "samples": named})
    return checked("calibration", inputs)


def areas(*values):
    return [{"area": value} for value in values]


@pytest.mark.parametrize(("model", "weights"), OPTIONS)
def test_audit_agrees_with_the_core(model, weights):
    book = computed(samples=areas(-1, 0.01, 1.5, 8, 30), model=model, weights=weights)
    assert book["input_state"] == "Complete"
    assert book.column("undiluted.conc")[3] == approx(3.85, rel=0.03)
    assert [line["result"] for line in book.rows("listing")][::2] == [
        "not detected",
        "below LOQ",
        "above range",
    ]


def test_massarts_example():
    """Massart et al. (1997), as distributed with chemCal: 6.1 ± 4.9 and 43.9 ± 4.9."""
    y = [4, 21.2, 44.6, 61.8, 78, 105.2]
    book = computed(range(0, 60, 10), y, areas(15, 90), weights="none", loq=5)
    assert book.column("listing.result") == ["6.1 ± 4.9", "43.9 ± 4.9"]
    assert book.column("listing.remark") == ["", ""]


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_units_do_not_matter(unit):
    book = computed(
        [x * unit for x in X], [y / unit for y in Y], areas(8 / unit), model="quadratic", weights="1/s2"
    )
    assert book["curve_levels_count"] == 4
    assert book["undiluted.conc"] / unit == approx(3.85, rel=0.03)


def test_a_falling_curve():
    book = computed(y=[30 - y for y in Y], samples=areas(22, 0, 31))
    assert book["undiluted.conc"] == approx(computed()["undiluted.conc"])
    assert book.column("listing.result")[1:] == ["above range", "not detected"]


@pytest.mark.parametrize(
    ("x", "y", "fields", "problem", "result"),
    [
        (X, [3] * 8, {}, "flat", "no result"),
        ([0, *X[1:]], Y, {}, "exclude the blank", "no result"),
        ([0, *X[1:]], Y, {"model": "log", "weights": "none"}, "another model", "no result"),
        ([1, 5], [2, 10], {}, "no uncertainty", "4.00"),
        ([1, 2, 3, 4, 5], [1, 5, 2, 8, 3], {"weights": "none"}, "cannot be told from zero", "above range"),
        ([2, 2], [4, 5], {}, "more concentrations", "no result"),
        (X[::2], Y[::2], {"weights": "sd-line"}, "replicates at two levels", "no result"),
        (X, Y, {"model": "cubic"}, "Model", "no result"),
        (X, [*Y[:7], "n.d."], {}, "standards, row 8: not detected. It is left out", "±"),
        ([1, 2, 4, 8], [2, 4, 8, 16], {}, "Complete", "4.00"),
        ([1, 2, 4, 6, 7], [3, 5.1, 8, 8.9, 8.2], {"model": "quadratic"}, "turns within", "±"),
    ],
)
def test_the_report_says_what_is_wrong_with_the_curve(x, y, fields, problem, result):
    book = computed(x, y, **fields)
    assert problem in book["input_state"]
    assert result in book["listing.result"]


def test_a_response_that_a_quadratic_never_reaches_is_above_range():
    book = computed(
        y=[y - 0.07 * x**2 for x, y in zip(X, Y, strict=True)], samples=areas(40), model="quadratic"
    )
    assert (book["listing.result"], book["undiluted.conc"]) == ("above range", "")


def test_each_sample_gets_its_result_or_its_reason():
    cases = [
        ({"area": 8, "dilution": 10}, "38.", "", ""),
        ({"area": 8, "nominal": 4}, "3.8", "pass", ""),
        ({"area": 8, "nominal": 5, "type": "QC"}, "3.8", "fail", ""),
        ({"area": "N/F", "nominal": 5}, "not detected", "fail", ""),
        ({"area": 8, "type": "QC"}, "no result", "", "expected value"),
        ({"area": 8, "type": "blank"}, "3.8", "fail", ""),
        ({"area": "n.d.", "istd_area": None, "type": "blank"}, "not detected", "pass", ""),
        ({"area": "n.d.", "istd_area": None}, "no result", "", "internal standard"),
        ({"area": "n.d.", "istd_area": 0.01}, "no result", "", "internal standard is at 1 %"),
        ({"area": 0.08, "istd_area": 0.01}, "no result", "", "internal standard is at 1 %"),
        ({"area": 0.9}, "not detected", "", ""),
        ({"area": 1.4}, "below LOQ", "", ""),
        ({"area": 2}, "0.8", "", "extrapolated"),
        ({"area": "see note"}, "no result", "", "not a number"),
        ({"area": 8, "dilution": 0}, "no result", "", "dilution factor"),
        ({"area": 8, "exclude": "carry-over"}, "excluded", "", "carry-over"),
    ]
    book = computed(samples=[{"istd_area": 1} | case[0] for case in cases], istd=1, lod=0.5, loq=0.7)
    for (given, result, verdict, remark), line in zip(cases, book.rows("listing"), strict=True):
        assert line["result"].startswith(result), given
        assert line["verdict"] == verdict, given
        assert remark in line["remark"] if remark else line["remark"] == "Doubtful: a QC failed.", given
    assert book["qc_summary"].startswith("Failed: 2 of 3")


def test_the_tests_speak_up_on_curved_data():
    book = computed(y=[y + 0.2 * x**2 for x, y in zip(X, Y, strict=True)], weights="none")
    meaning = {line["name"]: line["meaning"] for line in book.rows("test_list")}
    assert "curved" in meaning["Mandel"]
    assert meaning["Lack of fit"].startswith("Warning")
    assert book["standard_summary"].startswith("Failed")
    assert min(book.rows("compared"), key=lambda row: row["rank"])["model"] == "quadratic"


@pytest.mark.parametrize(
    ("model", "weights"), [("log", "none"), ("sqrt", "1/x"), ("linear", "1/s2"), ("quadratic", "none")]
)
def test_a_narrow_range_with_little_noise_raises_no_false_alarm(model, weights):
    x = [998, 999, 1000, 1001, 1002] * 2
    noise = [3, -8, 5, 1, -6, -9, 4, -2, 7, 8]
    y = [12345.6 * conc * (1 + 2e-6 * error) for conc, error in zip(x, noise, strict=True)]
    book = computed(x, y, areas(12345.6 * 1000.5), model=model, weights=weights)
    assert book.column("undiluted.conc")[0] == approx(1000.5, abs=0.02)


def test_a_dilution_typed_as_a_time_and_a_limit_typed_as_a_fraction_are_named():
    """A spreadsheet reads 1:10 as ten past one, and 50% as 0.5."""
    book = computed(samples=[{"area": 8, "dilution": 70 / 1440}], istd_low=0.5)
    assert book["listing.remark"] == "Its dilution factor is below 1; for 1 in 10, type 10."
    assert "For 50 %, type 50" in book["input_state"]
