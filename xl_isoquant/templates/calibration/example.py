"""A simulated batch on the design of Kim et al. (2023): amphetamine in urine, 5 to 500 ng/mL."""

import numpy as np

from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.inputs import Row

LEVELS, QCS = (5, 10, 25, 50, 100, 250, 500), (30, 150, 300)
INTERCEPT, SLOPE, NOISE = 0.004, 0.0198, 0.025


def example() -> Inputs:
    random = np.random.RandomState(5)

    def injection(name: str, conc: float, **more: float | str) -> Row:
        istd = 400_000 * random.uniform(0.85, 1.15)
        area = istd * (INTERCEPT + SLOPE * conc * (1 + NOISE * random.standard_normal()))
        return {"sample": name, "area": round(area), "istd_area": round(istd), **more}

    standards = [injection(f"Cal {conc} {copy}", conc, nominal=conc) for conc in LEVELS for copy in "ab"]
    samples = [
        injection("Blank urine", 0, type="blank") | {"area": "n.d."},
        *(injection(f"QC {conc}", conc, nominal=conc, type="QC") for conc in QCS),
        injection("Case 1", 99.7),
        injection("Case 2", 11.3),
        injection("Case 3", 3),
        injection("Case 4", 0.4),
        injection("Case 5", 1240),
        injection("Case 5, diluted", 124, dilution=10),
    ]
    fields: Row = {
        "subject": "Amphetamine in urine by LC-MS/MS",
        "origin": "Simulated areas with 2.5 % noise, at the standard and QC levels of Kim et al. (2023).",
        "analyte": "Amphetamine",
        "lod": 1.5,
    }
    return Inputs(fields, {"standards": standards, "samples": samples})
