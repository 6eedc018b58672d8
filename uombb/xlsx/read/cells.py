"""Reading the rows of a sheet: formulas, saved values and style indices."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import isfinite
from typing import NamedTuple
from xml.etree.ElementTree import Element

from uombb.common.cells import CellError, Formula, Position, Value, cell_name
from uombb.xlsx import markup
from uombb.xlsx.read.limits import Allowance
from uombb.xlsx.read.package import PartError
from uombb.xlsx.read.returned import ReturnedSheet, TextRun
from uombb.xlsx.read.styles import Styles

_BOOLEANS = {"1": True, "0": False, "true": True, "false": False}
_CELL_ATTRIBUTES = frozenset(("r", "s", "t", "cm", "ph", "{http://www.w3.org/XML/1998/namespace}space"))
_FORMULA_ATTRIBUTES = frozenset(("t", "ref", "si", "ca", "aca", "r1", "r2", "dt2D", "dtr", "del1", "del2", "space"))
_NO_SUCH_STYLE = "a style is used that is not there"
new_formula = partial(tuple.__new__, Formula)  # Formula's own constructor takes twice as long.


class SharedStrings(NamedTuple):
    """A workbook's table of text, and by index the fonts of those strings that have their own."""

    texts: Sequence[str]
    runs: dict[int, tuple[TextRun, ...]]


@dataclass(slots=True)
class Rows:
    """What the XML of some rows says by itself. Whatever needs other rows or another part is left as it stands."""

    numbers: list[int] = field(default_factory=list)
    heights: dict[int, float] = field(default_factory=dict)
    row_styles: dict[int, int] = field(default_factory=dict)
    styles: dict[Position, int] = field(default_factory=dict)
    highest_style: int = 0
    values: dict[Position, Value] = field(default_factory=dict)
    formulas: dict[Position, Formula] = field(default_factory=dict)
    string_indices: dict[Position, int] = field(default_factory=dict)
    followers: dict[Position, str | None] = field(default_factory=dict)
    """The cells that share a formula, each with the number of its group."""
    rare: list[tuple[Position, Element]] = field(default_factory=list)
    """Cells with a shared or array formula, rich text, an ISO date or unknown markup."""


class RowParser:
    """Turns the elements of rows into `Rows`."""

    def __init__(self) -> None:
        self._columns: dict[str, int] = {}

    def parse(self, elements: Iterable[Element], previous: int, rows: Rows) -> Rows:
        """Add the children of `sheetData` to `rows`, and return it. A row without a number follows `previous`."""
        for element in elements:
            space = markup.namespace(element)
            if element.tag != space + "row":
                continue
            number = previous = int(element.get("r") or previous + 1)
            if not 1 <= number <= markup.LAST_ROW:
                raise PartError("a row lies beyond the edge of the sheet")
            rows.numbers.append(number)
            if height := "0" if markup.flag(element, "hidden") else element.get("ht"):
                rows.heights[number] = float(height)
            if markup.flag(element, "customFormat"):
                rows.row_styles[number] = int(element.get("s") or 0)
            if cells := element.findall(space + "c"):
                self._read_cells(cells, number, rows, space)
        indices = {0, *rows.row_styles.values(), *rows.styles.values()}
        rows.highest_style = max(indices)
        style_index(str(min(indices)), rows.highest_style + 1)
        return rows

    def _read_cells(self, cells: list[Element], number: int, rows: Rows, space: str) -> None:
        formula_tag, value_tag = space + "f", space + "v"
        values, formulas, styles, columns = rows.values, rows.formulas, rows.styles, self._columns
        digits, position = str(number), (number, 0)
        for cell in cells:
            name = cell.get("r", "")
            column = columns.get(name.removesuffix(digits))
            position = (number, column) if column else self._locate(name, position)
            if position in styles:
                raise _twice(position)
            styles[position] = int(cell.get("s") or 0)
            if not (children := len(cell)):
                continue
            formula, kind, saved = cell.find(formula_tag), cell.get("t", "n"), cell.findtext(value_tag)
            rare = children > (formula is not None) + (saved is not None) or kind == "d"
            if formula is not None:
                text, keys = formula.text, formula.keys()
                if text and keys in ([], ["aca"], ["ca"]) and "_x" not in text and text[0] not in "= ":
                    formulas[position] = new_formula((text, *position))
                elif not text and keys == ["t", "si"] and formula.get("t") == "shared":
                    rows.followers[position] = formula.get("si")
                else:
                    rare = True
            if rare or not _CELL_ATTRIBUTES.issuperset(cell.keys()):
                rows.rare.append((position, cell))
            if not saved:
                if saved == "" and kind == "str":
                    values[position] = ""
            elif kind == "s" and saved.strip().isdecimal():
                rows.string_indices[position] = int(saved)
            elif kind != "d":
                values[position] = _value(kind, saved, position)

    def _locate(self, name: str, previous: Position) -> Position:
        if not name:
            return markup.position(cell_name(previous[0], previous[1] + 1))
        position = markup.position(name)
        self._columns[name.rstrip("0123456789")] = position[1]
        return position


