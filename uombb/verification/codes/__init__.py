"""The codes of findings: what each means, and what to do about it.

The TOML files beside this one hold them, by family. A code is never given another meaning or used again.
"""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from uombb.common.errors import UnreadableError, UombbError
from uombb.common.spelling import nearest
from uombb.verification.findings import Finding, Severity, Verification


@dataclass(frozen=True)
class Code:
    """One kind of finding. `code` is what a finding carries, and `severity` is its usual one."""

    code: str
    name: str
    family: str
    severity: Severity
    meaning: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.code} {self.name} ({self.severity})\n\n{self.meaning}\n\nWhat to do: {self.remedy}"


@cache
def all_codes() -> Mapping[str, Code]:
    """By name, family after family."""
    sources = sorted((file for file in files(__package__).iterdir() if file.name.endswith(".toml")), key=str)
    tables = (tomllib.loads(file.read_text(encoding="utf-8")) for file in sources)
    return {
        name: Code(name=name, family=table["families"][entry["code"][0]], **entry)
        for table in tables
        for name, entry in table["codes"].items()
    }


def explain(code: str) -> Code:
    """What a finding means and what to do, from its code, such as C101, or its name."""
    spellings = {spelling.lower(): each for each in all_codes().values() for spelling in (each.code, each.name)}
    if found := spellings.get(code.strip().lower()):
        return found
    close = spellings[nearest(code, spellings)]
    raise UombbError(
        f"There is no finding with the code {code[:40]!r}. The nearest is {close.code} ({close.name}); "
        "`uombb explain` lists them all."
    )


def finding(name: str, message: str, *, severity: Severity | None = None, **details: Any) -> Finding:
    """A finding of the kind with this name. `details` are its further fields."""
    code = all_codes()[name]
    return Finding(code.code, severity or code.severity, message, **details)


def unreadable(name: str, error: UnreadableError, sha256: str | None = None) -> Verification:
    """The verdict on a file that could not be verified."""
    cause = finding("file-" + error.cause.replace("_", "-"), error.message)
    return Verification(name, sha256, (cause,), readable=False)


def findings_page() -> str:
    """The text of docs/findings.md."""
    lines = [
        "# Findings",
        "",
        "Each finding of `uombb verify` has a code, which keeps its meaning in every release. An **error** is a fault",
        "of the workbook. A **warning** leaves it sound, and `--strict` makes it an error. A **note** is for",
        "information. This page is generated from `uombb/verification/codes/*.toml`, as is the answer to:",
        "",
        "```console",
        "$ uombb explain C101",
        "```",
    ]
    for family in dict.fromkeys(code.family for code in all_codes().values()):
        lines += ["", f"## {family}", "", *_table(code for code in all_codes().values() if code.family == family)]
    return "\n".join(lines) + "\n"


def _table(codes: Iterable[Code]) -> list[str]:
    rows = (f"| {c.code} `{c.name}` | {c.severity} | {c.meaning} | {c.remedy} |" for c in codes)
    return ["| Code | Severity | Meaning | What to do |", "|---|---|---|---|", *rows]
