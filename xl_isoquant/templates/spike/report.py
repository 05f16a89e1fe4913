"""The Report: the certificate, on one page."""

from xl_isoquant.sheets import Book, Chart, Series, Step, counted, first_that_holds, once
from xl_isoquant.steps.rounding import as_text, plus_minus
from xl_isoquant.templates.spike.inputs import CLUSTERS, TRANSITIONS

HALF = len(TRANSITIONS) // 2  # the transitions stand in two halves, side by side


def line(name: str, label: str, words: str, needs: str, lines: int = 1) -> Step:
    """A line of a Report, which is blank until `needs` has a value."""
    return Step(name, label, f'IF({needs}="","",{words})', text=True, lines=lines)


def _doubted(*doubts: str, warned: str) -> str:
    """The words that end a result's line, from the first of these fields that holds a doubt."""
    cases = [(f'[{doubt}]<>""', f"=[{doubt}]") for doubt in doubts]
    doubt = once("Its doubt", first_that_holds(*cases, (f"[{warned}]=TRUE", "see Cautions"), otherwise=""))
    return f'IF({doubt}="",""," Doubtful: "&{doubt}&".")'


def report(book: Book) -> None:
    sheet = book.report
    book.covered = '"the certified values and the patterns"'
    sheet.heading(
        '="Certified values"&IF([compound_lab]="",""," of "&[compound_lab])&IF([lot]="","",", lot "&[lot])'
    )
    sheet.fields(*_concentration(), *_isotopes())
    sheet.charts(_pattern_chart(), lines=13)
    sheet.heading("Theoretical patterns")
    sheet.table(
        "certified_patterns",
        HALF,
        *_abundances("left", 0),
        *_abundances("right", HALF),
    )


def _concentration() -> list[Step]:
    conc = plus_minus("[certified.mean]", "[certified.mean]*N([combined.expanded])/100")
    coverage = (
        'IF([combined.k]="",", with no uncertainty yet",'
        '" (k = "&FIXED([combined.k],2,TRUE)&", for about 95 % coverage)")'
    )
    blends = 'IF([conc_n]=1,"It is from 1 blend.","It is the mean of "&[conc_n]&" blends.")'
    doubt = _doubted("conc_doubt", "enrichment_doubt", "pattern_doubt", warned="warned_conc")
    standard = 'IF([standard_name]="","A natural standard",[standard_name])'
    return [
        line(
            "certified_concentration",
            "Concentration",
            f'{conc}&" "&[unit]&{coverage}&". "&{blends}&{doubt}',
            "[certified.mean]",
            lines=2,
        ),
        line(
            "certified_against",
            "Measured against",
            f'{standard}&", at "&{as_text("[standard_conc]", 4)}&" "&[unit]&"."',
            "[certified.mean]",
        ),
    ]


def _per_cent(value: str, u: str) -> str:
    return plus_minus(f'IF({value}="","",100*{value})', f"100*N({u})")


def _isotopes() -> list[Step]:
    def share(name: str, words: str) -> str:
        mean, u = f"[mean_of_{name}.mean]", f"[mean_of_{name}.sd_mean]"
        return f'IF({mean}="","",{words.format(_per_cent(mean, u))})'

    def ions(species: str) -> str:
        return f'[precursor_{species}]&IF([product_{species}]="",""," > "&[product_{species}])'

    enrichment = _per_cent("[given_enrichment]", "[given_u_enrichment]")
    origin = (
        f'IF([is_stated],"It was typed on Method","It is from "&{counted("[enrichment_n]", "injection")})'
    )
    words = (
        '"The main cluster has "&{}&" %"',
        '", that with one H fewer has "&{}&" %"',
        '", that with one H more has "&{}&" %"',
    )
    shares = "&".join(map(share, CLUSTERS, words))
    natural, labelled = (f"FIXED([given_mass_{species}],3,TRUE)" for species in ("nat", "lab"))
    return [
        line(
            "certified_enrichment",
            "Enrichment",
            f'{enrichment}&" atom % (k = 1). "&{origin}&"."&'
            + _doubted("enrichment_doubt", warned="warned_enrichment"),
            "[given_enrichment]",
        ),
        line(
            "certified_clusters",
            "Clusters",
            f'IF([fits_clusters],{shares}&" (k = 1).","No second cluster was fitted.")'
            f"&{_doubted('pattern_doubt', warned='warned_clusters')}",
            "[share_main]",
        ),
        line(
            "certified_masses",
            "Molar masses",
            f'"The natural compound has "&{natural}&" g/mol, and the labelled one has "&{labelled}&" g/mol."',
            "[given_mass_lab]",
        ),
        line(
            "certified_ions",
            "Ions",
            f'{ions("nat")}&" (natural) and "&{ions("lab")}&" (labelled)"',
            "[mass_nat]",
        ),
    ]


def _abundances(side: str, before: int) -> list[Step]:
    """Half of the transitions. The second half has a header only if it has a row."""

    def title(words: str) -> str:
        return f'=IF(COUNT([certified_patterns.{side}_number])>0,"{words}","")' if before else words

    row = f"[#]+{before}" if before else "[#]"
    listed = f'INDEX([listed.state],{row})="OK"'
    return [
        Step(f"{side}_number", title("No."), row, when=listed, width=2),
        Step(
            f"{side}_name", title("Transition"), f"INDEX([peak.text],{row})", when=listed, text=True, width=4
        ),
        *(
            Step(
                f"{side}_{species}",
                title(f"{species.capitalize()} abundance"),
                f"INDEX([{species}.abundance],{row})",
                when=listed,
                format="0.00000",
                width=5,
            )
            for species in ("natural", "labelled")
        ),
    ]


def _pattern_chart() -> Chart:
    series = [
        Series("Natural, theoretical", "[#]-0.27", "[@natural.abundance]", "bars", colour="blue"),
        Series("Natural, measured", "[#]-0.09", "[@measured.natural]", "bars", colour="sky"),
        Series("Labelled, theoretical", "[#]+0.09", "[@labelled.abundance]", "bars", colour="red"),
        Series("Labelled, measured", "[#]+0.27", "[@measured.labelled]", "bars", colour="orange"),
    ]
    title = (
        '=IF(COUNT([theory.natural])=0,"There is no pattern to draw yet","Theoretical and measured patterns")'
    )
    return Chart(title, "Transition, as numbered below", "Abundance", series, whole_x=True, y_range=(0, None))
