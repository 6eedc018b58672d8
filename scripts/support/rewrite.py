"""Changing one thing in a workbook and nothing else, saved values included, or rewriting all of it.

Each function takes the bytes of an .xlsx file and returns those of the changed copy. A cell is named as `B5`.
"""

import contextlib
import re
from collections.abc import Callable, Iterator

from openpyxl.formula.translate import Translator

from scripts.support.dialects import (
    as_1904,
    as_excel,
    as_google,
    as_strict,
    as_xlsm,
    drop_protection,
    through_openpyxl,
)
from scripts.support.parts import (
    CELL,
    STYLES,
    WORKBOOK,
    Cell,
    Parts,
    attributes,
    element,
    one,
    splice,
    text,
    xml,
)
from uombb.common.cells import Value, column_number
from uombb.xlsx.markup import position

__all__ = [
    "add_conditional_format",
    "as_1904",
    "as_excel",
    "as_google",
    "as_strict",
    "as_xlsm",
    "change_cell",
    "clear_cell",
    "drop_protection",
    "edit_part",
    "hide_column",
    "hide_row",
    "restyle",
    "set_calculation",
    "set_column",
    "set_defined_name",
    "set_formula",
    "set_number_format",
    "set_row",
    "set_saved_value",
    "set_value",
    "through_openpyxl",
]

_FIRST_CUSTOM_FORMAT = 164


def set_formula(content: bytes, sheet: str, cell: str, formula: str) -> bytes:
    """Give a cell a formula. What the cell showed stays, as its saved value."""
    parts = Parts(content)
    with _editing(parts, sheet, cell) as target:
        target.formula, target.formula_attributes = formula.removeprefix("="), {}
        if target.attributes.get("t") in ("s", "inlineStr"):
            target.save(parts.saved_text(target))
    return bytes(parts)


def set_value(content: bytes, sheet: str, cell: str, value: Value) -> bytes:
    """Put a constant in a cell, in place of any formula."""
    parts = Parts(content)
    with _editing(parts, sheet, cell) as target:
        target.formula = None
        target.save(value)
    return bytes(parts)


def clear_cell(content: bytes, sheet: str, cell: str) -> bytes:
    """Empty a cell and keep its style, as the Delete key does."""
    return set_value(content, sheet, cell, None)


def set_saved_value(content: bytes, sheet: str, cell: str, value: Value) -> bytes:
    """Change what a formula cell has saved, or with None remove it. The formula stays."""
    parts = Parts(content)
    with _editing(parts, sheet, cell) as target:
        if target.formula is None:
            raise LookupError(f"{cell} on {sheet} holds no formula")
        target.save(value)
    return bytes(parts)


def set_number_format(content: bytes, sheet: str, cell: str, code: str) -> bytes:
    parts = Parts(content)
    styles = parts[STYLES]
    if "<numFmts" not in styles:
        styles = styles.replace("<fonts", "<numFmts/><fonts", 1)
    number = str(max(_FIRST_CUSTOM_FORMAT, *(int(n) + 1 for n in re.findall(r'numFmtId="(\d+)"', styles))))
    styles, _ = _append(styles, "numFmts", "numFmt", xml("numFmt", {"numFmtId": number, "formatCode": code}))
    with _editing(parts, sheet, cell) as target:
        listed = list(element("xf").finditer(one(element("cellXfs"), styles)["body"]))
        old = listed[int(target.attributes.get("s", "0"))]
        new = xml("xf", attributes(old) | {"numFmtId": number, "applyNumberFormat": "1"}, old["body"])
        parts[STYLES], index = _append(styles, "cellXfs", "xf", new)
        target.attributes["s"] = str(index)
    return bytes(parts)


