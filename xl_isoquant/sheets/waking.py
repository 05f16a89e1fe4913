"""What keeps LibreOffice Calc 7.4 from showing old numbers after an edit.

It opens array formulas, and shared formulas whose value is blank, as waiting to be calculated. Until they
are, they pass no change on to a cell whose saved value it trusts. There are two defences:

- In the files that we write it trusts no saved value. See `xlsx.py`.
- For a file that Excel or Calc has saved since, a conditional format on every sheet that has inputs looks at
  the cell `awake`. That calculates every sheet once, as soon as any input is on screen. Its ranges end in an
  INDEX between two constant cells, so that Calc does not calculate them again after each edit.
"""

from xl_isoquant.sheets.blocks import Fields, Table, full_name
from xl_isoquant.sheets.book import TYPED, Book
from xl_isoquant.sheets.columns import Column, Plumbing, Step
from xl_isoquant.sheets.formulas import by_row
from xl_isoquant.sheets.layout import VERDICT

AWAKE = "awake"


def add_waking(book: Book) -> None:
    last = {sheet.name: full_name(b, _lowest(b)) for sheet, b in book.blocks() if sheet.role not in TYPED}
    last["About"] = "no_addin"
    counts = [f"IF(COUNT([down_to {name}])>=0,1,0)" for name in last.values()]
    book.support.table("waking", len(counts), Plumbing("done", "Calculated", by_row(*counts), array=True))
    book.support.fields(Step(AWAKE, "Sheets calculated on opening", "SUM([waking.done])", array=True))


def _lowest(block: Fields | Table) -> Column:
    return [column for column in block.columns if not column.name.endswith(VERDICT)][-1]
