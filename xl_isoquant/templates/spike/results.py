"""The calls of the add-in. They take the rows of Data that the Audit sheets find complete.

Whether a call is made depends on native cells alone, so that with no add-in every host shows the same.
"""

from xl_isoquant.core.blend_design import RATIOS
from xl_isoquant.sheets import Book, Item, Sheet, Step, by_row, numbers_by_row, words_by_row
from xl_isoquant.templates.spike.blends import CAN_DESIGN, SOURCES, budget_freedom, budget_terms
from xl_isoquant.templates.spike.enrichment import CURVE_POINTS, chosen
from xl_isoquant.templates.spike.injections import CLUSTER_NAMES, FITS_CLUSTERS
from xl_isoquant.templates.spike.inputs import BLEND, CLUSTERS, NATURAL, ROWS, SPIKE_INJECTIONS, TRANSITIONS
from xl_isoquant.templates.spike.pieces import READY, across

_AREAS = across("area", "kept measurements.")
_TRANSITIONS, _OVERLAP = "[kept transitions.transition]", "[given_clusters.shift:share]"
_SAMPLE = Step("sample", "Sample", 'IFERROR([@measurements.sample]&"","")', text=True)
_TRANSITION = Step("transition", "Transition", "[@peak.text]", text=True)
_HAS_SHARES = '[share_main]<>""'


def results(book: Book) -> None:
    for part in (_concentration, _enrichment, _clusters, _patterns, _blends, _design):
        part(book.results)


def _mean(sheet: Sheet, name: str, label: str, values: str, audited: str, unit: str = "") -> None:
    sheet.call_fields(
        name,
        "IQ_REPLICATES",
        {"values": values, "groups": '"all"'},
        Item("mean", label, unit=unit),
        Item("sd_mean", "Standard deviation of that mean", unit=unit),
        when=f"COUNT({audited})>0",
    )


def _ion(species: str) -> dict[str, str]:
    return {"precursor": f"[precursor_{species}]", "product": f'[product_{species}]&""'}


def _concentration(sheet: Sheet) -> None:
    sheet.heading("The spike's concentration")
    _mean(sheet, "certified", "Mean of the blends", "[blend_mean.mean]", "[blend.mean]", "[unit]")
    terms = budget_terms(
        "[certified.mean]", "[certified.sd_mean]", "[reverse.conc]", "[reverse_lowered.conc]"
    )
    sheet.table(
        "budget",
        len(SOURCES),
        Step("source", "Source", words_by_row(*SOURCES), text=True, width=22),
        Step("u", "Standard uncertainty", terms, unit="%"),
        Step("df", "Degrees of freedom", budget_freedom("[blend_mean.mean]", "[accepted.enrichment]")),
        when='[certified.mean]<>""',
    )
    sheet.call_fields(
        "combined",
        "IQ_UC",
        {"uncertainties": "[budget.u]", "dfs": "[budget.df]"},
        Item("u", "Combined uncertainty", unit="%"),
        Item("k", "Coverage factor"),
        Item("expanded", "Expanded uncertainty", unit="%"),
        when='[total_u]<>""',
    )
    sheet.fields(
        *(
            Step(
                f"given_mass_{species}",
                f"Molar mass, {label}",
                f'IF({when},IFERROR(IQ_MOLAR_MASS({arguments}),""),"")',
                unit="g/mol",
                array=True,
            )
            for species, label, arguments, when in (
                ("nat", "natural", "[compound_nat]", READY),
                (
                    "lab",
                    "labelled",
                    "[compound_lab],[given_enrichment]",
                    f'AND({READY},[enrichment_used]<>"")',
                ),
            )
        )
    )


