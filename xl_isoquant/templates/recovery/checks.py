"""The sheet Checks: which sets, spikes and glassware can be used, and the remarks on each set."""

from xl_isoquant.sheets import (
    NON_NEGATIVE,
    OK,
    POSITIVE,
    Book,
    Sheet,
    Step,
    faulty,
    filled,
    first_that_holds,
    key,
    optional,
    row_state,
)
from xl_isoquant.templates.recovery.checks_data import checks_data
from xl_isoquant.templates.recovery.inputs import DILUTION, GLASSWARE_ROWS, SPIKING
from xl_isoquant.templates.recovery.sources import (
    CONTROL,
    DUPLICATES,
    MATERIALS,
    RECOVERIES,
    ROUNDS,
    SET_NAME,
    Source,
    in_set,
    non_negative,
    set_rows,
)

EVERY_LEVEL = '"every"'

_NO_RECOVERIES = "it has no recoveries"


def checks(book: Book) -> None:
    _sets(book.checks, set_rows(book.rows))
    _spikes(book.checks, book.rows["lines"])
    _glassware(book.checks)
    checks_data(book, book.add_sheet("Checks data", after=book.checks))
    _problems(book)


def _problems(book: Book) -> None:
    any_data = filled("[recoveries.recovery:found]", "[rounds.result]", "[materials.mean]")
    book.problem(
        "Any analyte",
        f"{filled('[lines.analyte]')}=0",
        "List the analytes and their levels on Method analytes.",
    )
    book.problem("Any data", f"{any_data}=0", "Paste the recoveries on Data.")
    book.problem(
        "Recovery limits",
        "N([recovery_low])>N([recovery_high])",
        "Method: the lowest recovery is above the highest recovery.",
    )
    book.problem_in("Glassware", "glass", "Method glassware, row")
    for source in (RECOVERIES, ROUNDS, MATERIALS, DUPLICATES):
        book.problem_in(source.title, source.short, f"{source.sheet}, row")
    book.problem_in("z-scores", "score", f"{ROUNDS.sheet}, z-score of row")
    book.problem_in("Sets", "status", "The set", named_by="sets.name")


def _yes(condition: str) -> str:
    return f'IF({condition},"yes","no")'


def _sets(sheet: Sheet, rows: int) -> None:
    def whole(source: Source, also: str = "TRUE") -> Step:
        sound, stopped = (in_set(f"{source.short}.{column}") for column in ("sound", "stopped"))
        label = f"Can its {source.title.lower()} be used?"
        return Step(source.short, label, _yes(f"AND({sound}>0,{stopped}=0,{also})"), text=True, width=12)

    sheet.heading("Each set", "A set is one analyte at one level by one method.")
    sheet.table(
        "status",
        rows,
        SET_NAME,
        Step("controlled", "Is a control RSD given?", _yes(f'{CONTROL}<>""'), text=True, width=12),
        Step("control", "That RSD, if it can be used", non_negative(CONTROL), unit="%", symbol="RSD_control"),
        Step("pairs", "Duplicates given", in_set("pair.set"), symbol="n_dup"),
        whole(RECOVERIES, "IF([screens],N([threshold])>=1,TRUE)"),
        whole(MATERIALS),
        whole(ROUNDS),
        whole(DUPLICATES, 'OR([@controlled]="no",[@control]<>"")'),
        Step("usable", "Do its recoveries give a result?", _usable(), text=True, width=40),
        Step("remark", "Remark", _remark(), text=True, width=40),
        Step("state", "Is it complete?", _state(), text=True, width=40),
        faulty(),
        when='[@sets.line]<>""',
    )


def _usable() -> str:
    no_precision = 'AND([@controlled]="yes",IF([@pairs]>0,[@own_pair.u_rw],[@control])="")'
    return first_that_holds(
        (no_precision, "check its control RSD and its duplicates"),
        (f"{in_set('qc.stopped')}>0", "one of its rows on Data cannot be used"),
        (f"{in_set('qc.sound')}=0", _NO_RECOVERIES),
        ('[@qc]="no"', "check the Hampel threshold on Method"),
        (
            f"{in_set('qc.small')}>=MAX(1,{in_set('qc.nonzero')}/2)",
            "its recoveries look like fractions, not %",
        ),
        ('[@own_qc.u_conc]=""', "it needs u(conc), or a certificate's U and k"),
        ('[@own_qc.u_vol]=""', "it needs u(vol), or glassware for spiking"),
    )


