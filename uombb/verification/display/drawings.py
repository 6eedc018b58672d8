"""What lies over the cells: pictures, shapes, comments and merged cells."""

from collections.abc import Iterator, Sequence

from uombb.common.cells import Address, cell_name
from uombb.common.wording import clipped
from uombb.verification.display.claims import READS_AS_A_RESULT, is_beside_the_answer, reads_as_a_result
from uombb.verification.display.issued import rectangle, span_of
from uombb.verification.display.legibility import POINTS_PER_CHARACTER, text_width
from uombb.verification.display.remarks import CELLS, Remark
from uombb.verification.display.view import MOST_EXAMINED, SheetView, ShownCell
from uombb.xlsx.read.returned import Drawing, Rectangle

_FRAME = ("title", "heading", "stamp", "introduction", "link", "signature")
"""The roles of the cells across the top of a sheet, whose ends a logo may cover, and of a place to sign."""

_OUR_AUTHOR = "uombb"
"""Of the comments in an annotated copy."""


def drawing_remarks(view: SheetView, charts_out_of_place: Sequence[Drawing]) -> Iterator[Remark]:
    drawings = [*view.sheet.drawings, *charts_out_of_place]
    for drawing in drawings[:MOST_EXAMINED]:
        if remark := _on_drawing(view, drawing):
            yield remark
    yield from view.too_many("cell-covered", drawings, "pictures, shapes and comments on show")
    yield from _comments(view)
    # A script that moves cells leaves merged cells behind, which is no further fault.
    if view.aligned.straight:
        yield from _merges(view)


def _written_over(view: SheetView, cell: ShownCell) -> Rectangle:
    """The part of a merged cell that its text takes up."""
    span, style = span_of(cell.placed, cell.at), view.sheet.style_at(cell.at)
    columns = range(span.first_column, span.last_column + 1)
    widths = [view.sheet.column_width(column) * POINTS_PER_CHARACTER for column in columns]
    needed = text_width(cell.value, style)
    spare = max(0.0, sum(widths) - needed)
    right = style.horizontal == "right" or (style.horizontal == "general" and isinstance(cell.value, float))
    start = spare if right else spare / 2 if style.horizontal == "center" else 0.0
    edges = [sum(widths[:index]) for index in range(len(widths))]
    used = [at for at, x, width in zip(columns, edges, widths, strict=True) if x < start + needed and x + width > start]
    return span._replace(first_column=used[0], last_column=used[-1]) if used else span


def _covered(view: SheetView, area: Rectangle) -> list[ShownCell]:
    reach = area._replace(first_row=area.first_row - max(each.height for each in view.issued.cells) + 1, first_column=1)
    return [
        cell
        for cell in view.within([reach])
        if area.covers(cell.at)
        or (
            cell.placed.width * cell.placed.height > 1
            and cell.placed.role not in _FRAME
            and _written_over(view, cell).overlaps(area)
        )
    ]


def _on_drawing(view: SheetView, drawing: Drawing) -> Remark | None:
    area, kind = drawing.area, drawing.kind
    name = f"on {drawing.name}, which is always on show" if kind == "comment" else f"'{clipped(drawing.name)}'"
    what, says = f"The {kind} {name} at {area}", f' It reads "{clipped(drawing.text, 200)}".' * bool(drawing.text)
    covered = _covered(view, area)
    data = [cell for cell in covered if cell.is_data]
    if data and kind != "line":
        return view.remark("cell-covered", "drawing", f"{what} covers {CELLS}.{says}", data)
    if _claims(view, drawing.text, area):
        return view.remark("rival-result", "drawing", f"{what} was added.{says} {READS_AS_A_RESULT}", where=area)
    if words := [cell for cell in data or covered if cell.placed.role not in (*_FRAME, "row_number")]:
        verb = "runs across" if kind == "line" else "covers"
        return view.remark("cell-covered", "drawing", f"{what} {verb} {CELLS}.{says}", words, "warning")
    if kind != "chart" and any(area.overlaps(rectangle(placed.area)) for placed, _ in view.issued.charts):
        return view.remark("cell-covered", "drawing", f"{what} lies over a chart.{says}", (), "warning", area)
    # A picture in a margin, or at the end of the title, is a logo.
    if drawing.text or covered or (area.overlaps(view.issued.body) and area.first_row > view.issued.body.first_row):
        return view.remark("addition", "drawing", f"{what} was added, and covers no value.{says}", where=area)
    return None


def _claims(view: SheetView, text: str, area: Rectangle) -> bool:
    beside = bool(text) and is_beside_the_answer(view.layout, Address(view.name, *area[:2]))
    return reads_as_a_result(text, beside_the_answer=beside)


def _comments(view: SheetView) -> Iterator[Remark]:
    """Those that show only under the pointer."""
    sheet = view.sheet
    on_show = {drawing.name for drawing in sheet.drawings if drawing.kind == "comment"}
    comments = [(at, text) for at, text in sheet.comments.items() if sheet.comment_authors.get(at) != _OUR_AUTHOR]
    for at, text in comments[: 10 * MOST_EXAMINED]:
        if (cell := cell_name(*at)) not in on_show:
            words = f'The comment on {cell} reads "{clipped(text, 200)}".'
            if _claims(view, text, Rectangle(*at, *at)):
                yield view.remark("rival-result", "comment", f"{words} {READS_AS_A_RESULT}", where=cell)
            else:
                yield view.remark("addition", "comment", words, where=cell)


def _merges(view: SheetView) -> Iterator[Remark]:
    added = [area for area in view.sheet.merged if area not in view.issued.merged]
    if not added:
        return
    grid, firsts = view.sheet.grid, {area[:2] for area in added}
    under = [cell for cell in view.within(added) if cell.at not in firsts]
    # A spreadsheet empties the cells that it merges, and that is reported as their loss.
    under = [cell for cell in under if cell.at in grid.values or cell.at in grid.formulas]
    if data := [cell for cell in under if cell.is_data] or under:
        area = next(area for area in added if area.covers(data[0].at))
        words = f"The cells {area} are merged, which hides {CELLS}."
        yield view.remark("cell-covered", "merged", words, data, None if data[0].is_data else "warning")
