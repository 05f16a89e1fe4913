"""The `wastewater` template. By hand: 1,000 ng/L in 20,000 m³ from 100,000 people is 200 mg/day/1000."""

import pytest

from xl_isoquant.sheets import Inputs
from xl_isoquant.templates import template

WASTEWATER = template("wastewater")


def computed(*days, marker=(), **fields):
    tables = {
        "sites": [{"name": "007", "population": 100_000, "u_population": 40}],
        "markers": [{"name": "BE*", "loq": 100, "factor": 2, "u_analysis": 30} | dict(marker)],
        "samples": [{"site": "007", "marker": "be* ", "flow": 20_000} | day for day in days],
    }
    book = WASTEWATER.workbook(Inputs(fields, tables), rows=12).compute()
    assert not book["cross_check"].startswith("FAILED")
    return book


@pytest.mark.parametrize(
    ("rule", "days", "shown"),
    [
        ("half the LOQ", 4, "115 ± 58"),
        ("zero", 4, "100 ± 50"),
        ("the LOQ", 4, "130 ± 65"),
        ("leave out", 1, "400 ± 200"),
    ],
)
def test_the_treatment_below_the_loq_is_applied_and_stated(rule, days, shown):
    results = {"Mon": 1000, "Tuesday": 99, "wed": "< LOQ", "Thu": "n.d."}
    book = computed(*({"date": day, "conc": conc} for day, conc in results.items()), below_loq=rule)
    (line,) = book.rows("overview")
    assert (line["n"], line["below"], line["consumption"]) == (days, 3, shown)
    assert book["loq_statement"].startswith("3 of 4 results")
    assert rule.replace("leave", "left") in book["loq_statement"]


def test_the_week_averages_each_weekday_whatever_the_dates_spelling():
    """15 March 2021 was a Monday, and has the serial number 44270."""
    book = computed(
        {"date": 44270, "conc": 1000},
        {"date": "2021-03-22", "conc": 2000},
        {"date": "2021-03-21", "conc": 1000, "population": 50_000},
    )
    assert book.column("weekly.mean") == [600, "", "", "", "", "", 800]
    assert book.column("listing.date")[:3] == ["2021-03-15", "2021-03-22", "2021-03-21"]


def test_a_bad_row_gives_its_reason_and_leaves_the_others_alone():
    faults = {
        "Type the date": {"date": "03/04/2021"},
        "Type the date like": {"date": "2021-02-30"},
        "Type a concentration": {"date": "Tue", "conc": "lost"},
        "Type a flow": {"date": "Wed", "flow": None},
        "Its site is not": {"date": "Thu", "site": "7"},
        "This day is": {"date": "Fri"},
        "This day is listed twice": {"date": "Friday"},
        "This row is excluded": {"date": "Mon", "exclude": "the sampler stopped"},
    }
    book = computed({"date": "Mon", "conc": 1000}, *({"conc": 5000} | row for row in faults.values()))
    for line, reason in zip(book.rows("listing")[1:], faults, strict=True):
        assert line["remark"].startswith(reason)
        assert line["consumption"] == ""
    assert book.rows("overview")[0]["consumption"] == "400 ± 200"
    assert book["input_state"].startswith("Data, row 2: type the date")


def test_an_uncertainty_typed_as_a_fraction_gives_no_result():
    book = computed({"date": "Mon", "conc": 1000}, marker={"u_excretion": 0.26})
    assert "Method markers, row 1: each uncertainty must be in per cent" in book["input_state"]
    assert book.rows("overview") == []


def test_a_marker_with_no_factor_has_its_load_charted():
    book = computed({"date": "Mon", "conc": 1000}, marker={"factor": None})
    (line,) = book.rows("overview")
    assert (line["load"], line["consumption"], line["remark"]) == (
        200,
        "",
        "The marker has no correction factor.",
    )
    assert book.column("weekly.mean")[0] == 200


@pytest.mark.parametrize(
    ("marker", "remark"),
    [
        ({"u_stability": 5, "u_excretion": 5}, ""),
        ({"u_excretion": 5}, "The ± leaves out the stability step."),
        ({}, "The ± includes only 3 of the 5 steps."),
        ({"factor": 0.3}, "The factor is below 1. Please check it."),
        ({"loq": 2000}, "Every result is below the LOQ."),
    ],
)
def test_a_doubtful_mean_has_a_remark(marker, remark):
    book = computed({"date": "Mon", "conc": 1000}, marker=marker, u_sampling=5)
    assert book.rows("overview")[0]["remark"] == remark


def test_more_pairs_than_the_report_has_lines_are_named():
    sites = [{"name": f"S{n}", "population": 100_000} for n in range(9)]
    days = [{"date": "Mon", "site": s["name"], "marker": "BE", "conc": 1, "flow": 20_000} for s in sites]
    tables = {"sites": sites, "markers": [{"name": "BE"}], "samples": days}
    book = WASTEWATER.workbook(Inputs({}, tables), rows=12).compute()
    assert book["input_state"].startswith("The Report has room for only 8 of the 9 pairs")


def test_worked_shows_what_was_put_in_below_the_loq():
    """Half of 100 ng/L in 20,000 m³ is 1,000 mg; times 2 for 100,000 people; u is √(30² + 40²) = 50 %."""
    book = computed({"date": "Mon", "conc": 1000}, {"date": "Tue", "conc": "n.d."}, worked_choice="2")
    lines = {line["equation"]: line["value_1"] for line in book.rows("worked")}
    assert [lines["c = r·LOQ"], lines["M = c·Q / 1000"], lines["NDC = L·f"]] == [50, 1000, 20]
    assert "u(S) is not given, so it counts as 0." in lines
    assert [value for value in lines.values() if "±" in str(value)] == ["20 ± 10", "210 ± 110"]
