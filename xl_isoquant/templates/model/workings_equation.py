"""The sheet Workings equation: the words of the equation's text, and the order in which they are worked out.

Each word that is a number, a name, an operator or a function gets a rank: deeper brackets first, then by
precedence, then from the left. An operation's operand is the last-ranked word between it and the nearest
word that ranks after it.
"""

from xl_isoquant.sheets import Book, Step, first_that_holds, substituted
from xl_isoquant.templates.model.inputs import LINES, QUANTITIES
from xl_isoquant.templates.model.workings import position

_SYMBOLS = "+-*/^()%=,;"
_SPELLINGS = (
    *((" ", ""), ("\xa0", ""), ("**", "^"), ("×", "*"), ("·", "*"), ("÷", "/"), ("−", "-"), ("–", "-")),
    *(("²", "^2"), ("³", "^3"), ("⁻¹", "^-1"), ("μ", "µ"), ("PI()", "π"), ("Pi()", "π"), ("pi()", "π")),
)
_RUN_ON = (*((f"¶{s}", s) for s in "+-*/^)"), *((f"{s}¶", s) for s in "+-*/^(,="), ("¶", ";"))
_OWNER = 'IF([@opener]>1,UPPER(INDEX([word],[@opener]-1)),"")'
_PRECEDENCE = {"function": 1, "percent": 2, "sign": 3, "comma": 7}


def _among(cell: str, *kinds: str) -> str:
    return "OR(" + ",".join(f'{cell}="{kind}"' for kind in kinds) + ")"


def workings_equation(book: Book) -> None:
    sheet, rows = book.add_sheet("Workings equation", after=book.workings), 2 * book.rows["operations"]
    lines = (f"[equation.line#{n}]" for n in range(1, LINES + 1))
    joined = "&".join(f'IF(TRIM({line})="","",{line}&"¶")' for line in lines)
    sheet.heading("The equation as one line", "This sheet only finds the order of the operations.")
    sheet.fields(
        Step("typed", "As typed", f'SUBSTITUTE({joined},CHAR(10),"¶")', text=True),
        Step("spelled", "With one spelling for each sign", substituted("[typed]", _SPELLINGS), text=True),
        Step("tidied", "With the lines joined", substituted("[spelled]", _RUN_ON), text=True),
        Step("text", "With no = first", 'IF(LEFT([tidied],1)="=",MID([tidied],2,9999),[tidied])', text=True),
        Step(
            "masked",
            "With the signs masked",
            substituted("[text]", ((s, "|") for s in _SYMBOLS)) + '&"||"',
            text=True,
        ),
    )
    sheet.heading("Its words")
    sheet.table("words", rows, *_reading(), *_ordering(), when='[@start]<>""')


def _reading() -> list[Step]:
    start, word = "IF([#]=1,1,[^start]+LEN([^word]))", "[@word]"
    numeric = 'ISNUMBER(FIND(MID([text],[@start],1),"0123456789."))'
    stop = 'FIND("|",[masked],[@start])'
    exponent = f'AND({numeric},MID([text],MAX(1,{stop}-1),1)="E")'
    length = f'MAX(1,IF({exponent},FIND("|",[masked],{stop}+1),{stop})-[@start])'
    following = f"MID([text],[@start]+LEN({word}),1)"
    kind = first_that_holds(
        (numeric, "number"),
        (f'{word}="("', "open"),
        (f'{word}=")"', "close"),
        (f'{word}="%"', "percent"),
        (f'{word}="="', "equals"),
        (f'AND({word}=";",N([^depth])=0)', "end"),
        (_among(word, ",", ";"), "comma"),
        (f"AND({_among(word, '+', '-')},NOT([@follows]))", "sign"),
        (f'ISNUMBER(FIND({word},"+-*/^"))', "operator"),
        (f'{following}="("', "function"),
        (f'{following}="="', "label"),
        otherwise="name",
    )
    begins = 'OR([#]=1,[^kind]="end")'
    return [
        Step(
            "start", "Character", f'IF([^start]="","",IF({start}>LEN([text]),"",{start}))', when="", width=10
        ),
        Step("n", "Number", "[#]", width=9),
        Step("word", "Word", f"MID([text],[@start],{length})", text=True, width=12),
        Step("follows", "Follows a value", _among("[^kind]", "number", "name", "close", "percent"), width=9),
        Step("kind", "Kind", kind, text=True, width=10),
        Step("depth", "Brackets open", 'N([^depth])+IF([@kind]="open",1,IF([@kind]="close",-1,0))', width=9),
        Step("step", "Step", f"N([^step])+IF({begins},1,0)", width=7),
        Step(
            "label",
            "Step's name",
            f'IF([@kind]="label",{word},IF({begins},"",[^label]))',
            text=True,
            width=10,
        ),
        Step(
            "earlier", "Earlier steps", 'IF([#]=1,"",[^earlier]&IF([^kind]="end",[^label]&"|",""))', text=True
        ),
        Step(
            "slot",
            f"Input, or {QUANTITIES} + step",
            f'IFERROR({position(word, "[names]&[@earlier]")},"")',
            when='[@kind]="name"',
            width=10,
        ),
    ]


