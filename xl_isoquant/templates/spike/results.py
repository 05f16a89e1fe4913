"""The calls of the add-in. They take the rows of Data that the sheet Checks finds complete.

Whether a call is made depends on native cells alone, so that with no add-in every host shows the same.
"""

from xl_isoquant.sheets import Book, Item, Sheet, Step, by_row, numbers_by_row, words_by_row
from xl_isoquant.templates.spike.audit_enrichment import chosen
from xl_isoquant.templates.spike.audit_injections import SAMPLE
from xl_isoquant.templates.spike.audit_iterations import CURVE_POINTS
from xl_isoquant.templates.spike.audit_uncertainty import SOURCES
from xl_isoquant.templates.spike.inputs import (
    BLEND,
    CLUSTERS,
    NATURAL,
    ROWS,
    SPIKE_INJECTIONS,
    TRANSITIONS,
    across,
)

TRANSITION = Step("transition", "Transition", "[@peak.text]", text=True)

_AREAS = across("measurements.area")
_TRANSITIONS, _CLUSTERS = "[transitions.transition]", "[given_clusters.shift:share]"
_HAS_SHARES, _BESIDE_DATA = '[share_main]<>""', "The rows are those of Data."


def results(book: Book) -> None:
    for part in (_concentration, _masses, _enrichment, _clusters, _patterns, _blends):
        part(book.results)


def _mean(sheet: Sheet, name: str, label: str, values: str, audited: str, unit: str = "") -> None:
    sheet.call_fields(
        name,
        "IQ_REPLICATES",
        {"values": values, "groups": '"all"'},
        Item("mean", label, unit=unit),
        Item("sd_mean", "Standard uncertainty of that mean", unit=unit),
        when=f"COUNT({audited})>0",
    )


def _ion(species: str) -> dict[str, str]:
    return {"precursor": f"[precursor_{species}]", "product": f"[product_{species}]"}


def _concentration(sheet: Sheet) -> None:
    lowered, usual = (
        f'SUMIFS([{call}.conc],[member.role],"{BLEND}")' for call in ("reverse_lowered", "reverse")
    )
    terms = by_row(
        'IF([certified.sd_mean]="","",100*[certified.sd_mean]/[certified.mean])',
        'IF([term_standard]="","",[u_standard])',
        'IF([term_amounts]="","",[u_amount]*SQRT(2))',
        f'IF(COUNT([reverse_lowered.conc])=0,"",100*ABS({lowered}/{usual}-1))',
    )
    freedom = by_row(
        "COUNT([blend_mean.mean])-1", '""', '""', 'IF([is_stated],"",COUNT([accepted.enrichment])-1)'
    )
    sheet.heading("The spike's concentration")
    _mean(sheet, "certified", "Mean of the blends", "[blend_mean.mean]", "[blend.mean]", "[unit]")
    sheet.table(
        "budget",
        len(SOURCES),
        Step("source", "Source", words_by_row(*SOURCES), text=True, width=22),
        Step("u", "Standard uncertainty", terms, unit="%"),
        Step("df", "Degrees of freedom", freedom, when='[@u]<>""'),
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


def _masses(sheet: Sheet) -> None:
    def mass(species: str, label: str, arguments: str) -> Step:
        formula = f'IF([mass_{species}]="","",IFERROR(IQ_MOLAR_MASS({arguments}),""))'
        return Step(f"given_mass_{species}", f"Molar mass, {label}", formula, unit="g/mol", array=True)

    sheet.heading("The molar masses")
    sheet.fields(
        mass("nat", "natural", "[compound_nat]"), mass("lab", "labelled", "[compound_lab],[given_enrichment]")
    )


def _enrichment(sheet: Sheet) -> None:
    used, u_used = chosen("[measured_enrichment.mean]", "[measured_enrichment.sd_mean]")
    arguments = {"transitions": _TRANSITIONS, **_ion("lab"), "clusters": _CLUSTERS}
    areas, count = across("slot.a"), len(SPIKE_INJECTIONS)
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
        when="COUNT([found.row])>0",
        beside=[Step("row", "Row of Data", "[@slot.row]")],
    )
    accepted = Step("enrichment", "Enrichment, if the injection fits", "[@spike.enrichment]")
    sheet.table("accepted", count, accepted, when='[@spike_fit.state]="OK"')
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
    sheet.heading("The clusters")
    for name, cluster in CLUSTERS.items():
        _mean(
            sheet,
            f"mean_of_{name}",
            f"{cluster.label}, mean share",
            f"[clusters.{name}]",
            f"[cluster.{name}]",
        )
    kept = [f"MAX(0,N([mean_of_{name}.mean]))" for name in CLUSTERS]
    fitted = f'IF([mean_of_main.mean]="","",{by_row(*kept)}/({"+".join(kept)}))'
    is_fitted = by_row("TRUE", '[fit_minus]="yes"', '[fit_plus]="yes"')
    sheet.table(
        "given_clusters",
        len(CLUSTERS),
        Step("shift", "Hydrogen shift", numbers_by_row(*(cluster.shift for cluster in CLUSTERS.values()))),
        Step("share", "Share used", f"IF([fits_clusters],{fitted},IF([#]=1,1,0))"),
        Step("fitted", "Shift, if it is fitted", f'IF({is_fitted},[@shift],"")'),
        when="[ready]",
    )
    sheet.heading("The clusters in each injection of the natural standard", _BESIDE_DATA)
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
        *(Item(name, cluster.label, item="shares") for name, cluster in CLUSTERS.items()),
        when="AND([fits_clusters],COUNT([cluster.misfit])>0)",
        beside=[SAMPLE],
    )


