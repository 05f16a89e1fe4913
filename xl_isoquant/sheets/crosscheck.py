"""The comparison of the Audit sheets with Results, cell by cell, and its state on the Report."""

from xl_isoquant.sheets.blocks import Fields, Table, full_name, steps
from xl_isoquant.sheets.book import Book, Sheet
from xl_isoquant.sheets.columns import Comparison, Item, Plumbing, Step
from xl_isoquant.sheets.formulas import by_row, first_that_holds, is_reference, words_by_row
from xl_isoquant.sheets.layout import VERDICT
from xl_isoquant.sheets.references import references

AGREES, DIFFERS = "agrees", "DIFFERS"
TOLERANCE = 1e-8
NATIVE = ("Audit", "Checks", "Workings")  # the sheets that calculate with no help from the add-in

STATE = Step(
    "cross_check",
    "Cross-check",
    first_that_holds(
        (
            "[overwritten]>0",
            '="FAILED: formulas of the calculation have been typed over: "&[overwritten]&"."',
        ),
        ("[no_addin]", "Not made: it needs the add-in."),
        (
            "[checks_failed]>0",
            '="FAILED: Results and Audit differ in "&[checks_failed]&" of "&([checks_failed]+[checks_passed])'
            '&" values. Look for DIFFERS on Audit."',
        ),
        ("[checks_passed]=0", "There is nothing to compare yet."),
        otherwise='="Passed: Results and Audit agree in all "&[checks_passed]&" values."',
    ),
    text=True,
    array=True,
    good=("Passed",),
    bad=("FAILED",),
)


def add_comparisons(book: Book) -> None:
    """Compare each step that has a `check` on the sheet Compared, and show the outcome beside it."""
    _refuse_unchecked(book)
    own, singles, ranges = Sheet(""), [], []
    for sheet, block in book.blocks(*NATIVE):
        checked = [step for step in steps(block) if step.check]
        if isinstance(block, Fields):
            singles += [_comparison(step, step.name, "") for step in checked]
            block.columns += [_verdict(f"{s.name}_{VERDICT}", f"[{s.name}_agrees]") for s in checked]
        elif checked:
            name = f"{block.name}_compared"
            own.heading(f"{sheet.name}: the table {block.name.replace('_', ' ')}", "Row for row beside it.")
            own.table(name, block.rows, *(_comparison(s, full_name(block, s), "@") for s in checked))
            ranges.append(cells := f"{name}.{checked[0].name}_agrees:{checked[-1].name}_agrees")
            found = [(f'COUNTIF([@{cells}],"{word}")>0', word) for word in (DIFFERS, AGREES)]
            block.columns.append(_verdict(VERDICT, first_that_holds(*found, otherwise="")))
    if singles:
        own.blocks[:0] = [Fields(list(singles))]
        ranges.append(f"{singles[0].name}:{singles[-1].name}")
    _add_totals(book, ranges, own)


def _add_totals(book: Book, ranges: list[str], comparisons: Sheet) -> None:
    def count(word: str) -> str:
        return "+".join(f'COUNTIF([{cells}],"{word}")' for cells in ranges) or "0"

    sheet = book.compared
    guarded = [(s.name, block) for s, block in book.blocks("Results", "Copy", *NATIVE)]
    guarded += [(sheet.name, block) for block in comparisons.blocks if isinstance(block, Table | Fields)]
    sheet.heading("Cross-check")
    sheet.fields(
        Step(
            "check_tolerance", "Largest relative difference that agrees", f"{TOLERANCE:.0E}", format="0E+00"
        ),
        Step("checks_passed", "Values that agree", count(AGREES)),
        Step("checks_failed", "Values that differ", count(DIFFERS)),
        Step("overwritten", "Formulas typed over", "SUM([typed_over.count])"),
    )
    sheet.heading("Formulas typed over, in each block of the calculation")
    sheet.table(
        "typed_over",
        len(guarded),
        Plumbing("sheet", "Sheet", words_by_row(*(name for name, _ in guarded)), text=True),
        Plumbing("count", "Cells with no formula", by_row(*(_constants(block) for _, block in guarded))),
    )
    sheet.heading("Each step beside Results")
    sheet.blocks += comparisons.blocks


def _constants(block: Table | Fields) -> str:
    columns = [c for c in block.columns if isinstance(block, Table) or not c.name.endswith(VERDICT)]
    whole = "typed " if isinstance(block, Table) and block.copy_of else ""  # with its header and its end
    return f"SUMPRODUCT(1-_xlfn.ISFORMULA([{whole}{full_name(block, columns[0])}:{columns[-1].name}]))"


def _refuse_unchecked(book: Book) -> None:
    directory = book.directory()
    compared = {r.name for _, block in book.blocks() for s in steps(block) for r in references(s.check)}
    for name, (sheet, _, column) in directory.items():
        unchecked = isinstance(column, Item) and not (column.text or column.core_only or name in compared)
        if unchecked and sheet.role == "Results":
            raise ValueError(f"no Audit step checks [{name}]: add one, or mark the item core_only")
        if isinstance(column, Step) and sheet.role in NATIVE and not column.from_core:
            taken = (directory.get(reference.name) for reference in references(column.guarded))
            if any(entry and entry.sheet.role == "Results" for entry in taken):
                raise ValueError(f"[{name}] takes a value from Results, so it must say from_core")


def _verdict(name: str, formula: str) -> Plumbing:
    return Plumbing(name, "Against Results", formula, text=True, width=12, good=(AGREES,), bad=(DIFFERS,))


def _comparison(step: Step, name: str, row: str) -> Comparison:
    own, other = f"[{row}{name}]", step.check if is_reference(step.check) else f"({step.check})"
    size = f"MAX(ABS({own}),ABS({step.scale}))" if step.scale else f"ABS({own})"
    tolerance = f"{step.tolerance:.0E}" if step.tolerance else "[check_tolerance]"
    numbers = f'IF(ABS({own}-{other})<={tolerance}*{size},"{AGREES}","{DIFFERS}")'
    words = f'IF({own}&""={other}&"",IF({own}="","","{AGREES}"),"{DIFFERS}")'
    both = f"COUNT({own},{other})=2"
    formula = f'IF([no_addin],"",IFERROR(IF({both},{numbers},{words}),"{DIFFERS}"))'
    return Comparison(f"{step.name}_agrees", step.label, formula, name, good=(AGREES,), bad=(DIFFERS,))
