"""The routes that the example does not use, on the examples of Nordtest TR 537, and slips in the input."""

import openpyxl
import pytest

from tests.support import reference
from tests.templates.checks import cells, differences, raw_errors
from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.xlsx import save
from xl_isoquant.templates import template

SIZES = dict.fromkeys(template("recovery").rows, 2)
GOOD = [95, 98, 97, 96, 99, 96]


def computed(fields=None, **tables):
    book = (
        template("recovery")
        .workbook(Inputs({"screening": "Hampel"} | (fields or {}), tables), SIZES)
        .compute()
    )
    assert raw_errors(book) == []
    assert not book["cross_check"].startswith("FAILED")
    return book


def spiked(analyte, values=GOOD, **names):
    return [{"analyte": analyte, "recovery": value, **names} for value in values]


def listed(*analytes, **terms):
    return [{"analyte": analyte, "u_conc": 3, "u_vol": 4} | terms for analyte in analytes]


@pytest.fixture(scope="module")
def handbook():
    pt, crm, pairs = (
        reference(f"nordtest-{name}")["inputs"] for name in ("ammonium-pt", "bod-crm", "duplicates")
    )
    material = {"rsd": crm["s_pct"], "n": crm["n"], "k": 2}
    return computed(
        lines=[
            {"analyte": "Spike", "certificate": 1.2, "k": 2},
            {"analyte": "NH4", "control_1": 1.67},
            {"analyte": "BOD", "control_1": 2.6},
            {"analyte": "Pairs", "control_1": pairs["control_s_pct"]},
        ],
        glassware=[{"purpose": "spiking", "volume": 200, "tolerance": 2, "sd": 1}],
        recoveries=[
            {"analyte": "spike", "found": 3 + r / 10, "unspiked": 3, "added": 10} for r in [*GOOD, 140]
        ],
        rounds=[
            {
                "analyte": "NH4",
                "assigned": assigned,
                "result": result,
                "rsd_between": rsd,
                "labs": labs,
                "sd": 1,
            }
            for assigned, result, rsd, labs in pt["rounds"]
        ],
        materials=[
            {
                "analyte": "BOD",
                "mean": crm["mean"],
                "certified": crm["certified"],
                "expanded": crm["U95"],
                **material,
            },
            *(
                {"analyte": "Pairs", "mean": 100 + bias, "certified": 100, "expanded": 2 * u, **material}
                for bias, u in zip(*reference("nordtest-three-crms")["inputs"].values(), strict=True)
            ),
        ],
        duplicates=[
            {"analyte": "Pairs", "first": first, "second": second} for first, second in pairs["pairs"]
        ],
    )


def test_every_route_gives_the_handbooks_answer(handbook):
    def expected(case, term):
        return reference(f"nordtest-{case}")["expected"]["recomputed"][term]

    assert handbook["input_state"] == "Complete"
    assert handbook["cross_check"].startswith("Passed")
    _, ammonium, bod, pairs = handbook.rows("routes")
    budget = handbook.rows("listing")[0]
    assert (budget["n"], budget["rejected"]) == (6, 1)
    assert budget["u_bias"] == pytest.approx(expected("recovery", "u_bias"), 1e-12)
    assert ammonium["by_rounds_1"] == pytest.approx(expected("ammonium-pt", "u_c"), 1e-12)
    assert bod["by_materials_1"] == pytest.approx(expected("bod-crm", "u_c"), 1e-12)
    assert pairs["pairs_1"] == pytest.approx(expected("duplicates", "s_r"), 1e-12)
    combined = (expected("duplicates", "u_Rw") ** 2 + expected("three-crms", "u_bias") ** 2) ** 0.5
    assert pairs["by_materials_1"] == pytest.approx(combined, 1e-12)
    assert handbook["z_summary"].startswith("Not satisfactory: 3 of 6")  # z = 2, 2, 5, 3, 2, 4


def test_calc_agrees_on_every_route(handbook, calc, tmp_path):
    save(handbook, path := tmp_path / "routes.xlsx")
    with calc.open(path) as doc:
        doc.recalculate()
        for sheet in openpyxl.load_workbook(path, data_only=True):
            assert differences(sheet.title, cells(sheet.values), cells(doc.values(sheet.title))) == []


