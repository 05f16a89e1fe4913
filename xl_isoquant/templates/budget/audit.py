"""The Audit sheet: the four sources combined (Eqs. 17-20), and the simulation's model to first order."""

from xl_isoquant.sheets import Book, Step, by_row, words_by_row
from xl_isoquant.templates import coverage
from xl_isoquant.templates.budget.inputs import CONVENTION, PAPER

SOURCES = ("Dilution of the sample", "Preparation of the calibrators", "Calibration curve", "Repeatability")
AS_PAPER = f'[convention]="{PAPER}"'


SOURCE = Step("name", "Source", words_by_row(*SOURCES), text=True, width=28, when="")


def audit(book: Book) -> None:
    sheet = book.audit
    ready = f"AND([pooled],ISNUMBER([u_dilution]),{coverage.SETTINGS_VALID},{coverage.valid(CONVENTION)})"
    sheet.heading(
        "The calibrators, both ways", "The steps are on the sheets Audit solutions and Audit curve."
    )
    sheet.fields(
        Step("ready", "The input is complete", f"IFERROR({ready},FALSE)", when=""),
        Step(
            "u_propagated",
            "Propagated through the line",
            "SQRT(SUMSQ([effects.part]))",
            unit="%",
            check="[propagated_term]",
        ),
        Step(
            "u_summed",
            "Added up, as in the paper",
            "SQRT(SUM([made.summed]))",
            unit="%",
            symbol="u_r(C_CS)",
            source="Eq. 10",
            check="[summed.u]",
        ),
        when="[ready]",
    )
    calibrators, qc_df = f"IF({AS_PAPER},[u_summed],[u_propagated])", f"IF({AS_PAPER},[qc_df_all],[qc_df])"
    sheet.heading("The four sources")
    sheet.table(
        "source",
        len(SOURCES),
        SOURCE,
        Step(
            "u",
            "Relative standard uncertainty",
            by_row("[u_dilution]", calibrators, "100*[u_reading]/[x_s]", "[u_qc]"),
            unit="%",
            symbol="u_i",
            source="Table 3",
            check="[@terms.u]",
            scale="1",
        ),
        Step(
            "df",
            "Degrees of freedom",
            by_row('"infinite"', '"infinite"', "[u_reading_df]", qc_df),
            symbol="ν_i",
            check="[@terms.df]",
        ),
        Step(
            "share",
            "Share of the variance",
            'IF([u_rel]=0,"",100*([@u]/[u_rel])^2)',
            unit="%",
            source="Figure 1",
            check="[@split.shares]",
            scale="1",
        ),
        Step(
            "spread",
            "Share squared, over df",
            "([@share]/100)^2/[@df]",
            source="Eq. 17",
            when="COUNT([@df:share])=2",
        ),
        when="[ready]",
    )
    sheet.heading("The combination")
    sheet.fields(
        Step(
            "u_rel",
            "Relative combined uncertainty",
            "SQRT(SUMSQ([source.u]))",
            unit="%",
            symbol="u_rC",
            source="Eq. 18",
            check="[total.u]",
        ),
        *coverage.coverage_steps("SUM([source.spread])", "total", "Eq. 17"),
        Step(
            "expanded_rel",
            "Relative expanded uncertainty",
            "[k]*[u_rel]",
            unit="%",
            symbol="U_r",
            source="Eq. 20",
            check="[total.expanded]",
        ),
        Step(
            "u",
            "Standard uncertainty",
            "[x_s]*[u_rel]/100",
            unit="[unit]",
            symbol="u_c",
            check="[absolute_u]",
        ),
        Step(
            "expanded",
            "Expanded uncertainty",
            "[k]*[u]",
            unit="[unit]",
            symbol="U",
            source="Eq. 19",
            check="[absolute_expanded]",
        ),
        when="[ready]",
    )
    reach = "NORMSINV(0.5+[confidence]/200)*[u_model]"
    sheet.heading(
        "The simulation's model, to first order",
        "Eq. 21: the refitted line, plus the dilution and the repeatability.",
    )
    sheet.fields(
        Step(
            "u_of_x",
            "From the calibrators' concentrations",
            "[x_s]*[u_propagated]/100",
            unit="[unit]",
            check="[simulated.u_calibrators]",
        ),
        Step(
            "u_of_y",
            "From their responses",
            "SQRT(SUMSQ([pulls.by_y]))",
            unit="[unit]",
            check="[simulated.u_responses]",
            scale="[x_s]",
        ),
        Step(
            "u_of_added",
            "From dilution and repeatability",
            "[x_s]*SQRT([u_dilution]^2+[u_qc]^2)/100",
            unit="[unit]",
            symbol="δ_D, δ_R",
        ),
        Step(
            "u_model",
            "Standard uncertainty",
            "SQRT([u_of_x]^2+[u_of_y]^2+[u_of_added]^2)",
            unit="[unit]",
            check="[simulated.gum_u]",
        ),
        Step("model_low", "Interval, lower end", f"[x_s]-{reach}", unit="[unit]"),
        Step("model_high", "Interval, upper end", f"[x_s]+{reach}", unit="[unit]"),
        when="[ready]",
    )
    coverage.audit_validation(sheet, "[model_low]", "[model_high]", "[u_model]")
