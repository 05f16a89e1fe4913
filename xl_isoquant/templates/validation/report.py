"""The Report, for an accreditation assessor: the conclusion first, then the evidence for it."""

from xl_isoquant.functions.accuracy_profile import NOT_VALID, VALID
from xl_isoquant.functions.series_calibration import SIGNIFICANCE
from xl_isoquant.sheets import COMPLETE, Book, Sheet, Step, as_text, plus_minus, significant
from xl_isoquant.templates.validation.charts import linearity_chart, profile_chart, residual_chart
from xl_isoquant.templates.validation.inputs import BEST, FUNCTIONS, LEVELS, SERIES, WITH, WITHOUT
from xl_isoquant.templates.validation.profiles import INDEXES
from xl_isoquant.templates.validation.results import function_name

_UNIT = 'IF([unit]="",""," "&[unit])'
_SIGNED = "+0.0;-0.0;0.0"
_NONE = '"Not available."'


def report(book: Book) -> None:
    sheet = book.report
    _conclusion(book)
    sheet.charts(profile_chart(), lines=17)
    _accuracy(sheet)
    _trueness(sheet)
    _linearity(sheet)
    _ranking(sheet)
    _matrix(sheet)
    _calibration(sheet)


def _span(call: str) -> str:
    return f'{as_text(f"[{call}.lloq]", 4)}&" to "&{as_text(f"[{call}.uloq]", 4)}&{_UNIT}'


def _conclusion(book: Book) -> None:
    sheet = book.report
    within = 'IF(COUNT([level.own_limit])>0,"the acceptance limits","±"&[limit]&" % of the true value")'
    promise = (
        'IF([confidence]="",[beta]&" % of future results are expected to lie within ",'
        '"with "&[confidence]&" % confidence, at least "&[beta]&'
        f'" % of future results will lie within ")&{within}'
    )
    extent = (
        'IF([level_count]=1,", the one level studied",IF([valid.range_index]=1,", the whole range studied",'
        'IF([valid.range_count]>1,", the widest of "&[valid.range_count]&'
        '" separate parts of the range studied",'
        '", which is only part of the range studied")))'
    )
    where = (
        f'IF([valid.lloq]=[valid.uloq],"at "&{as_text("[valid.lloq]", 4)}&{_UNIT},"from "&{_span("valid")})'
    )
    finding = (
        'IF([valid.range_count]=0,"not valid at any level: nowhere do both tolerance limits lie within "&'
        f"{within},"
        f'"valid "&{where}&{extent}&": "&{promise})'
    )
    opening = (
        f'IF([input_digest]="{COMPLETE}","The method is ",'
        '"Provisional, until the input is complete: the method is ")'
    )
    kind = 'IF([both_kinds]="yes","; calibrated "&[calibrate],"")'
    why = (
        f'IF([response_function]<>"{BEST}",", chosen by the analyst",'
        'IF([ranking.model#1]="","",", the best ranked"))'
    )
    sheet.heading("Conclusion")
    sheet.text("=[conclusion]", lines=3, strong=True)
    sentence = f'IF([valid.range_count]="","No conclusion yet: see Input above.",{opening}&{finding}&".")'
    book.support.fields(Step("conclusion", "Conclusion", sentence, text=True))
    sheet.fields(
        Step(
            "shown_limits",
            "Limits of quantitation",
            f'IF([valid.lloq]="","None","LLOQ "&{as_text("[valid.lloq]", 4)}&{_UNIT}&"; ULOQ "'
            f"&{as_text('[valid.uloq]', 4)}&{_UNIT})",
            text=True,
        ),
        Step(
            "shown_criteria",
            "Criteria",
            '"λ = ±"&[limit]&" %"&IF(COUNT([own_limits.limit])>0,'
            '", unless a level has its own","")&"; β = "&[beta]'
            '&" %; "&IF([confidence]="","beta-expectation limits","beta-content limits, "&'
            '[confidence]&" % confidence")',
            text=True,
        ),
        Step(
            "shown_design",
            "Design",
            '"Results: "&[result_count]&"; series: "&[series_count]&"; levels: "&[level_count]'
            '&IF([named_levels]="yes",", weighed one by one","")',
            text=True,
        ),
        Step(
            "shown_function",
            "Response function",
            'IF([direct]="yes","None: a direct method",IF([chosen_function]="",'
            f'"",[chosen_function]&{why}&{kind}))',
            text=True,
        ),
        Step("shown_cautions", "Cautions", _cautions(), text=True),
    )


