"""No doubtful purity without a visible reason. `pytest -s` prints the manual's figures."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.books import fixtures
from tests.cautions.simulation import assert_covers, assert_rarely_cautioned, batches
from tests.templates.checks import computed, raw_errors
from xl_isoquant import call
from xl_isoquant.books.upgrade import upgrade
from xl_isoquant.sheets import Inputs
from xl_isoquant.templates.purity import TEMPLATE
from xl_isoquant.templates.purity.inputs import TWO

CORRECTED = {
    "overview.result": "The example's inputs held a relative heterogeneity as an absolute one. A saved "
    "workbook keeps its inputs and its results, and gets a caution."
}
EXACT = {"usual_volume": 1, "volume_expanded": 0, "mass_expanded": 0, "rounding": 0, "reference_purity": 100}
LEVELS = [{"analyte": "A", "conc": 0.2, "u_conc": 0.02}, {"analyte": "A", "conc": 2, "u_conc": 0.02}]
Z, T_1, T_4 = 1.959964, 12.706205, 2.776445  # from a table, two-sided for 95 %


def workbook(portions, levels=LEVELS, addin=True, **fields):
    """2 mg in 1 mL, so that w = 50 C and the measurement's uncertainty is 1 % by mass."""
    rows = [{"sample": "S", "analyte": "A", "mass": 2} | row for row in portions]
    book = TEMPLATE.workbook(Inputs(EXACT | fields, {"levels": levels, "weighings": rows}), 2).compute(
        addin=addin
    )
    assert not addin or (book["cross_check"].startswith("Passed") and raw_errors(book) == [])
    return book


def purity(conc=(0.96, 1.04), show="why", **changes):
    given = {"u_conc": 0.02, "volume": 1, "u_volume": 0, "mass": 2, "u_mass": 0, "groups": ["S"] * len(conc)}
    return call("IQ_PURITY", list(conc), show=show, **given | {"rounding": 0, "reference_range": 0} | changes)


def test_the_example_adds_no_relative_variance_and_says_each_k():
    """1.96 √(0.0009 + 0.0208 + 0.00003 + 0.6936 × 0.018²) is 0.29."""
    book = computed("purity")
    assert TEMPLATE.headline(book)[0] == "Cocaine 1: 1.80 ± 0.29 % by mass (k = 1.96)"
    assert book["cautions"] == "None"


def test_an_upgraded_workbook_keeps_k_2_and_is_cautioned_for_the_papers_slip():
    upgraded = upgrade(fixtures.FOLDER / "purity-1.xlsx")
    book = upgraded.computed
    assert (upgraded.changes, book["coverage"], book.rows("overview")[0]["result"]) == ([], TWO, "1.8 ± 1.7")
    assert book["cautions"].startswith(
        "Cocaine 1, Cocaine (and 1 more): The heterogeneity looks like a relative"
    )


def test_each_term_is_expanded_for_its_own_degrees_of_freedom():
    """The portions are 48 and 52 %, so u(h) = 2 with one degree of freedom."""
    portions = [{"conc": 0.96}, {"conc": 1.04}]
    book, expanded = workbook(portions), np.hypot(Z, 2 * T_1)
    (line,) = book.rows("overview")
    assert (line["result"], line["k"], book["cautions"]) == ("50 ± 25", approx(expanded / 5**0.5), "None")
    assert purity(show="expanded", confidence=0.95) == approx(expanded)
    levels = [LEVELS[0] | {"df": 4}, LEVELS[1] | {"df": 9.5}]
    assert workbook(portions, levels).rows("powder")[0]["expanded"] == approx(np.hypot(T_4, 2 * T_1))
    single = purity([1, 1], "k", groups=None, u_heterogeneity=0, confidence=95, df_conc=[4, None])
    assert single == [[approx(T_4)], [approx(Z)]]


def test_k_2_on_two_portions_stays_a_choice_with_a_caution():
    book = workbook([{"conc": 0.96}, {"conc": 1.04}], coverage=TWO)
    assert book.rows("overview")[0]["result"] == "50.0 ± 4.5"
    assert book["cautions"].count("much less than 95 %") == 1
    assert purity(show="expanded") == approx(2 * 5**0.5)
    assert "much less than 95 %" in str(purity())
    assert purity(confidence=0.95) == purity((0.999, 1.001)) == "OK"


KNOWN = {"conc": 1, "u_heterogeneity": 0.5}


@pytest.mark.parametrize(
    ("portions", "changes", "words"),
    [
        ([{"conc": 0.2, "u_heterogeneity": 2}], {}, "looks like a relative figure"),
        ([{"conc": 1, "u_heterogeneity": 0.02}], {}, "looks like a relative figure"),
        ([KNOWN, KNOWN | {"conc": 1.15}], {}, "contradict the heterogeneity"),
        ([{"conc": 0.81}, {"conc": 0.82}, {"conc": 1.8}], {}, "portions differ widely"),
        ([KNOWN], {"volume_expanded": 0.6}, "volume or the mass is very uncertain"),
        ([KNOWN], {"levels": [LEVELS[0], LEVELS[1] | {"u_conc": 1.5}]}, "u(C) is very large"),
        ([KNOWN | {"mass": 0.2}], {}, "above 100 %"),
        ([KNOWN | {"conc": 0.1, "u_heterogeneity": 0.1}], {}, "below the validated range"),
    ],
)
def test_a_doubt_is_one_caution_and_the_results_remark_with_or_without_the_add_in(portions, changes, words):
    for addin in (True, False):
        book = workbook(portions, addin=addin, **changes)
        assert book["cautions"].startswith("S, A: ") and book["cautions"].count("S, A") == 1
        assert words in book["cautions"] and words in book.rows("overview")[0]["remark"]


