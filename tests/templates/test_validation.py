"""The validation template. Its Audit sheets are a second implementation, which the cross-check compares."""

import re
from contextlib import closing

import numpy as np
import openpyxl
import pytest
from pytest import approx
from scipy import stats

from tests.support import reference
from tests.templates.checks import cell_of, cells, computed, differences, raw_errors
from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.xlsx import save
from xl_isoquant.templates.validation import TEMPLATE
from xl_isoquant.templates.validation.inputs import DIRECT


def filled(validation, standards=(), **fields):
    inputs = Inputs(fields, {"validation": list(validation), "standards": list(standards)})
    book = TEMPLATE.workbook(inputs, {"validation": 2, "standards": 2}).compute()
    assert raw_errors(book)[:5] == []
    assert book["cross_check"].startswith("Passed")
    return book


def simulated(nominals, series, replicates, seed, column="nominal", gain=2.0, **more):
    """Responses with 1.5 % noise, and a slope that changes from day to day."""
    rng = np.random.default_rng(seed)
    return [
        {
            "series": f"Day {day}",
            column: x,
            "response": 0.1 + gain * (1 + day / 50) * x * rng.normal(1, 0.015),
        }
        | more
        for day in range(1, series + 1)
        for x in nominals
        for _ in range(replicates)
    ]


def direct(found, nominal, series, **fields):
    rows = [
        {"series": str(s), "nominal": x, "response": y}
        for y, x, s in zip(found, nominal, series, strict=True)
    ]
    return filled(rows, response_function=DIRECT, **fields)


def shown(book, table, column):
    return [row[column] for row in book.rows(table)]


def test_the_example_holds_huberts_data():
    given, tables = reference("ap-sfstp-hubert2007")["inputs"], TEMPLATE.example().tables
    for table, name in (("validation", "validation"), ("standards", "calibration")):
        ours = [(float(series), x, y) for series, x, y in map(dict.values, tables[table])]
        assert ours == [(series, x, y) for series, _, x, y in given[name]]


def test_the_report_shows_huberts_printed_figures():
    """Hubert et al. 2007, the straight line."""
    book = computed("validation")
    assert shown(book, "accuracy", "low") == [21.89, 42.23, 384.6, 752.0]
    assert shown(book, "accuracy", "high") == [28.77, 48.92, 472.6, 948.9]
    assert shown(book, "trueness", "rsd_ip") == approx([6.352, 3.701, 4.414, 4.622], abs=5e-4)
    assert shown(book, "curves", "intercept") == [-0.01932, -0.01758, -0.01386]
    assert book["conclusion"] == (
        "The method is valid from 25.35 to 838.6 ng/mL, the whole range studied: 90 % of future results are "
        "expected to lie within ±20 % of the true value."
    )
    assert {row["name"]: row["lloq"] for row in book.rows("functions")}["quadratic"] == 62.86


@pytest.fixture(scope="module")
def matrix_study():
    """Unbalanced, weighed one by one, with 15 % suppression and beta-content limits."""
    rows = simulated([2, 20, 90], 4, 3, seed=1, gain=1.7)[1:-2]
    for at, row in enumerate(rows):
        weighed = 1 + (at % 5 - 2) / 50
        row |= {"level": f"L{row['nominal']}", "nominal": row["nominal"] * weighed}
        row["response"] = 0.1 + (row["response"] - 0.1) * weighed
    standards = simulated([1, 10, 50, 100], 4, 2, 2, "conc", 1.7, matrix="with")
    standards += simulated([1, 10, 50, 100], 4, 2, 3, "conc", matrix="Without")[::-1]
    return filled(
        rows, standards, response_function="quadratic 1/x2", calibrate="with matrix", confidence=80, limit=15
    )


def test_a_matrix_that_matters(matrix_study):
    assert matrix_study["input_state"] == "Complete"
    assert matrix_study["matrix.effect_pct"] == approx(-15, abs=2)
    assert matrix_study["shown_matrix"].startswith("The matrix changes the curves (p < 0.001)")
    assert matrix_study["shown_ranges"].endswith("Calibrated without matrix, the method is valid nowhere.")
    assert "the whole range studied: with 80 % confidence, at least 95 %" in matrix_study["conclusion"]
    assert shown(matrix_study, "trueness", "n") == ["11; 4", "12; 4", "10; 4"]


