"""The rows of Data checked and normalised, and the clusters' shares in the natural standard."""

from xl_isoquant.core.spike import NO_FIT
from xl_isoquant.sheets import (
    EXCLUDED,
    Book,
    Sheet,
    Step,
    by_row,
    faulty,
    first_fault,
    words_by_row,
)
from xl_isoquant.templates.spike.inputs import (
    BLEND,
    CLUSTERS,
    NATURAL,
    ROWS,
    SPIKE,
    SPIKE_INJECTIONS,
    TRANSITIONS,
)
from xl_isoquant.templates.spike.pieces import READY, SMALLEST, across, mean_of, u_of_mean

FITS_CLUSTERS = 'IFERROR(OR([fit_minus]="yes",[fit_plus]="yes"),FALSE)'
CLUSTER_NAMES = ["Main cluster", "One H fewer", "One H more"]
_Y = across("y", "@taken.")


def audit_injections(book: Book, sheet: Sheet) -> None:
    _rows(sheet)
    _shares(sheet)
    _cluster_fits(sheet)
    _normal_equations(sheet)
    book.problem_in("Rows of Data", "taken", "Data, row")
    book.problem_in("Natural standard", "cluster", "Data, row")
    book.problem(
        "Clusters",
        f'AND({READY},[share_main]="")',
        "The clusters need injections of the natural standard, at transitions that tell them apart.",
    )


def _rows(sheet: Sheet) -> None:
    areas, taken, amounts = (
        across("area", "@measurements."),
        across("a"),
        "[@measurements.standard_qty:spike_qty]",
    )
    is_blend = f'[@type]="{BLEND}"'
    needed = f"IF({is_blend},SUM({across('t', 'wanted.', 2)}),SUM({across('t', 'wanted.', 1)}))"
    earlier = f"COUNTIF([..spike],1)>{len(SPIKE_INJECTIONS)}"
    state = first_fault(
        ('[@measurements.exclude]<>""', EXCLUDED),
        (f'NOT(OR([@type]="{NATURAL}",[@type]="{SPIKE}",{is_blend}))', "choose its type"),
        (f"AND([@spike]=1,{earlier})", f"exclude it, as the spike takes {len(SPIKE_INJECTIONS)} injections"),
        (
            f'SUMPRODUCT(({areas}<>"")*(1-{across("t", "wanted.", 1)}))>0',
            "an area has no transition on Method",
        ),
        (f"COUNT({taken})<{needed}", "an area is missing or text; type 0 for no signal"),
        (f"OR(MIN({taken})<0,SUM({taken})=0)", "an area is negative, or all are 0"),
        (f"AND({is_blend},OR(COUNT({amounts})<2,MIN({amounts})<=0))", "type both amounts"),
    )
    sheet.heading("Each injection", "Row for row beside Data. The areas that count are divided by their sum.")
    sheet.table(
        "taken",
        ROWS,
        Step("type", "Type", 'IFERROR(LOWER(TRIM([@measurements.type])),"")', text=True, width=14),
        Step("state", "Complete?", state, text=True, width=24),
        faulty(EXCLUDED),
        Step("role", "Counts as", 'IF([@state]="OK",[@type],"")', text=True, width=12),
        Step(
            "spike",
            "A spike not excluded",
            f'IFERROR(IF(AND([@type]="{SPIKE}",[@measurements.exclude]=""),1,0),0)',
        ),
        Step("slot", "Spike injection", f'COUNTIF([..role],"{SPIKE}")', when=f'[@role]="{SPIKE}"'),
        *(
            Step(
                f"a_{t}",
                f"Area {t}",
                f"IF(AND(ISNUMBER([@measurements.area_{t}]),INDEX([wanted.t_{t}],IF({is_blend},2,1))=1),"
                f'[@measurements.area_{t}],"")',
            )
            for t in TRANSITIONS
        ),
        *(
            Step(
                f"y_{t}",
                f"Share {t}",
                f"[@a_{t}]/SUM({taken})",
                when=f'AND([@role]<>"",[@a_{t}]<>"")',
                symbol=f"y{t}",
                source="Section 3.1",
            )
            for t in TRANSITIONS
        ),
        when=f"AND({READY},COUNTA([@measurements.sample:area_{TRANSITIONS[-1]}])>0)",
    )
    sheet.heading("The transitions that count")
    sheet.table(
        "wanted",
        2,
        Step("name", "For", words_by_row("a standard alone", "a blend"), text=True, width=14),
        *(
            Step(f"t_{t}", f"Transition {t}", f'IF([peak.state#{t}]="OK",IF([#]=1,1,[peak.in_blends#{t}]),0)')
            for t in TRANSITIONS
        ),
    )
    sheet.heading("Measured against theoretical", "The mean shares, scaled to the theoretical pattern's sum.")
    sheet.table(
        "measured",
        len(TRANSITIONS),
        *(
            Step(
                species,
                species.capitalize(),
                f'SUMIF([{fits}.state],"OK",INDEX({across("y", shares)},0,[#]))'
                f'/COUNTIF([{fits}.state],"OK")*SUM([theory.{species}])',
                when=f'AND([@theory.{species}]<>"",COUNTIF([{fits}.state],"OK")>0)',
            )
            for species, fits, shares in (("natural", "cluster", "taken."), ("labelled", "found", "slot."))
        ),
    )


