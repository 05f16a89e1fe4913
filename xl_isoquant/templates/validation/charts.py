"""The Report's charts."""

from xl_isoquant.sheets import Chart, Series
from xl_isoquant.templates.validation.inputs import LEVELS

_STEPS = 8  # points from one level to the next
_INTRODUCED = '="Concentration introduced"&IF([unit]="",""," ("&[unit]&")")'


def profile_chart() -> Chart:
    """The limits are joined as absolute values, so they cross the acceptance limits at the LLOQ and ULOQ."""
    level, share = f"INT(([#]-1)/{_STEPS})+1", f"MOD([#]-1,{_STEPS})/{_STEPS}"
    here, there = f"INDEX([profile.nominal],{level})", f"INDEX([profile.nominal],{level}+1)"
    x = f"IF({share}=0,{here},{here}*({there}/{here})^({share}))"

    def joined(name: str, column: str, colour: str, sign: str = "", legend: bool = True) -> Series:
        start, end = f"INDEX([profile.{column}],{level})", f"INDEX([profile.{column}],{level}+1)"
        between = f"({start}*{here}+({end}*{there}-{start}*{here})*({x}-{here})/({there}-{here}))/{x}"
        y = f'IF({start}="","",{sign}IF({share}=0,{start},{between}))'
        rows = _STEPS * (LEVELS - 1) + 1
        return Series(
            name, x, y, "dashed" if column == "limit" else "line", rows=rows, colour=colour, legend=legend
        )

    def upright(end: str, legend: bool) -> Series:
        y = "IF([#]=1,-1,1)*MAX([profile.limit])"
        return Series("LLOQ, ULOQ", f"[valid.{end}]", y, "line", rows=2, colour="green", legend=legend)

    return Chart(
        "Accuracy profile",
        _INTRODUCED,
        "Relative error (%)",
        [
            Series("Results", "[@result.nominal]", "[@found.error]", colour="grey"),
            joined("Bias", "bias_pct", "black"),
            joined("Tolerance limits", "low_pct", "blue"),
            joined("Tolerance limits", "high_pct", "blue", legend=False),
            joined("Acceptance limits", "limit", "red"),
            joined("Acceptance limits", "limit", "red", "-", legend=False),
            upright("lloq", legend=True),
            upright("uloq", legend=False),
        ],
    )


def linearity_chart() -> Chart:
    nominal = "[@profile.nominal]"
    return Chart(
        "Found against introduced",
        _INTRODUCED,
        "Found",
        [
            Series("Results", "[@result.nominal]", "[@found.found]", colour="grey"),
            Series("Identity", nominal, nominal, "line", colour="black"),
            *(
                Series(
                    "Acceptance",
                    nominal,
                    f"{nominal}*(1{sign}[@profile.limit]/100)",
                    "dashed",
                    colour="red",
                    legend=sign == "+",
                )
                for sign in "+-"
            ),
        ],
    )


def residual_chart() -> Chart:
    return Chart(
        "Calibration residuals, all series",
        _INTRODUCED,
        "Weighted residual",
        [Series("Standards", "[@standard.conc]", "[@scaled.residual]", colour="blue")],
    )
