"""The Worked sheet: one sample, from its weighings to its line of the Report."""

from xl_isoquant.sheets import Book, Worked
from xl_isoquant.templates.purity.inputs import STUDENT

_MOST_PORTIONS = 12


def worked(page: Worked, book: Book) -> None:
    line = page.choose(
        "Sample and analyte",
        book.rows["weighings"],
        "[@group.which]",
        when='[@line.n]<>""',
        first="MATCH(MAX([line.n]),[line.n],0)",
    )
    page.at(line, "line", "overview")

    def portions(*columns: str) -> None:
        where = f"[member.line]={line}"
        page.table("Each portion", "[portion.which]", *columns, where=where, most=_MOST_PORTIONS)

    page.heading("The purity", "Each Σ runs over the portions. % is by mass.")
    page.in_words("[portion.volume]", "typed in on Data, or else on Method")
    portions("[weighings.conc]", "[portion.volume]", "[weighings.mass]", "[portion.purity]")
    page.step("[line.n]", words="the number of those portions")
    page.step("[line.purity]")
    _concentration(page)
    page.heading("The uncertainty of each measurement")
    page.steps("[volume_expanded]", "[volume_k]", "[u_volume]", "[mass_expanded]", "[mass_k]", "[u_mass]")
    portions("[portion.from_concentration]", "[portion.from_volume]", "[portion.from_mass]", "[portion.u]")
    _result(page)


def _concentration(page: Worked) -> None:
    page.heading("The uncertainty of the concentration")
    page.step("[line.mean_conc]")
    for side, words in (("lower", "below"), ("upper", "above")):
        page.step(f"[line.{side}]", words=f"the next level {words} C_mean, or else the nearest")
        page.step(f"[line.u_{side}]", words="typed in on Method levels")
    page.step("[line.u_conc]")


def _result(page: Worked) -> None:
    page.heading("The result")
    page.steps("[line.var_measurement]", "[rounding]", "[line.var_rounding]")
    page.steps("[reference_purity]", "[line.var_reference]")
    page.step("[line.scatter]", when=f'{page.value("[line.known]")}=""')
    page.step("[line.known]", "Heterogeneity, as given", "typed in on Data")
    page.steps("[line.var_heterogeneity]", "[line.u]")
    student = f'[coverage]="{STUDENT}"'
    page.step("[line.df]", words="the fewer of those of C1 and C2, on Method levels", when=student)
    page.step("[line.t_conc]", words="two-sided, for 95 % and ν_C", when=student)
    page.step("[normal_factor]", words="two-sided, for 95 %", when=student)
    page.step("[line.t_portions]", words="two-sided, for 95 % and p − 1; z if h is given", when=student)
    page.step("[line.covering]", when=student)
    page.steps("[line.expanded]", "[line.k]")
    page.step(
        "[overview.result]",
        "The Report says",
        "w_mean ± U, both rounded to the second digit of U",
        result=True,
    )
    page.says("Its remark", f"={page.value('[overview.remark]')}")
