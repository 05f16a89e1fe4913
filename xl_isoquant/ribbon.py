"""The Python side of Excel's ribbon (vba/RibbonActions.bas). It runs the same commands as a terminal."""

import re
import shlex
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import wraps
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, ParamSpec
from xml.etree.ElementTree import Element, SubElement, tostring

from xl_isoquant.cells.evaluate import INTERNAL_FAULT
from xl_isoquant.cells.text import quoted
from xl_isoquant.core.errors import InputError, Refusal
from xl_isoquant.functions import catalogue
from xl_isoquant.hosts.excel.udfs import raw_udf
from xl_isoquant.hosts.excel.wire import Answer
from xl_isoquant.version import __version__

P = ParamSpec("P")
ActiveBook = tuple[str, bool, str]  # its path or address, whether that is up to date, and a copy of it

_REFUSED = 2  # the exit code
_SUGGESTED_ROWS, _NEARLY_FULL = 300, 0.8
_GUIDE = f"""xl-isoquant {__version__}

Type =IQ_ in a cell to see the functions, or choose the category Isoquant under Formulas > Insert Function.
Arguments in [brackets] may be left out. For show, give an item's name in quotes, "all" for a whole table, \
or "why" for the reason for an error.
A table spills by itself in Excel 365 and 2021. In an older Excel, select its whole range first, and finish \
with Ctrl+Shift+Enter.
If a cell shows an error, select it and choose Explain this cell.
For a whole method, choose New from template. Each template's About sheet says how to fill it.
If every function shows #NAME?, run this in a command prompt: xl-isoquant doctor
"""
_copies: dict[str, TemporaryDirectory[str]] = {}


class Reply(NamedTuple):
    said: str = ""
    written: str = ""  # a workbook for Excel to open
    needs_option: bool = False  # the message names an option that the user can give for another attempt


def _action(work: Callable[P, Reply]) -> Callable[..., Answer]:
    """Let VBA call `work`. Whatever goes wrong comes back as a message."""

    @wraps(work)
    def act(*arguments: P.args, **named: P.kwargs) -> Answer:
        try:
            reply = work(*arguments, **named)
        except Refusal as refusal:
            reply = Reply(str(refusal))
        except Exception as fault:
            reply = Reply(f"{INTERNAL_FAULT}: {type(fault).__name__}: {fault}")
        return [list(reply)]

    return raw_udf(act)


@_action
def ready() -> Reply:
    return Reply()


@_action
def menu(action: str) -> Reply:
    """The XML of the menu under `new` or `fill`."""
    from xl_isoquant.templates import templates

    root = Element("menu", xmlns="http://schemas.microsoft.com/office/2009/07/customui")

    def button(parent: Element, label: str, *words: str) -> None:
        tag = " ".join([action, *words])
        names = {"id": f"isoquant {tag}".replace(" ", "_"), "label": label, "tag": tag}
        SubElement(parent, "button", names, onAction="IsoquantClick")

    if action == "fill":
        button(root, "With the method of the open workbook")
        SubElement(root, "menuSeparator", id="isoquant_no_method", title="Into an empty template")
    for name, template in templates().items():
        label = template.title.replace("&", "&&")
        if action == "fill":
            button(root, label, name)
        else:
            choices = SubElement(root, "menu", id=f"isoquant_menu_{name}", label=label)
            usual = [str(min(rows, _SUGGESTED_ROWS)) for rows in template.rows.values()]
            button(choices, "Empty", name, *usual[:1])
            button(choices, "With its worked example", name, "example")
    return Reply(tostring(root, encoding="unicode"))


@_action
def new(target: str, template: str, with_example: bool, rows: str) -> Reply:
    """`rows` is as the user typed it, or empty."""
    if rows and not rows.strip().isdecimal():
        raise InputError(f"{quoted(rows)} is no number of rows. Try again with a whole number, such as 200.")
    options = ["--example"] if with_example else ["--rows", rows.strip()] if rows else []
    reply = _write(target, "new", template, *options)
    return reply._replace(said="") if reply.written else reply


