"""A filling that the engine works out in a fifth of the time, by leaving out formulas that it has no use for."""

from functools import cache, cached_property

from tests.support.workbooks import Filling
from uombb.engine import Program
from uombb.generation.expected_values import agree


def _rows_wanted(placed, rows):
    counts_error_values = "SUMPRODUCT" in placed.formula and "ISERROR" in placed.formula
    return 0 if counts_error_values or placed.block.startswith("spare_") else rows


@cache
def _program(template, rows):
    wanted = {name: {} for name in template.blank}
    for placed in (placed for placed in template.layout.cells if placed.formula):
        for sheet, row, column in list(placed.addresses())[: _rows_wanted(placed, rows)]:
            wanted[sheet][row, column] = template.blank[sheet].formulas[row, column]
    return Program(wanted)


class ShortFilling(Filling):
    """For entries with no error value, and no list of over 100 rows. The spare blocks are not worked out."""

    @cached_property
    def rows(self):
        longest = max((len(entry) for entry in self.inputs.values() if isinstance(entry, list)), default=0)
        return next(rows for rows in (14, 100) if longest <= rows)

    @cached_property
    def values(self):
        return _program(self.template, self.rows).run(self.template.constants(self.inputs)).values

    @cached_property
    def _departures(self):
        found = []
        for key, wanted in self.reference.items():
            if key in self.template.layout.fields and not key.startswith("spare_"):
                runs, column = self.template.layout.fields[key], wanted if isinstance(wanted, list) else [wanted]
                cells = [
                    (run.sheet, (run.row + row, run.column)) for run in runs for row in range(min(run.rows, self.rows))
                ]
                for (sheet, position), expected in zip(cells, column + [None] * self.rows, strict=False):
                    if not agree(value := self.values[sheet].get(position), expected, floor=self.floor):
                        found.append((key, position, value, expected))
        return found

    def departures(self, _):
        return self._departures

    def found(self, check):
        """The sentence in which a check says what it found."""
        return self[f"checks.{check}_found"]
