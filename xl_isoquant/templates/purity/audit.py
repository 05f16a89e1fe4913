"""Eqs. 3 to 6 in native formulas."""

from xl_isoquant.sheets import Book, Sheet, Step, faulty, first_that_holds, significant
from xl_isoquant.templates.purity.sorting import (
    SETTINGS_HOLD,
    level_table,
    portion_steps,
    sample_steps,
    standard,
)


def audit(book: Book) -> None:
    sheet, rows = book.audit, book.rows["weighings"]
    sheet.heading("The certificates")
    sheet.fields(
        Step("u_volume", "Of the volume", standard("volume"), unit="mL", symbol="u(V) = U/k"),
        Step("u_mass", "Of the mass", standard("mass"), unit="mg", symbol="u(W) = U/k"),
        Step("method_holds", "Method is complete", f"AND(COUNT([u_volume],[u_mass])=2,{SETTINGS_HOLD})"),
    )
    sheet.heading(
        "Each sample",
        "u(C) is interpolated at the mean concentration. Below the lowest level it stays that level's; above "
        "the highest it grows in proportion. Variances are in (% by mass)².",
    )
    sheet.table("own_samples", rows, *sample_steps("own"), *_budget(), *_remarks(), when='[@first]<>""')
    level_table(sheet, "own")
    _portions(book.add_sheet("Audit weighings", after=sheet), rows)
    book.problem("Any level", "COUNTA([levels.analyte])=0", "Method: list the validated levels.")
    book.problem("Any weighing", "COUNTA([weighings.sample:conc])=0", "Data: paste the weighings.")
    level = '="Method, level "&MIN([own_levels.faulty])&": give its analyte, concentration and u(C), once."'
    book.problem("Levels", "COUNT([own_levels.faulty])>0", level)
    book.problem_in("Weighings", "own_portions", "Data, row")
    book.problem_in("Samples", "own_samples", "Result")


def _portions(sheet: Sheet, rows: int) -> None:
    u_conc = "INDEX([own_samples.u_conc],[@line])"
    relative = "([u_volume]/[@volume])^2+([u_mass]/[@mass])^2"
    worked = '[@purity]<>""'
    sheet.heading("Each portion", "Row for row beside Data.")
    sheet.table(
        "own_portions",
        rows,
        *portion_steps(),
        Step(
            "purity",
            "Purity",
            'IF(INDEX([own_samples.n],[@line])="","",100*[@conc]*[@volume]/[@mass])',
            when='AND([@state]="OK",[method_holds])',
            unit="%",
            symbol="w",
            source="Eq. 4",
        ),
        Step(
            "u",
            "From measurement",
            f"SQRT((100*{u_conc}*[@volume]/[@mass])^2+[@purity]^2*({relative}))",
            when=worked,
            symbol="u(w)",
            source="Eq. 5",
        ),
        Step(
            "square",
            "Squared deviation",
            "([@purity]-INDEX([own_samples.purity],[@line]))^2",
            when=worked,
            symbol="(w−mean)²",
        ),
        when='[@state]<>""',
    )


def _budget() -> list[Step]:
    def step(
        name: str, label: str, formula: str, symbol: str, source: str = "", when: str = '[@n]<>""'
    ) -> Step:
        return Step(
            name,
            label,
            formula,
            when=when,
            symbol=symbol,
            source=source,
            check=f"[@powder.{name}]",
            scale="1E-6",
        )

    def total(column: str) -> str:
        return f"SUMIFS([own_portions.{column}],[own_portions.line],[#])"

    scatter = f'IF([@n]>1,{total("square")}/([@n]-1)/[@n],"")'
    complete = '[@var_heterogeneity]<>""'
    return [
        step(
            "n",
            "Portions used",
            "[@portions]",
            "p",
            when='AND([@u_conc]<>"",[@known]<>"differs",[method_holds])',
        ),
        step("purity", "Mean purity (%)", f"{total('purity')}/[@n]", "w", "Eq. 4"),
        step("var_measurement", "From measurement", f"({total('u')}/[@n])^2", "u(w)²", "Eq. 5"),
        step("var_rounding", "From rounding", "([rounding]/2)^2/3", "u(round)²", "Eq. 5"),
        step(
            "var_reference",
            "From the reference",
            "((100-[reference_purity])/100*[@purity]/2)^2/3",
            "u(ref)²",
            "Eq. 5",
        ),
        step(
            "var_heterogeneity",
            "From heterogeneity",
            f'IF([@known]="",{scatter},[@known]^2)',
            "u(h)²",
            "Eq. 6",
        ),
        step("u", "Combined", "SQRT(SUM([@var_measurement:var_heterogeneity]))", "u", "Eq. 3", complete),
        step("expanded", "Expanded", "2*[@u]", "U", when=complete),
    ]


def _remarks() -> list[Step]:
    conc = significant("[@mean_conc]")
    state = first_that_holds(
        ('[@mean_conc]=""', "a weighing cannot be used"),
        ('[@levels]=""', "its analyte needs levels on Method"),
        ('[@known]="differs"', "its rows differ in heterogeneity"),
        ("NOT([method_holds])", "Method is not complete"),
        ('[@u]=""', "needs a second portion, or its heterogeneity"),
        ("ROUND([@purity]-[@expanded],9)>100", "above 100 %: check the units"),
    )
    outside = first_that_holds(
        (f"{conc}<{significant('[@lower]')}", "below the validated range"),
        (f"{conc}>{significant('[@upper]')}", "above the validated range"),
        otherwise="",
    )
    return [
        Step("state", "Complete?", state, text=True, width=30),
        faulty(),
        Step("remark", "Remark", f'IF([@state]="OK",{outside},[@state])', text=True, width=30),
    ]
