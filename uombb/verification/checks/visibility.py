"""Inputs and results that are out of sight: hidden, covered, or under a conditional format."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from uombb.common.cells import Address, Position, Value, column_letters
from uombb.common.wording import counted
from uombb.verification.checks.formats import disguise, illegible
from uombb.verification.codes import finding
from uombb.verification.findings import Finding
from uombb.verification.match.pattern import positions_of
from uombb.verification.values import WorkbookValues
from uombb.verification.wording import around, citation, clipped, listed, subject
from uombb.xlsx.read.returned import ConditionalFormat, Drawing, Rectangle, ReturnedSheet
from uombb.xlsx.write.theme import EXTREME_FORMAT

_LEAST_HEIGHT, _LEAST_WIDTH = 5.0, 1.0
"""In points and in characters. Nothing can be read in less."""

_MOST_OF_A_KIND = 12
_MOST_EXAMINED = 200


def sight_findings(file_values: WorkbookValues) -> Iterator[Finding]:
    for name in file_values.matched.alignment.sheets:
        yield from _Sight(file_values, name).findings()


def runs_of(lines: Iterable[int]) -> list[range]:
    """Rows or columns as runs of neighbours."""
    runs: list[range] = []
    for line in sorted(lines):
        start = runs.pop().start if runs and runs[-1].stop == line else line
        runs.append(range(start, line + 1))
    return runs


class _Sight:
    """One sheet. Positions are the file's."""

    def __init__(self, file_values: WorkbookValues, name: str) -> None:
        self.file_values, self.name, self.layout = file_values, name, file_values.template.layout
        self.aligned = file_values.matched.alignment.sheets[name]
        self.sheet: ReturnedSheet = file_values.matched.workbook.sheets[self.aligned.name]

    def findings(self) -> Iterator[Finding]:
        if self.sheet.visibility != "visible":
            yield finding("sheet-hidden", f"The sheet '{clipped(self.sheet.name)}' is hidden.", sheet=self.sheet.name)
        yield from self._hidden(self.sheet.hidden_rows, 0)
        yield from self._hidden(self.sheet.hidden_columns, 1)
        yield from self._conditional_formats()
        charts = [chart.area for chart in self.layout.charts if chart.area.sheet == self.name]
        if len(self.sheet.charts) < len(charts):
            message = "The sheet has lost a chart. Some programs drop charts when they save."
            yield finding("chart-missing", message, sheet=self.sheet.name)
        yield from self._covers(self.sheet.drawings)
        # A script that moves cells leaves charts and merged cells behind, which is no further fault.
        if self.aligned.straight:
            yield from self._covers(filter(None, map(self._beyond_its_place, self.sheet.charts)))
            yield from self._merges()

    @cached_property
    def data(self) -> dict[Position, Value]:
        """The inputs and results that show something. A list's rows below its last entry are not among them."""
        values, inputs = self.file_values.expected.values[self.name], self.file_values.expected.inputs
        lengths: dict[str, int] = {}
        for key in self.layout.inputs:
            entry, table = inputs.get(key), key.rpartition(".")[0]
            lengths[table] = max(lengths.get(table, 0), len(entry) if isinstance(entry, list) else 0)
        found = {}
        for placed in self.layout.cells:
            if placed.sheet == self.name and (placed.key or placed.role == "reading"):
                rows = None if placed.index is None else lengths.get(placed.key.rpartition(".")[0])
                for position in positions_of(placed)[: rows if placed.rows > 1 else None]:
                    if values.get(position) not in (None, "") and (at := self.aligned.to_file(position)):
                        found[at] = values[position]
        return found

    def _about(self, code: str, positions: Sequence[Position], opening: str, cell: str = "") -> Finding:
        """A finding on some cells of `data`. Its message goes on from `opening` to say what they are."""
        cells = [Address(self.name, *(self.aligned.to_template(at) or at)) for at in sorted(positions)]
        what = listed((subject(self.layout, each) for each in cells[:_MOST_EXAMINED]), 3)
        where = cell or around(Address(self.sheet.name, *at) for at in positions).cells
        return finding(code, f"{opening} {what}.", sheet=self.sheet.name, cell=where, **citation(self.layout, cells[0]))

    def _hidden(self, lines: set[int], way: int) -> Iterator[Finding]:
        """`way` is 0 for rows and 1 for columns."""
        axis = (self.aligned.rows, self.aligned.columns)[way]
        size, least = ((self.sheet.row_height, _LEAST_HEIGHT), (self.sheet.column_width, _LEAST_WIDTH))[way]
        used = filter(None, map(axis.forward, self.file_values.matched.diff.pattern.lines[self.name][way]))
        # A script that moves cells leaves the heights and widths behind.
        hidden = {line for line in used if line in lines or (self.aligned.straight and size(line) < least)}
        held: dict[int, list[Position]] = defaultdict(list)
        for position in self.data if hidden else ():
            held[position[way]].append(position)
        word, spell = (("row", str), ("column", column_letters))[way]
        runs = runs_of(hidden)
        with_data = [run for run in runs if any(line in held for line in run)]

        def span(some: Sequence[range]) -> str:
            return f"{spell(some[0][0])}:{spell(some[-1][-1])}"

        def named(some: Sequence[range]) -> str:
            names = (spell(run[0]) + (f" to {spell(run[-1])}" if len(run) > 1 else "") for run in some)
            return f"{word}{'s' * (sum(map(len, some)) > 1)} {listed(names)}"

        for some in [[run] for run in with_data] if len(with_data) <= _MOST_OF_A_KIND else [with_data]:
            positions = [position for run in some for line in run for position in held.get(line, ())]
            opening = f"Hidden, or too small to see: {named(some)}, with {counted(len(positions), 'value')} of"
            yield self._about("data-hidden", positions, opening, span(some))
        if empty := [run for run in runs if not any(line in held for line in run)]:
            message = f"Hidden, with no input or result: {named(empty)}."
            yield finding("empty-lines-hidden", message, sheet=self.sheet.name, cell=span(empty))

    def _within(self, areas: Iterable[Rectangle]) -> list[Position]:
        return list(dict.fromkeys(at for area in areas for at in self.data if area.covers(at)))

    def _conditional_formats(self) -> Iterator[Finding]:
        reported: set[Position] = set()
        for rule in [rule for rule in self.sheet.conditional_formats if self._may_hide(rule)][:_MOST_EXAMINED]:
            hidden = [
                at for at in self._within(rule.areas[:_MOST_EXAMINED]) if at not in reported and self._hides(rule, at)
            ]
            if hidden:
                reported.update(hidden)
                yield self._about("conditional-format-hides", hidden, "A conditional format can hide or disguise")

    @staticmethod
    def _may_hide(rule: ConditionalFormat) -> bool:
        """A rule that sets both colours, and legibly, cannot."""
        formatted = rule.number_format not in (None, EXTREME_FORMAT)
        if rule.hides_value or formatted:
            return True
        both = rule.font_colour and rule.fill_colour
        return illegible(rule.font_colour, rule.fill_colour) if both else bool(rule.font_colour or rule.fill_colour)

    def _hides(self, rule: ConditionalFormat, position: Position) -> bool:
        style = self.sheet.style_at(position)
        return (
            rule.hides_value
            or illegible(rule.font_colour or style.font_colour, rule.fill_colour or style.fill_colour)
            or bool(rule.number_format and disguise(rule.number_format, self.data[position], date=style.is_date))
        )

    def _beyond_its_place(self, chart: Drawing) -> Drawing | None:
        """A chart that is not where the template has one. Programs differ by a row or a column in anchoring it."""
        top, left, bottom, right = chart.area
        for area in (each.area for each in self.layout.charts if each.area.sheet == self.name):
            if top >= area.top - 1 and left >= area.left - 1 and bottom <= area.bottom + 2 and right <= area.right + 1:
                return None
        return chart

    def _covers(self, drawings: Iterable[Drawing]) -> Iterator[Finding]:
        reported: set[Position] = set()
        for drawing in list(drawings)[:_MOST_EXAMINED]:
            covered = [at for at in self._within([drawing.area]) if at not in reported]
            if covered and drawing.kind != "line":
                reported.update(covered)
                opening = f"The {drawing.kind} '{clipped(drawing.name)}' at {drawing.area} covers"
                yield self._about("cell-covered", covered, opening)

    def _merges(self) -> Iterator[Finding]:
        ours = {
            Rectangle(row, placed.column, row + placed.height - 1, placed.column + placed.width - 1)
            for placed in self.layout.cells
            if placed.sheet == self.name and placed.width * placed.height > 1
            for row in range(placed.row, placed.row + placed.rows)
        }
        grid = self.sheet.grid
        for area in [area for area in self.sheet.merged if area not in ours][:_MOST_EXAMINED]:
            under = [at for at in self._within([area]) if at != area[:2] and (at in grid.values or at in grid.formulas)]
            if under:
                yield self._about("cell-covered", under, f"The cells {area} are merged, which hides")
