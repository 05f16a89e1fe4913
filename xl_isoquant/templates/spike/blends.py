"""Reverse isotope dilution, its uncertainty, and the best blend, in native cells."""

from xl_isoquant.core.blend_design import RATIOS
from xl_isoquant.core.spike import NO_FIT
from xl_isoquant.sheets import (
    EXCLUDED,
    Book,
    Sheet,
    Step,
    by_row,
    faulty,
    first_that_holds,
    key,
    words_by_row,
)
from xl_isoquant.templates.spike.enrichment import IS_STATED
from xl_isoquant.templates.spike.inputs import BLEND, ROWS, TRANSITIONS, U_AMOUNT, U_STANDARD
from xl_isoquant.templates.spike.pieces import READY, across, mean_of, u_of_mean

SOURCES = ["Scatter of the blends", "Natural standard", "Both amounts", "Enrichment"]
CAN_FIT = '[sums.determinant#1]<>""'
CAN_DESIGN = f"IF(AND({CAN_FIT},COUNT([noise],[background])=2),AND([noise]>0,[background]>=0),FALSE)"
_NATURAL, _LABELLED = across("t", "design.", 1), across("t", "design.", 2)
_BLENDS_AGREE = 1.25  # the highest over the lowest


def budget_terms(mean: str, u_mean: str, conc: str, lowered: str) -> str:
    """Each row's relative standard uncertainty, in per cent."""
    both = [f'SUMIFS({column},[blend.group],">0")' for column in (lowered, conc)]
    terms = (
        f'IF({u_mean}="","",100*{u_mean}/{mean})',
        f'IF({U_STANDARD.accepts("[u_standard]")},[u_standard],"")',
        f'IF({U_AMOUNT.accepts("[u_amount]")},[u_amount]*SQRT(2),"")',
        f'IF(COUNT({lowered})=0,"",100*ABS({both[0]}/{both[1]}-1))',
    )
    return by_row(*terms)


def budget_freedom(blends: str, enrichments: str) -> str:
    return f'IF([@u]="","",CHOOSE([#],COUNT({blends})-1,"","",IF({IS_STATED},"",COUNT({enrichments})-1)))'


def audit_blends(book: Book, sheet: Sheet) -> None:
    sheet.text(
        "This sheet ends the calculation. It begins on Audit formulae, and goes on through Audit patterns, "
        "Audit injections and Audit enrichment."
    )
    _result(sheet)
    _blends(sheet)
    _normal_equations(sheet)
    _best_blend(sheet)
    book.problem_in("Blends", "blend", "Data, row")
    book.problem(
        "Transitions of the blends",
        f"AND(COUNT([theory.labelled])>0,NOT({CAN_FIT}))",
        "Method: the transitions used for the blends cannot tell the two compounds apart.",
    )
    book.problem(
        "Agreement of the blends",
        f"IF(COUNT([blend.mean])>1,MAX([blend.mean])>{_BLENDS_AGREE}*MIN([blend.mean]),FALSE)",
        f"The blends differ by more than {100 * (_BLENDS_AGREE - 1):.0f} %. Check their amounts: "
        "Report details has each blend.",
    )
    book.problem(
        "Number of blends",
        f"AND({READY},COUNT([blend.mean])<2)",
        "The uncertainty needs two blends at least, with different names.",
    )


