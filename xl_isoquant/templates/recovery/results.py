"""The sheets Results: the add-in's calls, and the steps that lead from one call to the next."""

from xl_isoquant.sheets import Book, Item, Sheet, Step, filled
from xl_isoquant.steps.nordtest import DECIMALS
from xl_isoquant.templates.recovery.audit_spike import spike_terms
from xl_isoquant.templates.recovery.inputs import GLASSWARE_ROWS
from xl_isoquant.templates.recovery.sources import (
    CONTROL,
    DUPLICATES,
    MATERIALS,
    RECOVERIES,
    REFUSED,
    ROUNDS,
    SET_NAME,
    Source,
    in_set,
    non_negative,
    of_line,
    outside_limits,
    set_rows,
)

_BESIDE_SETS = "There is a row for each set: one analyte at one level by one method."


def results(book: Book) -> None:
    _budget(book)
    _tolerances(book.results)
    _recoveries(book.results, book.rows["recoveries"])
    references = book.add_sheet("Results references", after=book.results)
    _references(book, references)
    steps = book.add_sheet("Results steps", after=references)
    steps.text("This sheet has no call. It carries the results of one call to the next.")
    _sets(steps, set_rows(book.rows))
    from_tolerance = Step("u", "Uncertainty from the tolerance", "[@type_b.u]", when="")
    spike_terms(steps, book.rows["lines"], "given", from_tolerance)
    _values(steps, book.rows["recoveries"])


def _by_set(
    book: Book,
    sheet: Sheet,
    name: str,
    function: str,
    source: Source,
    arguments: dict[str, str],
    *items: Item,
) -> None:
    grouping = {"groups": f"[given_{source.short}.analyte:method]", "wanted": "[sets.analyte:method]"}
    group, when = Item("group", "Set", text=True, width=22), f"COUNT([{source.short}.set])>0"
    sheet.call(name, set_rows(book.rows), function, arguments | grouping, group, *items, when=when)


def _percent(**labels: str) -> list[Item]:
    return [Item(name, label, unit="%", format=DECIMALS) for name, label in labels.items()]


def _bias_items() -> list[Item]:
    return [Item("n", "n"), *_percent(rms_bias="RMS of the bias", u_ref="u(ref)", u_bias="u(bias)", u="u(c)")]


def _budget(book: Book) -> None:
    arguments = {
        "recoveries": "[screened.kept]",
        "u_conc": "[wanted.u_conc]",
        "u_vol": "[wanted.u_vol]",
        "u_rw": "[wanted.precision]",
        "unscreened": "[given_values.recovery]",
    }
    others = _percent(
        expanded="U", mean="Mean recovery", rsd="RSD", u_rw="u(Rw)", u_unscreened="u(c) with the outliers"
    )
    book.results.heading("Uncertainty from recoveries", _BESIDE_SETS)
    _by_set(book, book.results, "budget", "IQ_NORDTEST", RECOVERIES, arguments, *_bias_items(), *others)


def _tolerances(sheet: Sheet) -> None:
    sheet.heading("Tolerances", "The rows are those of the sheet Method glassware.")
    sheet.call(
        "type_b",
        GLASSWARE_ROWS,
        "IQ_TYPE_B",
        {"half_width": "[glass.tolerance]", "distribution": '"rectangular"'},
        Item("u", "Standard uncertainty"),
        when="COUNT([glass.tolerance])>0",
        beside=[Step("name", "Pipette or flask", "[@glass.name]", text=True)],
    )


def _recoveries(sheet: Sheet, rows: int) -> None:
    name = [Step("name", "Sample", "[@qc.name]", text=True)]
    sheet.heading("Screening for outliers", RECOVERIES.beside)
    sheet.call(
        "screened",
        rows,
        "IQ_OUTLIERS",
        {
            "values": "[given_values.recovery]",
            "method": 'IF([screens],"hampel","none")',
            "threshold": f'IF([screens],IF(ISNUMBER([threshold]),[threshold],{REFUSED}),"")',
            "groups": "[given_qc.analyte:method]",
        },
        Item("kept", "Recovery, if it is kept", unit="%"),
        Item("verdict", "Verdict", text=True, width=12, bad=("outlier",)),
        when="COUNT([qc.set])>0",
        beside=name,
    )
    sheet.heading("Recoveries from concentrations", RECOVERIES.beside)
    arguments = _given(RECOVERIES, found="found", unspiked="unspiked", added="added")
    recovery = Item("recovery", "Recovery", unit="%")
    sheet.call("spiked", rows, "IQ_RECOVERY", arguments, recovery, when="COUNT([given_qc.found])>0")