def test_a_rounding_of_1_per_cent_in_a_per_cent_cell():
    cautions = workbook([KNOWN], rounding=0.01)["cautions"]
    assert cautions.startswith("Method, Width of the rounding error") and cautions.count("very small") == 1


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"conc": [0.036], "u_conc": 0.001, "u_heterogeneity": 0.83, "groups": None}, "relative figure"),
        ({"u_heterogeneity": 0.02}, "relative figure"),
        ({"conc": [1, 1.15], "u_heterogeneity": 0.5}, "more than u_heterogeneity allows"),
        ({"conc": [0.81, 0.82, 1.8]}, "typing error"),
        ({"conc": [0.31, 0.32, 0.3, 0.93]}, "equals the sum"),
        ({"u_volume": 0.3}, "u_volume or u_mass is above 5 %"),
        ({"u_conc": 0.8}, "u_conc is above 30 %"),
        ({"rounding": 0.005}, "rounding is read as per cent"),
    ],
)
def test_the_function_warns_of_the_same_slips(changes, words):
    assert words in str(purity(**changes))


def test_a_purity_above_100_within_its_uncertainty_is_a_remark():
    ((warning, note),) = purity([2.01], ["warning", "note"], u_heterogeneity=0)
    assert (warning, "above 100 %" in note) == ("", True)


# The true purity, the portions' standard deviation, and their number.
POWDERS = [(15, 0.1, 2), (40, 1.0, 2), (40, 2.5, 2), (70, 2.0, 3)]
U_REL, FREEDOM = 0.015, 6


def seizures(random):
    """The day's curve errs by 1.5 %, which a validation with 6 degrees of freedom has estimated."""
    estimate = U_REL * np.sqrt(random.chisquare(FREEDOM) / FREEDOM)
    levels = [{"analyte": "A", "conc": c, "u_conc": estimate * c, "df": FREEDOM} for c in (0.1, 2.2)]
    shared = random.normal(1, U_REL) * random.normal(1, 0.0003) * random.uniform(0.995, 1.005)
    rows = []
    for number, (true, sd, portions) in enumerate(POWDERS):
        balance, rounding = random.normal(0, 0.01475), random.uniform(-0.25, 0.25)
        for share in random.normal(true, sd, portions) * shared + rounding:
            rows.append({"sample": str(number), "analyte": "A", "mass": 2.2 + balance, "conc": share * 0.022})
    fields = {"usual_volume": 1, "volume_expanded": 0.0006, "mass_expanded": 0.0295}
    return Inputs(fields, {"levels": levels, "weighings": rows})


def test_simulated_seizures_are_covered_and_seldom_cautioned():
    covered, by_two, cautions = [], [], []
    for book in batches("purity", seizures, 400, seed=13):
        lines = book.rows("powder")
        errors = np.abs([line["purity"] - true for line, (true, _, _) in zip(lines, POWDERS, strict=True)])
        covered.append(errors <= [line["expanded"] for line in lines])
        by_two.append(errors <= [2 * line["u"] for line in lines])
        cautions.append(book["cautions"])
    print(np.mean(covered, axis=0), np.mean(by_two, axis=0), len(cautions) - cautions.count("None"))
    for powder in np.transpose(covered):
        assert_covers(powder, 0.95)
    assert np.mean(by_two, axis=0)[2] < 0.9
    assert_rarely_cautioned(cautions)


def test_one_factor_at_the_effective_degrees_of_freedom_would_not_cover_two_portions():
    """The portions' standard deviation is five times the uncertainty of the measurement."""
    random, count = np.random.default_rng(13), 4000
    conc = 1 + random.normal(0, 0.05, (count, 2)) + random.normal(0, 0.01, (count, 1))
    items = ["purity", "u", "var_heterogeneity", "expanded"]
    groups = np.repeat(np.arange(count), 2).tolist()
    mean, u, scatter, expanded = np.transpose(
        purity(conc.ravel(), items, u_conc=0.01, groups=groups, confidence=0.95)
    )
    effective = stats.t.ppf(0.975, np.floor(u**4 / scatter**2)) * u
    shares = [np.mean(np.abs(mean - 50) <= width) for width in (2 * u, effective, expanded)]
    print(shares)
    assert shares[0] < shares[1] < 0.9
    assert_covers([shares[2]], 0.95, count)


@pytest.mark.parametrize("concs", [(0.7812, 0.8337, 0.80745), (0.7812, 0.8337, 0.7954, 0.8034)])
def test_a_mean_pasted_below_the_portions_is_named_by_its_sheet(concs):
    book = workbook([{"conc": conc} for conc in concs])
    assert f"S, A: Data, row {len(concs)}: equals the mean" in book["cautions"]
