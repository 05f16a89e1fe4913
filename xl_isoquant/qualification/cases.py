"""The examples of the self-test. Each expected figure stands as its source prints it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from xl_isoquant.templates import template

_MASS = '"(mR+dm)*(1+(ra-1.2)*(1/rW-1/rR))-100000"'


@dataclass(frozen=True)
class Figure:
    quantity: str
    formula: str  # [name] stands for the range of that name in the example's data
    printed: str
    allowed: float | None = None  # where the example's source explains it

    @property
    def tolerance(self) -> float:
        """Half a unit in the last printed digit, unless another is given."""
        last_digit = int(Decimal(self.printed).as_tuple().exponent)
        return float(f"5e{last_digit - 1}") if self.allowed is None else self.allowed


@dataclass(frozen=True)
class Example:
    topic: str
    source: str
    data: Mapping[str, object]
    figures: Sequence[Figure]


def examples() -> list[Example]:
    return [
        *_isotope_dilution(),
        *_calibration(),
        *_validation(),
        *_propagation(),
        *_top_down(),
        _wastewater(),
        _cells(),
    ]


def _numbers(text: str) -> list[float]:
    return [float(word) for word in text.split()]


def _isotope_dilution() -> list[Example]:
    natural = (
        "0.8328768 0.0374335 0.1053511 0.004735 0.0129673 0.0005828 0.0010796 0.0000485 0.0000763 3.4e-6"
    )
    labelled = "0 0 0 3.4e-6 5.2e-6 0.0005121 0.0003415 0.0338251 0.0084712 0.8389331"
    return [
        Example(
            "Isotope dilution",
            "Heinrich et al. (2018), Sci. Rep. 8: measured areas of glutamate, sample 1 of IsoCorrectoR's "
            "example. The figures are not printed there: they are R 4.2's lm on those areas, and for the "
            "concentration Eq. 4 of Pitarch-Motellón et al. (2021) by hand, with made-up amounts.",
            {
                "areas": _numbers("10400000 493000 1360000 63500 177000 16600 0 25800 92400 2480000"),
                "patterns": list(zip(_numbers(natural), _numbers(labelled), strict=True)),
            },
            [
                Figure("Natural fraction", 'IQ_IPD([areas],[patterns],"x_nat")', "0.82704"),
                Figure("Ratio, natural to labelled", 'IQ_IPD([areas],[patterns],"ratio")', "4.2309"),
                Figure("Its standard uncertainty", 'IQ_IPD([areas],[patterns],"u_ratio")', "0.07094"),
                Figure("Concentration", "IQ_IPD_CONC([areas],[patterns],10,0.1,25)", "0.16924"),
            ],
        ),
        Example(
            "Isotope dilution",
            "NIST, Atomic Weights and Isotopic Compositions: ³⁵Cl 0.7576, ¹⁶O 0.99757, ¹⁸O 0.00205. The "
            "figures for perchlorate are their products, by hand.",
            {},
            [
                Figure("Abundance at m/z 99", 'IQ_PATTERN("ClO4-",99)', "0.750263"),
                Figure("Abundance of 101>83", 'IQ_PATTERN_MSMS("ClO4-","ClO3-","101>83")', "0.00154179"),
            ],
        ),
    ]


def _calibration() -> list[Example]:
    topic = "Calibration and limits"
    return [
        Example(
            topic,
            "NIST Statistical Reference Datasets, NoInt1. The certified values are held to 12 digits.",
            {"x": list(range(60, 71)), "y": list(range(130, 141))},
            [
                Figure("Slope", 'IQ_FIT([y],[x],"slope","","origin")', "2.07438016528926", 5e-12),
                Figure("Residual SD", 'IQ_FIT([y],[x],"residual_sd","","origin")', "3.56753034006338", 5e-12),
            ],
        ),
        Example(
            topic,
            "Eurachem/CITAC (2012), Quantifying Uncertainty in Analytical Measurement, example A5.",
            {
                "x": [level for level in (0.1, 0.3, 0.5, 0.7, 0.9) for _ in range(3)],
                "y": _numbers(".028 .029 .029 .084 .083 .081 .135 .131 .133 .18 .181 .183 .215 .23 .216"),
            },
            [
                Figure("Intercept", 'IQ_FIT([y],[x],"intercept")', "0.0087"),
                Figure("Residual SD", 'IQ_FIT([y],[x],"residual_sd")', "0.005486"),
                Figure("u of the concentration", 'IQ_INVERSE(0.0714,[y],[x],"u","","","",2)', "0.018"),
            ],
        ),
        Example(
            topic,
            "Massart et al. (1997), Handbook of Chemometrics and Qualimetrics A, chapter 8: weighted line.",
            {
                "x": [0, 10, 20, 30, 40, 50],
                "y": [4, 21.2, 44.6, 61.8, 78, 105.2],
                "weights": [1.984, 1.417, 1.262, 0.372, 0.199, 0.109],
            },
            [
                Figure("Concentration at 15", 'IQ_INVERSE(15,[y],[x],"conc",[weights])', "5.9"),
                Figure("Concentration at 90", 'IQ_INVERSE(90,[y],[x],"conc",[weights])', "44.1"),
            ],
        ),
        Example(
            topic,
            "DIN 32645, its example of ten standards, with both risks at 1 %.",
            {
                "x": [step / 20 for step in range(1, 11)],
                "y": [3060, 3522, 3707, 4280, 5058, 5510, 5703, 6205, 7156, 7178],
            },
            [
                Figure(
                    "Decision limit", 'IQ_DETECTION_LIMIT([y],[x],"critical_level","","",0.01,0.01)', "0.07"
                ),
                Figure("Detection limit", 'IQ_DETECTION_LIMIT([y],[x],"din_limit","","",0.01,0.01)', "0.14"),
            ],
        ),
    ]


def _validation() -> list[Example]:
    tables = template("validation").example().tables
    hubert = {
        name: [row[column] for row in tables[table]]
        for name, table, column in (
            ("series", "validation", "series"),
            ("nominal", "validation", "nominal"),
            ("response", "validation", "response"),
            ("known_series", "standards", "series"),
            ("known_x", "standards", "conc"),
            ("known_y", "standards", "response"),
        )
    }
    found = "IQ_BACK_CALC([response],[series],[known_y],[known_x],[known_series])"
    profile = f'INDEX(IQ_PROFILE({found},[nominal],[series],"{{}}",0.9,20),{{}},1)'.format
    resistivity = _numbers(
        "196.3052 196.124 196.189 196.2569 196.3403 196.3042 196.3825 196.1669 196.3257 196.0422 196.1303 "
        "196.2005 196.2889 196.0343 196.1811 196.2795 196.1748 196.1494 196.1485 195.9885 196.2119 196.1051 "
        "196.185 196.0052 196.209"
    )
    atrazine = _numbers(
        ".04 .055 .178 .202 .206 .227 .228 .23 .23 .235 .236 .237 .243 .244 .245 .2555 .26 .264 .267 .27 "
        ".273 .274 .274 .278 .2811 .287 .287 .288 .289 .295 .296 .311 .331 .4246"
    )
    return [
        Example(
            "Validation",
            "Hubert et al. (2007), J. Pharm. Biomed. Anal. 45, 82-96: accuracy profile with a straight line.",
            hubert,
            [
                Figure("Lower limit at level 1, %", profile("low_pct", 1), "-13.64"),
                Figure("Intermediate precision at level 3, %", profile("rsd_ip", 3), "4.414"),
                Figure("Upper limit at level 4, ng/mL", profile("high", 4), "948.9"),
            ],
        ),
        Example(
            "Validation",
            "NIST Statistical Reference Datasets, SiRstv. The certified values are held to 10 digits.",
            {"values": resistivity, "series": [1 + index // 5 for index in range(25)]},
            [
                Figure(
                    "Repeatability SD", 'IQ_PRECISION([values],[series],"s_r")', "0.104076068334656", 5e-11
                ),
                Figure("F", 'IQ_PRECISION([values],[series],"f")', "1.18046237440255", 5e-10),
            ],
        ),
        Example(
            "Validation",
            "ISO 16269-6:2014, Table F.4. The table rounds up, so one unit in the last digit is allowed.",
            {},
            [Figure("Tolerance factor, n = 8", "IQ_TOLERANCE_K(8,0.9,0.95)", "3.1561", 1e-4)],
        ),
        Example(
            "Validation",
            "ISO 13528:2022, E.3: atrazine by Algorithm A.",
            {"values": atrazine},
            [
                Figure("Robust mean", "IQ_ROBUST_MEAN([values])", "0.257"),
                Figure("Robust SD", 'IQ_ROBUST_MEAN([values],"sd")', "0.0395"),
            ],
        ),
    ]


def _propagation() -> list[Example]:
    return [
        Example(
            "Uncertainty",
            "Kim et al. (2023), Molecules 28, 6803, Table 3: amphetamine. Its components are rounded, so a "
            "unit in the last digit of u is allowed.",
            {"u": [0.000866, 0.018953, 0.025458, 0.019355], "df": [None, None, 5, 55]},
            [
                Figure("Combined relative uncertainty", "IQ_UC([u])", "0.037184", 1e-6),
                Figure("Effective degrees of freedom", 'IQ_UC([u],"df",[df])', "22.1"),
            ],
        ),
        Example(
            "Uncertainty",
            "JCGM 101:2008, 9.3: mass calibration. Monte Carlo is held to 0.0005 mg in u and 0.005 mg in a "
            "limit, as the published figures are themselves a simulation's.",
            {
                "inputs": [
                    ["mR", 100000, 0.05, "normal"],
                    ["dm", 1.234, 0.02, "normal"],
                    ["ra", 1.2, 0.1 / 3**0.5, "rectangular"],
                    ["rW", 8000, 1000 / 3**0.5, "rectangular"],
                    ["rR", 8000, 50 / 3**0.5, "rectangular"],
                ]
            },
            [
                Figure("u to first order, mg", f"IQ_GUM({_MASS},[inputs])", "0.0539"),
                Figure("u by Monte Carlo, mg", f"IQ_MONTE_CARLO({_MASS},[inputs])", "0.0754", 5e-4),
                Figure(
                    "Its lower limit, mg", f'IQ_MONTE_CARLO({_MASS},[inputs],"shortest_low")', "1.0834", 5e-3
                ),
            ],
        ),
        Example(
            "Uncertainty",
            "Eurachem/CITAC (2012), Quantifying Uncertainty in Analytical Measurement, example A1.",
            {"inputs": [["m", 100.28, 0.05], ["P", 0.9999, 0.000058], ["V", 100, 0.07]]},
            [Figure("Variance by Kragten", 'IQ_GUM("1000*m*P/V",[inputs],"u","","","kragten")^2', "0.74529")],
        ),
    ]


def _top_down() -> list[Example]:
    tests = "IQ_NORDTEST_PT([results],[assigned],[rsd],[labs],1.67"
    return [
        Example(
            "Uncertainty",
            "Nordtest TR 537, edition 4 (2017): recoveries (6.3), and proficiency tests of ammonium (3.2).",
            {
                "recoveries": [95, 98, 97, 96, 99, 96],
                "results": [83, 75, 269, 213, 112, 144],
                "assigned": [81, 73, 264, 210, 110, 140],
                "rsd": [10, 7, 8, 10, 7, 11],
                "labs": [31, 36, 32, 35, 36, 34],
            },
            [
                Figure("RMS bias of recoveries, %", 'IQ_NORDTEST([recoveries],0.6,0.76,"rms_bias")', "3.44"),
                Figure("u(bias) from the tests, %", f'{tests},"u_bias")', "2.73"),
                Figure("Expanded uncertainty, %", f'{tests},"expanded")', "6.4"),
            ],
        ),
        Example(
            "Uncertainty",
            "Dujourdy et al. (2015), Table 5: a powder of 36.4 %, with a weighing made up to give that.",
            {},
            [
                Figure(
                    "Variance from the reference standard",
                    'IQ_PURITY(0.8008,0,1,0.0003,2.2,0.01475,"var_reference")',
                    "0.0110",
                )
            ],
        ),
    ]


def _wastewater() -> Example:
    return Example(
        "Wastewater",
        "Pitarch-Motellón et al. (2021), Table 5: the uncertainty of cocaine consumption by Eq. 8.",
        {"ipd": [10, 10, 32, 26, 23], "calibration": [10, 10, 71, 26, 23]},
        [
            Figure("With IPD, %", 'IQ_CONSUMPTION(1,1,1,1,"u_rel",[ipd])', "49"),
            Figure("With a calibration curve, %", 'IQ_CONSUMPTION(1,1,1,1,"u_rel",[calibration])', "80"),
        ],
    )


def _cells() -> Example:
    row = "INDEX(IQ_RECOVERY([found],2.5,10),{},1)".format
    return Example(
        "General",
        "xl-isoquant's own rules for cells, which each spreadsheet program must pass on. 1 means yes.",
        {"found": [12, None, "n.d.", "11,5"]},
        [
            Figure("A blank is not read as zero", f'IF({row(2)}="",1,0)', "1", 0),
            Figure("Not detected gives #N/A", f"IF(ISNA({row(3)}),1,0)", "1", 0),
            Figure("A decimal comma in text is read", row(4), "90", 1e-12),
            Figure("A refusal is a real error", "IF(ISERROR(IQ_RECOVERY(12,2.5,0)),1,0)", "1", 0),
            Figure("Text keeps its symbols", 'IF(IQ_REPORT(99.74,7.69,"µg")="99.7 ± 7.7 µg",1,0)', "1", 0),
        ],
    )