def test_glassware_counts_for_its_level_or_for_all():
    book = computed(
        lines=[{"analyte": "Pb", "level": level, "certificate": 2, "k": 2} for level in ("low", "high")],
        glassware=[
            {"purpose": "dilution", "volume": 100, "tolerance": 3},
            {"purpose": "dilution", "level": "Low", "volume": 10, "tolerance": 0, "sd": 0.1},
            {"purpose": "spiking", "level": "low", "volume": 1, "tolerance": 0.03},
        ],
        recoveries=spiked("Pb", level="high"),
    )
    low, high = book.rows("given_spike")
    assert [low["u_conc"], low["u_vol"], high["u_conc"]] == pytest.approx([5**0.5, 3**0.5, 2])
    assert book["input_state"] == "The set Pb, high: it needs u(vol), or glassware for spiking."


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"recovery": "n.d."}, "row 13: under Recovery, type a number"),
        ({"found": 9, "added": 10}, "row 13: type what was found before spiking, or 0"),
        ({"found": 9, "unspiked": 0, "added": 10, "recovery": 90}, "not both"),
    ],
)
def test_a_bad_row_stops_its_own_set_until_it_is_excluded(row, words):
    def with_row(**reason):
        rows = [*spiked("Pb"), *spiked("Cd"), {"analyte": "Cd", **row, **reason}]
        return computed(lines=listed("Pb", "Cd"), recoveries=rows)

    book = with_row()
    assert book.column("overview.verdict_1") == ["pass", "no result"]
    assert words in book["input_state"]
    assert with_row(exclude="spilt").column("overview.verdict_1") == ["pass", "pass"]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"recoveries": spiked("Pb", [0.95, 0.98, 1.01])}, "look like fractions"),
        ({"recoveries": spiked("Pb", method="other")}, "not on Method"),
        ({"lines": listed("Pb", "pb ")}, "listed twice"),
        ({"lines": listed("Pb", control_1="high")}, "check its control RSD"),
        ({"duplicates": [{"analyte": "Pb", "first": 9, "second": 11}]}, "duplicates need a control RSD"),
        (
            {"lines": listed("Pb", control_1=2), "duplicates": [{"analyte": "Pb", "first": 9}]},
            "Second result",
        ),
        ({"materials": [{"analyte": "Pb", "mean": 9, "certified": 10}]}, "Data materials, row 1: under RSD"),
        (
            {"rounds": [{"analyte": "Pb", "result": 9, "assigned": 9000, "rsd_between": 5, "labs": 9}]},
            "check the units",
        ),
        (
            {"rounds": [{"analyte": "Pb", "result": "<LOQ", "assigned": 9, "rsd_between": 5, "labs": 9}]},
            "Result",
        ),
        (
            {"glassware": [{"purpose": "spiking", "level": "lwo", "volume": 1, "tolerance": 0.1}]},
            "glassware, row 1: its level is not",
        ),
    ],
)
def test_a_slip_is_named(tables, words):
    assert words in computed(**{"lines": listed("Pb"), "recoveries": spiked("Pb")} | tables)["input_state"]


def test_a_chart_with_no_outlier_draws_none_and_keeps_its_axis():
    book = computed(lines=listed("Pb"), recoveries=spiked("Pb"))
    assert {str(y) for y in book.column("chart_2_series_3.y")} == {"#N/A"}
    assert all(0 <= x <= 2 for x in book.column("chart_2_series_3.x"))


def test_sets_that_cannot_be_screened_or_judged_say_so():
    rows = [*spiked("1", [100, 100, 100, 101]), *spiked("01", [90]), *spiked("*", [80, 80, 100, 120, 190])]
    book = computed(lines=listed("1", "01", "*"), recoveries=rows)
    assert book.column("listing.n")[:3] == [4, 1, 5]  # 190 lies exactly on the limit
    assert book.column("listing.remark")[:2] == [
        "It has fewer than 6 values, and no outlier test.",
        "It has too few recoveries for an RSD.",
    ]
    assert book.column("overview.verdict_1")[1] == "too few values"


def test_worked_leads_from_the_concentrations_and_the_glassware_to_the_report(handbook):
    lines = handbook.rows("worked")
    values = {line["equation"].split(" = ")[0].split(":")[0]: line["value_1"] for line in lines}
    *_, outlier = (line for line in lines if line["equation"] == "Row 7")
    # The median is 97, and the distances from it are 0, 1, 1, 1, 2, 2 and 43.
    assert [outlier[f"value_{n}"] for n in (1, 2, 3)] == [pytest.approx(140), pytest.approx(43), ""]
    assert [values[symbol] for symbol in ("M", "MAD", "n", "u_std")] == pytest.approx([97, 1, 6, 0.6])
    assert values["u_pip"] == pytest.approx(100 * (2**2 / 3 + 1) ** 0.5 / 200)
    assert "The Report rounds it to 3.9 %." in values  # √(1.52² + 3.44² + 0.6² + 0.76²)


def test_worked_shows_the_chosen_sets_own_routes_and_method():
    book = computed(
        {"worked_choice": "2: Pb, B"},
        methods=[{"name": "A"}, {"name": "B"}],
        lines=listed("Pb", control_2=3),
        recoveries=spiked("Pb"),
        rounds=[
            {
                "analyte": "Pb",
                "method": method,
                "result": result,
                "assigned": 100,
                "rsd_between": 0,
                "labs": 9,
            }
            for method, result in (("A", 150), ("B", 104))
        ],
    )
    lines = book.rows("worked")
    assert [line["value_1"] for line in lines if line["equation"].startswith("Row 2")] == [104, 0]
    assert not any(line["equation"].startswith("Row 1") for line in lines)
    assert lines[-1]["equation"] == "The Report rounds it to 5.0 %."


def test_an_excluded_proficiency_test_keeps_its_row_on_the_report_and_has_no_score():
    test = {"analyte": "Pb", "result": 9, "assigned": 10, "sd": 1}
    book = computed(lines=listed("Pb"), rounds=[test | {"result": 90, "exclude": "wrong vial"}, test])
    assert book.column("z_list.verdict") == ["excluded", "satisfactory"]
    assert book["z_summary"] == "The only z-score is satisfactory."
