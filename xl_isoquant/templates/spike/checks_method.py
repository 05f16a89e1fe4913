"""The first part of the sheet Checks: whether the formulae and the transitions can be used."""

from xl_isoquant.sheets import Book, Sheet, Step, faulty, first_that_holds
from xl_isoquant.templates.spike.audit_fragments import HEAVIEST, fragment_row
from xl_isoquant.templates.spike.inputs import ENRICHMENT, FORMULAE, MOST_LABELS, TRANSITIONS
from xl_isoquant.templates.spike.workings_formulae import LONGEST

_PARTS = ("product", "loss")


def checks_method(book: Book) -> None:
    _formulae(book.checks)
    _transitions(book.checks)
    _together(book.checks)
    book.problem_in("Formulae", "understood", "Method,", named_by="formula.name")
    book.problem(
        "Formulae together",
        "AND(COUNT([understood.faulty])=0,NOT([formulae_fit]))",
        '="Method, formulae: "&[formulae_state]&"."',
    )
    book.problem_in("Transitions", "listed", "Method transitions, row")
    book.problem(
        "Transitions together",
        "AND([formulae_fit],COUNT([listed.faulty])=0,NOT([ready]))",
        '="Method transitions: "&[method_state]&"."',
    )


def _formulae(sheet: Sheet) -> None:
    is_precursor, is_compound = "OR([#]=1,[#]=3)", "[#]>4"
    typed, sign, known = "[@formula.typed]", "[@formula.sign]", "[@formula.known]"
    alone = first_that_holds(
        (f'AND({typed}="",OR({is_precursor},{is_compound}))', "type its formula"),
        (f'{typed}=""', "OK"),
        (
            f"OR(LEN([@formula.body])>{LONGEST},{known}=0,{known}<>[@formula.read])",
            "write a plain formula, such as C14[13C]H23O-. The sheet About says what this template can read",
        ),
        (
            f'AND({is_precursor},{sign}="")',
            "give the ion's formula with its sign, not the neutral compound's",
        ),
        (f'AND({is_compound},{sign}<>"")', "give the formula of the neutral compound, not that of its ion"),
        (
            f'AND({sign}<>"",{sign}<>[formula.sign#1])',
            "its sign differs from that of the natural precursor ion",
        ),
    )
    together = first_that_holds(
        ("COUNT([understood.faulty])>0", "one of them cannot be read"),
        ('([formula.body#2]="")<>([formula.body#4]="")', "give both product ions, or neither of them"),
        ("OR([n_labels]=0,SUM([atoms.l_compound_lab])=0)", "mark the labels, for example as D or [13C]"),
        (
            "SUM([atoms.unlike])>0",
            "the labelled formulae must equal the natural ones, except for their labels",
        ),
        ("SUM([atoms.beyond])>0", "the product ion has atoms that its precursor does not have"),
        (f"[n_labels]>{MOST_LABELS}", f"this template takes no more than {MOST_LABELS} labels"),
        ("[label_step]<>INT([label_step])", "this template cannot mix labels of 1 and of 2 mass units"),
    )
    sheet.heading("The formulae", "The sheet Workings formulae reads them.")
    sheet.table(
        "understood",
        len(FORMULAE),
        Step("name", "Formula", "[@formula.name]", text=True, width=24),
        Step("state", "Can it be read?", alone, text=True, width=40),
        faulty(),
    )
    sheet.fields(
        Step("formulae_state", "Do the formulae fit together?", together, text=True),
        Step("formulae_fit", "Can they be used?", '[formulae_state]="OK"'),
    )


def _transitions(sheet: Sheet) -> None:
    def is_between(typed: str, ion: str) -> str:
        mass, nominal = f"[@peak.{typed}]", f"[@peak.{ion}]"
        return f"AND({mass}<>{nominal},ABS({mass}-[{ion}_defect]-{nominal})>0.3)"

    shapes = 'IF([single_stage],"¦¦.¦","¦>¦.>¦>.¦.>.¦")'
    offset = "[@peak.precursor]-[fragment.first#1]-[fragment.first#2]"
    state = first_that_holds(
        ('[@peak.in_blends]=""', "type yes or no beside it"),
        (
            f'OR(COUNT([@peak.first:second])<2,NOT(ISNUMBER(FIND("¦"&[@peak.marks]&"¦",{shapes}))))',
            "write it as 219>133, or as 219 if there is no product ion",
        ),
        (
            f"OR({is_between('first', 'precursor')},{is_between('second', 'product')})",
            "its mass lies between two peaks. Type nominal masses",
        ),
        (
            f"OR([@peak.loss]<0,{offset}<-2,{offset}>={HEAVIEST})",
            "the formulae give no peak near these masses",
        ),
        (
            "COUNTIFS([peak.precursor],[@peak.precursor],[peak.product],[@peak.product])>1",
            "it is listed twice",
        ),
    )
    sheet.heading("The transitions", "The rows are those of Method transitions.")
    sheet.table(
        "listed",
        len(TRANSITIONS),
        Step("text", "Transition", "[@peak.text]", text=True),
        Step("state", "Can it be used?", state, text=True),
        faulty(),
        when='AND([formulae_fit],[@peak.text]<>"")',
    )


def _together(sheet: Sheet) -> None:
    def misses(column: str, species: str) -> str:
        rows = (fragment_row(species, "main", part) for part in _PARTS)
        strongest = "*".join(f"MAX([fragment.p_0:p_{HEAVIEST}#{row}])" for row in rows)
        return f"MAX([theory.{column}])<0.5*{strongest}"

    def is_impossible(cluster: str) -> str:
        hydrogens = (f"[content.n_{fragment_row('lab', cluster, part)}#2]" for part in _PARTS)
        return f'AND([fit_{cluster}]="yes",MIN({",".join(hydrogens)})<0)'

    def is_unseen(cluster: str) -> str:
        return f'AND([fit_{cluster}]="yes",MAX([theory.{cluster}])<0.5*MAX([theory.main]))'

    missed = "the strongest peak of the {} ion is not listed. Add it, or check that ion's formula"
    state = first_that_holds(
        ("OR(NOT([formulae_fit]),COUNT([listed.faulty])>0)", "a formula or a transition is wrong"),
        ("SUM([peak.in_blends])<2", "list at least two transitions that the blends use"),
        (misses("main", "nat"), missed.format("natural")),
        (misses("pure", "lab"), missed.format("labelled")),
        otherwise="=[clusters_state]",
    )
    clusters = first_that_holds(
        (
            f"OR({is_impossible('minus')},{is_impossible('plus')})",
            "the ions have no unlabelled H that could form the cluster. On Method, choose not to fit it",
        ),
        (
            f"OR({is_unseen('minus')},{is_unseen('plus')})",
            "list the strongest peak of each cluster that is to be fitted",
        ),
    )
    sheet.heading("The method as a whole")
    sheet.fields(
        Step("clusters_state", "Can the clusters be seen?", clusters, text=True, when="[formulae_fit]"),
        Step(
            "method_state",
            "Do the transitions suit the formulae?",
            f'IFERROR({state},"a cell holds a value that cannot be used")',
            text=True,
        ),
        Step("ready", "Can the method be used?", '[method_state]="OK"'),
        Step(
            "fits_clusters",
            "Is a second cluster fitted?",
            'OR([fit_minus]="yes",[fit_plus]="yes")',
            symbol="clusters are fitted",
        ),
        Step(
            "is_stated",
            "Is the enrichment typed in?",
            ENRICHMENT.accepts("[stated_enrichment]"),
            symbol="e is typed in",
        ),
    )
