"""The sheet Workings formulae: each chemical formula, read letter by letter into counts of atoms."""

from string import ascii_lowercase, ascii_uppercase, digits

from xl_isoquant.sheets import Book, Sheet, Step, by_row, substituted, words_by_row
from xl_isoquant.templates.spike.audit_fragments import ELEMENTS, LABELS
from xl_isoquant.templates.spike.inputs import FORMULAE

LONGEST = 36  # characters in a formula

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


def workings_formulae(book: Book) -> None:
    sheet = book.add_sheet("Workings formulae", after=book.workings)
    _formulae(sheet)
    _atoms(sheet)
    _letters(sheet)


def _formulae(sheet: Sheet) -> None:
    marked = substituted("[@plain]", [*_MARKED.items(), ("[", ""), ("]", "")])
    sign = 'IF(OR(RIGHT([@marked],1)="+",RIGHT([@marked],1)="-"),RIGHT([@marked],1),"")'
    sheet.heading("The formulae as typed", f"A label is marked with {_MARK}.")
    sheet.table(
        "formula",
        len(FORMULAE),
        Step(
            "name", "Formula", words_by_row(*(label for label, _ in FORMULAE.values())), text=True, width=22
        ),
        Step("typed", "As typed", by_row(*(f'TRIM([{name}]&"")' for name in FORMULAE)), text=True),
        Step("plain", "In plain letters", substituted("[@typed]", _PLAIN.items()), text=True),
        Step("marked", "With its labels marked", marked, text=True),
        Step("sign", "Sign", sign),
        Step("body", "Without its sign", "LEFT([@marked],LEN([@marked])-LEN([@sign]))", text=True),
        Step("read", "Atoms read", "SUMIFS([letter.count],[letter.formula],[#])"),
        Step("known", "Atoms of known elements", by_row(*(f"SUM([atoms.n_{n}:l_{n}])" for n in FORMULAE))),
    )
    sheet.fields(Step("single_stage", "Is it single-stage MS?", '[formula.body#2]=""'))


def _atoms(sheet: Sheet) -> None:
    counts = [
        Step(
            f"{kind}_{name}",
            label + ", labels" * bool(mark),
            f'SUMIFS([letter.count],[letter.formula],{row},[letter.symbol],[@symbol]&"{mark}")',
            symbol=symbol,
        )
        for row, (name, (label, _)) in enumerate(FORMULAE.items(), start=1)
        for kind, mark, symbol in (("n", "", "atoms"), ("l", _MARK, "labels"))
    ]
    parts = ("precursor", "product", "compound")
    unlike = "+".join(f"ABS([@n_{p}_lab]+[@l_{p}_lab]-[@n_{p}_nat])+[@l_{p}_nat]" for p in parts)
    beyond = ",".join(f"[@{kind}_product_lab]-[@{kind}_precursor_lab]" for kind in "nl")
    sheet.heading("The atoms of each formula", "They are counted from the letters further down.")
    sheet.table(
        "atoms",
        len(ELEMENTS),
        Step("symbol", "Element", "[@element.symbol]", text=True),
        *counts,
        Step("unlike", "Atoms by which labelled and natural differ", unlike),
        Step("beyond", "Atoms of the product that its precursor lacks", f"MAX(0,{beyond})"),
    )
    sheet.heading(
        "The atoms of the product ion and of the neutral loss",
        "In single-stage MS, the whole ion counts as the product, and nothing is lost.",
    )
    sheet.table(
        "split",
        len(ELEMENTS),
        Step("symbol", "Element", "[@element.symbol]", text=True),
        *_split("nat", "n_{}_nat", "Natural", "atoms"),
        *_split("lab", "n_{}_lab", "Labelled", "unlabelled atoms"),
        *_split("labels", "l_{}_lab", "Labelled", "labels"),
    )


def _split(name: str, column: str, species: str, counted: str) -> list[Step]:
    precursor, product = (f"[@atoms.{column.format(ion)}]" for ion in ("precursor", "product"))
    kept, lost = f"IF([single_stage],{precursor},{product})", f"{precursor}-[@product_{name}]"
    word = counted.split()[-1]
    return [
        Step(f"product_{name}", f"{species} product, {counted}", kept, symbol=f"{word}_kept"),
        Step(f"loss_{name}", f"{species} loss, {counted}", lost, symbol=f"{word}_lost"),
    ]


def _is_one_of(character: str, characters: str) -> str:
    return f'ISNUMBER(FIND({character},"{characters}"))'


def _letters(sheet: Sheet) -> None:
    this, body = "LEFT([@rest],1)", "INDEX([formula.body],[@formula])"
    continues = (
        f"AND({_is_one_of(this, ascii_lowercase)},{_is_one_of('[@before]', ascii_uppercase)})",
        f'AND({_is_one_of(this, digits)},[@before]<>"·",OR({this}<>"0",{_is_one_of("[@before]", digits)}))',
        _is_one_of(this, f"{_MARK}·"),
    )
    element = f'LEFT([@rest],[@letters]+IF(MID([@rest],[@letters]+1,1)="{_MARK}",1,0))'
    symbol = f'IF({_is_one_of(this, ascii_uppercase)},{element},IF(OR({",".join(continues)}),"","!"))'
    first, second, third = (_is_one_of(f"MID([@after],{n},1)", digits) for n in (1, 2, 3))
    count = f"IF({first},VALUE(LEFT([@after],IF({second},IF({third},3,2),1))),1)"
    begins = '[@symbol]<>""'
    sheet.heading(
        "Letter by letter",
        "Each row is one place in a formula. It gives the element that begins there, and its count. The sign "
        "! marks a character that cannot be read.",
    )
    sheet.table(
        "letter",
        LONGEST * len(FORMULAE),
        Step("formula", "Formula's row", f"INT(([#]-1)/{LONGEST})+1", when=""),
        Step("place", "Place", f"MOD([#]-1,{LONGEST})+1", when=f"MOD([#]-1,{LONGEST})<LEN({body})"),
        Step("before", "Character before", f'MID("·"&{body},[@place],1)', text=True),
        Step("rest", "Text from here", f'MID({body}&"······",[@place],6)', text=True),
        Step("letters", "Letters of a symbol", f"IF({_is_one_of('MID([@rest],2,1)', ascii_lowercase)},2,1)"),
        Step("symbol", "Element", symbol, text=True),
        Step("after", "Text after it", "MID([@rest],LEN([@symbol])+1,3)", when=begins, text=True),
        Step("count", "Count", count, when=begins),
        when='[@place]<>""',
    )
