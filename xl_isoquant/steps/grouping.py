"""Rows grouped into lines by a key, in the order in which each key first appears."""

from xl_isoquant.sheets import Step


def line_steps(key: str) -> list[Step]:
    """The columns of the table `member` that end in `line`. `key` is its column that says what a row is."""
    return [
        Step("first", "First row of its group", f"MATCH([@{key}],[{key}],0)"),
        Step("opened", "Lines opened so far", "N([^opened])+IF([@first]=[#],1,0)", when="[#]<=[last_new]"),
        Step("line", "Its line", "INDEX([opened],[@first])"),
    ]


LAST_NEW = Step("last_new", "Last row that opens a line", "MAX([member.first])")  # a field that they need
