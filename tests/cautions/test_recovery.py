"""The cautions of the `recovery` template and of its functions. Each u(c) is checked by `by_hand`."""

import math
import statistics

import numpy as np
import pytest

from tests.cautions.simulation import assert_covers, assert_rarely_cautioned, batches
from tests.support import assert_refused
from xl_isoquant import call
from xl_isoquant.sheets import Inputs
from xl_isoquant.templates import template

RECOVERY = template("recovery")
HAMPEL = {"screening": "Hampel"}
SOUND = [99, 102, 85, 93, 93, 98]
UNLUCKY = [98, 101, 99, 103, 91, 100]  # the median is 99.5 and the MAD 1.5, so that 91 scores 5.7
MISTYPED = [98, 101, 99, 103, 140, 100]
ROUND = {"analyte": "Pb", "result": 83, "assigned": 81}
MATERIAL = {"analyte": "Pb", "mean": 214.8, "rsd": 2.6, "n": 19, "certified": 206, "expanded": 5, "k": 2}


def by_hand(values, u_conc=1, u_vol=1):
    rsd = 100 * statistics.stdev(values) / statistics.mean(values)
    return math.sqrt(rsd**2 + statistics.mean((v - 100) ** 2 for v in values) + u_conc**2 + u_vol**2)


def computed(values=SOUND, fields=(), line=(), addin=True, **tables):
    rows = [{"analyte": "Pb"} | (v if isinstance(v, dict) else {"recovery": v}) for v in values]
    tables |= {"lines": [{"analyte": "Pb", "u_conc": 1, "u_vol": 1} | dict(line)], "recoveries": rows}
    book = RECOVERY.workbook(Inputs(dict(fields), tables), dict.fromkeys(RECOVERY.rows, 2)).compute(addin)
    assert book["input_state"] == "Complete"
    assert not addin or book["cross_check"].startswith("Passed")
    return book


def cautions(book):
    return [entry for entry in book.column("caution_digest.entry") if entry]


def screened(values, show):
    return call("IQ_NORDTEST", call("IQ_OUTLIERS", values, "kept"), 1, 1, show, unscreened=values)


def test_a_new_workbook_keeps_every_value_of_a_clean_set():
    book = computed(UNLUCKY)
    assert book.rows("overview")[0]["u_1"] == pytest.approx(by_hand(UNLUCKY))
    assert (book["cautions"], book.rows("overview")[0]["remark"]) == ("None", "")


@pytest.mark.parametrize("addin", [True, False])
def test_screening_that_halves_u_shows_both_values_and_a_caution(addin):
    book = computed(UNLUCKY, HAMPEL, addin=addin)
    routes = book.rows("routes")[0]
    kept = [value for value in UNLUCKY if value != 91]
    assert [routes["budget_1"], routes["unscreened_1"]] == pytest.approx([by_hand(kept), by_hand(UNLUCKY)])
    assert book["cautions"].startswith("Pb: Screening lowers u(c) from 6.0 to 2.9 %. Keep the outliers")
    assert book.rows("overview")[0]["remark"] == "unscreened 6.0"
    assert "The Report rounds it to 6.0 %." in book.column("worked.equation")


def test_screening_that_changes_little_shows_both_values_and_no_caution():
    values = [*UNLUCKY, 100]
    book = computed(values, HAMPEL, {"u_conc": 10})
    assert book["cautions"] == "None"
    assert book.rows("overview")[0]["remark"] == f"unscreened {by_hand(values, 10):.1f}"


def test_screening_that_turns_the_verdict_is_a_caution():
    book = computed([*UNLUCKY, 100], HAMPEL | {"spread_limit": 11}, {"u_conc": 10})  # 10.4 for 11.3
    assert book.rows("overview")[0]["verdict_1"] == "pass"
    assert book["cautions"].startswith("Pb: It passes only without its outliers.")


def test_screening_that_matters_only_to_another_route_is_a_caution():
    material = MATERIAL | {"mean": 206}
    book = computed([*UNLUCKY, 100], HAMPEL, {"u_conc": 10}, materials=[material])
    assert book["cautions"].startswith("Pb: Screening lowers u(c) by the other routes.")


