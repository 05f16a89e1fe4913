"""The `spike` template. Its Audit sheets work the patterns out by another route than the core."""

import re

import numpy as np
import pytest

from tests.compounds import METHAMPHETAMINE, true_molar_masses, true_patterns
from tests.support import column, reference
from xl_isoquant import call
from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.printing import printing
from xl_isoquant.templates import template
from xl_isoquant.templates.spike.example import SPIKE_CONC
from xl_isoquant.templates.spike.inputs import FORMULAE

SPIKE = template("spike")
STANDARD = {"standard_conc": 500, "u_standard": 0.5, "u_amount": 0.1}


def computed(inputs, addin=True):
    book = SPIKE.workbook(inputs).compute(addin)
    assert not book["cross_check"].startswith("FAILED")
    return book


def simulated(formulae, transitions, natural, labelled, masses, noise=0.0, **fields):
    """Two injections of each standard, and three blends with a spike of 480."""
    random = np.random.default_rng(1)

    def row(kind, signal, **more):
        areas = 1e5 * signal * random.normal(1, noise, len(signal))
        return {"type": kind, **more} | {f"area_{n}": a for n, a in enumerate(areas.tolist(), 1)}

    rows = [row("natural", natural), row("spike", labelled), row("natural", natural), row("spike", labelled)]
    for qty in (0.5, 1, 2):
        blend = 500 * qty / masses[0] * natural + 480 / masses[1] * labelled
        rows.append(row("blend", blend, standard_qty=qty, spike_qty=1))
    fields = dict(zip(FORMULAE, formulae, strict=True)) | STANDARD | fields
    return Inputs(fields, {"transitions": [{"transition": t} for t in transitions], "measurements": rows})


def test_the_example_finds_what_it_was_simulated_from():
    book = computed(SPIKE.example())
    conc = book["certified.mean"]
    assert abs(conc - SPIKE_CONC) < conc * book["combined.expanded"] / 100
    assert book["given_enrichment"] == pytest.approx(0.98, abs=3 * book["given_u_enrichment"])
    assert book["mean_of_minus.mean"] == pytest.approx(0.04, abs=3 * book["mean_of_minus.sd_mean"])
    assert book["advised_transitions"].startswith("Keep 219>133, 220>134, 221>135. ")
    assert book.column("budget.df")[0] == 4  # five blends, although there are fifteen injections


def test_the_certificate_is_one_page():
    book = computed(SPIKE.example())
    assert printing(book.workbook.pages["Report"], book.values["Report"], finished=False).tall == 1


def test_cells_alone_certify_a_split_deuterium_label():
    """The areas come from molmass's spectra, and the abundances are checked against IsoCorrectoR's."""
    drug = METHAMPHETAMINE
    typed = ["150.1 > 119.1", "151/120", "154->121", "155,2→121,1"]
    formulae = "C₁₀H₁₆N⁺", "C9H11", "[C10H11[2H5]N]+", drug.labelled[1], *drug.neutral
    book = computed(simulated(formulae, typed, *true_patterns(drug), true_molar_masses(drug)), addin=False)
    assert book["input_state"] == "Complete"
    assert book["enrichment_used"] == pytest.approx(0.99, abs=1e-12)
    assert book["conc_mean"] == pytest.approx(480, rel=1e-10)
    assert book["certified_concentration"].startswith("480.0 ± 4.9 ng/g")  # 1.96 × √(0.5² + 2 × 0.1²) %
    expected = reference("msms-methamphetamine-d5")["expected"]["isocorrector"]
    found = book.column("theory.labelled")[:4]
    assert found == pytest.approx([expected.get(name, 0) for name in drug.transitions], abs=1e-12)


@pytest.mark.parametrize(
    ("formulae", "transitions", "clusters", "fields"),
    [
        (
            ("ClO4-", "ClO3-", "Cl[18O]4-", "Cl[18O]3-", "NaClO4", "NaCl[18O]4"),
            ["99>83", "101>85", "105>87", "105>89", "107>89", "109>91"],
            None,
            {},
        ),
        (
            ("C12H6Cl3BrSi+", "", "[13C]10C2H4D2Cl3BrSi+", "", "C12H6Cl3BrSi", "[13C]10C2H4D2Cl3BrSi"),
            ["361", "362", "363", "364", "365", "366", "372", "373", "374", "375", "376", "377"],
            [[0, 0.9], [-1, 0.03], [1, 0.07]],
            {"fit_minus": "yes", "fit_plus": "yes", "to_keep": 4},
        ),
    ],
    ids=["labels of two mass units", "twelve labels of two kinds, single-stage, three clusters"],
)
def test_results_and_audit_agree_on_harder_compounds(formulae, transitions, clusters, fields):
    natural, labelled = (
        np.array(column(call("IQ_PATTERN_TABLE", *formulae[at : at + 2], transitions, None, 0.95, clusters)))
        for at in (0, 2)
    )
    masses = column(call("IQ_MOLAR_MASS", formulae[4:], 0.95))
    book = computed(simulated(formulae, transitions, natural, labelled, masses, 0.005, **fields))
    assert (book["input_state"], book["cross_check"][:6]) == ("Complete", "Passed")
    assert book["given_enrichment"] == pytest.approx(0.95, abs=0.002)
    assert book["certified.mean"] == pytest.approx(480, rel=0.02)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"precursor_nat": "C15H24O"}, "Natural precursor ion: give the ion's formula with its sign"),
        ({"compound_lab": "MDMA"}, "Labelled compound: write a plain formula"),
        ({"product_lab": "C8[13C]H10O-"}, "must equal the natural ones"),
        ({"product_nat": "C9H9O2-", "product_lab": "C8[13C]H9O2-"}, "atoms that its precursor does not have"),
        ({"fit_plus": "yes"}, "strongest peak of each cluster"),
    ],
)
def test_a_wrong_method_gives_its_reason_and_no_concentration(fields, reason):
    inputs = SPIKE.example()
    inputs.fields |= fields
    book = computed(inputs)
    assert reason in book["input_state"]
    assert book["certified_concentration"] == ""


