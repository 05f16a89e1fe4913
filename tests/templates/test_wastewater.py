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
        "type the date": {"date": "03/04/2021"},
        "type the date as": {"date": "2021-02-30"},
        "type a concentration": {"date": "Tue", "conc": "lost"},
        "type a flow": {"date": "Wed", "flow": None},
        "the site is not": {"date": "Thu", "site": "7"},
        "this day is": {"date": "Fri"},
        "this day is listed twice": {"date": "Friday"},
        "excluded": {"date": "Mon", "exclude": "the sampler stopped"},
    }
    book = computed({"date": "Mon", "conc": 1000}, *({"conc": 5000} | row for row in faults.values()))
    for line, reason in zip(book.rows("listing")[1:], faults, strict=True):
        assert line["remark"].startswith(reason)
        assert line["consumption"] == ""
    assert book.rows("overview")[0]["consumption"] == "400 ± 200"
    assert book["input_state"].startswith("Data, row 2: type the date")


def test_an_uncertainty_typed_as_a_fraction_gives_no_result():
    book = computed({"date": "Mon", "conc": 1000}, marker={"u_excretion": 0.26})
    assert "type each u as 10 for 10 %" in book["input_state"]
    assert book.rows("overview") == []


def test_a_marker_with_no_factor_has_its_load_charted():
    book = computed({"date": "Mon", "conc": 1000}, marker={"factor": None})
    (line,) = book.rows("overview")
    assert (line["load"], line["consumption"], line["remark"]) == (200, "", "no factor")
    assert book.column("weekly.mean")[0] == 200


@pytest.mark.parametrize(("flow", "litres"), [(20_000_000, "200000"), (231, "2.3")])
def test_a_flow_in_litres_per_day_or_per_second_is_named(flow, litres):
    book = computed({"date": "Mon", "conc": 1000}, {"date": "Tue", "conc": 1000, "flow": flow})
    assert book["input_state"].startswith(f"Data, row 2: that is {litres} litres per person.")
