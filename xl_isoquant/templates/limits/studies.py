"""The two studies, and the curves that they make: one for each range, and the straight line of DIN 32645."""

from dataclasses import dataclass

from xl_isoquant.sheets import Book, Item
from xl_isoquant.steps.curve import Curve

RANGES = ("low", "high")
MOST_LEVELS = 20  # in one range
MODELS, WEIGHTINGS = ("linear", "quadratic"), ("none", "sd-line", "two-component")
AUTOMATIC = "automatic"  # two-component where the scatter grows, and else none
UNIT = "[unit]"

_FIT_ITEMS = (
    Item("intercept", "Intercept"),
    Item("slope", "Slope"),
    Item("curvature", "Curvature"),
    Item("residual_sd", "Residual standard deviation"),
    Item("df", "Degrees of freedom"),
    Item("lack_of_fit_p", "Lack of fit: p"),
)


@dataclass(frozen=True)
class Study:
    name: str
    kind: str
    table: str  # on Data
    audited: str  # on Audit

    def title(self, span: str) -> str:
        return f"{self.kind.capitalize()}, {span} range"

    def curve(self, book: Book, span: str = "low") -> Curve:
        name = f"{self.name}_{span}"
        return Curve(
            name,
            f"[@{self.audited}.{span}_x]",
            f"[@{self.audited}.{span}_y]",
            book.rows[self.table],
            model=f"[{name}_model]",
            weights=f"[{name}_weighting]",
            models=MODELS,
            weightings=WEIGHTINGS,
            items=_FIT_ITEMS,
            unit=UNIT,
        )


CALIBRATION = Study("cal", "calibration", "standards", "standard")
RECOVERY = Study("rec", "recovery", "spikes", "spike")
STUDIES = (CALIBRATION, RECOVERY)
CURVES = [(study, span) for study in STUDIES for span in RANGES]


def din_line(book: Book) -> Curve:
    low = CALIBRATION.curve(book)
    return Curve(
        "din",
        low.conc,
        low.response,
        low.rows,
        model='"linear"',
        weights='"none"',
        models=["linear"],
        weightings=["none"],
        unit=UNIT,
    )
