"""No doubtful profile without a visible reason. `pytest -s` prints the manual's figures."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.cautions.simulation import assert_covers, assert_rarely_cautioned, batches
from tests.templates.checks import computed, raw_errors
from xl_isoquant import call
from xl_isoquant.core.curve import fit_curve
from xl_isoquant.core.inverse import back_calculate
from xl_isoquant.functions.standards import BENDS
from xl_isoquant.sheets import Inputs
from xl_isoquant.templates.validation import TEMPLATE
from xl_isoquant.templates.validation.inputs import DIRECT

LEVELS, STANDARDS = np.array([2.0, 10, 40, 90]), np.array([1.0, 3, 10, 30, 100])
TYPO = 2.75


def series(random, levels, standards, blank=0.3, bend=0.0, days=0.015, floor=0.02):
    """One day's responses. Its gain varies by 10 %, and its samples differ from its standards by 1.5 %."""
    gain, day = 2 * random.normal(1, 0.1), random.normal(1, days)

    def respond(x):
        x = x + random.normal(0, np.hypot(floor, 0.02 * x))
        return blank + gain * x / (1 + bend * x)

    return respond(day * levels), respond(standards)


def study(random=None, replicates=2, blank=0.3, bend=0.0, standards=STANDARDS, noise=(), **fields):
    random, tables = random or np.random.default_rng(1), {"validation": [], "standards": []}
    known = np.repeat(LEVELS, 3), np.repeat(standards, replicates)
    for day in "123":
        responses = series(random, *known, blank, bend, *noise)
        for table, column, xs, ys in zip(tables, ("nominal", "conc"), known, responses, strict=True):
            pairs = zip(xs.tolist(), ys.tolist(), strict=True)
            tables[table] += [{"series": day, column: x, "response": y} for x, y in pairs]
    return Inputs({"limit": 15} | fields, tables)


def mistyped(inputs, table, row, factor=TYPO):
    inputs.tables[table][row - 1]["response"] *= factor
    return inputs


def workbook(inputs, addin=True):
    book = TEMPLATE.workbook(inputs, {"validation": 2, "standards": 2}).compute(addin=addin)
    assert raw_errors(book)[:5] == [] or not addin
    assert book["cross_check"].startswith("Passed") or not addin
    return book


def every_caution(book):
    return " ".join(filter(None, book.column("all_cautions.words")))


def remarks(book):
    return [line["remark"] for line in book.rows("accuracy")]


def columns(inputs, table):
    return [list(column) for column in zip(*map(dict.values, inputs.tables[table]), strict=True)]


def known(inputs):
    days, x, y = columns(inputs, "standards")[:3]
    return y, x, days


def why(name, *arguments, **options):
    return str(call(name, *arguments, show="why", **options))


def test_the_example_has_no_caution():
    book = computed("validation")
    assert (book["cautions"], remarks(book)) == ("None", [""] * 4)
    assert book.workbook.names["shown_cautions"] == book.workbook.names["cautions"]


def test_a_mistyped_result_that_makes_sqrt_the_best_ranked_though_it_fits_no_series():
    sound = workbook(study(blank=3, replicates=3))
    assert (sound["cautions"], sound["function"] == "sqrt") == ("None", False)
    book = workbook(mistyped(study(blank=3, replicates=3), "validation", 5))
    assert book["shown_function"] == "sqrt, the best ranked"
    assert book["cautions"].startswith("Data, row 5: this result lies far from the others of its level.")
    assert "The function sqrt lacks fit in 3 of 3 series" in book["cautions"]
    assert (
        "sqrt: This function ranks first only because of a response that may be mistyped."
        in every_caution(book)
    )
    assert remarks(book)[:2] == ["lack of fit", "check row 5"]
    assert book.rows("functions")[0]["remark"] == "in doubt"


@pytest.mark.parametrize(("table", "sheet"), [("validation", "Data"), ("standards", "Data calibration")])
def test_a_mistyped_response_is_named_with_no_add_in(table, sheet):
    book = workbook(mistyped(study(replicates=1), table, 8), addin=False)
    assert book["cautions"].startswith(f"{sheet}, row 8: this")
    assert "It may have decided which function ranks best." in book["cautions"]
    assert "check" in remarks(book)[2]


@pytest.mark.parametrize("factor", [TYPO, 0.1])
@pytest.mark.parametrize("replicates", [1, 2])
def test_the_functions_name_any_one_mistyped_response(replicates, factor):
    for row in range(1, 15 * replicates + 1):
        standards = known(mistyped(study(replicates=replicates), "standards", row, factor))
        assert f"known_y, row {row}: lies far" in why("IQ_SERIES_FIT", *standards)
    for row in range(1, 37):
        inputs = mistyped(study(replicates=replicates), "validation", row, factor)
        days, nominal, response = columns(inputs, "validation")
        found = call("IQ_BACK_CALC", response, days, *known(inputs), weights="1/x2")
        assert f"found, row {row}: lies far" in why("IQ_PROFILE", found, nominal, days)


