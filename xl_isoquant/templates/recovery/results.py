"""The calls of the add-in. A cell that cannot be used stops its own set until it is mended or excluded."""

from dataclasses import replace

from xl_isoquant.sheets import Book, Item, Sheet, Step
from xl_isoquant.templates.recovery.inputs import GLASSWARE_ROWS, OFF
from xl_isoquant.templates.recovery.sets import (
    CONTROL,
    DUPLICATES,
    MATERIALS,
    RECOVERIES,
    REFUSED,
    ROUNDS,
    Source,
    filled,
    non_negative,
    of_line,
    set_steps,
)
from xl_isoquant.templates.recovery.spike import spike_terms

BESIDE_SETS = "A row per analyte, level and method, as under The sets."


def results(book: Book) -> None:
    _budget(book)
    _sets(book)
    _screening(book)
    sheet = book.results
    sheet.heading("Tolerances", "Row for row beside the glassware on Method.")
    arguments = {"half_width": "[given_tolerance.value]", "distribution": '"rectangular"'}
    standard = Item("u", "Standard uncertainty")
    sheet.call(
        "type_b", GLASSWARE_ROWS, "IQ_TYPE_B", arguments, standard, when="COUNT([given_tolerance.value])>0"
    )
    sheet.table(
        "given_tolerance", GLASSWARE_ROWS, Step("value", "Tolerance", non_negative("[@glassware.tolerance]"))
    )
    spike_terms(sheet, book.rows["lines"], "given", Step("u", "From the tolerance", "[@type_b.u]"))
    _references(book, book.add_sheet("Results references", after=sheet))


def _by_set(
    sheet: Sheet,
    book: Book,
    name: str,
    function: str,
    source: Source,
    arguments: dict[str, str],
    *items: Item,
) -> None:
    given = f"given_{source.table}"
    grouping = {"groups": f"[{given}.analyte:method]", "wanted": "[wanted.analyte:method]"}
    when = f"COUNT([{given}.set])>0"
    sheet.call(
        name,
        2 * book.rows["lines"],
        function,
        arguments | grouping,
        Item("group", "Set", text=True),
        *items,
        when=when,
    )


def _bias_items() -> list[Item]:
    terms = ("rms_bias", "RMS of the bias"), ("u_ref", "u(ref)"), ("u_bias", "u(bias)"), ("u", "u(c)")
    return [Item("n", "n"), *(Item(name, label, unit="%", format="0.000") for name, label in terms)]


def _budget(book: Book) -> None:
    book.results.heading("Uncertainty from recoveries", BESIDE_SETS)
    arguments = {
        "recoveries": "[screened.kept]",
        "u_conc": "[wanted.u_conc]",
        "u_vol": "[wanted.u_vol]",
        "u_rw": "[wanted.precision]",
    }
    others = ("expanded", "U"), ("mean", "Mean recovery"), ("rsd", "RSD"), ("u_rw", "u(Rw)")
    items = [*_bias_items(), *(Item(name, label, unit="%", format="0.000") for name, label in others)]
    _by_set(book.results, book, "budget", "IQ_NORDTEST", RECOVERIES, arguments, *items)


def _sets(book: Book) -> None:
    with_pairs = f'IF([@pairs.u_rw]="",{REFUSED},[@pairs.u_rw])'
    counted = 'AND([@line]<>"",[@budget.n]<>"")'
    book.results.heading("The sets", "What the calls take for each set, and the counts of its recoveries.")
    book.results.table(
        "wanted",
        2 * book.rows["lines"],
        *set_steps(),
        Step("u_conc", "u(conc)", of_line("given_spike.u_conc"), unit="%"),
        Step("u_vol", "u(vol)", of_line("given_spike.u_vol"), unit="%"),
        Step(
            "control", "Control RSD", f'IF({filled(CONTROL)},{non_negative(CONTROL, REFUSED)},"")', unit="%"
        ),
        Step(
            "precision",
            "With any duplicates",
            f'IF([@control]="","",IF(COUNTIF([given_duplicates.set],[@number])>0,{with_pairs},[@control]))',
            unit="%",
        ),
        Step("u_rw", "u(Rw)", 'IF([@precision]="",[@budget.u_rw],[@precision])', unit="%"),
        Step("rejected", "Outliers", "COUNTIF([given_values.rejected],[@number])", when=counted),
        Step("outside", "Outside the limits", "COUNTIF([given_values.outside],[@number])", when=counted),
        when='[@line]<>""',
    )


