"""The calls of the add-in."""

from xl_isoquant.sheets import Book, Item, Sheet, Step
from xl_isoquant.templates.ipd.inputs import ANALYTES, PATTERN_ROWS, of_analyte

_WHICH = Step("which", "Sample, analyte", "[@injection.which]", text=True, width=26)
_ANY_ROW = 'COUNTIF([injection.which],"?*")>0'


def results(book: Book) -> None:
    rows = book.rows["injections"]
    _injections(book.results, rows)
    _means(samples := book.add_sheet("Results samples", after=book.results), rows)
    _ion_ratios(ions := book.add_sheet("Results ions", after=samples), rows)
    _method(method := book.add_sheet("Results method", after=ions))
    _patterns_from_formulae(method)


def _amount(name: str) -> str:
    return f'IF([injections.{name}]="",[usual_{name}],[injections.{name}])'


def _injections(sheet: Sheet, rows: int) -> None:
    sheet.heading("Each injection", "The rows are those of Data.")
    sheet.call(
        "batch",
        rows,
        "IQ_IPD_BATCH",
        {
            "areas": "[kept injections.area_1:area_10]",
            "analytes": "[kept injections.analyte]",
            "patterns": "[given_patterns.analyte:labelled]",
            "spikes": "[given_spikes.name:at_qualifier]",
            "spike_qty": _amount("spike_qty"),
            "sample_qty": _amount("sample_qty"),
            "types": "[kept injections.type]",
            "qualifier": "[kept injections.qualifier]",
            "tolerance": "[allowed_deviation]",
            "blank_as": "[blanks_used_as]",
        },
        Item("conc", "Concentration", unit="[unit]", width=14),
        Item("u_fit", "u from the residuals alone", unit="[unit]"),
        Item("gross", "Before the blank", unit="[unit]"),
        Item("x_nat", "Natural fraction"),
        Item("x_lab", "Labelled fraction"),
        Item("ratio", "Ratio"),
        Item("u_ratio", "u of the ratio"),
        Item("deviation", "Largest deviation of an area", unit="%"),
        Item("u_blank", "u from the blanks' scatter", unit="[unit]"),
        Item("quantifier", "Area 1 less the spike's share"),
        Item("qualifier", "Qualifier less the spike's share"),
        when=_ANY_ROW,
        beside=[_WHICH],
    )


def _means(sheet: Sheet, rows: int) -> None:
    sheet.heading("Each sample and analyte")
    sheet.call(
        "means",
        rows,
        "IQ_SAMPLE_RESULTS",
        {
            "conc": "[batch.conc]",
            "sample_names": "[kept injections.sample]",
            "analytes": "[kept injections.analyte]",
            "limits": "[given_limits.name:low_level]",
            "k": "[coverage]",
            "added": "[kept injections.added]",
            "unspiked": "[kept injections.unspiked]",
            "u_blank": "[batch.u_blank]",
        },
        Item("sample", "Sample", text=True),
        Item("analyte", "Analyte", text=True, width=12),
        Item("n", "Results"),
        Item("mean", "Mean", unit="[unit]"),
        Item("rsd", "RSD", unit="%"),
        Item("expanded", "Expanded uncertainty", unit="[unit]"),
        Item("flag", "Flag", text=True, width=12),
        Item("recovery", "QC recovery", unit="%"),
        when=_ANY_ROW,
    )


def _ion_ratios(sheet: Sheet, rows: int) -> None:
    known = 'AND([@injection.analyte]<>"",[@injections.qualifier]<>"")'
    sheet.heading("Ion ratios", "The rows are those of Data.")
    sheet.call(
        "ion",
        rows,
        "IQ_ION_RATIO",
        {
            "qualifier": 'IF([ion.reference]="","",[batch.qualifier])',
            "quantifier": "[batch.quantifier]",
            "reference": "[ion.reference]",
            "tolerance": '[ion_tolerance]&"%"',
        },
        Item("ratio", "Ion ratio"),
        Item("verdict", "Verdict", text=True, width=12, good=("pass",), bad=("fail",)),
        when="COUNT([ion.reference])>0",
        beside=[
            _WHICH,
            Step("reference", "Reference ion ratio", of_analyte("analytes.reference"), when=known),
        ],
    )


def _method(sheet: Sheet) -> None:
    def copied(*columns: tuple[str, str]) -> list[Step]:
        name = Step("name", "Analyte", "[@analytes.name]", text=True)
        return [name, *(Step(column, label, f"[@analytes.{column}]") for column, label in columns)]

    def abundance(species: str) -> Step:
        formula = f'IF([@given_ions.transition]="",[@patterns.{species}],[@theory_{species}.abundance])'
        return Step(species, species.capitalize(), formula)

    masses = ("mass_nat", "Molar mass, natural"), ("mass_lab", "Molar mass, labelled")
    sheet.heading("The method, in the columns that the calls take")
    sheet.table(
        "given_spikes",
        ANALYTES,
        *copied(("spike_conc", "Spike"), *masses, ("at_qualifier", "At the qualifier")),
    )
    levels = ("level", "Its level"), ("u_c_low", "u(c) at the lower level (%)"), ("low_level", "That level")
    sheet.table(
        "given_limits", ANALYTES, *copied(("lod", "LOD"), ("loq", "LOQ"), ("u_c", "u(c) (%)"), *levels)
    )
    analyte = Step("analyte", "Analyte", "[@patterns.analyte]", text=True)
    sheet.table("given_patterns", PATTERN_ROWS, analyte, abundance("natural"), abundance("labelled"))


def _patterns_from_formulae(sheet: Sheet) -> None:
    def taken(name: str, label: str) -> Step:
        return Step(
            name, label, of_analyte(f"analytes.{name}", "[@ordered.analyte]"), text=name != "enrichment"
        )

    sheet.heading("The formulae of each transition", "The rows are those of Method patterns.")
    sheet.table(
        "given_ions",
        PATTERN_ROWS,
        Step(
            "transition",
            "Transition",
            'IF([@patterns.transition]="","missing",[@patterns.transition]&"")',
            text=True,
        ),
        *(
            taken(f"{ion}_{species[:3]}", f"{ion.capitalize()}, {species}")
            for species in ("natural", "labelled")
            for ion in ("precursor", "product")
        ),
        taken("enrichment", "Enrichment"),
        when='[@ordered.source]<>""',
    )
    for species in ("natural", "labelled"):
        sheet.heading(
            f"{species.capitalize()} patterns from formulae", "The rows are those of Method patterns."
        )
        arguments = {part: f"[given_ions.{part}_{species[:3]}]" for part in ("precursor", "product")}
        arguments["transitions"] = "[given_ions.transition]"
        if species == "labelled":
            arguments["enrichment"] = "[given_ions.enrichment]"
        sheet.call(
            f"theory_{species}",
            PATTERN_ROWS,
            "IQ_PATTERN_TABLE",
            arguments,
            Item("abundance", "Abundance", core_only=True),
            when='COUNTIF([given_ions.transition],"?*")>0',
        )
