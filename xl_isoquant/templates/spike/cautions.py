"""The reasons to doubt the concentration, the enrichment or the patterns."""

from xl_isoquant.core.deconvolution import ILL_CONDITIONED
from xl_isoquant.core.spike import POOR_FIT
from xl_isoquant.sheets import Book, Sheet, Step, and_more, once
from xl_isoquant.steps.deconvolution import is_untested
from xl_isoquant.steps.doubts import RISK, Doubt, add_doubts, holds, is_molar, is_round
from xl_isoquant.steps.rounding import as_text
from xl_isoquant.templates.spike.checks import BLENDS_DIFFER, INTERFERENCE, ODD_RATIO, POOR_BLEND
from xl_isoquant.templates.spike.inputs import (
    BLEND,
    CLUSTERS,
    LEAST_U_AMOUNT,
    LEAST_U_STANDARD,
    NATURAL,
    ROWS,
    SPIKE,
    across,
)

_NEAR_EXPECTED = 20  # per cent
_UNLIKE_AMOUNTS = 30  # one amount over the other
_RANGE_MATTERS = 5  # per cent, of the highest blend above the lowest
_MEAN_TOLERANCE = 1 / 8  # of the area tolerance, for the mean of all injections
_BEST_PIPETTE = 0.1  # per cent
_ENRICHMENT_MATTERS, _LARGEST_U_ENRICHMENT = 0.002, 0.01
_UNEQUAL_PATTERNS = 20  # one pattern's sum over the other's


def cautions(book: Book) -> None:
    _amounts(book.checks)
    concentration = [*_slips(), *_blends(), *_pure_standards(), *_too_certain()]
    add_doubts(book, "conc_doubt", "Doubts about the concentration", concentration, "[conc_n]>0")
    add_doubts(
        book, "enrichment_doubt", "Doubts about the enrichment", _enrichment(), '[enrichment_used]<>""'
    )
    add_doubts(book, "pattern_doubt", "Doubts about the clusters and the patterns", _patterns(), "[ready]")
    _core_warnings(book)


def _amounts(sheet: Sheet) -> None:
    standard, spike = "[@measurements.standard_qty]", "[@measurements.spike_qty]"
    equal = f"[measurements.standard_qty],{standard},[measurements.spike_qty],{spike}"
    same = f'COUNTIFS({equal},[member.first],">0")'
    sheet.heading("The amounts of each blend", "The rows are those of Data.")
    sheet.table(
        "amounts",
        ROWS,
        Step(
            "unlike",
            "Row, if one is far larger",
            "[#]",
            when=f'IF([@weighed]="",FALSE,MAX({standard}/{spike},{spike}/{standard})>{_UNLIKE_AMOUNTS})',
        ),
        Step(
            "weighed",
            "1 if one has the digits of a weighing",
            f"IF(AND({is_round(standard, 3)},{is_round(spike, 3)}),0,1)",
        ),
        Step(
            "twin",
            "Row, if another blend has the same weighings",
            "[#]",
            when=f"IF([@weighed]=1,{same}>1,FALSE)",
        ),
        when=f'[@member.role]="{BLEND}"',
    )


