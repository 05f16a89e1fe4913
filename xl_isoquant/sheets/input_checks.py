"""What is missing or wrong in the input, and which rows were excluded, each as one line for the Report."""

from collections.abc import Iterator, Sequence

from xl_isoquant.sheets.blocks import EXCLUDE, Table
from xl_isoquant.sheets.book import TYPED, Book, Sheet
from xl_isoquant.sheets.columns import Plumbing, Step
from xl_isoquant.sheets.copies import ERROR_TEXT, inputs_of, typed_range
from xl_isoquant.sheets.formulas import as_formula, by_row, counted, filled, first_that_holds, literal

COMPLETE = "Complete"
_ROOM = 230  # characters in a line of the Report. The first entry is listed however long it is
_EXCLUSIONS_LISTED = 10

Problem = tuple[str, str, str]


def add_input_checks(book: Book) -> Step:
    """A line on Checks for each thing that can be missing or wrong. Gives the Report's line Input."""
    problems = [*_reshaped(book), *_wrong_cells(book), *book.problems]
    lines = [
        Plumbing(
            f"input_check_{n}", label, f'IF(IFERROR({wrong},TRUE),{as_formula(message)},"OK")', text=True
        )
        for n, (label, wrong, message) in enumerate(problems, start=1)
    ]
    head = Sheet("")
    head.heading("Input checks", "The Report's line Input shows those that are not OK.")
    head.fields(*lines)
    book.checks.blocks[:0] = head.blocks
    entries = [f'IF([{line.name}]="OK","",[{line.name}])' for line in lines]
    listed, count = as_many_as_fit(book, "input_digest", entries)
    more = f'IF(COUNTIF([input_digest.entry],"?*")>{count}," The sheet Checks lists more.","")'
    formula = f'IF({count}=0,"{COMPLETE}",{listed}&{more})'
    return Step("input_state", "Input", formula, text=True, lines=3, good=(COMPLETE,), bad=("*",))


def _reshaped(book: Book) -> Iterator[Problem]:
    """Inputs are read by position, so that cells inserted in an unprotected sheet would shift them."""
    cure = "Undo that, or paste the values into a new workbook."
    sheets = set()
    for sheet, block, inputs in inputs_of(book, *TYPED):
        if isinstance(block, Table):
            cells, size = typed_range(block), f"{block.rows + 2}*{len(inputs)}"
        elif sheet not in sheets:
            cells, size = f"[typed {inputs[0].name}]", "3"
            sheets.add(sheet)
        else:
            continue
        message = f"{sheet}: rows or columns were inserted or deleted. {cure}"
        yield f"The shape of {sheet}", f"ROWS({cells})*COLUMNS({cells})<>{size}", message


def _wrong_cells(book: Book) -> Iterator[Problem]:
    for sheet, block, inputs in inputs_of(book, *TYPED):
        if isinstance(block, Table):
            errors = f'COUNTIF([{block.name}.{inputs[0].name}:{inputs[-1].name}],"{ERROR_TEXT}")>0'
            yield f"Errors on {sheet}", errors, f"{sheet}: a cell shows an error. Correct it or clear it."
            continue
        for field in inputs:
            cell, accepted = f"[{field.name}]", field.kind.accepts(f"[{field.name}]")
            refused = f'{cell}="{ERROR_TEXT}"' if accepted == "TRUE" else f"NOT({accepted})"
            wrong = f'IF({cell}="",{str(field.required).upper()},{refused})'
            label = field.name.replace("_", " ") if field.label.startswith("=") else field.label
            yield field.label, wrong, f"{sheet}, {label}: type {field.kind.wanted}."


def as_many_as_fit(book: Book, name: str, entries: Sequence[str], room: int = _ROOM) -> tuple[str, str]:
    """References to the entries joined, as far as the Report has `room`, and to how many that is."""
    so_far = 'IF([#]=1,"",[^joined])'
    fits = f'AND([@entry]<>"",OR(N([^listed])=0,[@length]<={room}))'
    book.texts.table(
        name,
        len(entries),
        Plumbing("entry", "Entry", by_row(*entries), text=True),
        Plumbing("length", "Characters so far", 'N([^length])+IF([@entry]="",0,LEN([@entry])+1)'),
        Plumbing("listed", "Entries that fit", f"N([^listed])+IF({fits},1,0)"),
        Plumbing(
            "joined",
            "Those entries, joined",
            f'IF([@listed]>N([^listed]),TRIM({so_far}&" "&[@entry]),{so_far})',
            text=True,
        ),
    )
    return f"[{name}.joined#{len(entries)}]", f"[{name}.listed#{len(entries)}]"


def add_exclusions(book: Book) -> list[Step]:
    """A running count of the excluded rows of every table. Gives the Report's line, if any can be."""
    total, cases = "0", []
    for table in (table for table in book.tables().values() if table.describe):
        name, reason = f"{table.name}_excluded", f"[@{table.name}.{EXCLUDE}]"
        book.texts.heading(f"Excluded rows of the table of {table.name.replace('_', ' ')}")
        reasons = f"{table.name}.{EXCLUDE}"
        book.texts.fields(Plumbing(f"{name}_total", "Excluded so far", f"{total}+{filled(f'[{reasons}]')}"))
        book.texts.table(
            name,
            table.rows,
            Plumbing("count", "Count", f"{total}+{filled(f'[..{reasons}]')}"),
            Plumbing("entry", "Entry", f'{table.describe}&" (row "&[#]&"): "&{reason}', text=True),
            when=f'{reason}<>""',
        )
        total = f"[{name}_total]"
        cases.append((f"[#]<={total}", f'=INDEX([{name}.entry],MATCH([#],[{name}.count],0))&"."'))
    if not cases:
        return []
    book.texts.heading("The first excluded rows")
    entries = [first_that_holds(*cases, otherwise="")] * _EXCLUSIONS_LISTED
    listed, count = as_many_as_fit(book, "exclusions", entries)
    more = f'IF({total}>{count},{literal(" The others are in the column Excluded because.")},"")'
    formula = f'IF({total}=0,"None.",{counted(total, "row")}&". "&{listed}&{more})'
    return [Step("excluded_rows", "Excluded rows", formula, text=True, lines=3)]
