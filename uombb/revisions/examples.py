"""Working each example afresh, for the validation record: by the formulas, the reference and LibreOffice."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path

from uombb.catalogue.kinds import Example
from uombb.common import libreoffice
from uombb.common.cells import Value
from uombb.common.errors import UombbError
from uombb.document.parse import parse_document
from uombb.generation.expected_values import agree, disagreements
from uombb.generation.filling import workbook_bytes
from uombb.model.template import Inputs, SheetValues, Template, as_column
from uombb.revisions.own_program import program_name
from uombb.verification.headline import unit_of
from uombb.verification.values import Expected
from uombb.xlsx.read.workbook import read_workbook

TEST_TOLERANCE = 1e-6
PRINTED_TOLERANCE = 0.01
_FLOOR = 1e-11


@dataclass(frozen=True)
class ExampleFigure:
    """One result of an example. `expected` is the test value, worked out in full from the source's data."""

    label: str
    printed: Value
    expected: Value
    formulas: Value
    reference: Value
    libreoffice: Value
    passed: bool
    remark: str


@dataclass(frozen=True)
class Worked:
    """`cells` counts those that were held against the reference, and `faults` tells of any that differ."""

    name: str
    source: str
    figures: tuple[ExampleFigure, ...]
    cells: int
    faults: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return not self.faults and all(figure.passed for figure in self.figures)


def work_examples(examples: Sequence[Example], *, in_libreoffice: bool) -> tuple[list[Worked], str]:
    """Each example worked, and the name and version of the LibreOffice that was run, if one was."""
    fillings = [parse_document(example.data, example.name) for example in examples]
    recalculated: Sequence[SheetValues | None] = [None] * len(examples)
    program, trouble = "", []
    if in_libreoffice:
        try:
            recalculated, program = _through_libreoffice(fillings)
        except UombbError as error:
            trouble.append(str(error))
    runs = zip(examples, fillings, recalculated, strict=True)
    return [_worked(example, *filling, theirs, trouble) for example, filling, theirs in runs], program


def _through_libreoffice(fillings: Sequence[tuple[Template, Inputs]]) -> tuple[list[SheetValues], str]:
    with tempfile.TemporaryDirectory(prefix="uombb-", ignore_cleanup_errors=True) as folder:
        paths = [Path(folder, f"example-{number}.xlsx") for number, _ in enumerate(fillings, 1)]
        for path, filling in zip(paths, fillings, strict=True):
            path.write_bytes(workbook_bytes(*filling))
        books = [read_workbook(path) for path in libreoffice.recalculate(paths, Path(folder, "recalculated"))]
    program = program_name(books[0].application or "LibreOffice")
    return [{name: sheet.grid.values for name, sheet in book.sheets.items()} for book in books], program


def _worked(
    example: Example, template: Template, inputs: Inputs, theirs: SheetValues | None, trouble: Sequence[str]
) -> Worked:
    worked = Expected(template, inputs)
    ours, reference = worked.values, worked.reference
    faults = list(trouble)
    for who, values in (("The formulas give", ours), ("LibreOffice gives", theirs)):
        found = list(disagreements(template, values, reference, floor=_FLOOR)) if values else []
        if found:
            first = found[0]
            faults.append(
                f"{who} {first.found} in {first.address}, and the reference gives {first.expected}. "
                f"Cells that differ: {len(found):,}."
            )
    names = dict.fromkeys([*example.expected, *example.printed])
    figures = [figure for name in names for figure in _figures(example, name, worked, theirs)]
    cells = sum(
        value is not None for key in reference if key in template.layout.fields for value in as_column(reference[key])
    )
    return Worked(example.name, example.source, tuple(figures), cells, tuple(faults))


def _figures(example: Example, name: str, worked: Expected, theirs: SheetValues | None) -> Iterator[ExampleFigure]:
    template = worked.template
    key = template.layout.headline.results.get(name, name)
    placed = template.layout.field(key)
    label = ", ".join(filter(None, (placed.label, placed.symbol or (name if " " not in placed.label else ""))))
    if unit := unit_of(worked, placed):
        label += f" ({unit})"
    given = (example.printed.get(name), example.expected.get(name))
    found = (
        template.read(key, worked.values),
        worked.reference.get(key),
        template.read(key, theirs) if theirs else None,
    )
    for row, (printed, expected, *computed) in enumerate(zip_longest(*map(as_column, (*given, *found))), 1):
        if printed is None and expected is None:
            continue
        wanted = float(expected) if type(expected) is int else expected
        ran = computed if theirs else computed[:2]
        right = expected is None or all(agree(v, wanted, floor=_FLOOR, tolerance=TEST_TOLERANCE) for v in ran)
        close, remark = _against_print(printed, computed[0])
        where = label if placed.index is None else f"{label}, row {row}"
        remark = remark if right else "Not the test value."
        yield ExampleFigure(where, printed, expected, computed[0], computed[1], computed[2], right and close, remark)


def _against_print(printed: Value, computed: Value) -> tuple[bool, str]:
    """Sources round their steps, so the last digit that they print may be out."""
    if printed is None:
        return True, ""
    if not isinstance(printed, int | float) or not isinstance(computed, float):
        return (True, "As printed.") if printed == computed else (False, "Not as printed.")
    last_digit = 10.0 ** int(Decimal(repr(printed)).as_tuple().exponent)
    distance = abs(computed - printed)
    if distance <= last_digit * 0.500001:
        return True, "As printed."
    if distance <= last_digit * 1.000001:
        return True, "Within 1 in the last digit."
    return (True, "Within 1 %.") if distance <= PRINTED_TOLERANCE * abs(printed) else (False, "Not as printed.")
