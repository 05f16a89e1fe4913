"""The end of the Audit sheet: the mean of the blends, and its uncertainty."""

from xl_isoquant.sheets import Book, Sheet, Step, by_row, words_by_row
from xl_isoquant.steps.student import student
from xl_isoquant.templates.spike.audit_injections import mean_steps
from xl_isoquant.templates.spike.inputs import BLEND, U_AMOUNT, U_STANDARD

SOURCES = ["Scatter of the blends", "Natural standard", "Both amounts", "Enrichment"]

_UNIT = "[unit]"


def audit_uncertainty(book: Book) -> None:
    for part in (_concentration, _uncertainty, _combined):
        part(book.audit)


def _concentration(sheet: Sheet) -> None:
    sheet.heading("The spike's concentration", "It is the mean of the blends' means.")
    sheet.fields(*mean_steps("conc", "[blend.mean]", "c_b", "c̄", "certified", "[conc_mean]", _UNIT))


def _uncertainty(sheet: Sheet) -> None:
    def total(name: str, label: str, table: str, symbol: str) -> Step:
        formula = f'SUMIFS([{table}.conc],[member.role],"{BLEND}")'
        return Step(
            name, label, formula, when=f"AND({has_mean},COUNT([refit.conc])>0)", unit=_UNIT, symbol=symbol
        )

    def term(name: str, label: str, formula: str, when: str, symbol: str) -> Step:
        return Step(f"term_{name}", label, formula, when=f"AND({has_mean},{when})", unit="%", symbol=symbol)

    has_mean = "[conc_n]>0"
    sheet.heading("The sources of its uncertainty", "Each is a relative standard uncertainty.")
    sheet.fields(
        term(
            "blends", "From the scatter of the blends", "100*[conc_u]/[conc_mean]", '[conc_u]<>""', "u_blends"
        ),
        term(
            "standard",
            "From the natural standard",
            "[u_standard]",
            U_STANDARD.accepts("[u_standard]"),
            "u_std",
        ),
        term(
            "amounts", "From both amounts", "[u_amount]*SQRT(2)", U_AMOUNT.accepts("[u_amount]"), "u_amounts"
        ),
        total("conc_sum", "Sum over the injections", "blend", "T"),
        total("refit_sum", "The same sum of c′", "refit", "T′"),
        term(
            "enrichment",
            "From the enrichment",
            "100*ABS([refit_sum]/[conc_sum]-1)",
            '[conc_sum]<>""',
            "u_enr",
        ),
        Step(
            "df_blends",
            "Degrees of freedom of the blends",
            "[conc_n]-1",
            when='[term_blends]<>""',
            symbol="ν_blends",
        ),
        Step(
            "df_enrichment",
            "Degrees of freedom of the enrichment",
            "[enrichment_n]-1",
            when='AND([term_enrichment]<>"",NOT([is_stated]))',
            symbol="ν_enr",
        ),
    )
    sheet.heading("The same as a table", "A source with no degrees of freedom here has infinitely many.")
    sheet.table(
        "terms",
        len(SOURCES),
        Step("source", "Source", words_by_row(*SOURCES), text=True, width=22),
        Step(
            "u",
            "Standard uncertainty",
            by_row("[term_blends]", "[term_standard]", "[term_amounts]", "[term_enrichment]"),
            unit="%",
            check="[@budget.u]",
            scale="100",
        ),
        Step(
            "df",
            "Degrees of freedom",
            by_row("[df_blends]", '""', '""', "[df_enrichment]"),
            check="[@budget.df]",
        ),
    )


def _combined(sheet: Sheet) -> None:
    blends, enrichment = "[term_blends]^4/[df_blends]", "[term_enrichment]^4/[df_enrichment]"
    sheet.heading("The combined and the expanded uncertainty")
    sheet.fields(
        Step(
            "total_u",
            "Combined uncertainty",
            "SQRT(SUMSQ([term_blends],[term_standard],[term_amounts],[term_enrichment]))",
            when=f"AND(COUNT([terms.u])={len(SOURCES)},SUM([terms.u])>0)",
            unit="%",
            symbol="u_c",
            check="[combined.u]",
            scale="100",
        ),
        Step(
            "quartic",
            "Welch-Satterthwaite sum",
            f"IF([is_stated],{blends},{blends}+{enrichment})",
            symbol="W",
        ),
        Step(
            "combined_df",
            "Effective degrees of freedom",
            "IF([quartic]*1E7>[total_u]^4,INT([total_u]^4/[quartic]+1E-9),1E7)",
            symbol="ν_eff",
        ),
        Step(
            "coverage",
            "Coverage factor",
            student("0.05", "[combined_df]"),
            symbol="k",
            check="[combined.k]",
            tolerance=1e-6,
        ),
        Step(
            "expanded",
            "Expanded uncertainty, relative",
            "[coverage]*[total_u]",
            unit="%",
            symbol="U_rel",
            check="[combined.expanded]",
            tolerance=1e-6,
            scale="1",
        ),
        Step("expanded_conc", "Expanded uncertainty", "[conc_mean]*[expanded]/100", unit=_UNIT, symbol="U"),
        when='[total_u]<>""',
    )
