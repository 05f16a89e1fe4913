"""Tables 2 and 3 of Pitarch-Motellón et al. (2021)."""

from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.inputs import Row
from xl_isoquant.templates.recovery.inputs import OFF

METHODS = ("IPD", "CAL")
ANALYTES = ("AMP", "BE", "COC", "METH", "MDMA")
U_CONC, U_VOL = 10, 3  # per cent, Table 4

# Table 3: a row per wastewater, with the analytes by IPD and then by CAL. The paper rejected those marked -.
RECOVERIES = {
    "low": """
        141  72 116 107 115   101 148 172  54  72
         94 120  89 115  95   108   - 204  76 104
         51  80 107 105 118    78 143 190  44  78
        112  33 102 114 106    76   - 108 112 100
         31  24  86 129 100     0   -   -  72  99
          - 265 148 135 120    36  76 148  48  68""",
    "high": """
         87  70 105 110 108    42 111 157  53  69
         99  85 110 109 109    69  85 165  84 108
        116  78 109 105 112    64 137 184  56  80
        126  73 113 117 115    92 124 193  95 102
         95  62 110 114 104    94  14   - 128  84
          -  93   -   - 116    43 165 150  52  69""",
}

# Table 2, by IPD and then by CAL. None stands for <LOQ.
SAMPLES = ("Methanol", "Water 1", "Water 2", "Water 3")
Z_SCORES = {
    "BE": ((0.87, -0.08, -0.01, 0.00), (-0.30, -0.84, -0.82, -0.64)),
    "COC": ((0.43, 0.52, -0.94, -0.40), (-0.20, -0.77, None, None)),
    "MDMA": ((0.66, 0.98, 1.17, 0.66), (-0.05, 0.19, 0.51, 0.31)),
    "AMP": ((1.96, 0.77, 0.66, 0.30), (-0.38, 0.76, 0.68, 0.32)),
    "METH": ((0.84, 1.93, 1.50, 0.72), (-0.33, 0.29, 0.27, 0.05)),
}
ASSIGNED, SD = 100, 20  # simulated: the paper prints the scores alone


def example() -> Inputs:
    fields: Row = {
        "subject": "Illicit drugs spiked in six wastewaters",
        "procedure": "Isotope pattern deconvolution (IPD) against a calibration curve (CAL)",
        "origin": "Published recoveries and z-scores: Pitarch-Motellón et al. (2021), Tables 3 and 2. The "
        "results behind the z-scores are simulated.",
        "screening": OFF,
    }
    lines: list[Row] = [
        {"analyte": analyte, "level": level, "u_conc": U_CONC, "u_vol": U_VOL}
        for level in RECOVERIES
        for analyte in ANALYTES
    ]
    methods: list[Row] = [{"name": name} for name in METHODS]
    return Inputs(
        fields, {"methods": methods, "lines": lines, "recoveries": _recoveries(), "rounds": _rounds()}
    )


def _recoveries() -> list[Row]:
    columns = [(method, analyte) for method in METHODS for analyte in ANALYTES]
    rows: list[Row] = []
    for level, table in RECOVERIES.items():
        for site, line in enumerate(table.strip().splitlines(), start=1):
            for (method, analyte), printed in zip(columns, line.split(), strict=True):
                row: Row = {"sample": f"Site {site}", "analyte": analyte, "level": level, "method": method}
                row |= {"exclude": "outlier in the paper"} if printed == "-" else {"recovery": int(printed)}
                rows.append(row)
    return rows


def _rounds() -> list[Row]:
    return [
        {
            "name": sample,
            "analyte": analyte,
            "method": method,
            "result": "<LOQ" if z is None else round(ASSIGNED + SD * z, 1),
            "assigned": ASSIGNED,
            "sd": SD,
        }
        for analyte, by_method in Z_SCORES.items()
        for method, scores in zip(METHODS, by_method, strict=True)
        for sample, z in zip(SAMPLES, scores, strict=True)
    ]
