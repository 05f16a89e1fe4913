"""The Worked sheet: one sample, from the standards' areas to its line of the Report."""

from xl_isoquant.sheets import Book, Worked
from xl_isoquant.steps.curve.worked import worked_fit, worked_reading, worked_reading_sd
from xl_isoquant.templates.calibration.results import curve

_MOST_STANDARDS = 30


def worked(page: Worked, book: Book) -> None:
    fit = curve(book)
    row = page.choose(
        "Sample",
        book.rows["samples"],
        "[@sample.name]",
        when='[@sample.conc]<>""',
        first='MATCH("*±*",[listing.result],0)',
    )
    page.at(row, "samples", "sample", "listing")
    page.heading("The standards")
    page.table(
        "Standard",
        "[standard.name]",
        *(
            f"[{column}]"
            for column in ("standards.nominal", "standards.area", "standards.istd_area", "standard.response")
        ),
        where='[standard.conc]<>""',
        most=_MOST_STANDARDS,
    )
    page.says("Chosen on Method", '="The model is "&[model]&", and the weights are "&[weights]&"."')
    worked_fit(page, fit, "[standard.name]", _MOST_STANDARDS)
    page.heading("The sample's concentration")
    page.steps("[samples.area]", "[samples.istd_area]", "[sample.response]")
    worked_reading(page, fit, "[sample.conc]", "sample")
    page.heading("Its uncertainty")
    worked_reading_sd(page, fit, "sample")
    page.steps("[sample.gradient]", "[sample.slope]", "[sample.u]")
    page.step("[confidence_used]", words="the per cent on Method, divided by 100")
    page.step("[curve_t]", words="the Report's k: two-sided, from a table, for P and ν")
    page.step("[sample.half_width]")
    page.heading("The result")
    page.step("[sample.dilution]", words="typed in, or else 1")
    page.steps("[sample.result]", "[sample.expanded]", "[lod]")
    page.step("[curve_loq]", words="typed in, or else the lowest standard above zero")
    page.step(
        "[listing.result]",
        "The Report says",
        "C ± U, with U rounded to two significant digits and C to match. If x_s is below the LOD or the "
        "LOQ, or above the highest standard, the Report gives words and no number.",
        result=True,
    )
    page.says("Its remark", f"={page.value('[listing.remark]')}")
