"""The Audit sheet: from each concentration found to the profile, the valid range and the linearity."""

from collections.abc import Iterable
from dataclasses import replace

from xl_isoquant.core.weighting import POWERS
from xl_isoquant.functions.accuracy_profile import NOT_VALID, VALID
from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.templates.validation import profiles
from xl_isoquant.templates.validation.curves import CHOSEN, read_off
from xl_isoquant.templates.validation.inputs import LEVELS, SERIES
from xl_isoquant.templates.validation.results import choice_steps
from xl_isoquant.templates.validation.screening import OTHER, USED


def audit(book: Book) -> None:
    sheet = book.audit
    sheet.heading(
        "The response function",
        "The steps run through the sheets Audit data, Audit curves and Audit found to this one. "
        "Audit ranking "
        "repeats them for each response function.",
    )
    function, *parts = choice_steps("", "ranked")
    power = "+".join(f'IF([weights]="{weights}",{POWERS[weights]},0)' for weights in ("1/x", "1/x2"))
    sheet.fields(
        replace(function, check="[chosen_function]"),
        *parts,
        Step("weight_power", "The weights are 1/x to the power", power, when='[can_fit]="yes"'),
    )
    _levels(book)
    _profile(sheet, "Trueness, precision and tolerance limits", "main", "found")
    _reported(sheet)
    sheet.heading("The valid range")
    sheet.fields(*_against("main", "valid", profiles.summary_steps("main")))
    _linearity(sheet)
    _profile(sheet, "The profile when calibrating with the other kind of standard", OTHER, OTHER)
    limits = [step for step in profiles.summary_steps(OTHER) if not step.name.endswith("index")]
    sheet.fields(*_against(OTHER, "other_valid", limits))


def _against(table: str, call: str, steps: Iterable[Step]) -> list[Step]:
    return [
        replace(
            step, check=f"[{call}.{step.name.removeprefix(f'{table}_')}]", scale="1" * ("index" in step.name)
        )
        for step in steps
    ]


def _levels(book: Book) -> None:
    squares = "SUM(IF([cell.level]=[#],[cell.n]^2,0))"
    neighbours = "INDEX([level.nominal],MIN([#]+1,[level_count]))-INDEX([level.nominal],MAX([#]-1,1))"
    book.audit.heading("The levels")
    book.audit.table(
        "level",
        LEVELS,
        Step(
            "nominal",
            "Introduced",
            "INDEX([met.nominal],MATCH([#],[met.level],0))",
            unit="[unit]",
            symbol="T",
        ),
        Step("n", "Results", "COUNTIF([result.level],[#])", symbol="N"),
        Step("p", "Series", "COUNTIF([cell.level],[#])", symbol="p"),
        Step(
            "replicates",
            "Replicates in a series",
            f"IF([@p]>1,([@n]-{squares}/[@n])/([@p]-1),[@n])",
            symbol="n",
            array=True,
        ),
        Step("own_limit", "Its own limit", 'IF([@own_limits.limit]="","",[@own_limits.limit])', unit="%"),
        Step("limit", "Acceptance limit", 'IF([@own_limit]="",[limit],[@own_limit])', unit="%", symbol="λ"),
        Step("reach", "Its part of the range", f"IF([level_count]=1,1,({neighbours})/2)", unit="[unit]"),
        Step("area", "Area between ±λ", "2*[@limit]*[@reach]"),
        when='[@met.level]<>""',
    )
    joinable = "AND(COUNT([level.p])>0,MIN([level.p])>1,SUM([met.twins])=0)"
    book.audit.fields(
        Step("can_join", "Every level has two series?", f'IF({joinable},"yes","no")', text=True)
    )
    book.problem(
        "Series at each level",
        "COUNTIF([level.p],1)>0",
        '="Data: level "&MATCH(1,[level.p],0)&'
        '" has only one series, so it has no tolerance limits. Add series'
        ' or, if the standards were weighed one by one, name their levels."',
    )


def _profile(sheet: Sheet, title: str, name: str, column: str) -> None:
    found, means = f"found.{column}", f"cell.{column}"
    sheet.heading(
        title,
        "If MSB ≤ MSW, s_B is 0 and s_r² is the variance of all results. The limits are m ± t·u "
        "(Hubert et al. "
        "2007) or, with a confidence, those of Hoffman and Kringle (2005).",
    )
    sheet.table(
        name,
        LEVELS,
        *profiles.precision_steps(found, means),
        *profiles.interval_steps(means),
        *profiles.range_steps(name),
        when=f'AND([@level.n]<>"",{profiles.is_complete(found)})',
    )


