"""The Audit sheet: the inputs, Kragten's table, the budget, and their combination."""

from xl_isoquant.sheets import Book, Sheet, Step, optional, row_state, substituted
from xl_isoquant.templates import coverage
from xl_isoquant.templates.coverage import FACTOR
from xl_isoquant.templates.model.inputs import (
    DISTRIBUTION,
    EXPANDED,
    FREEDOM,
    HALF_WIDTH,
    QUANTITIES,
    STATED_AS,
)
from xl_isoquant.templates.model.operations import NONE
from xl_isoquant.templates.model.words import position

_ON = '[@known.state]="OK"'


def audit(book: Book) -> None:
    sheet = book.audit
    _inputs(sheet)
    _readiness(book)
    _kragten(sheet)
    _budget(sheet)
    _correlations(sheet, book.rows["correlations"])
    _combination(sheet)
    coverage.audit_validation(sheet, "[low]", "[high]", "[u]")


def _inputs(sheet: Sheet) -> None:
    def typed(column: str) -> str:
        return f"[@quantities.{column}]"

    cell, stated, shape = typed("uncertainty"), typed("stated_as"), typed("distribution")
    bare = "[@digits]"
    no_date = ("/", "?"), (":", "?"), ("e-", "§"), ("-", "?"), ("§", "e-")  # NUMBERVALUE would read one
    digits = substituted(f"LOWER({cell})", ((" ", ""), ("%rel", "%"), ("%", ""), (",", "."), *no_date))
    two_ways = f'IFERROR(AND(LEN({bare})-FIND(",",TRIM({cell}))=3,LEFT({bare},1)<>"0"),FALSE)'
    number = f'IF(ISNUMBER({cell}),{cell},IF(OR({bare}="",{two_ways}),"",_xlfn.NUMBERVALUE({bare},".")))'
    relative = f'ISNUMBER(FIND("%",{cell}))'
    limited = (
        f'IF({shape}="rectangular",SQRT(3),IF({shape}="triangular",SQRT(6),IF({shape}="arcsine",SQRT(2),"")))'
    )
    state = row_state(
        "COUNTA([@quantities.name:df])>0",
        ('[@name]=""', "give its name"),
        (f"{position('[@name]', '[names]')}<[#]", "its name is there twice"),
        (f"NOT(ISNUMBER({typed('value')}))", "type its value as a number"),
        ('IF([@number]="",TRUE,[@number]<0)', "type its uncertainty as a number such as 1.25, or as 1%"),
        (f"AND({relative},{typed('value')}=0)", "a value of zero has no relative uncertainty"),
        (f"NOT({optional(STATED_AS, stated)})", "choose how its uncertainty is stated"),
        (f"NOT({optional(DISTRIBUTION, shape)})", "choose its distribution from the list"),
        (f'AND({stated}="{HALF_WIDTH}",{limited}="")', "a half-width is rectangular, triangular or arcsine"),
        (f'AND({stated}="{EXPANDED}",NOT({FACTOR.accepts(typed("k"))}))', "give k, from 1 to 20"),
        (f'AND({stated}<>"{EXPANDED}",{typed("k")}<>"")', "it has a k, so choose expanded, or clear the k"),
        (f"NOT({optional(FREEDOM, typed('df'))})", "type degrees of freedom of 1 or more, or none"),
    )
    divisor = f'IF({stated}="{HALF_WIDTH}",{limited},IF({stated}="{EXPANDED}",{typed("k")},1))'
    sheet.heading("The inputs", "Row for row beside Data.")
    sheet.table(
        "known",
        QUANTITIES,
        Step(
            "name",
            "Input",
            f'IFERROR(SUBSTITUTE(TRIM({typed("name")}),"μ","µ"),"")',
            text=True,
            when="",
            width=14,
        ),
        Step("value", "Value", typed("value"), symbol="x"),
        Step("digits", "Uncertainty, if text", f'IF(ISTEXT({cell}),{digits},"")', when=""),
        Step("number", "As a number", f'IFERROR({number},"")', when=""),
        Step("amount", "In the value's unit", f"[@number]*IF({relative},ABS([@value])/100,1)"),
        Step("divisor", "Divisor", divisor),
        Step("u", "Standard uncertainty", "[@amount]/[@divisor]", symbol="u(x)", check="[@standard.u]"),
        *state,
        when=_ON,
    )


