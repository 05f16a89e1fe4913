"""The sheet Checks: which inputs and correlations can be used, and whether the equation can be read."""

from xl_isoquant.sheets import (
    NON_NEGATIVE,
    Book,
    Step,
    filled,
    first_fault,
    first_that_holds,
    optional,
    row_state,
)
from xl_isoquant.steps.coverage.settings import CERTIFICATE_FACTOR
from xl_isoquant.templates.model.inputs import (
    CALCULATED_AS,
    DISTRIBUTION,
    EXPANDED,
    FRACTION,
    FREEDOM,
    HALF_WIDTH,
    QUANTITIES,
    STATED_AS,
)
from xl_isoquant.templates.model.rules import NONE
from xl_isoquant.templates.model.workings import position


def checks(book: Book) -> None:
    for part in (_progress, _quantities, _shown_as_per_cent, _correlations, _equation):
        part(book)


def _progress(book: Book) -> None:
    operations = book.rows["operations"]
    last_word = f"[words.start#{2 * operations}]"
    too_long = f'OR(COUNT([words.rank])>{operations},IF({last_word}="",FALSE,{last_word}<LEN([text])))'
    complete = "COUNT([known.u])>0,COUNT([quantity_state.faulty],[pair_state.faulty])=0"
    readable = "AND([ready],[refused]<>TRUE,NOT([too_long]),COUNT([words.faulty])=0)"
    possible = "N([terms_sum])>=-1E6*N([rounding])"
    book.checks.heading("How far can the calculation go?")
    book.checks.fields(
        Step("ready", "Is the input complete?", f'AND([text]<>"",{complete},[settings_valid])'),
        Step("refused", "Does the add-in refuse it?", 'AND([ready],[gum.value]="")', from_core=True),
        Step("refusal", "The add-in's reason", 'IF([refused]=TRUE,[gum.note],"")', text=True, from_core=True),
        Step("too_long", "Is the equation too long for this workbook?", too_long),
        Step("readable", "Can the equation be read?", readable),
        Step("has_value", "Does it have a value?", "ISNUMBER([last_value])"),
        Step(
            "has_variance",
            "Does it have a variance?",
            f'AND([has_value],COUNTIF([parts.part],"{NONE}")=0,{possible})',
        ),
    )


def _quantities(book: Book) -> None:
    value, typed, stated, k, shape, df, calculated, basis = (
        f"[@quantities.{name}]"
        for name in (
            "value",
            "uncertainty",
            "stated_as",
            "k",
            "distribution",
            "df",
            "calculated",
            "calculated_as",
        )
    )
    in_use = f"{filled('[@quantities.name:calculated_as]')}>0"
    by_formula = first_fault(
        (f'{typed}<>""', "fill either Uncertainty or the last two columns, and not both"),
        (
            f"NOT({NON_NEGATIVE.accepts(calculated)})",
            "its calculated uncertainty must be zero or a positive number",
        ),
        (
            f"NOT({CALCULATED_AS.accepts(basis)})",
            "choose in the last column what its calculated uncertainty is",
        ),
        (
            f'AND({basis}="{FRACTION}",{calculated}>1)',
            "a fraction above 1 is over 100 %, so divide per cent by 100",
        ),
    )
    amount = first_fault(
        ('AND([@by_formula]<>"",[@by_formula]<>"OK")', "=[@by_formula]"),
        (
            f'LEFT({typed},1)="="',
            "the column Uncertainty takes no formula, so put it in the column Or calculated",
        ),
        (
            'IF([@entered.number]="",TRUE,[@entered.number]<0)',
            "type its uncertainty as a number such as 1.25, or as 1%",
        ),
        (f'AND([@entered.whole]<>"",{value}=0)', "a value of zero has no relative uncertainty"),
    )
    limited = f'OR({shape}="rectangular",{shape}="triangular",{shape}="arcsine")'
    kind = first_fault(
        (f"NOT({optional(STATED_AS, stated)})", "choose from the list how its uncertainty is stated"),
        (f"NOT({optional(DISTRIBUTION, shape)})", "choose its distribution from the list"),
        (
            f'AND({stated}="{HALF_WIDTH}",NOT({limited}))',
            "for a half-width, choose rectangular, triangular or arcsine",
        ),
    )
    state = row_state(
        in_use,
        ('[@entered.name]=""', "give its name"),
        (f"{position('[@entered.name]', '[names]')}<[#]", "a row above has the same name"),
        (f"NOT(ISNUMBER({value}))", "type its value as a number"),
        ('[@amount]<>"OK"', "=[@amount]"),
        ('[@kind]<>"OK"', "=[@kind]"),
        (f'AND({stated}="{EXPANDED}",NOT({CERTIFICATE_FACTOR.accepts(k)}))', "give k, from 1 to 20"),
        (f'AND({stated}<>"{EXPANDED}",{k}<>"")', "it has a k, so choose expanded, or clear the k"),
        (f"NOT({optional(FREEDOM, df)})", "its degrees of freedom must be 1 or more, or empty"),
    )
    book.checks.heading("Each input", "The rows are those of Data.")
    book.checks.table(
        "quantity_state",
        QUANTITIES,
        Step(
            "by_formula",
            "Its calculated uncertainty",
            by_formula,
            text=True,
            when=f'{calculated}&{basis}<>""',
        ),
        Step("amount", "Its uncertainty", amount, text=True),
        Step("kind", "How that is stated", kind, text=True),
        *state,
        Step("usable", "Row, if it can be used", "[#]", when='[@state]="OK"'),
        when=in_use,
    )
    book.problem_in("Each input", "quantity_state", "Data, row")


