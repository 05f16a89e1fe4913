"""The four tables of data. Each of their rows belongs to a set: one analyte at one level by one method."""

from dataclasses import dataclass

from xl_isoquant.sheets import Input, Step, filled
from xl_isoquant.templates.recovery import inputs

SET, SET_NAME = (
    "[@sets.number]",
    Step("name", "Set", "[@sets.name]", text=True, when="", symbol="set", width=22),
)
CONTROL = "INDEX([lines.control_1:control_2],[@sets.line],[@sets.turn])"
REFUSED = '"#N/A"'  # as text, which fails one set; in Calc a real error would fail the whole call


@dataclass(frozen=True)
class Source:
    table: str
    short: str  # names its tables: `qc` on Checks, `given_qc` on Workings, `each_qc` and `own_qc` on Audit
    title: str
    sheet: str
    named_by: str
    numbers: tuple[Input, ...]
    counts_if: str  # the columns of which one must be filled

    def cell(self, column: str) -> str:
        return f"[@{self.table}.{column}]"

    def has_any(self, columns: str) -> str:
        """The row is not excluded, and one of these columns is filled."""
        return f'AND({self.cell("exclude")}="",{filled(self.cell(columns))}>0)'

    @property
    def used(self) -> str:
        return self.has_any(self.counts_if)

    @property
    def names(self) -> dict[str, str]:
        method = f'IF(TRIM({self.cell("method")})="",[methods.name#1],{self.cell("method")})'
        return {"analyte": self.cell("analyte"), "level": self.cell("level"), "method": method}

    @property
    def beside(self) -> str:
        return f"The rows are those of the sheet {self.sheet}."

    def holds(self, column: Input) -> str:
        return column.kind.accepts(self.cell(column.name))


RECOVERIES = Source(
    "recoveries", "qc", "Spiked samples", "Data", "sample", inputs.QC_RESULTS, "recovery:found"
)
ROUNDS = Source(
    "rounds", "pt", "Proficiency tests", "Data proficiency", "name", inputs.ROUND, "rsd_between:labs"
)
MATERIALS = Source(
    "materials", "crm", "Reference materials", "Data materials", "name", inputs.MATERIAL, "mean:k"
)
DUPLICATES = Source(
    "duplicates", "pair", "Duplicates", "Data duplicates", "sample", inputs.PAIR, "first:second"
)


def set_rows(rows: dict[str, int]) -> int:
    """The size of a table with a row per set: each line by two methods."""
    return 2 * rows["lines"]


def in_set(column: str) -> str:
    """How many rows name this row's set in that column."""
    return f"COUNTIF([{column}],{SET})"


def of_line(column: str) -> str:
    return f"INDEX([{column}],[@sets.line])"


def non_negative(cell: str, otherwise: str = '""') -> str:
    return f"IF(ISNUMBER({cell}),IF({cell}>=0,{cell},{otherwise}),{otherwise})"


def outside_limits(recovery: str) -> str:
    return f"OR(ROUND({recovery},9)<N([recovery_low]),ROUND({recovery},9)>N([recovery_high]))"
