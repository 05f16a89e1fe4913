"""The Audit of the data, row by row: whether each row can be used, and what it adds to its set."""

from xl_isoquant.core.nordtest import FRACTION_BELOW
from xl_isoquant.core.outliers import SCORE_DECIMALS
from xl_isoquant.core.proficiency import ACTION_Z, WARNING_Z
from xl_isoquant.sheets import Book, Sheet, Step, faulty, first_that_holds
from xl_isoquant.templates.recovery.sets import DUPLICATES, MATERIALS, RECOVERIES, ROUNDS, Source, filled

_NOT_LISTED = '[@set]=""', "its analyte, level and method are not on Method"
_SOUND = '[@sound]<>""'


def _wanting(source: Source) -> list[tuple[str, str]]:
    return [
        (f"NOT({source.holds(n)})", f"{n.label.split(': ')[-1]}: type {n.kind.wanted}, or exclude the row")
        for n in source.numbers
    ]


def _table(book: Book, sheet: Sheet, source: Source, state: str, used: str, *steps: Step) -> None:
    name = f"each_{source.table}"
    sheet.heading(source.title, f"Row for row beside {source.sheet}.")
    sheet.table(
        name,
        book.rows[source.table],
        Step("set", "Set", source.set_number("sets"), when=source.used),
        Step("state", "Can be used?", state, when=used, text=True, width=34),
        Step("faulty", "Row, if not", "[#]", when='AND([@state]<>"",[@state]<>"OK")'),
        Step("stopped", "Set that it stops", "[@set]", when='[@faulty]<>""'),
        Step("sound", "Set, if it can be used", "[@set]", when='[@state]="OK"'),
        *steps,
        when=_SOUND,
    )
    book.problem_in(source.title, name, f"{source.sheet}, {source.title.lower()}, row")


def audit_recoveries(book: Book, sheet: Sheet) -> None:
    typed, found, unspiked, added = map(RECOVERIES.cell, ("recovery", "found", "unspiked", "added"))
    state = first_that_holds(
        (f"NOT({RECOVERIES.used})", "give the recovery or the concentrations, or exclude the row"),
        _NOT_LISTED,
        (f"AND({filled(typed)},{filled(found)})", "give the recovery or the concentrations, not both"),
        (f"ISNUMBER({typed})", "OK"),
        (filled(typed), "Recovery: type a number, or exclude the row"),
        (f"AND(ISNUMBER({found}),NOT({filled(unspiked)}))", "Found before spiking: type it, or 0 for none"),
        *_wanting(RECOVERIES),
    )
    begun = f"AND({RECOVERIES.kept},COUNTA({RECOVERIES.cell('analyte:added')})>0)"
    deviation, kept = "INDEX([sets.deviation],[@set])", '[@kept]<>""'
    beyond = f"ROUND([@score]-[threshold],{SCORE_DECIMALS})>0"
    rounded = "ROUND([@kept],9)"
    _table(
        book,
        sheet,
        RECOVERIES,
        state,
        begun,
        Step(
            "calculated",
            "From the concentrations",
            f"100*({found}-{unspiked})/{added}",
            when=f'AND([@set]<>"",COUNT({RECOVERIES.cell("found:added")})=3,IFERROR({added}>0,FALSE))',
            unit="%",
            source="Eq. 1",
            check="[@spiked.recovery]",
        ),
        Step("recovery", "Recovery", f"IF(ISNUMBER({typed}),{typed},[@calculated])", unit="%", symbol="R"),
        Step(
            "distance",
            "Distance from the median",
            'IF(INDEX([sets.median],[@set])="","",ABS([@recovery]-INDEX([sets.median],[@set])))',
            unit="%",
            symbol="|R−median|",
        ),
        Step(
            "score", "Hampel score", f'IF(N({deviation})>0,[@distance]/{deviation},"")', symbol="distance/MAD"
        ),
        Step(
            "verdict",
            "Verdict",
            f'IF(INDEX([sets.whole],[@set])="yes",'
            f'IF([@score]="","not tested",IF({beyond},"outlier","kept")),"")',
            text=True,
            width=12,
            bad=("outlier",),
            check="[@screened.verdict]",
        ),
        Step(
            "kept",
            "Recovery, if kept",
            'IF(OR([@verdict]="",[@verdict]="outlier"),"",[@recovery])',
            unit="%",
            check="[@screened.kept]",
        ),
        Step("counted", "Set, if kept", "[@set]", when=kept),
        Step("bias", "Squared bias", "([@kept]-100)^2", when=kept, symbol="(R−100)²", source="Eq. 6"),
        Step(
            "square",
            "Squared deviation",
            'IF(INDEX([sets.mean],[@set])="","",([@kept]-INDEX([sets.mean],[@set]))^2)',
            when=kept,
            symbol="(R−mean)²",
        ),
        Step(
            "small",
            "Set, if like a fraction",
            f'IF(AND([@kept]>0,[@kept]<{FRACTION_BELOW}),[@set],"")',
            when=kept,
        ),
        Step("nonzero", "Set, unless zero", 'IF([@kept]=0,"",[@set])', when=kept),
        Step(
            "outside",
            "Set, if outside the limits",
            f'IFERROR(IF(OR({rounded}<[recovery_low],{rounded}>[recovery_high]),[@set],""),"")',
            when=kept,
        ),
    )


