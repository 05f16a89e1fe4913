"""The sheet Audit doubts: how far the blends and the pure standards contradict the certified values."""

from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.steps.doubts import RISK
from xl_isoquant.steps.student import student
from xl_isoquant.templates.spike.audit import fitted_fractions
from xl_isoquant.templates.spike.audit_injections import SAMPLE
from xl_isoquant.templates.spike.audit_patterns import TRANSITION
from xl_isoquant.templates.spike.inputs import BLEND, NATURAL, ROWS, SPIKE, TRANSITIONS, across

_UNIT = "[unit]"


def audit_doubts(sheet: Sheet) -> None:
    for part in (_agreement, _swapped, _each_blend, _each_transition, _pure_standards):
        part(sheet)


def _agreement(sheet: Sheet) -> None:
    furthest = "MAX(MAX([blend.mean])-[conc_mean],[conc_mean]-MIN([blend.mean]))"
    weighing = "([conc_mean]*N([term_amounts])/100)^2"
    sheet.heading(
        "Do the blends agree?",
        "Their scatter is compared with that of repeated injections and of the amounts. The furthest blend "
        "is judged by Grubbs' test.",
    )
    sheet.fields(
        Step(
            "blends_range",
            "Highest above the lowest",
            "100*(MAX([blend.mean])/MIN([blend.mean])-1)",
            unit="%",
            symbol="Δc",
            when="[conc_n]>1",
        ),
        Step(
            "within_df",
            "Repeated injections",
            "COUNT([spread.within])-[conc_n]",
            symbol="ν_w",
            when="[conc_n]>1",
        ),
        Step(
            "explained_variance",
            "Variance of a blend that injections and amounts explain",
            f"SUMSQ([spread.within])/[within_df]*AVERAGE([spread.inverse_n])+{weighing}",
            symbol="v_b",
            when="N([within_df])>0",
        ),
        Step(
            "between_p",
            "Scatter of the blends: p",
            "FDIST([conc_sd]^2/[explained_variance],[conc_n]-1,[within_df])",
            symbol="p_b",
            when="N([explained_variance])>1E-20*N([conc_mean])^2",
        ),
        Step(
            "grubbs",
            "Grubbs' statistic",
            f"{furthest}/[conc_sd]",
            symbol="G",
            when="AND([conc_n]>2,N([blends_range])>1E-9)",
        ),
        Step(
            "grubbs_share",
            "The furthest blend's share of the variance",
            "[conc_n]*([grubbs]/([conc_n]-1))^2",
            symbol="g",
        ),
        Step(
            "grubbs_t",
            "The same as Student's t",
            "SQRT(([conc_n]-2)*[grubbs_share]/MAX(1E-9,1-[grubbs_share]))",
            symbol="t_G",
        ),
        Step(
            "grubbs_p",
            "The furthest blend: p",
            "MIN(1,[conc_n]*TDIST([grubbs_t],[conc_n]-2,2))",
            symbol="p_G",
        ),
        when='[grubbs]<>""',
    )


def _swapped(sheet: Sheet) -> None:
    sheet.heading("Would they agree better with the two amounts swapped?")
    sheet.fields(
        Step("typed_rsd", "Relative scatter, as typed", "[conc_sd]/[conc_mean]", symbol="s_typed"),
        Step(
            "swapped_rsd",
            "Relative scatter, if swapped",
            "STDEV([spread.swapped])/AVERAGE([spread.swapped])",
            symbol="s_swap",
        ),
        Step(
            "swapped_p",
            "The chance of so large a gain",
            "FDIST(([typed_rsd]/MAX(1E-6,[swapped_rsd]))^2,[conc_n]-1,[conc_n]-1)",
            symbol="p_swap",
        ),
        when="N([blends_range])>1E-9",
    )


def _each_blend(sheet: Sheet) -> None:
    opens = '[@blend.mean]<>""'
    sheet.heading("Each injection of a blend that is used", "The rows are those of Data.")
    sheet.table(
        "spread",
        ROWS,
        SAMPLE,
        Step(
            "within",
            "Concentration less its blend's mean",
            "[@blend.conc]-INDEX([blend.mean],[@member.group])",
            unit=_UNIT,
            symbol="c − c_b",
        ),
        Step("inverse_n", "1 over its blend's injections", "1/[@blend.n]", symbol="1 / n_b", when=opens),
        Step(
            "swapped",
            "Its blend's mean, with the amounts swapped",
            "[@blend.mean]*([@measurements.spike_qty]/[@measurements.standard_qty])^2",
            unit=_UNIT,
            symbol="c_swap",
            when=opens,
        ),
        Step("ratio", "Natural over labelled", "[@blend.ratio]", symbol="R"),
        Step("inverse", "Labelled over natural", "1/[@blend.ratio]", symbol="1 / R"),
        *(
            Step(f"d_{t}", f"Deviation of area {t}", f"[@blend.deviation_{t}]", unit="%", symbol=f"d{t}")
            for t in TRANSITIONS
        ),
        when=f'[@member.role]="{BLEND}"',
    )


