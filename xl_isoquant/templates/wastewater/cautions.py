"""The reasons to doubt a day's result or a mean. They stand on the sheet Checks cautions."""

from xl_isoquant.core.wastewater import LIKELY_LITRES
from xl_isoquant.sheets import OK, Book, Sheet, Step, first_that_holds
from xl_isoquant.steps.rounding import as_text
from xl_isoquant.templates.wastewater.inputs import STEPS, lines

DOUBTS = {  # of a mean, the gravest first
    "days": "A day that may be mistyped",
    "factor": "A factor below 1",
    "below": "Results below the LOQ",
    "steps": "An incomplete uncertainty",
}

_FAR_FROM_MEDIAN = 30  # a factor: more than a weekend makes, and far less than µg/L for ng/L
_SHIFT_WITHOUT_U = 10  # per cent: what results below the LOQ may do to a mean that has no uncertainty


def cautions(book: Book) -> None:
    sheet = book.add_sheet("Checks cautions", after=book.checks)
    _lines(sheet, lines(book))
    _days(sheet, book.rows["samples"])
    row = "MIN([odd.row])"
    book.caution(
        "Flow per person",
        "COUNT([odd.row])>0",
        f'="Data, row "&{row}&": the flow is "&{as_text(f"INDEX([odd.litres],MAX(1,{row}))", 2)}'
        '&" litres per person. Check the population, and that the flow is in m³/day."'
        '&IF(COUNT([odd.row])>1," In all, "&COUNT([odd.row])&" rows have such a flow.","")',
    )
    book.caution_in("Data", "[odd.load]")
    for name in ("factor", "below", "steps"):
        book.caution_in(DOUBTS[name], f"[doubt.{name}]", named_by="[pair.which]")
    _warnings(book)


def _warnings(book: Book) -> None:
    # A marker with no factor has no ± either, so that its blank steps bear on nothing.
    said = f'OR([@odd.row]<>"",N([@day.factor])<1,[@member.steps]<{len(STEPS)})'
    book.warnings_of("daily", "Data", unless=said)
    book.warnings_of("mean_load", "Mean load", "[pair.which]", unless='[@doubt.days]<>""')
    # These take the same days as mean_load, or the same steps as daily, and could only repeat their warnings.
    for call in ("mean_consumption", "mean_u", "weekly", "compared"):
        book.warnings_of(call, call, unless="TRUE")


def _words(name: str, label: str, *cases: tuple[str, str]) -> Step:
    return Step(name, label, first_that_holds(*cases, otherwise=""), text=True, width=40)


def _lines(sheet: Sheet, rows: int) -> None:
    missing = first_that_holds(
        *((f'INDEX([day.u_{step}],[@pair.first])=""', step) for step in STEPS), otherwise=""
    )
    most = f"IF(N([@line.u])>0,50*[@line.u]/[@line.consumption],{_SHIFT_WITHOUT_U})"
    low, high = (as_text(f"[@bound.{end}]", 2) for end in ("low", "high"))
    sheet.heading("Each site and marker", "A cell is blank where there is no such reason to doubt the mean.")
    sheet.table(
        "doubt",
        rows,
        Step("which", "Site, marker", "[@pair.which]", text=True, width=30),
        _words(
            "days", DOUBTS["days"], ("COUNTIF([odd.line],[#])>0", "A day may be mistyped: see Report days.")
        ),
        _words(
            "factor",
            DOUBTS["factor"],
            ('IF([@pair.factor]="",FALSE,[@pair.factor]<1)', "The factor is below 1. Please check it."),
        ),
        _words(
            "below",
            DOUBTS["below"],
            ("[@line.below]=COUNTIF([member.line],[#])", "Every result is below the LOQ."),
            (
                f"100*N([@bound.shift])>N([@line.load])*{most}",
                f'="Days below the LOQ leave the load between "&{low}&" and "&{high}&"."',
            ),
        ),
        _words(
            "steps",
            DOUBTS["steps"],
            ('[@line.consumption]=""', ""),
            ("[@pair.steps]=0", "No uncertainty is given on Method."),
            (f"[@pair.steps]={len(STEPS) - 1}", f'="The ± leaves out the "&{missing}&" step."'),
            (
                f"[@pair.steps]<{len(STEPS)}",
                f'="The ± includes only "&[@pair.steps]&" of the {len(STEPS)} steps."',
            ),
        ),
        when='[@pair.number]<>""',
    )


def _days(sheet: Sheet, rows: int) -> None:
    low, high = LIKELY_LITRES
    median = "IFERROR(INDEX([bound.median],[@member.line]),0)"
    far = f"MAX([@day.highest],{median})>{_FAR_FROM_MEDIAN}*MIN([@day.highest],{median})"
    sheet.heading("Each sample", "The rows are those of Data.")
    sheet.table(
        "odd",
        rows,
        Step("litres", "Flow per person", "1000*[@samples.flow]/[@day.population]", unit="L/day"),
        Step("row", "Row, if that is unlikely", f'IF(OR([@litres]<{low},[@litres]>{high}),[#],"")'),
        _words(
            "load",
            "A load far from the other days'",
            (f'OR([@row]<>"",{median}=0)', ""),
            (
                far,
                f"the load differs more than {_FAR_FROM_MEDIAN}-fold from that of the other days. "
                "Check that the concentration is in ng/L",
            ),
        ),
        Step("line", "Its line of the Report", "[@member.line]", when='[@row]&[@load]<>""'),
        when=f'[@sample.state]="{OK}"',
    )
