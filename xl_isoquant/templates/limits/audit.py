"""The sheet Audit: each limit, put back into its equation. Audit searches finds the crossings."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps.curve import Curve
from xl_isoquant.steps.curve.crossing import Crossing, band_steps
from xl_isoquant.steps.student import student
from xl_isoquant.templates.limits.audit_mdl import audit_mdl
from xl_isoquant.templates.limits.studies import RECOVERY, STUDIES, UNIT, din_line

_SEARCH = "is found on the sheet Audit searches, and is put back into its equation here."


def audit(book: Book) -> None:
    sheet, searches = book.audit, book.add_sheet("Audit searches", after=book.audit)
    for study in STUDIES:
        _hubaux_vos(sheet, searches, study.curve(book), f"Hubaux-Vos, from the {study.kind} curve")
    _lcmrl(sheet, searches, RECOVERY.curve(book))
    _din(sheet, searches, din_line(book))
    audit_mdl(sheet)


def _band(fit: Curve, x: str, prefix: str, mark: str) -> list[Step]:
    """The band at the curve's field `x`, as fields whose names begin with `prefix`."""
    return band_steps(fit, f"[~{x}]", prefix=f"{fit.name}_{prefix}", row="", mark=mark)


def _blank(sheet: Sheet, fit: Curve, possible: str) -> None:
    fit.fields(sheet, Step("zero", "Concentration of a blank", "0", unit=UNIT, symbol="x_0", when=possible))
    sheet.fields(*_band(fit, "zero", "blank_", "0"))


def _hubaux_vos(sheet: Sheet, searches: Sheet, fit: Curve, title: str) -> None:
    possible = '[~hv_state]="OK"'
    excess = "[~direction]*([@y]-[~critical_response])-[~t]*[@sd]"
    crossing = Crossing(fit, f"{fit.name}_hv", excess, "[~top]", possible)
    crossing.audit(searches, title)
    sheet.heading(title, f"The limit {_SEARCH}")
    _blank(sheet, fit, possible)
    top = "IF(N([~turn])>0,MIN([~turn],[~highest]),[~highest])"
    square = "[~slope]^2+4*N([~curvature])*[~direction]*[~blank_width]"
    fit.fields(
        sheet,
        Step("blank_width", "Half-width of the band at zero", "[~t]*[~blank_sd]", symbol="H_0"),
        Step(
            "critical_response",
            "Prediction limit of a blank",
            "[~intercept]+[~direction]*[~blank_width]",
            symbol="y_C",
            source="Fig. 3",
            check="[~detection.critical_response]",
            scale="[~blank_width]",
        ),
        Step("top", "End of the search", top, unit=UNIT, symbol="x_end"),
        Step("square", "Discriminant, to read y_C off the curve", square, symbol="D"),
        Step(
            "reached",
            "Where the curve reaches y_C",
            "2*[~blank_width]/(ABS([~slope])+SQRT([~square]))",
            unit=UNIT,
            symbol="x_y",
            when='IF([~square]="",FALSE,[~square]>=0)',
        ),
        Step(
            "critical_level",
            "Critical level: that, if it is in the range",
            "[~reached]",
            unit=UNIT,
            symbol="x_C",
            check="[~detection.critical_level]",
            when='AND([~reached]<>"",[~reached]<[~top])',
        ),
        crossing.found(
            Step(
                "limit",
                "Detection limit, from the search",
                unit=UNIT,
                symbol="x_D",
                source="Fig. 3",
                check="[~detection.limit]",
            )
        ),
        when=possible,
    )
    sheet.fields(*_band(fit, "limit", "limit_", "D"))
    edge = "[~limit_y]-[~direction]*[~t]*[~limit_sd]"
    label = "Prediction limit there, which must equal y_C"
    fit.fields(sheet, Step("limit_edge", label, edge, symbol="y_D", source="Fig. 3", when='[~limit]<>""'))


