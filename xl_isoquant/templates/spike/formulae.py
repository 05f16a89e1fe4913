"""The formulae, read letter by letter into counts of atoms, in native cells."""

from string import ascii_lowercase, ascii_uppercase, digits

from xl_isoquant.sheets import (
    EXCLUDED,
    Book,
    Sheet,
    Step,
    by_row,
    faulty,
    first_that_holds,
    numbers_by_row,
    substituted,
    words_by_row,
)
from xl_isoquant.templates.spike.inputs import FORMULAE, MOST_LABELS

ELEMENTS = ("C", "H", "N", "O", "S", "P", "F", "Cl", "Br", "I", "Si", "Na", "K")
LABELS = {"C": 13, "H": 2, "N": 15, "O": 18, "S": 34, "Cl": 37}
ISOTOPES = range(5)  # mass units above the lightest
LONGEST = 36
_MARK = "°"
_RAISED = str.maketrans(digits, "⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLAIN = {" ": "", "•": "", ".": "·", "−": "-", "–": "-", "⁻": "-", "⁺": "+"} | dict(
    zip("₀₁₂₃₄₅₆₇₈₉", digits, strict=True)
)
_MARKED = {"D": f"H{_MARK}"} | {
    spelling: f"{element}{_MARK}"
    for element, number in LABELS.items()
    for spelling in (f"[{number}{element}", f"{str(number).translate(_RAISED)}{element}")
}


def audit_formulae(book: Book, sheet: Sheet) -> None:
    _atoms(sheet)
    _formulae(sheet)
    _letters(sheet)
    _elements(sheet)
    book.problem_in("Formulae", "formula", "Method,", named_by="formula.name")
    book.problem(
        "Formulae together",
        'AND(COUNT([formula.faulty])=0,[formulae_state]<>"OK")',
        '="Method, formulae: "&[formulae_state]&"."',
    )


def _is_one_of(character: str, characters: str) -> str:
    return f'ISNUMBER(FIND({character},"{characters}"))'


def _atoms(sheet: Sheet) -> None:
    counts = [
        Step(
            f"{kind}_{name}",
            f"{label}{', labels' * bool(mark)}",
            f'SUMIF([letter.symbol_{name}],[@element.symbol]&"{mark}",[letter.count_{name}])',
        )
        for name, (label, _) in FORMULAE.items()
        for kind, mark in (("n", ""), ("l", _MARK))
    ]
    parts = ("precursor", "product", "compound")
    unlike = "+".join(f"ABS([@n_{p}_lab]+[@l_{p}_lab]-[@n_{p}_nat])+[@l_{p}_nat]" for p in parts)
    beyond = ",".join(f"[@{k}_product_lab]-[@{k}_precursor_lab]" for k in "nl")
    sheet.heading("The atoms of each formula", "Counted from the letters further down.")
    sheet.table(
        "atoms",
        len(ELEMENTS),
        Step("symbol", "Element", "[@element.symbol]", text=True),
        *counts,
        Step("unlike", "Labelled formulae unlike the natural ones", unlike),
        Step("beyond", "In the product beyond its precursor", f"MAX(0,{beyond})"),
    )
    heavier = "SUMPRODUCT([atoms.l_precursor_lab],[element.step])"
    state = first_that_holds(
        ("COUNT([formula.faulty])>0", "one cannot be read"),
        ('([formula.body#2]="")<>([formula.body#4]="")', "give both product ions, or neither"),
        ("OR([positions]=0,SUM([atoms.l_compound_lab])=0)", "mark the labels, as D or [13C]"),
        ("SUM([atoms.unlike])>0", "the labelled ones must equal the natural ones but for their labels"),
        ("SUM([atoms.beyond])>0", "the product is no part of its precursor"),
        (f"[positions]>{MOST_LABELS}", f"this template takes up to {MOST_LABELS} labels"),
        ("[label_step]<>INT([label_step])", "this template cannot mix labels of 1 and of 2 mass units"),
    )
    sheet.fields(
        Step("single_stage", "Single-stage MS", '[formula.body#2]=""'),
        Step("positions", "Labelled positions", "SUM([atoms.l_precursor_lab])", symbol="n"),
        Step(
            "kept_positions",
            "Of them in the product",
            "IF([single_stage],[positions],SUM([atoms.l_product_lab]))",
        ),
        Step("label_step", "Mass units per label", f"IF([positions]=0,1,{heavier}/[positions])", symbol="d"),
        Step("formulae_state", "The formulae fit together", state, text=True),
    )