def _slips() -> list[Doubt]:
    return [
        Doubt(
            "unexpected",
            "An unexpected concentration",
            f"IF(N([expected_conc])>0,100*ABS([conc_mean]/[expected_conc]-1)>{_NEAR_EXPECTED},FALSE)",
            "it is far from the expected value",
            f"The concentration is more than {_NEAR_EXPECTED} % from the expected one. Check the standard's "
            "concentration, the amounts' order and units, and look for an interference.",
        ),
        Doubt(
            "units",
            "Amounts in different units",
            "AND(N([expected_conc])=0,COUNT([amounts.unlike])>0)",
            "the amounts may be in different units",
            f'="Data, row "&MIN([amounts.unlike])&": one amount is over {_UNLIKE_AMOUNTS} times the other. '
            'Give both in one unit. If they are right, give the expected concentration on Method."',
        ),
        Doubt(
            "swapped",
            "Swapped amounts",
            f"[swapped_p]<{RISK}",
            "the amounts may be swapped",
            "The blends would agree far better with the amounts of standard and spike swapped. Check those "
            "two columns on Data.",
        ),
        Doubt(
            "molar",
            "A molar unit",
            is_molar("[unit]"),
            "the unit is molar",
            "The unit on Method is molar, but the calculation is for mass, so the result is too high by the "
            "ratio of the molar masses. Give a mass concentration.",
        ),
        Doubt(
            "labels",
            "A compound with too few labels",
            "SUM([atoms.l_compound_lab])<[n_labels]",
            "a molar mass may be wrong",
            "Method: the labelled compound has fewer labels than its ion, so its molar mass is too low. "
            "Check both formulae.",
        ),
    ]


def _blends() -> list[Doubt]:
    def in_rows(name: str, label: str, words: str, remark: str, rest: str) -> Doubt:
        count = f'COUNTIF([blend_fit.remark],"{words}")'
        first = f'MATCH("{words}",[blend_fit.remark],0)'
        others = and_more(count)
        return Doubt(name, label, f"{count}>0", remark, f'="Data, row "&{first}&{others}&": {words}. {rest}"')

    used = across("used_natural.t"), across("used_labelled.t")
    natural, labelled = (f"SUM({pattern})" for pattern in used)
    unequal = f"MAX({natural},{labelled})>{_UNEQUAL_PATTERNS}*MIN({natural},{labelled})"
    unexplained = f"N([blends_range])>{_RANGE_MATTERS},OR([between_p]<{RISK},[grubbs_p]<{RISK})"
    leaning = "INDEX([peak.text],MATCH(MAX([leaning.real]),[leaning.real],0))"
    leans = f"MAX([leaning.real])>{_MEAN_TOLERANCE}*[allowed_deviation]"
    alike = f"[sums.determinant#1]<{4 / ILL_CONDITIONED**2}*[sums.s_nn#1]*[sums.s_ll#1]"
    return [
        in_rows(
            "interference",
            "An interference",
            INTERFERENCE,
            "a blend may have an interference",
            "An interference is likely. Look at the peaks, and at the order of the areas.",
        ),
        in_rows(
            "poor_blend",
            "A poor fit of a blend",
            POOR_BLEND,
            "a blend fits poorly",
            "Look for an interference, and check the enrichment and the order of the areas.",
        ),
        Doubt(
            "leaning",
            "An interference in all blends",
            f"AND(NOT({holds('interference', 'poor_blend')}),{leans})",
            "the blends may have an interference",
            f'="The blends\' areas at "&{leaning}&" differ from their fit by "'
            '&FIXED(MAX([leaning.real]),0,TRUE)&" %, on average. Look for an interference at any '
            'transition: inject the solvent alone."',
        ),
        Doubt("differ", "Blends that differ grossly", BLENDS_DIFFER, "the blends disagree"),
        Doubt(
            "disagree",
            "Blends that disagree",
            f"AND(NOT({holds('differ', 'swapped')}),{unexplained})",
            "the blends disagree",
            '="The blends differ by "&FIXED([blends_range],0,TRUE)&" %, which is more than their noise '
            'explains. Check their amounts and their peaks. Report details lists each blend."',
        ),
        Doubt(
            "untested",
            "Too few transitions",
            f"OR(SUM([peak.in_blends])=2,AND(N([expected_conc])=0,{is_untested(*used)}))",
            "an interference would go unseen",
            '=IF(SUM([peak.in_blends])=2,"The blends use two transitions, which leave nothing to test: an '
            'interference or swapped areas would go unseen. Measure a third.","Only one transition of the '
            "blends is mostly natural, so an interference there would go unseen. Use a second, or give the "
            'expected concentration on Method.")',
        ),
        Doubt(
            "design",
            "Unsuitable transitions",
            f"OR({unequal},{alike})",
            "the transitions are unsuitable",
            "The transitions of the blends hardly show one compound, or hardly tell the two apart. Use the "
            "strongest transition of each.",
        ),
        in_rows(
            "ratio",
            "An extreme ratio",
            ODD_RATIO,
            "a blend's ratio is extreme",
            "That magnifies any error of the patterns. Make the blend again, nearer to 1.",
        ),
    ]


