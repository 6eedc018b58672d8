"""Issuing a layout: freezing it as JSON in the package, with a filled workbook and a data document for the tests."""

import json
from collections.abc import Iterator
from pathlib import Path

from uombb.catalogue import store
from uombb.catalogue.checksums import checksum, read_sums, write_sums
from uombb.catalogue.codec import encode
from uombb.catalogue.history import steps_between
from uombb.catalogue.kinds import current_layout, examples_of
from uombb.common.cells import date_to_serial
from uombb.document.extract import to_document
from uombb.document.parse import parse_document
from uombb.generation.expected_values import compliance_in, reference_values, results_in
from uombb.generation.filling import workbook_bytes
from uombb.model.entries import FIRST_DAY, choices, fault_in
from uombb.model.layout import Layout, Placed
from uombb.model.template import FieldValue, Template


def is_released(kind: str) -> bool:
    return store.layout_path(kind, current_layout(kind).version).name in read_sums(store.released_path())


def release_list() -> bytes:
    """The list of released layouts with every issued one added. A checksum that is there already is kept."""
    sums = {path.name: checksum(path.read_bytes()) for path in (store.FOLDER / "layouts").glob("*.json")}
    return write_sums(sums | read_sums(store.released_path()))


def objections(kind: str, *, reissue: bool) -> Iterator[str]:
    """Why the definitions of a kind cannot be issued as they stand."""
    layout, versions = current_layout(kind), store.issued_versions(kind)
    path, released = store.layout_path(kind, layout.version), read_sums(store.released_path())
    for name, digest in released.items():
        file = path.with_name(name)
        if name.startswith(f"{kind}-") and not (file.is_file() and checksum(file.read_bytes()) == digest):
            yield f"{name} was released, and has been changed or removed since. Restore it."
    following = max(versions, default=0) + 1
    if layout.version not in (following - 1, following):
        yield f"The {kind} workbook has version={layout.version}, and its next layout is {following}."
    elif path.exists() and path.read_bytes() != encode(layout) and (path.name in released or not reissue):
        remedy = f"Set version={following} in its BOOK, and add a Step to uombb/catalogue/history.py"
        state, choice = ("released", "") if path.name in released else ("issued", "; or else run with --reissue")
        yield f"The {kind} definitions differ from layout {layout.version}, as {state}. {remedy}{choice}."
    if layout.version - 1 in versions:
        yield from _unexplained(store.issued_layout(kind, layout.version - 1), layout)


def _unexplained(old: Layout, new: Layout) -> Iterator[str]:
    """What the history must say so that nobody's data is lost on the way to `new`."""
    name = f"Layout {new.version} of {new.kind}"
    steps = list(steps_between(new.kind, old.version, new.version))
    if len(steps) != 1:
        yield f"{name} needs one Step in uombb/catalogue/history.py."
        return
    step = steps[0]
    if lost := [key for key in old.inputs if step.new_key(key) not in new.inputs and key not in step.dropped]:
        yield f"{name} has no place for the inputs {', '.join(lost)}. List each in its Step, as renamed or dropped."
    if unknown := [key for key in (*step.corrected, *step.options) if key not in new.fields]:
        yield f"{name} has no field {', '.join(unknown)}, which its Step names."


def layout_files(kind: str, kept: Path) -> Iterator[tuple[Path, bytes]]:
    """The current layout's JSON, and in the folder `kept` a workbook and data document of it with their results.

    These are a worked example, and a document with something in every input. Once released they are left alone.
    """
    layout = current_layout(kind)
    yield store.layout_path(kind, layout.version), encode(layout)
    stem = kept / f"{kind}-{layout.version}"
    if is_released(kind) and stem.with_suffix(".xlsx").exists():
        return
    example = max(examples_of(kind), key=lambda each: len(parse_document(each.data, each.name)[1]))
    template, inputs = parse_document(example.data, example.name)
    account = reference_values(template, inputs)
    kept_with = {"results": results_in(template, account), "compliance": compliance_in(template, account)}
    yield stem.with_suffix(".xlsx"), workbook_bytes(template, inputs)
    yield (
        stem.with_suffix(".json"),
        _json({"source": example.source, **kept_with, "data": to_document(template, inputs)}),
    )
    every = {key: _invented(template, each, number) for number, (key, each) in enumerate(layout.inputs.items(), 2)}
    yield kept / f"{stem.name}-every-input.json", _json({"source": "invented", "data": to_document(template, every)})


def _invented(template: Template, placed: Placed, number: int) -> FieldValue:
    item = placed.input
    if item is None:
        return None
    bounds = (bound for bound in (item.minimum, item.maximum) if bound is not None)
    tried: list[FieldValue] = [option.label for option in choices(item, template)[-1:]]
    tried += (
        [item.label]
        if item.type == "text"
        else [float(number), *map(float, bounds), date_to_serial(FIRST_DAY) + number]
    )
    value = next(each for each in tried if not isinstance(each, list) and not fault_in(item, template, each))
    return value if placed.index is None else [value]


def _json(data: dict[str, object]) -> bytes:
    """With a line for each block, and results to 12 figures so that another platform writes the same."""

    def line(key: str, part: object) -> str:
        return f'"{key}": {json.dumps(part, ensure_ascii=False)}'

    rounded = json.loads(json.dumps(data), parse_float=lambda text: float(f"{float(text):.12g}"))
    blocks = ",\n    ".join(line(*item) for item in json.loads(json.dumps(data["data"])).items())
    heading = "".join(f"  {line(key, part)},\n" for key, part in rounded.items() if key != "data")
    return f'{{\n{heading}  "data": {{\n    {blocks}\n  }}\n}}\n'.encode()
