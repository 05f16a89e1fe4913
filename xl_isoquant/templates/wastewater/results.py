"""The calls of the add-in."""

from xl_isoquant.sheets import Book, Item, Step
from xl_isoquant.templates.wastewater.inputs import ALTERNATIVES, PER_1000, STEPS, WEEKDAYS, lines

_USABLE = '[sorted.state]="OK"'
_CHARTED = "IF([charts_consumption],[daily.consumption],[daily.load_per_1000])"


def _name(name: str, formula: str) -> Step:
    return Step(name, name.capitalize(), formula, text=True)


def results(book: Book) -> None:
    sheet, rows = book.results, book.rows["samples"]
    sheet.heading("Each day", "Row for row beside Data, for the rows that the Audit sheet finds complete.")
    sheet.call(
        "daily",
        rows,
        "IQ_CONSUMPTION",
        {
            "conc": f'IF({_USABLE},[kept samples.conc],"")',
            "flow": f'IF({_USABLE},[kept samples.flow],"")',
            "population": "[taken.population]",
            "factor": "[taken.factor]",
            "uncertainties": "[taken.u_sampling:u_population]",
            "loq": "[taken.loq]",
            "below_loq": 'IF(COUNT([taken.loq])>0,[below_loq],"")',
        },
        Item("conc", "Concentration used", unit="ng/L", width=15),
        Item("load", "Load", unit="mg/day"),
        Item("load_per_1000", "Load", unit=PER_1000),
        Item("consumption", "Consumption", unit=PER_1000, width=14),
        Item("u_rel", "Relative uncertainty", unit="%"),
        Item("u", "Standard uncertainty", unit=PER_1000),
        when="COUNT([taken.population])>0",
        beside=[_name(kind, f'IFERROR([@samples.{kind}]&"","")') for kind in ("site", "marker")],
    )
    for name, item, title in (
        ("mean_load", "load_per_1000", "Mean load"),
        ("mean_consumption", "consumption", "Mean consumption"),
        ("mean_u", "u", "Its standard uncertainty"),
    ):
        sheet.heading(f"{title}, for each line of the Report")
        sheet.call(
            name,
            lines(book),
            "IQ_REPLICATES",
            {"values": f"[daily.{item}]", "groups": "[taken.line]", "wanted": "[line.number]"},
            Item("mean", title, unit=PER_1000),
            *([Item("n", "Days")] if name == "mean_load" else []),
            when="COUNT([line.number])>0",
            beside=[
                _name(kind, f'IF([@line.{kind}]="","",INDEX([{kind}s.name],[@line.{kind}]))')
                for kind in ("site", "marker")
            ],
        )
    sheet.heading("The charted site and marker, Monday to Sunday")
    sheet.call(
        "weekly",
        len(WEEKDAYS),
        "IQ_REPLICATES",
        {
            "values": f'IF([taken.charted_day]="","",{_CHARTED})',
            "groups": "[taken.charted_day]",
            "wanted": "[weekly.number]",
        },
        Item("mean", "Mean", unit=PER_1000),
        when="COUNT([taken.charted_day])>0",
        beside=[_name("weekday", "[@week.name]"), Step("number", "Its number", "[#]")],
    )
    sheet.heading("Other analytical methods", "Eq. 8 alone is wanted, so the amounts in this call are 1.")
    first, *_, last = STEPS
    sheet.call(
        "compared",
        ALTERNATIVES,
        "IQ_CONSUMPTION",
        {"conc": 'IF([other.u_analysis]="","",1)', "flow": "1", "population": "1", "factor": "1"}
        | {"uncertainties": f"[other.u_{first}:u_{last}]"},
        Item("u_rel", "Relative uncertainty", unit="%"),
        when="COUNT([other.u_analysis])>0",
        beside=[_name("method", 'IFERROR([@alternatives.name]&"","")')],
    )
