"""The sheet Checks limits: whether the data can give each limit, and the Report's remark on it."""

from xl_isoquant.core.limits import FEWEST_FOR_MDL
from xl_isoquant.sheets import Book, Sheet, Step, first_that_holds
from xl_isoquant.steps.curve import Curve
from xl_isoquant.templates.limits.studies import CALIBRATION, RECOVERY, STUDIES, Study, din_line

Case = tuple[str, str]

_TOO_SCATTERED = "No limit lies within the range, because the scatter is too large beside the slope."
_CAUTIONS = (
    ('[~widened]="yes"', "Caution: the curve lacks fit. Make the range narrower."),
    (
        'IF([~sd_slope_p]="",FALSE,AND([~weights]="none",[~sd_slope_p]<0.05))',
        "Caution: the scatter is not constant. Try the weights sd-line.",
    ),
)


def checks_limits(book: Book) -> None:
    sheet = book.add_sheet("Checks limits", after=book.checks)
    for study in STUDIES:
        sheet.heading(f"Hubaux-Vos, from the {study.kind} curve")
        _hubaux_vos(sheet, study.curve(book), study)
    sheet.heading("LCMRL")
    _lcmrl(sheet, RECOVERY.curve(book))
    sheet.heading("DIN 32645")
    _din(sheet, din_line(book))
    sheet.heading("MDL")
    _mdl(sheet)


def _no_data(study: Study) -> str:
    return f"There are no data from a {study.kind} study."


def _state(name: str, fit: Curve, study: Study, *more: Case) -> Step:
    """`OK` if the curve has a band that can give this limit."""
    cases = first_that_holds(
        ("[~count]=0", _no_data(study)),
        (
            f"NOT({fit.ready})",
            "No limit is given, because the curve cannot be fitted. The line Input says why.",
        ),
        ("[~direction]=0", "No limit is given, because the curve is flat."),
        ("[~ss_residual]=0", "No limit is given, because the points have no scatter about the curve."),
        *more,
    )
    return Step(name, "Can the band give it?", cases, text=True)


def _remark(name: str, label: str, state: str, *cases: Case) -> Step:
    formula = first_that_holds((f'{state}<>"OK"', f"={state}"), *cases, otherwise="")
    return Step(name, label, formula, text=True)


def _cautions(fit: Curve) -> list[Case]:
    return [*_CAUTIONS, (fit.few_replicates, "Caution: the weights sd-line need more replicates.")]


def _with_lowest_level(name: str, finding: str, limit: str) -> Step:
    """The finding, and whether the limit is below every level but the blank."""
    below = f'IF({limit}="",FALSE,{limit}<N([~lowest_spike])*(1-1E-9))'
    formula = f'TRIM({finding}&IF({below}," The limit is below the lowest level.",""))'
    return Step(name, "Remark", formula, text=True)


def _hubaux_vos(sheet: Sheet, fit: Curve, study: Study) -> None:
    obstacles = (
        (
            'AND([~weights]="sd-line",N([~sd_intercept])<=0)',
            "No limit is given, because the standard deviation line is not above zero for a blank.",
        ),
        (
            "AND(N([~turn])>0,N([~turn])<([~lowest]+[~highest])/2)",
            "No limit is given, because the quadratic turns near zero.",
        ),
    )
    fit.fields(
        sheet,
        _state("hv_state", fit, study, *obstacles),
        _remark("hv_finding", "Finding", "[~hv_state]", ('[~limit]=""', _TOO_SCATTERED), *_cautions(fit)),
        _with_lowest_level("hv_remark", "[~hv_finding]", "[~limit]"),
    )


def _lcmrl(sheet: Sheet, fit: Curve) -> None:
    findings = (
        ("[~top_recovery]<[recovery_low_used]", "No limit exists, because the recovery itself is too low."),
        ("[~top_recovery]>[recovery_high_used]", "No limit exists, because the recovery itself is too high."),
        ('[~lcmrl]=""', "No limit exists, because the band is still too wide at the highest spike."),
        *_cautions(fit),
        ('[lower_crossing]=""', "The band has only one crossing: results near zero are too high."),
        ('[upper_crossing]=""', "The band has only one crossing: results near zero are too low."),
    )
    fit.fields(
        sheet,
        _state("lcmrl_state", fit, RECOVERY),
        _remark("lcmrl_finding", "Finding", "[~lcmrl_state]", *findings),
        _with_lowest_level("lcmrl_remark", "[~lcmrl_finding]", "[~lcmrl]"),
    )


def _din(sheet: Sheet, fit: Curve) -> None:
    doubts = (
        (
            'IF([~lack_of_fit_p]="",FALSE,[~lack_of_fit_p]<0.05)',
            "Caution: DIN 32645 assumes a straight line, but a straight line lacks fit here.",
        ),
        (
            'IF([cal_low_sd_slope_p]="",FALSE,[cal_low_sd_slope_p]<0.05)',
            "Caution: DIN 32645 assumes constant scatter, but here it changes with the concentration.",
        ),
    )
    limits = {"decision": "decision", "detection": "detection", "loq": "quantitation"}
    remarks = (
        _remark(
            f"{name}_remark",
            f"Remark on the {label} limit",
            "[~band_state]",
            (f'[~{name}]=""', _TOO_SCATTERED),
            *doubts,
        )
        for name, label in limits.items()
    )
    fit.fields(sheet, _state("band_state", fit, CALIBRATION), *remarks)


def _mdl(sheet: Sheet) -> None:
    spikes, because = "[spike.mdl_spike]", "No limit is given, because"
    state = first_that_holds(
        ("COUNT([spike.conc])=0", _no_data(RECOVERY)),
        (
            f'COUNT({spikes})+COUNTIF({spikes},"n.d.")=0',
            f"{because} there are no spikes at the chosen level.",
        ),
        (
            f'OR(COUNTIF({spikes},"n.d.")>0,MIN({spikes})<=0)',
            f"{because} the result of a spike is not above zero. Choose a higher level.",
        ),
        (
            f"COUNT({spikes})<{FEWEST_FOR_MDL}",
            f"{because} the MDL needs {FEWEST_FOR_MDL} spikes at one level.",
        ),
        (f"MAX({spikes})-MIN({spikes})<=1E-13*MAX({spikes})", f"{because} the spikes have no scatter."),
        ("AND([mdl_count]=1,[mdl_absent]=0)", f"{because} a single blank has no standard deviation."),
    )
    findings = (
        (
            "[mdl]>[mdl_spike_mean]",
            "Caution: the MDL is above the mean of the spikes. Choose a higher level.",
        ),
        ("[mdl_spike_mean]>10*[mdl]", "Caution: the spikes are more than ten times the MDL."),
        (f"[mdl_count]<{FEWEST_FOR_MDL}", f"Caution: there are fewer than {FEWEST_FOR_MDL} blanks."),
        ("[mdl]>[mdl_of_spikes]", "It is set by the blanks."),
    )
    remark = first_that_holds(
        ('[mdl_state]<>"OK"', "=[mdl_state]"), *findings, otherwise="It is set by the spikes."
    )
    sheet.fields(
        Step("mdl_state", "Can the data give it?", state, text=True),
        Step("mdl_remark", "Remark", remark, text=True),
    )
