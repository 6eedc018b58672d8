"""What is kept of each layout: its JSON in the package, and a filled workbook and data documents for the tests."""

import json
from collections.abc import Iterator
from pathlib import Path

from scripts.issuing.release import is_released
from uombb.catalogue import store
from uombb.catalogue.codec import encode
from uombb.catalogue.kinds import defined_layout, examples_of
from uombb.catalogue.migration import migrate_inputs
from uombb.catalogue.templates import shipped_templates
from uombb.common.cells import date_to_serial
from uombb.document.extract import to_document
from uombb.document.parse import parse_document
from uombb.generation.expected_values import compliance_in, reference_values, results_in
from uombb.generation.filling import workbook_bytes
from uombb.model.entries import FIRST_DAY, choices, fault_in
from uombb.model.layout import Placed
from uombb.model.template import FieldValue, Template


def layout_files(kind: str, kept: Path) -> Iterator[tuple[Path, bytes]]:
    """Yield the newest layout's JSON and, in the folder `kept`, a workbook and data documents of that layout.

    These are a worked example with its results, and a document with something in every input. They are made for the
    latest revision that the layout serves. Once it is released they are left alone.
    """
    layout = defined_layout(kind)
    yield store.layout_path(kind, layout.version), encode(layout)
    stem = kept / f"{kind}-{layout.version}"
    if is_released(kind, layout.version) and stem.with_suffix(".xlsx").exists():
        return
    template = shipped_templates(kind, layout.version)[-1]
    source, inputs = max(examples_in(template), key=lambda example: len(example[1]))
    values = reference_values(template, inputs)
    kept_with = {"results": results_in(template, values), "compliance": compliance_in(template, values)}
    yield stem.with_suffix(".xlsx"), workbook_bytes(template, inputs)
    yield stem.with_suffix(".json"), _json({"source": source, **kept_with, "data": to_document(template, inputs)})
    every = {key: _invented(template, each, number) for number, (key, each) in enumerate(layout.inputs.items(), 2)}
    yield kept / f"{stem.name}-every-input.json", _json({"source": "invented", "data": to_document(template, every)})


def examples_in(template: Template) -> Iterator[tuple[str, dict[str, FieldValue]]]:
    """Yield each worked example's source, and its entries as this template takes them, whatever revision it names."""
    for example in examples_of(template.layout.kind):
        own, inputs = parse_document(example.data, example.name)
        yield example.source, migrate_inputs(own, template, inputs).inputs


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
