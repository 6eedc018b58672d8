"""A workbook's XML as text, to be edited in place so that everything else stays as it was.

This reads what XlsxWriter, Excel, LibreOffice and openpyxl write: UTF-8, no prefixes, every cell named.
"""

import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from html import escape, unescape

from uombb.common.cells import CellError, Position, Value
from uombb.xlsx.markup import position

WORKBOOK = "xl/workbook.xml"
WORKBOOK_LINKS = "xl/_rels/workbook.xml.rels"
CONTENT_TYPES = "[Content_Types].xml"
STYLES = "xl/styles.xml"


def element(tag: str, condition: str = "") -> re.Pattern[str]:
    """Matches whole elements whose start tag holds `condition`. The groups are `attributes` and `body`."""
    wanted = rf"(?=[^>]*\s{re.escape(condition)})" if condition else ""
    return re.compile(rf"<{tag}(?=[\s/>]){wanted}(?P<attributes>[^>]*?)(?:/>|>(?P<body>.*?)</{tag}>)", re.DOTALL)


def attributes(match: re.Match[str]) -> dict[str, str]:
    return {name: unescape(text) for name, text in re.findall(r'([\w:]+)="([^"]*)"', match["attributes"])}


def xml(tag: str, attributes: dict[str, str], body: str | None = None) -> str:
    start = tag + "".join(f' {name}="{escape(text)}"' for name, text in attributes.items())
    return f"<{start}/>" if body is None else f"<{start}>{body}</{tag}>"


def text(plain: str) -> str:
    return escape(plain, quote=False)


def splice(source: str, match: re.Match[str], replacement: str) -> str:
    return source[: match.start()] + replacement + source[match.end() :]


def one(pattern: re.Pattern[str], source: str) -> re.Match[str]:
    if match := pattern.search(source):
        return match
    raise LookupError(f"The workbook has nothing that matches {pattern.pattern}")


CELL = element("c")
_FORMULA = element("f")
_SAVED = element("v")
_INLINE = element("is")


@dataclass
class Cell:
    attributes: dict[str, str]
    formula: str | None
    """Empty in a cell that shares the formula of another."""
    formula_attributes: dict[str, str]
    saved: str
    """The XML of the value."""

    @classmethod
    def parse(cls, match: re.Match[str]) -> "Cell":
        body = match["body"] or ""
        formula = _FORMULA.search(body)
        if formula is None:
            return cls(attributes(match), None, {}, body)
        rest = splice(body, formula, "")
        return cls(attributes(match), unescape(formula["body"] or ""), attributes(formula), rest)

    @property
    def position(self) -> Position:
        return position(self.attributes["r"])

    @property
    def number(self) -> float | None:
        saved = _SAVED.search(self.saved)
        is_number = self.attributes.get("t", "n") == "n"
        return float(saved["body"]) if is_number and saved and saved["body"] else None

    def save(self, value: Value) -> None:
        self.attributes.pop("t", None)
        if value is None:
            self.saved = ""
        elif isinstance(value, bool):
            self.save_as("b", str(int(value)))
        elif isinstance(value, CellError):
            self.save_as("e", value.text)
        elif not isinstance(value, str):
            self.saved = xml("v", {}, repr(float(value)))
        elif self.formula is not None:
            self.save_as("str", value)
        else:
            self.attributes["t"] = "inlineStr"
            self.saved = xml("is", {}, xml("t", {"xml:space": "preserve"}, text(value)))

    def save_as(self, kind: str, spelling: str) -> None:
        self.attributes["t"] = kind
        self.saved = xml("v", {}, text(spelling))

    def __str__(self) -> str:
        formula = ""
        if self.formula is not None:
            formula = xml("f", self.formula_attributes, text(self.formula) or None)
        return xml("c", self.attributes, formula + self.saved or None)


class Parts:
    """The members of a workbook's zip archive. Indexing gives and takes their text."""

    def __init__(self, content: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            self.members = {name: archive.read(name) for name in archive.namelist()}

    def __getitem__(self, name: str) -> str:
        return self.members[name].decode("utf-8")

    def __setitem__(self, name: str, source: str) -> None:
        self.members[name] = source.encode("utf-8")

    def __bytes__(self) -> bytes:
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, data in self.members.items():
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=1)
        return packed.getvalue()

    def sheets(self) -> dict[str, str]:
        """The name of each sheet's part, by the name of the sheet."""
        links = map(attributes, element("Relationship").finditer(self[WORKBOOK_LINKS]))
        parts = {link["Id"]: "xl/" + link["Target"].removeprefix("/xl/") for link in links}
        sheets = map(attributes, element("sheet").finditer(self[WORKBOOK]))
        return {sheet["name"]: parts[sheet["r:id"]] for sheet in sheets}

    def remove(self, name: str, pattern: re.Pattern[str]) -> None:
        self[name] = pattern.sub("", self[name])

    def change_cells(self, name: str, change: Callable[[Cell], None]) -> None:
        """Apply `change` to each cell of a part that holds something."""

        def changed(match: re.Match[str]) -> str:
            if not match["body"]:
                return match[0]
            cell = Cell.parse(match)
            change(cell)
            return str(cell)

        self[name] = CELL.sub(changed, self[name])

    def set_workbook_attributes(self, tag: str, changes: dict[str, str], before: str) -> None:
        """Where the element is lacking, it goes before the first match of `before`."""
        source = self[WORKBOOK]
        if found := element(tag).search(source):
            self[WORKBOOK] = splice(source, found, xml(tag, attributes(found) | changes))
        else:
            self[WORKBOOK] = splice(source, one(re.compile(f"(?={before})"), source), xml(tag, changes))

    def saved_text(self, cell: Cell) -> str:
        """The text of a cell of the type `s` or `inlineStr`."""
        source = cell.saved
        if not _INLINE.search(source):
            index = int(one(_SAVED, source)["body"])
            source = list(element("si").finditer(self["xl/sharedStrings.xml"]))[index][0]
        return "".join(unescape(run["body"] or "") for run in element("t").finditer(source))
