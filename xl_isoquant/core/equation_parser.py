"""Text to an `Equation`. The text may come from anyone, so it is read against this grammar and never run.

model   = step, then any more after ";" or on a new line
step    = [name "="] sum
sum     = product, joined by + and -
product = signed, joined by * and /
signed  = [+ or -] operand ["^" [+ or -] operand]
operand = (number | name | function "(" sum, ... ")" | "(" sum ")") ["%"]
"""

import math
from collections.abc import Sequence

from xl_isoquant.core.equation import FUNCTIONS, Equation, Instruction
from xl_isoquant.core.equation_words import Word, matching_names, plain_name, split_words
from xl_isoquant.core.errors import InputError, Remark

MOST_LEVELS = 50
FUNCTION_NAMES = (*FUNCTIONS, "AVERAGE", "LOG", "PI")
_ANY_NUMBER_OF_ARGUMENTS = {"SUM": "SUM", "AVERAGE": "SUM", "MIN": "MIN", "MAX": "MAX"}


def parse_equation(text: str, names: Sequence[str]) -> Equation:
    """Read a model of the inputs `names`. Its result is that of its last step."""
    return _Parser(split_words(text), names).equation()


class _Parser:
    def __init__(self, words: list[Word], names: Sequence[str]) -> None:
        self._words, self._at, self._level = words, 0, 0
        self._names, self._inputs = list(names), len(names)
        self._spellings: dict[int, str] = {}
        self._program: list[Instruction] = []
        self._notes: list[str] = []

    def _peek(self, ahead: int = 0) -> Word:
        return self._words[min(self._at + ahead, len(self._words) - 1)]

    def _take(self, *symbols: str) -> Word | None:
        word = self._peek()
        if word.kind != "symbol" or word.text not in symbols:
            return None
        self._at += 1
        return word

    def _apply(self, operation: str, word: Word) -> None:
        self._program.append(Instruction("apply", operation, word.place))

    def _push(self, number: float) -> None:
        self._program.append(Instruction("number", number))

    def equation(self) -> Equation:
        self._take("=")
        steps: dict[int, list[Instruction]] = {}
        while self._peek().kind != "end":
            self._program = steps[len(self._names)] = []
            self._step()
        if not steps:
            raise InputError("is empty. Type the measurement equation, such as m*P/V.", "model")
        needed = {max(steps)}
        for slot in reversed(steps):
            if slot in needed:
                needed |= {move.what for move in steps[slot] if move.kind == "load"}
        if idle := [name for slot, name in enumerate(self._names) if slot not in needed]:
            listed = ", ".join(idle[:10]) + (f" and {len(idle) - 10} more" if len(idle) > 10 else "")
            self._notes.append(f"The result does not use {listed}.")
        program = [
            move for slot in steps if slot in needed for move in (*steps[slot], Instruction("store", slot))
        ]
        used = tuple(sorted(slot for slot in needed if slot < self._inputs))
        return Equation(tuple(program[:-1]), used, tuple(dict.fromkeys(self._notes)))

    def _step(self) -> None:
        first = self._peek()
        named = first.kind == "name" and self._peek(1).text == "="
        if named:
            if plain_name(first.text) in map(plain_name, self._names):
                raise first.mistake(f"{first} is already an input or a step. Give this step another name.")
            self._at += 2
        self._sum()
        self._names.append(first.text if named else "")
        self._spellings[len(self._names) - 1] = plain_name(self._names[-1])
        after = self._peek()
        if not (after.kind == "end" or after.text == ";" or after.starts_line):
            raise self._unexpected(after)
        while self._take(";"):
            pass
        if not named and self._peek().kind != "end":
            raise first.mistake("this step has no name, so nothing can use it. Begin it with name =.")

    def _unexpected(self, word: Word) -> InputError:
        if word.text == ")":
            return word.mistake("this bracket closes none. Remove it, or add the one that opens.")
        if word.text == "=":
            return word.mistake('"=" may only follow a step\'s name. Separate the steps with ";".')
        if word.text in (",", ";", "%"):
            return word.mistake(f"{word} does not belong here. Remove it, or check the brackets.")
        return word.mistake(f"an operator is missing before {word}. Write * to multiply.")

    def _sum(self) -> None:
        self._product()
        while sign := self._take("+", "-"):
            self._product()
            self._apply(sign.text, sign)

    def _product(self) -> None:
        self._signed()
        while sign := self._take("*", "/"):
            self._signed()
            self._apply(sign.text, sign)

    def _signed(self) -> None:
        minus = self._signed_operand()
        if power := self._take("^"):
            if minus:
                raise minus.mistake(
                    "-x^2 means (-x)^2 in Excel but -(x^2) on paper. Add brackets to say which you mean."
                )
            self._signed_operand()
            self._apply("^", power)
            if second := self._take("^"):
                raise second.mistake(
                    "a^b^c means (a^b)^c in Excel but a^(b^c) on paper. Add brackets to say which you mean."
                )

    def _signed_operand(self) -> Word | None:
        """Read an operand with any signs before it, and give the first minus among them."""
        minuses = []
        while sign := self._take("+", "-"):
            minuses += [sign] * (sign.text == "-")
        self._operand()
        if per_cent := self._take("%"):
            if self._peek().kind in ("number", "name") and not self._peek().starts_line:
                raise per_cent.mistake('"%" means per cent here. Write * after it to multiply.')
            self._push(100)
            self._apply("/", per_cent)
        if len(minuses) % 2:
            self._apply("negative", minuses[0])
        return minuses[0] if minuses else None

    def _operand(self) -> None:
        word = self._peek()
        self._at += 1
        if word.kind == "number":
            self._push(float(word.text))
        elif word.kind == "name" and self._peek().text == "(" and not self._peek().starts_line:
            self._function(word)
        elif word.kind == "name":
            self._name(word)
        elif word.text == "(":
            self._open(word)
            self._sum()
            self._close(word)
        else:
            raise word.mistake(f"a number, a name or a bracket is missing before {word}.")

    def _open(self, bracket: Word) -> None:
        self._level += 1
        if self._level > MOST_LEVELS:
            raise bracket.mistake(f"brackets go at most {MOST_LEVELS} levels deep. Split it into steps.")

    def _close(self, bracket: Word) -> None:
        self._level -= 1
        if not self._take(")"):
            if self._peek().kind == "end" or self._peek().text == ";" or self._peek().starts_line:
                raise bracket.mistake('this bracket is never closed. Add ")".')
            raise self._unexpected(self._peek())

    def _name(self, word: Word) -> None:
        slots = matching_names(word.text, self._names)
        spelling = plain_name(word.text)
        if not slots and spelling.casefold() in ("pi", "π"):
            return self._push(math.pi)
        if len(slots) > 1:
            either = " or ".join(self._names[slot] for slot in slots)
            raise word.mistake(f"{word} could be {either}. Write it in the same case as the one you mean.")
        if not slots:
            cure = "Put its argument in brackets" if spelling.upper() in FUNCTION_NAMES else "Add it to them"
            raise word.mistake(f"{word} is not among the inputs or earlier steps. {cure}, or correct it.")
        [slot] = slots
        if (other := self._spellings.setdefault(slot, spelling)) != spelling:
            raise word.mistake(
                f'the model has both {word} and "{other}", but only {self._names[slot]} is defined. Add the '
                "other one to the inputs, or write both alike."
            )
        if spelling != plain_name(self._names[slot]):
            self._notes.append(Remark(f"{word} in the model is taken to be the input {self._names[slot]}."))
        return self._program.append(Instruction("load", slot))

    def _function(self, word: Word) -> None:
        name = word.text.upper()
        if name not in FUNCTION_NAMES:
            if matching_names(word.text, self._names):
                raise self._unexpected(self._peek())
            raise word.mistake(f"{word} is no function. Use one of: {', '.join(FUNCTION_NAMES)}.")
        count = self._arguments(word, name)
        fewest = 0 if name == "PI" else 2 if name == "POWER" else 1
        most = math.inf if name in _ANY_NUMBER_OF_ARGUMENTS else 2 if name == "LOG" else fewest
        if not fewest <= count <= most:
            wanted = ("no argument", "one argument", "two arguments")[fewest]
            wanted += "" if most == fewest else " or two" if most == 2 else " or more"
            raise word.mistake(f"{name} takes {wanted}, but has {count}.")
        if name == "PI":
            self._push(math.pi)
        elif name == "AVERAGE":
            self._push(count)
            self._apply("/", word)
        elif name == "LOG" and count == 1:
            self._notes.append(Remark("LOG is to base 10, as in Excel. LN is the natural logarithm."))
        elif name == "LOG":
            self._apply("/", word)
        elif name not in _ANY_NUMBER_OF_ARGUMENTS:
            self._apply(name, word)

    def _arguments(self, word: Word, name: str) -> int:
        bracket = self._peek()
        self._at += 1
        self._open(bracket)
        count = 0
        while self._take(",", ";") if count else self._peek().text != ")":
            self._sum()
            count += 1
            if name == "LOG":
                self._apply("LOG10", word)
            elif count > 1 and name in _ANY_NUMBER_OF_ARGUMENTS:
                self._apply(_ANY_NUMBER_OF_ARGUMENTS[name], word)
        self._close(bracket)
        return count
