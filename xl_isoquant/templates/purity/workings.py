"""The sheet Workings: the weighings grouped into samples, and the validated levels around each sample."""

from xl_isoquant.sheets import Book, Sheet, Step, key
from xl_isoquant.steps.grouping import LINE_FIELDS, line_steps, sample_key

USABLE = '[@sample.usable]="OK"'


def workings(book: Book) -> None:
    _members(book.workings, book.rows["weighings"])
    _groups(book.workings, book.rows["weighings"])


def _members(sheet: Sheet, rows: int) -> None:
    sheet.heading("The weighings, grouped into the Report's lines", "The rows are those of Data.")
    sheet.fields(*LINE_FIELDS)
    sheet.table(
        "member",
        rows,
        sample_key("weighings"),
        *line_steps("key"),
        Step("stopped", "Line, if this row cannot be used", "[@line]", when='[@weighing.faulty]<>""'),
        Step(
            "known",
            "Line, if this row gives a heterogeneity",
            "[@line]",
            when='AND([@weighing.state]="OK",[@weighings.u_heterogeneity]<>"")',
        ),
        when='[@key]<>""',
    )


def _groups(sheet: Sheet, rows: int) -> None:
    own = "([level.number]=[@levels])"

    def nearest(name: str, label: str, side: str, closest: str, last: str) -> list[Step]:
        """The nearest level on one side of the mean, or the analyte's last level where there is none."""
        beyond = f'{closest}(IF({own}*([level.conc]{side}[@line.mean_conc]),[level.conc],""))'
        chosen = f'IF([@{name}_found]>0,[@{name}_found],{last}(IF({own},[level.conc],"")))'
        row = f"SUMPRODUCT({own}*([level.conc]=[@{name}])*[numbers level.conc])"
        return [
            Step(f"{name}_found", f"Nearest level {label} the mean, or 0", beyond, when=USABLE, array=True),
            Step(name, "That level, or else the last one", chosen, when=USABLE, array=True),
            Step(f"{name}_row", "Its row on Method levels", row, when=USABLE),
        ]

    sheet.heading("Each sample and analyte", "The rows are those of the Report's list.")
    sheet.table(
        "group",
        rows,
        Step("first", "Its first row in Data", "MATCH([#],[member.line],0)", when="[#]<=[line_count]"),
        Step("sample", "Sample", "TRIM(INDEX([weighings.sample],[@first]))", text=True),
        Step("analyte", "Analyte", "TRIM(INDEX([weighings.analyte],[@first]))", text=True),
        Step("which", "Sample, analyte", '[@sample]&", "&[@analyte]', text=True, symbol="its name on Data"),
        Step("known_row", "First row with a heterogeneity", 'IFERROR(MATCH([#],[member.known],0),"")'),
        Step("levels", "Its analyte's first level", f'IFERROR(MATCH({key("[@analyte]")},[level.key],0),"")'),
        *nearest("lower", "below", "<=", "MAX", "MIN"),
        *nearest("upper", "above", ">=", "MIN", "MAX"),
        *(
            Step(
                f"{side}_df",
                f"Degrees of freedom of the {side} level",
                f"INDEX([levels.df],[@{side}_row])",
                when=USABLE,
            )
            for side in ("lower", "upper")
        ),
        Step(
            "df",
            "The fewer of them",
            "MIN([@lower_df:upper_df])",
            when="COUNT([@lower_df:upper_df])>0",
            symbol="the fewer of both levels",
        ),
        when='[@first]<>""',
    )