def _enrichment(sheet: Sheet) -> None:
    used, u_used = chosen("[measured_enrichment.mean]", "[measured_enrichment.sd_mean]")
    arguments = {"transitions": _TRANSITIONS, **_ion("lab"), "clusters": _OVERLAP}
    areas, count = across("area", "given_spike."), len(SPIKE_INJECTIONS)
    sheet.heading("The enrichment")
    _mean(
        sheet, "measured_enrichment", "Mean of the injections", "[accepted.enrichment]", "[found.enrichment]"
    )
    sheet.fields(
        Step("given_enrichment", "Enrichment used", used),
        Step("given_u_enrichment", "Its standard uncertainty", u_used),
    )
    sheet.heading("Each injection of the spike alone")
    sheet.call(
        "spike",
        count,
        "IQ_ENRICHMENT",
        {"areas": areas, **arguments},
        Item("enrichment", "Enrichment"),
        when=f"AND({_HAS_SHARES},COUNT([slot.row])>0)",
        beside=[Step("row", "Row of Data", "[@slot.row]")],
    )
    accepted = Step(
        "enrichment", "Enrichment, if it counts", 'IF([@found.state]="OK",[@spike.enrichment],"")'
    )
    sheet.table("accepted", count, accepted)
    sheet.table(
        "given_spike",
        count,
        *(
            Step(
                f"area_{t}",
                f"Area {t}",
                f'IF([wanted.t_{t}#1]=1,INDEX([measurements.area_{t}],[@slot.row]),"")',
            )
            for t in TRANSITIONS
        ),
        when='[@slot.row]<>""',
    )
    sheet.heading("The residual sum of squares against the enrichment")
    sheet.call(
        "curve",
        CURVE_POINTS,
        "IQ_ENRICHMENT",
        {"areas": f'IF([accepted.enrichment]="","",{areas})', **arguments},
        Item("enrichment", "Enrichment", item="curve"),
        *(Item(f"squares_{n}", f"Injection {n}", item="curve") for n in SPIKE_INJECTIONS),
        when="COUNT([found.enrichment])>0",
    )


def _clusters(sheet: Sheet) -> None:
    names = dict(zip(CLUSTERS, CLUSTER_NAMES, strict=True))
    sheet.heading("The clusters")
    for cluster, name in names.items():
        _mean(
            sheet,
            f"mean_of_{cluster}",
            f"{name}, mean share",
            f"[clusters.{cluster}]",
            f"[cluster.{cluster}]",
        )
    kept = [f"MAX(0,N([mean_of_{cluster}.mean]))" for cluster in CLUSTERS]
    fitted = f'IF([mean_of_main.mean]="","",{by_row(*kept)}/({"+".join(kept)}))'
    sheet.table(
        "given_clusters",
        len(CLUSTERS),
        Step("shift", "Hydrogen shift", numbers_by_row(*CLUSTERS.values())),
        Step("share", "Share used", f"IF({FITS_CLUSTERS},{fitted},IF([#]=1,1,0))"),
        Step("fitted", "Shift, if fitted", 'IF(CHOOSE([#],"yes",[fit_minus],[fit_plus])="yes",[@shift],"")'),
        when=READY,
    )
    sheet.heading("The clusters in each injection of the natural standard", "Row for row beside Data.")
    sheet.call(
        "clusters",
        ROWS,
        "IQ_CLUSTERS",
        {
            "areas": f'IF([taken.role]="{NATURAL}",{_AREAS},"")',
            "transitions": _TRANSITIONS,
            **_ion("nat"),
            "shifts": "[given_clusters.fitted]",
        },
        *(Item(cluster, name, item="shares") for cluster, name in names.items()),
        when=f"AND({FITS_CLUSTERS},COUNT([cluster.misfit])>0)",
        beside=[_SAMPLE],
    )


