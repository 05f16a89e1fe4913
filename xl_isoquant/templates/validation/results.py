"""The calls of the add-in. Each takes the rows that the sheet Checks finds usable."""

from xl_isoquant.sheets import Book, Item, Sheet, Step
from xl_isoquant.templates.validation.audit_range import INDEXES
from xl_isoquant.templates.validation.inputs import BEST, FUNCTIONS, LEVELS, SERIES

_CRITERIA = {
    "beta": "[beta]/100",
    "limit": "[level.limit]",
    "confidence": 'IF([confidence]="","",[confidence]/100)',
}
_SERIES = 'IF([result_state.state]="OK",[validation.series],"")'
_DESIGN = {
    "nominal": "[found.nominal]",
    "series": _SERIES,
    "level": 'IF([result_state.state]="OK",[result.level_name],"")',
}
_FUNCTION = {"weights": "[chosen_weights]", "model": "[chosen_model]"}
_FOUND = 'IF([direct]="yes",[found.response],[back.conc])'
_CALIBRATED = 'AND([can_group]="yes",[direct]="no")'
_LIMITS = (Item("lloq", "LLOQ", unit="[unit]"), Item("uloq", "ULOQ", unit="[unit]"))


def function_name(model: str, weights: str) -> str:
    """A response function as the drop-down on Method names it."""
    return f'{model}&IF({weights}="none",""," "&{weights})'


def choice_steps(prefix: str, ranking: str) -> list[Step]:
    """The function that Method chooses, with its model and weights. With no ranking, the best is a line."""
    name, first = f"[{prefix}function]", f"[{ranking}.model#1]"
    best = f'IF({first}="","linear",{function_name(first, f"[{ranking}.weights#1]")})'
    gap = f'FIND(" ",{name}&" ")'
    return [
        Step(f"{prefix}{part}", label, formula, when='[can_fit]="yes"', text=True)
        for part, label, formula in (
            (
                "function",
                "Response function",
                f'IF([response_function]="{BEST}",{best},LOWER([response_function]))',
            ),
            ("model", "Its model", f"LEFT({name},{gap}-1)"),
            ("weights", "Its weights", f'IF({gap}>LEN({name}),"none",MID({name},{gap}+1,99))'),
        )
    ]


def _known(which: str) -> dict[str, str]:
    def of_kind(column: str) -> str:
        return f'IF([standard.key_{which}]="","",{column})'

    return {
        "known_y": of_kind("[standard.response]"),
        "known_x": of_kind("[standard.conc]"),
        "known_series": of_kind("[standards.series]"),
    }


def results(book: Book) -> None:
    sheet = book.results
    complete = 'AND([can_group]="yes",OR([direct]="yes",COUNT([back.conc])=[result_count]))'
    _profile(sheet, complete)
    sheet.heading("The valid range")
    sheet.call_fields(
        "valid",
        "IQ_VALID_RANGE",
        {"found": _FOUND} | _DESIGN | _CRITERIA,
        Item("range_count", "Valid ranges"),
        *_LIMITS,
        *(Item(name, label) for name, label in INDEXES.items()),
        when=complete,
    )
    sheet.heading("Linearity: found against introduced")
    sheet.call_fields(
        "linearity",
        "IQ_FIT",
        {"known_y": _FOUND, "known_x": "[found.nominal]"},
        Item("slope", "Slope"),
        Item("u_slope", "Its standard uncertainty"),
        Item("intercept", "Intercept", unit="[unit]"),
        Item("u_intercept", "Its standard uncertainty", unit="[unit]"),
        Item("r2", "r²"),
        when=f'AND({complete},[can_draw_line]="yes")',
    )
    _calibration(sheet)
    _matrix(sheet)
    sheet = book.add_sheet("Results found", after=sheet)
    for name, which, title, when in (
        ("back", "used", "The concentrations found", _CALIBRATED),
        (
            "other_back",
            "other",
            "The same, with the other kind of standard",
            f'AND({_CALIBRATED},[both_kinds]="yes")',
        ),
    ):
        sheet.heading(title, "The rows are those of Data.")
        sheet.call(
            name,
            book.rows["validation"],
            "IQ_BACK_CALC",
            {"response": "[found.response]", "series": _SERIES} | _known(which) | _FUNCTION,
            Item("conc", "Found", unit="[unit]"),
            when=when,
        )


