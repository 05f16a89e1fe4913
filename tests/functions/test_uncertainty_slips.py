"""In the functions of uncertainty a slip gives a warning, sound input none, and advice a remark."""

import pytest

from tests.papers.test_kim_2023 import TABLE_2
from xl_isoquant import call

NOMINAL, MEANS, SDS = TABLE_2["AP"]
SOLUTIONS = [["stock", None, 1000, 3, None, None], ["working", "stock", 1, 0.00075, 10, 0.0431]]
FEW = [["x", 10, 0.5, "normal", 3], ["y", 2, 0.02, None, None]]


def said(item, name, *arguments, **named):
    shown = call(name, *arguments, show=item, **named)
    return shown if isinstance(shown, str) else " ".join(cell for row in shown for cell in row).strip()


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("IQ_CONFORMITY", (102, 0.05, 100), '"5% rel"'),
        ("IQ_CONFORMITY", (10.2, 0.05, 10), '"5% rel"'),
        ("IQ_CONFORMITY", (10.2, 0.6, 0.1), "100 times the limit"),
        ("IQ_CONFORMITY", (5, 102, 100), "Check their order"),
        ("IQ_REPORT", (99.74, 0.077), "multiply"),
        ("IQ_DILUTION", ([["stock", None, 1000, 0.003, None, None]],), '"1% rel"'),
        ("IQ_DILUTION", ([SOLUTIONS[0], ["working", None, 1, 0.00075, 10, 0.0431]],), "no parent"),
        ("IQ_POOLED_SD", ([2.1, 1.8, 0.024, 2.6], 6), "far from the others"),
        ("IQ_POOLED_SD", ([2.1, 1.8, 2.6, 2.2], [6, 6, 5, 17]), "sum of the counts"),
        ("IQ_POOLED_SD", (["SD", 2.1, 1.8, 2.6, 6.5], 6), "equals the sum"),
        ("IQ_UC", (["u", 2.1, 1.8, 2.6, 6.5],), "equals the sum"),
        ("IQ_UC", ([2.1, 1.8, 2.6, 3.8, 7.6],), "the others combined"),
        ("IQ_UC", (["u", 2.1, 1.8, 2.6, 3.8],), "the others combined"),
        ("IQ_REPEATABILITY", (100, NOMINAL, MEANS, [0.02] * 12, 6), "not in per cent"),
        ("IQ_REPEATABILITY", (100, NOMINAL, SDS, MEANS, 6), "not swapped"),
        ("IQ_REPEATABILITY", (0.1, NOMINAL, MEANS, SDS, 6), "outside the QC levels"),
        ("IQ_REPEATABILITY", (150, NOMINAL, MEANS, SDS, 6), "u (2.03 %) is too small"),
        (
            "IQ_REPEATABILITY",
            (
                30,
                ["level", *[30] * 4],
                ["mean", 30.1, 29.8, 30.3, (30.1 + 29.8 + 30.3) / 3],
                ["SD", *SDS[:4]],
                6,
            ),
            "equals the mean",
        ),
        ("IQ_GUM", ("m*y", [["m", 0.05, 100.28], ["y", 2, 0.1]]), "not swapped"),
        ("IQ_GUM", ("m", [["m", 100.28, 0.05], ["Total", 100.28, 0.05]]), "does not use Total"),
        ("IQ_MONTE_CARLO", ("x*y", FEW), "too narrow: do not quote it"),
        ("IQ_MONTE_CARLO", ("(x - 10)^2 + y", FEW), "too narrow: do not quote it"),
        ("IQ_MONTE_CARLO", ("x", [["x", 10, 0.5, "rectangular", 3]]), "too narrow: do not quote it"),
        ("IQ_MONTE_CARLO", ("EXP(x)", [["x", 0, 0.5]]), "disagree"),
    ],
)
def test_a_slip_gives_a_warning(name, arguments, words):
    assert words in said("warning", name, *arguments)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("IQ_CONFORMITY", (102, "5% rel", 100)),
        ("IQ_CONFORMITY", (102, 0.5, 100)),
        ("IQ_CONFORMITY", (0.56, 0.02, 0.5)),
        ("IQ_CONFORMITY", (102, 0.0537291, 100)),
        ("IQ_REPORT", (99.74, 7.69)),
        ("IQ_DILUTION", (SOLUTIONS,)),
        ("IQ_POOLED_SD", (SDS[:4], 6)),
        ("IQ_POOLED_SD", ([2.1, 1.8, 0.024, 2.6], 2)),  # duplicates agree so well by chance
        ("IQ_UC", (["u", 0.0866, 1.8953, 2.5458, 1.9355],)),
        ("IQ_REPEATABILITY", (30, [30] * 4, [30.1, 29.8, 30.3, 29.9], SDS[:4], 6)),
        ("IQ_GUM", ("a + d", [["a", 10, 0.1], ["d", 0, 0.2]])),
    ],
)
def test_sound_input_gives_no_note(name, arguments):
    assert said("note", name, *arguments) == ""


@pytest.mark.parametrize(
    ("name", "arguments", "named", "words"),
    [
        ("IQ_GUM", ("LOG(X)", [["x", 10, 0.1]]), {}, "base 10"),
        ("IQ_UC", ([1, 2],), {"dfs": [4, 4], "correlation": 0.5}, "one set of observations"),
        ("IQ_DILUTION", ([*SOLUTIONS, ["other", None, 500, 2, None, None]],), {}, "no parent"),
        ("IQ_MONTE_CARLO", ("x", [["x", 10, 0.5]]), {"trials": 10_000}, "rough"),
        ("IQ_MONTE_CARLO", ("x", [["x", 10, 0.5, "normal", 500]]), {}, "widen no trial"),
        ("IQ_MONTE_CARLO", ("x", [["x", 10, 0.5, "rectangular"]]), {}, "disagree"),  # first order is wider
    ],
)
def test_what_casts_no_doubt_is_a_remark(name, arguments, named, words):
    assert words in said("note", name, *arguments, **named)
    assert said("warning", name, *arguments, **named) == ""


def test_too_narrow_is_false_once_the_input_is_drawn_as_t():
    assert call("IQ_MONTE_CARLO", "x*y", FEW, "too_narrow") is True
    assert call("IQ_MONTE_CARLO", "x*y", [["x", 10, 0.5, "t", 3], FEW[1]], "too_narrow") is False
