"""Adding drawings, comments, sheets and other parts to a workbook's file, as Excel would write them."""

import posixpath
import re

from scripts.support.parts import CONTENT_TYPES, WORKBOOK, Parts, attributes, element, text, xml
from uombb.common.cells import Address
from uombb.xlsx.read.returned import Rectangle

_SCHEMAS = "http://schemas.openxmlformats.org"
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_DRAWING = f'xmlns:xdr="{_SCHEMAS}/drawingml/2006/spreadsheetDrawing" xmlns:a="{_SCHEMAS}/drawingml/2006/main"'
_VML = 'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:x="urn:schemas-microsoft-com:office:excel"'


def add_part(parts: Parts, owner: str, kind: str, name: str, source: str) -> str:
    """Add a part to which `owner` refers, and return the identifier of that link."""
    listing = posixpath.join(posixpath.dirname(owner), "_rels", posixpath.basename(owner) + ".rels")
    parts.members.setdefault(
        listing, f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships"></Relationships>'.encode()
    )
    identifier = f"rIdAdded{len(parts.members)}"
    link = xml("Relationship", {"Id": identifier, "Type": f"{_LINKS}/{kind}", "Target": "/" + name})
    parts[listing] = parts[listing].replace("</Relationships>", link + "</Relationships>")
    declared = xml("Override", {"PartName": "/" + name, "ContentType": "application/xml"})
    parts[CONTENT_TYPES] = parts[CONTENT_TYPES].replace("</Types>", declared + "</Types>")
    parts[name] = source
    return identifier


def add_drawing(content: bytes, sheet: str, area: Rectangle, words: str = "") -> bytes:
    """Lay a text box over some cells, or without `words` a picture."""
    parts = Parts(content)
    owner = parts.sheets()[sheet]
    corners = {"from": (area.first_column - 1, area.first_row - 1), "to": (area.last_column, area.last_row)}
    place = "".join(
        f"<xdr:{end}><xdr:col>{column}</xdr:col><xdr:colOff>0</xdr:colOff>"
        f"<xdr:row>{row}</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:{end}>"
        for end, (column, row) in corners.items()
    )
    name = '<xdr:cNvPr id="99" name="Added"/>'
    box = f"<xdr:txBody><a:bodyPr/><a:p><a:r><a:t>{text(words)}</a:t></a:r></a:p></xdr:txBody>"
    thing = f"<xdr:sp><xdr:nvSpPr>{name}</xdr:nvSpPr>{box}</xdr:sp>"
    thing = thing if words else f"<xdr:pic><xdr:nvPicPr>{name}</xdr:nvPicPr></xdr:pic>"
    anchor = f"<xdr:twoCellAnchor>{place}{thing}<xdr:clientData/></xdr:twoCellAnchor></xdr:wsDr>"
    listing = parts.members.get(owner.replace("worksheets/", "worksheets/_rels/") + ".rels", b"").decode()
    if existing := re.search(r"drawings/drawing\d+\.xml", listing):
        parts["xl/" + existing[0]] = parts["xl/" + existing[0]].replace("</xdr:wsDr>", anchor)
    else:
        link = add_part(parts, owner, "drawing", "xl/drawings/added.xml", f"<xdr:wsDr {_DRAWING}>{anchor}")
        parts[owner] = parts[owner].replace("</worksheet>", f'<drawing r:id="{link}"/></worksheet>')
    return bytes(parts)


def add_comment(content: bytes, cell: Address, words: str, over: Address | None = None) -> bytes:
    """Comment on a cell. With `over`, the comment is always on show, and its box covers that cell."""
    parts = Parts(content)
    owner, (_, row, column) = parts.sheets()[cell.sheet], over or cell
    comment = f'<comment ref="{cell.cell}" authorId="0"><text><t>{text(words)}</t></text></comment>'
    comments = f'<comments xmlns="{_MAIN}"><authors><author>AB</author></authors><commentList>{comment}</commentList>'
    add_part(parts, owner, "comments", "xl/comments9.xml", comments + "</comments>")
    box = (
        f'<xml {_VML}><v:shape style="position:absolute;visibility:{"visible" if over else "hidden"}">'
        f'<x:ClientData ObjectType="Note"><x:Anchor>{column - 1}, 0, {row - 1}, 0, {column}, 0, {row}, 0</x:Anchor>'
        f"<x:Row>{cell.row - 1}</x:Row><x:Column>{cell.column - 1}</x:Column>{'<x:Visible/>' * bool(over)}"
        "</x:ClientData></v:shape></xml>"
    )
    link = add_part(parts, owner, "vmlDrawing", "xl/drawings/vmlDrawing9.vml", box)
    parts[owner] = parts[owner].replace("</worksheet>", f'<legacyDrawing r:id="{link}"/></worksheet>')
    return bytes(parts)