def _profile(sheet: Sheet, complete: str) -> None:
    sheet.heading("The accuracy profile", "There is a row for each level, from the lowest up.")
    sheet.call(
        "profile",
        LEVELS,
        "IQ_PROFILE",
        {"found": _FOUND} | _DESIGN | _CRITERIA,
        Item("nominal", "Introduced", unit="[unit]"),
        Item("n", "Results"),
        Item("n_series", "Series"),
        Item("mean", "Mean found", unit="[unit]"),
        Item("bias_pct", "Relative bias", unit="%"),
        Item("recovery", "Recovery", unit="%"),
        Item("s_r", "Repeatability", unit="[unit]"),
        Item("s_ip", "Intermediate precision", unit="[unit]"),
        Item("rsd_r", "Repeatability", unit="%"),
        Item("rsd_ip", "Intermediate precision", unit="%"),
        Item("df", "Degrees of freedom"),
        Item("low", "Lower limit", unit="[unit]"),
        Item("high", "Upper limit", unit="[unit]"),
        Item("low_pct", "Lower limit", unit="%"),
        Item("high_pct", "Upper limit", unit="%"),
        Item("limit", "Acceptance limit", unit="%"),
        Item("u", "Standard uncertainty", unit="[unit]"),
        Item("expanded_pct", "Expanded uncertainty", unit="%"),
        Item("u_with_bias", "u with bias", unit="[unit]"),
        Item("expanded_with_bias_pct", "U with bias", unit="%"),
        Item("risk", "Risk"),
        Item("verdict", "Verdict", text=True, width=12),
        when=complete,
    )


def _calibration(sheet: Sheet) -> None:
    sheet.heading("The response functions, best first")
    sheet.call(
        "ranking",
        len(FUNCTIONS),
        "IQ_RANK_MODELS",
        {"response": "[found.response]"} | _DESIGN | _known("used") | _CRITERIA,
        Item("model", "Model", text=True, width=12),
        Item("weights", "Weights", text=True, width=12),
        *(Item(name, label) for name, label in INDEXES.items()),
        *_LIMITS,
        when=_CALIBRATED,
    )
    sheet.fields(*choice_steps("chosen_", "ranking"))
    sheet.heading("The curve of each series")
    sheet.call(
        "fits",
        SERIES,
        "IQ_SERIES_FIT",
        _known("used") | _FUNCTION,
        Item("series", "Series", text=True, width=12),
        Item("n", "Standards"),
        Item("intercept", "Intercept"),
        Item("slope", "Slope"),
        Item("curvature", "Curvature"),
        Item("r2", "r²"),
        Item("ms_regression", "Variance of the model"),
        Item("ms_residual", "Residual variance"),
        Item("f", "F"),
        Item("p", "Its p-value"),
        Item("lack_of_fit_p", "Lack of fit, p"),
        Item("shapiro_w", "Shapiro-Wilk W"),
        Item("shapiro_p", "Its p-value"),
        Item("bartlett_chi2", "Bartlett χ²"),
        Item("bartlett_p", "Its p-value"),
        when='[can_fit]="yes"',
    )


def _matrix(sheet: Sheet) -> None:
    sheet.heading("Does the matrix matter?")
    sheet.call_fields(
        "matrix",
        "IQ_MATRIX_EFFECT",
        {
            "known_y": "[standard.response]",
            "known_x": "[standard.conc]",
            "known_series": 'IF([standard_state.state]="OK",[standards.series],"")',
            "matrix": "[standard.kind]",
        }
        | _FUNCTION,
        Item("verdict", "Verdict", text=True),
        Item("effect_pct", "Error of the standards in matrix", unit="%"),
        Item("f", "F"),
        Item("p", "Its p-value"),
        when='[can_test_matrix]="yes"',
    )
    sheet.heading("The valid range when calibrating with the other kind of standard")
    sheet.call_fields(
        "other_valid",
        "IQ_VALID_RANGE",
        {"found": "[other_back.conc]"} | _DESIGN | _CRITERIA,
        Item("range_count", "Valid ranges"),
        *_LIMITS,
        when=f"AND({_CALIBRATED},COUNT([other_back.conc])=[result_count])",
    )
