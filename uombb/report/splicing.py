"""Adding to a part's XML while every other byte of it stays as it was."""

import codecs
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

_START_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def tag(name: str, attributes: Mapping[str, object] | None = None, body: str | None = None) -> str:
    """An element, whose `body` is XML."""
    start = name + "".join(f" {key}={quoteattr(str(value))}" for key, value in (attributes or {}).items())
    return f"<{start}/>" if body is None else f"<{start}>{body}</{name}>"


def as_xml(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", text))


@dataclass(eq=False)
class Node:
    """An element, and what is to be added to it. `start` and `close` are where its two tags begin."""

    name: str
    attributes: dict[str, str]
    start: int
    close: int = 0
    children: list["Node"] = field(default_factory=list)
    changes: dict[str, object] = field(default_factory=dict)
    before: str = ""
    appended: str = ""

    @property
    def local_name(self) -> str:
        return self.name.rpartition(":")[2]

    def child(self, local_name: str) -> "Node | None":
        return next((child for child in self.children if child.local_name == local_name), None)

    def named(self, local_name: str) -> str:
        """The name of another element of this one's namespace."""
        return self.name.removesuffix(self.local_name) + local_name

    def insert(self, xml: str, *, before: "Node | None") -> None:
        """Add a child before one of those that it has, or else at the end."""
        if before:
            before.before += xml
        else:
            self.appended += xml


class Document:
    """One part, from a workbook that the guarded reader has accepted. `enter` says whose children are needed."""

    def __init__(self, data: bytes, enter: Callable[[Node], bool] = lambda _: True) -> None:
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            data = re.sub(r"^<\?xml.*?\?>", "", data.decode("utf-16")).encode("utf-8")
        self._data = data
        self._nodes: list[Node] = []
        parser = expat.ParserCreate()
        parents: list[tuple[Node | None, bool]] = []

        def start(name: str, attributes: dict[str, str]) -> None:
            parent, entered = parents[-1] if parents else (None, True)
            node = Node(name, attributes, parser.CurrentByteIndex) if entered else None
            if node:
                self._nodes.append(node)
                if parent:
                    parent.children.append(node)
            parents.append((node, node is not None and enter(node)))

        def end(_: str) -> None:
            if node := parents.pop()[0]:
                node.close = parser.CurrentByteIndex

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.Parse(data, True)
        self.root = self._nodes[0]

    def body(self, node: Node) -> str:
        """The XML between an element's tags, as it was."""
        return self._data[self._after_start_tag(node) : node.close].decode("utf-8")

    def __bytes__(self) -> bytes:
        pieces, done = [], 0
        for start, end, xml in sorted(self._splices(), key=lambda splice: splice[:2]):
            pieces += [self._data[done:start], xml.encode("ascii", "xmlcharrefreplace")]
            done = end
        return b"".join([*pieces, self._data[done:]])

    def _after_start_tag(self, node: Node) -> int:
        match = _START_TAG.match(self._data, node.start)
        return match.end() if match else node.start

    def _splices(self) -> Iterator[tuple[int, int, str]]:
        for node in self._nodes:
            if node.before:
                yield node.start, node.start, node.before
            if not (node.changes or node.appended):
                continue
            end = self._after_start_tag(node)
            attributes = node.attributes | node.changes
            if self._data[end - 2 : end] == b"/>":
                yield node.start, end, tag(node.name, attributes, node.appended or None)
                continue
            if node.changes:
                yield node.start, end, tag(node.name, attributes).removesuffix("/>") + ">"
            yield node.close, node.close, node.appended
