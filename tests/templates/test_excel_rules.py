"""Calc forgives much that Excel does not, so every template is also read against Excel's rules."""

import re

import pytest

from tests.templates.excel_rules import faults
from xl_isoquant.sheets import Input
from xl_isoquant.templates import template, templates

every_template = pytest.mark.parametrize("name", templates())


@pytest.mark.parametrize(
    ("formula", "fault"),
    [
        ("=SUMPRODUCT(IF(A1:A3>0,1,0))", "range"),
        ("=SUMPRODUCT(IFERROR(areas,0))", "gives IFERROR a range"),
        ("=SUMPRODUCT(N(A1:A3))", "gives N a range"),
        ("=MAX(ABS(A1:A3))", "gives ABS a range"),
        ("=SUM(A1:A3*2)", "arithmetic"),
        ("=IF(A1,areas,0)", "for one cell"),
        ("=1+INDEX(A1:B3,0,1)", "arithmetic"),
        ("=STDEV.S(A1:A3)", "uses STDEV.S"),
        ("=ISFORMULA(A1)", "uses ISFORMULA"),
        (f'="{"x" * 256}"', "too long a text"),
        ("=" + "ABS(" * 65 + "1" + ")" * 65, "nested"),
        ("=1" + "+1" * 4096, "is too long"),
    ],
    ids=lambda value: value[:30],
)
def test_the_rules_find_each_kind_of_fault(formula, fault):
    assert fault in " ".join(faults(formula, {"areas": "Data!$A$1:$A$3"}, is_array=False))


@pytest.mark.parametrize(
    ("formula", "is_array"), [("=SUMPRODUCT(--(ABS(A1:A3)>B1))", False), ("=MEDIAN(IF(A1:A3>0,A1:A3))", True)]
)
def test_the_rules_pass_what_excel_computes_cell_by_cell(formula, is_array):
    assert faults(formula, {}, is_array) == []


def small(name):
    chosen = template(name)
    return chosen.workbook(rows={table: min(rows, 12) for table, rows in chosen.rows.items()})


@every_template
def test_excel_takes_every_formula_as_calc_does(name):
    workbook, shapes = small(name), {}
    for title, page in workbook.pages.items():
        plain = [(at, formula, False) for at, formula in page.cells.formulas.items()]
        plain += [((run.row, run.column), run.formula, False) for run in page.cells.filled]
        arrays = [((array.row, array.column), array.formula, True) for array in page.cells.arrays]
        for at, formula, is_array in plain + arrays:
            shapes[re.sub(r"(?<=[A-Z$])\d+\b(?!\()", "", formula), is_array] = (title, at, formula)
    found = [
        f"{title} {at} {fault}: {formula[:200]}"
        for (_, is_array), (title, at, formula) in shapes.items()
        for fault in faults(formula, workbook.names, is_array)
    ]
    assert found == []


@every_template
def test_excel_takes_every_name_and_drop_down(name):
    workbook = small(name)
    like_a_cell = re.compile(r"[a-z]|[a-z]{1,3}\d+|(r\d*)?(c\d*)?|true|false", re.IGNORECASE)
    names = list(workbook.names)
    assert [n for n in names if like_a_cell.fullmatch(n) or not re.fullmatch(r"[A-Za-z_]\w{,254}", n)] == []
    assert len({n.lower() for n in names}) == len(names)
    assert all(len(title) <= 31 and not re.search(r"[][:*?/\\]", title) for title in workbook.pages)
    for column in (place.declared for place in workbook.places.values()):
        if isinstance(column, Input):
            assert len(",".join(column.kind.choices)) <= 255, column.name
            assert "," not in "".join(column.kind.choices), column.name
            assert len(column.help) <= 255, column.name
