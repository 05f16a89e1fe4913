"""The sheet Audit references: duplicates, reference materials, proficiency tests and z-scores."""

from xl_isoquant.core.outliers import SCORE_DECIMALS
from xl_isoquant.core.proficiency import ACTION_Z, WARNING_Z
from xl_isoquant.sheets import OK, Book, Sheet, Step, first_that_holds
from xl_isoquant.steps import nordtest
from xl_isoquant.templates.recovery.sources import (
    DUPLICATES,
    MATERIALS,
    ROUNDS,
    SET,
    SET_NAME,
    Source,
    set_rows,
)

_U_RW = "[@own.u_rw]"


def audit_references(book: Book, sheet: Sheet) -> None:
    def tables(source: Source, title: str, route: nordtest.Route, each: list[Step], own: list[Step]) -> None:
        sound = f"[@{source.short}.sound]"
        name = Step("name", "Set", f"INDEX([sets.name],{sound})", text=True, symbol="set")
        count = route.count(f"Number of {source.title.lower()}", f'[@status.{source.short}]="yes"')
        sheet.heading(source.title, source.beside)
        sheet.table(route.values, book.rows[source.table], name, *each, when=f'{sound}<>""')
        sheet.heading(title, "Each Σ runs over the rows of that set in the table above.")
        sheet.table(f"own_{source.short}", set_rows(book.rows), SET_NAME, count, *own, when='[@n]<>""')

    _scores(sheet, book.rows["rounds"])

    route, cell = _route(ROUNDS, "by_rounds", "_PT"), ROUNDS.cell
    each = [
        *nordtest.biases_against(route, cell("result"), cell("assigned")),
        nordtest.u_of_assigned(cell("rsd_between"), cell("labs")),
    ]
    tables(ROUNDS, "Uncertainty from proficiency tests", route, each, nordtest.from_proficiency(route, _U_RW))

    route, cell = _route(MATERIALS, "by_materials", "_CRM"), MATERIALS.cell
    each = [
        *nordtest.biases_against(route, cell("mean"), cell("certified")),
        nordtest.u_of_certified(cell("certified"), cell("expanded"), cell("k")),
        nordtest.u_of_mean(cell("rsd"), cell("n")),
    ]
    tables(
        MATERIALS, "Uncertainty from reference materials", route, each, nordtest.from_materials(route, _U_RW)
    )

    route, cell = _route(DUPLICATES, "pairs", "_dup"), DUPLICATES.cell
    each = nordtest.differences(cell("first"), cell("second"))
    own = nordtest.from_duplicates(route, "[@status.control]")
    tables(DUPLICATES, "Precision from duplicates", route, each, own)


def _route(source: Source, call: str, mark: str) -> nordtest.Route:
    return nordtest.Route(f"each_{source.short}", f"[{source.short}.sound]", SET, call, mark)


def _scores(sheet: Sheet, rows: int) -> None:
    result, assigned, sd = map(ROUNDS.cell, ("result", "assigned", "sd"))
    verdict = first_that_holds(
        (f"[@size]<={WARNING_Z}", "satisfactory"),
        (f"[@size]<{ACTION_Z}", "questionable"),
        otherwise="unsatisfactory",
    )
    sheet.heading("z-scores", ROUNDS.beside)
    sheet.table(
        "each_score",
        rows,
        Step("name", "Round or sample", "[@score.name]", text=True, when="", symbol="name"),
        Step(
            "z",
            "z-score",
            f"({result}-{assigned})/{sd}",
            when=f'AND([@score.state]="{OK}",COUNT({ROUNDS.cell("result:sd")})=3)',
            check="[@scores.z]",
        ),
        Step("size", "Its size", f"ROUND(ABS([@z]),{SCORE_DECIMALS})"),
        Step("verdict", "Verdict", verdict, text=True, check="[@scores.verdict]"),
        when='[@z]<>""',
    )
