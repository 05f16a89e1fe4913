"""What the `budget` and `model` templates share: coverage, the simulation, and conformity with limits."""

from collections.abc import Mapping

from xl_isoquant.core.combination import ROUNDING
from xl_isoquant.core.conformity import CONFORMS, FAILS, INCONCLUSIVE
from xl_isoquant.core.trials import BINS, MOST_TRIALS, SEED, TRIALS
from xl_isoquant.sheets import (
    NUMBER,
    Book,
    Input,
    Item,
    Sheet,
    Step,
    between,
)

SIDES = ("lower", "upper")
FACTOR = between(1, 20)  # a certificate's k
CONVENTIONS = (
    "k is Student's t at the Welch-Satterthwaite degrees of freedom, rounded down (JCGM 100, G.4 and H.1).",
    "First order is valid if both ends of its interval are within the tolerance of the simulated ones. The "
    "tolerance is half a unit in the last digit of u that matters (JCGM 101, clause 8).",
    "Cells cannot repeat a simulation, so the Monte Carlo figures are computed once only. The same inputs "
    "and seed give the same figures.",
    "A result conforms, or does not, if that is at least as probable as the confidence for conformity, by "
    "the first-order uncertainty. Otherwise it is inconclusive, as it is where first order is not valid "
    "and the simulated interval reaches the limit. Each limit is judged by itself.",
)
_CONFIDENCE = Input(
    "confidence", "Coverage probability", between(50, 99.9), unit="%", default=95, required=True
)
_SIMULATION = (
    Input(
        "trials",
        "Monte Carlo trials",
        between(10_000, MOST_TRIALS, whole=True),
        default=TRIALS,
        format="#,##0",
        required=True,
    ),
    Input(
        "seed",
        "Seed",
        between(0, 999_999, whole=True),
        default=SEED,
        required=True,
        help="Another seed gives other random numbers.",
    ),
    Input(
        "digits",
        "Digits of u that matter",
        between(1, 4, whole=True),
        default=2,
        required=True,
        help="For the comparison of the two methods: usually 1 or 2.",
    ),
)
_CERTAINTY = Input(
    "certainty",
    "Confidence for conformity",
    between(50, 99.9),
    unit="%",
    default=95,
    required=True,
    help="One-sided.",
)


def valid(*fields: Input) -> str:
    """A formula that is true while each field holds what it should."""
    return f"AND({','.join(field.kind.accepts(f'[{field.name}]') for field in fields)})"


SETTINGS_VALID = valid(_CONFIDENCE, *_SIMULATION)


def settings(sheet: Sheet) -> None:
    sheet.heading("Coverage and simulation")
    sheet.fields(_CONFIDENCE, *_SIMULATION)
    sheet.heading("Conformity", "Optional: give either limit, or both.")
    sheet.fields(
        *(Input(f"{side}_limit", f"{side.capitalize()} limit", NUMBER, unit="[unit]") for side in SIDES),
        _CERTAINTY,
    )


def combined_items(unit: str) -> list[Item]:
    return [
        Item("u", "Combined standard uncertainty", unit=unit),
        Item("df", "Effective degrees of freedom"),
        Item("k", "Coverage factor"),
        Item("expanded", "Expanded uncertainty", unit=unit),
    ]


def _student(risk: str, df: str) -> str:
    """The two-sided factor. TINV loses digits far above 100,000, where one term of its series has them."""
    z = f"NORMSINV(1-({risk})/2)"
    return f"IF(ISNUMBER({df}),IF({df}<=100000,TINV({risk},MAX(1,{df})),{z}+({z}^3+{z})/4/{df}),{z})"


def coverage_steps(spread: str, call: str, source: str) -> list[Step]:
    """The fields `df`, `whole_df` and `k`, from the sum of each squared share of the variance over its df."""
    return [
        Step(
            "df",
            "Effective degrees of freedom",
            f'IF({spread}>0,1/{spread},"infinite")',
            symbol="ν",
            source=source,
            check=f"[{call}.df]",
        ),
        Step("whole_df", "The same, rounded down", f"IF(ISNUMBER([df]),INT([df]*(1+{ROUNDING:.0E})),[df])"),
        Step(
            "k",
            "Coverage factor",
            _student("1-[confidence]/100", "[whole_df]"),
            symbol="k",
            check=f"[{call}.k]",
        ),
    ]


def simulation(sheet: Sheet, function: str, arguments: Mapping[str, str], when: str, *more: Item) -> None:
    """The calls `simulated` and `histogram`, which share one simulation."""
    given = {
        **arguments,
        "confidence": "[confidence]/100",
        "trials": "[trials]",
        "seed": "[seed]",
        "digits": "[digits]",
    }
    figures = {
        "value": "Mean",
        "u": "Standard deviation",
        "low": "Interval, lower end",
        "high": "Interval, upper end",
        "shortest_low": "Shortest interval, lower end",
        "shortest_high": "Shortest interval, upper end",
    }
    sheet.heading("Monte Carlo")
    sheet.call_fields(
        "simulated",
        function,
        given,
        *(Item(name, label, unit="[unit]", core_only=True) for name, label in figures.items()),
        Item("failed", "Trials with no value", core_only=True),
        Item("tolerance", "Tolerance", unit="[unit]"),
        Item("d_low", "Distance from first order, lower end", unit="[unit]"),
        Item("d_high", "Distance from first order, upper end", unit="[unit]"),
        *more,
        when=when,
    )
    columns = {"midpoint": "Midpoint", "count": "Trials", "density": "Density"}
    items = (Item(name, label, item="histogram", core_only=True) for name, label in columns.items())
    sheet.call("histogram", BINS, function, given, *items, when=when)


