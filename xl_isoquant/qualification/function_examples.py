"""The `functions` workbook: a live example of every function, a sheet per topic, to copy from."""

from xl_isoquant.cells.catalogue import CellFunction
from xl_isoquant.functions import TOPICS, call, catalogue
from xl_isoquant.sheets.free_page import FreePage
from xl_isoquant.sheets.styles import Style

_COLUMNS, _WIDTH = 12, 13
_LONGEST_IN_A_CELL = 12
_HOW_TO = (
    "Change a shaded cell, and the result follows. To use an example, copy its shaded cells and its result "
    "together. A result of several cells is one array formula: select them all, type it, and press "
    "Ctrl+Shift+Enter. Arguments in [brackets] can be left out. The data are for illustration only."
)


def pages() -> list[FreePage]:
    sheets = {topic: FreePage(topic, [_WIDTH] * _COLUMNS) for topic in TOPICS}
    for topic, page in sheets.items():
        page.paragraph(f"xl-isoquant functions: {topic}", "title")
        page.paragraph(_HOW_TO, "remark")
    for function in catalogue().values():
        _add_example(sheets[function.topic], function)
    return list(sheets.values())


def _add_example(page: FreePage, function: CellFunction) -> None:
    page.paragraph(function.signature, "heading")
    page.paragraph(function.summary)
    if function.items:
        page.paragraph(f"show: {', '.join(function.items)}, all, why", "remark")
    given = dict(zip((a.name for a in function.arguments), function.example_arguments, strict=False))
    words = {name: value or "" for name, value in given.items() if value is None or _is_word(name, value)}
    formula_row, page.row = page.row, page.row + 1
    addresses, height, left = page.blocks({n: v for n, v in given.items() if n not in words}, "input")
    typed = [addresses[name].replace("$", "") if name in addresses else f'"{words[name]}"' for name in given]
    formula = f"={function.name}({','.join(typed)})"
    page.put((formula_row, 0), formula, Style("strong"))

    result = call(function.name, *function.example_arguments)
    shown = result if isinstance(result, list) else [[result]]
    width = len(shown[0])
    if left + 1 + width > _COLUMNS:
        page.row, height, left = page.row + height + 1, 0, 0
    at = (page.row + 1, left + 1 if left else 0)
    if isinstance(result, str) and len(result) > _LONGEST_IN_A_CELL:
        width = page.spans[at] = min(1 + len(result) // _LONGEST_IN_A_CELL, _COLUMNS - at[1])
    page.put((page.row, at[1]), "Result", Style("header", "center"), width)
    page.put_formula(
        at,
        formula,
        shown,
        Style("value", "left" if isinstance(result, str) else "right"),
        isinstance(result, list),
    )
    page.row += max(height, len(shown) + 1)


def _is_word(name: str, value: object) -> bool:
    """Whether users would type it in the formula, and not in a cell."""
    return isinstance(value, str) and name in ("show", "weights", "name")