def restyle(content: bytes, sheet: str, cell: str, *, font: str = "", fill: str = "", alignment: str = "") -> bytes:
    """Give a cell another font, fill or alignment. The first two are the XML inside `<font>` and `<fill>`."""
    parts = Parts(content)
    styles = parts[STYLES]
    with _editing(parts, sheet, cell) as target:
        old = list(element("xf").finditer(one(element("cellXfs"), styles)["body"]))[int(target.attributes.get("s", 0))]
        settings, body = attributes(old), old["body"] or ""
        for name, inside in (("font", font), ("fill", fill)):
            if inside:
                styles, index = _append(styles, name + "s", name, xml(name, {}, inside))
                settings[name + "Id"] = str(index)
        if alignment:
            body = f"<alignment {alignment}/>" + element("alignment").sub("", body)
        parts[STYLES], index = _append(styles, "cellXfs", "xf", xml("xf", settings, body))
        target.attributes["s"] = str(index)
    return bytes(parts)


def add_conditional_format(content: bytes, sheet: str, cells: str, condition: str, look: str) -> bytes:
    """Add a rule that goes before the others. `look` is the XML inside its `<dxf>`."""
    parts = Parts(content)
    parts[STYLES], index = _append(parts[STYLES], "dxfs", "dxf", xml("dxf", {}, look))
    settings = {"type": "expression", "dxfId": str(index), "priority": "1"}
    rule = xml("conditionalFormatting", {"sqref": cells}, xml("cfRule", settings, xml("formula", {}, text(condition))))
    name = parts.sheets()[sheet]
    place = one(re.compile("(?=<conditionalFormatting|<dataValidations|<hyperlinks|<pageMargins)"), parts[name])
    parts[name] = splice(parts[name], place, rule)
    return bytes(parts)


def change_cell(content: bytes, sheet: str, cell: str, change: Callable[[Cell], None]) -> bytes:
    parts = Parts(content)
    with _editing(parts, sheet, cell) as target:
        change(target)
    return bytes(parts)


def set_row(content: bytes, sheet: str, row: int, **settings: str) -> bytes:
    """Set attributes of a row, such as ht="6"."""
    parts = Parts(content)
    name = parts.sheets()[sheet]
    source, found = _find_row(parts[name], row)
    parts[name] = splice(source, found, xml("row", attributes(found) | settings, found["body"]))
    return bytes(parts)


def hide_row(content: bytes, sheet: str, row: int) -> bytes:
    return set_row(content, sheet, row, hidden="1")


def hide_column(content: bytes, sheet: str, column: int | str) -> bytes:
    return set_column(content, sheet, column, hidden="1")


def set_column(content: bytes, sheet: str, column: int | str, **settings: str) -> bytes:
    """Set attributes of a column, such as width="3". It is given by its number or its letters."""
    number = column_number(column) if isinstance(column, str) else column
    parts = Parts(content)
    name = parts.sheets()[sheet]
    spans = []
    own = {"width": "9"}
    for span in map(attributes, element("col").finditer(parts[name])):
        first, last = int(span["min"]), int(span["max"])
        if first <= number <= last:
            own = span
        sides = ((first, min(last, number - 1)), (max(first, number + 1), last))
        spans += [span | {"min": str(low), "max": str(high)} for low, high in sides if low <= high]
    spans.append(own | {"min": str(number), "max": str(number)} | settings)
    listed = "".join(xml("col", span) for span in sorted(spans, key=lambda span: int(span["min"])))
    parts.remove(name, element("cols"))
    parts[name] = parts[name].replace("<sheetData", xml("cols", {}, listed) + "<sheetData", 1)
    return bytes(parts)


def set_calculation(content: bytes, **settings: str) -> bytes:
    """Set attributes of calcPr, such as calcMode="manual", fullPrecision="0" or iterate="1"."""
    parts = Parts(content)
    parts.set_workbook_attributes("calcPr", settings, "<extLst|</workbook>")
    return bytes(parts)


