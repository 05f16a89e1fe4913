"""Where the band of a single curve meets a condition: a scan, then its interval halved row by row."""

from dataclasses import dataclass, replace

from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.steps.curve.declaration import Curve
from xl_isoquant.steps.curve.reading import reading_sd

_STEMS = {"s_Ls": "s_L", "s_Cs": "s_C"}
_ROWS = 50
_RATIO = 0.75  # between neighbours of the scan, which so spans six decades


def band_steps(curve: Curve, x: str, *, prefix: str = "", row: str = "@", mark: str = "") -> list[Step]:
    """The curve `y` at the cell `x`, then the steps of `reading_sd`. `mark` becomes their symbols' index."""
    if curve.transforms:
        raise ValueError("the band's steps are for a curve with no logarithm and no square root")
    height = Step(f"{prefix}y", "The curve there", curve.value(x), symbol="ŷ", when=f'{x}<>""')
    steps = [*curve.steps([height]), *reading_sd(curve, x, x, band=True, prefix=prefix, row=row)]
    if not mark:
        return steps
    stems = (_STEMS.get(step.symbol, f"{step.symbol.partition('_')[0]}_") for step in steps)
    return [replace(step, symbol=stem + mark) for step, stem in zip(steps, stems, strict=True)]


@dataclass(frozen=True)
class Crossing:
    """Where `excess` first turns positive from 0 to `top`, or with `last`, where it last ceases to be.

    `excess` is a formula of the concentration `[@x]`, the curve there `[@y]` and a reading's `[@sd]`.
    """

    curve: Curve
    name: str
    excess: str
    top: str
    when: str
    last: bool = False

    @property
    def positive_at_top(self) -> str:
        return f"N([{self.name}_scan.excess#{_ROWS}])>0"

    def found(self, step: Step) -> Step:
        """`step` as the crossing. It is blank where there is none."""
        return replace(step, formula=f"[{self.name}_halved.x#{_ROWS}]", when="")

    def audit(self, sheet: Sheet, title: str) -> None:
        self._scan(sheet, title)
        self._halve(sheet, title)

    def _equation(self) -> list[Step]:
        excess = Step("excess", "What the equation leaves", self.curve(self.excess), symbol="f")
        return [*band_steps(self.curve, "[@x]"), excess]

    def _scan(self, sheet: Sheet, title: str) -> None:
        sheet.heading(f"{title}: the scan", "The crossing lies between two rows in which f changes its sign.")
        x = self.curve(f"IF([#]=1,0,{self.top}*{_RATIO}^({_ROWS}-[#]))")
        sheet.table(
            f"{self.name}_scan",
            _ROWS,
            Step("x", "Concentration", x, unit=self.curve.unit, symbol="x", when=self.curve(self.when)),
            *self._equation(),
            Step("positive", "Row, if f is above zero", "[#]", symbol="i₊", when="N([@excess])>0"),
            when='[@x]<>""',
        )

    def _halve(self, sheet: Sheet, title: str) -> None:
        scan, halved, row = f"{self.name}_scan", f"{self.name}_halved", f"[{self.name}_row]"
        first, last = f"MIN([{scan}.positive])", f"MAX([{scan}.positive])"
        before, inside = (
            (last, f"AND({last}>0,{last}<{_ROWS})") if self.last else (f"{first}-1", f"{first}>1")
        )
        left = f"ROUND([{halved}.excess#{_ROWS}]/(MAX([{scan}.excess])-MIN([{scan}.excess])),12)"
        too_low = "[^excess]>0" if self.last else "[^excess]<=0"
        sheet.heading(
            f"{title}: halving",
            "Each row keeps the half in which f changes its sign. The last row's middle is the crossing.",
        )
        sheet.fields(
            Step(f"{self.name}_row", "The scan's row before the crossing", before, symbol="i", when=inside),
            Step(f"{self.name}_start", "Its concentration", f"INDEX([{scan}.x],{row})", symbol="x_i"),
            Step(f"{self.name}_end", "That of the next row", f"INDEX([{scan}.x],{row}+1)", symbol="x_next"),
            Step(f"{self.name}_left", "The last f, as a share of its span in the scan", left, symbol="f_rel"),
            when=f'{row}<>""',
        )
        sheet.table(
            halved,
            _ROWS,
            Step("low", "From", f"IF([#]=1,[{self.name}_start],IF({too_low},[^x],[^low]))"),
            Step("high", "To", f"IF([#]=1,[{self.name}_end],IF({too_low},[^high],[^x]))"),
            Step("x", "Middle", "([@low]+[@high])/2", unit=self.curve.unit, symbol="x"),
            *self._equation(),
            when=f'{row}<>""',
        )
