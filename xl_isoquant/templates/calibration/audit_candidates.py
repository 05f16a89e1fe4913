"""The sheet Audit candidates: every usual model and weighting fitted, and its standards read back."""

from xl_isoquant.core.candidates import USUAL
from xl_isoquant.sheets import Book, Step, words_by_row
from xl_isoquant.steps.curve import Curve
from xl_isoquant.steps.curve.fit import audit_fit
from xl_isoquant.steps.curve.reading import read_off

_TOLERANCE = 1e-6  # an error in per cent magnifies the rounding of a quadratic's coefficients


def audit_candidates(book: Book) -> None:
    sheet, count = book.add_sheet("Audit candidates", after=book.audit), len(USUAL)
    models, weights = zip(*USUAL, strict=True)
    fits = Curve(
        "each",
        "[@pair.conc]",
        "[@pair.response]",
        count * book.rows["standards"],
        model="[@usual.model]",
        weights="[@usual.weights]",
        weightings=tuple(dict.fromkeys(weights)),
        unit="[unit]",
        curves=count,
        member="[@pair.candidate]",
        only_to_read=True,
    )
    sheet.heading("The candidates", "Each is fitted below, in the row of the same number.")
    sheet.table(
        "usual",
        count,
        Step("model", "Model", words_by_row(*models), text=True, width=12, when=""),
        Step("weights", "Weights", words_by_row(*weights), text=True, width=12, when=""),
        *_scores(fits),
        when="[curve_count]>0",
    )
    audit_fit(book, sheet, fits, "The candidates")
    sheet.heading("Each standard, read back off each candidate", "The rows are those of the points above.")
    found = Step("found", "Back-calculated", unit="[unit]", symbol="x_s")
    sheet.table(
        "each_errors",
        fits.rows,
        Step("curve", "Number of its curve", "[@each_points.curve]", when="N([@each_points.conc])>0"),
        *read_off(fits, found, "[@each_points.response]", '[@curve]<>""', at="[@curve]"),
        Step(
            "error",
            "Size of its error",
            "100*ABS([@found]/[@each_points.conc]-1)",
            unit="%",
            symbol="E",
            when='[@found]<>""',
        ),
    )
    book.workings.heading("Each standard, once for each candidate")
    book.workings.table(
        "pair",
        fits.rows,
        Step(
            "row",
            "Row of the standard",
            f"INT(([#]-1)/{count})+1",
            when=f'INDEX([standard.conc],INT(([#]-1)/{count})+1)<>""',
        ),
        Step("candidate", "Candidate", f"MOD([#]-1,{count})+1"),
        Step("conc", "Concentration", "INDEX([standard.conc],[@row])", symbol="x"),
        Step("response", "Response", "INDEX([standard.response],[@row])", symbol="y"),
        when='[@row]<>""',
    )


def _scores(fits: Curve) -> list[Step]:
    error = "errors.error"

    def score(name: str, label: str, formula: str = "") -> Step:
        complete = "AND(N([@df])>0,[@read]=[@above_zero])"
        check = f"[@compared.{name}]"
        return Step(
            name, label, formula, unit="%", check=check, scale="100", tolerance=_TOLERANCE, when=complete
        )

    steps = [
        Step("above_zero", "Standards above zero", 'COUNTIF([standard.conc],">0")', symbol="n₊"),
        Step("df", "Their degrees of freedom", "[@above_zero]-[~parameters]", symbol="ν₊"),
        Step("read", "Standards read back", fits.numbers(error)),
        score("rse", "Relative standard error", f"SQRT({fits.total(error, error)}/[@df])"),
        score("sum_error_pct", "Sum of the errors", fits.total(error)),
        fits.extreme(score("max_error_pct", "Largest error"), "MAX", error),
        Step(
            "rank", "Rank", "1+SUMPRODUCT(--([rse]<[@rse]-1E-7))", check="[@compared.rank]", when='[@rse]<>""'
        ),
    ]
    return fits.steps(steps, "[curve_count]>0")
