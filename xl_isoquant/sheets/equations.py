"""A step's equation in symbols. It is derived from the step's formula, so that it cannot go stale.

What only keeps a cell blank, or finds the right row, is left out.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from xl_isoquant.sheets.columns import Column, Step
from xl_isoquant.sheets.formulas import differs_by_row
from xl_isoquant.sheets.references import ROW_NUMBER, Reference
from xl_isoquant.sheets.syntax import BINDING, NEGATION, Node, parse

BLANK = Node('""')

_SIGNS = {"*": "·", "/": " / ", "-": " − ", "<>": " ≠ ", "<=": " ≤ ", ">=": " ≥ ", ":": " to "}
_POWERS = {"2": "²", "3": "³", "4": "⁴"}
_WORDS = {
    "AVERAGE": "mean",
    "STDEV": "sd",
    "VAR": "variance",
    "LOG10": "log₁₀",
    "NORMSINV": "Φ⁻¹",
    "NORMSDIST": "Φ",
    "TINV": "Student's t",
    "TDIST": "p of t",
    "FDIST": "p of F",
    "CHIDIST": "p of χ²",
    "SMALL": "k-th smallest",
    "LARGE": "k-th largest",
    "MOD": "remainder",
    "INT": "whole part",
}
_AS_IT_IS = ("N(", "TRIM(", "LOWER(", "IFERROR(")
_PHRASE, _PRODUCT, _WHOLE = 0, BINDING["*"], 9  # how tightly a piece of an equation holds together

Written = tuple[str, int]
Columns = Callable[[str], Column]


def symbol(column: Column) -> str:
    return column.symbol or column.name


def is_same(written: str, other: str) -> bool:
    return re.sub("[·() ]", "", written) == re.sub("[·() ]", "", other)


def essence(node: Node) -> Node:
    """The part of a formula that gives its value, when it has one."""
    head, arguments = node
    if head in _AS_IT_IS:
        return essence(arguments[0])
    if head == "IF(" and (len(arguments) == 2 or BLANK in arguments[1:]):
        kept = arguments[2] if arguments[1] == BLANK and len(arguments) > 2 else arguments[1]
        return node if kept.head.startswith('"') else essence(kept)
    if head == "&" and arguments[1] == BLANK:
        return essence(arguments[0])
    if head == NEGATION and arguments[0].head == NEGATION:
        return essence(arguments[0].arguments[0])
    return node


def equation(step: Step, columns: Columns) -> str:
    """For a heading. `columns` finds a field or a column by its name."""
    if differs_by_row(step.formula):
        return step.symbol
    if step.from_core:
        return f"{symbol(step)}, from the add-in"
    return Writer(columns).equation(step, parse(step.formula))


class Writer:
    """Writes trees in symbols, and keeps the names of the values that they `used`."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self.used: set[str] = set()

    def equation(self, step: Step, tree: Node) -> str:
        written = self._write(tree)[0]
        if step.text and not step.symbol:
            return written
        return written if is_same(written, symbol(step)) else f"{symbol(step)} = {written}"

    def _tight(self, node: Node, binding: int) -> str:
        text, holds = self._write(node)
        return text if holds >= binding else f"({text})"

    def _write(self, node: Node) -> Written:
        head, arguments = essence(node)
        if head in BINDING:
            return self._operation(head, *arguments)
        if head == NEGATION:
            return f"−{self._tight(arguments[0], _WHOLE)}", _PRODUCT
        return self._function(head[:-1], arguments) if head.endswith("(") else self._value(head)

    def _value(self, token: str) -> Written:
        if token.startswith('"'):
            return f"“{token[1:-1]}”" if token != BLANK.head else "blank", _WHOLE
        if token == ROW_NUMBER:
            return "row", _WHOLE
        if not (reference := Reference.of(token)):
            return token.lower() if token.isalpha() else token, _WHOLE
        if reference.prefix == "numbers ":
            return "row", _WHOLE
        self.used.add(reference.name)
        text = symbol(self._columns(reference.name))
        if reference.last:
            last = symbol(self._columns(reference.last_name))
            stems = {re.sub(r"_?\d+$", "", end) for end in (text, last)}
            text = stems.pop() if len(stems) == 1 else f"{text} … {last}"
        text += {"^": " above", "..": " so far", "..^": " above"}.get(reference.prefix, "")
        text += f"[{reference.row}]" if reference.row else ""
        outside = re.sub(r"\(.*\)", "", text)
        return text, _PHRASE if re.search("[ +−/]", outside) else _PRODUCT if "·" in outside else _WHOLE

    def _operation(self, sign: str, left: Node, right: Node) -> Written:
        binding = BINDING[sign]
        if sign == "^":
            power = self._tight(right, _WHOLE)
            base = self._tight(left, _WHOLE)
            base = f"({base})" if base[0] in "Σ√" or base[-1] in _POWERS.values() else base
            return base + _POWERS.get(power, f"^{power}"), binding
        if sign in ("=", "<>") and right == BLANK:
            return f"{self._tight(left, 2)} is {'not ' * (sign == '<>')}blank", binding
        before = self._tight(left, binding + (sign == "*" and essence(left).head == "/"))
        after = self._tight(right, binding + (sign in "-/"))
        return before + _SIGNS.get(sign, f" {sign} ") + after, binding

    def _function(self, name: str, arguments: Sequence[Node]) -> Written:
        def each(binding: int = 1) -> list[str]:
            return [self._tight(argument, binding) for argument in arguments]

        match name:
            case "IF":
                return self._choice(arguments), _PHRASE
            case "CHOOSE":
                which, *choices = each()
                cases = (f"{c} if {f'{which} = ' * (n == 1)}{n}" for n, c in enumerate(choices, 1))
                return "; ".join(cases), _PHRASE
            case "AND" | "OR":
                return f" {name.lower()} ".join(each()), _PHRASE
            case "NOT":
                return f"not {self._tight(arguments[0], _WHOLE)}", 1
            case "ISNUMBER":
                return f"{each(2)[0]} is a number", 1
            case "SQRT":
                return f"√{each(_WHOLE)[0]}", _WHOLE
            case "ABS":
                return f"|{each(_PHRASE)[0]}|", _WHOLE
            case "PI":
                return "π", _WHOLE
            case "INDEX":
                return self._indexed(arguments)
            case "MATCH":
                return f"first row where {self._tight(arguments[1], 2)} = {self._tight(arguments[0], 2)}", 0
            case "COUNTIF" | "COUNTIFS":
                return f"count({self._criteria(arguments, every=True)})", _WHOLE
            case "SUMIF" | "AVERAGEIF":
                return self._function(
                    f"{name}S", [arguments[-1 if len(arguments) > 2 else 0], *arguments[:2]]
                )
            case "SUMIFS" | "AVERAGEIFS":
                term, criteria = self._tight(arguments[0], _WHOLE), self._criteria(arguments[1:], every=False)
                total = f"Σ{term}" if name == "SUMIFS" else f"mean({term})"
                return (f"{total} where {criteria}", _PHRASE) if criteria else (total, _WHOLE)
            case "SUM" | "SUMSQ" | "SUMPRODUCT" | "DEVSQ":
                return self._sum(name, arguments)
        return f"{_WORDS.get(name, name.removeprefix('_xlfn.').lower())}({', '.join(each(_PHRASE))})", _WHOLE

    def _sum(self, name: str, arguments: Sequence[Node]) -> Written:
        if name == "DEVSQ":
            term = self._tight(arguments[0], BINDING["+"])
            return f"Σ({term} − mean)²", _WHOLE
        if name == "SUMPRODUCT" and len(arguments) > 1:
            factors = Counter(a for a in arguments if not essence(a).formula.endswith(f"={ROW_NUMBER})"))
            powers = [a if n == 1 else Node("^", (a, Node(str(n)))) for a, n in factors.items()]
            return f"Σ({'·'.join(self._tight(factor, _PRODUCT) for factor in powers)})", _WHOLE
        if name == "SUMPRODUCT" and arguments[0].head == NEGATION:
            return f"count({self._write(arguments[0])[0]})", _WHOLE
        terms = []
        for argument in arguments:
            cells = Reference.of(essence(argument).head)
            is_one = cells and not cells.last and (cells.prefix == "@" or cells.row or not cells.table)
            terms.append("Σ" * (not is_one) + self._tight(argument, _WHOLE) + "²" * (name == "SUMSQ"))
        return " + ".join(terms), BINDING["+"] if len(terms) > 1 else _WHOLE

    def _choice(self, arguments: Sequence[Node]) -> str:
        chosen = f"{self._tight(arguments[1], 1)} if {self._write(arguments[0])[0]}"
        if len(arguments) < 3 or arguments[2] == BLANK:
            return chosen
        rest = essence(arguments[2])
        return f"{chosen}; {'' if rest.head == 'IF(' else 'else '}{self._write(rest)[0]}"

    def _indexed(self, arguments: Sequence[Node]) -> Written:
        """A value looked up in its own analyte's or curve's row is simply that value."""
        computed = [a for a in arguments[1:] if a.arguments and a.head not in ("INDEX(", "MATCH(")]
        if not computed:
            return self._write(arguments[0])
        where = ", ".join(self._write(argument)[0] for argument in computed)
        return f"{self._tight(arguments[0], _WHOLE)}[{where}]", _WHOLE

    def _criteria(self, pairs: Sequence[Node], every: bool) -> str:
        """That a row belongs to this row's group goes without saying, unless `every` one is wanted."""
        written = []
        for cells, wanted in zip(pairs[::2], pairs[1::2], strict=True):
            is_group = wanted.head == ROW_NUMBER or wanted.head.startswith("[@")
            if every or not is_group:
                test = re.fullmatch(r'"([<>=]+)(.*)"', wanted.head)
                quiet = Writer(self._columns)
                value = "this row's" if is_group else quiet._tight(wanted, 2)
                sign, value = test.groups() if test else ("=", value)
                if value == "-1E+300":
                    written.append(f"{quiet._tight(cells, 2)} is a number")
                    continue
                written.append(quiet._tight(cells, 2) + _SIGNS.get(sign, f" {sign} ") + value)
        return ", ".join(written)
