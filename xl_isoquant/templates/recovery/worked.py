"""The Worked sheet: one set, from its recoveries and its other data to its numbers on the Report."""

from xl_isoquant.sheets import Book, Worked
from xl_isoquant.templates.recovery.checks import EVERY_LEVEL
from xl_isoquant.templates.recovery.inputs import GLASSWARE_ROWS
from xl_isoquant.templates.recovery.report import TURNS
from xl_isoquant.templates.recovery.sources import set_rows

_MOST_RECOVERIES, _MOST_PAIRS, _MOST_ROUNDS, _MOST_MATERIALS = 30, 30, 12, 6


def worked(page: Worked, book: Book) -> None:
    has_result = "COUNT([@own.n],[@own_crm.n],[@own_pt.n],[@own_pair.n])>0"
    row = page.choose("Analyte, level and method", set_rows(book.rows), "[@sets.name]", when=has_result)
    page.at(
        row,
        "sets",
        "status",
        "hampel",
        "own",
        "own_qc",
        "own_pair",
        "own_crm",
        "own_pt",
        "listing",
        "every",
        "doubt",
    )
    page.at(page.value("[sets.line]"), "lines", "levels", "own_spike", "overview", "routes")
    number = page.value("[sets.number]")
    _recoveries(page, number)
    _spike(page)
    _precision(page, number)
    _result(page)
    _unscreened(page)
    _materials(page, number)
    _rounds(page, number)
    _scores(page)


def _has(page: Worked, column: str) -> str:
    return f'{page.value(column)}<>""'


def _recoveries(page: Worked, number: str) -> None:
    def listed(*columns: str, when: str) -> None:
        where = f"[qc.sound]={number}"
        page.table("Row on Data", "[qc.name]", *columns, where=where, most=_MOST_RECOVERIES, when=when)

    page.heading("The recoveries", "Excluded rows are not listed.", when=_has(page, "[own.n]"))
    page.table(
        "Row on Data",
        "[qc.name]",
        *("[recoveries.found]", "[recoveries.unspiked]", "[recoveries.added]", "[each_qc.calculated]"),
        where=f'([qc.sound]={number})*([each_qc.calculated]<>"")',
        most=_MOST_RECOVERIES,
    )
    page.in_words("[each_qc.recovery]", "typed in on Data, or else R_c")
    is_tested = f"N({page.value('[hampel.deviation]')})>0"
    page.in_words("[each_qc.kept]", "R, unless H is above H_max")
    listed("[each_qc.recovery]", "[each_qc.score]", "[each_qc.kept]", "[each_qc.bias]", when=is_tested)
    page.step("[hampel.median]", words="the median of R", when=is_tested)
    page.step("[hampel.deviation]", words="the median of |R − M|", when=is_tested)
    page.step("[threshold]", when=is_tested)
    page.in_words("[each_qc.kept]", "every R, as no outlier test was made")
    listed("[each_qc.recovery]", "[each_qc.kept]", "[each_qc.bias]", when=f"NOT({is_tested})")
    page.step("[own.n]", words="the number of values R_kept")
    page.steps("[own.mean]", "[own.sd]", "[own.rsd]", "[own_qc.rms_bias]")


def _spike(page: Worked) -> None:
    needs_conc, needs_vol = (f'{page.value(f"[lines.{term}]")}=""' for term in ("u_conc", "u_vol"))
    page.heading("The spike", when=_has(page, "[own.n]"))
    page.table(
        "Pipette or flask",
        "[glass.name]",
        *("[glassware.volume]", "[glassware.tolerance]", "[glassware.sd]", "[own_glass.v]"),
        where=f"([glass.level]={page.value('[levels.number]')})+([glass.level]={EVERY_LEVEL})>0",
        most=GLASSWARE_ROWS,
        when=f"OR({needs_conc},{needs_vol})",
    )
    page.step("[lines.certificate]", "Certificate's U", when=needs_conc)
    page.steps("[lines.k]", "[own_spike.standard]", when=needs_conc)
    page.step("[own_spike.diluted]", words="Σv over the glassware for dilution", when=needs_conc)
    page.step("[own_spike.solution]", when=needs_conc)
    page.step("[own_spike.pipetted]", words="√(Σv) over the glassware for spiking", when=needs_vol)
    for term, needed, source in (("u_conc", needs_conc, "u_sol"), ("u_vol", needs_vol, "u_pip")):
        page.step(f"[own_spike.{term}]", words="typed in on Method analytes", when=f"NOT({needed})")
        page.step(f"[own_spike.{term}]", words=f"the same as {source}", when=needed)
    page.same("[own_qc.u_conc]", "[own_qc.u_vol]", "[own_qc.u_rw]")
    page.step("[own_qc.u_ref]")


