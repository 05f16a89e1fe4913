"""The reasons to doubt a set or a z-score. They stand on the sheet Checks cautions."""

from xl_isoquant.cells.slips import LEAST_PRECISION
from xl_isoquant.core import nordtest, proficiency
from xl_isoquant.core.recovery import MOST_RECOVERY
from xl_isoquant.core.replicates import OTHER_UNIT
from xl_isoquant.sheets import OK, Book, Sheet, Step, first_that_holds
from xl_isoquant.templates.recovery.inputs import GLASSWARE_ROWS
from xl_isoquant.templates.recovery.sources import (
    DUPLICATES,
    MATERIALS,
    RECOVERIES,
    ROUNDS,
    SET_NAME,
    Source,
    in_set,
    of_line,
    outside_limits,
    set_rows,
)

Cases = list[tuple[str, str]]

_LIKELY_TOLERANCE = (1e-4, 0.2)  # as a share of the volume
_PER_CENT = "A cell that shows 10% holds 0.1: type 10"
_SOURCES = (RECOVERIES, ROUNDS, MATERIALS, DUPLICATES)
_DOUBTS = {
    "slip": "A term that may be mistyped",
    "screened": "Screening that matters",
    "stray": "A recovery far from the others",
    "few": "Too few values",
}


def cautions(book: Book) -> None:
    sheet = book.add_sheet("Checks cautions", after=book.checks)
    _sets(sheet, set_rows(book.rows), _warnings(book))
    _glassware(book, sheet)
    _scores(book, sheet)
    for source, cases in zip(_SOURCES, (_recovery(), _round(), _material(), _pair()), strict=True):
        _rows(book, sheet, source, cases)
    for name, label in _DOUBTS.items():
        book.caution_in(label, f"[doubt.{name}]", named_by="[sets.name]")
    book.caution(
        "An unsatisfactory z-score",
        'COUNTIF([each_score.verdict],"unsatisfactory")>0',
        "A proficiency test is unsatisfactory: see Report scores. Find the cause before you rely on u(c).",
    )


def _warnings(book: Book) -> list[str]:
    """References to what the add-in says of a set, where the cells have not said it."""
    # Each warning of the outlier test is judged here by what it does to u(c).
    book.warnings_of("screened", "Outliers", unless="TRUE")
    book.warnings_of("spiked", "Data", unless='[@odd_qc.words]<>""', rows_on="Data")
    book.warnings_of("scores", ROUNDS.sheet, unless='[@odd_score.words]<>""')
    # A small term that comes from the certificate or the glassware is no per cent typed as a fraction.
    # The warning of a total or a mean among the recoveries still counts.
    derived = ",".join(
        f'AND({of_line(f"lines.{term}")}="",[@own_qc.{term}]<{least})'
        for term, least in (("u_conc", nordtest.LEAST_U_CONC), ("u_vol", nordtest.LEAST_U_VOL))
    )
    said = '[@doubt.words]<>""'
    calls = (
        (
            "budget",
            "Recoveries",
            f'OR({said},AND(OR({derived}),ISERROR(FIND("equals the",[@budget.warning]))))',
        ),
        ("by_rounds", ROUNDS.title, said),
        ("by_materials", MATERIALS.title, said),
        ("pairs", DUPLICATES.title, said),
    )
    return [
        book.warnings_of(call, about, "[sets.name]", unless, rows_on=source.sheet)
        for (call, about, unless), source in zip(calls, _SOURCES, strict=True)
    ]


def _words(name: str, label: str, cases: Cases, when: str | None = None) -> Step:
    return Step(name, label, first_that_holds(*cases, otherwise=""), text=True, width=40, when=when)


def _small(cell: str, least: float) -> str:
    return f"AND(N({cell})>0,N({cell})<{least})"


def _unlikely(value: str, least: float, most: float) -> str:
    return f"OR({_small(value, least)},{value}>{most})"


def _other_units(first: str, second: str) -> str:
    return f"AND(MIN({first},{second})>0,MAX({first},{second})>{OTHER_UNIT}*MIN({first},{second}))"


