"""The certificate, on one page, and the details behind it."""

from xl_isoquant.core.deconvolution import RATIO_RANGE
from xl_isoquant.core.spike import POOR_FIT
from xl_isoquant.sheets import (
    Book,
    Chart,
    Series,
    Sheet,
    Step,
    as_text,
    first_that_holds,
    plus_minus,
    significant,
)
from xl_isoquant.templates.spike.blends import SOURCES
from xl_isoquant.templates.spike.enrichment import IS_STATED
from xl_isoquant.templates.spike.injections import CLUSTER_NAMES, FITS_CLUSTERS
from xl_isoquant.templates.spike.inputs import CLUSTERS, ROWS, SPIKE_INJECTIONS, TRANSITIONS


def _line(name: str, label: str, text: str, needs: str) -> Step:
    return Step(name, label, f'IF({needs}="","",{text})', text=True)


def _per_cent(value: str, u: str) -> str:
    return plus_minus(f"(100*{value})", f"(100*N({u}))")


def _share(cluster: str, name: str) -> str:
    mean, u = f"[mean_of_{cluster}.mean]", f"[mean_of_{cluster}.sd_mean]"
    return f'IF({mean}="","","{name} "&{_per_cent(mean, u)}&" %. ")'


def certificate(book: Book) -> None:
    sheet = book.report
    conc = plus_minus("[certified.mean]", "([certified.mean]*N([combined.expanded])/100)")
    coverage = 'IF([combined.k]="","no uncertainty yet","k = "&FIXED([combined.k],2)&", about 95 %")'
    enrichment = _per_cent("[given_enrichment]", "[given_u_enrichment]")
    origin = f'IF({IS_STATED},"as typed on Method","injections: "&COUNT([found.enrichment]))'
    shares = "&".join(map(_share, CLUSTERS, CLUSTER_NAMES))
    standard = 'IF([standard_name]="","A natural standard",[standard_name])'
    ions = '[precursor_{0}]&IF([product_{0}]="",""," > "&[product_{0}])'
    masses = '"Natural "&FIXED([given_mass_nat],3,TRUE)&", labelled "&FIXED([given_mass_lab],3,TRUE)&" g/mol"'
    sheet.heading('=IFERROR([compound_lab]&IF([lot]="","",", lot "&[lot]),"")')
    sheet.fields(
        _line(
            "certified_concentration",
            "Concentration",
            f'{conc}&" "&[unit]&" ("&{coverage}&"; blends: "&COUNT([blend.first])&")"',
            "[certified.mean]",
        ),
        _line(
            "certified_against",
            "Against",
            f'{standard}&", "&{as_text("[standard_conc]", 4)}&" "&[unit]',
            "[certified.mean]",
        ),
        _line(
            "certified_enrichment",
            "Enrichment",
            f'{enrichment}&" atom % (k = 1; "&{origin}&")"',
            "[given_enrichment]",
        ),
        _line(
            "certified_clusters",
            "Clusters (k = 1)",
            f'IF({FITS_CLUSTERS},{shares},"Not fitted: taken as one.")',
            "[share_main]",
        ),
        _line("certified_masses", "Molar masses", masses, "[given_mass_lab]"),
        _line("certified_ions", "Ions", f'{ions.format("nat")}&";  "&{ions.format("lab")}', "[mass_nat]"),
    )
    half = len(TRANSITIONS) // 2
    sheet.table("certified_patterns", half, *_abundances("left", "[#]"), *_abundances("right", f"[#]+{half}"))
    sheet.charts(_pattern_chart(), _residual_chart(), lines=11)


def _abundances(side: str, row: str) -> list[Step]:
    """Half of the transitions. Side by side, the two halves leave the certificate on one page."""
    listed = f'INDEX([peak.state],{row})="OK"'
    steps = [Step(f"{side}_name", "Transition", f"INDEX([peak.text],{row})", when=listed, text=True, width=4)]
    for species in ("natural", "labelled"):
        abundance = f"INDEX([{species}.abundance],{row})"
        label = f"{species.capitalize()} abundance"
        steps.append(Step(f"{side}_{species}", label, abundance, when=listed, format="0.00000", width=6))
    return steps


def _pattern_chart() -> Chart:
    series = [
        Series(
            species.capitalize() if kind == "theory" else kind,
            "[@peak.text]",
            f"[@abundances.{species}_{kind}]",
            colour=colour,
        )
        for species, kind, colour in (
            ("natural", "theory", "blue"),
            ("natural", "measured", "sky"),
            ("labelled", "theory", "red"),
            ("labelled", "measured", "orange"),
        )
    ]
    return Chart("Patterns: theory and measured", "", "Abundance", series, "column", y_range=(0, None))


def _residual_chart() -> Chart:
    # An unused series redraws a fitted one: with no points of its own, it would stretch the axis to zero.
    fitted = "MATCH(MAX([found.enrichment]),[found.enrichment],0)"
    squares = f"[@curve.squares_1:squares_{SPIKE_INJECTIONS[-1]}]"
    series = [
        Series(
            f"Injection {n}",
            "100*[@curve.enrichment]",
            f'INDEX({squares},1,IF([found.enrichment#{n}]="",{fitted},{n}))',
            "line",
            colour="blue",
            legend=False,
        )
        for n in SPIKE_INJECTIONS
    ]
    return Chart(
        "Residuals of each injection", "Enrichment (atom %)", "Sum of squares", series, y_range=(0, None)
    )


