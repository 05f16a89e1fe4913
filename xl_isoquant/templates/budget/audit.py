"""The sheet Audit: the four sources combined (Eqs. 17 to 20), and the simulation's model to first order."""

from xl_isoquant.sheets import Book, Sheet, Step, by_row
from xl_isoquant.steps.coverage.conformity import audit_conformity
from xl_isoquant.steps.coverage.factor import factor_steps
from xl_isoquant.steps.coverage.simulation import audit_validity
from xl_isoquant.templates.budget.inputs import AS_PAPER, BETWEEN_RUNS, COUNTED_ONCE
from xl_isoquant.templates.budget.results import SOURCE, SOURCES


def audit(book: Book) -> None:
    for part in (_sources, _combination, _linear_model):
        part(book.audit)
    audit_validity(book.audit, "[u_model]")
    audit_conformity(book, "[sample_conc]")


def _sources(sheet: Sheet) -> None:
    sheet.heading(
        "The four sources", "Their steps are on the sheets Audit solutions, Audit curve and Audit QC."
    )
    sheet.fields(
        Step(
            "u_propagated",
            "Calibrators, propagated",
            "SQRT(SUMSQ([effects.part]))",
            unit="%",
            symbol="u_prop",
            check="[propagated_term]",
        ),
        Step(
            "u_summed",
            "Calibrators, added up as in the paper",
            "SQRT(SUM([made.summed]))",
            unit="%",
            symbol="u_sum",
            source="Eq. 10",
            check="[summed.u]",
        ),
        Step(
            "u_calibrators",
            "Preparation of the calibrators",
            f"IF({AS_PAPER},[u_summed],[u_propagated])",
            unit="%",
            symbol="u_cal",
        ),
        Step(
            "u_line",
            "Calibration curve",
            f"IF({COUNTED_ONCE},100*[line_u]/[sample_conc],100*[sample_u]/[sample_conc])",
            unit="%",
            symbol="u_line",
            source="Eq. 14",
        ),
        Step(
            "u_precision", "Precision", f"IF({BETWEEN_RUNS},[u_intermediate],[u_qc])", unit="%", symbol="u_QC"
        ),
        Step(
            "df_qc",
            "The precision's degrees of freedom",
            f"IF({BETWEEN_RUNS},[intermediate_df],IF({AS_PAPER},[qc_df_all],[qc_df]))",
            symbol="ν_QC",
        ),
        when="[ready]",
    )
    sheet.table(
        "source",
        len(SOURCES),
        SOURCE,
        Step(
            "u",
            "Relative standard uncertainty",
            by_row("[u_dilution]", "[u_calibrators]", "[u_line]", "[u_precision]"),
            unit="%",
            symbol="u_i",
            source="Table 3",
            check="[@terms.u]",
            scale="1",
        ),
        Step(
            "df",
            "Degrees of freedom",
            by_row('"infinite"', '"infinite"', "[sample_df]", "[df_qc]"),
            symbol="ν_i",
            check="[@terms.df]",
        ),
        Step(
            "share",
            "Share of the variance",
            "100*([@u]/[u_rel])^2",
            unit="%",
            symbol="S_i",
            source="Figure 1",
            check="[@split.shares]",
            scale="1",
            when="N([u_rel])>0",
        ),
        Step(
            "spread",
            "Term for the degrees of freedom",
            "([@share]/100)^2/[@df]",
            symbol="W_i",
            source="Eq. 17",
            when="COUNT([@df:share])=2",
        ),
        when="[ready]",
    )


def _combination(sheet: Sheet) -> None:
    sheet.heading("The combination")
    sheet.fields(
        Step(
            "u_rel",
            "Relative combined uncertainty",
            "SQRT(SUMSQ([source.u]))",
            unit="%",
            symbol="u_r",
            source="Eq. 18",
            check="[total.u]",
        ),
        *factor_steps("[source.spread]", "total", "Eq. 17", "[ready]"),
        Step(
            "expanded_rel",
            "Relative expanded uncertainty",
            "[coverage_factor]*[u_rel]",
            unit="%",
            symbol="U_r",
            source="Eq. 20",
            check="[total.expanded]",
        ),
        Step(
            "u_combined",
            "Combined standard uncertainty",
            "[sample_conc]*[u_rel]/100",
            unit="[unit]",
            symbol="u_c",
            check="[absolute_u]",
        ),
        Step(
            "expanded",
            "Expanded uncertainty",
            "[coverage_factor]*[u_combined]",
            unit="[unit]",
            symbol="U",
            source="Eq. 19",
            check="[absolute_expanded]",
        ),
        when="[ready]",
    )


def _linear_model(sheet: Sheet) -> None:
    sheet.heading(
        "The linear model",
        "It is the simulation's model (Eq. 21) to first order: the line, dilution and precision.",
    )
    sheet.fields(
        Step(
            "u_of_x",
            "From the calibrators' concentrations",
            "[sample_conc]*[u_propagated]/100",
            unit="[unit]",
            symbol="u_x",
            check="[simulated.u_calibrators]",
        ),
        Step(
            "u_of_y",
            "From their responses",
            "SQRT(SUMSQ([pulls.by_y]))",
            unit="[unit]",
            symbol="u_y",
            check="[simulated.u_responses]",
            scale="[sample_conc]",
        ),
        Step(
            "u_of_added",
            "From the dilution and the precision",
            "[sample_conc]*SQRT([u_dilution]^2+[u_precision]^2)/100",
            unit="[unit]",
            symbol="u_DR",
        ),
        Step(
            "u_model",
            "Standard uncertainty",
            "SQRT([u_of_x]^2+[u_of_y]^2+[u_of_added]^2)",
            unit="[unit]",
            symbol="u",
            check="[simulated.gum_u]",
        ),
        Step("normal_factor", "Normal factor", "NORMSINV(0.5+[confidence]/200)", symbol="z_P"),
        Step(
            "low",
            "Interval, lower end",
            "[sample_conc]-[normal_factor]*[u_model]",
            unit="[unit]",
            symbol="x_low",
        ),
        Step(
            "high",
            "Interval, upper end",
            "[sample_conc]+[normal_factor]*[u_model]",
            unit="[unit]",
            symbol="x_high",
        ),
        when="[ready]",
    )
