"""The Report: the limits side by side and drawn, then the curves and their half-widths."""

from xl_isoquant.sheets import Book, Sheet, Step, as_text, by_row, significant, words_by_row
from xl_isoquant.templates.curves.drawing import equation
from xl_isoquant.templates.limits import figures
from xl_isoquant.templates.limits.inputs import (
    CALIBRATION,
    CURVES,
    RECOVERY,
    Study,
    curve,
    setting,
    title,
)

_LEVELS_SHOWN = 16
_BAND = f'{setting("confidence")}&" % band"'
_DIN = f'"risks of "&{setting("din_risk")}&" %"'
_LCMRL = f'{setting("lcmrl_confidence")}&" %, "&[rec_low_lowest_recovery]&"-"&[rec_low_highest_recovery]&" %"'
# A limit's name, its cell on Results, its settings and its remark.
_LIMITS = (
    ("Hubaux-Vos limit, calibration", "[cal_low_detection.limit]", _BAND, "[cal_low_hv_remark]"),
    ("Hubaux-Vos limit, recovery", "[rec_low_detection.limit]", _BAND, "[rec_low_hv_remark]"),
    ("LCMRL", "[reporting.lcmrl]", _LCMRL, "[rec_low_lcmrl_remark]"),
    ("DIN 32645 decision limit", "[din_limits.critical_level]", _DIN, "[din_critical_level_remark]"),
    ("DIN 32645 detection limit", "[din_limits.din_limit]", _DIN, "[din_din_limit_remark]"),
    ("DIN 32645 quantitation limit", "[din_limits.loq]", '"k = 3"', "[din_loq_remark]"),
    ("MDL", "[method_limit.mdl]", '"99 %"', "[mdl_remark]"),
)


def report(book: Book, drawn: Sheet) -> None:
    """`drawn` is the Audit sheet that takes the charts' bands."""
    sheet = book.report
    calibration, recovery = (curve(book, study, "low") for study in (CALIBRATION, RECOVERY))
    _limits(sheet)
    detection = figures.hubaux_vos(drawn, calibration, "calibration")
    sheet.charts(detection, figures.lcmrl(drawn, recovery), lines=14)
    scatter = figures.standard_deviations(calibration, recovery)
    sheet.charts(figures.hubaux_vos(drawn, recovery, "recovery"), scatter, lines=14)
    _curves(book)
    _half_widths(sheet)


def _limits(sheet: Sheet) -> None:
    names, values, settings, remarks = zip(*_LIMITS, strict=True)
    sheet.heading('="Limits"&IF([analyte]="",""," for "&[analyte])', "All come from the low range.")
    sheet.table(
        "limit_list",
        len(_LIMITS),
        Step("name", "Limit", words_by_row(*names), text=True, width=27),
        Step("value", "Value", significant(by_row(*values)), unit="[unit]", width=13),
        Step("settings", "At", by_row(*settings), text=True, width=15),
        Step("remark", "Remark", by_row(*remarks), text=True, width=45, bad=("caution", "none")),
    )


def _p_value(p: str) -> str:
    return f'IF({p}="","",IF({p}<0.0001,"< 0.0001",{significant(p, 2)}))'


def _curves(book: Book) -> None:
    sheet, fits = book.report, [curve(book, *pair) for pair in CURVES]

    def each(formula: str) -> str:
        return by_row(*(fit(formula) for fit in fits))

    name = Step("name", "Curve", words_by_row(*(title(*pair) for pair in CURVES)), text=True, width=23)
    ready = f'{each("[~state]")}="OK"'
    sheet.heading("Curves", "A recovery curve gives the concentration found, y, for the true one, x.")
    sheet.table(
        "curve_list",
        len(fits),
        name,
        Step(
            "levels",
            "Range",
            each(f'{as_text("[~lowest]")}&" to "&{as_text("[~highest]")}'),
            unit="[unit]",
            text=True,
            width=15,
        ),
        Step("fit", "Fit", each('IF([~weights]="none","OLS","WLS")'), text=True, width=7),
        Step(
            "equation", "Equation", by_row(*(f"[{fit.name}_equation]" for fit in fits)), text=True, width=42
        ),
        Step("lack_of_fit", "Lack of fit: p", _p_value(each("[~fit.lack_of_fit_p]")), width=13),
        when=ready,
    )
    book.support.fields(
        *(Step(f"{fit.name}_equation", "Equation", equation(fit), when=fit.ready) for fit in fits)
    )
    intercept, slope, p = (each(f"[~fit.{item}]") for item in ("sd_at_zero", "sd_growth", "sd_slope_p"))
    weighted = each('[~weights]="sd-line"')
    meaning = (
        f'IF({p}="","Not tested: it needs replicates at three levels.",IF({p}<0.05,'
        f'IF({weighted},"The scatter changes, as the weights allow.","Caution: the scatter changes. '
        'Consider sd-line."),'
        '"No change of the scatter is shown."))'
    )
    sheet.heading("Standard deviation model", "A line through each level's standard deviation of y.")
    sheet.table(
        "scatter_list",
        len(fits),
        name,
        Step("intercept", "At zero", significant(intercept), width=11),
        Step("slope", "Slope", significant(slope), width=11),
        Step("p", "Slope: p", _p_value(p), width=11),
        Step("meaning", "What it means", meaning, text=True, width=44, bad=("Caution",)),
        when=ready,
    )


def _of_level(study: Study, column: str) -> str:
    """A column of the low range's levels, followed by the high range's."""
    low, high = (f"[{study.name}_{span}_band.{column}]" for span in ("low", "high"))
    count = f"COUNT([{study.name}_low_widths.conc])"
    return f"IF([#]<={count},INDEX({low},[#]),INDEX({high},[#]-{count}))"


def _half_widths(sheet: Sheet) -> None:
    def side(study: Study, *columns: tuple[str, str, str]) -> list[Step]:
        low, high = (f"COUNT([{study.name}_{span}_widths.conc])" for span in ("low", "high"))
        when, name = f"[#]<={low}+{high}", study.name
        widened = f'IF(N({_of_level(study, "widening")})>0,"yes","")'
        return [
            Step(
                f"{name}_range", study.title, f'IF([#]<={low},"low","high")', text=True, width=12, when=when
            ),
            *(Step(f"{name}_{column}", label, value, width=8, when=when) for column, label, value in columns),
            Step(f"{name}_widened", "Widened", widened, text=True, width=10, when=when),
        ]

    def level(study: Study, column: str, label: str, digits: int) -> tuple[str, str, str]:
        return column, label, significant(_of_level(study, column), digits)

    rows = ",".join(
        f"COUNT([{study.name}_low_widths.conc],[{study.name}_high_widths.conc])"
        for study in (CALIBRATION, RECOVERY)
    )
    sheet.heading(
        "Half-widths of the prediction interval",
        f'="In "&[unit]&", at "&{setting("confidence")}&" %. Where a curve lacks fit, each is widened by its '
        f'level\'s bias."&IF(MAX({rows})>{_LEVELS_SHOWN}," Results has the higher levels too.","")',
    )
    sheet.table(
        "width_list",
        _LEVELS_SHOWN,
        *side(
            CALIBRATION,
            level(CALIBRATION, "conc", "Level", 5),
            level(CALIBRATION, "n", "n", 5),
            level(CALIBRATION, "half_width", "±", 2),
        ),
        *side(
            RECOVERY,
            level(RECOVERY, "conc", "Level", 5),
            level(RECOVERY, "n", "n", 5),
            level(RECOVERY, "mean", "Found", 3),
            level(RECOVERY, "half_width_y", "±", 2),
        ),
    )
