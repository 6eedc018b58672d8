"""Reading a revision file, which is TOML."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, fields
from pathlib import Path
from typing import Any

from uombb.common.errors import UombbError
from uombb.common.spelling import suggestion
from uombb.standards.naming import PLAIN_NAME
from uombb.standards.revision import ROUTES, Rules
from uombb.standards.text import fault, read_text, shown, tidied

_HEADING = ("name", "title", "note", "based_on", "limits")
_RULES = {rule.name: rule for rule in fields(Rules)}
_LONGEST_TITLE = 80
_USUAL_BOUNDS = (1, 1000)
_BOUNDS = {"coverage_factor": (1, 10), "level_tolerance_pct": (1, 100), "loq_limit_pct": (1, 100)}


@dataclass(frozen=True)
class RevisionFile:
    """What a file says. `given` holds only the rules that it gives, and `limits` is the table that it names."""

    path: Path
    text: str
    name: str
    title: str
    note: str
    based_on: str
    limits: Path | None
    given: Mapping[str, Any]

    def fault(self, key: str, cause: str) -> UombbError:
        return _fault_at(self.path, self.text, key, cause)

    def rules(self, base: Rules | None) -> Rules:
        values = (vars(base) if base else {}) | dict(self.given)
        if missing := [key for key, rule in _RULES.items() if key not in values and rule.default is MISSING]:
            remedy = 'Give every rule, or add based_on = "282" at the top to take the rest from there.'
            raise self.fault("rules", f"[rules] lacks {', '.join(missing)}. {remedy}")
        return Rules(**values)


def read_revision_file(path: Path) -> RevisionFile:
    text = read_text(path, "TOML")
    data = _parsed(path, text)
    rules = data.pop("rules", {})
    if not isinstance(rules, dict):
        raise _fault_at(path, text, "rules", "rules must be a section: the line [rules], then one rule on each line.")
    checked: dict[str, Any] = {}
    for check, entries in ((_heading, data), (_rule, rules)):
        for key, entry in entries.items():
            try:
                checked[key] = check(key, entry)
            except ValueError as error:
                raise _fault_at(path, text, key, str(error)) from None
    if "name" not in checked:
        raise fault(path, 1, 'the revision has no name. Start the file with a line such as name = "283".')
    name, title, note, based_on, limits = (checked.pop(key, "") for key in _HEADING)
    return RevisionFile(path, text, name, title, note, based_on, path.parent / limits if limits else None, checked)


def _parsed(path: Path, text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", place)
        remedy = (
            "Keep one of the two."
            if "overwrite" in cause or "twice" in cause
            else 'Write each line as key = value: text in straight quotes, "so", and numbers with a point.'
        )
        number = int(line[1]) if line else text.rstrip().count("\n") + 1
        raise fault(path, number, f"this is not valid TOML ({cause}). {remedy}") from None
    except (RecursionError, ValueError):
        raise fault(path, 1, "this is nested too deeply, or holds too long a number, to be a revision.") from None


def _fault_at(path: Path, text: str, key: str, cause: str) -> UombbError:
    """A fault on the line that gives `key`, or that opens the section of that name."""
    pattern = rf"""^(?:[^#\n]*?[\s\[.{{,])??["']?{re.escape(key)}["']?[ \t]*[=\].]"""
    found = re.search(pattern, text, re.MULTILINE)
    return fault(path, text.count("\n", 0, found.end()) + 1 if found else 1, cause)


def _heading(key: str, entry: object) -> str:
    if key in _RULES:
        raise ValueError(f"{key} is a rule. Put it below the line [rules].")
    if key not in _HEADING:
        raise ValueError(f"{shown(key)} is not a known key. {suggestion(key, [*_HEADING, 'rules'])}")
    if type(entry) not in (str, int) or not str(entry).strip():
        raise ValueError(f"{key} is {shown(entry)}. It must be text, in quotes.")
    text = tidied(str(entry)) if key in ("title", "note") else str(entry).strip()
    if not text.isprintable():
        raise ValueError(f"{key} holds a character that cannot be printed. Write a path with / in place of \\.")
    if key == "name" and not re.fullmatch(PLAIN_NAME, text):
        raise ValueError(f"name is {shown(entry)}. It must be at most 24 letters, digits, dots and hyphens, unspaced.")
    if key == "title" and len(text) > _LONGEST_TITLE:
        raise ValueError(f"title has {len(text)} characters. Shorten it to {_LONGEST_TITLE}.")
    return text


def _rule(key: str, entry: object) -> object:
    if key in _HEADING:
        raise ValueError(f"{key} is not a rule. Put it above the line [rules].")
    if key not in _RULES:
        raise ValueError(f"{shown(key)} is not a known rule. {suggestion(key, _RULES)}")
    if key in ROUTES:
        return _routes(key, entry, ROUTES[key])
    wanted = _RULES[key].type
    if wanted is bool:
        if not isinstance(entry, bool):
            raise ValueError(f"{key} is {shown(entry)}. It must be true or false, without quotes.")
        return entry
    least, most = _BOUNDS.get(key, _USUAL_BOUNDS)
    number = entry if isinstance(entry, int | float) and not isinstance(entry, bool) else None
    if number is None or not least <= number <= most or (wanted is int and number != int(number)):
        what = "a whole number" if wanted is int else "a number"
        quotes = ", without quotes" if isinstance(entry, str) else ""
        raise ValueError(f"{key} is {shown(entry)}. It must be {what} from {least} to {most}{quotes}.")
    return int(number) if number == int(number) else number


def _routes(key: str, entry: object, known: Sequence[str]) -> tuple[str, ...]:
    if not isinstance(entry, list) or not entry:
        raise ValueError(f'{key} is {shown(entry)}. It must be a list of one or more routes, such as ["{known[0]}"].')
    for route in entry:
        if route not in known:
            raise ValueError(f"{key} has {shown(route)}, which is not a route. {suggestion(str(route), known)}")
    return tuple(route for route in known if route in entry)
