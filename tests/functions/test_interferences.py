"""What the functions of isotope dilution say of the areas' noise, of interferences and of blanks."""

import numpy as np
import pytest

from tests.support import assert_refused, column, reference
from xl_isoquant import call

COCAINE = np.array([[0.82196, 0.0], [0.09474, 0.0], [0.00055, 0.79785], [0.00003, 0.09172]])
AREAS = np.array([41200, 4900, 52100, 5800])
NAMED = [["COC", *row] for row in COCAINE.tolist()]
CALLS = {
    "IQ_IPD": {"patterns": COCAINE},
    "IQ_IPD_CONC": {"patterns": COCAINE, "spike_conc": 7, "spike_qty": 2, "sample_qty": 3},
    "IQ_REVERSE_ID": {"patterns": COCAINE, "standard_conc": 7, "standard_qty": 2, "spike_qty": 3},
    "IQ_IPD_BATCH": {
        "analytes": "COC",
        "patterns": NAMED,
        "spikes": [["COC", 7]],
        "spike_qty": 2,
        "sample_qty": 3,
    },
}
each_function = pytest.mark.parametrize("name", CALLS)


def ask(name, areas, show, **more):
    return call(name, areas=np.atleast_2d(areas), show=show, **CALLS[name] | more)


def noisy(random, ratios, rsd):
    return (
        np.column_stack([ratios, np.ones(len(ratios))]) @ COCAINE.T * random.normal(1, rsd, (len(ratios), 4))
    )


@each_function
def test_the_deviation_is_that_from_numpys_fit(name):
    doubled = AREAS * [2, 1, 1, 1]
    fitted = COCAINE @ np.linalg.lstsq(COCAINE, doubled)[0]
    assert ask(name, doubled, "deviation") == pytest.approx(100 * np.abs(doubled / fitted - 1).max())
    assert "more than 25 %, so an interference is likely" in ask(name, doubled, "why")
    assert ask(name, doubled, "why", tolerance=60) == ask(name, AREAS, "why") == "OK"


def test_an_area_too_weak_to_judge_is_left_out():
    assert ask("IQ_IPD", COCAINE @ [0.01, 1] * [1, 3, 1, 1], "deviation") < 1


def test_measured_blends_with_ten_transitions_are_not_doubted():
    given = reference("real-msms-ipd-glutamate")["inputs"]
    patterns = [given["natural"], given["labelled"]]
    assert max(column(call("IQ_IPD", list(given["areas"].values()), patterns, "deviation"))) < 25


def test_interferences_of_a_half_are_found_and_clean_injections_are_not_doubted():
    random, count = np.random.default_rng(3), 20_000
    clean = noisy(random, 10 ** random.uniform(-0.7, 0.7, count), 0.03)
    spoiled = clean * np.where(np.arange(4) == random.integers(4, size=(count, 1)), 1.5, 1)
    found, false = (np.mean(np.array(ask("IQ_IPD", areas, "deviation")) > 25) for areas in (spoiled, clean))
    assert (found > 0.99, false) == (True, 0)


@each_function
def test_u_areas_is_the_propagation_by_finite_differences(name):
    item = "ratio" if name == "IQ_IPD" else "conc"
    slopes = [
        (ask(name, AREAS * (1 + step), item) - ask(name, AREAS * (1 - step), item)) / 2e-6
        for step in 1e-6 * np.eye(4)
    ]
    assert ask(name, AREAS, "u_areas", area_rsd=2) == pytest.approx(0.02 * np.linalg.norm(slopes), rel=1e-7)
    assert_refused(ask(name, AREAS, "u_areas"), "#N/A", "area_rsd")
    assert "u_areas" not in ask(name, AREAS, "all")[0]
    assert "For 2 %, type 2" in ask(name, AREAS, "why", area_rsd=0.02)


@pytest.mark.parametrize("weights", [None, "1/y2"])
def test_u_areas_covers_the_noise_and_u_ratio_does_not(weights):
    areas = noisy(np.random.default_rng(4), np.ones(20_000), 0.02)
    ratio, u_ratio, u_areas = np.transpose(
        ask("IQ_IPD", areas, ["ratio", "u_ratio", "u_areas"], area_rsd=2, weights=weights)
    )
    assert np.mean(np.abs(ratio - 1) < 2 * u_areas) == pytest.approx(0.9545, abs=0.006)
    assert weights or np.mean(np.abs(ratio - 1) < 2 * u_ratio) < 0.5


def test_two_transitions_and_swapped_patterns_are_named():
    assert "nothing to test" in call("IQ_IPD", AREAS[::2], COCAINE[::2], "why")
    assert_refused(call("IQ_IPD", AREAS[::2], COCAINE[::2], "deviation"), "#N/A", "Measure one more")
    assert "swapped" in call("IQ_IPD", AREAS, COCAINE[:, ::-1], "why")


@pytest.mark.parametrize("name", ["IQ_IPD_CONC", "IQ_IPD_BATCH"])
@pytest.mark.parametrize(("spike", "sample"), [(25, 0.1), (100, 25), (0.1, 25_000)])
def test_amounts_that_are_swapped_or_in_different_units_are_named(name, spike, sample):
    assert "in the same unit" in ask(name, AREAS, "why", spike_qty=spike, sample_qty=sample)
    assert ask(name, AREAS, "why", spike_qty=0.1, sample_qty=25) == "OK"


def test_a_blend_of_microlitres_and_millilitres_is_named():
    assert "in the same unit" in ask("IQ_REVERSE_ID", AREAS, "why", standard_qty=0.1, spike_qty=120)


def test_a_blank_is_a_concentration_unless_it_is_said_to_be_an_amount():
    given = {"types": ["blank", "sample"], "sample_qty": [200, 40]}
    gross = column(ask("IQ_IPD_BATCH", [AREAS, AREAS], "gross", **given))[1]
    for choice, expected in ((None, 0.8 * gross), ("concentration", 0.8 * gross), ("amount", 0)):
        _, (conc, warning) = ask(
            "IQ_IPD_BATCH", [AREAS, AREAS], ["conc", "warning"], blank_as=choice, **given
        )
        assert conc == pytest.approx(expected, abs=1e-15)
        assert ("blank_as" in warning) == (choice is None)


def test_sample_results_take_two_levels_and_the_blanks_scatter():
    """By hand. Halfway between the levels, the absolute uncertainty is the mean of 0.03 and 0.08."""
    limits = [["COC", None, None, 10, 0.8, 30, 0.1]]
    found = call(
        "IQ_SAMPLE_RESULTS",
        [0.05, 0.45, 2],
        ["A", "B", "C"],
        "COC",
        ["u_c", "expanded"],
        limits,
        u_blank=[0.02, None, 0],
    )
    assert found == [pytest.approx(row) for row in ([30, 0.05], [100 * 0.055 / 0.45, 0.11], [10, 0.4])]
    limits[0][4] = None
    assert_refused(call("IQ_SAMPLE_RESULTS", 1, "A", "COC", "expanded", limits), "#VALUE!", "both levels")
    assert_refused(call("IQ_SAMPLE_RESULTS", 1, "A", "COC", u_blank=-1), "#VALUE!", "u_blank")