def _sets(sheet: Sheet, rows: int, warnings: list[str]) -> None:
    odd_rows = "+".join(in_set(f"odd_{source.short}.set") for source in _SOURCES)
    from_glassware = f'OR({of_line("lines.u_conc")}="",{of_line("lines.u_vol")}="")'
    odd = [
        (f"{odd_rows}>0", "one of its rows may be mistyped"),
        (f'AND([@own.n]<>"",{from_glassware},COUNTIF([odd_glass.words],"?*")>0)', "check the glassware"),
    ]
    gravest = [(f'[@{name}]<>""', f"=[@{name}]") for name in ("odd", *_DOUBTS)]
    unscreened = '="unscreened "&FIXED(N([@every.u]),1,TRUE)'
    brief = [
        ('[@odd]&[@slip]<>""', "check the input"),
        ('[@screened]<>""', unscreened),
        ('[@stray]<>""', "a distant value"),
        (f"AND(N([@own.n])>0,N([@own.n])<{nordtest.ENOUGH})", "few values"),
        ('[@few]&[@warned]<>""', "see Cautions"),
        ("N([@own.rejected])>0", unscreened),
    ]
    doubts = zip(_DOUBTS.items(), (_slips(), _screened(), _stray(), _few()), strict=True)
    sheet.heading("Each set", "A cell is blank where there is no such reason to doubt the set.")
    sheet.table(
        "doubt",
        rows,
        SET_NAME,
        _fails("kept_fail", "Does it fail without its outliers?", "[@own.mean]", "[@own.rsd]", "[@own_qc.u]"),
        _fails("all_fail", "Does it fail with them?", "[@every.mean]", "[@every.rsd]", "[@every.u]"),
        _words("odd", "A mistake in its data", odd),
        *(_words(name, label, cases) for (name, label), cases in doubts),
        _words("words", "The gravest of these", gravest),
        Step("warned", "What else the add-in says", "&".join(warnings), text=True, from_core=True),
        _words("brief", "In a few words", brief),
        when='[@sets.line]<>""',
    )


def _slips() -> Cases:
    u_conc, u_vol, certificate = (of_line(f"lines.{name}") for name in ("u_conc", "u_vol", "certificate"))
    control = "[@status.control]"
    contradicted = f"AND({_small(control, 1)},N([@own.rsd])>{nordtest.FAR_ABOVE_CONTROL}*N({control}))"
    small = (
        (_small(u_conc, nordtest.LEAST_U_CONC), "the value of u(conc)"),
        (_small(u_vol, nordtest.LEAST_U_VOL), "the value of u(vol)"),
        (f'AND({u_conc}="",{_small(certificate, nordtest.LEAST_U_CONC)})', "the certificate's U"),
        (f"OR({_small(control, LEAST_PRECISION)},{contradicted})", "the control RSD"),
    )
    return [(condition, f"{term} is very small. {_PER_CENT}") for condition, term in small]


def _fails(name: str, label: str, mean: str, rsd: str, u: str) -> Step:
    formula = f"OR({outside_limits(mean)},ROUND(MAX(N({rsd}),N({u})),9)>N([spread_limit]))"
    return Step(name, label, formula, when="N([@own.rejected])>0")


def _screened() -> Cases:
    before, after = (f"FIXED([@{table}.u],1,TRUE)" for table in ("every", "own_qc"))
    routes = "[@own_crm.u],[@own_pt.u]"
    gain = f"N([@every.u_rw])^2-[@own.u_rw]^2>({nordtest.MOST_GAIN}^2-1)*MIN({routes})^2"
    cure = "Keep the outliers, unless you know their cause"
    return [
        ("OR(N([@own.rejected])=0,COUNT([@own_qc.u],[@every.u])<2)", ""),
        (
            f"[@every.u]>{nordtest.MOST_GAIN}*[@own_qc.u]",
            f'="screening lowers u(c) from "&{before}&" to "&{after}&" %. {cure}"',
        ),
        ("AND([@all_fail],NOT([@kept_fail]))", f"it passes only without its outliers. {cure}"),
        (f"COUNT({routes})=0", ""),
        (gain, f"screening lowers u(c) by the other routes. {cure}"),
    ]


def _stray() -> Cases:
    return [
        ("COUNT([@stray.score],[@own_qc.u])<2", ""),
        (
            "AND([@stray.score]>[@stray.limit],[@stray.distance]>[@own_qc.u]/2)",
            "one recovery lies far from the others. It raises u(c), so check it for a mistake",
        ),
    ]


