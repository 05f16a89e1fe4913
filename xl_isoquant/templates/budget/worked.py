"""The Worked sheet: the result, or one source of its uncertainty, from the typed values to the Report."""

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
from xl_isoquant.steps.curve.worked import worked_fit, worked_reading, worked_reading_sd
from xl_isoquant.templates.budget.inputs import BETWEEN_RUNS, COUNTED_ONCE, DEVICES, QC_LEVELS, SOLUTIONS
from xl_isoquant.templates.budget.results import SOURCES, curve

_RESULT, _DILUTION, _SOLUTIONS, _CALIBRATORS, _PRECISION = _TOPICS = (
    "The result and its uncertainty",
    "The uncertainty from the sample's dilution",
    "The solutions and their uncertainties",
    "The uncertainty from the calibrators",
    "The precision",
)
_MOST_POINTS, _MOST_RUNS = 30, 40
_IS_POINT = '[standard.conc]<>""'


def worked(page: Worked, book: Book) -> None:
    topics = Topics(page, _TOPICS)
    _glassware(page, topics.chosen(_DILUTION, _SOLUTIONS))
    _dilution(page, topics.chosen(_DILUTION))
    _solutions(page, topics.chosen(_SOLUTIONS))
    _reading(page, book, topics)
    _calibrators(page, topics)
    _precision(page, topics.chosen(_PRECISION))
    _combination(page, topics.chosen(_RESULT, *LIMITS))
    worked_statement(page, "x_s", topics.chosen(_RESULT))
    _linear_model(page, topics.chosen(VALIDITY))
    worked_validity(page, topics)
    worked_conformity(page, topics)


def _from_topic(page: Worked, field: str, topic: str) -> None:
    page.step(field, words=f"choose entry {_TOPICS.index(topic) + 1} of the list to follow it")


def _in_the_budget(page: Worked, row: int) -> None:
    page.step(f"[overview.u#{row}]", "The Report says", "the same, shown to three decimals", result=True)


def _glassware(page: Worked, when: str) -> None:
    def table(*columns: str) -> None:
        page.table("Pipette or flask", "[device.name]", *columns, where='[device.name]<>""', most=DEVICES)

    page.heading("The pipettes and flasks", "An empty value counts as zero.", when)
    page.step("[temperature]")
    page.same("[device.volume]")
    page.in_words("[device.divisor]", "the certificate's k; √3 if rectangular; √6 if triangular")
    table("[devices.volume]", "[devices.tolerance]", "[device.divisor]", "[device.certificate]")
    table("[devices.expansion]", "[device.temperature]", "[devices.repeatability]", "[device.u]")


def _dilution(page: Worked, when: str) -> None:
    page.heading("The sample's dilution", when=when)
    page.step("[taken]", words="V of the sample's pipette")
    page.step("[u_taken]", words="100·u(V) / V of that pipette")
    page.step("[portion]", words="V of the diluent's pipette")
    page.step("[u_portion]", words="100·u(V) / V of that pipette")
    page.step("[portions]", words="typed in, or else 1")
    page.steps("[diluent_share]", "[u_mixing]", "[u_dilution]")
    _in_the_budget(page, 1)


def _solutions(page: Worked, when: str) -> None:
    def table(title: str, rows: str, *columns: str) -> None:
        page.table(title, "[link.origin]", *columns, where=f'[{rows}]<>""', most=SOLUTIONS)

    page.heading("The solutions", when=when)
    table(
        "Stock",
        "made.u_stock",
        *(f"[solutions.{c}]" for c in ("certified", "expanded", "k")),
        "[made.u_stock]",
    )
    for column, words in {
        "volumes.aliquot": "V of the pipette that takes it",
        "volumes.u_aliquot": "100·u(V) / V of that pipette",
        "volumes.vessel": "V of the flask, or of the diluent's pipette",
        "volumes.u_vessel": "100·u(V) / V of that flask or pipette",
        "volumes.times": "typed in, or else 1. It is empty for a flask",
        "made.parent_conc": "C of the solution that it is made from",
        "made.conc": "C_0 for a stock, and otherwise C_p·V_a / V_t",
        "made.u_step": "whichever of u_0, u_f and u_m the solution has",
        "made.u_rel": "√(u_step² + the square of its parent's u_r(C))",
    }.items():
        page.in_words(f"[{column}]", words)
    table(
        "Dilution",
        "volumes.name",
        *(f"[volumes.{c}]" for c in ("aliquot", "u_aliquot", "vessel", "u_vessel")),
    )
    table("Dilution", "volumes.name", *(f"[volumes.{c}]" for c in ("times", "total", "u_flask", "u_mixed")))
    table("Solution", "made.name", *(f"[made.{c}]" for c in ("parent_conc", "conc", "u_step", "u_rel")))
    page.says("The Report says", "Report details lists C, u_step and u_r(C) of each solution.")


