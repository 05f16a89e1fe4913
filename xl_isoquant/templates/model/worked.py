"""The Worked sheet: the result or a verdict, from the typed inputs to the Report."""

from xl_isoquant.sheets import Book, Worked
from xl_isoquant.steps.coverage.worked import (
    LIMITS,
    VALIDITY,
    Topics,
    worked_conformity,
    worked_factor,
    worked_statement,
    worked_validity,
)
from xl_isoquant.templates.model.inputs import QUANTITIES

_RESULT, _KRAGTEN = _TOPICS = "The result and its uncertainty", "The uncertainty by Kragten's method"
_MOST_OPERATIONS, _MOST_PAIRS = 60, 15


def worked(page: Worked, book: Book) -> None:
    topics = Topics(page, _TOPICS)
    first_order = topics.chosen(_RESULT, VALIDITY, *LIMITS)
    _inputs(page)
    _equation(page, first_order)
    _budget(page, first_order)
    worked_statement(page, "y", topics.chosen(_RESULT))
    _kragten(page, topics.chosen(_KRAGTEN))
    worked_validity(page, topics)
    worked_conformity(page, topics)


def _each_input(page: Worked, *columns: str, when: str = "") -> None:
    page.table("Input", "[known.name]", *columns, where='[known.name]<>""', most=QUANTITIES, when=when)


def _each_pair(page: Worked, *columns: str) -> None:
    columns = "[correlations.coefficient]", *columns
    page.table("Correlated inputs", "[pairs.name]", *columns, where='[pairs.name]<>""', most=_MOST_PAIRS)


def _inputs(page: Worked) -> None:
    page.heading("The inputs")
    page.in_words("[known.amount]", "as given; if it is relative, that share of |x|")
    page.in_words(
        "[known.divisor]",
        "1 if standard; k if expanded; for a half-width, √3 if rectangular, √6 if triangular, √2 if arcsine",
    )
    page.same("[known.value]")
    _each_input(page, "[quantities.value]", "[known.amount]", "[known.divisor]", "[known.u]")
    page.says("The equation", "=[shown_equation]")


def _equation(page: Worked, when: str) -> None:
    page.heading("The equation, one operation to a row", when=when)
    page.in_words("[ops.value]", "the value of the operation")
    page.in_words("[for_a.slope]", "the slope of v for the first row that it names")
    page.in_words("[for_b.slope]", "the slope of v for the second row that it names")
    page.in_words(
        "[order.effect]", "1 in the last row. Any other row gets e·v_a or e·v_b from each row that names it"
    )
    columns = "[ops.value]", "[for_a.slope]", "[for_b.slope]", "[order.effect]"
    page.table("Row", "[ops.name]", *columns, where='[ops.name]<>""', most=_MOST_OPERATIONS)
    page.step("[value]", words="v of the last row")


def _budget(page: Worked, when: str) -> None:
    page.heading("The budget", when=when)
    page.in_words("[parts.slope]", "the sum of e over the rows that are this input")
    page.in_words("[parts.part]", "c_i·u(x)")
    page.in_words("[parts.term]", "u_i², plus K of each correlation that it has")
    _each_input(page, "[parts.slope]", "[parts.part]", "[parts.term]", "[parts.share]")
    page.in_words("[pairs.part_1]", "u_i of the first input")
    page.in_words("[pairs.part_2]", "u_i of the second input")
    _each_pair(page, "[pairs.part_1]", "[pairs.part_2]", "[pairs.term]")
    page.step("[variance]", words="ΣV_i")
    page.step("[u_combined]")
    page.in_words(
        "[parts.set_share]",
        "S_i. Correlated inputs with the same ν are one set, and its first input takes all their shares",
    )
    columns = "[quantities.df]", "[parts.set_share]", "[parts.spread]"
    page.table(
        "Input with few observations", "[known.name]", *columns, where='[parts.spread]<>""', most=QUANTITIES
    )
    worked_factor(page)
    page.step("[expanded]")


def _kragten(page: Worked, when: str) -> None:
    page.heading("Kragten's table", when=when)
    page.step("[last_value]", "Result", "the equation at the values x")
    page.in_words("[shifts.result]", "the equation, with x′ for this input and x for the others")
    _each_input(page, "[shifts.shifted]", "[shifts.result]", "[shifts.change]")
    page.in_words("[pairs.change_1]", "Δy of the first input")
    page.in_words("[pairs.change_2]", "Δy of the second input")
    _each_pair(page, "[pairs.change_1]", "[pairs.change_2]", "[pairs.kragten]")
    page.step("[u_kragten]", words="√(ΣΔy² + 2·ΣK′)")
    page.step(
        "[methods.method_1#2]", "The Report says", "u_K, to the third digit of the first-order u", result=True
    )
