"""The `spike` template: inputs that would give a confident, wrong certificate, and sound ones."""

from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.cautions.simulation import assert_covers, assert_rarely_cautioned, batches
from tests.compounds import METHAMPHETAMINE, true_molar_masses, true_patterns
from tests.templates.checks import checked, computed
from xl_isoquant.sheets import Inputs
from xl_isoquant.templates import template
from xl_isoquant.templates.spike.inputs import FORMULAE

SPIKE, DRUG = template("spike"), METHAMPHETAMINE
STANDARD, TRUE, ENRICHMENT, U_STANDARD, U_AMOUNT = 500, 480, 0.99, 0.5, 0.1
TYPED = ("C10H16N+", "C9H11+", "C10H11D5N+", "C9H9D2+", *DRUG.neutral)
FIRST_BLEND = 6  # its index in Data


@cache
def truth():
    """From molmass's spectra, not from this product's patterns."""
    return *true_patterns(DRUG), true_molar_masses(DRUG)


def batch(random=None, noise=0.01, blends=((0.5, 0.5),) * 4, injections=2, impurity=(0, 0), **fields):
    """Three injections of each standard, then weighed blends. `impurity` is the other compound in each."""
    random = random or np.random.default_rng(1)
    natural, labelled, masses = truth()
    natural, labelled = natural + impurity[0] * labelled, labelled + impurity[1] * natural
    errors = random.normal(1, np.array([U_STANDARD, U_AMOUNT, U_AMOUNT]) / 100)

    def injection(kind, signal, **more):
        areas = 1e5 * signal * random.normal(1, noise, len(signal))
        return {"type": kind, **more} | {f"area_{n}": area for n, area in enumerate(areas.tolist(), 1)}

    rows = [injection("natural", natural) for _ in range(3)] + [
        injection("spike", labelled) for _ in range(3)
    ]
    for number, planned in enumerate(blends, 1):
        standard, spike = (planned * random.normal(1, 0.02, 2)).round(5).tolist()
        signal = STANDARD * errors[0] * standard * errors[1] / masses[0] * natural
        signal = signal + TRUE * spike * errors[2] / masses[1] * labelled
        typed = {"sample": f"Blend {number}", "standard_qty": standard, "spike_qty": spike}
        rows += [injection("blend", signal, **typed) for _ in range(injections)]
    method = {"standard_conc": STANDARD, "u_standard": U_STANDARD, "u_amount": U_AMOUNT}
    transitions = [{"transition": name} for name in DRUG.transitions]
    method |= dict(zip(FORMULAE, TYPED, strict=True)) | fields
    return Inputs(method, {"transitions": transitions, "measurements": rows})


def blends_of(inputs):
    return inputs.tables["measurements"][FIRST_BLEND:]


def assert_doubted(inputs, caution, remark, line="concentration"):
    """The caution shows with and without the add-in, and on the result's own line."""
    book = checked("spike", inputs)
    assert book["input_state"] == "Complete"
    assert caution in book["cautions"]
    assert book[f"certified_{line}"].endswith(f" Doubtful: {remark}.")
    assert "Doubtful" in book["certified_concentration"]
    assert caution in SPIKE.workbook(inputs).compute(addin=False)["cautions"]
    return book


def is_wrong(book):
    return abs(book["certified.mean"] / TRUE - 1) > book["combined.expanded"] / 100


def test_the_example_has_no_caution_and_each_plus_minus_says_its_k():
    book = computed("spike")
    assert book["cautions"] == "None"
    lines = [book[f"certified_{name}"] for name in ("concentration", "enrichment", "clusters")]
    assert all("±" in line and "(k = " in line and "Doubtful" not in line for line in lines)


def test_an_interference_in_every_blend():
    inputs = batch()
    for row in blends_of(inputs):
        row["area_1"] *= 1.5
    book = assert_doubted(inputs, "row 7 (and 7 more): an area is far", "a blend may have an interference")
    assert is_wrong(book)
    assert book["shown_blends.remark"] == "An area is far from its fitted area."
    assert book["shown_blends.deviation"] == approx(
        100 / 3, abs=2
    )  # the lesser peak is fitted 1.5 times too high
    inputs.fields["area_tolerance"] = 50
    assert "fitted area" not in checked("spike", inputs)["cautions"]


def test_an_interference_that_is_too_small_to_show_in_one_injection():
    inputs = batch()
    for row in blends_of(inputs):
        row["area_1"] *= 1.08
    assert is_wrong(assert_doubted(inputs, "areas at 151>120 differ", "the blends may have an interference"))


def test_an_interference_that_a_single_label_hides_shows_against_the_expected_concentration():
    inputs = SPIKE.example()
    for row in inputs.tables["measurements"][15:]:
        row["area_2"] *= 1.5
    assert_doubted(inputs, "from the expected one", "it is far from the expected value")
    inputs.fields["expected_conc"] = None
    assert_doubted(inputs, "would go unseen", "an interference would go unseen")


