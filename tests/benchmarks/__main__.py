"""Measure each part beside its peer, in one run: `python -m tests.benchmarks [PART ...]`.

Every other module here but `commands` and `timing` is a part, with a function `measure` that yields `Line`s.
"""

import sys
from importlib import import_module
from pathlib import Path

parts = sorted({path.stem for path in Path(__file__).parent.glob("[a-z]*.py")} - {"commands", "timing"})
if unknown := set(sys.argv[1:]) - set(parts):
    sys.exit(f"No such part: {', '.join(sorted(unknown))}. Use any of: {', '.join(parts)}.")

print("| Work | Ours | Beside | Its figure | Ratio |\n|---|---|---|---|---|")
for part in sys.argv[1:] or parts:
    for line in import_module(f"tests.benchmarks.{part}").measure():
        print(line, flush=True)
