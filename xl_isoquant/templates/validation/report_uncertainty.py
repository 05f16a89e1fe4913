"""The sheet Report uncertainty: each level's uncertainty without its bias and with it."""

from xl_isoquant.sheets import Book, Step
from xl_isoquant.templates.validation.inputs import LEVELS
from xl_isoquant.templates.validation.report import LEVELS_IN_USE, SIGNED, amount, level_remark, per_cent


def report_uncertainty(book: Book) -> None:
    sheet = book.add_sheet("Report uncertainty", after=book.details)
    sheet.heading("The uncertainty of one result")
    sheet.text(
        "The standard uncertainty u comes from the intermediate precision, and leaves out the bias. "
        "u(C) = √(u² + bias²) includes it, and is the figure for a result that is not corrected for the "
        "bias. The purity template takes u(C), in mg/mL, and its degrees of freedom."
    )
    sheet.text(
        "U is twice the standard uncertainty (k = 2). With few degrees of freedom it covers less than 95 %: "
        "about 90 % with five, and 82 % with two. Neither figure includes sampling, or the uncertainty of "
        "the concentrations introduced."
    )
    sheet.table(
        "uncertainty",
        LEVELS,
        amount("nominal", "Introduced"),
        per_cent("bias_pct", "Bias", SIGNED),
        amount("u", "u, without bias", digits=3),
        amount("u_with_bias", "u(C), with bias", digits=3),
        Step("df", "Degrees of freedom", "[@profile.df]", format="0.0", width=4),
        per_cent("expanded_with_bias_pct", "U with bias", width=4),
        level_remark(9),
        when='[@profile.nominal]<>""',
        used_rows=LEVELS_IN_USE,
    )
