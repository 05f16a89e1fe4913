"""The theoretical patterns in native cells, by another route than the core's.

The core convolves the atoms' distributions. Cells use Newton's identities, which give the coefficients of a
product of polynomials one after another from sums that are linear in the atom counts.
"""

from itertools import product
from string import digits

from xl_isoquant.sheets import (
    EXCLUDED,
    Book,
    Sheet,
    Step,
    faulty,
    first_that_holds,
    substituted,
    words_by_row,
)
from xl_isoquant.templates.spike.formulae import ELEMENTS, ISOTOPES
from xl_isoquant.templates.spike.inputs import CLUSTERS, TRANSITIONS
from xl_isoquant.templates.spike.pieces import LIGHT, READY, SMALLEST, labelled_pattern

_HEAVIEST = 20  # mass units above a fragment's lightest peak
_OFFSETS = range(1, _HEAVIEST + 1)
_FRAGMENTS = list(product(("nat", "lab"), CLUSTERS, ("product", "loss")))
_FORMULAE_OK = '[formulae_state]="OK"'
_HAS_SHARES = 'IF([@peak.state]="",FALSE,[share_main]<>"")'


def audit_theory(book: Book, sheet: Sheet) -> None:
    _patterns(sheet)
    _peaks(sheet)
    _readiness(sheet)
    _basis(sheet)
    _fragments(sheet)
    book.problem_in("Transitions", "peak", "Method, transition")
    book.problem(
        "Transitions together",
        f'AND({_FORMULAE_OK},COUNT([peak.faulty])=0,[method_state]<>"OK")',
        '="Method, transitions: "&[method_state]&"."',
    )


def _row(species: str, cluster: str, part: str) -> int:
    return _FRAGMENTS.index((species, cluster, part)) + 1


def _joint(species: str, cluster: str, kept_mass: str, lost_mass: str) -> str:
    """The product's abundance at one mass times the loss's at another."""
    factors = []
    for part, mass in (("product", kept_mass), ("loss", lost_mass)):
        row = _row(species, cluster, part)
        offset, pattern = f"{mass}-[fragment.first#{row}]", f"[fragment.p_0:p_{_HEAVIEST}#{row}]"
        factors.append(f"IF(AND({offset}>=0,{offset}<={_HEAVIEST}),INDEX({pattern},1,{offset}+1),0)")
    return "*".join(factors)


def _patterns(sheet: Sheet) -> None:
    masses = "[@peak.product]", "[@peak.loss]"
    mixed = "+".join(f"[share_{cluster}]*[@{cluster}]" for cluster in CLUSTERS)
    sheet.heading(
        "The patterns at the transitions",
        "A transition's abundance is the product's at its mass times the neutral loss's at its own. The "
        "clusters' shares are from Audit injections, and the enrichment from Audit enrichment.",
    )
    sheet.table(
        "theory",
        len(TRANSITIONS),
        Step("transition", "Transition", "[@peak.text]", text=True, width=14),
        *(
            Step(
                cluster, f"Natural, cluster {shift:+d} H", _joint("nat", cluster, *masses), source="Section 3"
            )
            for cluster, shift in CLUSTERS.items()
        ),
        Step("pure", "Labelled, if pure", _joint("lab", "main", *masses)),
        Step(
            "natural",
            "Natural",
            mixed,
            when=_HAS_SHARES,
            symbol="N",
            check="[@natural.abundance]",
            scale=SMALLEST,
        ),
        *(
            Step(
                name,
                label,
                f"INDEX([trial.p_1:p_{TRANSITIONS[-1]}#{row}],1,[#])",
                when='[@peak.state]="OK"',
                symbol=symbol,
                check=f"[@{name}.abundance]",
                scale=SMALLEST,
            )
            for row, name, label, symbol in (
                (1, "labelled", "Labelled", "L"),
                (2, "lowered", "Labelled, enrichment less its u", "L′"),
            )
        ),
        when='[@peak.state]="OK"',
    )
    sheet.heading("The labelled pattern at the enrichment, and at the enrichment less its uncertainty")
    lowered = 'IF([u_enrichment]="","",[enrichment_used]-[u_enrichment])'
    sheet.table(
        "trial",
        2,
        Step("enrichment", "Enrichment", f"IF([#]=1,[enrichment_used],{lowered})", when="", symbol="e"),
        *labelled_pattern(),
        when='AND([@enrichment]<>"",[share_main]<>"")',
    )


