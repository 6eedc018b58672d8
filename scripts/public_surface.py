"""Print uombb's public surface, a fact to a line. The tests fail if a release's lines are no longer all true.

When releasing: python -m scripts.public_surface > tests/public/VERSION.txt
"""

import dataclasses
import inspect
import io
import json
import sys
import typing
from collections.abc import Iterator, Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Any

import click
from click.testing import CliRunner

import uombb
from uombb.cli import cli

MODULES = ("uombb", "uombb.reference", "uombb.reference.target", "uombb.reference.ospar", "uombb.reference.nested")
_DOCS = Path(uombb.__file__).parent.parent / "docs"
_LEVELS_OF_ATTRIBUTES = 2
_EXPORT = "Determinand,Type,Date,Result,Units\nLead,Control,2026-01-13,9.9,ug/l\nLead,Control,2026-01-14,<1,ug/l\n"


def surface() -> set[str]:
    """Return every fact that a program may rely on. One that starts with "needs" is a demand on that program."""
    return {*_python(), *_commands(), *_routes(), *_json_keys()}


def _python() -> Iterator[str]:
    for module in map(import_module, MODULES):
        for name in module.__all__:
            path, member = f"{module.__name__}.{name}", getattr(module, name)
            yield path
            if isinstance(member, type) and issubclass(member, Exception):
                yield from (f"{path} is a {base.__name__}" for base in member.__mro__[1:-2])
            elif callable(member):
                yield from _parameters(path, member)
                returned = member if isinstance(member, type) else _hints(member).get("return")
                yield from _attributes(f"{path}()", returned, _LEVELS_OF_ATTRIBUTES)


def _parameters(path: str, function: Any) -> Iterator[str]:
    for place, (name, parameter) in enumerate(inspect.signature(function).parameters.items(), 1):
        if name == "_":
            continue
        yield f"{path} takes {name}"
        if parameter.kind not in (parameter.KEYWORD_ONLY, parameter.VAR_KEYWORD):
            yield f"{path} takes {name} in place {place}"
        if parameter.default is parameter.empty and parameter.kind not in (
            parameter.VAR_KEYWORD,
            parameter.VAR_POSITIONAL,
        ):
            yield f"needs {path} {name}"


def _hints(member: Any) -> dict[str, Any]:
    """Return a function's or a class's types, but for those that are imported only for the type checker."""
    hints: dict[str, Any] = {}
    for owner in reversed(getattr(member, "__mro__", [member])):
        for name, hint in getattr(owner, "__annotations__", {}).items():
            with suppress(NameError, TypeError):
                alone = SimpleNamespace(__annotations__={name: hint})
                hints |= typing.get_type_hints(alone, vars(sys.modules[owner.__module__]))
    return hints


def _attributes(path: str, hint: Any, levels: int) -> Iterator[str]:
    for argument in typing.get_args(hint):
        yield from _attributes(path, argument, levels)
    if not (levels and isinstance(hint, type) and hint.__module__.startswith("uombb")):
        return
    hints = _hints(hint)
    fields = [field.name for field in dataclasses.fields(hint)] if dataclasses.is_dataclass(hint) else []
    for name in {
        *fields,
        *(name for base in hint.__mro__ if base.__module__.startswith("uombb") for name in vars(base)),
    }:
        if not name.startswith("_"):
            yield f"{path}.{name}"
            yield from _attributes(f"{path}.{name}", hints.get(name), levels - 1)


def _commands() -> Iterator[str]:
    context = click.Context(cli)
    for name in cli.list_commands(context):
        command, path = cli.get_command(context, name), f"command:{name}"
        assert command
        yield path
        arguments = [each for each in command.params if isinstance(each, click.Argument)]
        for place, argument in enumerate(arguments, 1):
            yield f"{path} takes argument {place}{', many times' if argument.nargs == -1 else ''}"
            yield from [f"needs {path} argument {place}"] * argument.required
        for option in (each for each in command.params if isinstance(each, click.Option)):
            for spelling in (*option.opts, *option.secondary_opts):
                yield f"{path} takes {spelling}{'' if option.is_flag else ' VALUE'}"
                yield from [f"{path} takes {spelling} many times"] * option.multiple
                yield from (f"{path} takes {spelling} {choice}" for choice in getattr(option.type, "choices", ()))
            yield from [f"needs {path} {option.opts[0]}"] * option.required
    for line in CliRunner().invoke(cli, ["explain"]).stdout.splitlines():
        if (words := line.split()) and words[0][1:].isdigit():
            yield f"finding {words[0]} {uombb.explain(words[0]).name}"


def _routes() -> Iterator[str]:
    from uombb.web.app import create_app

    for rule in create_app(typing.cast(Any, None)).url_map.iter_rules():
        yield from (f"route {method} {rule.rule}" for method in (rule.methods or set()) - {"HEAD", "OPTIONS"})


def _json_keys() -> Iterator[str]:
    for path in (_DOCS / "verify.schema.json", *sorted((_DOCS / "schemas").glob("*.json"))):
        schema = json.loads(path.read_text(encoding="utf-8"))
        yield from _keys_in_schema(f"json {path.name.partition('.')[0]} ", schema, schema.get("$defs", {}))
    for kind in ("calculations", "determinands", "target", "ospar", "nested"):
        yield from (f"json results of {kind} .{name}" for name in uombb.calculate({"kind": kind}))
    with TemporaryDirectory() as folder:
        (export := Path(folder, "export.csv")).write_text(_EXPORT, encoding="utf-8")
        printed = CliRunner().invoke(cli, ["import", str(export), "--dry-run", "--format", "json"]).stdout
    yield from _keys_in_data("json import ", json.loads(printed), levels=2)


def _keys_in_schema(path: str, schema: Mapping[str, Any], definitions: Mapping[str, Any]) -> Iterator[str]:
    inner = [*schema.get("anyOf", ()), *schema.get("oneOf", ()), *filter(None, [schema.get("items")])]
    for part in inner + ([definitions[schema["$ref"].rpartition("/")[2]]] if "$ref" in schema else []):
        yield from _keys_in_schema(path, part, definitions)
    for key, part in schema.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from _keys_in_schema(f"{path}.{key}", part, definitions)


def _keys_in_data(path: str, data: object, levels: int) -> Iterator[str]:
    for item in data if isinstance(data, list) else ():
        yield from _keys_in_data(path, item, levels)
    for key, part in data.items() if levels and isinstance(data, dict) else ():
        yield f"{path}.{key}"
        yield from _keys_in_data(f"{path}.{key}", part, levels - 1)


if __name__ == "__main__":
    assert isinstance(sys.stdout, io.TextIOWrapper)
    sys.stdout.reconfigure(encoding="utf-8", newline="\n")
    print(*sorted(surface()), sep="\n")
