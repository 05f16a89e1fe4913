"""The `model` template. Its Audit sheets read the equation by themselves, so each case checks two parsers."""

import math

import openpyxl
import pytest

from tests.support import reference
from tests.templates.checks import cell_of
from xl_isoquant.core.equation_parser import FUNCTION_NAMES
from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.xlsx import save
from xl_isoquant.templates import template
from xl_isoquant.templates.model.inputs import FRACTION, IN_UNIT

XY = [{"name": "x", "value": 0.3, "uncertainty": 0.01}, {"name": "y", "value": 2, "uncertainty": "1%"}]


def workbook(lines, quantities=XY, correlations=(), operations=12, **fields):
    tables = {
        "equation": [{"line": line} for line in lines],
        "quantities": quantities,
        "correlations": [
            dict(zip(("first", "second", "coefficient"), pair, strict=True)) for pair in correlations
        ],
    }
    sizes = {"operations": operations, "correlations": 3}
    return template("model").workbook(Inputs({"trials": 10_000} | fields, tables), sizes)


def checked(*arguments, **fields):
    book = workbook(*arguments, **fields).compute()
    assert book["input_state"] == "Complete"
    assert book["cross_check"].startswith("Passed")
    return book


def test_the_example_is_eurachems_cadmium_standard():
    book = template("model").example_workbook().compute(addin=False)
    gtc = reference("quam-a1-cadmium-standard")["expected"]["gtc_detailed"]
    assert [book["value"], book["u_combined"]] == pytest.approx([gtc["y"], gtc["u"]], rel=1e-12)
    assert book.column("parts.part")[:5] == pytest.approx(list(gtc["contribution"].values()), rel=1e-12)
    assert book["shown_result"] == "Cadmium: 1002.7 ± 1.6 mg/L (k = 1.96, 95 %)"


def test_kragtens_table_is_the_guides():
    # QUAM, example A1, with the guide's rounded uncertainties.
    rows = ("P", 0.9999, "0,000058"), ("m", 100.28, "5E-2"), ("V", 100, "0.07 % rel")
    book = checked(["1000*m*P/V"], [{"name": n, "value": v, "uncertainty": u} for n, v, u in rows])
    assert [round(change, 5) for change in book.column("shifts.change")[:3]] == [0.05816, 0.49995, -0.7014]
    assert round(book["u_kragten"] ** 2, 5) == 0.74529


def test_gum_h1_end_gauge():
    case = reference("gum-h1-end-gauge")
    quantities = [
        {"name": name, "value": q["value"], "distribution": q["dist"], "df": q["df"]}
        | (
            {"uncertainty": q["half_width"], "stated_as": "half-width"}
            if "half_width" in q
            else {"uncertainty": 2 * q["u"], "stated_as": "expanded", "k": 2}
        )
        for name, q in case["inputs"]["quantities"].items()
    ]
    book = checked(
        [case["inputs"]["model"]], quantities, operations=20, confidence=99, upper_limit=50_000_850
    )
    gtc = case["expected"]["gtc"]
    assert [book["u_combined"], book["df"], book["coverage_factor"]] == pytest.approx(
        [gtc["u"], gtc["df"], gtc["k99_truncated_df"]]
    )
    assert book["shown_upper"].startswith("Inconclusive")
    assert "the distribution t" in book["validity"]


def test_gum_h2_correlated_observations():
    case = reference("gum-h2-correlated")
    given = case["inputs"]["rounded"]
    rows = zip(("V", "I", "phi"), given["value"], given["u"], strict=True)
    quantities = [{"name": name, "value": value, "uncertainty": u, "df": 4} for name, value, u in rows]
    pairs = ("V", "I", given["r_VI"]), ("PHI", "V", given["r_Vphi"]), ("I", "phi", given["r_Iphi"])
    book = checked(["=V*cos(phi)/I"], quantities, pairs)
    assert [book["u_combined"], book["df"]] == pytest.approx(
        [case["expected"]["gtc_from_rounded"]["R"]["u"], 4]
    )


def test_every_function_and_spelling_in_the_engine_and_in_calc(calc, tmp_path):
    lines = [
        "a = SQRT(x) + EXP(-x)*ln(y) - LOG10(y)/ABS(x - y); unused = 2*a",
        "b = SIN(x)*COS(y) + TAN(x) + ASIN(x) - ACOS(x)*ATAN(y)\nµ = SINH(x) + COSH(x)/TANH(y)",
        None,
        "X = RADIANS(y)*DEGREES(x) + POWER(y, x) + LOG(y) + LOG(y; 1 + x) +",
        "SUM(x, y, a) * AVERAGE(x, y*y, 2.5e-1) + MIN(y, x, 1E+2) - MAX(x, y)",
        "(X + x) × μ ÷ b − y² + y^-x + (-x)**2 + --x*5% - PI()*pi",
    ]
    assert all(f"{name}(" in " ".join(filter(None, lines)).upper() for name in FUNCTION_NAMES)
    book = checked(lines, operations=130)
    save(book, path := tmp_path / "functions.xlsx")
    with calc.open(path) as doc:
        doc.recalculate()
        place = book.workbook.places["cross_check"]
        assert doc.values("Report")[place.row][place.column] == book["cross_check"]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("x + z", 'character 5: "z" is not among the inputs'),
        ("-x^2", "Add brackets"),
        ("x^y^2", "Add brackets"),
        ("(x + y", "never closed"),
        ("x*(y)(x)", "operator is missing"),
        ("SQRT(x, y)", "one argument"),
        ("x*1,5", "with a point"),
        ("LN(x - y)", "has no value"),
        ("ABS(y - 2) + x", "no slope"),
    ],
)
def test_a_mistake_gives_its_reason_and_no_number_with_or_without_the_addin(line, reason):
    filled = workbook([line], operations=8)
    book, bare = filled.compute(), filled.compute(addin=False)
    assert reason in book["input_state"]
    assert not book["cross_check"].startswith("FAILED")
    assert book["shown_result"] == bare["shown_result"] == "There is no result yet."
    assert bare["input_state"] != "Complete"


