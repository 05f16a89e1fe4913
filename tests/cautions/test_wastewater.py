"""The cautions of the `wastewater` template and of its functions.

By hand: 1,000 ng/L in 20,000 m³ from 100,000 people is 200 mg/day/1000 people, at 200 litres per person.
"""

import math

import numpy as np
import pytest

from tests.cautions.simulation import assert_covers, assert_rarely_cautioned, batches
from xl_isoquant import call
from xl_isoquant.sheets import Inputs
from xl_isoquant.templates import template
from xl_isoquant.templates.wastewater.inputs import WEEKDAYS

WASTEWATER = template("wastewater")
STEPS = {"u_stability": 10, "u_analysis": 16, "u_excretion": 26}  # with 10 and 23, they give 41 %
WEEK = [900, 1000, 1100, 1700]


def computed(days=WEEK, marker=(), addin=True, **fields):
    rows = [day if isinstance(day, dict) else {"conc": day} for day in days]
    tables = {
        "sites": [{"name": "North", "population": 100_000, "u_population": 23}],
        "markers": [{"name": "BE", "loq": 100, "factor": 2} | STEPS | dict(marker)],
        "samples": [
            {"date": date, "site": "North", "marker": "BE", "conc": 1000, "flow": 20_000} | row
            for date, row in zip(WEEKDAYS, rows, strict=False)
        ],
    }
    book = WASTEWATER.workbook(Inputs({"u_sampling": 10} | fields, tables), rows=7).compute(addin)
    assert book["input_state"] == "Complete"
    assert not addin or book["cross_check"].startswith("Passed")
    return book


def test_the_example_has_no_caution_and_says_its_k():
    book = WASTEWATER.example_workbook().compute()
    assert book["cautions"] == "None"
    assert [line.endswith("(k = 1)") for line in WASTEWATER.headline(book)] == [True] * 4


@pytest.mark.parametrize("addin", [True, False])
@pytest.mark.parametrize(("flow", "litres"), [(20_000_000, "200000"), (231, "2.3"), (833, "8.3")])
def test_a_flow_in_litres_per_day_or_per_second_or_in_cubic_metres_per_hour(flow, litres, addin):
    book = computed([*WEEK, {"flow": flow}], addin=addin)
    assert book["cautions"] == (
        f"Data, row 5: the flow is {litres} litres per person. Check the population, and that the flow is in "
        "m³/day."
    )
    assert book.column("listing.remark")[3:5] == ["", "The flow per person is unlikely."]
    assert book.rows("overview")[0]["remark"] == "A day may be mistyped: see Report days."


@pytest.mark.parametrize("conc", [1_000_000, 1])
def test_one_concentration_in_another_unit(conc):
    book = computed([*WEEK, conc], {"loq": 10})
    assert book["cautions"].startswith("Data, row 5: The load differs more than 30-fold")
    assert book.column("listing.remark")[4] == "It is far from the other days."


@pytest.mark.parametrize(
    ("rule", "days", "bounds"),
    [
        ("half the LOQ", [120, "<LOQ", "n.d.", 80], "6.0 and 21"),  # 120/4 and 420/4 ng/L, times 0.2
        ("leave out", [1000, 1000, 1000, "<LOQ"], "150 and 160"),  # but the mean of the others is 200
    ],
)
def test_results_below_the_loq_that_could_move_the_mean(rule, days, bounds):
    book = computed(days, below_loq=rule)
    words = f"Days below the LOQ leave the load between {bounds}."
    assert (book["cautions"], book.rows("overview")[0]["remark"]) == (f"North, BE: {words}", words)


@pytest.mark.parametrize(
    "given",
    [
        {"days": [*WEEK, "<LOQ"]},
        {"marker": {"factor": None, "u_excretion": None}},
        {"marker": {"u_stability": 0}},
    ],
)
def test_what_hardly_bears_on_a_mean_is_no_caution(given):
    assert computed(**given)["cautions"] == "None"


