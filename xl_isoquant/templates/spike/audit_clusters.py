"""The sheet Audit clusters: the share of each cluster in the injections of the natural standard."""

from itertools import combinations_with_replacement

from xl_isoquant.sheets import Sheet, Step
from xl_isoquant.templates.spike.audit_injections import AREAS, SAMPLE, TOTAL, mean_steps, misfit
from xl_isoquant.templates.spike.audit_patterns import SMALLEST
from xl_isoquant.templates.spike.inputs import CLUSTERS, NATURAL, ROWS, TRANSITIONS, across

COFACTORS = {
    "mm": "[s_ff]*[s_gg]-[s_fg]^2",
    "mf": "[s_mg]*[s_fg]-[s_mf]*[s_gg]",
    "mg": "[s_mf]*[s_fg]-[s_mg]*[s_ff]",
    "ff": "[s_mm]*[s_gg]-[s_mg]^2",
    "fg": "[s_mf]*[s_mg]-[s_mm]*[s_fg]",
    "gg": "[s_mm]*[s_ff]-[s_mf]^2",
}


def audit_clusters(sheet: Sheet) -> None:
    for part in (_normal_equations, _cluster_fits, _shares):
        part(sheet)


def _normal_equations(sheet: Sheet) -> None:
    def products(first: str, second: str) -> Step:
        letters = CLUSTERS[first].letter + CLUSTERS[second].letter
        formula = f"SUMPRODUCT({across(f'pure_{first}.t')},{across(f'pure_{second}.t')})"
        if first == second != "main":
            formula = f'IF([fit_{first}]="yes",{formula},1)'
        label = f"Pattern {letters[0]} times pattern {letters[1]}"
        return Step(f"s_{letters.lower()}", label, formula, symbol=f"S_{letters}")

    sheet.heading(
        "The patterns of the clusters",
        "They are from Audit patterns. A cluster that is not fitted has a pattern of zeros, and 1 as its sum "
        "of squares, so that it drops out of the equations.",
    )
    for name, cluster in CLUSTERS.items():
        abundance = "{}" if name == "main" else f'IF([fit_{name}]="yes",{{}},0)'
        columns = (
            Step(
                f"t_{t}",
                f"{cluster.label}, abundance {t}",
                abundance.format(f"[theory.{name}#{t}]"),
                when=f'AND([ready],[listed.state#{t}]="OK")',
                symbol=f"{cluster.letter}{t}",
            )
            for t in TRANSITIONS
        )
        sheet.table(f"pure_{name}", 1, *columns)
    sheet.heading(
        "Their normal equations", "The cofactors and the determinant give the inverse of the matrix S."
    )
    sheet.fields(
        *(products(*pair) for pair in combinations_with_replacement(CLUSTERS, 2)),
        *(
            Step(f"c_{pair}", f"Cofactor of S_{pair.upper()}", formula, symbol=f"C_{pair.upper()}")
            for pair, formula in COFACTORS.items()
        ),
        Step("cluster_determinant", "Determinant", "[s_mm]*[c_mm]+[s_mf]*[c_mf]+[s_mg]*[c_mg]", symbol="D_c"),
        when="[ready]",
    )


def _cluster_fits(sheet: Sheet) -> None:
    def times_measured(name: str) -> Step:
        _, label, letter = CLUSTERS[name]
        formula = f"SUMPRODUCT({across(f'pure_{name}.t')},{AREAS})/{TOTAL}"
        return Step(f"b_{name}", f"{label} times measured", formula, symbol=f"S_{letter}y")

    def amount(name: str) -> Step:
        _, label, letter = CLUSTERS[name]
        pairs = {other: "".join(sorted(letter + c.letter, key="MFG".index)) for other, c in CLUSTERS.items()}
        terms = "+".join(f"[c_{pair.lower()}]*[@b_{other}]" for other, pair in pairs.items())
        formula = f"({terms})/[cluster_determinant]"
        return Step(f"x_{name}", f"{label}, as fitted", formula, symbol=f"x_{letter}", source="Section 3.1")

    def share(name: str) -> Step:
        is_fitted = "[fits_clusters]" if name == "main" else f'[fit_{name}]="yes"'
        return Step(
            name,
            f"{CLUSTERS[name].label}, share",
            f"[@x_{name}]/([@x_main]+[@x_minus]+[@x_plus])",
            when=f'AND([@natural_fit.state]="OK",{is_fitted})',
            symbol=f"g_{CLUSTERS[name].letter}",
            check=f"[@clusters.{name}]",
            scale=SMALLEST,
        )

    explained = "+".join(f"[@x_{name}]*[@b_{name}]" for name in CLUSTERS)
    sheet.heading("The clusters in each injection of the natural standard", "The rows are those of Data.")
    sheet.table(
        "cluster",
        ROWS,
        SAMPLE,
        *map(times_measured, CLUSTERS),
        *map(amount, CLUSTERS),
        misfit(explained, "[@area.yy]"),
        *map(share, CLUSTERS),
        when=f'AND([@taken.role]="{NATURAL}",[can_fit_clusters])',
    )


def _shares(sheet: Sheet) -> None:
    def fitted(name: str) -> str:
        return f'IF([share_total]="","",MAX(0,N([{name}_mean]))/[share_total])'

    for name, (_, label, letter) in CLUSTERS.items():
        sheet.heading(f"{label}: its mean share")
        sheet.fields(
            *mean_steps(
                name,
                f"[cluster.{name}]",
                f"g_{letter}",
                f"ḡ_{letter}",
                f"mean_of_{name}",
                SMALLEST,
                near_zero=SMALLEST,
            )
        )
    sheet.heading("The shares that are used", "A negative mean counts as zero.")
    sheet.fields(
        Step(
            "share_total",
            "Sum of the means",
            "+".join(f"MAX(0,N([{name}_mean]))" for name in CLUSTERS),
            when='[main_mean]<>""',
            symbol="g_sum",
        ),
        *(
            Step(
                f"share_{name}",
                label,
                f"IF([fits_clusters],{fitted(name)},{int(not shift)})",
                symbol=f"f_{letter}",
            )
            for name, (shift, label, letter) in CLUSTERS.items()
        ),
        when="[ready]",
    )
