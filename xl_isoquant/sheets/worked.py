"""The Worked sheet: one result, chosen from a list, from its raw data to the Report's text.

A template names the steps. Their equations, values, units and cells follow from the steps themselves.
"""

import re
import textwrap
from collections.abc import Callable, Sequence

from xl_isoquant.sheets.blocks import RowLook, Table, full_name
from xl_isoquant.sheets.book import Book
from xl_isoquant.sheets.columns import Input, Plumbing, Step
from xl_isoquant.sheets.equations import symbol
from xl_isoquant.sheets.fallback import NEEDS_ADDIN
from xl_isoquant.sheets.flow import GAP, HEADER, HEADING, Line, closed_up
from xl_isoquant.sheets.formulas import as_formula, first_that_holds, literal
from xl_isoquant.sheets.kinds import listed
from xl_isoquant.sheets.notation import BLANK, EQUATION_WIDTH, Notation, wrapped
from xl_isoquant.sheets.references import Reference

CHOICE, CHOSEN = "worked_choice", "[worked_row]"
STEP, RESULT = "step", "result"

_VALUES = 4  # columns of numbers
_NAME_WIDTH, _UNIT_WIDTH = 39, 13  # characters that fit in a line
_QUOTED_LINES = 3
_LINK = 'IF({}="","",HYPERLINK("#"&{},{}))'