def _peaks(sheet: Sheet) -> None:
    def number(text: str) -> str:
        point = f'FIND(".",{text})'
        decimal = f"VALUE(LEFT({text},{point}-1))+VALUE(MID({text},{point}+1,99))/10^(LEN({text})-{point})"
        return f'IFERROR(IF({text}="","",IF(ISNUMBER({point}),{decimal},VALUE({text}))),"")'

    def nominal(mass: str, defect: str) -> str:
        return f'IF({mass}="","",IF({mass}=INT({mass}),{mass},ROUND({mass}-{defect},0)))'

    def is_between(mass: str, nominal: str, defect: str) -> str:
        return f"AND({mass}<>{nominal},ABS({mass}-{defect}-{nominal})>0.3)"

    spellings = {" ": "", "->": ">", "→": ">", "/": ">", ",": "."}
    marks = substituted("[@text]", ((digit, "") for digit in digits))
    shapes = 'IF([single_stage],"¦¦.¦","¦>¦.>¦>.¦.>.¦")'
    offset = "[@precursor]-[fragment.first#1]-[fragment.first#2]"
    state = first_that_holds(
        (
            f'OR(COUNT([@first:second])<2,NOT(ISNUMBER(FIND("¦"&[@marks]&"¦",{shapes}))))',
            "write it as 219>133, or as 219 if there is no product ion",
        ),
        (
            f"OR({is_between('[@first]', '[@precursor]', '[precursor_defect]')},"
            f"{is_between('[@second]', '[@product]', '[product_defect]')})",
            "it lies between two peaks; type nominal masses",
        ),
        (f"OR([@loss]<0,{offset}<-2,{offset}>={_HEAVIEST})", "it misses the formula's pattern"),
        ("COUNTIFS([precursor],[@precursor],[product],[@product])>1", "it is listed twice"),
    )
    defects = "SUMPRODUCT([atoms.n_{}_nat],[element.defect])"
    typed, answer = "[@transitions.transition]", "TRIM([@transitions.in_blends])"
    sheet.heading(
        "The transitions as nominal masses", "A mass with decimals is rounded less its mass defect."
    )
    sheet.fields(
        Step("precursor_defect", "Mass defect of the precursor", defects.format("precursor")),
        Step(
            "product_defect",
            "Of the product",
            f"IF([single_stage],[precursor_defect],{defects.format('product')})",
        ),
        when=_FORMULAE_OK,
    )
    sheet.table(
        "peak",
        len(TRANSITIONS),
        Step(
            "text",
            "Transition",
            f'IFERROR({substituted(typed, spellings.items())},"?")',
            when="",
            text=True,
            width=14,
        ),
        Step("marks", "Without its digits", marks),
        Step("left", "Before >", 'LEFT([@text],FIND(">",[@text]&">")-1)'),
        Step("right", "After >", "IF([single_stage],[@left],MID([@text],LEN([@left])+2,99))"),
        Step("first", "First mass", number("[@left]")),
        Step("second", "Second mass", number("[@right]")),
        Step("precursor", "Precursor", nominal("[@first]", "[precursor_defect]")),
        Step("product", "Product", nominal("[@second]", "[product_defect]")),
        Step("loss", "Loss", 'IF(COUNT([@precursor:product])=2,[@precursor]-[@product],"")'),
        Step(
            "in_blends",
            "Used for the blends",
            f'IFERROR(IF({answer}="no",0,IF(OR({answer}="",{answer}="yes"),1,"")),"")',
        ),
        Step("state", "Understood?", f'IF([@in_blends]="","type yes or no beside it",{state})', text=True),
        faulty(EXCLUDED),
        when=f'AND({_FORMULAE_OK},[@text]<>"")',
    )


