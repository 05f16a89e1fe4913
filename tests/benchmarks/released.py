"""The commands, and an edit of a full batch in Calc, beside release 0.1.0, which is taken from git."""

import io
import subprocess
import sys
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.calc import editor
from tests.benchmarks.commands import ROOT, UNITS, cost, files_of
from tests.benchmarks.timing import Line, best_times
from tests.office import start_calc

RELEASE, COMMIT = "0.1.0", "8fd5577"
ROWS, REPEATS = 1500, 3


def unpack_release(folder):
    archive = subprocess.check_output(["git", "archive", "--format=zip", COMMIT, "xl_isoquant"], cwd=ROOT)
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return folder


def beside_release(work, trees, arguments):
    """The least of each cost. The trees take turns, each with the files in a folder of its own."""
    runs = [[cost(*arguments(folder), tree=tree) for folder, tree in trees.items()] for _ in range(REPEATS)]
    ours, theirs = (map(min, zip(*costs, strict=True)) for costs in zip(*runs, strict=True))
    for own, released, unit in zip(ours, theirs, UNITS, strict=True):
        yield Line(work, own, RELEASE, released, unit)


def edit_in_calc(paths):
    with start_calc() as calc, calc.open(paths[0]) as ours, calc.open(paths[1]) as theirs:
        ours.recalculate()
        theirs.recalculate()
        edits = [editor(doc, path) for doc, path in zip((ours, theirs), paths, strict=True)]
        for edit in edits:
            before = calc.calls
            edit()
            assert calc.calls > before, "the edit reaches no IQ_ function"
        return best_times(*edits, repeats=REPEATS)


def measure():
    with TemporaryDirectory() as temporary:
        top = Path(temporary)
        trees = {top / "ours": ROOT, top / "theirs": unpack_release(top / "release")}
        for folder, tree in trees.items():
            folder.mkdir()
            subprocess.run([sys.executable, "-m", "compileall", "-q", "xl_isoquant"], cwd=tree, check=True)
            cost("new", "ipd", "--example", "-o", folder / "method.xlsx", tree=tree)

        yield from beside_release(
            "`new ipd`", trees, lambda at: ("new", "ipd", "--force", "-o", at / "new.xlsx")
        )
        ours, theirs = ((folder / "new.xlsx").stat().st_size / 1e6 for folder in trees)
        yield Line("The empty `ipd` on disk", ours, RELEASE, theirs, "MB")

        fill = ("fill", "ipd", *files_of("ipd", "injections", ROWS, top), "--force")
        batch = f"ipd, {ROWS:,} rows"
        yield from beside_release(
            f"`fill`, {batch}",
            trees,
            lambda at: (*fill, "--method", at / "method.xlsx", "-o", at / "full.xlsx"),
        )
        yield from beside_release(f"`check`, {batch}", trees, lambda at: ("check", at / "full.xlsx"))
        ours, theirs = edit_in_calc([folder / "full.xlsx" for folder in trees])
        yield Line(f"An edit in Calc, {batch}", ours, RELEASE, theirs)