def _given(sheet: Sheet, book: Book, source: Source, *more: Step) -> None:
    numbers = [
        Step(n.name, n.label, f"IF({source.holds(n)},{source.cell(n.name)},{REFUSED})", unit=n.unit)
        for n in source.numbers
    ]
    if source is RECOVERIES:
        numbers = [replace(step, when=f'AND([@set]<>"",{filled(source.cell("found"))})') for step in numbers]
    sheet.heading(f"{source.title}, as the calls take them", f"Row for row beside {source.sheet}.")
    sheet.table(
        f"given_{source.table}",
        book.rows[source.table],
        Step("set", "Set", source.set_number("wanted"), when=source.used),
        *(
            Step(part, part.capitalize(), f"TRIM({cell})", text=True, width=12)
            for part, cell in source.names.items()
        ),
        *numbers,
        *more,
        when='[@set]<>""',
    )


def _screening(book: Book) -> None:
    sheet, rows = book.results, book.rows["recoveries"]
    off = f'IFERROR([screening]="{OFF}",FALSE)'
    sheet.heading("Screening", "Row for row beside Data.")
    sheet.call(
        "screened",
        rows,
        "IQ_OUTLIERS",
        {
            "values": "[given_values.recovery]",
            "method": f'IF({off},"none","hampel")',
            "threshold": f'IF({off},"",IF(ISNUMBER([threshold]),[threshold],{REFUSED}))',
            "groups": "[given_recoveries.analyte:method]",
        },
        Item("kept", "Recovery, if kept", unit="%"),
        Item("verdict", "Verdict", text=True, width=12, bad=("outlier",)),
        when="COUNT([given_recoveries.set])>0",
    )
    sheet.heading("Recoveries from concentrations", "Row for row beside Data.")
    arguments = {name: f"[given_recoveries.{name}]" for name in ("found", "unspiked", "added")}
    recovery = Item("recovery", "Recovery", unit="%")
    sheet.call("spiked", rows, "IQ_RECOVERY", arguments, recovery, when="COUNT([given_recoveries.found])>0")
    typed, kept = RECOVERIES.cell("recovery"), "ROUND([@screened.kept],9)"
    calculated = f'IF(OR({filled(typed)},[@spiked.recovery]=""),{REFUSED},[@spiked.recovery])'
    sheet.heading("Each recovery", "Row for row beside Data.")
    sheet.table(
        "given_values",
        rows,
        Step(
            "recovery",
            "Recovery",
            f'IF([@given_recoveries.found]<>"",{calculated},IF(ISNUMBER({typed}),{typed},{REFUSED}))',
            unit="%",
        ),
        Step(
            "rejected", "Set, if an outlier", 'IF([@screened.verdict]="outlier",[@given_recoveries.set],"")'
        ),
        Step(
            "outside",
            "Set, if outside the limits",
            f'IFERROR(IF(OR({kept}<[recovery_low],{kept}>[recovery_high]),[@given_recoveries.set],""),"")',
            when='[@screened.kept]<>""',
        ),
        when='[@given_recoveries.set]<>""',
    )
    _given(sheet, book, RECOVERIES)


def _references(book: Book, sheet: Sheet) -> None:
    def columns(source: Source, **names: str) -> dict[str, str]:
        return {argument: f"[given_{source.table}.{name}]" for argument, name in names.items()}

    u_rw = {"u_rw": 'IF([wanted.u_rw]="#N/A","",[wanted.u_rw])'}
    sheet.heading("Precision from duplicates", BESIDE_SETS)
    arguments = columns(DUPLICATES, first="first", second="second") | {"u_control": "[wanted.control]"}
    items = Item("n", "Pairs"), Item("rsd", "RSD", unit="%"), Item("u_rw", "With the control", unit="%")
    _by_set(sheet, book, "pairs", "IQ_DUPLICATES", DUPLICATES, arguments, *items)
    sheet.heading("Uncertainty from reference materials", BESIDE_SETS)
    arguments = columns(MATERIALS, mean="mean", rsd="rsd", n="n", certified="certified", u_certified="u")
    _by_set(sheet, book, "by_materials", "IQ_NORDTEST_CRM", MATERIALS, arguments | u_rw, *_bias_items())
    sheet.heading("Uncertainty from proficiency tests", BESIDE_SETS)
    arguments = columns(ROUNDS, results="result", assigned="assigned", rsd_between="rsd_between", labs="labs")
    _by_set(sheet, book, "by_rounds", "IQ_NORDTEST_PT", ROUNDS, arguments | u_rw, *_bias_items())
    sheet.heading("z-scores", "Row for row beside the proficiency tests.")
    sheet.call(
        "scores",
        book.rows["rounds"],
        "IQ_ZSCORE",
        {name: f"[kept rounds.{name}]" for name in ("result", "assigned", "sd")},
        Item("z", "z"),
        Item("verdict", "Verdict", text=True, good=("satisfactory",), bad=("questionable", "unsatisfactory")),
        when="COUNTA([rounds.sd])>0",
    )
    _given(sheet, book, ROUNDS)
    _given(sheet, book, MATERIALS, Step("u", "Certificate's u", f"IFERROR([@expanded]/[@k],{REFUSED})"))
    _given(sheet, book, DUPLICATES)
