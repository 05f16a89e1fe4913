"""The reasons to doubt a limit or a half-width. Each stands in its own line, and in Cautions."""

from typing import NamedTuple

from xl_isoquant.core.diagnostics import CLEAR_LACK_OF_FIT, UNEQUAL_FACTOR, UNEQUAL_P
from xl_isoquant.core.limits import BLANKS_NARROWER, BLANKS_WIDER, FEWEST_BLANKS, FEWEST_FOR_MDL, NEAR_LOWEST
from xl_isoquant.core.weighting import FEWEST_REPLICATES
from xl_isoquant.sheets import Book, once
from xl_isoquant.steps.curve import Curve
from xl_isoquant.steps.rounding import as_text
from xl_isoquant.templates.limits.studies import (
    CALIBRATION,
    din_line,
)


class Doubt(NamedTuple):
    """`finding` and `cure` are sentences, the first with no capital and no full stop."""

    condition: str
    finding: str
    cure: str = ""


def holds(condition: str) -> str:
    """The condition, in a cell of its own."""
    return once("Is there this doubt?", f"IF({condition},1,0)") + "=1"


def _lacks_fit(fit: Curve) -> str:
    return fit(f'IF([~lack_of_fit_p]="",FALSE,[~lack_of_fit_p]<{CLEAR_LACK_OF_FIT})')


def _unequal(fit: Curve) -> str:
    ends = "[~sd_lowest],[~sd_highest]"
    test = f"AND([~sd_slope_p]<{UNEQUAL_P},MAX({ends})>{UNEQUAL_FACTOR}*MIN({ends}))"
    return holds(fit(f'IF([~sd_slope_p]="",FALSE,{test})'))


def _blanks(fit: Curve) -> tuple[str, str]:
    """Whether the blanks scatter more than the band assumes, and whether less."""
    wider = f"AND([~blanks_ratio]>{BLANKS_WIDER.ratio},[~blanks_p]<{BLANKS_WIDER.p})"
    narrower = f"AND([~blanks_ratio]<{BLANKS_NARROWER.ratio},1-[~blanks_p]<{BLANKS_NARROWER.p})"
    wider, narrower = (fit(f'IF([~blanks_p]="",FALSE,{test})') for test in (wider, narrower))
    return wider, narrower


def of_curve(fit: Curve, span: str = "low") -> list[Doubt]:
    """What makes every result of a curve doubtful. Lack of fit is allowed for in the half-widths."""
    narrow = "Make the range narrower with a bridge level"
    wrong_weights = f'AND({fit.weights}="none",{_unequal(fit)})'
    doubts = [
        Doubt(fit.bends, "the points bend away from the straight line", f"{narrow}, or choose quadratic."),
        Doubt(
            fit("AND(N([~turn])>N([~lowest]),N([~turn])<N([~highest]))"),
            "the quadratic turns within the range",
            "Exclude the levels beyond the turn.",
        ),
        Doubt(
            fit("AND(N([~df])>0,N([~ss_residual])=0,N([~direction])<>0)"),
            "the points lie exactly on the curve",
            "Check that they are measured values.",
        ),
        Doubt(wrong_weights, "the scatter is not constant", "Try the weights two-component, or sd-line."),
        Doubt(
            f"AND({fit.ready},{fit.few_replicates})",
            "the weights rest on few replicates, so the band is too narrow",
            f"Measure at least {FEWEST_REPLICATES['sd-line']} at each level.",
        ),
    ]
    if span == "high":
        return doubts
    wider, narrower = _blanks(fit)
    cure = f'=IF({fit.weights}="two-component","Check the blanks.","Try the weights two-component.")'
    return [
        *doubts,
        Doubt(f"AND({_lacks_fit(fit)},NOT({fit.bends}))", "the curve lacks fit", f"{narrow}."),
        Doubt(wider, "the blanks scatter more than the band assumes, so the limits are too low", cure),
        Doubt(
            f"AND({narrower},NOT({wrong_weights}))",
            "the blanks scatter much less than the band assumes, so the limits may be too high",
            cure,
        ),
    ]


