"""Issuing workbooks, blank or filled, and working out a data document's results without one."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from uombb.catalogue.checksums import SUMS, checksum, read_sums, write_sums
from uombb.catalogue.kinds import named_kinds, template_for
from uombb.common.cells import CellError, Value
from uombb.common.files import PathLike, check_destination, write_whole
from uombb.document.parse import parse_document
from uombb.document.read import read_document
from uombb.generation.expected_values import compliance_in, formula_values, reference_values, results_in
from uombb.model.template import FieldValue, Inputs, Template
from uombb.standards.load import CURRENT_REVISION
from uombb.standards.revision import Revision
from uombb.xlsx.write.workbook import write_workbook

DataDocument = Mapping[str, Any] | PathLike


def workbook_bytes(template: Template, inputs: Inputs, password: str = "") -> bytes:
    """A template holding `inputs`, with every formula's value saved. An error value is written as text."""

    def writable(value: Value) -> Value:
        return value.text if isinstance(value, CellError) else value

    entries = {key: [*map(writable, v)] if isinstance(v, list) else writable(v) for key, v in inputs.items()}
    return write_workbook(template, formula_values(template, entries), password)


def template_name(kind: str) -> str:
    return f"uombb-{kind}.xlsx"


def generate(
    out: PathLike,
    kinds: Iterable[str] = (),
    *,
    revision: Revision | str = CURRENT_REVISION,
    password: str = "",
    force: bool = False,
) -> list[Path]:
    """Write blank templates into the folder `out`: those of `kinds`, or else all. Return their paths.

    Their checksums go into the folder's SHA256SUMS, beside any that it has for other files.
    """
    templates = {Path(out) / template_name(kind): template_for(kind, revision) for kind in named_kinds(kinds)}
    for path in templates:
        check_destination(path, force=force)
    sums = read_sums(Path(out) / SUMS)
    for path, template in templates.items():
        content = workbook_bytes(template, {}, password)
        sums[write_whole(path, content, force=force).name] = checksum(content)
        write_whole(Path(out) / SUMS, write_sums(sums), force=True)
    return list(templates)


def fill(
    data: DataDocument,
    out: PathLike,
    *,
    revision: Revision | str | None = None,
    password: str = "",
    force: bool = False,
) -> Path:
    """Write a workbook filled from a data document, which is given as a mapping or as a JSON file."""
    template, inputs = _parse(data, revision, capped=True)
    sources = [] if isinstance(data, Mapping) else [Path(data)]
    check_destination(Path(out), force=force, inputs=sources)
    return write_whole(Path(out), workbook_bytes(template, inputs, password), force=force)


def calculate(data: DataDocument, *, revision: Revision | str | None = None) -> dict[str, FieldValue]:
    """The reference's results for a data document of any size, with no workbook.

    They have the names that `verify` gives them, and stand beside `compliance`.
    """
    template, inputs = _parse(data, revision, capped=False)
    values = reference_values(template, inputs)
    return {**results_in(template, values), "compliance": compliance_in(template, values)}


def _parse(data: DataDocument, revision: Revision | str | None, *, capped: bool) -> tuple[Template, Inputs]:
    if isinstance(data, Mapping):
        return parse_document(data, "The data document", revision, capped=capped)
    return parse_document(read_document(Path(data)), str(data), revision, capped=capped)
