"""What the analyst types: the coverage probability, the simulation's settings and the limits."""

from xl_isoquant.core.trials import MOST_TRIALS, SEED, TRIALS
from xl_isoquant.sheets import NUMBER, Book, Input, Step, between

SIDES = ("lower", "upper")
CERTIFICATE_FACTOR = between(1, 20)

_CONFIDENCE = Input(
    "confidence", "Coverage probability", between(50, 99.9), unit="%", symbol="P", default=95, required=True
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
        symbol="n_dig",
        default=2,
        required=True,
        help="First order and Monte Carlo must agree to this many digits of the standard uncertainty. "
        "The usual choice is 1 or 2.",
    ),
)
_CERTAINTY = Input(
    "certainty",
    "Confidence for conformity",
    between(50, 99.9),
    unit="%",
    symbol="P_c",
    default=95,
    required=True,
    help="It is one-sided. A verdict must be at least this probable.",
)


def settings(book: Book) -> None:
    """The inputs on Method. On Checks, `settings_valid` and `<side>_asked` say whether they can be used."""
    sheet = book.method
    sheet.heading("Coverage and simulation")
    sheet.fields(_CONFIDENCE, *_SIMULATION)
    sheet.heading("Conformity", "If the result must meet a limit, give that limit. You may give both.")
    sheet.fields(
        *(
            Input(
                f"{side}_limit", f"{side.capitalize()} limit", NUMBER, unit="[unit]", symbol=f"T_{mark(side)}"
            )
            for side in SIDES
        ),
        _CERTAINTY,
    )
    book.checks.heading("The settings")
    book.checks.fields(
        Step("settings_valid", "Can coverage and simulation be used?", _valid(_CONFIDENCE, *_SIMULATION)),
        *(
            Step(
                f"{side}_asked",
                f"Is there {'an' if side == 'upper' else 'a'} {side} limit to judge?",
                f"AND(ISNUMBER([{side}_limit]),{_valid(_CERTAINTY)})",
            )
            for side in SIDES
        ),
    )
    crossed = "IF(COUNT([lower_limit],[upper_limit])=2,[lower_limit]>=[upper_limit],FALSE)"
    book.problem("The order of the limits", crossed, "Method: the lower limit must be below the upper limit.")


def mark(side: str) -> str:
    """The subscript of a limit's symbols: L or U."""
    return side[0].upper()


def _valid(*fields: Input) -> str:
    return f"AND({','.join(field.kind.accepts(f'[{field.name}]') for field in fields)})"
