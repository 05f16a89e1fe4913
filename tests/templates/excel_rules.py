"""What Excel 2016 refuses in a formula, or computes otherwise than Calc does.

The limits are those of Microsoft's "Excel specifications and limits".
"""

from dataclasses import dataclass, field

from openpyxl.formula.tokenizer import Token, Tokenizer

LONGEST_FORMULA, LONGEST_TEXT, DEEPEST, MOST_ARGUMENTS = 8192, 255, 64, 255


def _words(text):
    return set(text.split())


# Those of Excel 2007 need no prefix. Those that came later, up to Excel 2016, must have `_xlfn.`.
_OF_VALUES = _words(
    """ABS ACOS ASIN ATAN BETADIST BETAINV CHAR CHIDIST CHIINV CODE COMBIN COS COSH DATE DAY DEGREES
    ERROR.TYPE EXACT EXP FALSE FDIST FIND FINV FIXED HYPERLINK INT ISBLANK ISERROR ISLOGICAL ISNA ISNUMBER
    ISTEXT LEFT
    LEN LN LOG LOG10 LOWER MID MOD MONTH NA NORMSDIST NORMSINV NOT PI RADIANS REPT RIGHT ROUND ROUNDDOWN
    ROUNDUP SEARCH SIGN SIN SINH SQRT SUBSTITUTE TAN TANH TDIST TEXT TINV TRIM TRUE UPPER VALUE WEEKDAY YEAR
    _xlfn.NUMBERVALUE"""
)
_OF_RANGES = _words(
    "AND AVERAGE COLUMNS COUNT COUNTA COUNTBLANK DEVSQ MAX MEDIAN MIN OR PRODUCT ROWS STDEV SUM SUMSQ VAR "
    "_xlfn.ISFORMULA"
)
_RANGE_AT = {
    "CELL": {1},
    "INDEX": {0},
    "MATCH": {1},
    "RANK": {1},
    "SMALL": {0},
    "LARGE": {0},
    "COUNTIF": {0},
    "SUMIF": {0, 2},
    "AVERAGEIF": {0, 2},
    "COUNTIFS": set(range(0, 20, 2)),
    "SUMIFS": {0, *range(1, 20, 2)},
    "AVERAGEIFS": {0, *range(1, 20, 2)},
}
_CHOOSERS = {"IF", "IFERROR", "CHOOSE"}  # SUMPRODUCT does not make these work cell by cell; Calc's does
_FIRST_CELL_ONLY = {"N", "T"}
_KNOWN = _OF_VALUES | _OF_RANGES | set(_RANGE_AT) | _CHOOSERS | _FIRST_CELL_ONLY | {"SUMPRODUCT"}


@dataclass
class Call:
    """A function, or brackets if it has no name. Each argument is a list of tokens and calls."""

    name: str
    arguments: list[list] = field(default_factory=lambda: [[]])


def parse(formula):
    stack = [Call("")]
    for token in Tokenizer(formula).items:
        if token.subtype == Token.OPEN:
            call = Call("{" if token.type == Token.ARRAY else token.value[:-1])
            stack[-1].arguments[-1].append(call)
            stack.append(call)
        elif token.subtype == Token.CLOSE:
            stack.pop()
        elif token.type == Token.SEP:
            stack[-1].arguments.append([])
        elif token.type != Token.WSPACE:
            stack[-1].arguments[-1].append(token)
    return stack[0]


def faults(formula, names, is_array):
    """Each reason why Excel would not compute `formula` as Calc does. `names` are the defined names."""
    found = {"is too long"} if len(formula) > LONGEST_FORMULA else set()

    def many(part, depth, forced):
        """Whether this token or call gives more than one value."""
        if isinstance(part, Token):
            if part.subtype == Token.TEXT and len(part.value.replace('""', '"')) - 2 > LONGEST_TEXT:
                found.add("holds too long a text")
            return part.subtype == Token.RANGE and ":" in names.get(part.value, part.value)
        start, _, name = part.name.rpartition(":")  # A1:INDEX(...) is a range
        if name == "{":
            return True
        depth += bool(name)
        if depth > DEEPEST or len(part.arguments) > MOST_ARGUMENTS:
            found.add("is nested too deeply, or has too many arguments")
        if name and name not in _KNOWN and not name.startswith("IQ_"):
            found.add(f"uses {name}")
        forced = is_array or name == "SUMPRODUCT" or (forced and name not in _CHOOSERS)
        result = False
        for at, argument in enumerate(part.arguments):
            if not any([many(piece, depth, forced) for piece in argument]):  # noqa: C419 (visit them all)
                continue
            if len(argument) > 1 and not forced:
                found.add("does arithmetic on a range outside an array formula")
            if name in _OF_RANGES or name == "SUMPRODUCT" or name.startswith("IQ_"):
                result |= name == "_xlfn.ISFORMULA"
            elif at in _RANGE_AT.get(name, ()):
                if "IF" in name and len(argument) > 1:
                    found.add(f"gives {name} an array for a range")
            else:
                result = True
                passed_on = not name or (name in ("IF", "CHOOSE") and at > 0)
                if name in _FIRST_CELL_ONLY or name == "INDEX" or not (forced or passed_on):
                    found.add(f"gives {name} a range for one value")
        whole_line = name == "INDEX" and any(
            len(argument) == 1 and getattr(argument[0], "value", "") == "0" for argument in part.arguments[1:]
        )
        return result or whole_line or bool(start)

    if many(parse(formula), 0, is_array) and not is_array:
        found.add("gives a range for one cell")
    return sorted(found)
