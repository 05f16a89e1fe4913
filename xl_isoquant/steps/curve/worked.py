"""A curve's lines on the Worked sheet."""

import re

from xl_isoquant.sheets import Worked
from xl_isoquant.steps.curve.components import LAST_WEIGHT
from xl_isoquant.steps.curve.declaration import Curve


def worked_fit(page: Worked, curve: Curve, name: str, most: int, number: str = "", when: str = "") -> None:
    """The points, the sums and the coefficients. The column `name` names each point.

    Of many curves, `number` is the one to show, and `page.at` must have given that row of their tables.
    """

    def own(*names: str) -> list[str]:
        return [curve(f"[~{name}]").replace("[@", "[") for name in names]

    def one(name: str) -> str:
        return own(name)[0]

    def table(title: str, *columns: str, when: str = "") -> None:
        where = curve(f"[~points.curve]={number}" if curve.curves else '[~points.conc]<>""')
        page.table(title, name, *own(*(f"points.{c}" for c in columns)), where=where, most=most, when=when)

    def uses(basis: str) -> str:
        return re.sub(r"\[~(\w+)\]", lambda field: page.value(one(field[1])), curve.uses(basis))

    def holds(field: str, test: str) -> str:
        return f"{page.value(one(field))}{test}"

    if curve.curves:  # so that a point's equation is the one that this curve's options choose
        page.at(curve(f"MATCH({number},[~points.curve],0)"), f"{curve.name}_points")
    page.heading("The curve", "The fit gives the a and b that follow the table.", when)
    page.step(one("count"), words="the number of points")
    page.step(one("parameters"), words="2 for a line, 1 through the origin, 3 for a quadratic")
    if curve.bases:
        page.step(one("power"), words="0 for none, 1 for 1/x and 1/y, 2 for the others")
    page.same(*own("points.conc", "points.response"))
    if not curve.only_to_read:
        page.in_words(one("points.sd"), words="the standard deviation of the replicates at that level")
    last = [] if curve.only_to_read else ["residual"]
    table("Point", "x", "y", "w", *last)
    if "sd" in curve.bases:
        table("Scatter at its level", "sd", when=uses("sd"))
    if "sd_line" in curve.bases:
        on_line = uses("sd_line")
        page.step(one("sd_intercept"), words="of the unweighted line of each level's s on x", when=on_line)
        page.step(one("sd_slope"), words="of the same line", when=on_line)
        table("Scatter at its level", "sd", "sd_line", when=on_line)
    if "components" in curve.bases:
        worked_components(page, curve)
        table("Scatter at its level", "sd", LAST_WEIGHT, "components", when=uses("components"))
    page.steps(*own("sum_w", "mean_x", "mean_y", "s_xx", "s_xy", "line_b", "line_a"))
    if "origin" in curve.models:
        page.steps(*own("sum_wxx", "sum_wxy"))
    if curve.offers_quadratic:
        bent = holds("parameters", "=3")
        page.steps(*own("lean", "spread"), when=bent)
        table("Point, for the quadratic", "q", "off_line", when=bent)
        page.steps(*own("s_qq", "bend", "q_slope", "q_at_zero"), when=bent)
    page.steps(*own("intercept", "slope", *["curvature"] * curve.offers_quadratic))
    if curve.offers_quadratic:
        page.step(one("direction"), words="the sign of the slope at mid-range", when=bent)
    if not curve.only_to_read:
        page.step(one("df"))
        page.step(one("ss_residual"), label="Weighted squared residuals", words="Σ(w·e²)")
        page.step(one("residual_sd"))


def worked_components(page: Worked, curve: Curve) -> None:
    """The two components, as the last round fits them. A table must show the column `LAST_WEIGHT`."""
    constant, proportional, weight = (
        curve(f"[~{name}]").replace("[@", "[")
        for name in ("two/two_constant", "two/two_proportional", f"points.{LAST_WEIGHT}")
    )
    page.step(constant, words=f"√(intercept of s² on x², weighted by {LAST_WEIGHT})")
    page.step(proportional, words="√(its slope); Audit refits if a part is negative")
    page.in_words(weight, "from the round before, on Audit")


def worked_reading(page: Worked, curve: Curve, conc: str, table: str = "", prefix: str = "") -> None:
    """The steps of `read_off`, which end in `conc`. They stand in `table`, or with none they are fields."""
    names = ["scaled"] * curve.transforms + ["discriminant", "radical", "near"] * curve.offers_quadratic
    if curve.curves:
        page.same(
            *(f"[{table}.{prefix}{name}]" for name in ["a", "b", *["c", "sign"] * curve.offers_quadratic])
        )
    page.steps(
        *(f"[{table and table + '.'}{prefix}{name}]" for name in names + ["root"] * curve.transforms), conc
    )


def worked_reading_sd(page: Worked, curve: Curve, table: str = "", prefix: str = "") -> None:
    """The steps of `reading_sd`."""

    def own(name: str) -> str:
        return f"[{table and table + '.'}{prefix}{name}]"

    def said(basis: str, name: str, words: str) -> None:
        if basis in curve.bases:
            page.step(own(name), words=words)

    if curve.bases:
        page.step(own("at_conc"), words="the concentration, or the lowest standard's if that is higher")
    said("response", "at_response", "the curve's response there, and no less than the lowest standard's")
    said("sd", "at_sd", "the levels' s, interpolated in a straight line")
    said(
        "sd_line", "at_sd_line", "the SD line there; a falling one is not followed past the highest standard"
    )
    if "components" in curve.bases:
        page.step(own("at_components"))
    page.steps(own("weight"), own("leverage"), *[own("q")] * curve.offers_quadratic, own("sd"))
