"""The Audit sheets: Eqs. 3 to 6 in native formulas, for each sample and for each portion."""

from dataclasses import replace

from xl_isoquant.core.purity import USUAL_CONFIDENCE
from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps.student import student, student_steps
from xl_isoquant.templates.purity.inputs import STUDENT, of_sample
from xl_isoquant.templates.purity.workings import USABLE

_CONC, _PURITY, _VARIANCE = "mg/mL", "%", "%²"


def audit(book: Book) -> None:
    sheet, rows = book.audit, book.rows["weighings"]
    sheet.heading("The certificates")
    sheet.fields(
        Step(
            "u_volume", "Uncertainty of the volume", "[volume_expanded]/[volume_k]", unit="mL", symbol="u(V)"
        ),
        Step("u_mass", "Uncertainty of the mass", "[mass_expanded]/[mass_k]", unit="mg", symbol="u(W)"),
        when="[method_holds]",
    )
    sheet.heading("The coverage")
    sheet.fields(
        Step("risk", "Probability outside the interval", f"1-{USUAL_CONFIDENCE}", symbol="α"),
        Step("normal_factor", "Factor for a well-known term", "NORMSINV(1-[risk]/2)", symbol="z"),
    )
    sheet.heading(
        "Each sample and analyte",
        "The rows are those of the Report's list. Each Σ runs over the sample's portions on Audit weighings. "
        "Outside the validated range, C1 and C2 are both the nearest level. % means per cent by mass.",
    )
    which = Step("which", "Sample, analyte", "[@group.which]", text=True, width=24, when="")
    sheet.table("line", rows, which, *_u_of_concentration(), *_budget(), *_expansion(), when=USABLE)
    _portions(book.add_sheet("Audit weighings", after=sheet), rows)


def _total(column: str) -> str:
    return f"SUMIFS([{column}],[member.line],[#])"


def _u_of_concentration() -> list[Step]:
    def level(name: str, n: int) -> list[Step]:
        conc, u = (f"INDEX([levels.{column}],[@group.{name}_row])" for column in ("conc", "u_conc"))
        return [
            Step(name, f"{name.capitalize()} validated level", conc, unit=_CONC, symbol=f"C{n}"),
            Step(f"u_{name}", "Its uncertainty", u, unit=_CONC, symbol=f"u{n}"),
        ]

    between = "[@u_lower]+([@u_upper]-[@u_lower])*([@mean_conc]-[@lower])/([@upper]-[@lower])"
    return [
        Step("n", "Portions", "COUNTIF([member.line],[#])", symbol="p", check="[@powder.n]"),
        Step(
            "mean_conc", "Mean concentration", f"{_total('weighings.conc')}/[@n]", unit=_CONC, symbol="C_mean"
        ),
        *level("lower", 1),
        *level("upper", 2),
        Step(
            "u_conc",
            "Uncertainty of the concentration",
            f"IF([@upper]>[@lower],{between},[@u_upper]*MAX(1,[@mean_conc]/[@upper]))",
            unit=_CONC,
            symbol="u(C)",
            check="[@given_samples.u_conc]",
        ),
    ]


def _budget() -> list[Step]:
    def checked(
        name: str, label: str, formula: str, symbol: str, source: str = "", when: str | None = None
    ) -> Step:
        unit = _VARIANCE if name.startswith("var_") else _PURITY
        twin = f"[@powder.{name}]"
        return Step(
            name, label, formula, unit=unit, symbol=symbol, source=source, when=when, check=twin, scale="1E-6"
        )

    complete = '[@var_heterogeneity]<>""'
    return [
        checked("purity", "Mean purity", f"{_total('portion.purity')}/[@n]", "w_mean", "Eq. 4"),
        Step(
            "scatter",
            "Variance of the portions",
            f"{_total('portion.square')}/([@n]-1)",
            when="N([@n])>1",
            unit=_VARIANCE,
            symbol="s²",
        ),
        Step(
            "known",
            "Heterogeneity, if it is given",
            "INDEX([weighings.u_heterogeneity],[@group.known_row])",
            when=f'AND({USABLE},[@group.known_row]<>"")',
            unit=_PURITY,
            symbol="h",
        ),
        checked(
            "var_measurement",
            "Variance from measurement",
            f"({_total('portion.u')}/[@n])^2",
            "u(meas)²",
            "Eq. 5",
        ),
        checked("var_rounding", "Variance from rounding", "([rounding]/2)^2/3", "u(round)²", "Eq. 5"),
        checked(
            "var_reference",
            "Variance from the reference standard",
            "((100-[reference_purity])*[@purity]/200)^2/3",
            "u(ref)²",
            "Eq. 5",
        ),
        checked(
            "var_heterogeneity",
            "Variance from heterogeneity",
            'IF([@known]="",[@scatter]/[@n],[@known]^2)',
            "u(h)²",
            "Eq. 6",
            when="COUNT([@scatter:known])>0",
        ),
        checked(
            "u",
            "Combined standard uncertainty",
            "SQRT([@var_measurement]+[@var_rounding]+[@var_reference]+[@var_heterogeneity])",
            "u",
            "Eq. 3",
            complete,
        ),
    ]