def _each_transition(sheet: Sheet) -> None:
    def pattern(species: str, letter: str) -> Step:
        formula = f'IF([@measured.{species}]="",[@theory.{species}],[@measured.{species}])'
        return Step(
            species, f"{species.capitalize()} abundance, measured if it was", formula, symbol=f"{letter}_m"
        )

    deviations = f"INDEX({across('spread.d')},0,[#])"
    fewest = f'MAX(1,MIN(COUNTIF([member.role],"{NATURAL}"),COUNTIF([member.role],"{SPIKE}")))'
    theory = "[mean_ratio]*[@theory.natural]+[@theory.labelled]"
    sheet.heading(
        "Does an area deviate alike in all blends?",
        "A mean shows a far smaller interference than one injection does. What the standards alone show too "
        "is a property of the patterns, and is subtracted.",
    )
    sheet.fields(
        Step("mean_ratio", "Mean ratio of the blends", "AVERAGE([spread.ratio])", symbol="R̄"),
        Step("fewest_alone", "Injections of a standard alone, at least 1", fewest, symbol="n_a"),
        Step("area_risk", "Risk for each transition", f"{RISK}/SUM([peak.in_blends])", symbol="α"),
        when="[conc_n]>0",
    )
    sheet.table(
        "leaning",
        len(TRANSITIONS),
        TRANSITION,
        Step("n", "Injections that are judged", f"COUNT({deviations})", symbol="n_d", when="[conc_n]>0"),
        Step("mean", "Their mean deviation", f"AVERAGE({deviations})", unit="%", symbol="d̄"),
        Step("sd", "Its standard deviation", f"STDEV({deviations})", unit="%", symbol="s_d"),
        pattern("natural", "N"),
        pattern("labelled", "L"),
        Step(
            "usual",
            "Deviation in the standards alone",
            f"100*(([mean_ratio]*[@natural]+[@labelled])/({theory})-1)",
            unit="%",
            symbol="d_a",
        ),
        Step("excess", "Size of the difference", "ABS([@mean]-[@usual])", unit="%", symbol="Δd"),
        Step(
            "noise",
            "What noise can give",
            f"{student('[area_risk]', '[@n]-1')}*[@sd]*SQRT(1/[@n]+1/[fewest_alone])",
            unit="%",
            symbol="Δd_noise",
        ),
        Step(
            "real",
            "The difference, if it is more",
            "[@excess]",
            unit="%",
            symbol="Δd",
            when="N([@excess])>N([@noise])",
        ),
        when="N([@n])>2",
    )


def _pure_standards(sheet: Sheet) -> None:
    def effect(role: str, other: str, own: str, lever: str) -> Step:
        return Step(
            role,
            f"Effect of what the {role} injection shows",
            f"100*[@{other}]/[@{own}]*AVERAGE([spread.{lever}])",
            unit="%",
            symbol=f"b_{role}",
            when=f'IF([@{own}]="",FALSE,AND([@member.role]="{role}",[@{own}]>0))',
        )

    def summary(role: str, name: str) -> list[Step]:
        column = f"[alone.{role}]"
        known = f"COUNT({column})>0"
        u = f"IF(COUNT({column})>1,STDEV({column})/SQRT(COUNT({column})),0)"
        return [
            Step(
                f"{role}_effect",
                f"{name}: mean effect",
                f"AVERAGE({column})",
                unit="%",
                symbol=f"b̄_{role}",
                when=known,
            ),
            Step(
                f"{role}_effect_u", "Its standard uncertainty", u, unit="%", symbol=f"u(b̄_{role})", when=known
            ),
        ]

    sheet.heading(
        "Each standard alone, fitted as if it were a blend",
        "It should show none of the other compound. What it does show is in every blend too, and changes the "
        "concentration by about b. The rows are those of Data.",
    )
    sheet.fields(*summary(NATURAL, "Natural standard"), *summary(SPIKE, "Spike"))
    sheet.table(
        "alone",
        ROWS,
        SAMPLE,
        *fitted_fractions("labelled", "sums"),
        effect(NATURAL, "x_l", "x_n", "ratio"),
        effect(SPIKE, "x_n", "x_l", "inverse"),
        when=f'AND([conc_n]>0,OR([@member.role]="{NATURAL}",[@member.role]="{SPIKE}"))',
    )
