"""The Report: the result, the two methods side by side, two charts, and the budget."""

from xl_isoquant.sheets import Book, Chart, Series, Step, plus_minus, significant
from xl_isoquant.templates.coverage_report import comparison, histogram_chart, report_verdicts, stated
from xl_isoquant.templates.model.inputs import QUANTITIES

_CHARTED = 8
# An input's degrees of freedom widen the first-order interval, but the trials only if it is drawn from t.
_ADVICE = (
    'IF(COUNT([ranking.narrow])>0," Give inputs with few df the distribution t.",'
    '" Quote the Monte Carlo interval.")'
)


def report(book: Book) -> None:
    sheet = book.report
    sheet.heading("Result")
    sheet.fields(
        Step(
            "shown_result",
            "Result",
            stated("[measurand]", plus_minus("[gum.value]", "[gum.expanded]"), "[gum.value]", "[gum.k]"),
            text=True,
        ),
        Step(
            "shown_equation",
            "Equation",
            'SUBSTITUTE(LEFT([typed],MAX(0,LEN([typed])-1)),"¶",";   ")',
            text=True,
            lines=2,
        ),
        Step(
            "shown_pairs",
            "Correlations",
            f'IF([pair_count]=0,"none",[pair_list.so_far#{book.rows["correlations"]}])',
            text=True,
            lines=2,
        ),
        *report_verdicts("Is first order valid?", _ADVICE),
        Step(
            "remarks",
            "Remarks",
            'TRIM(IF([gum.value]="","",[gum.note])&" "&[other_remarks])',
            text=True,
            lines=4,
        ),
    )
    comparison(
        book,
        ("First order (GUM)", "[gum.value]", "[gum.u]", "[gum.df]", "[gum.low]", "[gum.high]"),
        ("Kragten", "[gum.value]", "[kragten.u]", '""', '""', '""'),
    )
    sheet.charts(
        _shares_chart(book),
        histogram_chart(("First order", "[gum.value]", "[gum.u]", "orange")),
        lines=12,
    )
    _budget(book)
    _lists(book)


def _budget(book: Book) -> None:
    book.report.heading("Budget")
    book.report.table(
        "listing",
        QUANTITIES,
        Step("name", "Input", "[@known.name]", text=True, width=9),
        Step("meaning", "Meaning", '[@quantities.meaning]&""', text=True, width=20),
        Step("value", "Value", "[@known.value]", width=10),
        Step("u", "u", significant("[@standard.u]"), width=10),
        Step("unit", "Unit", '[@quantities.unit]&""', text=True, width=7),
        Step(
            "shape",
            "Distribution",
            'IF([@quantities.distribution]="","normal",[@quantities.distribution])',
            text=True,
            width=13,
        ),
        Step("df", "df", 'IF([@quantities.df]="","∞",[@quantities.df])', width=5),
        Step("slope", "Sensitivity", significant("[@budget.sensitivities]", 4), width=13),
        Step("part", "Contribution", significant("[@budget.contributions]"), width=15),
        Step("share", "Share", "[@budget.shares]", unit="%", format="0.0", width=9),
        when='[@known.state]="OK"',
        used_rows="MAX([ranking.row])",
    )


def _lists(book: Book) -> None:
    pair = (
        '"r("&[@correlations.first]&", "&[@correlations.second]&") = "&FIXED([@correlations.coefficient],3)'
    )
    so_far = f'IF([#]=1,"",[^so_far])&IF([@pairs.state]="OK",{pair}&".   ","")'
    book.support.table("pair_list", book.rows["correlations"], Step("so_far", "Correlations", so_far))
    book.support.fields(
        Step("pair_count", "Correlations", "COUNT([pairs.size])"),
        Step(
            "other_remarks",
            "Remarks",
            'IF([gum.note]="",[simulated.note],SUBSTITUTE([simulated.note],[gum.note],""))',
        ),
    )


def _shares_chart(book: Book) -> Chart:
    book.support.table(
        "ranking",
        QUANTITIES,
        Step("row", "Row", "[#]"),
        Step(
            "narrow",
            "Drawn without its df",
            'IF(AND([@quantities.df]<>"",[@quantities.distribution]<>"t"),[#],"")',
        ),
        Step("size", "Size", 'IF([@budget.shares]="","",ROUND(ABS([@budget.shares]),6)-[#]*1E-8)'),
        when='[@known.state]="OK"',
    )
    row = "MATCH(LARGE([ranking.size],[#]),[ranking.size],0)"
    shares = Series("Share", f"INDEX([known.name],{row})", f"INDEX([budget.shares],{row})", rows=_CHARTED)
    return Chart("Largest shares of the variance", "Input", "Share (%)", [shares], "column")
