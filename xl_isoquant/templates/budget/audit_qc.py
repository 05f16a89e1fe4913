"""The sheet Audit QC: the runs, pooled by level, and the precision at the result (Eqs. 15 and 16)."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps.student import student
from xl_isoquant.templates.budget.inputs import QC_LEVELS

BIAS_RISK = 0.02


def audit_qc(book: Book) -> None:
    sheet = book.add_sheet("Audit QC", after=book.audit)
    _levels(sheet)
    _at_the_result(sheet)
    _between_runs(sheet)
    _bias(sheet)
    _runs(sheet, book.rows["qc"])


def _runs(sheet: Sheet, rows: int) -> None:
    sheet.heading("Each run", "The rows are those of Data QC.")
    sheet.table(
        "run",
        rows,
        Step("nominal", "Level", "[@qc.nominal]", unit="[unit]", symbol="L", when='[@run_state.state]="OK"'),
        Step("mean", "Mean of the run", "[@qc.mean]", unit="[unit]", symbol="m_j"),
        Step("sd", "Its standard deviation", "[@qc.sd]", unit="[unit]", symbol="s_j"),
        Step("n", "Its number of results", "[@qc.n]", symbol="n_j"),
        Step("squares", "Sum of squares", "[@sd]^2*([@n]-1)", symbol="s_j²·(n_j − 1)", source="Eq. 15"),
        Step("total", "Sum of the results", "[@mean]*[@n]", symbol="m_j·n_j"),
        Step(
            "level_mean", "Mean of its level", f"{_total('total')}/{_total('n')}", unit="[unit]", symbol="m̄"
        ),
        Step(
            "offset", "Sum of squares between runs", "[@n]*([@mean]-[@level_mean])^2", symbol="n_j·(m_j − m̄)²"
        ),
        Step("n_squared", "Its number, squared", "[@n]^2", symbol="n_j²"),
        Step("deviation", "Its mean less its level", "100*([@mean]/[@nominal]-1)", unit="%", symbol="d_j"),
        Step(
            "first",
            "Level, once",
            "[@nominal]",
            symbol="L",
            when='IF([@nominal]="",FALSE,MATCH([@nominal],[nominal],0)=[#])',
        ),
        when='[@nominal]<>""',
    )


def _total(column: str) -> str:
    """The sum over the runs at this row's level."""
    return f"SUMIF([run.nominal],[@nominal],[run.{column}])"


def _levels(sheet: Sheet) -> None:
    weight = "IF([#]=[below],1-[along],IF([#]=[below]+1,[along],0))"
    sheet.heading("Each level", "The levels are in ascending order. Each Σ runs over the runs of that level.")
    sheet.table(
        "level",
        QC_LEVELS,
        Step(
            "nominal",
            "Level",
            "SMALL([run.first],[#])",
            unit="[unit]",
            symbol="L",
            check="[@qc_levels.nominal]",
            when="AND([pooled],[#]<=[qc_count])",
        ),
        Step("n", "Results at that level", _total("n"), symbol="N"),
        Step(
            "mean",
            "Their mean",
            f"{_total('total')}/[@n]",
            unit="[unit]",
            symbol="m̄",
            check="[@qc_levels.mean]",
        ),
        Step(
            "df",
            "Degrees of freedom",
            "[@n]-COUNTIF([run.nominal],[@nominal])",
            symbol="ν_L",
            check="[@qc_levels.df]",
        ),
        Step(
            "sd",
            "Pooled SD",
            f"SQRT({_total('squares')}/[@df])",
            unit="[unit]",
            symbol="s_p",
            source="Eq. 15",
            check="[@qc_levels.sd]",
        ),
        Step(
            "rsd",
            "Relative SD",
            "100*[@sd]/[@mean]",
            unit="%",
            symbol="RSD",
            source="Eq. 16",
            check="[@qc_levels.rsd]",
        ),
        Step("weight", "Its weight at the result", weight, symbol="ω"),
        Step("part", "Its part at the result", "[@weight]*[@rsd]", unit="%", symbol="ρ"),
        Step("spread", "Term for the degrees of freedom", "[@part]^2/[@df]", symbol="ρ²/ν_L"),
        Step("spread_all", "The same, as in the paper", "[@rsd]^4/[@df]", symbol="RSD⁴/ν_L"),
        when='[@nominal]<>""',
    )


