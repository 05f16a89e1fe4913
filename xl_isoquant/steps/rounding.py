"""Rounding for a report. Each piece takes and gives formula text, for the Report or the plumbing."""

from xl_isoquant.sheets import once

_USUAL = 12  # a number beyond 1E±12 is written with an exponent


def _decimals(value: str, digits: int) -> str:
    """The decimal places that show `digits` significant ones, also where rounding carries (9.96 to 10)."""
    places = f"{digits - 1}-INT(LOG10(ABS({value})/{1 - 0.5 * 10**-digits!r})+1E-12)"
    return once("Decimal places", places)


def _power(value: str) -> str:
    """The exponent with which a number is written, or 0 for none."""
    return once("Exponent", f"IF(ABS(LOG10(ABS({value})))<{_USUAL},0,INT(LOG10(ABS({value}))))")


def to_places(value: str, decimals: str, size: str) -> str:
    """A number as text with so many decimal places, and with an exponent if `size` is very large or small."""
    power = _power(once("Size", size))
    places = f"MAX(-15,MIN(15,{decimals}+{power}))"  # Calc takes no more than 15
    return f'FIXED({once("Number", value)}/10^{power},{places},TRUE)&IF({power}=0,"","E"&{power})'


def significant(value: str, digits: int = 3) -> str:
    """A number rounded to significant digits. Text and blanks pass through."""
    value = once("Number", value)
    return f"IF(N({value})=0,{value},ROUND({value},{_decimals(value, digits)}))"


def as_text(value: str, digits: int = 3) -> str:
    """The same as text, with its trailing zeros. Use it wherever a computed number is joined to words."""
    value = once("Number", value)
    return once("As text", f'IF(N({value})=0,{value}&"",{to_places(value, _decimals(value, digits), value)})')


def plus_minus(value: str, uncertainty: str, digits: int = 2) -> str:
    """Text such as `99.7 ± 7.7`, the value rounded as its uncertainty is; without one, the value alone."""
    value, uncertainty = once("Value", value), once("Uncertainty", uncertainty)
    stated = f"AND(ISNUMBER({value}),N({uncertainty})>0)"
    size = once("What sets the digits", f"IF({stated},{uncertainty},{value})")
    own_digits = f"IF({stated},{digits},3)"
    decimals = once(
        "Decimal places", f"{own_digits}-1-INT(LOG10(ABS({size})/(1-0.5*10^-{own_digits}))+1E-12)"
    )
    rest = f'IF({stated}," ± "&{to_places(uncertainty, decimals, size)},"")'
    return once("As text", f'IF(N({size})=0,{value}&"",{to_places(value, decimals, size)}&{rest})')
