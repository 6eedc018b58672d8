"""From a data document to what the white cells are to hold."""

import json
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from uombb.catalogue.kinds import KINDS, defined_layout, template_for
from uombb.catalogue.migration import read_as_issued
from uombb.common.cells import Value
from uombb.common.errors import DocumentError, UombbError
from uombb.common.spelling import nearest
from uombb.document.schema import document_model
from uombb.model.template import FieldValue, Template
from uombb.standards.load import CURRENT_REVISION
from uombb.standards.revision import Revision

_MOST_FAULTS_SHOWN = 10


def parse_document(
    document: object, name: str, revision: Revision | str | None = None, *, capped: bool = True
) -> tuple[Template, dict[str, FieldValue]]:
    """A document's template and inputs. `name` is what errors call it; `revision` overrides its own."""
    if isinstance(document, Mapping) and "kind" not in document and isinstance(document.get("data"), Mapping):
        document = document["data"]  # A worked example, whose document stands beside its expected results.
    if not isinstance(document, Mapping):
        raise DocumentError(f'{name} must be one JSON object, such as {{"kind": "{KINDS[0]}", "method": {{}}}}.')
    current = _template(document, name, revision)
    return read_as_issued(current, document.get("layout"), name, lambda each: _inputs(each, document, name, capped))


def _inputs(template: Template, document: Mapping[str, Any], name: str, capped: bool) -> dict[str, FieldValue]:
    try:
        parsed = (
            document_model(template)
            .model_validate({**document, "kind": template.layout.kind})
            .model_dump(by_alias=True, exclude_none=True)
        )
    except ValidationError as error:
        raise DocumentError(_explain(error.errors(), template, name)) from None
    inputs: dict[str, FieldValue] = {}
    for block, entries in parsed.items():
        for key, entry in entries.items() if isinstance(entries, dict) else ():
            if isinstance(entry, list):
                inputs |= _columns(f"{block}.{key}", entry)
            else:
                inputs[f"{block}.{key}"] = entry
    if capped:
        _check_capacity(template, inputs, name)
    return inputs


def _template(document: Mapping[str, Any], name: str, revision: Revision | str | None) -> Template:
    kind = document.get("kind")
    if not isinstance(kind, str):
        raise DocumentError(f'{name}: kind is missing. Give "kind" as one of: {", ".join(KINDS)}.')
    try:
        template = template_for(kind.strip().lower(), revision or str(document.get("revision") or CURRENT_REVISION))
    except UombbError as error:
        raise DocumentError(f"{name}: {error}") from None
    if isinstance(version := document.get("layout"), int) and version > defined_layout(template.layout.kind).version:
        raise DocumentError(f"{name} is for layout {version}, which is newer than this uombb. Upgrade uombb.")
    return template


def _columns(table: str, rows: Sequence[Mapping[str, Value] | None]) -> dict[str, FieldValue]:
    columns: dict[str, list[Value]] = {}
    for index, row in enumerate(rows):
        for key, value in (row or {}).items():
            column = columns.setdefault(f"{table}.{key}", [])
            column += [*[None] * (index - len(column)), value]
    return {**columns}


def _check_capacity(template: Template, inputs: Mapping[str, FieldValue], name: str) -> None:
    for table in template.layout.tables:
        columns = (inputs.get(f"{table.key}.{column}") for column in table.columns)
        rows = max((len(column) for column in columns if isinstance(column, list)), default=0)
        if rows > table.capacity:
            raise DocumentError(
                f"{name}: {table.key} has {rows:,} rows, and the workbook has room for {table.capacity:,}. "
                f"Keep the most recent {table.capacity:,}, or split them between workbooks."
            )


def _explain(errors: Sequence[ErrorDetails], template: Template, name: str) -> str:
    lines = [f"{name}: {_place(error['loc'])} {_fault(error, template)}" for error in errors[:_MOST_FAULTS_SHOWN]]
    if len(errors) > len(lines):
        lines.append(f"There are {len(errors) - len(lines):,} more faults.")
    return "\n".join(lines)


def _place(path: Sequence[int | str]) -> str:
    place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).removeprefix(".")
    rows = [part + 1 for part in path if isinstance(part, int)]
    return f"{place} (row {rows[0]})" if rows else place


def _fault(error: ErrorDetails, template: Template) -> str:
    if error["type"] == "extra_forbidden":
        *parents, key = (part for part in error["loc"] if isinstance(part, str))
        paths = [full.split(".") for full in template.layout.inputs]
        known = dict.fromkeys(path[len(parents)] for path in paths if path[: len(parents)] == parents)
        candidates = [*known, *([] if parents else ["kind", "revision"])]
        return f"is not a known key. The nearest is '{nearest(key, candidates)}'."
    shown = textwrap.shorten(json.dumps(error["input"], ensure_ascii=True, default=str)[:200], 60, placeholder=" ...")
    remedies = {"list_type": "It must be a list, in [ ].", "model_type": "It must be an object, in { }."}
    return f"is {shown}. " + remedies.get(error["type"], error["msg"].removeprefix("Value error, "))