def test_a_lesser_peak_that_is_as_high_in_the_standard_alone_is_no_interference():
    inputs = batch()
    for row in inputs.tables["measurements"]:
        row["area_2"] *= 1.08
    assert checked("spike", inputs)["cautions"] == "None"


def test_two_transitions_leave_nothing_to_test():
    inputs = batch()
    for at in (1, 2):
        inputs.tables["transitions"][at]["in_blends"] = "no"
    for row in blends_of(inputs):
        row["area_1"] *= 1.5
    book = assert_doubted(inputs, "leave nothing to test", "an interference would go unseen")
    assert book["cautions"].count("nothing to test") == 1


def test_transitions_that_miss_a_main_peak():
    inputs = batch(stated_enrichment=0.99, u_stated=0.001)
    inputs.tables["transitions"][3]["in_blends"] = "no"
    assert_doubted(inputs, "hardly show one compound", "the transitions are unsuitable")


def test_natural_and_labelled_areas_swapped_in_the_blends():
    inputs = batch(blends=[(0.6, 0.4)] * 4)
    for row in blends_of(inputs):
        row["area_1"], row["area_4"] = row["area_4"], row["area_1"]
    assert is_wrong(assert_doubted(inputs, "the order of the areas", "a blend may have an interference"))


def test_transitions_in_falling_order_are_no_swap():
    inputs = batch()
    inputs.tables["transitions"].reverse()
    for row in inputs.tables["measurements"]:
        row |= {f"area_{n}": row[f"area_{5 - n}"] for n in range(1, 5)}
    assert checked("spike", inputs)["cautions"] == "None"


@pytest.mark.parametrize("parts", [("compound",), ("precursor", "product")])
def test_natural_and_labelled_formulae_swapped_give_no_certificate(parts):
    inputs = batch()
    for natural, labelled in ((f"{part}_nat", f"{part}_lab") for part in parts):
        inputs.fields |= {natural: inputs.fields[labelled], labelled: inputs.fields[natural]}
    book = checked("spike", inputs)
    assert (book["certified_concentration"], book["input_state"][:16]) == ("", "Method, formulae")
    assert book["cautions"] != "None"


def swap_amounts(inputs):
    for row in blends_of(inputs):
        row["standard_qty"], row["spike_qty"] = row["spike_qty"], row["standard_qty"]
    return inputs


def test_weighed_amounts_swapped():
    inputs = swap_amounts(batch(blends=[(0.6, 0.4)] * 5))
    assert is_wrong(assert_doubted(inputs, "would agree far better", "the amounts may be swapped"))


def pipetted(**fields):
    inputs = batch(**fields)
    for row in blends_of(inputs):
        row["area_1"], row["area_2"] = (row[f"area_{n}"] * 0.6 / row["standard_qty"] for n in (1, 2))
        row["area_3"], row["area_4"] = (row[f"area_{n}"] * 0.4 / row["spike_qty"] for n in (3, 4))
        row["standard_qty"], row["spike_qty"] = 0.6, 0.4
    return inputs


def test_pipetted_amounts_swapped_show_against_the_expected_concentration():
    assert checked("spike", pipetted(expected_conc=500))["cautions"] == "None"
    inputs = swap_amounts(pipetted(expected_conc=500))
    assert is_wrong(assert_doubted(inputs, "from the expected one", "it is far from the expected value"))


def test_amounts_in_different_units():
    inputs = batch()
    for row in blends_of(inputs):
        row["spike_qty"] *= 1000
    book = assert_doubted(inputs, "one amount is over 30 times", "the amounts may be in different units")
    assert book["cautions"].count("times the other") == 1
    inputs.fields["expected_conc"] = 0.5
    assert checked("spike", inputs)["cautions"] == "None"


@pytest.mark.parametrize(
    ("fields", "caution", "remark"),
    [
        ({"unit": "µM"}, "unit on Method is molar", "the unit is molar"),
        ({"unit": "nmol/g"}, "unit on Method is molar", "the unit is molar"),
        ({"compound_lab": "C10H12D3N"}, "fewer labels than its ion", "a molar mass may be wrong"),
    ],
)
def test_molar_masses_that_do_not_apply(fields, caution, remark):
    assert_doubted(batch(**fields), caution, remark)


@pytest.mark.parametrize("injections", [1, 3])
def test_one_blend_that_disagrees(injections):
    inputs = batch(noise=0.005, blends=[(0.5, 0.5)] * 5, injections=injections)
    for row in blends_of(inputs)[-injections:]:
        row["spike_qty"] *= 1.15
    book = assert_doubted(inputs, "more than their noise explains", "the blends disagree")
    *others, last = (mean for mean in book.column("blend.mean") if mean != "")
    assert book["grubbs_p"] == approx(5 * stats.ttest_ind(others, [last]).pvalue)


