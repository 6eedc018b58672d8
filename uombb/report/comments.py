"""Comments on the cells of a copy, beside any that the laboratory made."""

import re
from collections.abc import Mapping
from itertools import takewhile

from uombb.common.cells import Position, cell_name
from uombb.report.copies import LINKS, Copy
from uombb.report.splicing import Document, Node, as_xml, tag
from uombb.xlsx import markup

_AUTHOR = "uombb"
_COMMENTS_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.comments+xml"
_BOXES_TYPE = "application/vnd.openxmlformats-officedocument.vmlDrawing"
_AFTER_BOXES = (
    *("legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls"),
    *("webPublishItems", "tableParts", "extLst", "AlternateContent"),
)
_VML = {
    "xmlns:v": "urn:schemas-microsoft-com:vml",
    "xmlns:o": "urn:schemas-microsoft-com:office:office",
    "xmlns:x": "urn:schemas-microsoft-com:office:excel",
}
_BOX_SHAPE = "_x0000_t202"
_SHAPES_PER_BLOCK = 1024
_BOX_COLUMNS, _BOX_POINTS, _CHARACTERS_PER_LINE, _LINE_POINTS, _MOST_LINES = 5, 340, 58, 14, 40


def add_comments(copy: Copy, part: str, sheet: Node, texts: Mapping[Position, str]) -> None:
    """Comment on cells of the worksheet `part`, whose root element is `sheet`."""
    if new := _write_texts(copy, copy.linked(part, "comments") or _start_comments(copy, part), texts):
        _draw_boxes(copy, _boxes_part(copy, part, sheet), new)


def _start_comments(copy: Copy, part: str) -> str:
    empty = tag("comments", {"xmlns": copy.namespace}, "<authors/><commentList/>")
    comments = copy.add_part("xl/comments{}.xml", _COMMENTS_TYPE, empty)
    copy.add_link(part, f"{copy.links_namespace}/comments", comments)
    return comments


def _write_texts(copy: Copy, part: str, texts: Mapping[Position, str]) -> dict[Position, str]:
    """Returns those for cells that had no comment."""
    document = Document(copy.parts[part])
    root, name = document.root, document.root.named
    authors, listed = root.child("authors") or root, root.child("commentList") or root
    authors.appended += tag(name("author"), body=_AUTHOR)
    existing = {markup.position(comment.attributes["ref"]): comment.child("text") for comment in listed.children}

    def run(text: str) -> str:
        font = tag(name("rPr"), body=tag(name("sz"), {"val": 9}) + tag(name("rFont"), {"val": "Arial"}))
        return tag(name("r"), body=font + tag(name("t"), {"xml:space": "preserve"}, as_xml(text)))

    for position, text in texts.items():
        if theirs := existing.get(position):
            theirs.appended += run(f"\n\n{text}")
        else:
            place = {"ref": cell_name(*position), "authorId": len(authors.children)}
            listed.appended += tag(name("comment"), place, tag(name("text"), body=run(text)))
    copy.parts[part] = bytes(document)
    return {position: text for position, text in texts.items() if position not in existing}


def _boxes_part(copy: Copy, part: str, sheet: Node) -> str:
    """The sheet's drawing in VML, which holds the box of each comment."""
    if drawing := sheet.child("legacyDrawing"):
        link = next(value for name, value in drawing.attributes.items() if name.endswith(":id"))
        return copy.relationships(part)[link].target
    block = _last_shape(*(data for name, data in copy.parts.items() if name.endswith(".vml"))) // _SHAPES_PER_BLOCK + 1
    layout = tag("o:shapelayout", {"v:ext": "edit"}, tag("o:idmap", {"v:ext": "edit", "data": block}))
    boxes = copy.add_part("xl/drawings/vmlDrawing{}.vml", _BOXES_TYPE, tag("xml", _VML, layout))
    link = copy.add_link(part, f"{LINKS}/vmlDrawing", boxes)
    later = [*takewhile(lambda child: child.local_name in _AFTER_BOXES, reversed(sheet.children))]
    element = tag(sheet.named("legacyDrawing"), {"xmlns:r": copy.links_namespace, "r:id": link})
    sheet.insert(element, before=later[-1] if later else None)
    return boxes


def _last_shape(*drawings: bytes) -> int:
    """The highest number that a shape has, or that a drawing has set aside for its first."""
    shapes = [int(number) for data in drawings for number in re.findall(rb"_x0000_s(\d{1,9})", data)]
    blocks = [int(number) for data in drawings for number in re.findall(rb'idmap[^>]*data="(\d{1,6})', data)]
    return max([0, *shapes, *(block * _SHAPES_PER_BLOCK for block in blocks)])


def _draw_boxes(copy: Copy, part: str, texts: Mapping[Position, str]) -> None:
    """Excel's VML need not be well-formed XML, so it is not parsed."""
    data = copy.parts[part]
    outline = {"id": _BOX_SHAPE, "coordsize": "21600,21600", "o:spt": 202, "path": "m,l,21600r21600,l21600,xe"}
    added = "" if _BOX_SHAPE.encode() in data else tag("v:shapetype", _VML | outline)
    for number, (position, text) in enumerate(texts.items(), _last_shape(data) + 1):
        added += _box(number, position, text)
    end = data.rfind(b"</")
    copy.parts[part] = data[:end] + added.encode("ascii") + data[end:]


def _box(number: int, position: Position, text: str) -> str:
    row, column = position
    lines = min(_MOST_LINES, sum(len(line) // _CHARACTERS_PER_LINE + 1 for line in text.split("\n")) + 1)
    left, top = min(column, markup.LAST_COLUMN - _BOX_COLUMNS - 1), min(row - 1, markup.LAST_ROW - lines - 1)
    facts = {
        "x:Anchor": f"{left}, 15, {top}, 2, {left + _BOX_COLUMNS}, 15, {top + lines}, 2",
        "x:AutoFill": "False",
        "x:Row": row - 1,
        "x:Column": column - 1,
    }
    note = "<x:MoveWithCells/><x:SizeWithCells/>" + "".join(tag(name, body=str(fact)) for name, fact in facts.items())
    style = f"position:absolute;width:{_BOX_POINTS}pt;height:{lines * _LINE_POINTS}pt;visibility:hidden"
    shape = {"id": f"_x0000_s{number}", "type": f"#{_BOX_SHAPE}", "style": style, "fillcolor": "#ffffe1"}
    body = tag("v:textbox", body="<div/>") + tag("x:ClientData", {"ObjectType": "Note"}, note)
    return tag("v:shape", _VML | shape | {"o:insetmode": "auto"}, body)