def _formulae(sheet: Sheet) -> None:
    def of_row(formula: str) -> str:
        return by_row(*map(formula.format, FORMULAE))

    is_precursor, is_compound = "OR([#]=1,[#]=3)", "[#]>4"
    state = first_that_holds(
        (f'AND([@typed]="",OR({is_precursor},{is_compound}))', "type its formula"),
        ('[@typed]=""', "OK"),
        (
            f"OR(LEN([@body])>{LONGEST},[@known]=0,[@known]<>[@read])",
            "write a plain formula, such as C14[13C]H23O-; About lists what this template reads",
        ),
        (
            f'AND({is_precursor},[@sign]="")',
            "give the ion's formula with its sign, not the neutral compound's",
        ),
        (f'AND({is_compound},[@sign]<>"")', "give the compound's formula, not the ion's"),
        ('AND([@sign]<>"",[@sign]<>[sign#1])', "its sign differs from the natural precursor's"),
    )
    sheet.heading("The formulae as typed", f"A label is marked with {_MARK}.")
    sheet.table(
        "formula",
        len(FORMULAE),
        Step(
            "name", "Formula", words_by_row(*(label for label, _ in FORMULAE.values())), text=True, width=22
        ),
        Step("typed", "Typed", f'IFERROR(TRIM({of_row("[{}]")}&""),"?")', text=True),
        Step("plain", "In plain letters", substituted("[@typed]", _PLAIN.items()), text=True),
        Step(
            "marked",
            "Labels marked",
            substituted("[@plain]", [*_MARKED.items(), ("[", ""), ("]", "")]),
            text=True,
        ),
        Step("sign", "Sign", 'IF(OR(RIGHT([@marked],1)="+",RIGHT([@marked],1)="-"),RIGHT([@marked],1),"")'),
        Step("body", "Without it", "LEFT([@marked],LEN([@marked])-LEN([@sign]))", text=True),
        Step("read", "Atoms read", of_row("SUM([letter.count_{}])")),
        Step("known", "Of known elements", of_row("SUM([atoms.n_{0}:l_{0}])")),
        Step("state", "Understood?", state, text=True),
        faulty(EXCLUDED),
    )


def _letters(sheet: Sheet) -> None:
    columns = []
    for row, (name, (label, _)) in enumerate(FORMULAE.items(), start=1):
        body, symbol = f"[formula.body#{row}]", f"[@symbol_{name}]"
        padded = f'"·"&{body}&"····"'

        def at(offset: str, size: str = "1", padded: str = padded) -> str:
            return f"MID({padded},[#]+{offset},{size})"

        def is_digit(offset: str) -> str:
            return _is_one_of(at(offset), digits)

        letters = f"IF({_is_one_of(at('2'), ascii_lowercase)},2,1)"
        follows = (
            f"AND({_is_one_of(at('1'), ascii_lowercase)},{_is_one_of(at('0'), ascii_uppercase)})",
            f'AND({is_digit("1")},{at("0")}<>"·",OR({at("1")}<>"0",{is_digit("0")}))',
            _is_one_of(at("1"), f"{_MARK}·"),
        )
        whole = at("1", f'{letters}+IF({at(f"1+{letters}")}="{_MARK}",1,0)')
        read = f'IF({_is_one_of(at("1"), ascii_uppercase)},{whole},IF(OR({",".join(follows)}),"","!"))'
        first, second, third = (f"LEN({symbol})+{n}" for n in (1, 2, 3))
        size = f"IF({is_digit(second)},IF({is_digit(third)},3,2),1)"
        columns += [
            Step(f"symbol_{name}", label, read, when=f"[#]<=LEN({body})"),
            Step(
                f"count_{name}",
                "Count",
                f"IF({is_digit(first)},VALUE({at(first, size)}),1)",
                when=f'{symbol}<>""',
            ),
        ]
    sheet.heading("Letter by letter", "Each element that begins at this place in a formula, and its count.")
    sheet.table("letter", LONGEST, *columns)


def _elements(sheet: Sheet) -> None:
    import molmass

    isotopes = [molmass.ELEMENTS[symbol].isotopes for symbol in ELEMENTS]
    lightest = [min(known) for known in isotopes]
    labels = [LABELS.get(symbol, first) for symbol, first in zip(ELEMENTS, lightest, strict=True)]

    def of_isotopes(numbers: list[int], value: str) -> str:
        pairs = zip(isotopes, numbers, strict=True)
        return numbers_by_row(
            *(getattr(known[number], value) if number in known else 0 for known, number in pairs)
        )

    sheet.heading("The elements", "NIST's atomic weights and isotopic compositions, as molmass carries them.")
    sheet.table(
        "element",
        len(ELEMENTS),
        Step("symbol", "Element", words_by_row(*ELEMENTS), text=True),
        Step(
            "weight", "Atomic weight", numbers_by_row(*(molmass.ELEMENTS[symbol].mass for symbol in ELEMENTS))
        ),
        Step("lightest", "Lightest isotope", numbers_by_row(*lightest)),
        Step("light_mass", "Its mass", of_isotopes(lightest, "mass")),
        Step("label", "Label", numbers_by_row(*labels)),
        Step("heavy_mass", "Its mass", of_isotopes(labels, "mass")),
        Step("step", "Heavier by", "[@label]-[@lightest]"),
        Step("defect", "Mass defect", "[@light_mass]-[@lightest]"),
        *(
            Step(
                f"a_{i}",
                f"Abundance, lightest + {i}",
                of_isotopes([first + i for first in lightest], "abundance"),
                symbol=f"a{i}",
            )
            for i in ISOTOPES
        ),
        Step("log", "Logarithm of a0", "LN([@a_0])"),
    )
