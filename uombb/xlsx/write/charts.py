"""Native charts, drawn by the spreadsheet from the cells themselves."""

from typing import Any

from uombb.model.canvas import ROW_HEIGHT
from uombb.model.definition import Chart, Series
from uombb.model.layout import Layout, PlacedChart
from uombb.xlsx.write import theme

_FONT = {"name": theme.FONT, "size": 9, "color": theme.INK, "bold": False}
_MOST_LEVEL_LABELS = 20
_DASHES = {"warning": "dash"}
_PIXELS_PER_CHARACTER, _PIXELS_OF_PADDING, _PIXELS_PER_POINT, _MARGIN = 7, 5, 4 / 3, 4


def add_chart(book: Any, placed: PlacedChart, layout: Layout) -> None:
    definition, area = placed.chart, placed.area
    chart = _plot(book, definition, layout)
    chart.set_title({"name": definition.title, "name_font": {**_FONT, "size": 11, "bold": True}})
    along = {**_axis(definition.x_title), "label_position": "low"}
    categories = layout.area_of(definition.series[0].x)
    if definition.type == "column" and categories.bottom - categories.top >= _MOST_LEVEL_LABELS:
        along |= {"interval_unit": 1, "num_font": {**_FONT, "size": 8, "rotation": -90}}
    across = {**_axis(definition.y_title), "num_format": "General"}
    across["major_gridlines"] = {"visible": True, "line": {"color": theme.RULE, "width": 0.5}}
    if definition.type == "bar":
        # XlsxWriter's x axis is the one that lies flat.
        chart.set_x_axis({**across, "crossing": "min"})
        chart.set_y_axis({**along, "reverse": True, "crossing": "max"})
    else:
        chart.set_x_axis(along)
        chart.set_y_axis(across)
    names = [series.name for series in definition.series]
    repeats = [place for place, name in enumerate(names) if name in names[:place]]
    legend = {"position": "bottom", "font": _FONT, "delete_series": repeats}
    chart.set_legend(legend if len(names) > 1 else {"none": True})
    chart.set_chartarea({"border": {"color": theme.RULE}})
    chart.show_blanks_as("gap")

    sheet = next(sheet for sheet in layout.sheets if sheet.name == area.sheet)
    widths = sheet.widths[area.left - 1 : area.right]
    width = sum(int(each * _PIXELS_PER_CHARACTER) + _PIXELS_OF_PADDING for each in widths)
    height = sum(sheet.heights.get(row, ROW_HEIGHT) for row in range(area.top, area.bottom + 1))
    chart.set_size({"width": width - 2 * _MARGIN, "height": int(height * _PIXELS_PER_POINT) - 2 * _MARGIN})
    options = {"x_offset": _MARGIN // 2, "y_offset": _MARGIN, "description": definition.title}
    book.get_worksheet_by_name(area.sheet).insert_chart(area.top - 1, area.left - 1, chart, options)


def _plot(book: Any, definition: Chart, layout: Layout) -> Any:
    scatter = definition.type == "scatter"
    chart = book.add_chart({"type": definition.type, **({"subtype": "straight_with_markers"} if scatter else {})})
    lines = None
    for series in definition.series:
        cells = {
            "name": series.name,
            "categories": f"={layout.area_of(series.x)}",
            "values": f"={layout.area_of(series.y)}",
        }
        if scatter:
            chart.add_series({**cells, **_line(series)})
        elif series.style == "data":
            chart.add_series({**cells, "fill": {"color": theme.SERIES_COLOURS["data"]}, "gap": 60})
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
    line = {"color": colour, "width": 1.5, "dash_type": _DASHES.get(series.style, "solid")}
    return {"line": line, "marker": {"type": "none"}}


def _axis(title: str) -> dict[str, Any]:
    return {"name": title or None, "name_font": _FONT, "num_font": _FONT, "line": {"color": theme.BOX}}
