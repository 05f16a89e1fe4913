"""Student's factor in native cells."""

from dataclasses import replace

from xl_isoquant.sheets import Step

_MANY = 100_000  # degrees of freedom above which the inverse distributions lose digits


def student(risk: str, df: str) -> str:
    """The two-sided factor for whole degrees of freedom. `risk` and `df` are each one cell."""
    return f"TINV({risk},{df})"


def student_steps(step: Step, risk: str, df: str, row: str = "", whole: bool = False) -> list[Step]:
    """`step` as that factor for any `df`, after the steps that it needs. In a table, `row` is "@".

    TINV truncates fractional degrees of freedom, so the beta distribution stands in for it there. Text, such
    as "infinite", gives the normal factor. Say `whole` if `df` is never fractional: it saves a step.
    """
    z, beta = f"[{row}{step.name}_normal]", f"[{row}{step.name}_beta]"
    few = f"AND(ISNUMBER({df}),N({df})<={_MANY})"
    fractional = f"IF({few},{df}<>INT({df}),FALSE)"
    if step.when:
        fractional = f"IF({step.when},{fractional},FALSE)"
    series = f"{z}+IFERROR(({z}^3+{z})/(4*{df}),0)"
    formula = f"IF({few},{student(risk, df)},{series})"
    normal = Step(f"{step.name}_normal", "Normal factor", f"NORMSINV(1-{risk}/2)", symbol="z", when=step.when)
    if whole:
        return [normal, replace(step, formula=formula)]
    return [
        normal,
        Step(
            f"{step.name}_beta", "Beta quantile", f"BETAINV({risk},{df}/2,0.5)", symbol="B", when=fractional
        ),
        replace(step, formula=f'IF({beta}<>"",SQRT({df}*(1/{beta}-1)),{formula})'),
    ]
