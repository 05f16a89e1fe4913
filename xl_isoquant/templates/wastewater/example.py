"""A simulated week at two plants, with the uncertainties of Pitarch-Motellón et al. (2021, Table 5)."""

import numpy as np

from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.inputs import Row

_ILLUSTRATIVE = "made up for this example"
SITES: list[Row] = [
    {"name": "North plant", "population": 180_000, "u_population": 23},
    {"name": "South plant", "population": 65_000, "u_population": 23},
]
MARKERS: list[Row] = [
    {
        "name": "Benzoylecgonine",
        "drug": "Cocaine",
        "loq": 20,
        "factor": 3.5,
        "u_analysis": 31,
        "u_excretion": 26,
    },
    {"name": "MDMA", "loq": 20, "factor": 4.5, "u_analysis": 16, "u_excretion": 26},
    {"name": "Methamphetamine", "loq": 20, "u_analysis": 16},
]
_WEEKDAY_LOADS = ((260, 1.7), (4.4, 4.0), (7.0, 1.1))  # mg/day/1000 people, and the weekend's multiple
TABLE_5 = {  # u(BA) for cocaine
    "IPD, low QC, u(c)": 32,
    "IPD, high QC, u(c)": 14,
    "Calibration, low QC, u(c)": 71,
    "Calibration, high QC, u(c)": 67,
    "IPD, low QC, RSD": 21,
    "IPD, high QC, RSD": 2,
    "Calibration, low QC, RSD": 23,
    "Calibration, high QC, RSD": 11,
}
_WEEKEND_SHARE = (0.35, 0.0, 0.0, 0.05, 0.3, 0.9, 1.0)


def example() -> Inputs:
    random = np.random.RandomState(2021)  # its stream is fixed for ever, so the example is too
    samples: list[Row] = []
    for site, level in zip(SITES, (1.0, 0.7), strict=True):
        people = float(str(site["population"]))
        flows = (people * 0.22 * random.normal(1, 0.05, len(_WEEKEND_SHARE))).round(-1).tolist()
        for marker, (usual, multiple) in zip(MARKERS, _WEEKDAY_LOADS, strict=True):
            for day, (flow, weekend) in enumerate(zip(flows, _WEEKEND_SHARE, strict=True)):
                load = level * usual * (1 + weekend * (multiple - 1)) * random.normal(1, 0.08)
                conc = round(load * people / flow)
                row: Row = {"date": f"2021-03-{15 + day}", "site": site["name"], "marker": marker["name"]}
                samples.append(row | {"conc": conc if conc >= 20 else "<LOQ", "flow": flow})
    fields: Row = {
        "subject": "Illicit drugs in influent wastewater, one week",
        "procedure": "24-hour composite samples, LC-MS/MS",
        "origin": "Simulated concentrations, flows and populations; made-up factors. The uncertainties are "
        "those published by Pitarch-Motellón et al. (2021, Tables 4 and 5); "
        "cocaine's excretion serves for MDMA.",
        "u_sampling": 10,
    }
    markers = [m | {"u_stability": 10, "source": _ILLUSTRATIVE if "factor" in m else None} for m in MARKERS]
    alternatives: list[Row] = [{"name": name, "u_analysis": u} for name, u in TABLE_5.items()]
    tables = {"sites": [*map(dict, SITES)], "markers": markers, "alternatives": alternatives}
    return Inputs(fields, tables | {"samples": samples})
