"""The Audit steps of the limits, each with the reason where it does not exist."""

from xl_isoquant.core.limits import BLANKS_FOR_PERCENTILE, FEWEST_FOR_MDL
from xl_isoquant.sheets import Book, Sheet, Step, first_that_holds
from xl_isoquant.templates.curves.fit import Fit, quadratic_root
from xl_isoquant.templates.curves.roots import audit_root, positive_at_top
from xl_isoquant.templates.limits.inputs import CALIBRATION, RECOVERY, curve, setting

_ROOT = "Each root is found by a scan and by halving, then put back in its equation."
_SCATTER = "none within the range: the scatter is too large beside the slope"
_UNIT = "[unit]"


def din_line(book: Book) -> Fit:
    low = curve(book, CALIBRATION, "low")
    return Fit(
        "din",
        low.x,
        low.y,
        low.rows,
        model='"linear"',
        weights='"none"',
        models=["linear"],
        weightings=["none"],
    )


def audit(book: Book) -> None:
    sheet = book.audit
    for study in (CALIBRATION, RECOVERY):
        sheet.heading(f"Hubaux-Vos, from the {study.title.lower()} curve", _ROOT)
        _hubaux_vos(sheet, curve(book, study, "low"))
    sheet.heading("LCMRL", _ROOT)
    _lcmrl(sheet, curve(book, RECOVERY, "low"))
    sheet.heading("DIN 32645", _ROOT)
    _din(sheet, din_line(book))
    sheet.heading("MDL")
    _mdl(sheet)


def _obstacle(name: str, fit: Fit, *more: tuple[str, str]) -> Step:
    """`OK` if the curve has a band that can give this limit."""
    cases = first_that_holds(
        ("[~count]=0", "no data"),
        (f"NOT({fit.ready})", "the curve cannot be fitted: see Input"),
        ("[~direction]=0", "the curve is flat"),
        ("[~ss_residual]=0", "the points have no scatter about the curve"),
        *more,
    )
    return Step(name, "Can the band give it?", cases, text=True, when="")


def _remark(obstacle: str, *cases: tuple[str, str]) -> str:
    return f'IF({obstacle}<>"OK",{obstacle},{first_that_holds(*cases, otherwise="")})'


def _cautions(fit: Fit) -> list[tuple[str, str]]:
    return [
        ('[~widened]="yes"', "caution: the curve lacks fit; narrow the range"),
        (
            f'IF([~sd_slope_p]="",FALSE,AND({fit.weights}="none",[~sd_slope_p]<0.05))',
            "caution: the scatter is not constant; consider sd-line",
        ),
        (fit.few_replicates, "caution: few replicates for sd-line"),
    ]


def _flagged(remark: str, limit: str) -> str:
    """The remark, and whether the limit is below every level but the blank."""
    below = f'IF({limit}="",FALSE,{limit}<N([~lowest_spike])*(1-1E-9))'
    return f'{remark}&IF({below},IF({remark}="","","; ")&"below the lowest level","")'


def _hubaux_vos(sheet: Sheet, fit: Fit) -> None:
    obstacle = _obstacle(
        "hv_state",
        fit,
        (
            f'AND({fit.weights}="sd-line",N([~sd_intercept])<=0)',
            "the standard deviation line is not positive at zero",
        ),
        ("AND(N([~turn])>0,N([~turn])<([~lowest]+[~highest])/2)", "the quadratic turns near zero"),
    )
    possible = fit('[~hv_state]="OK"')
    level = quadratic_root("[~slope]", "N([~curvature])", "[~direction]*[~blank_width]", "[~direction]")
    fit.fields(
        sheet,
        obstacle,
        Step("top", "End of the search", "IF(N([~turn])>0,MIN([~turn],[~highest]),[~highest])", unit=_UNIT),
        Step("blank_width", "Half-width at zero", f"[~t]*{fit.band_sd('0')}"),
        Step(
            "critical_response",
            "Upper prediction limit at zero",
            "[~intercept]+[~direction]*[~blank_width]",
            source="Fig. 3",
            check="[~detection.critical_response]",
            scale="[~blank_width]",
        ),
        Step(
            "critical_level",
            "Critical level",
            f'IFERROR(IF({level}<[~top],{level},""),"")',
            unit=_UNIT,
            check="[~detection.critical_level]",
        ),
        Step(
            "hv_remark",
            "Remark",
            _flagged(_remark("[~hv_state]", ('[~limit]=""', _SCATTER), *_cautions(fit)), "[~limit]"),
            text=True,
            when="",
        ),
        when=possible,
    )

    def excess(x: str) -> str:
        return fit(f"[~direction]*({fit.value(x)}-[~critical_response])-[~t]*{fit.band_sd(x)}")

    label = "Detection limit: the lower limit reaches that"
    root = Step(fit("~limit"), label, unit=_UNIT, source="Fig. 3", check=fit("[~detection.limit]"))
    audit_root(sheet, root, fit("[~top]"), excess, possible)


