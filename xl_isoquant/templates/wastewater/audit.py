"""The Audit sheet: the checks of each row, its load and consumption, Eq. 8, and the means."""

from xl_isoquant.sheets import EXCLUDED, Book, Sheet, Step, as_text, faulty, first_fault, key
from xl_isoquant.templates.wastewater.inputs import (
    ALTERNATIVES,
    HALF,
    MARKERS,
    OMIT,
    PER_1000,
    SITES,
    STEPS,
    WEEKDAYS,
    WHOLE,
    ZERO,
    lines,
)

_ABSENT = ("<loq", "<lloq", "<lod", "n.d.", "nd", "n/f", "blq", "-", "notdetected")
_LIKELY_LITRES = (10, 10_000)  # per person and day: wide enough for any sewer, but not for another unit
_ALL_STEPS = "[@u_sampling:u_population]"


def audit(book: Book) -> None:
    sheet, rows = book.audit, book.rows["samples"]
    _days(sheet, rows)
    _lines(sheet, lines(book))
    _week(sheet)
    _alternatives(sheet)
    _taken(sheet, rows)
    _sorted(sheet, rows)
    _lists(sheet)
    book.problem_in("Sites", "site", "Method, site")
    book.problem_in("Markers", "marker", "Method, marker")
    book.problem_in("Samples", "sorted", "Data, row")
    row = "MIN([day.unlikely])"
    book.problem(
        "Flow per person",
        "COUNT([day.unlikely])>0",
        f'="Data, row "&{row}&": that is "&{as_text(f"INDEX([day.litres],{row})", 2)}&" litres per person. '
        'Check the population, and that the flow is in m³/day."',
    )
    book.problem("Sampling", f"NOT({_per_cent('[u_sampling]')})", "Method, u, sampling: type 10 for 10 %.")
    book.problem(
        "Other methods",
        "COUNT([other.u_analysis])<COUNTA([alternatives.u_analysis])",
        "Method, other methods: type each u as 10 for 10 %, and chart a complete site and marker.",
    )
    book.problem(
        "Chart",
        'OR([charted_site]="",[charted_marker]="")',
        "Method: list the sites and markers, and chart one of each.",
    )
    book.problem("Any sample", "COUNTA([samples.date:flow])=0", "Data: paste the concentrations and flows.")
    book.problem(
        "Lines of the Report",
        f"MAX([taken.line])>{lines(book)}",
        f"The Report has lines for {lines(book)} pairs of site and marker. Use a workbook with more rows.",
    )


def _per_cent(cell: str) -> str:
    """Whether an uncertainty is blank or can be in per cent. One typed as 10% is held as 0.1."""
    return f'IF(ISNUMBER({cell}),OR({cell}=0,{cell}>=1),{cell}="")'


def _positive(cell: str) -> str:
    return f'IF(ISNUMBER({cell}),{cell}>0,{cell}="")'


def _number(cell: str) -> str:
    return f'IF(ISNUMBER({cell}),{cell},"")'


def _steps(site: str, marker: str, analysis: str = "") -> list[Step]:
    """The five uncertainties of Eq. 8, looked up on Method."""
    cells = {step: f"INDEX([markers.u_{step}],{marker})" for step in STEPS}
    cells |= {"sampling": "[u_sampling]", "population": f"INDEX([sites.u_population],{site})"}
    cells["analysis"] = analysis or cells["analysis"]
    return [Step(f"u_{s}", label, _number(cells[s]), unit="%", symbol=u) for s, (label, u) in STEPS.items()]


