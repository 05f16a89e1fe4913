"""The MDL on the sheet Audit: from the spikes of one level, and from the blanks."""

from xl_isoquant.core.limits import BLANKS_FOR_PERCENTILE
from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.steps.student import student
from xl_isoquant.templates.limits.studies import UNIT


def audit_mdl(sheet: Sheet) -> None:
    spikes, blanks = "[spike.mdl_spike]", "[spike.mdl_blank]"
    level = "IF(N([mdl_level])>0,[mdl_level],MIN([spike.above_zero]))"
    sheet.heading("MDL", "The Student factors are one-sided, for 99 %.")
    sheet.fields(
        Step("mdl_level_used", "Spiked level", level, unit=UNIT, symbol="x_S"),
        Step("mdl_spikes", "Spikes at that level", f"COUNT({spikes})", symbol="n_S"),
        Step("mdl_absent", "Blanks that are not detected", f'COUNTIF({blanks},"n.d.")', symbol="n_nd"),
        Step("mdl_count", "All blanks", f"COUNT({blanks})+[mdl_absent]", symbol="n_B"),
        when="COUNT([spike.conc])>0",
    )
    all_detected = 'AND([mdl_state]="OK",N([mdl_count])>0,N([mdl_absent])=0)'
    some_detected = f'AND([mdl_state]="OK",COUNT({blanks})>0,N([mdl_absent])>0)'
    rank = f"IF([mdl_count]<{BLANKS_FOR_PERCENTILE},[mdl_count],INT((99*[mdl_count]+50)/100))-[mdl_absent]"
    of_blanks = (
        f'IF([mdl_rank]="",MAX(0,[mdl_blank_mean])+[mdl_blank_t]*[mdl_blank_sd],SMALL({blanks},[mdl_rank]))'
    )
    sheet.fields(
        *_replicates("spike", spikes, "[mdl_spikes]", "S", '[mdl_state]="OK"'),
        Step(
            "mdl_of_spikes",
            "MDL from the spikes",
            "[mdl_spike_t]*[mdl_spike_sd]",
            unit=UNIT,
            symbol="MDL_S",
            check="[method_limit.mdl_spikes]",
        ),
        *_replicates("blank", blanks, "[mdl_count]", "B", all_detected),
        Step("mdl_rank", "Rank of the detected blank that counts", rank, symbol="k", when=some_detected),
        Step(
            "mdl_of_blanks",
            "MDL from the blanks",
            of_blanks,
            unit=UNIT,
            symbol="MDL_B",
            check="[method_limit.mdl_blanks]",
            scale="[mdl_of_spikes]",
            when='OR([mdl_blank_sd]<>"",N([mdl_rank])>0)',
        ),
        Step(
            "mdl",
            "MDL: the larger of the two",
            "MAX([mdl_of_spikes],N([mdl_of_blanks]))",
            unit=UNIT,
            symbol="MDL",
            check="[method_limit.mdl]",
        ),
        when='[mdl_state]="OK"',
    )


def _replicates(kind: str, results: str, count: str, mark: str, when: str) -> list[Step]:
    name = f"mdl_{kind}"
    return [
        Step(
            f"{name}_mean",
            f"Mean of the {kind}s",
            f"AVERAGE({results})",
            unit=UNIT,
            symbol=f"m_{mark}",
            when=when,
        ),
        Step(
            f"{name}_sd",
            "Their standard deviation",
            f"STDEV({results})",
            unit=UNIT,
            symbol=f"s_{mark}",
            when=when,
        ),
        Step(
            f"{name}_t", "Their Student factor", student("0.02", f"{count}-1"), symbol=f"t_{mark}", when=when
        ),
    ]
