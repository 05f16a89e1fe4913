"""The equation worked out one operation to a row: its value, its derivatives, and Kragten's shifts."""

from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.templates.model.inputs import QUANTITIES

NONE = "none"  # in place of a value or a slope that does not exist

# Each operation's value y from its operands a and b and its constant c, then its slopes for a and for b.
_RULES = {
    "number": ("{c}+0",),
    "same": ("{a}+0", "1"),
    "plus": ("{a}+{b}", "1", "1"),
    "minus": ("{a}-{b}", "1", "-1"),
    "times": ("{a}*{b}", "{b}", "{a}"),
    "over": ("{a}/{b}", "1/{b}", "-{y}/{b}"),
    "POWER": ("{a}^{b}", "IF({b}=0,0,IF({b}=1,1,{b}*{a}^({b}-1)))", "IF({y}=0,0,{y}*LN({a}))"),
    "MIN": ("MIN({a}+0,{b}+0)", "IF({a}={b},NA(),IF({a}<{b},1,0))", "IF({a}={b},NA(),IF({b}<{a},1,0))"),
    "MAX": ("MAX({a}+0,{b}+0)", "IF({a}={b},NA(),IF({a}>{b},1,0))", "IF({a}={b},NA(),IF({b}>{a},1,0))"),
    "AVERAGE": ("{a}+({b}-{a})/{c}", "1-1/{c}", "1/{c}"),
    "LOG": ("LN({a})/LN({b})", "1/{a}/LN({b})", "-{y}/{b}/LN({b})"),
    "negative": ("-{a}", "-1"),
    "percent": ("{a}/100", "0.01"),
    "SQRT": ("SQRT({a})", "0.5/{y}"),
    "EXP": ("EXP({a})", "{y}"),
    "LN": ("LN({a})", "1/{a}"),
    "LOG10": ("LOG10({a})", "1/{a}/LN(10)"),
    "ABS": ("ABS({a})", "{a}/{y}"),
    "SIN": ("SIN({a})", "COS({a})"),
    "COS": ("COS({a})", "-SIN({a})"),
    "TAN": ("TAN({a})", "1+{y}^2"),
    "ASIN": ("ASIN({a})", "1/SQRT(1-{a}^2)"),
    "ACOS": ("ACOS({a})", "-1/SQRT(1-{a}^2)"),
    "ATAN": ("ATAN({a})", "1/(1+{a}^2)"),
    "SINH": ("SINH({a})", "COSH({a})"),
    "COSH": ("COSH({a})", "SINH({a})"),
    "TANH": ("TANH({a})", "1/COSH({a})^2"),
    "RADIANS": ("RADIANS({a})", "PI()/180"),
    "DEGREES": ("DEGREES({a})", "180/PI()"),
}
_NAMES = "{" + ",".join(f'"{name}"' for name in ("input", *_RULES)) + "}"


def _chosen(part: int, of_input: str, code: str, **cells: str) -> str:
    """One part of whichever rule `code` numbers."""
    formulas = [of_input, *(rule[part].format(**cells) if rule[part:] else "0" for rule in _RULES.values())]
    return f'IFERROR(CHOOSE({code},{",".join(formulas)}),"{NONE}")'


def _worked(suffix: str, label: str, of_input: str, when: str) -> list[Step]:
    """The two operands and the value of each operation."""
    a, b, value = (name + suffix for name in ("a", "b", "value"))
    operands = [
        Step(
            name,
            name[0],
            f"INDEX([..^{value}],[@operations.{row}]+1)",
            when=f"AND({when},N([@operations.{row}])>0)",
        )
        for name, row in ((a, "first"), (b, "second"))
    ]
    formula = _chosen(0, of_input, "[@operations.code]", a=f"[@{a}]", b=f"[@{b}]", c="[@operations.constant]")
    return [*operands, Step(value, label, formula, when=when)]


