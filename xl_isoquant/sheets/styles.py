"""How cells and charts look."""

from typing import NamedTuple

INK, MUTED, RULE, HEADER = "#1F3A5F", "#5F6B7A", "#C9D1DA", "#E8EDF3"
GOOD: dict[str, object] = {"font_color": "#1B6B2F"}
BAD: dict[str, object] = {"font_color": "#B3261E", "bold": True}
BANNER: dict[str, object] = {"bg_color": "#FFE08A"}
SERIES_COLOURS = {  # Okabe and Ito's, which readers with any colour vision can tell apart
    "blue": "#0072B2",
    "orange": "#E69F00",
    "green": "#009E73",
    "red": "#D55E00",
    "purple": "#CC79A7",
    "sky": "#56B4E9",
    "black": "#000000",
    "grey": "#7F7F7F",
}
LINE_HEIGHT = 13.5  # points
SMALL_PRINT = 0.78  # of that height

_LOOKS: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 15, "font_color": INK},
    "heading": {"bold": True, "font_size": 11, "font_color": INK, "valign": "bottom"},
    "banner": {"bold": True},
    "text": {"valign": "top"},
    "strong": {"bold": True, "valign": "top"},
    "remark": {"font_color": MUTED, "valign": "top"},
    "link": {"font_color": "#0563C1", "underline": 1},
    "label": {},
    "line label": {"valign": "top", "font_color": MUTED},
    "aside": {"font_color": MUTED, "indent": 1},
    "margin": {"font_color": MUTED, "font_size": 8},
    "header": {"bold": True, "bg_color": HEADER, "font_color": INK, "valign": "bottom"},
    "symbol": {"italic": True, "bg_color": HEADER, "font_color": MUTED},
    "input": {"bg_color": "#FFF9E0", "border": 1, "border_color": "#D9CC96", "locked": False},
    "value": {},
    "small print": {"font_size": 8, "indent": 1},
    "line": {"valign": "top"},
    "caption": {"bold": True, "font_color": INK, "valign": "bottom"},
    "equation": {"italic": True, "font_color": MUTED, "indent": 1},
}
ROW_LOOKS: dict[str, dict[str, object]] = {  # for rows that flow, whose looks are conditional formats
    "heading": {"bold": True, "font_color": INK},
    "header": {"bold": True, "font_color": INK, "bg_color": HEADER},
    "result": {"bold": True, "bg_color": HEADER},
}


class Style(NamedTuple):
    look: str
    align: str = "left"
    format: str = "General"
    fit: str = ""  # "wrap", "shrink", or "" to run on into empty cells

    def properties(self) -> dict[str, object]:
        """XlsxWriter's properties for this style."""
        padded = self.look in ("header", "symbol", "value", "line", "input", "margin")
        return {
            "font_size": 10,
            "valign": "vcenter",
            "align": self.align,
            "indent": int(padded),
            "num_format": self.format,
            "text_wrap": self.fit == "wrap",
            "shrink": self.fit == "shrink",
            **_LOOKS[self.look],
        }


class Area(NamedTuple):
    """Cells of one style down a column. Each of its rows is merged across `span` columns."""

    row: int
    column: int
    height: int
    span: int
    style: Style
