"""The Report: the methods side by side, charts and each set's budget. A second sheet has the references."""

from xl_isoquant.core.nordtest import COVERAGE_FACTOR
from xl_isoquant.core.proficiency import ACTION_Z, WARNING_Z
from xl_isoquant.sheets import NO_ADDIN_BANNER, Book, Chart, Series, Sheet, Step, limit_lines

TURNS = (1, 2)
_LISTED = 'IFERROR(TRIM([@lines.analyte])<>"",FALSE)'


def _name(turn: int) -> str:
    return f'IFERROR(TRIM([methods.name#{turn}]),"?")'


def _of(column: str, turn: int) -> str:
    """This line's value by the first or the second method."""
    return f'IF({turn}>[method_count],"",INDEX([{column}],([#]-1)*[method_count]+{turn}))'


def _title(turn: int, words: str) -> str:
    return f'=IF({turn}>[method_count],"","{words}")'


def _legend(turn: int) -> str:
    """The method's name. A space for none, as a chart names a series with no name after its column."""
    return f'=IF({turn}>[method_count]," ",IF({_name(turn)}="","Recoveries",{_name(turn)}))'


_SIDES = f'=IF([method_count]=2,"Left: "&{_name(1)}&". Right: "&{_name(2)}&". ","")&"In per cent."'


def _line_names() -> list[Step]:
    return [
        Step("number", "Line", "[#]", width=2),
        Step("analyte", "Analyte", _of("sets.analyte", 1), text=True, width=4),
        Step("level", "Level", _of("sets.level", 1), text=True, width=2),
    ]


def report(book: Book) -> None:
    sheet = book.report
    hampel = '"Outliers (Hampel, "&[threshold]&"): "&SUM([wanted.rejected])&"."'
    screening = f'IF([screens],{hampel},"No screening.")'
    limits = '"Mean "&[recovery_low]&" to "&[recovery_high]&" %; RSD and u(c) up to "&[spread_limit]&" %. "'
    z_count, z_good = "COUNT([scores.z])", 'COUNTIF([scores.verdict],"satisfactory")'
    sheet.fields(
        Step("criteria", "Criteria", f'IFERROR({limits}&{screening},"")', text=True),
        *(
            Step(
                f"summary_{turn}",
                f'=IF({turn}>[method_count],"",IF({_name(turn)}="","Outcome",{_name(turn)}))',
                _summary(turn),
                text=True,
            )
            for turn in TURNS
        ),
        Step(
            "z_summary",
            "Proficiency tests",
            f'IF({z_count}=0,"No z-scores.",'
            f'IF({z_good}={z_count},"All "&{z_count}&" z-scores are satisfactory.",'
            f'"Not satisfactory: "&({z_count}-{z_good})&" of "&{z_count}&" z-scores."))',
            text=True,
            good=("All",),
            bad=("Not s",),
        ),
    )
    sheet.heading("Recovery and uncertainty", _SIDES)
    sheet.table("overview", book.rows["lines"], *_line_names(), *_side(1), *_side(2), when=_LISTED)
    sheet.charts(_uncertainty_chart(), _recovery_chart())
    _budgets(book)
    _references(book, book.add_sheet("Report references", after=sheet))


def _summary(turn: int) -> str:
    def total(column: str) -> str:
        return f"SUMIFS([{column}],[sets.turn],{turn})"

    lacking = f'COUNTIF([overview.verdict_{turn}],"no result")'
    passed, judged = f'COUNTIF([overview.verdict_{turn}],"pass")', f"COUNT([overview.mean_{turn}])"
    return (
        f'IF({turn}>[method_count],"",IF({judged}=0,"No result yet.",'
        f'{passed}&" of "&{judged}&" lines pass. "&{total("wanted.outside")}&" of "&{total("budget.n")}'
        f'&" single recoveries are outside the limits."&IF({lacking}>0," No result: "&{lacking}&".","")))'
    )


def _side(turn: int) -> list[Step]:
    mean, rsd, u = (f"[@{name}_{turn}]" for name in ("mean", "rsd", "u"))
    misses = (
        f'IF(OR(ROUND({mean},9)<[recovery_low],ROUND({mean},9)>[recovery_high]),", mean","")'
        f'&IF(ROUND(N({rsd}),9)>[spread_limit],", RSD","")&IF(ROUND(N({u}),9)>[spread_limit],", u(c)","")'
    )
    judged = f'IF({misses}<>"","fail:"&MID({misses},2,20),IF(COUNT({rsd},{u})=2,"pass","too few"))'
    judged = f'IF(COUNT([recovery_low],[recovery_high],[spread_limit])<3,"no limits",{judged})'
    verdict = f'IF({turn}>[method_count],"",IF({mean}="","no result",{judged}))'
    numbers = ("mean", "Mean", 3), ("rsd", "RSD", 2), ("u", "u(c)", 2)
    return [
        *(
            Step(
                f"{name}_{turn}", _title(turn, words), _of(f"budget.{name}", turn), format="0.0", width=width
            )
            for name, words, width in numbers
        ),
        Step(
            f"verdict_{turn}",
            _title(turn, "Verdict"),
            verdict,
            text=True,
            width=5,
            good=("pass",),
            bad=("fail",),
        ),
    ]


