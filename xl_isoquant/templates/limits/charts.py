"""The charts: the paper's Figures 3 to 5, and the models of the standard deviation."""

from xl_isoquant.sheets import Book, Chart, Series, Step, by_row
from xl_isoquant.steps.curve import Curve
from xl_isoquant.steps.curve.drawing import add_band, band_series
from xl_isoquant.templates.limits.studies import CALIBRATION, RECOVERY, Study

_TRUE, _FOUND = "True concentration", "Concentration found"
_IN_UNIT = 'IF([unit]="",""," (concentrations in "&[unit]&")")'
_LINE_POINTS = 16


def _title(words: str, fit: Curve, study: Study) -> str:
    missing = f'IF([~count]=0,"there is no {study.kind} study","its curve cannot be fitted")'
    return fit(f'="{words}"&IF({fit.ready},{_IN_UNIT},": "&{missing})')


def _near_zero(book: Book, fit: Curve, name: str, limit: str, t: str) -> list[Series]:
    """The points and the band from zero to a little beyond `limit`; all of them where there is no limit."""
    end = f"[{name}_end]"
    reach = f'IF({limit}="",[~highest],MIN([~highest],MAX(2.5*{limit},1.2*[~lowest_spike])))'
    book.support.fields(Step(f"{name}_end", "Drawn up to", fit(reach)), when=fit.ready)
    add_band(book.support, fit, name, "0", end, t)
    conc, response = fit("[@~points.conc]"), fit("[@~points.response]")
    points = Series("Measured", conc, response, when=f"{conc}<={end}", colour="blue", legend=False)
    return [points, *band_series(name)]


def hubaux_vos(book: Book, study: Study) -> Chart:
    """From the upper limit at zero, across to the lower limit, and down."""
    fit = study.curve(book)
    series = _near_zero(book, fit, f"{fit.name}_drawn", "[~limit]", "[~t]")
    limit, critical = fit("[~detection.limit]"), fit("[~detection.critical_response]")
    x, y = by_row("0", limit, limit), by_row(critical, critical, fit("MIN([~drawn.low])"))
    path = Series("Limit", x, y, "line", when=f'{limit}<>""', rows=3, colour="red")
    title, y_title = (
        _title(f"Hubaux-Vos, {study.kind}", fit, study),
        "Response" if study is CALIBRATION else _FOUND,
    )
    return Chart(title, _TRUE, y_title, [*series, path], x_range=(0, None))


def lcmrl(book: Book) -> Chart:
    fit = RECOVERY.curve(book)
    series = _near_zero(book, fit, "lcmrl_drawn", "[~lcmrl]", "[~lcmrl_t]")
    ends = "([#]-1)*[lcmrl_drawn_end]"
    lines = [
        Series("Recoveries", ends, height, "line", rows=2, colour="green", legend=side == "low")
        for side in ("low", "high")
        for height in [f"{ends}*[recovery_{side}_used]/100"]
    ]
    heights = by_row("MIN([lcmrl_drawn.low])", "[reporting.lcmrl]*[recovery_high_used]/100")
    mark = Series("LCMRL", "[reporting.lcmrl]", heights, "line", rows=2, colour="red")
    return Chart(_title("LCMRL", fit, RECOVERY), _TRUE, _FOUND, [*series, *lines, mark], x_range=(0, None))


def standard_deviations(book: Book) -> Chart:
    """Both in the unit of the concentration: the calibration's are divided by its slope at zero."""
    x = f"IF([#]=1,0,[~lowest_spike]*([~highest]/[~lowest_spike])^(([#]-2)/{_LINE_POINTS - 2}))"
    series = []
    for study, colour, divisor in ((CALIBRATION, "blue", "/ABS([~fit.slope])"), (RECOVERY, "orange", "")):
        fit, name = study.curve(book), study.kind.capitalize()
        two = f"SQRT([~fit.sd_constant]^2+([~fit.sd_proportional]*{x})^2)"
        line = f'IF([~fit.sd_constant]="",[~fit.sd_at_zero]+[~fit.sd_growth]*{x},{two}){divisor}'
        series += [
            Series(name, fit("[@~band.conc]"), fit(f"[@~band.sd]{divisor}"), colour=colour),
            Series(name, fit(x), fit(line), "line", rows=_LINE_POINTS, colour=colour, legend=False),
        ]
    replicated = "N([cal_low_replicated])+N([rec_low_replicated])>0"
    title = f'="Scatter in the low range"&IF({replicated},{_IN_UNIT},": no level has replicates")'
    return Chart(title, _TRUE, "Standard deviation", series, log_x=True, x_range=(0, None))
