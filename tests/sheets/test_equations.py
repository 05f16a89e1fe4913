"""Equations derived from formulas. The peer is Python's own arithmetic on the equation as it is printed."""

import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xl_isoquant.sheets import Input, Step
from xl_isoquant.sheets.equations import equation
from xl_isoquant.sheets.syntax import parse

VALUES = {"a": 1.7, "b": 0.6, "c": 2.3}


def written(formula):
    return equation(Step("y", "", formula), lambda name: Input(name.rpartition(".")[2], "")).removeprefix(
        "y = "
    )


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ('IFERROR(([@t.y]-[a])/N([b]),"")', "(y − a) / b"),
        ("1/[@t.x]^[k]", "1 / x^k"),
        ("[s]*SQRT(1/[w]+[h])", "s·√(1 / w + h)"),
        ("SUMPRODUCT(--([t.curve]=[#]),[t.w],[t.e],[t.e])", "Σ(w·e²)"),
        ("SUM([t.x])^2", "(Σx)²"),
        ("INDEX([m.slope],[@t.row])*ABS([@t.x])", "slope·|x|"),
        ('IF([@t.e]<=[limit],"pass","fail")', "“pass” if e ≤ limit; else “fail”"),
        ("-[a]^2", "(−a)²"),  # as a spreadsheet reads it
    ],
)
def test_examples(formula, printed):
    assert written(formula) == printed


def joined(parts):
    return st.one_of(
        st.builds("({}{}{})".format, parts, st.sampled_from("+-*/"), parts),
        st.builds("({})^2".format, parts),
        st.builds("(-({}))".format, parts),
    )


def value(text):
    return eval(text, {}, VALUES)  # noqa: S307 (the test's own text)


@given(st.recursive(st.sampled_from(["[a]", "[b]", "[c]", "2"]), joined, max_leaves=8))
def test_an_equation_has_the_brackets_that_its_value_needs(formula):
    try:
        expected = value(re.sub(r"[][]", "", formula).replace("^", "**"))
    except ZeroDivisionError:
        return
    printed = written(formula).replace("·", "*").replace("−", "-").replace("²", "**2")
    assert math.isclose(value(printed), expected, rel_tol=1e-9, abs_tol=1e-9)
    assert parse(parse(formula).formula) == parse(formula)


@pytest.mark.parametrize("formula", ["1+(2", "SUM(1))", "IF(1,2"])
def test_a_broken_formula_is_refused(formula):
    with pytest.raises(ValueError, match="cannot read"):
        parse(formula)
