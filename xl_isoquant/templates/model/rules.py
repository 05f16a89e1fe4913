"""Each operation that an equation may hold: its value and its slopes, as formulas."""

from typing import NamedTuple

NONE = "none"  # in place of a value or a slope that does not exist


class Rule(NamedTuple):
    """In the formulas, a and b are the operands, c is a number or an input's value, and v is the value."""

    value: str
    slope_a: str = ""
    slope_b: str = ""


class Family(NamedTuple):
    """Operations that share a column on Audit."""

    name: str
    label: str
    rules: dict[str, Rule]


FAMILIES = (
    Family(
        "single",
        "A number, an input or a sign",
        {
            "input": Rule("{c}+0", "0"),
            "number": Rule("{c}+0", "0"),
            "same": Rule("{a}+0", "1"),
            "negative": Rule("-{a}", "-1"),
            "percent": Rule("{a}/100", "0.01"),
        },
    ),
    Family(
        "arithmetic",
        "Arithmetic",
        {
            "plus": Rule("{a}+{b}", "1", "1"),
            "minus": Rule("{a}-{b}", "1", "-1"),
            "times": Rule("{a}*{b}", "{b}", "{a}"),
            "over": Rule("{a}/{b}", "1/{b}", "-{v}/{b}"),
            "AVERAGE": Rule("{a}+({b}-{a})/{c}", "1-1/{c}", "1/{c}"),
        },
    ),
    Family(
        "power",
        "A power or a root",
        {
            "POWER": Rule("{a}^{b}", "IF({b}=0,0,IF({b}=1,1,{b}*{a}^({b}-1)))", "IF({v}=0,0,{v}*LN({a}))"),
            "SQRT": Rule("SQRT({a})", "0.5/{v}"),
            "EXP": Rule("EXP({a})", "{v}"),
        },
    ),
    Family(
        "logarithm",
        "A logarithm",
        {
            "LOG": Rule("LN({a})/LN({b})", "1/{a}/LN({b})", "-{v}/{b}/LN({b})"),
            "LN": Rule("LN({a})", "1/{a}"),
            "LOG10": Rule("LOG10({a})", "1/{a}/LN(10)"),
        },
    ),
    Family(
        "extreme",
        "MIN, MAX or ABS",
        {
            "MIN": Rule("MIN({a}+0,{b}+0)", "({b}-{v})/({b}-{a})", "({v}-{a})/({b}-{a})"),
            "MAX": Rule("MAX({a}+0,{b}+0)", "({b}-{v})/({b}-{a})", "({v}-{a})/({b}-{a})"),
            "ABS": Rule("ABS({a})", "{a}/{v}"),
        },
    ),
    Family(
        "circular",
        "A function of an angle",
        {
            "SIN": Rule("SIN({a})", "COS({a})"),
            "COS": Rule("COS({a})", "-SIN({a})"),
            "TAN": Rule("TAN({a})", "1+{v}^2"),
            "DEGREES": Rule("DEGREES({a})", "180/PI()"),
        },
    ),
    Family(
        "angle",
        "An angle",
        {
            "ASIN": Rule("ASIN({a})", "1/SQRT(1-{a}^2)"),
            "ACOS": Rule("ACOS({a})", "-1/SQRT(1-{a}^2)"),
            "ATAN": Rule("ATAN({a})", "1/(1+{a}^2)"),
            "RADIANS": Rule("RADIANS({a})", "PI()/180"),
        },
    ),
    Family(
        "hyperbolic",
        "A hyperbolic function",
        {
            "SINH": Rule("SINH({a})", "COSH({a})"),
            "COSH": Rule("COSH({a})", "SINH({a})"),
            "TANH": Rule("TANH({a})", "1/COSH({a})^2"),
        },
    ),
)
RULES = {name: rule for family in FAMILIES for name, rule in family.rules.items()}


def one_of(number: str, formulas: list[str], **cells: str) -> str:
    """The formula that the cell `number` picks, on these cells."""
    filled_in = [formula.format(**cells) for formula in formulas]
    picked = f"CHOOSE({number},{','.join(filled_in)})" if len(filled_in) > 1 else filled_in[0]
    return f'IFERROR({picked},"{NONE}")'
