"""Reading the rows of a sheet: formulas, saved values and style indices, in one pass."""

from collections.abc import Sequence
from functools import partial
from math import isfinite
from xml.etree.ElementTree import Element

from uombb.common.cells import CellError, Formula, Position, Value, cell_name
from uombb.xlsx import markup
from uombb.xlsx.read.limits import Allowance
from uombb.xlsx.read.package import PartError
from uombb.xlsx.read.returned import ReturnedSheet

_BOOLEANS = {"1": True, "0": False, "true": True, "false": False}
_new_formula = partial(tuple.__new__, Formula)  # Formula's own constructor takes twice as long.


class CellReader:
    """Puts rows into `sheet` as they are parsed."""

    def __init__(self, sheet: ReturnedSheet, strings: Sequence[str], date1904: bool, cells: Allowance) -> None:
        self.rows: list[int] = []
        self._sheet = sheet
        self._strings = strings
        self._date1904 = date1904
        self._cells = cells
        self._columns: dict[str, int] = {}
        self._style_indices = _StyleIndices(len(sheet.styles))
        self._masters: dict[str | None, Formula] = {}
        self._followers: list[tuple[Position, str | None]] = []

    def take(self, rows: list[Element]) -> None:
        for row in rows:
            space = markup.namespace(row)
            if row.tag == space + "row":
                self._cells.spend(len(row) or 1)
                self._read_cells(row, self._read_row(row), space)

    def finish(self) -> None:
        """Give each cell of a shared formula its master, which need not have come first."""
        for position, group in self._followers:
            if group not in self._masters:
                raise PartError(f"{cell_name(*position)} shares a formula that is not there")
            self._sheet.grid.formulas[position] = self._masters[group]

    def _read_row(self, row: Element) -> int:
        number = int(row.get("r") or (self.rows[-1] + 1 if self.rows else 1))
        if not 1 <= number <= markup.LAST_ROW:
            raise PartError("a row lies beyond the edge of the sheet")
        self.rows.append(number)
        if markup.flag(row, "hidden"):
            self._sheet.row_heights[number] = 0.0
        elif height := row.get("ht"):
            self._sheet.row_heights[number] = float(height)
        if markup.flag(row, "customFormat"):
            self._sheet.row_styles[number] = self._style_indices[row.get("s")]
        return number

    def _read_cells(self, row: Element, number: int, space: str) -> None:
        """The inner loop of the reader, so the common cases make no calls of their own."""
        cell_tag, formula_tag, value_tag = space + "c", space + "f", space + "v"
        values, formulas = self._sheet.grid.values, self._sheet.grid.formulas
        styles, indices, columns = self._sheet.cell_styles, self._style_indices, self._columns
        digits = str(number)
        position = (number, 0)
        for cell in row.findall(cell_tag):
            name = cell.get("r", "")
            column = columns.get(name.removesuffix(digits))
            position = (number, column) if column else self._locate(name, position)
            if position in styles:
                raise PartError(f"{cell_name(*position)} is there twice")
            styles[position] = indices[cell.get("s")]
            if not len(cell):
                continue
            formula = cell.find(formula_tag)
            if formula is not None:
                text = formula.text
                if text and formula.get("t", "normal") == "normal" and "_x" not in text and text[0] not in "= ":
                    formulas[position] = _new_formula((text, *position))
                else:
                    self._read_formula(formula, position)
            kind, saved = cell.get("t", "n"), cell.findtext(value_tag)
            if saved == "" and kind == "str":
                values[position] = ""
            elif kind == "inlineStr" and (inline := cell.find(space + "is")) is not None:
                values[position] = markup.string(inline)
            elif saved:
                values[position] = self._value(kind, saved, position)

    def _locate(self, name: str, previous: Position) -> Position:
        if not name:
            return markup.position(cell_name(previous[0], previous[1] + 1))
        position = markup.position(name)
        self._columns[name.rstrip("0123456789")] = position[1]
        return position

    def _read_formula(self, element: Element, position: Position) -> None:
        kind = element.get("t")
        text = markup.unescape(element.text or "").strip().removeprefix("=")
        if kind == "dataTable":
            text = f"TABLE({element.get('r1', '')},{element.get('r2', '')})"
        if not text:
            if kind == "shared":
                self._followers.append((position, element.get("si")))
            return
        formula = self._sheet.grid.formulas[position] = Formula(text, *position)
        if kind == "shared":
            master = self._masters.setdefault(element.get("si"), formula)
            if master is not formula and "ref" in element.attrib:
                raise PartError(f"{cell_name(*position)} defines a shared formula for the second time")
        elif kind in ("array", "dataTable"):
            self._sheet.array_formulas.append(markup.area(element.get("ref") or cell_name(*position)))

    def _value(self, kind: str, text: str, position: Position) -> Value:
        try:
            if kind == "n" and isfinite(number := float(text)) and "_" not in text:
                return number
            if kind == "s" and (index := int(text)) >= 0:
                return self._strings[index]
            if kind in ("str", "inlineStr"):
                return markup.unescape(text)
            if kind == "b":
                return _BOOLEANS[text.strip().lower()]
            if kind == "e":
                return CellError(text.strip())
            if kind == "d":
                return _serial(text.strip(), self._date1904)
        except (ValueError, LookupError, OverflowError):
            pass
        raise PartError(f"{cell_name(*position)} holds {text[:20]!r}, which is not a value of its type")


class _StyleIndices(dict[str | None, int]):
    """Style indices by their spelling, each converted and checked once."""

    def __init__(self, count: int) -> None:
        self._count = count

    def __missing__(self, text: str | None) -> int:
        self[text] = index = style_index(text, self._count)
        return index


def style_index(text: str | None, count: int) -> int:
    index = int(text or "0")
    if not 0 <= index < count:
        raise PartError("a style is used that is not there")
    return index


def _serial(text: str, date1904: bool) -> float:
    """The serial number of an ISO 8601 date, time or duration."""
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601, to_excel

    epoch = MAC_EPOCH if date1904 else WINDOWS_EPOCH
    return float(to_excel(from_ISO8601(text), epoch))  # type: ignore[no-untyped-call]
