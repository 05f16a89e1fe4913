"""The Report's parts: the stated result, the verdicts, the methods side by side, and the histogram."""

from typing import NamedTuple

from xl_isoquant.core.conformity import CONFORMS, FAILS, INCONCLUSIVE
from xl_isoquant.core.trials import BINS
from xl_isoquant.sheets import Book, Chart, Series, Step, by_row, first_that_holds, once, words_by_row
from xl_isoquant.sheets.cautions import NONE
from xl_isoquant.steps.coverage.settings import SIDES
from xl_isoquant.steps.rounding import as_text, plus_minus, to_places

_UNIT = 'IF([unit]="",""," "&[unit])'
_IN_UNIT = 'IF([unit]="",""," ("&[unit]&")")'
_FIGURES = (
    "Result",
    "Standard uncertainty",
    "Degrees of freedom",
    "Coverage interval, from",
    "Coverage interval, to",
    "Shortest interval, from",
    "Shortest interval, to",
)


class Method(NamedTuple):
    """A column of the methods side by side: its name, and a formula for each figure that it has."""

    name: str
    value: str
    u: str
    df: str = '""'
    low: str = '""'
    high: str = '""'
    shortest_low: str = '""'
    shortest_high: str = '""'


def stated_result(name: str, value: str, expanded: str, factor: str) -> Step:
    """The result in a line, such as `Cadmium: 1002.7 ± 1.6 mg/L (k = 1.96, 95 %)`."""
    coverage = f'" (k = "&FIXED({factor},2,TRUE)&", "&[confidence]&" %)"'
    words = f'IF({name}="","",{name}&": ")&{plus_minus(value, expanded)}&{_UNIT}&{coverage}'
    formula = f'IF(COUNT({value},{factor})<2,"There is no result yet.",{words})'
    return Step("shown_result", "Result", formula, text=True)


def validity(question: str, advice: str = '""') -> Step:
    """Whether first order is valid. If it is not, the formula `advice` follows."""
    worst, tolerance = "MAX([simulated.d_low],[simulated.d_high])", "[simulated.tolerance]"
    figures = once(
        "The distance and the tolerance",
        f'"its interval differs from the Monte Carlo interval by "&{as_text(worst, 2)}&", and the '
        f'tolerance is "&{as_text(tolerance, 1)}&"."',
    )
    formula = first_that_holds(
        ('AND([simulated.d_low]="",[simulated.note]="")', ""),
        ('[simulated.d_low]=""', "Not known: the notes on Report details say why."),
        (f"{worst}<={tolerance}", f'="Valid: "&{figures}'),
        otherwise=f'="Not valid: "&{figures}&{advice}',
    )
    return Step("validity", question, formula, text=True, lines=2, good=("Valid",), bad=("Not",))


def limit_verdicts() -> list[Step]:
    return list(map(_limit_verdict, SIDES))


def _limit_verdict(side: str) -> Step:
    verdict, chance = f"[{side}_test.verdict]", f"[{side}_test.probability]"
    limit = f'": the limit is "&[{side}_limit]&{_UNIT}'
    per_cent = f'IF({chance}>0.999,"above 99.9",IF({chance}<0.001,"below 0.1",FIXED(100*{chance},1,TRUE)))'
    formula = first_that_holds(
        (f'[{side}_limit]=""', "None was given."),
        (f'{verdict}=""', "There is no verdict."),
        (
            f'[{side}_overruled]="yes"',
            f'="{INCONCLUSIVE.capitalize()}"&{limit}&". First order is not valid, and the trials reach it."',
        ),
        otherwise=f"=UPPER(LEFT({verdict},1))&MID({verdict},2,99)&{limit}"
        f'&", and the probability of conformity is "&{per_cent}&" %."'
        '&IF([reasons]="",""," But see Cautions.")',
    )
    good, bad = (CONFORMS.capitalize(),), (FAILS.capitalize(), INCONCLUSIVE.capitalize())
    return Step(
        f"shown_{side}", f"{side.capitalize()} limit", formula, text=True, lines=2, good=good, bad=bad
    )


def result_remark() -> Step:
    """The line under the result, which names each of its `Doubts`."""
    formula = first_that_holds(
        ('[reasons]<>""', '="Doubtful: "&MID([reasons],3,999)&"."'),
        (f'[cautions]="{NONE}"', "None."),
        otherwise="See the line Cautions.",
    )
    return Step("remarks", "Remark", formula, text=True, lines=2, bad=("Doubtful",))


def addin_notes(notes: str) -> Step:
    """All that the add-in has to say, also what is no caution. The formula `notes` joins it."""
    notes = once("The add-in's notes", f"TRIM({notes})")
    return Step("addin_notes", "The add-in's notes", f'IF({notes}="","None.",{notes})', text=True, lines=6)


def side_by_side(book: Book, *methods: Method) -> None:
    """A column for each method, and last the simulation's. All are rounded as the first method's u is."""
    simulated = {item: f"[simulated.{item}]" for item in Method._fields if item not in ("name", "df")}
    figures, shown = [], []
    for n, (name, *cells) in enumerate([*methods, Method("Monte Carlo", **simulated)]):
        figures.append(Step(f"method_{n}", name, by_row(*cells)))
        figure = f"[@figures.method_{n}]"
        freedom = f"IF(ISNUMBER({figure}),FIXED({figure},1,TRUE),{figure})"
        rounded = _rounded_like(figure, "[figures.method_0#2]")
        shown.append(Step(f"method_{n}", name, f"IF([#]=3,{freedom},{rounded})", width=20))
    book.texts.heading("The methods side by side, before rounding")
    book.texts.table("figures", len(_FIGURES), *figures)
    book.report.heading("The methods side by side")
    named = Step("figure", "Figure", words_by_row(*_FIGURES), unit="[unit]", text=True, width=24)
    book.report.table("methods", len(_FIGURES), named, *shown)


def _rounded_like(value: str, u: str) -> str:
    """A number as text, to the place of the third significant digit of `u`."""
    rounded = to_places(value, once("Decimal places", f"2-INT(LOG10({u})+1E-12)"), u)
    return f'IF(ISNUMBER({value}),IF(N({u})>0,{rounded},{as_text(value, 6)}),"")'


def histogram_chart(name: str, mean: str, u: str) -> Chart:
    """The trials as a stepped outline, beside the normal curve of the method so named."""
    width = "([histogram.midpoint#2]-[histogram.midpoint#1])"
    edge = f"[histogram.midpoint#1]+(INT([#]/2)-0.5)*{width}"
    density, z = "INDEX([histogram.density],INT(([#]+1)/2))", "([#]-21)/5"
    normal = f"EXP(-(({z})^2)/2)/SQRT(2*PI())/{u}"
    series = [
        Series("Monte Carlo", edge, density, "line", rows=2 * BINS, colour="blue"),
        Series(name, f"{mean}+{z}*{u}", normal, "dashed", rows=41, colour="orange"),
    ]
    title = f'="Distribution of the result"&{_IN_UNIT}'
    return Chart(title, "Result", "Probability density", series, y_range=(0, None))
