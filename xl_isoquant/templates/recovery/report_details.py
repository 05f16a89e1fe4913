"""The Report's other sheets: charts and u(c) by each route, each set's budget, and the z-scores."""

from xl_isoquant.core.nordtest import COVERAGE_FACTOR
from xl_isoquant.core.proficiency import ACTION_Z, WARNING_Z
from xl_isoquant.sheets import (
    EXCLUDED,
    Book,
    Chart,
    Series,
    Sheet,
    Step,
    first_that_holds,
    limit_lines,
    sentence,
)
from xl_isoquant.templates.recovery.report import LISTED, SIDES, TURNS, header, line_names, of_method
from xl_isoquant.templates.recovery.sources import set_rows

_LINE = "Line (#) on the Report"


def report_details(book: Book) -> None:
    book.details.charts(_uncertainty_chart(), lines=13)
    book.details.charts(_recovery_chart(), lines=13)
    _routes(book.details, book.rows["lines"])
    budgets = book.add_sheet("Report budgets", after=book.details)
    _budgets(budgets, set_rows(book.rows))
    _scores(book.add_sheet("Report scores", after=budgets), book.rows["rounds"])


def _legend(turn: int) -> str:
    return f'=IF({turn}>[method_count],"No second method",IF([method_{turn}]="","Results",[method_{turn}]))'


def _beside(line: str, turn: int | str) -> str:
    """The x of a line's points, a little to its left or right if there are two methods."""
    return f"{line}+0.3*({turn}-([method_count]+1)/2)"


def _uncertainty_chart() -> Chart:
    bars = [Series(_legend(n), _beside("[#]", n), f"[@overview.u_{n}]", "bars") for n in TURNS]
    series = [*bars, *limit_lines("Limit", "[line_count]", "[spread_limit]")]
    return Chart("Combined uncertainty", _LINE, "u(c) (%)", series, whole_x=True, y_range=(0, None))


def _recovery_chart() -> Chart:
    line, turn = (f"INDEX([sets.{column}],[@qc.set])" for column in ("line", "turn"))
    x = _beside(line, turn)
    kept = [Series(_legend(n), x, "[@screened.kept]", when=f"{turn}={n}") for n in TURNS]
    rejected = Series(
        "Outlier", x, "[@each_qc.recovery]", when='[@screened.verdict]="outlier"', colour="black"
    )
    limits = limit_lines("Limits", "[line_count]", "[recovery_low]", "[recovery_high]")
    return Chart("Single recoveries", _LINE, "Recovery (%)", [*kept, rejected, *limits], whole_x=True)


def _budgets(sheet: Sheet, rows: int) -> None:
    def term(name: str, label: str, width: int) -> Step:
        return Step(name, label, f"[@budget.{name}]", unit="%", format="0.0", width=width)

    sheet.heading(
        "The uncertainty budget of each set",
        "A set is one analyte at one level by one method. u(Rw) is the RSD of its recoveries, unless a "
        "control RSD is given. RMS is the root mean square of the bias, and u(ref) is the uncertainty of the "
        f"spiked amount. U is the expanded uncertainty (k = {COVERAGE_FACTOR}), in per cent of the "
        "true value.",
    )
    sheet.table(
        "listing",
        rows,
        Step("set", "Set", "[@sets.name]", text=True, width=5, lines=2),
        Step("n", "Kept", "[@budget.n]", width=2),
        Step("rejected", "Outliers", "[@wanted.rejected]", width=3),
        Step("outside", "Outside limits", "[@wanted.outside]", width=3),
        term("u_rw", "u(Rw)", 2),
        term("rms_bias", "RMS", 2),
        term("u_ref", "u(ref)", 3),
        term("u_bias", "u(bias)", 3),
        term("expanded", "U", 2),
        Step("remark", "Remark", sentence("[@status.remark]"), text=True, width=7, lines=2),
        when='[@sets.line]<>""',
        used_rows="[set_count]",
    )


def _routes(sheet: Sheet, rows: int) -> None:
    routes = (
        ("budget", "budget.u", "Spikes", 3),
        ("unscreened", "budget.u_unscreened", "All", 2),
        ("by_materials", "by_materials.u", "CRM", 2),
        ("by_rounds", "by_rounds.u", "PT", 2),
        ("pairs", "pairs.rsd", "Pairs", 3),
    )
    columns = [
        Step(f"{name}_{n}", header(words, n), of_method(column, n), format="0.0", width=width)
        for n in TURNS
        for name, column, words, width in routes
    ]
    sheet.heading(
        "The combined uncertainty by each route",
        "u(c) is estimated from spiked samples (Spikes), from certified reference materials (CRM) and from "
        "proficiency tests (PT). Choose the route whose materials are most like your samples, and do not add "
        "them. All is u(c) from the spiked samples with the rejected outliers too. "
        "Pairs is the pooled RSD of the duplicates. A cell is blank if that route has no result.",
    )
    sheet.text(SIDES)
    sheet.table("routes", rows, *line_names(5), *columns, when=LISTED, used_rows="[line_count]")


def _scores(sheet: Sheet, rows: int) -> None:
    last, is_excluded = "MAX([score.row])", '[@rounds.exclude]<>""'
    warning = limit_lines("Warning limits", last, str(WARNING_Z), str(-WARNING_Z), colour="orange")
    action = limit_lines("Action limits", last, str(ACTION_Z), str(-ACTION_Z))
    title = '=IF(COUNT([scores.z])=0,"There is no z-score to draw","The z-scores of the proficiency tests")'
    series = [Series("z-score", "[#]", "[@scores.z]"), *warning, *action]
    sheet.charts(Chart(title, "Row of the table below", "z", series, x_range=(0, None)), lines=11)
    verdict = first_that_holds(
        (is_excluded, EXCLUDED), ('[@scores.z]=""', "no score"), otherwise="=[@scores.verdict]"
    )
    sheet.heading("Proficiency tests")
    sheet.table(
        "z_list",
        rows,
        Step("row", "Row", "[#]", width=2),
        Step("name", "Round or sample", "TRIM([@rounds.name])", text=True, width=5),
        Step("analyte", "Analyte", "[@score.analyte]", text=True, width=4),
        Step("method", "Method", "[@score.method]", text=True, width=3),
        *(
            Step(name, label, f'IF({is_excluded},"",[@rounds.{name}])', width=width)
            for name, label, width in (("result", "Result", 3), ("assigned", "Assigned", 3), ("sd", "SD", 2))
        ),
        Step("z", "z", "[@scores.z]", format="0.00", width=2),
        Step(
            "verdict",
            "Verdict",
            verdict,
            text=True,
            width=4,
            good=("satisfactory",),
            bad=("questionable", "unsatisfactory"),
        ),
        Step("remark", "Remark", 'IF([@odd_score.words]="","","Check the units.")', text=True, width=4),
        when='[@score.row]<>""',
        used_rows=last,
    )
