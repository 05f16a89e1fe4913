"""The Report: a line for each sample and analyte. Its details: the method's terms, and the variances."""

from xl_isoquant.sheets import Book, Chart, Series, Step, counted, first_that_holds, once, sentence
from xl_isoquant.steps.rounding import as_text, plus_minus
from xl_isoquant.templates.purity.inputs import STUDENT
from xl_isoquant.templates.purity.results import TERMS

_CHARTED = 8
_LISTED = '[@group.first]<>""'


def report(book: Book) -> None:
    _verdicts(book)
    _overview(book)
    _method(book)
    book.details.charts(_contributions(min(book.rows["weighings"], _CHARTED)), lines=13)
    _variances(book)


def _verdicts(book: Book) -> None:
    lacking = once("Lines with no result", "[line_count]-COUNT([powder.expanded])")
    remarks = once("Remarks", 'COUNTIF([overview.remark],"?*")')
    summary = (
        f'"It has "&{counted("COUNT([powder.expanded])", "result")}&"."'
        f'&IF({lacking}=0,""," "&{counted(lacking, "more line has", "more lines have")}&" no result.")'
        f'&" "&IF({remarks}=0,"No line has",{counted(remarks, "line has", "lines have")})&" a remark."'
    )
    book.covered = f'"the "&{counted("[line_count]", "line of results", "lines of results")}'
    book.verdict(Step("batch_summary", "Batch", summary, text=True))


def _overview(book: Book) -> None:
    result = f'IF([@powder.expanded]="","no result",{plus_minus("[@powder.purity]", "[@powder.expanded]")})'
    covers = (
        f'IF([coverage]="{STUDENT}","Its k follows from the degrees of freedom, for 95 %.","Its k is 2.")'
    )
    remark = 'IF([@doubt.remark]="",[@powder_warned.words],[@doubt.remark])'
    book.report.heading("Results")
    book.report.text(
        f'="Each is the mean purity ± its expanded uncertainty, in per cent by mass. "&{covers}', lines=1
    )
    book.report.table(
        "overview",
        book.rows["weighings"],
        Step("number", "No.", "[#]", width=2),
        Step("sample", "Sample", "[@group.sample]", text=True, width=5, when=""),
        Step("analyte", "Analyte", "[@group.analyte]", text=True, width=4, when=""),
        Step("result", "Purity", result, unit="%", width=4),
        Step("k", "k", "[@powder.k]", format="0.00", width=2, when=""),
        Step("n", "Portions", "[@powder.n]", width=3, when=""),
        Step("remark", "Remark", sentence(remark), text=True, width=12, bad=("*",)),
        when=_LISTED,
        used_rows="[line_count]",
    )


def _method(book: Book) -> None:
    terms = (
        f'"The standard uncertainty is "&{as_text("[u_volume]", 2)}&" mL for the volume, and "'
        f'&{as_text("[u_mass]", 4)}&" mg for the mass. The rounding error is "&[rounding]'
        '&" % wide. The reference standard is at least "&[reference_purity]&" % pure."'
    )
    said = f'IF([method_holds],{terms},"The sheet Method is not complete.")'
    book.details.fields(Step("method_summary", "Method", said, text=True, lines=2))


def _contributions(rows: int) -> Chart:
    shares = [
        Series(label, f"[#]{offset:+}", f"100*[@powder.var_{term}]/[@powder.u]^2", "bars", rows=rows)
        for (term, label), offset in zip(TERMS.items(), (-0.18, -0.06, 0.06, 0.18), strict=True)
    ]
    title = first_that_holds(
        ("COUNT([powder.u])=0", "There is no result to draw yet"),
        (f"[line_count]>{_CHARTED}", f"Where the uncertainty of the first {_CHARTED} results comes from"),
        otherwise="Where the uncertainty of each result comes from",
    )
    return Chart(f"={title}", "No. of the result", "Share of u² (%)", shares, whole_x=True, y_range=(0, 100))


def _variances(book: Book) -> None:
    widths = {"measurement": 5, "rounding": 4, "reference": 4, "heterogeneity": 5}
    book.details.heading(
        "The variances of each result",
        "They are in (% by mass)². Their sum is u², and the expanded uncertainty is k·u.",
    )
    book.details.table(
        "listing",
        book.rows["weighings"],
        *(
            Step(name, label, f"[@overview.{name}]", text=name in ("sample", "analyte"), width=width)
            for name, label, width in (
                ("number", "No.", 2),
                ("sample", "Sample", 4),
                ("analyte", "Analyte", 4),
                ("result", "Purity (%)", 4),
            )
        ),
        Step("k", "k", "[@overview.k]", format="0.00", width=2),
        *(
            Step(term, label, f"[@powder.var_{term}]", format="0.00000", width=widths[term])
            for term, label in TERMS.items()
        ),
        used_rows="[line_count]",
    )
