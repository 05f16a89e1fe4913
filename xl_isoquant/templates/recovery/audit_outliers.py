"""The sheet Audit outliers: Hampel's test, u(c) without that test, and a kept value that strays."""

from xl_isoquant.core.nordtest import STRAY_ALPHA
from xl_isoquant.core.outliers import NEGLIGIBLE
from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps.nordtest import DECIMALS
from xl_isoquant.templates.recovery.sources import SET, SET_NAME, in_set, set_rows


def audit_outliers(book: Book, sheet: Sheet) -> None:
    for table in (_hampel, _unscreened, _stray):
        table(sheet, set_rows(book.rows))


def _per_cent(
    name: str, label: str, formula: str, symbol: str, when: str | None = None, check: str = ""
) -> Step:
    return Step(name, label, formula, when=when, unit="%", format=DECIMALS, symbol=symbol, check=check)


def _hampel(sheet: Sheet, rows: int) -> None:
    def median(name: str, label: str, column: str, symbol: str, when: str | None = None) -> Step:
        formula = f"MEDIAN(IF([qc.sound]={SET},[each_qc.{column}]))"
        return Step(name, label, formula, when=when, array=True, unit="%", format=DECIMALS, symbol=symbol)

    deviation = f"IF([@mad]>{NEGLIGIBLE:.0E}*ABS([@median]),[@mad],0)"
    sheet.heading(
        "Hampel's test for outliers",
        "The test needs three recoveries. A deviation that is no more than a rounding error counts as zero.",
    )
    sheet.table(
        "hampel",
        rows,
        SET_NAME,
        Step("n", "Recoveries given", in_set("qc.sound"), when='[@name]<>""', symbol="n_all"),
        median("median", "Median", "recovery", "M", 'AND([screens],[@status.qc]="yes",N([@n])>=3)'),
        median("mad", "Median distance from it", "distance", "D"),
        _per_cent("deviation", "Median absolute deviation", deviation, "MAD"),
        when='[@median]<>""',
    )


def _unscreened(sheet: Sheet, rows: int) -> None:
    def total(column: str) -> str:
        return f"SUMIFS([each_qc.{column}],[qc.sound],{SET})"

    sd = f"SQRT({total('scatter_all')}/([@hampel.n]-1))"
    has_rsd = 'AND([@sd]<>"",ABS(N([@mean]))>1E-10)'
    u_rw = 'IF([@status.controlled]="no",[@rsd],[@own.u_rw])'
    rms = f"SQRT({total('square_all')}/[@hampel.n])"
    combined = "SQRT([@u_rw]^2+[@rms]^2+[@own_qc.u_ref]^2)"
    sheet.heading("u(c) with the outliers too", "Each Σ runs over all the recoveries of the set.")
    sheet.table(
        "every",
        rows,
        SET_NAME,
        _per_cent("mean", "Mean of all", f"{total('recovery')}/[@hampel.n]", "mean_all"),
        _per_cent("sd", "Standard deviation of all", sd, "s_all", 'AND([@mean]<>"",N([@hampel.n])>1)'),
        _per_cent("rsd", "RSD of all", "100*[@sd]/ABS([@mean])", "RSD_all", has_rsd),
        _per_cent("u_rw", "Precision, with the outliers", u_rw, "u(Rw)_all"),
        _per_cent("rms", "RMS of the bias of all", rms, "RMS_all"),
        _per_cent(
            "u", "u(c) with the outliers", combined, "u(c)_all", '[@u_rw]<>""', "[@budget.u_unscreened]"
        ),
        when='[@own.n]<>""',
    )


def _stray(sheet: Sheet, rows: int) -> None:
    furthest = f"SQRT(MAX(IF([qc.counted]={SET},[each_qc.scatter])))"
    student = f"TINV({STRAY_ALPHA}/[@own.n],[@own.n]-2)"
    limit = "([@own.n]-1)/SQRT([@own.n]*(1+([@own.n]-2)/[@student]^2))"
    sheet.heading(
        "Does a kept recovery stray?",
        f"This is Grubbs' test at a significance of {STRAY_ALPHA}. It gives a caution, and rejects nothing.",
    )
    sheet.table(
        "stray",
        rows,
        SET_NAME,
        Step(
            "distance",
            "Largest distance from the mean",
            furthest,
            array=True,
            unit="%",
            format=DECIMALS,
            symbol="d_max",
        ),
        Step("score", "Grubbs score", "[@distance]/[@own.sd]", format=DECIMALS, symbol="G"),
        Step("student", "Student's t", student, format=DECIMALS, symbol="t"),
        Step("limit", "Critical score", limit, format=DECIMALS, symbol="G_max"),
        when="AND(N([@own.n])>2,N([@own.sd])>0)",
    )
