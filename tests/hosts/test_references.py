import pytest
from openpyxl.formula.translate import Translator

from xl_isoquant.hosts.references import shifted


@pytest.mark.parametrize(
    "formula",
    [
        "=A1+$A1+A$1+$A$1+Z9",
        "=SUM(A$1:A1,C:D,$C:D,2:3,$2:3)",
        '=IF(\'Audit B2\'!B2="B2 ""C3"" {}",Data!B2,LOG10(B2))',
        "=x_B2+B2_x+1E5+1.5E+3+SUM({1,2})",
        "=[1]!IQ_IPD(B2:C3)",
    ],
)
@pytest.mark.parametrize(("target", "down", "across"), [("B2", 0, 0), ("B12", 10, 0), ("D3", 1, 2)])
def test_a_formula_moves_as_in_openpyxl(formula, target, down, across):
    assert shifted(formula, down, across) == Translator(formula, "B2").translate_formula(target)


def test_names_that_look_like_cells_stay():
    assert shifted("=Q1!A1+XYZ1+T1[B2]", 1, 1) == "=Q1!B2+XYZ1+T1[B2]"


def test_a_reference_cannot_leave_the_sheet():
    assert "#REF!" in shifted("=A1", -1)
    assert "#REF!" in shifted("=A1", 0, -1)
