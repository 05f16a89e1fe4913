"""The worked example of Hubert et al. (2007), J. Pharm. Biomed. Anal. 45, 82-96."""

from xl_isoquant.sheets import Inputs
from xl_isoquant.sheets.inputs import Row

Responses = dict[float, tuple[tuple[float, ...], ...]]  # by concentration in ng/mL, then by series

_CALIBRATION: Responses = {
    25.3533: ((0.0485, 0.0448), (0.0358, 0.0402), (0.0449, 0.0415)),
    48.2417: ((0.0959, 0.087), (0.1025, 0.0993), (0.0987, 0.0892)),
    96.4833: ((0.1974, 0.2057), (0.2046, 0.1996), (0.2036, 0.2082)),
    223.8496: ((0.5589, 0.5667), (0.5371, 0.5066), (0.5095, 0.5756)),
    437.8235: ((1.1041, 1.0961), (0.9963, 1.0568), (1.1726, 1.1772)),
    964.8233: ((2.396, 2.3861), (2.2877, 2.25), (2.4528, 2.3147)),
}
_VALIDATION: Responses = {
    25.3533: (
        (0.0439, 0.0488, 0.048, 0.0484),
        (0.0371, 0.0422, 0.0461, 0.0448),
        (0.0444, 0.0457, 0.0502, 0.0475),
    ),
    48.2417: (
        (0.0949, 0.0927, 0.0887, 0.1015),
        (0.0922, 0.0916, 0.0854, 0.0918),
        (0.0956, 0.1023, 0.1007, 0.1092),
    ),
    437.8235: (
        (0.9873, 1.0136, 1.0288, 1.0173),
        (0.9718, 1.0322, 1.0342, 1.0319),
        (1.0392, 1.1132, 1.1419, 1.0751),
    ),
    838.6479: (
        (2.022, 1.9901, 2.0937, 2.0189),
        (1.9252, 2.0284, 2.0127, 2.0273),
        (2.1272, 2.2127, 2.2699, 2.2546),
    ),
}


def _rows(responses: Responses, conc_column: str) -> list[Row]:
    return [
        {"series": str(series + 1), conc_column: conc, "response": response}
        for series in range(3)
        for conc, by_series in responses.items()
        for response in by_series[series]
    ]


def example() -> Inputs:
    return Inputs(
        {
            "subject": "The worked example of the SFSTP guide, Part III",
            "origin": "Published data: Hubert et al. (2007), J. Pharm. Biomed. Anal. 45, 82-96, as the "
            "open-source package valexa transcribes them.",
            "unit": "ng/mL",
            "limit": 20,
            "beta": 90,
            "response_function": "linear",
        },
        {"validation": _rows(_VALIDATION, "nominal"), "standards": _rows(_CALIBRATION, "conc")},
    )