def set_defined_name(content: bytes, name: str, refers_to: str | None, sheet: str | None = None) -> bytes:
    """Redirect a name, add it or (with None) delete it. With `sheet`, the name is local to that sheet."""
    parts = Parts(content)
    wanted = {"name": name}
    if sheet is not None:
        wanted["localSheetId"] = str(list(parts.sheets()).index(sheet))
    entries = [
        entry[0]
        for entry in element("definedName").finditer(parts[WORKBOOK])
        if any(attributes(entry).get(key) != wanted.get(key) for key in ("name", "localSheetId"))
    ]
    if refers_to is not None:
        entries.append(xml("definedName", wanted, text(refers_to.removeprefix("="))))
    source = element("definedNames").sub("", parts[WORKBOOK])
    place = one(re.compile("(?=<calcPr|<extLst|</workbook>)"), source)
    parts[WORKBOOK] = splice(source, place, xml("definedNames", {}, "".join(entries)) if entries else "")
    return bytes(parts)


def edit_part(content: bytes, part: str, edit: Callable[[str], str]) -> bytes:
    """Change the XML of a part, given by its own name or that of its sheet. Changing nothing is an error."""
    parts = Parts(content)
    name = part if part in parts.members else parts.sheets()[part]
    edited = edit(parts[name])
    if edited == parts[name]:
        raise LookupError(f"The edit changed nothing in {part}")
    parts[name] = edited
    return bytes(parts)


@contextlib.contextmanager
def _editing(parts: Parts, sheet: str, cell: str) -> Iterator[Cell]:
    """The cell, made if need be and with a formula of its own, to be written back on leaving."""
    name = parts.sheets()[sheet]
    source, found = _find_cell(parts[name], cell)
    target = Cell.parse(found)
    if target.formula_attributes.get("t") == "shared":
        source, found = _find_cell(_unshare(source, target.formula_attributes["si"]), cell)
        target = Cell.parse(found)
    yield target
    parts[name] = splice(source, found, str(target))


def _unshare(source: str, group: str) -> str:
    def member(match: re.Match[str]) -> Cell | None:
        return Cell.parse(match) if f' si="{group}"' in match[0] else None

    master = next(cell for cell in map(member, CELL.finditer(source)) if cell and cell.formula)
    translator = Translator(f"={master.formula}", master.attributes["r"])

    def spelt_out(match: re.Match[str]) -> str:
        if (cell := member(match)) is None:
            return match[0]
        cell.formula, cell.formula_attributes = translator.translate_formula(cell.attributes["r"])[1:], {}
        return str(cell)

    return CELL.sub(spelt_out, source)


def _find_row(source: str, row: int) -> tuple[str, re.Match[str]]:
    """The sheet, with the row added if it lacked it, and the row."""
    pattern = element("row", f'r="{row}"')
    if not pattern.search(source):
        source = source.replace("<sheetData/>", "<sheetData></sheetData>")
        later = (match for match in element("row").finditer(source) if int(attributes(match)["r"]) > row)
        place = next((match.start() for match in later), source.index("</sheetData>"))
        source = f'{source[:place]}<row r="{row}"/>{source[place:]}'
    return source, one(pattern, source)


def _find_cell(source: str, cell: str) -> tuple[str, re.Match[str]]:
    """The sheet, with the cell added if it lacked it, and the cell."""
    if f'<c r="{cell}"' not in source:
        source, row = _find_row(source, position(cell)[0])
        cells = {Cell.parse(match).position: match[0] for match in CELL.finditer(row["body"] or "")}
        cells.setdefault(position(cell), xml("c", {"r": cell}))
        settings = {key: value for key, value in attributes(row).items() if key != "spans"}
        source = splice(source, row, xml("row", settings, "".join(cells[key] for key in sorted(cells))))
    start = source.rindex("<c ", 0, source.index(f' r="{cell}"') + 1)
    found = CELL.match(source, start)
    assert found
    return source, found


def _append(styles: str, parent: str, child: str, entry: str) -> tuple[str, int]:
    """The styles with an entry added to one of their lists, and its index."""
    found = one(element(parent), styles)
    body = found["body"] or ""
    index = len(element(child).findall(body))
    return splice(styles, found, xml(parent, {"count": str(index + 1)}, body + entry)), index
