"""`selftest`: published examples on this installation, and the qualification record."""

from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

from xl_isoquant.cli.app import Force, app
from xl_isoquant.cli.output import check_target, new_file
from xl_isoquant.cli.progress import progress


@app.command()
def selftest(
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", help="The qualification record to write.", show_default=False),
    ] = None,
    force: Force = False,
) -> None:
    """Run published examples of every family of functions. Exit 0 if all agree, and 1 if not."""
    from xl_isoquant.qualification.record import run
    from xl_isoquant.sheets.xlsx import save_free_pages

    if output:
        check_target(output, force, ".xlsx")
    with progress() as step:
        step("Computing the examples")
        test = run()
    for topic, group in groupby(test.outcomes, lambda outcome: outcome.example.topic):
        outcomes = list(group)
        print(f"{topic}: {sum(outcome.passed for outcome in outcomes)} of {len(outcomes)} agree")
        for outcome in (outcome for outcome in outcomes if not outcome.passed):
            figure = outcome.figure
            print(f"    FAIL {figure.quantity}: {outcome.value}, not {figure.printed} ± {figure.tolerance:g}")
            print(f"         {outcome.example.source}")
    print(f"In Python: {test.verdict}")
    if output:
        with new_file(output, force, ".xlsx") as draft:
            save_free_pages(test.pages(), draft)
        print(
            f"Wrote {output}. Excel or Calc is qualified only when it has opened and recalculated that file."
        )
    else:
        print(
            "This says nothing of Excel or Calc. To qualify one, add -o FILE.xlsx, and open that file in it."
        )
    raise typer.Exit(0 if all(outcome.passed for outcome in test.outcomes) else 1)