def _at_the_result(sheet: Sheet) -> None:
    within = "MEDIAN([sample_conc],MIN([level.nominal]),MAX([level.nominal]))"
    along = 'IF([level_above]="",0,([read_at]-[level_below])/([level_above]-[level_below]))'
    sheet.heading("The repeatability at the result", "It is read off a straight line between two levels.")
    sheet.fields(
        Step("read_at", "The result, or the nearest level", within, unit="[unit]", symbol="x_R"),
        Step(
            "below",
            "Row of the level at or below it",
            "SUMPRODUCT(--([level.nominal]<=[read_at]))",
            symbol="j",
        ),
        Step(
            "level_below",
            "The level at or below it",
            "INDEX([level.nominal],[below])",
            unit="[unit]",
            symbol="L_1",
        ),
        Step(
            "level_above",
            "The next level",
            "INDEX([level.nominal],[below]+1)",
            unit="[unit]",
            symbol="L_2",
            when="AND([pooled],N([below])<[qc_count])",
        ),
        Step("along", "Share of the way to the next level", along, symbol="θ"),
        Step(
            "u_qc",
            "Repeatability",
            "SUM([level.part])",
            unit="%",
            symbol="u_R",
            source="Eq. 16",
            check="[repeatability.u_rel]",
        ),
        Step(
            "qc_df",
            "Its degrees of freedom",
            'IF([u_qc]=0,"infinite",[u_qc]^2/SUM([level.spread]))',
            symbol="ν_R",
            source="Eq. 17",
            check="[repeatability.df]",
        ),
        Step(
            "qc_df_all",
            "Over all levels, as in the paper",
            'IF(SUMSQ([level.rsd])=0,"infinite",SUMSQ([level.rsd])^2/SUM([level.spread_all]))',
            symbol="ν_all",
            source="Eq. 17",
            check="[repeatability.df_all_levels]",
        ),
        when="[pooled]",
    )


def _between_runs(sheet: Sheet) -> None:
    spread = "([@between]/[@sd]^2)^2/([@runs]-1)+(1-[@between]/[@sd]^2)^2/[@level.df]"
    sheet.heading(
        "The intermediate precision",
        "It comes from an analysis of variance of the runs, at each level that has a weight at the result.",
    )
    sheet.table(
        "anova",
        QC_LEVELS,
        Step("nominal", "Level", "[@level.nominal]", unit="[unit]", symbol="L", when="N([@level.weight])>0"),
        Step("runs", "Runs", "[@level.n]-[@level.df]", symbol="r", when='[@nominal]<>""'),
        Step(
            "size",
            "Effective number of results in a run",
            f"([@level.n]-{_total('n_squared')}/[@level.n])/([@runs]-1)",
            symbol="n_0",
        ),
        Step("ms", "Mean square between runs", f"{_total('offset')}/([@runs]-1)", symbol="MS"),
        Step("between", "Variance of a run's mean", "MAX([@ms],[@level.sd]^2)/[@size]", symbol="V_m"),
        Step(
            "sd",
            "Intermediate SD",
            "SQRT([@between]+(1-1/[@size])*[@level.sd]^2)",
            unit="[unit]",
            symbol="s_I",
        ),
        Step("df", "Its degrees of freedom", f"1/({spread})", symbol="ν_IL", when="N([@sd])>0"),
        Step(
            "part",
            "Its part at the result",
            "100*[@level.weight]*[@sd]/[@level.mean]",
            unit="%",
            symbol="ρ_I",
        ),
        Step(
            "spread", "Term for the degrees of freedom", "[@part]/SQRT([@df])", symbol="ψ", when='[@df]<>""'
        ),
        Step(
            "chance",
            "p-value of the F test",
            "IF([@level.sd]=0,0,FDIST([@ms]/[@level.sd]^2,[@runs]-1,[@level.df]))",
            symbol="p_F",
        ),
        when="N([@runs])>1",
    )
    sheet.fields(
        Step(
            "u_intermediate",
            "Intermediate precision",
            "SUM([anova.part])",
            unit="%",
            symbol="u_I",
            check="[repeatability.u_intermediate_rel]",
            scale="1",
        ),
        Step(
            "intermediate_df",
            "Its degrees of freedom",
            'IF([u_intermediate]=0,"infinite",([u_intermediate]/SUM([anova.spread]))^2)',
            symbol="ν_I",
            check="[repeatability.df_intermediate]",
        ),
        when="[several_runs]",
    )


def _bias(sheet: Sheet) -> None:
    factor = student(str(BIAS_RISK), "MAX(1,INT([intermediate_df]))")
    sheet.heading(
        "The bias of the QC runs", "It is not in the budget. It gives a caution if it is real and large."
    )
    sheet.table(
        "bias",
        QC_LEVELS,
        Step("nominal", "Level", "[@level.nominal]", unit="[unit]", symbol="L"),
        Step(
            "part",
            "Its part of the bias",
            "100*[@level.weight]*([@level.mean]/[@nominal]-1)",
            unit="%",
            symbol="b_L",
        ),
        Step(
            "u",
            "Its part of the standard error",
            "100*[@level.weight]*SQRT([@anova.between]/[@anova.runs])/[@nominal]",
            unit="%",
            symbol="e_L",
        ),
        when='[@anova.sd]<>""',
    )
    sheet.fields(
        Step("qc_bias", "Bias at the result", "SUM([bias.part])", unit="%", symbol="b_QC"),
        Step(
            "bias_by_chance",
            "What the scatter of the runs explains",
            f"IF([u_intermediate]=0,0,{factor}*SUM([bias.u]))",
            unit="%",
            symbol="b_0",
        ),
        Step(
            "most_bias",
            "The largest bias that gives no caution",
            "MAX([u_rel],SQRT([bias_by_chance]^2+(2*[u_propagated])^2))",
            unit="%",
            symbol="b_max",
        ),
        when="AND([ready],[several_runs])",
    )