def test_the_cells_and_the_add_in_suspect_the_same_rows():
    """Errors of up to 40 % lie on both sides of the thresholds. A blank is among the standards."""

    def spoiled(random):
        inputs = study(random, standards=np.r_[0, STANDARDS], response_function="linear")
        for table in ("validation", "standards"):
            mistyped(inputs, table, int(random.integers(1, 37)), random.uniform(1, 1.4))
        return inputs

    seen = set()
    for book in batches("validation", spoiled, 12, seed=1):
        row, said = book["stray_standard"], book.column("fits.general_warning")[0]
        assert f"row {row:g}: lies far" in said if row else "lies far" not in said
        for result, said in zip(book.column("furthest.stray"), book.column("profile.warning"), strict=True):
            assert f"row {result:g}: lies far" in said if result else "lies far" not in said
        seen |= {("standard", bool(row)), ("result", any(book.column("furthest.stray")))}
    assert len(seen) == 4


@pytest.mark.parametrize("function", ["sqrt", "log", "origin"])
def test_a_chosen_function_that_lacks_fit(function):
    inputs = study(blank=3, replicates=3, response_function=function)
    book = workbook(inputs)
    assert book["cautions"].count("lacks fit in") == 1
    assert set(remarks(book)) == {"lack of fit"}
    assert "The model lacks fit in" in why("IQ_SERIES_FIT", *known(inputs), model=function)


def test_a_lack_of_fit_that_is_certain_but_slight_is_no_warning():
    x = np.repeat(STANDARDS, 2)
    y = x * np.repeat([1, 1.004, 0.996, 1.004, 1], 2) * np.tile([1.0001, 0.9999], 5)
    assert call("IQ_SERIES_FIT", y, x, "all", "lack_of_fit_p", "1/x2") < 1e-6
    assert why("IQ_SERIES_FIT", y, x, "all", weights="1/x2") == "OK"


def test_a_straight_line_through_a_saturating_curve_with_no_replicates():
    inputs = study(replicates=1, bend=0.01, response_function="linear")
    book = workbook(inputs)
    assert book["cautions"].startswith("The calibration standards bend in")
    assert every_caution(book).count("saturates") == 1
    assert BENDS in why("IQ_SERIES_FIT", *known(inputs))
    assert BENDS in why("IQ_BACK_CALC", 20, "1", *known(inputs))
    assert BENDS not in why("IQ_SERIES_FIT", *known(inputs), model="quadratic")


def test_a_bias_of_17_per_cent_beside_a_u_that_leaves_it_out():
    """Every series has the mean 83, so all are pooled: u = s·√(1 + 1/9), with s² = 6 × 3² / 8."""
    found, days = [80, 83, 86] * 3, [day for day in "123" for _ in range(3)]
    rows = [{"series": d, "nominal": 100, "response": y} for d, y in zip(days, found, strict=True)]
    book = workbook(Inputs({"response_function": DIRECT, "limit": 30}, {"validation": rows}))
    assert book["conclusion"].startswith("The method is valid")
    assert book["conclusion"].endswith("But see the line Cautions.")
    assert book["cautions"] == (
        "At 100.0 mg/L, results are 17.0 % too low. U of 5.5 % leaves that bias out. Remove the bias, or "
        "report U with bias, which is 34.4 %."
    )
    (line,), with_bias = book.rows("accuracy"), (7.5 + 17**2) ** 0.5
    assert [line["expanded_pct"], line["expanded_with_bias_pct"]] == approx([2 * 7.5**0.5, 2 * with_bias])
    assert (line["remark"], book.rows("uncertainty")[0]["u_with_bias"]) == ("bias exceeds U", 17.2)
    assert call("IQ_PROFILE", found, [100] * 9, days, "u_with_bias") == approx(with_bias)
    assert "leaves it out" in why("IQ_PROFILE", found, [100] * 9, days)


@pytest.mark.parametrize("function", ["linear two-component", "quadratic two-component"])
def test_the_weights_two_component_with_a_blank_and_both_kinds_of_standard(function):
    options = {"replicates": 4, "standards": np.r_[0, STANDARDS]}
    inputs = study(**options, response_function=function)
    others = study(np.random.default_rng(2), **options).tables["standards"]
    own = known(inputs)
    inputs.tables["standards"] = [
        row | {"matrix": kind}
        for kind, rows in (("without", inputs.tables["standards"]), ("with", others))
        for row in rows
    ]
    book = workbook(inputs)
    assert book["conclusion"].startswith("The method is valid")
    assert book["shown_matrix"].startswith("It is not tested under these weights")
    assert book["other_valid.range_count"] != ""
    first = call("IQ_FIT", own[0][:24], own[1][:24], "slope", "two-component", function.split()[0])
    assert book.column("fits.slope")[0] == approx(first)
    effect = call("IQ_MATRIX_EFFECT", *known(inputs), columns(inputs, "standards")[3], "p", "two-component")
    assert 0 <= effect < 1


