"""Proficiency tests: the consensus value, z-scores and the Horwitz curve."""

import numpy as np

from xl_isoquant.cells import Range, Summary, Table, cell_function, observations, remark, samples
from xl_isoquant.core.errors import NoSolution
from xl_isoquant.core.outliers import median_and_deviation
from xl_isoquant.core.proficiency import (
    ACTION_Z,
    LARGE_SD,
    SMALL_SD,
    TINY_SD,
    algorithm_a,
    horwitz_rsd,
    thompson_rsd,
    z_verdicts,
)
from xl_isoquant.core.replicates import in_other_units

TOPIC = "Validation"


@cell_function(TOPIC, example={"values": [9.8, 10.1, 10.0, 10.4, 9.7, 10.2, 14.9]})
def iq_robust_mean(values: Range) -> Summary:
    """A mean and a standard deviation that outliers hardly move: Algorithm A of ISO 13528.

    The standard's constants 1.483 and 1.134 are used, and the iteration is taken to its limit.

    Args:
        values: The results, such as one per laboratory.

    Items:
        mean: The robust mean, x*.
        sd: The robust standard deviation, s*.
        u: The standard uncertainty of the mean as an assigned value, 1.25 s*/√n.
        n: The number of values.
    """
    found = observations(values)[values]
    consensus = algorithm_a(found)
    if not consensus.sd:
        none = NoSolution("so many are equal that the robust spread is zero. Give more digits.", "values")
        return Summary(mean=consensus.mean, sd=none, u=none, n=consensus.n)
    if not median_and_deviation(found)[1]:
        remark(
            "More than half of the values are equal, so the iteration starts from their standard deviation."
        )
    return Summary(mean=consensus.mean, sd=consensus.sd, u=consensus.u, n=consensus.n)


@cell_function(TOPIC, example={"result": 83, "assigned": 81, "sd": 8.1})
def iq_zscore(result: Range, assigned: Range, sd: Range) -> Table:
    """The z-score of a result in a proficiency test: (result − assigned) / sd.

    Args:
        result: The laboratory's result: one value, or one per test.
        assigned: The assigned value.
        sd: The standard deviation for proficiency assessment, in the result's unit. For 10 % of an assigned
            value of 81, give 8.1.

    Items:
        z: The z-score.
        verdict: "satisfactory" up to a size of 2, "unsatisfactory" from 3 on, "questionable" between.
    """
    rows = samples(result, assigned, sd)
    rows.require_positive(sd)
    scores = (rows[result] - rows[assigned]) / rows[sd]
    share, fails = rows[sd] / rows[assigned], np.abs(scores) >= ACTION_Z
    cure = "Give it in the result's unit, not in per cent."
    rows.warn(
        (rows[sd] < 1) & (share > 0) & (share < np.where(fails, SMALL_SD, TINY_SD)),
        f"sd is very small beside the assigned value. {cure}",
    )
    rows.warn((rows[assigned] > 0) & (share > LARGE_SD), f"sd is more than half the assigned value. {cure}")
    rows.warn(
        fails & in_other_units(rows[result], rows[assigned]),
        "The result is far from the assigned value. Check that their units agree.",
    )
    rows.note_summary_row(result)
    return rows.table(z=scores, verdict=z_verdicts(scores))


@cell_function(TOPIC, example={"mass_fraction": 1e-6})
def iq_horwitz(mass_fraction: Range) -> Table:
    """The RSD between laboratories, in per cent, that the Horwitz curve predicts at a mass fraction.

    Args:
        mass_fraction: The concentration as a pure number: 0.01 for 1 %, 1E-6 for 1 mg/kg, 1E-9 for 1 µg/kg.

    Items:
        rsd: 2^(1 − log10(mass_fraction)/2).
        rsd_within: Two thirds of that, as expected within one laboratory.
        rsd_thompson: Thompson's form: 22 below 120 µg/kg, and 1/√mass_fraction above 13.8 %.
    """
    rows = samples(mass_fraction)
    fraction = rows[mass_fraction]
    cure = "is no mass fraction. Give a number above 0 and up to 1: 1 mg/kg is 1E-6."
    rows.fail((fraction <= 0) | (fraction > 1), cure, mass_fraction)
    rows.warn(
        fraction == 1, "A mass fraction of 1 is a pure substance. For 1 %, give 0.01; for 1 mg/kg, 1E-6."
    )
    rsd = horwitz_rsd(fraction)
    return rows.table(rsd=rsd, rsd_within=rsd * 2 / 3, rsd_thompson=thompson_rsd(fraction))
