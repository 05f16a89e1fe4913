"""The sheet Audit equation: the equation worked out one operation to a row, and its derivatives."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.templates.model.rules import FAMILIES, NONE, Rule, one_of

_IN_USE = '[@name]<>""'
_CELLS = {"a": "[@ops.a]", "b": "[@ops.b]", "c": "[@ops.given]", "v": "[@ops.value]"}


def audit_equation(book: Book) -> None:
    sheet = book.add_sheet("Audit equation", after=book.audit)
    for part in (_values, _slopes, _chain_rule):
        part(sheet, book.rows["operations"])


def _name(formula: str = "[@order.name]") -> Step:
    return Step("name", "Operation", formula, text=True, width=22, when="")


def _by_family(part: str, prefix: str, symbol: str) -> list[Step]:
    """A column for each family that has this part of a rule. In a row, only its own family's is filled."""
    steps = []
    for number, family in enumerate(FAMILIES, start=1):
        if formulas := [f for rule in family.rules.values() if (f := rule[Rule._fields.index(part)])]:
            formula = one_of("[@ops.rule]", formulas, **_CELLS)
            when = f"[@ops.family]={number}"
            steps.append(Step(prefix + family.name, family.label, formula, symbol=symbol, when=when))
    return steps


def _gathered(steps: list[Step]) -> str:
    cells = f"[@{steps[0].name}:{steps[-1].name}]"
    return f'IF(COUNT({cells})=1,SUM({cells}),"{NONE}")'


def _values(sheet: Sheet, rows: int) -> None:
    def operand(name: str, row: str) -> Step:
        above = f"[@order.{row}_above]"
        return Step(name, f"{row.capitalize()} operand", f"INDEX([..^value],{above})", when=f'{above}<>""')

    values = _by_family("value", "", "v")
    given = 'IF([@order.input]="",[@order.constant],INDEX([known.value],[@order.input]))'
    sheet.heading(
        "The equation, one operation to a row",
        "An operation takes its operands a and b from the rows that it names. Each family of operations has "
        "its own column, and a row fills one of them. The last row is the result.",
    )
    sheet.table(
        "ops",
        rows,
        _name(),
        Step("value", "Value", _gathered(values), symbol="v"),
        Step("given", "Number, or input's value", given, symbol="c"),
        operand("a", "first"),
        operand("b", "second"),
        Step("family", "Family", "[@order.family]", width=8),
        Step("rule", "Rule in it", "[@order.rule]", width=8),
        *values,
        when=_IN_USE,
    )


def _slopes(sheet: Sheet, rows: int) -> None:
    for operand, row in (("a", "first"), ("b", "second")):
        slopes = _by_family(f"slope_{operand}", "", f"v_{operand}")
        slope = Step("slope", f"Slope for {operand}", _gathered(slopes), symbol=f"v_{operand}")
        sheet.heading(f"The slope of each operation's value for its operand {operand}")
        sheet.table(f"for_{operand}", rows, _name(), slope, *slopes, when=f"N([@order.{row}])>0")


def _chain_rule(sheet: Sheet, rows: int) -> None:
    def received(function: str, more: str = "") -> str:
        return "+".join(f"{function}([..^to_{x}],[@row]{more.format(x=x)})" for x in "ab")

    passed = []
    for x, row in (("a", "first"), ("b", "second")):
        onward = f'IFERROR([@effect]*INDEX([for_{x}.slope],[@row]),"{NONE}")'
        passed += [
            Step(
                f"to_{x}",
                f"Row of {x}",
                f"INDEX([order.{row}],[@row])",
                symbol=f"row of {x}",
                when='[@effect]<>""',
            ),
            Step(f"by_{x}", f"Effect passed to {x}", onward, symbol=f"e_{x}", when=f"N([@to_{x}])>0"),
        ]
    sheet.heading(
        "The chain rule, from the result backwards",
        "A row's effect is the slope of the result with respect to that row's value. It passes that on to "
        "its operands, times their slopes. An input's sensitivity is the sum of its rows' effects.",
    )
    sheet.table(
        "chain",
        rows,
        _name('IF([@row]="","",INDEX([order.name],[@row]))'),
        Step("row", "Its row above", "[last]+1-[#]", symbol="i", when="[#]<=[last]"),
        Step("input", "Row of its input on Data", "INDEX([order.input],[@row])"),
        Step("uses", "Operations that use it", received("COUNTIF"), symbol="uses"),
        Step("lacking", "Those with no slope", received("COUNTIFS", f',[..^by_{{x}}],"{NONE}"')),
        Step("received", "Effects passed to it", received("SUMIF", ",[..^by_{x}]"), symbol="e_in"),
        Step(
            "effect",
            "Effect",
            f'IF([#]=1,1,IF([@lacking]>0,"{NONE}",[@received]))',
            symbol="e",
            when="OR(N([@uses])>0,[@row]=[last])",
        ),
        *passed,
        when='[@row]<>""',
    )