def _readiness(sheet: Sheet) -> None:
    def misses(column: str, species: str) -> str:
        rows = (_row(species, "main", part) for part in ("product", "loss"))
        strongest = "*".join(f"MAX([fragment.p_0:p_{_HEAVIEST}#{row}])" for row in rows)
        return f"MAX([theory.{column}])<0.5*{strongest}"

    def is_impossible(cluster: str) -> str:
        hydrogens = (f"[content.f_{_row('lab', cluster, part)}#2]" for part in ("product", "loss"))
        return f'AND([fit_{cluster}]="yes",MIN({",".join(hydrogens)})<0)'

    def is_unseen(cluster: str) -> str:
        return f'AND([fit_{cluster}]="yes",MAX([theory.{cluster}])<0.5*MAX([theory.main]))'

    state = first_that_holds(
        (f"OR(NOT({_FORMULAE_OK}),COUNT([peak.faulty])>0)", "a formula or a transition is wrong"),
        ("SUM([peak.in_blends])<2", "list two at least for the blends"),
        (misses("main", "nat"), "they miss the natural ion's strongest peak; check its formula"),
        (misses("pure", "lab"), "they miss the labelled ion's strongest peak; check its formula"),
        (
            f"OR({is_impossible('minus')},{is_impossible('plus')})",
            "no unlabelled H can move; fit no such cluster",
        ),
        (f"OR({is_unseen('minus')},{is_unseen('plus')})", "list the strongest peak of each cluster to fit"),
    )
    sheet.fields(
        Step(
            "method_state", "Formulae and transitions fit together", f'IFERROR({state},"an error")', text=True
        )
    )


def _basis(sheet: Sheet) -> None:
    size, lost = len(LIGHT), "([positions]-[kept_positions])"

    def term(j: int) -> Step:
        kept_mass, lost_mass = f"[@product]+{j}*[label_step]", f"[@loss]+([@light]-{j})*[label_step]"
        joint = "+".join(f"[share_{c}]*{_joint('lab', c, kept_mass, lost_mass)}" for c in CLUSTERS)
        possible = f"AND({j}<=[kept_positions],{j}<=[@light],[@light]-{j}<={lost})"
        return Step(
            f"j_{j}",
            f"{j} of them in the product",
            f"COMBIN([kept_positions],{j})*COMBIN({lost},[@light]-{j})*({joint})",
            when=f'IF([@light]="",FALSE,{possible})',
        )

    last = LIGHT[-1]
    sheet.heading(
        "The labelled pattern as a polynomial",
        "Dm is the abundance from molecules with m light positions, summed over the ways to place them. At "
        "enrichment e the pattern is Σ Dm·e^(n−m)·(1−e)^m.",
    )
    sheet.table(
        "basis",
        len(TRANSITIONS),
        *(
            Step(f"d_{m}", f"{m} light", f"N(INDEX([term.total],{size}*([#]-1)+{m + 1}))", symbol=f"D{m}")
            for m in LIGHT
        ),
        *(Step(f"slope_{m}", "For the derivative", f"{m}*[@d_{m}]", symbol=f"{m}·D{m}") for m in LIGHT[1:]),
        when=_HAS_SHARES,
    )
    sheet.heading("Its terms", "Light positions fall in the product or in the loss.")
    transition, light = f"INT(([#]-1)/{size})+1", f"MOD([#]-1,{size})"
    sheet.table(
        "term",
        size * len(TRANSITIONS),
        Step("transition", "Transition's number", transition),
        Step("light", "Light positions", light, symbol="m"),
        *(Step(n, n.capitalize(), f"INDEX([peak.{n}],[@transition])") for n in ("product", "loss")),
        Step("total", "Sum", f"SUM([@j_0:j_{last}])", symbol="Dm"),
        *map(term, LIGHT),
        when=f'AND({READY},[share_main]<>"",{light}<=[positions],INDEX([peak.state],{transition})="OK")',
    )


