"""What a column holds, as evidence of its role where its heading gives none."""

from collections.abc import Callable
from functools import cached_property
from itertools import islice

from uombb.qc_import.names import is_determinand
from uombb.qc_import.qc_types import named_type, usual_type
from uombb.standards.revision import Revision
from uombb.tabular.dates import holds_dates
from uombb.tabular.numbers import is_number
from uombb.tabular.shapes import MISSING, is_figure, is_not_measured, says_nothing
from uombb.tabular.table import DataTable
from uombb.tabular.text import Cell, as_text
from uombb.tabular.units import is_unit, split_heading

_SIGNS = {"<", ">", "≤", "≥", "<=", ">="}
_VALUES_SAMPLED = 2000
_DATES_SAMPLED = 50


class Contents:
    """One column's different values, in the order in which they first occur."""

    def __init__(self, table: DataTable, column: int) -> None:
        self._table, self._column = table, column

    @cached_property
    def is_filled(self) -> bool:
        return any(row[self._column] not in MISSING for row in self._table.rows)

    @cached_property
    def values(self) -> list[Cell]:
        return [*dict.fromkeys(row[self._column] for row in self._table.rows if row[self._column] not in MISSING)]

    @cached_property
    def _sample(self) -> list[Cell]:
        cells = (row[self._column] for row in self._table.rows)
        return [*islice((cell for cell in cells if not says_nothing(cell)), _VALUES_SAMPLED)]

    @cached_property
    def texts(self) -> list[str]:
        """Some of the different values that are words."""
        return [cell for cell in dict.fromkeys(self._sample) if isinstance(cell, str) and not is_figure(cell)]

    def _mostly(self, test: Callable[[Cell], bool]) -> bool:
        passing = {*filter(test, {*self._sample})}
        return bool(passing) and 2 * sum(cell in passing for cell in self._sample) >= len(self._sample)

    @cached_property
    def has_results(self) -> bool:
        return any(map(_is_result, self._sample))

    @cached_property
    def is_results(self) -> bool:
        return self._mostly(_is_result)

    @cached_property
    def is_whole_numbers(self) -> bool:
        return all(as_text(cell).isdigit() for cell in self._sample)

    @cached_property
    def is_dates(self) -> bool:
        return holds_dates(self._sample[:_DATES_SAMPLED])

    @property
    def is_words(self) -> bool:
        return self._mostly({*self.texts}.__contains__)

    @property
    def is_units(self) -> bool:
        return self._mostly(lambda cell: isinstance(cell, str) and cell != "pH" and is_unit(cell))

    @property
    def is_signs(self) -> bool:
        return not _SIGNS.isdisjoint(self.values) and not any(map(is_number, self.values))

    @property
    def is_types(self) -> bool:
        types = {usual_type(text) for text in self.texts}
        return len(types - {None}) > 1 and (None not in types or "control" in types)

    @property
    def names_qc(self) -> bool:
        return any(named_type(text, strict=True) in ("control", "crm") for text in self.texts)

    def is_determinands(self, revision: Revision) -> bool:
        names = {text for text in self.texts if is_determinand(split_heading(text)[0], revision)}
        return self._mostly(names.__contains__) and not self.names_qc


def _is_result(cell: Cell) -> bool:
    return is_number(cell) or is_not_measured(cell)
