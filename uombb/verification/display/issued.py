"""How the writer would furnish each sheet of a template, in the reader's terms, found without writing a file.

The writer's own functions are run on stand-ins that record their calls, so there is no second list to keep in step.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from uombb.common.cells import Position, date_to_serial
from uombb.model.canvas import ROW_HEIGHT
from uombb.model.layout import Area, Placed, PlacedChart, PlacedSheet
from uombb.model.template import Template
from uombb.verification.match.pattern import positions_of
from uombb.xlsx import markup
from uombb.xlsx.read.returned import CellStyle, ConditionalFormat, Plot, PlottedSeries, Rectangle, Validation
from uombb.xlsx.write import theme
from uombb.xlsx.write.furnish import furnish

_PADDING = 5 / 7
"""In characters. A file gives a column's width with its padding, and a layout without."""

_VALIDATIONS = {"any": "none", "integer": "whole"}
_OPERATORS = {"==": "equal", ">": "greaterThan", ">=": "greaterThanOrEqual", "<": "lessThan", "<=": "lessThanOrEqual"}


class _Recorder:
    """Stands in for XlsxWriter's workbook, worksheet or chart, and keeps the arguments of each call by its name."""

    def __init__(self) -> None:
        self.calls: dict[str, list[tuple[Any, ...]]] = defaultdict(list)

    def __getattr__(self, name: str) -> Callable[..., None]:
        return lambda *arguments, **_: self.calls[name].append(arguments)

    def add_format(self, properties: dict[str, Any]) -> dict[str, Any]:
        return properties

    def add_chart(self, _: dict[str, Any]) -> "_Recorder":
        return _Recorder()


class LikeCells(NamedTuple):
    """Cells of a sheet that can show something and are issued in one style."""

    style: CellStyle
    positions: list[Position]


@dataclass(frozen=True, eq=False)
class IssuedSheet:
    """One sheet of a blank template."""

    template: Template
    sheet: PlacedSheet

    @property
    def cells(self) -> Sequence[Placed]:
        return self.template.layout.by_sheet[self.sheet.name]

    @cached_property
    def _calls(self) -> Mapping[str, list[tuple[Any, ...]]]:
        recorder = _Recorder()
        furnish(recorder, recorder, self.sheet, self.template, {name: {} for name in self.template.blank}, "")
        return recorder.calls

    def style(self, placed: Placed) -> CellStyle:
        return _cell_style(tuple(theme.style_for(placed, self.sheet).items()))

    @cached_property
    def like_cells(self) -> list[LikeCells]:
        found: dict[CellStyle, list[Position]] = defaultdict(list)
        for placed in self.cells:
            if placed.input or placed.formula or self.template.fixed_values(placed):
                found[self.style(placed)] += positions_of(placed)
        return [LikeCells(*each) for each in found.items()]

    @cached_property
    def merged(self) -> frozenset[Rectangle]:
        spanning = (placed for placed in self.cells if placed.width * placed.height > 1)
        return frozenset(span_of(placed, at) for placed in spanning for at in positions_of(placed))

    def column_width(self, column: int) -> float:
        return self.sheet.widths[column - 1] + _PADDING

    def row_height(self, row: int) -> float:
        return self.sheet.heights.get(row, ROW_HEIGHT)

    @cached_property
    def body(self) -> Rectangle:
        """All that the sheet uses below its frozen rows."""
        last = max((placed.row + placed.rows + placed.height - 2 for placed in self.cells), default=1)
        return Rectangle(self.sheet.frozen_rows + 1, 1, last, len(self.sheet.widths))

    @cached_property
    def conditional_formats(self) -> list[ConditionalFormat]:
        return [_conditional_format(arguments[-1]) for arguments in self._calls["conditional_format"]]

    @cached_property
    def validations(self) -> list[Validation]:
        calls = self._calls["data_validation"]
        return [_validation(Rectangle(*(line + 1 for line in corners)), rule) for *corners, rule in calls]

    @cached_property
    def headers(self) -> list[str]:
        return [text for text, *_ in (*self._calls["set_header"], *self._calls["set_footer"])]

    @cached_property
    def charts(self) -> list[tuple[PlacedChart, Plot]]:
        placed = (chart for chart in self.template.layout.charts if chart.area.sheet == self.sheet.name)
        return list(zip(placed, (_plot(call[2]) for call in self._calls["insert_chart"]), strict=True))


@lru_cache(maxsize=32)
def issued_sheets(template: Template) -> Mapping[str, IssuedSheet]:
    """Return the sheets of a template by name."""
    return {sheet.name: IssuedSheet(template, sheet) for sheet in template.layout.sheets}


def rectangle(area: Area) -> Rectangle:
    return Rectangle(area.top, area.left, area.bottom, area.right)


def span_of(placed: Placed, position: Position) -> Rectangle:
    """Return the cells over which one cell of a run is merged."""
    row, column = position
    return Rectangle(row, column, row + placed.height - 1, column + placed.width - 1)


def _colour(properties: Mapping[str, Any], name: str) -> str | None:
    return properties.get(name, "").removeprefix("#").upper() or None


@lru_cache(maxsize=1024)
def _cell_style(items: tuple[tuple[str, Any], ...]) -> CellStyle:
    properties = dict(items)
    return CellStyle(
        properties["num_format"].removesuffix("_)"),
        locked=properties.get("locked", True),
        font_colour=_colour(properties, "font_color"),
        fill_colour=_colour(properties, "bg_color"),
        font_name=properties["font_name"],
        font_size=properties["font_size"],
        horizontal=properties.get("align", "general"),
        indent=properties.get("indent", 0),
        rotation=properties.get("rotation", 0),
        wrap=properties.get("text_wrap", False),
        shrink=properties.get("shrink", False),
    )


def _conditional_format(rule: Mapping[str, Any]) -> ConditionalFormat:
    by_formula, style = rule["type"] == "formula", rule["format"]
    return ConditionalFormat(
        tuple(map(markup.area, rule["multi_range"].split())),
        "expression" if by_formula else "cellIs",
        None if by_formula else _OPERATORS[rule["criteria"]],
        (str(rule["criteria" if by_formula else "value"]).removeprefix("="),),
        style.get("num_format"),
        _colour(style, "font_color"),
        _colour(style, "bg_color"),
        hides_value=False,
    )


def _validation(area: Rectangle, rule: Mapping[str, Any]) -> Validation:
    def spelt(limit: object) -> str:
        if isinstance(limit, list):
            return f'"{",".join(limit)}"'
        return str(date_to_serial(limit) if isinstance(limit, date) else limit).removeprefix("=")

    criteria = rule.get("criteria", "between")
    return Validation(
        (area,),
        _VALIDATIONS.get(rule["validate"], rule["validate"]),
        _OPERATORS.get(criteria, criteria),
        tuple(spelt(rule[name]) for name in ("source", "value", "minimum", "maximum") if name in rule),
        f"{rule.get('input_title', '')} {rule.get('input_message', '')}".strip(),
    )


def _plot(chart: _Recorder) -> Plot:
    parts = (chart, *(other for (other,) in chart.calls["combine"]))
    series = (each for part in parts for (each,) in part.calls["add_series"])
    titled = [each for name in ("set_title", "set_x_axis", "set_y_axis") for (each,) in chart.calls[name]]
    return Plot(
        tuple(PlottedSeries(each["categories"][1:], each["values"][1:]) for each in series),
        tuple(each["name"] for each in titled if each.get("name")),
        frozenset(f"{name}={each[name]:g}" for each in titled for name in ("min", "max") if name in each),
    )
