"""The `calibration` template: inputs that would give a confident, wrong result, and sound ones."""

from functools import partial

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.linalg import null_space

from tests.cautions.simulation import assert_covers, assert_rarely_cautioned, batches
from tests.templates.checks import checked, computed
from xl_isoquant.sheets import Inputs
from xl_isoquant.templates import template

CALIBRATION = template("calibration")
LEVELS, QCS, TRUE = (5, 10, 25, 50, 100, 250, 500), (30, 150, 300), (8, 60, 400)


def line(conc):
    return 40 + 200 * conc


def saturating(conc):
    return line(conc) / (1 + conc / 2000)


def proportional(conc):
    return 0.03 * line(conc)


def batch(random=None, curve=line, sd=proportional, levels=LEVELS, replicates=2, qcs=(), **fields):
    """Standards, three samples of the concentrations TRUE, and any QCs."""
    random = random or np.random.default_rng(1)

    def area(conc):
        return float(curve(conc) + sd(conc) * random.standard_normal())

    standards = [
        {"sample": f"Cal {c}", "nominal": c, "area": area(c)} for c in levels for _ in range(replicates)
    ]
    samples = [{"sample": f"Case {n}", "area": area(conc)} for n, conc in enumerate(TRUE, 1)]
    samples += [{"sample": f"QC {conc}", "nominal": conc, "area": area(conc)} for conc in qcs]
    return Inputs(fields, {"standards": standards, "samples": samples})


def assert_all_doubted(inputs, caution, remark):
    """The caution shows with and without the add-in, and on the line of every result."""
    book = checked("calibration", inputs)
    assert book["input_state"] == "Complete"
    assert caution in book["cautions"]
    assert book.column("listing.remark")[1] == f"Doubtful: {remark}."
    assert all(book.column("listing.remark")[:3])
    assert caution in CALIBRATION.workbook(inputs, 2).compute(addin=False)["cautions"]
    return book


def test_the_example_has_no_caution_and_says_its_k():
    book = computed("calibration")
    assert book["cautions"] == "None"
    assert not any("Warning" in meaning for meaning in book.column("test_list.meaning"))
    k = f"k = {stats.t.ppf(0.975, 12):.2f}"
    assert all(k in said for said in CALIBRATION.headline(book)[1:])
    assert any(f"± U ({k}, for 95 %)" in str(cell) for row in book.values["Report"] for cell in row)


def test_a_straight_line_through_a_saturating_curve():
    inputs = batch(curve=saturating, sd=lambda conc: proportional(conc) / 3)
    book = assert_all_doubted(inputs, "The response is curved", "the response is curved")
    assert book["standard_summary"].startswith("Passed")
    assert book.column("undiluted.conc")[2] < 0.92 * TRUE[2]
    assert book.column("test_list.meaning")[2].startswith("Warning")
    inputs.fields["model"] = "quadratic"
    assert checked("calibration", inputs)["cautions"] == "None"


def test_a_level_that_was_made_wrongly_shows_as_lack_of_fit():
    inputs = batch(curve=lambda c: line(c) * (1.12 if c == 50 else 1), sd=lambda c: proportional(c) / 3)
    book = assert_all_doubted(inputs, "which its replicates do not explain", "the curve lacks fit")
    assert book["standard_summary"].startswith("Passed")


def test_a_line_forced_through_the_origin():
    inputs = batch(curve=lambda conc: line(conc) + 150, replicates=1, model="origin")
    book = assert_all_doubted(inputs, "do not point at the origin", "the line misses the origin")
    x, y = (np.array([row[name] for row in inputs.tables["standards"]]) for name in ("nominal", "area"))
    assert book["origin_p"] == approx(stats.linregress(1 / x, y / x).pvalue)  # the same line, divided by x


@pytest.mark.parametrize(
    ("weights", "sd", "end"), [("1/x", proportional, "high"), ("1/x2", lambda _: 40, "low")]
)
def test_weights_that_contradict_the_scatter(weights, sd, end):
    inputs = batch(sd=sd, replicates=3, weights=weights)
    book = assert_all_doubted(inputs, f"scatter more at {end} concentrations", "the weights do not fit")
    at = {"low": 0, "high": 2}[end]
    assert book.column("undiluted.u")[at] < 0.7 * sd(TRUE[at]) / 200


