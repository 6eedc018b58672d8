"""What an import is told: a reusable profile, and options laid over it."""

import json
import re
import tomllib
from collections.abc import Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any, Literal, TypeAlias, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from uombb.common.errors import UombbError
from uombb.common.files import PathLike, read_start
from uombb.common.spelling import nearest
from uombb.qc_import.vocabulary import HEADINGS
from uombb.tabular.dates import Dates, Order
from uombb.tabular.numbers import Decimal
from uombb.tabular.text import decode, fold, quoted, tidy

QcType: TypeAlias = Literal[
    "control", "duplicate", "crm", "spike", "pt", "validation", "validation_low", "sample", "ignore"
]

_LARGEST_FILE = 1_000_000
_MOST_HEADING_ROWS = 20
_PASTED = str.maketrans({"“": '"', "”": '"', "‘": "'", "’": "'", "\xa0": " "})
_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")
_CODE_FENCE = re.compile(r"^```.*$", re.MULTILINE)


def _text(value: object) -> object:
    return tidy(str(value)) if isinstance(value, str | int | float) and not isinstance(value, bool) else value


def _texts(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


def _keyword(value: object) -> object:
    return re.sub("[ -]", "_", tidy(value).lower().rstrip(".")) if isinstance(value, str) else value


def _day(value: object) -> object:
    moment = Dates().read(tidy(value)) if isinstance(value, str) else value
    if not isinstance(moment, date):
        raise ValueError("It must be a date, such as 2026-03-02")
    return moment.date() if isinstance(moment, datetime) else moment


def _rows(value: object) -> object:
    """A row's number, or the first and last of several, as in 1-4."""
    text = "-".join(map(str, value)) if isinstance(value, list | tuple) else str(value).strip()
    match = re.fullmatch(r"(\d{1,6})(?: ?- ?(\d{1,6}))?", "0" if text.lower() == "none" else text, re.ASCII)
    if not match or (match[2] and not 0 < int(match[1]) <= int(match[2]) < int(match[1]) + _MOST_HEADING_ROWS):
        raise ValueError("It must be a row's number, a few rows such as 1-4, or 0 where there are no headings")
    return (int(match[1]), int(match[2])) if match[2] else int(match[1])


def _named(value: object) -> object:
    """Columns with the name of each one's determinand, from a list of `COLUMN` or `COLUMN=NAME`."""
    if isinstance(value, str | list | tuple):
        return dict(str(each).partition("=")[::2] for each in ([value] if isinstance(value, str) else value))
    return value


def _keywords(value: object) -> object:
    return {_keyword(key): each for key, each in value.items()} if isinstance(value, Mapping) else value


_Text = Annotated[str, BeforeValidator(_text)]
_Texts = Annotated[tuple[_Text, ...], BeforeValidator(_texts)]
_Day = Annotated[date, BeforeValidator(_day)]
_Keyword = BeforeValidator(_keyword)
_Detail = Annotated[Any, BeforeValidator(lambda value: tidy(value) if isinstance(value, str) else value)]
_Method = Annotated[dict[str, _Detail], BeforeValidator(_keywords)]


class Profile(BaseModel):
    """docs/import.md describes each key."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    sheets: _Texts = ()
    encoding: _Text | None = None
    decimal: Annotated[Decimal | None, _Keyword] = None
    dates: Annotated[Order | None, _Keyword] = None
    columns: dict[Annotated[str, _Keyword], _Text] = {}
    heading_row: Annotated[int | tuple[int, int] | None, BeforeValidator(_rows)] = None
    transpose: bool = False
    series: Annotated[dict[_Text, _Text], BeforeValidator(_named)] = {}
    ignore: _Texts = ()
    types: dict[Annotated[QcType, _Keyword], _Texts] = {}
    type: Annotated[QcType | None, _Keyword] = None
    name: _Text = ""
    units: _Text = ""
    spiked_blanks: bool = False
    keep: dict[_Text, _Texts] = {}
    drop: dict[_Text, _Texts] = {}
    only: _Texts = ()
    since: _Day | None = None
    until: _Day | None = None
    latest: bool = False
    pool: bool = False
    rename: dict[_Text, _Text] = {}
    method: _Method = {}
    determinands: dict[_Text, _Method] = {}

    @property
    def heading_rows(self) -> range | int | None:
        rows = self.heading_row
        return range(rows[0], rows[1] + 1) if isinstance(rows, tuple) else rows

    def method_of(self, determinand: str) -> dict[str, Any]:
        own = (entries for name, entries in self.determinands.items() if fold(name) == fold(determinand))
        return self.method | next(own, {})


def load_profile(source: PathLike | Mapping[str, Any] | None, options: Mapping[str, Any]) -> Profile:
    """A profile, from a TOML file or a mapping, with `options` over it. An option that is None is not given."""
    if source is None or isinstance(source, Mapping):
        profile = _checked(source or {}, "The profile")
    else:
        profile = _checked(_read(Path(source)), str(source))
    given = _checked({key: value for key, value in options.items() if value is not None}, "The options")
    changes = {key: value for key, value in given if key in given.model_fields_set}
    merged = {key: getattr(profile, key) | value for key, value in changes.items() if isinstance(value, dict)}
    profile = profile.model_copy(update=changes | merged)
    if profile.since and profile.until and profile.since > profile.until:
        raise UombbError(f"The period from {profile.since} to {profile.until} ends before it begins. Swap the dates.")
    return profile


def _read(path: Path) -> dict[str, Any]:
    content = read_start(path, _LARGEST_FILE + 1)
    if len(content) > _LARGEST_FILE:
        raise UombbError(f"{path} is far longer than a profile. Give the profile, not the export.")
    text = _CODE_FENCE.sub("", re.sub("\r\n?", "\n", decode(content, str(path))[0]))
    fault = ""
    for attempt in (text, text.translate(_PASTED)):
        try:
            return tomllib.loads(attempt)
        except (ValueError, RecursionError) as error:
            fault = str(error)
    raise UombbError(f'{path} is not valid TOML: {fault}. Write each line as key = "text", with the quotes.')


def _checked(entries: Mapping[str, Any], name: str) -> Profile:
    try:
        profile = Profile.model_validate(_keywords(entries))
    except ValidationError as error:
        raise UombbError("\n".join(f"{name}: {_fault(each)}" for each in error.errors()[:10])) from None
    for role in profile.columns.keys() - HEADINGS.keys():
        raise UombbError(
            f"{name}: a column cannot be the {quoted(role)}. The nearest role is '{nearest(role, HEADINGS)}'."
        )
    return profile


def _fault(error: ErrorDetails) -> str:
    key = ".".join(part for part in error["loc"] if isinstance(part, str) and part != "[key]")
    if error["type"] == "extra_forbidden":
        return f"{quoted(key)} is not a known key. The nearest is '{nearest(key, Profile.model_fields)}'."
    if error["loc"][-1] == "[key]":
        return f"{quoted(key)} is not a type of QC. Choose one of: {', '.join(get_args(QcType))}."
    remedy = error["msg"].removeprefix("Value error, ").replace("Input should be", "It must be")
    return f"{key} is {quoted(str(error['input']))}. {remedy}."


def profile_text(profile: Profile) -> str:
    """Return a profile as the TOML that `load_profile` reads, with only the keys that are set."""
    entries = profile.model_dump(exclude_defaults=True)
    tables = {key: entries.pop(key) for key in [*entries] if isinstance(entries[key], dict)}
    lines = ["# An import profile: uombb import EXPORT --profile THIS-FILE", *_lines(entries)]
    for name, table in tables.items():
        lines += ["", f"[{name}]", *_lines(table)]
    return "\n".join([*lines, ""])


def _lines(entries: Mapping[str, Any]) -> list[str]:
    return [f"{key if _BARE_KEY.fullmatch(key) else _toml(key)} = {_toml(value)}" for key, value in entries.items()]


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_lines(value))} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    # JSON spells text, numbers and truth values as TOML does.
    return value.isoformat() if isinstance(value, date) else json.dumps(value, ensure_ascii=False)
