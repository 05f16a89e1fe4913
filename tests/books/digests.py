"""One short text for all that a blueprint holds, to compare it with a record."""

import hashlib


def digest(blueprint):
    whole = hashlib.sha256()
    for line in _lines(blueprint):
        whole.update(repr(line).encode())
    return whole.hexdigest()[:16]


def _lines(blueprint):
    for title, page in blueprint.pages.items():
        yield title
        yield from sorted(page.cells.values.items())
        yield from sorted(page.cells.formulas.items())
        yield from sorted((run.row, run.column, run.height, run.formula) for run in page.cells.filled)
        yield from sorted((a.row, a.column, a.height, a.width, a.formula) for a in page.cells.arrays)
        yield from sorted(
            ((f.row + n, f.column), f.code) for f in page.number_formats for n in range(f.height)
        )
    yield from sorted(blueprint.names.items())
    yield from ((name, *place[:4], place.holds_text) for name, place in blueprint.inputs.items())
    for judged in (blueprint.comparisons, blueprint.exclusions):
        yield from ((blueprint.places[a][:4], blueprint.places[b][:4]) for a, b in judged.items())
