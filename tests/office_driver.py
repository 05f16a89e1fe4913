"""Drives one LibreOffice for tests/office.py. It runs in the Python that has UNO, and speaks JSON lines."""

import json
import sys
import time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

ALL_CONTENT = 1 | 2 | 4 | 16  # CellFlags: values, dates, text, formulas


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Driver:
    def __init__(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        deadline = time.monotonic() + 90
        while True:
            try:
                self.context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                break
            except NoConnectException:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.1)
        self.desktop = self.service("com.sun.star.frame.Desktop")
        self.books = []

    def service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(name, self.context)

    def calls(self):
        functions = self.service("xl_isoquant.Functions")
        return int(functions.callFunction("", ())) if functions else 0

    def quit(self):
        self.desktop.terminate()

    def open(self, url):
        book = self.desktop.loadComponentFromURL(url, "_blank", 0, properties(Hidden=True))
        if book is None:
            raise OSError(f"Calc cannot open {url}")
        self.books.append(book)
        return len(self.books) - 1

    def close(self, book):
        self.books[book].close(True)
        self.books[book] = None

    def recalculate(self, book):
        self.books[book].calculateAll()

    def retype(self, book, sheet, address, number):
        self.cells(book, sheet, address).setValue(number)
        self.books[book].calculate()

    def drag(self, book, sheet, source, target):
        corner = self.cells(book, sheet, target).getCellByPosition(0, 0).CellAddress
        self.sheet(book, sheet).moveRange(corner, self.cells(book, sheet, source).RangeAddress)

    def cut_and_paste(self, book, sheet, source, target):
        self.service("com.sun.star.sheet.GlobalSheetSettings").ReplaceCellsWarning = False
        view, dispatcher = (
            self.books[book].CurrentController,
            self.service("com.sun.star.frame.DispatchHelper"),
        )
        for address, command in ((source, "Cut"), (target, "Paste")):
            view.select(self.cells(book, sheet, address))
            dispatcher.executeDispatch(view.Frame, f".uno:{command}", "", 0, ())

    def sort(self, book, sheet, address, column):
        key = uno.createUnoStruct("com.sun.star.table.TableSortField")
        key.Field, key.IsAscending = column, False
        keys = uno.Any("[]com.sun.star.table.TableSortField", (key,))
        self.cells(book, sheet, address).sort(properties(SortFields=keys, ContainsHeader=False))

    def insert_row(self, book, sheet, row):
        self.sheet(book, sheet).Rows.insertByIndex(row, 1)

    def sheets(self, book):
        return self.books[book].Sheets.ElementNames

    def store(self, book, url, kind):
        self.books[book].storeToURL(url, properties(FilterName=kind))

    def sheet(self, book, sheet):
        sheets = self.books[book].Sheets
        return sheets.getByIndex(sheet) if isinstance(sheet, int) else sheets.getByName(sheet)

    def cells(self, book, sheet, address):
        """A range by its address or name; with none, from A1 to the last used cell."""
        page = self.sheet(book, sheet)
        if address:
            return page.getCellRangeByName(address)
        cursor = page.createCursor()
        cursor.gotoEndOfUsedArea(False)
        end = cursor.RangeAddress
        return page.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow)

    def read(self, book, sheet, address):
        cells = self.cells(book, sheet, address)
        rows = [list(row) for row in cells.getDataArray()]
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value is None:
                    row[c] = {"error": cells.getCellByPosition(c, r).getError()}
        return rows

    def formula(self, book, sheet, address):
        return self.cells(book, sheet, address).getCellByPosition(0, 0).getFormula()

    def text(self, book, sheet, address):
        return self.cells(book, sheet, address).getCellByPosition(0, 0).getString()

    def edit(self, book, sheet, action, *arguments):
        page = self.sheet(book, sheet)
        protected = page.isProtected()
        if protected:
            page.unprotect("")
        try:
            getattr(self, action)(book, sheet, *arguments)
        finally:
            if protected:
                page.protect("")

    def write(self, book, sheet, address, rows):
        corner = self.cells(book, sheet, address).RangeAddress
        left, top = corner.StartColumn, corner.StartRow
        block = self.sheet(book, sheet).getCellRangeByPosition(
            left, top, left + len(rows[0]) - 1, top + len(rows) - 1
        )
        self.freeze(book, sheet, address)
        block.setDataArray(tuple(tuple("" if value is None else value for value in row) for row in rows))

    def clear(self, book, sheet, address):
        self.cells(book, sheet, address).clearContents(ALL_CONTENT)

    def freeze(self, book, sheet, address):
        first = self.cells(book, sheet, address).getCellByPosition(0, 0)
        if first.getArrayFormula():
            array = self.sheet(book, sheet).createCursorByRange(first)
            array.collapseToCurrentArray()
            values = array.getDataArray()
            array.clearContents(ALL_CONTENT)
            array.setDataArray(values)

    def enter(self, book, sheet, address, formula, as_array):
        self.freeze(book, sheet, address)
        cells = self.cells(book, sheet, address)
        if as_array:
            cells.setArrayFormula(formula)
        else:
            cells.getCellByPosition(0, 0).setFormula(formula)


if __name__ == "__main__":
    driver = Driver(sys.argv[1])
    for line in sys.stdin:
        action, *arguments = json.loads(line)
        try:
            reply = {"result": getattr(driver, action)(*arguments)}
        except Exception as fault:
            reply = {"fault": f"{type(fault).__name__}: {fault}"}
        print(json.dumps(reply), flush=True)
