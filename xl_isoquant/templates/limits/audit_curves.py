"""The Audit sheets of the curves: their fits, their tests, and each level's half-width."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps.curve import Curve
from xl_isoquant.steps.curve.assumptions import audit_lack_of_fit, audit_sd_line
from xl_isoquant.steps.curve.bend import audit_bend
from xl_isoquant.steps.curve.crossing import band_steps
from xl_isoquant.steps.curve.fit import audit_fit
from xl_isoquant.steps.curve.points import audit_levels
from xl_isoquant.steps.student import student
from xl_isoquant.templates.limits.studies import (
    CALIBRATION,
    CURVES,
    MOST_LEVELS,
    RANGES,
    STUDIES,
    UNIT,
    din_line,
)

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
        _reported_scatter(sheet, fit, title)
        if span == "low":
            _against_blanks(sheet, fit, fit, title)
        audit_bend(sheet, fit, f"{title}: do the points bend?")
    line = din_line(book)
    audit_lack_of_fit(sheet, line, f"{_DIN}: lack of fit")
    _against_blanks(sheet, line, CALIBRATION.curve(book), _DIN)
    audit_bend(sheet, line, f"{_DIN}: do the points bend?")


def _reported_scatter(sheet: Sheet, fit: Curve, title: str) -> None:
    sds = "MAX([~points.level_sd])"
    slopes = f"{sds}/[~highest]"

    def reported(name: str, label: str, value: str, item: str, symbol: str, scale: str) -> Step:
        return Step(name, label, value, symbol=symbol, check=f"[~fit.{item}]", scale=scale)

    ends = (
        Step(
            f"sd_{end}", f"SD line at the {end} level", f"[~sd_intercept]+[~sd_slope]*[~{end}]", symbol=symbol
        )
        for end, symbol in (("lowest", "s_min"), ("highest", "s_max"))
    )
    fit.fields(sheet, *ends, when='[~sd_slope]<>""')
    sheet.heading(f"{title}: the scatter, as reported", "It is reported only if the curve can be fitted.")
    fit.fields(
        sheet,
        reported("sd_at_zero", "SD line: intercept", "[~sd_intercept]", "sd_at_zero", "a_L", sds),
        reported("sd_growth", "Its slope", "[~sd_slope]", "sd_growth", "b_L", slopes),
        reported("sd_growth_p", "Its slope's p", "[~sd_slope_p]", "sd_slope_p", "p_L", "1"),
        reported("constant", "Two components: constant", "[~two_constant]", "sd_constant", "σ_0", sds),
        reported("proportional", "Proportional", "[~two_proportional]", "sd_proportional", "c_s", slopes),
        when=fit.ready,
    )


def _against_blanks(sheet: Sheet, fit: Curve, own: Curve, title: str) -> None:
    """`own` is the study's curve through the same points, which has the blanks' standard deviation."""
    blanks, count = own("[~blanks_sd]"), "IF([~lowest]=0,INDEX([~points.n],MATCH(1,[~points.rank],0)),0)"
    sheet.heading(
        f"{title}: do the blanks agree?", "Their scatter is compared with that of the band at zero."
    )
    fit.fields(
        sheet,
        Step("blanks_count", "Blanks", count, symbol="n_B", when=fit.ready),
        Step(
            "blanks_assumed",
            "SD of a blank, as the band assumes",
            "[~residual_sd]/SQRT([~blank_weight])",
            symbol="s_A",
            when=f'AND({blanks}<>"",[~blank_weight]<>"")',
        ),
        Step("blanks_ratio", "Their own SD over that", f"{blanks}/[~blanks_assumed]", symbol="R_B"),
        Step(
            "blanks_p",
            "Chance of a larger ratio",
            "CHIDIST(([~blanks_count]-1)*[~blanks_ratio]^2,[~blanks_count]-1)",
            symbol="p_B",
        ),
        when='[~blanks_assumed]<>""',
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