def _shown_as_per_cent(book: Book) -> None:
    """Cutting or pasting can take the text format from an uncertainty's cell. It then shows 0.01 as 1%.

    CELL is volatile, so nothing that a call takes may depend on it.
    """
    shown = 'LEFT(CELL("format",INDEX([typed quantities.uncertainty],[#]+1)),1)'
    row = Step("row", "Row, if so", f'IFERROR(IF({shown}="P",[#],""),"")')
    book.copy.heading("Is an uncertainty on Data a number that is only shown as a percentage?")
    book.copy.table("per_cent", QUANTITIES, row, when="ISNUMBER([@quantities.uncertainty])")
    book.problem(
        "Percentages",
        "COUNT([per_cent.row])>0",
        '="Data, row "&MIN([per_cent.row])&": its uncertainty is shown as a percentage, but is read as a '
        'plain number. Type it again with the word rel after it, such as 1% rel."',
    )


def _correlations(book: Book) -> None:
    r = "[@correlations.coefficient]"
    state = row_state(
        '[@pair.key]<>""',
        ("COUNT([@pair.first:second])<2", "name two of the inputs on Data"),
        ("[@pair.first]=[@pair.second]", "name two different inputs"),
        (f"IF(ISNUMBER({r}),ABS({r})>1,TRUE)", "type a coefficient from -1 to 1"),
        ("MATCH([@pair.key],[pair.key],0)<[#]", "a row above has the same pair"),
    )
    book.checks.heading("Each correlation", "The rows are those of Data correlations.")
    book.checks.table("pair_state", book.rows["correlations"], *state)
    book.problem_in("Each correlation", "pair_state", "Data correlations, row")


def _equation(book: Book) -> None:
    book.problem("Any equation", '[text]=""', "Method equation: type the measurement equation.")
    book.problem(
        "Any input", f"{filled('[quantities.name:calculated_as]')}=0", "Data: list the equation's inputs."
    )
    book.problem(
        "The length of the equation",
        "[too_long]",
        "The equation is too long for this workbook. Choose More rows on the Isoquant ribbon, or save and "
        f"run: xl-isoquant upgrade THIS.xlsx -o NEW.xlsx --rows {2 * book.rows['operations']}",
    )
    word = "INDEX([words.word],MIN([words.faulty]))"
    reason = first_that_holds(
        (
            "[refused]=TRUE",
            '=IF(LEFT([refusal],6)="model,","Method equation"&MID([refusal],6,999),[refusal])',
        ),
        ("COUNT([words.faulty])>0", f'="Method equation: the workbook cannot read it at """&{word}&"""."'),
        otherwise="With these inputs, the equation has no value or no slope.",
    )
    book.problem("The equation", 'AND([ready],NOT([too_long]),[value]="")', f"={reason}")
