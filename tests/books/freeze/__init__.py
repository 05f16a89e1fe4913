"""Keeps today's format of a template as data, which `books/formats/frozen.py` rebuilds at any size.

The sizes are first divided into regions in which the kit takes the same decisions. Within one, every number
in a blueprint is a sum of multiples of the sizes, which a few blueprints determine.
"""

import json
import lzma
import re
import tempfile
from itertools import combinations
from pathlib import Path

import numpy as np

from tests.books.freeze.folding import folded
from tests.books.freeze.regions import Survey
from xl_isoquant.books.formats.frozen import SUFFIX, FrozenFormat
from xl_isoquant.books.formats.live import LiveFormat

_DIGITS = re.compile("([0-9]+)")


class CannotFreeze(Exception):
    pass


def path_of(template, folder):
    return folder / f"{template.name}-{template.version}{SUFFIX}"


def freeze(template, folder, large=1234):
    """Write the format's file, once it gives the template's own blueprints at other sizes, up to `large`."""
    if (path := path_of(template, folder)).exists():
        raise CannotFreeze(f"{path.name} exists, and a frozen format never changes. Raise the version.")
    live, survey = LiveFormat(template), Survey(template)
    layouts = [
        {"where_positive": survey.conditions(region), "text": _text(live, survey, region)}
        for region in survey.regions
    ]
    whole = {"rows": live.rows, "variables": survey.variables, "quotients": survey.quotients}
    content = json.dumps(whole | {"layouts": layouts}, ensure_ascii=False)
    packed = lzma.compress(content.encode(), preset=6 | lzma.PRESET_EXTREME)
    with tempfile.TemporaryDirectory() as scratch:
        (draft := Path(scratch) / path.name).write_bytes(packed)
        frozen = FrozenFormat(draft)
        for sizes in survey.trials(large):
            if frozen.blueprint(sizes) != live.blueprint(sizes):
                raise CannotFreeze(_irregular(live, sizes))
    path.write_bytes(packed)
    return path


def _text(live, survey, region):
    """The blueprint of a region, with a sum in place of each number that depends on the sizes."""
    samples = survey.samples(region)
    first, *others = texts = [_DIGITS.split(folded(live.blueprint(sizes))) for sizes in samples]
    for sizes, other in zip(samples[1:], others, strict=True):
        if other[::2] != first[::2]:
            raise CannotFreeze(_irregular(live, sizes))
    variables = np.array([survey.values(sizes) for sizes in samples])
    sums = {}
    for numbers in {numbers for numbers in zip(*texts, strict=True) if len(set(numbers)) > 1}:
        if (factors := _factors(variables, np.array([int(number) for number in numbers]))) is None:
            raise CannotFreeze(_irregular(live, samples[-1]))
        sums[numbers] = f"⟦{','.join(map(str, factors))}⟧"
    return "".join(sums.get(pieces, pieces[0]) for pieces in zip(*texts, strict=True))


def _factors(variables, numbers):
    """Whole factors that give the numbers from the variables. A narrow region ties some together."""
    for chosen in map(list, combinations(range(variables.shape[1]), len(numbers))):
        factors = np.zeros(variables.shape[1], dtype=int)
        factors[chosen] = np.rint(np.linalg.lstsq(variables[:, chosen], numbers)[0])
        if (variables @ factors == numbers).all():
            return factors.tolist()
    return None


def _irregular(live, sizes):
    return (
        f"The {live.template.name} template cannot be rebuilt at the sizes {sizes}. A size may only be "
        "added to, multiplied or divided by a whole number, compared, or written in plain digits. Look for a "
        "loop over a table's rows, or a size that is written with a separator."
    )