def _fragments(sheet: Sheet) -> None:
    def content(species: str, cluster: str, part: str) -> str:
        precursor, kept = f"[@atoms.n_precursor_{species}]", f"[@atoms.n_product_{species}]"
        shift = f'IF([@element.symbol]="H",{CLUSTERS[cluster]},0)'
        if part == "product":
            return f"IF([single_stage],{precursor},{kept})+{shift}"
        return f"IF([single_stage],0,{precursor}-{kept}-{shift})"

    def coefficient(k: int) -> str:
        return f"({'+'.join(f'[@s_{j}]*[@p_{k - j}]' for j in range(1, k + 1))})/{k}"

    def power_sum(j: int) -> str:
        earlier = "".join(f"-[@element.a_{i}]*[@s_{j - i}]" for i in ISOTOPES[1:] if i < j)
        return f"({f'{j}*[@element.a_{j}]' if j in ISOTOPES else 0}{earlier})/[@element.a_0]"

    names = [
        f"{'Natural' if species == 'nat' else 'Labelled'} {part}, {CLUSTERS[cluster]:+d} H"
        for species, cluster, part in _FRAGMENTS
    ]
    counts = f"INDEX([content.f_1:f_{len(_FRAGMENTS)}],0,[#])"
    all_labels, kept_labels = (
        f"SUMPRODUCT([atoms.l_{p}_lab],[element.label])" for p in ("precursor", "product")
    )
    in_product = f"IF([single_stage],{all_labels},{kept_labels})"
    labels = f"IF([#]<={len(_FRAGMENTS) // 2},0,IF(MOD([#],2)=1,{in_product},{all_labels}-{in_product}))"
    sheet.heading(
        "The pattern of each product and loss",
        "With its labels all heavy. p0 is the chance that every other atom is the lightest isotope. By "
        "Newton's identities, k·pk = s1·p(k−1) + s2·p(k−2) + … + sk·p0, where sj sums the atoms' own sj.",
    )
    sheet.table(
        "fragment",
        len(_FRAGMENTS),
        Step("name", "Fragment", words_by_row(*names), text=True, width=22),
        Step("first", "Lightest mass", f"SUMPRODUCT({counts},[element.lightest])+{labels}"),
        Step("p_0", "Abundance there", f"EXP(SUMPRODUCT({counts},[element.log]))", symbol="p0"),
        *(Step(f"p_{k}", f"+ {k}", coefficient(k), symbol=f"p{k}") for k in _OFFSETS),
        *(
            Step(f"s_{j}", f"Sum {j}", f"SUMPRODUCT({counts},[power.s_{j}])", symbol=f"s{j}")
            for j in _OFFSETS
        ),
        when=_FORMULAE_OK,
    )
    element = Step("symbol", "Element", "[@element.symbol]", text=True)
    sheet.heading("Their unlabelled atoms")
    columns = (
        Step(f"f_{n}", name, content(*f))
        for n, (name, f) in enumerate(zip(names, _FRAGMENTS, strict=True), 1)
    )
    sheet.table("content", len(ELEMENTS), element, *columns, when=_FORMULAE_OK)
    sheet.heading(
        "One atom's sums", "a0·sj = j·aj − a1·s(j−1) − a2·s(j−2) − …, from the element's abundances."
    )
    sums = (Step(f"s_{j}", f"Sum {j}", power_sum(j), symbol=f"s{j}") for j in _OFFSETS)
    sheet.table("power", len(ELEMENTS), element, *sums)
