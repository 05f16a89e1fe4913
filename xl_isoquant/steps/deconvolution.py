"""Measured areas fitted to a natural and a labelled pattern by least squares, in native cells.

`natural`, `labelled` and `areas` are rows of cells, one for each transition. `mark` is added to each symbol.
"""

from collections.abc import Callable

from xl_isoquant.sheets import Step


def pattern_sums(natural: str, labelled: str, source: str, mark: str = "") -> list[Step]:
    """The left sides of the normal equations, which depend on the patterns alone, and their determinant."""
    products = f"SUMPRODUCT({natural},{labelled})"
    return [
        Step("s_nn", "Natural, squared", f"SUMSQ({natural})", symbol=f"S_NN{mark}", source=source),
        Step("s_nl", "Natural times labelled", products, symbol=f"S_NL{mark}", source=source),
        Step("s_ll", "Labelled, squared", f"SUMSQ({labelled})", symbol=f"S_LL{mark}", source=source),
        Step("determinant", "Determinant", "[@s_nn]*[@s_ll]-[@s_nl]^2", symbol=f"D{mark}"),
    ]


def fractions(
    natural: str,
    labelled: str,
    areas: str,
    total: str,
    sums: Callable[[str], str],
    source: str,
    mark: str = "",
) -> list[Step]:
    """The right sides for one injection, and the solution. `sums` finds a column of `pattern_sums`."""
    s_nn, s_nl, s_ll, d = map(sums, ("s_nn", "s_nl", "s_ll", "determinant"))
    steps = (
        ("b_n", "Natural times measured", "S_Ny", f"SUMPRODUCT({natural},{areas})/{total}"),
        ("b_l", "Labelled times measured", "S_Ly", f"SUMPRODUCT({labelled},{areas})/{total}"),
        ("x_n", "Natural fraction", "x_nat", f"({s_ll}*[@b_n]-{s_nl}*[@b_l])/{d}"),
        ("x_l", "Labelled fraction", "x_lab", f"({s_nn}*[@b_l]-{s_nl}*[@b_n])/{d}"),
    )
    return [
        Step(name, label, formula, symbol=symbol + mark, source=source)
        for name, label, symbol, formula in steps
    ]