def test_calc_agrees_on_what_the_example_does_not_use(matrix_study, calc, tmp_path):
    save(matrix_study, path := tmp_path / "matrix.xlsx")
    with (
        calc.open(path) as doc,
        closing(openpyxl.load_workbook(path, data_only=True, read_only=True)) as file,
    ):
        doc.recalculate()
        for sheet in file.sheetnames:
            assert differences(sheet, cells(file[sheet].values), cells(doc.values(sheet)))[:5] == []


def test_the_best_ranked_is_used_with_one_calibration_for_all_series():
    standards = [row | {"series": "All"} for row in simulated([0, 2, 20, 100], 1, 3, 4, "conc")]
    book = filled(simulated([2, 20, 90], 3, 2, 5), standards, limit=25)
    ranking = book.rows("functions")
    assert (ranking[0]["remark"], book["shown_function"]) == (
        "used",
        f"{ranking[0]['name']}, the best ranked",
    )
    unusable = {row["name"] for row in ranking if row["remark"] == "not usable"}
    assert unusable == {"log", "linear 1/x", "linear 1/x2", "quadratic 1/x", "quadratic 1/x2"}  # the blank


def test_bad_and_excluded_rows_are_left_out_and_make_the_conclusion_provisional():
    rows = simulated([5, 50], 3, 3, 6)
    rows[0]["response"], rows[4]["response"], rows[7]["series"] = None, "n.d.", "Day 9"
    rows[9] |= {"response": 1e6, "exclude": "spilt"}
    book = filled(rows, simulated([4, 20, 40], 3, 2, 7, "conc"), response_function="log")
    assert book["cautions"].startswith("A level lies outside the range of the calibration standards.")
    assert book["input_state"] == (
        "Data, row 1: it needs a number as its response. It is left out. Correct it, or exclude it with a "
        "reason. In all, 3 rows need attention."
    )
    assert book["conclusion"].startswith("Provisional")
    assert shown(book, "profile", "n") == [7, 7]


def test_a_response_that_the_curve_cannot_read_gives_no_profile():
    rows = simulated([5, 50], 2, 2, 6)
    rows[1]["response"] = -0.5
    book = filled(rows, simulated([4, 20, 60], 2, 1, 7, "conc"), response_function="sqrt")
    assert "row 2 cannot be read off its curve with the function sqrt" in book["input_state"]
    assert book["conclusion"].startswith("No conclusion")
    assert book.rows("accuracy") == []


def test_one_series_gives_its_curve_and_trueness_but_no_conclusion():
    book = filled(simulated([5, 50], 1, 3, 8), simulated([4, 10, 20, 60], 1, 1, 9, "conc"))
    assert "only one series" in book["input_state"]
    assert book["conclusion"].startswith("No conclusion")
    assert shown(book, "accuracy", "verdict") == ["one series"] * 2
    assert shown(book, "trueness", "recovery") == approx([100, 100], abs=4)


def test_a_direct_method_with_single_identical_and_failing_results_has_two_ranges():
    found = [9.9, 10.1, 10.0, 10.05] + [30.0] * 4 + [40.1, 40.1, 40.2, 40.2] + [80.5] * 4
    book = direct(found, [10] * 4 + [20] * 4 + [40] * 4 + [80] * 4, [1, 2, 3, 4] + [1, 1, 2, 2] * 3, unit="%")
    assert shown(book, "accuracy", "verdict") == ["valid", "not valid", "valid", "valid"]
    assert "to 80.00 %, the widest of 2 separate parts" in book["conclusion"]
    assert book["shown_function"] == "None, as this is a direct method"
    assert "A level has only two series" in book["cautions"]
    assert shown(book, "accuracy", "remark") == ["", "bias exceeds U", *["equal replicates"] * 2]


def test_too_few_concentrations_for_the_function_with_both_kinds_of_standard():
    standards = [
        row for kind in ("with", "without") for row in simulated([5, 50], 2, 2, 1, "conc", matrix=kind)
    ]
    book = filled(simulated([5, 50], 2, 2, 2), standards, response_function="quadratic")
    assert (
        "series Day 1 has no usable curve with the function quadratic, because the model needs more "
        "concentrations" in book["input_state"]
    )
    assert book["shown_matrix"].startswith("No test")