def test_one_level_that_scatters_far_more_than_the_others():
    inputs = batch(sd=lambda conc: proportional(conc) / 3, replicates=8)
    for number, row in enumerate(inputs.tables["standards"][24:32]):
        row["area"] *= 1 + 0.05 * (-1) ** number
    assert_all_doubted(inputs, "scatter more at some concentrations", "the weights do not fit")


def test_the_gain_of_other_weights_is_that_of_the_restricted_likelihood():
    """Against the density of the error contrasts, which scipy gives directly."""
    inputs = batch(weights="1/x")
    x, y = (np.array([row[name] for row in inputs.tables["standards"]]) for name in ("nominal", "area"))
    contrasts = null_space(np.vander(x, 2).T)

    def likelihood(variances):
        z, shape = contrasts.T @ y, contrasts.T @ np.diag(variances) @ contrasts
        return stats.multivariate_normal(cov=shape * (z @ np.linalg.solve(shape, z)) / len(z)).logpdf(z)

    tilt = 100 ** np.repeat(np.linspace(0, 1, len(LEVELS)), 2)
    expected = [2 * (likelihood(x * tilt**sign) - likelihood(x)) for sign in (1, -1, 0)]
    assert checked("calibration", inputs).column("tilted.gain") == approx(expected)


@pytest.mark.parametrize("weights", ["1/s2", "sd-line", "two-component"])
def test_weights_from_too_few_replicates(weights):
    inputs = batch(sd=lambda conc: 20 + conc / 5, replicates=3, weights=weights)
    book = assert_all_doubted(inputs, f"The weights {weights} rest on too few", "U is too small")
    assert book["cautions"].count("replicates, so") == 1
    assert "intervals too narrow" not in book["cautions"]


def test_two_components_mend_weights_that_miss_the_noise_at_the_lowest_levels():
    inputs = batch(sd=lambda _: 0, replicates=6)
    for row, z in zip(inputs.tables["standards"], [-1.4, -0.7, -0.2, 0.2, 0.7, 1.4] * 7, strict=True):
        row["area"] += z * float(np.hypot(60, 2 * row["nominal"]))
    assert_all_doubted(inputs, "scatter more at low concentrations", "the weights do not fit")
    inputs.fields["weights"] = "two-component"
    book = checked("calibration", inputs)
    assert (book["cautions"], book["cross_check"][:6]) == ("None", "Passed")


@pytest.mark.parametrize(("model", "terms"), [("linear", [0, 1]), ("quadratic", [0, 1, 2]), ("origin", [1])])
def test_one_mistyped_standard_that_still_passes(model, terms):
    """The p-value is checked against a fit without that standard."""
    inputs = batch(curve=lambda conc: 200 * conc, sd=lambda conc: 2 * conc, model=model)
    inputs.tables["standards"][12]["area"] *= 1.14
    book = assert_all_doubted(inputs, "row 13 (Cal 500) lies far from the curve", "a standard is far off")
    assert book["standard_summary"].startswith("Passed")
    x, y = (
        np.array([row[name] for row in inputs.tables["standards"]], float) for name in ("nominal", "area")
    )
    design, y, kept = x[:, None] ** terms / x[:, None], y / x, np.arange(len(x)) != 12
    coefficients, (squares,), *_ = np.linalg.lstsq(design[kept], y[kept], rcond=None)
    df, spread = (
        kept.sum() - len(terms),
        design[12] @ np.linalg.inv(design[kept].T @ design[kept]) @ design[12],
    )
    t = (y[12] - design[12] @ coefficients) / np.sqrt(squares / df * (1 + spread))
    assert book["outlier_p"] == approx(len(x) * 2 * stats.t.sf(t, df), rel=1e-5)


def test_two_levels_cannot_show_a_saturation():
    assert_all_doubted(
        batch(curve=saturating, levels=(5, 500)), "passes through every level", "there are too few levels"
    )


def test_standards_pasted_twice_and_standards_with_no_scatter():
    inputs = batch(replicates=1)
    inputs.tables["standards"] *= 2
    assert_all_doubted(inputs, "exactly equal", "U is too small")
    assert_all_doubted(batch(sd=lambda _: 0), "lie exactly on the curve", "there is no uncertainty")


@pytest.mark.parametrize("blank", [40, "n.d."])
def test_standards_in_a_matrix_that_holds_the_analyte(blank):
    inputs = batch()
    for row in inputs.tables["standards"]:
        row["area"] += 200 * 7
    inputs.tables["samples"].append({"area": blank, "type": "blank"})
    book = assert_all_doubted(inputs, "reads far below zero", "the intercept is too large")
    assert book["blank_summary"].startswith("Passed")