def _expansion() -> list[Step]:
    """Each term is expanded by the factor for its own degrees of freedom."""
    known = '[@u]<>""'
    squares = "[@t_conc]^2*[@var_measurement]+[normal_factor]^2*([@var_rounding]+[@var_reference])"
    steps = [
        Step("df", "Degrees of freedom of u(C)", 'IF([@group.df]="","infinite",[@group.df])', symbol="ν_C"),
        *student_steps(
            Step("t_conc", "Student factor of the measurement", symbol="t_C", when=known),
            "[risk]",
            "[@df]",
            "@",
        ),
        Step(
            "t_portions",
            "Student factor of the heterogeneity",
            f'IF([@known]="",{student("[risk]", "[@n]-1")},[normal_factor])',
            symbol="t_h",
        ),
        Step(
            "covering",
            "Half-width that covers 95 %",
            f"SQRT({squares}+[@t_portions]^2*[@var_heterogeneity])",
            unit=_PURITY,
            symbol="U_95",
        ),
        Step(
            "expanded",
            "Expanded uncertainty",
            f'IF([coverage]="{STUDENT}",[@covering],2*[@u])',
            unit=_PURITY,
            symbol="U",
            check="[@powder.expanded]",
            scale="1E-6",
        ),
        Step("k", "Coverage factor", "[@expanded]/[@u]", symbol="k", check="[@powder.k]", when="N([@u])>0"),
    ]
    return [replace(step, when=step.when or known) for step in steps]


def _portions(sheet: Sheet, rows: int) -> None:
    def part(name: str, formula: str, symbol: str) -> Step:
        return Step(f"from_{name}", f"Uncertainty from the {name}", formula, unit=_PURITY, symbol=symbol)

    conc, mass = "[@conc]", "[@mass]"
    usable = f'IF([@member.line]="",FALSE,{of_sample("sample.usable")}="OK")'
    sheet.heading("Each portion", "The rows are those of Data. % means per cent by mass.")
    sheet.table(
        "portion",
        rows,
        Step("which", "Sample, analyte", of_sample("group.which"), when=usable, text=True, width=24),
        Step("conc", "Concentration", "[@weighings.conc]", unit=_CONC, symbol="C"),
        Step(
            "volume",
            "Volume",
            'IF([@weighings.volume]="",[usual_volume],[@weighings.volume])',
            unit="mL",
            symbol="V",
        ),
        Step("mass", "Mass of powder", "[@weighings.mass]", unit="mg", symbol="W"),
        Step("purity", "Purity", f"100*{conc}*[@volume]/{mass}", unit=_PURITY, symbol="w", source="Eq. 4"),
        part("concentration", f"100*{of_sample('line.u_conc')}*[@volume]/{mass}", "a_C"),
        part("volume", "[@purity]*[u_volume]/[@volume]", "a_V"),
        part("mass", f"[@purity]*[u_mass]/{mass}", "a_W"),
        Step(
            "u",
            "Uncertainty of the measurement",
            "SQRT([@from_concentration]^2+[@from_volume]^2+[@from_mass]^2)",
            unit=_PURITY,
            symbol="u(w)",
            source="Eq. 5",
        ),
        Step(
            "square",
            "Squared deviation from the mean",
            f"([@purity]-{of_sample('line.purity')})^2",
            unit=_VARIANCE,
            symbol="(w − w_mean)²",
        ),
        when='[@which]<>""',
    )
