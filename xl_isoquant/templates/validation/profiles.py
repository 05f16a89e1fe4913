"""An accuracy profile in plain formulas, from a column of concentrations found to its range and indexes."""

from collections.abc import Iterator

from xl_isoquant.functions.accuracy_profile import NOT_VALID, VALID
from xl_isoquant.sheets import Step, student

_BETWEEN = "N([@level.p])>1"
_SPREAD = '[@s_ip]<>""'
_CONTENT = f'AND({_SPREAD},[confidence]<>"")'
INDEXES = {
    "range_index": "Range index",
    "trueness_index": "Trueness index",
    "accuracy_index": "Accuracy index",
    "precision_index": "Precision index",
}


def is_complete(found: str) -> str:
    """Whether every usable response has a concentration: a profile of the rest would flatter the method."""
    return f'AND([can_group]="yes",COUNT([{found}])=[result_count])'


def series_mean(name: str, label: str, found: str) -> Step:
    """A column of the table of cells: the mean error of one series at one level."""
    errors = f"SUMIFS([{found}],[result.cell],[#])-SUMIFS([result.nominal],[result.cell],[#])"
    return Step(
        name, label, f"({errors})/[@n]", when=f'IF([@n]="",FALSE,{is_complete(found)})', unit="[unit]"
    )


def precision_steps(found: str, means: str) -> list[Step]:
    """The analysis of variance of each result's error, found less introduced."""
    total = f"SUM(IF([result.level]=[#],([{found}]-[result.nominal]-[@bias])^2,0))"
    between = f"SUM(IF([cell.level]=[#],[cell.n]*([{means}]-[@bias])^2,0))"
    within = "[@ss_total]-[@ss_between]"
    both = 'AND([@ms_between]<>"",[@ms_within]<>"")'
    pooled = f"IF({both},[@ms_between]<=[@ms_within],FALSE)"
    return [
        Step(
            "bias",
            "Bias",
            f"SUMIFS([{found}],[result.level],[#])/[@level.n]-[@level.nominal]",
            unit="[unit]",
            symbol="m − T",
        ),
        Step(
            "ss_total",
            "Total sum of squares",
            f"IF({total}>1E-27*[@level.n]*([@level.nominal]+ABS([@bias]))^2,{total},0)",
            array=True,
        ),
        Step("ss_between", "Between series", f"MIN([@ss_total],{between})", array=True),
        Step("ss_within", "Within series", f"IF({within}>1E-11*[@ss_total],{within},0)"),
        Step(
            "ms_between",
            "Mean square between",
            "[@ss_between]/([@level.p]-1)",
            when=_with(_BETWEEN),
            symbol="MSB",
        ),
        Step(
            "ms_within",
            "Mean square within",
            "[@ss_within]/([@level.n]-[@level.p])",
            when=_with("N([@level.n])>N([@level.p])"),
            symbol="MSW",
        ),
        Step(
            "s_r",
            "Repeatability",
            f"SQRT(IF({pooled},[@ss_total]/([@level.n]-1),[@ms_within]))",
            when='[@ms_within]<>""',
            symbol="s_r",
        ),
        Step(
            "s_between",
            "Between series",
            "SQRT(MAX(0,[@ms_between]-[@ms_within])/[@level.replicates])",
            when=both,
            symbol="s_B",
        ),
        Step(
            "s_ip",
            "Intermediate precision",
            'IF([@s_r]="",SQRT([@ms_between]),SQRT([@s_r]^2+[@s_between]^2))',
            when='[@ms_between]<>""',
            symbol="s_IP",
        ),
    ]


def _with(condition: str) -> str:
    return f'AND([@bias]<>"",{condition})'


