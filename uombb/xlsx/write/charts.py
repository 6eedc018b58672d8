"""Native charts, drawn by the spreadsheet from the cells themselves."""

from dataclasses import replace
from typing import Any

from uombb.model.canvas import GUIDED_ROW_HEIGHT, ROW_HEIGHT
from uombb.model.definition import Chart, Series
from uombb.model.layout import Area, Layout, PlacedChart
from uombb.model.template import SheetValues
from uombb.xlsx.write import theme

_FONT = {"name": theme.FONT, "size": 9, "color": theme.INK, "bold": False}
_MOST_LEVEL_LABELS = 20
_ROOM_FOR_LABELS = {"x": 0.07, "y": 0.1, "width": 0.81, "height": 0.7}
_DASHES = {"warning": "dash"}
_PIXELS_PER_CHARACTER, _PIXELS_OF_PADDING, _PIXELS_PER_POINT, _MARGIN = 7, 5, 4 / 3, 4


def whole_pixels(points: float) -> float:
    """Return a height rounded to whole pixels, which some versions of XlsxWriter do for themselves and others not."""
    pixels = int(points * _PIXELS_PER_POINT + 0.5)
    return pixels * 3 // 4 if pixels % 4 == 0 else pixels * 3 / 4


def add_chart(book: Any, page: Any, placed: PlacedChart, layout: Layout, values: SheetValues) -> None:
    definition, area = placed.chart, placed.area
    rows = _rows_plotted(definition, layout, values)
    chart = _plot(book, definition, layout, rows)
    chart.set_title({"name": definition.title, "name_font": {**_FONT, "size": 11, "bold": True}})
    along = {**_axis(definition.x_title), "label_position": "low"}
    if definition.x_from is not None:
        along |= {"min": definition.x_from, "num_format": "General"}
    if definition.type == "column" and rows > _MOST_LEVEL_LABELS:
        along |= {"interval_unit": 1, "num_font": {**_FONT, "size": 8, "rotation": -90}}
    across = {**_axis(definition.y_title), "num_format": "General"}
    across["major_gridlines"] = {"visible": True, "line": {"color": theme.RULE, "width": 0.5}}
    labelled = [bool(series.end_label) for series in definition.series]
    if any(labelled):
        across["major_gridlines"] = {"visible": False}
        across["crossing"] = "min"  # Or the other axis would run through the centre line's label.
        chart.set_plotarea({"layout": _ROOM_FOR_LABELS})
    if definition.type == "bar":
        # XlsxWriter's x axis is the one that lies flat.
        chart.set_x_axis({**across, "crossing": "min"})
        chart.set_y_axis({**along, "reverse": True, "crossing": "max"})
    else:
        chart.set_x_axis(along)
        chart.set_y_axis(across)
    names = [series.name for series in definition.series]
    repeats = [place for place, name in enumerate(names) if name in names[:place] or labelled[place]]
    legend = {"position": "bottom", "font": _FONT, "delete_series": repeats}
    chart.set_legend(legend if len(names) > 1 else {"none": True})
    chart.set_chartarea({"border": {"color": theme.RULE}})
    chart.show_blanks_as("gap")

    sheet = next(sheet for sheet in layout.sheets if sheet.name == area.sheet)
    widths = sheet.widths[area.left - 1 : area.right]
    width = sum(int(each * _PIXELS_PER_CHARACTER) + _PIXELS_OF_PADDING for each in widths)
    usual = GUIDED_ROW_HEIGHT if layout.guided else ROW_HEIGHT
    height = sum(sheet.heights.get(row, usual) for row in range(area.top, area.bottom + 1))
    chart.set_size({"width": width - 2 * _MARGIN, "height": int(height * _PIXELS_PER_POINT) - 2 * _MARGIN})
    options = {"x_offset": _MARGIN // 2, "y_offset": _MARGIN, "description": definition.title}
    page.insert_chart(area.top - 1, area.left - 1, chart, options)


def _rows_plotted(definition: Chart, layout: Layout, values: SheetValues) -> int:
    """Return how many rows of its table a chart draws: all, unless it is fitted to a filled workbook."""
    area = layout.area_of(definition.series[0].x)
    cells = values.get(area.sheet, {}) if definition.fitted else {}
    filled = (row for row in range(area.top, area.bottom + 1) if cells.get((row, area.left)) not in (None, ""))
    return max(filled, default=area.bottom) - area.top + 1


def _plot(book: Any, definition: Chart, layout: Layout, rows: int) -> Any:
    def first_rows(key: str, most: int = rows) -> Area:
        area = layout.area_of(key)
        return replace(area, bottom=min(area.bottom, area.top + most - 1))

    overlaid = {"overlap": 100} if any(series.style == "flagged" for series in definition.series) else {}
    scatter = definition.type == "scatter"
    chart = book.add_chart({"type": definition.type, **({"subtype": "straight_with_markers"} if scatter else {})})
    lines = None
    for series in definition.series:
        cells: dict[str, Any] = {
            "name": series.name,
            "categories": f"={first_rows(series.x)}",
            "values": f"={first_rows(series.y)}",
        }
        if series.end_label:
            font = {**_FONT, "color": theme.SERIES_COLOURS[series.style]}
            label = {"series_name": True, "position": "right", "font": font, "custom": [{"delete": True}]}
            cells |= {"name": f"={first_rows(series.end_label, 1)}", "data_labels": label}
        if scatter:
            chart.add_series({**cells, **_line(series)})
        elif series.style in ("data", "flagged"):
            chart.add_series({**cells, "fill": {"color": theme.SERIES_COLOURS[series.style]}, "gap": 60, **overlaid})
        else:
            lines = lines or book.add_chart({"type": "line"})
            lines.add_series({**cells, **_line(series)})
    if lines:
        chart.combine(lines)
    return chart


def _line(series: Series) -> dict[str, Any]:
    colour = theme.SERIES_COLOURS[series.style]
    if series.style == "data":
        marker = {"type": "circle", "size": 4, "fill": {"color": colour}, "border": {"color": colour}}
        return {"line": {"color": colour, "width": 0.75}, "marker": marker}
    if series.style == "flagged":
        marker = {"type": "diamond", "size": 9, "fill": {"color": colour}, "border": {"color": colour}}
        return {"line": {"none": True}, "marker": marker}
    line = {"color": colour, "width": 1.5, "dash_type": _DASHES.get(series.style, "solid")}
    return {"line": line, "marker": {"type": "none"}}


def _axis(title: str) -> dict[str, Any]:
    return {"name": title or None, "name_font": _FONT, "num_font": _FONT, "line": {"color": theme.BOX}}
