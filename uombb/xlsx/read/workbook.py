"""Reading a workbook that came from someone else."""

import hashlib
import posixpath
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from uombb.common.files import PathLike
from uombb.xlsx import markup
from uombb.xlsx.read import sniff
from uombb.xlsx.read.cells import SharedStrings
from uombb.xlsx.read.package import Package, PartError, Relationship
from uombb.xlsx.read.returned import ReturnedSheet, ReturnedWorkbook, TextRun
from uombb.xlsx.read.settings import settings_in
from uombb.xlsx.read.sheet import SheetReader
from uombb.xlsx.read.styles import Styles

_MACRO_KINDS = ("vbaProject", "xlMacrosheet", "xlIntlMacrosheet")
_READ = ("sheets", "definedNames", "externalReferences")


def read_workbook(source: PathLike | bytes, name: str | None = None) -> ReturnedWorkbook:
    """Read an .xlsx or .xlsm file, transitional or Strict. `name` is what messages call it.

    Any other file raises UnreadableError, whose cause is one of missing, not_permitted, empty, xls, xlsb,
    ods, encrypted, truncated, damaged, foreign and too_large. Nothing outside the file is ever opened.
    """
    name = name or ("The file" if isinstance(source, bytes) else str(Path(source)))
    content = source if isinstance(source, bytes) else sniff.load(Path(source), name)
    package = Package(content, name)
    with package.reading("its list of contents"):
        contents = package.relationships("").values()
        part = _target(contents, "officeDocument")
        if part is None and "xl/workbook.xml" not in package.parts:
            raise sniff.foreign(name, "another kind of document")
        if part is None or "[content_types].xml" not in package.parts:
            raise PartError("something essential is missing")
    with package.reading("its list of sheets and names"):
        workbook = _read(package, part, hashlib.sha256(content).hexdigest())
    with package.reading("its list of properties"):
        workbook.application = _application(package, contents)
    workbook.loose_parts = package.loose_parts()
    package.check_other_parts(posixpath.dirname(part))
    return workbook


def _read(package: Package, part: str, sha256: str) -> ReturnedWorkbook:
    root = package.tree(part)
    if markup.local_name(root) != "workbook":
        if part.startswith("xl/"):
            raise PartError("the content is not that of a workbook")
        raise sniff.foreign(package.name, "another kind of document")
    links = package.relationships(part)
    date1904 = markup.flag(root.find(markup.namespace(root) + "workbookPr"), "date1904")
    styles = _styles(package, links)
    reader = SheetReader(package, _strings(package, links, styles), styles, date1904)
    sheets = _sheets(root, links, reader)
    defined_names, sheet_names = _names(root, list(sheets))
    active = markup.attribute(root.find("{*}bookViews/*"), "activeTab", "0")
    calculation = root.find("{*}calcPr")
    return ReturnedWorkbook(
        name=package.name,
        sha256=sha256,
        sheets=sheets,
        defined_names=defined_names,
        sheet_names=sheet_names,
        calculation_mode=markup.attribute(calculation, "calcMode", "auto"),
        precision_as_displayed=not markup.flag(calculation, "fullPrecision", default=True),
        iteration=markup.flag(calculation, "iterate"),
        date1904=date1904,
        has_macros=any(link.kind in _MACRO_KINDS for link in links.values())
        or any(name.endswith("vbaproject.bin") for name in package.parts),
        external_links=tuple(
            _external_address(package, links[markup.relationship_id(reference)].target)
            for reference in root.iterfind("{*}externalReferences/*")
        ),
        structure_protected=markup.flag(root.find("{*}workbookProtection"), "lockStructure"),
        application=None,
        active_sheet=next((name for index, name in enumerate(sheets) if str(index) == active), next(iter(sheets))),
        settings=settings_in(root, _READ, [*links.values(), *package.relationships("").values()]),
    )


def _target(links: Iterable[Relationship], *kinds: str) -> str | None:
    return next((link.target for link in links if link.kind in kinds), None)


def _strings(package: Package, links: dict[str, Relationship], styles: Styles) -> SharedStrings:
    strings: list[str] = []
    runs: dict[int, tuple[TextRun, ...]] = {}

    def take(entries: list[Element]) -> None:
        package.cells.check(len(strings))
        for entry in (entry for entry in entries if markup.local_name(entry) == "si"):
            if (len(entry) and not entry[0].tag.endswith("}t")) or len(entry) > 1:
                runs[len(strings)] = styles.runs(entry)
            strings.append(markup.string(entry))

    # Some programs name this part even when they have no text to put in it.
    part = _target(links.values(), "sharedStrings")
    if part is not None and part in package.parts:
        with package.reading("its table of text"):
            package.stream(part, "*", take)
    return SharedStrings(strings, {index: fonts for index, fonts in runs.items() if fonts})


def _styles(package: Package, links: dict[str, Relationship]) -> Styles:
    styles, theme = (_target(links.values(), kind) for kind in ("styles", "theme"))
    with package.reading("its table of styles"):
        return Styles(
            package.tree(styles) if styles else None,
            package.tree(theme) if theme and theme in package.parts else None,
        )


def _sheets(root: Element, links: dict[str, Relationship], reader: SheetReader) -> dict[str, ReturnedSheet]:
    entries = root.findall("{*}sheets/{*}sheet")
    names = [markup.unescape(entry.attrib["name"]) for entry in entries]
    if not 0 < len(names) <= len(reader.package.parts):
        raise PartError("the sheets do not match the file's parts")
    if len(set(map(str.lower, names))) < len(names):
        raise PartError("two sheets have the same name")
    sheets = {}
    for name, entry in zip(names, entries, strict=True):
        sheets[name] = ReturnedSheet(name, entry.get("state", "visible"), styles=reader.styles.cells)
        # A module from Excel 5 survives as a very hidden sheet without a part.
        if markup.relationship_id(entry) or sheets[name].visibility != "veryHidden":
            with reader.package.reading(f"the sheet {name[:40]!r}"):
                reader.read(sheets[name], links[markup.relationship_id(entry)].target)
    return sheets


def _names(root: Element, sheets: list[str]) -> tuple[dict[str, str], dict[str, dict[str, str]]]:
    shared: dict[str, str] = {}
    local: dict[str, dict[str, str]] = {sheet: {} for sheet in sheets}
    scopes = {None: shared} | {str(index): local[sheet] for index, sheet in enumerate(sheets)}
    seen: dict[tuple[str | None, str], str] = {}
    for entry in root.iterfind("{*}definedNames/{*}definedName"):
        name, scope = markup.unescape(entry.attrib["name"]), entry.get("localSheetId")
        text = markup.unescape(entry.text or "").strip().removeprefix("=")
        # LibreOffice can repeat a built-in name, such as that of a filter's range.
        if seen.setdefault((scope, name.lower()), text) != text and not name.startswith("_xlnm."):
            raise PartError(f"the name {name[:40]!r} has two meanings")
        scopes[scope][name] = text
    return shared, local


def _external_address(package: Package, part: str) -> str:
    """A link to a program has no address, and goes by the name of its part."""
    return next((unquote(link.target) for link in package.relationships(part).values()), part)


def _application(package: Package, contents: Iterable[Relationship]) -> str | None:
    part = _target(contents, "extended-properties", "extendedProperties")
    if part is None or part not in package.parts:
        return None
    return package.tree(part).findtext("{*}Application") or None
