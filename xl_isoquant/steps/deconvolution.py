"""Measured areas fitted to a natural and a labelled pattern by least squares, in native cells.

`natural`, `labelled` and `areas` are rows of cells, one for each transition. `mark` is added to each symbol.
"""

from collections.abc import Callable

from xl_isoquant.core.deconvolution import WEAK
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


def is_untested(own: str, other: str) -> str:
    """Whether the fit absorbs an interference at a compound's main peak, for want of a second peak.

    That peak must be mostly its own in a blend of equal parts, and strong enough to be judged there.
    """
    return f'SUMPRODUCT(({own}<>"")*({own}>={other})*({own}>={2 * WEAK}*SUM({own})))<2'


def deviations(
    count: int, area: str, natural: str, labelled: str, total: str, when: str, check: str, mark: str = ""
) -> list[Step]:
    """After `fractions`: each area's residual and deviation, and the step `deviation`, the largest of those.

    `area`, `natural` and `labelled` give transition n's cell, with `{n}` for its number. `when` is a
    condition on `{n}` too: that the row is fitted, and has so many transitions.
    """
    numbers, each = range(1, count + 1), f"[@deviation_1:deviation_{count}]"
    residual = f"{area}-{total}*([@x_n]*{natural}+[@x_l]*{labelled})"
    fitted = f"{area}-[@e_{{n}}]"
    return [
        *(
            Step(
                f"e_{n}",
                f"Area {n} less its fitted area",
                residual.format(n=n),
                when=when.format(n=n),
                symbol=f"e{mark}{n}",
                source="Eq. 2",
            )
            for n in numbers
        ),
        Step(
            "weak",
            "Smallest fitted area that is judged",
            f"{WEAK}*{total}",
            when=when.format(n=3),
            symbol=f"Â_min{mark}",
        ),
        *(
            Step(
                f"deviation_{n}",
                f"Deviation of area {n}",
                f"100*[@e_{n}]/({fitted.format(n=n)})",
                when=f"IF(COUNT([@e_{n}],[@weak])=2,{fitted.format(n=n)}>=[@weak],FALSE)",
                unit="%",
                symbol=f"d{mark}{n}",
            )
            for n in numbers
        ),
        Step(
            "deviation",
            "Largest deviation",
            f"MAX(MAX({each}),-MIN({each}))",
            when='[@weak]<>""',
            unit="%",
            symbol=f"d_max{mark}",
            check=check,
            scale="1",
        ),
    ]