def _reading(page: Worked, book: Book, topics: Topics) -> None:
    fit, needs_line = curve(book), topics.chosen(_RESULT, _CALIBRATORS, VALIDITY)
    page.heading("The calibrators", when=needs_line)
    page.in_words(
        "[standard.conc]", f"C of its solution, from entry {_TOPICS.index(_SOLUTIONS) + 1} of the list"
    )
    columns = "[standard.conc]", "[standards.area]", "[standards.istd_area]", "[standard.response]"
    page.table("Calibrator", "[standard.name]", *columns, where=_IS_POINT, most=_MOST_POINTS)
    worked_fit(page, fit, "[standard.name]", _MOST_POINTS, when=needs_line)
    page.heading("The sample's concentration", when=needs_line)
    page.steps("[sample_area]", "[sample_istd_area]", "[sample_response]")
    worked_reading(page, fit, "[sample_conc]", prefix="sample_")
    page.heading("Its uncertainty from the line", when=topics.chosen(_RESULT))
    worked_reading_sd(page, fit, prefix="sample_")
    page.step("[sample_u]", when=f"NOT({COUNTED_ONCE})")
    page.steps("[line_sd]", "[line_u]", when=COUNTED_ONCE)
    page.step("[u_line]")
    page.heading("The result", when=topics.chosen(_PRECISION, *LIMITS))
    _from_topic(page, "[sample_conc]", _RESULT)


def _calibrators(page: Worked, topics: Topics) -> None:
    page.heading("Each calibrator's effect on the result", when=topics.chosen(_CALIBRATORS, VALIDITY))
    page.step("[lever]")
    page.same("[pulls.w]")
    page.in_words("[pulls.sd]", "typed in, or else S_w / √w")
    columns = (f"[pulls.{column}]" for column in ("pull", "by_x", "sd", "by_y"))
    page.table("Calibrator", "[standard.name]", *columns, where=_IS_POINT, most=_MOST_POINTS)
    page.heading("Each solution's effect on the result", when=topics.chosen(_CALIBRATORS))
    page.in_words("[effects.own]", "the sum of f over the points of this solution")
    page.in_words("[effects.total]", "F_own, plus F of each solution made from it")
    page.in_words("[effects.u_step]", f"from entry {_TOPICS.index(_SOLUTIONS) + 1} of the list")
    columns = (f"[effects.{column}]" for column in ("own", "total", "u_step", "part"))
    page.table("Solution", "[effects.name]", *columns, where='[effects.name]<>""', most=SOLUTIONS)
    page.step("[u_propagated]")
    page.step("[u_summed]", words="√Σ(u_r(C)² + u_D²) over the calibrators, from entries 2 and 3")
    page.step("[u_calibrators]")
    _in_the_budget(page, 2)


def _precision(page: Worked, when: str) -> None:
    def levels(*columns: str) -> None:
        named = (f"[level.{column}]" for column in columns)
        page.table("Level", "[level.nominal]", *named, where='[level.nominal]<>""', most=QC_LEVELS)

    page.heading("The repeatability", "Each Σ in a table runs over the runs of one level.", when)
    page.same("[run.mean]", "[run.sd]", "[run.n]", "[run.level_mean]")
    page.table(
        "Run at the level",
        "[run.nominal]",
        "[qc.mean]",
        "[qc.sd]",
        "[qc.n]",
        where='[run.n]<>""',
        most=_MOST_RUNS,
    )
    page.in_words("[level.df]", "N, less the number of runs")
    page.in_words("[level.weight]", "1 − θ for L_1, θ for L_2, and 0 for the others")
    levels("n", "mean", "df", "sd")
    page.step("[read_at]", words="x_s, or the nearest level if x_s is outside the levels")
    page.step("[level_below]", words="the highest level that is not above x_R")
    page.step("[level_above]", words="the level after L_1")
    page.step("[along]")
    levels("rsd", "weight", "part")
    page.steps("[u_qc]", "[qc_df]", "[qc_df_all]")
    _between_runs(page, f"AND({when},{BETWEEN_RUNS})")
    page.heading("The precision in the budget", when=when)
    page.steps("[u_precision]", "[df_qc]")
    _in_the_budget(page, 4)


def _between_runs(page: Worked, when: str) -> None:
    page.heading("The intermediate precision", "Only the levels with a weight at the result count.", when)
    for columns in (("runs", "size", "ms", "between"), ("sd", "df", "part", "spread")):
        named = (f"[anova.{column}]" for column in columns)
        page.table("Level", "[anova.nominal]", *named, where='[anova.nominal]<>""', most=2)
    page.steps("[u_intermediate]", "[intermediate_df]")


def _combination(page: Worked, when: str) -> None:
    page.heading("The combination", when=when)
    page.in_words("[source.u]", "u_D, u_cal, u_line and u_QC, from entries 2, 4, 1 and 5")
    page.in_words("[source.df]", "ν and ν_QC, from entries 1 and 5")
    columns = (f"[source.{column}]" for column in ("u", "df", "share", "spread"))
    page.table("Source", "[source.name]", *columns, where='[source.u]<>""', most=len(SOURCES))
    page.steps("[u_rel]", "[u_combined]")
    worked_factor(page)
    page.step("[expanded]")


def _linear_model(page: Worked, when: str) -> None:
    page.heading("The linear model", when=when)
    _from_topic(page, "[u_dilution]", _DILUTION)
    _from_topic(page, "[u_propagated]", _CALIBRATORS)
    _from_topic(page, "[u_precision]", _PRECISION)
    page.steps("[u_of_x]", "[u_of_y]", "[u_of_added]", "[u_model]", "[confidence]")
    page.step("[normal_factor]", words="two-sided, from a table of the normal distribution, for P")