def test_the_functions_warn_of_the_same_screening():
    assert screened(UNLUCKY, "u_unscreened") == pytest.approx(by_hand(UNLUCKY))
    assert "Screening lowers u(c) from 6.0 to 2.9 %" in screened(UNLUCKY, "why")
    assert "Screening lowers" in screened([98, 101, 99, 103, 100, 91], "why")
    assert "Screening lowers" in screened([91, 98, 101, 99, 103, 100], "why")
    assert screened(SOUND, "why") == "OK"
    assert "that Grubbs' test keeps" in call("IQ_OUTLIERS", [98, 101, 99, 103, 92, 100], "why")
    assert call("IQ_OUTLIERS", MISTYPED, "why") == "OK"


def test_unscreened_must_be_the_same_recoveries():
    assert_refused(call("IQ_NORDTEST", SOUND, 1, 1, unscreened=UNLUCKY), "#VALUE!", "unscreened, row 1")
    assert_refused(call("IQ_NORDTEST", SOUND, 1, 1, "u_unscreened"), "#N/A", "does not apply")


def test_a_value_far_from_the_others_is_kept_with_a_caution():
    book = computed(MISTYPED)
    assert book.rows("overview")[0]["u_1"] == pytest.approx(by_hand(MISTYPED))
    assert cautions(book) == [
        "Pb: One recovery lies far from the others. It raises u(c), so check it for a mistake."
    ]
    assert book.rows("overview")[0]["remark"] == "a distant value"
    assert "140 % lies far from the others" in call("IQ_NORDTEST", MISTYPED, 1, 1, "why")


def test_a_value_that_is_apart_but_changes_nothing_is_no_caution():
    values = [100, 100, 100, 100, 100, 101]
    assert computed(values, line={"u_conc": 5})["cautions"] == "None"
    assert call("IQ_NORDTEST", values, 5, 1, "why") == "OK"


def test_cells_formatted_as_per_cent_give_9_78_for_14_31_with_a_caution():
    assert [round(by_hand(SOUND, *terms), 2) for terms in ((0.1, 0.03), (10, 3))] == [9.78, 14.31]
    book = computed(line={"u_conc": 0.1, "u_vol": 0.03})
    assert book.rows("overview")[0]["u_1"] == pytest.approx(9.78, abs=0.005)
    assert cautions(book) == [
        "Pb: The value of u(conc) is very small. A cell that shows 10% holds 0.1: type 10."
    ]
    assert book.rows("overview")[0]["remark"] == "check the input"
    assert "For 10 %, type 10" in call("IQ_NORDTEST", SOUND, 0.1, 0.03, "why")
    assert "For 3 %, type 3" in call("IQ_NORDTEST", SOUND, 10, 0.03, "why")


def test_small_terms_that_are_real_are_no_caution():
    """The Nordtest handbook's 0.6 and 0.76 %, and a 25 mL pipette that gives 0.07 %."""
    assert computed(line={"u_conc": 0.6, "u_vol": 0.76})["cautions"] == "None"
    pipette = {"purpose": "spiking", "volume": 25, "tolerance": 0.03}
    assert computed(line={"u_vol": None}, glassware=[pipette])["cautions"] == "None"


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"line": {"u_vol": 0.03}}, "u(vol) is very small"),
        ({"line": {"u_conc": None, "certificate": 0.02, "k": 2}}, "certificate's U is very small"),
        ({"line": {"control_1": 0.026}}, "control RSD is very small"),
        ({"values": [*SOUND, 0.98]}, "Data, row 7: The recovery is very small"),
        ({"values": [*SOUND, sum(SOUND)]}, "Data, row 7: The recovery is above 500 %"),
        ({"values": [*SOUND, {"found": 9800, "unspiked": 0, "added": 10}]}, "are in the same unit"),
        ({"values": [*SOUND, {"found": 2, "unspiked": 12, "added": 10}]}, "are not swapped"),
        ({"materials": [MATERIAL | {"expanded": 0.025}]}, "Data materials, row 1: The certificate's U"),
        ({"materials": [MATERIAL | {"rsd": 0.026}]}, "Data materials, row 1: The RSD is very small"),
        ({"materials": [MATERIAL, MATERIAL | {"mean": 0.2148}]}, "row 2: The result is far from"),
        ({"rounds": [ROUND | {"rsd_between": 0.1, "labs": 30}] * 6}, "row 1 (and 5 more): The RSD between"),
        (
            {"line": {"control_1": 2}, "duplicates": [{"analyte": "Pb", "first": 9, "second": 9100}]},
            "Data duplicates, row 1: The two results differ",
        ),
        (
            {
                "line": {"u_vol": None},
                "glassware": [{"purpose": "spiking", "volume": 200, "tolerance": 0.01}],
            },
            "Method glassware, row 1: The tolerance is unlikely",
        ),
    ],
)
def test_a_slip_is_a_caution_and_marks_its_line(given, words):
    book = computed(**given)
    assert words in cautions(book)[0]
    assert book.rows("overview")[0]["remark"] == "check the input"
    assert book.column("listing.remark")[0]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"values": SOUND[:5]}, "Pb: It rests on fewer than 6 recoveries"),
        ({"rounds": [ROUND | {"rsd_between": 10, "labs": 30}]}, "Pb: It has fewer than 6 proficiency tests"),
        ({"values": [99, 99, 99, 99, 97, 102], "fields": HAMPEL}, "Pb: The outlier test could not be made"),
        ({"values": [*SOUND, {"sample": "Mean", "recovery": 95}]}, "Data: a row is called Mean"),
        ({"fields": {"recovery_low": 0.7}}, "Method, Lowest recovery: it is below 2 %"),
        ({"rounds": [ROUND | {"result": 110, "sd": 8.1}]}, "A proficiency test is unsatisfactory"),
        (
            {
                "line": {"control_1": 2},
                "duplicates": [{"analyte": "Pb", "first": x, "second": x} for x in (8, 9)],
            },
            "Pb: The two results are equal in every pair",
        ),
    ],
)
def test_any_other_doubt_is_one_caution(given, words):
    (caution,) = cautions(computed(**given))
    assert caution.startswith(words)


