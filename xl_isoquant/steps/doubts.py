"""Reasons to doubt many results at once. Each is a caution, and gives those results a few words."""

from collections.abc import Sequence
from typing import NamedTuple

from xl_isoquant.sheets import Book, Step, first_that_holds

RISK = 0.01  # that one test speaks up on sound data


class Doubt(NamedTuple):
    name: str
    label: str
    condition: str
    remark: str  # for a result's own line
    message: str = ""  # for the line Cautions. There is none where the kit or the line Input says it


def holds(*names: str) -> str:
    """Whether any of these doubts holds."""
    tests = [f"[doubt_{name}]=TRUE" for name in names]
    return tests[0] if len(tests) == 1 else f"OR({','.join(tests)})"


def add_doubts(book: Book, name: str, title: str, doubts: Sequence[Doubt], when: str) -> None:
    """A line on Checks for each doubt, the gravest first. The field `name` has the first one's remark."""
    remark = first_that_holds(*((holds(doubt.name), doubt.remark) for doubt in doubts), otherwise="")
    book.checks.heading(title)
    book.checks.fields(
        *(
            Step(f"doubt_{doubt.name}", doubt.label, f"IF({when},{doubt.condition},FALSE)")
            for doubt in doubts
        ),
        Step(name, "The gravest of them", remark, text=True),
    )
    for doubt in doubts:
        if doubt.message:
            book.caution(doubt.label, holds(doubt.name), doubt.message)


def is_round(cell: str, digits: int) -> str:
    """Whether a number has at most so many significant digits, as a planned value has."""
    rounded = f"ROUND({cell},{digits - 1}-INT(LOG10(ABS({cell}))))"
    return f"IF({cell}=0,TRUE,ABS({rounded}/{cell}-1)<1E-12)"


def is_molar(unit: str) -> str:
    """Whether a unit holds `mol`, or is like `µM`."""
    unit = f"TRIM({unit})"
    return f'OR(ISNUMBER(FIND("mol",LOWER({unit}))),AND(LEN({unit})<3,EXACT(RIGHT({unit},1),"M")))'
