"""The steps of an accuracy profile, from a column of concentrations found to its range and its indexes."""

from dataclasses import dataclass, replace

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.sheets.references import changed
from xl_isoquant.steps.student import student_steps
from xl_isoquant.templates.validation.audit_range import run_steps, summary_steps
from xl_isoquant.templates.validation.checks import yes_or_no
from xl_isoquant.templates.validation.inputs import LEVELS

_T, _N, _P, _REPLICATES = "[@level.nominal]", "[@level.n]", "[@level.p]", "[@level.replicates]"
_UNIT = "[unit]"


@dataclass(frozen=True)
class Profile:
    """In its formulas, `~` stands for `name_`."""

    name: str
    found: str  # the column of concentrations, row for row beside Data
    means: str  # the column that holds `series_mean`

    def __call__(self, formula: str) -> str:
        return formula.replace("~", f"{self.name}_")

    def series_mean(self, label: str) -> Step:
        """The mean error of one series at one level, for a table that is row for row beside `cell`."""
        errors = f"SUMIFS({self.found},[result.cell],[#])-SUMIFS([found.nominal],[result.cell],[#])"
        when = self('AND([@cell.n]<>"",[~complete]="yes")')
        return Step(self.name, label, f"({errors})/[@cell.n]", unit=_UNIT, symbol="δ_j", when=when)


def audit_profile(book: Book, sheet: Sheet, profile: Profile, title: str, check: str = "") -> None:
    """`check` is the call on Results whose items the limits of quantitation and the indexes must equal."""

    def table(name: str, heading: str, remark: str, when: str, steps: list[Step]) -> None:
        sheet.heading(f"{title}: {heading}", remark)
        sheet.table(profile(name), LEVELS, *(changed(_under(s, when), profile) for s in steps))

    complete = f'AND([can_group]="yes",COUNT({profile.found})=[result_count])'
    book.checks.heading(f"{title}: can the profile be made?")
    book.checks.fields(yes_or_no(profile("~complete"), "Has every result a concentration?", complete))
    table(
        "~anova",
        "trueness and precision",
        "There is a row for each level. If MS_B ≤ MS_W, all results of the level are pooled.",
        '[@mean]<>""',
        _precision(profile),
    )
    table(
        "~gamma",
        "beta-content limits",
        "These steps of Hoffman and Kringle (2005) are used only if Method gives a confidence.",
        '[@middle]<>""',
        _content(profile),
    )
    table("~limits", "tolerance limits", "The steps follow Hubert et al. (2007).", '[@df]<>""', _limits())
    table(
        "~run",
        "the valid range",
        "A run of valid levels is carried on to where a tolerance limit crosses its acceptance limit.",
        '[@verdict]<>""',
        run_steps(),
    )
    items = {c.name for _, block in book.blocks("Results") if block.name == check for c in block.columns}
    for step in summary_steps():
        own = replace(step, check=f"[{check}.{step.name}]") if check and step.name in items else step
        sheet.fields(replace(changed(own, profile), name=profile(f"~{step.name}")))


def _under(step: Step, when: str) -> Step:
    return replace(step, when=when) if step.when is None else step


def _precision(profile: Profile) -> list[Step]:
    """The analysis of variance of each result's error: found less introduced."""
    total = f'SUM(IF([result.level]=[#],({profile.found}-[found.nominal]-[@bias])^2,""))'
    between = f'SUM(IF([cell.level]=[#],[cell.n]*({profile.means}-[@bias])^2,""))'
    both = 'AND([@ms_between]<>"",[@ms_within]<>"")'
    return [
        Step(
            "mean",
            "Mean found",
            f"SUMIFS({profile.found},[result.level],[#])/{_N}",
            unit=_UNIT,
            symbol="m",
            when=f'AND({_N}<>"",[~complete]="yes")',
        ),
        Step("bias", "Bias", f"[@mean]-{_T}", unit=_UNIT, symbol="δ"),
        Step("squares", "Total sum of squares", total, symbol="SS", array=True),
        Step(
            "ss_total",
            "The same, or 0 if it is only rounding",
            f"IF([@squares]>1E-27*{_N}*({_T}+ABS([@bias]))^2,[@squares],0)",
            symbol="SS_T",
        ),
        Step("apart", "Sum of squares between series", between, symbol="SS′", array=True),
        Step(
            "ss_between", "The same, but no more than the total", "MIN([@ss_total],[@apart])", symbol="SS_B"
        ),
        Step("rest", "Sum of squares within series", "[@ss_total]-[@ss_between]", symbol="SS″"),
        Step(
            "ss_within",
            "The same, or 0 if it is only rounding",
            "IF([@rest]>1E-11*[@ss_total],[@rest],0)",
            symbol="SS_W",
        ),
        Step(
            "ms_between",
            "Mean square between series",
            f"[@ss_between]/({_P}-1)",
            symbol="MS_B",
            when=f'AND([@mean]<>"",N({_P})>1)',
        ),
        Step(
            "ms_within",
            "Mean square within series",
            f"[@ss_within]/({_N}-{_P})",
            symbol="MS_W",
            when=f'AND([@mean]<>"",{_N}>{_P})',
        ),
        replace(yes_or_no("pooled", "Are all results pooled?", "[@ms_between]<=[@ms_within]"), when=both),
        Step(
            "s_r",
            "Repeatability",
            f'IF([@pooled]="yes",SQRT([@ss_total]/({_N}-1)),SQRT([@ms_within]))',
            unit=_UNIT,
            symbol="s_r",
            when='[@ms_within]<>""',
        ),
        Step(
            "s_between",
            "Standard deviation between series",
            f"SQRT(MAX(0,[@ms_between]-[@ms_within])/{_REPLICATES})",
            unit=_UNIT,
            symbol="s_B",
            when='[@pooled]<>""',
        ),
        Step(
            "s_ip",
            "Intermediate precision",
            'IF([@s_r]="",SQRT([@ms_between]),SQRT([@s_r]^2+[@s_between]^2))',
            unit=_UNIT,
            symbol="s_IP",
            when='[@ms_between]<>""',
        ),
    ]


