"""The Worked sheet: one limit, from the areas to its line of the Report.

A limit that is found by a search is put back into its equation.
"""

from xl_isoquant.sheets import Book, Worked
from xl_isoquant.steps.curve import Curve
from xl_isoquant.templates.limits.report import LIMITS
from xl_isoquant.templates.limits.studies import CALIBRATION, RECOVERY, din_line
from xl_isoquant.templates.limits.worked_curve import (
    worked_band,
    worked_calibration_in_brief,
    worked_levels,
    worked_recovery,
    worked_spikes,
    worked_standards,
)

_HV_CALIBRATION, _HV_RECOVERY, _LCMRL, _DECISION, _DETECTION, _QUANTITATION, _MDL = range(1, len(LIMITS) + 1)
_SEARCHED = "found by a search, and checked below"
_MOST_FOR_MDL = 30


def worked(page: Worked, book: Book) -> None:
    longest = str(_HV_RECOVERY)  # shown first, so that the print range holds every other choice
    row = page.choose("Limit", len(LIMITS), "[@limit_list.name]", '[@limit_list.value]<>""', longest)

    def among(*limits: int) -> str:
        return f"OR({','.join(f'{row}={limit}' for limit in limits)})"

    calibration, recovery, line = CALIBRATION.curve(book), RECOVERY.curve(book), din_line(book)
    page.case(among(_HV_CALIBRATION))
    worked_standards(page, calibration)
    worked_levels(page, calibration)
    _hubaux_vos(page, calibration)
    page.case(among(_HV_RECOVERY, _LCMRL))
    worked_recovery(page, recovery)
    worked_levels(page, recovery)
    _hubaux_vos(page, recovery, among(_HV_RECOVERY))
    _lcmrl(page, recovery, among(_LCMRL))
    page.case(among(_DECISION, _DETECTION, _QUANTITATION))
    worked_standards(page, line)
    worked_levels(page, line)
    _din_detection(page, line, among(_DECISION, _DETECTION))
    _din_quantitation(page, line, among(_QUANTITATION))
    page.case(among(_MDL))
    _mdl(page)
    page.case("")
    page.at(row, "limit_list")
    page.heading("The result")
    page.step(
        "[limit_list.value]", "The Report says", "the limit, rounded to three significant digits", result=True
    )


def _hubaux_vos(page: Worked, fit: Curve, when: str = "") -> None:
    page.heading("What a blank can give", when=when)
    page.step("[confidence_used]", words="typed in on Method")
    page.step(fit("[~t]"), words="two-sided, from a table, for P and ν")
    page.step(fit("[~direction]"), "Direction of the curve", "1 if it rises, −1 if it falls")
    page.step(fit("[~zero]"))
    worked_band(page, fit, "blank_", "0", height=False)
    page.steps(fit("[~blank_width]"), fit("[~critical_response]"))
    page.heading("The limit, put back", "It is right if y_D equals y_C.", when)
    page.step(fit("[~limit]"), "Detection limit", _SEARCHED)
    worked_band(page, fit, "limit_", "D")
    page.step(fit("[~limit_edge]"), "Prediction limit there")


def _lcmrl(page: Worked, fit: Curve, when: str) -> None:
    page.heading("The limits of recovery", when=when)
    for setting in ("recovery_low", "recovery_high", "lcmrl_confidence"):
        page.step(f"[{setting}_used]", words="typed in on Method")
    page.step(fit("[~lcmrl_t]"), words="two-sided, from a table, for P_R and ν")
    page.heading(
        "The limit, put back",
        "It is right if R_lower equals R_min or R_upper equals R_max, and the other lies between those two.",
        when,
    )
    page.step(fit("[~lcmrl]"), "LCMRL", _SEARCHED)
    worked_band(page, fit, "lcmrl_", "R")
    page.steps(fit("[~lower_recovery]"), fit("[~upper_recovery]"))


def _din_detection(page: Worked, fit: Curve, when: str) -> None:
    page.heading("The decision and detection limits", when=when)
    page.step("[din_risk_used]", words="typed in on Method")
    page.step("[din_t]", words="from a table, for α and ν")
    page.step("[din_zero]")
    worked_band(page, fit, "blank_", "0", height=False)
    page.steps("[din_decision]", "[din_detection]")


def _din_quantitation(page: Worked, fit: Curve, when: str) -> None:
    page.heading("The limit, put back", "It is right if H_3 equals x_Q.", when)
    page.step("[din_risk_used]", words="typed in on Method")
    page.step("[din_t_two]", words="from a table, for α and ν")
    page.step("[din_loq]", "Quantitation limit", _SEARCHED)
    worked_band(page, fit, "loq_", "Q", height=False)
    page.step("[din_loq_widths]", "Three half-widths there")


def _mdl(page: Worked) -> None:
    page.heading("The spikes")
    page.step("[mdl_level_used]", words="typed in, or else the lowest level above zero")
    worked_calibration_in_brief(page)
    worked_spikes(page, "Spike", "[spike.mdl_spike]", '[spike.mdl_spike]<>""', _MOST_FOR_MDL)
    page.steps("[mdl_spikes]", "[mdl_spike_sd]")
    page.step("[mdl_spike_t]", words="one-sided, from a table, for 99 % and n_S − 1")
    page.step("[mdl_of_spikes]")
    page.heading("The blanks", when="[mdl_count]>0")
    worked_spikes(page, "Blank", "[spike.mdl_blank]", '[spike.mdl_blank]<>""', _MOST_FOR_MDL)
    page.steps("[mdl_absent]", "[mdl_count]", "[mdl_blank_mean]", "[mdl_blank_sd]")
    page.step("[mdl_blank_t]", words="one-sided, from a table, for 99 % and n_B − 1")
    page.steps("[mdl_rank]", "[mdl_of_blanks]")
    page.heading("The MDL")
    page.step("[mdl]")
