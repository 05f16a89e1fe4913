"""The sheet Workings: the transitions read as masses, and the rows of Data sorted to their uses."""

from string import digits

from xl_isoquant.sheets import Book, Sheet, Step, key, substituted, words_by_row
from xl_isoquant.templates.spike.audit_fragments import FRAGMENTS, HEAVIEST
from xl_isoquant.templates.spike.inputs import BLEND, NATURAL, ROWS, SPIKE, SPIKE_INJECTIONS, TRANSITIONS

_SPELLINGS = {" ": "", "->": ">", "→": ">", "/": ">", ",": "."}


def workings(book: Book) -> None:
    for part in (_peaks, _wanted, _spike_injections, _accepted, _lines):
        part(book.workings)


def _number(text: str) -> str:
    """VALUE alone would depend on the computer's decimal sign."""
    point = f'FIND(".",{text})'
    decimal = f"VALUE(LEFT({text},{point}-1))+VALUE(MID({text},{point}+1,99))/10^(LEN({text})-{point})"
    return f'IFERROR(IF({text}="","",IF(ISNUMBER({point}),{decimal},VALUE({text}))),"")'


def _nominal(mass: str, defect: str) -> str:
    return f'IF({mass}="","",IF({mass}=INT({mass}),{mass},ROUND({mass}-{defect},0)))'


def _peaks(sheet: Sheet) -> None:
    answer = "TRIM([@transitions.in_blends])"
    sheet.heading(
        "The transitions as nominal masses",
        "From a mass with decimals, the ion's mass defect is subtracted before it is rounded.",
    )
    sheet.fields(
        Step(
            "precursor_defect",
            "Mass defect of the precursor",
            "SUMPRODUCT([atoms.n_precursor_nat],[element.defect])",
        ),
        Step(
            "product_defect", "Mass defect of the product", "SUMPRODUCT([split.product_nat],[element.defect])"
        ),
        when="[formulae_fit]",
    )
    sheet.table(
        "peak",
        len(TRANSITIONS),
        Step(
            "text",
            "Transition",
            substituted("[@transitions.transition]", _SPELLINGS.items()),
            when="",
            text=True,
            symbol="transition",
        ),
        Step("marks", "Without its digits", substituted("[@text]", ((digit, "") for digit in digits))),
        Step("left", "Text before >", 'LEFT([@text],FIND(">",[@text]&">")-1)'),
        Step("right", "Text after >", "IF([single_stage],[@left],MID([@text],LEN([@left])+2,99))"),
        Step("first", "First mass", _number("[@left]")),
        Step("second", "Second mass", _number("[@right]")),
        Step("precursor", "Precursor", _nominal("[@first]", "[precursor_defect]")),
        Step("product", "Product", _nominal("[@second]", "[product_defect]"), symbol="m_product"),
        Step(
            "loss", "Loss", "[@precursor]-[@product]", when="COUNT([@precursor:product])=2", symbol="m_loss"
        ),
        Step(
            "in_blends",
            "1 if it is used for the blends",
            f'IF({answer}="no",0,IF(OR({answer}="",{answer}="yes"),1,""))',
            symbol="used",
        ),
        when='AND([formulae_fit],[@text]<>"")',
    )


def _wanted(sheet: Sheet) -> None:
    sheet.heading("The transitions that count", "A transition that counts has 1, and any other has 0.")
    sheet.table(
        "wanted",
        2,
        Step("name", "Injection", words_by_row("A standard alone", "A blend"), text=True),
        *(
            Step(
                f"t_{t}", f"Transition {t}", f'IF([listed.state#{t}]="OK",IF([#]=1,1,[peak.in_blends#{t}]),0)'
            )
            for t in TRANSITIONS
        ),
    )


def _spike_injections(sheet: Sheet) -> None:
    sheet.heading("The injections of the spike alone, in a list of their own")
    sheet.table(
        "slot",
        len(SPIKE_INJECTIONS),
        Step(
            "row",
            "Row of Data",
            "MATCH([#],[taken.slot],0)",
            when="[#]<=COUNT([taken.slot])",
            symbol="row of Data",
        ),
        *(Step(f"a_{t}", f"Area {t}", f"INDEX([area.a_{t}],[@row])") for t in TRANSITIONS),
        when='[@row]<>""',
    )


def _accepted(sheet: Sheet) -> None:
    name, is_blend = "[@measurements.sample]", f'[@role]="{BLEND}"'
    state = (
        f'IF([@taken.role]="{SPIKE}",INDEX([spike_fit.state],[@taken.slot]),'
        f'IF([@taken.role]="{NATURAL}",[@natural_fit.state],[@blend_fit.state]))'
    )
    sheet.heading(
        "The injections that fit their patterns, and the blends among them", "The rows are those of Data."
    )
    sheet.table(
        "member",
        ROWS,
        Step("role", "Type, if it fits", "[@taken.role]", when=f'{state}="OK"', text=True, symbol="type"),
        Step("key", "Blend's name, as a key", f'IF(TRIM({name})="","row "&[#],{key(name)})', text=True),
        Step("group", "First row of this blend", "MATCH([@key],[key],0)", symbol="blend"),
        Step("first", "Row, if it opens a blend", "[#]", when="[@group]=[#]"),
        Step("fitted", "Row, if it was fitted as a blend", "[#]", when='[@blend.b_n]<>""'),
        when=is_blend,
    )


def _lines(sheet: Sheet) -> None:
    size = HEAVIEST + 1
    sheet.heading(
        "The patterns of Audit fragments, as one list", "Audit patterns and Audit labels look them up here."
    )
    sheet.table(
        "line",
        size * len(FRAGMENTS),
        Step("of", "Fragment's row", f"INT(([#]-1)/{size})+1", symbol="fragment"),
        Step("mass", "Nominal mass", f"INDEX([fragment.first],[@of])+MOD([#]-1,{size})", symbol="mass"),
        Step("p", "Abundance", f"INDEX([fragment.p_0:p_{HEAVIEST}],[@of],MOD([#]-1,{size})+1)", symbol="p"),
        when="[formulae_fit]",
    )
