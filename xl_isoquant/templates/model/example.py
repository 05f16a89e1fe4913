"""The cadmium standard of the Eurachem/CITAC guide, example A1."""

from xl_isoquant.sheets import Inputs


def example() -> Inputs:
    columns = "name", "meaning", "value", "unit", "uncertainty", "stated_as", "distribution"
    rows = (
        ("m", "Mass of the metal", 100.28, "mg", 0.05, "standard", "normal"),
        ("P", "Purity of the metal", 0.9999, None, 0.0001, "half-width", "rectangular"),
        ("V_flask", "Volume of the flask", 100, "mL", 0.1, "half-width", "triangular"),
        ("V_fill", "Repeatability of filling", 0, "mL", 0.02, "standard", "normal"),
        ("V_temp", "Temperature, within 4 °C", 0, "mL", 0.084, "half-width", "rectangular"),
    )
    return Inputs(
        {
            "subject": "A calibration standard of cadmium",
            "origin": "Published: Eurachem/CITAC Guide CG 4 (2012), example A1. The limits are illustrative.",
            "measurand": "Cadmium",
            "unit": "mg/L",
            "digits": 1,
            "lower_limit": 995,
            "upper_limit": 1005,
        },
        {
            "equation": [{"line": "V = V_flask + V_fill + V_temp"}, {"line": "c = 1000 * m * P / V"}],
            "quantities": [dict(zip(columns, row, strict=True)) for row in rows],
        },
    )
