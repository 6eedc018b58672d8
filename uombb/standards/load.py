"""Finding and reading revisions."""

import csv
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from uombb.errors import UombbError
from uombb.standards.revision import Limit, Revision, Rules

CURRENT_REVISION = "282"
_HERE = files("uombb.standards")


def shipped_revisions() -> list[str]:
    return sorted(file.name.removesuffix(".toml") for file in (_HERE / "revisions").iterdir())


@cache
def load_revision(name: str = CURRENT_REVISION) -> Revision:
    if name not in shipped_revisions():
        raise UombbError(f"There is no revision {name}. Choose one of: {', '.join(shipped_revisions())}.")
    data = tomllib.loads((_HERE / "revisions" / f"{name}.toml").read_text(encoding="utf-8"))
    rules: dict[str, Any] = {key: tuple(v) if isinstance(v, list) else v for key, v in data["rules"].items()}
    rows = csv.DictReader((_HERE / "limits.csv").read_text(encoding="utf-8").splitlines())
    limits = tuple(Limit(**{key: _entry(text) for key, text in row.items()}) for row in rows)
    return Revision(data["name"], data["title"], Rules(**rules), limits)


def _entry(text: str) -> Any:
    try:
        return float(text)
    except ValueError:
        return text or None
