"""The second part of the sheet Checks: which injections are complete, and which fit their patterns."""

from xl_isoquant.core.deconvolution import AREA_TOLERANCE, RATIO_RANGE
from xl_isoquant.core.spike import LEAST_SENSITIVITY, NO_FIT, POOR_FIT
from xl_isoquant.sheets import EXCLUDED, Book, Sheet, Step, faulty, filled, first_fault, first_that_holds
from xl_isoquant.templates.spike.inputs import (
    BLEND,
    LEAST_ENRICHMENT,
    NATURAL,
    ROWS,
    SPIKE,
    SPIKE_INJECTIONS,
    TRANSITIONS,
    across,
)

_BLENDS_AGREE = 1.25  # the highest over the lowest
BLENDS_DIFFER = f"IF(COUNT([blend.mean])>1,MAX([blend.mean])>{_BLENDS_AGREE}*MIN([blend.mean]),FALSE)"
INTERFERENCE, POOR_BLEND = "an area is far from its fitted area", "the fit is poor"
ODD_RATIO = f"the ratio is not within {RATIO_RANGE[0]:g} to {RATIO_RANGE[1]:g}"
_SAMPLE = Step("sample", "Sample", "[@measurements.sample]", text=True)
_BESIDE_DATA = "The rows are those of Data."


def checks(book: Book) -> None:
    for part in (_rows, _solvable, _tolerances, _natural_fits, _spike_fits, _blend_fits):
        part(book.checks)
    _problems(book)


def _problems(book: Book) -> None:
    book.problem_in("Rows of Data", "taken", "Data, row")
    book.problem_in("Natural standard", "natural_fit", "Data, row")
    book.problem(
        "Clusters",
        'AND([ready],[share_main]="")',
        "The clusters need injections of the natural standard, at transitions that tell them apart.",
    )
    book.problem_in("Spike alone", "spike_fit", "Data, row", named_by="slot.row")
    book.problem(
        "Enrichment",
        'AND([ready],[u_enrichment]="")',
        "The enrichment needs two injections of the spike alone, or its value and uncertainty on Method.",
    )
    book.problem_in("Blends", "blend_fit", "Data, row")
    book.problem(
        "Transitions of the blends",
        "AND(COUNT([theory.labelled])>0,NOT([can_fit]))",
        "Method transitions: those that the blends use cannot tell the two compounds apart.",
    )
    book.problem(
        "Agreement of the blends",
        BLENDS_DIFFER,
        f"The blends differ by more than {100 * (_BLENDS_AGREE - 1):.0f} %. Check their amounts. "
        "The sheet Report details lists each blend.",
    )
    book.problem(
        "Number of blends",
        "AND([ready],COUNT([blend.mean])<2)",
        "The uncertainty needs at least two blends with different names.",
    )


def _rows(sheet: Sheet) -> None:
    typed, areas = across("@measurements.area"), across("@area.a")
    amounts, is_blend = "[@measurements.standard_qty:spike_qty]", f'[@type]="{BLEND}"'
    most = len(SPIKE_INJECTIONS)
    state = first_fault(
        ('[@measurements.exclude]<>""', EXCLUDED),
        (
            f'NOT(OR([@type]="{NATURAL}",[@type]="{SPIKE}",{is_blend}))',
            "choose its type: natural, spike or blend",
        ),
        (
            f"AND([@spike]=1,COUNTIF([..spike],1)>{most})",
            f"only {most} injections of the spike alone can be used. Exclude this one",
        ),
        (
            f'SUMPRODUCT(({typed}<>"")*(1-{across("wanted.t", 1)}))>0',
            "it has an area whose transition is not listed on Method transitions",
        ),
        (
            f"COUNT({areas})<SUM(INDEX({across('wanted.t')},[@wanted],0))",
            "an area is missing or is text. Type 0 for no signal",
        ),
        (f"OR(MIN({areas})<0,SUM({areas})=0)", "an area is negative, or all areas are 0"),
        (
            f"AND({is_blend},OR(COUNT({amounts})<2,MIN({amounts})<=0))",
            "a blend needs the amount of standard and the amount of spike, both above zero",
        ),
    )
    sheet.heading("Each injection", _BESIDE_DATA)
    sheet.table(
        "taken",
        ROWS,
        Step("type", "Type", "LOWER(TRIM([@measurements.type]))", text=True),
        Step("state", "Is it complete?", state, text=True),
        faulty(EXCLUDED),
        Step("place", "In a caution", '"Data, row "&[#]', text=True),
        Step("role", "Type, if it is complete", 'IF([@state]="OK",[@type],"")', text=True, symbol="type"),
        Step("wanted", "Its row of the transitions that count", f"IF({is_blend},2,1)"),
        Step(
            "spike",
            "1 for a spike that is not excluded",
            f'IF(AND([@type]="{SPIKE}",[@measurements.exclude]=""),1,0)',
        ),
        Step("slot", "Number among the spikes", f'COUNTIF([..role],"{SPIKE}")', when=f'[@role]="{SPIKE}"'),
        when=f"AND([ready],{filled(f'[@measurements.sample:area_{TRANSITIONS[-1]}]')}>0)",
    )