@pytest.mark.parametrize("replicates", [1, 2])
def test_concentration_and_area_swapped(replicates):
    inputs = batch(curve=lambda conc: 1.3 * conc, sd=lambda conc: 0.02 * conc, replicates=replicates)
    for row in inputs.tables["standards"]:
        row["nominal"], row["area"] = row["area"], row["nominal"]
    book = assert_all_doubted(
        inputs, "the column Area looks like the concentrations", "columns may be swapped"
    )
    assert book["standard_summary"].startswith("Passed")


@pytest.mark.parametrize(
    ("row", "caution", "remark"),
    [
        ({"sample": "QC low", "nominal": 30, "area": line(40)}, "QC low fails as a QC", "a QC failed"),
        ({"type": "blank", "area": line(9)}, "Data, row 4 fails as a blank", "a blank failed"),
    ],
)
def test_a_failed_control_bears_on_every_result(row, caution, remark):
    inputs = batch()
    inputs.tables["samples"].append(row)
    assert_all_doubted(inputs, caution, remark)
    row["exclude"] = "Wrong vial"
    assert checked("calibration", inputs)["cautions"] == "None"


def test_a_failed_standard():
    assert_all_doubted(
        batch(standard_tolerance=2), "fails, which puts the curve in doubt", "a standard failed"
    )


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"dilution": 70 / 1440}, "dilution factor is below 1"),  # 1:10
        ({"dilution": 3001 / 1440}, "looks like a date or a time"),  # 50:1
        ({"dilution": 46032}, "looks like a date or a time"),  # 1/10
        ({"area": line(3)}, "extrapolated below the standards"),
        ({"istd_area": 0.1}, "internal standard is at 10 %"),
    ],
)
def test_a_doubt_about_one_sample_stays_with_it(row, words):
    inputs = batch(loq=2)
    for injection in (*inputs.tables["standards"], *inputs.tables["samples"]):
        injection["istd_area"] = 1
    inputs.tables["samples"][1] |= row
    book = checked("calibration", inputs)
    assert book["cautions"].startswith("Case 2: ")
    assert book["cautions"].count("Case 2") == 1
    assert words in book["cautions"]
    assert [words in remark for remark in book.column("listing.remark")] == [False, True, False]


def test_a_method_that_concentrates_its_samples_can_say_so():
    inputs = batch(concentrated="yes")
    inputs.tables["samples"][0]["dilution"] = 0.01
    inputs.tables["samples"][1]["dilution"] = 50_000
    assert checked("calibration", inputs)["cautions"] == "None"


@pytest.mark.parametrize(
    ("field", "fraction"),
    [
        ("confidence", 0.95),
        ("standard_tolerance", 0.15),
        ("qc_tolerance", 0.15),
        ("istd_low", 0.5),
        ("istd_high", 1.5),
    ],
)
def test_a_per_cent_typed_as_a_fraction(field, fraction):
    book = checked("calibration", batch(**{field: fraction}))
    assert "Method, " in book["input_state"] + book["cautions"]
    assert book["cautions"] != "None"


def test_a_curve_that_input_refuses_marks_each_result():
    standards = [
        {"nominal": x, "area": y} for x, y in zip([1, 2, 4, 6, 7], [3, 5.1, 8, 8.9, 8.2], strict=True)
    ]
    book = checked(
        "calibration", Inputs({"model": "quadratic"}, {"standards": standards, "samples": [{"area": 6}]})
    )
    assert book["listing.remark"] == "Doubtful: the curve turns back."
    assert book["cautions"] != "None"


def test_sound_batches_are_covered_and_rarely_cautioned():
    covered, cautions = [], []
    for book in batches("calibration", partial(batch, qcs=QCS), 300, seed=13):
        found, expanded = (np.array(book.column(f"undiluted.{name}")[:3]) for name in ("conc", "half_width"))
        covered.append(abs(found - TRUE) <= expanded)
        cautions.append(book["cautions"])
    print(f"covered {np.mean(covered, axis=0)}, None in {cautions.count('None')}")
    for at_one_level in np.transpose(covered):
        assert_covers(at_one_level, 0.95)
    assert_rarely_cautioned(cautions)