def _lcmrl(sheet: Sheet, fit: Fit) -> None:
    possible = fit('[~lcmrl_state]="OK"')
    low, high = positive_at_top("lower_crossing"), positive_at_top("upper_crossing")
    recovery = f"100*{fit.value('[~highest]')}/[~highest]"
    remark = _remark(
        "[~lcmrl_state]",
        (f"{recovery}<[~lowest_recovery]", "none: the recovery itself is too low"),
        (f"{recovery}>[~highest_recovery]", "none: the recovery itself is too high"),
        ('[~lcmrl]=""', "none: the band is still too wide at the highest spike"),
        *_cautions(fit),
        ('[lower_crossing]=""', "one crossing: biased high near zero"),
        ('[upper_crossing]=""', "one crossing: biased low near zero"),
    )
    fit.fields(
        sheet,
        _obstacle("lcmrl_state", fit),
        Step("lowest_recovery", "Lowest recovery", setting("recovery_low"), unit="%", when=""),
        Step("highest_recovery", "Highest recovery", setting("recovery_high"), unit="%", when=""),
        Step(
            "lcmrl_t",
            "Student factor",
            f"TINV(1-{setting('lcmrl_confidence')}/100,[~df])",
            symbol="t",
            when="N([~df])>0",
        ),
        Step(
            "lcmrl",
            "LCMRL: the higher crossing",
            f'IF(OR({low},{high}),"",MAX(N([lower_crossing]),N([upper_crossing])))',
            unit=_UNIT,
            source="Fig. 4",
            check="[reporting.lcmrl]",
        ),
        Step("lcmrl_remark", "Remark", _flagged(remark, "[~lcmrl]"), text=True, when=""),
        when=possible,
    )
    for name, sign, limit in (("lower", "-", "[~lowest_recovery]"), ("upper", "", "[~highest_recovery]")):

        def excess(x: str, sign: str = sign, limit: str = limit) -> str:
            return fit(f"{sign}({fit.value(x)}-{limit}/100*{x})+[~lcmrl_t]*{fit.band_sd(x)}")

        label = f"The {name} limit meets its recovery line at"
        root = Step(
            f"{name}_crossing", label, unit=_UNIT, source="Fig. 4", check=f"[reporting.{name}_crossing]"
        )
        audit_root(sheet, root, fit("[~highest]"), excess, possible, last=True)


