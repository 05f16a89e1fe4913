"""The command's root, and the options that its subcommands share."""

from pathlib import Path
from typing import Annotated

import typer

from xl_isoquant.version import __version__

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)

Output = Annotated[Path, typer.Option("-o", "--output", help="The file to write.", show_default=False)]
Rows = Annotated[
    list[str] | None,
    typer.Option(
        "--rows",
        metavar="[TABLE=]N",
        help="Rows in the main table of data, or in the named table. May be repeated.",
        show_default=False,
    ),
]
Force = Annotated[bool, typer.Option("--force", help="Replace a file that exists.")]


def _print_version(asked: bool) -> None:
    if asked:
        print(f"xl-isoquant {__version__}")
        raise typer.Exit


@app.callback()
def root(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """Isotope dilution, method validation and measurement uncertainty in a spreadsheet."""
