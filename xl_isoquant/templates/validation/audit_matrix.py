"""The sheet Audit matrix: whether the matrix changes the curves, and the profile with the other kind."""

from xl_isoquant.core.series_calibration import SIGNIFICANCE
from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps.curve.fit import audit_fit
from xl_isoquant.steps.curve.reading import read_off
from xl_isoquant.templates.validation.audit_curves import chosen_curves
from xl_isoquant.templates.validation.audit_profile import Profile, audit_profile
from xl_isoquant.templates.validation.inputs import LEVELS, SERIES

_OTHER = Profile("other", "[other_found.conc]", "[other_cell.other]")
_UNIT = "[unit]"


def audit_matrix(book: Book, sheet: Sheet) -> None:
    apart = chosen_curves(book, "apart", "apart", 2 * SERIES)
    _test(sheet)
    audit_profile(book, sheet, _OTHER, "With the other kind of standard", check="other_valid")
    audit_fit(book, sheet, apart, f"A curve for each kind, the other kind from row {SERIES + 1} on")
    audit_fit(book, sheet, chosen_curves(book, "both", "both"), "One curve through both kinds")
    in_matrix = '[@standard.neat]<>""'
    reading = Step("found", "Read off the curve without matrix", unit=_UNIT, symbol="x_s")
    sheet.heading("The standards in matrix, read without it", "The rows are those of Data calibration.")
    sheet.table(
        "neat",
        apart.rows,
        Step("conc", "Concentration", "[@standard.conc]", unit=_UNIT, symbol="x", when=in_matrix),
        *read_off(apart, reading, "[@standard.response]", in_matrix, at="[@standard.neat]"),
    )
    found = Step(
        "conc", "Found", unit=_UNIT, symbol="x_i", check="[@other_back.conc]", scale="[@found.nominal]"
    )
    sheet.heading("The validation standards, read with the other kind", "The rows are those of Data.")
    sheet.table(
        "other_found",
        book.rows["validation"],
        *read_off(apart, found, "[@found.response]", '[@result.other]<>""', at="[@result.other]"),
    )
    sheet.heading("Each series at each level", "The rows are those of that table on Audit found.")
    sheet.table("other_cell", SERIES * LEVELS, _OTHER.series_mean("Mean error of the series"))


def _test(sheet: Sheet) -> None:
    def of_both(name: str, label: str, symbol: str) -> list[Step]:
        column = f"[apart.{name}]"
        return [
            Step(f"{name}_used", f"{label}, kind in use", f"INDEX({column},[#])", symbol=f"{symbol}_u"),
            Step(
                f"{name}_other", f"{label}, other kind", f"INDEX({column},[@partner])", symbol=f"{symbol}_o"
            ),
            Step(name, "Their sum", f'IFERROR([@{name}_used]+[@{name}_other],"")', symbol=f"{symbol}_2"),
        ]

    sheet.heading(
        "Does the matrix matter?",
        "An F test compares two curves in each series with one. This sheet is in use only if there are "
        "calibration standards both with and without matrix.",
    )
    sheet.table(
        "paired",
        SERIES,
        Step(
            "partner",
            "Row of its curve of the other kind",
            "INDEX([standard.partner],MATCH([#],[standard.both],0))",
            when="[@both.count]>0",
        ),
        *of_both("ss_residual", "Squared residuals", "SS"),
        *of_both("df", "Degrees of freedom", "ν"),
        when='[@partner]<>""',
    )
    fitted = "AND(COUNT([paired.partner])>0,COUNT([paired.ss_residual])=COUNT([paired.partner]))"
    tested = '[effect_f]<>""'
    sheet.fields(
        Step(
            "two_ss",
            "Squared residuals about two curves",
            "SUM([paired.ss_residual])",
            symbol="SS_two",
            when=fitted,
        ),
        Step("two_df", "Their degrees of freedom", "SUM([paired.df])", symbol="ν_two"),
        Step("effect_ss", "What one curve adds", "MAX(0,SUM([both.ss_residual])-[two_ss])", symbol="SS_m"),
        Step("effect_df", "Its degrees of freedom", "SUM([both.df])-[two_df]", symbol="ν_m"),
        Step(
            "effect_f",
            "F statistic",
            "([effect_ss]/[effect_df])/([two_ss]/[two_df])",
            symbol="F",
            check="[matrix.f]",
            scale="1",
            when="N([two_ss])>0",
        ),
        Step(
            "effect_p",
            "Its p-value",
            "FDIST([effect_f],[effect_df],[two_df])",
            symbol="p",
            check="[matrix.p]",
            scale="1",
            tolerance=1e-6,
            when=tested,
        ),
        Step(
            "effect_verdict",
            "Verdict",
            f'IF([effect_p]<{SIGNIFICANCE},"significant","not significant")',
            text=True,
            check="[matrix.verdict]",
            when=tested,
        ),
        Step(
            "effect_size",
            "Error of the standards in matrix",
            "100*(SUM([neat.found])/SUM([neat.conc])-1)",
            unit="%",
            symbol="ME",
            check="[matrix.effect_pct]",
            scale="100",
            when='AND([two_ss]<>"",COUNT([neat.found])=COUNT([neat.conc]))',
        ),
        when='[two_ss]<>""',
    )