def audit_validation(sheet: Sheet, low: str, high: str, u: str) -> None:
    """Compare the first-order interval from `low` to `high` with the simulated one."""
    place = f"INT(LOG10({u}/(1-0.5*10^-[digits]))+1E-12)-[digits]"
    sheet.heading("First order against Monte Carlo", "The simulated ends are taken from Results.")
    sheet.fields(
        Step(
            "tolerance",
            "Tolerance",
            f"IF({u}=0,0,5*10^({place}))",
            symbol="δ",
            source="JCGM 101, 7.9",
            check="[simulated.tolerance]",
            from_core=True,
        ),
        *(
            Step(
                f"d_{end}",
                f"Distance between the {word} ends",
                f"ABS({own}-[simulated.{end}])",
                source="JCGM 101, 8.2",
                check=f"[simulated.d_{end}]",
                scale=own,
                from_core=True,
            )
            for end, word, own in (("low", "lower", low), ("high", "upper", high))
        ),
        when=f"COUNT({u},[simulated.low])=2",
    )


def _overruled(side: str) -> str:
    """Whether first order is not valid, and the simulated interval is not wholly on the verdict's side."""
    below, above = f"[simulated.high]<=[{side}_limit]", f"[simulated.low]>=[{side}_limit]"
    inside, outside = (below, above) if side == "upper" else (above, below)
    borne_out = f'IF([{side}_verdict]="{CONFORMS}",{inside},IF([{side}_verdict]="{FAILS}",{outside},TRUE))'
    return f'IF([tolerance]="","",IF(OR(MAX([d_low],[d_high])<=[tolerance],{borne_out}),"no","yes"))'


def conformity(book: Book, value: str, u: str, df: str, own_value: str, own_u: str) -> None:
    """A call and its check for each limit. `value`, `u` and `df` are on Results; the others on Audit."""
    book.results.heading("Conformity")
    book.audit.heading("Conformity")
    for side, sign in zip(SIDES, "-+", strict=True):
        limit, call = f"[{side}_limit]", f"{side}_test"
        asked = f"ISNUMBER({limit}),{valid(_CERTAINTY)}"
        book.results.call_fields(
            call,
            "IQ_CONFORMITY",
            {
                "value": value,
                "u": u,
                "limit": limit,
                "side": f'"{side}"',
                "confidence": "[certainty]/100",
                "df": df,
            },
            Item("verdict", f"{side.capitalize()} limit", text=True),
            Item("probability", "Probability of conformity"),
            Item("decision_limit", "Decision limit", unit="[unit]"),
            when=f"AND({asked},IFERROR(N({u}),0)>0)",
        )
        excess, guard = f"[{side}_excess]", f"[{side}_guard]"
        tail = f"TDIST(ABS({excess}),MAX(1,[whole_df]),1)"
        student = f"IF({excess}>0,{tail},1-{tail})"
        book.audit.fields(
            Step(
                f"{side}_excess",
                f"Beyond the {side} limit, in units of u",
                f"{sign.strip('+')}({own_value}-{limit})/{own_u}",
            ),
            Step(
                f"{side}_guard", "Guard band, in units of u", _student("2*(1-[certainty]/100)", "[whole_df]")
            ),
            Step(
                f"{side}_decision",
                "Decision limit",
                f"{limit}{sign}{guard}*{own_u}",
                check=f"[{call}.decision_limit]",
                scale=own_u,
            ),
            Step(
                f"{side}_probability",
                "Probability of conformity",
                f"IF(IF(ISNUMBER([whole_df]),[whole_df]<1E6,FALSE),{student},NORMSDIST(-{excess}))",
                check=f"[{call}.probability]",
                scale="1",
                tolerance=1e-6,
            ),
            Step(
                f"{side}_verdict",
                "Verdict",
                f'IF({excess}<=-{guard},"{CONFORMS}",IF({excess}>{guard},"{FAILS}","{INCONCLUSIVE}"))',
                text=True,
                check=f"[{call}.verdict]",
            ),
            Step(
                f"{side}_overruled",
                "The trials do not bear it out",
                _overruled(side),
                text=True,
                from_core=True,
            ),
            when=f"AND({asked},N({own_u})>0)",
        )
    crossed = "IF(COUNT([lower_limit],[upper_limit])=2,[lower_limit]>=[upper_limit],FALSE)"
    book.problem("Limits", crossed, "Method: the lower limit must be below the upper one.")
