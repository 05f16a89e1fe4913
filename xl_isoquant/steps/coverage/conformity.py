"""Conformity with a lower and an upper limit: a call for each, and the same in steps."""

from xl_isoquant.core.conformity import CONFORMS, FAILS, INCONCLUSIVE
from xl_isoquant.sheets import Book, Item, Sheet, Step
from xl_isoquant.steps.coverage.settings import SIDES, mark
from xl_isoquant.steps.student import student_steps


def conformity_calls(sheet: Sheet, value: str, u: str, df: str) -> None:
    """The calls `lower_test` and `upper_test`. `value`, `u` and `df` are cells of Results."""
    sheet.heading("Conformity")
    for side in SIDES:
        sheet.call_fields(
            f"{side}_test",
            "IQ_CONFORMITY",
            {
                "value": value,
                "u": u,
                "limit": f"[{side}_limit]",
                "side": f'"{side}"',
                "confidence": "[certainty]/100",
                "df": df,
            },
            Item("verdict", f"Verdict on the {side} limit", text=True),
            Item("probability", "Probability of conformity"),
            Item("decision_limit", "Decision limit", unit="[unit]"),
            when=f"AND([{side}_asked],IFERROR(N({u}),0)>0)",
        )


def audit_conformity(book: Book, value: str) -> None:
    """`value` is the result on Audit. On Checks, `<side>_overruled` says if the trials withdraw a verdict."""
    judged = '[guard_risk]<>""'
    guard = Step("guard", "Guard band, in units of u", symbol="g", when=judged)
    book.audit.heading("Conformity", "The guard band is the one-sided Student factor.")
    book.audit.fields(
        Step("guard_risk", "Twice the risk of a wrong verdict", "2*(1-[certainty]/100)", symbol="α_c"),
        *student_steps(guard, "[guard_risk]", "[whole_df]", whole=True),
        when="AND(OR([lower_asked],[upper_asked]),N([u_combined])>0)",
    )
    for side in SIDES:
        book.audit.fields(*_against(side, value), when=f'[{side}_excess]<>""')
    book.checks.heading(
        "Do the trials withdraw a verdict?",
        "They do if first order is not valid, and their interval is not wholly on the verdict's side.",
    )
    book.checks.fields(*map(_overruled, SIDES), when='[tolerance]<>""')


def _against(side: str, value: str) -> list[Step]:
    limit, excess, tail, own = f"[{side}_limit]", f"[{side}_excess]", f"[{side}_tail]", mark(side)
    beyond, sign = (f"{value}-{limit}", "+") if side == "upper" else (f"{limit}-{value}", "-")
    return [
        Step(
            f"{side}_excess",
            f"Distance beyond the {side} limit, in u",
            f"({beyond})/[u_combined]",
            symbol=f"z_{own}",
            when=f'AND([{side}_asked],[guard]<>"")',
        ),
        Step(
            f"{side}_decision",
            "Decision limit",
            f"{limit}{sign}[guard]*[u_combined]",
            unit="[unit]",
            symbol=f"D_{own}",
            check=f"[{side}_test.decision_limit]",
            scale="[u_combined]",
        ),
        Step(
            f"{side}_tail",
            "One tail of Student's distribution",
            f"TDIST(ABS({excess}),[whole_df],1)",
            symbol=f"Q_{own}",
            when=f'AND({excess}<>"",ISNUMBER([whole_df]),N([whole_df])<1E6)',
        ),
        Step(
            f"{side}_probability",
            "Probability of conformity",
            f'IF({tail}="",NORMSDIST(-{excess}),IF({excess}>0,{tail},1-{tail}))',
            symbol=f"p_{own}",
            check=f"[{side}_test.probability]",
            scale="1",
            tolerance=1e-6,
        ),
        Step(
            f"{side}_verdict",
            f"Verdict on the {side} limit",
            f'IF({excess}<=-[guard],"{CONFORMS}",IF({excess}>[guard],"{FAILS}","{INCONCLUSIVE}"))',
            text=True,
            check=f"[{side}_test.verdict]",
        ),
    ]


def _overruled(side: str) -> Step:
    below, above = f"[trials_high]<=[{side}_limit]", f"[trials_low]>=[{side}_limit]"
    inside, outside = (below, above) if side == "upper" else (above, below)
    borne_out = f'IF([{side}_verdict]="{CONFORMS}",{inside},IF([{side}_verdict]="{FAILS}",{outside},TRUE))'
    formula = f'IF(OR(MAX([d_low],[d_high])<=[tolerance],{borne_out}),"no","yes")'
    return Step(f"{side}_overruled", f"The verdict on the {side} limit", formula, text=True)
