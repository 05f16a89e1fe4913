"""The sheet Checks limits: whether the data can give each limit, and the Report's remark on it."""

from xl_isoquant.core.limits import FEWEST_FOR_MDL
from xl_isoquant.sheets import Book, Sheet, Step, first_that_holds
from xl_isoquant.steps.curve import Curve
from xl_isoquant.templates.limits import doubts
from xl_isoquant.templates.limits.doubts import Doubt
from xl_isoquant.templates.limits.inputs import ALWAYS
from xl_isoquant.templates.limits.studies import CALIBRATION, CURVES, RECOVERY, STUDIES, Study, din_line

Case = tuple[str, str]

_TOO_SCATTERED = "No limit lies within the range, because the scatter is too large beside the slope."


def checks_limits(book: Book) -> None:
    sheet, calibration = book.add_sheet("Checks limits", after=book.checks), CALIBRATION.curve(book)
    sheet.heading("The first reason to doubt each curve")
    for study, span in CURVES:
        fit = study.curve(book, span)
        fit.fields(sheet, _first_of("doubt", study.title(span), doubts.of_curve(fit, span)))
    of_spikes = [*doubts.of_spikes(), *doubts.of_reading(calibration)]
    sheet.fields(
        _first_of("spikes_doubt", "The results of the spikes", of_spikes),
        _first_of("band_doubt", "The band of the recovery study", doubts.of_recovery_band()),
    )
    for study in STUDIES:
        sheet.heading(f"Hubaux-Vos, from the {study.kind} curve")
        _hubaux_vos(sheet, study.curve(book), study)
    sheet.heading("LCMRL")
    _lcmrl(sheet, RECOVERY.curve(book))
    sheet.heading("DIN 32645")
    _din(sheet, din_line(book), doubts.against_din(book))
    sheet.heading("MDL")
    _mdl(sheet)


def _cases(reasons: list[Doubt], opening: str = "Caution: ") -> list[Case]:
    return [(doubts.holds(doubt.condition), f"{opening}{doubt.finding}.") for doubt in reasons]


def _first_of(name: str, label: str, reasons: list[Doubt]) -> Step:
    return Step(name, label, first_that_holds(*_cases(reasons), otherwise=""), text=True)


def _of_band(study: Study) -> list[Case]:
    """The doubts that every limit from this study's band inherits."""
    fields = ["[spikes_doubt]", "[~doubt]", "[band_doubt]"] if study is RECOVERY else ["[~doubt]"]
    return [(f'{field}<>""', f"={field}") for field in fields]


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


def _hubaux_vos(sheet: Sheet, fit: Curve, study: Study) -> None:
    obstacles = (
        (
            f'AND({fit.weights}="sd-line",N([~sd_intercept])<=0)',
            "No limit is given, because the standard deviation line is not above zero for a blank.",
        ),
        (
            f'AND({fit.weights}="two-component",N([~two_constant])<=0)',
            "No limit is given, because the scatter has no constant part. Add blanks.",
        ),
        (
            "AND(N([~turn])>0,N([~turn])<([~lowest]+[~highest])/2)",
            "No limit is given, because the quadratic turns near zero.",
        ),
    )
    findings = (
        ('[~limit]=""', _TOO_SCATTERED),
        *_of_band(study),
        *_cases(doubts.of_hubaux_vos(fit)),
        ("[~limit]<N([~lowest_spike])*(1-1E-9)", "The limit lies between the blanks and the lowest level."),
    )
    fit.fields(
        sheet,
        _state("hv_state", fit, study, *obstacles),
        _remark("hv_remark", "Remark", "[~hv_state]", *findings),
    )


def _lcmrl(sheet: Sheet, fit: Curve) -> None:
    findings = (
        ("[~top_recovery]<[recovery_low_used]", "No limit exists, because the recovery itself is too low."),
        ("[~top_recovery]>[recovery_high_used]", "No limit exists, because the recovery itself is too high."),
        ('[~lcmrl]=""', "No limit exists, because the band is still too wide at the highest spike."),
        *_of_band(RECOVERY),
        *_cases(doubts.of_lcmrl(fit)),
    )
    fit.fields(
        sheet,
        _state("lcmrl_state", fit, RECOVERY),
        _remark("lcmrl_remark", "Remark", "[~lcmrl_state]", *findings),
    )


def _din(sheet: Sheet, fit: Curve, reasons: list[Doubt]) -> None:
    why = first_that_holds(
        (f'[din_given]="{ALWAYS}"', ""), *_cases(reasons, "It is left out: "), otherwise=""
    )
    limits = {"decision": "decision", "detection": "detection", "loq": "quantitation"}
    remarks = (
        _remark(
            f"{name}_remark",
            f"Remark on the {label} limit",
            "[~band_state]",
            ('[~left_out]<>""', "=[~left_out]"),
            (f'[~{name}]=""', _TOO_SCATTERED),
            *_cases([*reasons, *doubts.of_din(fit, name)]),
        )
        for name, label in limits.items()
    )
    left_out = Step("left_out", "Why its limits are left out", why, text=True)
    fit.fields(sheet, _state("band_state", fit, CALIBRATION), left_out, *remarks)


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
        ('[spikes_doubt]<>""', "=[spikes_doubt]"),
        *_cases(doubts.of_mdl()),
        ("[mdl]>[mdl_of_spikes]", "It is set by the blanks."),
    )
    remark = first_that_holds(
        ('[mdl_state]<>"OK"', "=[mdl_state]"), *findings, otherwise="It is set by the spikes."
    )
    sheet.fields(
        Step("mdl_state", "Can the data give it?", state, text=True),
        Step("mdl_remark", "Remark", remark, text=True),
    )
