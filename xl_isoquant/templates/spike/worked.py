"""The Worked sheet: one injection from its areas to its line of the certificate, or one transition."""

from xl_isoquant.sheets import Book, Worked
from xl_isoquant.templates.spike.audit_clusters import COFACTORS
from xl_isoquant.templates.spike.audit_iterations import ITERATIONS
from xl_isoquant.templates.spike.audit_patterns import by_light
from xl_isoquant.templates.spike.inputs import (
    BLEND,
    CLUSTERS,
    NATURAL,
    ROWS,
    SPIKE,
    SPIKE_INJECTIONS,
    TRANSITIONS,
    across,
)
from xl_isoquant.templates.spike.report import HALF

_MOST_INJECTIONS = 20
_AREAS, _SAMPLE = across("area.a"), "[measurements.sample]"
_FROM_FORMULAE = "from the formulae. Choose a transition in the list to see its steps."
_ROUNDED = "The uncertainty keeps two significant digits. The mean matches it."


def worked(page: Worked, book: Book) -> None:
    chosen = _choose(page)
    row = page.at(
        f'IF({chosen}<={ROWS},{chosen},"")',
        "measurements",
        "taken",
        "member",
        "area",
        "blend",
        "refit",
        "cluster",
    )
    page.at("1", "used_natural", "used_labelled", "used_lowered", "sums", "resums", "chance", "rechance")
    page.at("1", *(f"pure_{name}" for name in CLUSTERS))
    page.in_words("[area.a_1]", "typed in on Data")
    role = f"INDEX([member.role],{row})"
    page.case(f'{role}="{BLEND}"')
    _blend(page)
    _concentration(page)
    page.case(f'{role}="{SPIKE}"')
    _enrichment(page)
    page.case(f'{role}="{NATURAL}"')
    _clusters(page)
    page.case(f"{chosen}>{ROWS}")
    _abundances(page, page.at(f"{chosen}-{ROWS}", "theory", "basis"))


def _choose(page: Worked) -> str:
    """The list has the rows of Data, and then the transitions."""
    role, transition = "INDEX([member.role],[#])", f"[#]-{ROWS}"
    gives = f'IF({role}="{BLEND}","Concentration",IF({role}="{SPIKE}","Enrichment","Clusters"))'
    injection = f'{gives}&" from "&INDEX({_SAMPLE},[#])'
    has_result = f'IF({role}="{NATURAL}",[fits_clusters],{role}<>"")'
    return page.choose(
        "Result",
        ROWS + len(TRANSITIONS),
        f'IF([#]<={ROWS},{injection},"Abundances at "&INDEX([peak.text],{transition}))',
        when=f'IF([#]<={ROWS},{has_result},INDEX([theory.natural],{transition})<>"")',
        first=f'MATCH("{BLEND}",[member.role],0)',
    )


def _transition(n: int) -> str:
    return f'"{n}: "&[peak.text#{n}]'


def _blend(page: Worked) -> None:
    page.heading("The areas and the patterns")
    page.in_words("[used_natural.t_1]", _FROM_FORMULAE)
    page.in_words("[used_labelled.t_1]", "likewise, at the enrichment e")
    page.in_words("[used_lowered.t_1]", "likewise, at e′ = e − u(e)")
    patterns = (across(f"used_{species}.t") for species in ("natural", "labelled", "lowered"))
    page.across("Transition", _transition, _AREAS, *patterns)
    page.heading("This injection's concentration", "Each Σ runs over the transitions above.")
    page.steps("[sums.s_nn]", "[sums.s_nl]", "[sums.s_ll]", "[sums.determinant]", "[area.total]")
    page.steps("[blend.b_n]", "[blend.b_l]", "[blend.x_n]", "[blend.x_l]", "[blend.ratio]")
    page.step("[enrichment_used]", words="as on the certificate")
    page.step("[mass_nat]", words="the sum of its atomic weights")
    page.step("[mass_rest]", words="the sum of their atomic weights")
    page.step("[mass_heavy]", words="the sum of the heavy isotopes' masses")
    page.step("[mass_light]", words="the sum of the light isotopes' masses")
    page.steps("[mass_lab]", "[standard_conc]", "[measurements.standard_qty]", "[measurements.spike_qty]")
    page.steps("[blend.factor]", "[blend.conc]")
    page.heading("The same at the lower enrichment", when=f'{page.value("[refit.conc]")}<>""')
    page.step("[u_enrichment]", "Uncertainty of the enrichment", "as on the certificate")
    page.steps("[resums.s_nn]", "[resums.s_nl]", "[resums.s_ll]", "[resums.determinant]")
    page.steps("[refit.b_n]", "[refit.b_l]", "[refit.x_n]", "[refit.x_l]", "[refit.conc]")


def _concentration(page: Worked) -> None:
    page.heading("All blends")
    page.in_words("[blend.mean]", "the mean of c over the injections of one blend")
    page.table(
        "Each injection (choose one to see its steps)",
        _SAMPLE,
        "[blend.conc]",
        "[refit.conc]",
        "[blend.mean]",
        where=f'[member.role]="{BLEND}"',
        most=_MOST_INJECTIONS,
    )
    page.step("[conc_n]", "Number of blends")
    page.steps("[conc_mean]", "[conc_sd]", "[conc_u]")
    page.heading("The uncertainty")
    page.steps("[term_blends]", "[u_standard]", "[u_amount]", "[term_amounts]")
    page.same("[term_standard]")
    page.step("[conc_sum]", words="Σc")
    page.step("[refit_sum]", words="Σc′")
    page.steps("[term_enrichment]", "[total_u]", "[df_blends]")
    page.step("[df_enrichment]", words="the injections of the spike, less 1")
    page.steps("[quartic]", "[combined_df]", "[coverage]", "[expanded]", "[expanded_conc]")
    page.says("Rounding", _ROUNDED)
    page.quote("[certified_concentration]", "The Report says")


