"""The calls of the add-in."""

from xl_isoquant.sheets import Book, Item, Step
from xl_isoquant.steps.coverage.conformity import conformity_calls
from xl_isoquant.steps.coverage.factor import combined_items
from xl_isoquant.steps.coverage.simulation import simulation
from xl_isoquant.templates.model.inputs import EXPANDED, HALF_WIDTH, QUANTITIES

_ARGUMENTS = {
    "model": "[equation.line]",
    "inputs": "[given.name:df]",
    "correlation": "[correlations.first:coefficient]",
}
_FIRST_ORDER = _ARGUMENTS | {"confidence": "[confidence]/100"}
_NAME = Step("name", "Input", "[@known.name]", text=True, width=12.5)


def results(book: Book) -> None:
    sheet = book.results
    sheet.heading("First order")
    sheet.call_fields(
        "gum",
        "IQ_GUM",
        _FIRST_ORDER,
        Item("value", "Result", unit="[unit]"),
        *combined_items("[unit]"),
        Item("low", "Interval, lower end", unit="[unit]"),
        Item("high", "Interval, upper end", unit="[unit]"),
        when="[ready]",
    )
    sheet.call_fields(
        "kragten",
        "IQ_GUM",
        _FIRST_ORDER | {"method": '"kragten"'},
        Item("u", "Uncertainty by Kragten's method", unit="[unit]"),
        when="ISNUMBER([gum.u])",
    )
    conformity_calls(sheet, "[gum.value]", "[gum.u]", "[gum.df]")
    sheet.heading("Each input", "The rows are those of Data.")
    sheet.call(
        "budget",
        QUANTITIES,
        "IQ_GUM",
        _FIRST_ORDER,
        Item("sensitivities", "Sensitivity"),
        Item("contributions", "Contribution", unit="[unit]"),
        Item("shares", "Share of the variance", unit="%"),
        when="[ready]",
        beside=[_NAME],
    )
    sheet.heading("Standard uncertainties")
    tolerance = f'[quantities.stated_as]="{HALF_WIDTH}"'
    sheet.call(
        "standard",
        QUANTITIES,
        "IQ_TYPE_B",
        {
            "half_width": "[known.amount]",
            "distribution": f'IF({tolerance},[quantities.distribution],"normal")',
            "k": f'IF({tolerance},"",IF([quantities.stated_as]="{EXPANDED}",[quantities.k],1))',
        },
        Item("u", "Standard uncertainty"),
        when="COUNT([known.amount])>0",
        beside=[_NAME],
    )
    sheet.heading("The inputs, as the calls get them")
    sheet.table(
        "given",
        QUANTITIES,
        Step("name", "Name", "TRIM([@quantities.name])", text=True, width=12.5),
        Step("value", "Value", "[@quantities.value]"),
        Step("u", "Standard uncertainty", "[@standard.u]"),
        Step("distribution", "Distribution", "[@quantities.distribution]", text=True, width=12.5),
        Step("df", "Degrees of freedom", "[@quantities.df]"),
        when='[@known.name]<>""',
    )
    narrow = Item("too_narrow", "Is the interval too narrow to quote?", core_only=True)
    simulation(sheet, "IQ_MONTE_CARLO", _ARGUMENTS, "[ready]", narrow)
