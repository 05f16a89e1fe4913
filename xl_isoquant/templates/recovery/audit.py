"""The Audit of each set: Hampel's test, Eqs. 5 to 7, and the routes by reference values."""

from xl_isoquant.core.nordtest import COVERAGE_FACTOR, ENOUGH
from xl_isoquant.core.outliers import NEGLIGIBLE
from xl_isoquant.sheets import Book, Sheet, Step, first_that_holds
from xl_isoquant.templates.recovery.inputs import OFF
from xl_isoquant.templates.recovery.rows import audit_recoveries, audit_references
from xl_isoquant.templates.recovery.sets import (
    CONTROL,
    MATERIALS,
    METHODS,
    ROUNDS,
    Source,
    filled,
    non_negative,
    of_line,
    set_steps,
)
from xl_isoquant.templates.recovery.spike import spike_terms

BESIDE_SETS = "Row for row beside the sets on Audit."
_SET_NAME = Step("name", "Set", 'TRIM([@sets.analyte]&" "&[@sets.level]&" "&[@sets.method])', text=True)


def audit(book: Book) -> None:
    sheet = book.audit
    book.problem("Any analyte", "COUNTA([lines.analyte])=0", "Method: list the analytes and their levels.")
    filled_rows = "COUNTA([recoveries.recovery:found],[rounds.result],[materials.mean])"
    book.problem("Any data", f"{filled_rows}=0", "Data: paste the recoveries.")
    book.problem(
        "Recovery limits",
        "N([recovery_low])>N([recovery_high])",
        "Method: the lowest recovery is above the highest.",
    )
    _sets(book)
    tolerance = f'IF({non_negative("[@glassware.tolerance]")}="","",[@glassware.tolerance]/SQRT(3))'
    spike_terms(
        sheet,
        book.rows["lines"],
        "own",
        Step("u", "From the tolerance", tolerance, symbol="a/√3", check="[@type_b.u]"),
    )
    book.problem(
        "Glassware",
        "COUNT([own_glass.faulty])>0",
        '="Method, glassware, row "&MIN([own_glass.faulty])&": give its use, volume, "'
        '&"tolerance and a listed level."',
    )
    recoveries = book.add_sheet("Audit recoveries", after=sheet)
    audit_recoveries(book, recoveries)
    references = book.add_sheet("Audit references", after=recoveries)
    _duplicates(book, references)
    for source in (MATERIALS, ROUNDS):
        _route(book, references, source)
    audit_references(book, references)
    book.problem_in("Sets", "sets", "Set")


def _yes(condition: str) -> str:
    return f'IF({condition},"yes","no")'


def _count(column: str) -> str:
    return f"COUNTIF([{column}],[@sets.number])"


def _total(column: str, of_set: str) -> str:
    return f"SUMIFS([{column}],[{of_set}],[@sets.number])"


def _sets(book: Book) -> None:
    book.audit.heading(
        "Uncertainty from recoveries",
        "A set is one analyte at one level by one method. Its single values are on Audit recoveries.",
    )
    book.audit.table(
        "sets",
        2 * book.rows["lines"],
        *set_steps(),
        *_screening(),
        *_terms(),
        *_budget(),
        *_remarks(),
        when='[@line]<>""',
    )
    book.audit.fields(
        Step("method_count", "Methods", METHODS),
        Step("set_count", "Last set", f"IF(COUNT([sets.line])=0,0,MAX([sets.line])*{METHODS})"),
        Step("screens", "Hampel's test is on", f'IFERROR([screening]<>"{OFF}",TRUE)'),
    )


def _screening() -> list[Step]:
    def median(column: str) -> str:
        return f"MEDIAN(IF([each_recoveries.sound]=[@number],[each_recoveries.{column}]))"

    can_screen = "IF([screens],IF(ISNUMBER([threshold]),[threshold]>=1,FALSE),TRUE)"
    return [
        Step("given", "Recoveries given", _count("each_recoveries.sound")),
        Step("whole", "None is faulty", _yes(f"AND({_count('each_recoveries.stopped')}=0,{can_screen})")),
        Step(
            "median",
            "Median",
            median("recovery"),
            when='IF([@line]="",FALSE,AND([screens],[@whole]="yes",[@given]>=3))',
            array=True,
            unit="%",
            symbol="median",
        ),
        Step(
            "mad", "Median distance from it", median("distance"), when='[@median]<>""', array=True, unit="%"
        ),
        Step(
            "deviation",
            "Unless only rounding",
            f"IF([@mad]>{NEGLIGIBLE:.0E}*ABS([@median]),[@mad],0)",
            when='[@median]<>""',
            unit="%",
            symbol="MAD",
        ),
    ]


