"""The Audit of what is pipetted: each volume, each solution, and the sample's dilution (Eqs. 1-11)."""

from xl_isoquant.sheets import (
    COUNT,
    NON_NEGATIVE,
    POSITIVE,
    Book,
    Sheet,
    Step,
    key,
    optional,
    row_state,
)
from xl_isoquant.templates.budget.inputs import DEVICES, EXPANSION, SHAPE, SOLUTIONS
from xl_isoquant.templates.coverage import FACTOR

_OK = '[@state]="OK"'


def audit_preparation(book: Book, sheet: Sheet) -> None:
    _devices(sheet)
    _sample(sheet)
    _solutions(sheet)
    _backwards(sheet)
    book.problem(
        "Any solution", "COUNTA([solutions.name:times])=0", "Method: list the glassware and the solutions."
    )
    book.problem_in("Method, pipette or flask", "device", "Method, pipette or flask")
    book.problem_in("Method, solution", "made", "Method, solution")
    book.problem(
        "The sample's dilution",
        '[u_dilution]=""',
        "Method: choose both pipettes for the sample's dilution, or neither.",
    )


def _device_row(name: str) -> str:
    """The row of the device so named, if it has no fault."""
    return f'IFERROR(IF({name}="","",INDEX([device.usable],MATCH({key(name)},[device.key],0))),"")'


def _mixing(aliquot: str, diluent: str, times: str) -> str:
    """The relative uncertainty of aliquot/(aliquot + diluent), from the rows of their devices (Eq. 3)."""
    taken, added = f"INDEX([device.volume],{aliquot})", f"{times}*INDEX([device.volume],{diluent})"
    squares = f"INDEX([device.u_rel],{aliquot})^2+INDEX([device.u_rel],{diluent})^2/{times}"
    return f"{added}/({taken}+{added})*SQRT({squares})"


def _devices(sheet: Sheet) -> None:
    volume, tolerance, shape, k, sd, expansion = (
        f"[@devices.{name}]"
        for name in ("volume", "tolerance", "distribution", "k", "repeatability", "expansion")
    )
    divisor = f'IF({shape}="normal",{k},IF({shape}="rectangular",SQRT(3),SQRT(6)))'
    temperature = f"N({expansion})*{volume}*N([temperature])/SQRT(3)"
    state = row_state(
        "COUNTA([@devices.name:expansion])>0",
        ('TRIM([@devices.name])=""', "give its name"),
        ("MATCH([@key],[key],0)<[#]", "its name is there twice"),
        (f"NOT({POSITIVE.accepts(volume)})", "type its volume"),
        (f"NOT({NON_NEGATIVE.accepts(tolerance)})", "type its certificate's uncertainty or its tolerance"),
        (f"NOT({SHAPE.accepts(shape)})", "choose its distribution"),
        (f'IF({shape}="normal",NOT({FACTOR.accepts(k)}),{k}<>"")', "give k for normal, and for nothing else"),
        (f"NOT({optional(NON_NEGATIVE, sd)})", "type its repeatability as a number, or none"),
        (f"NOT({optional(EXPANSION, expansion)})", "type an expansion from 0 to 0.01, or none"),
        (f"AND(N({expansion})>0,NOT({NON_NEGATIVE.accepts('[temperature]')}))", "give the temperature range"),
        (
            f"SUMSQ({tolerance}/{divisor},N({sd}),{temperature})>({volume}/5)^2",
            "its uncertainty is above 20 %: check the unit",
        ),
    )
    sheet.heading("Pipettes and flasks", "Row for row beside Method.")
    sheet.table(
        "device",
        DEVICES,
        Step(
            "key",
            "Name, as a key",
            f'IFERROR({key("[@devices.name]")},"")',
            text=True,
            width=16,
            when="COUNTA([@devices.name])>0",
        ),
        Step("volume", "Volume", volume, symbol="V"),
        Step("certificate", "From the certificate", f"{tolerance}/{divisor}", check="[@tolerances.u]"),
        Step(
            "temperature",
            "From the temperature",
            temperature,
            symbol="α·V·ΔT/√3",
            source="Eq. 7",
            check="[@warming.u]",
        ),
        Step(
            "u",
            "Standard uncertainty",
            f"SQRT(SUMSQ([@certificate],[@temperature],N({sd})))",
            symbol="u(V)",
            source="Eq. 8",
            check="[@glassware.u]",
        ),
        Step("u_rel", "Relative", "100*[@u]/[@volume]", unit="%", symbol="u_r(V)", source="Eq. 9"),
        Step("usable", "Row, if usable", "[#]"),
        *state,
        when=_OK,
    )


def _sample(sheet: Sheet) -> None:
    diluted = f"AND(COUNT([sample_row],[diluent_row])=2,{optional(COUNT, '[diluent_times]')})"
    undiluted = "COUNTA([sample_device],[diluent_device],[diluent_times])=0"
    mixing = _mixing("[sample_row]", "[diluent_row]", "MAX(1,[diluent_times])")
    sheet.heading("The sample's dilution")
    sheet.fields(
        Step("sample_row", "Row of the sample's pipette", _device_row("[sample_device]")),
        Step("diluent_row", "Row of the diluent's pipette", _device_row("[diluent_device]")),
        Step("diluted", "The sample is diluted", f"IFERROR({diluted},FALSE)"),
        Step(
            "u_mixing",
            "Relative uncertainty",
            mixing,
            unit="%",
            source="Eq. 3",
            check="[mixing.u_rel#2]",
            when="[diluted]",
        ),
        Step(
            "u_dilution",
            "The same, or 0 if undiluted",
            f"IF({undiluted},0,[u_mixing])",
            unit="%",
            symbol="u_r(D_s)",
        ),
    )