def _content(profile: Profile) -> list[Step]:
    def of_series(term: str) -> str:
        return f'SUM(IF([cell.level]=[#],{term},""))'

    within = "N([@v_2])>0"
    return [
        Step(
            "middle",
            "Mean of the series' errors",
            f"SUMIFS({profile.means},[cell.level],[#])/{_P}",
            unit=_UNIT,
            symbol="δ_m",
            when='AND([@~anova.s_ip]<>"",[confidence]<>"")',
        ),
        Step(
            "v_1",
            "Their variance",
            f"{of_series(f'({profile.means}-[@middle])^2')}/({_P}-1)",
            symbol="v_1",
            array=True,
        ),
        Step("v_2", "The variance within series", "N([@~anova.ms_within])*[@level.within]", symbol="v_2"),
        Step("chi_1", "χ² between series", f"CHIINV([confidence]/100,{_P}-1)", symbol="χ²_1"),
        Step("chi_2", "χ² within series", f"CHIINV([confidence]/100,{_N}-{_P})", symbol="χ²_2", when=within),
        Step("h_1", "Allowance between series", f"[@v_1]*(({_P}-1)/[@chi_1]-1)", symbol="H_1"),
        Step(
            "h_2", "Allowance within series", f"IF([@v_2]>0,[@v_2]*(({_N}-{_P})/[@chi_2]-1),0)", symbol="H_2"
        ),
        Step("bound", "Upper bound of the variance", "[@v_1]+[@v_2]+SQRT([@h_1]^2+[@h_2]^2)", symbol="V"),
        Step(
            "half",
            "Half-width, with that confidence",
            f"IF([@~anova.s_ip]=0,0,[normal_factor]*SQRT([@bound]*(1+[@v_1]/({_P}*([@v_1]+[@v_2])))))",
            unit=_UNIT,
            symbol="Δ_γ",
        ),
    ]


def _limits() -> list[Step]:
    n, spread = _REPLICATES, '[@~anova.s_ip]<>""'
    shares = f"([@ratio]+1/{n})^2/({_P}-1)+(1-1/{n})/({_P}*{n})"
    return [
        Step(
            "ratio",
            "Ratio of the variances",
            "([@~anova.s_between]/[@~anova.s_r])^2",
            symbol="Q",
            when=f"AND({spread},N([@~anova.s_r])>0)",
        ),
        Step(
            "b_squared",
            "Coefficient",
            f'IF([@ratio]="",1/{n},([@ratio]+1)/({n}*[@ratio]+1))',
            symbol="B²",
            when=spread,
        ),
        Step("shares", "Satterthwaite's divisor", shares, symbol="G", when='[@ratio]<>""'),
        Step(
            "df",
            "Degrees of freedom",
            f'IF([@ratio]="",{_P}-1,([@ratio]+1)^2/[@shares])',
            symbol="ν",
            when=spread,
        ),
        Step(
            "u",
            "Standard uncertainty of one result",
            f"[@~anova.s_ip]*SQRT(1+1/({_P}*{n}*[@b_squared]))",
            unit=_UNIT,
            symbol="u",
        ),
        *student_steps(Step("t", "Student factor", symbol="t", when='[@df]<>""'), "[outside]", "[@df]", "@"),
        Step(
            "centre",
            "Centre, as an error",
            'IF([confidence]="",[@~anova.bias],[@~gamma.middle])',
            unit=_UNIT,
            symbol="δ_c",
        ),
        Step("half", "Half-width", 'IF([confidence]="",[@t]*[@u],[@~gamma.half])', unit=_UNIT, symbol="Δ"),
    ]
