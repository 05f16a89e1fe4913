"""The sheet Audit recoveries: each recovery, its Hampel score, and what it adds to its set."""

from xl_isoquant.core.outliers import SCORE_DECIMALS
from xl_isoquant.sheets import Book, Sheet, Step, first_that_holds
from xl_isoquant.steps.nordtest import DECIMALS, Route, biases_of_recoveries
from xl_isoquant.templates.recovery.sources import RECOVERIES, SET, outside_limits

SPIKES = Route(
    "each_qc",
    "[qc.counted]",
    SET,
    "budget",
    sources={"u_rw": "Eq. 5", "rms_bias": "Eq. 6", "u_ref": "Eq. 7", "u_bias": "Eq. 6", "u": "Eq. 5"},
)


def _of_set(column: str) -> str:
    return f"INDEX([{column}],[@set])"


def audit_recoveries(book: Book, sheet: Sheet) -> None:
    typed, found, unspiked, added = map(RECOVERIES.cell, ("recovery", "found", "unspiked", "added"))
    median, deviation, mean = map(_of_set, ("hampel.median", "hampel.deviation", "own.mean"))
    mean_all = _of_set("every.mean")
    is_kept = '[@kept]<>""'
    verdict = first_that_holds(
        ('[@score]=""', "not tested"),
        (f"ROUND([@score]-[threshold],{SCORE_DECIMALS})>0", "outlier"),
        otherwise="kept",
    )
    sheet.heading("Each recovery", RECOVERIES.beside)
    sheet.table(
        "each_qc",
        book.rows["recoveries"],
        Step("name", "Set", _of_set("sets.name"), text=True, symbol="set", width=22),
        Step("set", "Number of the set", "[@qc.sound]", when="", width=9),
        Step(
            "calculated",
            "Recovery from the concentrations",
            f"100*({found}-{unspiked})/{added}",
            when="COUNT([@given_qc.found:added])=3",
            unit="%",
            format=DECIMALS,
            symbol="R_c",
            source="Eq. 1",
            check="[@spiked.recovery]",
        ),
        Step(
            "recovery",
            "Recovery",
            f'IF({typed}="",[@calculated],{typed})',
            unit="%",
            format=DECIMALS,
            symbol="R",
        ),
        Step(
            "distance",
            "Distance from the median",
            f'IF({median}="","",ABS([@recovery]-{median}))',
            unit="%",
            format=DECIMALS,
            symbol="|R − M|",
        ),
        Step(
            "score",
            "Hampel score",
            f'IF(N({deviation})>0,[@distance]/{deviation},"")',
            symbol="H",
            format=DECIMALS,
        ),
        Step(
            "verdict",
            "Verdict",
            f'IF({_of_set("status.qc")}="yes",{verdict},"")',
            text=True,
            width=12,
            bad=("outlier",),
            check="[@screened.verdict]",
        ),
        Step(
            "kept",
            "Recovery, unless it is an outlier",
            "[@recovery]",
            when='AND([@verdict]<>"",[@verdict]<>"outlier")',
            unit="%",
            format=DECIMALS,
            symbol="R_kept",
            check="[@screened.kept]",
        ),
        *biases_of_recoveries(SPIKES, "[@kept]", is_kept),
        Step(
            "scatter",
            "Squared deviation from the mean",
            f'IF({mean}="","",([@kept]-{mean})^2)',
            when=is_kept,
            unit="%²",
            format=DECIMALS,
            symbol="(R_kept − mean)²",
        ),
        Step(
            "outside",
            "Is it outside the limits?",
            f'IF({outside_limits("[@kept]")},"yes","no")',
            when=is_kept,
            text=True,
            symbol="outside",
        ),
        Step(
            "square_all",
            "Squared bias, kept or not",
            "([@recovery]-100)^2",
            unit="%²",
            format=DECIMALS,
            symbol="(R − 100)²",
        ),
        Step(
            "scatter_all",
            "Squared deviation from the mean of all",
            f'IF({mean_all}="","",([@recovery]-{mean_all})^2)',
            unit="%²",
            format=DECIMALS,
            symbol="(R − mean_all)²",
        ),
        when='[@set]<>""',
    )