@_action
def more_rows(target: str, book: ActiveBook) -> Reply:
    """The workbook as it is on screen, with its nearly full tables doubled; with none, its main one."""
    from xl_isoquant.books.saved import Saved
    from xl_isoquant.sheets.template import MOST_ROWS

    with _copy_of(book) as copy:
        saved = Saved(copy)
        if not saved.rows:
            raise InputError(f"The {saved.template.name} template cannot grow. Use a second workbook.")
        tables = saved.inputs().tables
        full = [name for name, rows in saved.rows.items() if len(tables.get(name, ())) >= _NEARLY_FULL * rows]
        sizes = {name: min(2 * saved.rows[name], MOST_ROWS) for name in full or list(saved.rows)[:1]}
        return _write(
            target, "upgrade", str(copy), *(f"--rows={name}={rows}" for name, rows in sizes.items())
        )


@_action
def fill(target: str, template: str, book: ActiveBook | str, files: Sequence[str], options: str) -> Reply:
    """Fill the named template, or else that of `book`, with its method. `options` is as the user typed it."""
    from xl_isoquant.books.saved import Saved

    if isinstance(book, str):
        return _fill(target, template, files, options)
    with _copy_of(book) as copy:
        method = _saved_file(book) if book[1] else None
        method = method or copy
        return _fill(target, Saved(method).template.name, [*files, "--method", str(method)], options)


@_action
def check(book: ActiveBook) -> Reply:
    """Check the saved file, as an auditor would; only where there is none to read, the workbook on screen."""
    with _copy_of(book) as copy:
        file = _saved_file(book)
        code, said = _run("check", str(file or copy))
    if file is None and code != _REFUSED:
        said = f"The saved file is out of reach, so this is of a copy, with its own SHA-256.\n\n{said}"
    elif file and not book[1]:
        said = f"This is of the file as it was last saved. To include later changes, save first.\n\n{said}"
    return Reply(said)


@_action
def selftest(target: str) -> Reply:
    return _write(target, "selftest")


@_action
def guide() -> Reply:
    lines, topic = [_GUIDE], ""
    for function in catalogue().values():
        if function.topic != topic:
            lines += [(topic := function.topic).upper(), ""]
        items = [f"    show: {', '.join(function.items)}"] if function.items else []
        lines += [function.signature, f"    {function.summary}", *items, ""]
    return Reply("\n".join(lines))


@_action
def place_for_copy(name: str) -> Reply:
    """A path where Excel can save a copy of a workbook. It lasts until it is used, or Python ends."""
    folder = TemporaryDirectory(prefix="isoquant-", ignore_cleanup_errors=True)
    path = str(Path(folder.name, name if Path(name).suffix else f"{name}.xlsx"))
    _copies[path] = folder
    return Reply(path)


@contextmanager
def _copy_of(book: ActiveBook) -> Iterator[Path]:
    with _copies.pop(book[2]):
        yield Path(book[2])


def _saved_file(book: ActiveBook) -> Path | None:
    """None for a workbook that was never saved, or that Excel knows by a web address, as on OneDrive."""
    path = Path(book[0])
    if not path.is_absolute():
        return None
    try:
        path.open("rb").close()
    except OSError:
        return None
    return path


def _fill(target: str, template: str, arguments: Sequence[str], options: str) -> Reply:
    words = shlex.shlex(options, posix=True)
    words.whitespace_split, words.commenters, words.escape, words.quotes = True, "", "", '"'  # as on Windows
    try:
        typed = list(words)
    except ValueError:
        return Reply("A quotation mark is not closed.", needs_option=True)
    reply = _write(target, "fill", template, *arguments, *typed)
    names_one = re.search(r"(?<!\S)--(?!method)[a-z]", reply.said)
    return reply._replace(needs_option=not reply.written and bool(typed or names_one))


def _write(target: str, *command: str) -> Reply:
    if "://" in target:
        raise InputError(
            f"{target} is a web address. Choose a folder on this computer; your OneDrive folder will do."
        )
    if Path(target).exists():
        raise InputError(f"{target} exists, and is never replaced. Choose another name.")
    _, said = _run(*command, "-o", target)
    return Reply(said, target if Path(target).exists() else "")


def _run(*command: str) -> tuple[object, str]:
    """The command's exit code, and all that it printed."""
    from xl_isoquant.cli import main

    printed, code = StringIO(), None
    with redirect_stdout(printed), redirect_stderr(printed):
        try:
            main(list(command))
        except SystemExit as stop:
            code = stop.code
    return code, printed.getvalue().strip().removeprefix("Error: ")
