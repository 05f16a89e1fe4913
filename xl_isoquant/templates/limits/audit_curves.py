"""The Audit sheets of the curves: their fits, their tests, and each level's half-width."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps.curve import Curve
from xl_isoquant.steps.curve.assumptions import audit_lack_of_fit, audit_sd_line
from xl_isoquant.steps.curve.crossing import band_steps
from xl_isoquant.steps.curve.fit import audit_fit
from xl_isoquant.steps.curve.points import audit_levels
from xl_isoquant.steps.student import student
from xl_isoquant.templates.limits.studies import CURVES, MOST_LEVELS, RANGES, STUDIES, UNIT, din_line

_DIN = "The straight line of DIN 32645"


def audit_fits(book: Book) -> None:
    sheet = book.audit
    for study in STUDIES:
        sheet = book.add_sheet(f"Audit {study.kind}", after=sheet)
        for span in RANGES:
            audit_fit(book, sheet, study.curve(book, span), study.title(span))
    audit_fit(book, book.add_sheet("Audit DIN", after=sheet), din_line(book), _DIN)


def audit_tests(book: Book) -> None:
    sheet = book.add_sheet("Audit tests", after=book.audit)
    for study, span in CURVES:
        fit, title = study.curve(book, span), study.title(span)
        audit_lack_of_fit(sheet, fit, f"{title}: lack of fit")
        audit_sd_line(sheet, fit, f"{title}: does the scatter change?")
        _reported_sd_line(sheet, fit, title)
    audit_lack_of_fit(sheet, din_line(book), f"{_DIN}: lack of fit")


def _reported_sd_line(sheet: Sheet, fit: Curve, title: str) -> None:
    sds = "MAX([~points.level_sd])"

    def reported(name: str, label: str, value: str, item: str, symbol: str, scale: str) -> Step:
        return Step(name, label, value, symbol=symbol, check=f"[~fit.{item}]", scale=scale)

    sheet.heading(f"{title}: the SD line, as reported", "It is reported only if the curve can be fitted.")
    fit.fields(
        sheet,
        reported("sd_at_zero", "Its intercept", "[~sd_intercept]", "sd_at_zero", "a_L", sds),
        reported("sd_growth", "Its slope", "[~sd_slope]", "sd_growth", "b_L", f"{sds}/[~highest]"),
        reported("sd_growth_p", "Its slope's p", "[~sd_slope_p]", "sd_slope_p", "p_L", "1"),
        when=fit.ready,
    )


def audit_half_widths(book: Book) -> None:
    sheet = book.add_sheet("Audit half-widths", after=book.audit)
    for study, span in CURVES:
        fit, title = study.curve(book, span), study.title(span)
        audit_levels(sheet, fit, title, MOST_LEVELS)
        sheet.heading(
            f"{title}: half-widths",
            "These are as in the paper's Tables 3 and 4. If lack of fit has p below 0.05, each is widened by "
            "the distance of its level's mean from the curve.",
        )
        widened = 'IF(N([~lack_of_fit_f])=0,"no",IF([~lack_of_fit_p]<0.05,"yes","no"))'
        t = student("1-[confidence_used]/100", "[~df]")
        fit.fields(
            sheet,
            Step("t", "Student factor", t, symbol="t", when="N([~df])>0"),
            Step(
                "widened", "Does the curve lack fit?", widened, text=True, symbol="lacks fit", when=fit.ready
            ),
        )
        _half_widths(sheet, fit)


def _half_widths(sheet: Sheet, fit: Curve) -> None:
    def of_level(name: str, label: str, symbol: str, item: str = "", scale: str = "") -> Step:
        item = item or name
        return Step(name, label, f"[@~levels.{item}]", symbol=symbol, check=f"[@~band.{item}]", scale=scale)

    has_band = f'AND([@~levels.conc]<>"",N([~df])>0,N([~levels_count])<={MOST_LEVELS})'
    fit.table(
        sheet,
        "widths",
        MOST_LEVELS,
        Step("conc", "Level", "[@~levels.conc]", unit=UNIT, symbol="x", check="[@~band.conc]", when=has_band),
        of_level("n", "Replicates", "r"),
        of_level("mean", "Their mean", "ȳ", scale="[~size]"),
        of_level("level_sd", "Their standard deviation", "s", item="sd"),
        *band_steps(fit, "[@conc]"),
        Step("plain", "Half-width of the band", "[~t]*[@sd]", symbol="H_band"),
        Step(
            "widening",
            "Widening for lack of fit",
            'IF([~widened]="yes",ABS([@mean]-[@y]),0)',
            symbol="H_fit",
            check="[@~band.widening]",
            scale="[@plain]",
        ),
        Step("half_width_y", "Half-width", "[@plain]+[@widening]", symbol="H", check="[@~band.half_width_y]"),
        Step("gradient", "Slope of the curve there", fit.gradient("[@conc]"), symbol="b_x"),
        Step(
            "half_width",
            "Half-width over the slope",
            "[@half_width_y]/ABS([@gradient])",
            unit=UNIT,
            symbol="H_x",
            check="[@~band.half_width]",
            when="N([@gradient])*N([~direction])<>0",
        ),
        when='[@conc]<>""',
    )
