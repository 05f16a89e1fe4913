"""The sheet Audit QC: the runs, pooled by level, and the repeatability at the result (Eqs. 15 and 16)."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.templates.budget.inputs import QC_LEVELS


def audit_qc(book: Book) -> None:
    sheet = book.add_sheet("Audit QC", after=book.audit)
    _levels(sheet)
    _at_the_result(sheet)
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
            "first",
            "Level, once",
            "[@nominal]",
            symbol="L",
            when='IF([@nominal]="",FALSE,MATCH([@nominal],[nominal],0)=[#])',
        ),
        when='[@nominal]<>""',
    )


def _levels(sheet: Sheet) -> None:
    def total(column: str) -> str:
        return f"SUMIF([run.nominal],[@nominal],[run.{column}])"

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
        Step("n", "Results at that level", total("n"), symbol="N"),
        Step(
            "mean",
            "Their mean",
            f"{total('total')}/[@n]",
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
            f"SQRT({total('squares')}/[@df])",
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