def _solutions(sheet: Sheet) -> None:
    certified, expanded, k, parent, flask, diluent, times = (
        f"[@solutions.{name}]"
        for name in ("certified", "expanded", "k", "parent", "flask", "diluent", "times")
    )
    stock, diluted = "COUNTA([@solutions.certified:k])>0", "COUNTA([@solutions.parent:times])>0"
    certificate = f"AND({POSITIVE.accepts(certified)},{NON_NEGATIVE.accepts(expanded)},{FACTOR.accepts(k)})"
    aliquot, volume = (f"INDEX([device.volume],[@{row}])" for row in ("pipette", "vessel"))
    state = row_state(
        "COUNTA([@solutions.name:times])>0",
        ('OR(TRIM([@solutions.name])="",TRIM([@solutions.name])="-")', "give its name"),
        ("MATCH([@key],[key],0)<[#]", "its name is there twice"),
        (f"({stock})=({diluted})", "give either a stock's certificate or what it is made from"),
        (f"AND({stock},NOT({certificate}))", "give the concentration, its expanded uncertainty and k"),
        (f"IF({stock},{expanded}/{k}>{certified}/5,FALSE)", "its uncertainty is above 20 %: check the unit"),
        (stock, "OK"),
        ('[@parent]=""', "make it from a solution above it"),
        ('INDEX([..^state],[@parent]+1)<>"OK"', "mend the solution that it is made from"),
        (f'({flask}="")=({diluent}="")', "choose a flask or a diluent's pipette, not both"),
        ("COUNT([@pipette:vessel])<2", "choose its glassware from the list, and mend any fault there"),
        (
            f'IF({flask}="",NOT({optional(COUNT, times)}),{times}<>"")',
            "Times is a whole number, and only for a diluent",
        ),
        (f'AND({flask}<>"",{aliquot}>{volume})', "the aliquot is larger than the flask: use one unit"),
    )
    made_up = "SQRT(INDEX([device.u_rel],[@pipette])^2+INDEX([device.u_rel],[@vessel])^2)"
    mixed = _mixing("[@pipette]", "[@vessel]", f"MAX(1,{times})")
    factor = f'{aliquot}/IF({flask}="",{aliquot}+MAX(1,{times})*{volume},{volume})'
    above = f'IFERROR(IF({parent}="","",MATCH({key(parent)},[..^key],0)-1),"")'
    sheet.heading("Solutions", "Row for row beside Method.")
    sheet.table(
        "made",
        SOLUTIONS,
        Step(
            "key",
            "Name, as a key",
            f'IFERROR({key("[@solutions.name]")},"")',
            text=True,
            width=16,
            when="COUNTA([@solutions.name])>0",
        ),
        Step("parent", "Row of its parent", above, when=""),
        Step("pipette", "Row of its pipette", _device_row("[@solutions.pipette]"), when=""),
        Step("vessel", "Row of its flask or diluent", _device_row(f"({flask}&{diluent})"), when=""),
        Step(
            "conc",
            "Concentration",
            f"IF({stock},{certified},INDEX([..^conc],[@parent]+1)*{factor})",
            unit="[unit]",
            symbol="C_i",
            check="[@series.conc]",
        ),
        Step(
            "u_step",
            "Uncertainty of this step",
            f'IF({stock},100*{expanded}/{k}/{certified},IF({flask}="",{mixed},{made_up}))',
            unit="%",
            source="Eqs. 3 to 9",
            check="[@series.u_step]",
        ),
        Step(
            "u_rel",
            "With its parent's",
            f"SQRT([@u_step]^2+IF({stock},0,INDEX([..^u_rel],[@parent]+1)^2))",
            unit="%",
            symbol="u_r(C_i)",
            check="[@series.u_rel]",
        ),
        Step(
            "summed",
            "A calibrator's term in the paper",
            "[@u_rel]^2+N([u_dilution])^2",
            source="Eq. 10",
            when=f"AND({_OK},COUNTIF([standard.solution],[#])>0)",
        ),
        Step("usable", "Row, if usable", "[#]"),
        *state,
        when=_OK,
    )


def _backwards(sheet: Sheet) -> None:
    sheet.heading(
        "Each step's effect on the result",
        "From the last solution backwards. If a step errs by 1 %, so does every calibrator made from it; "
        "the sheet Audit curve has each calibrator's effect.",
    )
    sheet.table(
        "effects",
        SOLUTIONS,
        Step("key", "Solution", 'IFERROR(INDEX([made.key],[@row]),"")', text=True, width=16),
        Step("row", "Its row", 'IFERROR(LARGE([made.usable],[#]),"")', when="[measured]"),
        Step("parent", "Row of its parent", "INDEX([made.parent],[@row])"),
        Step("own", "Its effect as a calibrator", "SUMIF([standard.solution],[@row],[pulls.by_x])"),
        Step("total", "With what is made from it", "[@own]+SUMIF([..^parent],[@row],[..^total])"),
        Step("part", "Times its step's uncertainty", "[@total]*INDEX([made.u_step],[@row])", unit="%"),
        when='[@row]<>""',
    )
