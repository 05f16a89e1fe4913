"""What an .xlsx file holds: each cell's saved value and formula, and the defined names.

openpyxl gives a cell's formula or its value, never both, so an audit would parse every sheet twice.
This reads both in one pass, and leaves number formats to openpyxl.
"""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import cache, cached_property
from xml.etree.ElementTree import Element, ParseError
from xml.parsers import expat

from defusedxml import ElementTree
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from xl_isoquant.core.errors import InputError, Refusal
from xl_isoquant.labfiles.sheet_xml import TRUE, Position, SavedCell, SavedSheet, Value, read_sheet, unescaped
from xl_isoquant.labfiles.source import Source

__all__ = ["Position", "SavedBook", "SavedCell", "SavedSheet", "Value", "shows_a_date"]

MAX_UNPACKED = 1_000_000_000

_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError),
    *(ParseError, expat.ExpatError, LookupError, ValueError, TypeError),
)


class SavedBook:
    """An .xlsx file, whose sheets are parsed when they are first asked for."""

    def __init__(self, source: Source) -> None:
        self.name = source.name
        self._sheets: dict[str, SavedSheet] = {}
        if not source.is_zip:
            raise InputError(f"{self.name} is not an .xlsx workbook. Give the workbook as it was saved.")
        with self._reading():
            self._zip = zipfile.ZipFile(io.BytesIO(source.content))
            self._refuse_other_archives()
            main = next((part for kind, part in self._links("").values() if kind == "officeDocument"), "")
            root = self._tree(main) if main.endswith(".xml") else None
            if root is None or not root.tag.endswith("}workbook"):
                raise InputError(f"{self.name} is not an .xlsx workbook. Save the data as .xlsx or .csv.")
            self._parts = self._links(main)
            self._sheet_parts: dict[str, str] = {}
            self.hidden_sheets: set[str] = set()
            for sheet in root.iterfind("{*}sheets/{*}sheet"):
                kind, part = self._parts["".join(v for k, v in sheet.items() if k.endswith("}id"))]
                if kind == "worksheet":
                    self._sheet_parts[sheet.attrib["name"]] = part
                if sheet.get("state", "visible") != "visible":
                    self.hidden_sheets.add(sheet.attrib["name"])
            order = [sheet.attrib["name"] for sheet in root.iterfind("{*}sheets/{*}sheet")]
            self.names: dict[str, str] = {}  # a name that one sheet has to itself is "Sheet!name"
            for name in root.iterfind("{*}definedNames/{*}definedName"):
                scope = f"{order[int(name.attrib['localSheetId'])]}!" if name.get("localSheetId") else ""
                self.names[scope + name.attrib["name"]] = name.text or ""
            in_1904 = any(e.get("date1904") in TRUE for e in root.iterfind("{*}workbookPr"))
            self._epoch = MAC_EPOCH if in_1904 else WINDOWS_EPOCH

    @cached_property
    def sheet_names(self) -> list[str]:
        return list(self._sheet_parts)

    @property
    def has_comments(self) -> bool:
        return any("comments" in part.casefold() for part in self._zip.namelist())

    def sheet(self, name: str) -> SavedSheet:
        if name not in self._sheets:
            with self._reading(), self._zip.open(self._sheet_parts[name]) as file:
                self._sheets[name] = read_sheet(file, self._strings, self._formats)
        return self._sheets[name]

    def drop(self, name: str) -> None:
        """Free a parsed sheet. It is parsed anew if it is asked for again."""
        self._sheets.pop(name, None)

    def moment(self, serial: float) -> datetime | None:
        """The date and time that a cell's number stands for, if it can stand for one."""
        return from_excel(serial, self._epoch) if 1 <= serial < 2_900_000 else None

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except Refusal:
            raise
        except _DAMAGE as error:
            raise InputError(
                f"{self.name} is damaged or cut short. Copy it again, or open it and save it anew as .xlsx."
            ) from error

    def _refuse_other_archives(self) -> None:
        members = self._zip.infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED:
            raise InputError(f"{self.name} unpacks to more than the limit of 1 GB. Split it.")
        if any(member.flag_bits & 1 for member in members):
            raise InputError(
                f"{self.name} is protected by a password. Save a copy without one, and use that."
            )
        if "mimetype" in self._zip.namelist():
            raise InputError(f"{self.name} is an OpenDocument file. Open it and save it as .xlsx.")
        if "_rels/.rels" not in self._zip.namelist():
            raise InputError(f"{self.name} is a zip archive, not a workbook. Unpack it, and name the file.")

    def _tree(self, part: str) -> Element:
        return ElementTree.fromstring(self._zip.read(part), forbid_dtd=True)

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that `part` refers to."""
        folder, file = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self._tree(posixpath.join(folder, "_rels", f"{file}.rels"))
        }

    def _part(self, wanted: str) -> Element:
        part = next((part for kind, part in self._parts.values() if kind == wanted), None)
        return self._tree(part) if part else Element("none")

    @cached_property
    def _strings(self) -> list[str]:
        return [
            unescaped("".join(t.text or "" for t in (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))))
            for item in self._part("sharedStrings").iterfind("{*}si")
        ]

    @cached_property
    def _formats(self) -> dict[str, str]:
        """The number format of each style."""
        styles = self._part("styles")
        own = styles.iterfind("{*}numFmts/{*}numFmt")
        codes = BUILTIN_FORMATS | {int(f.attrib["numFmtId"]): f.attrib["formatCode"] for f in own}
        used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        return {str(index): codes.get(int(style.get("numFmtId", 0)), "General") for index, style in used}


@cache
def shows_a_date(number_format: str) -> bool:
    return is_date_format(number_format)