def details(sheet: Sheet) -> None:
    sheet.heading(
        "Theoretical and measured patterns", "Measured means, scaled to the theoretical pattern's sum."
    )
    sheet.table(
        "abundances",
        len(TRANSITIONS),
        Step("transition", "Transition", "[@peak.text]", text=True, width=5),
        *(
            Step(f"{species}_{kind}", f"{species.capitalize()}, {kind}", cell, format="0.00000", width=6)
            for species in ("natural", "labelled")
            for kind, cell in (("theory", f"[@{species}.abundance]"), ("measured", f"[@measured.{species}]"))
        ),
        Step("in_blends", "Blends", 'IF([@peak.in_blends]=1,"used","")', text=True, width=3),
        when='[@peak.state]="OK"',
    )
    sheet.heading("Uncertainty of the concentration")
    share = 'IF([combined.u]="","",100*[@budget.u]^2/[combined.u]^2)'
    sheet.table(
        "shown_budget",
        len(SOURCES),
        Step("source", "Source", "[@terms.source]", text=True, width=11),
        Step("u", "Standard uncertainty", significant("[@budget.u]", 2), unit="%", width=7),
        Step(
            "df",
            "Degrees of freedom",
            'IF([@budget.u]="","",IF([@budget.df]="","infinite",[@budget.df]))',
            width=7,
        ),
        Step("share", "Share of the variance", share, unit="%", format="0", width=7),
    )
    _advice(sheet)
    sheet.charts(_precision_chart(), _blend_chart(), lines=13)
    _blends(sheet)


def _blends(sheet: Sheet) -> None:
    def of_row(column: str) -> str:
        return f"INDEX([{column}],[@row])"

    (low, high), ratio, state = RATIO_RANGE, of_row("blend.ratio"), of_row("blend.state")
    warning = first_that_holds(
        (f"{of_row('blend.misfit')}>{POOR_FIT}", "a poor fit"),
        (f"OR({ratio}<{low},{ratio}>{high})", f"the ratio is outside {low:g} to {high:g}"),
        otherwise="",
    )
    sheet.heading("Each injection of a blend")
    sheet.table(
        "shown_blends",
        ROWS,
        Step("row", "Row", "SMALL([blend.row],[#])", width=2),
        Step("sample", "Blend", f'IFERROR({of_row("measurements.sample")}&"","")', text=True, width=7),
        Step("ratio", "Natural over labelled", significant(of_row("reverse.ratio"), 4), width=4),
        Step("conc", "Spike", significant(of_row("reverse.conc"), 4), unit="[unit]", width=4),
        Step("mean", "Blend's mean", significant(of_row("blend_mean.mean"), 4), unit="[unit]", width=4),
        Step("remark", "Remark", f'IF({state}="OK",{warning},"left out: "&{state})', text=True, width=11),
        when="[#]<=COUNT([blend.row])",
        used_rows="COUNT([blend.row])",
    )


def _advice(sheet: Sheet) -> None:
    kept = "&".join(f'IF([advice.transitions#{t}]="keep",[peak.text#{t}]&"  ","")' for t in TRANSITIONS)
    sheet.heading(
        "How to use this spike", "Predicted from the noise given on Method, by propagation through the fit."
    )
    sheet.fields(
        _line(
            "advised_ratio",
            "Best blend",
            f'{as_text("[best.spike_per_analyte]", 2)}&" mol of spike per mol of analyte, for an RSD of "'
            f'&{as_text("[best.rsd]", 2)}&" %"',
            "[best.rsd]",
        ),
        _line(
            "advised_range",
            "Within twice that RSD",
            f'"From "&{as_text("(1/[best.high])", 2)}&" to "&{as_text("(1/[best.low])", 2)}&" mol per mol"',
            "[best.rsd]",
        ),
        _line(
            "advised_transitions",
            "Transitions to keep",
            f'{kept}&"(RSD "&{as_text("[advice.rsd#1]", 2)}&" %)"',
            "[advice.rsd#1]",
        ),
    )


def _precision_chart() -> Chart:
    return Chart(
        "Predicted precision",
        "Spike per analyte (mol/mol)",
        "RSD (%)",
        [Series("RSD", "1/[@precision.ratio]", "[@precision.rsd]", "line")],
        log_x=True,
        x_range=(0.01, 100),
        y_range=(0, None),
    )


def _blend_chart() -> Chart:
    ends = "IF([#]=1,0,COUNT([blend.first])+1)"
    limits = [
        Series(
            "± U",
            ends,
            f"[certified.mean]*(1{sign}[combined.expanded]/100)",
            "dashed",
            rows=2,
            colour="grey",
            legend=sign == "+",
        )
        for sign in "+-"
    ]
    injections = Series(
        "Injection",
        'COUNTIF([blend.first],"<="&[@blend.group])',
        "[@reverse.conc]",
        when='[@blend.group]<>""',
    )
    mean = Series("Mean", ends, "[certified.mean]", "line", rows=2, colour="grey")
    return Chart("The blends", "Blend", '="Spike ("&[unit]&")"', [injections, mean, *limits])
