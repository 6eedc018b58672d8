"""Reading one sheet: its cells, and everything around them that changes what is seen."""

from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from uombb.xlsx import markup
from uombb.xlsx.read.cells import CellReader, SharedStrings, style_index
from uombb.xlsx.read.drawings import read_drawings, read_legacy_drawings, tallest_legacy_shape
from uombb.xlsx.read.known_rows import rows_of, split_sheet
from uombb.xlsx.read.package import Package, PartError, Relationship
from uombb.xlsx.read.returned import (
    DEFAULT_WIDTH,
    ColumnSettings,
    ConditionalFormat,
    Hyperlink,
    Rectangle,
    ReturnedSheet,
    Validation,
)
from uombb.xlsx.read.settings import settings_in
from uombb.xlsx.read.styles import Overlay, Styles

# About a pixel. A row or a column of less than this cannot be seen.
_LEAST_HEIGHT = 1.0
_LEAST_WIDTH = 0.2
_SHEET_TAGS = ("worksheet", "chartsheet", "dialogsheet", "macrosheet")
_READ = ("sheetData", "cols", "mergeCells", "conditionalFormatting", "dataValidations", "hyperlinks", "headerFooter")


@dataclass
class SheetReader:
    """Reads the sheets of one workbook, with what they share."""

    package: Package
    strings: SharedStrings
    styles: Styles
    date1904: bool

    def read(self, sheet: ReturnedSheet, part: str) -> None:
        self._refuse_huge(part)
        cells = CellReader(sheet, self.strings, self.styles, self.date1904, self.package.cells)
        if split := split_sheet(self.package.parts.get(part, b"")):
            last_rows: list[Element] = []
            root = self.package.stream(part, "*/{*}sheetData", last_rows.extend, split.rest)
            for rows in rows_of(split):
                cells.add(rows)
            cells.take(last_rows)
        else:
            root = self.package.stream(part, "*/{*}sheetData", cells.take)
        cells.finish()
        lists = len(root.findall(".//{*}sheetData"))
        if markup.local_name(root) not in _SHEET_TAGS or lists > 1:
            raise PartError("the content is not that of a sheet")
        if markup.local_name(root) == "worksheet" and root.find("{*}sheetData") is None:
            raise PartError("the cells are missing")
        self._read_sizes(sheet, root, cells.rows)
        sheet.merged = [markup.area(merge.attrib["ref"]) for merge in root.iterfind("{*}mergeCells/*")]
        sheet.protected = markup.flag(root.find("{*}sheetProtection"), "sheet")
        sheet.conditional_formats = list(self._conditional_formats(root))
        links = self.package.relationships(part)
        sheet.validations = list(map(self._validation, root.iterfind(".//{*}dataValidation")))
        sheet.hyperlinks = [_hyperlink(link, links) for link in root.iterfind("{*}hyperlinks/*")]
        sheet.headers = [markup.unescape(each.text) for each in root.iterfind("{*}headerFooter/*") if each.text]
        sheet.settings = settings_in(root, _READ, links.values())
        self._read_attachments(sheet, root, links)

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
            areas = self._areas(group)
            for rule in group.iterfind("{*}cfRule"):
                formulas = (part.text or "" for part in rule if markup.local_name(part) in ("formula", "f"))
                yield ConditionalFormat(
                    areas,
                    rule.get("type", ""),
                    rule.get("operator"),
                    tuple(map(markup.unescape, formulas)),
                    **self._overlay(rule)._asdict(),
                    hides_value=not all(markup.flag(part, "showValue", default=True) for part in rule),
                )

    def _areas(self, element: Element) -> tuple[Rectangle, ...]:
        ranges = element.get("sqref") or element.findtext("{*}sqref", "")
        self.package.cells.spend(ranges.count(" "))
        return tuple(map(markup.area, ranges.split()))

    def _validation(self, rule: Element) -> Validation:
        formulas = ("".join(part.itertext()).strip() for part in rule if markup.local_name(part).startswith("formula"))
        return Validation(
            self._areas(rule),
            rule.get("type", "none"),
            rule.get("operator", "between"),
            tuple(map(markup.unescape, formulas)),
            markup.unescape(f"{rule.get('promptTitle', '')} {rule.get('prompt', '')}").strip(),
            markup.flag(rule, "showErrorMessage") and rule.get("errorStyle", "stop") == "stop",
        )

    def _overlay(self, rule: Element) -> Overlay:
        own = rule.find("{*}dxf")
        if own is not None:
            return self.styles.overlay(own)
        return self.styles.overlays.get(int(rule.get("dxfId", "-1")), Overlay())

    def _read_attachments(self, sheet: ReturnedSheet, root: Element, links: dict[str, Relationship]) -> None:
        in_header = {markup.relationship_id(each) for each in root.iterfind("{*}legacyDrawingHF")}
        # Comments come first, since their boxes are in another part.
        for name, (kind, target) in sorted(links.items(), key=lambda link: link[1].kind != "comments"):
            if kind == "drawing":
                for drawing in read_drawings(self.package, target, sheet):
                    (sheet.charts if drawing.kind == "chart" else sheet.drawings).append(drawing)
            elif kind == "comments":
                _read_comments(sheet, self.package.tree(target))
            elif kind == "vmlDrawing" and name in in_header:
                sheet.header_picture_height = tallest_legacy_shape(self.package.unparsed(target))
            elif kind == "vmlDrawing":
                sheet.drawings += read_legacy_drawings(self.package.unparsed(target), sheet, self.package.cells)


def _read_comments(sheet: ReturnedSheet, root: Element) -> None:
    authors = {str(index): author.text or "" for index, author in enumerate(root.iterfind("{*}authors/*"))}
    for comment in root.iterfind("{*}commentList/{*}comment"):
        position = markup.area(comment.attrib["ref"])[:2]
        sheet.comments[position] = "".join(map(markup.string, comment.iterfind("{*}text")))
        sheet.comment_authors[position] = authors.get(comment.get("authorId", ""), "")


def _hyperlink(element: Element, links: dict[str, Relationship]) -> Hyperlink:
    link = links.get(markup.relationship_id(element))
    target = link.target if link else element.get("location", "")
    return Hyperlink(markup.area(element.attrib["ref"]), target.removeprefix("#"), bool(link) and target[:1] != "#")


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
