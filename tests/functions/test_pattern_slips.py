"""Slips in the functions of patterns and of the spike, and which of their notes cast doubt on a number."""

import pytest

from tests.support import column
from xl_isoquant import call

NATURAL, LABELLED = ("C15H23O-", "C9H9O-"), ("C14[13C]H23O-", "C8[13C]H9O-")
PEAKS = [["219>132", "219>133", "220>133", "220>134"]]
PATTERNS = [[0.847, 0.017], [0.085, 0.84], [0.005, 0.074]]


def first(result):
    return result if isinstance(result, str) else result[0][0]


def warning(function, *arguments, **named):
    return first(call(function, *arguments, show="warning", **named))


def why(function, *arguments, **named):
    return first(call("IQ_WHY", function, *arguments, **named))


@pytest.mark.parametrize("enrichment", [0.0098, "0.98%", 0.02, "13C 0.02"])
def test_an_enrichment_typed_as_a_per_cent_of_a_per_cent_or_as_the_unlabelled_share(enrichment):
    said = "The enrichment given is below 50 %"
    assert said in why("IQ_PATTERN", LABELLED[0], [219, 220], enrichment)
    assert said in why("IQ_PATTERN_MSMS", *LABELLED, ["219>133", "220>134"], enrichment)
    assert said in why("IQ_MOLAR_MASS", "C14[13C]H24O", enrichment)
    assert said in warning("IQ_PATTERN_TABLE", *LABELLED, "220>134", enrichment=enrichment)


@pytest.mark.parametrize("enrichment", [0.98, 98, "98%"])
def test_an_enrichment_may_be_a_fraction_or_a_per_cent(enrichment):
    assert warning("IQ_PATTERN_TABLE", *LABELLED, "220>134", enrichment=enrichment) == ""


def test_the_clusters_shares_swapped():
    assert "larger than the main one" in why(
        "IQ_PATTERN_MSMS", *NATURAL, PEAKS, None, [[0, 0.04], [-1, 0.96]]
    )
    assert why("IQ_PATTERN_MSMS", *NATURAL, PEAKS, None, [[0, 0.96], [-1, 0.04]]) == "OK"


def test_the_spikes_areas_taken_for_the_natural_standards():
    masses = [219, 220, 221, 222]
    areas = [column(call("IQ_PATTERN", LABELLED[0], masses, 0.98))]
    assert "larger than the main one" in warning(
        "IQ_CLUSTERS", areas, [masses], NATURAL[0], "", shifts=[[0, 1]]
    )


@pytest.mark.parametrize(("share", "is_warning"), [(-0.002, False), (-0.03, True)])
def test_a_negative_share_is_a_warning_only_beyond_noise(share, is_warning):
    masses = [219, 220, 221, 222]
    main, plus = (column(call("IQ_PATTERN", ion, masses)) for ion in ("C15H23O-", "C15H24O-"))
    arguments = [[a + share * b for a, b in zip(main, plus, strict=True)]], [masses], NATURAL[0], ""
    assert "negative" in first(call("IQ_CLUSTERS", *arguments, "note", [[0, 1]]))
    assert ("negative" in warning("IQ_CLUSTERS", *arguments, shifts=[[0, 1]])) == is_warning


def test_a_large_mass_defect_is_a_warning_only_if_the_strongest_peak_is_missed():
    """Triolein's ammonium adduct is at 902.8, which an instrument lists as 903."""
    ion = "C57H108NO6+"
    assert "from nominal" in warning("IQ_PATTERN_TABLE", ion, "", [903, 904])
    assert warning("IQ_PATTERN_TABLE", ion, "", [902, 903]) == ""
    assert "from nominal" in first(call("IQ_PATTERN_TABLE", ion, "", [902, 903], "note"))


@pytest.mark.parametrize(
    ("patterns", "named", "said"),
    [
        (PATTERNS, {"noise": 0.02}, "For 2 %, type 2"),
        (PATTERNS, {"background": 0.001}, "For 0.1 %, type 0.1"),
        ([*PATTERNS, [0.937, 0.931]], {}, "leave out any total"),
        ([row[::-1] for row in PATTERNS], {}, "swapped"),
    ],
)
def test_slips_in_a_blends_design(patterns, named, said):
    assert said in warning("IQ_BLEND_DESIGN", patterns, **named)
    assert warning("IQ_BLEND_DESIGN", PATTERNS) == ""