def _result(sheet: Sheet) -> None:
    means, e = "[blend.mean]", "[enrichment_used]"
    labels = f"SUMPRODUCT([atoms.l_compound_lab],{e}*[element.heavy_mass]+(1-{e})*[element.light_mass])"
    sheet.heading("The spike's concentration")
    sheet.fields(
        Step(
            "mass_nat",
            "Molar mass, natural",
            "SUMPRODUCT([atoms.n_compound_nat],[element.weight])",
            when=READY,
            unit="g/mol",
            check="[given_mass_nat]",
        ),
        Step(
            "mass_lab",
            "Molar mass, labelled",
            f"SUMPRODUCT([atoms.n_compound_lab],[element.weight])+{labels}",
            when=f'AND({READY},{e}<>"")',
            unit="g/mol",
            check="[given_mass_lab]",
        ),
        Step("conc_mean", "Mean of the blends", mean_of(means), unit="[unit]", check="[certified.mean]"),
        Step(
            "conc_u",
            "Its standard deviation",
            u_of_mean(means),
            unit="[unit]",
            check="[certified.sd_mean]",
            scale="[conc_mean]",
        ),
    )
    sheet.heading("Its uncertainty")
    sheet.table(
        "terms",
        len(SOURCES),
        Step("source", "Source", words_by_row(*SOURCES), text=True, width=22),
        Step(
            "u",
            "Standard uncertainty",
            budget_terms("[conc_mean]", "[conc_u]", "[blend.conc]", "[blend.lowered]"),
            unit="%",
            symbol="ui",
            check="[@budget.u]",
            scale="100",
        ),
        Step(
            "df",
            "Degrees of freedom",
            budget_freedom(means, "[found.enrichment]"),
            symbol="νi",
            check="[@budget.df]",
        ),
        Step("quartic", "For Welch-Satterthwaite", 'IF([@df]="","",[@u]^4/[@df])', symbol="ui⁴/νi"),
        when='[conc_mean]<>""',
    )
    freedom = "IF(SUM([terms.quartic])*1E7>[total_u]^4,[total_u]^4/SUM([terms.quartic]),1E7)"
    sheet.fields(
        Step("total_u", "Combined", "SQRT(SUMSQ([terms.u]))", unit="%", check="[combined.u]", scale="100"),
        Step("combined_df", "Effective degrees of freedom", freedom),
        Step(
            "coverage",
            "Coverage factor",
            "TINV(0.05,INT([combined_df]+1E-9))",
            check="[combined.k]",
            tolerance=1e-6,
        ),
        Step(
            "expanded",
            "Expanded",
            "[coverage]*[total_u]",
            unit="%",
            check="[combined.expanded]",
            tolerance=1e-6,
            scale="1",
        ),
        when=f"IF(COUNT([terms.u])={len(SOURCES)},SUM([terms.u])>0,FALSE)",
    )


def _fit(suffix: str, row: int) -> list[Step]:
    """A blend's fractions with the labelled pattern of one row of `sums`."""
    nn, nl, ll, d = (f"[sums.{name}#{row}]" for name in ("nn", "nl", "ll", "determinant"))
    yl, prime = f"[@yl{suffix}]", "′" * (row - 1)
    when = f'AND([@yn]<>"",{d}<>"")'
    labelled = f"SUMPRODUCT({across('y', '@taken.')},{across('t', 'design.', row + 1)})"
    return [
        Step(f"yl{suffix}", "Labelled times measured", labelled, when=when, symbol=f"ΣL{prime}·y"),
        Step(
            f"x_nat{suffix}",
            "Natural fraction",
            f"({ll}*[@yn]-{nl}*{yl})/{d}",
            when=when,
            symbol=f"Xnat{prime}",
            source="Eq. 1",
        ),
        Step(
            f"x_lab{suffix}",
            "Labelled fraction",
            f"({nn}*{yl}-{nl}*[@yn])/{d}",
            when=when,
            symbol=f"Xlab{prime}",
            source="Eq. 1",
        ),
    ]


def _blends(sheet: Sheet) -> None:
    def has_both(suffix: str) -> str:
        both = f"[@x_nat{suffix}:x_lab{suffix}]"
        return f"IF(COUNT({both})=2,MIN({both})>1E-12*MAX({both}),FALSE)"

    y = across("y", "@taken.")
    factor = "[standard_conc]*[@measurements.standard_qty]/[@measurements.spike_qty]*[mass_lab]/[mass_nat]"
    state = first_that_holds(
        (f"NOT({has_both('')})", "it shows only one of the two compounds"),
        (f"[@misfit]>{NO_FIT}", "it does not follow the patterns"),
    )
    name, kept = "[@measurements.sample]", '[@state]="OK"'
    sheet.heading(
        "Each injection of a blend",
        "Row for row beside Data. The concentration is the standard's × its amount / the spike's amount / "
        "the ratio × Mlab/Mnat. Columns marked ′ repeat this with the enrichment less its uncertainty.",
    )
    sheet.table(
        "blend",
        ROWS,
        Step("row", "Row", "[#]"),
        Step("yn", "Natural times measured", f"SUMPRODUCT({y},{_NATURAL})", symbol="ΣN·y"),
        *_fit("", 1),
        Step(
            "ratio",
            "Ratio",
            "[@x_nat]/[@x_lab]",
            when=has_both(""),
            symbol="Xnat/Xlab",
            check="[@reverse.ratio]",
        ),
        Step(
            "conc",
            "Concentration",
            f"{factor}/[@ratio]",
            when='[@ratio]<>""',
            unit="[unit]",
            source="Eq. 2",
            check="[@reverse.conc]",
        ),
        Step(
            "misfit",
            "Residuals over areas",
            f"SQRT(MAX(0,1-([@x_nat]*[@yn]+[@x_lab]*[@yl])/SUMSQ({y})))",
            format="0.0000",
        ),
        Step("state", "Fits?", state, text=True),
        faulty(EXCLUDED),
        Step(
            "key",
            "Name, as a key",
            f'IFERROR(IF(TRIM({name})="","row "&[#],{key(name)}),"row "&[#])',
            when=kept,
            text=True,
        ),
        Step("group", "First row of this blend", "MATCH([@key],[key],0)", when=kept),
        Step("first", "This row, if first", "[#]", when="[@group]=[#]"),
        Step(
            "mean",
            "The blend's mean",
            "SUMIFS([conc],[group],[#])/COUNTIF([group],[#])",
            when='[@first]<>""',
            unit="[unit]",
            check="[@blend_mean.mean]",
        ),
        *_fit("_2", 2),
        Step(
            "lowered",
            "Concentration′",
            f"{factor}*[@x_lab_2]/[@x_nat_2]",
            when=has_both("_2"),
            unit="[unit]",
            check="[@reverse_lowered.conc]",
        ),
        when=f'AND([@taken.role]="{BLEND}",{CAN_FIT},N([standard_conc])>0)',
    )