def _cautions() -> str:
    """What an assessor should know of a study whose input is complete."""
    calibrated = 'AND(COUNT([fit.n])>0,COUNT([level.n])>0,[model]<>"origin")'
    lowest, highest = (
        "MIN([level.nominal])<0.9*MAX([fit.lowest])",
        "MAX([level.nominal])>1.1*MIN([fit.highest])",
    )
    cases = (
        ("COUNTIF([level.p],2)>0", "A level has only two series."),
        ("COUNTIF([main.ms_within],0)>0", "A level's replicates are identical: rounded?"),
        (f"AND({calibrated},OR({lowest},{highest}))", "A level lies outside the calibration."),
    )
    words = "&".join(f'IF({condition},"{caution} ","")' for condition, caution in cases)
    return f'IF({words}="","None",TRIM({words}))'


def _unless_below(value: str, smallest: float) -> str:
    return f'IF({value}<{smallest},"<{smallest}",{value})'


def _amount(name: str, label: str, call: str = "profile", digits: int = 4) -> Step:
    return Step(name, label, significant(f"[@{call}.{name}]", digits), unit="[unit]", width=4)


def _per_cent(name: str, label: str, format: str = "0.0", width: int = 3) -> Step:
    return Step(name, label, f"[@profile.{name}]", unit="%", format=format, width=width)


def _accuracy(sheet: Sheet) -> None:
    sheet.heading("Tolerance limits by level")
    sheet.table(
        "accuracy",
        LEVELS,
        _amount("nominal", "Introduced"),
        _amount("low", "Lower"),
        _amount("high", "Upper"),
        _per_cent("low_pct", "Lower", _SIGNED),
        _per_cent("high_pct", "Upper", _SIGNED),
        _per_cent("limit", "Accepted", "±General", 4),
        Step(
            "risk",
            "Risk",
            f'IF([@profile.risk]="","",{_unless_below("100*[@profile.risk]", 0.1)})',
            unit="%",
            format="0.0",
            width=3,
        ),
        _per_cent("expanded_pct", "U, k = 2"),
        Step(
            "verdict",
            "Verdict",
            'IF([@profile.verdict]="","one series",[@profile.verdict])',
            text=True,
            width=4,
            good=(VALID,),
            bad=(NOT_VALID, "one"),
        ),
        when='[@profile.nominal]<>""',
    )


def _trueness(sheet: Sheet) -> None:
    sheet.heading(
        "Trueness and precision by level",
        "r: repeatability. IP: intermediate precision. Per cent is of the concentration introduced.",
    )
    sheet.table(
        "trueness",
        LEVELS,
        _amount("nominal", "Introduced"),
        Step("n", "Results; series", '[@profile.n]&"; "&[@profile.n_series]', width=3),
        _amount("mean", "Mean found"),
        _per_cent("bias_pct", "Bias", _SIGNED),
        _per_cent("recovery", "Recovery", width=4),
        _amount("s_r", "s_r", digits=3),
        _per_cent("rsd_r", "CV_r"),
        _amount("s_ip", "s_IP", digits=3),
        _per_cent("rsd_ip", "CV_IP"),
        when='[@profile.nominal]<>""',
    )


def _linearity(sheet: Sheet) -> None:
    slope, intercept = (plus_minus(f"[linearity.{c}]", f"[linearity.u_{c}]") for c in ("slope", "intercept"))
    sheet.heading("Linearity")
    sheet.text(
        f'=IF([linearity.slope]="",{_NONE},"Found against introduced: slope "&'
        f'{slope}&", intercept "&{intercept}'
        f'&{_UNIT}&" (standard uncertainties), r² = "&FIXED([linearity.r2],4)&".")'
    )
    sheet.charts(linearity_chart(), residual_chart(), lines=14)


