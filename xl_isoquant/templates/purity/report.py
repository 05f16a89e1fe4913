"""The Report: the method's terms, the contributions as a chart, and a line for each sample."""

from dataclasses import replace

from xl_isoquant.sheets import Book, Chart, Series, Step, as_text, plus_minus
from xl_isoquant.templates.purity.results import TERMS

CHARTED = 8
_LISTED = '[@own_samples.first]<>""'
_COUNT = "COUNT([own_samples.first])"


def report(book: Book) -> None:
    sheet = book.report
    terms = (
        f'"u(V) "&{as_text("[u_volume]", 2)}&" mL; u(W) "&{as_text("[u_mass]", 4)}&" mg; "'
        '&"rounding width "&[rounding]&" %; standard at least "&[reference_purity]&" % pure."'
    )
    remarked = 'COUNTIF([own_samples.remark],"?*")'
    sheet.fields(
        Step("method_summary", "Method", f'IF([method_holds],{terms},"Not complete.")', text=True),
        Step(
            "batch_summary",
            "Results",
            f'COUNT([powder.expanded])&" of "&{_COUNT}&" are complete. With a remark: "&{remarked}&"."',
            text=True,
        ),
    )
    rows = book.rows["weighings"]
    sheet.heading(
        "Results",
        '="Purity ± expanded uncertainty (k = 2), in per cent by mass."'
        f'&IF({_COUNT}>{CHARTED}," These are the first {CHARTED}; all are listed after the signatures.","")',
    )
    portions = Step("n", "Portions", "[@powder.n]", width=3)
    remark = Step("remark", "Remark", "[@own_samples.remark]", text=True, width=11, bad=("*",))
    sheet.table("overview", min(rows, CHARTED), *_result(8, 5, 5), portions, remark, when=_LISTED)
    sheet.charts(_contributions(rows), lines=13)
    sheet.heading("Every result with its variances", "The four variances, in (% by mass)², add to u².")
    variances = [
        Step(name, label, f"[@powder.var_{name}]", format="0.00000", width=4) for name, label in TERMS.items()
    ]
    sheet.table(
        "listing",
        rows,
        *_result(4, 3, 4),
        *variances,
        replace(remark, width=5),
        when=_LISTED,
        used_rows=_COUNT,
    )


def _result(*widths: float) -> list[Step]:
    result = f'IF([@powder.expanded]="","no result",{plus_minus("[@powder.purity]", "[@powder.expanded]")})'
    return [
        Step("sample", "Sample", "[@own_samples.sample]", text=True, width=widths[0]),
        Step("analyte", "Analyte", "[@own_samples.analyte]", text=True, width=widths[1]),
        Step("result", "Purity", result, unit="%", width=widths[2]),
    ]


def _contributions(rows: int) -> Chart:
    name = f'IF([@powder.expanded]="","",[@own_samples.sample]&", "&{as_text("[@powder.purity]")}&" %")'
    shares = [
        Series(label, name, f"100*[@powder.var_{term}]/[@powder.u]^2", rows=min(rows, CHARTED))
        for term, label in TERMS.items()
    ]
    title = f'="Contributions to the variance"&IF({_COUNT}>{CHARTED},", first {CHARTED} results","")'
    return Chart(title, "", "Share of u² (%)", shares, "column", stacked=True, y_range=(0, 100))
