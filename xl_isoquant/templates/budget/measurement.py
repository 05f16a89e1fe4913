"""The Audit of what is measured: the calibration line (Eqs. 12-14) and the QC runs (Eqs. 15-16)."""

from xl_isoquant.sheets import (
    EXCLUDED,
    NON_NEGATIVE,
    POSITIVE,
    Book,
    Sheet,
    Step,
    between,
    first_fault,
    key,
    optional,
)
from xl_isoquant.templates.budget.inputs import QC_LEVELS, curve
from xl_isoquant.templates.curves import readings
from xl_isoquant.templates.curves.fit import Fit
from xl_isoquant.templates.curves.steps import audit_fit

ISTD = "COUNTA([standards.istd_area],[sample_istd_area])>0"
_OK = '[@state]="OK"'


def audit_curve(book: Book, sheet: Sheet) -> None:
    fit = curve(book)
    _sample(sheet, fit)
    _standards(sheet, fit)
    audit_fit(sheet, fit, "The line")
    _pulls(sheet, fit)
    book.problem("Any calibrator", "COUNTA([standards.sample:sd])=0", "Data: paste the calibrators' areas.")
    readings.report_faults(book, "standard", "calibrator")
    book.problem("The line", f"AND([curve_count]>0,NOT({fit.ready}))", '="No line: "&[curve_state]&"."')
    book.problem("Its slope", '[curve_direction]&""="0"', "The line is flat: check the calibrators.")
    book.problem(
        "Its freedom", '[curve_df]&""="0"', "Data: a line with an uncertainty needs three calibrators."
    )
    book.problem(
        "The internal standard",
        f'AND({ISTD},[sample_istd_area]="")',
        "Data: give the sample's area of the internal standard.",
    )
    book.problem(
        "The result's sign",
        "AND([readable],NOT([measured]))",
        "The result is not above zero, so it has no relative budget.",
    )
    outside = "IF([measured],OR([x_s]<[curve_lowest],[x_s]>[curve_highest]),FALSE)"
    book.problem(
        "The result's range", outside, "The result is outside the calibrators, so it is extrapolated."
    )


def _sample(sheet: Sheet, fit: Fit) -> None:
    has_areas = f"AND(ISNUMBER([sample_area]),IF({ISTD},{POSITIVE.accepts('[sample_istd_area]')},TRUE))"
    readable = fit(f"AND({fit.ready},N([~df])>0,N([~direction])<>0,ISNUMBER([y_s]))")
    u = f"{fit.reading_sd('[x_s]', '[sample_weight]')}/ABS([curve_slope])"
    sheet.heading("The sample")
    sheet.fields(
        Step(
            "y_s",
            "Response",
            f"[sample_area]/IF({ISTD},[sample_istd_area],1)",
            symbol="y_s",
            source="Eq. 12",
            when=has_areas,
        ),
        Step("readable", "It can be read off the line", readable, when=""),
        Step(
            "x_s",
            "Concentration",
            fit.root("[y_s]"),
            unit="[unit]",
            symbol="x_s",
            source="Eq. 12",
            check="[reading.conc]",
            scale="[curve_lowest]",
        ),
        Step("measured", "It is above zero", "N([x_s])>0", when=""),
        Step("sample_weight", "Its weight", fit.weight("[x_s]"), symbol="w_s", source="Eq. 13"),
        Step(
            "u_reading",
            "Standard uncertainty",
            u,
            unit="[unit]",
            symbol="u(C_c)",
            source="Eq. 13",
            check="[reading.u]",
            scale="[x_s]",
        ),
        Step("u_reading_df", "Degrees of freedom", "[curve_df]", check="[reading.df]"),
        when="[readable]",
    )


def _standards(sheet: Sheet, fit: Fit) -> None:
    found = f'IFERROR(INDEX([made.usable],MATCH({key("[@standards.sample]")},[made.key],0)),"")'
    faults = [
        (f'{found}=""', "its solution is not on Method, or has a fault there"),
        *readings.area_faults("standards", ISTD),
        (f"NOT({optional(NON_NEGATIVE, '[@standards.sd]')})", "the SD is not zero or a positive number"),
    ]
    sheet.heading("The calibrators", "Row for row beside Data.")
    sheet.table(
        "standard",
        fit.rows,
        readings.state("standards", "sd", faults),
        Step("solution", "Row of its solution", found),
        Step("conc", "Concentration", "INDEX([made.conc],[@solution])", unit="[unit]", symbol="x"),
        readings.response("standards", ISTD),
        readings.faulty(),
        when=_OK,
    )


def _pulls(sheet: Sheet, fit: Fit) -> None:
    w, x = "[@curve_points.w]", "[@curve_points.x]"
    lever = "([x_s]-[curve_mean_x])/[curve_s_xx]"
    sd = f'IF([@standards.sd]="",[curve_residual_sd]/SQRT({w}),[@standards.sd])'
    sheet.heading(
        "Each calibrator's effect on the result",
        "The derivatives of x_s through the fit, with h = w·(1/Σw + (x_s − x_w)(x − x_w)/Σw(x − x_w)²).",
    )
    sheet.table(
        "pulls",
        fit.rows,
        Step("w", "Weight", w, symbol="w", check="[@weighing.weight]", when=f'AND({fit.ready},{w}<>"")'),
        Step(
            "pull",
            "Its pull on the line at the result",
            f"{w}*(1/[curve_sum_w]+{lever}*({x}-[curve_mean_x]))",
            symbol="h",
        ),
        Step(
            "by_x",
            "Per cent of the result, for 1 % of its x",
            f"([@pull]-{w}*{lever}*[@curve_points.residual]/[curve_slope])*{x}/[x_s]",
        ),
        Step("sd", "SD of its response", sd, symbol="u(y)"),
        Step("by_y", "Its contribution", "-[@pull]/[curve_slope]*[@sd]", unit="[unit]", symbol="−h·u(y)/b"),
        when=f'AND([measured],{w}<>"")',
    )


