"""Recoveries of spiked samples."""

from xl_isoquant.cells import Range, Table, cell_function, samples
from xl_isoquant.core.nordtest import FRACTION_BELOW
from xl_isoquant.core.recovery import MOST_RECOVERY, recovery


@cell_function("Validation", example={"found": 12.0, "unspiked": 2.5, "added": 10})
def iq_recovery(found: Range, unspiked: Range, added: Range) -> Table:
    """The recovery of a spike in per cent: 100 × (found − unspiked) / added.

    Args:
        found: The concentration in the spiked sample: one value, or one per sample.
        unspiked: The concentration before spiking. Type 0 if there was none.
        added: The concentration that the spike adds.

    Items:
        recovery: The recovery in per cent.
    """
    rows = samples(found, unspiked, added)
    rows.fail(rows[added] <= 0, "is zero or negative. Give the concentration that the spike adds.", added)
    percent = recovery(rows[found], rows[unspiked], rows[added])
    rows.warn(percent < 0, "The spiked sample holds less than the unspiked one.")
    rows.warn(
        (percent > 0) & (percent < FRACTION_BELOW) | (percent > MOST_RECOVERY),
        "This recovery is unlikely. Check that the three concentrations are in the same unit.",
    )
    rows.note_summary_row(found)
    return rows.table(recovery=percent)
