"""What makes a `budget` result doubtful is said on its Report, and its interval covers what it says."""

import numpy as np
import pytest

from tests.cautions.simulation import assert_covers, assert_rarely_cautioned, batches
from xl_isoquant.templates import template

PAPERS_WAY = {"precision": "repeatability", "own_scatter": "as in the paper"}


def example(edit=None, **fields):
    inputs = template("budget").example()
    inputs.fields |= {"trials": 10_000} | fields
    if edit:
        edit(inputs.tables)
    return inputs


def computed(edit=None, addin=True, **fields):
    book = (
        template("budget").workbook(example(edit, **fields), {"standards": 8, "qc": 12}).compute(addin=addin)
    )
    assert not book["cross_check"].startswith("FAILED")
    return book


def wild_days(tables):
    for run, mean in zip(tables["qc"][4:8], (200, 110, 180, 136), strict=True):
        run["mean"] = mean


def test_a_new_workbook_takes_the_intermediate_precision_and_the_example_has_no_caution():
    # By hand, s² = var(means) + 5/6 of the pooled variance gives 5.2612 % at 30 and 5.9929 % at 150.
    book = computed()
    along = (book["sample_conc"] - 30) / 120
    assert book.column("terms.u")[3] == pytest.approx(5.2612 + along * (5.9929 - 5.2612), abs=1e-3)
    assert book.column("overview.name")[3] == "Intermediate precision"
    assert (book["cautions"], book["remarks"]) == ("None", "None.")


def test_a_workbook_whose_format_lacked_the_choices_keeps_the_papers_way():
    fields = template("budget").book().directory()
    assert {name: fields[name].column.earlier for name in PAPERS_WAY} == PAPERS_WAY


@pytest.mark.parametrize("addin", [True, False])
def test_the_papers_way_is_cautioned_where_the_runs_contradict_it(addin):
    book = computed(addin=addin, **PAPERS_WAY)
    assert book["shown_result"].startswith("Amphetamine: 99.7 ± 7.1 ")
    assert (
        "intermediate precision is 5.7 %, but the budget takes the repeatability of 1.9 %" in book["cautions"]
    )
    assert "scatter between runs" in book["remarks"]


def test_the_papers_way_has_no_caution_where_the_runs_agree():
    def edit(tables):
        for run, offset in zip(tables["qc"], (0.005, -0.005, 0.008, -0.008) * 3, strict=True):
            run["mean"] = run["nominal"] * (1 + offset)

    assert computed(edit, **PAPERS_WAY)["cautions"] == "None"


def test_day_means_of_200_110_180_and_136_do_not_conform_unremarked():
    book = computed(wild_days, upper_limit=110)
    assert book["absolute_expanded"] > 50
    assert book["shown_upper"].startswith("Inconclusive")
    assert "Data QC, row 5 (and 1 more): Its mean is 33.3 % too high" in book["cautions"]
    as_before = computed(wild_days, upper_limit=110, **PAPERS_WAY)
    assert as_before["shown_upper"].startswith("Conforms")
    assert as_before["shown_upper"].endswith("But see Cautions.")
    assert as_before["cautions"].startswith("The QC runs differ")
    assert as_before["remarks"].startswith("Doubtful")


def test_one_run_at_a_level_gives_no_intermediate_precision():
    def edit(tables):
        del tables["qc"][5:8]

    book = computed(edit)
    assert "only one run" in book["input_state"]
    assert book["shown_result"] == "There is no result yet."
    assert "leaves out the scatter between runs" in computed(edit, **PAPERS_WAY)["cautions"]


def test_counted_once_the_curve_adds_only_the_lines_own_uncertainty():
    """The peer is numpy's weighted fit, with the covariance of its coefficients."""
    book = computed()
    x, y = (np.array(book.column(f"standard.{name}")[:7]) for name in ("conc", "response"))
    (slope, _), covariance = np.polyfit(x, y, 1, w=1 / x, cov=True)
    at = np.array([book["sample_conc"], 1])
    assert book.column("terms.u")[2] == pytest.approx(100 * np.sqrt(at @ covariance @ at) / slope / at[0])
    twice = computed(own_scatter="as in the paper")
    assert twice.column("terms.u")[2] == pytest.approx(2.5458, rel=0.002)  # Kim's Table 3


def test_the_report_and_the_headline_do_not_offer_the_monte_carlo_interval():
    book = computed()
    assert book["simulated.high"] - book["reading.conc"] < 0.75 * book["absolute_expanded"]  # 1.96 / 2.78
    assert "do not quote it" in template("budget").headline(book)[1]
    assert any("Quote only the GUM budget" in str(cell) for row in book.values["Report"] for cell in row)


