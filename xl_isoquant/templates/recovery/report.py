"""The Report: the verdicts, and each line's results with the two methods side by side."""

from xl_isoquant.sheets import Book, Step, counted, first_that_holds, once
from xl_isoquant.templates.recovery.sources import outside_limits

TURNS = (1, 2)
LISTED = '[@levels.name]<>""'
SIDES = (
    '="All numbers are in per cent, and u(c) has k = 1."'
    '&IF([method_count]=2," The left half is for the first method"&'
    'IF([method_1]="",""," ("&[method_1]&")")&", and the right half for the second ("&[method_2]&").","")'
)

_NO_RESULT = "no result"
_FITS_HEADER = 5  # characters of a method's name


def of_method(column: str, turn: int) -> str:
    """This line's value by the first or the second method."""
    return f'IF({turn}>[method_count],"",INDEX([{column}],([#]-1)*[method_count]+{turn}))'


def header(words: str, turn: int) -> str:
    return f'=IF({turn}<=[method_count],"{words}"&[method_tag_{turn}],"")'


def line_names(analyte_width: int = 4) -> list[Step]:
    return [
        Step("number", "#", "[#]", width=1),
        Step("analyte", "Analyte", "TRIM([@lines.analyte])", text=True, width=analyte_width),
        Step("level", "Level", "TRIM([@lines.level])", text=True, width=2),
    ]


def report(book: Book) -> None:
    _method_names(book)
    lines = once("Lines", "COUNT([overview.number])")
    book.covered = f'"the "&{counted(lines, "line of results", "lines of results")}'
    book.verdict(_criteria(), *map(_summary, TURNS), _z_summary())
    book.report.heading("Mean recovery, precision and combined uncertainty", SIDES)
    book.report.table(
        "overview",
        book.rows["lines"],
        *line_names(),
        *_side(1),
        *_side(2),
        _remark(),
        when=LISTED,
        used_rows="[line_count]",
    )


def _remark() -> Step:
    """A few words on each method's set. Report budgets has them in full."""

    def named(turn: int) -> str:
        words = once("The set's remark", of_method("doubt.brief", turn))
        name = f'IF([method_count]=1,"",MID([method_tag_{turn}],2,{_FITS_HEADER})&": ")'
        return once("With its method", f'IF({words}="","",{name}&{words})')

    first, second = map(named, TURNS)
    formula = f'{first}&IF(OR({first}="",{second}=""),"",CHAR(10))&{second}'
    return Step("remark", "Remark", formula, text=True, width=5, lines=3, small_print=True)


def _method_names(book: Book) -> None:
    book.texts.heading("The methods' names")
    fits = f"AND(LEN([method_1])>0,MAX(LEN([method_1]),LEN([method_2]))<={_FITS_HEADER})"
    for turn, ordinal in zip(TURNS, ("1st", "2nd"), strict=True):
        tag = f'IF([method_count]=1,"",CHAR(10)&IF({fits},[method_{turn}],"{ordinal}"))'
        book.texts.fields(
            Step(
                f"method_{turn}", f"Name of the {ordinal} method", f"TRIM([methods.name#{turn}])", text=True
            ),
            Step(f"method_tag_{turn}", "As a header shows it", tag, text=True),
        )


def _criteria() -> Step:
    limits = (
        '"The mean recovery must be "&[recovery_low]&" to "&[recovery_high]&" %, "'
        '&"and the RSD and u(c) at most "&[spread_limit]&" %. "'
    )
    rejected = once("Outliers", "SUM([wanted.rejected])")
    outliers = counted(rejected, "outlier")
    both = f'IF(N({rejected})>0," Report details gives u(c) with them too.","")'
    hampel = f'"Hampel\'s test, with the threshold "&[threshold]&", rejected "&{outliers}&"."&{both}'
    formula = f'IFERROR({limits}&IF([screens],{hampel},"No test for outliers was made."),"")'
    return Step("criteria", "Criteria", formula, text=True, lines=3)


def _summary(turn: int) -> Step:
    def total(label: str, column: str) -> str:
        return once(label, f"SUMIFS([{column}],[sets.turn],{turn})")

    def lines(verdict: str) -> str:
        return once(f"Lines that say {verdict}", f'COUNTIF([overview.verdict_{turn}],"{verdict}")')

    judged, passed = once("Lines with a result", f"COUNT([overview.mean_{turn}])"), lines("pass")
    outside, kept = total("Recoveries outside", "wanted.outside"), total("Recoveries kept", "budget.n")
    words = (
        f'={passed}&" of "&{counted(judged, "line")}&IF({passed}=1," passes. "," pass. ")&{outside}&" of "'
        f'&{counted(kept, "single recovery", "single recoveries")}&IF({outside}=1," is"," are")'
        f'&" outside the limits."&IF({lines(_NO_RESULT)}=0,"",'
        f'" "&{counted(lines(_NO_RESULT), "more line has", "more lines have")}&" no result.")'
    )
    formula = first_that_holds(
        (f"{turn}>[method_count]", "None is named, so no methods are compared."),
        (f"{judged}=0", "There is no result yet."),
        otherwise=words,
    )
    unnamed = 'IF([method_count]=1,"Outcome","First method")' if turn == 1 else '"Second method"'
    label = f'=IF([method_{turn}]<>"","Method "&[method_{turn}],{unnamed})'
    return Step(f"summary_{turn}", label, formula, text=True)


def _z_summary() -> Step:
    count = once("z-scores", "COUNT([scores.z])")
    others = once("Not satisfactory", f'{count}-COUNTIF([scores.verdict],"satisfactory")')
    formula = first_that_holds(
        (f"{count}=0", "There are no z-scores."),
        (f"{others}>0", f'="Not satisfactory: "&{others}&" of "&{counted(count, "z-score")}&"."'),
        (f"{count}=1", "The only z-score is satisfactory."),
        otherwise=f'="All "&{count}&" z-scores are satisfactory."',
    )
    return Step(
        "z_summary", "Proficiency tests", formula, text=True, good=("All", "The only"), bad=("Not s",)
    )


def _side(turn: int) -> list[Step]:
    def number(name: str, words: str, width: int) -> Step:
        formula = of_method(f"budget.{name}", turn)
        return Step(f"{name}_{turn}", header(words, turn), formula, format="0.0", width=width)

    mean, rsd, u = (f"[@{name}_{turn}]" for name in ("mean", "rsd", "u"))
    misses = once(
        "What misses its limit",
        f'IF({outside_limits(mean)},", mean","")&IF(ROUND(N({rsd}),9)>[spread_limit],", RSD","")'
        f'&IF(ROUND(N({u}),9)>[spread_limit],", u(c)","")',
    )
    verdict = first_that_holds(
        (f"{turn}>[method_count]", ""),
        (f'{mean}=""', _NO_RESULT),
        ("COUNT([recovery_low],[recovery_high],[spread_limit])<3", "a limit is missing"),
        (f'{misses}<>""', f'="fail:"&MID({misses},2,20)'),
        (f"COUNT({rsd},{u})<2", "too few values"),
        otherwise="pass",
    )
    return [
        number("mean", "Mean", 2),
        number("rsd", "RSD", 2),
        number("u", "u(c)", 2),
        Step(
            f"verdict_{turn}",
            header("Verdict", turn),
            verdict,
            text=True,
            width=4,
            lines=2,
            good=("pass",),
            bad=("fail",),
        ),
    ]
