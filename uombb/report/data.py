"""Verifications as JSON, for other programs. docs/verify.schema.json describes it."""

import json
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import is_dataclass
from typing import Any, get_args

from uombb.common.cells import CellError
from uombb.report.summary import exit_status
from uombb.verification.findings import Status, Trace, Verification
from uombb.version import __version__


def json_lines(batch: Sequence[Verification]) -> Iterator[str]:
    """One JSON object, in ASCII, a workbook at a time."""
    counts = Counter(verification.status for verification in batch)
    summary = {**{status: counts[status] for status in get_args(Status)}, "exit_status": exit_status(batch)}
    yield f'{{"uombb": {json.dumps(__version__)}, "summary": {json.dumps(summary)}, "workbooks": ['
    for place, verification in enumerate(batch, 1):
        yield json.dumps(_plain(_workbook(verification)), indent=2) + ("," if place < len(batch) else "")
    yield "]}"


def _workbook(verification: Verification) -> dict[str, Any]:
    return {
        "path": verification.path,
        "sha256": verification.sha256,
        "kind": verification.kind,
        "revision": verification.revision,
        "layout": verification.stamp.version if verification.stamp else None,
        "status": verification.status,
        "sound": verification.sound,
        "compliance": verification.compliance,
        "to_review": verification.to_review,
        "results": verification.results,
        "answer": verification.answer,
        "details": verification.details,
        "findings": verification.findings,
    } | ({"source": _source(verification.trace)} if verification.trace else {})


def _source(trace: Trace) -> dict[str, Any]:
    return vars(trace) | {"exports": [{"name": name, "sha256": sha256} for name, sha256 in trace.exports]}


def _plain(value: Any) -> Any:
    if isinstance(value, CellError):
        return value.text
    if is_dataclass(value):
        return _plain(vars(value))
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
