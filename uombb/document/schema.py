"""The shape of a data document, as pydantic models made from a template's inputs."""

import re
from collections.abc import Callable
from datetime import date
from functools import lru_cache
from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    WithJsonSchema,
    create_model,
)

from uombb.common.cells import Value, date_to_serial
from uombb.common.spelling import nearest
from uombb.model.definition import Input
from uombb.model.entries import choices, expectation, fault_in
from uombb.model.layout import PlacedTable
from uombb.model.template import Template

LONGEST_TEXT = 2000
_STRICT = ConfigDict(extra="forbid")
_UNWRITABLE = re.compile("[\ud800-\udfff]")


@lru_cache(maxsize=32)
def document_model(template: Template) -> type[BaseModel]:
    """Its fields hold what the cells will: a choice's label, and a date's serial number."""
    layout = template.layout
    blocks: dict[str, dict[str, Any]] = {}
    for placed in layout.inputs.values():
        if placed.input and placed.index is None:
            blocks.setdefault(placed.block, {})[placed.input.key] = _entry_type(placed.input, template)
    for table in layout.tables:
        items = [column.input for key in table.columns if (column := layout.inputs.get(f"{table.key}.{key}"))]
        if items:
            block, name = table.key.split(".")
            blocks.setdefault(block, {})[name] = _rows_type(table, [*filter(None, items)], template)
    heading = {"kind": Literal[layout.kind], "revision": str | int, "layout": int}
    return _model(layout.kind, heading | {block: _model(block, types) for block, types in blocks.items()})


def json_schema(template: Template) -> dict[str, Any]:
    return document_model(template).model_json_schema()


def _model(name: str, types: dict[str, Any]) -> type[BaseModel]:
    # Fields are known by alias, since keys such as "copy" or "schema" are attributes of BaseModel.
    fields: dict[str, Any] = {
        f"field_{place}": (each | None, Field(None, alias=key, title=key))
        for place, (key, each) in enumerate(types.items())
    }
    return create_model(name.replace(".", "_"), __config__=_STRICT, **fields)


def _rows_type(table: PlacedTable, items: list[Input], template: Template) -> Any:
    def expand(row: object) -> object:
        if row is None or isinstance(row, dict) or not table.shorthand:
            return _keep_excluded_text(row, table, items) if isinstance(row, dict) else row
        if len(table.shorthand) == 1:
            return {table.shorthand[0]: row}
        if not isinstance(row, list | tuple) or len(row) > len(table.shorthand):
            raise ValueError(f"It must be a list of at most {len(table.shorthand)} numbers, such as [1.2, 1.3].")
        return dict(zip(table.shorthand, row, strict=False))

    row = _model(table.key, {item.key: _entry_type(item, template) for item in items})
    short = {0: row, 1: row | float}.get(len(table.shorthand), row | list[float | None])
    return list[Annotated[row | None, BeforeValidator(expand, json_schema_input_type=short | None)]]  # type: ignore[valid-type]


class _ExcludedText(str):
    """Text such as "<0.05" in a row that is excluded, where it does no harm."""


def _keep_excluded_text(row: dict[str, object], table: PlacedTable, items: list[Input]) -> dict[str, object]:
    reason = row.get(table.exclusion)
    if not (isinstance(reason, str) and reason.strip()):
        return row
    numeric = {item.key for item in items if item.type in ("number", "count")}
    return {key: _ExcludedText(v) if key in numeric and isinstance(v, str) else v for key, v in row.items()}


def _entry_type(item: Input, template: Template) -> Any:
    return Annotated[Any, PlainValidator(_reader(item, template)), WithJsonSchema(_entry_schema(item, template))]


def _entry_schema(item: Input, template: Template) -> dict[str, Any]:
    schema: dict[str, Any] = {"description": f"{item.label}. {item.prompt}"}
    if item.has_drop_down:
        return schema | {"enum": [option.code for option in choices(item, template)]}
    if item.type in ("text", "date"):
        return schema | {"type": "string"} | ({"format": "date"} if item.type == "date" else {})
    bounds = {"minimum": item.minimum, "exclusiveMinimum": item.above, "maximum": item.maximum}
    schema["type"] = "integer" if item.type == "count" else "number"
    return schema | {name: bound for name, bound in bounds.items() if bound is not None}


def _reader(item: Input, template: Template) -> Callable[[object], Value]:
    def read(entry: object) -> Value:
        if entry is None or entry == "":
            return None
        if item.has_drop_down:
            return _label(item, template, entry)
        if item.type == "text" or isinstance(entry, _ExcludedText):
            return _text(entry)
        value = _serial(entry) if item.type == "date" else _number(entry)
        if value is None or fault_in(item, template, value):
            raise ValueError(f"It must be {expectation(item)}{_form_wanted(item, entry)}.")
        return value

    return read


def _form_wanted(item: Input, entry: object) -> str:
    if item.type == "date":
        return " written as 2026-03-02"
    looks_like_one = isinstance(entry, str) and re.fullmatch(r"\s*-?[\d.,]+\s*", entry)
    return ", with a decimal point and without quotes" if looks_like_one else ""


def _label(item: Input, template: Template, entry: object) -> str:
    options = choices(item, template)
    spellings = {str(name).lower(): option for option in options for name in (option.label, option.code)}
    if isinstance(entry, str | int) and (option := spellings.get(str(entry).strip().lower())):
        return option.label
    codes = [option.code if isinstance(option.code, str) else str(option.code).lower() for option in options]
    if item.options_from:
        raise ValueError(f"It must be {expectation(item)}; the nearest is '{nearest(str(entry), codes)}'.")
    raise ValueError(f"It must be one of: {', '.join(codes)}.")


def _text(entry: object) -> str:
    if isinstance(entry, bool) or not isinstance(entry, str | int | float):
        raise ValueError("It must be text, in quotes.")
    text = str(entry)
    if len(text) > LONGEST_TEXT or _UNWRITABLE.search(text):
        raise ValueError(f"It must be Unicode text of at most {LONGEST_TEXT:,} characters.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _number(entry: object) -> float | None:
    if isinstance(entry, bool | str):
        return None
    try:
        return float(entry)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return None


def _serial(entry: object) -> float | None:
    if isinstance(entry, str) and re.fullmatch(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d\S*)?", entry.strip()):
        try:
            entry = date.fromisoformat(entry.strip()[:10])
        except ValueError:
            return None
    return date_to_serial(entry) if isinstance(entry, date) else None