def _readiness(book: Book) -> None:
    words, operations = 2 * book.rows["operations"], book.rows["operations"]
    unfinished = f'IF([words.start#{words}]="",FALSE,[words.start#{words}]<LEN([text]))'
    too_long = f"OR(COUNT([words.rank])>{operations},{unfinished})"
    names = "&".join(f'[known.name#{n}]&"|"' for n in range(1, QUANTITIES + 1))
    complete = "COUNT([known.u])>0,COUNT([known.faulty],[pairs.faulty])=0"
    book.audit.heading("The equation's value", "The sheet Audit equation works it out.")
    book.audit.fields(
        Step("names", "Names of the inputs", f'"|"&{names}', text=True),
        Step("ready", "The input is complete", f'AND([text]<>"",{complete},{coverage.SETTINGS_VALID})'),
        Step("refused", "The add-in refuses it", 'AND([ready],[gum.value]="")', from_core=True),
        Step("too_long", "It is too long for these sheets", too_long),
        Step(
            "readable",
            "It can be worked out",
            "AND([ready],[refused]<>TRUE,NOT([too_long]),COUNT([words.faulty])=0)",
        ),
        Step("last", "Operations", "COUNT([operations.at])"),
        Step("worked", "Value of the last one", 'IF([last]=0,"",INDEX([operations.value],[last]))'),
    )
    book.problem_in("Data, input", "known", "Data, input")
    book.problem_in("Data, correlation", "pairs", "Data, correlation")
    book.problem("Any equation", '[text]=""', "Method: type the measurement equation.")
    book.problem("Any input", "COUNTA([quantities.name:df])=0", "Data: list the equation's inputs.")
    larger = (
        "The equation is too long for the Audit sheets. Make a larger workbook: xl-isoquant upgrade --rows."
    )
    book.problem("Length of the equation", "[too_long]", larger)
    word = "INDEX([words.word],MIN([words.faulty]))"
    unread = f'"Method: the Audit sheets cannot read the equation at """&{word}&"""."'
    refusal = 'IF(LEFT([refusal],6)="model,","Method, equation"&MID([refusal],6,999),[refusal])'
    undefined = '"The equation has no value or no slope at these inputs."'
    book.problem(
        "The equation",
        'AND([ready],NOT([too_long]),[value]="")',
        f"=IF([refused]=TRUE,{refusal},IF(COUNT([words.faulty])>0,{unread},{undefined}))",
    )
    book.audit.fields(
        Step("refusal", "The add-in's reason", 'IF([refused]=TRUE,[gum.note],"")', text=True, from_core=True)
    )


def _kragten(sheet: Sheet) -> None:
    raised = f"INDEX([raised.a_1:value_{QUANTITIES}],[last],3*[#])"
    sheet.heading(
        "Kragten's table",
        "Each input in turn is raised by its standard uncertainty, and the equation is worked out again on "
        "the sheet Audit Kragten.",
    )
    sheet.table(
        "shifts",
        QUANTITIES,
        Step("name", "Input", "[@known.name]", text=True, width=14),
        Step("value", "Value", "[@known.value]", symbol="x"),
        Step("shifted", "Raised", "[@known.value]+[@known.u]", symbol="x + u(x)"),
        Step("result", "Result with it raised", raised, symbol="y′"),
        Step(
            "change",
            "Change of the result",
            f'IF(ISNUMBER([@result]),[@result]-[worked],"{NONE}")',
            symbol="y′ − y",
        ),
        Step("square", "Squared", f'IF(ISNUMBER([@change]),[@change]^2,"{NONE}")', symbol="(y′ − y)²"),
        when=f"AND({_ON},ISNUMBER([worked]))",
    )


def _budget(sheet: Sheet) -> None:
    lacks_slope = f'COUNTIFS([chain.input],[#],[chain.effect],"{NONE}")>0'
    halves = "+".join(f"SUMIF([pairs.{side}],[#],[pairs.term])" for side in ("first", "second"))
    linked = "+".join(f"SUMIF([pairs.{side}],[#],[pairs.size])" for side in ("first", "second"))
    df, counted = "[@quantities.df]", f"AND({_ON},N([variance])>0)"
    sheet.heading("The budget", "With the exact sensitivities from the sheet Audit equation.")
    sheet.table(
        "parts",
        QUANTITIES,
        Step("name", "Input", "[@known.name]", text=True, width=14),
        Step(
            "slope",
            "Sensitivity",
            f'IF({lacks_slope},"",SUMIF([chain.input],[#],[chain.effect]))',
            symbol="c",
            check="[@budget.sensitivities]",
            scale="[scale_of_y]/MAX(ABS([@known.value]),[@known.u],1E-300)",
        ),
        Step(
            "part",
            "Contribution",
            f'IF([@known.u]=0,0,IF([@slope]="","{NONE}",[@slope]*[@known.u]))',
            symbol="c·u(x)",
            check="[@budget.contributions]",
            scale="[scale_of_y]",
        ),
        Step("term", "Its part of the variance", f"N([@part])^2+{halves}", source="JCGM 100, 5.2.2"),
        Step(
            "share",
            "Share",
            "100*[@term]/[variance]",
            unit="%",
            when=counted,
            check="[@budget.shares]",
            scale="100",
        ),
        Step("linked_df", "df, if correlated", df, when=f"AND({_ON},ISNUMBER({df}),{linked}>0)"),
        Step("set", "Observed with input", 'IF([@linked_df]="",[#],MATCH([@linked_df],[linked_df],0))'),
        Step(
            "spread",
            "Share squared, over df",
            f"(SUMIF([set],[#],[share])/100)^2/{df}",
            source="JCGM 100, G.4.1",
            when=f"AND({counted},ISNUMBER({df}))",
        ),
        when=f"AND({_ON},ISNUMBER([worked]))",
    )