def audit_repeatability(book: Book, sheet: Sheet) -> None:
    _interpolation(sheet)
    _levels(sheet)
    nominal, mean, sd, n = (f"[@qc.{name}]" for name in ("nominal", "mean", "sd", "n"))
    state = first_fault(
        ('[@qc.exclude]<>""', EXCLUDED),
        (
            f"NOT(AND({POSITIVE.accepts(nominal)},{POSITIVE.accepts(mean)}))",
            "give a level and a mean above zero",
        ),
        (f"NOT({NON_NEGATIVE.accepts(sd)})", "give its standard deviation"),
        (f"NOT({between(2, 1000, whole=True).accepts(n)})", "give its number of results, 2 or more"),
    )
    sheet.heading("The runs", "Row for row beside Data.")
    sheet.table(
        "run",
        book.rows["qc"],
        Step("nominal", "Level", nominal, unit="[unit]"),
        Step("n", "Results", n, symbol="n_i"),
        Step("squares", "Sum of squares", f"{sd}^2*({n}-1)", symbol="s_i²·(n_i − 1)", source="Eq. 15"),
        Step("total", "Sum of the results", f"{mean}*{n}"),
        Step("first", "Level, once", nominal, when=f"IF({_OK},MATCH([@nominal],[nominal],0)=[#],FALSE)"),
        Step(
            "state",
            "State",
            state,
            text=True,
            width=26,
            when="COUNTA([@qc.nominal:n])>0",
        ),
        readings.faulty(),
        when=_OK,
    )
    book.problem("Any QC run", "COUNT([run.n],[run.faulty])=0", "Data: give the QC runs.")
    readings.report_faults(book, "run", "QC run")
    book.problem(
        "QC levels", f"COUNT([run.first])>{QC_LEVELS}", f"Data: give nominal QC levels, {QC_LEVELS} at most."
    )


def _interpolation(sheet: Sheet) -> None:
    def freedom(total: str, spread: str) -> str:
        return f'IF({total}=0,"infinite",({total})^2/SUM([level.{spread}]))'

    sheet.heading("The repeatability at the result")
    sheet.fields(
        Step(
            "pooled",
            "It can be interpolated",
            f"AND([measured],COUNT([run.first])>0,COUNT([run.first])<={QC_LEVELS})",
            when="",
        ),
        Step("read_at", "Read at", "MEDIAN([x_s],MIN([level.nominal]),MAX([level.nominal]))", unit="[unit]"),
        Step("below", "The level at or below that", "MATCH([read_at],[level.nominal],1)"),
        Step(
            "along",
            "Share of the way to the next",
            "IF([below]=COUNT([level.nominal]),0,([read_at]-INDEX([level.nominal],[below]))/(INDEX([level.nominal],[below]+1)-INDEX([level.nominal],[below])))",
        ),
        Step(
            "u_qc",
            "Relative repeatability",
            "SUM([level.part])",
            unit="%",
            symbol="u_r(R_qc)",
            source="Eq. 16",
            check="[repeatability.u_rel]",
        ),
        Step(
            "qc_df",
            "Degrees of freedom",
            freedom("[u_qc]", "spread"),
            source="Eq. 17",
            check="[repeatability.df]",
        ),
        Step(
            "qc_df_all",
            "The same over all levels, as in the paper",
            freedom("SUMSQ([level.rsd])", "spread_all"),
            source="Eq. 17",
            check="[repeatability.df_all_levels]",
        ),
        when="[pooled]",
    )


def _levels(sheet: Sheet) -> None:
    def total(column: str) -> str:
        return f"SUMIF([run.nominal],[@nominal],[run.{column}])"

    sheet.heading("The levels", "In ascending order.")
    sheet.table(
        "level",
        QC_LEVELS,
        Step("nominal", "Level", "SMALL([run.first],[#])", unit="[unit]", check="[@qc_levels.nominal]"),
        Step("mean", "Mean", f"{total('total')}/{total('n')}", unit="[unit]", check="[@qc_levels.mean]"),
        Step(
            "df",
            "Degrees of freedom",
            f"{total('n')}-COUNTIF([run.nominal],[@nominal])",
            symbol="Σ(n_i − 1)",
            check="[@qc_levels.df]",
        ),
        Step(
            "sd",
            "Pooled SD",
            f"SQRT({total('squares')}/[@df])",
            unit="[unit]",
            symbol="u(R_qc)",
            source="Eq. 15",
            check="[@qc_levels.sd]",
        ),
        Step("rsd", "Relative", "100*[@sd]/[@mean]", unit="%", source="Eq. 16", check="[@qc_levels.rsd]"),
        Step(
            "part",
            "Its part at the result",
            "[@rsd]*IF([#]=[below],1-[along],IF([#]=[below]+1,[along],0))",
            unit="%",
        ),
        Step("spread", "Part², over df", "[@part]^2/[@df]"),
        Step("spread_all", "Relative⁴, over df", "[@rsd]^4/[@df]"),
        when="AND([pooled],[#]<=COUNT([run.first]))",
    )