def _terms() -> list[Step]:
    has_pairs = f"{_count('each_duplicates.set')}>0"
    small = _count("each_recoveries.small")
    return [
        Step(
            "u_conc", "Of the spike's concentration", of_line("own_spike.u_conc"), unit="%", symbol="u(conc)"
        ),
        Step("u_vol", "Of its volume", of_line("own_spike.u_vol"), unit="%", symbol="u(vol)"),
        Step("controlled", "Has a control RSD", _yes(filled(CONTROL))),
        Step("control", "Control RSD", non_negative(CONTROL), unit="%"),
        Step("precision", "With any duplicates", f"IF({has_pairs},[@own_pairs.u_rw],[@control])", unit="%"),
        Step(
            "usable",
            "Can be worked out?",
            first_that_holds(
                ('AND([@controlled]="yes",[@precision]="")', "check the control RSD and the duplicates"),
                (f"{_count('each_recoveries.stopped')}>0", "a row of Data cannot be used"),
                ("[@given]=0", "no recoveries"),
                ('NOT([@whole]="yes")', "check the Hampel threshold"),
                (f"{small}>=MAX(1,{_count('each_recoveries.nonzero')}/2)", "recoveries look like fractions"),
                ('[@u_conc]=""', "needs u(conc), or U and k"),
                ('[@u_vol]=""', "needs u(vol), or glassware"),
            ),
            text=True,
            width=30,
        ),
    ]


def _budget() -> list[Step]:
    def step(name: str, label: str, formula: str, symbol: str, source: str = "", when: str = "") -> Step:
        known = when or '[@usable]="OK"'
        return Step(
            name,
            label,
            formula,
            when=known,
            unit="%",
            symbol=symbol,
            source=source,
            format="0.000",
            check=f"[@budget.{name}]",
            scale="1",
        )

    def total(column: str) -> str:
        return _total(f"each_recoveries.{column}", "each_recoveries.counted")

    usable, has_precision = '[@usable]="OK"', 'AND([@usable]="OK",[@u_rw]<>"")'
    spread = "AND(N([@n])>1,ABS(N([@mean]))>1E-10)"
    return [
        Step("n", "Kept", _count("each_recoveries.counted"), when=usable, symbol="n", check="[@budget.n]"),
        Step("rejected", "Outliers", "[@given]-[@n]", when=usable, check="[@wanted.rejected]"),
        Step(
            "outside",
            "Outside the limits",
            _count("each_recoveries.outside"),
            when=usable,
            check="[@wanted.outside]",
        ),
        step("mean", "Mean recovery", f"{total('kept')}/[@n]", "mean"),
        step("rsd", "RSD", f"100*SQRT({total('square')}/([@n]-1))/ABS([@mean])", "RSD", when=spread),
        step("rms_bias", "Root mean square bias", f"SQRT({total('bias')}/[@n])", "RMS", "Eq. 6"),
        step("u_ref", "Of the spiked amount", "SQRT([@u_conc]^2+[@u_vol]^2)", "u(Crec)", "Eq. 7"),
        step("u_bias", "From bias", "SQRT([@rms_bias]^2+[@u_ref]^2)", "u(bias)", "Eq. 6"),
        step("u_rw", "From precision", 'IF([@controlled]="yes",[@precision],[@rsd])', "u(Rw)", "Eq. 5"),
        step("u", "Combined", "SQRT([@u_rw]^2+[@u_bias]^2)", "u(c)", "Eq. 5", has_precision),
        step("expanded", "Expanded", f"{COVERAGE_FACTOR}*[@u]", "U", when=has_precision),
        Step(
            "precision_used",
            "u(Rw) for the other routes",
            'IF([@controlled]="yes",[@precision],[@rsd])',
            unit="%",
        ),
    ]


