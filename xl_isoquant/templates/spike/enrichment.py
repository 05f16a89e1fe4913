"""The enrichment of each injection of the spike, by iteration in native cells, and the residual curve."""

from xl_isoquant.core.spike import CURVE_STEPS, LEAST_SENSITIVITY, NO_FIT
from xl_isoquant.sheets import EXCLUDED, Book, Sheet, Step, faulty, first_that_holds
from xl_isoquant.templates.spike.inputs import (
    ENRICHMENT,
    LEAST_ENRICHMENT,
    SPIKE_INJECTIONS,
    TRANSITIONS,
    U_ENRICHMENT,
)
from xl_isoquant.templates.spike.pieces import (
    LIGHT,
    READY,
    SMALLEST,
    abundances,
    across,
    labelled_pattern,
    mean_of,
    u_of_mean,
)

CURVE_POINTS = 2 * CURVE_STEPS + 1
IS_STATED = ENRICHMENT.accepts("[stated_enrichment]")
_STATED_U = f'IF({U_ENRICHMENT.accepts("[u_stated]")},[u_stated],"")'
_ITERATIONS = 8


def chosen(measured: str, u_measured: str) -> tuple[str, str]:
    """The enrichment to use and its uncertainty: those typed on Method, or else the measured ones."""
    return f"IF({IS_STATED},[stated_enrichment],{measured})", f"IF({IS_STATED},{_STATED_U},{u_measured})"


def audit_enrichment(book: Book, sheet: Sheet) -> None:
    used, u_used = chosen("[enrichment_mean]", "[enrichment_u]")
    found = "[found.enrichment]"
    sheet.heading("The enrichment")
    sheet.fields(
        Step("enrichment_mean", "Mean of the injections", mean_of(found), check="[measured_enrichment.mean]"),
        Step(
            "enrichment_u",
            "Its standard uncertainty",
            u_of_mean(found),
            check="[measured_enrichment.sd_mean]",
            scale="1",
        ),
        Step("enrichment_used", "Enrichment used", used, symbol="e", stands_for="[given_enrichment]"),
        Step("u_enrichment", "Its standard uncertainty", u_used, stands_for="[given_u_enrichment]"),
    )
    _injections(sheet)
    _curve(sheet)
    _iterations(sheet)
    book.problem_in("Spike alone", "found", "Data, row", named_by="slot.row")
    book.problem(
        "Enrichment",
        f'AND({READY},[u_enrichment]="")',
        "The enrichment needs two injections of the spike alone, or its value and uncertainty on Method.",
    )


def _injections(sheet: Sheet) -> None:
    def last(column: str) -> str:
        return f"INDEX([iteration.{column}],{_ITERATIONS}*[#])"

    pp, pq, qq, yp = map(last, ("pp", "pq", "qq", "yp"))
    state = first_that_holds(
        ('[@ratio]=""', "it gives no enrichment; measure the peak with one label fewer too"),
        (f"[@misfit]>{NO_FIT}", "it does not follow the labelled pattern"),
        (f"[@sensitivity]<{LEAST_SENSITIVITY}", "measure the peak with one label fewer too"),
        (f"1/(1+[@ratio])<{LEAST_ENRICHMENT}", "its enrichment is below 50 %; is it the spike alone?"),
    )
    fitted = '[@ratio]<>""'
    sheet.heading("Each injection of the spike alone", "From the last of its iterations below.")
    sheet.table(
        "found",
        len(SPIKE_INJECTIONS),
        Step("ratio", "Light over heavy", last("next"), symbol="r"),
        Step(
            "misfit",
            "Residuals over areas",
            f"SQRT(MAX(0,1-{yp}^2/{pp}/[@slot.yy]))",
            when=fitted,
            format="0.0000",
        ),
        Step(
            "sensitivity",
            "Change of the pattern with e",
            f"SQRT(MAX(0,{qq}/{pp}-({pq}/{pp})^2))*(1+[@ratio])^2",
            when=fitted,
        ),
        Step("state", "Fits?", state, text=True),
        faulty(EXCLUDED),
        Step(
            "enrichment",
            "Enrichment",
            "1/(1+[@ratio])",
            when='[@state]="OK"',
            symbol="e = 1/(1 + r)",
            source="Section 3.1",
            check='IF([@state]="OK",[@spike.enrichment],"")',
        ),
        when='AND([@slot.row]<>"",[share_main]<>"")',
    )
    sheet.heading("Their shares of the areas")
    sheet.table(
        "slot",
        len(SPIKE_INJECTIONS),
        Step("row", "Row of Data", "MATCH([#],[taken.slot],0)"),
        Step("yy", "Sum of squares", f"SUMSQ({across('y')})", symbol="Σy²"),
        *(Step(f"y_{t}", f"Share {t}", f"INDEX([taken.y_{t}],[@row])", symbol=f"y{t}") for t in TRANSITIONS),
        when="[#]<=COUNT([taken.slot])",
    )