def interval_steps(means: str) -> list[Step]:
    p, n = "[@level.p]", "[@level.replicates]"

    def step(name: str, label: str, formula: str, symbol: str = "", when: str = _SPREAD) -> Step:
        return Step(name, label, formula, when=when, symbol=symbol, array="SUM(IF(" in formula)

    def excess(variance: str, df: str) -> str:
        return f"({variance}*(({df})/CHIINV([confidence]/100,{df})-1))^2"

    bound = (
        f"[@v_1]+[@v_2]+SQRT({excess('[@v_1]', f'{p}-1')}+IF([@v_2]>0,"
        f"{excess('[@v_2]', f'[@level.n]-{p}')},0))"
    )
    content = f"NORMSINV(0.5+[beta]/200)*SQRT((1+[@v_1]/{p}/([@v_1]+[@v_2]))*({bound}))"
    allowed = "[@level.nominal]*[@level.limit]/100"
    return [
        step("ratio", "Ratio of variances", 'IF(N([@s_r])>0,([@s_between]/[@s_r])^2,"")', "R"),
        step("b_squared", "Coefficient", f'IF([@ratio]="",1/{n},([@ratio]+1)/({n}*[@ratio]+1))', "B²"),
        step(
            "df",
            "Degrees of freedom",
            f'IF([@ratio]="",{p}-1,([@ratio]+1)^2/(([@ratio]+1/{n})^2/({p}-1)+(1-1/{n})/({p}*{n})))',
            "df",
        ),
        step("u", "Standard uncertainty", f"[@s_ip]*SQRT(1+1/({p}*{n}*[@b_squared]))", "u"),
        step("t", "Student's factor", student("1-[beta]/100", "[@df]"), "t"),
        step(
            "middle",
            "With a confidence: mean of the series",
            f"SUMIFS([{means}],[cell.level],[#])/{p}",
            when=_CONTENT,
        ),
        step(
            "v_1",
            "Their variance",
            f"SUM(IF([cell.level]=[#],([{means}]-[@middle])^2,0))/({p}-1)",
            "v₁",
            _CONTENT,
        ),
        step(
            "v_2",
            "The part within series",
            f"N([@ms_within])*(1-SUM(IF([cell.level]=[#],1/[cell.n],0))/{p})",
            "v₂",
            _CONTENT,
        ),
        step("centre", "Centre, as an error", 'IF([confidence]="",[@bias],[@middle])'),
        step("half", "Half-width", f'IF([@s_ip]=0,0,IF([confidence]="",[@t]*[@u],{content}))'),
        step("below", "Margin below", f"{allowed}+[@centre]-[@half]"),
        step("above", "Margin above", f"{allowed}-[@centre]-[@half]"),
        step("verdict", "Verdict", f'IF(MIN([@below:above])>=0,"{VALID}","{NOT_VALID}")'),
    ]


def range_steps(table: str) -> list[Step]:
    """Each run of valid levels, carried on to where an absolute limit crosses; and the indexes' terms."""

    def at(column: str, side: str) -> str:
        return f"INDEX([{column}],[#]{side})"

    def crossing(side: str) -> str:
        shares = ",".join(
            f"IF({there}<0,[@{margin}]/([@{margin}]-{there}),1)"
            for margin in ("below", "above")
            for there in [at(f"{table}.{margin}", side)]
        )
        return f"[@level.nominal]+MIN({shares})*({at('level.nominal', side)}-[@level.nominal])"

    joined = 'AND([@bias]<>"",[can_join]="yes")'
    valid = f'AND({joined},[@verdict]="{VALID}")'
    return [
        Step(
            "start",
            "Its range starts",
            f'IF([#]=1,[@level.nominal],IF([^verdict]="{VALID}",[^start],{crossing("-1")}))',
            when=valid,
            unit="[unit]",
        ),
        Step(
            "end",
            "and ends here",
            f'IF([#]=[level_count],[@level.nominal],IF({at(f"{table}.verdict", "+1")}="{VALID}",'
            f'"",{crossing("+1")}))',
            when=valid,
            unit="[unit]",
        ),
        Step("span", "Span", "[@end]-[@start]", when='[@end]<>""'),
        Step("area", "Area between the limits", "[@level.reach]*200*[@half]/[@level.nominal]", when=joined),
        Step("untrue", "(Bias/λ)²", "(100*[@bias]/[@level.nominal]/[@level.limit])^2", when=joined),
    ]


def summary_steps(table: str) -> Iterator[Step]:
    """The limits of quantitation and the four indexes, as fields whose names begin with the table's."""
    spans, known = f"[{table}.span]", f"COUNT([{table}.area])>0"
    studied = "(MAX([level.nominal])-MIN([level.nominal]))"
    product = "*".join(f"[{table}_{name}_index]" for name in ("range", "trueness", "precision"))
    formulas = {
        "range_index": f"IF([level_count]=1,COUNT({spans}),MAX(0,MAX({spans}))/{studied})",
        "trueness_index": f"MAX(0,1-AVERAGE([{table}.untrue]))",
        "accuracy_index": f"({product})^(1/3)",
        "precision_index": f"MAX(0,1-SUM([{table}.area])/SUM([level.area]))",
    }
    yield Step(f"{table}_range_count", "Valid ranges", f"COUNT({spans})", when=known)
    for name, column in (("lloq", "start"), ("uloq", "end")):
        widest = f"INDEX([{table}.{column}],MATCH(MAX({spans}),{spans},0))"
        yield Step(f"{table}_{name}", name.upper(), widest, when=f"COUNT({spans})>0", unit="[unit]")
    for name, label in INDEXES.items():
        yield Step(f"{table}_{name}", label, formulas[name], when=known)
