"""The Report, for an accreditation assessor: the conclusion, then the profile on which it rests."""

from xl_isoquant.functions.accuracy_profile import NOT_VALID, VALID
from xl_isoquant.sheets import COMPLETE, Book, Sheet, Step, counted, first_that_holds, once
from xl_isoquant.steps.rounding import as_text, significant
from xl_isoquant.templates.validation.charts import add_joined_levels, profile_chart
from xl_isoquant.templates.validation.inputs import BEST, LEVELS

UNIT = 'IF([unit]="",""," "&[unit])'
SIGNED = "+0.0;-0.0;0.0"
LEVELS_IN_USE = "COUNT([reported.nominal])"


def report(book: Book) -> None:
    book.verdict(_conclusion(), *_study(), _cautions())
    book.covered = '"the profile and the table"'
    add_joined_levels(book.support)
    book.report.charts(profile_chart(), lines=15)
    _accuracy(book.report)


def span(call: str) -> str:
    return f'{as_text(f"[{call}.lloq]", 4)}&" to "&{as_text(f"[{call}.uloq]", 4)}&{UNIT}'


def amount(name: str, label: str, call: str = "profile", digits: int = 4) -> Step:
    return Step(name, label, significant(f"[@{call}.{name}]", digits), unit="[unit]", width=4)


def per_cent(name: str, label: str, format: str = "0.0", width: int = 3) -> Step:
    return Step(name, label, f"[@profile.{name}]", unit="%", format=format, width=width)


def _conclusion() -> Step:
    within = once(
        "The limits",
        'IF(COUNT([level.own_limit])>0,"the acceptance limits","±"&[limit]&" % of the true value")',
    )
    promise = (
        'IF([confidence]="",[beta]&" % of future results are expected to lie within ",'
        '"with "&[confidence]&" % confidence, at least "&[beta]&'
        f'" % of future results will lie within ")&{within}'
    )
    extent = first_that_holds(
        ("[level_count]=1", ", the one level studied"),
        ("[valid.range_index]=1", ", the whole range studied"),
        (
            "[valid.range_count]>1",
            '=", the widest of "&[valid.range_count]&" separate parts of the range studied"',
        ),
        otherwise=", which is only part of the range studied",
    )
    where = f'IF([valid.lloq]=[valid.uloq],"at "&{as_text("[valid.lloq]", 4)}&{UNIT},"from "&{span("valid")})'
    finding = (
        'IF([valid.range_count]=0,"not valid at any level: nowhere do both tolerance limits lie within "&'
        f'{within},"valid "&{once("Where", where)}&'
        f'{once("How much", extent)}&": "&{once("Promise", promise)})'
    )
    opening = (
        f'IF([input_state]="{COMPLETE}","The method is ",'
        '"Provisional, until the input is complete: the method is ")'
    )
    return Step(
        "conclusion",
        "Conclusion",
        'IF([valid.range_count]="","No conclusion can be drawn yet. The line Input says why.",'
        f'{opening}&{finding}&".")',
        text=True,
        lines=3,
        good=("The method is valid",),
        bad=("The method is not", "Provisional"),
    )


def _study() -> list[Step]:
    lloq, uloq = (f"{as_text(f'[valid.{end}]', 4)}&{UNIT}" for end in ("lloq", "uloq"))
    criteria = (
        '"λ = ±"&[limit]&" %"&IF(COUNT([own_limits.limit])>0,", unless a level has its own","")&'
        '"; β = "&[beta]&" %; "&IF([confidence]="","beta-expectation limits",'
        '"beta-content limits with "&[confidence]&" % confidence")'
    )
    design = (
        f'{counted("[result_count]", "result")}&" in "&[series_count]&" series, at "&'
        f'{counted("[level_count]", "level")}&IF([named_levels]="yes",", weighed one by one","")'
    )
    why = first_that_holds(
        (f'[response_function]<>"{BEST}"', ", chosen by the analyst"),
        ('[ranking.model#1]=""', ""),
        otherwise=", the best ranked",
    )
    kind = 'IF([both_kinds]="yes","; calibrated "&[calibrate],"")'
    function = first_that_holds(
        ('[direct]="yes"', "None, as this is a direct method"),
        ('[chosen_function]=""', ""),
        otherwise=f"=[chosen_function]&{why}&{kind}",
    )
    limits = f'IF([valid.lloq]="","None","LLOQ "&{lloq}&"; ULOQ "&{uloq})'
    return [
        Step("shown_limits", "Limits of quantitation", limits, text=True),
        Step("shown_criteria", "Criteria", criteria, text=True),
        Step("shown_design", "Design", design, text=True),
        Step("shown_function", "Response function", function, text=True),
    ]


def _cautions() -> Step:
    """What an assessor should know of a study whose input is complete."""
    calibrated = 'SUM([fit.count])>0,COUNT([level.n])>0,[model]<>"origin"'
    outside = "MIN([level.nominal])<0.9*MAX([fit.lowest]),MAX([level.nominal])>1.1*MIN([fit.highest])"
    cases = (
        ("COUNTIF([level.p],2)>0", "A level has only two series."),
        (
            "COUNTIF([main_anova.ms_within],0)>0",
            "A level has identical replicates, which may have been rounded.",
        ),
        (f"AND({calibrated},OR({outside}))", "A level lies outside the range of the calibration standards."),
    )
    words = once("The cautions", "&".join(f'IF({holds},"{caution} ","")' for holds, caution in cases))
    return Step("shown_cautions", "Cautions", f'IF({words}="","None",TRIM({words}))', text=True, lines=2)


def _accuracy(sheet: Sheet) -> None:
    risk = 'IF([@profile.risk]="","",IF(100*[@profile.risk]<0.1,"<0.1",100*[@profile.risk]))'
    sheet.heading(
        "Tolerance limits by level",
        "The risk is the probability of a result outside the accepted error. U is the expanded uncertainty.",
    )
    sheet.table(
        "accuracy",
        LEVELS,
        amount("nominal", "Introduced"),
        amount("low", "Lower limit"),
        amount("high", "Upper limit"),
        per_cent("low_pct", "Lower", SIGNED),
        per_cent("high_pct", "Upper", SIGNED),
        per_cent("limit", "Accepted error", "±General", 4),
        Step("risk", "Risk", risk, unit="%", format="0.0", width=3),
        per_cent("expanded_pct", "U, k = 2"),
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
        used_rows=LEVELS_IN_USE,
    )
