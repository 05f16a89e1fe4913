"""The Report: a line for each site and marker. Further Report sheets list each day, and the markers."""

from xl_isoquant.sheets import EXCLUDED, Book, Sheet, Step, counted, first_that_holds, once, sentence
from xl_isoquant.steps.rounding import plus_minus, significant
from xl_isoquant.templates.wastewater.cautions import DOUBTS
from xl_isoquant.templates.wastewater.inputs import MARKERS, OMIT, STEPS, lines

_UNITS = "Load and consumption are in mg/day/1000 people. ± is the standard uncertainty (k = 1)."


def report(book: Book) -> None:
    _verdicts(book)
    _overview(book.report, lines(book))
    _days(days := book.add_sheet("Report days", after=book.details), book.rows["samples"])
    _markers(book.add_sheet("Report markers", after=days))


def drug(marker: str) -> str:
    """What is consumed, by the marker's number."""
    name, consumed = (f"INDEX([markers.{column}],{marker})" for column in ("name", "drug"))
    return f'IF({consumed}="",{name},{consumed})'


def _verdicts(book: Book) -> None:
    below = once("Results below the LOQ", "SUM([day.below])")
    treatment = first_that_holds(
        (f'[below_loq]="{OMIT}"', "Such a result is left out, which raises the mean."),
        otherwise='="Such a result counts as "&[below_loq]&"."',
    )
    statement = first_that_holds(
        ("COUNT([day.below])=0", "There is no result yet."),
        otherwise=f'={below}&" of "&{counted("COUNT([day.below])", "result")}&IF({below}=1," is"," are")'
        f'&" below the LOQ. "&{treatment}',
    )
    book.covered = f'"the "&{counted("COUNT([pair.number])", "line of means", "lines of means")}'
    book.verdict(Step("loq_statement", "Below the LOQ", statement, text=True))


def _overview(sheet: Sheet, rows: int) -> None:
    consumed = '[@mean_consumption.mean]<>""'
    remark = first_that_holds(
        *((f'[@doubt.{name}]<>""', f"=[@doubt.{name}]") for name in DOUBTS),
        (f"NOT({consumed})", "The marker has no correction factor."),
        otherwise="",
    )
    sheet.heading("Means over the days", _UNITS)
    sheet.table(
        "overview",
        rows,
        Step("site", "Site", "[@pair.site_name]", text=True, width=4, when=""),
        Step("marker", "Marker", "[@pair.marker_name]", text=True, width=5, when=""),
        Step("n", "Days", "[@mean_load.n]", width=2),
        Step("below", "Days <LOQ", "[@line.below]", width=2, when=""),
        Step("load", "Load", significant("[@mean_load.mean]"), width=2),
        Step("factor", "Factor", "[@pair.factor]", width=3, when=consumed),
        Step("consumption", "Consumption", plus_minus("[@mean_consumption.mean]", "[@mean_u.mean]"), width=4),
        Step("drug", "Drug", drug("[@pair.marker]"), text=True, width=4, when=consumed),
        Step("remark", "Remark", remark, text=True, width=6, lines=3),
        when='[@pair.number]<>""',
        used_rows="[line_count]",
    )


def _days(sheet: Sheet, rows: int) -> None:
    remark = first_that_holds(
        (f'[@sample.state]="{EXCLUDED}"', "this row is excluded"),
        ('[@sample.state]<>"OK"', "=[@sample.state]"),
        ('[@odd.row]<>""', "the flow per person is unlikely"),
        ('[@odd.load]<>""', "it is far from the other days"),
        ("[@day.below]=1", "the result is below the LOQ"),
        ('[@day.factor]=""', ""),
        ("[@day.factor]<1", "the factor is below 1"),
        (f"[@member.steps]<{len(STEPS)}", "a step has no uncertainty"),
        otherwise="",
    )
    sheet.heading("Each day", _UNITS)
    sheet.table(
        "listing",
        rows,
        Step("date", "Date", "[@read.written]", text=True, width=4, when=""),
        Step("weekday", "Day", "[@read.day_name]", text=True, width=2, when=""),
        Step("site", "Site", '[@samples.site]&""', text=True, width=4),
        Step("marker", "Marker", '[@samples.marker]&""', text=True, width=5),
        Step("conc", "Conc. used", "[@daily.conc]", unit="ng/L", width=3, when=""),
        Step("load", "Load", significant("[@daily.load_per_1000]"), width=2),
        Step("consumption", "Consumption", plus_minus("[@daily.consumption]", "[@daily.u]"), width=4),
        Step("remark", "Remark", sentence(remark), text=True, width=8),
        when='[@read.row]<>""',
        used_rows="[last_row]",
    )


def _markers(sheet: Sheet) -> None:
    source = first_that_holds(
        ('[@markers.factor]=""', "With no factor, only the load is reported."),
        ('[@markers.source]=""', "No source is given."),
        otherwise="=[@markers.source]",
    )
    sheet.heading("The markers and their correction factors")
    sheet.table(
        "factors",
        MARKERS,
        Step("marker", "Marker", "[@markers.name]", text=True, width=7),
        Step("loq", "LOQ", "[@markers.loq]", unit="ng/L", width=4),
        Step("factor", "Factor", "[@markers.factor]", width=3),
        Step("source", "Source of the factor", source, text=True, width=18, lines=2),
        when='[@marker.key]<>""',
    )