@pytest.mark.parametrize(
    ("marker", "words"),
    [
        ({"factor": 0.29}, "The factor is below 1. Please check it."),
        ({"loq": 2000}, "Every result is below the LOQ."),
        ({"u_excretion": None}, "The ± leaves out the excretion step."),
    ],
)
def test_a_doubtful_mean_is_one_caution(marker, words):
    book = computed(marker=marker)
    assert (book["cautions"], book.rows("overview")[0]["remark"]) == (f"North, BE: {words}", words)
    assert book.column("listing.remark")[0]


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        ("IQ_LOAD", (1200, 40_000_000), "not L/day"),
        ("IQ_LOAD", (1200, 40_000_000, 180_000), "above 2000 litres per person"),
        ("IQ_LOAD", (1200, 463, 180_000), "below 20 litres per person"),
        ("IQ_LOAD", (1200, 180_000, 40_000), "Check the population"),  # swapped with the flow
        ("IQ_LOAD", ([1200, 900, 1100, 3200], 40_000), "row 4: equals the sum"),
        ("IQ_CONSUMPTION", (1200, 40_000_000, 180_000, 2.5), "above 2000 litres per person"),
        ("IQ_CONSUMPTION", (1200, 40_000, 180_000, 2.5, "u", [10, 10, 32, 0.26, 23]), "shows 10%"),
        ("IQ_CONSUMPTION", (1200, 40_000, 180_000, 2.5, "u", [10, 10, 32, 26, 23, 49]), "their total"),
    ],
)
def test_a_function_warns_of_a_slip(function, arguments, words):
    assert words in call("IQ_WHY", function, *arguments)


def test_the_functions_say_nothing_of_sound_input():
    assert call("IQ_WHY", "IQ_LOAD", 1200, 40_000) == "OK"
    assert call("IQ_WHY", "IQ_LOAD", 1200, 2_000_000, 8_000_000) == "OK"
    assert call("IQ_WHY", "IQ_CONSUMPTION", 1200, 40_000, 180_000, 2.5, "u", [10, 10, 32, 26, 23]) == "OK"
    days = [1200, 900, "n.d.", 1100, "<LOQ"]
    assert call("IQ_CONSUMPTION", days, 40_000, 180_000, 2.5, "warning", loq=20) == [[""]] * 5


def test_simulated_weeks_are_covered_and_rarely_cautioned():
    """A week of three markers at one plant. Each step is off by a lognormal factor, the same on every day."""
    markers = {"BE": (260, 1.7), "MDMA": (6, 4), "METH": (12, 1.1)}  # the load, and its multiple at weekends
    truths = []

    def batch(random):
        def error(rsd, size=None):
            sigma = math.sqrt(math.log(1 + (rsd / 100) ** 2))
            return random.lognormal(-(sigma**2) / 2, sigma, size)

        flows, census, rows = 20_000 * error(15, 7), error(23), []
        truths.append([])
        for name, (usual, multiple) in markers.items():
            loads = usual * np.array([1] * 5 + [multiple] * 2) * error(20, 7)
            truths[-1].append(2 * loads.mean())
            found = loads * 100_000 * census / flows * math.prod(map(error, (10, *STEPS.values())))
            rows += [
                {"date": day, "site": "North", "marker": name, "conc": conc, "flow": flow}
                for day, conc, flow in zip(WEEKDAYS, found.tolist(), flows.tolist(), strict=True)
            ]
        tables = {
            "sites": [{"name": "North", "population": 100_000, "u_population": 23}],
            "markers": [{"name": name, "loq": 15, "factor": 2} | STEPS for name in markers],
        }
        return Inputs({"u_sampling": 10}, tables | {"samples": rows})

    covered, said = [], []
    for book in batches("wastewater", batch, 200, seed=1):
        mean, u = (np.array(book.column(f"{name}.mean")[:3]) for name in ("mean_consumption", "mean_u"))
        covered += (np.abs(mean - truths[-1]) <= u).tolist()
        said.append(book["cautions"])
    assert_covers(covered, 0.68, independent=200)
    assert_rarely_cautioned(said)
