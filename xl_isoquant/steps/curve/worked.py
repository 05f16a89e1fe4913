"""A curve's lines on the Worked sheet."""

from xl_isoquant.sheets import Worked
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
    for number_of_basis, basis in enumerate(curve.bases, start=1):
        if basis in ("sd", "sd_line"):
            uses = holds("basis", f"={number_of_basis}") if len(curve.bases) > 1 else holds("power", ">0")
            if basis == "sd_line":
                page.step(
                    one("sd_intercept"), words="of the unweighted line of each level's s on x", when=uses
                )
                page.step(one("sd_slope"), words="of the same line", when=uses)
            table("Scatter at its level", *dict.fromkeys(["sd", basis]), when=uses)
    page.steps(*own("sum_w", "mean_x", "mean_y", "s_xx", "s_xy", "line_b", "line_a"))
    if "origin" in curve.models:
        page.steps(*own("sum_wxx", "sum_wxy"))
    if curve.bends:
        bent = holds("parameters", "=3")
        page.steps(*own("lean", "spread"), when=bent)
        table("Point, for the quadratic", "q", "off_line", when=bent)
        page.steps(*own("s_qq", "bend", "q_slope", "q_at_zero"), when=bent)
    page.steps(*own("intercept", "slope", *["curvature"] * curve.bends))
    if curve.bends:
        page.step(one("direction"), words="the sign of the slope at mid-range", when=bent)
    if not curve.only_to_read:
        page.step(one("df"))
        page.step(one("ss_residual"), label="Weighted squared residuals", words="Σ(w·e²)")
        page.step(one("residual_sd"))


def worked_reading(page: Worked, curve: Curve, conc: str, table: str = "", prefix: str = "") -> None:
    """The steps of `read_off`, which end in `conc`. They stand in `table`, or with none they are fields."""
    names = ["scaled"] * curve.transforms + ["discriminant", "radical", "near"] * curve.bends
    if curve.curves:
        page.same(*(f"[{table}.{prefix}{name}]" for name in ["a", "b", *["c", "sign"] * curve.bends]))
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
    page.steps(own("weight"), own("leverage"), *[own("q")] * curve.bends, own("sd"))