def _calibration(sheet: Sheet) -> None:
    def figure(name: str, label: str, digits: int = 4) -> Step:
        return Step(name, label, significant(f"[@fits.{name}]", digits), width=4)

    def tested(name: str, label: str, format: str = "") -> Step:
        """With no format, a p-value."""
        value = f"[@fits.{name}]"
        shown = value if format else _unless_below(value, 0.001)
        return Step(name, label, f'IF({value}="","–",{shown})', format=format or "0.000", width=3)

    def finding(column: str, holds: str, fails: str, untested: str) -> str:
        made, failed = f"COUNT([fits.{column}])", f'COUNTIF([fits.{column}],"<"&{SIGNIFICANCE})'
        return (
            f'IF({made}=0,"{untested}. ",IF({failed}=0,"{holds}. ","{fails} in "&'
            f'{failed}&" of "&{made}&" series. "))'
        )

    findings = (
        finding(
            "lack_of_fit_p", "No lack of fit shows", "The curve lacks fit", "Lack of fit cannot be tested"
        ),
        finding(
            "shapiro_p",
            "The residuals pass as normal",
            "The residuals are not normal",
            "Normality cannot be tested",
        ),
        finding(
            "bartlett_p",
            "Their variances pass as equal",
            "Their variances differ",
            "Their variances cannot be compared",
        ),
    )
    series = Step("series", "Series", "[@fits.series]", text=True, width=4)
    sheet.heading("Calibration by series", '=IF([direct]="yes","A direct method has no calibration.","")')
    sheet.table(
        "curves",
        SERIES,
        series,
        figure("intercept", "Intercept"),
        figure("slope", "Slope"),
        Step(
            "curvature",
            "Curvature",
            f'IF(N([@fits.curvature])=0,"–",{significant("[@fits.curvature]", 4)})',
            width=4,
        ),
        tested("r2", "r²", "0.00000"),
        figure("ms_regression", "Model variance"),
        figure("ms_residual", "Residual variance"),
        figure("f", "F"),
        when='[@fits.series]<>""',
    )
    closing = f"Each test is at {100 * SIGNIFICANCE:g} %. The conclusion rests on the profile, not on these."
    sheet.heading("Tests of the calibration")
    sheet.text(f'=IF(COUNT([fits.slope])=0,{_NONE},{"&".join(findings)}&"{closing}")', lines=2)
    sheet.table(
        "curve_tests",
        SERIES,
        series,
        Step("n", "Standards", "[@fits.n]", width=4),
        tested("p", "Regression p"),
        tested("lack_of_fit_p", "Lack of fit p"),
        tested("shapiro_w", "Shapiro-Wilk W", "0.0000"),
        tested("shapiro_p", "Shapiro-Wilk p"),
        tested("bartlett_chi2", "Bartlett χ²", "0.000"),
        tested("bartlett_p", "Bartlett p"),
        when='[@fits.series]<>""',
    )


def _ranking(sheet: Sheet) -> None:
    sheet.heading("Response functions, best first", "Ranked by each index in turn. 1 is best.")
    sheet.table(
        "functions",
        len(FUNCTIONS),
        Step("name", "Function", function_name("[@ranking.model]", "[@ranking.weights]"), text=True, width=5),
        *(
            Step(name, label.split()[0], f"[@ranking.{name}]", format="0.0000", width=3.6)
            for name, label in INDEXES.items()
        ),
        _amount("lloq", "LLOQ", "ranking"),
        _amount("uloq", "ULOQ", "ranking"),
        Step(
            "remark",
            "Remark",
            'IF([@ranking.range_index]="","not usable",IF([@name]=[chosen_function],"used",'
            'IF([@ranking.lloq]="","not valid","")))',
            text=True,
            width=4.5,
            good=("used",),
        ),
        when='[@ranking.model]<>""',
    )


def _matrix(sheet: Sheet) -> None:
    def valid(call: str) -> str:
        return (
            f'IF([{call}.range_count]="","no profile",IF([{call}.range_count]=0,'
            f'"valid nowhere","valid from "&{_span(call)}))'
        )

    p = 'IF([matrix.p]<0.001,"p < 0.001","p = "&FIXED([matrix.p],3))'
    effect = (
        'IF([matrix.effect_pct]="",""," Standards in matrix read "&FIXED(ABS([matrix.effect_pct]),1)'
        '&IF([matrix.effect_pct]<0," % low"," % high")&" on the curves without.")'
    )
    test = (
        'IF([matrix.verdict]="",'
        '"No test: it needs series with curves of both kinds, and scatter about them.",'
        'IF([matrix.verdict]="significant","The matrix changes the curves (",'
        f'"No matrix effect shows (")&{p}&")."&{effect})'
    )
    other = f'IF([calibrate]="{WITH} matrix","{WITHOUT}","{WITH}")'
    sheet.heading("Matrix")
    sheet.fields(
        Step(
            "shown_matrix",
            "Matrix effect",
            f'IF([both_kinds]="yes",{test},'
            '"Not studied: it needs calibration standards with and without matrix.")',
            text=True,
            lines=2,
        ),
        Step(
            "shown_ranges",
            "Either calibration",
            f'IF([both_kinds]="yes","Calibrated "&[calibrate]&": "&{valid("valid")}&'
            f'". Calibrated "&{other}&" matrix: "'
            f'&{valid("other_valid")}&".","Not studied.")',
            text=True,
            lines=2,
        ),
    )
