"""Weighings simulated from Tables 5 and 6 of Dujourdy et al. (2015)."""

import math

from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.inputs import Row

VOLUME, VOLUME_EXPANDED, MASS_EXPANDED = 1, 0.0006, 0.0295  # mL and mg, section 4.3
MASSES = {"Cocaine": 2.2, "Heroin": 3.2}  # mg
# Each level's per cent by mass, and its variance from measurement, and its relative one from heterogeneity.
TABLES = {
    "Cocaine": ((1.8, 0.0009, 0.6936), (36.4, 0.4650, 0.0017), (100.0, 1.3585, 0.0002)),
    "Heroin": ((1.6, 0.0006, 0.8778), (37.5, 1.2263, 0.0016), (100.0, 2.5581, 0.0002)),
}


def example() -> Inputs:
    levels: list[Row] = []
    weighings: list[Row] = []
    for analyte, table in TABLES.items():
        mass = MASSES[analyte]
        per_percent = mass / VOLUME / 100
        of_certificates = (VOLUME_EXPANDED / 2 / VOLUME) ** 2 + (MASS_EXPANDED / 2 / mass) ** 2
        for level, (purity, measurement, heterogeneity) in enumerate(table, start=1):
            u_conc = per_percent * math.sqrt(measurement - purity**2 * of_certificates)
            levels.append(
                {"analyte": analyte, "conc": round(purity * per_percent, 4), "u_conc": round(u_conc, 7)}
            )
            u_h = purity * math.sqrt(heterogeneity) / 100
            # Two portions at ±u_h have s/√2 = u_h. The lowest level shows a given heterogeneity.
            offsets, known = ((0.0,), round(u_h, 5)) if level == 1 else ((-u_h, u_h), None)
            weighings += [
                {
                    "sample": f"{analyte} {level}",
                    "analyte": analyte,
                    "mass": mass,
                    "conc": round((purity + offset) * per_percent, 5),
                    "u_heterogeneity": known,
                }
                for offset in offsets
            ]
    fields: Row = {
        "subject": "Cocaine and heroin powders at three levels",
        "procedure": "GC-FID with tetracosane as internal standard",
        "origin": "Simulated weighings and u(C), from Tables 5 and 6 of Dujourdy et al. (2015), with their "
        "relative heterogeneity converted to per cent by mass.",
        "usual_volume": VOLUME,
        "volume_expanded": VOLUME_EXPANDED,
        "mass_expanded": MASS_EXPANDED,
    }
    return Inputs(fields, {"levels": levels, "weighings": weighings})
