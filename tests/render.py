"""Pictures of a template's sheets, to look at: `python -m tests.render NAME FOLDER [empty|half|spoiled]`."""

import subprocess
import sys
from pathlib import Path

from tests.office import start_calc
from tests.templates.fillings import FILLINGS
from xl_isoquant.sheets.xlsx import save
from xl_isoquant.templates import template


def render(calc, computed, stem, *options):
    """Write `stem`.xlsx, .pdf and a PNG for each page. `options` go to pdftoppm."""
    save(computed, stem.with_suffix(".xlsx"), finished=True)
    with calc.open(stem.with_suffix(".xlsx")) as doc:
        doc.export_pdf(stem.with_suffix(".pdf"))
    subprocess.run(["pdftoppm", "-png", *options, stem.with_suffix(".pdf"), stem], check=True)


if __name__ == "__main__":
    name, folder, filling = [*sys.argv[1:], "example"][:3]
    Path(folder).mkdir(parents=True, exist_ok=True)
    with start_calc() as office:
        render(office, FILLINGS[filling](template(name)).compute(), Path(folder) / name, "-r", "80")
    print(*sorted(Path(folder).glob(f"{name}-*.png")), sep="\n")
