"""Draws declared charts with XlsxWriter."""

from typing import Any

import xlsxwriter

from xl_isoquant.sheets.addresses import address
from xl_isoquant.sheets.chart_points import series_name
from xl_isoquant.sheets.layout import Place
from xl_isoquant.sheets.plots import Chart, Series
from xl_isoquant.sheets.styles import MUTED, RULE, SERIES_COLOURS
from xl_isoquant.sheets.workbook import Computed

Options = dict[str, Any]
_MARKERS = ("circle", "diamond", "square", "triangle")
_GAP = 60  # between columns, in per cent of one
_BAR, _KEY = 6, 3  # points: a bar's width, and the marker that stands for it in the legend
_SMALL = {"size": 8, "color": MUTED}


def _add_chart(file: xlsxwriter.Workbook, options: Options) -> Any:
    """XlsxWriter leaves out that a line is straight. Calc then draws a spline, even through two points."""
    chart = file.add_chart(options)
    chart._write_c_smooth = lambda _: chart._xml_empty_tag("c:smooth", [("val", "0")])
    return chart


def draw(file: xlsxwriter.Workbook, chart: Chart, name: str, computed: Computed) -> Any:
    places = computed.workbook.places
    drawn = _add_chart(file, {"type": chart.kind, **({"subtype": "stacked"} if chart.stacked else {})})
    overlay = None
    order = []
    for number, series in enumerate(chart.series):
        target = drawn
        if chart.kind == "column" and series.style != "points":
            target = overlay = overlay or _add_chart(file, {"type": "line"})
        target.add_series(_series(chart, series, number, series_name(name, number), places))
        order.append((target is overlay, series.legend))
    if overlay:
        drawn.combine(overlay)
    drawn.set_title({"none": True})
    drawn.show_blanks_as("span")  # or Calc pads a shorter series with zeros, and draws a line back to them
    log = chart.log_x and computed[f"{name}_decades"] == 1
    x_axis = _axis(chart.x_title, chart.x_range, log) | ({"major_unit": 1} if chart.whole_x else {})
    y_axis = _axis(chart.y_title, chart.y_range, log and chart.log_y)
    y_axis["major_gridlines"] = {"visible": True, "line": {"color": "#E8EDF3"}}
    drawn.set_x_axis(x_axis)
    drawn.set_y_axis(y_axis)
    listed = [legend for _, legend in sorted(order, key=lambda entry: entry[0])]
    hidden = [number for number, legend in enumerate(listed) if not legend]
    legend = {"position": "bottom", "font": _SMALL, "delete_series": hidden}
    drawn.set_legend(legend if sum(listed) > 1 else {"none": True})
    drawn.set_chartarea({"border": {"color": RULE}})
    return drawn


def _axis(title: str, limits: tuple[float | None, float | None], log: bool = False) -> Options:
    return {
        "name": title or None,
        "name_font": _SMALL | {"bold": False},
        "num_font": _SMALL,
        "num_format": "General",
        "label_position": "low",
        "major_tick_mark": "outside",
        "minor_tick_mark": "none",
        "line": {"color": RULE},
        "major_gridlines": {"visible": False},
        **({"log_base": 10, "crossing": "min"} if log else {"min": limits[0], "max": limits[1]}),
    }


def _series(chart: Chart, series: Series, number: int, table: str, places: dict[str, Place]) -> Options:
    palette = list(SERIES_COLOURS.values())
    colour = SERIES_COLOURS[series.colour] if series.colour else palette[number % len(palette)]
    options: Options = {
        "name": f"={address(places[series.name[1:]])}" if series.name[:1] == "=" else series.name,
        "categories": f"={address(places[f'{table}.x'])}",
        "values": f"={address(places[f'{table}.y'])}",
    }
    if chart.kind != "scatter" and series.style == "points":
        return options | {"fill": {"color": colour}, "gap": _GAP}
    line = {"color": colour, "width": 1.25, "dash_type": "dash" if series.style == "dashed" else "solid"}
    marker = {"type": _MARKERS[number % 4], "size": 5, "fill": {"color": colour}, "border": {"color": colour}}
    if series.style == "bars":  # a thick error bar from each point down to the axis
        bar = {"type": "percentage", "value": 100, "direction": "minus", "end_style": 0}
        options["y_error_bars"] = bar | {"line": {"color": colour, "width": _BAR}}
        return options | {"line": {"none": True}, "marker": marker | {"type": "square", "size": _KEY}}
    options["line"] = {"none": True} if series.style == "points" else line
    options["marker"] = marker if series.style == "points" else {"type": "none"}
    return options