def _patterns(sheet: Sheet) -> None:
    for name, title, species, enrichment, needed in (
        ("natural", "The natural pattern", "nat", '""', "[share_main]"),
        ("labelled", "The labelled pattern", "lab", "[given_enrichment]", "[enrichment_used]"),
        (
            "lowered",
            "The labelled pattern at the enrichment less its uncertainty",
            "lab",
            "[given_enrichment]-[given_u_enrichment]",
            "[u_enrichment]",
        ),
    ):
        sheet.heading(title)
        sheet.call(
            name,
            len(TRANSITIONS),
            "IQ_PATTERN_TABLE",
            {**_ion(species), "transitions": _TRANSITIONS, "enrichment": enrichment, "clusters": _OVERLAP},
            Item("abundance", "Abundance"),
            when=f'AND({_HAS_SHARES},{needed}<>"")',
            beside=[_TRANSITION],
        )
    sheet.heading("The patterns, as the calls below take them")
    in_blends = "N([@peak.in_blends])=1"
    columns = [
        (f"{use}_{species}", f"{species.capitalize()}, {label}", f"[@{species}.abundance]", when)
        for use, label, when, pair in (
            ("all", "all transitions", "", ("natural", "labelled")),
            ("blend", "for the blends", in_blends, ("natural", "labelled")),
            ("second", "for the blends", in_blends, ("natural", "lowered")),
        )
        for species in pair
    ]
    sheet.table(
        "given", len(TRANSITIONS), _TRANSITION, *(Step(*column, when=when) for *column, when in columns)
    )


def _blends(sheet: Sheet) -> None:
    def amount(name: str) -> str:
        return f'IF([taken.role]="{BLEND}",[kept measurements.{name}],"")'

    ratio = Item("ratio", "Natural over labelled")
    for name, title, patterns, row, more in (
        ("reverse", "Each injection of a blend", "blend_natural:blend_labelled", 1, [ratio]),
        (
            "reverse_lowered",
            "The same, at the enrichment less its uncertainty",
            "second_natural:second_lowered",
            2,
            [],
        ),
    ):
        sheet.heading(title, "Row for row beside Data.")
        sheet.call(
            name,
            ROWS,
            "IQ_REVERSE_ID",
            {
                "areas": f'IF(([taken.role]="{BLEND}")*{across("t", "wanted.", 2)}=1,{_AREAS},"")',
                "patterns": f"[given.{patterns}]",
                "standard_conc": "[standard_conc]",
                "standard_qty": amount("standard_qty"),
                "spike_qty": amount("spike_qty"),
                "mass_nat": "[given_mass_nat]",
                "mass_lab": "[given_mass_lab]",
            },
            Item("conc", "The spike's concentration", unit="[unit]"),
            *more,
            when=f'AND([sums.determinant#{row}]<>"",COUNT([blend.yn])>0)',
            beside=[_SAMPLE],
        )
    sheet.heading("Each blend's mean", "Beside its first row of Data.")
    sheet.call(
        "blend_mean",
        ROWS,
        "IQ_REPLICATES",
        {"values": "[reverse.conc]", "groups": "[blend.group]", "wanted": "[blend.first]"},
        Item("mean", "Mean", unit="[unit]"),
        when="COUNT([blend.first])>0",
        beside=[_SAMPLE],
    )


def _design(sheet: Sheet) -> None:
    noise = {"noise": "[noise]", "background": "[background]"}
    blends = {"patterns": "[given.blend_natural:blend_labelled]", **noise}
    choice = {
        "patterns": "[given.all_natural:all_labelled]",
        **noise,
        "keep": "MIN([to_keep],COUNT([given.all_natural]))",
    }
    can_choose = f"AND({CAN_DESIGN},ISNUMBER([to_keep]))"
    sheet.heading("The best blend, with the transitions of the blends")
    sheet.call_fields(
        "best",
        "IQ_BLEND_DESIGN",
        blends,
        Item("spike_per_analyte", "Spike per analyte", unit="mol/mol"),
        Item("rsd", "RSD there", unit="%"),
        Item("low", "Lowest ratio within twice that RSD"),
        Item("high", "Highest"),
        when=CAN_DESIGN,
    )
    sheet.call(
        "precision",
        len(RATIOS),
        "IQ_BLEND_DESIGN",
        blends,
        Item("ratio", "Natural over labelled", item="curve"),
        Item("rsd", "RSD", unit="%", item="curve"),
        when=CAN_DESIGN,
    )
    sheet.heading("The best choice among all transitions")
    sheet.call(
        "advice",
        len(TRANSITIONS),
        "IQ_BLEND_DESIGN",
        choice,
        Item("transitions", "Keep?", text=True, core_only=True),
        Item("rsd", "Their lowest RSD", unit="%", core_only=True),
        when=can_choose,
        beside=[_TRANSITION],
    )