def _curve(sheet: Sheet) -> None:
    found, p = "[found.enrichment]", across("p")
    centred = f"[curve_step]*(ROUND([enrichment_mean]/[curve_step],0)-{CURVE_STEPS})"
    any_found = '[enrichment_mean]<>""'
    sheet.heading(
        "The residual curve", "The sum of squares Σy² − (Σy·p)²/Σp² at enrichments about the minimum."
    )
    sheet.fields(
        Step("curve_step", "Step", f"0.001*MAX(1,ROUNDUP((MAX({found})-MIN({found}))/0.01,0))"),
        Step("curve_start", "First enrichment", f"MAX(0,MIN({centred},1-{2 * CURVE_STEPS}*[curve_step]))"),
        when=any_found,
    )
    sheet.table(
        "residuals",
        CURVE_POINTS,
        Step(
            "enrichment",
            "Enrichment",
            "MIN(1,ROUND([curve_start]+([#]-1)*[curve_step],3))",
            symbol="e",
            check="[@curve.enrichment]",
        ),
        *(
            Step(
                f"squares_{n}",
                f"Injection {n}",
                f"[slot.yy#{n}]-SUMPRODUCT({across('y', 'slot.', n)},{p})^2/SUMSQ({p})",
                when=f'[found.enrichment#{n}]<>""',
                source="Figure 4",
                check=f"[@curve.squares_{n}]",
                scale=SMALLEST,
            )
            for n in SPIKE_INJECTIONS
        ),
        *labelled_pattern(),
        when=any_found,
    )


def _iterations(sheet: Sheet) -> None:
    injection, is_first = f"INT(([#]-1)/{_ITERATIONS})+1", f"MOD([#]-1,{_ITERATIONS})=0"
    y, p, q = f"INDEX({across('y', 'slot.')},[@injection],0)", across("p"), across("q")
    last, started = LIGHT[-1], f'AND([share_main]<>"",INDEX([slot.row],{injection})<>"")'
    a, b = "([@qq]*[@yp]-[@pq]*[@yq])", "([@pp]*[@yq]-[@pq]*[@yp])"
    sheet.heading(
        "The iterations",
        "But for a factor, the pattern is p = Σ Dm·r^m with r = (1 − e)/e, and q is its derivative. From "
        "r = 0, each row fits y = a·p + b·q by least squares and adds b/a to r.",
    )
    sheet.table(
        "iteration",
        _ITERATIONS * len(SPIKE_INJECTIONS),
        Step("injection", "Injection", injection, when=started),
        Step("ratio", "Light over heavy", f"IF({is_first},0,[^next])", when='[@injection]<>""', symbol="r"),
        Step(
            "next",
            "Its next value",
            f'IF({a}>1E-9*[@pp]*[@qq],MIN(1000,MAX(0,[@ratio]+{b}/{a})),"")',
            symbol="r + b/a",
        ),
        *(
            Step(name, "Sum of products", f"SUMPRODUCT({left},{right})", symbol=f"Σ{name[0]}·{name[1]}")
            for name, left, right in (("pp", p, p), ("pq", p, q), ("qq", q, q), ("yp", y, p), ("yq", y, q))
        ),
        *(
            Step(
                f"w_{m}", f"r to the power {m}", f"IF({m}>[positions],0,[@w_{m - 1}]*[@ratio])" if m else "1"
            )
            for m in LIGHT
        ),
        *abundances("p", "Pattern", f"[@w_0:w_{last}]", f"basis.d_0:d_{last}"),
        *abundances("q", "Derivative", f"[@w_0:w_{last - 1}]", f"basis.slope_1:slope_{last}"),
        when='[@ratio]<>""',
    )
