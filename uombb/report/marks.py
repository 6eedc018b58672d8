"""Colouring cells of a copy, which keep their contents, their number formats and their locks."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from uombb.common.cells import Position, cell_name
from uombb.report.copies import Copy
from uombb.report.splicing import Document, Node, tag
from uombb.xlsx import markup

# A fill and a border: a cell's conditional format can hide the one, and a printer the colour of both.
_LOOKS = {"error": ("FFFFB3AD", "FFC00000", "thick"), "warning": ("FFFFE699", "FFBF8F00", "mediumDashed")}

_Wanted = TypeVar("_Wanted")


class Palette:
    """The workbook's styles, with marked variants of them as they are asked for."""

    def __init__(self, copy: Copy) -> None:
        self._copy = copy
        self._part = copy.linked(copy.workbook, "styles")
        self._document = Document(copy.parts[self._part] if self._part else b"<styleSheet/>")
        self._added: dict[str, dict[str, int]] = {"fills": {}, "borders": {}, "cellXfs": {}}
        self._lists = {name: node for name in self._added if (node := self._document.root.child(name))}

    def marked(self, style: int, severity: str) -> int:
        """The index of a style like this one, but marked. It is the same one if there are no styles to vary."""
        if len(self._lists) < len(self._added) or not 0 <= style < len(self._lists["cellXfs"].children):
            return style
        name, (fill, line, weight) = self._document.root.named, _LOOKS[severity]
        pattern = tag(name("patternFill"), {"patternType": "solid"}, tag(name("fgColor"), {"rgb": fill}))
        colour = tag(name("color"), {"rgb": line})
        sides = "".join(tag(name(side), {"style": weight}, colour) for side in ("left", "right", "top", "bottom"))
        look = {
            "fillId": self._index("fills", tag(name("fill"), body=pattern)),
            "borderId": self._index("borders", tag(name("border"), body=sides)),
            "applyFill": 1,
            "applyBorder": 1,
        }
        plain = self._lists["cellXfs"].children[style]
        return self._index("cellXfs", tag(plain.name, plain.attributes | look, self._document.body(plain)))

    def save(self) -> None:
        if self._part:
            self._copy.parts[self._part] = bytes(self._document)

    def _index(self, listing: str, xml: str) -> int:
        node, added = self._lists[listing], self._added[listing]
        if xml not in added:
            added[xml] = len(node.children) + len(added)
            node.appended += xml
            node.changes["count"] = added[xml] + 1
        return added[xml]


def open_sheet(data: bytes, marks: Mapping[Position, str]) -> Document:
    """A worksheet, with the cells of only those rows that are to be marked."""
    rows = {"", *(str(row) for row, _ in marks)}
    return Document(data, lambda node: node.local_name != "row" or node.attributes.get("r", "") in rows)


def mark_cells(sheet: Node, marks: Mapping[Position, str], palette: Palette) -> None:
    """Mark each cell for its severity. A cell or a row that the file leaves out is put in."""
    rows: dict[int, dict[int, str]] = {}
    for (row, column), severity in marks.items():
        rows.setdefault(row, {})[column] = severity

    def new_cell(row: int, column: int, severity: str) -> str:
        return tag(sheet.named("c"), {"r": cell_name(row, column), "s": palette.marked(0, severity)})

    def new_row(row: int, columns: dict[int, str]) -> str:
        return tag(sheet.named("row"), {"r": row}, "".join(new_cell(row, *each) for each in sorted(columns.items())))

    def mark_row(node: Node, row: int) -> None:
        cells = _place(node, rows[row], lambda name: markup.position(name)[1], lambda *each: new_cell(row, *each))
        for column, cell in cells.items():
            cell.changes["s"] = palette.marked(int(cell.attributes.get("s", 0)), rows[row][column])

    if data := sheet.child("sheetData"):
        for row, node in _place(data, rows, int, new_row).items():
            mark_row(node, row)


def colour_tab(sheet: Node, severity: str) -> None:
    """A tab that has a colour of its own gets this one instead."""
    colour = {"rgb": _LOOKS[severity][1]}
    element = tag(sheet.named("tabColor"), colour)
    if not (properties := sheet.child("sheetPr")):
        sheet.insert(tag(sheet.named("sheetPr"), body=element), before=sheet.children[0])
    elif tab := properties.child("tabColor"):
        tab.attributes.clear()
        tab.changes |= colour
    else:
        properties.insert(element, before=next(iter(properties.children), None))


def _place(
    parent: Node, wanted: Mapping[int, _Wanted], number_in: Callable[[str], int], new: Callable[[int, _Wanted], str]
) -> dict[int, Node]:
    """The wanted rows or cells that are there, by number. The others are made, and inserted in order."""
    present, number = {}, 0
    for child in parent.children:
        number = number_in(child.attributes["r"]) if "r" in child.attributes else number + 1
        present[number] = child
    for number in sorted(wanted.keys() - present.keys()):
        parent.insert(new(number, wanted[number]), before=next((n for at, n in present.items() if at > number), None))
    return {number: node for number, node in present.items() if number in wanted}
