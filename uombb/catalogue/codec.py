"""A layout as JSON: the same text for the same layout, with a line for each cell.

Fields at their defaults are left out. So a field added to a dataclass, with a default, changes no issued file,
and the files from before it still load.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import MISSING, Field, fields, is_dataclass
from functools import cache
from itertools import groupby
from typing import Any, get_args, get_origin, get_type_hints

from uombb.model.layout import Layout

_SHARED = ("sheet", "block")
"""What neighbouring cells have in common, and is written once above them."""


def encode(layout: Layout) -> bytes:
    data = _plain(layout)
    runs = groupby(data["cells"], key=lambda cell: {key: cell[key] for key in _SHARED if key in cell})
    data["cells"] = [
        line
        for shared, cells in runs
        for line in (shared, *({key: v for key, v in cell.items() if key not in _SHARED} for cell in cells))
    ]
    return ("{\n" + ",\n".join(f'"{key}":{_lines(part)}' for key, part in data.items()) + "\n}\n").encode("utf-8")


def decode(content: bytes) -> Layout:
    data = json.loads(content)
    cells = []
    shared: dict[str, str] = {}
    for line in data["cells"]:
        if "row" in line:
            cells.append(shared | line)
        else:
            shared = line
    layout: Layout = _reader(Layout)(data | {"cells": cells})
    return layout


def _default(field: Field[Any]) -> object:
    return field.default if field.default_factory is MISSING else field.default_factory()


def _plain(part: Any) -> Any:
    if is_dataclass(part):
        values = ((field, getattr(part, field.name)) for field in fields(part))
        return {field.name: _plain(value) for field, value in values if value != _default(field)}
    if isinstance(part, Mapping):
        return {str(key): _plain(value) for key, value in part.items()}
    if isinstance(part, tuple | list):
        return [_plain(each) for each in part]
    return int(part) if isinstance(part, float) and part.is_integer() and abs(part) < 1e15 else part


def _compact(part: object) -> str:
    return json.dumps(part, ensure_ascii=False, separators=(",", ":"), allow_nan=False)


def _lines(part: object) -> str:
    if isinstance(part, list) and part:
        return "[\n" + ",\n".join(map(_compact, part)) + "\n]"
    if isinstance(part, dict) and part:
        return "{\n" + ",\n".join(f"{_compact(key)}:{_compact(value)}" for key, value in part.items()) + "\n}"
    return _compact(part)


@cache
def _reader(hint: Any) -> Callable[[Any], Any]:
    """What turns JSON back into a value of this type."""
    origin, arguments = get_origin(hint), get_args(hint)
    if isinstance(hint, type) and is_dataclass(hint):
        readers = {name: _reader(each) for name, each in get_type_hints(hint).items() if name != "_"}
        return lambda data: hint(**{name: readers[name](value) for name, value in data.items()})
    if origin is tuple:
        read = _reader(arguments[0])
        return lambda data: tuple(map(read, data))
    if origin is Mapping:
        read = _reader(arguments[1])
        return lambda data: {arguments[0](key): read(value) for key, value in data.items()}
    compound = [each for each in arguments if is_dataclass(each) or get_origin(each) in (tuple, Mapping)]
    if compound:
        read = _reader(compound[0])
        return lambda data: read(data) if isinstance(data, dict | list) else data
    return lambda data: data
