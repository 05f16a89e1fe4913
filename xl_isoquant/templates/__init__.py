"""The templates. Each package here declares one, as `TEMPLATE`, and is named after it."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from pkgutil import iter_modules

from xl_isoquant.cells.text import quoted
from xl_isoquant.core.errors import InputError
from xl_isoquant.sheets import Template


class _Templates(Mapping[str, Template]):
    """Each is imported when it is first asked for."""

    _names = tuple(module.name for module in iter_modules(__path__))

    def __getitem__(self, name: str) -> Template:
        if name not in self._names:
            raise KeyError(name)
        return import_module(f"{__name__}.{name}").TEMPLATE

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def templates() -> Mapping[str, Template]:
    """Every template by name."""
    return _Templates()


def template(name: str) -> Template:
    if found := templates().get(name.strip().lower()):
        return found
    raise InputError(f"{quoted(name)} is no template. Use one of: {', '.join(templates())}.")
