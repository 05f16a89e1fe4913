"""The Report: the result, the methods side by side and the budget. Report details has two charts."""

from xl_isoquant.sheets import Book, Chart, Series, Sheet, Step, counted, first_that_holds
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
from xl_isoquant.steps.rounding import significant
from xl_isoquant.templates.model.cautions import TOO_NARROW
from xl_isoquant.templates.model.inputs import QUANTITIES

# An input's degrees of freedom widen the first-order interval, but the trials only if it is drawn from t.
_ADVICE = (
    f'IF({TOO_NARROW}," Give inputs with few degrees of freedom the distribution t.",'
    '" Quote the Monte Carlo interval.")'
)
_OTHER_NOTES = 'IF([gum.note]="",[simulated.note],SUBSTITUTE([simulated.note],[gum.note],""))'
_ROOM = 190  # characters for the correlations


def report(book: Book) -> None:
    sheet = book.report
    book.verdict(
        stated_result("[measurand]", "[gum.value]", "[gum.expanded]", "[gum.k]"),
        result_remark(),
        *limit_verdicts(),
        validity("Is first order valid?", _ADVICE),
    )
    book.covered = '"the result above, the tables"'
    side_by_side(
        book,
        Method("First order (GUM)", "[gum.value]", "[gum.u]", "[gum.df]", "[gum.low]", "[gum.high]"),
        Method("Kragten", "[gum.value]", "[kragten.u]"),
    )
    sheet.heading("Budget")
    equation = 'SUBSTITUTE(LEFT([typed],MAX(0,LEN([typed])-1)),"¶",";   ")'
    sheet.fields(Step("shown_equation", "Equation", equation, text=True, lines=2), _correlations(book))
    _budget(sheet)


def _correlations(book: Book) -> Step:
    rows = book.rows["correlations"]
    pair = '"r("&[@pairs.name]&") = "&FIXED([@correlations.coefficient],3,TRUE)&".   "'
    so_far = f'IF([#]=1,"",[^so_far])&IF([@pairs.name]="","",{pair})'
    book.texts.heading("The correlations")
    book.texts.table("pair_list", rows, Step("so_far", "Those so far", so_far, text=True))
    listed, count = f"[pair_list.so_far#{rows}]", counted("COUNT([pair.size])", "pair")
    formula = first_that_holds(
        (f'{listed}=""', "None."),
        (f"LEN({listed})<={_ROOM}", f"={listed}"),
        otherwise=f'={count}&" of inputs are correlated. The sheet Data correlations lists them."',
    )
    return Step("shown_pairs", "Correlations", formula, text=True, lines=2)


def _budget(sheet: Sheet) -> None:
    shape = 'IF([@quantities.distribution]="","normal",[@quantities.distribution])'
    sheet.table(
        "listing",
        QUANTITIES,
        Step("name", "Input", "[@known.name]", text=True, width=3),
        Step("meaning", "Meaning", '[@quantities.meaning]&""', text=True, lines=2, width=5),
        Step("value", "Value", "[@known.value]", width=3),
        Step("u", "u", significant("[@standard.u]"), width=3),
        Step("unit", "Unit", '[@quantities.unit]&""', text=True, width=2),
        Step("shape", "Distribution", shape, text=True, width=4),
        Step("df", "df", 'IF([@quantities.df]="","∞",[@quantities.df])', width=2),
        Step("slope", "Sensitivity", significant("[@budget.sensitivities]", 4), width=4),
        Step("part", "Contribution", significant("[@budget.contributions]"), unit="[unit]", width=4),
        Step("share", "Share", "[@budget.shares]", unit="%", format="0.0", width=2),
        when='[@known.name]<>""',
        used_rows="MAX([quantity_state.usable])",
    )


def report_details(book: Book) -> None:
    sheet, shares = book.details, Series("Share", "[#]", "[@budget.shares]", "bars")
    sheet.fields(addin_notes(f'IF([gum.value]="","",[gum.note])&" "&{_OTHER_NOTES}'))
    sheet.charts(histogram_chart("First order", "[gum.value]", "[gum.u]"))
    sheet.charts(
        Chart("Shares of the variance", "Number of the input, as below", "Share (%)", [shares], whole_x=True)
    )
    sheet.heading("The inputs in the chart")
    sheet.table(
        "legend",
        QUANTITIES,
        Step("number", "Number", "[#]", width=4),
        Step("name", "Input", "[@known.name]", text=True, width=6),
        Step("meaning", "Meaning", '[@quantities.meaning]&""', text=True, width=16),
        Step("share", "Share", "[@budget.shares]", unit="%", format="0.0", width=6),
        when='[@known.name]<>""',
        used_rows="MAX([quantity_state.usable])",
    )
