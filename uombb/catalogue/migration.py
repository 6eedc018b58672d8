"""Carrying inputs from one template to a later one: the one rule for workbooks and data documents alike."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from uombb.catalogue.history import later_code, later_key, serves
from uombb.catalogue.store import issued_template, issued_versions
from uombb.common.cells import Value
from uombb.common.errors import DocumentError
from uombb.model.definition import Input
from uombb.model.entries import choices, chosen, fault_in
from uombb.model.layout import Layout
from uombb.model.template import FieldValue, Inputs, Template, as_column

Reason: TypeAlias = Literal["no_place", "no_room", "not_accepted"]
_Fields: TypeAlias = dict[str, FieldValue]


class UnmigratedEntry(NamedTuple):
    """An entry, by its old key and its place in its column. One that is `not_accepted` is carried all the same."""

    key: str
    place: int
    value: Value
    reason: Reason


@dataclass(frozen=True)
class MigratedInputs:
    inputs: _Fields
    unmigrated: tuple[UnmigratedEntry, ...]


def migrate_inputs(old: Template, new: Template, inputs: Inputs, *, capped: bool = True) -> MigratedInputs:
    """The inputs of `old` as `new` holds them. Unless `capped`, a list may be longer than `new` has room for."""
    span = (old.layout.kind, old.layout.version, new.layout.version)
    carried: _Fields = {}
    unmigrated: list[UnmigratedEntry] = []
    for key, entry in inputs.items():
        column = as_column(entry)
        was, placed = old.layout.inputs[key].input, new.layout.inputs.get(later_key(*span, key))
        if was is None or placed is None or placed.input is None:
            unmigrated += [
                UnmigratedEntry(key, place, v, "no_place") for place, v in enumerate(column) if v is not None
            ]
            continue
        room = placed.rows if capped or placed.index is None else len(column)
        moved = [_relabelled(key, was, placed.input, old, new, value) for value in column[:room]]
        unmigrated += [
            UnmigratedEntry(key, place, value, "not_accepted")
            for place, value in enumerate(moved)
            if fault_in(placed.input, new, value) and not fault_in(was, old, column[place])
        ]
        unmigrated += [
            UnmigratedEntry(key, place, v, "no_room") for place, v in enumerate(column[room:], room) if v is not None
        ]
        carried[placed.key] = moved[0] if placed.index is None and moved else moved
    return MigratedInputs(carried, tuple(unmigrated))


def _relabelled(key: str, was: Input, item: Input, old: Template, new: Template, value: Value) -> Value:
    """A choice goes by its code, since its label may have been reworded."""
    option = chosen(was, old, value) if was.options else None
    if option is None:
        return value
    code = option.code
    if isinstance(code, str):
        code = later_code(old.layout.kind, old.layout.version, new.layout.version, key, code)
    return next((each.label for each in choices(item, new) if each.code == code), value)


def in_old_keys(old: Layout, version: int, values: Mapping[str, FieldValue]) -> _Fields:
    """Return the values of a later `version`'s fields, also under the keys that `old` has for them."""
    keys = {key: later_key(old.kind, old.version, version, key) for key in old.fields if old.version < version}
    return {**values, **{key: values[later] for key, later in keys.items() if later in values}}


def read_as_issued(
    current: Template, version: object, name: str, read: Callable[[Template], _Fields]
) -> tuple[Template, _Fields]:
    """A data document's template and inputs, given how to `read` it against a template. Errors call it `name`.

    It is read against the `version` that it names, or else the newest that takes it. Its inputs then move to the
    current template, unless something would be lost: it then stays with its own, so that it always opens whole.
    """
    kind, newest = current.layout.kind, current.layout.version
    earlier = [each for each in reversed(issued_versions(kind)) if each < newest]
    faults = []
    for each in [each for each in (newest, *earlier) if each == version] or (newest, *earlier):
        template = current if each == newest else issued_template(kind, each, current.revision)
        try:
            inputs = read(template)
        except DocumentError as fault:
            faults.append(fault)
            continue
        if template is current:
            return current, inputs
        carried = migrate_inputs(template, current, inputs)
        if carried.unmigrated and not serves(kind, each, current.revision.rules):
            lost = ", ".join(dict.fromkeys(entry.key for entry in carried.unmigrated))
            raise DocumentError(
                f"{name}: revision {current.revision.name} does not take what is given for {lost}. Change that, or "
                'name the revision that the document was written for, as in "revision": "282".'
            )
        return (template, inputs) if carried.unmigrated else (current, carried.inputs)
    raise faults[0]
