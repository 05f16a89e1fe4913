"""The calls of the add-in."""

from xl_isoquant.sheets import Book, Item, Sheet, Step
from xl_isoquant.templates.wastewater.inputs import ALTERNATIVES, PER_1000, STEPS, WEEKDAYS, lines

_USABLE = '[sample.state]="OK"'
_CHARTED = "IF([charts_consumption],[daily.consumption],[daily.load_per_1000])"


def _name(name: str, formula: str) -> Step:
    return Step(name, name.capitalize(), formula, text=True)


def results(book: Book) -> None:
    _days(book.results, book.rows["samples"])
    sheet = book.add_sheet("Results means", after=book.results)
    _means(sheet, lines(book))
    _week(sheet)
    _alternatives(sheet)


def _days(sheet: Sheet, rows: int) -> None:
    sheet.heading("Each day", "The rows are those of Data. A row that the sheet Checks refuses is blank.")
    sheet.call(
        "daily",
        rows,
        "IQ_CONSUMPTION",
        {
            "conc": f'IF({_USABLE},[samples.conc],"")',
            "flow": f'IF({_USABLE},[samples.flow],"")',
            "population": "[day.population]",
            "factor": "[day.factor]",
            "uncertainties": "[day.u_sampling:u_population]",
            "loq": "[day.loq]",
            "below_loq": 'IF(COUNT([day.loq])>0,[below_loq],"")',
        },
        Item("conc", "Concentration used", unit="ng/L", width=15),
        Item("load", "Load", unit="mg/day"),
        Item("load_per_1000", "Load", unit=PER_1000),
        Item("consumption", "Consumption", unit=PER_1000, width=14),
        Item("u_rel", "Relative uncertainty", unit="%"),
        Item("u", "Standard uncertainty", unit=PER_1000),
        when="COUNT([day.population])>0",
        beside=[_name(kind, f"[@samples.{kind}]") for kind in ("site", "marker")],
    )


def _means(sheet: Sheet, rows: int) -> None:
    for name, item, title in (
        ("mean_load", "load_per_1000", "Mean load"),
        ("mean_consumption", "consumption", "Mean consumption"),
        ("mean_u", "u", "Standard uncertainty of that mean"),
    ):
        sheet.heading(f"{title}, for each line of the Report")
        sheet.call(
            name,
            rows,
            "IQ_REPLICATES",
            {"values": f"[daily.{item}]", "groups": "[member.line]", "wanted": "[pair.number]"},
            Item("mean", title, unit=PER_1000),
            *([Item("n", "Days")] if name == "mean_load" else []),
            when="[line_count]>0",
            beside=[_name(kind, f"[@pair.{kind}_name]") for kind in ("site", "marker")],
        )


def _week(sheet: Sheet) -> None:
    sheet.heading("The charted site and marker, Monday to Sunday")
    sheet.call(
        "weekly",
        len(WEEKDAYS),
        "IQ_REPLICATES",
        {
            "values": f'IF([member.charted_day]="","",{_CHARTED})',
            "groups": "[member.charted_day]",
            "wanted": "[weekly.number]",
        },
        Item("mean", "Mean", unit=PER_1000),
        when="COUNT([member.charted_day])>0",
        beside=[_name("weekday", "[@week.name]"), Step("number", "Its number", "[#]")],
    )


def _alternatives(sheet: Sheet) -> None:
    sheet.heading("Other analytical methods", "Only Eq. 8 is needed here, so all amounts in this call are 1.")
    first, *_, last = STEPS
    sheet.call(
        "compared",
        ALTERNATIVES,
        "IQ_CONSUMPTION",
        {"conc": 'IF([other.u_analysis]="","",1)', "flow": "1", "population": "1", "factor": "1"}
        | {"uncertainties": f"[other.u_{first}:u_{last}]"},
        Item("u_rel", "Relative uncertainty", unit="%"),
        when="COUNT([other.u_analysis])>0",
        beside=[_name("method", "[@alternatives.name]")],
    )
