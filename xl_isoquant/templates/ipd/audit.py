"""The Audit sheet: each analyte's patterns as a matrix, and its blanks."""

from xl_isoquant.sheets import Book, Sheet, Step
from xl_isoquant.steps.deconvolution import pattern_sums
from xl_isoquant.templates.ipd.inputs import ANALYTES, TRANSITIONS

NATURAL, LABELLED = "[@matrix.natural_1:natural_10]", "[@matrix.labelled_1:labelled_10]"


def audit(book: Book) -> None:
    _patterns(book.audit)
    _blanks(book.audit)


def _patterns(sheet: Sheet) -> None:
    def abundance(species: str, n: int) -> Step:
        found = f"INDEX([ordered.{species}],MATCH([#]*100+{n},[ordered.slot],0))"
        label = f"{species.capitalize()} abundance {n}"
        return Step(f"{species}_{n}", label, found, symbol=f"{species[0].upper()}{n}", when=f"N([@m])>={n}")

    masses = "[@analytes.mass_nat]/[@analytes.mass_lab]"
    sheet.heading(
        "The patterns of each analyte",
        "With y = A / ΣA, least squares gives the equations  S_NN·x_nat + S_NL·x_lab = S_Ny  and  S_NL·x_nat "
        "+ S_LL·x_lab = S_Ly. Their left sides depend on the patterns alone. The sheet Audit fits solves "
        "them for each injection.",
    )
    sheet.table(
        "matrix",
        ANALYTES,
        Step("name", "Analyte", "[@analytes.name]", text=True, width=14, when='[@analyte.key]<>""'),
        Step("m", "Transitions", "COUNTIF([ordered.analyte],[#])", symbol="m"),
        *(abundance(species, n) for species in ("natural", "labelled") for n in TRANSITIONS),
        *pattern_sums(NATURAL, LABELLED, "Eq. 3"),
        Step(
            "cosine",
            "Likeness of the two patterns",
            "[@s_nl]/SQRT([@s_nn]*[@s_ll])",
            symbol="cos",
            when="N([@determinant])>0",
        ),
        Step("condition", "Condition number", 'IFERROR(SQRT((1+[@cosine])/(1-[@cosine])),"")', symbol="κ"),
        Step(
            "mass_ratio",
            "Ratio of the molar masses",
            f'IF([@analytes.mass_nat]="",1,{masses})',
            symbol="r_M",
            source="Eq. 4",
            when='[@analyte.state]="OK"',
        ),
        when='[@name]<>""',
    )


def _blanks(sheet: Sheet) -> None:
    sheet.heading("The blanks of each analyte")
    sheet.table(
        "blanks",
        ANALYTES,
        Step("name", "Analyte", "[@analytes.name]", text=True, width=14),
        Step("all", "Blanks", "COUNTIF([injection.blank_of],[#])"),
        Step(
            "n",
            "Blanks with a result",
            'COUNTIFS([injection.blank_of],[#],[fit.gross],">-1E+300")',
            symbol="n_blank",
        ),
        Step(
            "clean",
            "Blanks not detected",
            'COUNTIFS([injection.blank_of],[#],[injection.readable],"not detected")',
        ),
        Step("lost", "Other blanks with no result", "[@all]-[@n]-[@clean]"),
        Step(
            "mean",
            "Mean blank",
            "SUMIFS([fit.gross],[injection.blank_of],[#])/[@n]",
            unit="[unit]",
            symbol="c_blank",
            when="N([@n])>0",
        ),
        when="COUNTIF([injection.blank_of],[#])>0",
    )
