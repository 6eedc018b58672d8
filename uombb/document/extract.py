"""From what the white cells hold to a data document."""

from collections.abc import Callable
from typing import Any

from uombb.common.cells import CellError, Value, serial_to_date
from uombb.model.definition import Input
from uombb.model.entries import chosen, fault_in
from uombb.model.layout import PlacedTable
from uombb.model.template import Inputs, Template
from uombb.standards.load import CURRENT_REVISION

_Convert = Callable[[Input, Value, bool], object]


def to_entries(template: Template, inputs: Inputs) -> dict[str, Any]:
    """The long form that the reference reads; `uombb.reference.cells.entries` describes it."""

    def convert(item: Input, value: Value, in_table: bool) -> object:
        fault = fault_in(item, template, value)
        if fault and not (in_table and fault == "out_of_range"):
            return CellError(fault)
        if item.type == "date" and isinstance(value, float):
            return serial_to_date(value)
        return _plain(item, template, value)

    return _blocks(template, inputs, convert)


def to_document(template: Template, inputs: Inputs) -> dict[str, Any]:
    """A data document that fills the same workbook again. An entry that does not fit is given as it stands."""

    def convert(item: Input, value: Value, _: bool) -> object:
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
    if template.revision.name != CURRENT_REVISION:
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


def _blocks(template: Template, inputs: Inputs, convert: _Convert) -> dict[str, Any]:
    blocks: dict[str, Any] = {}
    for key, placed in template.layout.inputs.items():
        entry, item = inputs.get(key), placed.input
        if item is None or entry is None or entry == "":
            continue
        if not isinstance(entry, list):
            blocks.setdefault(placed.block, {})[item.key] = convert(item, entry, False)
            continue
        for index, value in enumerate(entry):
            if value is not None and value != "":
                rows = blocks.setdefault(placed.block, {}).setdefault(key.split(".")[1], [])
                rows += [{} for _ in range(index + 1 - len(rows))]
                rows[index][item.key] = convert(item, value, True)
    return blocks


def _short(row: dict[str, object], table: PlacedTable) -> object:
    """A row as a bare value or list, where it has nothing else."""
    if not row or table.spelt_out or not set(row) <= set(table.shorthand):
        return row
    values = list(row.values())
    return values[0] if len(table.shorthand) == 1 else values
