"""A workbook's charts as inline SVG, drawn from the values that its cells should hold."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup

from uombb.model.definition import Chart, Series
from uombb.xlsx.write.theme import INK, MUTED, RULE, SERIES_COLOURS

_WIDTH, _HEIGHT = 720, 270
_LEFT, _RIGHT, _TOP, _AXIS = 70, 14, 10, 40
_BAR_LEFT, _BAR_RIGHT, _BAR_PITCH, _BARS_PER_PICTURE, _LONGEST_LABEL = 270, 50, 21, 40, 44
_LEGEND = 22
_DASHES = {"warning": "7 4"}
_TICKS = 6
_FLAGGED = SERIES_COLOURS["action"]


class Point(NamedTuple):
    x: float | str
    y: float
    excluded: bool = False


Plot = Sequence[tuple[Series, Sequence[Point]]]


def draw(chart: Chart, plot: Plot, y_title: str) -> list[Markup]:
    """No picture if there are no data, and several if there are too many bars for one page."""
    plot = [(series, points) for series, points in plot if points]
    if not any(series.style in ("data", "curve") for series, _ in plot):
        return []
    if chart.type == "scatter":
        return [_scatter(chart, plot, y_title)]
    scale = _Scale.over([0, *(point.y for _, points in plot for point in points)], _BAR_LEFT, _WIDTH - _BAR_RIGHT)
    bars = [point for series, points in plot if series.style == "data" for point in points]
    pages = (bars[start : start + _BARS_PER_PICTURE] for start in range(0, len(bars), _BARS_PER_PICTURE))
    return [_bars(chart, page, plot, scale, y_title) for page in pages]


@dataclass(frozen=True)
class _Scale:
    """Round numbers that span the values, from the coordinate `start` to `end`."""

    ticks: tuple[float, ...]
    start: float
    end: float

    @classmethod
    def over(cls, values: Sequence[float], start: float, end: float) -> "_Scale":
        low, high = min(values), max(values)
        if high - low <= 1e-12 * max(abs(low), abs(high)) + 1e-300:
            margin = abs(low) / 10 if abs(low) > 1e-290 else 1
            low, high = low and low - margin, high + margin
        power = 10.0 ** math.floor(math.log10((high - low) / _TICKS))
        step = next(step for times in (1, 2, 5, 10) if (step := times * power) * _TICKS >= (high - low) * 0.75)
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        return cls(tuple(place * step for place in range(first, last + 1)), start, end)

    def __call__(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 1)


def _element(name: str, body: str = "", /, **attributes: object) -> Markup:
    pairs = Markup().join(Markup(' {}="{}"').format(key.replace("_", "-"), each) for key, each in attributes.items())
    return Markup("<{0}{1}>{2}</{0}>").format(name, pairs, body)


def _text(words: str, x: float, y: float, anchor: str = "middle", **attributes: object) -> Markup:
    return _element("text", words, x=x, y=y, text_anchor=anchor, **attributes)


def _line(points: Sequence[tuple[float, float]], style: str = "", width: float = 1) -> Markup:
    path = " ".join(f"{x:g},{y:g}" for x, y in points)
    look = {"stroke": SERIES_COLOURS.get(style, RULE), "stroke_dasharray": _DASHES.get(style, "none")}
    return _element("polyline", points=path, fill="none", stroke_width=width, **look)


def _dots(points: Sequence[tuple[float, float]], size: float, colour: str = SERIES_COLOURS["data"]) -> Markup:
    """All in one path, which keeps a report on hundreds of workbooks small."""
    path = "".join(f"M{x:g} {y:g}h0" for x, y in points)
    return _element("path", d=path, stroke=colour, stroke_width=size, stroke_linecap="round")


def _crosses(points: Sequence[tuple[float, float]]) -> Markup:
    path = "".join(f"M{x - 4:g} {y - 4:g}l8 8m0 -8l-8 8" for x, y in points)
    return _element("path", d=path, stroke=INK, stroke_width=1.5)


def _picture(description: str, height: float, parts: Sequence[Markup]) -> Markup:
    frame = {"viewBox": f"0 0 {_WIDTH} {height}", "role": "img", "aria_label": description}
    return _element("svg", Markup().join(parts), font_size=12, fill=MUTED, **frame)


def _legend(plot: Plot, y: float) -> list[Markup]:
    parts, x = [], float(_LEFT)
    styles: dict[str, str] = {series.name: series.style for series, _ in plot}
    if any(point.excluded for _, points in plot for point in points):
        styles["Excluded"] = ""
    for name, style in styles.items():
        if style in ("data", "flagged"):
            parts.append(_dots([(x + 14, y - 4)], 7, _FLAGGED if style == "flagged" else SERIES_COLOURS["data"]))
        else:
            parts.append(_line([(x, y - 4), (x + 20, y - 4)], style, 2) if style else _crosses([(x + 14, y - 4)]))
        parts.append(_text(name, x + 26, y, "start"))
        x += 40 + 6 * len(name)
    return [
        _element(
            "g", Markup().join(parts), transform=f"translate(0 {y}) scale({min(1, _WIDTH / x):.2f}) translate(0 {-y})"
        )
    ]


def _bottom_axis(scale: _Scale, bottom: float, title: str) -> list[Markup]:
    parts = [_text(f"{tick:.10g}", scale(tick), bottom + 16) for tick in scale.ticks]
    return [*parts, _text(title, (scale.start + scale.end) / 2, bottom + 33)]


def _scatter(chart: Chart, plot: Plot, y_title: str) -> Markup:
    bottom = _HEIGHT - _AXIS
    x = _Scale.over([float(point.x) for _, points in plot for point in points], _LEFT, _WIDTH - _RIGHT)
    y = _Scale.over([point.y for _, points in plot for point in points], bottom, _TOP)
    parts = _bottom_axis(x, bottom, chart.x_title)
    parts.append(
        _text(
            y_title, -(bottom + _TOP) / 2, 13, transform="rotate(-90)", font_size=min(12, 440 // max(len(y_title), 1))
        )
    )
    for tick in y.ticks:
        parts += [_line([(x.start, y(tick)), (x.end, y(tick))]), _text(f"{tick:.10g}", _LEFT - 7, y(tick) + 4, "end")]
    top_first = sorted(plot, key=lambda each: each[0].style != "flagged")
    for series, points in reversed(top_first):
        used = [(x(float(point.x)), y(point.y)) for point in points if not point.excluded]
        if series.style == "flagged":
            parts.append(_dots(used, 9, _FLAGGED))
            continue
        parts.append(_line(used, series.style, 0.8 if series.style == "data" else 1.6))
        if series.style == "data":
            parts.append(_dots(used, 6 if len(used) < 100 else 3.5))
            parts.append(_crosses([(x(float(point.x)), y(point.y)) for point in points if point.excluded]))
    description = f"{chart.title}: {len(plot[0][1])} points of {plot[0][0].name}"
    return _picture(description, _HEIGHT + _LEGEND, [*parts, *_legend(plot, _HEIGHT + _LEGEND - 6)])


def _bars(chart: Chart, bars: Sequence[Point], plot: Plot, scale: _Scale, title: str) -> Markup:
    """Bars lie flat whatever the chart's type, so that their names can be read. Other series are marks across them."""
    bottom = _TOP + len(bars) * _BAR_PITCH
    parts = [_line([(scale(tick), _TOP), (scale(tick), bottom)]) for tick in scale.ticks]
    marks = [(series, points) for series, points in plot if series.style != "data"]
    flagged = {point.x for series, points in marks if series.style == "flagged" for point in points if point.y}
    levels = [(each.style, {point.x: point.y for point in points}) for each, points in marks if each.style != "flagged"]
    for place, bar in enumerate(bars):
        top, name = _TOP + place * _BAR_PITCH, str(bar.x)
        left, right = sorted((scale(0), scale(bar.y)))
        size = {"width": round(right - left, 1), "height": _BAR_PITCH - 6}
        label = name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…"
        fill = _FLAGGED if bar.x in flagged else SERIES_COLOURS["data"]
        parts.append(_element("rect", x=left, y=top + 3, fill=fill, **size))
        parts.append(_text(label, _BAR_LEFT - 8, top + 15, "end", fill=INK))
        parts.append(_text(f"{bar.y:.1f}" if abs(bar.y) < 1e4 else f"{bar.y:.2g}", right + 5, top + 15, "start"))
        for style, level in levels:
            if bar.x in level:
                parts.append(_line([(scale(level[bar.x]), top), (scale(level[bar.x]), top + _BAR_PITCH)], style, 2))
    parts += _bottom_axis(scale, bottom, title)
    height = bottom + _AXIS + (_LEGEND if marks else 0)
    description = f"{chart.title}: " + "; ".join(f"{bar.x} {bar.y:.3g}" for bar in bars)
    return _picture(description, height, [*parts, *_legend(marks, height - 6)])