def _remark() -> str:
    """Why the set has no result, or the first sentence of its gravest doubt."""
    return first_that_holds(
        (f'AND([@usable]<>"{OK}",[@usable]<>"{_NO_RECOVERIES}")', "=[@usable]"),
        ('[@doubt.words]<>""', '=LEFT([@doubt.words],FIND(". ",[@doubt.words]&". ")-1)'),
        ('[@doubt.warned]<>""', "the add-in warns of it: see Cautions"),
        (f'[@usable]<>"{OK}"', "=[@usable]"),
        otherwise="",
    )


def _state() -> str:
    return first_that_holds(
        (f'AND([@usable]<>"{OK}",[@usable]<>"{_NO_RECOVERIES}")', "=[@usable]"),
        ("[@sets.number]<>[#]", "it is listed twice on Method analytes"),
        ('AND([@pairs]>0,[@controlled]="no")', "its duplicates need a control RSD on Method analytes"),
        (
            'AND(COUNT([@own_crm.n],[@own_pt.n])>0,[@own.u_rw]="")',
            "it needs recoveries on Data, or a control RSD on Method analytes",
        ),
        (
            "MAX(N([@own_crm.rms_bias]),N([@own_pt.rms_bias]))>90",
            "a result is far from its reference value, so check the units",
        ),
    )


def _spikes(sheet: Sheet, rows: int) -> None:
    def typed(name: str, label: str) -> Step:
        formula = f'IF({optional(NON_NEGATIVE, f"[@lines.{name}]")},"{OK}","wrong")'
        return Step(name, f"Is {label} blank or a number?", formula, text=True)

    sound = "COUNT([glass.faulty])=0"
    certified = f"AND({sound},{NON_NEGATIVE.accepts('[@lines.certificate]')},N([@lines.k])>0)"
    pipettes = f"COUNTIF([glass.{SPIKING}],[@levels.number])+COUNTIF([glass.{SPIKING}],{EVERY_LEVEL})"
    sheet.heading("The spike of each line", "The rows are those of the sheet Method analytes.")
    sheet.table(
        "spike",
        rows,
        typed("u_conc", "u(conc)"),
        typed("u_vol", "u(vol)"),
        Step("certified", "Can the certificate give u(conc)?", _yes(certified), text=True),
        Step("pipetted", "Can the glassware give u(vol)?", _yes(f"AND({sound},{pipettes}>0)"), text=True),
        when='[@levels.name]<>""',
    )


def _glassware(sheet: Sheet) -> None:
    def cell(column: str) -> str:
        return f"[@glassware.{column}]"

    level = (
        f'IF(TRIM({cell("level")})="",{EVERY_LEVEL},IFERROR(MATCH({key(cell("level"))},[levels.key],0),""))'
    )
    sheet.heading("Each pipette and flask", "The rows are those of the sheet Method glassware.")
    sheet.table(
        "glass",
        GLASSWARE_ROWS,
        Step(
            "name",
            "Name and use",
            f'TRIM({cell("name")}&" for "&{cell("purpose")})',
            text=True,
            symbol="name",
        ),
        Step("level", "First line with its level", level),
        Step("tolerance", "Tolerance, if it can be used", non_negative(cell("tolerance"))),
        *row_state(
            '[@name]<>""',
            (
                f'AND(TRIM({cell("purpose")})<>"{DILUTION}",TRIM({cell("purpose")})<>"{SPIKING}")',
                f"choose whether it is used for {DILUTION} or for {SPIKING}",
            ),
            (f"NOT({POSITIVE.accepts(cell('volume'))})", f"for the volume, type {POSITIVE.wanted}"),
            (
                f"NOT({NON_NEGATIVE.accepts(cell('tolerance'))})",
                f"for the tolerance, type {NON_NEGATIVE.wanted}",
            ),
            (
                f"NOT({optional(NON_NEGATIVE, cell('sd'))})",
                f"for the repeatability, type {NON_NEGATIVE.wanted}",
            ),
            ('[@level]=""', "its level is not on Method analytes"),
        ),
        *(
            Step(
                use,
                f"Level, if it is for {use}",
                "[@level]",
                when=f'AND([@state]="{OK}",TRIM({cell("purpose")})="{use}")',
                symbol="level",
            )
            for use in (DILUTION, SPIKING)
        ),
        when=f"{filled(cell('name:sd'))}>0",
    )