def test_each_bad_input_shows_its_own_reason():
    changes = [
        ({"uncertainty": "1,234"}, "type its uncertainty"),
        ({"uncertainty": "1/2"}, "type its uncertainty"),
        ({"uncertainty": "1%", "value": 0}, "no relative uncertainty"),
        ({"stated_as": "half-width"}, "rectangular"),
        ({"stated_as": "expanded"}, "give k"),
        ({"k": 2}, "choose expanded"),
        ({"name": "x"}, "the same name"),
        ({"uncertainty": "=0.1/2"}, "takes no formula"),
        ({"calculated": 0.02, "calculated_as": IN_UNIT}, "not both"),
        ({"uncertainty": None, "calculated": 0.01}, "choose in the last column"),  # a typed 1% arrives so
        ({"uncertainty": None, "calculated_as": FRACTION}, "zero or a positive number"),
        ({"uncertainty": None, "calculated": 2.5, "calculated_as": FRACTION}, "divide per cent by 100"),
        ({"uncertainty": None, "calculated": 0.1, "calculated_as": FRACTION, "value": 0}, "no relative"),
    ]
    rows = [XY[0], *(XY[1] | {"name": f"y_{n}"} | change for n, (change, _) in enumerate(changes))]
    book = workbook(["x"], rows).compute()
    for state, (_, words) in zip(book.column("quantity_state.state")[1:], changes, strict=False):
        assert words in state
    assert book["input_state"].startswith("Data, row 2")
    assert book["shown_result"] == "There is no result yet."


def test_an_uncertainty_from_a_formula_is_absolute_or_relative_as_chosen(calc, tmp_path):
    book = workbook(["x*y"], [XY[0], {"name": "y", "value": -2}]).compute()
    save(book, path := tmp_path / "formula.xlsx")
    with calc.open(path) as doc:
        doc.set(*cell_of(book, "quantities.calculated", 1), "=0.09/SQRT(9)")
        assert doc.get(*cell_of(book, "shown_result")) == "There is no result yet."
        for basis, u in ((IN_UNIT, 0.03), (FRACTION, 0.06)):
            doc.set(*cell_of(book, "quantities.calculated_as", 1), basis)
            assert doc.get(*cell_of(book, "gum.u")) == pytest.approx(math.hypot(2 * 0.01, 0.3 * u))
            assert doc.get(*cell_of(book, "cross_check")).startswith("Passed")


@pytest.mark.filterwarnings("ignore:Print area")
def test_a_number_that_is_only_shown_as_a_percentage_is_named(calc, tmp_path):
    book = workbook(["x*y"]).compute()
    save(book, path := tmp_path / "pasted.xlsx")
    file = openpyxl.load_workbook(path)
    sheet, address = cell_of(book, "quantities.uncertainty")
    file[sheet][address].number_format = "0.00%"
    file.save(path)
    with calc.open(path) as doc:
        doc.recalculate()
        assert doc.get(*cell_of(book, "input_state")).startswith("Data, row 1: its uncertainty is shown as")
        doc.set(sheet, address, "1% rel")
        assert doc.get(*cell_of(book, "input_state")) == "Complete"


def test_impossible_correlations_and_an_equation_too_long_are_named():
    three = [*XY, XY[0] | {"name": "z"}]
    book = workbook(["x+y+z"], three, [("x", "y", 0.9), ("y", "z", 0.9), ("x", "z", -0.9)]).compute()
    assert "impossible" in book["input_state"]
    book = workbook(["x+y+x+y+x+y+x"]).compute()
    assert "too long" in book["input_state"]
    assert book["gum.u"] == pytest.approx(math.hypot(0.04, 0.06))


def test_first_order_is_not_valid_for_a_curved_equation():
    book = checked(["EXP(50*y)"], lower_limit=1e44)
    assert book["validity"].startswith("Not valid")
    assert "Quote the Monte Carlo" in book["validity"]
    assert book["shown_lower"].startswith("Inconclusive")  # it is lognormal, and 9 % of it is above 1E44


def test_thirty_inputs_fit_the_usual_size():
    quantities = [{"name": f"q_{n}", "value": n, "uncertainty": "1%"} for n in range(1, 31)]
    product = "*".join(quantity["name"] for quantity in quantities)
    book = checked(
        [product], quantities, [("q_1", "q_30", -1)], operations=template("model").rows["operations"]
    )
    assert book["u_combined"] == pytest.approx(math.factorial(30) * 0.01 * math.sqrt(28))


@pytest.mark.parametrize(
    ("limit", "verdict"), [(2, "Inconclusive"), (3, "Conforms"), (0.3, "Inconclusive"), (0.1, "Does not")]
)
def test_a_first_order_verdict_that_the_trials_contradict_is_withdrawn(limit, verdict):
    """exp(x) is lognormal: it is below 2 with Φ(ln 2 / 0.5) = 91.7 %, where first order says 97.7 %."""
    book = checked(["exp(x)"], [{"name": "x", "value": 0, "uncertainty": 0.5}], upper_limit=limit)
    assert book["shown_upper"].startswith(verdict)
