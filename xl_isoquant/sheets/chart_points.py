"""The cells behind each chart, on the hidden Support sheet, and the cells of its title.

A chart plots a blank formula as zero. So a row with no point repeats its neighbour's, which draws nothing
new and needs no error value. Only a series with no point at all holds #N/A, which charts skip.
Its x is another series' x: given no number there, Calc stretches the axis over the rows' numbers.
"""

from dataclasses import replace
from itertools import count

from xl_isoquant.sheets.blocks import Charts, Table
from xl_isoquant.sheets.book import Book
from xl_isoquant.sheets.columns import Column, Plumbing, Step
from xl_isoquant.sheets.formulas import as_formula, first_that_holds
from xl_isoquant.sheets.plots import Chart, Series
from xl_isoquant.sheets.references import references

DECADES = 30  # the ratio of the highest x to the lowest from which a logarithmic axis is used


def series_name(chart: str, number: int) -> str:
    return f"{chart}_series_{number + 1}"


def add_points(book: Book) -> None:
    numbers = count(1)
    for sheet in book.sheets:
        for block in [block for block in sheet.blocks if isinstance(block, Charts)]:
            block.names = [f"chart_{next(numbers)}" for _ in block.charts]
            titles: list[Column] = list(map(_title, block.names, block.charts))
            at = next(at for at, other in enumerate(sheet.blocks) if other is block)
            sheet.blocks.insert(at, Table(f"{block.names[0]}_titles", 1, titles, look="caption"))
            block.charts = [_add_chart(book, *pair) for pair in zip(block.names, block.charts, strict=True)]


def _title(name: str, chart: Chart) -> Step:
    formula = as_formula(chart.title)
    if chart.log_x:
        points = f"{series_name(name, 0)}"
        left_out = f"COUNT([{points}.given_x])>COUNT([{points}.usable])"
        formula += f'&IF({left_out},". Points at zero or below are not drawn.","")'
    return Step(name, "", formula, text=True, when="", lines=2)


def _add_chart(book: Book, name: str, chart: Chart) -> Chart:
    if chart.x_title.startswith("=") or chart.y_title.startswith("="):
        raise ValueError(f"Calc never updates an axis title, so it cannot be a formula: {chart.title}")
    names = [series_name(name, number) for number in range(len(chart.series))]
    if chart.kind == "scatter":
        any_x = [(f"[{s}_first]>0", f"=INDEX([{s}.given_x],[{s}_first])") for s in names]
        spare = first_that_holds(*any_x, otherwise="=1")
        book.support.fields(Plumbing(f"{name}_spare_x", "x of a series with no point", spare))
    if chart.log_x:
        x = f"[{names[0]}.given_x]"
        spans = f'IFERROR(MAX({x})>={DECADES}*SMALL({x},COUNTIF({x},"<=0")+1),TRUE)'
        book.support.fields(Plumbing(f"{name}_decades", "Does x span decades?", f"IF({spans},1,0)"))
    return replace(
        chart, series=[_add_series(book, name, chart, n, s) for n, s in zip(names, chart.series, strict=True)]
    )


def _add_series(book: Book, chart_name: str, chart: Chart, name: str, series: Series) -> Series:
    tables = [r.table for r in references(series.x + series.y + series.when) if r.prefix == "@"]
    if not (series.rows or tables):
        raise ValueError(f"series {series.name} refers to no table's row, so it needs `rows`")
    when = f"IFERROR({series.when},FALSE)" if series.when else ""
    columns = [Plumbing("given_y", "y", f'IFERROR({series.y},"")', when=when)]
    if chart.kind == "scatter":
        columns += _scattered(chart_name, chart, name, series.x)
        book.support.fields(Plumbing(f"{name}_first", "First usable row", f"MIN([{name}.usable])"))
    else:
        gap = '""' if series.style == "points" else "NA()"  # a column of no height is fine; a line is not
        columns += [
            Plumbing("x", "x", f'IFERROR({series.x},"")', when=when),
            Plumbing("y", "y", f"IF(ISNUMBER([@given_y]),[@given_y],{gap})"),
        ]
    book.support.table(name, series.rows or book.tables()[tables[0]].rows, *columns)
    if not series.name.startswith("="):
        return series
    book.support.fields(Plumbing(f"{name}_name", "Name", series.name))
    return replace(series, name=f"={name}_name")


def _scattered(chart_name: str, chart: Chart, name: str, x: str) -> list[Plumbing]:
    usable = "ISNUMBER([@given_x])"
    if chart.log_x:
        positive = "MIN([@given_y:given_x])" if chart.log_y else "N([@given_x])"
        usable = f"AND({usable},OR([{chart_name}_decades]=0,{positive}>0))"
    return [
        Plumbing("given_x", "x", f'IFERROR({x},"")', when="ISNUMBER([@given_y])"),
        Plumbing("usable", "Usable row", "[#]", when=usable),
        Plumbing("drawn", "Row drawn", f'IF([@usable]<>"",[#],IF([#]=1,[{name}_first],[^drawn]))'),
        Plumbing("x", "x", f"IF([@drawn]=0,[{chart_name}_spare_x],INDEX([{name}.given_x],[@drawn]))"),
        Plumbing("y", "y", f"IF([@drawn]=0,NA(),INDEX([{name}.given_y],[@drawn]))"),
    ]