def _patterns(sheet: Sheet) -> None:
    def pattern(name: str, species: str, enrichment: str, needed: str) -> None:
        sheet.call(
            name,
            len(TRANSITIONS),
            "IQ_PATTERN_TABLE",
            {**_ion(species), "transitions": _TRANSITIONS, "enrichment": enrichment, "clusters": _CLUSTERS},
            Item("abundance", "Abundance"),
            when=f'AND({_HAS_SHARES},{needed}<>"")',
            beside=[TRANSITION],
        )

    def pair(use: str, label: str, labelled: str, when: str) -> list[Step]:
        return [
            Step(f"{use}_{name}", f"{name.capitalize()}, {label}", f"[@{name}.abundance]", when=when)
            for name in ("natural", labelled)
        ]

    in_blends = "N([@peak.in_blends])=1"
    sheet.heading("The natural pattern")
    pattern("natural", "nat", '""', "[share_main]")
    sheet.heading("The labelled pattern")
    pattern("labelled", "lab", "[given_enrichment]", "[enrichment_used]")
    sheet.heading("The labelled pattern at the enrichment less its uncertainty")
    pattern("lowered", "lab", "[given_enrichment]-[given_u_enrichment]", "[u_enrichment]")
    sheet.heading("The patterns in pairs, as the calls below take them")
    sheet.table(
        "given",
        len(TRANSITIONS),
        TRANSITION,
        *pair("all", "at all transitions", "labelled", ""),
        *pair("blend", "for the blends", "labelled", in_blends),
        *pair("second", "for the second fit", "lowered", in_blends),
    )


def _blends(sheet: Sheet) -> None:
    def reverse(name: str, patterns: str, audited: str, *more: Item) -> None:
        is_blend = f'[taken.role]="{BLEND}"'
        sheet.call(
            name,
            ROWS,
            "IQ_REVERSE_ID",
            {
                "areas": f'IF(({is_blend})*{across("wanted.t", 2)}=1,{_AREAS},"")',
                "patterns": patterns,
                "standard_conc": "[standard_conc]",
                "standard_qty": f'IF({is_blend},[measurements.standard_qty],"")',
                "spike_qty": f'IF({is_blend},[measurements.spike_qty],"")',
                "mass_nat": "[given_mass_nat]",
                "mass_lab": "[given_mass_lab]",
                "tolerance": "[allowed_deviation]",
            },
            Item("conc", "The spike's concentration", unit="[unit]"),
            *more,
            when=f"COUNT([{audited}.b_n])>0",
            beside=[SAMPLE],
        )

    sheet.heading("Each injection of a blend", _BESIDE_DATA)
    reverse(
        "reverse",
        "[given.blend_natural:blend_labelled]",
        "blend",
        Item("ratio", "Natural over labelled"),
        Item("deviation", "Largest deviation of an area", unit="%"),
    )
    sheet.heading("The same, at the enrichment less its uncertainty", _BESIDE_DATA)
    reverse("reverse_lowered", "[given.second_natural:second_lowered]", "refit")
    sheet.heading("Each blend's mean", "It stands in the row of the blend's first injection.")
    sheet.call(
        "blend_mean",
        ROWS,
        "IQ_REPLICATES",
        {"values": "[reverse.conc]", "groups": "[member.group]", "wanted": "[member.first]"},
        Item("mean", "Mean", unit="[unit]"),
        when="COUNT([member.first])>0",
        beside=[SAMPLE],
    )
