"""From what the white cells hold to a data document."""

from collections.abc import Callable
from typing import Any

from uombb.catalogue.history import later_code, later_key
from uombb.catalogue.kinds import defined_layout
from uombb.catalogue.templates import follows_revisions
from uombb.common.cells import CellError, Value, serial_to_date
from uombb.model.definition import Input
from uombb.model.entries import chosen, fault_in
from uombb.model.layout import Placed, PlacedTable
from uombb.model.template import Inputs, Template

_Convert = Callable[[Placed, Input, Value], object]


def to_entries(template: Template, inputs: Inputs) -> dict[str, Any]:
    """Return the long form that the reference reads; `uombb.reference.cells.entries` describes it.

    The reference knows only the newest layout's keys and codes, so those of an earlier layout are translated.
    """
    layout = template.layout
    span = (layout.kind, layout.version, defined_layout(layout.kind).version)

    def convert(placed: Placed, item: Input, value: Value) -> object:
        fault = fault_in(item, template, value)
        if fault and not (placed.index is not None and fault == "out_of_range"):
            return CellError(fault)
        if item.type == "date" and isinstance(value, float):
            return serial_to_date(value)
        plain = _plain(item, template, value)
        return later_code(*span, placed.key, plain) if item.options and isinstance(plain, str) else plain

    return _blocks(template, inputs, convert, lambda key: later_key(*span, key))


def to_document(template: Template, inputs: Inputs) -> dict[str, Any]:
    """Return a data document that fills the same workbook again. An entry that does not fit is given as it stands.

    It names its revision wherever that bears on the results, so that a later revision does not change them.
    """

    def convert(_: Placed, item: Input, value: Value) -> object:
        if isinstance(value, CellError):
            return value.text
        if item.type == "date" and isinstance(value, float) and not fault_in(item, template, value):
            return serial_to_date(value).isoformat()
        plain = _plain(item, template, value)
        return int(plain) if isinstance(plain, float) and plain.is_integer() and abs(plain) < 2**53 else plain

    blocks = _blocks(template, inputs, convert)
    for table in template.layout.tables:
        block, name = table.key.split(".")
        if name in blocks.get(block, ()):
            blocks[block][name] = [_short(row, table) for row in blocks[block][name] if row or table.positional]
    heading: dict[str, Any] = {"kind": template.layout.kind}
    if follows_revisions(template.layout.kind):
        heading["revision"] = template.revision.name
    if template.layout.version > 1:
        heading["layout"] = template.layout.version
    return heading | blocks


def _plain(item: Input, template: Template, value: Value) -> object:
    if item.has_drop_down and (option := chosen(item, template, value)):
        return option.code
    if item.type == "text" and isinstance(value, bool):
        return str(value).upper()
    return f"{value:.15g}" if item.type == "text" and isinstance(value, float) else value


def _blocks(
    template: Template, inputs: Inputs, convert: _Convert, rename: Callable[[str], str] = str
) -> dict[str, Any]:
    blocks: dict[str, Any] = {}
    for key, placed in template.layout.inputs.items():
        entry, item = inputs.get(key), placed.input
        if item is None or entry is None or entry == "":
            continue
        block, name, *column = rename(key).split(".")
        if not isinstance(entry, list):
            blocks.setdefault(block, {})[name] = convert(placed, item, entry)
            continue
        for index, value in enumerate(entry):
            if value is not None and value != "":
                rows = blocks.setdefault(block, {}).setdefault(name, [])
                rows += [{} for _ in range(index + 1 - len(rows))]
                rows[index][column[0]] = convert(placed, item, value)
    return blocks


def _short(row: dict[str, object], table: PlacedTable) -> object:
    """A row as a bare value or list, where it has nothing else."""
    if not row or table.spelt_out or not set(row) <= set(table.shorthand):
        return row
    values = list(row.values())
    return values[0] if len(table.shorthand) == 1 else values