def _correlations(sheet: Sheet, rows: int) -> None:
    def index(side: str) -> Step:
        name = f'SUBSTITUTE(TRIM([@correlations.{side}]),"μ","µ")'
        return Step(
            side, f"{side.capitalize()} input", f'IFERROR(IF({name}="","",{position(name, "[names]")}),"")'
        )

    def term(column: str) -> str:
        return f"{r}*N(INDEX([{column}],[@first]))*N(INDEX([{column}],[@second]))"

    r = "[@correlations.coefficient]"
    state = row_state(
        "COUNTA([@correlations.first:coefficient])>0",
        ("COUNT([@first:second])<2", "name two of the inputs"),
        ("[@first]=[@second]", "name two different inputs"),
        (f"IF(ISNUMBER({r}),ABS({r})>1,TRUE)", "type a coefficient from -1 to 1"),
        ("COUNTIF([..pair],[@pair])>1", "this pair is there twice"),
    )
    usable = '[@state]="OK"'
    sheet.heading("The correlations", "Each term counts twice in the variance: once for each of its inputs.")
    sheet.table(
        "pairs",
        rows,
        index("first"),
        index("second"),
        Step("size", "Size of the coefficient", f"ABS({r})", when=usable),
        Step("term", "Covariance term", term("parts.part"), source="JCGM 100, 5.2.2", when=usable),
        Step("kragten", "The same by Kragten", term("shifts.change"), when=usable),
        Step("pair", "Pair", "MIN([@first:second])*100+MAX([@first:second])"),
        *state,
        when="COUNTA([@correlations.first:coefficient])>0",
    )


def _combination(sheet: Sheet) -> None:
    total, by_kragten = "SUM([parts.term])", "SUM([shifts.square])+2*SUM([pairs.kragten])"
    noise = "1E-15*MAX(MAX([parts.part])^2,MIN([parts.part])^2)"
    defined = f'AND(ISNUMBER([worked]),COUNTIF([parts.part],"{NONE}")=0,{total}>=-1E6*{noise})'
    sheet.heading("The combination")
    sheet.fields(
        Step(
            "variance",
            "Variance",
            f"IF({total}>{noise},{total},0)",
            symbol="u²",
            source="JCGM 100, 5.2.2",
            when=defined,
        ),
        Step(
            "scale_of_y",
            "Scale against which rounding is judged",
            "1E-6*ABS([worked])+SQRT(SUMSQ([parts.part]))",
            when="ISNUMBER([worked])",
        ),
        Step("value", "Result", "[worked]", unit="[unit]", symbol="y", check="[gum.value]", scale="[u]"),
        Step(
            "u",
            "Combined standard uncertainty",
            "SQRT([variance])",
            unit="[unit]",
            symbol="u",
            check="[gum.u]",
            scale="[scale_of_y]",
        ),
        Step(
            "u_kragten",
            "The same by Kragten's method",
            f'IF(COUNTIF([shifts.square],"{NONE}")>0,"",SQRT(MAX(0,{by_kragten})))',
            unit="[unit]",
            check="[kragten.u]",
            scale="10*[scale_of_y]",
            when="ISNUMBER([worked])",
        ),
        *coverage.coverage_steps("SUM([parts.spread])", "gum", "JCGM 100, G.4.1"),
        Step(
            "expanded",
            "Expanded uncertainty",
            "[k]*[u]",
            unit="[unit]",
            symbol="U",
            check="[gum.expanded]",
            scale="[scale_of_y]",
        ),
        Step(
            "low", "Interval, lower end", "[value]-[expanded]", unit="[unit]", check="[gum.low]", scale="[u]"
        ),
        Step(
            "high",
            "Interval, upper end",
            "[value]+[expanded]",
            unit="[unit]",
            check="[gum.high]",
            scale="[u]",
        ),
        when="ISNUMBER([variance])",
    )
