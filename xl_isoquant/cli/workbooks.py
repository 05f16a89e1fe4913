"""The commands that write a template: `new` and `demo`."""

from pathlib import Path
from typing import Annotated

import typer

from xl_isoquant.cli.app import Force, Output, Rows, app
from xl_isoquant.cli.output import check_target, new_file
from xl_isoquant.cli.progress import progress
from xl_isoquant.core.errors import InputError


@app.command()
def new(
    template: Annotated[str, typer.Argument(help="The template's name. A wrong one gets the list.")],
    output: Output,
    example: Annotated[bool, typer.Option("--example", help="Fill it with its worked example.")] = False,
    rows: Rows = None,
    force: Force = False,
) -> None:
    """Write a template workbook, empty or with its worked example."""
    from xl_isoquant import templates
    from xl_isoquant.books.sizes import asked_sizes
    from xl_isoquant.sheets.xlsx import save

    chosen = templates.template(template)
    sizes = asked_sizes(chosen, rows or ())
    with new_file(output, force, ".xlsx") as draft, progress() as step:
        step("Laying out the sheets")
        if example:
            workbook = chosen.workbook(chosen.example(), {**chosen.example_rows, **sizes})
        else:
            workbook = chosen.workbook(rows=sizes)
        step("Computing every formula")
        computed = workbook.compute()
        step(f"Saving {output.name}")
        save(computed, draft)
    print(f"Wrote {output}")


@app.command()
def demo(
    output: Annotated[Path, typer.Option("-o", "--output", help="The folder to write to.")] = Path(
        "isoquant-demo"
    ),
    force: Force = False,
) -> None:
    """Write every template's worked example, computed, and print its headline results."""
    from xl_isoquant.sheets.xlsx import save
    from xl_isoquant.templates import templates

    try:
        output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {output}: {error.strerror}. Choose another.") from error
    paths = {name: output / f"{name}.xlsx" for name in templates()}
    for path in paths.values():
        check_target(path, force, ".xlsx")
    for name, template in templates().items():
        computed = template.example_workbook().compute()
        with new_file(paths[name], force, ".xlsx") as draft:
            save(computed, draft)
        print(f"{paths[name]}: {template.title}")
        for line in (*template.headline(computed), computed["cross_check"], computed.cautions()):
            print(f"    {line}", flush=True)
