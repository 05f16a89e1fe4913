"""`xl-isoquant fill`: a computed workbook from an instrument's export or a plain table."""

from pathlib import Path
from typing import Annotated

import typer

from xl_isoquant.cli import reading
from xl_isoquant.cli.app import Force, Output, Rows, app
from xl_isoquant.cli.output import check_target, new_file
from xl_isoquant.cli.progress import progress


def _option(name: str, metavar: str, help: str) -> object:
    return typer.Option(name, metavar=metavar, help=help)


@app.command()
def fill(
    template: Annotated[str, typer.Argument(help="The template's name.", metavar="TEMPLATE")],
    files: Annotated[
        list[Path], typer.Argument(help="Instrument exports or plain tables.", metavar="FILE...")
    ],
    output: Output,
    method: Annotated[
        Path | None, _option("--method", "BOOK.xlsx", "An earlier workbook, whose Method is taken over.")
    ] = None,
    fields: Annotated[
        list[str] | None, _option("--set", "NAME=VALUE", "A single input. May be repeated.")
    ] = None,
    compound: Annotated[
        str | None, _option("--compound", "NAME", "The compound, for a template of one.")
    ] = None,
    transition: Annotated[
        str | None, _option("--transition", "MASSES", "The transition that quantifies it.")
    ] = None,
    istd: Annotated[str | None, _option("--istd", "NAME", "Its internal standard, or none.")] = None,
    sample: Annotated[str | None, _option("--sample", "NAME", "The sample, for a budget.")] = None,
    tables: Annotated[
        list[str] | None, _option("--table", "NAME", "The template's table that each file is for.")
    ] = None,
    rows: Rows = None,
    force: Force = False,
    encoding: reading.Encoding = None,
    separator: reading.Separator = None,
    decimal: reading.Decimal = None,
    dates: reading.Dates = None,
    sheets: reading.Sheets = None,
) -> None:
    """Fill a template from instrument exports or plain tables, and compute it."""
    from xl_isoquant import templates
    from xl_isoquant.books.fill import gather, workbook_for
    from xl_isoquant.books.filling.draft import Choices
    from xl_isoquant.books.sizes import asked_sizes
    from xl_isoquant.sheets.xlsx import save

    chosen = templates.template(template)
    sizes = asked_sizes(chosen, rows or ())
    inputs = [*files, *([method] if method else [])]
    check_target(output, force, ".xlsx", inputs)
    options = reading.options(encoding, separator, decimal, dates, sheets)
    choices = Choices(compound, transition, istd, sample, tuple(tables or ()), tuple(fields or ()))
    with progress() as step:
        draft = gather(chosen, files, method, options, choices, step)
        step("Computing")
        computed = workbook_for(draft, sizes).compute()
        step(f"Writing {output.name}")
        with new_file(output, force, ".xlsx", inputs) as path:
            save(computed, path, finished=True)
    filled = ", ".join(f"{count:,} rows of {table}" for table, count in draft.filled.items())
    print(f"Wrote {output}{f', with {filled}' if filled else ''}.")
    print(*computed.head(), sep="\n")
    for note in draft.notes:
        print(f"Note: {note}")
