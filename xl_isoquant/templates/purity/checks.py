"""The sheet Checks: which levels, weighings and samples can be used, and the remarks on them."""

from xl_isoquant.sheets import (
    NON_NEGATIVE,
    POSITIVE,
    Book,
    Kind,
    Sheet,
    Step,
    faulty,
    filled,
    first_that_holds,
    key,
    optional,
    row_state,
)
from xl_isoquant.templates.purity.inputs import COVERAGE, FREEDOM, LEVELS, REFERENCE_PURITY

ABOVE_100 = "the purity is above 100 %, so check the units"


def checks(book: Book) -> None:
    _method(book.checks)
    _levels(book.checks)
    _weighings(book.checks, book.rows["weighings"])
    _samples(book.checks, book.rows["weighings"])
    book.problem(
        "Any level", f"{filled('[levels.analyte]')}=0", "List the validated levels on Method levels."
    )
    book.problem("Any weighing", f"{filled('[weighings.sample:conc]')}=0", "Paste the weighings on Data.")
    book.problem_in("Levels", "level", "Method levels, row")
    book.problem_in("Weighings", "weighing", "Data, row", cure="Correct the row, or exclude it.")
    book.problem_in("Samples", "sample", "Sample", named_by="group.which", counts="samples")


def _is_not(kind: Kind, cell: str) -> str:
    return f"NOT({kind.accepts(cell)})"


def _method(sheet: Sheet) -> None:
    sound = [
        *(NON_NEGATIVE.accepts(f"[{name}]") for name in ("volume_expanded", "mass_expanded", "rounding")),
        *(POSITIVE.accepts(f"[{name}]") for name in ("volume_k", "mass_k")),
        REFERENCE_PURITY.accepts("[reference_purity]"),
        COVERAGE.accepts("[coverage]"),
    ]
    sheet.heading("The method")
    sheet.fields(Step("method_holds", "Is Method complete?", f"AND({','.join(sound)})"))


def _levels(sheet: Sheet) -> None:
    sound = f"AND({POSITIVE.accepts('[@levels.conc]')},{NON_NEGATIVE.accepts('[@levels.u_conc]')})"
    in_use = f"{filled('[@levels.analyte:df]')}>0"
    sheet.heading("Each validated level", "The rows are those of Method levels.")
    sheet.table(
        "level",
        LEVELS,
        Step("key", "Analyte, as a key", key("[@levels.analyte]"), text=True, when=in_use),
        Step("number", "Its analyte's first level", "MATCH([@key],[key],0)"),
        Step("conc", "Concentration", "[@levels.conc]", when=sound, unit="mg/mL"),
        *row_state(
            in_use,
            ('TRIM([@levels.analyte])=""', "it needs the analyte's name"),
            ('[@conc]=""', "it needs a concentration above zero, and a u(C) of zero or more"),
            (
                f"NOT({optional(FREEDOM, '[@levels.df]')})",
                "its degrees of freedom must be 1 or more, or empty",
            ),
            ("SUMPRODUCT(([key]=[@key])*([conc]=[@conc]))>1", "this level is listed twice"),
        ),
        Step("stopped", "Analyte that it stops", "[@number]", when='[@faulty]<>""'),
        when='[@key]<>""',
    )


def _weighings(sheet: Sheet, rows: int) -> None:
    sheet.heading("Each weighing", "The rows are those of Data.")
    sheet.table(
        "weighing",
        rows,
        *row_state(
            f'AND([@weighings.exclude]="",{filled("[@weighings.sample:u_heterogeneity]")}>0)',
            ('[@member.key]=""', "it needs the names of the sample and the analyte"),
            (_is_not(POSITIVE, "[@weighings.mass]"), "the mass must be a number above zero"),
            (_is_not(NON_NEGATIVE, "[@weighings.conc]"), "the concentration must be a number, zero or more"),
            (
                _is_not(POSITIVE, 'IF([@weighings.volume]="",[usual_volume],[@weighings.volume])'),
                "it needs a volume above zero, on Data or on Method",
            ),
            (
                f"NOT({optional(NON_NEGATIVE, '[@weighings.u_heterogeneity]')})",
                "the heterogeneity must be a number, zero or more",
            ),
        ),
    )


def _samples(sheet: Sheet, rows: int) -> None:
    first_known = "INDEX([weighings.u_heterogeneity],[@group.known_row])"
    unlike = f"SUMPRODUCT(([member.known]=[#])*([weighings.u_heterogeneity]<>{first_known}))>0"
    usable = first_that_holds(
        ("COUNTIF([member.stopped],[#])>0", "one of its weighings cannot be used"),
        ('[@group.levels]=""', "its analyte is not on Method levels"),
        ("COUNTIF([level.stopped],[@group.levels])>0", "a level of its analyte cannot be used"),
        (f'IF([@group.known_row]="",FALSE,{unlike})', "its rows give different heterogeneities"),
        ("NOT([method_holds])", "the sheet Method is not complete"),
    )
    state = first_that_holds(
        ('[@usable]<>"OK"', "=[@usable]"),
        ('[@line.u]=""', "it needs a second portion, or its heterogeneity"),
        ("ROUND([@line.purity]-[@line.expanded],9)>100", ABOVE_100),
    )
    sheet.heading("Each sample and analyte", "The rows are those of the Report's list.")
    sheet.table(
        "sample",
        rows,
        Step("usable", "Can it be calculated?", usable, text=True, width=40),
        Step("state", "Is it complete?", state, text=True, width=40),
        faulty(),
        when='[@group.first]<>""',
    )