def _shares(sheet: Sheet) -> None:
    sheet.heading("The clusters' shares", "Means over the injections below. A negative mean counts as zero.")
    total = "+".join(f"MAX(0,N([mean_{cluster}]))" for cluster in CLUSTERS)
    for cluster, name in zip(CLUSTERS, CLUSTER_NAMES, strict=True):
        column, result = f"[cluster.{cluster}]", f"mean_of_{cluster}"
        fitted = f'IF([mean_main]="","",MAX(0,N([mean_{cluster}]))/({total}))'
        sheet.fields(
            Step(
                f"mean_{cluster}", f"{name}, mean", mean_of(column), check=f"[{result}.mean]", scale=SMALLEST
            ),
            Step(
                f"u_{cluster}",
                "Its standard uncertainty",
                u_of_mean(column),
                check=f"[{result}.sd_mean]",
                scale=SMALLEST,
            ),
            Step(
                f"share_{cluster}",
                "Share used",
                f"IF({FITS_CLUSTERS},{fitted},{int(cluster == 'main')})",
                when=READY,
            ),
        )


def _cluster_fits(sheet: Sheet) -> None:
    rows = dict(zip(CLUSTERS, range(1, 4), strict=True))
    is_fitted = {c: f'[fit_{c}]="yes"' for c in CLUSTERS} | {"main": FITS_CLUSTERS}
    b, x = "[@b_main:b_plus]", "[@x_main:x_plus]"
    sheet.heading(
        "The clusters in each injection of the natural standard",
        "Least squares: x is the inverse below times b, where b sums each cluster's pattern times y.",
    )
    sheet.table(
        "cluster",
        ROWS,
        *(
            Step(
                f"b_{c}",
                name,
                f"SUMPRODUCT({_Y},{across('t', 'pure.', rows[c])})",
                symbol=f"b{rows[c]}",
                width=14,
            )
            for c, name in zip(CLUSTERS, CLUSTER_NAMES, strict=True)
        ),
        *(
            Step(
                f"x_{c}",
                name,
                f"SUMPRODUCT({b},[normal.i_1:i_3#{rows[c]}])",
                symbol=f"x{rows[c]}",
                source="Section 3.1",
            )
            for c, name in zip(CLUSTERS, CLUSTER_NAMES, strict=True)
        ),
        Step(
            "misfit",
            "Residuals over areas",
            f"SQRT(MAX(0,1-SUMPRODUCT({b},{x})/SUMSQ({_Y})))",
            format="0.0000",
        ),
        Step(
            "state",
            "Fits?",
            f'IF([@misfit]>{NO_FIT},"it does not follow the natural pattern","OK")',
            text=True,
        ),
        faulty(EXCLUDED),
        *(
            Step(
                c,
                f"{name}, share",
                f"[@x_{c}]/SUM({x})",
                when=f'IF([@state]="OK",{is_fitted[c]},FALSE)',
                check=f"[@clusters.{c}]",
                scale=SMALLEST,
            )
            for c, name in zip(CLUSTERS, CLUSTER_NAMES, strict=True)
        ),
        when=f'AND([@taken.role]="{NATURAL}",[normal.i_1#1]<>"")',
    )


def _normal_equations(sheet: Sheet) -> None:
    def g(row: int, column: int) -> str:
        return f"[normal.g_{column % 3 + 1}#{row % 3 + 1}]"

    def cofactor(r: int, c: int) -> str:
        return f"({g(r + 1, c + 1)}*{g(r + 2, c + 2)}-{g(r + 1, c + 2)}*{g(r + 2, c + 1)})"

    name = Step("name", "Cluster", words_by_row(*CLUSTER_NAMES), text=True, width=14)
    is_fitted = 'CHOOSE([#],"yes",[fit_minus],[fit_plus])="yes"'
    sheet.heading("The patterns of the clusters that are fitted")
    sheet.table(
        "pure",
        len(CLUSTERS),
        name,
        *(
            Step(f"t_{t}", f"Transition {t}", f"IF({is_fitted},N(INDEX([theory.main:plus#{t}],1,[#])),0)")
            for t in TRANSITIONS
        ),
        when=READY,
    )
    sheet.heading(
        "Their normal equations", "A cluster that is not fitted has 1 on the diagonal, and drops out."
    )
    products = (f"SUMPRODUCT({across('t', '@pure.')},{across('t', 'pure.', c + 1)})" for c in range(3))
    sheet.table(
        "normal",
        len(CLUSTERS),
        name,
        *(
            Step(
                f"g_{c + 1}",
                f"Products with {CLUSTER_NAMES[c].lower()}",
                f"IF({is_fitted},{sums},IF([#]={c + 1},1,0))",
            )
            for c, sums in enumerate(products)
        ),
        *(
            Step(
                f"i_{c + 1}",
                f"Inverse, column {c + 1}",
                f"{by_row(*(cofactor(r, c) for r in range(3)))}/[determinant]",
                when=f"IF({READY},[determinant]>1E-6*{g(0, 0)}*{g(1, 1)}*{g(2, 2)},FALSE)",
            )
            for c in range(3)
        ),
        when=READY,
    )
    determinant = "+".join(f"{g(0, c)}*{cofactor(0, c)}" for c in range(3))
    sheet.fields(Step("determinant", "Determinant", determinant), when=READY)
