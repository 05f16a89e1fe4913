"""The sheet Report advice: how much spike to add, which transitions to keep, and the measured patterns."""

from xl_isoquant.sheets import Book, Chart, Series, Sheet, Step
from xl_isoquant.steps.rounding import as_text
from xl_isoquant.templates.spike.inputs import TRANSITIONS
from xl_isoquant.templates.spike.report import line


def report_advice(book: Book) -> None:
    sheet = book.add_sheet("Report advice", after=book.details)
    _advice(sheet)
    sheet.charts(_precision_chart())
    _patterns(sheet)


def _advice(sheet: Sheet) -> None:
    kept = "&".join(f'IF([advice.transitions#{t}]="keep",", "&[peak.text#{t}],"")' for t in TRANSITIONS)
    least, most = as_text("1/[best.high]", 2), as_text("1/[best.low]", 2)
    sheet.heading("How to use this spike", "This advice is predicted from the noise that is given on Method.")
    sheet.fields(
        line(
            "advised_ratio",
            "Best blend",
            f'"Add "&{as_text("[best.spike_per_analyte]", 2)}&" mol of spike per mol of analyte, "'
            f'&"for an RSD of "&{as_text("[best.rsd]", 2)}&" %."',
            "[best.rsd]",
        ),
        line(
            "advised_range",
            "Useful range",
            f'"From "&{least}&" to "&{most}&" mol per mol, the RSD is at most twice as high."',
            "[best.rsd]",
        ),
        line(
            "advised_transitions",
            "Transitions to keep",
            f'"Keep "&MID({kept},3,999)&". Their lowest RSD is "&{as_text("[advice.rsd#1]", 2)}&" %."',
            "[advice.rsd#1]",
        ),
    )


def _precision_chart() -> Chart:
    return Chart(
        '=IF([can_advise],"Predicted precision","There is no prediction to draw yet")',
        "Spike per analyte (mol/mol)",
        "RSD (%)",
        [Series("RSD", "1/[@precision.ratio]", "[@precision.rsd]", "line")],
        log_x=True,
        y_range=(0, None),
    )


def _patterns(sheet: Sheet) -> None:
    sheet.heading(
        "Theoretical and measured patterns",
        "A measured pattern is the mean of the injections, scaled to the sum of the theoretical one.",
    )
    sheet.table(
        "abundances",
        len(TRANSITIONS),
        Step("transition", "Transition", "[@peak.text]", text=True, width=6),
        *(
            Step(f"{species}_{kind}", f"{species.capitalize()}, {words}", cell, format="0.00000", width=5)
            for species in ("natural", "labelled")
            for kind, words, cell in (
                ("theory", "theoretical", f"[@{species}.abundance]"),
                ("measured", "measured", f"[@measured.{species}]"),
            )
        ),
        Step("in_blends", "Used for the blends", 'IF([@peak.in_blends]=1,"yes","no")', text=True, width=6),
        when='[@listed.state]="OK"',
    )