@pytest.mark.parametrize(
    ("result", "assigned", "sd", "is_odd"),
    [
        (83, 81, 0.1, True),  # a cell that shows 10%
        (10.5, 10, 0.1, True),
        (0.09, 0.05, 0.1, True),  # the same, which here makes a bad result satisfactory
        (83_000, 81, 8.1, True),
        (83, 81, 8.1, False),
        (7.04, 7, 0.05, False),
        (-25.1, -25.3, 0.2, False),
    ],
)
def test_a_z_score_with_a_per_cent_or_another_unit(result, assigned, sd, is_odd):
    assert (call("IQ_ZSCORE", result, assigned, sd, "why") != "OK") == is_odd
    book = computed(rounds=[ROUND | {"result": result, "assigned": assigned, "sd": sd}])
    assert book["cautions"].startswith("Data proficiency, row 1: " if is_odd else "None")
    assert bool(book.column("z_list.remark")[0]) == is_odd


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        ("IQ_RECOVERY", (12_000, 2500, 10), "same unit"),
        ("IQ_RECOVERY", (12, 2.5, 10_000), "same unit"),
        ("IQ_NORDTEST", ([*SOUND, 9800], 1, 1), "above 500 %"),
        ("IQ_NORDTEST_CRM", (214.8, 2.6, 19, 206, 0.012, 2.6), "u_certified is unlikely"),
        ("IQ_NORDTEST_CRM", (0.2148, 2.6, 19, 0.206, 1.2, 2.6), "u_certified is unlikely"),
        ("IQ_DUPLICATES", ([9, 20], [11, 20_100]), "units agree"),
        ("IQ_DUPLICATES", ([9, 20], [9, 20]), "different cells"),
        ("IQ_REPLICATES", ([10.1, 10.3, 9900], "A"), "Check its unit"),
        ("IQ_HORWITZ", (1,), "pure substance"),
    ],
)
def test_a_function_warns_of_a_slip(function, arguments, words):
    assert words in call(function, *arguments, "warning")


@pytest.mark.parametrize(
    ("function", "others"),
    [("IQ_REPLICATES", {}), ("IQ_OUTLIERS", {}), ("IQ_NORDTEST", {"u_conc": 1, "u_vol": 1})],
)
def test_a_total_in_one_of_several_groups_is_named(function, others):
    why = call(function, [*SOUND, sum(SOUND), *SOUND], groups=["A"] * 7 + ["B"] * 6, show="why", **others)
    assert "row 7: equals the sum" in why


def test_a_rounded_mean_below_the_recoveries_is_named():
    values = [99, 102, 85, 93, 93, 99, 95.2]
    assert "row 7: equals the mean" in call("IQ_NORDTEST", values, 1, 1, "why")
    assert "row 7: equals the mean" in call("IQ_ROBUST_MEAN", values, "why")
    assert "row 7: equals the mean" in call("IQ_REPLICATES", values, "A", "why")