def _reported(sheet: Sheet) -> None:
    nominal = "[@level.nominal]"

    def step(
        name: str, label: str, formula: str, needs: str = "bias", unit: str = "", scale: str = ""
    ) -> Step:
        size = scale or {"%": "100", "[unit]": nominal, "": ""}[unit]
        check, when = f"[@profile.{name}]", f'[@main.{needs}]<>""'
        return Step(
            name, label, formula, when=when, unit=unit, check=check, scale=size, text=name == "verdict"
        )

    def relative(name: str, label: str, formula: str, needs: str) -> Step:
        return step(name, label, f"100*({formula})/{nominal}", needs, "%")

    def tail(sign: str) -> str:
        t = f"(({nominal}*[@level.limit]/100{sign}[@main.bias])/[@main.u])"
        beyond = f"BETADIST([@main.df]/([@main.df]+{t}^2),[@main.df]/2,0.5)/2"
        return f"IF({t}>0,{beyond},1-{beyond})"

    certain = f'IF([@main.verdict]="{VALID}",0,1)'
    sheet.heading("The figures that are reported")
    sheet.table(
        "reported",
        LEVELS,
        step("nominal", "Introduced", nominal, unit="[unit]"),
        step("n", "Results", "[@level.n]"),
        step("n_series", "Series", "[@level.p]"),
        step("mean", "Mean found", f"{nominal}+[@main.bias]", unit="[unit]"),
        relative("bias_pct", "Relative bias", "[@main.bias]", "bias"),
        relative("recovery", "Recovery", "[@mean]", "bias"),
        step("s_r", "Repeatability", "[@main.s_r]", "s_r", "[unit]"),
        step("s_ip", "Intermediate precision", "[@main.s_ip]", "s_ip", "[unit]"),
        relative("rsd_r", "Repeatability", "[@main.s_r]", "s_r"),
        relative("rsd_ip", "Intermediate precision", "[@main.s_ip]", "s_ip"),
        step("df", "Degrees of freedom", "[@main.df]", "df"),
        step("low", "Lower limit", f"{nominal}+[@main.centre]-[@main.half]", "half", "[unit]"),
        step("high", "Upper limit", f"{nominal}+[@main.centre]+[@main.half]", "half", "[unit]"),
        relative("low_pct", "Lower limit", "[@main.centre]-[@main.half]", "half"),
        relative("high_pct", "Upper limit", "[@main.centre]+[@main.half]", "half"),
        step("limit", "Acceptance limit", "[@level.limit]", unit="%"),
        step("u", "Standard uncertainty", "[@main.u]", "u", "[unit]"),
        relative("expanded_pct", "Expanded uncertainty, k = 2", "2*[@main.u]", "u"),
        step("risk", "Risk", f"IF([@main.u]=0,{certain},{tail('-')}+{tail('+')})", "u", scale="1"),
        replace(step("verdict", "Verdict", "[@main.verdict]", "verdict"), good=(VALID,), bad=(NOT_VALID,)),
    )


def _linearity(sheet: Sheet) -> None:
    x, y, n = "[result.nominal]", "[found.found]", "[result_count]"

    def total(term: str) -> str:
        return f'SUM(IF([result.state]="OK",{term},0))'

    def checked(name: str, label: str, formula: str, scale: str) -> Step:
        return Step(f"line_{name}", label, formula, check=f"[linearity.{name}]", scale=scale)

    deviation = f"({x}-AVERAGE({x}))"
    explained = "[line_slope]^2*[line_s_xx]"
    sheet.heading("Linearity: found against introduced", "An unweighted line through every result.")
    spread = f'IF(AND([level_count]>1,{n}>2,MAX({x})>MIN({x}),MAX({y})>MIN({y})),"yes","no")'
    sheet.fields(Step("can_draw_line", "Enough different results?", spread, text=True))
    sheet.fields(
        Step("line_s_xx", "Spread of the introduced", total(f"{deviation}^2"), array=True),
        Step("line_s_xy", "Joint spread", total(f"{deviation}*({y}-AVERAGE({y}))"), array=True),
        checked("slope", "Slope", "[line_s_xy]/[line_s_xx]", "1"),
        checked("intercept", "Intercept", f"AVERAGE({y})-[line_slope]*AVERAGE({x})", f"MAX({x})"),
        Step("line_ss", "Squared residuals", total(f"({y}-[line_intercept]-[line_slope]*{x})^2"), array=True),
        checked("u_slope", "u of the slope", f"SQRT([line_ss]/({n}-2)/[line_s_xx])", "1"),
        checked("u_intercept", "u of the intercept", f"[line_u_slope]*SQRT(SUMSQ({x})/{n})", f"MAX({x})"),
        checked("r2", "r²", f"{explained}/({explained}+[line_ss])", "1"),
        when=f'AND({profiles.is_complete("found.found")},[can_draw_line]="yes")',
    )


def concentrations_found(book: Book, sheet: Sheet) -> None:
    def read(name: str, label: str, fit: str, which: str, call: str) -> Step:
        formula = read_off(CHOSEN, fit, f"[@result.curve_{which}]", "[@result.response]")
        when = 'AND([@result.level]<>"",[direct]="no")'
        return Step(
            name, label, formula, when=when, unit="[unit]", check=f"[@{call}.conc]", scale="[@result.nominal]"
        )

    sheet.heading("Each series at each level", f"Row {SERIES + 2} is the second series at the second level.")
    sheet.table(
        "cell",
        SERIES * LEVELS,
        Step("level", "Level", f"INT(([#]-1)/{SERIES})+1", when='[@n]<>""'),
        Step("n", "Results", 'IF(COUNTIF([result.cell],[#])=0,"",COUNTIF([result.cell],[#]))'),
        profiles.series_mean("found", "Mean error", "found.found"),
        profiles.series_mean(OTHER, "With the other kind of standard", f"found.{OTHER}"),
    )
    sheet.heading("Each validation standard", "Row for row beside Data.")
    sheet.table(
        "found",
        book.rows["validation"],
        read("read", "Read off its series' curve", "fit", USED, "back"),
        Step("found", "Found", 'IF([direct]="yes",[@result.response],[@read])', unit="[unit]"),
        Step("error", "Relative error", "100*([@found]/[@result.nominal]-1)", when='[@found]<>""', unit="%"),
        Step("unread", "Row, if it has none", 'IF([@found]="",[#],"")'),
        read(OTHER, "Off the other kind's curve", "other_fit", OTHER, "other_back"),
        when='[@result.level]<>""',
    )
    book.problem(
        "Every response read",
        "COUNT([found.unread])>0",
        '="Data, row "&MIN([found.unread])&" cannot be read off its curve with "&'
        '[function]&", so there is no '
        'profile. Choose another response function, or exclude the row."',
    )