def _din(sheet: Sheet, fit: Fit) -> None:
    def within(name: str, label: str, times: int) -> Step:
        limit = f"{times}*[~t]*{fit.band_sd('0')}/ABS([~slope])"
        return Step(
            name, label, f'IF({limit}<[~highest],{limit},"")', unit=_UNIT, check=f"[din_limits.{name}]"
        )

    possible, risk = '[din_band_state]="OK"', f"{setting('din_risk')}/100"
    doubts = [
        (
            'IF([~lack_of_fit_p]="",FALSE,[~lack_of_fit_p]<0.05)',
            "caution: DIN assumes a straight line; it lacks fit",
        ),
        (
            'IF([~sd_slope_p]="",FALSE,[~sd_slope_p]<0.05)',
            "caution: DIN assumes constant scatter, but it changes",
        ),
    ]
    fit.fields(
        sheet,
        _obstacle("band_state", fit),
        Step("t", "Student factor, one-sided", f"TINV(2*{risk},[~df])"),
        Step("t_two", "Student factor, two-sided", f"TINV({risk},[~df])"),
        within("critical_level", "Decision limit: t times the SD at zero, over the slope", 1),
        within("din_limit", "Detection limit: twice that", 2),
        *(
            Step(
                f"{name}_remark",
                f"Remark on the {label} limit",
                _remark("[~band_state]", (f'[~{name}]=""', _SCATTER), *doubts),
                text=True,
                when="",
            )
            for name, label in (
                ("critical_level", "decision"),
                ("din_limit", "detection"),
                ("loq", "quantitation"),
            )
        ),
        when=possible,
    )
    root = Step(
        "din_loq", "Quantitation limit: three times its half-width", unit=_UNIT, check="[din_limits.loq]"
    )
    audit_root(
        sheet,
        root,
        "[din_highest]",
        lambda x: fit(f"{x}*ABS([~slope])-3*[~t_two]*{fit.band_sd(x)}"),
        possible,
    )


def _mdl(sheet: Sheet) -> None:
    spikes, blanks = "[spike.mdl_spike]", "[spike.mdl_blank]"

    def t_times_sd(values: str) -> str:
        return f"TINV(0.02,COUNT({values})-1)*STDEV({values})"

    state = first_that_holds(
        ("COUNT([spike.conc])=0", "no data"),
        (f'COUNT({spikes})+COUNTIF({spikes},"n.d.")=0', "no spikes at that level"),
        (
            f'OR(COUNTIF({spikes},"n.d.")>0,MIN({spikes})<=0)',
            "a spike is not above zero: choose a higher level",
        ),
        (f"COUNT({spikes})<{FEWEST_FOR_MDL}", f"it needs {FEWEST_FOR_MDL} spikes at one level"),
        (f"MAX({spikes})-MIN({spikes})<=1E-13*MAX({spikes})", "the spikes have no scatter"),
        (f"AND(COUNT({blanks})=1,[mdl_absent]=0)", "one blank has no standard deviation"),
    )
    rank = f"IF([mdl_count]<{BLANKS_FOR_PERCENTILE},[mdl_count],INT((99*[mdl_count]+50)/100))-[mdl_absent]"
    ranked = f'IF({rank}>0,SMALL({blanks},{rank}),"")'
    of_blanks = f"IF([mdl_absent]=0,MAX(0,AVERAGE({blanks}))+{t_times_sd(blanks)},{ranked})"
    remark = first_that_holds(
        (f"[mdl]>AVERAGE({spikes})", "caution: above the spikes' mean; choose a higher level"),
        (f"AVERAGE({spikes})>10*[mdl]", "caution: the spikes are over ten times the MDL"),
        (f"[mdl_count]<{FEWEST_FOR_MDL}", f"caution: fewer than {FEWEST_FOR_MDL} blanks"),
        ("[mdl]>[mdl_of_spikes]", "set by the blanks"),
        otherwise="set by the spikes",
    )
    sheet.fields(
        Step("mdl_state", "Can the data give it?", state, text=True, when=""),
        Step("mdl_absent", "Blanks that are not detected", f'COUNTIF({blanks},"n.d.")', when=""),
        Step("mdl_count", "All blanks", f"COUNT({blanks})+[mdl_absent]", when=""),
        Step(
            "mdl_of_spikes",
            "From the spikes: t(0.99) times their SD",
            t_times_sd(spikes),
            unit=_UNIT,
            check="[method_limit.mdl_spikes]",
        ),
        Step(
            "mdl_of_blanks",
            "From the blanks",
            f'IF(COUNT({blanks})=0,"",{of_blanks})',
            unit=_UNIT,
            check="[method_limit.mdl_blanks]",
            scale="[mdl_of_spikes]",
        ),
        Step(
            "mdl",
            "MDL: the larger",
            "MAX([mdl_of_spikes],N([mdl_of_blanks]))",
            unit=_UNIT,
            check="[method_limit.mdl]",
        ),
        Step("mdl_remark", "Remark", f'IF([mdl_state]<>"OK",[mdl_state],{remark})', text=True, when=""),
        when='[mdl_state]="OK"',
    )