def test_a_quadratic_through_three_standards_has_no_scatter_however_wide_their_range():
    levels = [1, 10, 10_000]
    standards = simulated(levels, 3, 1, 1, "conc")
    book = filled(simulated(levels, 3, 2, 2), standards, response_function="quadratic")
    assert book.column("fit.ss_residual")[:4] == [0, 0, 0, ""]


def test_valid_nowhere():
    book = direct([13, 13.2, 12.9, 13.3], [10] * 4, [1, 1, 2, 2])
    assert book["conclusion"].startswith("The method is not valid at any level")
    assert book["shown_limits"] == "None"


def test_a_levels_own_limit():
    rows = [
        {"series": str(at % 3), "nominal": x, "response": x * (1.12 + at / 1000)}
        for x in (10, 50)
        for at in range(6)
    ]
    inputs = Inputs({"response_function": DIRECT}, {"validation": rows, "own_limits": [{"limit": 20}]})
    book = TEMPLATE.workbook(inputs, {"validation": 2, "standards": 2}).compute()
    assert book["cross_check"].startswith("Passed")
    assert [(row["limit"], row["verdict"]) for row in book.rows("accuracy")] == [
        (20, "valid"),
        (10, "not valid"),
    ]
    assert "only part of the range studied" in book["conclusion"]


def test_the_empty_workbook_prints_all_of_worked_once_a_quadratic_study_is_typed_in(matrix_study, tmp_path):
    save(computed("validation", "empty"), path := tmp_path / "empty.xlsx")
    with closing(openpyxl.load_workbook(path, data_only=True, read_only=True)) as file:
        sheet, address = cell_of(computed("validation", "empty"), "printed_worked")
        assert file[sheet][address].value >= max(matrix_study.column("worked_lines.count")) > 110


def on_worked(book):
    """What a reader sees: each symbol's value, and the columns of each table under their symbols."""
    seen, header = {}, []
    for line in book.rows("worked"):
        values = [line[f"value_{n}"] for n in range(1, 5)]
        if line["step"] and line["cell"]:
            seen[re.split("[:,]| =", line["equation"])[0]] = values[0]
        elif not line["step"] and not line["cell"] and values[0]:
            header = [symbol for symbol in values if symbol]
            seen |= {symbol: [] for symbol in header}
        elif line["cell"]:
            for symbol, value in zip(header, values, strict=False):
                seen[symbol].append(value)
    return seen


@pytest.mark.parametrize(
    ("function", "degree", "power", "scale", "back"),
    [("quadratic 1/x2", 2, 2, np.array, float), ("log", 1, 0, np.log, np.exp)],
)
def test_worked_holds_all_that_a_reader_needs_for_the_chosen_result(function, degree, power, scale, back):
    inputs = TEMPLATE.example()
    inputs.fields |= {"response_function": function, "worked_choice": "27: series 2, level 3"}
    seen = on_worked(TEMPLATE.workbook(inputs, {"validation": 2, "standards": 2}).compute(addin=False))
    assert seen["y_s"] == 1.0342
    x, y = (np.array(seen.get(symbol, seen[symbol.upper()])) for symbol in "xy")
    curve = np.polynomial.Polynomial.fit(scale(x), scale(y), degree, w=x ** (-power / 2))
    found = min((back(root) for root in (curve - scale(seen["y_s"])).roots()), key=abs)
    assert seen["x_s"] == approx(found, rel=1e-9)
    assert seen["x_i"][6] == seen["x_s"]
    results = np.reshape(seen["x_i"], (3, 4))
    within, of_means = results.var(axis=1, ddof=1).mean(), results.mean(axis=1).var(ddof=1)
    u = np.sqrt(of_means * (1 + 1 / 3) + within * (1 - 1 / 4))
    half = stats.t.ppf(0.5 + seen["β"] / 200, seen["ν"]) * u
    assert seen["u"] == approx(u, rel=1e-9)
    assert [seen["L"], seen["H"]] == [float(f"{results.mean() + sign * half:.4g}") for sign in (-1, 1)]
