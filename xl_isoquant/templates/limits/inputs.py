"""What the analyst types, the four curves that it makes, and which rows go to which."""

from dataclasses import dataclass

from xl_isoquant.sheets import (
    NON_NEGATIVE,
    POSITIVE,
    READING,
    TEXT,
    Book,
    Input,
    Item,
    Kind,
    Step,
    between,
    choice,
)
from xl_isoquant.templates.curves import readings
from xl_isoquant.templates.curves.fit import Fit

ISTD = readings.uses_istd("standards", "spikes")
RANGES = {"low": "OR(N([bridge])<=0,[@conc]<=N([bridge]))", "high": "AND(N([bridge])>0,[@conc]>=N([bridge]))"}
MOST_LEVELS = 20  # in one range
_MODELS, _WEIGHTINGS = ("linear", "quadratic"), ("none", "sd-line")
_FIT_ITEMS = (
    Item("intercept", "Intercept"),
    Item("slope", "Slope"),
    Item("curvature", "Curvature"),
    Item("residual_sd", "Residual standard deviation"),
    Item("df", "Degrees of freedom"),
    Item("lack_of_fit_p", "Lack of fit: p"),
    Item("sd_at_zero", "Standard deviation line: intercept", item="sd_intercept"),
    Item("sd_growth", "Standard deviation line: slope", item="sd_slope"),
    Item("sd_slope_p", "Its slope's p"),
)


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    table: str  # on Data
    audited: str  # on Audit
    given: str  # on Results


CALIBRATION = Study("cal", "Calibration", "standards", "standard", "given_standards")
RECOVERY = Study("rec", "Recovery", "spikes", "spike", "recovered")
CURVES = [(study, span) for study in (CALIBRATION, RECOVERY) for span in RANGES]


def _per_cent(name: str, label: str, kind: Kind, default: float, help: str = "") -> Input:
    return Input(name, label, kind, unit="%", default=default, required=True, help=help)


_CONFIDENCE = between(50, 99.99)
_SETTINGS = {
    setting.name: setting
    for setting in (
        _per_cent(
            "confidence",
            "Confidence of the band",
            _CONFIDENCE,
            95,
            "For the half-widths and Hubaux-Vos. Two-sided: 95 means risks of 2.5 % each.",
        ),
        _per_cent("lcmrl_confidence", "LCMRL: confidence", _CONFIDENCE, 99, "The paper's own study uses 95."),
        _per_cent("recovery_low", "LCMRL: lowest recovery", between(2, 99.9), 50),
        _per_cent("recovery_high", "LCMRL: highest recovery", between(100.1, 1000), 150),
        _per_cent("din_risk", "DIN 32645: each risk", between(0.1, 25), 5, "One-sided. 1 is also usual."),
    )
}


def setting(name: str) -> str:
    """A setting in per cent. An unusable one is reported; until it is mended, the default holds."""
    field = _SETTINGS[name]
    return f"IF({field.kind.accepts(f'[{name}]')},[{name}],{field.default})"


def curve(book: Book, study: Study, span: str) -> Fit:
    name = f"{study.name}_{span}"
    return Fit(
        name,
        f"[{study.audited}.{span}_x]",
        f"[{study.audited}.{span}_y]",
        book.rows[study.table],
        model=f"[{name}_model]",
        weights=f"[{name}_weights]",
        models=_MODELS,
        weightings=_WEIGHTINGS,
        items=_FIT_ITEMS,
    )


def title(study: Study, span: str) -> str:
    return f"{study.title}, {span} range"


def method(book: Book) -> None:
    sheet = book.method
    sheet.heading("The study")
    sheet.fields(
        Input("analyte", "Analyte", TEXT, width=24, also=("compound",)),
        Input("unit", "Unit of concentration", TEXT, default="ng/mL", width=24),
        Input(
            "bridge",
            "Bridge level",
            POSITIVE,
            unit="[unit]",
            width=24,
            help="The level that ends the low range and begins the high one. If empty, all is the low range.",
        ),
    )
    sheet.heading(
        "The curves",
        "Weights none is ordinary least squares (OLS). sd-line is weighted least squares (WLS), by a line "
        "through the levels' standard deviations. The Report's tests help you to choose.",
    )
    for study, span in CURVES:
        name, label = f"{study.name}_{span}", title(study, span)
        sheet.fields(
            Input(
                f"{name}_model",
                f"{label}: model",
                choice(*_MODELS),
                default="linear",
                required=True,
                width=24,
            ),
            Input(
                f"{name}_weights",
                f"{label}: weights",
                choice(*_WEIGHTINGS),
                default="none",
                required=True,
                width=24,
            ),
        )
    sheet.heading("The limits")
    sheet.fields(
        *_SETTINGS.values(),
        Input(
            "mdl_level",
            "MDL: spiked level",
            POSITIVE,
            unit="[unit]",
            help="A level of the recovery study's low range. If empty, its lowest above zero.",
        ),
    )