def _unconfirmed(fit: Curve, limit: str, leeway: bool = True) -> Doubt:
    share = f"IF([~lowest]=0,{NEAR_LOWEST},1)" if leeway else "1"
    below = f'IF({limit}="",FALSE,{limit}<N([~lowest_spike])*{share}*(1-1E-9))'
    return Doubt(
        fit(below), "the limit is below the lowest level", "Add a level at or below it, to confirm it."
    )


def of_hubaux_vos(fit: Curve) -> list[Doubt]:
    few = f'AND([~limit]<>"",{fit.weights}="two-component",N([~blanks_count])<{FEWEST_BLANKS})'
    return [
        Doubt(
            fit(few),
            f"with fewer than {FEWEST_BLANKS} blanks, false positives may be more frequent than stated",
            "Add blanks.",
        ),
        _unconfirmed(fit, "[~limit]"),
    ]


def of_lcmrl(fit: Curve) -> list[Doubt]:
    crossings = [
        Doubt(
            fit(f'AND([~lcmrl]<>"",[{side}_crossing]="")'),
            f"the band has only one crossing: results near zero are too {bias}",
            "Look for the cause.",
        )
        for side, bias in (("lower", "high"), ("upper", "low"))
    ]
    return [*crossings, _unconfirmed(fit, "[~lcmrl]", leeway=False)]


def of_spikes() -> list[Doubt]:
    """What bears on every limit from the recovery study."""
    recovery = "[rec_low_top_recovery]"
    outside = f"OR({recovery}<[recovery_low_used],{recovery}>[recovery_high_used])"
    return [
        Doubt(
            f'IF({recovery}="",FALSE,{outside})',
            "the recovery is outside its limits",
            f'="It is "&{as_text(recovery)}&" % at the highest spike. Check that all have the same unit."',
        )
    ]


def of_recovery_band() -> list[Doubt]:
    censored = 'AND(N([mdl_absent])>0,N([rec_low_blanks_count])>0,[rec_low_lcmrl_state]="OK")'
    cure = "The others understate their scatter. Give the measured value of every blank."
    return [Doubt(censored, "the blanks that were not detected are left out of the curve", cure)]


def of_reading(calibration: Curve) -> list[Doubt]:
    """For the results' own lines only: Cautions has the calibration's own."""
    misfit = f"AND(COUNT([spike.low_read])>0,OR({calibration.bends},{_lacks_fit(calibration)}))"
    return [Doubt(misfit, "the spikes are read off a calibration that does not fit")]


def of_mdl() -> list[Doubt]:
    doubts = (
        ("[mdl]>[mdl_spike_mean]", "the MDL is above the mean of the spikes", "Choose a higher level."),
        ("[mdl_spike_mean]>10*[mdl]", "the spikes are more than ten times the MDL", "Spike a lower level."),
        (f"[mdl_count]<{FEWEST_FOR_MDL}", f"there are fewer than {FEWEST_FOR_MDL} blanks", "Add blanks."),
    )
    return [Doubt(f'IF([mdl]="",FALSE,{condition})', *words) for condition, *words in doubts]


def against_din(book: Book) -> list[Doubt]:
    """Where the standards contradict what DIN 32645 assumes."""
    line, cure = din_line(book), "Use the Hubaux-Vos limit."
    straight = holds(f"OR({line.bends},{_lacks_fit(line)})")
    blanks = holds(f"OR({','.join(_blanks(line))})")
    return [
        Doubt(straight, "DIN 32645 assumes a straight line, but none fits here", cure),
        Doubt(
            f"OR({_unequal(CALIBRATION.curve(book))},{blanks})",
            "DIN 32645 assumes constant scatter, but here it is not constant",
            cure,
        ),
    ]


def of_din(line: Curve, limit: str) -> list[Doubt]:
    return [] if limit == "decision" else [_unconfirmed(line, f"[~{limit}]")]