def test_a_mistyped_standard_of_the_other_kind_is_a_caution_too():
    inputs = study(response_function="linear 1/x2")
    rows = inputs.tables["standards"]
    rows[:] = [row | {"matrix": kind} for kind in ("without", "with") for row in rows]
    mistyped(inputs, "standards", 35)
    assert workbook(inputs)["cautions"].startswith("The other kind of standard: known_y, row 35: lies far")
    assert "row 35: lies far" in why("IQ_MATRIX_EFFECT", *known(inputs), columns(inputs, "standards")[3])


def test_slips_in_the_functions():
    values, days = [99.1, 100.4, 99.8, 101.9, 102.6, 101.2, 98.7, 99.9, 99.0], [1, 1, 1, 2, 2, 2, 3, 3, 3]
    nominal, typo = [100] * 9, [*values[:4], 120.6, *values[5:]]
    assert why("IQ_PRECISION", values, days) == why("IQ_TOLERANCE", values, 0.95) == "OK"
    assert "swapped" in why("IQ_PRECISION", days, values)
    assert "row 5: lies far" in why("IQ_PRECISION", typo, days)
    assert "row 5: lies far" in why("IQ_VALID_RANGE", typo, nominal, days)
    for distribution in ("normal", "lognormal"):
        assert "row 5: lies far" in why("IQ_TOLERANCE", typo, 0.95, distribution=distribution)
    assert "equals the sum" in why("IQ_TOLERANCE", [*values, sum(values)], 0.95)
    assert "equals the mean" in why("IQ_TOLERANCE", [*values, 100.29], 0.95)
    assert "called Mean" in why("IQ_PRECISION", [100.3, *values], ["Mean", *days])
    assert "called Mean" in why("IQ_PROFILE", [100.3, *values], [100] * 10, ["Mean", *days])
    assert "same unit" in why("IQ_VALID_RANGE", values, [0.1] * 9, days)


def test_an_unwelcome_ranking_is_a_remark_and_no_warning():
    inputs = study(standards=np.r_[0, STANDARDS])
    days, nominal, response = columns(inputs, "validation")
    arguments = response, nominal, days, *known(inputs)
    assert "No response function gives a valid range" in why("IQ_RANK_MODELS", *arguments, limit=1)
    shown = call("IQ_RANK_MODELS", *arguments, ["warning", "general_warning", "note"], limit=1)
    assert shown[-1][2] and not any(row[0] or row[1] for row in shown)


def future_results(random, book, days=10):
    """What the chosen function finds at each level on later days, each with its own calibration."""
    x, found = np.repeat(STANDARDS, 2), []
    for _ in range(days):
        responses, y = series(random, LEVELS, x)
        found.append(back_calculate(fit_curve(y, x, book["weights"], book["model"]), responses))
    return np.array(found)


def test_simulated_studies_are_covered_and_seldom_cautioned():
    count, later = 100, np.random.default_rng(2)
    inside, covered, promised, cautions = [], [], [], []
    for book in batches("validation", study, count, seed=13):
        found = future_results(later, book)
        low, high, expanded, df = (
            np.array(book.column(f"profile.{item}")[:4])
            for item in ("low", "high", "expanded_with_bias_pct", "df")
        )
        inside.append(np.mean((low <= found) & (found <= high)))
        covered.append(np.mean(100 * np.abs(found / LEVELS - 1) <= expanded))
        promised.append(np.mean(1 - 2 * stats.t.sf(2, df)))
        cautions.append(book["cautions"])
    print(np.mean(inside), np.mean(covered), np.mean(promised), count - cautions.count("None"))
    assert_covers(inside, 0.95)
    assert_covers(covered, np.mean(promised))
    assert_rarely_cautioned(cautions)


@pytest.mark.parametrize(
    ("design", "options"),
    [
        ("as above", {}),
        ("standards without replicates", {"replicates": 1}),
        ("days that differ by 4 %", {"noise": (0.04,)}),
        ("a lowest standard that scatters by 15 %", {"noise": (0.015, 0.15)}),
    ],
)
def test_the_functions_seldom_warn_in_other_designs(design, options):
    """They have the workbook's rules, and are fast enough for more studies. The function is a line, 1/x."""
    random, warnings = np.random.default_rng(13), []
    for _ in range(500):
        inputs = study(random, **options)
        days, nominal, response = columns(inputs, "validation")
        found = call("IQ_BACK_CALC", response, days, *known(inputs), ["conc", "general_warning"], "1/x")
        levels = call("IQ_PROFILE", [row[0] for row in found], nominal, days, "warning", limit=15)
        warnings.append(found[0][1] + "".join(row[0] for row in levels) or "None")
    print(design, 1 - warnings.count("None") / len(warnings))
    assert_rarely_cautioned(warnings)