def audit_references(book: Book, sheet: Sheet) -> None:
    def table(source: Source, *steps: Step) -> None:
        _table(book, sheet, source, first_that_holds(_NOT_LISTED, *_wanting(source)), source.used, *steps)

    def bias(found: str, reference: str) -> list[Step]:
        return [
            Step("bias", "Bias", f"100*({found}-{reference})/{reference}", unit="%", symbol="bias"),
            Step("square", "Squared", "[@bias]^2", symbol="bias²"),
        ]

    table(
        ROUNDS,
        *bias("[@rounds.result]", "[@rounds.assigned]"),
        Step(
            "u_ref",
            "Of the assigned value",
            "[@rounds.rsd_between]/SQRT([@rounds.labs])",
            unit="%",
            symbol="RSD/√labs",
        ),
    )
    table(
        MATERIALS,
        *bias("[@materials.mean]", "[@materials.certified]"),
        Step(
            "u_ref",
            "Of the certified value",
            "100*[@materials.expanded]/[@materials.k]/[@materials.certified]",
            unit="%",
            symbol="U/k",
        ),
        Step(
            "of_mean", "Variance of the mean", "[@materials.rsd]^2/[@materials.n]", unit="%²", symbol="RSD²/n"
        ),
    )
    difference = "([@duplicates.first]-[@duplicates.second])/AVERAGE([@duplicates.first:second])"
    table(
        DUPLICATES, Step("variance", "Relative variance", f"(100*{difference})^2/2", unit="%²", symbol="d²/2")
    )
    _scores(book, sheet)


def _scores(book: Book, sheet: Sheet) -> None:
    result, assigned, sd = map(ROUNDS.cell, ("result", "assigned", "sd"))
    size = f"ROUND(ABS([@z]),{SCORE_DECIMALS})"
    below = f'IFERROR(OR(LEFT(TRIM({result}))="<",SUBSTITUTE(TRIM({result}),".","")="nd"),FALSE)'
    state = first_that_holds(
        (f"AND(NOT(ISNUMBER({result})),NOT({below}))", "Result: type a number, n.d. or <LOQ"),
        (f"NOT(ISNUMBER({assigned}))", "Assigned value: type a number"),
        (f"AND(NOT({filled(sd)}),{ROUNDS.used})", "OK"),
        (f"IFERROR(N({sd})<=0,TRUE)", "Standard deviation: type a number above zero"),
    )
    sheet.heading("z-scores", "Row for row beside the proficiency tests.")
    sheet.table(
        "each_score",
        book.rows["rounds"],
        Step(
            "state",
            "Can be used?",
            state,
            when=f"AND({ROUNDS.kept},COUNTA({ROUNDS.cell('analyte:labs')})>0)",
            text=True,
        ),
        faulty(),
        Step(
            "z",
            "z-score",
            f'IF(COUNT({ROUNDS.cell("result:sd")})=3,({result}-{assigned})/{sd},"")',
            when='[@state]="OK"',
            symbol="z",
            check="[@scores.z]",
        ),
        Step(
            "verdict",
            "Verdict",
            f'IF({size}<={WARNING_Z},"satisfactory",IF({size}<{ACTION_Z},"questionable","unsatisfactory"))',
            when='[@z]<>""',
            text=True,
            check="[@scores.verdict]",
        ),
        Step("row", "Row", "[#]"),
        when='[@state]<>""',
    )
    book.problem_in("z-scores", "each_score", "Data references, proficiency tests, row")
