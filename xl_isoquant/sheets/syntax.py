"""A template's formula as a tree."""

import re
from typing import NamedTuple

_TOKEN = re.compile(
    r'\s*("(?:[^"]|"")*"|\[[^\]]*\]|\{[^}]*\}|(?:\d+\.?\d*|\.\d+)(?:[Ee][+-]?\d+)?|[A-Za-z_][\w.]*\(?|<=|>=|<>|.)'
)
BINDING = {"=": 1, "<>": 1, "<": 1, ">": 1, "<=": 1, ">=": 1, "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}
BINDING[":"] = 7
NEGATION, NEGATION_BINDS = "negation", 6  # in a spreadsheet, -2^2 is 4


class Node(NamedTuple):
    """An operator or a function with its arguments. With none, `head` is a value or a reference."""

    head: str
    arguments: tuple["Node", ...] = ()

    @property
    def formula(self) -> str:
        parts = [argument.formula for argument in self.arguments]
        if self.head in BINDING:
            return f"({self.head.join(parts)})"
        if self.head == NEGATION:
            return f"(-{parts[0]})"
        return f"{self.head}{','.join(parts)})" if self.head.endswith("(") else self.head


def parse(formula: str) -> Node:
    tokens = [*_TOKEN.findall(formula.strip()), ""][::-1]

    def expect(token: str) -> None:
        if tokens.pop() != token:
            raise ValueError(f"cannot read the formula {formula}")

    def operand() -> Node:
        token = tokens.pop()
        if token in ("-", "+"):
            inner = expression(NEGATION_BINDS)
            return Node(NEGATION, (inner,)) if token == "-" else inner
        if not token.endswith("("):
            return Node(token)
        arguments = [] if tokens[-1] == ")" else [expression(0)]
        while tokens[-1] == ",":
            tokens.pop()
            arguments.append(expression(0))
        expect(")")
        return arguments[0] if token == "(" else Node(token, tuple(arguments))

    def expression(weakest: int) -> Node:
        left = operand()
        while BINDING.get(tokens[-1], 0) > weakest:
            operator = tokens.pop()
            left = Node(operator, (left, expression(BINDING[operator])))
        return left

    try:
        tree = expression(0)
        expect("")
    except IndexError:
        raise ValueError(f"cannot read the formula {formula}") from None
    return tree
