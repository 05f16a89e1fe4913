"""The sheet Audit: the levels, the profile of the chosen response function, and its linearity."""

from dataclasses import replace

from xl_isoquant.functions.accuracy_profile import NOT_VALID, VALID
from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.templates.validation.audit_found import CHOSEN
from xl_isoquant.templates.validation.audit_profile import audit_profile
from xl_isoquant.templates.validation.inputs import LEVELS

_T, _UNIT = "[@level.nominal]", "[unit]"


def audit(book: Book) -> None:
    sheet = book.audit
    sheet.heading(
        "The settings in use",
        "The curves are fitted on Audit curves, and the validation standards are read off them on Audit "
        "found. This sheet goes on from there.",
    )
    sheet.fields(
        Step("function_used", "Response function", "[function]", text=True, check="[chosen_function]")
    )
    sheet.fields(
        Step("outside", "Share of results that may lie outside", "1-[beta]/100", symbol="α"),
        Step("normal_factor", "Normal factor", "NORMSINV(1-[outside]/2)", symbol="z"),
        Step("studied", "Span of the levels", "MAX([level.nominal])-MIN([level.nominal])", unit=_UNIT),
        when='[can_group]="yes"',
    )
    _levels_as_met(sheet)
    _levels(sheet)
    audit_profile(book, sheet, CHOSEN, "The profile", check="valid")
    _risk(sheet)
    _reported(sheet)
    _linearity(sheet)


def _levels_as_met(sheet: Sheet) -> None:
    def of_rows(gather: str, term: str) -> str:
        return f'{gather}(IF([result.like]=[@first],{term},""))'

    sheet.heading("The levels, in the order in which Data has them")
    sheet.table(
        "met",
        LEVELS,
        Step(
            "first",
            "First row",
            "SMALL([result.first_of_level],[#])",
            symbol="row₁",
            when='AND([can_group]="yes",[#]<=[level_count])',
        ),
        Step("start", "Introduced in that row", "INDEX([found.nominal],[@first])", unit=_UNIT, symbol="T_1"),
        Step("n", "Results", "COUNTIF([result.like],[@first])", symbol="N"),
        Step(
            "nominal",
            "Mean introduced",
            f"[@start]+{of_rows('SUM', '[found.nominal]-[@start]')}/[@n]",
            unit=_UNIT,
            symbol="T",
            array=True,
        ),
        Step("twins", "Earlier levels with that mean", "SUMPRODUCT(--([..nominal]=[@nominal]))-1"),
        Step("level", "Place from the lowest", "RANK([@nominal],[met.nominal],1)+[@twins]"),
        Step(
            "spread",
            "Furthest from the mean",
            f"100*SQRT({of_rows('MAX', '([found.nominal]/[@nominal]-1)^2')})",
            unit="%",
            array=True,
        ),
        when='[@first]<>""',
    )


def _levels(sheet: Sheet) -> None:
    def of_series(term: str) -> str:
        return f'SUM(IF([cell.level]=[#],{term},""))'

    mean = "INDEX([met.nominal],MATCH([#],[met.level],0))"
    down, up = (
        "IF([#]=1,0,[@nominal]-[^nominal])",
        "IF([#]=[level_count],0,INDEX([nominal],[#]+1)-[@nominal])",
    )
    sheet.heading("The levels, from the lowest up")
    sheet.table(
        "level",
        LEVELS,
        Step("nominal", "Concentration introduced", mean, unit=_UNIT, symbol="T", when='[@met.level]<>""'),
        Step("n", "Results", "COUNTIF([result.level],[#])", symbol="N"),
        Step("p", "Series", "COUNTIF([cell.level],[#])", symbol="J"),
        Step(
            "replicates",
            "Replicates in a series",
            f"IF([@p]>1,([@n]-{of_series('[cell.n]^2')}/[@n])/([@p]-1),[@n])",
            symbol="r",
            array=True,
        ),
        Step("within", "Share within series", f"1-{of_series('1/[cell.n]')}/[@p]", symbol="f_W", array=True),
        Step("own_limit", "Its own limit", "[@own_limits.limit]", unit="%", symbol="λ_own"),
        Step("limit", "Acceptance limit", 'IF([@own_limit]="",[limit],[@own_limit])', unit="%", symbol="λ"),
        Step("allowed", "Error allowed", "[@nominal]*[@limit]/100", unit=_UNIT, symbol="E"),
        Step("down", "Distance to the level below", down, unit=_UNIT),
        Step("up", "Distance to the level above", up, unit=_UNIT),
        Step("reach", "Its part of the range", "IF([level_count]=1,1,([@down]+[@up])/2)", unit=_UNIT),
        Step("area", "Area between ±λ", "2*[@limit]*[@reach]", symbol="A_λ"),
        when='[@nominal]<>""',
    )


def _risk(sheet: Sheet) -> None:
    df = "[@main_limits.df]"

    def side(name: str, sign: str, mark: str) -> list[Step]:
        t, tail = f"[@t_{name}]", f"[@tail_{name}]"
        return [
            Step(
                f"t_{name}",
                f"Distance to the {name} limit",
                f"([@level.allowed]{sign}[@main_anova.bias])/[@main_limits.u]",
                symbol=f"t_{mark}",
            ),
            Step(
                f"tail_{name}",
                "Student's tail beyond it",
                f"BETADIST({df}/({df}+{t}^2),{df}/2,0.5)/2",
                symbol=f"q_{mark}",
            ),
            Step(name, f"Risk at the {name} limit", f"IF({t}>0,{tail},1-{tail})", symbol=f"P_{mark}"),
        ]

    sheet.heading("The risk of a result outside the acceptance limits")
    sheet.table(
        "beyond", LEVELS, *side("lower", "+", "L"), *side("upper", "-", "U"), when="N([@main_limits.u])>0"
    )


