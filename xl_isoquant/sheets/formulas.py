"""Pieces of native formula that any sheet may need. Each takes and gives formula text."""

import re
from collections.abc import Iterable

# Marks that the kit replaces before a formula reaches a cell. They are characters for private use.
ONCE = re.compile("\ue000([^\ue000-\ue002]*)\ue001([^\ue000-\ue002]*)\ue002")
_BY_ROW = re.compile("\ue003([^\ue003\ue005]*)\ue005")
_REFERENCE_ALONE = re.compile(r"\[[^\[\]]+\]")


def literal(text: str) -> str:
    """Text as a formula writes it."""
    return '"' + text.replace('"', '""') + '"'


def as_formula(words: str) -> str:
    """A template's words, which are a formula already if they start with `=`."""
    return words[1:] if words.startswith("=") else literal(words)


def is_reference(formula: str) -> bool:
    return bool(_REFERENCE_ALONE.fullmatch(formula))


def once(label: str, formula: str) -> str:
    """`formula`, worked out in a cell of its own however often it is used. An error there is a blank.

    It is for the Report and the plumbing. On Audit, write a step.
    """
    return formula if is_reference(formula) else f"\ue000{label}\ue001{formula}\ue002"


def by_row(*formulas: str) -> str:
    """For a short table: the first formula in its first row, the second in its second, and so on."""
    return "\ue003" + "\ue004".join(formulas) + "\ue005"


def words_by_row(*words: str) -> str:
    return by_row(*map(literal, words))


def numbers_by_row(*numbers: float) -> str:
    return by_row(*(repr(number).upper() for number in numbers))


def differs_by_row(formula: str) -> bool:
    return "\ue003" in formula


def in_row(formula: str, index: int) -> str:
    """The formula with each `by_row` settled for this row. A row past the last one given is blank."""

    def pick(match: re.Match[str]) -> str:
        choices = match[1].split("\ue004")
        chosen = choices[index] if index < len(choices) else '""'
        around = match.string[: match.start()][-1:] + match.string[match.end() :][:1]
        is_simple = is_reference(chosen) or re.fullmatch(r'[\w.]+|"[^"]*"', chosen)
        return chosen if is_simple or not around.strip("(,)\ue003\ue004\ue005") else f"({chosen})"

    while differs_by_row(formula):
        formula = _BY_ROW.sub(pick, formula)
    return formula


def filled(*ranges: str) -> str:
    """How many cells of these ranges hold anything. COUNTA would also count the blanks of formulas."""
    counts = [f'SUMPRODUCT(--({cells}<>""))' for cells in ranges]
    return counts[0] if len(counts) == 1 else f"({'+'.join(counts)})"


def substituted(text: str, pairs: Iterable[tuple[str, str]]) -> str:
    """`text` with each old text replaced by its new one, in turn."""
    for old, new in pairs:
        text = f'SUBSTITUTE({text},"{old}","{new}")'
    return text


def key(*names: str) -> str:
    """Names joined into a key that MATCH finds exactly: never a number, and free of wildcards."""
    joined = '&"¦"&'.join(f"TRIM({name})" for name in names)
    return substituted(f'"¦"&{joined}', [("*", "∗"), ("?", "¿"), ("~", "∼")])


def first_that_holds(*cases: tuple[str, str], otherwise: str = "OK") -> str:
    """Nested IFs that give the words of the first condition that holds. Words after `=` are a formula."""
    formula = as_formula(otherwise)
    for condition, words in reversed(cases):
        formula = f"IF({condition},{as_formula(words)},{formula})"
    return formula


def counted(count: str, one: str, many: str = "") -> str:
    """Words such as `1 result` or `3 results`."""
    return f'{count}&IF({count}=1," {one}"," {many or one + "s"}")'


def and_more(count: str) -> str:
    """Words such as ` (and 2 more)`, after the first of so many has been named."""
    return f'IF({count}>1," (and "&({count}-1)&" more)","")'


def sentence(words: str) -> str:
    """A formula's words with a capital letter and a full stop. It is for the Report, like `once`."""
    words = once("The words", words)
    stop = f'IF(OR(RIGHT({words},1)=".",RIGHT({words},1)="?"),"",".")'
    return f'IF({words}="","",UPPER(LEFT({words},1))&MID({words},2,999)&{stop})'
