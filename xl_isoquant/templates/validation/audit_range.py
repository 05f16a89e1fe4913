"""The steps from a profile's tolerance limits to its valid range and its indexes. `~` begins its names."""

from xl_isoquant.functions.accuracy_profile import NOT_VALID, VALID
from xl_isoquant.sheets import Step

INDEXES = {
    "range_index": "Range index",
    "trueness_index": "Trueness index",
    "accuracy_index": "Accuracy index",
    "precision_index": "Precision index",
}

_T, _UNIT = "[@level.nominal]", "[unit]"


def run_steps() -> list[Step]:
    """The columns of the table `~run`, which has a row for each level."""
    judged, joined = '[@~limits.half]<>""', 'AND([@verdict]<>"",[can_join]="yes")'
    valid = f'AND([@verdict]="{VALID}",[can_join]="yes")'
    centre, half = "[@~limits.centre]", "[@~limits.half]"

    def share(name: str, label: str, symbol: str, own: str, other: str) -> Step:
        """How far towards a neighbour, whose margin is `other`, this level's margin lasts."""
        formula = f"IF(N({other})<0,{own}/({own}-{other}),1)"
        return Step(name, label, formula, symbol=symbol, when=valid)

    def of_next(name: str, label: str, symbol: str) -> Step:
        when = f"AND({joined},[#]<[level_count])"
        return Step(f"next_{name}", label, f"INDEX([{name}],[#]+1)", symbol=symbol, when=when)

    return [
        Step("below", "Lower margin", f"[@level.allowed]+{centre}-{half}", symbol="M_L", when=judged),
        Step("above", "Upper margin", f"[@level.allowed]-{centre}-{half}", symbol="M_U", when=judged),
        Step(
            "verdict",
            "Verdict",
            f'IF(MIN([@below],[@above])>=0,"{VALID}","{NOT_VALID}")',
            text=True,
            width=12,
            when=judged,
        ),
        of_next("below", "The next level's lower margin", "M_L′"),
        of_next("above", "The next level's upper margin", "M_U′"),
        share("down_low", "Share of the way down, by the lower limit", "d_L", "[@below]", "[^below]"),
        share("down_high", "The same, by the upper limit", "d_U", "[@above]", "[^above]"),
        share("up_low", "Share of the way up, by the lower limit", "e_L", "[@below]", "[@next_below]"),
        share("up_high", "The same, by the upper limit", "e_U", "[@above]", "[@next_above]"),
        Step(
            "start",
            "Its run starts at",
            f'IF([^verdict]="{VALID}",[^start],{_T}-MIN([@down_low],[@down_high])*[@level.down])',
            unit=_UNIT,
            when=valid,
        ),
        Step(
            "end",
            "Its run ends at",
            f"{_T}+MIN([@up_low],[@up_high])*[@level.up]",
            unit=_UNIT,
            when='AND([@start]<>"",OR([#]=[level_count],MIN([@next_below:next_above])<0))',
        ),
        Step("span", "Span of the run", "[@end]-[@start]", unit=_UNIT, when='[@end]<>""'),
        Step("area", "Area between the limits", f"[@level.reach]*200*{half}/{_T}", symbol="A", when=joined),
        Step(
            "untrue",
            "Squared share of the bias",
            "([@~anova.bias]/[@level.allowed])^2",
            symbol="b²",
            when=joined,
        ),
    ]


def summary_steps() -> list[Step]:
    """The limits of quantitation and the four indexes, as fields."""
    known, any_run = '[~range_count]<>""', '[~widest]<>""'

    def index(name: str, formula: str, symbol: str) -> Step:
        return Step(name, INDEXES[name], formula, symbol=symbol, scale="1", when=known)

    return [
        Step("range_count", "Valid ranges", "COUNT([~run.span])", symbol="runs", when="COUNT([~run.area])>0"),
        Step(
            "widest",
            "Row in which the widest ends",
            "MATCH(MAX([~run.span]),[~run.span],0)",
            symbol="row",
            when="N([~range_count])>0",
        ),
        Step("lloq", "LLOQ", "INDEX([~run.start],[~widest])", unit=_UNIT, symbol="LLOQ", when=any_run),
        Step("uloq", "ULOQ", "INDEX([~run.end],[~widest])", unit=_UNIT, symbol="ULOQ", when=any_run),
        index("range_index", "IF([level_count]=1,[~range_count],MAX([~run.span])/[studied])", "I_R"),
        index("trueness_index", "MAX(0,1-AVERAGE([~run.untrue]))", "I_T"),
        index("precision_index", "MAX(0,1-SUM([~run.area])/SUM([level.area]))", "I_P"),
        index("accuracy_index", "([~range_index]*[~trueness_index]*[~precision_index])^(1/3)", "I_A"),
    ]
