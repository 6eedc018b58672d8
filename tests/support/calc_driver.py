"""The half of calc.py that runs under Debian's own Python, which alone can import uno.

It takes the name of LibreOffice's pipe as its argument, reads jobs as JSON and prints their outcomes.
"""

import contextlib
import json
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException, IllegalArgumentException

CONNECT_SECONDS = 90
NUMBER_RESULT = 1
LOGICAL_FORMAT = 1024


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Office:
    def __init__(self, pipe):
        context = connect(pipe)
        create = context.ServiceManager.createInstanceWithContext
        self.desktop = create("com.sun.star.frame.Desktop", context)
        self.dispatcher = create("com.sun.star.frame.DispatchHelper", context)
        # The question whether to paste over cells would be answered "no".
        create("com.sun.star.sheet.GlobalSheetSettings", context).ReplaceCellsWarning = False


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    deadline = time.monotonic() + CONNECT_SECONDS
    while True:
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except (NoConnectException, DisposedException):
            if time.monotonic() > deadline:
                raise
            time.sleep(0.1)


class Window:
    """One open file. Edits go through the commands of the menus, because the API ignores protection."""

    def __init__(self, office, path):
        self.office = office
        # As a template, the file is neither locked nor opened read-only.
        settings = properties(AsTemplate=True)
        self.document = office.desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, settings)
        if self.document is None:
            raise OSError(f"{path} did not open")
        self.controller = self.document.CurrentController

    def close(self):
        self.document.close(True)

    def save(self, path):
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        self.document.storeToURL(Path(path).as_uri(), properties(FilterName="Calc MS Excel 2007 XML"))

    def command(self, sheet, cells, name, **arguments):
        """A command that leaves nothing to undo was refused, or had nothing to do."""
        page = self.document.Sheets.getByName(sheet)
        self.controller.setActiveSheet(page)
        self.controller.select(page.getCellRangeByName(cells))
        undo = self.document.UndoManager
        undo.clear()
        frame = self.controller.Frame
        self.office.dispatcher.executeDispatch(frame, f".uno:{name}", "", 0, properties(**arguments))
        return {"refused": not undo.isUndoPossible()}

    def type_in(self, sheet, cell, text):
        return self.command(sheet, cell, "EnterString", StringName=text)

    def cut_and_paste(self, sheet, cells, to, to_sheet):
        cut = self.command(sheet, cells, "Cut")
        return cut if cut["refused"] else self.command(to_sheet, to, "Paste")

    def paste_values(self, sheet, cells, to, to_sheet, from_file):
        opened = contextlib.closing(Window(self.office, from_file)) if from_file else None
        with opened or contextlib.nullcontext(self) as origin:
            origin.command(sheet, cells, "Copy")
            plainly = {"FormulaCommand": 0, "SkipEmptyCells": False, "Transpose": False, "AsLink": False}
            return self.command(to_sheet, to, "InsertContents", Flags="SVD", MoveMode=4, **plainly)

    def unprotect(self, sheet, password):
        protected = self.document if sheet is None else self.document.Sheets.getByName(sheet)
        with contextlib.suppress(IllegalArgumentException):
            protected.unprotect(password)
        return {"refused": protected.isProtected()}

    def rename_sheet(self, sheet, name):
        page = self.document.Sheets.getByName(sheet)
        page.Name = name
        return {"refused": page.Name != name}

    def read(self, sheet, cell):
        found = self.document.Sheets.getByName(sheet).getCellRangeByName(cell)
        kind = found.Type.value
        value = None if kind == "EMPTY" else found.String
        if kind == "VALUE" or (kind == "FORMULA" and found.FormulaResultType2 == NUMBER_RESULT):
            is_logical = self.document.NumberFormats.getByKey(found.NumberFormat).Type & LOGICAL_FORMAT
            value = bool(found.Value) if is_logical or found.String in ("TRUE", "FALSE") else found.Value
        formula = found.Formula if kind == "FORMULA" else None
        return {"value": value, "text": found.String, "formula": formula, "error": bool(found.getError())}


def work(office, source, target, steps):
    with contextlib.closing(Window(office, source)) as window:
        outcomes = [getattr(window, step.pop("action"))(**step) for step in steps]
        if target:
            window.save(target)
    return outcomes


def main():
    jobs = json.load(sys.stdin)
    office = Office(sys.argv[1])
    json.dump([work(office, **job) for job in jobs], sys.stdout)
    with contextlib.suppress(DisposedException):
        office.desktop.terminate()


if __name__ == "__main__":
    main()
