"""The charts: the paper's Figures 3 to 5, and the standard deviation model."""

from xl_isoquant.sheets import Chart, Series, Sheet, Step, by_row
from xl_isoquant.templates.curves.drawing import audit_band, band_series
from xl_isoquant.templates.curves.fit import Fit

_TRUE, _FOUND = '="True concentration ("&[unit]&")"', '="Found ("&[unit]&")"'


def _near_zero(sheet: Sheet, fit: Fit, name: str, limit: str, t: str) -> list[Series]:
    """The points and the band from zero to a little beyond `limit`; all of them where there is no limit."""
    end = f"[{name}_end]"
    reach = f'IF({limit}="",[~highest],MIN([~highest],MAX(2.5*{limit},1.2*[~lowest_spike])))'
    sheet.fields(Step(f"{name}_end", "Drawn up to", fit(reach), unit="[unit]"), when=fit.ready)
    audit_band(sheet, fit, name, "0", end, t)
    conc = fit("[@~points.conc]")
    points = Series(
        "Measured", conc, fit("[@~points.response]"), when=f"{conc}<={end}", colour="blue", legend=False
    )
    return [points, *band_series(name)]


def hubaux_vos(sheet: Sheet, fit: Fit, study: str) -> Chart:
    """From the upper limit at zero, across to the lower limit, and down."""
    sheet.heading(f"Hubaux-Vos, from the {study} curve")
    series = _near_zero(sheet, fit, fit("~drawn"), fit("[~limit]"), fit("[~t]"))
    limit, critical = fit("[~detection.limit]"), fit("[~detection.critical_response]")
    foot = fit("MIN([~drawn.low])")
    path = Series(
        "Limit",
        by_row("0", limit, limit),
        by_row(critical, critical, foot),
        "line",
        when=f'{limit}<>""',
        rows=3,
        colour="red",
    )
    y_title = "Response" if study == "calibration" else _FOUND
    return Chart(f"Hubaux-Vos: {study}", _TRUE, y_title, [*series, path], x_range=(0, None))


def lcmrl(sheet: Sheet, fit: Fit) -> Chart:
    sheet.heading("LCMRL")
    series = _near_zero(sheet, fit, "lcmrl_drawn", fit("[~lcmrl]"), fit("[~lcmrl_t]"))
    ends = "([#]-1)*[lcmrl_drawn_end]"
    lines = [
        Series(
            "Recoveries",
            ends,
            fit(f"{ends}*[~{end}_recovery]/100"),
            "line",
            rows=2,
            colour="green",
            legend=end == "lowest",
        )
        for end in ("lowest", "highest")
    ]
    top = fit("[reporting.lcmrl]*[~highest_recovery]/100")
    mark = Series(
        "LCMRL", "[reporting.lcmrl]", by_row("MIN([lcmrl_drawn.low])", top), "line", rows=2, colour="red"
    )
    return Chart("LCMRL", _TRUE, _FOUND, [*series, *lines, mark], x_range=(0, None))


def standard_deviations(calibration: Fit, recovery: Fit) -> Chart:
    """Both in the unit of the concentration: the calibration's are divided by its slope at zero."""
    series = []
    for fit, name, colour, divisor in (
        (calibration, "Calibration", "blue", "/ABS([~fit.slope])"),
        (recovery, "Recovery", "orange", ""),
    ):
        ends = "(([#]-1)*[~highest])"
        line = f"([~fit.sd_at_zero]+[~fit.sd_growth]*{ends}){divisor}"
        series += [
            Series(name, fit("[@~band.conc]"), fit(f"[@~band.sd]{divisor}"), colour=colour),
            Series(name, fit(ends), fit(line), "line", rows=2, colour=colour, legend=False),
        ]
    y_title = '="Standard deviation ("&[unit]&")"'
    return Chart("Scatter in the low range", _TRUE, y_title, series, x_range=(0, None))
