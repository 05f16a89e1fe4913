"""Cases worked by hand: 2 mg in 1 mL, with exact pipette and balance, so that w = 50 C."""

import openpyxl
import pytest
from scipy import stats

from tests.templates.checks import cells, differences, raw_errors
from xl_isoquant import CellError
from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.xlsx import save
from xl_isoquant.templates import template

METHOD = {"usual_volume": 1, "volume_expanded": 0, "mass_expanded": 0, "rounding": 0, "reference_purity": 100}
METHOD |= {"coverage": "k = 2"}
LEVELS = [
    {"analyte": "A", "conc": 1.5, "u_conc": 0.04},
    {"analyte": "B", "conc": 1, "u_conc": 0.5},
    {"analyte": "A", "conc": 0.5, "u_conc": 0.02},
]


def computed(weighings, levels=LEVELS, **fields):
    rows = [{"sample": "S", "analyte": "A", "mass": 2} | row for row in weighings]
    book = (
        template("purity")
        .workbook(Inputs(METHOD | fields, {"levels": levels, "weighings": rows}), 2)
        .compute()
    )
    assert [error for error in raw_errors(book) if not error.startswith("Method")] == []
    assert not book["cross_check"].startswith("FAILED")
    return book


def test_u_of_the_concentration_follows_the_validated_levels(calc, tmp_path):
    book = computed(
        [{"sample": str(conc), "conc": conc, "u_heterogeneity": 0} for conc in (0, 0.5, 0.75, 1.8)]
    )
    assert book.column("powder.u") == pytest.approx([1, 1, 1.25, 2.4])
    outside = "The concentration is {} the validated range.".format
    assert book.column("overview.remark") == [outside("below"), "", "", outside("above")]
    save(book, path := tmp_path / "levels.xlsx")
    with calc.open(path) as doc:
        doc.recalculate()
        for sheet in openpyxl.load_workbook(path, data_only=True):
            assert differences(sheet.title, cells(sheet.values), cells(doc.values(sheet.title))) == []


def test_portions_give_the_heterogeneity():
    other = {"analyte": "B", "conc": 1, "u_heterogeneity": 0}
    book = computed(
        [{"conc": 0.96}, other, {"conc": 0.52, "volume": 2, "sample": " s"}, {"conc": 9, "exclude": "spilt"}]
    )
    first, second = book.rows("powder")
    assert [first["n"], first["purity"], first["var_heterogeneity"], second["u"]] == pytest.approx(
        [2, 50, 4, 25]
    )


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([{"conc": 1}], "needs a second portion"),
        ([{"conc": 1}, {"conc": 1}, {"conc": "n.d."}], "row 3: the concentration must be"),
        ([{"conc": 1}, {"conc": 1}, {"conc": 1, "mass": None}], "row 3: the mass must be"),
        ([{"conc": 1, "u_heterogeneity": 1}, {"conc": 1, "u_heterogeneity": 2}], "different heterogeneities"),
        ([{"conc": 1, "analyte": "C"}] * 2, "is not on Method levels"),
    ],
)
def test_a_slip_stops_its_own_sample(rows, words):
    book = computed([*rows, {"sample": "T", "conc": 0.5, "u_heterogeneity": 0}])
    assert [line["result"] for line in book.rows("overview")] == ["no result", "25.0 ± 2.0"]
    assert words in book["input_state"]


def test_a_level_given_twice_is_not_added_up():
    book = computed([{"conc": 0.5}] * 2, [*LEVELS, LEVELS[2]])
    assert book.rows("listing")[0]["result"] == "no result"
    assert "Method levels, row 3" in book["input_state"]


def test_an_error_in_another_analytes_level_does_no_harm():
    book = computed([{"conc": 0.5}] * 2, [*LEVELS, {"analyte": "B", "conc": 2, "u_conc": CellError("#REF!")}])
    assert book.rows("listing")[0]["result"] == "25.0 ± 2.0"


def test_a_purity_beyond_100_is_questioned():
    assert "check the units" in computed([{"conc": 1, "mass": 0.002}] * 2)["input_state"]


def test_worked_shows_the_interpolation_between_two_levels():
    levels = [level | {"df": 4.5} for level in LEVELS]
    book = computed([{"conc": 0.7}, {"conc": 0.8}], levels, coverage="Student's t")
    lines = {line["equation"]: line["value_1"] for line in book.rows("worked")}
    assert lines["u(C) = u1 + (u2 − u1)·(C_mean − C1) / (C2 − C1)"] == pytest.approx(0.025)
    assert lines["U = U_95"] == pytest.approx(
        ((stats.t.ppf(0.975, 4.5) * 1.25) ** 2 + (12.706205 * 2.5) ** 2) ** 0.5
    )
