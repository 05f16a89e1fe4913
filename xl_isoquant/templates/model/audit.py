"""The sheet Audit: the inputs, the budget, its combination, and Kragten's table."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps.coverage.conformity import audit_conformity
from xl_isoquant.steps.coverage.factor import factor_steps
from xl_isoquant.steps.coverage.simulation import audit_validity
from xl_isoquant.templates.model.inputs import HALF_WIDTH, QUANTITIES
from xl_isoquant.templates.model.rules import NONE

_NAMED = '[@name]<>""'
_NAME = Step("name", "Input", "[@known.name]", text=True, width=14, when="[has_value]")
_COVARIANCE = "JCGM 100, 5.2.2"


def audit(book: Book) -> None:
    sheet = book.audit
    _inputs(sheet)
    _budget(sheet)
    _correlations(sheet, book.rows["correlations"])
    _combination(sheet)
    audit_validity(sheet, "[u_combined]")
    audit_conformity(book, "[value]")
    _kragten(sheet)


def _inputs(sheet: Sheet) -> None:
    shape = "[@quantities.distribution]"
    sheet.heading("Each input", "The rows are those of Data.")
    sheet.table(
        "known",
        QUANTITIES,
        Step("name", "Input", "[@entered.name]", text=True, width=14, when='[@quantity_state.state]="OK"'),
        Step("value", "Value", "[@quantities.value]", symbol="x"),
        Step("given", "Uncertainty, as given", "[@entered.number]", symbol="g"),
        Step(
            "fraction",
            "If it is relative: as a fraction",
            "[@given]/[@entered.whole]",
            symbol="g_r",
            when=f'AND({_NAMED},[@entered.whole]<>"")',
        ),
        Step(
            "amount",
            "Uncertainty in the value's unit",
            'IF([@fraction]="",[@given],[@fraction]*ABS([@value]))',
            symbol="Δ",
        ),
        Step(
            "shape",
            "For a half-width: the divisor squared",
            f'IF({shape}="rectangular",3,IF({shape}="triangular",6,2))',
            symbol="d²",
            when=f'AND({_NAMED},[@quantities.stated_as]="{HALF_WIDTH}")',
        ),
        Step("divisor", "Divisor", 'IF([@shape]="",MAX(1,N([@quantities.k])),SQRT([@shape]))', symbol="d"),
        Step("u", "Standard uncertainty", "[@amount]/[@divisor]", symbol="u(x)", check="[@standard.u]"),
        when=_NAMED,
    )


def _budget(sheet: Sheet) -> None:
    lacks_slope = f'COUNTIFS([chain.input],[#],[chain.effect],"{NONE}")>0'
    halves = "SUMPRODUCT(([pair.first]=[#])+([pair.second]=[#]),[pairs.term])"
    counted = f"AND({_NAMED},N([variance])>0)"
    sheet.heading("The budget", "The sheet Audit equation works out the value, and the effects e.")
    sheet.fields(
        Step(
            "last_value",
            "Value of the last operation",
            "INDEX([ops.value],[last])",
            symbol="v_last",
            when="[last]>0",
        )
    )
    sheet.table(
        "parts",
        QUANTITIES,
        _NAME,
        Step(
            "slope",
            "Sensitivity",
            f'IF({lacks_slope},"",SUMIF([chain.input],[#],[chain.effect]))',
            symbol="c_i",
            check="[@budget.sensitivities]",
            scale="[scale_of_y]/MAX(ABS([@known.value]),[@known.u],1E-300)",
        ),
        Step(
            "part",
            "Contribution",
            f'IF([@known.u]=0,0,IF([@slope]="","{NONE}",[@slope]*[@known.u]))',
            unit="[unit]",
            symbol="u_i",
            check="[@budget.contributions]",
            scale="[scale_of_y]",
        ),
        Step("covariance", "Its covariance terms", halves, symbol="K_i", source=_COVARIANCE),
        Step(
            "term", "Its part of the variance", "N([@part])^2+[@covariance]", symbol="V_i", source=_COVARIANCE
        ),
        Step(
            "share",
            "Share of the variance",
            "100*[@term]/[variance]",
            unit="%",
            symbol="S_i",
            when=counted,
            check="[@budget.shares]",
            scale="100",
        ),
        Step(
            "set_share",
            "Share of its set of observations",
            "SUMIF([sets.first],[#],[share])",
            unit="%",
            symbol="S_set",
            when='AND([@share]<>"",ISNUMBER([@quantities.df]))',
        ),
        Step(
            "spread",
            "Term for the degrees of freedom",
            "([@set_share]/100)^2/[@quantities.df]",
            symbol="W_i",
            source="JCGM 100, G.4.1",
            when='[@set_share]<>""',
        ),
        when=_NAMED,
    )


def _correlations(sheet: Sheet, rows: int) -> None:
    def both(name: str, label: str, column: str, symbol: str) -> list[Step]:
        return [
            Step(
                f"{name}_{n}",
                f"{label} of the {side}",
                f"N(INDEX([{column}],[@pair.{side}]))",
                symbol=f"{symbol}_{n}",
            )
            for n, side in enumerate(("first", "second"), start=1)
        ]

    r, name = "[@correlations.coefficient]", '[@correlations.first]&", "&[@correlations.second]'
    sheet.heading("Each correlation", "Each term counts twice in the variance: once for each of its inputs.")
    sheet.table(
        "pairs",
        rows,
        Step("name", "Inputs", name, text=True, width=14, when='[@pair_state.state]="OK"'),
        *both("part", "Contribution", "parts.part", "u"),
        Step("term", "Covariance term", f"{r}*[@part_1]*[@part_2]", symbol="K", source=_COVARIANCE),
        *both("change", "Kragten's change", "shifts.change", "Δy"),
        Step("kragten", "Kragten's covariance term", f"{r}*[@change_1]*[@change_2]", symbol="K′"),
        when=_NAMED,
    )


def _combination(sheet: Sheet) -> None:
    def in_unit(name: str, label: str, formula: str, symbol: str, item: str, scale: str) -> Step:
        return Step(name, label, formula, unit="[unit]", symbol=symbol, check=f"[gum.{item}]", scale=scale)

    largest = "MAX(MAX([parts.part]),-MIN([parts.part]))"
    scale = "1E-6*ABS([last_value])+SQRT(SUMSQ([parts.part]))"
    sheet.heading("The combination")
    sheet.fields(
        Step(
            "terms_sum",
            "Sum of the parts of the variance",
            "SUM([parts.term])",
            symbol="V",
            source=_COVARIANCE,
        ),
        Step("rounding", "A sum below this is only rounding", f"1E-15*{largest}^2", symbol="ε"),
        Step("scale_of_y", "Scale for the comparison with Results", scale, symbol="scale"),
        when="[has_value]",
    )
    sheet.fields(
        Step("variance", "Variance", "IF([terms_sum]>[rounding],[terms_sum],0)", symbol="V_c"),
        in_unit("value", "Result", "[last_value]", "y", "value", "[u_combined]"),
        in_unit("u_combined", "Combined standard uncertainty", "SQRT([variance])", "u", "u", "[scale_of_y]"),
        *factor_steps("[parts.spread]", "gum", "JCGM 100, G.4.1", "[has_variance]"),
        in_unit(
            "expanded",
            "Expanded uncertainty",
            "[coverage_factor]*[u_combined]",
            "U",
            "expanded",
            "[scale_of_y]",
        ),
        in_unit("low", "Interval, lower end", "[value]-[expanded]", "y_low", "low", "[u_combined]"),
        in_unit("high", "Interval, upper end", "[value]+[expanded]", "y_high", "high", "[u_combined]"),
        when="[has_variance]",
    )


def _kragten(sheet: Sheet) -> None:
    sheet.heading(
        "Kragten's table",
        "Each input in turn is raised by its standard uncertainty, and the equation is worked out again. The "
        "sheet Workings Kragten repeats the operations for that.",
    )
    sheet.fields(
        Step(
            "u_kragten",
            "Uncertainty by Kragten's method",
            "SQRT(MAX(0,SUMSQ([shifts.change])+2*SUM([pairs.kragten])))",
            unit="[unit]",
            symbol="u_K",
            check="[kragten.u]",
            scale="10*[scale_of_y]",
        ),
        when=f'AND([has_value],COUNTIF([shifts.change],"{NONE}")=0)',
    )
    sheet.table(
        "shifts",
        QUANTITIES,
        _NAME,
        Step("shifted", "The input, raised", "[@known.value]+[@known.u]", symbol="x′"),
        Step("result", "Result with it raised", "[@raised_result.value]", unit="[unit]", symbol="y′"),
        Step(
            "change",
            "Change of the result",
            f'IFERROR([@result]-[last_value],"{NONE}")',
            unit="[unit]",
            symbol="Δy",
        ),
        when=_NAMED,
    )