def _enrichment(page: Worked) -> None:
    slot = page.at(page.value("[taken.slot]"), "found")
    page.at(f"{ITERATIONS}*{slot}", "iteration")
    page.heading("The areas and the labelled pattern", f"This is the last of {ITERATIONS} iterations.")
    page.step("[iteration.ratio]", words="(1 − e) / e, from the iteration before")
    page.step("[area.total]")
    page.in_words("[iteration.p_1]", "K₀ + K₁·r + K₂·r² + … Choose a transition in the list to see its K.")
    page.in_words("[iteration.q_1]", "K₁ + 2·K₂·r + …")
    page.across(
        "Transition", _transition, _AREAS, across("area.y"), across("iteration.p"), across("iteration.q")
    )
    page.heading("This injection's enrichment", "The best fit has been found if b is close to 0.")
    page.steps(*(f"[iteration.{name}]" for name in ("pp", "pq", "qq", "py", "qy", "a", "b", "next")))
    page.same("[found.ratio]")
    page.step("[found.enrichment]")
    page.heading("All injections of the spike")
    page.table(
        "Each injection, by its row of Data",
        "[found.row]",
        "[found.enrichment]",
        where='[found.enrichment]<>""',
        most=len(SPIKE_INJECTIONS),
    )
    page.steps("[enrichment_n]", "[enrichment_mean]", "[enrichment_sd]", "[enrichment_u]")
    page.says("Enrichment used", "The one that is typed on Method replaces this mean.", "[is_stated]")
    page.says("Rounding", _ROUNDED)
    page.quote("[certified_enrichment]", "The Report says")


def _clusters(page: Worked) -> None:
    page.heading("The areas and the clusters' patterns")
    page.in_words("[pure_main.t_1]", _FROM_FORMULAE)
    for name in ("minus", "plus"):
        page.in_words(f"[pure_{name}.t_1]", "likewise, or 0 if it is not fitted")
    page.across("Transition", _transition, _AREAS, *(across(f"pure_{name}.t") for name in CLUSTERS))
    page.heading("This injection's shares", "Each Σ runs over the transitions above.")
    page.steps(*(f"[{letter}_{pair}]" for letter in "sc" for pair in COFACTORS))
    page.steps("[cluster_determinant]", "[area.total]")
    page.steps(*(f"[cluster.{stem}{name}]" for stem in ("b_", "x_", "") for name in CLUSTERS))
    page.heading("All injections of the natural standard")
    page.table(
        "Each injection (choose one to see its steps)",
        _SAMPLE,
        *(f"[cluster.{name}]" for name in CLUSTERS),
        where='[cluster.main]<>""',
        most=_MOST_INJECTIONS,
    )
    for name, cluster in CLUSTERS.items():
        page.step(f"[{name}_mean]", f"{cluster.label}, mean share")
        page.step(f"[{name}_sd]")
        page.step(f"[{name}_n]", when=f"[{name}_n]>0")
        page.step(f"[{name}_u]")
    page.says("Rounding", _ROUNDED)
    page.quote("[certified_clusters]", "The Report says")


def _abundances(page: Worked, transition: str) -> None:
    def reported(species: str) -> None:
        for side, row in (("left", transition), ("right", f"{transition}-{HALF}")):
            page.at(f'IF({row}<={HALF},{row},"")', "certified_patterns")
            words = "that abundance, shown with five decimals"
            page.step(f"[certified_patterns.{side}_{species}]", "The Report says", words, result=True)

    page.heading("The natural abundance", "The shift is the H that a cluster's product ion gains.")
    page.in_words("[pair.p]", "the natural product ion's, at its mass, on Audit fragments")
    page.in_words("[pair.q]", "the natural neutral loss's, likewise")
    page.table(
        "Each cluster, by its shift",
        "[pair.shift]",
        "[pair.p]",
        "[pair.q]",
        "[pair.joint]",
        where=f"[pair.transition]={transition}",
        most=len(CLUSTERS),
    )
    for name, cluster in CLUSTERS.items():
        page.step(f"[theory.{name}]", words=f"J at the shift {cluster.shift}")
    for name, cluster in CLUSTERS.items():
        page.step(f"[share_{name}]", f"{cluster.label}, share", "as on the certificate")
    page.step("[theory.natural]")
    reported("natural")
    page.heading("The labelled abundance", when=f'{page.value("[theory.labelled]")}<>""')
    page.step("[enrichment_used]", words="as on the certificate")
    page.step("[n_labels]", words="from the formula")
    page.in_words("[basis.k_0]", "like N, for the ions with m light labels, on Audit labels")
    page.in_words("[chance.w_0]", "e^(n − m)·(1 − e)^m")
    page.across("Light labels", lambda n: f'"m = {n - 1}"', by_light("basis.k"), by_light("chance.w"))
    page.step("[theory.labelled]")
    reported("labelled")