def _remarks() -> list[Step]:
    unscreened = "AND([screens],N([@deviation])=0)"
    remark = first_that_holds(
        ('[@u]=""', "too few for an RSD"),
        (f"{_count('each_recoveries.small')}>0", "a recovery may be a fraction"),
        ("AND([@u_ref]>0,[@u_ref]<0.1)", "u(ref) may be a fraction"),
        ("AND(N([@control])>0,N([@control])<0.2)", "control RSD may be a fraction"),
        (f"AND({unscreened},[@n]<{ENOUGH})", f"fewer than {ENOUGH}; not screened"),
        (f"[@n]<{ENOUGH}", f"fewer than {ENOUGH} recoveries"),
        (unscreened, "could not be screened"),
        otherwise="",
    )
    routes = "COUNT([@own_materials.n],[@own_rounds.n])>0"
    others = first_that_holds(
        ("[@number]<>[#]", "is listed twice on Method"),
        (
            f'AND({_count("each_duplicates.set")}>0,NOT([@controlled]="yes"))',
            "duplicates need a control RSD on Method",
        ),
        (f'AND({routes},[@precision_used]="")', "needs a control RSD on Method, or recoveries"),
        (
            f"AND({_count('each_materials.sound')}+{_count('each_rounds.sound')}>0,{_FAR})",
            "a result is far from its reference value: check the units",
        ),
    )
    state = f'IF(OR([@usable]="OK",[@usable]="no recoveries"),{others},[@usable])'
    return [
        Step("remark", "Remark", f'IF([@usable]="OK",{remark},[@usable])', text=True, width=30),
        Step("complete", "Complete?", state, text=True, width=30),
        Step(
            "state",
            "In full",
            'TRIM([@analyte]&" "&[@level]&" "&[@method])&": "&[@complete]',
            text=True,
            width=30,
        ),
        Step("faulty", "Row, if not", 'IF([@complete]="OK","",[#])'),
    ]


_FAR = "MAX(N([@own_materials.rms_bias]),N([@own_rounds.rms_bias]))>90"


def _whole(source: str) -> str:
    sound, stopped = (_count(f"each_{source}.{column}") for column in ("sound", "stopped"))
    return f'IF([@sets.line]="",FALSE,AND({sound}>0,{stopped}=0))'


def _duplicates(book: Book, sheet: Sheet) -> None:
    sound_control = 'IF([@sets.line]="",FALSE,OR(NOT([@sets.controlled]="yes"),[@sets.control]<>""))'
    pooled = f"SQRT({_total('each_duplicates.variance', 'each_duplicates.sound')}/[@n])"
    sheet.heading("Precision from duplicates", BESIDE_SETS)
    sheet.table(
        "own_pairs",
        2 * book.rows["lines"],
        _SET_NAME,
        Step(
            "n",
            "Pairs",
            _count("each_duplicates.sound"),
            when=f"AND({_whole('duplicates')},{sound_control})",
            check="[@pairs.n]",
        ),
        Step("rsd", "Pooled RSD", pooled, unit="%", check="[@pairs.rsd]", scale="1"),
        Step(
            "u_rw",
            "With the control",
            'IF([@sets.control]="","",SQRT([@rsd]^2+[@sets.control]^2))',
            unit="%",
            check="[@pairs.u_rw]",
            scale="1",
        ),
        when='[@n]<>""',
    )


def _route(book: Book, sheet: Sheet, source: Source) -> None:
    rows = f"each_{source.table}"

    def step(name: str, label: str, formula: str, symbol: str) -> Step:
        return Step(
            name, label, formula, unit="%", symbol=symbol, check=f"[@by_{source.table}.{name}]", scale="1"
        )

    def total(column: str) -> str:
        return _total(f"{rows}.{column}", f"{rows}.sound")

    of_one = f"+IF([@n]=1,{total('of_mean')},0)" if source is MATERIALS else ""
    sheet.heading(f"Uncertainty from {source.title.lower()}", BESIDE_SETS)
    sheet.table(
        f"own_{source.table}",
        2 * book.rows["lines"],
        _SET_NAME,
        Step(
            "n",
            "Number",
            _count(f"{rows}.sound"),
            when=_whole(source.table),
            symbol="n",
            check=f"[@by_{source.table}.n]",
        ),
        step("rms_bias", "Root mean square bias", f"SQRT({total('square')}/[@n])", "RMS"),
        step("u_ref", "Of the reference, on average", f"{total('u_ref')}/[@n]", "u(ref)"),
        step("u_bias", "From bias", f"SQRT([@rms_bias]^2+[@u_ref]^2{of_one})", "u(bias)"),
        step(
            "u",
            "Combined",
            'IF([@sets.precision_used]="","",SQRT([@sets.precision_used]^2+[@u_bias]^2))',
            "u(c)",
        ),
        when='[@n]<>""',
    )
