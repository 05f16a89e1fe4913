"""What an input cell accepts."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Kind:
    holds: Literal["number", "reading", "text"]  # a reading is a number, or a word for "not detected"
    wanted: str  # completes "Type ..."
    low: float | None = None
    high: float | None = None
    above_low: bool = False
    whole: bool = False
    choices: tuple[str, ...] = ()
    source: str = ""  # the column that a drop-down lists

    def accepts(self, cell: str) -> str:
        """A formula that is true if the filled `cell` holds such a value."""
        if self.choices:
            words = ",".join(f'{cell}&""="{word}"' for word in self.choices)
            return f"OR({words})"
        if self.holds != "number":
            return "TRUE"
        limits = [f"{cell}=INT({cell})"] if self.whole else []
        if self.low is not None:
            limits.append(f"{cell}{'>' if self.above_low else '>='}{self.low:g}")
        if self.high is not None:
            limits.append(f"{cell}<={self.high:g}")
        return f"IF(ISNUMBER({cell}),AND({','.join(limits)}),FALSE)" if limits else f"ISNUMBER({cell})"


NUMBER = Kind("number", "a number")
POSITIVE = Kind("number", "a number above zero", low=0, above_low=True)
NON_NEGATIVE = Kind("number", "zero or a positive number", low=0)
COUNT = Kind("number", "a whole number, 1 or more", low=1, whole=True)
READING = Kind("reading", "a number, or n.d. for not detected")
TEXT = Kind("text", "text")


def between(low: float, high: float, whole: bool = False) -> Kind:
    return Kind("number", f"a {'whole ' * whole}number from {low:g} to {high:g}", low, high, whole=whole)


def choice(*words: str) -> Kind:
    """A drop-down of fixed words."""
    return Kind("text", f"one of: {', '.join(words)}", choices=words)


def listed(column: str) -> Kind:
    """A drop-down of the names in another column, such as `[analytes.name]`."""
    return Kind("text", "one of the names in the list", source=column)


def optional(kind: Kind, cell: str) -> str:
    """A formula that is true if `cell` is empty or of this kind."""
    return f'IF({cell}="",TRUE,{kind.accepts(cell)})'
