"""The sheet Audit solutions: each volume, each solution, and the sample's dilution (Eqs. 1 to 11)."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.templates.budget.inputs import DEVICES, SOLUTIONS

_VOLUME = "[volume_unit]"
_NAMED = '[@name]<>""'


def audit_solutions(book: Book) -> None:
    sheet = book.add_sheet("Audit solutions", after=book.audit)
    for part in (_devices, _sample, _volumes, _solutions, _effects):
        part(sheet)


def _devices(sheet: Sheet) -> None:
    shape = "[@devices.distribution]"
    divisor = f'IF({shape}="normal",[@devices.k],SQRT(IF({shape}="rectangular",3,6)))'
    sheet.heading("Pipettes and flasks", "The rows are those of Method glassware.")
    sheet.table(
        "device",
        DEVICES,
        Step("name", "Name", "TRIM([@devices.name])", text=True, when='[@device_state.entries]="OK"'),
        Step("volume", "Volume", "[@devices.volume]", unit=_VOLUME, symbol="V"),
        Step("divisor", "Divisor", divisor, symbol="d"),
        Step(
            "certificate",
            "u from the certificate",
            "[@devices.tolerance]/[@divisor]",
            unit=_VOLUME,
            symbol="u_cert",
            check="[@tolerances.u]",
        ),
        Step(
            "temperature",
            "u from the temperature",
            "N([@devices.expansion])*[@volume]*N([temperature])/SQRT(3)",
            unit=_VOLUME,
            symbol="u_T",
            source="Eq. 7",
            check="[@warming.u]",
        ),
        Step(
            "u",
            "Standard uncertainty",
            "SQRT([@certificate]^2+[@temperature]^2+N([@devices.repeatability])^2)",
            unit=_VOLUME,
            symbol="u(V)",
            source="Eq. 8",
            check="[@glassware.u]",
        ),
        Step("u_rel", "Relative u", "100*[@u]/[@volume]", unit="%", symbol="u_r(V)", source="Eq. 9"),
        when=_NAMED,
    )


def _sample(sheet: Sheet) -> None:
    def of(row: str, column: str) -> str:
        return f"INDEX([device.{column}],[{row}_row])"

    sheet.heading("The sample's dilution")
    sheet.fields(
        Step("taken", "Volume of sample", of("sample", "volume"), unit=_VOLUME, symbol="V_s"),
        Step("u_taken", "Its relative uncertainty", of("sample", "u_rel"), unit="%", symbol="u_s"),
        Step("portion", "One portion of diluent", of("diluent", "volume"), unit=_VOLUME, symbol="V_d"),
        Step("u_portion", "Its relative uncertainty", of("diluent", "u_rel"), unit="%", symbol="u_d"),
        Step("portions", "Portions of diluent", "MAX(1,N([diluent_times]))", symbol="m_d"),
        Step(
            "diluent_share",
            "The diluent's share",
            "[portions]*[portion]/([taken]+[portions]*[portion])",
            symbol="φ",
        ),
        Step(
            "u_mixing",
            "Relative uncertainty of the mixture",
            "[diluent_share]*SQRT([u_taken]^2+[u_portion]^2/[portions])",
            unit="%",
            symbol="u_mix",
            source="Eq. 3",
            check="[mixing.u_rel#2]",
        ),
        Step(
            "u_dilution",
            "Dilution of the sample",
            "IF([undiluted],0,[u_mixing])",
            unit="%",
            symbol="u_D",
            when="",
        ),
        when="[diluted]",
    )


def _volumes(sheet: Sheet) -> None:
    def of(row: str, column: str) -> str:
        return f"INDEX([device.{column}],[@link.{row}])"

    diluted = 'AND([@solution_state.state]="OK",[@link.parent]<>"")'
    mixed = f'AND({_NAMED},[@solutions.flask]="")'
    sheet.heading("The volumes of each dilution", "The rows are those of Method solutions.")
    sheet.table(
        "volumes",
        SOLUTIONS,
        Step("name", "Solution", "[@made.name]", text=True, when=diluted),
        Step("aliquot", "Aliquot", of("pipette", "volume"), unit=_VOLUME, symbol="V_a"),
        Step("u_aliquot", "Relative u of the aliquot", of("pipette", "u_rel"), unit="%", symbol="u_a"),
        Step(
            "vessel", "Flask, or one portion of diluent", of("vessel", "volume"), unit=_VOLUME, symbol="V_v"
        ),
        Step("u_vessel", "Relative u of that volume", of("vessel", "u_rel"), unit="%", symbol="u_v"),
        Step("times", "Portions of diluent", "MAX(1,N([@solutions.times]))", symbol="m", when=mixed),
        Step(
            "total",
            "Final volume",
            'IF([@times]="",[@vessel],[@aliquot]+[@times]*[@vessel])',
            unit=_VOLUME,
            symbol="V_t",
        ),
        Step(
            "u_flask",
            "u of making up in a flask",
            "SQRT([@u_aliquot]^2+[@u_vessel]^2)",
            unit="%",
            symbol="u_f",
            when=f'AND({_NAMED},[@times]="")',
        ),
        Step(
            "u_mixed",
            "u of mixing with a diluent",
            "[@times]*[@vessel]/[@total]*SQRT([@u_aliquot]^2+[@u_vessel]^2/[@times])",
            unit="%",
            symbol="u_m",
            source="Eq. 3",
            when='[@times]<>""',
        ),
        when=_NAMED,
    )


def _solutions(sheet: Sheet) -> None:
    diluted, stock = '[@volumes.name]<>""', f'AND({_NAMED},[@volumes.name]="")'
    conc = 'IF([@parent_conc]="",[@solutions.certified],[@parent_conc]*[@volumes.aliquot]/[@volumes.total])'
    sheet.heading("Each solution", "The rows are those of Method solutions.")
    sheet.table(
        "made",
        SOLUTIONS,
        Step("name", "Solution", "TRIM([@solutions.name])", text=True, when='[@solution_state.state]="OK"'),
        Step(
            "parent_conc",
            "Its parent's concentration",
            "INDEX([..^conc],[@link.above])",
            symbol="C_p",
            when=diluted,
        ),
        Step("conc", "Concentration", conc, unit="[unit]", symbol="C", check="[@series.conc]"),
        Step(
            "u_stock",
            "Relative u of a stock",
            "100*[@solutions.expanded]/[@solutions.k]/[@solutions.certified]",
            unit="%",
            symbol="u_0",
            when=stock,
        ),
        Step(
            "u_step",
            "Relative u of this step",
            "SUM([@u_stock],[@volumes.u_flask],[@volumes.u_mixed])",
            unit="%",
            symbol="u_step",
            source="Eqs. 3 to 9",
            check="[@series.u_step]",
        ),
        Step(
            "parent_u",
            "Its parent's u",
            "INDEX([..^u_rel],[@link.above])",
            unit="%",
            symbol="u_p",
            when=diluted,
        ),
        Step(
            "u_rel",
            "Whole relative u",
            "SQRT([@u_step]^2+N([@parent_u])^2)",
            unit="%",
            symbol="u_r(C)",
            check="[@series.u_rel]",
        ),
        Step(
            "summed",
            "A calibrator's term in the paper",
            "[@u_rel]^2+N([u_dilution])^2",
            symbol="t_C",
            source="Eq. 10",
            when=f"AND({_NAMED},[@link.points]>0)",
        ),
        when=_NAMED,
    )


def _effects(sheet: Sheet) -> None:
    sheet.heading(
        "Each step's effect on the result",
        "The table runs from the last solution backwards. If a step is wrong by 1 %, so is every calibrator "
        "that is made from it. So F adds the F of each solution that is made from this one. The sheet Audit "
        "curve has each calibrator's effect f.",
    )
    sheet.table(
        "effects",
        SOLUTIONS,
        Step("name", "Solution", "INDEX([link.origin],[@row])", text=True, width=26),
        Step("row", "Its row", 'IFERROR(LARGE([solution_state.usable],[#]),"")', when="[measured]"),
        Step("parent", "Row of its parent", "INDEX([link.parent],[@row])"),
        Step(
            "own",
            "Its effect as a calibrator",
            "SUMIF([point_link.used],[@row],[pulls.by_x])",
            symbol="F_own",
        ),
        Step(
            "total",
            "With what is made from it",
            "[@own]+SUMIF([..^parent],[@row],[..^total])",
            symbol="F",
        ),
        Step("u_step", "Relative u of its step", "INDEX([made.u_step],[@row])", unit="%", symbol="u_step"),
        Step("part", "Its contribution", "[@total]*[@u_step]", unit="%", symbol="c_F"),
        when='[@row]<>""',
    )