def _reported(sheet: Sheet) -> None:
    def figure(name: str, label: str, formula: str, symbol: str, needs: str, unit: str = "") -> Step:
        scale = {"%": "100", _UNIT: _T, "": ""}[unit]
        check = f"[@profile.{name}]"
        return Step(
            name, label, formula, unit=unit, symbol=symbol, when=f'{needs}<>""', check=check, scale=scale
        )

    def copied(name: str, label: str, cell: str, symbol: str, unit: str = "") -> Step:
        return figure(name, label, cell, symbol, bias, unit)

    def relative(name: str, label: str, cell: str, symbol: str) -> Step:
        return figure(name, label, f"100*{cell}/{_T}", symbol, cell, "%")

    bias, centre, half = "[@main_anova.bias]", "[@main_limits.centre]", "[@main_limits.half]"
    risk = f'IF([@u]>0,[@beyond.lower]+[@beyond.upper],IF([@verdict]="{VALID}",0,1))'
    verdict = copied("verdict", "Verdict", "[@main_run.verdict]", "")
    sheet.heading("The trueness and precision that are reported")
    sheet.table(
        "reported",
        LEVELS,
        copied("nominal", "Introduced", _T, "T", _UNIT),
        copied("n", "Results", "[@level.n]", "N"),
        copied("n_series", "Series", "[@level.p]", "J"),
        copied("mean", "Mean found", "[@main_anova.mean]", "m", _UNIT),
        relative("bias_pct", "Relative bias", bias, "δ%"),
        relative("recovery", "Recovery", "[@mean]", "Rec"),
        copied("s_r", "Repeatability", "[@main_anova.s_r]", "s_r", _UNIT),
        copied("s_ip", "Intermediate precision", "[@main_anova.s_ip]", "s_IP", _UNIT),
        relative("rsd_r", "Repeatability", "[@s_r]", "CV_r"),
        relative("rsd_ip", "Intermediate precision", "[@s_ip]", "CV_IP"),
    )
    sheet.heading("The limits that are reported")
    sheet.table(
        "interval",
        LEVELS,
        copied("df", "Degrees of freedom", "[@main_limits.df]", "ν"),
        figure("low", "Lower tolerance limit", f"{_T}+{centre}-{half}", "L", half, _UNIT),
        figure("high", "Upper tolerance limit", f"{_T}+{centre}+{half}", "H", half, _UNIT),
        figure("low_pct", "Lower limit, as an error", f"100*({centre}-{half})/{_T}", "L%", half, "%"),
        figure("high_pct", "Upper limit, as an error", f"100*({centre}+{half})/{_T}", "H%", half, "%"),
        copied("limit", "Acceptance limit", "[@level.limit]", "λ", "%"),
        copied("u", "Standard uncertainty", "[@main_limits.u]", "u", _UNIT),
        figure("expanded_pct", "Expanded uncertainty", f"100*2*[@u]/{_T}", "U", "[@u]", "%"),
        figure(
            "u_with_bias", "Standard uncertainty with bias", f"SQRT([@u]^2+{bias}^2)", "u(C)", "[@u]", _UNIT
        ),
        figure(
            "expanded_with_bias_pct",
            "Expanded uncertainty with bias",
            f"100*2*[@u_with_bias]/{_T}",
            "U_b",
            "[@u]",
            "%",
        ),
        replace(figure("risk", "Risk", risk, "risk", "[@u]"), scale="1"),
        replace(verdict, text=True, good=(VALID,), bad=(NOT_VALID,)),
    )


def _linearity(sheet: Sheet) -> None:
    x, y, n = "[found.nominal]", "[found.conc]", "[result_count]"

    def total(name: str, label: str, term: str, symbol: str) -> Step:
        return Step(f"line_{name}", label, f'SUM(IF({x}<>"",{term},""))', symbol=symbol, array=True)

    def checked(name: str, label: str, formula: str, symbol: str, scale: str = "1") -> Step:
        return Step(f"line_{name}", label, formula, symbol=symbol, check=f"[linearity.{name}]", scale=scale)

    largest = f"MAX({x})"
    sheet.heading("Linearity: found against introduced", "The line is unweighted, and takes every result.")
    sheet.fields(
        Step(
            "line_x",
            "Mean introduced",
            f"AVERAGE({x})",
            symbol="T̄",
            when='AND([main_complete]="yes",[can_draw_line]="yes")',
        ),
        Step("line_y", "Mean found", f"AVERAGE({y})", symbol="x̄"),
        total("s_xx", "Spread of the introduced", f"({x}-[line_x])^2", "S_TT"),
        total("s_xy", "Their spread with the found", f"({x}-[line_x])*({y}-[line_y])", "S_Tx"),
        checked("slope", "Slope", "[line_s_xy]/[line_s_xx]", "b"),
        checked("intercept", "Intercept", "[line_y]-[line_slope]*[line_x]", "a", largest),
        total("ss", "Squared residuals", f"({y}-[line_intercept]-[line_slope]*{x})^2", "SS_res"),
        checked("u_slope", "u of the slope", f"SQRT([line_ss]/({n}-2)/[line_s_xx])", "u(b)"),
        checked("u_intercept", "u of the intercept", f"[line_u_slope]*SQRT(SUMSQ({x})/{n})", "u(a)", largest),
        Step("line_explained", "Sum of squares explained", "[line_slope]^2*[line_s_xx]", symbol="SS_reg"),
        checked("r2", "Coefficient of determination", "[line_explained]/([line_explained]+[line_ss])", "r²"),
        when='[line_x]<>""',
    )
