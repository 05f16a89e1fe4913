"""`functions`: the list of cell functions, the help of one, or a workbook of examples."""

import textwrap
from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

from xl_isoquant.cells.catalogue import CellFunction
from xl_isoquant.cli.app import Force, app
from xl_isoquant.cli.output import new_file
from xl_isoquant.core.errors import InputError
from xl_isoquant.functions import catalogue, find, full_name


@app.command()
def functions(
    name: Annotated[str | None, typer.Argument(help="A function to describe, such as IQ_FIT.")] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", help="Write a workbook with a live example of each.", show_default=False
        ),
    ] = None,
    force: Force = False,
) -> None:
    """List the cell functions, describe one, or write a workbook of examples."""
    if output:
        if name:
            raise InputError(f"The workbook holds every function. Leave out {name}, or leave out -o.")
        _write_examples(output, force)
        return
    if name:
        function = find(full_name(name))
        if not isinstance(function, CellFunction):
            raise InputError(function.reason)
        _describe(function)
        return
    for topic, group in groupby(catalogue().values(), lambda function: function.topic):
        print(f"{topic}\n")
        for function in group:
            print(f"  {function.signature}\n{_wrapped(function.summary, 6)}")
        print()


def _write_examples(output: Path, force: bool) -> None:
    from xl_isoquant.qualification import function_examples
    from xl_isoquant.sheets.xlsx import save_free_pages

    with new_file(output, force, ".xlsx") as draft:
        save_free_pages(function_examples.pages(), draft)
    print(f"Wrote {output}")


def _describe(function: CellFunction) -> None:
    print(function.signature)
    for paragraph in filter(None, (function.summary, *function.details.split("\n\n"))):
        print(f"\n{_wrapped(' '.join(paragraph.split()), 0)}")
    for title, entries in (("Arguments", function.argument_help), ("Items", function.items)):
        if entries:
            print(f"\n{title}")
        for name, words in entries.items():
            print(f"  {name}\n{_wrapped(words, 6)}")


def _wrapped(words: str, indent: int) -> str:
    return textwrap.fill(words, 100, initial_indent=" " * indent, subsequent_indent=" " * indent)
