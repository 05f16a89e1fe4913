"""The state of each row of typed input. `Book.problem_in` reports the first row at fault."""

from xl_isoquant.sheets.columns import Step
from xl_isoquant.sheets.formulas import first_that_holds

OK, EXCLUDED = "OK", "excluded"


def first_fault(*faults: tuple[str, str]) -> str:
    """A formula for a row's state: the words of the first condition that holds, or OK."""
    return f'IFERROR({first_that_holds(*faults)},"a cell holds a value that cannot be used")'


def faulty(*harmless: str) -> Step:
    """The column `faulty`: the row's number, unless its `state` is blank, OK or one of these words."""
    fine = ",".join(f'[@state]="{word}"' for word in ("", OK, *harmless))
    return Step("faulty", "Row, if it needs attention", "[#]", when=f"NOT(OR({fine}))")


def row_state(in_use: str, *faults: tuple[str, str]) -> list[Step]:
    """The columns `state`, which is OK or the row's first fault, and `faulty`, the row's number if so."""
    state = Step("state", "State", first_fault(*faults), text=True, when=in_use, good=(OK,), bad=("*",))
    return [state, faulty()]
