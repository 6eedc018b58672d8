"""The parts of an .xlsx file: unpacked within the limits, and parsed behind a guard."""

import contextlib
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from uombb.common.errors import UnreadableError
from uombb.xlsx.read import limits
from uombb.xlsx.read.sniff import damaged, open_archive, part_name

_CHUNK_BYTES = 1 << 14
_PROLOGUE_BYTES = 1 << 16
# The parser copies a namespace into every name that uses it.
_LONG_NAMESPACE = re.compile(rb"""xmlns(?::[^\s=:<>]*+)?\s*+=\s*+(?:"[^"<]{256}|'[^'<]{256})""")

Take: TypeAlias = Callable[[list[Element]], None]


class PartError(Exception):
    """A fault within a part, worded for the user."""


class Relationship(NamedTuple):
    kind: str
    """The last word of its type, which Strict and transitional files spell alike."""
    target: str
    """A part's name, or the address of something outside the file."""


class Package:
    """The parts of one file, by their names in lower case."""

    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        self.parts: dict[str, bytes] = {}
        self.cells = limits.Allowance(name, limits.CELLS, f"it has more than {limits.CELLS:,} cells")
        self._tags = limits.Allowance(name, limits.XML_TAGS, f"it has more than {limits.XML_TAGS:,} XML tags")
        self._parsed: set[str] = set()
        self._links: dict[str, dict[str, Relationship]] = {}
        self._unpack(open_archive(content, name))

    @contextlib.contextmanager
    def reading(self, place: str) -> Iterator[None]:
        """Whatever goes wrong inside is damage to `place`: a corrupt part can fail in any way."""
        try:
            yield
        except UnreadableError:
            raise
        except MemoryError:
            raise limits.too_large(self.name, "it does not fit in this computer's memory") from None
        except PartError as error:
            raise damaged(self.name, f"in {place}, {error}") from error
        except Exception as error:
            raise damaged(self.name, f"{place} cannot be read") from error

    def tree(self, part: str) -> Element:
        return self.stream(part, "", lambda _: None)

    def stream(self, part: str, path: str, take: Take, rest: bytes | None = None) -> Element:
        """Hand `take` the children of the element at `path` a few at a time, and return what remains.

        `rest` is parsed in place of the part, if the caller has cut some of it out to parse itself.
        """
        data = self._guarded(part)
        if rest is not None:
            self._tags.spend(data.count(b"<") - rest.count(b"<"))
            data = rest
        if len(data) > limits.HELD_BYTES:
            self._tags.check(data.count(b"<"))
            take = self._counting_names(take)
        builder = TreeBuilder()
        top = builder.start("top", {})  # Gives a hold on the tree while it grows.
        parser = XMLParser(target=builder)
        parent = None
        held_bytes = held_tags = 0
        for start in range(0, len(data), _CHUNK_BYTES):
            chunk = data[start : start + _CHUNK_BYTES]
            tags = chunk.count(b"<")
            self._tags.spend(tags)
            held_bytes, held_tags = held_bytes + len(chunk), held_tags + tags
            if held_bytes > limits.HELD_BYTES or held_tags > limits.HELD_TAGS:
                raise limits.too_large(self.name, f"its part {part} is far longer than a workbook needs")
            parser.feed(chunk)
            if parent is None and path:
                parent = top.find(path)
            if parent is not None and len(parent) > 1:
                take(parent[:-1])
                del parent[:-1]
                held_bytes = held_tags = 0
        parser.close()
        if path and (parent := top.find(path)) is not None:
            take(parent[:])
            del parent[:]
        return top[0]

    def relationships(self, part: str) -> dict[str, Relationship]:
        """What `part` refers to, by identifier. The file as a whole is the part ""."""
        folder, file = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        if listing not in self.parts:
            return {}
        if listing in self._links:
            return self._links[listing]
        found = self._links[listing] = {}
        for link in self.tree(listing):
            target = link.get("Target", "")
            if link.get("TargetMode") != "External":
                target = part_name(posixpath.normpath(posixpath.join(folder, target.replace("\\", "/"))))
                target = target if target in self.parts else unquote(target)
            found[link.attrib["Id"]] = Relationship(link.attrib["Type"].rpartition("/")[2], target)
        return found

    def unparsed(self, part: str) -> bytes:
        """Return the bytes of a part that is not XML, or none if it is missing. Each reading counts to the limits."""
        data = self.parts.get(part, b"")
        self._bytes.spend(len(data))
        self._tags.spend(data.count(b"<"))
        return data

    def loose_parts(self) -> tuple[str, ...]:
        """Return the parts to which no other refers."""
        linked = {"[content_types].xml"}
        for listing in (part for part in self.parts if part.endswith(".rels")):
            folder, file = posixpath.split(listing)
            owner = posixpath.join(posixpath.dirname(folder), file.removesuffix(".rels"))
            with self.reading(f"its part {listing}"):
                linked |= {listing, *(link.target for link in self.relationships(owner).values())}
        return tuple(part for part in self.parts if part not in linked and not part.endswith("/"))

    def check_other_parts(self, folder: str) -> None:
        """Refuse broken XML in the parts that we had no need of, as Excel would."""
        for part in sorted(self.parts.keys() - self._parsed):
            if part.startswith((folder, "[content_types]")) and part.endswith((".xml", ".rels")):
                with self.reading(f"its part {part}"):
                    self.stream(part, "*", lambda _: None)

    def _counting_names(self, take: Take) -> Take:
        names: set[str] = set()

        def count_and_take(children: list[Element]) -> None:
            for child in children:
                for element in child.iter():
                    names.add(element.tag)
                    names.update(element.keys())
            if len(names) > limits.XML_NAMES:
                raise PartError("the XML has more kinds of element than any spreadsheet program writes")
            take(children)

        return count_and_take

    def _guarded(self, part: str) -> bytes:
        if part not in self.parts:
            raise PartError(f"the part {part} is missing")
        data = self.parts[part]
        if part in self._parsed:
            self._bytes.spend(len(data))
        self._parsed.add(part)
        _refuse_document_type(data)
        if _LONG_NAMESPACE.search(data.replace(b"\0", b"")):
            raise PartError("an XML namespace is absurdly long")
        return data

    def _unpack(self, archive: zipfile.ZipFile) -> None:
        excess = f"it unpacks to more than {limits.UNPACKED_BYTES // limits.MEGABYTE} MB"
        self._bytes = limits.Allowance(self.name, limits.UNPACKED_BYTES, excess)
        self._bytes.check(sum(member.file_size for member in archive.infolist()))
        for member in archive.infolist():
            part = part_name(member.filename)
            if part in self.parts:
                raise damaged(self.name, f"it has two parts named {part!r}")
            # Other methods, which Excel does not read either, cannot be unpacked a little at a time.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise damaged(self.name, f"its part {part!r} is packed in a way that Excel does not use")
            with self.reading(f"its part {part!r}"), archive.open(member) as file:
                pieces = []
                while piece := file.read(limits.MEGABYTE):
                    self._bytes.spend(len(piece))
                    pieces.append(piece)
                self.parts[part] = b"".join(pieces)


class _RootReachedError(Exception):
    pass


class _Prologue:
    """A target for the parser that stops it at the root element, after which no DTD can come."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise _RootReachedError


def _refuse_document_type(data: bytes) -> None:
    """The parser itself looks, so no encoding can hide a DTD, and without one there are no entities."""
    try:
        DefusedXMLParser(target=_Prologue(), forbid_dtd=True).feed(data[:_PROLOGUE_BYTES])
    except _RootReachedError:
        return
    except DefusedXmlException:
        raise PartError("the XML declares a DTD or entities, which no spreadsheet program does") from None
    raise PartError("the XML has no content")
