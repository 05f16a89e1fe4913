"""The lines of the Worked sheet for coverage, the simulation and conformity."""

from collections.abc import Sequence

from xl_isoquant.sheets import Worked, by_row, words_by_row
from xl_isoquant.steps.coverage.settings import SIDES, mark

VALIDITY = "First order against Monte Carlo"
LIMITS = tuple(f"The verdict on the {side} limit" for side in SIDES)


class Topics:
    """The Worked sheet's list: a template's own figures, then the validity and each limit that is given."""

    def __init__(self, page: Worked, own: Sequence[str]) -> None:
        self._titles = [*own, VALIDITY, *LIMITS]
        offered = ['[u_combined]<>""'] * (len(own) + 1) + [f'[{side}_excess]<>""' for side in SIDES]
        self._row = page.choose("Figure", len(self._titles), words_by_row(*self._titles), by_row(*offered))

    def chosen(self, *titles: str) -> str:
        """A formula for whether one of these is chosen."""
        return f"OR({','.join(f'{self._row}={self._titles.index(title) + 1}' for title in titles)})"


def worked_factor(page: Worked) -> None:
    page.steps("[spread]", "[df]")
    page.step("[whole_df]", words="the whole part of ν_eff")
    page.step("[confidence]")
    page.step("[coverage_factor]", words="Student's t, two-sided, from a table, for P and ν_int")


def worked_statement(page: Worked, value: str, when: str) -> None:
    """The Report's line Result. `value` is the result's symbol."""
    page.heading("The Report", when=when)
    page.says("Rounding", f"U is rounded to two significant digits, and {value} to match.")
    page.quote("[shown_result]", "The Report says")


def worked_validity(page: Worked, topics: Topics) -> None:
    page.heading(VALIDITY, when=topics.chosen(VALIDITY))
    page.steps("[low]", "[high]", "[trials_low]", "[trials_high]", "[d_low]", "[d_high]", "[digits]")
    page.step("[tolerance]", words="half a unit in the last of the first n_dig digits of u")
    page.says("The rule", "First order is valid if neither distance is larger than δ.")
    page.quote("[validity]", "The Report says")


def worked_conformity(page: Worked, topics: Topics) -> None:
    page.heading("The guard band", when=topics.chosen(*LIMITS))
    page.step("[certainty]")
    page.step("[guard]", words="Student's t, one-sided, from a table, for P_c and ν_int")
    for side, title in zip(SIDES, LIMITS, strict=True):
        page.heading(title, when=topics.chosen(title))
        page.steps(f"[{side}_limit]", f"[{side}_excess]", f"[{side}_decision]")
        page.step(f"[{side}_probability]", words=f"Student's distribution above z_{mark(side)}, for ν_int")
        page.step(f"[{side}_verdict]")
        rule = "That verdict stands, unless first order is not valid and the trials reach the limit."
        page.says("The rule", rule)
        page.quote(f"[shown_{side}]", "The Report says")
