"""The sheets Audit ranking and Audit functions: the whole calculation for each function, and their order."""

from xl_isoquant.core.series_calibration import INDEX_DECIMALS
from xl_isoquant.sheets import Book, Sheet, Step, by_row, words_by_row
from xl_isoquant.steps.curve import Curve
from xl_isoquant.steps.curve.fit import audit_fit
from xl_isoquant.steps.curve.reading import read_off
from xl_isoquant.templates.validation.audit_profile import Profile, audit_profile
from xl_isoquant.templates.validation.audit_range import INDEXES
from xl_isoquant.templates.validation.inputs import FUNCTIONS, LEVELS, SERIES

_FIGURES = INDEXES | {"lloq": "LLOQ", "uloq": "ULOQ"}
_NAMES = ("zero", "lin", "lin_x", "lin_xx", "log", "sqrt", "quad", "quad_x", "quad_xx")
_PROFILES = {
    function: Profile(name, f"[{name}_found.conc]", f"[cells.{name}]")
    for function, name in zip(FUNCTIONS, _NAMES, strict=True)
}


def audit_ranking(book: Book, sheet: Sheet) -> None:
    _order(sheet)
    for function, profile in _PROFILES.items():
        audit_profile(book, sheet, profile, f"Function {function}")
    sheet.heading(
        "The mean error of each series at each level", "The rows are those of that table on Audit found."
    )
    sheet.table("cells", SERIES * LEVELS, *(p.series_mean(function) for function, p in _PROFILES.items()))


def audit_functions(book: Book, sheet: Sheet) -> None:
    found = Step("conc", "Concentration found", unit="[unit]", symbol="x_i")
    for number, (function, (model, weights)) in enumerate(FUNCTIONS.items(), start=1):
        name = _PROFILES[function].name
        fits = Curve(
            name,
            "[@standard.conc]",
            "[@standard.response]",
            book.rows["standards"],
            model=f"[candidate.model#{number}]",
            weights=f"[candidate.weights#{number}]",
            models=(model,),
            weightings=(weights,),
            unit="[unit]",
            curves=SERIES,
            member="[@standard.curve]",
            only_to_read=True,
        )
        audit_fit(book, sheet, fits, f"Function {function}")
        sheet.heading(f"Function {function}: each validation standard", "The rows are those of Data.")
        sheet.table(
            f"{name}_found",
            book.rows["validation"],
            *read_off(fits, found, "[@found.response]", '[@result.curve]<>""', at="[@result.curve]"),
        )


def _order(sheet: Sheet) -> None:
    def in_place(name: str, label: str) -> Step:
        return Step(
            name,
            label,
            f"INDEX([candidate.{name}],[@row])",
            symbol=name,
            text=name not in _FIGURES,
            check=f"[@ranking.{name}]",
            scale="1" if name in INDEXES else "",
        )

    sheet.heading(
        "The ranking",
        f"The indexes decide in turn, to {INDEX_DECIMALS} decimals. A tie goes to the simpler function. The "
        "sheet Audit functions fits each function and reads the validation standards off it.",
    )
    sheet.table(
        "ranked",
        len(FUNCTIONS),
        Step("row", "Row in the next table", "MATCH([#],[candidate.place],0)", when='[@candidate.place]<>""'),
        *(in_place(*pair) for pair in ({"model": "Model", "weights": "Weights"} | _FIGURES).items()),
        when='[@row]<>""',
    )
    models, weights = zip(*FUNCTIONS.values(), strict=True)
    sheet.heading("The response functions, simplest first")
    sheet.table(
        "candidate",
        len(FUNCTIONS),
        Step("model", "Model", words_by_row(*models), text=True, when=""),
        Step("weights", "Weights", words_by_row(*weights), text=True, when=""),
        *(
            Step(name, label, by_row(*(p(f"[~{name}]") for p in _PROFILES.values())), when="")
            for name, label in _FIGURES.items()
        ),
        *_places(),
        when="COUNT([candidate.range_index])>0",
    )


def _places() -> list[Step]:
    """Each index settles the ties that those before it have left."""
    steps, ahead = [], ""
    for number, (name, label) in enumerate(INDEXES.items(), start=1):
        better = f"([key_{number}]>[@key_{number}])"
        count = (
            f"[@{ahead}]+SUMPRODUCT(([{ahead}]=[@{ahead}])*{better})" if ahead else f"SUMPRODUCT(--{better})"
        )
        ahead = f"ahead_{number}"
        steps += [
            Step(
                f"key_{number}", f"{label}, rounded", f'IF([@{name}]="",-1,ROUND([@{name}],{INDEX_DECIMALS}))'
            ),
            Step(ahead, "Functions ahead of it so far", count),
        ]
    return [*steps, Step("place", "Place", f"[@{ahead}]+SUMPRODUCT(--([..{ahead}]=[@{ahead}]))")]