def _days(sheet: Sheet, rows: int) -> None:
    conc, steps = "[@samples.conc]", _ALL_STEPS.replace("@", "@taken.")
    share = f'IF([below_loq]="{HALF}",0.5,IF([below_loq]="{WHOLE}",1,0))'
    replaced = f'IF([below_loq]="{OMIT}","",{share}*[@taken.loq])'
    low, high = _LIKELY_LITRES
    has_load = '[@conc]<>""'
    sheet.heading("Each day", "Row for row beside Data. The values taken from Method are further down.")
    sheet.table(
        "day",
        rows,
        Step("which", "Site, marker", '[@samples.site]&", "&[@samples.marker]', text=True, width=30),
        Step("below", "Below the LOQ?", f"IF(ISNUMBER({conc}),IF({conc}<N([@taken.loq]),1,0),1)", width=14),
        Step(
            "conc",
            "Concentration used",
            f"IF([@below]=1,{replaced},{conc})",
            unit="ng/L",
            symbol="c",
            width=14,
            check="[@daily.conc]",
        ),
        Step(
            "load",
            "Load",
            "[@conc]*[@samples.flow]/1000",
            when=has_load,
            unit="mg/day",
            symbol="c·Q/1000",
            check="[@daily.load]",
        ),
        Step(
            "load_per_1000",
            "Load",
            "[@load]/[@taken.population]*1000",
            when=has_load,
            unit=PER_1000,
            symbol="L",
            check="[@daily.load_per_1000]",
        ),
        Step(
            "consumption",
            "Consumption",
            "[@load_per_1000]*[@taken.factor]",
            when="COUNT([@load_per_1000],[@taken.factor])=2",
            unit=PER_1000,
            symbol="NDC = L·f",
            width=14,
            check="[@daily.consumption]",
        ),
        Step(
            "u_rel",
            "Relative uncertainty",
            f"SQRT(SUMSQ({steps}))",
            when=f"AND({has_load},COUNT({steps})>0)",
            unit="%",
            symbol="u(NDC)",
            source="Eq. 8",
            check="[@daily.u_rel]",
        ),
        Step(
            "u",
            "Standard uncertainty",
            "[@consumption]*[@u_rel]/100",
            when="COUNT([@consumption:u_rel])=2",
            unit=PER_1000,
            check="[@daily.u]",
        ),
        Step("litres", "Flow per person", "1000*[@samples.flow]/[@taken.population]", unit="L/day"),
        Step("unlikely", "Row, if that is unlikely", f'IF(OR([@litres]<{low},[@litres]>{high}),[#],"")'),
        when='[@sorted.state]="OK"',
    )


def _mean(column: str, groups: str) -> str:
    count = f'COUNTIFS({groups},[#],{column},">=0")'
    return f'IF({count}=0,"",SUMIFS({column},{groups},[#])/{count})'


def _lines(sheet: Sheet, count: int) -> None:
    def first(column: str) -> str:
        return f"INDEX([{column}],MATCH([#],[taken.line],0))"

    def mean(name: str, label: str, column: str) -> Step:
        return Step(name, label, _mean(column, "[taken.line]"), unit=PER_1000, check=f"[@mean_{name}.mean]")

    sheet.heading("Each site and marker", "The lines of the Report: means over the days.")
    sheet.table(
        "line",
        count,
        Step("number", "Line", "[#]"),
        Step("site", "Site's number", first("sorted.site")),
        Step("marker", "Marker's number", first("sorted.marker")),
        Step("n", "Days", 'COUNTIFS([taken.line],[#],[day.load],">=0")', check="[@mean_load.n]"),
        Step("below", "Days below the LOQ", "SUMIFS([day.below],[taken.line],[#])"),
        mean("load", "Mean load", "[day.load_per_1000]"),
        mean("consumption", "Mean consumption", "[day.consumption]"),
        mean("u", "Its standard uncertainty", "[day.u]"),
        Step("steps", "Steps with an uncertainty", first("taken.steps")),
        Step("pair", "100 × site + marker", "100*[@site]+[@marker]"),
        when="[#]<=MAX([taken.line])",
    )