def _budgets(book: Book) -> None:
    book.report.heading(
        "The budget of each set",
        f"Terms are in per cent; U = {COVERAGE_FACTOR} u(c). "
        "u(Rw) is the recoveries' RSD unless a control RSD is given.",
    )
    terms = (
        ("u_rw", "u(Rw)"),
        ("rms_bias", "RMS"),
        ("u_ref", "u(ref)"),
        ("u_bias", "u(bias)"),
        ("expanded", "U"),
    )
    book.report.table(
        "listing",
        2 * book.rows["lines"],
        Step("set", "Set", 'TRIM([@sets.analyte]&" "&[@sets.level]&" "&[@sets.method])', text=True, width=6),
        Step("n", "Kept", "[@budget.n]", width=2),
        Step("rejected", "Outliers", "[@wanted.rejected]", width=3),
        Step("outside", "Outside limits", "[@wanted.outside]", width=3),
        *(
            Step(name, label, f"[@budget.{name}]", format="0.0", width=3 if name == "u_bias" else 2)
            for name, label in terms
        ),
        Step("remark", "Remark", "[@sets.remark]", text=True, width=7),
        when='[@sets.line]<>""',
        used_rows="[set_count]",
    )


def _uncertainty_chart() -> Chart:
    name = 'TRIM([@overview.analyte]&" "&[@overview.level])'
    bars = [Series(_legend(turn), name, f"[@overview.u_{turn}]") for turn in TURNS]
    limit = Series("Limit", name, "[spread_limit]", "dashed", when='[@overview.analyte]<>""', colour="red")
    return Chart("Combined uncertainty", "", "u(c) (%)", [*bars, limit], "column", y_range=(0, None))


def _recovery_chart() -> Chart:
    turn = "INDEX([sets.turn],[@each_recoveries.set])"
    x = f"INDEX([sets.line],[@each_recoveries.set])+0.3*({turn}-([method_count]+1)/2)"
    kept = [Series(_legend(n), x, "[@screened.kept]", when=f"{turn}={n}") for n in TURNS]
    rejected = Series(
        "Outlier", x, "[@each_recoveries.recovery]", when='[@screened.verdict]="outlier"', colour="black"
    )
    limits = limit_lines("Limits", "MAX([sets.line])", "[recovery_low]", "[recovery_high]")
    return Chart("Single recoveries", "Line", "Recovery (%)", [*kept, rejected, *limits], x_range=(0, None))


def _references(book: Book, sheet: Sheet) -> None:
    sheet.text('=IFERROR([shown_subject],"")', strong=True)
    sheet.text(f'=IF([no_addin],"{NO_ADDIN_BANNER}",[shown_origin])', lines=2)
    sheet.heading(
        "u(c) by each route",
        "From spiked samples, certified reference materials (CRM) and proficiency tests (PT). "
        "Pairs is the RSD of duplicates.",
    )
    sheet.text(_SIDES)
    routes = (
        ("budget.u", "Spikes"),
        ("by_materials.u", "CRM"),
        ("by_rounds.u", "PT"),
        ("pairs.rsd", "Pairs"),
    )
    columns = [
        Step(f"{column.split('.')[0]}_{turn}", _title(turn, words), _of(column, turn), format="0.0", width=3)
        for turn in TURNS
        for column, words in routes
    ]
    sheet.table("routes", book.rows["lines"], *_line_names(), *columns, when=_LISTED)
    last = "MAX([each_score.row])"
    warning = limit_lines("Warning", last, str(WARNING_Z), str(-WARNING_Z), colour="orange")
    action = limit_lines("Action", last, str(ACTION_Z), str(-ACTION_Z))
    scores = [Series("z", "[#]", "[@scores.z]"), *warning, *action]
    sheet.charts(Chart("z-scores", "Row", "z", scores, x_range=(0, None)), lines=16)
    sheet.heading("Proficiency tests")
    method = 'IF(TRIM([@rounds.method])="",[methods.name#1],[@rounds.method])'
    typed = ("result", "Result"), ("assigned", "Assigned"), ("sd", "SD")
    sheet.table(
        "z_list",
        book.rows["rounds"],
        Step("row", "Row", "[#]", width=2),
        Step("name", "Round or sample", 'IFERROR(TRIM([@rounds.name]),"?")', text=True, width=6),
        Step("analyte", "Analyte", 'IFERROR(TRIM([@rounds.analyte]),"?")', text=True, width=4),
        Step("method", "Method", f'IFERROR(TRIM({method}),"?")', text=True, width=3),
        *(
            Step(n, label, f'IFERROR(IF([@rounds.{n}]="","",[@rounds.{n}]),"?")', width=3)
            for n, label in typed
        ),
        Step("z", "z", "[@scores.z]", format="0.00", width=3),
        Step(
            "verdict",
            "Verdict",
            'IF([@scores.z]="","no score",[@scores.verdict])',
            text=True,
            width=5,
            good=("satisfactory",),
            bad=("questionable", "unsatisfactory"),
        ),
        when='[@each_score.row]<>""',
        used_rows=last,
    )