def _lcmrl(sheet: Sheet, searches: Sheet, fit: Curve) -> None:
    possible, width = '[~lcmrl_state]="OK"', "[~lcmrl_t]*[@sd]"
    excesses = {
        "lower": f"[recovery_low_used]/100*[@x]-([@y]-{width})",
        "upper": f"[@y]+{width}-[recovery_high_used]/100*[@x]",
    }
    crossings = {
        side: Crossing(fit, side, excesses[side], "[~highest]", possible, last=True) for side in excesses
    }
    for side, crossing in crossings.items():
        crossing.audit(searches, f"LCMRL, the {side} edge of the band")
    sheet.heading("LCMRL", f"The limit {_SEARCH}")
    t = student("1-[lcmrl_confidence_used]/100", "[~df]")
    fit.fields(
        sheet,
        Step("lcmrl_t", "Student factor", t, symbol="t_R", when="N([~df])>0"),
        Step(
            "top_found", "The curve at the highest spike", fit.value("[~highest]"), unit=UNIT, symbol="ŷ_max"
        ),
        Step("top_recovery", "Recovery there", "100*[~top_found]/[~highest]", unit="%", symbol="R_top"),
        when=possible,
    )
    for side, crossing in crossings.items():
        name, label = f"{side}_crossing", f"The {side} edge meets its recovery line at"
        step = Step(name, label, unit=UNIT, symbol=f"x_{side}", source="Fig. 4", check=f"[reporting.{name}]")
        sheet.fields(crossing.found(step))
    outside_at_top = ",".join(crossing.positive_at_top for crossing in crossings.values())
    higher = Step(
        "lcmrl",
        "LCMRL: the higher crossing",
        "MAX(N([lower_crossing]),N([upper_crossing]))",
        unit=UNIT,
        symbol="x_R",
        source="Fig. 4",
        check="[reporting.lcmrl]",
    )
    fit.fields(sheet, higher, when=f"AND({possible},NOT(OR({outside_at_top})))")
    sheet.fields(*_band(fit, "lcmrl", "lcmrl_", "R"))
    recoveries = (
        Step(
            f"{side}_recovery",
            f"Recovery at the band's {side} edge",
            f"100*([~lcmrl_y]{sign}[~lcmrl_t]*[~lcmrl_sd])/[~lcmrl]",
            unit="%",
            symbol=f"R_{side}",
        )
        for side, sign in (("lower", "-"), ("upper", "+"))
    )
    fit.fields(sheet, *recoveries, when="N([~lcmrl])>0")


def _din(sheet: Sheet, searches: Sheet, fit: Curve) -> None:
    possible = '[~band_state]="OK"'
    crossing = Crossing(fit, "din", "[@x]*ABS([~slope])-3*[~t_two]*[@sd]", "[~highest]", possible)
    crossing.audit(searches, "DIN 32645, the quantitation limit")
    sheet.heading("DIN 32645", f"The quantitation limit {_SEARCH}")
    _blank(sheet, fit, possible)
    fit.fields(
        sheet,
        Step("t", "Student factor, one-sided", student("2*[din_risk_used]/100", "[~df]"), symbol="t_1"),
        Step(
            "decision",
            "Decision limit",
            "[~t]*[~blank_sd]/ABS([~slope])",
            unit=UNIT,
            symbol="x_C",
            check="[din_limits.critical_level]",
            when=f"IF({possible},[~t]*[~blank_sd]<[~highest]*ABS([~slope]),FALSE)",
        ),
        Step(
            "detection",
            "Detection limit",
            "2*[~decision]",
            unit=UNIT,
            symbol="x_D",
            check="[din_limits.din_limit]",
            when='IF([~decision]="",FALSE,2*[~decision]<[~highest])',
        ),
        Step("t_two", "Student factor, two-sided", student("[din_risk_used]/100", "[~df]"), symbol="t_2"),
        crossing.found(
            Step(
                "loq",
                "Quantitation limit, from the search",
                unit=UNIT,
                symbol="x_Q",
                check="[din_limits.loq]",
            )
        ),
        when=possible,
    )
    sheet.fields(*_band(fit, "loq", "loq_", "Q"))
    label = "Three half-widths there, which must equal x_Q"
    widths = Step("loq_widths", label, "3*[~t_two]*[~loq_sd]/ABS([~slope])", unit=UNIT, symbol="H_3")
    fit.fields(sheet, widths, when='[~loq]<>""')
