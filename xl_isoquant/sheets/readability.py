"""The limits that keep formulas and headers readable. The kit refuses a template that breaks one."""

import re
from typing import NamedTuple

from xl_isoquant.sheets.book import role
from xl_isoquant.sheets.references import LITERAL

FOR_PEOPLE = ("Report", "Worked", "Audit")
LONGEST, LONGEST_PLUMBING = 250, 1000  # characters
SHORT, SHORT_SHARE = 120, 0.9  # of the steps on Audit

_ROW = re.compile(r"(?<![\w.])(\$?[A-Z]{1,3}\$?)\d+(?![\w(])")


class Measured(NamedTuple):
    sheet: str
    name: str
    formula: str
    is_step: bool  # one of the template's own

    def length(self, digits: int) -> int:
        """With row numbers of so many digits, so that no limit depends on a table's size."""
        pieces = LITERAL.split(self.formula)
        return sum(len(p if at % 2 else _ROW.sub(rf"\g<1>{'9' * digits}", p)) for at, p in enumerate(pieces))


def refuse_long(formulas: list[Measured]) -> None:
    faults = []
    for formula in formulas:
        limit = LONGEST if role(formula.sheet) in FOR_PEOPLE else LONGEST_PLUMBING
        if len(formula.formula) > limit / 2 and (length := formula.length(5)) > limit:
            faults.append(f"{formula.sheet}, [{formula.name}] has {length} characters, over {limit}")
    lengths = {f.name: 0 for f in formulas if f.is_step and role(f.sheet) == "Audit"}
    for formula in (formula for formula in formulas if formula.is_step and formula.name in lengths):
        lengths[formula.name] = max(lengths[formula.name], formula.length(3))
    long = [f"[{name}] {length}" for name, length in lengths.items() if length > SHORT]
    if len(lengths) - len(long) < SHORT_SHARE * len(lengths):
        faults.append(f"{len(long)} of {len(lengths)} steps on Audit are over {SHORT}: {', '.join(long)}")
    if faults:
        raise ValueError("Split these formulas into steps:\n" + "\n".join(dict.fromkeys(faults)))


def refuse_broken_header(label: str, characters: float) -> None:
    if (word := max(label.split(), key=len, default="")) and len(word) * 0.9 + 1.5 > characters:
        raise ValueError(f"the header {label} would break inside {word}: widen its column")
