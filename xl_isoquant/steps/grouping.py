"""Rows grouped into lines by a key, in the order in which each key first appears."""

from xl_isoquant.sheets import Step, key


def sample_key(table: str) -> Step:
    """The column `key`, for the rows of `table` that name a sample and an analyte and are not excluded."""
    sample, analyte = f"[@{table}.sample]", f"[@{table}.analyte]"
    named = f'AND([@{table}.exclude]="",TRIM({sample})<>"",TRIM({analyte})<>"")'
    return Step("key", "Sample and analyte, as a key", key(sample, analyte), when=named, text=True, width=24)


def line_steps(column: str) -> list[Step]:
    """The columns of the table `member` that end in `line`. `column` holds each row's key."""
    return [
        Step("first", "First row of its group", f"MATCH([@{column}],[{column}],0)"),
        Step("opened", "Lines opened so far", "N([^opened])+IF([@first]=[#],1,0)", when="[#]<=[last_new]"),
        Step("line", "Its line", "INDEX([opened],[@first])"),
    ]


LINE_FIELDS = (  # the fields that go with those columns
    Step("last_new", "Last row that opens a line", "MAX([member.first])"),
    Step("line_count", "Lines of results", "MAX([member.opened])"),
)