def add_sheet(content: bytes, name: str, *, copy_of: str | None = None, active: bool = False) -> bytes:
    """Add an empty sheet, or a copy of one without its drawing, after the others."""
    parts = Parts(content)
    source = parts[parts.sheets()[copy_of]] if copy_of else f'<worksheet xmlns="{_MAIN}"><sheetData/></worksheet>'
    count = len(parts.sheets())
    link = add_part(parts, WORKBOOK, "worksheet", "xl/worksheets/added.xml", element("drawing").sub("", source))
    entry = xml("sheet", {"name": name, "sheetId": "999", "r:id": link})
    parts[WORKBOOK] = parts[WORKBOOK].replace("</sheets>", entry + "</sheets>")
    if active:
        parts.set_workbook_attributes("workbookView", {"activeTab": str(count)}, "</bookViews>")
    return bytes(parts)


def add_link(content: bytes, address: str) -> bytes:
    """Link the workbook to another, which formulas then call [1]."""
    parts = Parts(content)
    link = add_part(parts, WORKBOOK, "externalLink", "xl/externalLinks/one.xml", f'<externalLink xmlns="{_MAIN}"/>')
    outside = {"Id": "rId1", "Type": f"{_LINKS}/externalLinkPath", "Target": address, "TargetMode": "External"}
    parts["xl/externalLinks/_rels/one.xml.rels"] = xml("Relationships", {}, xml("Relationship", outside))
    reference = f'</sheets><externalReferences><externalReference r:id="{link}"/></externalReferences>'
    parts[WORKBOOK] = parts[WORKBOOK].replace("</sheets>", reference)
    return bytes(parts)


def from_sharepoint(content: bytes) -> bytes:
    """With a sensitivity label's header and footer on every sheet, and the parts that Excel and SharePoint add."""
    parts = Parts(content)
    label = text('&C&"Calibri"&10&K000000 OFFICIAL - SENSITIVE&1#_x000D_')
    for name in parts.sheets().values():
        marked = parts[name].replace("<oddFooter>", f"<oddHeader>{label}</oddHeader><oddFooter>{label}")
        marked = re.sub(r'(<row r="\d+")', r'\1 spans="1:80"', marked).replace("<f>", '<f ca="1">')
        parts[name] = marked.replace("<sheetView ", '<sheetView zoomScale="85" zoomScaleNormal="85" ')
    add_part(parts, next(iter(parts.sheets().values())), "printerSettings", "xl/printerSettings/one.bin", "\0")
    add_part(parts, WORKBOOK, "customXml", "customXml/item1.xml", "<properties/>")
    add_part(parts, WORKBOOK, "calcChain", "xl/calcChain.xml", f'<calcChain xmlns="{_MAIN}"/>')
    add_part(parts, "", "classificationlabels", "docMetadata/LabelInfo.xml", "<labelList/>")
    parts["[trash]/0000.dat"] = "\0"
    path = '<mc:AlternateContent xmlns:mc="urn:mc"><mc:Choice><absPath url="/qc/"/></mc:Choice></mc:AlternateContent>'
    features = '<extLst><ext uri="{B58B0392}"><calcFeatures/></ext></extLst></workbook>'
    parts[WORKBOOK] = parts[WORKBOOK].replace("<bookViews>", path + "<bookViews>").replace("</workbook>", features)
    return bytes(parts)


def with_rules_split(content: bytes) -> bytes:
    """With each conditional format on each of its ranges apart, where it has no reference that would move."""

    def split(group: re.Match[str]) -> str:
        if 'type="expression"' in group["body"]:
            return group[0]
        return "".join(
            xml("conditionalFormatting", {"sqref": each}, group["body"]) for each in attributes(group)["sqref"].split()
        )

    parts = Parts(content)
    for name in parts.sheets().values():
        parts[name] = element("conditionalFormatting").sub(split, parts[name])
    return bytes(parts)
