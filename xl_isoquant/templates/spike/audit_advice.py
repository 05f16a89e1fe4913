"""The sheet Audit advice: the precision to expect of a blend, at each ratio of analyte to spike."""

from xl_isoquant.core.blend_design import RATIOS
from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.templates.spike.inputs import TRANSITIONS


def audit_advice(sheet: Sheet) -> None:
    for part in (_effects, _predicted, _best):
        part(sheet)


def _effects(sheet: Sheet) -> None:
    s_nn, s_nl, s_ll, d = (f"INDEX([sums.{name}],1)" for name in ("s_nn", "s_nl", "s_ll", "determinant"))
    used = "N([@peak.in_blends])=1"
    sheet.heading(
        "How each area moves the two fractions",
        "The sums are from the Audit sheet. A transition that the blends do not use has zeros.",
    )
    sheet.table(
        "effect",
        len(TRANSITIONS),
        Step("text", "Transition", "[@peak.text]", text=True, symbol="transition"),
        Step("n", "Natural abundance", f"IF({used},[@theory.natural],0)", symbol="N"),
        Step("l", "Labelled abundance", f"IF({used},[@theory.labelled],0)", symbol="L"),
        Step("nat", "Effect on the natural fraction", f"({s_ll}*[@n]-{s_nl}*[@l])/{d}", symbol="α"),
        Step("lab", "Effect on the labelled fraction", f"({s_nn}*[@l]-{s_nl}*[@n])/{d}", symbol="β"),
        when="[can_advise]",
    )


def _predicted(sheet: Sheet) -> None:
    on_ratio = "([effect.nat]/[@x_n]-[effect.lab]/[@x_l])"
    area = "([@x_n]*[effect.n]+[@x_l]*[effect.l])"
    sheet.heading(
        "The precision at each ratio",
        "An area's variance has a part in proportion to its square, and a part that remains at no signal. "
        "Each is multiplied by the square of the area's effect on the logarithm of the ratio, and summed "
        "over the transitions.",
    )
    sheet.table(
        "predicted",
        len(RATIOS),
        Step(
            "ratio",
            "Natural over labelled",
            f"10^(([#]-{len(RATIOS) // 2 + 1})/10)",
            symbol="R",
            check="[@precision.ratio]",
        ),
        Step("x_n", "Natural fraction", "[@ratio]/(1+[@ratio])", symbol="x_nat"),
        Step("x_l", "Labelled fraction", "1/(1+[@ratio])", symbol="x_lab"),
        Step("of_area", "Gain of an area's noise", f"SUMPRODUCT({on_ratio}^2*{area}^2)", symbol="G_area"),
        Step("of_none", "Gain of the noise at no signal", f"SUMPRODUCT({on_ratio}^2)", symbol="G_none"),
        Step(
            "rsd",
            "RSD",
            "SQRT([noise]^2*[@of_area]+[background]^2*[@of_none])",
            unit="%",
            symbol="RSD",
            check="[@precision.rsd]",
        ),
        Step(
            "good",
            "Ratio, if its RSD is within twice the lowest",
            'IF([@rsd]<=2*[lowest_rsd],[@ratio],"")',
            symbol="R_good",
        ),
        when="[can_advise]",
    )


def _best(sheet: Sheet) -> None:
    sheet.heading("The best blend")
    sheet.fields(
        Step(
            "lowest_rsd", "Lowest RSD", "MIN([predicted.rsd])", unit="%", symbol="RSD_min", check="[best.rsd]"
        ),
        Step("best_row", "Its row", "MATCH([lowest_rsd],[predicted.rsd],0)", symbol="i_best"),
        Step(
            "best_ratio",
            "Ratio in that row",
            "INDEX([predicted.ratio],N([best_row]))",
            symbol="R_best",
        ),
        Step(
            "best_spike",
            "Spike per analyte at that ratio",
            "1/[best_ratio]",
            unit="mol/mol",
            symbol="1/R_best",
            check="[best.spike_per_analyte]",
        ),
        Step("good_from", "Lowest good ratio", "MIN([predicted.good])", symbol="R_low", check="[best.low]"),
        Step("good_to", "Highest good ratio", "MAX([predicted.good])", symbol="R_high", check="[best.high]"),
        when="[can_advise]",
    )