def _given(source: Source, **columns: str) -> dict[str, str]:
    return {argument: f"[given_{source.short}.{column}]" for argument, column in columns.items()}


def _references(book: Book, sheet: Sheet) -> None:
    u_rw = {"u_rw": "[wanted.u_rw]"}
    sheet.heading("z-scores", ROUNDS.beside)
    sheet.call(
        "scores",
        book.rows["rounds"],
        "IQ_ZSCORE",
        {name: f"[kept rounds.{name}]" for name in ("result", "assigned", "sd")},
        Item("z", "z"),
        Item("verdict", "Verdict", text=True, good=("satisfactory",), bad=("questionable", "unsatisfactory")),
        when=f"{filled('[rounds.sd]')}>0",
        beside=[Step("name", "Round or sample", "[@score.name]", text=True)],
    )
    sheet.heading("Uncertainty from proficiency tests", _BESIDE_SETS)
    arguments = _given(ROUNDS, results="result", assigned="assigned", rsd_between="rsd_between", labs="labs")
    _by_set(book, sheet, "by_rounds", "IQ_NORDTEST_PT", ROUNDS, arguments | u_rw, *_bias_items())
    sheet.heading("Uncertainty from reference materials", _BESIDE_SETS)
    arguments = _given(MATERIALS, mean="mean", rsd="rsd", n="n", certified="certified", u_certified="u")
    _by_set(book, sheet, "by_materials", "IQ_NORDTEST_CRM", MATERIALS, arguments | u_rw, *_bias_items())
    sheet.heading("Precision from duplicates", _BESIDE_SETS)
    arguments = _given(DUPLICATES, first="first", second="second") | {"u_control": "[wanted.control]"}
    items = Item("n", "Pairs"), *_percent(rsd="RSD", u_rw="Combined with the control RSD")
    _by_set(book, sheet, "pairs", "IQ_DUPLICATES", DUPLICATES, arguments, *items)


def _sets(sheet: Sheet, rows: int) -> None:
    with_pairs = f'IF([@pairs.u_rw]="",{REFUSED},[@pairs.u_rw])'
    precision = f'IF([@control]="","",IF([@status.pairs]>0,{with_pairs},[@control]))'
    u_rw = 'IF([@precision]="",[@budget.u_rw],IF(ISNUMBER([@precision]),[@precision],""))'
    counted = 'AND([@name]<>"",[@budget.n]<>"")'
    sheet.heading("Each set", _BESIDE_SETS)
    sheet.table(
        "wanted",
        rows,
        SET_NAME,
        Step("u_conc", "u(conc)", of_line("given_spike.u_conc"), unit="%"),
        Step("u_vol", "u(vol)", of_line("given_spike.u_vol"), unit="%"),
        Step("control", "Control RSD", f'IF({CONTROL}="","",{non_negative(CONTROL, REFUSED)})', unit="%"),
        Step("precision", "Combined with any duplicates", precision, unit="%"),
        Step("u_rw", "u(Rw)", u_rw, unit="%"),
        Step("rejected", "Outliers", in_set("given_values.rejected"), when=counted),
        Step("outside", "Outside the limits", in_set("given_values.outside"), when=counted),
        when='[@name]<>""',
    )


def _values(sheet: Sheet, rows: int) -> None:
    typed, found = RECOVERIES.cell("recovery"), RECOVERIES.cell("found")
    calculated = f'IF(OR({typed}<>"",[@spiked.recovery]=""),{REFUSED},[@spiked.recovery])'
    recovery = f'IF({found}<>"",{calculated},IF(ISNUMBER({typed}),{typed},{REFUSED}))'
    outside = f'IF({outside_limits("[@screened.kept]")},[@qc.set],"")'
    sheet.heading("Each recovery", RECOVERIES.beside)
    sheet.table(
        "given_values",
        rows,
        Step("recovery", "Recovery", recovery, unit="%", when='[@qc.set]<>""'),
        Step("rejected", "Set, if it is an outlier", "[@qc.set]", when='[@screened.verdict]="outlier"'),
        Step("outside", "Set, if it is outside the limits", outside, when='[@screened.kept]<>""'),
    )