def data(book: Book) -> None:
    def sample(label: str, conc: str) -> list[Input]:
        return [
            Input("sample", label, TEXT, width=24, also=("name", "sample name")),
            Input(
                "nominal", conc, NON_NEGATIVE, unit="[unit]", width=15, also=("conc", "concentration", "x")
            ),
            *readings.area_inputs(),
        ]

    sheet = book.data
    sheet.heading(
        "Calibration study", "A row per injection, with the blanks. The recovery study follows below."
    )
    sheet.table(
        "standards",
        book.rows["standards"],
        *sample("Standard", "Concentration"),
        excludable='"Standard "&[@sample]',
    )
    sheet.heading(
        "Recovery study",
        "A row per spiked sample or blank. Give its areas, to be read off the calibration, or else its "
        "result.",
    )
    sheet.table(
        "spikes",
        book.rows["spikes"],
        *sample("Sample", "Spiked"),
        Input("found", "Or: its result", READING, unit="[unit]", also=("measured", "result")),
        excludable='"Spike "&[@sample]',
    )


def _conc(table: str) -> Step:
    usable = f'OR([@state]="OK",[@state]="{readings.NOT_DETECTED}")'
    return Step("conc", "Concentration", f"[@{table}.nominal]", unit="[unit]", when=usable)


def _in_range(span: str, value: str) -> str:
    return f'IF({value}="",FALSE,{RANGES[span]})'


def standard_steps() -> list[Step]:
    faults = [*readings.conc_faults("[@standards.nominal]"), *readings.area_faults("standards", ISTD)]
    steps = [readings.name("standards"), readings.state("standards", "istd_area", faults), _conc("standards")]
    steps.append(readings.response("standards", ISTD))
    for span in RANGES:
        when = _in_range(span, "[@response]")
        steps.append(Step(f"{span}_x", f"In the {span} range: concentration", "[@conc]", when=when))
        steps.append(Step(f"{span}_y", f"In the {span} range: response", "[@response]", when=when))
    return steps


def spike_steps() -> list[Step]:
    """Each spike's state, and its response in the range or ranges that it belongs to."""
    found = "[@spikes.found]"
    faults = [
        *readings.conc_faults("[@spikes.nominal]"),
        (f'AND({found}<>"",[@spikes.area]<>"")', "give its area or its result, not both"),
        (f"ISNUMBER({found})", readings.OK),
        (readings.says_not_detected(found), readings.NOT_DETECTED),
        (f'{found}<>""', "the result is not a number"),
        *readings.area_faults("spikes", ISTD),
    ]
    response = readings.response("spikes", ISTD)
    return [
        readings.name("spikes"),
        readings.state("spikes", "found", faults),
        _conc("spikes"),
        Step("response", "Response", response.formula, when=f'IF([@state]="OK",{found}="",FALSE)'),
        *(
            Step(
                f"{span}_response",
                f"In the {span} range: response",
                "[@response]",
                when=_in_range(span, "[@response]"),
            )
            for span in RANGES
        ),
    ]


def recovered_steps(read: dict[str, str]) -> list[Step]:
    """The points of the recovery curves and of the MDL. `read` is each range's back-calculated spike."""
    steps = []
    for span in RANGES:
        result = f'IF([@response]="",[@spikes.found],{read[span]})'
        steps += [
            Step(
                f"{span}_y",
                f"In the {span} range: found",
                result,
                when=f'IF([@state]="OK",{RANGES[span]},FALSE)',
            ),
            Step(f"{span}_x", f"In the {span} range: spiked", "[@conc]", when=f'[@{span}_y]<>""'),
        ]
    result = 'IF([@state]="OK",[@low_y],"n.d.")'
    return [
        *steps,
        Step("above_zero", "Spiked above zero", "[@conc]", when="N([@conc])>0"),
        Step(
            "mdl_spike",
            "MDL: spike",
            result,
            when="IF(N([@conc])>0,[@conc]=IF(N([mdl_level])>0,[mdl_level],MIN([above_zero])),FALSE)",
        ),
        Step("mdl_blank", "MDL: blank", result, when='[@conc]&""="0"'),
    ]