def test_a_mislabelled_injection_is_named_and_left_out():
    inputs = SPIKE.example()
    rows = inputs.tables["measurements"]
    rows[0]["type"], rows[10]["type"] = "spike", "natural"
    rows[15]["area_7"] *= 10
    book = computed(inputs)
    for place in ("row 1:", "row 11: it does not follow the natural", "row 16: it does not follow"):
        assert f"Data, {place}" in book["input_state"]
    assert book["certified.mean"] == pytest.approx(SPIKE_CONC, rel=0.01)
    assert book["given_enrichment"] == pytest.approx(0.98, abs=0.001)
    for species in ("natural", "labelled"):
        measured, theory = (book.column(f"{table}.{species}")[:9] for table in ("measured", "theory"))
        assert measured == pytest.approx(theory, rel=0.03)


def test_a_suppliers_enrichment_serves_and_one_blend_has_no_uncertainty():
    inputs = SPIKE.example()
    inputs.fields |= {"stated_enrichment": 0.99, "u_stated": 0.005, "fit_minus": "no"}
    inputs.tables["measurements"] = inputs.tables["measurements"][15:18]
    book = computed(inputs)
    assert book["certified_enrichment"].startswith("99.00 ± 0.50 atom % (k = 1). It was typed")
    assert "no uncertainty yet" in book["certified_concentration"]
    assert "two blends" in book["input_state"]


def test_a_mistyped_amount_of_one_blend_is_pointed_out():
    inputs = SPIKE.example()
    for row in inputs.tables["measurements"][-3:]:
        row["spike_qty"] *= 2
    assert computed(inputs)["input_state"].startswith("The blends differ by more than 25 %.")


def worked(choice):
    """The lines of Worked for one entry of its list, and their values by symbol."""
    inputs = SPIKE.example()
    inputs.fields["worked_choice"] = choice
    book = computed(inputs, addin=False)
    lines = book.rows("worked")
    return book, lines, {re.split(" = |: |, ", str(line["equation"]))[0]: line["value_1"] for line in lines}


def numbers(lines, name):
    """The columns of numbers in the lines whose name matches."""
    rows = [line for line in lines if re.fullmatch(name, str(line["equation"]))]
    return [np.array([row[f"value_{n}"] for row in rows if row[f"value_{n}"] != ""]) for n in (1, 2, 3, 4)]


def quoted(lines):
    first = next(at for at, line in enumerate(lines) if line["step"] == "The Report says")
    return " ".join(line["equation"] for line in lines[first:])


def test_worked_alone_gives_the_concentration_and_its_uncertainty():
    book, lines, shown = worked("20: Concentration from Blend 2")
    areas, natural, labelled, _ = numbers(lines, r"\d+: \d+>\d+")
    (x_nat, x_lab), *_ = np.linalg.lstsq(np.column_stack([natural, labelled]), areas, rcond=None)
    factor = shown["c_std"] * shown["m_std"] / shown["m_spike"] * shown["M_lab"] / shown["M_nat"]
    each, lowered, means, _ = numbers(lines, r"Blend \d")
    assert each[4] == pytest.approx(factor * x_lab / x_nat, rel=1e-10)
    assert "Transition" in shown  # its header shows, although the blends skip the first transition
    scatter = 100 * means.std(ddof=1) / np.sqrt(5) / means.mean()
    terms = [scatter, shown["u_std"], shown["u_m"], shown["u_m"], 100 * (lowered.sum() / each.sum() - 1)]
    expanded = shown["k"] * np.linalg.norm(terms) / 100 * means.mean()
    assert quoted(lines).startswith(f"{means.mean():.1f} ± {expanded:.1f} ng/g")
    assert quoted(lines) == book["certified_concentration"]


@pytest.mark.parametrize(
    ("choice", "line"),
    [("12: Enrichment from Spike", "enrichment"), ("3: Clusters from Natural standard", "clusters")],
)
def test_worked_leads_from_a_standards_areas_to_its_line_of_the_certificate(choice, line):
    book, lines, _ = worked(choice)
    typed = SPIKE.example().tables["measurements"][int(choice.partition(":")[0]) - 1]
    assert numbers(lines, r"\d+: \d+>\d+")[0].tolist() == [typed[f"area_{n}"] for n in range(1, 10)]
    assert quoted(lines) == book[f"certified_{line}"]