def _few() -> Cases:
    untested = 'AND([screens],[@own.n]<>"",N([@hampel.deviation])=0)'
    few, enough = _small("[@own.n]", nordtest.ENOUGH), nordtest.ENOUGH
    return [
        ('AND([@own.n]<>"",[@own_qc.u]="")', "it has too few recoveries for an RSD"),
        (f"AND({untested},{few})", f"it has fewer than {enough} values, and no outlier test"),
        (few, f"it rests on fewer than {enough} recoveries. Its u(c) is a rough estimate"),
        (
            _small("[@own_pt.n]", enough),
            f"it has fewer than {enough} proficiency tests. Their u(c) is a rough estimate",
        ),
        (untested, "the outlier test could not be made. Most of its values are equal"),
    ]


def _rows(book: Book, sheet: Sheet, source: Source, cases: Cases) -> None:
    name, sound = f"odd_{source.short}", f"[@{source.short}.sound]"
    sheet.heading(source.title, source.beside)
    sheet.table(
        name,
        book.rows[source.table],
        _words("words", "What may be mistyped", cases, f'{sound}<>""'),
        Step("set", "Its set", sound, when='[@words]<>""'),
    )
    book.caution_in(source.sheet, f"[{name}.words]")


def _recovery() -> Cases:
    recovery, typed = "[@each_qc.recovery]", RECOVERIES.cell("recovery")
    unlikely = _unlikely(recovery, nordtest.FRACTION_BELOW, MOST_RECOVERY)
    return [
        (
            f"{recovery}<0",
            "the recovery is negative. Check that the spiked and the unspiked sample are not swapped",
        ),
        (f"NOT({unlikely})", ""),
        (f'{typed}=""', "the recovery is unlikely. Check that the three concentrations are in the same unit"),
        (
            f"{recovery}>{MOST_RECOVERY}",
            f"the recovery is above {MOST_RECOVERY} %. Check that it is no total",
        ),
        ("TRUE", f"the recovery is very small. {_PER_CENT}"),
    ]


def _far(short: str) -> tuple[str, str]:
    far = f"ABS([@each_{short}.bias])>{nordtest.FAR_FROM_REFERENCE}"
    return far, "the result is far from its reference value. Check that their units agree"


def _round() -> Cases:
    small = _small(ROUNDS.cell("rsd_between"), nordtest.LEAST_RSD_BETWEEN)
    return [_far("pt"), (small, f"the RSD between labs is very small. {_PER_CENT}")]


def _material() -> Cases:
    return [
        _far("crm"),
        (
            _small(MATERIALS.cell("rsd"), nordtest.LEAST_RSD_OF_MATERIAL),
            f"the RSD is very small. {_PER_CENT}",
        ),
        (
            _unlikely("[@each_crm.u_ref]", *nordtest.LIKELY_U_CERTIFIED),
            "the certificate's U is unlikely. Give it in the unit of the certified value, not in per cent",
        ),
    ]


def _pair() -> Cases:
    differ = _other_units(DUPLICATES.cell("first"), DUPLICATES.cell("second"))
    return [(differ, "the two results differ more than tenfold. Check that their units agree")]


def _glassware(book: Book, sheet: Sheet) -> None:
    share = "[@glassware.tolerance]/[@glassware.volume]"
    cases = [
        (
            _unlikely(share, *_LIKELY_TOLERANCE),
            "the tolerance is unlikely. Give it in the unit of the volume, not in per cent",
        )
    ]
    sheet.heading("Each pipette and flask", "The rows are those of the sheet Method glassware.")
    sheet.table(
        "odd_glass",
        GLASSWARE_ROWS,
        _words("words", "What may be mistyped", cases),
        when=f'[@glass.state]="{OK}"',
    )
    book.caution_in("Method glassware", "[odd_glass.words]")


def _scores(book: Book, sheet: Sheet) -> None:
    result, assigned, sd = map(ROUNDS.cell, ("result", "assigned", "sd"))
    fails = f"[@each_score.size]>={proficiency.ACTION_Z}"
    least = f"IF({fails},{proficiency.SMALL_SD},{proficiency.TINY_SD})*{assigned}"
    odd_sd = f"OR(AND({sd}<1,{sd}<{least}),AND({assigned}>0,{sd}>{proficiency.LARGE_SD}*{assigned}))"
    cases = [
        (odd_sd, "the SD is unlikely. Give it in the result's unit, not in per cent"),
        (
            f"AND({fails},{_other_units(result, assigned)})",
            "check that the result and the assigned value have one unit",
        ),
    ]
    sheet.heading("Each z-score", ROUNDS.beside)
    sheet.table(
        "odd_score",
        book.rows["rounds"],
        _words("words", "What may be mistyped", cases),
        when='[@each_score.z]<>""',
    )
    book.caution_in(ROUNDS.sheet, "[odd_score.words]")
