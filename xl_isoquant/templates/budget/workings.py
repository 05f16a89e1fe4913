"""The sheet Workings: the row that each typed name refers to."""

from xl_isoquant.sheets import Book, Step, key
from xl_isoquant.templates.budget.inputs import DEVICES, SOLUTIONS


def workings(book: Book) -> None:
    sheet = book.workings
    sheet.heading("The pipettes that dilute the sample")
    sheet.fields(
        Step("sample_row", "Row of the sample's pipette", _device_row("[sample_device]")),
        Step("diluent_row", "Row of the diluent's pipette", _device_row("[diluent_device]")),
    )
    sheet.heading("Each pipette and flask", "The rows are those of Method glassware.")
    sheet.table("device_link", DEVICES, _key("[@devices.name]"))
    parent = "[@solutions.parent]"
    sheet.heading("Each solution", "The rows are those of Method solutions.")
    sheet.table(
        "link",
        SOLUTIONS,
        _key("[@solutions.name]"),
        Step("parent", "Row that it is made from", "[@above]-1", when='[@above]<>""', symbol="parent"),
        Step(
            "above",
            "The same, counted from the header",
            f'IFERROR(MATCH({key(parent)},[..^key],0),"")',
            when=f'{parent}<>""',
        ),
        Step("pipette", "Row of its pipette", _device_row("[@solutions.pipette]")),
        Step(
            "vessel", "Row of its flask or diluent", _device_row("([@solutions.flask]&[@solutions.diluent])")
        ),
        Step(
            "origin",
            "Its name and its parent's",
            f'[@solutions.name]&IF({parent}="","",", from "&{parent})',
            text=True,
            symbol="name",
        ),
        Step("points", "Calibrators that are this solution", "COUNTIF([point_link.used],[#])"),
    )
    found = f"INDEX([solution_state.usable],MATCH({key('[@standards.sample]')},[link.key],0))"
    sheet.heading("Each calibrator", "The rows are those of Data.")
    sheet.table(
        "point_link",
        book.rows["standards"],
        Step("solution", "Row of its solution", f'IFERROR({found},"")'),
        Step("used", "The same, if it is used", "[@solution]", when='[@standard_state.state]="OK"'),
    )


def _key(name: str) -> Step:
    return Step("key", "Name, as a key", key(name), text=True, when=f'{name}<>""')


def _device_row(name: str) -> str:
    """The row of the device so named, if it has no fault."""
    return f'IFERROR(IF({name}="","",INDEX([device_state.usable],MATCH({key(name)},[device_link.key],0))),"")'
