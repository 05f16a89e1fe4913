"""The sheet Audit means: each site and marker, the charted week, and Eq. 8 for other analytical methods."""

from xl_isoquant.sheets import Book, Sheet, Step, words_by_row
from xl_isoquant.templates.wastewater.audit import EQ_8, uncertainties
from xl_isoquant.templates.wastewater.inputs import ALTERNATIVES, PER_1000, WEEKDAYS, lines


def audit_means(book: Book) -> None:
    sheet = book.add_sheet("Audit means", after=book.audit)
    _lines(sheet, lines(book))
    _bounds(sheet, lines(book))
    _week(sheet)
    _alternatives(sheet)


def _lines(sheet: Sheet, rows: int) -> None:
    def mean(name: str, label: str, column: str, symbol: str, when: str) -> Step:
        formula, twin = f"SUMIFS([day.{column}],[member.line],[#])/[@n]", f"[@mean_{name}.mean]"
        return Step(name, label, formula, unit=PER_1000, symbol=symbol, width=14, when=when, check=twin)

    has_factor, has_u = 'AND([@load]<>"",[@pair.factor]<>"")', 'AND([@consumption]<>"",N([@pair.steps])>0)'
    sheet.heading(
        "Each site and marker",
        "The rows are those of the Report. Each Σ runs over that line's days on Audit.",
    )
    sheet.table(
        "line",
        rows,
        Step("which", "Site, marker", "[@pair.which]", text=True, width=30),
        Step("n", "Days used", "COUNTIF([member.counted],[#])", symbol="n", check="[@mean_load.n]"),
        Step("below", "Days below the LOQ", "SUMIFS([day.below],[member.line],[#])", symbol="n_below"),
        mean("load", "Mean load", "load_per_1000", "L_mean", "N([@n])>0"),
        mean("consumption", "Mean consumption", "consumption", "NDC_mean", has_factor),
        mean("u", "Its standard uncertainty", "u", "u_mean", has_u),
        when='[@pair.number]<>""',
    )


def _bounds(sheet: Sheet, rows: int) -> None:
    def load(name: str, label: str, formula: str, symbol: str, when: str | None = None) -> Step:
        return Step(
            name, label, formula, unit=PER_1000, symbol=symbol, width=14, when=when, array=name == "median"
        )

    sheet.heading(
        "What the cautions judge",
        "The lowest mean takes each result below the LOQ as zero, and the highest takes it as the LOQ.",
    )
    sheet.table(
        "bound",
        rows,
        Step("which", "Site, marker", "[@pair.which]", text=True, width=30),
        Step("n", "Days given", "COUNTIF([member.line],[#])", symbol="n_all"),
        load(
            "low", "Lowest mean load", "SUMIFS([day.highest],[member.line],[#],[day.below],0)/[@n]", "L_low"
        ),
        load("high", "Highest mean load", "SUMIFS([day.highest],[member.line],[#])/[@n]", "L_high"),
        load(
            "shift",
            "How far the mean may be off",
            "MAX([@line.load]-[@low],[@high]-[@line.load])",
            "ΔL",
            '[@line.load]<>""',
        ),
        load("median", "Median of the days", "MEDIAN(IF([member.line]=[#],[day.highest]))", "L_median"),
        when='[@pair.number]<>""',
    )


def _week(sheet: Sheet) -> None:
    totals = (f"SUMIFS([day.{name}],[member.charted_day],[#])" for name in ("consumption", "load_per_1000"))
    sheet.heading("The charted site and marker, Monday to Sunday")
    sheet.table(
        "week",
        len(WEEKDAYS),
        Step("name", "Weekday", words_by_row(*WEEKDAYS), text=True),
        Step("n", "Days used", "COUNTIF([member.charted_day],[#])", symbol="n"),
        Step(
            "mean",
            "Mean consumption, or else load",
            f"IF([charts_consumption],{','.join(totals)})/[@n]",
            when="[@n]>0",
            unit=PER_1000,
            check="[@weekly.mean]",
        ),
    )


def _alternatives(sheet: Sheet) -> None:
    sheet.heading(
        "Other analytical methods",
        "The rows are those of Method comparison. They are for the charted site and marker, as in the "
        "paper's Table 5.",
    )
    sheet.table(
        "other",
        ALTERNATIVES,
        Step("name", "Analytical method", "[@alternatives.name]", text=True),
        *uncertainties("[charted_site]", "[charted_marker]", "[@alternatives.u_analysis]"),
        Step(
            "u_rel",
            "Relative standard uncertainty",
            EQ_8,
            unit="%",
            symbol="u(NDC)",
            source="Eq. 8",
            check="[@compared.u_rel]",
        ),
        when='[@alternative.state]="OK"',
    )
