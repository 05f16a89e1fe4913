"""The sheet Report details: two more charts, the curves, their scatter, and each level's half-width."""

from xl_isoquant.core.diagnostics import UNEQUAL_P
from xl_isoquant.sheets import Book, Sheet, Step, by_row, first_that_holds, once, words_by_row
from xl_isoquant.steps.curve import Curve
from xl_isoquant.steps.curve.drawing import equation
from xl_isoquant.steps.rounding import as_text, significant
from xl_isoquant.templates.limits import charts
from xl_isoquant.templates.limits.studies import CALIBRATION, CURVES, RECOVERY, STUDIES, UNIT, Study

_LEVELS_SHOWN = 20
_NAME = Step(
    "name",
    "Curve",
    words_by_row(*(study.title(span) for study, span in CURVES)),
    text=True,
    width=21,
    when="",
)


def report_details(book: Book) -> None:
    sheet, fits = book.details, [study.curve(book, span) for study, span in CURVES]
    sheet.charts(charts.hubaux_vos(book, RECOVERY), charts.standard_deviations(book), lines=13)
    _curves(book, fits)
    _scatter(sheet, fits)
    _half_widths(sheet)


def _each(fits: list[Curve], formula: str) -> str:
    return by_row(*(fit(formula) for fit in fits))


def _p_value(p: str) -> str:
    return f'IF({p}="","",IF({p}<0.0001,"< 0.0001",{significant(p, 2)}))'


def _curves(book: Book, fits: list[Curve]) -> None:
    book.texts.heading("The equations of the curves")
    for fit, (study, span) in zip(fits, CURVES, strict=True):
        words = first_that_holds(
            ("[~count]=0", "There are no data in this range."),
            (f"NOT({fit.ready})", "The curve cannot be fitted."),
            otherwise=f"={equation(fit)}",
        )
        fit.fields(book.texts, Step("equation", study.title(span), words, text=True))
    lowest, highest = (as_text(_each(fits, f"[~{end}]")) for end in ("lowest", "highest"))
    weighted = _each(fits, 'IF([~weighting]="none","OLS","WLS")')
    book.details.heading(
        "Curves",
        "x is the true concentration. y is the response in a calibration, and the concentration found in a "
        "recovery study.",
    )
    book.details.table(
        "curve_list",
        len(fits),
        _NAME,
        Step("levels", "Range", f'{lowest}&" to "&{highest}', unit=UNIT, text=True, width=16),
        Step("fit", "Fit", weighted, text=True, width=7),
        Step("equation", "Equation", _each(fits, "[~equation]"), text=True, width=43, when=""),
        Step("lack_of_fit", "Lack of fit: p", _p_value(_each(fits, "[~fit.lack_of_fit_p]")), width=13),
        when=_each(fits, '[~state]="OK"'),
    )


def _scatter(sheet: Sheet, fits: list[Curve]) -> None:
    intercept, slope, p = (
        _each(fits, f"[~fit.{item}]") for item in ("sd_at_zero", "sd_growth", "sd_slope_p")
    )
    doubt, weights = _each(fits, "[~doubt]"), _each(fits, "[~weighting]")
    constant, proportional = (
        as_text(_each(fits, f"[~fit.sd_{part}]")) for part in ("constant", "proportional")
    )
    components = f'="The weights are two-component: SD² = "&{constant}&"² + ("&{proportional}&" x)²."'
    meaning = first_that_holds(
        (_each(fits, '[~state]<>"OK"'), "There is no curve."),
        (f'{doubt}<>""', f"={doubt}"),
        (f'{weights}="two-component"', components),
        (f'{weights}="sd-line"', "The weights are sd-line: they follow this line."),
        (f'{p}=""', "The test needs replicates at three levels."),
        (f"{p}>={UNEQUAL_P}", "The scatter is not shown to change."),
        otherwise="The scatter changes, but only a little.",
    )
    sheet.heading(
        "Standard deviation lines", "Each is a straight line through the levels' standard deviations of y."
    )
    sheet.table(
        "scatter_list",
        len(fits),
        _NAME,
        Step("intercept", "At zero", significant(intercept), width=11),
        Step("slope", "Slope", significant(slope), width=11),
        Step("p", "Slope: p", _p_value(p), width=11),
        Step("meaning", "Remark", meaning, text=True, width=46, lines=2, bad=("Caution",), when=""),
        when=_each(fits, '[~state]="OK"'),
    )


def _levels(study: Study) -> str:
    return f"COUNT([{study.name}_low_widths.conc],[{study.name}_high_widths.conc])"


def _side(study: Study, *columns: tuple[str, str, int, float]) -> list[Step]:
    """A study's columns, each as its item, label, digits and width: the low range, then the high one."""
    name, in_low = study.name, f"COUNT([{study.name}_low_widths.conc])"

    def of_level(item: str) -> str:
        low, high = (f"[{name}_{span}_band.{item}]" for span in ("low", "high"))
        return once("Of this level", f"IF([#]<={in_low},INDEX({low},[#]),INDEX({high},[#]-{in_low}))")

    when, widened = f"[#]<={_levels(study)}", f'IF(N({of_level("widening")})>0,"yes","")'
    k = f"IF([#]<={in_low},[{name}_low_t],[{name}_high_t])"
    span = f'IF([#]<={in_low},"low","high")'
    return [
        Step(f"{name}_range", f"{study.kind.capitalize()} range", span, text=True, width=14, when=when),
        *(
            Step(f"{name}_{item}", label, significant(of_level(item), digits), width=width, when=when)
            for item, label, digits, width in columns
        ),
        Step(f"{name}_k", "k", significant(k), width=8, when=when),
        Step(f"{name}_widened", "Widened", widened, text=True, width=11, when=when),
    ]


def _half_widths(sheet: Sheet) -> None:
    rows = f"MAX({','.join(map(_levels, STUDIES))})"
    more = f'IF({rows}>{_LEVELS_SHOWN}," The sheet Results has the higher levels too.","")'
    sheet.heading(
        "Half-widths of the prediction interval",
        '="Each is the ± of one result, in "&[unit]&", at "&[confidence_used]&" %: k times its standard '
        f'deviation. If a curve lacks fit, each is widened by the bias of its level."&{more}',
    )
    level, count = ("conc", "Level", 5, 8), ("n", "n", 5, 5)
    sheet.table(
        "width_list",
        _LEVELS_SHOWN,
        *_side(CALIBRATION, level, count, ("half_width", "±", 2, 8)),
        *_side(RECOVERY, level, count, ("mean", "Mean found", 3, 10), ("half_width_y", "±", 2, 8)),
        used_rows=f"MIN({_LEVELS_SHOWN},{rows})",
    )
