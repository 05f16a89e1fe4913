"""The sheets Workings operations and Workings Kragten: the operations in order, and their repetitions."""

from itertools import accumulate

from xl_isoquant.sheets import Book, Sheet, Step, first_that_holds
from xl_isoquant.templates.model.inputs import QUANTITIES
from xl_isoquant.templates.model.rules import FAMILIES, RULES, one_of

_NAMES = "{" + ",".join(f'"{name}"' for name in RULES) + "}"
_BEFORE = list(
    accumulate((len(family.rules) for family in FAMILIES[:-1]), initial=0)
)  # rules before a family


def workings_operations(book: Book) -> None:
    _order(sheet := book.add_sheet("Workings operations", after=book.workings), book.rows["operations"])
    _raised_results(book.workings)
    _kragten(book.add_sheet("Workings Kragten", after=sheet), book.rows["operations"])


def _order(sheet: Sheet, rows: int) -> None:
    def word(column: str) -> str:
        return f"INDEX([words.{column}],[@at])"

    step_result = f'COUNTIF([words.rank_step],"<="&({word("slot")}-{QUANTITIES}))'
    operand = f'IF({word("left")}="",{word("right")},{word("left")})'
    first = f"IF(N({word('slot')})>{QUANTITIES},{step_result},{operand})"
    family = "+".join(f"([@code]>{before})" for before in _BEFORE[1:])
    known = "N([@code])>0"
    sheet.heading("The operations, in the order in which they are worked out")
    sheet.fields(Step("last", "Operations", "COUNT([order.at])", symbol="last row"))
    sheet.table(
        "order",
        rows,
        Step("at", "Row of its word", 'IFERROR(MATCH([#],[words.rank],0),"")', when="[readable]"),
        Step("word", "As typed", word("word"), text=True, width=12),
        Step("operation", "Operation", word("operation"), text=True, width=12),
        Step("code", "Its number", f"IFERROR(MATCH([@operation],{_NAMES},0),0)"),
        Step("family", "Its family", f"1+{family}", when=known),
        Step(
            "rule",
            "Its rule in that family",
            f"[@code]-CHOOSE([@family],{','.join(map(str, _BEFORE))})",
            when=known,
        ),
        Step("input", "Row of its input", word("slot"), when='[@operation]="input"'),
        Step("constant", "Its number, or how many are averaged", word("constant"), symbol="number"),
        Step("first", "Row of a", first, symbol="row of a"),
        Step("second", "Row of b", f'IF({word("left")}="","",{word("right")})', symbol="row of b"),
        Step("first_above", "Row of a, from the header", "[@first]+1", when="N([@first])>0"),
        Step("second_above", "Row of b, from the header", "[@second]+1", when="N([@second])>0"),
        Step("name", "In words", f'[#]&": "&{_in_words()}', text=True, width=24),
        Step("effect", "Its effect on the result", "INDEX([chain.effect],[last]+1-[#])", symbol="e"),
        when='[@at]<>""',
    )


def _in_words() -> str:
    a, b = '"row "&[@first]', '"row "&[@second]'
    return first_that_holds(
        ('[@first]=""', "=[@word]"),
        (f'{"INDEX([words.kind],[@at])"}="operator"', f'={a}&" "&[@word]&" "&{b}'),
        ('[@second]<>""', f'=[@operation]&"("&{a}&", "&{b}&")"'),
        ('[@operation]="same"', f'=[@word]&", which is "&{a}'),
        otherwise=f'=[@word]&"("&{a}&")"',
    )


def _raised_results(sheet: Sheet) -> None:
    result = f"INDEX([raised.a_1:value_{QUANTITIES}],[last],3*[#])"
    sheet.heading("The result, with each input in turn raised", "It is the last row of Workings Kragten.")
    sheet.table(
        "raised_result",
        QUANTITIES,
        Step("name", "Input", "[@shifts.name]", text=True),
        Step("value", "Result", result, symbol="the equation at x′"),
        when='[@shifts.name]<>""',
    )


def _kragten(sheet: Sheet, rows: int) -> None:
    sheet.heading(
        "The operations, with each input in turn raised by its standard uncertainty",
        "This table repeats the first one of Audit equation, with three columns for each input.",
    )
    sheet.table("raised", rows, *(step for n in range(1, QUANTITIES + 1) for step in _with_input_raised(n)))


def _with_input_raised(n: int) -> list[Step]:
    shifted, name = f"[shifts.shifted#{n}]", f"[known.name#{n}]"
    cells = {"a": f"[@a_{n}]", "b": f"[@b_{n}]", "c": "[@ops.given]"}
    usual = one_of("[@order.code]", [rule.value for rule in RULES.values()], **cells)
    return [
        *(
            Step(
                f"{operand}_{n}",
                operand,
                f"INDEX([..^value_{n}],[@order.{row}_above])",
                when=f'AND([@order.{row}_above]<>"",{shifted}<>"")',
            )
            for operand, row in (("a", "first"), ("b", "second"))
        ),
        Step(
            f"value_{n}",
            f'=IF({name}="","Input {n}",{name})&" raised"',
            f"IF([@order.input]={n},{shifted},{usual})",
            when=f'AND([@order.at]<>"",{shifted}<>"")',
        ),
    ]
