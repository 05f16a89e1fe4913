"""The charts of the Report sheets."""

from xl_isoquant.sheets import Chart, Series, Sheet, Step
from xl_isoquant.templates.validation.inputs import LEVELS

_STEPS = 8  # points from one level to the next
_INTRODUCED = "Concentration introduced"


def _titled(title: str) -> str:
    return f'="{title}"&IF([unit]="",""," (concentrations in "&[unit]&")")'


def add_joined_levels(sheet: Sheet) -> None:
    """The limits are joined as absolute values, so they cross the acceptance limits at the LLOQ and ULOQ."""

    def joined(column: str) -> Step:
        start, end = f"INDEX([profile.{column}],[@level])", f"INDEX([profile.{column}],[@level]+1)"
        between = f"({start}*[@here]*(1-[@way])+{end}*[@there]*[@way])/[@x]"
        return Step(column, "Joined", f'IFERROR(IF([@share]=0,{start},{between}),"")')

    sheet.table(
        "joined",
        _STEPS * (LEVELS - 1) + 1,
        Step("level", "Level below", f"INT(([#]-1)/{_STEPS})+1"),
        Step("share", "Share of the steps to the next", f"MOD([#]-1,{_STEPS})/{_STEPS}"),
        Step("here", "That level", "INDEX([profile.nominal],[@level])"),
        Step("there", "The next", "INDEX([profile.nominal],[@level]+1)", when="[@share]>0"),
        Step("x", "Concentration", 'IFERROR(IF([@share]=0,[@here],[@here]*([@there]/[@here])^[@share]),"")'),
        Step("way", "Share of the distance", 'IFERROR(([@x]-[@here])/([@there]-[@here]),"")'),
        *map(joined, ("bias_pct", "low_pct", "high_pct", "limit")),
    )


def profile_chart() -> Chart:
    def upright(end: str, legend: bool) -> Series:
        y = "IF([#]=1,-1,1)*MAX([profile.limit])"
        return Series("LLOQ and ULOQ", f"[valid.{end}]", y, "line", rows=2, colour="green", legend=legend)

    x = "[@joined.x]"
    return Chart(
        _titled("Accuracy profile"),
        _INTRODUCED,
        "Relative error (%)",
        [
            Series("Results", "[@found.nominal]", "[@found.error]", colour="grey"),
            Series("Bias", x, "[@joined.bias_pct]", "line", colour="black"),
            Series("Tolerance limits", x, "[@joined.low_pct]", "line", colour="blue"),
            Series("Tolerance limits", x, "[@joined.high_pct]", "line", colour="blue", legend=False),
            Series("Acceptance limits", x, "[@joined.limit]", "dashed", colour="red"),
            Series("Acceptance limits", x, "-[@joined.limit]", "dashed", colour="red", legend=False),
            upright("lloq", legend=True),
            upright("uloq", legend=False),
        ],
        log_x=True,
    )


def linearity_chart() -> Chart:
    nominal = "[@profile.nominal]"
    return Chart(
        _titled("Found against introduced"),
        _INTRODUCED,
        "Concentration found",
        [
            Series("Results", "[@found.nominal]", "[@found.conc]", colour="grey"),
            Series("Found equals introduced", nominal, nominal, "line", colour="black"),
        ],
        log_x=True,
        log_y=True,
    )


def residual_chart() -> Chart:
    residual = "SQRT([@fit_points.w])*[@fit_points.residual]"
    return Chart(
        _titled("Residuals of the calibration standards of all series"),
        "Concentration",
        "Weighted residual",
        [Series("Standards", "[@fit_points.conc]", residual, colour="blue")],
        log_x=True,
    )
