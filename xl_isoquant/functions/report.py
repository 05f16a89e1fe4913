"""A result as it is written in a report."""

from xl_isoquant.cells import Count, Range, Table, cell_function, samples
from xl_isoquant.core.errors import InputError
from xl_isoquant.core.rounding import round_to_uncertainty
from xl_isoquant.functions.uncertainty_slips import LEAST_U_OF_RESULT, may_be_per_cent

MOST_DIGITS = 6


@cell_function("Uncertainty", example={"value": 99.74, "expanded": 7.69, "unit": "ng/mL"}, show="last")
def iq_report(value: Range, expanded: Range, unit: Range | None = None, digits: Count = 2) -> Table:
    """A result rounded to its uncertainty, as text such as 99.7 ± 7.7 ng/mL.

    The uncertainty is rounded to its significant digits, and the value to the same decimal place. Halves
    go away from zero, as with ROUND. The decimal mark is a point.

    Args:
        value: The result: one value, or one per sample.
        expanded: Its expanded uncertainty, in the same unit.
        unit: The unit to write after them: one, or one per sample.
        digits: The significant digits of the uncertainty. Default 2.

    Items:
        text: The rounded value and uncertainty, with the unit.
        value: The rounded value, as a number.
        expanded: The rounded uncertainty, as a number.
        decimals: The decimal places of both, as ROUND counts them.
    """
    if digits > MOST_DIGITS:
        raise InputError(f"is {digits:g}. Give 1 to {MOST_DIGITS}; 2 is usual.", "digits")
    rows = samples(value, expanded, labels=[unit], may_be_blank=[unit])
    units = rows.labels(unit, as_typed=True) if unit else [""] * len(rows)
    values, uncertainties = rows[value].tolist(), rows[expanded].tolist()
    rounded = rows.each(lambda index: round_to_uncertainty(values[index], uncertainties[index], digits))
    rows.warn(
        lambda: may_be_per_cent(uncertainties, values, LEAST_U_OF_RESULT),
        "expanded is read in the unit of the value, and is very small. A typed 5% is the number 0.05: "
        "multiply a relative uncertainty by the value.",
    )
    return rows.table(
        text=[result and result.text(name) for result, name in zip(rounded, units, strict=True)],
        value=[result and float(result.value) for result in rounded],
        expanded=[result and float(result.expanded) for result in rounded],
        decimals=[result and result.decimals for result in rounded],
    )
