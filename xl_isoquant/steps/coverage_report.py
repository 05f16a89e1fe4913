"""The parts of the Report that the `budget` and `model` templates share."""

from xl_isoquant.core.conformity import CONFORMS, FAILS, INCONCLUSIVE
from xl_isoquant.core.trials import BINS
from xl_isoquant.sheets import (
    Book,
    Chart,
    Series,
    Step,
    as_text,
    by_row,
    to_places,
    words_by_row,
)
from xl_isoquant.templates.coverage import SIDES


def _rounded_like(value: str, u: str) -> str:
    """A number as text, to the place of the third significant digit of `u`."""
    rounded = to_places(value, f"2-INT(LOG10({u})+1E-12)", u)
    return f'IF(ISNUMBER({value}),IF(N({u})>0,{rounded},{as_text(value, 6)}),"")'


def report_verdicts(question: str, advice: str = '""') -> list[Step]:
    """Whether first order is valid, with the formula `advice` if not, and each limit's verdict."""
    worst, tolerance = "MAX([simulated.d_low],[simulated.d_high])", "[simulated.tolerance]"
    figures = (
        f'"the intervals differ by "&{as_text(worst, 2)}&"; the tolerance is "&{as_text(tolerance, 1)}&"."'
    )
    verdict = f'IF({worst}<={tolerance},"Valid: "&{figures},"Not valid: "&{figures}&{advice})'
    unknown = 'IF([simulated.note]="","","Not known: see Input and the remarks.")'
    validity = f'IF([simulated.d_low]="",{unknown},{verdict})'
    steps = [Step("validity", question, validity, text=True, good=("Valid",), bad=("Not",))]
    for side in SIDES:
        verdict, chance = f"[{side}_test.verdict]", f"[{side}_test.probability]"
        limit = f'" (limit "&[{side}_limit]&"; "'
        per_cent = f'IF({chance}>0.999,"above 99.9",IF({chance}<0.001,"below 0.1",FIXED(100*{chance},1)))'
        reason = (
            f'IF([{side}_overruled]="yes","{INCONCLUSIVE}"&{limit}&"first order is not valid, and the '
            f'trials reach the limit)",{verdict}&{limit}&"probability of conformity "&{per_cent}&" %)")'
        )
        words = f'IF({verdict}="",IF([{side}_limit]="","none given","no verdict"),{reason})'
        steps.append(
            Step(
                f"shown_{side}",
                f"{side.capitalize()} limit",
                words,
                text=True,
                good=(CONFORMS,),
                bad=(FAILS, INCONCLUSIVE),
            )
        )
    return steps


def histogram_chart(*curves: tuple[str, str, str, str]) -> Chart:
    """The trials as a stepped outline, under a normal curve for each (name, mean, u, colour)."""
    width, bin_ = "([histogram.midpoint#2]-[histogram.midpoint#1])", "INT(([#]+1)/2)"
    edge = f"[histogram.midpoint#1]+(INT([#]/2)-0.5)*{width}"
    series = [
        Series(
            "Monte Carlo", edge, f"INDEX([histogram.density],{bin_})", "line", rows=2 * BINS, colour="blue"
        )
    ]
    z = "([#]-21)/5"
    for name, mean, u, colour in curves:
        series.append(
            Series(
                name,
                f"{mean}+{z}*{u}",
                f"EXP(-(({z})^2)/2)/SQRT(2*PI())/{u}",
                "dashed",
                rows=41,
                colour=colour,
            )
        )
    title = '="Result"&IF([unit]="",""," ("&[unit]&")")'
    return Chart("Distribution of the result", title, "Probability density", series, y_range=(0, None))


def stated(name: str, figures: str, value: str, k: str) -> str:
    """The result in a line, such as `Cadmium: 1002.7 ± 1.6 mg/L (k = 1.96, 95 %)`."""
    coverage = f'" (k = "&FIXED({k},2)&", "&[confidence]&" %)"'
    words = f'IF({name}="","",{name}&": ")&TRIM({figures}&" "&[unit])&{coverage}'
    return f'IF(COUNT({value},{k})<2,"No result yet.",{words})'


def comparison(book: Book, *methods: tuple[str, ...]) -> None:
    """A column for each method's (name, value, u, df, low, high), and last the simulation's."""
    simulated = [
        f"[simulated.{item}]" for item in ("value", "u", "low", "high", "shortest_low", "shortest_high")
    ]
    columns = [(*method, '""', '""') for method in methods]
    columns.append(("Monte Carlo", *simulated[:2], '""', *simulated[2:]))
    labels = (
        "Result",
        "Standard uncertainty",
        "Degrees of freedom",
        "Coverage interval, from",
        "Coverage interval, to",
        "Shortest interval, from",
        "Shortest interval, to",
    )
    figures, shown = [], []
    for n, (name, *cells) in enumerate(columns):
        figures.append(Step(f"method_{n}", name, by_row(*cells)))
        figure = f"[@figures.method_{n}]"
        freedom = f"IF(ISNUMBER({figure}),FIXED({figure},1,TRUE),{figure})"
        rounded = _rounded_like(figure, "[figures.method_0#2]")
        shown.append(Step(f"method_{n}", name, f"IF([#]=3,{freedom},{rounded})", width=20))
    book.support.table("figures", len(labels), *figures)
    named = words_by_row(*labels)
    title = '="Figures"&IF([unit]="",""," in "&[unit])'
    book.report.heading("The methods side by side")
    book.report.table("methods", len(labels), Step("figure", title, named, text=True, width=24), *shown)
