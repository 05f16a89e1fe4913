"""The sheet Audit cautions: the tests for a mistyped response, and for a function that does not fit."""

from xl_isoquant.core import stray_points as stray
from xl_isoquant.core.series_calibration import SIGNIFICANCE
from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps.curve.bend import audit_bend
from xl_isoquant.templates.validation.audit_curves import chosen_curves
from xl_isoquant.templates.validation.inputs import LEVELS, SERIES

_UNIT = "[unit]"


def audit_cautions(book: Book, sheet: Sheet) -> None:
    _stray_results(sheet)
    _stray_standard(sheet)
    _lines(sheet)
    _lack_of_fit(sheet)
    _standards(book, sheet)
    audit_bend(sheet, chosen_curves(book))


def _stray_results(sheet: Sheet) -> None:
    n, nominal, own = "[@level.n]", "[@level.nominal]", "[result.level]=[#]"
    row = f'MIN(IF(({own})*([found.square]=[@square]),[numbers found.square],""))'
    factor = f"IF([@distance]>{stray.GROSS_SHARE}*{nominal},MIN([@t],{stray.GROSS_T}),[@t])"
    limit = f"MAX([@factor]*[@sd]*SQRT([@widening]),{stray.LEAST_SHARE}*{nominal})"
    sheet.heading(
        "Is a validation standard mistyped?",
        "Grubbs' test compares the furthest result of each level with the others. There is a row for each "
        "level.",
    )
    sheet.table(
        "furthest",
        LEVELS,
        Step(
            "square",
            "Largest squared deviation",
            f'MAX(IF({own},[found.square],""))',
            symbol="d²_max",
            array=True,
            when=f'AND([@main_anova.mean]<>"",N({n})>2)',
        ),
        Step("row", "Its row on Data", row, array=True),
        Step("widening", "Factor for leaving it out", f"{n}/({n}-1)", symbol="f"),
        Step("distance", "Distance from the others", "SQRT([@square])*[@widening]", unit=_UNIT, symbol="D"),
        Step(
            "sd",
            "Their standard deviation",
            f"SQRT(MAX(0,[@main_anova.ss_total]-[@square]*[@widening])/({n}-2))",
            unit=_UNIT,
            symbol="s_o",
        ),
        Step("t", "Student factor", f"TINV({stray.RISK}/[result_count],{n}-2)", symbol="t"),
        Step("factor", "The same, but less for a gross error", factor, symbol="t′"),
        Step("limit", "Distance allowed", limit, unit=_UNIT, symbol="D_max"),
        Step("stray", "Row, if it is further", 'IF([@distance]>[@limit],[@row],"")'),
        when='[@square]<>""',
    )


def _stray_standard(sheet: Sheet) -> None:
    def its(column: str) -> str:
        return f"INDEX([{column}],[probe_row])"

    local = "IF(COUNT([probed.near])>0,SQRT(AVERAGE([probed.near])),0)"
    lowest = f"{its('probed.size')}<={stray.NEIGHBOURHOOD}*INDEX([probe.floor],[probe_curve])"
    sheet.heading(
        "Is a calibration standard mistyped?",
        "A line with the weights 1/x² goes through each series, whatever function is chosen. The standard "
        "with the largest score is compared with all the others, and with its neighbours in other series.",
    )
    sheet.fields(
        Step("probe_df", "Degrees of freedom", "COUNT([probed.error])-2*COUNT([probe.slope])-1", symbol="ν"),
        Step(
            "probe_score",
            "Largest score",
            "MAX([probed.score])",
            symbol="z_max",
            when="AND(N([probe_df])>0,COUNT([probed.score])>0)",
        ),
        when="COUNT([probe.slope])>0",
    )
    sheet.fields(
        Step(
            "probe_row", "Its row on Data calibration", "MATCH([probe_score],[probed.score],0)", symbol="row"
        ),
        Step("probe_curve", "Its curve", its("standard.curve"), symbol="curve"),
        Step("probe_conc", "Its concentration", its("standard.conc"), unit=_UNIT, symbol="x_o"),
        Step(
            "probe_sd",
            "Scatter of all the others",
            "SQRT(MAX(0,SUMSQ([probed.error])-[probe_score]^2)/[probe_df])",
            symbol="s_o",
        ),
        Step("probe_t", "Student factor", f"TINV({stray.RISK}/COUNT([probed.score]),[probe_df])", symbol="t"),
        Step("probe_local", "Scatter of its neighbours", local, symbol="s_n"),
        Step(
            "probe_limit",
            "Score allowed",
            f"MAX([probe_t]*[probe_sd],{stray.BEYOND_NEIGHBOURS}*[probe_local])",
            symbol="z_lim",
        ),
        Step(
            "probe_distance",
            "Its relative distance from the others' line",
            f"[probe_score]/SQRT(1-{its('probed.leverage')})",
            symbol="D",
        ),
        Step(
            "probe_least",
            "The least distance that matters",
            f"IF({lowest},{stray.GROSS_SHARE},{stray.LEAST_STANDARD_SHARE})",
            symbol="D_min",
        ),
        Step(
            "stray_standard",
            "Row, if it is beyond both",
            'IF(AND([probe_score]>[probe_limit],[probe_distance]>[probe_least]),[probe_row],"")',
        ),
        when='[probe_score]<>""',
    )


