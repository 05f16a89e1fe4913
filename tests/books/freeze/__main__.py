"""`python -m tests.books.freeze [TEMPLATE...]`: freeze today's formats, and save a workbook of each.

With no name, it takes every template whose format is still open.
"""

import argparse
from pathlib import Path

from tests.books import fixtures
from tests.books.freeze import CannotFreeze, freeze, path_of
from xl_isoquant.books.formats import RELEASED
from xl_isoquant.templates import templates


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.books.freeze", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="TEMPLATE")
    parser.add_argument("--into", type=Path, metavar="FOLDER", help="For a trial: write everything here.")
    asked = parser.parse_args(arguments)
    if unknown := set(asked.names) - set(templates()):
        parser.error(f"{', '.join(sorted(unknown))} is no template. Use: {', '.join(templates())}.")
    folder = asked.into or RELEASED
    names = asked.names or [
        n for n, template in templates().items() if not path_of(template, folder).exists()
    ]
    if not names:
        parser.error("Every format is frozen, and a frozen format never changes. Raise the version.")
    for template in map(templates().get, names):
        try:
            print(f"Wrote {freeze(template, folder)}")
        except CannotFreeze as reason:
            parser.error(str(reason))
        print(f"Wrote {fixtures.make(template, asked.into or fixtures.FOLDER)}")


if __name__ == "__main__":
    main()
