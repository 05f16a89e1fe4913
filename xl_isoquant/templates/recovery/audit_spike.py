"""The sheet Audit spike: u(conc) and u(vol), from the certificate and the glassware."""

from xl_isoquant.sheets import OK, Book, Sheet, Step
from xl_isoquant.steps.nordtest import DECIMALS
from xl_isoquant.templates.recovery.checks import EVERY_LEVEL
from xl_isoquant.templates.recovery.inputs import DILUTION, GLASSWARE_ROWS, SPIKING


def audit_spike(book: Book, sheet: Sheet) -> None:
    from_tolerance = Step(
        "u",
        "Uncertainty from the tolerance",
        "[@glassware.tolerance]/SQRT(3)",
        when='[@glass.tolerance]<>""',
        symbol="a / √3",
        check="[@type_b.u]",
    )
    spike_terms(sheet, book.rows["lines"], "own", from_tolerance, against="given")


def spike_terms(sheet: Sheet, lines: int, prefix: str, from_tolerance: Step, against: str = "") -> None:
    """The tables `prefix_glass` and `prefix_spike`. Results has them too, from the add-in's tolerances."""

    def total(use: str) -> str:
        levels = ("[@levels.number]", EVERY_LEVEL)
        return "+".join(f"SUMIF([glass.{use}],{level},[{prefix}_glass.v])" for level in levels)

    def chosen(name: str, label: str, otherwise: str, symbol: str) -> Step:
        typed = f"[@lines.{name}]"
        return Step(
            name,
            label,
            f'IF({typed}="",{otherwise},{typed})',
            when=f'[@spike.{name}]="{OK}"',
            unit="%",
            format=DECIMALS,
            symbol=symbol,
            check=against and f"[@{against}_spike.{name}]",
        )

    variance = "100^2*([@u]^2+N([@glassware.sd])^2)/[@glassware.volume]^2"
    sheet.heading("Each pipette and flask", "The rows are those of the sheet Method glassware.")
    sheet.table(
        f"{prefix}_glass",
        GLASSWARE_ROWS,
        Step("name", "Name and use", "[@glass.name]", text=True, when="", symbol="name", width=26),
        from_tolerance,
        Step("v", "Relative variance", variance, when=f'[@glass.state]="{OK}"', unit="%²", format=DECIMALS),
    )
    sheet.heading(
        "The spike of each line",
        "The rows are those of the sheet Method analytes. Each sum takes the glassware of the line's own "
        "level, and the glassware that is used at every level.",
    )
    sheet.table(
        f"{prefix}_spike",
        lines,
        Step("name", "Line", "[@levels.name]", text=True, when="", symbol="line"),
        Step(
            "standard",
            "Uncertainty of the standard",
            "[@lines.certificate]/[@lines.k]",
            unit="%",
            format=DECIMALS,
            symbol="u_std",
        ),
        Step(
            "diluted", "Variance from dilution", total(DILUTION), unit="%²", format=DECIMALS, symbol="v_dil"
        ),
        Step(
            "solution",
            "Uncertainty of the solution",
            "SQRT([@standard]^2+[@diluted])",
            unit="%",
            format=DECIMALS,
            symbol="u_sol",
        ),
        Step(
            "pipetted",
            "Uncertainty from spiking",
            f"SQRT({total(SPIKING)})",
            when='[@spike.pipetted]="yes"',
            unit="%",
            format=DECIMALS,
            symbol="u_pip",
        ),
        chosen("u_conc", "Uncertainty of the concentration", "[@solution]", "u(conc)"),
        chosen("u_vol", "Uncertainty of the volume", "[@pipetted]", "u(vol)"),
        when='[@spike.certified]="yes"',
    )
