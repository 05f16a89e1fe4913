"""A simulated study on the design of Wendelken et al. (2006): perchlorate in drinking water."""

import numpy as np

from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.inputs import Row

LEVELS, REPLICATES, BRIDGE = (0, 0.05, 0.1, 0.5, 1, 2, 4, 8, 16, 32, 64), 8, 4
_PREPARATION_ERRORS = {16: 0.03, 32: -0.02}  # of two spiked solutions: the high recovery curve lacks fit


def example() -> Inputs:
    random = np.random.RandomState(331)

    def injection(name: str, level: float, present: float) -> Row:
        istd = 52_000 * random.uniform(0.9, 1.1)
        ratio = 0.04 + present * (1 - 0.002 * present) + (0.009 + 0.014 * present) * random.standard_normal()
        return {"sample": name, "nominal": level, "area": round(istd * ratio), "istd_area": round(istd)}

    design = [(level, copy) for level in LEVELS for copy in range(1, REPLICATES + 1)]
    standards = [injection(f"Std {level:g} ({copy})", level, level) for level, copy in design]
    spikes = [
        injection(
            f"TDS {level:g} ({copy})", level, level * (0.98 + _PREPARATION_ERRORS.get(int(level), 0)) - 0.008
        )
        for level, copy in design
    ]
    fields: Row = {
        "subject": "Perchlorate in water with high dissolved solids",
        "origin": "Simulated areas, on the levels, replicates and bridge of Wendelken et al. (2006).",
        "analyte": "perchlorate",
        "bridge": BRIDGE,
        "lcmrl_confidence": 95,
    }
    for name in ("cal_low", "cal_high", "rec_low", "rec_high"):
        fields[f"{name}_model"] = "linear" if name == "rec_high" else "quadratic"
    return Inputs(fields, {"standards": standards, "spikes": spikes})
