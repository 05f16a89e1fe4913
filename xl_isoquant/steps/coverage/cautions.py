"""The reasons to doubt a single result: in full under Cautions, and in a few words under the result."""

from xl_isoquant.core.trials import EXTREME_TRIALS, MOST_BEYOND
from xl_isoquant.functions.uncertainty_slips import PER_CENT_LIMIT
from xl_isoquant.sheets import Book, Step
from xl_isoquant.sheets.formulas import literal
from xl_isoquant.steps.coverage.settings import SIDES

TRIALS_BEYOND = f"MAX([low]-[trials_low],[trials_high]-[high])>{MOST_BEYOND}*([high]-[low])/2"


class Doubts:
    """Each doubt has a `reason` of a few words. `finish` joins those that hold in the field `reasons`."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._reasons: list[Step] = []

    def add(self, reason: str, condition: str, message: str, from_core: bool = False) -> None:
        self.book.caution(_label(reason), condition, message)
        self._name(reason, condition, from_core)

    def add_in(self, reason: str, label: str, words: str, named_by: str = "") -> None:
        """For a column of `words` that is blank in sound rows."""
        self.book.caution_in(label, words, named_by)
        self._name(reason, f'COUNTIF({words},"?*")>0')

    def add_call(self, reason: str, call: str, about: str, unless: str = "FALSE") -> None:
        """For the warnings of a call of single values, in the add-in's words."""
        self.book.warnings_of(call, about, unless=unless)
        self._name(reason, f'AND([{call}.warning]<>"",NOT({unless}))', from_core=True)

    def finish(self) -> None:
        joined = "&".join(f"[{step.name}]" for step in self._reasons)
        self.book.checks.heading("The remark under the result", "Each reason is blank unless it holds.")
        self.book.checks.fields(*self._reasons, Step("reasons", "Those that hold", joined, text=True))

    def _name(self, reason: str, condition: str, from_core: bool = False) -> None:
        formula = f'IFERROR(IF({condition},{literal(f"; {reason}")},""),"")'
        name = f"reason_{len(self._reasons) + 1}"
        self._reasons.append(Step(name, _label(reason), formula, text=True, from_core=from_core))


def _label(reason: str) -> str:
    return reason[0].upper() + reason[1:]


def doubt_simulation(doubts: Doubts, cure: str) -> None:
    """What the trials show. `cure` is a formula for what to do where first order is too narrow."""
    # The cautions below say its warnings. Those about its inputs are the first-order call's too.
    doubts.book.warnings_of("simulated", "Monte Carlo", unless="TRUE")
    doubts.book.warnings_of("histogram", "Monte Carlo", unless="TRUE")
    doubts.add(
        "the trials reach well beyond first order",
        f'IF([trials_low]="",FALSE,{TRIALS_BEYOND})',
        f'="The Monte Carlo interval reaches beyond the first-order one by over {100 * MOST_BEYOND:g} % of '
        f'U, so the result may be less certain than it says."&{cure}',
    )
    doubts.add(
        "some trials have no value",
        "N([simulated.failed])>0",
        '="There is no value in "&[simulated.failed]&" of the Monte Carlo trials, so an input reaches values '
        'that the calculation cannot take. Check the uncertainties."',
        from_core=True,
    )
    doubts.add(
        "the trials have no stable u",
        f"ISNUMBER(FIND({literal(EXTREME_TRIALS)},[simulated.warning]))",
        "A few extreme trials dominate the Monte Carlo mean and standard uncertainty, which change with the "
        "seed. Do not quote those two.",
        from_core=True,
    )


def doubt_limits(doubts: Doubts, value: str) -> None:
    """`value` is the result on Audit."""
    low, high = PER_CENT_LIMIT
    for side in SIDES:
        # Its u is computed, so that is no slip. Its warning about the limit is the caution below.
        doubts.book.warnings_of(f"{side}_test", f"The {side} limit", unless="TRUE")
        limit = f"N([{side}_limit])"
        doubts.add(
            f"the unit of the {side} limit",
            f"AND({limit}<=1,N({value})>{low}*{limit},N({value})<{high}*{limit})",
            f"The result is about 100 times the {side} limit. A cell that shows 10% holds 0.1: type the "
            "limit in the unit of the result, with no per cent sign.",
        )
