"""A copy of a workbook's package, to which parts and links can be added."""

import io
import posixpath
import zipfile
from itertools import count

from uombb.report.splicing import Document, tag
from uombb.xlsx import markup
from uombb.xlsx.read.package import Package
from uombb.xlsx.read.sniff import open_archive, part_name

LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_STRICT_LINKS = "http://purl.oclc.org/ooxml/officeDocument/relationships"
_CONTENT_TYPES = "[content_types].xml"
_NO_LINKS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'


class Copy(Package):
    def __init__(self, content: bytes, name: str) -> None:
        super().__init__(content, name)
        self._spellings = {part_name(member): member for member in open_archive(content, name).namelist()}
        self.workbook = self.linked("", "officeDocument") or ""
        root = self.tree(self.workbook)
        self.namespace = markup.namespace(root).strip("{}")
        self.links_namespace = _STRICT_LINKS if "purl.oclc.org" in self.namespace else LINKS
        links = self.relationships(self.workbook)
        self.worksheets = {
            markup.unescape(sheet.attrib["name"]): link.target
            for sheet in root.iterfind("{*}sheets/{*}sheet")
            if (link := links.get(markup.relationship_id(sheet))) and link.kind == "worksheet"
        }

    def linked(self, part: str, kind: str) -> str | None:
        """The part of that kind to which `part` refers."""
        return next((link.target for link in self.relationships(part).values() if link.kind == kind), None)

    def add_part(self, pattern: str, content_type: str, xml: str) -> str:
        """Add a part, named by the first number that is free in `pattern`."""
        spelling = next(name for number in count(1) if (name := pattern.format(number)).lower() not in self.parts)
        self._spellings[spelling.lower()] = spelling
        self.parts[spelling.lower()] = xml.encode("utf-8")
        types = Document(self.parts[_CONTENT_TYPES])
        types.root.appended = tag(
            types.root.named("Override"), {"PartName": f"/{spelling}", "ContentType": content_type}
        )
        self.parts[_CONTENT_TYPES] = bytes(types)
        return spelling.lower()

    def add_link(self, part: str, kind: str, target: str) -> str:
        """Make `part` refer to `target`, and return the identifier of the link."""
        folder, file = posixpath.split(self._spellings[part])
        spelling = posixpath.join(folder, "_rels", f"{file}.rels")
        listing = part_name(spelling)
        self._spellings.setdefault(listing, spelling)
        links = Document(self.parts.get(listing, _NO_LINKS))
        taken = {link.attributes.get("Id") for link in links.root.children}
        identifier = next(name for number in count(1) if (name := f"rId{number}") not in taken)
        way = posixpath.relpath("/" + self._spellings[target], "/" + folder)
        links.root.appended = tag(links.root.named("Relationship"), {"Id": identifier, "Type": kind, "Target": way})
        self.parts[listing] = bytes(links)
        return identifier

    def __bytes__(self) -> bytes:
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for part, data in self.parts.items():
                archive.writestr(zipfile.ZipInfo(self._spellings[part]), data, zipfile.ZIP_DEFLATED)
        return packed.getvalue()