class CellReader:
    """Puts rows into `sheet`. It never changes the `Rows`, which other workbooks may share."""

    def __init__(
        self, sheet: ReturnedSheet, strings: SharedStrings, styles: Styles, date1904: bool, cells: Allowance
    ) -> None:
        self.rows: list[int] = []
        self._sheet, self._strings, self._styles, self._date1904, self._cells = sheet, strings, styles, date1904, cells
        self._parser = RowParser()
        self._masters: dict[str | None, Formula] = {}
        self._followers: dict[Position, str | None] = {}

    def take(self, elements: list[Element]) -> None:
        """Parse and add the children of `sheetData`."""
        self._cells.check(sum(map(len, elements)))
        self.add(self._parser.parse(elements, self.rows[-1] if self.rows else 0, Rows()))

    def add(self, rows: Rows) -> None:
        sheet, values = self._sheet, self._sheet.grid.values
        self._cells.spend(max(len(rows.styles), len(rows.numbers)))
        if rows.numbers and rows.highest_style >= len(sheet.styles):
            raise PartError(_NO_SUCH_STYLE)
        if not sheet.cell_styles.keys().isdisjoint(rows.styles.keys()):
            raise _twice(min(sheet.cell_styles.keys() & rows.styles.keys()))
        self.rows += rows.numbers
        sheet.row_heights.update(rows.heights)
        sheet.row_styles.update(rows.row_styles)
        sheet.cell_styles.update(rows.styles)
        values.update(rows.values)
        sheet.grid.formulas.update(rows.formulas)
        self._followers.update(rows.followers)
        for position, index in rows.string_indices.items():
            if index >= len(self._strings.texts):
                raise _not_of_its_type(str(index), position)
            values[position] = self._strings.texts[index]
            if index in self._strings.runs:
                sheet.text_runs[position] = self._strings.runs[index]
        for position, cell in rows.rare:
            self._read_rare(cell, position)

    def finish(self) -> None:
        """Give each cell of a shared formula its master, which need not have come first."""
        formulas = self._sheet.grid.formulas
        for position, group in self._followers.items():
            if group not in self._masters and position not in formulas:
                raise PartError(f"{cell_name(*position)} shares a formula that is not there")
            formulas[position] = self._masters.get(group) or self._masters.setdefault(group, formulas[position])

    def _read_rare(self, cell: Element, position: Position) -> None:
        sheet, space, kind = self._sheet, markup.namespace(cell), cell.get("t")
        unknown = [name for name in cell.attrib if name not in _CELL_ATTRIBUTES]
        expected = {space + name for name in ("f", "v", *(["is"] if kind == "inlineStr" else []))}
        for child in cell:
            if child.tag not in expected:
                unknown.append(child.tag)
            elif child.tag == space + "f":
                unknown += [name for name in child.attrib if name.rpartition("}")[2] not in _FORMULA_ATTRIBUTES]
                self._read_formula(child, position)
            elif child.tag == space + "is":
                sheet.grid.values[position] = markup.string(child)
                if runs := self._styles.runs(child):
                    sheet.text_runs[position] = runs
            elif kind == "d" and child.text:
                sheet.grid.values[position] = _serial(child.text, position, self._date1904)
            expected.discard(child.tag)
        if unknown:
            sheet.odd_cells[position] = unknown[0].rpartition("}")[2]

    def _read_formula(self, element: Element, position: Position) -> None:
        kind = element.get("t")
        text = markup.unescape(element.text or "").strip().removeprefix("=")
        if kind == "dataTable":
            text = f"TABLE({element.get('r1', '')},{element.get('r2', '')})"
        if text:
            self._sheet.grid.formulas[position] = Formula(text, *position)
        if kind == "shared" and text and "ref" in element.attrib:
            if element.get("si") in self._masters:
                raise PartError(f"{cell_name(*position)} defines a shared formula for the second time")
            self._masters[element.get("si")] = self._sheet.grid.formulas[position]
        elif kind == "shared":
            # A spreadsheet takes the master's formula, whatever text such a cell has of its own.
            self._followers[position] = element.get("si")
        elif text and kind in ("array", "dataTable"):
            self._sheet.array_formulas.append(markup.area(element.get("ref") or cell_name(*position)))


def _value(kind: str, text: str, position: Position) -> Value:
    try:
        if kind == "n" and isfinite(number := float(text)) and "_" not in text:
            return number
        if kind in ("str", "inlineStr"):
            return markup.unescape(text)
        if kind == "b":
            return _BOOLEANS[text.strip().lower()]
        if kind == "e":
            return CellError(text.strip())
    except (ValueError, LookupError):
        pass
    raise _not_of_its_type(text, position)


def _twice(position: Position) -> PartError:
    return PartError(f"{cell_name(*position)} is there twice")


def _not_of_its_type(text: str, position: Position) -> PartError:
    return PartError(f"{cell_name(*position)} holds {text[:20]!r}, which is not a value of its type")


def style_index(text: str | None, count: int) -> int:
    index = int(text or "0")
    if not 0 <= index < count:
        raise PartError(_NO_SUCH_STYLE)
    return index


def _serial(text: str, position: Position, date1904: bool) -> float:
    """The serial number of an ISO 8601 date, time or duration."""
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601, to_excel

    epoch = MAC_EPOCH if date1904 else WINDOWS_EPOCH
    try:
        return float(to_excel(from_ISO8601(text.strip()), epoch))  # type: ignore[no-untyped-call]
    except (ValueError, LookupError, OverflowError):
        raise _not_of_its_type(text, position) from None