def _precision(page: Worked, number: str) -> None:
    page.heading("The precision", when=f"OR({_has(page, '[own.u_rw]')},{_has(page, '[own_pair.n]')})")
    page.step("[status.control]", "Control RSD", "typed in on Method analytes")
    page.table(
        "Row on Data duplicates",
        "[pair.name]",
        *("[duplicates.first]", "[duplicates.second]", "[each_pair.difference]"),
        where=f"[pair.sound]={number}",
        most=_MOST_PAIRS,
    )
    page.step("[own_pair.n]", words="the number of those pairs")
    page.steps("[own_pair.rsd]", "[own_pair.u_rw]", "[own.u_rw]")


def _as_shown(page: Worked, label: str, column: str, when: str = "") -> None:
    words = f'="The Report rounds it to "&FIXED({page.value(column)},1,TRUE)&" %."'
    page.step(column, label, words, when, result=True)


def _on_report(page: Worked, label: str, column: str) -> None:
    """The Report has this column once for each method."""
    for turn in TURNS:
        _as_shown(page, label, f"[{column}_{turn}]", f"{page.value('[sets.turn]')}={turn}")


def _result(page: Worked) -> None:
    page.heading("The uncertainty from recoveries", when=_has(page, "[own.n]"))
    page.steps("[own_qc.u_bias]", "[own_qc.u]", "[own_qc.expanded]")
    page.heading("On the Report", when=_has(page, "[own.n]"))
    _on_report(page, "Mean recovery", "overview.mean")
    _on_report(page, "RSD", "overview.rsd")
    _on_report(page, "u(c)", "overview.u")
    _as_shown(page, "U (k = 2)", "[listing.expanded]")
    page.steps("[recovery_low]", "[recovery_high]", "[spread_limit]")
    verdicts = ",".join(page.value(f"[overview.verdict_{turn}]") for turn in TURNS)
    page.says("Verdict against those limits", f"=CHOOSE({page.value('[sets.turn]')},{verdicts})")
    page.says("Remark", f"={page.value('[doubt.brief]')}")


def _unscreened(page: Worked) -> None:
    page.heading(
        "With the outliers too", "Each Σ runs over every R.", when=f"N({page.value('[own.rejected]')})>0"
    )
    page.step("[hampel.n]", words="the number of values R")
    page.steps("[every.mean]", "[every.sd]", "[every.rsd]", "[every.u_rw]", "[every.rms]", "[every.u]")
    _on_report(page, "u(c) with the outliers", "routes.unscreened")


def _materials(page: Worked, number: str) -> None:
    def listed(*columns: str, most: int = _MOST_MATERIALS, when: str = "") -> None:
        page.table(
            "Row on Data materials",
            "[crm.name]",
            *columns,
            where=f"[crm.sound]={number}",
            most=most,
            when=when,
        )

    is_alone = f"{page.value('[own_crm.n]')}=1"
    page.heading("The reference materials", when=_has(page, "[own_crm.n]"))
    listed("[materials.mean]", "[materials.certified]", "[each_crm.bias]")
    listed("[materials.expanded]", "[materials.k]", "[each_crm.u_ref]")
    listed("[materials.rsd]", "[materials.n]", "[each_crm.u_mean]", most=1, when=is_alone)
    page.step("[own_crm.n]", words="the number of those materials")
    page.steps("[own_crm.rms_bias]", "[own_crm.u_ref]")
    page.step("[own_crm.u_mean]", words="u_m for one material, and 0 for several")
    page.steps("[own_crm.u_bias]", "[own_crm.u]")
    _on_report(page, "u(c) from materials", "routes.by_materials")


def _rounds(page: Worked, number: str) -> None:
    def listed(*columns: str) -> None:
        page.table(
            "Row on Data proficiency", "[pt.name]", *columns, where=f"[pt.sound]={number}", most=_MOST_ROUNDS
        )

    page.heading("The proficiency tests", when=_has(page, "[own_pt.n]"))
    listed("[rounds.result]", "[rounds.assigned]", "[each_pt.bias]")
    listed("[rounds.rsd_between]", "[rounds.labs]", "[each_pt.u_ref]")
    page.step("[own_pt.n]", words="the number of those tests")
    page.steps("[own_pt.rms_bias]", "[own_pt.u_ref]", "[own_pt.u_bias]", "[own_pt.u]")
    _on_report(page, "u(c) from proficiency tests", "routes.by_rounds")


def _scores(page: Worked) -> None:
    analyte, method = page.value("[sets.analyte]"), page.value("[sets.method]")
    where = f'([score.analyte]={analyte})*([score.method]={method})*([each_score.z]<>"")'
    page.heading("The z-scores", "These are for the same analyte and method.", when=f"SUMPRODUCT({where})>0")
    page.table(
        "Row on Data proficiency",
        "[score.name]",
        *("[rounds.result]", "[rounds.assigned]", "[rounds.sd]", "[each_score.z]"),
        where=where,
        most=_MOST_ROUNDS,
    )
