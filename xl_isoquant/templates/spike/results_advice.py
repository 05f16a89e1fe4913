"""The end of the sheet Results: the best ratio of spike to analyte, and the best transitions."""

from xl_isoquant.core.blend_design import RATIOS
from xl_isoquant.sheets import Book, Item
from xl_isoquant.templates.spike.inputs import TRANSITIONS
from xl_isoquant.templates.spike.results import TRANSITION


def results_advice(book: Book) -> None:
    sheet, noise = book.results, {"noise": "[noise]", "background": "[background]"}
    blends = {"patterns": "[given.blend_natural:blend_labelled]", **noise}
    sheet.heading("The best blend, with the transitions of the blends")
    sheet.call_fields(
        "best",
        "IQ_BLEND_DESIGN",
        blends,
        Item("spike_per_analyte", "Spike per analyte", unit="mol/mol"),
        Item("rsd", "RSD of that blend", unit="%"),
        Item("low", "Lowest ratio within twice that RSD"),
        Item("high", "Highest ratio within twice that RSD"),
        when="[can_advise]",
    )
    sheet.call(
        "precision",
        len(RATIOS),
        "IQ_BLEND_DESIGN",
        blends,
        Item("ratio", "Natural over labelled", item="curve"),
        Item("rsd", "RSD", unit="%", item="curve"),
        when="[can_advise]",
    )
    sheet.heading("The best choice among all transitions")
    sheet.call(
        "advice",
        len(TRANSITIONS),
        "IQ_BLEND_DESIGN",
        {
            "patterns": "[given.all_natural:all_labelled]",
            **noise,
            "keep": "MIN([to_keep],COUNT([given.all_natural]))",
        },
        Item("transitions", "Should it be kept?", text=True, core_only=True),
        Item("rsd", "Their lowest RSD", unit="%", core_only=True),
        when="AND([can_advise],ISNUMBER([to_keep]))",
        beside=[TRANSITION],
    )
