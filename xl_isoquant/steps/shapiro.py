"""The steps of the Shapiro-Wilk test, with Royston's approximations.

W = (Σ aᵢ·eᵢ)² / Σ(eᵢ − ē)², where the coefficient aᵢ follows from the rank i of eᵢ among n values.
`cell` turns the name of one of the test's single values into a reference to it.
"""

from collections.abc import Callable

from xl_isoquant.sheets import Step

TOLERANCE = 1e-5  # of the cross-check: the core's normal scores are themselves an approximation

Cell = Callable[[str], str]


def _polynomial(x: str, *coefficients: float) -> str:
    """Ascending coefficients."""
    terms = [
        f"{c:+}{'' if not n else f'*{x}' if n == 1 else f'*{x}^{n}'}" for n, c in enumerate(coefficients) if c
    ]
    return "".join(terms).removeprefix("+")


def _score(rank: str, n: str) -> str:
    return f"NORMSINV(({rank}-0.375)/({n}+0.25))"


def end_steps(n: str, s_mm: str, cell: Cell) -> list[Step]:
    """The coefficients of the extreme values, and the divisor of the others. `s_mm` is Σm²."""
    u, last, before = cell("u"), cell("m_last"), cell("m_next")
    left = f"{s_mm}-2*{last}^2-2*{before}^2"
    return [
        Step("u", "1 over the root of n", f"1/SQRT({n})", symbol="u"),
        Step("m_last", "Normal score of the largest", _score(n, n), symbol="m_n"),
        Step(
            "m_next",
            "That of the next, from 6 values on",
            f"IF({n}>5,{_score(f'{n}-1', n)},0)",
            symbol="m_n′",
        ),
        Step(
            "tail_last",
            "Royston's term for the largest",
            _polynomial(u, 0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056),
            symbol="t_n",
        ),
        Step(
            "tail_next",
            "Royston's term for the next",
            _polynomial(u, 0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
            symbol="t_n′",
        ),
        Step(
            "a_last",
            "Coefficient of the extremes",
            f"IF({n}=3,SQRT(0.5),{last}/SQRT({s_mm})+{cell('tail_last')})",
            symbol="a_n",
        ),
        Step(
            "a_next",
            "Coefficient of the next two",
            f"IF({n}>5,{before}/SQRT({s_mm})+{cell('tail_next')},0)",
            symbol="a_n′",
        ),
        Step(
            "a_rest",
            "What those leave of Σa² = 1",
            f"1-2*{cell('a_last')}^2-2*{cell('a_next')}^2",
            symbol="A",
        ),
        Step(
            "divisor",
            "Divisor of the other scores",
            f"IF({n}=3,1,SQRT(({left})/{cell('a_rest')}))",
            symbol="φ",
        ),
    ]


def coefficient_steps(rank: str, n: str, cell: Cell, when: str) -> list[Step]:
    """The columns `score` and `coefficient` of the value of this rank."""
    ends = f"SIGN([@score])*CHOOSE([@from_end],{cell('a_last')},{cell('a_next')})"
    return [
        Step("score", "Normal score", _score(rank, n), symbol="m", when=when),
        Step("from_end", "Rank from the nearer end", f"MIN({rank},{n}+1-{rank})", when=when),
        Step(
            "extreme",
            "Coefficient, if it is an extreme",
            ends,
            when=f"IF({when},[@from_end]<=IF({n}>5,2,1),FALSE)",
        ),
        Step(
            "coefficient",
            "Coefficient",
            f'IF([@extreme]="",[@score]/{cell("divisor")},[@extreme])',
            symbol="a_i",
            when=when,
        ),
    ]


def p_steps(w: str, n: str, cell: Cell) -> list[Step]:
    """Steps that end in `shapiro_p`."""
    few, many = (f"AND(N({w})>0,N({w})<1,{sizes})" for sizes in (f"{n}>3,{n}<12", f"{n}>=12"))
    log_n = cell("log_n")
    small, large = f'{cell("w_few")}<>""', f'{log_n}<>""'
    normal = (
        f"IF({small},({cell('w_few')}-{cell('few_mean')})/{cell('few_sd')},"
        f"(LN(1-{w})-{cell('many_mean')})/{cell('many_sd')})"
    )
    three = f"MAX(0,6/PI()*ASIN(SQRT({w}))-2)"
    return [
        Step(
            "w_few",
            "Up to 11 values: W, transformed",
            f"-LN(0.459*{n}-2.273-LN(1-{w}))",
            symbol="W′",
            when=few,
        ),
        Step(
            "few_mean",
            "Its mean",
            _polynomial(n, 0.544, -0.39978, 0.025054, -0.0006714),
            symbol="μ′",
            when=small,
        ),
        Step(
            "few_sd",
            "Its standard deviation",
            f"EXP({_polynomial(n, 1.3822, -0.77857, 0.062767, -0.0020322)})",
            symbol="σ′",
            when=small,
        ),
        Step("log_n", "From 12 values on: ln n", f"LN({n})", symbol="l", when=many),
        Step(
            "many_mean",
            "Mean of ln(1 − W)",
            _polynomial(log_n, -1.5861, -0.31082, -0.083751, 0.0038915),
            symbol="μ″",
            when=large,
        ),
        Step(
            "many_sd",
            "Its standard deviation",
            f"EXP({_polynomial(log_n, -0.4803, -0.082676, 0.0030302)})",
            symbol="σ″",
            when=large,
        ),
        Step("deviate", "Normal deviate", normal, symbol="z_W", when=f"OR({small},{large})"),
        Step(
            "shapiro_p",
            "Shapiro-Wilk: p",
            f"IF({w}=1,1,IF({n}=3,{three},NORMSDIST(-{cell('deviate')})))",
            symbol="p_W",
            source="Table 4",
            scale="1",
            tolerance=TOLERANCE,
            when=f'{w}<>""',
        ),
    ]
