"""Runs the commands of one source tree on a batch of any size, and has the system measure them."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from tests.books.example_inputs import write_example_inputs
from xl_isoquant.templates import template

ROOT = Path(__file__).parents[2]
UNITS = ("s", "MB")

_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10  # in the units of ru_maxrss
# A child's peak memory is at least its parent's, so a small Python starts the command.
_METER = """
import resource, subprocess, sys
code = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(code, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


def cost(*arguments, tree=ROOT):
    """The processor's seconds and the peak memory of one command, which must succeed."""
    command = [sys.executable, "-S", "-c", _METER, sys.executable, "-m", "xl_isoquant", *arguments]
    code, seconds, peak = subprocess.check_output(command, cwd=tree).split()
    assert int(code) == 0, arguments
    return float(seconds), int(peak) / _MEGABYTE


def files_of(name, table, rows, folder):
    """The example's input files, with the rows of `table` repeated under new sample names."""
    inputs = template(name).example()
    usual = [row for row in inputs.tables[table] if not row.get("exclude") and not row.get("unspiked")]
    copies = (divmod(index, len(usual)) for index in range(rows))
    inputs.tables[table] = [usual[at] | {"sample": f"{usual[at]['sample']} {copy}"} for copy, at in copies]
    return write_example_inputs(replace(template(name), example=lambda: inputs), folder)
