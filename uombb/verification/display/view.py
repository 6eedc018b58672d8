"""One sheet of a returned file beside the same sheet as it was issued."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from uombb.common.cells import Address, Position, Value
from uombb.model.layout import Placed
from uombb.verification.display.issued import IssuedSheet
from uombb.verification.display.remarks import Remark
from uombb.verification.findings import Severity
from uombb.verification.match.pattern import positions_of
from uombb.verification.values import WorkbookValues
from uombb.xlsx.read.returned import Rectangle

MOST_EXAMINED = 200
"""Of one sort of thing on a sheet, such as pictures. Any more are reported without being examined."""

_T = TypeVar("_T")


class ShownCell(NamedTuple):
    """A cell of the template with what it should show. `at` is its position in the file.

    `is_data` marks an input or a result, as against the template's words and a list's unused rows.
    """

    at: Position
    address: Address
    placed: Placed
    value: Value
    is_data: bool


class SheetView:
    """What the checks of the display share about one sheet. `sheet` is the file's."""

    def __init__(self, file_values: WorkbookValues, issued: IssuedSheet) -> None:
        self.file_values, self.issued, self.name = file_values, issued, issued.sheet.name
        self.layout, self.workbook = file_values.template.layout, file_values.matched.workbook
        self.aligned = file_values.matched.alignment.sheets[self.name]
        self.sheet = self.workbook.sheets[self.aligned.name]
        self.values = file_values.expected.values[self.name]
        self.unmoved = not file_values.matched.diff.structural_edits
        """If anything has moved, that is an error already, and ranges cannot be compared with the template's."""

    def remark(
        self,
        code: str,
        kind: str,
        words: str,
        cells: Iterable[ShownCell] = (),
        severity: Severity | None = None,
        where: object = None,
    ) -> Remark:
        addresses = sorted(cell.address for cell in cells)
        return Remark(code, kind, words, self.sheet.name, addresses, severity, str(where) if where else None)

    def too_many(self, code: str, things: Sequence[_T], name: str) -> Iterator[Remark]:
        """Yield an error if there are more `things` than are examined."""
        if len(things) > MOST_EXAMINED:
            words = f"The sheet has {len(things):,} {name}, which is too many to examine. Any of them may hide a value."
            yield self.remark(code, "too many", words, severity="error")

    def cells_of(self, placed: Placed) -> Iterator[ShownCell]:
        """Yield the cells of a run, whether or not they show anything today."""
        for position in positions_of(placed):
            if at := self.aligned.to_file(position):
                yield ShownCell(at, Address(self.name, *position), placed, self.values.get(position), bool(placed.key))

    @cached_property
    def verdicts(self) -> list[ShownCell]:
        runs = (placed for placed in self.issued.cells if placed.formula and placed.shows == "verdict")
        return [cell for placed in runs for cell in self.cells_of(placed)]

    @cached_property
    def headline(self) -> list[ShownCell]:
        """The first cells of the workbook's results and of its overall verdict, where they are on this sheet."""
        headline = self.layout.headline
        fields = map(self.layout.field, filter(None, (*headline.results.values(), headline.compliance)))
        return [cell for placed in fields if placed.sheet == self.name for cell in [*self.cells_of(placed)][:1]]

    @cached_property
    def shown(self) -> dict[Position, ShownCell]:
        """The cells that show something, by their positions in the file."""
        lengths: dict[str, int] = defaultdict(int)
        for key in self.layout.inputs:
            entry, table = self.file_values.expected.inputs.get(key), key.rpartition(".")[0]
            lengths[table] = max(lengths[table], len(entry) if isinstance(entry, list) else 0)
        found = {}
        for placed in self.issued.cells:
            in_list = placed.rows > 1 and placed.index is not None
            used = lengths.get(placed.key.rpartition(".")[0], placed.rows) if in_list else placed.rows
            used *= bool(placed.key or placed.role == "reading")
            for index, position in enumerate(positions_of(placed)):
                if (value := self.values.get(position)) not in (None, "") and (at := self.aligned.to_file(position)):
                    found[at] = ShownCell(at, Address(self.name, *position), placed, value, index < used)
        return found

    @cached_property
    def _shown_rows(self) -> dict[int, list[int]]:
        rows = defaultdict(list)
        for row, column in sorted(self.shown):
            rows[column].append(row)
        return rows

    def within(self, areas: Iterable[Rectangle]) -> list[ShownCell]:
        """Return the cells in these areas of the file that show something."""
        columns: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for top, left, bottom, right in areas:
            for column in (left,) if left == right else (at for at in self._shown_rows if left <= at <= right):
                columns[column].append((top, bottom))
        found = []
        for column, spans in columns.items():
            rows, done = self._shown_rows.get(column, []), 0
            for top, bottom in sorted(spans):
                start, done = max(done, bisect_left(rows, top)), max(done, bisect_right(rows, bottom))
                found += [self.shown[row, column] for row in rows[start:done]]
        return found
