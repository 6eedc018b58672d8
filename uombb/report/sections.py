"""What the report says of one workbook. Its figures come from our template and the file's entries alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from markupsafe import Markup

from uombb.catalogue.templates import template_of
from uombb.common.cells import Address, Value
from uombb.model.definition import Series
from uombb.model.layout import Placed, PlacedTable
from uombb.model.template import Template, as_column
from uombb.report import charts
from uombb.verification.checks.earlier_layouts import as_corrected
from uombb.verification.findings import BatchTable, Verification
from uombb.verification.headline import unit_of, with_unit
from uombb.verification.values import Expected
from uombb.verification.wording import block_name, spelt, spelt_date

_LARGEST_DRAWN = 1e300


class ResultLine(NamedTuple):
    label: str
    symbol: str
    text: str
    source: str


class Rule(NamedTuple):
    label: str
    verdict: str
    source: str
    found: str = ""


class Exclusion(NamedTuple):
    table: str
    place: str
    entries: str
    reason: str


class ChartPictures(NamedTuple):
    title: str
    pictures: list[Markup]


@dataclass(frozen=True)
class Section:
    """`exclusions` is None where this kind of workbook has nowhere to exclude a result."""

    results: Sequence[ResultLine] = ()
    tables: Sequence[BatchTable] = ()
    figures: Sequence[ChartPictures] = ()
    checklist: Sequence[Rule] = ()
    exclusions: Sequence[Exclusion] | None = None


def template_behind(verification: Verification) -> Template | None:
    """The template that a file was held against, if it was."""
    stamp, revision = verification.stamp, verification.standard
    return template_of(stamp.kind, stamp.version, revision) if stamp and revision else None


def section_of(verification: Verification, expected: Expected | None = None) -> Section:
    """Return what the report shows of a workbook, by today's checks. `expected` saves working it out again."""
    if not (template := template_behind(verification)):
        return Section()
    expected = expected or Expected(template, verification.inputs)
    own, book = _Book(expected), _Book(as_corrected(expected))
    tables = [table for table in template.layout.tables if table.exclusion]
    return Section(
        [*own.results(verification)],
        [*book.answer_tables()],
        [figure for figure in book.figures() if figure.pictures],
        [*book.checklist()],
        [exclusion for table in tables for exclusion in own.exclusions(table)] if tables else None,
    )


class _Book:
    def __init__(self, expected: Expected) -> None:
        self._expected, self._template, self._layout = expected, expected.template, expected.template.layout

    def results(self, verification: Verification) -> Iterator[ResultLine]:
        for name, key in self._layout.headline.results.items():
            field = self._layout.field(key)
            if isinstance(number := verification.results.get(name), float):
                yield ResultLine(
                    field.label, field.symbol, with_unit(number, unit_of(self._expected, field)), field.source
                )

    def answer_tables(self) -> Iterator[BatchTable]:
        """Where the answer is a column: its table that far, then the dates and verdicts that the sheet prints."""
        answer = self._layout.headline.results.get(self._layout.headline.answer, "")
        for table in self._layout.tables:
            keys = [f"{table.key}.{column}" for column in table.columns]
            if answer in keys:
                fields, end = [self._layout.field(key) for key in keys], keys.index(answer) + 1
                shown = fields[:end] + [each for each in fields[end:] if self._is_printed_status(each)]
                rows = zip_longest(*(self._column(field.key) for field in shown))
                cells = tuple(tuple(map(_cell, shown, row)) for row in rows if any(row))
                if cells:
                    yield BatchTable(table.title, tuple(map(self._header, shown)), cells)

    def checklist(self) -> Iterator[Rule]:
        for check in self._layout.checks:
            field = self._layout.field(check.key)
            label = f"{field.label} (advisory)" if check.advisory else field.label
            verdict, found = (
                str((key and self._template.read(key, self._expected.values)) or "") for key in (check.key, check.found)
            )
            yield Rule(label, verdict, field.source, found)

    def exclusions(self, table: PlacedTable) -> Iterator[Exclusion]:
        keys = [f"{table.key}.{column}" for column in table.columns if column != table.exclusion]
        columns = [(self._layout.inputs[key], self._column(key)) for key in keys if key in self._layout.inputs]
        first = self._layout.field(f"{table.key}.{table.exclusion}")
        block = block_name(self._layout, first.block) or table.title
        for index, reason in self._reasons(table).items():
            entries = [_entry(field, values[index]) for field, values in columns if index < len(values)]
            place = Address(first.sheet, first.row + index, first.column)
            yield Exclusion(block, f"{place.sheet}!{place.cell}", "; ".join(filter(None, entries)), reason)

    def figures(self) -> Iterator[ChartPictures]:
        for chart in (placed.chart for placed in self._layout.charts):
            plot = [(series, [*self._points(series, named=chart.type != "scatter")]) for series in chart.series]
            if chart.type == "scatter":
                plot = [(series, _real_points(series, points, chart.x_from)) for series, points in plot]
            unit = unit_of(self._expected, self._layout.field(chart.series[0].y))
            y_title = chart.y_title if unit in chart.y_title else f"{chart.y_title}, {unit}"
            yield ChartPictures(chart.title, charts.draw(chart, plot, y_title))

    def _is_printed_status(self, field: Placed) -> bool:
        areas = (area for sheet in self._layout.sheets if sheet.name == field.sheet for area in sheet.print_areas)
        return field.shows in ("date", "verdict") and any(area.left <= field.column <= area.right for area in areas)

    def _header(self, field: Placed) -> str:
        unit = unit_of(self._expected, field)
        return f"{field.label} ({unit})" if unit else field.label

    def _points(self, series: Series, *, named: bool) -> Iterator[charts.Point]:
        table = next(table for table in self._layout.tables if series.y.startswith(f"{table.key}."))
        excluded = self._reasons(table) if table.exclusion else {}
        for index, (x, y) in enumerate(zip(self._column(series.x), self._column(series.y), strict=False)):
            if isinstance(y, float) and abs(y) < _LARGEST_DRAWN:
                if named and x is not None:
                    yield charts.Point(_plain(x), y)
                elif isinstance(x, float) and abs(x) < _LARGEST_DRAWN:
                    yield charts.Point(x, y, index in excluded)

    def _column(self, key: str) -> list[Value]:
        return as_column(self._template.read(key, self._expected.values))

    def _reasons(self, table: PlacedTable) -> dict[int, str]:
        reasons = enumerate(self._column(f"{table.key}.{table.exclusion}"))
        return {index: _plain(reason) for index, reason in reasons if _plain(reason).strip(" ")}


def _cell(field: Placed, value: Value) -> tuple[str, str]:
    text = "" if value is None else spelt_date(value) if field.shows == "date" else with_unit(value, "")
    return ("", text) if field.shows == "verdict" else (text, "")


def _entry(field: Placed, value: Value) -> str:
    return "" if value is None else f"{field.label} {spelt_date(value) if field.shows == 'date' else spelt(value)}"


def _plain(value: Value) -> str:
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def _real_points(series: Series, points: list[charts.Point], x_from: float | None) -> list[charts.Point]:
    """Leave out a sheet's unused rows, which repeat the point before them, or stand on or beyond the axis."""
    if x_from is not None and series.style in ("data", "flagged"):
        points = [point for point in points if float(point.x) > x_from]
    return [*dict.fromkeys(points)]
