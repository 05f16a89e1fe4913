"""The Report: the result, and the paper's Tables 3 and 4. Report details: its figures, and the solutions."""

from xl_isoquant.sheets import Book, Chart, Series, Sheet, Step, by_row, words_by_row
from xl_isoquant.steps.coverage.cautions import TRIALS_BEYOND
from xl_isoquant.steps.coverage.report import (
    Method,
    addin_notes,
    histogram_chart,
    limit_verdicts,
    result_remark,
    side_by_side,
    stated_result,
    validity,
)
from xl_isoquant.steps.rounding import as_text, significant
from xl_isoquant.templates.budget.inputs import AS_PAPER, BETWEEN_RUNS, COUNTED_ONCE, SOLUTIONS
from xl_isoquant.templates.budget.results import SOURCES

_CONC = "[reading.conc]"
_PRECISION = f'IF({BETWEEN_RUNS},"Intermediate precision","Repeatability")'


def report(book: Book) -> None:
    book.verdict(
        stated_result("[analyte]", _CONC, "[absolute_expanded]", "[total.k]"),
        result_remark(),
        *limit_verdicts(),
        validity("Is the linear model valid?", f'IF({TRIALS_BEYOND},""," That is too little to matter.")'),
    )
    book.covered = '"the result above, the tables"'
    _budget(book.report)
    normal = "[normal_factor]*[simulated.gum_u]"
    side_by_side(
        book,
        Method("GUM budget", _CONC, "[absolute_u]", "[total.df]", *_interval("N([absolute_expanded])")),
        Method("Linear model", _CONC, "[simulated.gum_u]", '""', *_interval(normal)),
    )
    book.report.text(
        "Quote only the GUM budget. The Monte Carlo trials draw from normal distributions and ignore the "
        "degrees of freedom, so their interval is too narrow where those are few. They only test the linear "
        "model, which is their own model to first order."
    )


def _interval(reach: str) -> list[str]:
    return [f'IF([ready],{_CONC}{sign}{reach},"")' for sign in "-+"]


def _budget(sheet: Sheet) -> None:
    def column(each: str, whole: str) -> str:
        return by_row(*(f"[{each}#{row}]" for row in range(1, len(SOURCES) + 1)), whole)

    names = by_row(*(f'"{source}"' for source in SOURCES[:-1]), _PRECISION, '"Combined"')
    sheet.heading("Budget")
    sheet.table(
        "overview",
        len(SOURCES) + 1,
        Step("name", "Source", names, text=True, width=24),
        Step("u", "Relative uncertainty", column("terms.u", "[total.u]"), unit="%", format="0.000", width=20),
        Step("df", "Degrees of freedom", column("terms.df", "[total.df]"), format="0.0", width=20),
        Step(
            "share",
            "Share of the variance",
            column("split.shares", 'IF(N([total.u])>0,100,"")'),
            unit="%",
            format="0.00",
            width=20,
        ),
    )


def report_details(book: Book) -> None:
    sheet = book.details
    sheet.heading("How the result was obtained")
    sheet.fields(*_in_words(), addin_notes("[simulated.note]"))
    names = words_by_row("Dilution", "Calibrators", "Curve", "Precision")
    shares = Series("Share", names, "[@split.shares]")
    sheet.charts(
        Chart("Shares of the variance", "Source", "Share (%)", [shares], "column", y_range=(0, None)),
        histogram_chart("GUM budget", _CONC, "[absolute_u]"),
    )
    sheet.heading("Solutions")
    sheet.table(
        "listing",
        SOLUTIONS,
        Step("name", "Solution", "[@made.name]", text=True),
        Step("parent", "Made from", '[@solutions.parent]&""', text=True),
        Step("conc", "Concentration", significant("[@series.conc]", 5), unit="[unit]", width=20),
        Step("u_step", "Relative u of its step", "[@series.u_step]", unit="%", format="0.000", width=16),
        Step("u_rel", "Whole relative u", "[@series.u_rel]", unit="%", format="0.000", width=16),
        when='[@made.name]<>""',
        used_rows="MAX([solution_state.usable])",
    )


def _in_words() -> list[Step]:
    line = (
        f'"The slope is "&{as_text("[curve_fit.slope]", 4)}&" and the intercept is "&'
        f'{as_text("[curve_fit.intercept]", 3)}&", from "&[curve_count]&'
        '" points with the weights "&[weights]&"."'
    )
    propagated, summed = (f'{as_text(cell)}&" %."' for cell in ("[propagated_term]", "[summed.u]"))
    as_paper = (
        f'"Added up as in the paper, their uncertainty is "&{summed}&" Propagated, it would be "&{propagated}'
    )
    usual = (
        f'"Propagated, their uncertainty is "&{propagated}&" Added up as in the paper, it would be "&{summed}'
    )
    dilution = (
        'IF([sample_device]="","The sample was not diluted.",'
        '"The calibrators were diluted in the same way, so the result has no dilution factor.")'
    )
    between = (
        f'IF([several_runs],"With the scatter between runs, the intermediate precision is "&'
        f'{as_text("[repeatability.u_intermediate_rel]")}&" %.","The scatter between runs is unknown.")'
    )
    precision = f'"The repeatability is "&{as_text("[repeatability.u_rel]")}&" %. "&{between}'
    scatter = (
        f'IF({COUNTED_ONCE},"It is counted once, in the precision. The curve adds only the uncertainty of '
        'the line.","It is counted twice, as in the paper: in the precision, and in the curve (Eq. 13).")'
    )
    return [
        Step("shown_line", "Calibration line", line, text=True, when='[curve_fit.slope]<>""'),
        Step(
            "shown_calibrators",
            "Calibrators",
            f"IF({AS_PAPER},{as_paper},{usual})",
            text=True,
            when='[summed.u]<>""',
        ),
        Step("shown_precision", "Precision", precision, text=True, lines=2, when="[pooled]"),
        Step("shown_scatter", "Sample's own scatter", scatter, text=True),
        Step("shown_dilution", "Sample's dilution", dilution, text=True),
    ]
