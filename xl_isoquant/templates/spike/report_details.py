"""The sheet Report details: the uncertainty budget, the fits of the enrichment, and each blend."""

from xl_isoquant.sheets import Book, Chart, Series, Sheet, Step, limit_lines, sentence
from xl_isoquant.steps.rounding import significant
from xl_isoquant.templates.spike.audit_uncertainty import SOURCES
from xl_isoquant.templates.spike.inputs import ROWS, SPIKE_INJECTIONS


def report_details(book: Book) -> None:
    _budget(book.details)
    book.details.charts(_residual_chart(), _blend_chart())
    _blends(book.details)


def _budget(sheet: Sheet) -> None:
    share = 'IF([combined.u]="","",100*[@budget.u]^2/[combined.u]^2)'
    freedom = 'IF([@budget.u]="","",IF([@budget.df]="","infinite",[@budget.df]))'
    sheet.heading("Uncertainty of the concentration")
    sheet.table(
        "shown_budget",
        len(SOURCES),
        Step("source", "Source", "[@terms.source]", text=True, width=8),
        Step("u", "Standard uncertainty", significant("[@budget.u]", 2), unit="%", width=8),
        Step("df", "Degrees of freedom", freedom, width=8),
        Step("share", "Share of the variance", share, unit="%", format="0", width=8),
    )


def _residual_chart() -> Chart:
    # An unused series redraws a fitted one: with no points of its own, it would stretch the axis to zero.
    fitted = "MATCH(MAX([found.enrichment]),[found.enrichment],0)"
    squares = f"[@curve.squares_1:squares_{SPIKE_INJECTIONS[-1]}]"
    series = [
        Series(
            f"Injection {n}",
            "100*[@curve.enrichment]",
            f'INDEX({squares},1,IF([found.enrichment#{n}]="",{fitted},{n}))',
            "line",
            colour="blue",
            legend=False,
        )
        for n in SPIKE_INJECTIONS
    ]
    title = (
        '=IF([enrichment_n]=0,"There is no injection of the spike alone to draw",'
        '"Residuals of each injection of the spike")'
    )
    return Chart(title, "Enrichment (atom %)", "Sum of squares", series, y_range=(0, None))


def _blend_chart() -> Chart:
    limits = (f"[certified.mean]*(1{sign}[combined.expanded]/100)" for sign in "+-")
    number = 'COUNTIF([member.first],"<="&[@member.group])'
    series = [
        Series("Injection", number, "[@reverse.conc]", when='[@member.group]<>""'),
        Series("Mean", "IF([#]=1,0.5,[conc_n]+0.5)", "[certified.mean]", "line", rows=2, colour="grey"),
        *limit_lines("± U", "[conc_n]", *limits, colour="grey"),
    ]
    k = 'IF([combined.k]="",""," (U has k = "&FIXED([combined.k],2,TRUE)&")")'
    title = f'=IF([conc_n]=0,"There is no blend to draw yet","The spike in each blend, in "&[unit]&{k})'
    return Chart(title, "Blend, in the order of the list below", "Concentration", series, whole_x=True)


def _blends(sheet: Sheet) -> None:
    def of_row(column: str) -> str:
        return f"INDEX([{column}],[@row])"

    sheet.heading("Each injection of a blend")
    sheet.table(
        "shown_blends",
        ROWS,
        Step("row", "Row of Data", "SMALL([member.fitted],[#])", width=3),
        Step("sample", "Blend", f'{of_row("measurements.sample")}&""', text=True, width=5),
        Step("ratio", "Natural over labelled", significant(of_row("reverse.ratio"), 4), width=4),
        Step("conc", "Spike", significant(of_row("reverse.conc"), 4), unit="[unit]", width=3),
        Step("mean", "Blend's mean", significant(of_row("blend_mean.mean"), 4), unit="[unit]", width=4),
        Step("deviation", "Largest deviation", of_row("reverse.deviation"), unit="%", format="0.0", width=4),
        Step("remark", "Remark", sentence(of_row("blend_fit.remark")), text=True, width=11),
        when="[#]<=COUNT([member.fitted])",
        used_rows="COUNT([member.fitted])",
    )