def _pure_standards() -> list[Doubt]:
    def matters(role: str) -> str:
        noise = f"3*SQRT(N([{role}_effect_u])^2+N([term_enrichment])^2)"
        return f'IF([expanded]="",FALSE,ABS(N([{role}_effect]))>MAX([expanded]/2,{noise}))'

    def size(role: str) -> str:
        return as_text(f"ABS([{role}_effect])", 2)

    return [
        Doubt(
            "impure_spike",
            "Natural compound in the spike",
            matters(SPIKE),
            "the spike does not match its pattern",
            f'="The spike alone does not match its pattern, which shifts the result by about "'
            f'&{size(SPIKE)}&" %. It may hold natural compound. Check that, and the enrichment."',
        ),
        Doubt(
            "impure_standard",
            "Labelled signal in the standard",
            matters(NATURAL),
            "the standard does not match its pattern",
            '="The natural standard does not match its pattern, which shifts the result by about "'
            f'&{size(NATURAL)}&" %. Look for carry-over of spike, or an interference."',
        ),
    ]


def _too_certain() -> list[Doubt]:
    fraction = f"OR([u_standard]<{LEAST_U_STANDARD},AND([u_amount]>0,[u_amount]<{LEAST_U_AMOUNT}))"
    return [
        Doubt("fraction", "A per cent typed as a fraction", fraction, "U may be too small"),
        Doubt(
            "twin",
            "One blend under two names",
            "COUNT([amounts.twin])>0",
            "U may be too small",
            '="Data, row "&MIN([amounts.twin])&": another blend has the same weighings. If they are one '
            'blend, give them one name, or U is too small."',
        ),
        Doubt(
            "pipetted",
            "Pipetted amounts with a balance's uncertainty",
            f"AND(SUM([amounts.weighed])=0,[u_amount]<{_BEST_PIPETTE})",
            "U may be too small",
            f"The amounts look pipetted, but their uncertainty on Method is below {_BEST_PIPETTE} %. For 1 "
            "%, type 1 with no per cent sign. Give weighed amounts with all their digits.",
        ),
    ]


def _first_poor(misfits: str) -> str:
    return once("The row that fits worst", f"MATCH(MAX({misfits}),{misfits},0)")


def _enrichment() -> list[Doubt]:
    noise = "3*SQRT(N([u_enrichment])^2+N([enrichment_u])^2)"
    differs = f"ABS([enrichment_mean]-[enrichment_used])>MAX({_ENRICHMENT_MATTERS},{noise})"
    largest = f"MAX({_LARGEST_U_ENRICHMENT},1-[enrichment_used])"
    return [
        Doubt(
            "contradicted",
            "A typed enrichment that the areas contradict",
            f"IF(AND([is_stated],[enrichment_n]>0),{differs},FALSE)",
            "the measured enrichment differs",
            '="The spike\'s areas give an enrichment of "&FIXED(100*[enrichment_mean],2,TRUE)&" %, which '
            'contradicts the one typed on Method. Check it, or clear it."',
        ),
        Doubt(
            "poor_spike",
            "A poor fit of the spike",
            "MAX([spike_fit.misfit])>[poor_fit]",
            "the spike fits poorly",
            f'="Data, row "&INDEX([slot.row],{_first_poor("[spike_fit.misfit]")})&": the spike fits its '
            'pattern poorly. Look for an interference, natural compound or another cluster."',
        ),
        Doubt(
            "limit",
            "An enrichment at its limit",
            "AND(NOT([is_stated]),MAX([found.enrichment])=1)",
            "it is at the limit",
            "An injection of the spike gives an enrichment of 100 %, where the fit stops. Integrate the peak "
            "with one label fewer, or type the supplier's enrichment.",
        ),
        Doubt(
            "u_stated",
            "An unlikely uncertainty of the enrichment",
            f'AND([is_stated],[u_enrichment]<>"",OR([u_enrichment]=0,[u_enrichment]>{largest}))',
            "its uncertainty is unlikely",
            "Method: the uncertainty of the enrichment is zero, or very large. It is a fraction: for 0.1 "
            "atom %, type 0.001.",
        ),
    ]


