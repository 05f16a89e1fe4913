"""The sheet Workings: the patterns sorted to their analytes, and the injections grouped into lines."""

from xl_isoquant.sheets import Book, Sheet, Step, filled, first_that_holds, key, substituted
from xl_isoquant.steps.grouping import LINE_FIELDS, line_steps, sample_key
from xl_isoquant.templates.ipd.inputs import FORMULAE, PATTERN_ROWS, of_analyte


def workings(book: Book) -> None:
    _patterns(book.workings)
    _members(book.workings, book.rows["injections"])


def _patterns(sheet: Sheet) -> None:
    reason = first_that_holds(
        ('[@theory_natural.abundance]=""', "=[@theory_natural.note]"),
        ('[@theory_labelled.abundance]=""', "=[@theory_labelled.note]"),
        otherwise="",
    )
    source = f'IF(TRIM({of_analyte("analytes.source", "[@analyte]")})="{FORMULAE}","{FORMULAE}","")'
    marks = [*((word, "") for word in (" ", "m/z", "m+", "m")), *((mark, "|") for mark in ".,>/-_→:(")]
    spelled = substituted("LOWER([@patterns.transition])", marks)
    sheet.heading("The rows of Method patterns, sorted to their analytes")
    sheet.table(
        "ordered",
        PATTERN_ROWS,
        Step(
            "analyte", "Analyte's number", f'IFERROR(MATCH({key("[@patterns.analyte]")},[analyte.key],0),"")'
        ),
        Step(
            "slot",
            "100 × analyte + transition",
            "[@analyte]*100+COUNTIF([..analyte],[@analyte])",
            when='[@analyte]<>""',
        ),
        Step("source", "Is it from formulae?", source, when='[@analyte]<>""', text=True),
        *(step for species in ("natural", "labelled") for step in _abundance(species)),
        Step("reason", "Why the formulae give none", reason, from_core=True, text=True, width=30),
        Step("spelled", "Its masses, set apart", f'{spelled}&"|"', text=True),
        Step("mass", "Its first mass", 'IFERROR(VALUE(LEFT([@spelled],FIND("|",[@spelled])-1)),"")'),
        Step("stray", "Row, if it has no analyte", 'IF([@analyte]="",[#],"")'),
        when=f"{filled('[@patterns.analyte:labelled]')}>0",
    )


def _abundance(species: str) -> list[Step]:
    typed, name = f"[@patterns.{species}]", species.capitalize()
    chosen = f'IF([@source]<>"",[@calculated_{species}],IF(ISNUMBER({typed}),{typed},""))'
    return [
        Step(
            f"calculated_{species}",
            f"{name}, from formulae",
            f"[@theory_{species}.abundance]",
            from_core=True,
        ),
        Step(species, f"{name} abundance", chosen, symbol=f"{species} abundance on Method"),
    ]


def _members(sheet: Sheet, rows: int) -> None:
    made_from = f"INDEX([line],MATCH({key('[@injections.unspiked]', '[@injections.analyte]')},[key],0))"
    source = f'IF([@injections.unspiked]="",0,IFERROR(IF({made_from}=[@line],"",{made_from}),""))'
    sheet.heading("The injections, grouped into the Report's lines", "The rows are those of Data.")
    sheet.fields(*LINE_FIELDS)
    sheet.table(
        "member",
        rows,
        sample_key("injections"),
        *line_steps("key"),
        Step(
            "counted",
            "Line, if it has a result",
            "[@line]",
            when='[@fit.conc]<>""',
            symbol="line with a result",
        ),
        Step(
            "qc", "Line, if it is a QC", "[@counted]", when='[@injections.added]<>""', symbol="line of a QC"
        ),
        Step("source", "Line that the QC was made from, or 0", source, when='[@qc]<>""'),
        Step("unsound", "Line, if it has no recovery", "[@qc]", when='[@replicate.recovery]=""'),
        when='[@key]<>""',
    )
