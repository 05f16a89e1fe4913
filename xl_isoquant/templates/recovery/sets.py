"""A set is one analyte at one level by one method. Results and Audit each sort the rows to their sets."""

from dataclasses import dataclass

from xl_isoquant.sheets import Input, Step, key
from xl_isoquant.templates.recovery import inputs

METHODS = 'IF(IFERROR(TRIM([methods.name#2]),"")="",1,2)'
REFUSED = '"#N/A"'  # as text, which fails one set; in Calc a real error would fail the whole call


@dataclass(frozen=True)
class Source:
    """A table of data whose rows belong to sets."""

    table: str
    title: str
    sheet: str
    numbers: tuple[Input, ...]
    counts_if: str  # the columns of which one must be filled

    def cell(self, column: str) -> str:
        return f"[@{self.table}.{column}]"

    @property
    def kept(self) -> str:
        return f'IFERROR({self.cell("exclude")}="",FALSE)'

    @property
    def used(self) -> str:
        return f"AND({self.kept},COUNTA({self.cell(self.counts_if)})>0)"

    @property
    def names(self) -> dict[str, str]:
        method = f'IF(TRIM({self.cell("method")})="",[methods.name#1],{self.cell("method")})'
        return {"analyte": self.cell("analyte"), "level": self.cell("level"), "method": method}

    def set_number(self, sets: str) -> str:
        return f'IFERROR(MATCH({key(*self.names.values())},[{sets}.key],0),"")'

    def holds(self, column: Input) -> str:
        return column.kind.accepts(self.cell(column.name))


RECOVERIES = Source("recoveries", "Spiked samples", "Data", inputs.QC_RESULTS, "recovery:found")
ROUNDS = Source("rounds", "Proficiency tests", "Data references", inputs.ROUND, "rsd_between:labs")
MATERIALS = Source("materials", "Reference materials", "Data references", inputs.MATERIAL, "mean:k")
DUPLICATES = Source("duplicates", "Duplicates", "Data references", inputs.PAIR, "first:second")


def of_line(column: str) -> str:
    return f"INDEX([{column}],[@line])"


def set_steps() -> list[Step]:
    """The first columns of a table with a row per set. Its other columns are blank where `line` is."""
    line = f"INT(([#]-1)/{METHODS})+1"
    return [
        Step("line", "Line on Method", line, when=f'IFERROR(TRIM(INDEX([lines.analyte],{line}))<>"",FALSE)'),
        Step("turn", "First or second method", f"MOD([#]-1,{METHODS})+1"),
        Step("key", "As a key", f'IFERROR({key("[@analyte]", "[@level]", "[@method]")},"")', text=True),
        Step("analyte", "Analyte", f"TRIM({of_line('lines.analyte')})", text=True, width=12),
        Step("level", "Level", f'IFERROR(TRIM({of_line("lines.level")}),"?")', text=True, width=12),
        Step("method", "Method", 'IFERROR(TRIM(INDEX([methods.name],[@turn])),"?")', text=True, width=12),
        Step("number", "Set", "MATCH([@key],[key],0)"),
    ]


CONTROL = "INDEX([lines.control_1:control_2],[@line],[@turn])"


def non_negative(cell: str, otherwise: str = '""') -> str:
    return f"IF(ISNUMBER({cell}),IF({cell}>=0,{cell},{otherwise}),{otherwise})"


def filled(cell: str) -> str:
    return f'IFERROR({cell}<>"",TRUE)'
