"""u(conc) and u(vol) from the certificate and the glassware, as Results and Audit both lay them out."""

from xl_isoquant.sheets import Sheet, Step, key
from xl_isoquant.templates.recovery.inputs import DILUTION, GLASSWARE_ROWS, SPIKING
from xl_isoquant.templates.recovery.sets import filled, non_negative


def spike_terms(sheet: Sheet, lines: int, prefix: str, tolerance: Step) -> None:
    """The tables `prefix_glass` and `prefix_spike`. `tolerance` gives a tolerance's standard uncertainty."""
    glass = f"{prefix}_glass"
    purpose, sd, level = "TRIM([@glassware.purpose])", "[@glassware.sd]", key("[@glassware.level]")
    known = f'OR({purpose}="{DILUTION}",{purpose}="{SPIKING}")'
    sound = f'AND({known},ISNUMBER([@u]),N([@glassware.volume])>0,OR({sd}="",AND(ISNUMBER({sd}),N({sd})>=0)))'
    placed = f"OR([@level]={_EVERY_LEVEL},ISNUMBER(MATCH([@level],[{prefix}_spike.level],0)))"
    sheet.heading("Glassware", "Row for row beside the glassware on Method.")
    sheet.table(
        glass,
        GLASSWARE_ROWS,
        Step("level", "Level, as a key", f'IFERROR({level},"?")', text=True, width=12),
        tolerance,
        Step("faulty", "Row, if it cannot be used", f'IF(IFERROR(AND({sound},{placed}),FALSE),"",[#])'),
        *(
            Step(
                use,
                f"Variance from {use}",
                f'IF({purpose}="{use}",(100/[@glassware.volume])^2*([@u]^2+N({sd})^2),"")',
                when='IF([@level]="",FALSE,[@faulty]="")',
                unit="%²",
            )
            for use in (DILUTION, SPIKING)
        ),
        *(
            Step(
                f"{use}_level", f"Level, if for {use}", "[@level]", when=f'[@{use}]<>""', text=True, width=12
            )
            for use in (DILUTION, SPIKING)
        ),
        when="COUNTA([@glassware.name:sd])>0",
    )
    certificate = "[@lines.certificate]/[@lines.k]"
    usable = f"COUNT([{glass}.faulty])=0"
    sheet.heading("The spike of each line", "Row for row beside the analytes and levels on Method.")
    sheet.table(
        f"{prefix}_spike",
        lines,
        Step("level", "Level, as a key", f'IFERROR({key("[@lines.level]")},"?")', text=True, width=12),
        Step(
            "certificate",
            "From the certificate",
            f'IF(COUNT([@lines.certificate:k])<2,"",IF(AND([@lines.certificate]>=0,[@lines.k]>0),{certificate},""))',
            unit="%",
            symbol="U/k",
        ),
        *(
            Step(
                use, f"Variance from {use}", _total(glass, use), when=f'AND([@level]<>"",{usable})', unit="%²"
            )
            for use in (DILUTION, SPIKING)
        ),
        Step(
            "u_conc",
            "Of the concentration",
            f"IF({filled('[@lines.u_conc]')},{non_negative('[@lines.u_conc]')},"
            f'IF(AND({usable},[@certificate]<>""),SQRT([@certificate]^2+N([@{DILUTION}])),""))',
            unit="%",
            symbol="u(conc)",
            check="[@given_spike.u_conc]" if tolerance.check else "",
        ),
        Step(
            "u_vol",
            "Of the volume",
            f"IF({filled('[@lines.u_vol]')},{non_negative('[@lines.u_vol]')},"
            f'IF([@{SPIKING}]="","",SQRT([@{SPIKING}])))',
            unit="%",
            symbol="u(vol)",
            check="[@given_spike.u_vol]" if tolerance.check else "",
        ),
        when='IFERROR(TRIM([@lines.analyte])<>"",FALSE)',
    )


_EVERY_LEVEL = '"¦"'  # the key of a blank


def _total(glass: str, use: str) -> str:
    """The variances of the glassware for this line's level or for every level; blank if there is none."""
    levels, variances = f"[{glass}.{use}_level]", f"[{glass}.{use}]"
    applies = f"--((({levels}=[@level])+({levels}={_EVERY_LEVEL}))>0)"
    return f'IF(SUMPRODUCT({applies})=0,"",SUMPRODUCT({applies},{variances}))'
