"""Amphetamine in urine, after Kim et al. (2023).

The paper prints neither its peak areas nor the steps of its serial dilution. The steps here are one way to
reach its calibrators with its pipettes. The areas are simulated, with their noise scaled so that the line
gives the paper's 99.74 ng/mL and its uncertainty of 2.539 ng/mL.
"""

from collections.abc import Sequence

from xl_isoquant.cells.values import Cell
from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.inputs import Row

_DEVICES = (  # Table 1, as expanded uncertainties
    ("Pipette 1000", 1000, 1.5, "normal", 2, None),
    ("Pipette 500", 500, 1.5, "normal", 2, None),
    ("Pipette 100", 100, 0.2, "normal", 2, None),
    ("Pipette 50", 50, 0.2, "normal", 2, None),
    ("Flask 10 mL", 10_000, 6, "normal", 2, 0.00149),
)
_DILUTIONS = (
    ("Intermediate", "Ampoule", "Pipette 1000", "Flask 10 mL", None, None),
    ("Working", "Intermediate", "Pipette 1000", "Flask 10 mL", None, None),
    ("Cal 500", "Working", "Pipette 500", None, "Pipette 500", 19),
    ("Cal 250", "Cal 500", "Pipette 1000", None, "Pipette 1000", 1),
    ("Cal 100", "Cal 250", "Pipette 1000", None, "Pipette 500", 3),
    ("Cal 50", "Cal 100", "Pipette 1000", None, "Pipette 1000", 1),
    ("Cal 25", "Cal 50", "Pipette 1000", None, "Pipette 1000", 1),
    ("Cal 10", "Cal 25", "Pipette 1000", None, "Pipette 500", 3),
    ("Cal 5", "Cal 10", "Pipette 1000", None, "Pipette 1000", 1),
)
_CALIBRATORS = (
    ("Cal 5", 46_653, 401_670, 0.0027),
    ("Cal 10", 90_048, 411_280, 0.0049),
    ("Cal 25", 216_462, 404_140, 0.0092),
    ("Cal 50", 391_144, 390_350, 0.03),
    ("Cal 100", 898_201, 426_580, 0.041),
    ("Cal 250", 2_237_181, 426_520, 0.1),
    ("Cal 500", 4_655_493, 440_170, 0.25),
)
_QC = {  # Table 2: the mean and the standard deviation of six results on each of four days
    30: ((32.3, 0.4176), (32.9, 0.484), (29.3, 0.3014), (31.5, 0.8831)),
    150: ((165.4, 2.7589), (160.4, 1.5858), (144.5, 4.3782), (155.9, 3.341)),
    300: ((308.7, 3.6577), (314.9, 5.2759), (288.8, 4.2205), (303.4, 2.7928)),
}


def _rows(columns: str, rows: Sequence[Sequence[Cell]]) -> list[Row]:
    return [dict(zip(columns.split(), row, strict=True)) for row in rows]


def example() -> Inputs:
    stock: Row = {"name": "Ampoule", "certified": 1_000_000, "expanded": 6000, "k": 2}
    return Inputs(
        {
            "subject": "Urine, diluted and injected for LC-MS/MS",
            "origin": "Certificates and QC runs are published: Kim et al. (2023), Tables 1 and 2. The peak "
            "areas are simulated, and the steps of the serial dilution are assumed.",
            "analyte": "Amphetamine",
            "temperature": 5,
            "sample_device": "Pipette 100",
            "diluent_device": "Pipette 50",
            "diluent_times": 2,
            "sample_area": 859_339,
            "sample_istd_area": 412_820,
        },
        {
            "devices": _rows("name volume tolerance distribution k expansion", _DEVICES),
            "solutions": [stock, *_rows("name parent pipette flask diluent times", _DILUTIONS)],
            "standards": _rows("sample area istd_area sd", _CALIBRATORS),
            "qc": _rows("nominal mean sd n", [(level, *run, 6) for level in _QC for run in _QC[level]]),
        },
    )
