"""The Report: the result, the paper's Tables 3 and 4 and Figures 1 and 2, and the solutions."""

from xl_isoquant.sheets import (
    Book,
    Chart,
    Series,
    Step,
    as_text,
    plus_minus,
    significant,
    words_by_row,
)
from xl_isoquant.templates.budget.audit import AS_PAPER, SOURCES
from xl_isoquant.templates.budget.inputs import SOLUTIONS
from xl_isoquant.templates.coverage_report import comparison, histogram_chart, report_verdicts, stated


def report(book: Book) -> None:
    sheet = book.report
    result = stated(
        "[analyte]", plus_minus("[reading.conc]", "[absolute_expanded]"), "[reading.conc]", "[total.k]"
    )
    propagated, summed = (f'{as_text(cell)}&" %"' for cell in ("[propagated_term]", "[summed.u]"))
    as_paper = f'"Added up as in the paper: "&{summed}&". Propagated, it would be "&{propagated}'
    otherwise = f'"Propagated: "&{propagated}&". Added up as in the paper, it would be "&{summed}'
    both_ways = f'IF([summed.u]="","",IF({AS_PAPER},{as_paper},{otherwise})&".")'
    line = (
        f'IF([curve_fit.slope]="","","Slope "&{as_text("[curve_fit.slope]", 4)}&", intercept "&'
        f'{as_text("[curve_fit.intercept]", 3)}&", "&[curve_count]&" points, weights "&[weights]&".")'
    )
    sheet.heading("Result")
    sheet.fields(
        Step("shown_result", "Result", result, text=True),
        Step("shown_line", "Calibration line", line, text=True),
        Step("shown_calibrators", "Calibrators", both_ways, text=True),
        Step(
            "shown_dilution",
            "Sample's dilution",
            'IF([sample_device]="","None.","As the calibrators\', so the result has no dilution factor.")',
            text=True,
        ),
        *report_verdicts("Linear model against trials"),
        Step("remarks", "Remarks", 'TRIM([repeatability.note]&" "&[simulated.note])', text=True, lines=3),
    )
    _sources(book)
    conc, expanded, reach = (
        "[reading.conc]",
        "N([absolute_expanded])",
        "NORMSINV(0.5+[confidence]/200)*[simulated.gum_u]",
    )
    comparison(
        book,
        (
            "GUM budget",
            conc,
            "[absolute_u]",
            "[total.df]",
            *(f'IF([ready],{conc}{sign}{expanded},"")' for sign in "-+"),
        ),
        (
            "Linear model",
            conc,
            "[simulated.gum_u]",
            '""',
            *(f'IF([ready],{conc}{sign}{reach},"")' for sign in "-+"),
        ),
    )
    sheet.text(
        "The budget counts the sample's own scatter twice, in the curve and in the repeatability, and its k "
        "allows for few degrees of freedom. The trials do neither, so they are set against their own "
        "linear model."
    )
    names = words_by_row("Dilution", "Calibrators", "Curve", "Repeatability")
    shares = Chart(
        "Shares of the variance",
        "Source",
        "Share (%)",
        [Series("Share", names, "[@split.shares]")],
        "column",
        y_range=(0, None),
    )
    sheet.charts(shares, histogram_chart(("GUM budget", conc, "[absolute_u]", "orange")), lines=11)
    sheet.heading("Solutions")
    sheet.table(
        "listing",
        SOLUTIONS,
        Step("name", "Solution", '[@solutions.name]&""', text=True),
        Step("parent", "Made from", '[@solutions.parent]&""', text=True),
        Step("conc", "Concentration", significant("[@series.conc]", 5), unit="[unit]", width=20),
        Step("u_step", "u of its step", "[@series.u_step]", unit="%", format="0.000", width=16),
        Step("u_rel", "Its whole u", "[@series.u_rel]", unit="%", format="0.000", width=16),
        when='[@made.state]="OK"',
        used_rows="MAX([made.usable])",
    )


def _sources(book: Book) -> None:
    def column(each: str, whole: str) -> str:
        return f"IF([#]>{len(SOURCES)},{whole},INDEX([{each}],[#]))"

    book.report.heading("Budget")
    book.report.table(
        "overview",
        len(SOURCES) + 1,
        Step("name", "Source", words_by_row(*SOURCES, "Combined"), text=True, width=24),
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
