"""The reasons to doubt the result or its budget."""

from xl_isoquant.core.pooling import RUNS_MATTER, RUNS_RISK
from xl_isoquant.functions.standards import BENDS
from xl_isoquant.functions.uncertainty_slips import LEAST_RSD, MOST_RSD
from xl_isoquant.sheets import Book, Step, first_that_holds
from xl_isoquant.sheets.formulas import literal
from xl_isoquant.steps.coverage.cautions import Doubts, doubt_limits, doubt_simulation
from xl_isoquant.steps.coverage.settings import SIDES
from xl_isoquant.steps.responses import HAS_ISTD
from xl_isoquant.steps.rounding import as_text
from xl_isoquant.templates.budget.inputs import BETWEEN_RUNS, DEVICES, QC_LEVELS, SOLUTIONS
from xl_isoquant.templates.budget.results import curve

_LEAST_CERTIFICATE = 0.01  # per cent of a volume or of a stock's concentration
_ISTD_RANGE = 50, 150  # the sample's area, in per cent of the calibrators' mean
_FARTHEST_LIMIT = 20  # times the highest calibrator
_SAME_MEAN, _SAME_SD = 0.0015, 0.005  # relative: what rounding to three digits leaves of a summary row
_QC_ROW = '"Data QC, row "&[#]'
_SAID_HERE = ("repeatability", "qc_levels", "series")  # the cautions below say their warnings
_SAME_LINE = ("line_alone", "weighing")  # their warnings are those of the calls curve_fit and reading
_NOT_TYPED = ("total", "split", "summed", "mixing")  # they warn of slips, but are given computed values


def cautions(book: Book) -> None:
    doubts = Doubts(book)
    for call in (*_SAID_HERE, *_SAME_LINE, *_NOT_TYPED):
        book.warnings_of(call, "The budget", unless="TRUE")
    for part in (_precision, _runs, _summary_rows, _calibration, _limits, _certificates):
        part(doubts)
    doubt_simulation(doubts, '" Improve the line, or reduce the largest uncertainty."')
    doubts.finish()


def _precision(doubts: Doubts) -> None:
    left_out = f"AND([ready],NOT({BETWEEN_RUNS}))"
    differ = f"AND(MIN([anova.chance])<{RUNS_RISK},[u_intermediate]>{RUNS_MATTER}*[u_qc])"
    doubts.add(
        "the uncertainty leaves out the scatter between runs",
        f"IF(AND({left_out},[several_runs]),{differ},FALSE)",
        f'="The QC runs differ: their intermediate precision is "&{as_text("[u_intermediate]", 2)}&" %, but '
        f'the budget takes the repeatability of "&{as_text("[u_qc]", 2)}&" %. U is too small: choose '
        'intermediate precision on Method."',
    )
    doubts.add(
        "the scatter between runs is unknown",
        f"AND({left_out},NOT([several_runs]))",
        "A QC level next to the result has only one run, so U leaves out the scatter between runs. Add runs "
        "from other days.",
    )
    doubts.add(
        "the QC runs are biased",
        'IF([most_bias]="",FALSE,ABS([qc_bias])>[most_bias])',
        f'="Near the result, the QC runs are "&{as_text("ABS([qc_bias])", 2)}&IF([qc_bias]>0," % above"," % '
        'below")&" their levels. The result is not corrected for that bias, and U leaves it out. Find '
        'its cause."',
    )
    doubts.add(
        "the result is outside the QC levels",
        'IF([read_at]="",FALSE,[read_at]<>[sample_conc])',
        "The result is outside the QC levels, so it gets the nearest level's relative precision, which may "
        "be too small. Check the units, or add a level.",
    )


def _deviates(deviation: str, what: str, cure: str) -> str:
    """Words for a row whose `deviation`, in per cent, is more than Method allows."""
    size = f'FIXED(ABS({deviation}),1,TRUE)&IF({deviation}>0," % too high"," % too low")'
    words = f'"{what} "&{size}&", and Method allows "&[allowed]&" %. {cure}"'
    return f'IF(AND(N([allowed])>0,ABS({deviation})>N([allowed])),{words},"")'


def _words(doubts: Doubts, table: str, title: str, rows: int, name: str, words: str, when: str) -> list[str]:
    """A table on Checks. Gives its title, its column of reasons and its column of names."""
    doubts.book.checks.heading(f"Is there a reason to doubt {title}?")
    doubts.book.checks.table(
        table,
        rows,
        Step("name", "Name", name, text=True, width=20),
        Step("words", "The reason", words, text=True, width=36),
        when=when,
    )
    return [f"Checks of {title}", f"[{table}.words]", f"[{table}.name]"]


