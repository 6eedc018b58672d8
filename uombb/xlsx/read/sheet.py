"""Reading one sheet: its cells, and everything around them that changes what is seen."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from uombb.xlsx import markup
from uombb.xlsx.read.cells import CellReader, style_index
from uombb.xlsx.read.drawings import read_drawings
from uombb.xlsx.read.package import Package, PartError
from uombb.xlsx.read.returned import DEFAULT_WIDTH, ColumnSettings, ConditionalFormat, ReturnedSheet
from uombb.xlsx.read.styles import Overlay, Styles

# About a pixel. A row or a column of less than this cannot be seen.
_LEAST_HEIGHT = 1.0
_LEAST_WIDTH = 0.2
_SHEET_TAGS = ("worksheet", "chartsheet", "dialogsheet", "macrosheet")


@dataclass
class SheetReader:
    """Reads the sheets of one workbook, with what they share."""

    package: Package
    strings: Sequence[str]
    styles: Styles
    date1904: bool

    def read(self, sheet: ReturnedSheet, part: str) -> None:
        self._refuse_huge(part)
        cells = CellReader(sheet, self.strings, self.date1904, self.package.cells)
        root = self.package.stream(part, "*/{*}sheetData", cells.take)
        cells.finish()
        lists = len(root.findall("{*}sheetData"))
        if markup.local_name(root) not in _SHEET_TAGS or lists > 1:
            raise PartError("the content is not that of a sheet")
        if markup.local_name(root) == "worksheet" and not lists:
            raise PartError("the cells are missing")
        self._read_sizes(sheet, root, cells.rows)
        sheet.merged = [markup.area(merge.attrib["ref"]) for merge in root.iterfind("{*}mergeCells/*")]
        sheet.protected = markup.flag(root.find("{*}sheetProtection"), "sheet")
        sheet.conditional_formats = list(self._conditional_formats(root))
        self._read_attachments(sheet, part)

    def _refuse_huge(self, part: str) -> None:
        """Counting cells in their usual spelling is far quicker than meeting the limit while parsing."""
        data = self.package.parts.get(part, b"")
        if len(data) > self.package.cells.left * len('<c r="A1"/>'):
            self.package.cells.check(data.count(b"<c "))

    def _read_sizes(self, sheet: ReturnedSheet, root: Element, rows: list[int]) -> None:
        defaults = root.find("{*}sheetFormatPr")
        height = float(markup.attribute(defaults, "defaultRowHeight") or sheet.default_row_height)
        if height or markup.flag(defaults, "customHeight"):
            sheet.default_row_height = height
        sheet.hidden_rows = {row for row in rows if sheet.row_height(row) < _LEAST_HEIGHT}
        width = float(markup.attribute(defaults, "defaultColWidth") or DEFAULT_WIDTH)
        sheet.columns = list(_columns(root, width, len(sheet.styles)))
        for columns in sheet.columns:
            if columns.width < _LEAST_WIDTH:
                self.package.cells.spend(columns.last - columns.first + 1)
                sheet.hidden_columns.update(range(columns.first, columns.last + 1))

    def _conditional_formats(self, root: Element) -> Iterator[ConditionalFormat]:
        """Rules of the first dialect, and those that Excel 2010 keeps in an extension."""
        for group in root.iterfind(".//{*}conditionalFormatting"):
            ranges = group.get("sqref") or group.findtext("{*}sqref", "")
            self.package.cells.spend(ranges.count(" "))
            areas = tuple(map(markup.area, ranges.split()))
            for rule in group.iterfind("{*}cfRule"):
                formulas = (part.text or "" for part in rule if markup.local_name(part) in ("formula", "f"))
                yield ConditionalFormat(
                    areas,
                    rule.get("type", ""),
                    rule.get("operator"),
                    tuple(map(markup.unescape, formulas)),
                    *self._overlay(rule),
                    hides_value=not all(markup.flag(part, "showValue", default=True) for part in rule),
                )

    def _overlay(self, rule: Element) -> Overlay:
        own = rule.find("{*}dxf")
        if own is not None:
            return self.styles.overlay(own)
        return self.styles.overlays.get(int(rule.get("dxfId", "-1")), Overlay())

    def _read_attachments(self, sheet: ReturnedSheet, part: str) -> None:
        for kind, target in self.package.relationships(part).values():
            if kind == "drawing":
                for drawing in read_drawings(self.package.tree(target), sheet, self.package.cells):
                    (sheet.charts if drawing.kind == "chart" else sheet.drawings).append(drawing)
            elif kind == "comments":
                for comment in self.package.tree(target).iterfind("{*}commentList/{*}comment"):
                    text = "".join(map(markup.string, comment.iterfind("{*}text")))
                    sheet.comments[markup.area(comment.attrib["ref"])[:2]] = text


def _columns(root: Element, default_width: float, style_count: int) -> Iterator[ColumnSettings]:
    """Every column once, in order, with the gaps between those listed filled in."""
    following = 1
    for entry in sorted(root.iterfind("{*}cols/{*}col"), key=lambda entry: int(entry.attrib["min"])):
        first = max(int(entry.attrib["min"]), following)
        last = min(int(entry.attrib["max"]), markup.LAST_COLUMN)
        if first > last:
            continue
        if first > following:
            yield ColumnSettings(following, first - 1, default_width, 0)
        width = 0.0 if markup.flag(entry, "hidden") else float(entry.get("width") or default_width)
        yield ColumnSettings(first, last, width, style_index(entry.get("style"), style_count))
        following = last + 1
    if following <= markup.LAST_COLUMN:
        yield ColumnSettings(following, markup.LAST_COLUMN, default_width, 0)
