"""The IQ_ functions, a module per topic, and `call`, through which every host reaches them."""

from functools import cache, lru_cache
from importlib import import_module
from pkgutil import iter_modules

from xl_isoquant.cells.catalogue import CellFunction
from xl_isoquant.cells.evaluate import evaluate
from xl_isoquant.cells.text import quoted
from xl_isoquant.cells.values import NAME, CellError, Shown

TOPICS = ("Isotope dilution", "Calibration and limits", "Validation", "Uncertainty", "Wastewater", "General")
# Isotope dilution needs no scipy, so its modules are searched before those that load it.
_FIRST = ("isotope_dilution", "ipd_batch", "sample_results", "ion_ratio", "patterns", "general")


def call(name: str, /, *arguments: object, **named: object) -> Shown:
    """Call a cell function with what cells hold, and get what they show.

    >>> call("IQ_RECOVERY", 12.0, 2.5, 10)
    95.0
    """
    function = find(name)
    return function if isinstance(function, CellError) else evaluate(function, arguments, named)


@cache
def catalogue() -> dict[str, CellFunction]:
    """Every cell function by name, in the order of `TOPICS`."""
    functions = [function for module in _modules() for function in _declared_in(module).values()]
    return {function.name: function for function in sorted(functions, key=lambda f: TOPICS.index(f.topic))}


def find(name: str) -> CellFunction | CellError:
    """The function of that name. Loads no more modules than it must, so that the first answer is quick."""
    function = _named(str(name).strip().upper())
    return function or CellError(
        NAME, f"{quoted(name)} is no function. Use one of: {', '.join(catalogue())}."
    )


def full_name(typed: str) -> str:
    """People may leave out the IQ_ where they name a function."""
    return typed if typed.strip().upper().startswith("IQ_") else f"IQ_{typed.strip()}"


@lru_cache
def _named(name: str) -> CellFunction | None:
    return next((found[name] for found in map(_declared_in, _modules()) if name in found), None)


@cache
def _modules() -> list[str]:
    names = [module.name for module in iter_modules(__path__)]
    return sorted(names, key=lambda name: (*_FIRST, name).index(name))


@cache
def _declared_in(module: str) -> dict[str, CellFunction]:
    members = vars(import_module(f"{__name__}.{module}")).values()
    return {member.name: member for member in members if isinstance(member, CellFunction)}
