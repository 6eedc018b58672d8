"""What a template's cells should hold, by its own formulas and by the reference, and whether two values agree."""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import chain, zip_longest
from typing import NamedTuple
from weakref import WeakKeyDictionary

from uombb.catalogue.kinds import defined_layout, reference_for, template_for
from uombb.catalogue.migration import in_old_keys, migrate_inputs
from uombb.common.cells import Address, CellError, Position, Value, date_to_serial
from uombb.document.extract import to_entries
from uombb.engine import Program
from uombb.model.definition import INCOMPLETE, MET, NOT_MET
from uombb.model.template import FieldValue, Inputs, SheetValues, Template, as_column
from uombb.reference.cells.entries import Figure

RELATIVE_TOLERANCE = 1e-9

_PROGRAMS: WeakKeyDictionary[Template, Program] = WeakKeyDictionary()


class Disagreement(NamedTuple):
    key: str
    address: Address
    found: Value
    expected: Value


def formula_values(template: Template, inputs: Inputs) -> Mapping[str, Mapping[Position, Value]]:
    """Every cell's value when the template's own formulas are run on these inputs."""
    if template not in _PROGRAMS:
        _PROGRAMS[template] = _program_of(template)
    return _PROGRAMS[template].run(template.constants(inputs)).values


def _program_of(template: Template) -> Program:
    """Compiling is slow, so templates with the same formulas, such as a layout's revisions, share one program."""
    formulas = {name: grid.formulas for name, grid in template.blank.items()}
    for other, program in list(_PROGRAMS.items()):
        if formulas == {name: grid.formulas for name, grid in other.blank.items()}:
            return program
    return Program(formulas)


def reference_values(template: Template, inputs: Inputs) -> dict[str, FieldValue]:
    """Return what the independent reference says that each calculated field should hold, by key.

    It works by the template's own revision, with every correction made since. For an earlier layout, the fields of
    the newest layout of that revision stand beside its own.
    """
    layout, corrected = template.layout, template_for(template.layout.kind, template.revision)
    if layout.version < corrected.layout.version:
        carried = migrate_inputs(template, corrected, inputs, capped=False)
        return in_old_keys(layout, corrected.layout.version, reference_values(corrected, carried.inputs))
    figures = reference_for(layout.kind)(to_entries(template, inputs), template.revision)
    values = {
        key: _as_value(figure) if isinstance(figure, float | int | str | date | None) else [*map(_as_value, figure)]
        for key, figure in figures.items()
    }
    values = in_old_keys(layout, defined_layout(layout.kind).version, values)
    # In every kind, an error value in any input stands in the way of "met", even where no check reads that input.
    entries = chain.from_iterable(map(as_column, inputs.values()))
    if values.get(layout.headline.compliance) == MET and any(isinstance(entry, CellError) for entry in entries):
        values[layout.headline.compliance] = INCOMPLETE
    return values


def _as_value(figure: Figure) -> Value:
    if isinstance(figure, date):
        return date_to_serial(figure)
    return float(figure) if isinstance(figure, int) else figure


def results_in(template: Template, values: Mapping[str, FieldValue]) -> dict[str, FieldValue]:
    """The headline results by name, with None where a cell shows nothing, or words such as "no bias"."""

    def number(value: Value) -> Value:
        return value if isinstance(value, float) else None

    found = {name: values.get(key) for name, key in template.layout.headline.results.items()}
    return {name: [*map(number, v)] if isinstance(v, list) else number(v) for name, v in found.items()}


def compliance_in(template: Template, values: Mapping[str, FieldValue]) -> str:
    """The overall verdict: met, not_met or incomplete."""
    verdict = values.get(template.layout.headline.compliance)
    return str(verdict).replace(" ", "_") if verdict in (MET, NOT_MET) else INCOMPLETE


def agree(one: Value, other: Value, *, floor: float, tolerance: float = RELATIVE_TOLERANCE) -> bool:
    """Whether two values are the same. Numbers may differ by `tolerance` of their size, or by `floor`."""
    if isinstance(one, float) and isinstance(other, float):
        return abs(one - other) <= max(floor, tolerance * max(abs(one), abs(other)))
    if isinstance(one, str) and isinstance(other, str):
        return one.lower() == other.lower()
    return (one in (None, "") and other in (None, "")) or (one == other and type(one) is type(other))


def disagreements(
    template: Template,
    sheets: SheetValues,
    expected: Mapping[str, FieldValue],
    *,
    floor: float,
    tolerance: float = RELATIVE_TOLERANCE,
) -> Iterator[Disagreement]:
    """The cells of `sheets` that differ from the reference's values, `expected`."""
    for key, wanted in expected.items():
        if key not in template.layout.fields:
            continue
        first, found = template.layout.field(key), template.read(key, sheets)
        for row, pair in enumerate(zip_longest(as_column(found), as_column(wanted)), first.row):
            if pair[0] != pair[1] and not agree(*pair, floor=floor, tolerance=tolerance):
                yield Disagreement(key, Address(first.sheet, row, first.column), *pair)
