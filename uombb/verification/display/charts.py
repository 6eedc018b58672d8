"""Charts that are gone, or that do not plot what the template's do."""

from collections.abc import Iterator

from uombb.common.cells import Formula
from uombb.common.wording import clipped, listed
from uombb.engine import references
from uombb.model.layout import Area, PlacedChart
from uombb.verification.display.issued import rectangle
from uombb.verification.display.remarks import Remark
from uombb.verification.display.view import MOST_EXAMINED, SheetView
from uombb.verification.findings import Severity
from uombb.xlsx.read.returned import Drawing, Plot, Rectangle

_LEAST_SIZE = 0.25
_ADJUSTMENTS = {
    "min": "a fixed end of an axis",
    "max": "a fixed end of an axis",
    "logBase": "a logarithmic axis",
    "dispUnits": "an axis in other units",
    "numFmt": "an axis with words for its numbers",
    "reversed": "an axis that is upside down",
    "stacked": "stacked series",
    "userShapes": "shapes drawn on it",
    "trendline": "a trend line",
    "errBars": "error bars",
}


class Charts:
    """The charts of one sheet, each of the template's paired with the file's that is most like it."""

    def __init__(self, view: SheetView) -> None:
        self.view, left = view, list(view.sheet.charts[:MOST_EXAMINED])
        self.pairs: list[tuple[PlacedChart, Plot, Drawing | None]] = []
        for placed, plot in view.issued.charts:
            best = max(left, key=lambda chart: _likeness(chart, placed, plot), default=None)
            if best and (any(_likeness(best, placed, plot)) or not view.unmoved):
                left.remove(best)
            else:
                best = None
            self.pairs.append((placed, plot, best))
        moved = [chart for placed, _, chart in self.pairs if chart and not _in_place(chart.area, placed.area)]
        # A script that moves cells leaves the charts behind, which is no further fault.
        self.out_of_place = [*left, *moved * view.aligned.straight, *view.sheet.charts[MOST_EXAMINED:]]

    def remarks(self) -> Iterator[Remark]:
        view = self.view
        for placed, plot, chart in self.pairs:
            title = f"The chart '{placed.chart.title}'"
            if chart is None:
                yield view.remark("chart-missing", "", f"{title} is gone. Some programs drop charts when they save.")
            elif view.unmoved and (change := next(self._changes(placed, plot, chart), None)):
                yield view.remark("chart-changed", "", f"{title} {change[1]}.", (), change[0], chart.area)

    def _changes(self, placed: PlacedChart, issued: Plot, chart: Drawing) -> Iterator[tuple[Severity, str]]:
        """The gravest first."""
        wanted = [(_area(series.x), _area(series.y)) for series in issued.series]
        omitted = False
        for series in chart.plot.series:
            x, y = _area(series.x), _area(series.y)
            pair = next((pair for pair in wanted if _same_start(pair[0], x) and _same_start(pair[1], y)), None)
            if pair is None:
                source = clipped(series.y) if series.y else "numbers of its own"
                yield "error", f"plots {source} against {clipped(series.x) or 'nothing'}, which the template's does not"
                return
            if series.visible:
                wanted.remove(pair)
            omitted |= self._leaves_out(*pair, x, y)
        # A fitted chart ends at the last row that uombb filled in, and a laboratory may have added more since.
        if omitted and not placed.chart.fitted:
            yield "error", "stops short of the last of its data"
        if wanted:
            yield "warning", f"no longer shows {listed(str(y) for _, y in wanted)}"
        if added := sorted(chart.plot.adjustments - issued.adjustments):
            yield "warning", f"has been given {listed(_ADJUSTMENTS[each.partition('=')[0]] for each in added)}"
        if other := [text for text in chart.plot.texts if text.split() not in map(str.split, issued.texts)]:
            yield "warning", f'now reads "{clipped(other[0])}"'
        if _size(chart.area) < _LEAST_SIZE * _size(rectangle(placed.area)):
            yield "warning", "has been shrunk to under a quarter of its size"
        if omitted:
            yield "note", "stops short of the last of its data"

    def _leaves_out(self, *areas: Area | None) -> bool:
        """Whether plotted ranges end before a point. `areas` are x and y as issued, and then as plotted."""
        x, y, *plotted = areas
        if x is None or y is None:
            return False
        values = self.view.file_values.expected.values
        shortest = min(area.bottom - area.top + 1 for area in plotted if area)
        return any(
            all(values[area.sheet].get((area.top + step, area.left)) not in (None, "") for area in (x, y))
            for step in range(shortest, min(x.bottom - x.top, y.bottom - y.top) + 1)
        )


def _area(text: str) -> Area | None:
    """The one range of this workbook that `text` names, if it does."""
    found = references(Formula(text[:300], 1, 1), "")
    return Area(*found[0][:5]) if len(found) == 1 and found[0].book is None else None


def _same_start(issued: Area | None, plotted: Area | None) -> bool:
    if issued is None or plotted is None:
        return issued is plotted
    return (issued.sheet, issued.top, issued.left, issued.right) == (
        plotted.sheet,
        plotted.top,
        plotted.left,
        plotted.right,
    )


def _likeness(chart: Drawing, placed: PlacedChart, plot: Plot) -> tuple[bool, bool]:
    return _in_place(chart.area, placed.area), plot.texts[0] in chart.plot.texts


def _in_place(found: Rectangle, area: Area) -> bool:
    """Programs differ by a row or a column in anchoring a chart."""
    top, left, bottom, right = found
    return top >= area.top - 1 and left >= area.left - 1 and bottom <= area.bottom + 2 and right <= area.right + 1


def _size(area: Rectangle) -> int:
    return (area.last_row - area.first_row + 1) * (area.last_column - area.first_column + 1)