def test_a_computed_mean_on_data_is_a_caution_beside_a_small_pipette_too():
    values, pipette = [99, 102, 85, 93, 93, 99], {"purpose": "spiking", "volume": 25, "tolerance": 0.03}
    book = computed([*values, statistics.mean(values)], line={"u_vol": None}, glassware=[pipette])
    assert "row 7: equals the mean" in book["cautions"]
    assert book.rows("overview")[0]["remark"] == "see Cautions"


def test_a_rounded_mean_on_data_is_named_by_its_sheet():
    assert "Pb: Data, row 7: equals the mean" in computed([95, 108, 87, 96, 109, 86, 96.8])["cautions"]


def test_a_large_control_rsd_typed_as_a_fraction_is_named():
    values = [95, 108, 87, 96, 109, 86]
    assert "control RSD is very small" in computed(values, line={"control_1": 0.32})["cautions"]
    assert "For 32 %, type 32" in call("IQ_NORDTEST", values, 2, 1, "why", 0.32)
    assert call("IQ_NORDTEST", [99.5, 100.2, 100.4, 99.7, 100.1, 99.6], 2, 1, "why", 0.32) == "OK"


def test_how_a_robust_mean_starts_is_no_warning():
    assert call("IQ_ROBUST_MEAN", [5, 5, 5, 5, 3, 7, 4], "warning") == ""


def test_the_examples_sets_of_fewer_than_six_are_its_only_caution():
    (caution,) = cautions(RECOVERY.example_workbook().compute())
    assert caution.startswith("AMP, low, IPD (and 6 more): It rests on fewer than 6 recoveries")


def is_covered(result, u):
    """Whether result ± U holds the true value of 100, with U taken as per cent of the result."""
    return np.abs(result - 100) <= 2 * u / 100 * result


@pytest.mark.parametrize(
    ("mean", "method", "rejecting", "warned", "covered"),
    [(100, "none", 0, 0, 0.962), (100, "hampel", 0.209, 0.183, 0.928), (80, "none", 0, 0, 0.913)],
)
def test_the_manuals_figures_for_clean_sets_of_six(mean, method, rejecting, warned, covered):
    """The expected shares are those of a million sets in plain numpy, with none of the product's code."""
    random, sets = np.random.default_rng(1), 4000
    values, groups = random.normal(mean, mean / 10, 6 * sets), np.repeat(np.arange(sets), 6)
    kept = call("IQ_OUTLIERS", values, "kept", method, groups=groups)
    found = call("IQ_NORDTEST", kept, 0, 0, ["u", "n", "warning"], groups=groups, unscreened=values)
    u, n = (np.array([row[at] for row in found]) for at in (0, 1))
    shares = [
        np.mean(n < 6),
        np.mean(["Screening" in row[2] for row in found]),
        np.mean(is_covered(random.normal(mean, mean / 10, (100, sets)), u)),
    ]
    for share, expected in zip(shares, (rejecting, warned, covered), strict=True):
        assert share == pytest.approx(expected, abs=3 * math.sqrt(expected * (1 - expected) / sets))


def test_simulated_batches_are_covered_and_rarely_cautioned():
    """Ten lines of six spikes. Each has its own bias and RSD, and a spike off by u(conc) and u(vol)."""
    names, results = [f"A{n}" for n in range(10)], []

    def batch(random):
        mean, rsd = random.uniform(90, 110, 10), random.uniform(0.03, 0.15, 10)
        spike = random.normal(1, 0.02, 10) * random.normal(1, 0.01, 10)
        found = (mean * spike * random.normal(1, rsd, (6, 10))).round(1)
        results.append(mean * random.normal(1, rsd))
        lines = [{"analyte": name, "u_conc": 2, "u_vol": 1} for name in names]
        rows = [
            {"analyte": a, "recovery": r} for row in found.tolist() for a, r in zip(names, row, strict=True)
        ]
        return Inputs({}, {"lines": lines, "recoveries": rows})

    covered, said = [], []
    for book in batches("recovery", batch, 200, seed=1):
        covered += is_covered(results[-1], np.array(book.column("listing.expanded")[:10]) / 2).tolist()
        said.append(book["cautions"])
    assert_covers(covered, 0.95)
    assert_rarely_cautioned(said)