def _week(sheet: Sheet) -> None:
    def charted(kind: str) -> Step:
        name = f"[chart_{kind}]"
        found = f'IF({name}="",MIN([{kind}.number]),MATCH({key(name)},[{kind}.key],0))'
        return Step(
            f"charted_{kind}", f"The charted {kind}'s number", f'IFERROR(IF({found}=0,"",{found}),"")'
        )

    sheet.heading("The charted site and marker, Monday to Sunday")
    sheet.fields(
        charted("site"),
        charted("marker"),
        Step(
            "charts_consumption",
            "It has a factor",
            'IF([charted_marker]="",FALSE,ISNUMBER(INDEX([markers.factor],[charted_marker])))',
        ),
    )
    means = (_mean(f"[day.{name}]", "[taken.charted_day]") for name in ("consumption", "load_per_1000"))
    sheet.table(
        "week",
        len(WEEKDAYS),
        Step("name", "Weekday", f'MID("{"".join(WEEKDAYS)}",3*[#]-2,3)', text=True, width=14),
        Step(
            "mean",
            "Mean consumption, or else load",
            f"IF([charts_consumption],{','.join(means)})",
            unit=PER_1000,
            check="[@weekly.mean]",
        ),
    )


def _alternatives(sheet: Sheet) -> None:
    typed = "[@alternatives.u_analysis]"
    complete = 'INDEX([site.state],[charted_site])="OK",INDEX([marker.state],[charted_marker])="OK"'
    usable = f"ISNUMBER({typed}),{_per_cent(typed)},{_per_cent('[u_sampling]')},{complete}"
    sheet.heading("Other analytical methods", "For the charted site and marker, as in the paper's Table 5.")
    sheet.table(
        "other",
        ALTERNATIVES,
        *_steps("[charted_site]", "[charted_marker]", typed),
        Step(
            "u_rel",
            "Combined",
            f"SQRT(SUMSQ({_ALL_STEPS}))",
            unit="%",
            symbol="u(NDC)",
            source="Eq. 8",
            check="[@compared.u_rel]",
        ),
        when=f"IF(COUNT([charted_site],[charted_marker])=2,IFERROR(AND({usable}),FALSE),FALSE)",
    )


def _taken(sheet: Sheet, rows: int) -> None:
    site, marker, own = "[@sorted.site]", "[@sorted.marker]", "[@samples.population]"
    earlier = "MATCH([@pair],[pair],0)"
    sheet.heading("What each row takes from Method", "Row for row beside Data.")
    sheet.table(
        "taken",
        rows,
        Step("population", "Population", f'IF({own}="",INDEX([sites.population],{site}),{own})', symbol="P"),
        Step("factor", "Correction factor", _number(f"INDEX([markers.factor],{marker})"), symbol="f"),
        Step("loq", "LOQ", _number(f"INDEX([markers.loq],{marker})"), unit="ng/L"),
        *_steps(site, marker),
        Step("steps", "Steps with an uncertainty", f"COUNT({_ALL_STEPS})"),
        Step("pair", "100 × site + marker", f"100*{site}+{marker}"),
        Step("first", "First row of that pair", f'IF({earlier}=[#],[#],"")'),
        Step("line", "Line of the Report", f'COUNTIF([first],"<="&{earlier})'),
        Step(
            "charted_day",
            "Weekday, if charted",
            f'IF(AND({site}=[charted_site],{marker}=[charted_marker]),[@sorted.weekday],"")',
        ),
        when='[@sorted.state]="OK"',
    )


