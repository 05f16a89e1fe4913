"""The Report: a line per site and marker, the week's chart, the uncertainty, and each day."""

from xl_isoquant.sheets import (
    Book,
    Chart,
    Series,
    Sheet,
    Step,
    first_that_holds,
    plus_minus,
    significant,
)
from xl_isoquant.templates.wastewater.inputs import ALTERNATIVES, MARKERS, OMIT, SITES, STEPS, lines

_SITE, _MARKER = "INDEX([sites.name],[charted_site])", "INDEX([markers.name],[charted_marker])"
_CHOSEN, _PAIR = "COUNT([charted_site],[charted_marker])=2", f'{_MARKER}&" at "&{_SITE}'
_CHARTED = 'IF([charts_consumption],"Consumption","Load")'


def report(book: Book) -> None:
    sheet = book.report
    treatment = f'IF([below_loq]="{OMIT}","are left out, which raises the means","count as "&[below_loq])'
    sheet.fields(
        Step(
            "loq_statement",
            "Below the LOQ",
            f'SUM([day.below])&" of "&COUNT([day.below])&" results. They "&{treatment}&"."',
            text=True,
        )
    )
    sheet.heading(
        "Means over the days",
        "Loads and consumption are in mg/day/1000 people. ± is the standard uncertainty (k = 1) by Eq. 8.",
    )
    _overview(sheet, lines(book))
    sheet.charts(_week_chart(), _sites_chart(), lines=12)
    _uncertainty(book)
    _days(sheet, book.rows["samples"])
    book.support.table("filled", book.rows["samples"], Step("row", "Row", "[#]"), when='[@sorted.state]<>""')


def _drug(marker: str) -> str:
    name, drug = (f"INDEX([markers.{column}],{marker})" for column in ("name", "drug"))
    return f'IF({drug}="",{name},{drug})'


def _charted_name() -> str:
    return f"IF([charts_consumption],{_drug('[charted_marker]')},{_MARKER})"


def _overview(sheet: Sheet, count: int) -> None:
    factor, consumed = "INDEX([markers.factor],[@line.marker])", '[@mean_consumption.mean]<>""'
    remark = first_that_holds(
        ("[@line.below]=COUNTIF([taken.line],[#])", "all below the LOQ"),
        (f"NOT({consumed})", "no factor"),
        (f"{factor}<1", "factor below 1?"),
        ("[@line.steps]=0", "no u given"),
        (f"[@line.steps]<{len(STEPS)}", "u lacks a step"),
        otherwise="",
    )
    sheet.table(
        "overview",
        count,
        Step("site", "Site", "INDEX([sites.name],[@line.site])", text=True, width=5),
        Step("marker", "Marker", "INDEX([markers.name],[@line.marker])", text=True, width=6),
        Step("n", "Days", "[@mean_load.n]", width=2),
        Step("below", "Below LOQ", "[@line.below]", width=2),
        Step("load", "Load", significant("[@mean_load.mean]"), width=2),
        Step("factor", "Factor", f'IF({consumed},{factor},"")', width=2),
        Step("consumption", "Consumption", plus_minus("[@mean_consumption.mean]", "[@mean_u.mean]"), width=4),
        Step("drug", "of", f'IF({consumed},{_drug("[@line.marker]")},"")', text=True, width=4),
        Step("remark", "Remark", remark, text=True, width=5),
        when='[@line.number]<>""',
    )


def _week_chart() -> Chart:
    return Chart(
        f'=IF({_CHOSEN},{_charted_name()}&" at "&{_SITE},"The week")',
        "",
        f'={_CHARTED}&" (mg/day/1000)"',
        [Series("Mean", "[@week.name]", "[@weekly.mean]")],
        "column",
        y_range=(0, None),
    )


def _sites_chart() -> Chart:
    def of_site(table: str) -> str:
        return f"INDEX([{table}.mean],MATCH(100*[#]+[charted_marker],[line.pair],0))"

    mean = f"IF([charts_consumption],{of_site('mean_consumption')},{of_site('mean_load')})"
    return Chart(
        f'=IF([charted_marker]="","The sites",{_charted_name()}&" by site")',
        "",
        f'={_CHARTED}&" (mg/day/1000)"',
        [Series("Mean", '[@sites.name]&""', mean, rows=SITES, colour="orange")],
        "column",
        y_range=(0, None),
    )


def _uncertainty(book: Book) -> None:
    charted = "MATCH(100*[charted_site]+[charted_marker],[taken.pair],0)"

    def own(column: str) -> str:
        return f'IFERROR(INDEX([{column}],{charted}),"")'

    def first_or_other(first: str, column: str) -> str:
        return f"IF([#]=1,{first},INDEX([{column}],[#]-1))"

    u, mean = (f"INDEX([{table}.mean],{own('taken.line')})" for table in ("mean_u", "mean_consumption"))
    combined = f'IFERROR(100*{u}/{mean},"")'
    book.report.heading(f'="Relative standard uncertainty (%)"&IF({_CHOSEN},": "&{_PAIR},"")')
    book.report.table(
        "budget",
        ALTERNATIVES + 1,
        Step(
            "name",
            "Analytical method",
            first_or_other('"This method"', "alternatives.name") + '&""',
            text=True,
            width=8,
        ),
        *(
            Step(step, label, first_or_other(own(f"taken.u_{step}"), f"other.u_{step}"), width=4)
            for step, (label, _) in STEPS.items()
        ),
        Step("combined", "Combined", first_or_other(combined, "compared.u_rel"), format="0", width=4),
        when=f'{first_or_other(own("taken.line"), "other.u_analysis")}<>""',
    )
    book.report.heading("Sources of the factors")
    named = '[markers.name#{0}]&": "&IF([markers.source#{0}]="","not given",[markers.source#{0}])&". "'
    each = (f'IF(ISNUMBER([markers.factor#{n}]),{named.format(n)},"")' for n in range(1, MARKERS + 1))
    book.report.text(f'=IFERROR({"&".join(each)},"")', lines=3)


def _days(sheet: Sheet, rows: int) -> None:
    remark = 'IF([@sorted.state]="OK",IF([@day.below]=1,"below the LOQ",""),[@sorted.state])'
    parts = (f'RIGHT("0"&{part}([@sorted.date]),2)' for part in ("MONTH", "DAY"))
    date = '&"-"&'.join(["YEAR([@sorted.date])", *parts])
    sheet.heading("Each day", "Loads and consumption are in mg/day/1000 people.")
    sheet.table(
        "listing",
        rows,
        Step("date", "Date", f'IF([@sorted.date]="","",{date})', text=True, width=4),
        Step(
            "weekday",
            "Day",
            'IF([@sorted.weekday]="","",INDEX([week.name],[@sorted.weekday]))',
            text=True,
            width=2,
        ),
        Step("site", "Site", 'IFERROR([@samples.site]&"","")', text=True, width=5),
        Step("marker", "Marker", 'IFERROR([@samples.marker]&"","")', text=True, width=6),
        Step("conc", "Conc. used", "[@daily.conc]", unit="ng/L", width=3),
        Step("load", "Load", significant("[@daily.load_per_1000]"), width=2),
        Step("consumption", "Consumption", plus_minus("[@daily.consumption]", "[@daily.u]"), width=4),
        Step("remark", "Remark", remark, text=True, width=6),
        when='[@sorted.state]<>""',
        used_rows="MAX([filled.row])",
    )