def _normal_equations(sheet: Sheet) -> None:
    labelled = f"INDEX({across('t', 'design.')},[#]+1,0)"
    sheet.heading("The patterns at the transitions of the blends")
    sheet.table(
        "design",
        3,
        Step("name", "Pattern", words_by_row("Natural, N", "Labelled, L", "Labelled, L′"), text=True),
        *(
            Step(
                f"t_{t}", f"Transition {t}", f"[wanted.t_{t}#2]*N(INDEX([theory.natural:lowered#{t}],1,[#]))"
            )
            for t in TRANSITIONS
        ),
        when=READY,
    )
    sheet.heading("Their normal equations", "With L, then with L′.")
    determinant = "[@nn]*[@ll]-[@nl]^2"
    sheet.table(
        "sums",
        2,
        Step("nn", "Natural, squared", f"SUMSQ({_NATURAL})", symbol="ΣN²"),
        Step("nl", "Natural times labelled", f"SUMPRODUCT({_NATURAL},{labelled})", symbol="ΣNL"),
        Step("ll", "Labelled, squared", f"SUMSQ({labelled})", symbol="ΣL²"),
        Step(
            "determinant", "Determinant", f'IF({determinant}>1E-6*[@nn]*[@ll],{determinant},"")', symbol="D"
        ),
        when=READY,
    )


def _best_blend(sheet: Sheet) -> None:
    nn, nl, ll, d = (f"[sums.{name}#1]" for name in ("nn", "nl", "ll", "determinant"))
    n, lab, x_nat, x_lab = _NATURAL, _LABELLED, "[@x_nat]", "[@x_lab]"
    gradient = f"(({ll}*{n}-{nl}*{lab})/{x_nat}-({nn}*{lab}-{nl}*{n})/{x_lab})/{d}"
    variance = f"(([noise]*({x_nat}*{n}+{x_lab}*{lab}))^2+[background]^2)"
    sheet.heading(
        "The best blend",
        "Each area's variance, (noise × area)² + (noise at no signal)², times the square of its effect on "
        "the logarithm of the ratio, summed over the transitions of the blends.",
    )
    sheet.fields(
        Step("lowest_rsd", "Lowest RSD", "MIN([predicted.rsd])", unit="%", check="[best.rsd]"),
        Step(
            "best_spike",
            "At this much spike per analyte",
            "1/INDEX([predicted.ratio],MATCH([lowest_rsd],[predicted.rsd],0))",
            unit="mol/mol",
            check="[best.spike_per_analyte]",
        ),
        Step("good_from", "Lowest ratio within twice that RSD", "MIN([predicted.good])", check="[best.low]"),
        Step("good_to", "Highest", "MAX([predicted.good])", check="[best.high]"),
        when=CAN_DESIGN,
    )
    sheet.table(
        "predicted",
        len(RATIOS),
        Step(
            "ratio",
            "Natural over labelled",
            f"10^(([#]-{len(RATIOS) // 2 + 1})/10)",
            check="[@precision.ratio]",
        ),
        Step("x_nat", "Natural fraction", "[@ratio]/(1+[@ratio])"),
        Step("x_lab", "Labelled fraction", "1/(1+[@ratio])"),
        Step(
            "rsd", "RSD", f"SQRT(SUMPRODUCT(({gradient})^2*{variance}))", unit="%", check="[@precision.rsd]"
        ),
        Step("good", "Ratio, if within twice the lowest", 'IF([@rsd]<=2*[lowest_rsd],[@ratio],"")'),
        when=CAN_DESIGN,
    )
