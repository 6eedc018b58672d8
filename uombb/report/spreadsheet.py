"""The summary of a batch as CSV, one row for each file, which is safe to open in a spreadsheet."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Sequence

from uombb.report.summary import SEVERITIES, place_of
from uombb.verification.findings import Verification

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 with the mark that Excel needs. Text that it would take for a formula is given an apostrophe."""

    def inert(cell: object) -> object:
        if isinstance(cell, str) and (cell.startswith(("\t", "\r")) or cell.lstrip().startswith(_FORMULA_STARTS)):
            return f"'{cell}"
        return cell

    text = io.StringIO()
    csv.writer(text).writerows(map(inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", "backslashreplace")


def summary_csv(batch: Sequence[Verification]) -> bytes:
    groups = [_groups(verification) for verification in batch]
    headers = dict.fromkeys(header for group in zip(*groups, strict=True) for part in group for header in part)
    rows = [{header: cell for part in group for header, cell in part.items()} for group in groups]
    return csv_bytes([headers, *([row.get(header) for header in headers] for row in rows)])


def _groups(verification: Verification) -> tuple[dict[str, object], ...]:
    """A file's cells: those that every file has, then the results and the details of its kind."""
    counts = Counter(finding.severity for finding in verification.findings)
    first = next(iter(verification.findings), None)
    common: dict[str, object] = {
        "path": verification.path,
        "sha256": verification.sha256,
        "kind": verification.kind,
        "revision": verification.revision,
        "status": verification.status,
        "compliance": verification.compliance,
        **{f"{severity}s": counts[severity] for severity in SEVERITIES},
        "first_finding": first and " ".join(filter(None, (first.code, place_of(first), first.message))),
        "answer": verification.answer and verification.answer.text,
    }
    return (
        common,
        {name: result for name, result in verification.results.items() if not isinstance(result, list)},
        {detail.label: detail.text for detail in verification.details},
        {"to_review": " ".join(verification.to_review)},
        {"source": verification.trace.sentence} if verification.trace else {},
    )
