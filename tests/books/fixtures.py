"""Saved workbooks of every template and format version, which each later release must still read.

`python -m tests.books.freeze` makes one with each format that it freezes. Beside each workbook, a JSON
file records its inputs and its headline results as they were when it was saved.
"""

import json
from dataclasses import asdict
from pathlib import Path

from xl_isoquant.books.form import Form
from xl_isoquant.sheets.xlsx import save

FOLDER = Path(__file__).with_name("saved")


def path_of(template, folder=FOLDER):
    return folder / f"{template.name}-{template.version}.xlsx"


def make(template, folder=FOLDER):
    """The worked example, in tables that are no longer than it needs."""
    inputs = template.example()
    sizes = {
        **template.example_rows,
        **{table: 2 for table in template.rows if table in Form.of(template).tables},
    }
    computed = template.workbook(inputs, sizes).compute()
    record = asdict(inputs) | {"headline": template.headline(computed)}
    folder.mkdir(exist_ok=True)
    save(computed, path := path_of(template, folder))
    path.with_suffix(".json").write_text(json.dumps(record, ensure_ascii=False) + "\n", encoding="utf-8")
    return path