def operations(sheet: Sheet, shifts: Sheet, rows: int) -> None:
    def word(column: str) -> str:
        return f"INDEX([words.{column}],[@at])"

    step_result = f'COUNTIF([words.rank_step],"<="&({word("slot")}-{QUANTITIES}))'
    operand = f'IF({word("left")}="",{word("right")},{word("left")})'
    first = f"IF(N({word('slot')})>{QUANTITIES},{step_result},{operand})"
    estimate, in_use = "INDEX([known.value],[@operations.input])", '[@operations.at]<>""'
    cells = {"a": "[@a]", "b": "[@b]", "y": "[@value]", "c": "[@constant]"}
    sheet.heading(
        "The equation, one operation to a row",
        "An operation takes its operands a and b from the rows named. The last row is the result.",
    )
    sheet.table(
        "operations",
        rows,
        Step("at", "Word", 'IFERROR(MATCH([#],[words.rank],0),"")', when="[readable]", width=7),
        Step("word", "As typed", word("word"), text=True, width=12),
        Step("operation", "Operation", word("operation"), text=True, width=12),
        Step("code", "Its number", f"IFERROR(MATCH([@operation],{_NAMES},0),0)", width=9),
        Step("input", "Input", word("slot"), when='[@operation]="input"', width=9),
        Step("constant", "Constant", word("constant")),
        Step("first", "Row of a", first, width=9),
        Step("second", "Row of b", f'IF({word("left")}="","",{word("right")})', width=9),
        *_worked("", "Value", f"{estimate}+0", in_use),
        Step("slope_a", "Slope for a", _chosen(1, "0", "[@code]", **cells), when="N([@first])>0"),
        Step("slope_b", "Slope for b", _chosen(2, "0", "[@code]", **cells), when="N([@second])>0"),
        when=in_use,
    )
    _chain_rule(sheet, rows)
    shifts.heading(
        "The same operations, with each input in turn raised by its standard uncertainty",
        "Row for row beside Audit equation, with three columns for each input.",
    )
    columns = []
    for n in range(1, QUANTITIES + 1):
        raised, name = f"{estimate}+IF([@operations.input]={n},[known.u#{n}],0)", f"[known.name#{n}]"
        label = f'=IF({name}="","Input {n}",{name})&" raised"'
        columns += _worked(f"_{n}", label, raised, f'AND({in_use},[known.u#{n}]<>"")')
    shifts.table("raised", rows, *columns)


def _chain_rule(sheet: Sheet, rows: int) -> None:
    def operation(column: str) -> str:
        return f"INDEX([operations.{column}],[@row])"

    def received(function: str, more: str = "") -> str:
        return "+".join(f"{function}([..^to_{x}],[@row]{more.format(x=x)})" for x in "ab")

    missing = received("COUNTIFS", f',[..^by_{{x}}],"{NONE}"')
    effect = f'IF([#]=1,1,IF({missing}>0,"{NONE}",{received("SUMIF", ",[..^by_{x}]")}))'
    passed = []
    for x, row in (("a", "first"), ("b", "second")):
        onward = f'IFERROR([@effect]*{operation(f"slope_{x}")},"{NONE}")'
        passed += [
            Step(f"to_{x}", f"Row of {x}", operation(row), when='[@effect]<>""'),
            Step(f"by_{x}", f"Effect through {x}", onward, when=f"N([@to_{x}])>0"),
        ]
    sheet.heading(
        "The chain rule, from the result backwards",
        "A row's effect is the slope of the result with respect to its value. It passes that on to its "
        "operands, times their slopes. An input's sensitivity is the sum of its rows' effects.",
    )
    sheet.table(
        "chain",
        rows,
        Step("row", "Row above", "[last]+1-[#]", when="[#]<=[last]", width=7),
        Step("word", "As typed", operation("word"), text=True, width=12),
        Step("input", "Input", operation("input"), width=9),
        Step("effect", "Effect", f'IF(OR([#]=1,{received("COUNTIF")}>0),{effect},"")', width=9),
        *passed,
        when='[@row]<>""',
    )
