"""The reasons to doubt the result of an equation."""

from xl_isoquant.functions.model_inputs import MOST_RELATIVE_U
from xl_isoquant.sheets import Book, Step, first_that_holds
from xl_isoquant.steps.coverage.cautions import Doubts, doubt_limits, doubt_simulation
from xl_isoquant.templates.model.inputs import QUANTITIES

TOO_NARROW = "[simulated.too_narrow]=TRUE"
_ADVICE = f'IF({TOO_NARROW},""," Quote the Monte Carlo interval.")'


def cautions(book: Book) -> None:
    doubts = Doubts(book)
    for call in ("gum", "kragten", "budget"):  # the cautions below say their warnings, also with no add-in
        book.warnings_of(call, "First order", unless="TRUE")
    _inputs(doubts)
    doubt_limits(doubts, "[value]")
    doubts.add(
        "the Monte Carlo interval is too narrow, but not the one above",
        TOO_NARROW,
        "The trials ignore the degrees of freedom of an input, so their interval is too narrow: do not quote "
        "it. On Data, give a mean of few readings the distribution t.",
        from_core=True,
    )
    doubt_simulation(doubts, _ADVICE)
    _correlations(doubts)
    doubts.finish()


def _inputs(doubts: Doubts) -> None:
    value, u = "ABS([@known.value])", "[@known.u]"
    words = first_that_holds(
        (
            f"AND({value}>0,{u}>{MOST_RELATIVE_U}*{value})",
            f"its uncertainty is over {MOST_RELATIVE_U} times its value. Check that the two are in the same "
            "unit, and are not swapped",
        ),
        ("COUNTIF([chain.input],[#])=0", "the result does not use it. Check the equation, or delete its row"),
        (
            f'AND({u}>0,[@parts.part]&""="0")',
            "first order finds no effect of it, and may understate the uncertainty. Check the equation, and "
            "compare with the Monte Carlo figures",
        ),
        (
            'AND([@quantities.distribution]="t",[@quantities.df]="")',
            "it has the distribution t but no degrees of freedom, so it counts as normal. Give them",
        ),
        otherwise="",
    )
    doubts.book.checks.heading("Is there a reason to doubt an input?", "The rows are those of Data.")
    doubts.book.checks.table(
        "quantity_doubt",
        QUANTITIES,
        Step("name", "Input", '"Input "&[@known.name]', text=True),
        Step("words", "The reason", words, text=True, width=36),
        when='[@parts.name]<>""',
    )
    doubts.add_in("an input needs a check", "Inputs", "[quantity_doubt.words]", "[quantity_doubt.name]")


def _correlations(doubts: Doubts) -> None:
    first, second = (f"INDEX([quantities.df],[@pair.{side}])" for side in ("first", "second"))
    words = first_that_holds(
        (
            f"{first}<>{second}",
            "the two are correlated but have different degrees of freedom. The GUM's formula does not cover "
            "that, so k is rough",
        ),
        otherwise="",
    )
    book = doubts.book
    book.checks.heading(
        "Is there a reason to doubt a correlation?", "The rows are those of Data correlations."
    )
    book.checks.table(
        "pair_doubt",
        book.rows["correlations"],
        Step("words", "The reason", words, text=True, width=36),
        when="N([@pair.size])>0",
    )
    doubts.add_in("k is rough", "Correlations", "[pair_doubt.words]", "[pairs.name]")