def _solvable(sheet: Sheet) -> None:
    def differ(sums: str) -> str:
        return f"IF([ready],[{sums}.determinant#1]>1E-6*[{sums}.s_nn#1]*[{sums}.s_ll#1],FALSE)"

    has_noise = "AND([noise]>0,[background]>=0)"
    sheet.heading("Whether the transitions tell the patterns apart")
    sheet.fields(
        Step(
            "can_fit_clusters",
            "Can the clusters be fitted?",
            "IF([ready],[cluster_determinant]>1E-6*[s_mm]*[s_ff]*[s_gg],FALSE)",
        ),
        Step("can_fit", "Can the blends be fitted?", differ("sums")),
        Step("can_refit", "Can they, at the lower enrichment?", differ("resums")),
        Step(
            "can_advise",
            "Can the best blend be predicted?",
            f"IF(AND([can_fit],COUNT([noise],[background])=2),{has_noise},FALSE)",
        ),
    )


def _tolerances(sheet: Sheet) -> None:
    tolerance = f"IF(N([area_tolerance])>=1,[area_tolerance],{AREA_TOLERANCE:g})"
    sheet.heading("How well an injection must fit")
    sheet.fields(
        Step("allowed_deviation", "Area tolerance", tolerance, unit="%"),
        Step("poor_fit", "Largest misfit with no caution", f"MAX({POOR_FIT},2*N([noise])/100)"),
    )


def _natural_fits(sheet: Sheet) -> None:
    state = first_that_holds(
        (f"[@cluster.misfit]>{NO_FIT}", "it does not follow the natural pattern, so it is left out")
    )
    sheet.heading("Each injection of the natural standard", _BESIDE_DATA)
    sheet.table(
        "natural_fit",
        ROWS,
        _SAMPLE,
        Step("state", "Does it fit?", state, text=True),
        faulty(),
        Step("misfit", "Its misfit, if it is used", "[@cluster.misfit]", when='[@state]="OK"'),
        when='[@cluster.misfit]<>""',
    )


def _spike_fits(sheet: Sheet) -> None:
    cure = "Also measure the peak with one label fewer"
    state = first_that_holds(
        ('[@found.ratio]=""', f"it gives no enrichment. {cure}"),
        (f"[@found.misfit]>{NO_FIT}", "it does not follow the labelled pattern, so it is left out"),
        (f"[@found.sensitivity]<{LEAST_SENSITIVITY}", f"its areas hardly depend on the enrichment. {cure}"),
        (
            f"1/(1+[@found.ratio])<{LEAST_ENRICHMENT}",
            "its enrichment is below 50 %. Check that it holds the spike alone",
        ),
    )
    sheet.heading("Each injection of the spike alone")
    sheet.table(
        "spike_fit",
        len(SPIKE_INJECTIONS),
        Step("row", "Row of Data", "[@slot.row]"),
        Step("state", "Does it fit?", state, text=True),
        faulty(),
        Step("misfit", "Its misfit, if it is used", "[@found.misfit]", when='[@state]="OK"'),
        Step("place", "In a caution", "INDEX([taken.place],[@row])", text=True),
        when='[@found.last]<>""',
    )


def _blend_fits(sheet: Sheet) -> None:
    low, high = RATIO_RANGE
    state = first_that_holds(
        ('[@blend.ratio]=""', "it shows only one of the two compounds, so it is left out"),
        (f"[@blend.misfit]>{NO_FIT}", "it does not follow the patterns, so it is left out"),
    )
    remark = first_that_holds(
        ('[@state]<>"OK"', "=[@state]"),
        ("N([@blend.deviation])>[allowed_deviation]", INTERFERENCE),
        ("[@blend.misfit]>[poor_fit]", POOR_BLEND),
        (f"OR([@blend.ratio]<{low},[@blend.ratio]>{high})", ODD_RATIO),
        otherwise="",
    )
    sheet.heading("Each injection of a blend", _BESIDE_DATA)
    sheet.table(
        "blend_fit",
        ROWS,
        _SAMPLE,
        Step("state", "Does it fit?", state, text=True),
        faulty(),
        Step("remark", "Remark", remark, text=True, width=30),
        when='[@blend.b_n]<>""',
    )