class Worked:
    """Collects the page's lines. A line whose value is blank is not shown.

    Every symbol of an equation must have a line of its own, and no two values may share a symbol.
    """

    def __init__(self, book: Book) -> None:
        self._book, self._directory = book, book.directory()
        self.usual_lines = 0  # for an empty workbook's print range, where real data outgrow one page
        self._lines: list[Line] = []
        self._fields: list[Step] = []
        self._case = self._when = ""
        self._stepped: set[str] = set()
        self._notation = Notation(self._directory)

    def choose(self, label: str, rows: int, name: str, when: str = "", first: str = "") -> str:
        """The drop-down of the rows where `when` holds, each with its `name`. Gives the chosen row's number.

        `first` is a formula for the row to show until one is chosen; by default, the first in the list.
        """
        book, choice = self._book, f"[{CHOICE}]"
        entry = Step("entry", "Entry of the list", f'[#]&": "&{name}', text=True)
        book.support.table("worked_choices", rows, entry, when=when)
        usual = 'MATCH("?*",[worked_choices.entry],0)'
        usual = (
            f'IFERROR(IF(INDEX([worked_choices.entry],{first})="",NA(),{first}),{usual})' if first else usual
        )
        number = f'IF({choice}="",{usual},VALUE(LEFT({choice},FIND(":",{choice}&":")-1)))'
        still_there = f'AND([worked_entry]<>"",OR(ISERROR(FIND(":",{choice})),[worked_entry]={choice}))'
        entry_there = "INDEX([worked_choices.entry],[worked_number])"
        book.support.fields(
            Plumbing("worked_number", "Number chosen", f"IFERROR({number},0)"),
            Plumbing("worked_entry", "Its entry", f'IFERROR(IF([worked_number]>=1,{entry_there},""),"")'),
            Step("worked_row", "Row shown", f'IF({still_there},[worked_number],"")'),
        )
        shown = first_that_holds(
            (f'{CHOSEN}<>""', "=[worked_entry]"),
            (f'{choice}=""', "There is no result to show yet."),
            otherwise="That entry is no longer in the list. Please choose again.",
        )
        book.worked.fields(
            Input(CHOICE, label, listed("[worked_choices.entry]"), width=60, per_batch=True),
            Step("worked_shown", "Shown below", shown, text=True),
        )
        return CHOSEN

    def at(self, row: str, *tables: str) -> str:
        """From here on, these tables are read in this row. Gives a reference to the row's number."""
        number = self._field("A row", f'IF({CHOSEN}="","",IFERROR(IF(N({row})>0,{row},""),""))')
        self._notation.rows |= dict.fromkeys(tables, number)
        return number

    def value(self, column: str) -> str:
        """A formula for a field, or for a column's value in the row that `at` gave."""
        reference = self._reference(column)
        is_whole = isinstance(self._directory[reference.name].block, Table) and not reference.row
        return f"INDEX([{reference.name}],{self._notation.rows[reference.table]})" if is_whole else column

    def case(self, when: str) -> None:
        """Begin the sections that are shown only while `when` holds, or with "" those that always are.

        Cases exclude one another, so each has symbols of its own.
        """
        self._notation.close()
        self._stepped, self._when = set(), ""
        self._case = self._field("Is a case shown?", f"IFERROR({when},FALSE)") if when else ""

    def heading(self, title: str, remark: str = "", when: str = "") -> None:
        """Begin a section. With `when`, the whole section is shown only while that holds."""
        self._when = f"{self._field('Is a section shown?', f'IFERROR({when},FALSE)')}" if when else ""
        self._add(GAP, "")
        self._add_words(HEADING, "", title, wrapped(remark, EQUATION_WIDTH), [])

    def steps(self, *columns: str, when: str = "") -> None:
        """A line for each field, `[coverage]`, or column, `[fit.ratio]`; `[fit.ratio#2]` is a fixed row."""
        for column in columns:
            self.step(column, when=when)

    def step(
        self, column: str, label: str = "", words: str = "", when: str = "", result: bool = False
    ) -> None:
        """One line. `words` stand for an equation that cannot be followed on this page, and say why."""
        reference = self._reference(column)
        declared, value = self._notation.show(reference), self.value(column)
        self._stepped.add(reference.name)
        if getattr(declared, "from_core", False):
            value, words = f'IF([no_addin],"{NEEDS_ADDIN}",{value})', words or "from the add-in"
        if words:
            sign = " = " if words[0] in "Σ√(" else ": "
            said = f"{declared.symbol}{sign}{words}" if declared.symbol and words[0] != "=" else words
            equations = wrapped(said, EQUATION_WIDTH)
        else:
            equations = self._notation.equations(reference)
        pieces = textwrap.wrap(declared.unit, _UNIT_WIDTH, break_long_words=False) or [""]
        unit, *rest = [declared.unit] if declared.unit.startswith("[") else map(literal, pieces)
        cells = [value, unit, literal(getattr(declared, "source", "")), BLANK, self._place(reference)]
        kind = RESULT if result else STEP
        when = _all(when, f'{value}<>""')
        self._add_words(kind, when, label or declared.label, equations, cells)
        for piece in rest:
            self._add(kind, when, BLANK, BLANK, BLANK, piece)

    def quote(self, field: str, label: str) -> None:
        """A sentence of the Report as the result. Too long for a value's cell, it runs over a few lines."""
        rest, lines = field, []
        for _ in range(_QUOTED_LINES - 1):
            room = f"LEFT({rest},{EQUATION_WIDTH})"
            spaces = f'LEN({room})-LEN(SUBSTITUTE({room}," ",""))'
            last_space = f'IFERROR(FIND("¦",SUBSTITUTE({room}," ","¦",{spaces})),{EQUATION_WIDTH})'
            end = self._field("End of a line", f"IF(LEN({rest})<{EQUATION_WIDTH},LEN({rest}),{last_space})")
            lines.append(f"TRIM(LEFT({rest},{end}))")
            rest = self._field("Rest of the sentence", f"MID({rest},{end}+1,999)")
        cells = [*[BLANK] * _VALUES, self._place(self._reference(field))]
        self._add_words(RESULT, f'{field}<>""', label, [*lines, rest], cells)

    def same(self, *columns: str) -> None:
        """These need no line, as each only repeats a value that the page shows under the same symbol."""
        self._notation.repeated += [self._reference(column).name for column in columns]

    def in_words(self, column: str, words: str) -> None:
        """Where a table shows this column, these words stand for its equation."""
        self._notation.words[self._reference(column).name] = words

    def says(self, label: str, words: str, when: str = "") -> None:
        """A line of words, or of a formula for them, such as a verdict."""
        if words.startswith("="):
            said = self._field(label, f'IFERROR({words[1:]},"")')
            self._add_words(STEP, _all(when, f'{said}<>""'), label, [said], [])
        else:
            self._add_words(STEP, when, label, wrapped(words, EQUATION_WIDTH), [])

    def table(self, title: str, name: str, *columns: str, where: str, most: int, when: str = "") -> None:
        """The first rows in which `where` holds: a condition on whole columns, such as `[fit.level]=2`.

        `name` is the column that names each row. Each column's equation is given above its numbers.
        """
        shown = [self._reference(column) for column in columns]
        count = self._field("Rows to list", f'IF({CHOSEN}="",0,IFERROR(SUMPRODUCT(--({where})),0))')
        rows = f"worked_rows_{len(self._fields)}"
        found = f'SMALL(IF({where},[numbers {shown[0].name}],""),[#])'
        self._book.support.table(rows, most, Plumbing("row", "Row", found, array=True), when=f"[#]<={count}")
        when = _all(when, f"{count}>0")
        self._head(title, shown, when)
        for number in range(1, most + 1):
            row = f"[{rows}.row#{number}]"
            values = [f"INDEX([{reference.name}],{row})" for reference in shown]
            self._add_row(_all(when, f'{row}<>""'), f"INDEX({name},{row})", values, _place(shown[0], row))
        more = f'{count}-{most}&" more rows follow on the sheet {self._directory[shown[0].name].sheet.name}."'
        self._add(STEP, _all(when, f"{count}>{most}"), BLANK, more)

    def across(self, title: str, name: Callable[[int], str], *ranges: str, when: str = "") -> None:
        """Neighbouring columns, such as `[fit.area_1:area_10]`, turned into rows. `name` names row n."""
        runs = [self._run(self._reference(cells)) for cells in ranges]
        any_row = ",".join(f'{self.value(str(reference))}<>""' for reference in runs[0])
        when = _all(when, self._field("Is there any row?", f"IFERROR(OR({any_row}),FALSE)"))
        self._head(title, [run[0] for run in runs], when, stems=True)
        for number, row in enumerate(zip(*runs, strict=True), start=1):
            values = [self.value(str(reference)) for reference in row]
            self._notation.symbols |= {reference.name: reference.name for reference in row if number > 1}
            self._add_row(_all(when, f'{values[0]}<>""'), name(number), values, self._place(row[0]))

    def finish(self) -> None:
        self._notation.close()
        names = ["step", "equation", *(f"value_{n + 1}" for n in range(_VALUES)), "cell"]
        titles = ["Step", "Equation", "Value", "Unit", "In the paper", "", "Cell"]
        widths = [11, 15, 5, 4, 4, 4, 7]
        columns = [
            Step(name, title, _LINK if name == "cell" else "", text=True, width=width)
            for name, title, width in zip(names, titles, widths, strict=True)
        ]
        self._book.support.fields(*self._fields)
        table = closed_up(self._book.support, "worked", self._lines, columns, [RowLook(RESULT, "result")])
        table.usual_rows = self.usual_lines
        self._book.worked.blocks.append(table)

    def _reference(self, column: str) -> Reference:
        reference = Reference.of(column)
        if not reference or reference.name not in self._directory:
            raise ValueError(f"the Worked sheet cannot show {column}: nothing is called that")
        return reference

    def _run(self, cells: Reference) -> list[Reference]:
        block = self._directory[cells.name].block
        names = [full_name(block, column) for column in block.columns]
        return [
            self._reference(f"[{n}]")
            for n in names[names.index(cells.name) : names.index(cells.last_name) + 1]
        ]

    def _field(self, label: str, formula: str) -> str:
        self._fields.append(Plumbing(f"worked_value_{len(self._fields) + 1}", label, formula))
        return f"[{self._fields[-1].name}]"

    def _place(self, reference: Reference) -> str:
        is_table = isinstance(self._directory[reference.name].block, Table)
        return _place(reference, (reference.row or self._notation.rows[reference.table]) if is_table else "1")

    def _add(self, kind: str, when: str, *cells: str) -> None:
        self._lines.append(Line(kind, _all(f'{CHOSEN}<>""', self._case, self._when, when), cells))

    def _add_words(
        self, kind: str, when: str, label: str, equations: Sequence[str], cells: list[str]
    ) -> None:
        """A line, and as many more as its name and its equation need."""
        names = wrapped(label, _NAME_WIDTH)
        for at in range(max(len(names), len(equations))):
            name, equation = (words[at] if at < len(words) else BLANK for words in (names, equations))
            needed = f'{equation}<>""' if at and name == BLANK and equation[0] != '"' else ""
            self._add(kind, _all(when, needed), name, equation, *([] if at else cells))

    def _add_row(self, when: str, name: str, values: list[str], place: str) -> None:
        self._add(STEP, when, BLANK, name, *values, *[BLANK] * (_VALUES - len(values)), place)

    def _head(self, title: str, shown: Sequence[Reference], when: str, stems: bool = False) -> None:
        if len(shown) > _VALUES:
            raise ValueError(f"a table of the Worked sheet has at most {_VALUES} columns of numbers")
        symbols = []
        for reference in shown:
            column = self._notation.show(reference)
            symbols.append(literal(symbol(column).rstrip("0123456789_") if stems else symbol(column)))
            if reference.name not in self._stepped and self._directory[reference.name].sheet.role != "Report":
                label = column.label.rstrip("0123456789, ") if stems else column.label
                unit = column.unit if column.unit.startswith("[") else literal(column.unit)
                equations = self._notation.equations(reference, in_table=True)
                if stems:
                    number = symbol(column)[len(symbol(column).rstrip("0123456789")) :] or "1"
                    equations = [re.sub(rf"(?<=[^\W\d_]|′)_?{number}\b", "", words) for words in equations]
                self._add_words(STEP, when, label, equations, ['"see below"', unit])
        self._add(HEADER, when, BLANK, as_formula(title), *symbols)


def _place(reference: Reference, row: str) -> str:
    return f"[column {reference.name}]&([top {reference.name}]+{row})"


def _all(*conditions: str) -> str:
    given = [condition for condition in conditions if condition]
    return f"AND({','.join(given)})" if len(given) > 1 else "".join(given)
