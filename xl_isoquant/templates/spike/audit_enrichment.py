"""The sheet Audit enrichment: that of each injection of the spike, and the one that is used."""

from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.templates.spike.audit_injections import mean_steps, misfit
from xl_isoquant.templates.spike.audit_iterations import ITERATIONS
from xl_isoquant.templates.spike.inputs import SPIKE_INJECTIONS, U_ENRICHMENT


def chosen(measured: str, u_measured: str) -> tuple[str, str]:
    """The enrichment to use and its uncertainty: those typed on Method, or else the measured ones."""
    typed = f'IF({U_ENRICHMENT.accepts("[u_stated]")},[u_stated],"")'
    return f"IF([is_stated],[stated_enrichment],{measured})", f"IF([is_stated],{typed},{u_measured})"


def audit_enrichment(sheet: Sheet) -> None:
    used, u_used = chosen("[enrichment_mean]", "[enrichment_u]")
    sheet.heading("The enrichment", "It is the mean of the injections below, unless one is typed on Method.")
    sheet.fields(
        *mean_steps("enrichment", "[found.enrichment]", "e_i", "ē", "measured_enrichment", "1"),
        Step("enrichment_used", "Enrichment used", used, symbol="e", stands_for="[given_enrichment]"),
        Step(
            "u_enrichment",
            "Its standard uncertainty",
            u_used,
            symbol="u(e)",
            stands_for="[given_u_enrichment]",
        ),
    )
    _injections(sheet)


def _injections(sheet: Sheet) -> None:
    def of_last(name: str, label: str) -> Step:
        return Step(name, label, f"INDEX([iteration.{name}],[@last])", symbol=f"S_{name}")

    sheet.heading(
        "Each injection of the spike alone", "These values are from its last row on Audit iterations."
    )
    sheet.table(
        "found",
        len(SPIKE_INJECTIONS),
        Step("row", "Row of Data", "[@slot.row]", when='[share_main]<>""', symbol="row of Data"),
        Step("last", "Row of its last iteration", f"{ITERATIONS}*[#]", when='[@row]<>""'),
        Step(
            "ratio", "Light over heavy", "INDEX([iteration.next],[@last])", when='[@row]<>""', symbol="r_next"
        ),
        of_last("pp", "Pattern, squared"),
        of_last("pq", "Pattern times derivative"),
        of_last("qq", "Derivative, squared"),
        of_last("py", "Pattern times measured"),
        Step("yy", "Measured, squared", "INDEX([area.yy],[@row])", symbol="S_yy"),
        misfit("[@py]^2/[@pp]", "[@yy]"),
        Step(
            "sensitivity",
            "Change of the pattern with the enrichment",
            "SQRT(MAX(0,[@qq]/[@pp]-([@pq]/[@pp])^2))*(1+[@ratio])^2",
        ),
        Step(
            "enrichment",
            "Enrichment of this injection",
            "1/(1+[@ratio])",
            when='[@spike_fit.state]="OK"',
            symbol="e_i",
            source="Section 3.1",
            check='IF([@spike_fit.state]="OK",[@spike.enrichment],"")',
        ),
        when='[@ratio]<>""',
    )