def steady_bias(tables):
    for run, offset in zip(tables["qc"], (0.11, 0.12, 0.13, 0.12) * 3, strict=True):
        run["mean"] = run["nominal"] * (1 + offset)


def sds_in_per_cent(tables):
    for run in tables["qc"]:
        run["sd"] = 0.02


def mean_row(tables):
    tables["qc"].append({"nominal": 150, "mean": 156.6, "sd": 3.02, "n": 6})


def saturating(tables):
    for row, conc in zip(tables["standards"], (5, 10, 25, 50, 100, 250, 500), strict=True):
        row["area"] /= 1 + conc / 1000


@pytest.mark.parametrize(
    ("edit", "fields", "words"),
    [
        (steady_bias, {}, "QC runs are 12 % above their levels"),
        (saturating, {}, "The calibrators bend"),
        (mean_row, {}, "Data QC, row 13: It looks like the mean"),
        (sds_in_per_cent, {}, "not in per cent"),
        (lambda tables: tables["standards"][3].update(area=591_144), {}, "Calibrator Cal 50: It reads"),
        (
            lambda tables: tables["solutions"][0].update(expanded=0.006),
            {},
            "Ampoule: Its uncertainty is below",
        ),
        (lambda tables: tables["devices"][0].update(tolerance=0.0015), {}, "Pipette 1000: Its uncertainty"),
        (None, {"sample_area": 412_820, "sample_istd_area": 859_339}, "not swapped"),
        (None, {"sample_area": 100_000}, "outside the QC levels"),
        (None, {"upper_limit": 1}, "100 times the upper limit"),
        (None, {"upper_limit": 90_000}, "unit of the result"),
    ],
)
def test_a_slip_or_a_failed_check_is_a_caution_with_no_addin_too(edit, fields, words):
    book = computed(edit, addin=False, **fields)
    assert book["input_state"] == "Complete"
    assert words in book["cautions"]
    assert book["remarks"].startswith("Doubtful")


def test_the_addin_sees_an_exact_mean_among_the_runs():
    book = computed(lambda tables: tables["qc"].append({"nominal": 150, "mean": 156.55, "sd": 9, "n": 4}))
    assert "equals the mean or the sum" in book["cautions"]


def test_an_extrapolated_result_has_the_addins_warning():
    assert "Extrapolated: above the highest standard" in computed(sample_area=6e6)["cautions"]


def test_the_addin_sees_the_bend_too_and_it_is_said_once():
    book = computed(saturating)
    assert "bend" in book["curve_fit.warning"]
    assert book["cautions"].count("detector saturates") == 1


@pytest.mark.parametrize("own_scatter", ["counted once", "as in the paper"])
def test_the_weights_two_component(own_scatter):
    def edit(tables):
        random = np.random.default_rng(2)
        tables["standards"] = [
            {"sample": f"Cal {conc}", "area": random.normal(8000 * conc, np.hypot(1500, 160 * conc))}
            for conc in (5, 10, 25, 50, 100, 250, 500) * 4
        ]

    book = computed(edit, weights="two-component", own_scatter=own_scatter, sample_istd_area=None)
    assert (book["input_state"], book["cautions"]) == ("Complete", "None")
    assert book["cross_check"].startswith("Passed")
    assert book["reading.conc"] == pytest.approx(859_339 / 8000, rel=0.02)
    assert "There is no line" in computed(weights="two-component")["input_state"]  # it has no replicates


def sound_batch(random, between=0.05, within=0.02):
    """Kim's design, with a true concentration of 100. Each day has one error for all its QC levels."""
    inputs = example()
    error = 1 + 0.007 * random.standard_normal()  # of the working solution
    for row, conc in zip(inputs.tables["standards"], (5, 10, 25, 50, 100, 250, 500), strict=True):
        row |= {"area": 8000 * conc * error * (1 + within * random.standard_normal()), "sd": None}
        row["istd_area"] = 400_000
    days = np.tile(between * random.standard_normal(4), 3)
    for run, day in zip(inputs.tables["qc"], days, strict=True):
        results = run["nominal"] * (1 + day + within * random.standard_normal(6))
        run |= {"mean": results.mean(), "sd": results.std(ddof=1)}
    area = 8000 * 100 * (1 + np.hypot(between, within) * random.standard_normal())
    inputs.fields |= {"sample_area": area, "sample_istd_area": 400_000}
    return inputs


def test_the_interval_covers_the_truth_and_sound_batches_are_rarely_cautioned():
    covered, cautions = [], []
    for book in batches("budget", sound_batch, 200, seed=1):
        covered.append(abs(book["reading.conc"] - 100) <= book["absolute_expanded"])
        cautions.append(book["cautions"])
    assert_covers(covered, 0.95)
    assert_rarely_cautioned(cautions)