def _patterns() -> list[Doubt]:
    return [
        Doubt(
            "poor_natural",
            "A poor fit of the natural standard",
            "MAX([natural_fit.misfit])>[poor_fit]",
            "the standard fits poorly",
            f'="Data, row "&{_first_poor("[natural_fit.misfit]")}&": the natural standard fits its '
            'pattern poorly, so the patterns are in doubt. Look for an interference or another cluster."',
        )
    ]


def _core_warnings(book: Book) -> None:
    def main_peak(species: str) -> str:
        row = across(f"used_{species}.t")
        return f"MATCH(MAX({row}),{row},0)"

    # The patterns come from the formulae, so that the transitions' order is no sign of a swap here.
    in_any_order = f"IFERROR({main_peak('natural')}>{main_peak('labelled')},FALSE)"
    book.warnings_of(
        "reverse",
        "The blends",
        "[taken.place]",
        unless='OR([@blend_fit.remark]<>"",[@amounts.unlike]<>"")',
        general_unless=f"OR({holds('untested', 'design')},{in_any_order})",
    )
    book.warnings_of("certified", "The blends", unless=holds("differ", "disagree", "swapped"))
    book.warnings_of("blend_mean", "The injections of a blend", "[taken.place]")
    book.warnings_of("combined", "The uncertainty")
    book.warnings_of("measured_enrichment", "The enrichment", unless="[is_stated]")
    book.warnings_of(
        "spike",
        "The enrichment",
        "[spike_fit.place]",
        unless=f'OR([is_stated],[@spike_fit.state]<>"OK",[@found.misfit]>{POOR_FIT},{holds("limit")})',
    )
    book.warnings_of("clusters", "The clusters", "[taken.place]", unless=f"[@cluster.misfit]>{POOR_FIT}")
    for name, cluster in CLUSTERS.items():
        book.warnings_of(f"mean_of_{name}", f"{cluster.label}, mean share")
    book.warnings_of("natural", "The natural pattern", "[peak.text]")
    book.warnings_of("labelled", "The labelled pattern", "[peak.text]")
    book.warnings_of("best", "The advice", unless="N([background])>0")  # else it repeats cautions above
    for repeated in ("reverse_lowered", "lowered", "curve", "precision", "advice"):
        book.warnings_of(repeated, "A second call with the same data", unless="TRUE")
    _warned(book.checks)


def _warned(sheet: Sheet) -> None:
    """Which lines of the certificate a remaining warning of the add-in bears on."""

    def warned(name: str, label: str, calls: tuple[str, ...], *others: str) -> Step:
        tests = [f'COUNTIF([{call}_warned.words],"?*")>0' for call in calls]
        return Step(f"warned_{name}", label, f"OR({','.join([*tests, *others])})", from_core=True)

    shares = (f'[mean_of_{name}.warning]<>""' for name in CLUSTERS)
    sheet.heading("Does a warning of the add-in bear on it?")
    sheet.fields(
        warned("clusters", "The clusters", ("clusters", "natural", "labelled"), *shares),
        warned(
            "enrichment",
            "The enrichment",
            ("spike",),
            'AND(NOT([is_stated]),[measured_enrichment.warning]<>"")',
        ),
        warned(
            "conc",
            "The concentration",
            ("reverse", "blend_mean"),
            '[certified.warning]&[combined.warning]<>""',
            "[warned_clusters]",
            "[warned_enrichment]",
        ),
    )