def _lines(sheet: Sheet) -> None:
    def total(*columns: str) -> str:
        return f"SUMPRODUCT(--([standard.curve]=[#]),[probed.w],{','.join(f'[{c}]' for c in columns)})"

    sheet.heading("That line in each series")
    sheet.table(
        "probe",
        SERIES,
        Step(
            "floor",
            "Lowest concentration above zero",
            'MIN(IF(([standard.curve]=[#])*([standard.conc]>0),[standard.conc],""))',
            unit=_UNIT,
            symbol="x_1",
            array=True,
            when="AND([@fit.count]>2,N([@fit.levels_count])>1,N([@fit.direction])<>0)",
        ),
        Step("sum_w", "Sum of the weights", "SUMIFS([probed.w],[standard.curve],[#])", symbol="W"),
        Step("mean_x", "Weighted mean of x", f"{total('standard.conc')}/[@sum_w]", symbol="x̄"),
        Step("mean_y", "Weighted mean of y", f"{total('standard.response')}/[@sum_w]", symbol="ȳ"),
        Step("s_xx", "Spread of x", total("probed.dx", "probed.dx"), symbol="S_xx"),
        Step("s_xy", "Spread of x with y", total("probed.dx", "probed.dy"), symbol="S_xy"),
        Step(
            "slope", "Slope", "[@s_xy]/[@s_xx]", symbol="b", when="AND(N([@s_xy])<>0,[@fit.weakest]<>[@top])"
        ),
        Step("top", "Highest response", 'MAX(IF([standard.curve]=[#],[standard.response],""))', array=True),
        when='[@floor]<>""',
    )


def _lack_of_fit(sheet: Sheet) -> None:
    def pooled(part: str, label: str, symbol: str) -> list[Step]:
        ss, df = (f'SUMIFS([fit_lack.{name}_{part}],[fit_lack.lack_of_fit_p],">=0")' for name in ("ss", "df"))
        return [
            Step(f"pooled_df_{part}", f"{label}: degrees of freedom", df, symbol=f"ν_{symbol}"),
            Step(f"pooled_{part}", f"{label}: variance", f"{ss}/[pooled_df_{part}]", symbol=f"v_{symbol}"),
        ]

    p = "FDIST([pooled_lack_of_fit]/[pooled_pure_error],[pooled_df_lack_of_fit],[pooled_df_pure_error])"
    sheet.heading("Does the function lack fit?", "The tests of each series are on Audit tests.")
    sheet.fields(
        Step("series_tested", "Series that can be tested", "COUNT([fit_lack.lack_of_fit_p])", when=""),
        Step("series_unfit", "Those that lack fit", f'COUNTIF([fit_lack.lack_of_fit_p],"<"&{SIGNIFICANCE})'),
        *pooled("lack_of_fit", "Lack of fit of all series", "lof"),
        *pooled("pure_error", "Pure error of all series", "pe"),
        Step("pooled_p", "Lack of fit of all series: p", p, symbol="p"),
        Step("largest_misfit", "Largest miss of a level", "MAX([probed.miss])", unit="%"),
        when="[series_tested]>0",
    )


def _standards(book: Book, sheet: Sheet) -> None:
    def line(column: str) -> str:
        return f"INDEX([probe.{column}],[@standard.curve])"

    fit, conc, factor = chosen_curves(book), "[@standard.conc]", stray.NEIGHBOURHOOD
    near = f"[@standard.curve]<>[probe_curve],{conc}>=[probe_conc]/{factor},{conc}<=[probe_conc]*{factor}"
    x, read = "[@fit_points.x]", '[@error]<>""'
    tested = f'IF([@fit_pure.level_mean]="",FALSE,AND({conc}>0,[~lack/lack_of_fit_p]<>""))'
    misfit = [
        Step("slope", "The chosen function's slope", "[~slope]", symbol="b", when=tested),
        Step(
            "gradient", "Its slope there", f"[@slope]+2*N([~curvature])*{x}", symbol="g", when='[@slope]<>""'
        ),
        Step(
            "rise",
            "Its rise for 100 % more concentration",
            f"[@gradient]*{fit.by_scale(x, '1', f'{x}/2')}",
            symbol="G",
            when='[@gradient]<>""',
        ),
        Step(
            "miss",
            "Its miss of this level's mean",
            "100*ABS([@fit_pure.level_mean]/[@rise])",
            unit="%",
            when="N([@rise])<>0",
        ),
    ]
    sheet.heading("Each calibration standard", "The rows are those of Data calibration.")
    sheet.table(
        "probed",
        fit.rows,
        Step(
            "size",
            "Concentration; for a blank, the lowest",
            f"MAX({conc},{line('floor')})",
            unit=_UNIT,
            symbol="x′",
            when=f'IF([@standard.curve]="",FALSE,{line("floor")}<>"")',
        ),
        Step("w", "Weight", "1/[@size]^2", symbol="w"),
        Step("dx", "x less its mean", f"{conc}-{line('mean_x')}", symbol="d_x"),
        Step("dy", "y less its mean", f"[@standard.response]-{line('mean_y')}", symbol="d_y"),
        Step("error", "Relative error", f'IFERROR(([@dy]/{line("slope")}-[@dx])/[@size],"")', symbol="r"),
        Step(
            "leverage", "Leverage", f"[@w]*(1/{line('sum_w')}+[@dx]^2/{line('s_xx')})", symbol="h", when=read
        ),
        Step(
            "score",
            "Score",
            "ABS([@error])/SQRT(1-[@leverage])",
            symbol="z",
            when=f"AND({read},N([@leverage])<{stray.WHOLE_LEVERAGE!r})",
        ),
        Step(
            "near",
            "Its square, if it is a neighbour",
            "[@score]^2",
            symbol="z²",
            when=f"IF(COUNT([@score],[probe_conc])=2,AND({near}),FALSE)",
        ),
        *fit.steps(misfit, at="[@standard.curve]"),
        when='[@size]<>""',
    )
