"""Audit ranking: the whole calculation again for each response function, and their order."""

from xl_isoquant.core.series_calibration import INDEX_DECIMALS
from xl_isoquant.sheets import Book, Sheet, Step, by_row, words_by_row
from xl_isoquant.templates.validation import profiles
from xl_isoquant.templates.validation.curves import ResponseFunction, fit_steps, read_off
from xl_isoquant.templates.validation.inputs import FUNCTIONS, LEVELS, SERIES
from xl_isoquant.templates.validation.screening import USED

_TABLES = {name: f"by_{name.replace(' 1/', '_')}" for name in FUNCTIONS}
_FIGURES = profiles.INDEXES | {"lloq": "LLOQ", "uloq": "ULOQ"}
_RANKED = 'AND([direct]="no",[can_group]="yes")'


def ranking(book: Book, sheet: Sheet) -> None:
    _order(sheet)
    for name, table in _TABLES.items():
        found, means = f"all_found.{table}", f"all_cells.{table}"
        sheet.heading(f"Response function: {name}", "The curve of each series, then the profile by level.")
        fitted = f"AND({_RANKED},COUNTIF([standard.curve_{USED}],[#])>0)"
        sheet.table(f"{table}_fit", SERIES, *fit_steps(ResponseFunction(*FUNCTIONS[name]), USED), when=fitted)
        sheet.table(
            table,
            LEVELS,
            *profiles.precision_steps(found, means),
            *profiles.interval_steps(means),
            *profiles.range_steps(table),
            when=f'AND([@level.n]<>"",{profiles.is_complete(found)})',
        )
        sheet.fields(*profiles.summary_steps(table))
    sheet.heading("The calibration standards' logarithms and roots", "Row for row beside Data calibration.")
    sheet.table(
        "transformed",
        book.rows["standards"],
        *(
            Step(
                f"{model}_{column}",
                f"{label}, {model}",
                f'IFERROR({ResponseFunction(model).scaled(cell)},"")',
            )
            for model in ("log", "sqrt")
            for column, label in (("conc", "Concentration"), ("response", "Response"))
            for cell in [f"[@standard.{column}]"]
        ),
        when=f'[@standard.curve_{USED}]<>""',
    )
    sheet.heading(
        "The mean error of each series at each level", "Row for row beside that table on Audit found."
    )
    sheet.table(
        "all_cells",
        SERIES * LEVELS,
        Step("n", "Results", "[@cell.n]"),
        *(profiles.series_mean(table, name, f"all_found.{table}") for name, table in _TABLES.items()),
    )
    sheet.heading("The concentrations found", "Row for row beside Data.")
    reading = f"[@result.curve_{USED}]", "[@result.response]"
    sheet.table(
        "all_found",
        book.rows["validation"],
        *(
            Step(table, name, read_off(ResponseFunction(*FUNCTIONS[name]), f"{table}_fit", *reading))
            for name, table in _TABLES.items()
        ),
        when='AND([@result.level]<>"",[direct]="no")',
    )


def _order(sheet: Sheet) -> None:
    ahead = "([candidate.number]<[#])"
    for name in reversed(profiles.INDEXES):
        column, own = f"[candidate.{name}_key]", f"[@{name}_key]"
        ahead = f"(({column}>{own})+({column}={own})*{ahead})"
    any_ranked = f"COUNT({','.join(f'[{table}_range_index]' for table in _TABLES.values())})>0"
    row = "MATCH([#],[candidate.place],0)"
    sheet.heading(
        "The ranking",
        f"By each index in turn, to {INDEX_DECIMALS} decimals. A tie goes to the simpler function.",
    )
    sheet.table(
        "ranked",
        len(FUNCTIONS),
        *(
            Step(name, label, f"INDEX([candidate.{name}],{row})", text=True, check=f"[@ranking.{name}]")
            for name, label in (("model", "Model"), ("weights", "Weights"))
        ),
        *(
            Step(
                name,
                label,
                f"INDEX([candidate.{name}],{row})",
                check=f"[@ranking.{name}]",
                scale="1" * ("index" in name),
            )
            for name, label in _FIGURES.items()
        ),
        when='[@candidate.number]<>""',
    )
    models, weights = zip(*FUNCTIONS.values(), strict=True)
    sheet.heading("The response functions, simplest first")
    sheet.table(
        "candidate",
        len(FUNCTIONS),
        Step("model", "Model", words_by_row(*models), text=True),
        Step("weights", "Weights", words_by_row(*weights), text=True),
        *(
            Step(name, label, by_row(*(f"[{t}_{name}]" for t in _TABLES.values())))
            for name, label in _FIGURES.items()
        ),
        *(
            Step(f"{name}_key", f"{label}, rounded", f'IF([@{name}]="",-1,ROUND([@{name}],{INDEX_DECIMALS}))')
            for name, label in profiles.INDEXES.items()
        ),
        Step("number", "Number", "[#]"),
        Step("place", "Place", f"1+SUMPRODUCT({ahead})"),
        when=any_ranked,
    )
