"""The `budget` template, against Kim et al. (2023) and in the cases that a laboratory meets."""

import re

import pytest

from xl_isoquant.templates import template


def computed(edit=None, **fields):
    inputs = template("budget").example()
    inputs.fields |= {"trials": 10_000} | fields
    if edit:
        edit(inputs.tables)
    book = template("budget").workbook(inputs, {"standards": 8, "qc": 12}).compute()
    assert not book["cross_check"].startswith("FAILED")
    return book


def test_the_papers_convention_gives_its_table_3():
    # The calibrators' steps are assumed and Table 2 is rounded, so those two sources agree to 0.2 %.
    book = computed(convention="as in the paper", precision="repeatability", own_scatter="as in the paper")
    assert book.column("terms.u") == pytest.approx([0.0866, 1.8953, 2.5458, 1.9355], rel=0.002)
    assert book.column("split.shares") == pytest.approx([0.05, 25.98, 46.87, 27.09], abs=0.06)
    assert [round(book[name]) for name in ("qc_df_all", "total.df")] == [55, 22]
    assert round(book.column("series.u_rel")[2], 4) == 0.6878
    assert book["shown_result"] == "Amphetamine: 99.7 ± 7.7 ng/mL (k = 2.07, 95 %)"


def test_propagation_counts_the_working_solution_once():
    book = computed(upper_limit=80)
    assert book["input_state"] == "Complete"
    first, last = book.column("series.u_rel")[3], book.column("series.u_rel")[9]
    assert first < book["propagated_term"] < last
    assert book["shown_upper"].startswith("Does not conform")


@pytest.mark.parametrize("weights", ["none", "1/y2"])
def test_external_calibration_with_replicates_and_no_dilution(weights):
    def edit(tables):
        tables["standards"] = [
            {"sample": row["sample"].upper(), "area": row["area"]} for row in tables["standards"]
        ]
        tables["standards"].append({"sample": "Cal 100", "area": 870_000})
        tables["devices"][0] |= {"distribution": "triangular", "k": None, "repeatability": 2}
        tables["solutions"].insert(3, {})
        tables["qc"] = tables["qc"][:2]

    book = computed(
        edit,
        weights=weights,
        **dict.fromkeys(("sample_istd_area", "sample_device", "diluent_device", "diluent_times")),
    )
    assert book["input_state"] == "Complete"
    assert book.column("terms.u")[0] == 0
    assert [book["reading.df"], book["repeatability.df"]] == pytest.approx([6, 10])
    assert "outside the QC levels" in book["remarks"]


def test_excluded_and_faulty_rows_are_left_out_and_named():
    def edit(tables):
        tables["standards"][3]["exclude"] = "bad injection"
        tables["qc"][0]["sd"] = "n.d."
        tables["solutions"][9]["pipette"] = "Pipette 2000"

    book = computed(edit)
    assert book["reading.df"] == 3
    assert book.column("level.df")[0] == 15
    said = " ".join(book[name] for name in book.workbook.places if re.fullmatch(r"input_check_\d+", name))
    assert book["input_state"].startswith("Method solutions, row 10")
    for words in ("Data QC, row 1:", "Method solutions, row 10:", "Data, calibrator 1:"):
        assert words in said
    assert "bad injection" in book["excluded_rows"]


def test_a_flask_in_another_unit_is_caught():
    book = computed(lambda tables: tables["devices"][4].update(volume=10, tolerance=0.006))
    assert "use one unit" in book["input_state"]
    assert book["shown_result"] == "There is no result yet."


@pytest.mark.parametrize(("area", "words"), [(0, "not above zero"), (9e6, "extrapolated")])
def test_a_result_off_the_line(area, words):
    assert words in computed(sample_area=area)["input_state"]


@pytest.mark.parametrize(("entry", "source"), [(2, 0), (4, 1), (5, 3)])
def test_worked_follows_each_source_to_its_line_of_the_budget(entry, source):
    book = computed(worked_choice=str(entry))
    *_, worked_out, reported = (
        line["value_1"] for line in book.rows("worked") if line["cell"] and line["value_2"] == "%"
    )
    assert [worked_out, reported] == pytest.approx([book.column("overview.u")[source]] * 2)
    assert len(book.rows("worked")) <= 100
