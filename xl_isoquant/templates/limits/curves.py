"""The Audit steps of the data and of the four curves, down to each level's half-width."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.templates.curves import readings
from xl_isoquant.templates.curves.fit import Fit
from xl_isoquant.templates.curves.steps import audit_fit
from xl_isoquant.templates.limits.inputs import (
    CALIBRATION,
    CURVES,
    MOST_LEVELS,
    RANGES,
    curve,
    recovered_steps,
    setting,
    spike_steps,
    standard_steps,
    title,
)

_EXTRAPOLATION = 1.1  # how far above the highest standard a spiked level may lie


def audit_data(sheet: Sheet, book: Book) -> None:
    sheet.heading("The standards", "Row for row beside Data. The bridge level belongs to both ranges.")
    sheet.table("standard", book.rows["standards"], *standard_steps(), readings.faulty())
    sheet.heading("The spikes", "Row for row beside Data. Each is read off the calibration of its own range.")
    read = [
        Step(
            f"{span}_read",
            f"Read off the {span} calibration",
            fit.root(f"[@{span}_response]"),
            unit="[unit]",
            check=f"[@read_{span}.conc]",
            scale=fit("[~lowest_spike]"),
            when=f'AND([@{span}_response]<>"",{fit.ready})',
        )
        for span in RANGES
        for fit in [curve(book, CALIBRATION, span)]
    ]
    unread = ",".join(f'AND([@{span}_response]<>"",[@{span}_read]="")' for span in RANGES)
    silent_blank = f'AND([@state]="{readings.NOT_DETECTED}",N([@conc])=0)'
    faulty = readings.faulty()
    sheet.table(
        "spike",
        book.rows["spikes"],
        *spike_steps(),
        *read,
        *recovered_steps({span: f"[@{span}_read]" for span in RANGES}),
        Step(faulty.name, faulty.label, faulty.formula, when=f"AND({faulty.when},NOT({silent_blank}))"),
        *(
            Step(
                f"{span}_level",
                f"Spiked, if read off the {span} calibration",
                "[@conc]",
                when=f'[@{span}_read]<>""',
            )
            for span in RANGES
        ),
        Step("unread", "Row, if the calibration gives no result", "[#]", when=f"OR({unread})"),
    )
    _problems(book)


def _problems(book: Book) -> None:
    book.problem(
        "Any data",
        "COUNTA([standards.sample:istd_area],[spikes.sample:found])=0",
        "Data: paste the calibration study, the recovery study, or both.",
    )
    readings.report_faults(book, "standard", "standard")
    readings.report_faults(book, "spike", "spike")
    for study, span in CURVES:
        fit, name = curve(book, study, span), title(study, span)
        flaw = fit(
            'IF([~state]<>"OK",[~state],IF([~direction]=0,"the curve is flat",IF([~df]=0,"it needs more '
            'points",'
            f'IF([~levels_count]>{MOST_LEVELS},"half-widths take {MOST_LEVELS} levels at most",""))))'
        )
        book.problem(name, fit(f'IF([~count]=0,FALSE,{flaw}<>"")'), f'="{name}: "&{flaw}&"."')
    book.problem(
        "Spikes with no result",
        "COUNT([spike.unread])>0",
        '="Data, spike "&MIN([spike.unread])&": the calibration gives no concentration for it. It is '
        'left out."',
    )
    beyond = ",".join(
        f"IF([cal_{span}_count]>0,MAX([spike.{span}_level])>[cal_{span}_highest]*{_EXTRAPOLATION},FALSE)"
        for span in RANGES
    )
    book.problem(
        "Spikes beyond the calibration",
        f"OR({beyond})",
        "Data: a spiked level is above the highest standard, so its results are extrapolated. Add a "
        "standard, or exclude that level.",
    )
    missed = [
        f"AND([{s.name}_low_count]>0,[{s.name}_low_highest]<>[bridge])" for s, span in CURVES if span == "low"
    ]
    book.problem(
        "The bridge",
        f"IF(N([bridge])>0,OR({','.join(missed)}),FALSE)",
        "Method: the bridge must be one of the levels on Data.",
    )


def audit_curve(sheet: Sheet, fit: Fit, name: str) -> None:
    audit_fit(sheet, fit, name, levels=MOST_LEVELS)
    sheet.heading(
        f"{name}: half-widths",
        "As in the paper's Tables 3 and 4. Where lack of fit has p below 0.05, each grows by its level's "
        "bias.",
    )
    sds, line = "MAX([~points.level_sd])", f'AND({fit.ready},[~sd_slope]<>"")'
    fit.fields(
        sheet,
        Step("sd_at_zero", "Standard deviation at zero", "[~sd_intercept]", scale=sds, when=line),
        Step("sd_growth", "Its growth", "[~sd_slope]", scale=f"{sds}/[~highest]", when=line),
        Step(
            "t", "Student factor", f"TINV(1-{setting('confidence')}/100,[~df])", symbol="t", when="N([~df])>0"
        ),
        Step(
            "widened",
            "Does it lack fit?",
            'IF(N([~lack_of_fit_f])=0,"no",IF([~lack_of_fit_p]<0.05,"yes","no"))',
            text=True,
        ),
        when=fit.ready,
    )

    def checked(name: str, label: str, formula: str, scale: str = "") -> Step:
        return Step(name, label, formula, check=f"[@~band.{name}]", scale=scale)

    per_slope = f'IF([~direction]=0,"",IFERROR([@half_width_y]/ABS({fit.gradient("[@conc]")}),""))'
    fit.table(
        sheet,
        "widths",
        MOST_LEVELS,
        checked("conc", "Level", "[@~levels.conc]"),
        checked("n", "Replicates", "[@~levels.n]"),
        checked("mean", "Mean", "[@~levels.mean]", "[~size]"),
        checked("sd", "Standard deviation", "[@~levels.sd]"),
        Step("bias", "Mean less the curve", f"[@mean]-{fit.value('[@conc]')}"),
        Step("weight", "Weight of a reading", fit.weight("[@conc]", band=True), symbol="w"),
        Step("plain", "t · S_w · √(1/w + h)", f"[~t]*{fit.reading_sd('[@conc]', '[@weight]')}"),
        checked("widening", "Widening for lack of fit", 'IF([~widened]="yes",ABS([@bias]),0)', "[@plain]"),
        checked("half_width_y", "Half-width", "[@plain]+[@widening]"),
        checked("half_width", "Half-width over the slope", per_slope),
        when=f'AND([@~levels.conc]<>"",N([~df])>0,N([~levels_count])<={MOST_LEVELS})',
    )
