"""Each template's worked example as the files from which `fill` makes it again."""

from collections.abc import Sequence
from pathlib import Path

from xl_isoquant.books.blueprint import SOURCES
from xl_isoquant.books.form import Form, label
from xl_isoquant.labfiles.writing import write_csv
from xl_isoquant.sheets import Template


def write_example_inputs(template: Template, folder: Path) -> list[Path]:
    """Write `TEMPLATE-TABLE.csv` for each table of data, and `TEMPLATE-fields.csv` for the batch's fields.

    Filling the template from them, with the example workbook as the method, gives the example again.
    """
    form, example = Form.of(template), template.example()
    filled = [name for name, rows in example.tables.items() if rows and name != SOURCES]
    files: dict[str, list[Sequence[object]]] = {}
    for name in [name for name in filled if not form.is_method(name)] or filled:
        rows = example.tables[name]
        used = [c for c in form.tables[name].values() if any(row.get(c.name) is not None for row in rows)]
        labels = [label(column) for column in form.tables[name].values()]
        titles = [label(c) if labels.count(label(c)) == 1 else c.name for c in used]
        files[name] = [list(titles), *([row.get(column.name) for column in used] for row in rows)]
    if fields := [[name, value] for name, value in example.fields.items() if not form.is_method(name)]:
        files["fields"] = [["Field", "Value"], *fields]
    paths = [folder / f"{template.name}-{name}.csv" for name in files]
    for path, content in zip(paths, files.values(), strict=True):
        write_csv(path, content)
    return paths