def _runs(doubts: Doubts) -> None:
    rows = doubts.book.rows["qc"]
    failed = _deviates("[@run.deviation]", "its mean is", "Check its entries, and find the cause")
    doubts.add_in(
        "a QC run failed",
        *_words(doubts, "run_doubt", "a QC run", rows, _QC_ROW, failed, '[@run.nominal]<>""'),
    )
    odd = first_that_holds(
        (
            f"OR([@level.rsd]<{LEAST_RSD},[@level.rsd]>{MOST_RSD})",
            f"its relative SD is not between {LEAST_RSD} and {MOST_RSD} %. Give each SD in the unit of its "
            "mean, not in per cent, and check that the two are not swapped",
        ),
        otherwise="",
    )
    name = '"The QC level of Data QC, row "&MATCH([@level.nominal],[run.nominal],0)'
    doubts.add_in(
        "the SD of a QC level",
        *_words(doubts, "level_doubt", "a QC level", QC_LEVELS, name, odd, '[@level.nominal]<>""'),
    )


def _summary_rows(doubts: Doubts) -> None:
    """The last run of a level has that level's mean, and either its mean SD or the sum of its counts."""
    level = "[run.nominal],[@run.nominal]"
    last = f"AND(COUNTIF({level})>3,COUNTIF([..run.nominal],[@run.nominal])=COUNTIF({level}))"
    same_sd = f"ABS([@run.sd]-AVERAGEIF({level},[run.sd]))<{_SAME_SD}*[@run.sd]"
    total = f"2*[@run.n]=SUMIF({level},[run.n])"
    sums_up = f"AND({last},ABS([@run.mean]/[@run.level_mean]-1)<{_SAME_MEAN},OR({same_sd},{total}))"
    words = first_that_holds(
        (sums_up, "it looks like the mean of the runs above it. If it is, delete it"), otherwise=""
    )
    rows, reason = doubts.book.rows["qc"], "a QC row may be the mean of the others"
    doubts.add_in(
        reason,
        *_words(doubts, "sum_doubt", "the last run of a level", rows, _QC_ROW, words, '[@run.nominal]<>""'),
    )
    doubts.add(
        reason,
        'AND(ISNUMBER(FIND("leave it out",[repeatability.warning])),COUNTIF([sum_doubt.words],"?*")=0)',
        "Data QC: one of the last rows equals the mean or the sum of the rows above it. If it sums them up, "
        "delete it.",
        from_core=True,
    )


def _calibration(doubts: Doubts) -> None:
    doubts.add(
        "the calibrators bend",
        curve(doubts.book).bends,
        "The calibrators bend, as when a detector saturates, so the straight line gives a biased result. "
        "Exclude the highest ones, or narrow the range.",
    )
    rows, name = doubts.book.rows["standards"], '"Calibrator "&[@standard.name]'
    failed = _deviates("[@pulls.deviation]", "it reads", "Check its areas, the weights and the range")
    doubts.add_in(
        "a calibrator failed",
        *_words(doubts, "point_doubt", "a calibrator", rows, name, failed, '[@pulls.deviation]<>""'),
    )
    low, high = _ISTD_RANGE
    share = '100*[sample_istd_area]/AVERAGEIF([standard_state.state],"OK",[standards.istd_area])'
    doubts.add(
        "the sample's internal standard",
        f"IF(AND([readable],{HAS_ISTD}),ABS({share}-{(high + low) / 2:g})>{(high - low) / 2:g},FALSE)",
        f'="The area of the sample\'s internal standard is "&FIXED({share},0,TRUE)&" % of the calibrators\' '
        'mean. Check the amount added, and that the two areas are not swapped."',
    )
    only_bends = f"[curve_fit.warning]={literal(BENDS)}"  # which is said above
    doubts.add_call("the calibration line", "curve_fit", "The calibration line", unless=only_bends)
    doubts.add_call(
        "the reading off the line",
        "reading",
        "The reading off the line",
        unless="[reading.warning]=[curve_fit.warning]",
    )


def _limits(doubts: Doubts) -> None:
    doubt_limits(doubts, "[sample_conc]")
    highest = f"MAX({','.join(f'N([{side}_limit])' for side in SIDES)})"
    doubts.add(
        "the unit of a limit",
        f"IF([readable],{highest}>{_FARTHEST_LIMIT}*[curve_highest],FALSE)",
        f"A limit is over {_FARTHEST_LIMIT} times the highest calibrator. Check that it is in the unit of "
        "the result.",
    )


def _certificates(doubts: Doubts) -> None:
    def too_small(whole: str, u: str) -> str:
        small = f"AND(N({u})>0,100*N({u})<{_LEAST_CERTIFICATE}*N({whole}))"
        words = (
            f"its uncertainty is below {_LEAST_CERTIFICATE} %. Give it in the same unit as the value: a cell "
            "that shows 1% holds 0.01"
        )
        return first_that_holds((small, words), otherwise="")

    stock = too_small("[@solutions.certified]", "[@solutions.expanded]")
    doubts.add_in(
        "a stock's certificate",
        *_words(doubts, "stock_doubt", "a stock", SOLUTIONS, "[@made.name]", stock, '[@made.name]<>""'),
    )
    device = too_small("[@devices.volume]", "[@devices.tolerance]")
    doubts.add_in(
        "the certificate of a pipette or flask",
        *_words(
            doubts,
            "device_doubt",
            "a pipette or flask",
            DEVICES,
            "[@device.name]",
            device,
            '[@device.name]<>""',
        ),
    )