def test_blends_that_scatter_more_than_their_injections():
    inputs = batch(injections=3, u_amount=0)
    for row, error in zip(blends_of(inputs), np.repeat([0.95, 1.05, 0.97, 1.03], 3), strict=True):
        row["standard_qty"] *= float(error)
    book = assert_doubted(inputs, "more than their noise explains", "the blends disagree")
    found = np.reshape(book.column("blend.conc")[FIRST_BLEND : FIRST_BLEND + 12], (4, 3))
    assert book["between_p"] == approx(stats.f_oneway(*found).pvalue)


def test_blends_that_differ_grossly_are_named_by_input_and_marked():
    inputs = batch()
    for row in blends_of(inputs)[:2]:
        row["spike_qty"] *= 2
    book = checked("spike", inputs)
    assert book["certified_concentration"].endswith("Doubtful: the blends disagree.")
    assert book["cautions"] != "None"


def test_a_ratio_outside_the_useful_range():
    book = assert_doubted(
        batch(blends=[(0.05, 1)] * 4), "is not within 0.1 to 10", "a blend's ratio is extreme"
    )
    assert book["cautions"].count("Data, row") == 1


@pytest.mark.parametrize(
    ("impurity", "role", "caution"),
    [((0, 0.018), "spike", "may hold natural compound"), ((0.018, 0), "natural", "carry-over of spike")],
)
def test_a_standard_that_holds_a_little_of_the_other_compound(impurity, role, caution):
    name = {"natural": "standard"}.get(role, role)
    book = assert_doubted(
        batch(noise=0.002, impurity=impurity), caution, f"the {name} does not match its pattern"
    )
    sound = checked("spike", batch(noise=0.002))
    shift = 100 * abs(book["certified.mean"] / sound["certified.mean"] - 1)
    assert book[f"{role}_effect"] == approx(shift, rel=0.05)


@pytest.mark.parametrize(
    ("row", "line", "remark"),
    [(1, "clusters", "the standard fits poorly"), (4, "enrichment", "the spike fits poorly")],
)
def test_a_poor_fit_of_one_standard(row, line, remark):
    inputs = batch()
    inputs.tables["measurements"][row]["area_2"] += 4000
    assert_doubted(inputs, f"Data, row {row + 1}: the", remark, line)


def test_an_enrichment_at_its_limit():
    inputs = batch()
    for row in inputs.tables["measurements"][3:]:
        row["area_3"] = 0
    book = assert_doubted(inputs, "where the fit stops", "it is at the limit", "enrichment")
    assert is_wrong(book)


def test_a_typed_enrichment_that_the_areas_contradict():
    inputs = batch(stated_enrichment=0.98, u_stated=0.001)
    assert_doubted(inputs, "give an enrichment of 99.0", "the measured enrichment differs", "enrichment")


def test_one_blend_under_two_names():
    inputs = batch()
    for number, row in enumerate(blends_of(inputs)):
        row["sample"] += "ab"[number % 2]
    assert_doubted(inputs, "has the same weighings", "U may be too small")


def test_per_cents_typed_as_fractions_and_fractions_as_per_cents():
    assert_doubted(pipetted(u_amount=0.01), "amounts look pipetted", "U may be too small")
    inputs = batch(stated_enrichment=0.99, u_stated=0.1)
    assert_doubted(inputs, "for 0.1 atom %, type 0.001", "its uncertainty is unlikely", "enrichment")
    for field, fraction in {"u_standard": 0.1, "u_amount": 0.001, "noise": 0.01, "background": 0.001}.items():
        inputs = batch()
        inputs.fields[field] = fraction
        book = checked("spike", inputs)
        assert "A cell that shows 10% holds 0.1" in book["cautions"]
        assert ("U may be too small" in book["certified_concentration"]) == field.startswith("u_")
    assert "Enrichment, if known" in checked("spike", batch(stated_enrichment=99))["input_state"]


def test_sound_batches_are_covered_and_rarely_cautioned():
    concentration, enrichment, cautions = [], [], []
    for book in batches("spike", lambda random: batch(random, noise=0.02), 150, seed=13):
        concentration.append(not is_wrong(book))
        enrichment.append(abs(book["given_enrichment"] - ENRICHMENT) <= book["given_u_enrichment"])
        cautions.append(book["cautions"])
    print(f"covered {np.mean([concentration, enrichment], axis=1)}, None in {cautions.count('None')}")
    assert_covers(concentration, 0.95)
    assert_covers(enrichment, 2 * stats.t.cdf(1, 2) - 1)  # k = 1, from three injections
    assert_rarely_cautioned(cautions)