def _ordering() -> list[Step]:
    word, ranked = "[@word]", '([rank]<>"")'
    precedence = f'IF([@kind]="operator",IF({word}="^",4,IF({_among(word, "*", "/")},5,6)),0)'
    for kind, level in _PRECEDENCE.items():
        precedence = f'IF([@kind]="{kind}",{level},{precedence})'
    is_worked = _among("[@kind]", "number", "name", "operator", *_PRECEDENCE)
    priority = f'(([@step]*100+99-[@depth])*10+{precedence})*100000+IF([@kind]="sign",99999-[#],[#])'
    later = f"{ranked}*([rank]>[@rank])"
    has_left, has_right = (
        _among("[@kind]", "operator", "comma", "percent"),
        _among("[@kind]", "operator", "comma", "sign", "function"),
    )
    return [
        Step("priority", "Priority", priority, when=is_worked, format="0", width=14),
        Step(
            "rank", "Worked out as number", "RANK([@priority],[priority],1)", when='[@priority]<>""', width=11
        ),
        Step("rank_step", "In step", "[@step]", when='[@priority]<>""', width=7),
        Step(
            "from", "Reaches back to", f"MAX(IF({later}*([n]<[#]),[n],0))", when=has_left, array=True, width=9
        ),
        Step(
            "to",
            "Reaches on to",
            f"MIN(IF({later}*([n]>[#]),[n],99999))",
            when=has_right,
            array=True,
            width=9,
        ),
        Step(
            "left",
            "Left operand",
            f"MAX(IF({ranked}*([n]>[@from])*([n]<[#]),[rank],0))",
            when=has_left,
            array=True,
            width=9,
        ),
        Step(
            "right",
            "Right operand",
            f"MAX(IF({ranked}*([n]<[@to])*([n]>[#]),[rank],0))",
            when=has_right,
            array=True,
            width=9,
        ),
        Step(
            "opener",
            "A comma's bracket",
            'MAX(IF(([kind]="open")*([depth]=[@depth])*([n]<[#]),[n],0))',
            when='[@kind]="comma"',
            array=True,
            width=10,
        ),
        Step("owner", "The function that it belongs to", _OWNER, when='[@kind]="comma"', text=True, width=12),
        Step("operation", "Operation", _operation(), when='[@priority]<>""', text=True, width=12),
        Step("constant", "Number, or values averaged", _constant(), when='[@priority]<>""'),
        Step("faulty", "Row, if it is out of place", f'IF({_out_of_place()},[#],"")', width=9),
    ]


def _operation() -> str:
    word, commas = "[@word]", "COUNTIF([opener],[#]+1)"
    operators = first_that_holds(
        *(
            (f'{word}="{sign}"', name)
            for sign, name in zip("+-*/", ("plus", "minus", "times", "over"), strict=True)
        ),
        otherwise="POWER",
    )
    # The commas do the work of a function of several arguments, so the function itself passes it on.
    several = (
        f"OR({_among(word, 'SUM', 'AVERAGE', 'MIN', 'MAX')},AND({_among(word, 'POWER', 'LOG')},{commas}=1))"
    )
    function = (
        f'IF({several},"same",IF(OR({commas}>0,{word}="POWER"),"?",IF({word}="LOG","LOG10",UPPER({word}))))'
    )
    name = (
        f'IF([@slot]="",IF({_among(word, "pi", "π")},"number","?"),IF([@slot]>{QUANTITIES},"same","input"))'
    )
    by_kind = {
        "name": name,
        "operator": operators,
        "sign": f'IF({word}="-","negative","same")',
        "function": function,
        "comma": 'IF([@owner]="SUM","plus",[@owner])',
    }
    formula = "[@kind]"
    for kind, operation in by_kind.items():
        formula = f'IF([@kind]="{kind}",{operation},{formula})'
    return formula


def _constant() -> str:
    number = 'IF([@kind]="name",PI(),IFERROR(_xlfn.NUMBERVALUE([@word],"."),"none"))'
    return f'IF([@operation]="number",{number},IF([@operation]="AVERAGE",COUNTIF([..opener],[@opener])+1,""))'


def _out_of_place() -> str:
    """A word that breaks the grammar, or a power that Excel and algebra read differently."""
    needs_value = _among("[@kind]", "operator", "close", "percent", "comma")
    operand = "INDEX([operation],MATCH([@left],[rank],0))"
    signed = "INDEX([depth],MATCH([@left],[rank],0))=[@depth]"
    ambiguous = f'IF([@word]="^",IFERROR(AND({signed},{_among(operand, "negative", "POWER")}),TRUE),FALSE)'
    begins = 'OR([#]=1,[^kind]="end")'
    misplaced = (
        f'IF([@kind]="end",NOT(OR([@follows],{begins})),IF([@kind]="label",NOT({begins}),'
        f'IF([@kind]="equals",[^kind]<>"label",IF({needs_value},NOT([@follows]),[@follows]))))'
    )
    unclosed = 'AND([@start]+LEN([@word])>LEN([text]),[@kind]<>"end")'
    return f'OR({misplaced},{unclosed},[@depth]<0,[@operation]="?",[@constant]="none",{ambiguous})'
