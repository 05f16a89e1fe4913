"""The reasons to doubt a sample's result: each is a caution, and gives that result its remark."""

from typing import NamedTuple

from xl_isoquant.core import purity as core
from xl_isoquant.sheets import Book, Step, first_that_holds
from xl_isoquant.steps.rounding import significant
from xl_isoquant.templates.purity.checks import ABOVE_100
from xl_isoquant.templates.purity.inputs import STUDENT
from xl_isoquant.templates.purity.workings import USABLE


class _Doubt(NamedTuple):
    name: str
    condition: str
    remark: str
    advice: str


def cautions(book: Book) -> None:
    sheet, rows, doubts = book.checks, book.rows["weighings"], [*_slips(), *_portions(), *_range(), _narrow()]
    share = core.COARSEST_INSTRUMENT
    coarse = f"OR([u_volume]>{share}*[@portion.volume],[u_mass]>{share}*[@portion.mass])"
    sheet.heading("Portions whose volume or mass is very uncertain", "The rows are those of Data.")
    line = Step("line", "Its line, if so", f'IF({coarse},[@member.line],"")')
    sheet.table("coarse", rows, line, when='[@portion.which]<>""')
    remark = first_that_holds(
        ('[@sample.state]<>"OK"', "=[@sample.state]"),
        *((f'[@{doubt.name}]<>""', doubt.remark) for doubt in doubts),
        otherwise="",
    )
    sheet.heading("Doubts of each sample and analyte", "The rows are those of the Report's list.")
    sheet.table(
        "doubt",
        rows,
        *(
            Step(
                doubt.name,
                doubt.remark[0].upper() + doubt.remark[1:],
                f'IF({doubt.condition},"{doubt.remark}. {doubt.advice}","")',
                text=True,
            )
            for doubt in doubts
        ),
        Step("remark", "Remark", remark, text=True, width=40, when='[@group.first]<>""'),
        when=USABLE,
    )
    for doubt in doubts:
        book.caution_in(doubt.remark.capitalize(), f"[doubt.{doubt.name}]", "[group.which]")
    book.warnings_of(
        "powder",
        "The results",
        "[group.which]",
        unless='[@doubt.remark]<>""',
        rows_on="Data",
        general_unless=f"AND([rounding]>0,[rounding]<{core.FINEST_ROUNDING})",  # the kit says it
    )


def _slips() -> list[_Doubt]:
    least, most = (f"{share}*[@line.purity]" for share in core.PLAUSIBLE_HETEROGENEITY)
    known, share = "N([@line.known])", core.COARSEST_CONCENTRATION
    return [
        _Doubt(
            "above_100",
            f'[@sample.state]="{ABOVE_100}"',
            "the purity is above 100 %",
            "Give the mass in mg, the volume in mL and the concentration in mg/mL",
        ),
        _Doubt(
            "instruments",
            "COUNTIF([coarse.line],[#])>0",
            "the volume or the mass is very uncertain",
            "On Method, give U in mL and in mg, and not in µL or µg",
        ),
        _Doubt(
            "level",
            f"OR([@line.u_lower]>{share}*[@line.lower],[@line.u_upper]>{share}*[@line.upper])",
            "its u(C) is very large",
            "On Method levels, give u(C) in mg/mL, and not in per cent",
        ),
        _Doubt(
            "relative",
            f"AND([@line.purity]>0,{known}>0,OR({known}<{least},{known}>{most}))",
            "the heterogeneity looks like a relative figure",
            "Give it in per cent by mass: 2 % of a purity of 30 is 0.6",
        ),
    ]


def _portions() -> list[_Doubt]:
    variance, beyond = "N([@line.scatter])", core.BEYOND_EXPECTED**2
    allowed = "[@line.n]*[@line.var_heterogeneity]+[@line.var_measurement]"
    return [
        _Doubt(
            "scattered",
            f"{variance}>MAX(({core.WIDEST_SCATTER}*[@line.purity])^2,{beyond}*[@line.var_measurement])",
            "the portions differ widely",
            "Check them for a typing error, or grind the powder again",
        ),
        _Doubt(
            "contradicted",
            f'IF([@line.known]="",FALSE,{variance}>{beyond}*({allowed}))',
            "the portions contradict the heterogeneity",
            "They scatter much more than it allows. Check it, or clear it",
        ),
    ]


def _narrow() -> _Doubt:
    return _Doubt(
        "narrow",
        f'AND([coverage]<>"{STUDENT}",N([@line.covering])>{core.HIGHEST_USUAL_K}*N([@line.u]))',
        "U may cover much less than 95 %",
        f"There are too few degrees of freedom for k = 2. Choose {STUDENT} on Method",
    )


def _range() -> list[_Doubt]:
    conc = significant("[@line.mean_conc]")
    return [
        _Doubt(
            side,
            f"{conc}{sign}{significant(f'[@line.{level}]')}",
            f"the concentration is {side} the validated range",
            f"Its uncertainty is not known there. Weigh {cure} powder",
        )
        for side, sign, level, cure in (("below", "<", "lower", "more"), ("above", ">", "upper", "less"))
    ]