def _sorted(sheet: Sheet, rows: int) -> None:
    date, conc, own = "TRIM([@samples.date])", "[@samples.conc]", "[@samples.population]"
    year, month, day = (f"VALUE(MID({date},{at},{size}))" for at, size in ((1, 4), (6, 2), (9, 2)))
    built = f"(DATE({year},{month},{day})+0)"
    is_iso = f'AND(MID({date},5,1)="-",MID({date},8,1)="-",DAY({built})={day},MONTH({built})={month})'
    names = "".join(f"¦{name.lower()}" for name in WEEKDAYS)
    named = f'IF(LEN({date})<3,"",(FIND("¦"&LOWER(LEFT({date},3)),"{names}")+3)/4)'
    word = f'LOWER(SUBSTITUTE({conc}," ",""))'
    with_limit = f'AND(LEFT({word},1)="<",ISNUMBER(FIND(MID({word}&"x",2,1),"0123456789")))'
    absent = f'OR(ISNUMBER(FIND("¦"&{word}&"¦","¦{"¦".join(_ABSENT)}¦")),{with_limit})'
    loq = "INDEX([markers.loq],[@marker])"
    rules = ",".join(f'[below_loq]="{rule}"' for rule in (HALF, ZERO, WHOLE, OMIT))
    state = first_fault(
        ('[@samples.exclude]<>""', EXCLUDED),
        ('[@site]=""', "the site is not on Method"),
        ('[@marker]=""', "the marker is not on Method"),
        ('INDEX([site.state],[@site])<>"OK"', "the site is incomplete on Method"),
        ('INDEX([marker.state],[@marker])<>"OK"', "the marker is incomplete on Method"),
        (f"NOT(AND({_per_cent('[u_sampling]')},OR({rules})))", "a setting is wrong on Method"),
        ('[@weekday]=""', "type the date as 2021-03-16, or a weekday"),
        ("COUNTIF([identity],[@identity])>1", "this day is listed twice"),
        (f"IF(ISNUMBER({conc}),FALSE,NOT({absent}))", "type a concentration, n.d. or <LOQ"),
        (f"IF(ISNUMBER({loq}),FALSE,IF(ISNUMBER({conc}),{conc}<0,TRUE))", "the marker needs an LOQ"),
        ("IF(ISNUMBER([@samples.flow]),[@samples.flow]<=0,TRUE)", "type a flow above zero"),
        (f"NOT({_positive(own)})", "type a population above zero"),
    )
    sheet.heading("The rows of Data, checked", "Row for row beside Data.")
    sheet.table(
        "sorted",
        rows,
        *(
            Step(
                kind,
                f"{kind.capitalize()}'s number",
                f'IFERROR(MATCH({key(f"[@samples.{kind}]")},[{kind}.key],0),"")',
            )
            for kind in ("site", "marker")
        ),
        Step(
            "date",
            "Date's serial number",
            f'IF(ISNUMBER([@samples.date]),IF(AND([@samples.date]>=3E4,[@samples.date]<1E5),INT([@samples.date]),""),'
            f'IFERROR(IF({is_iso},INT({built}),""),""))',
        ),
        Step("weekday", "Weekday, from Monday", f'IF([@date]="",IFERROR({named},""),MOD([@date]-2,7)+1)'),
        Step(
            "identity",
            "Day, site and marker as one number",
            'IF([@date]="",[@weekday],[@date])*10000+100*[@site]+[@marker]',
            when='AND(COUNT([@site],[@marker],[@weekday])=3,[@samples.exclude]="")',
            format="0",
        ),
        Step("state", "Complete?", state, text=True, width=36),
        faulty(EXCLUDED),
        when="COUNTA([@samples.date:population])>0",
    )


def _lists(sheet: Sheet) -> None:
    in_per_cent = "type each u as 10 for 10 %"
    uncertainties = ",".join(_per_cent(f"[@markers.u_{s}]") for s in ("stability", "analysis", "excretion"))
    faults = {
        "site": [
            ("IF(ISNUMBER([@sites.population]),[@sites.population]<=0,TRUE)", "type its population"),
            (f"NOT({_per_cent('[@sites.u_population]')})", in_per_cent),
        ],
        "marker": [
            (f"NOT({_positive('[@markers.loq]')})", "type an LOQ above zero"),
            (
                'IF(ISNUMBER([@markers.factor]),[@markers.factor]<=0,[@markers.factor]<>"")',
                "type a factor above zero, or none",
            ),
            (f"NOT(AND({uncertainties}))", in_per_cent),
        ],
    }
    for kind, count in (("site", SITES), ("marker", MARKERS)):
        state = first_fault(("SUMPRODUCT(--([key]=[@key]))>1", "it is listed twice"), *faults[kind])
        sheet.heading(f"The {kind}s of Method, checked")
        sheet.table(
            kind,
            count,
            Step("key", "Name, as a key", key(f"[@{kind}s.name]"), text=True, width=14),
            Step("number", "Number", "[#]"),
            Step("state", "Complete?", state, text=True, width=14),
            faulty(),
            when=f'IFERROR(TRIM([@{kind}s.name])<>"",FALSE)',
        )
