"""The sizes of a template's tables, as `--rows` gives them."""

from collections.abc import Iterable

from xl_isoquant.books.blueprint import Sizes
from xl_isoquant.cells.text import quoted
from xl_isoquant.core.errors import InputError
from xl_isoquant.sheets import Template


def asked_sizes(template: Template, rows: Iterable[str]) -> Sizes:
    """Each of `rows` is N for the main table, or TABLE=N."""
    sizes = {}
    for given in rows:
        if not template.rows:
            raise InputError(f"The {template.name} template has a fixed size. Leave out --rows.")
        main = next(iter(template.rows))
        table, _, size = given.rpartition("=")
        if (table := table.strip().lower() or main) not in template.rows:
            raise InputError(
                f"The {template.name} template has no table {quoted(table)} that can grow. "
                f"Give --rows TABLE=N with one of these tables: {', '.join(template.rows)}."
            )
        try:
            sizes[table] = int(size)
        except ValueError:
            raise InputError(
                f"--rows {quoted(given)} gives no whole number. Write it as --rows 200 or --rows {main}=200."
            ) from None
    return sizes
