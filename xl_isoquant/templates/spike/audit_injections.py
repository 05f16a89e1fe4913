"""The sheet Audit injections: each injection's areas as shares. Also the steps that all fits have."""

from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.templates.spike.inputs import ROWS, TRANSITIONS, across

AREAS, TOTAL = across("@area.a"), "[@area.total]"
SAMPLE = Step("sample", "Sample", "[@measurements.sample]", text=True, symbol="sample", when="")


def mean_steps(
    name: str,
    column: str,
    symbol: str,
    mean: str,
    result: str,
    scale: str,
    unit: str = "",
    near_zero: str = "",
) -> list[Step]:
    """A column's mean, and the standard uncertainty of that mean. `result` is the call that gives both.

    `symbol` is the column's, and `mean` is that of its mean. `scale` is the uncertainty's `Step.scale`, and
    `near_zero` that of a mean which may be zero.
    """
    n, sd = f"[{name}_n]", f"[{name}_sd]"
    return [
        Step(f"{name}_n", "Number of values", f"COUNT({column})", symbol=f"n({symbol})"),
        Step(
            f"{name}_mean",
            "Their mean",
            f"AVERAGE({column})",
            when=f"{n}>0",
            unit=unit,
            symbol=mean,
            check=f"[{result}.mean]",
            scale=near_zero,
        ),
        Step(
            f"{name}_sd",
            "Their standard deviation",
            f"STDEV({column})",
            when=f"{n}>1",
            unit=unit,
            symbol=f"s({symbol})",
        ),
        Step(
            f"{name}_u",
            "Standard uncertainty of the mean",
            f"{sd}/SQRT({n})",
            when=f"{n}>1",
            unit=unit,
            symbol=f"u({mean})",
            check=f"[{result}.sd_mean]",
            scale=scale,
        ),
    ]


def misfit(explained: str, squares: str) -> Step:
    """The length of the residuals over that of the areas. `explained` is the fit's part of `squares`."""
    formula = f"SQRT(MAX(0,1-({explained})/{squares}))"
    return Step("misfit", "Residuals over areas", formula, format="0.0000", symbol="misfit")


def audit_injections(sheet: Sheet) -> None:
    def area(t: int) -> Step:
        typed = f"[@measurements.area_{t}]"
        counts = f"AND(ISNUMBER({typed}),INDEX([wanted.t_{t}],[@taken.wanted])=1)"
        return Step(f"a_{t}", f"Area {t}", f'IF({counts},{typed},"")', symbol=f"A{t}")

    def share(t: int) -> Step:
        return Step(
            f"y_{t}",
            f"Share {t}",
            f"[@a_{t}]/[@total]",
            when=f"COUNT([@a_{t}],[@total])=2",
            symbol=f"y{t}",
            source="Section 3.1",
        )

    sheet.heading(
        "The areas of each injection",
        "The rows are those of Data. A blend keeps only the transitions that the blends use. The sheet "
        "Checks says why a row has no shares.",
    )
    sheet.table(
        "area",
        ROWS,
        SAMPLE,
        *map(area, TRANSITIONS),
        Step("total", "Sum of the areas", f"SUM({across('@a')})", when='[@taken.role]<>""', symbol="ΣA"),
        *map(share, TRANSITIONS),
        Step("yy", "Sum of their squares", f"SUMSQ({across('@y')})", when='[@total]<>""', symbol="S_yy"),
        when='[@taken.wanted]<>""',
    )
