"""`fill` and `check` on ten times the rows."""

from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.commands import UNITS, cost, files_of
from tests.benchmarks.timing import Line

BATCHES = (("ipd", "injections", 300), ("calibration", "samples", 500))


def measure(batches=BATCHES):
    for name, table, usual in batches:
        with TemporaryDirectory() as temporary:
            folder, costs = Path(temporary), {}
            cost("new", name, "--example", "-o", method := folder / "method.xlsx")
            for rows in (usual, 10 * usual):
                files, book = files_of(name, table, rows, folder), folder / f"{rows}.xlsx"
                costs["fill", rows] = cost("fill", name, *files, "--method", method, "-o", book)
                costs["check", rows] = cost("check", book)
        for command in ("fill", "check"):
            for large, small, unit in zip(
                costs[command, 10 * usual], costs[command, usual], UNITS, strict=True
            ):
                yield Line(f"`{command}`, {name}, {10 * usual:,} rows", large, f"{usual} rows", small, unit)
