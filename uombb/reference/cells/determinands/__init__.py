"""What every calculated cell of a determinands workbook should hold."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date

from uombb.reference.cells.determinands.estimate import OUT_OF_RANGE, lack
from uombb.reference.cells.determinands.row import CURRENT, ENDED, NOT_BEGUN, Row, folded
from uombb.reference.cells.entries import (
    INCOMPLETE,
    INVALID,
    MET,
    NOT_APPLICABLE,
    NOT_MET,
    Entries,
    FieldValues,
    Figure,
    invalid_entries,
    number,
    numbers,
    overall,
    unreadable,
    with_prefix,
)
from uombb.reference.regulation import in_table
from uombb.reference.statistics import absolute
from uombb.reference.units import unit_row
from uombb.standards.revision import Revision

_PLOTTED, _TALLEST, _GREATEST_RANK, _TIE_BREAK = 50, 200, 1e5, 1e-7
_Cells = dict[str, Figure]


def rows_of(document: Entries, revision: Revision) -> list[Row]:
    """Every row down to the last that is in use, the empty ones included."""
    laboratory, rows = document.get("laboratory", {}), document.get("register", {}).get("rows", [])
    starts = [row["applies_from"] for row in rows if isinstance(row.get("applies_from"), date)]
    day = laboratory["as_at"] if isinstance(laboratory.get("as_at"), date) else max(starts, default=None)
    return [Row(row, revision, laboratory.get("regulation", "england"), day) for row in rows]


def expected_values(document: Entries, revision: Revision) -> FieldValues:
    laboratory, rows = document.get("laboratory", {}), rows_of(document, revision)
    subjects = Counter((*row.subject, folded(row.entries.get("range"))) for row in rows if row.estimate)
    measured_low = {subject[:3] for subject in subjects if subject[3] == "absolute"}
    empty = dict.fromkeys(_cells(Row({}, revision, None, None), 0, subjects, measured_low))
    table = [_cells(row, n, subjects, measured_low) if row.entries else empty for n, row in enumerate(rows, 1)]
    as_at = laboratory.get("as_at")
    return {
        **with_prefix("register.rows", {key: [cells[key] for cells in table] for key in empty}),
        "laboratory.day": rows[0].day if rows else as_at if isinstance(as_at, date) else None,
        **_summary(rows, table, invalid_entries(laboratory)),
        **_coverage(rows, revision, laboratory.get("regulation", "england")),
        **_ranking(table),
    }


def _cells(row: Row, place: int, subjects: Mapping[tuple[str, ...], int], measured_low: set[tuple[str, ...]]) -> _Cells:
    current = row.period == CURRENT
    copies = subjects[*row.subject, folded(row.entries.get("range"))] if current and row.estimate else None
    fault = row.fault(copies)
    verdicts = {"u_verdict": row.u_verdict, "loq_verdict": row.loq_verdict, "rules": row.rules_verdict}
    whole = overall([*filter(None, verdicts.values()), INCOMPLETE if fault else MET])
    return {
        **_estimated(row, has_own_low_range=row.subject[:3] in measured_low),
        **_asked(row),
        **verdicts,
        "filled": "yes",
        "period": row.period,
        "copies": copies,
        "fault": fault,
        "share": row.share,
        "rank": min(row.share, _GREATEST_RANK) - place * _TIE_BREAK if current and row.share is not None else None,
        "verdict": NOT_APPLICABLE if row.period in (ENDED, NOT_BEGUN) else whole,
    }


def _estimated(row: Row, *, has_own_low_range: bool) -> _Cells:
    found, rules = row.estimate, row.revision.rules
    lacking = lack(row.entries, rules)
    low_limit = row.loq * rules.absolute_up_to_loqs if row.loq and row.entries["basis"] == "relative" else None
    return {
        "presence": "present" if lacking in (None, OUT_OF_RANGE) else lacking,
        "usable": lacking or "complete",
        "u_rw": found.precision.u if found else None,
        "u_b": (found.bias.u if found.bias else "no bias") if found else None,
        "u_c": found.total.u_c if found else None,
        "U": row.expanded,
        "k_used": found.total.k if found else None,
        "confidence": found.confidence if found else None,
        "loq_used": row.loq,
        "loq_factor_used": row.entries.get("loq_factor") if found else None,
        "low_limit": low_limit,
        "low_u": "own row" if low_limit and has_own_low_range else absolute(row.expanded, low_limit),
    }


def _asked(row: Row) -> _Cells:
    asked, limit = row.asked, row.asked.limit

    def tabled(column: str, *, converted: bool = True) -> Figure:
        entry = in_table(limit, row.regime, column)
        if not converted or not isinstance(entry, int | float):
            return entry
        return entry * asked.factor if asked.factor else "unconverted"

    target = tabled("target", converted=limit is not None and limit.lowest is not None)
    unknown = INVALID if unreadable(row.entries.get("parameter")) else None
    return {
        "limit_row": row.revision.limits.index(limit) + 1 if limit else unknown,
        "regime": {"england": "England", "eu": "EU"}.get(str(row.regime), INVALID) if limit else None,
        "units_used": asked.units or None,
        "place": unit_row(asked.units, limit.species) if limit else None,
        "factor": asked.factor,
        "pcv": tabled("value"),
        "table_level": tabled("level"),
        "table_target": number(target),
        "level_used": asked.level,
        "target_is": asked.target_is,
        "target_used": asked.target,
        "greatest_loq": asked.greatest_loq,
    }


def _summary(rows: Sequence[Row], table: Sequence[_Cells], invalid: int) -> FieldValues:
    counted = [cells for cells in table if cells["verdict"] not in (None, NOT_APPLICABLE)]
    undated = any(row.entries and not isinstance(row.entries.get("applies_from"), date) for row in rows)
    checks = {
        "entries": INCOMPLETE if invalid or any(cells["fault"] for cells in counted) else MET,
        "dated": INCOMPLETE if undated else MET,
        **{
            check: overall(str(cells[column]) for cells in counted)
            for check, column in (("rules", "rules"), ("target", "u_verdict"), ("loq", "loq_verdict"))
        },
    }
    if not counted:
        checks = dict.fromkeys(checks, INCOMPLETE)
    counts = Counter(cells["verdict"] for cells in table)
    words = {"met": MET, "not_met": NOT_MET, "incomplete": INCOMPLETE, "not_current": NOT_APPLICABLE}
    return {
        **with_prefix("checks", checks),
        **with_prefix("summary", {key: counts[word] for key, word in words.items()}),
        "summary.compliance": overall(checks.values()),
    }


def _coverage(rows: Sequence[Row], revision: Revision, regulation: object) -> FieldValues:
    held = Counter(row.asked.limit for row in rows if row.entries and row.period == CURRENT)
    counts = [
        held[limit] if any(in_table(limit, regulation, column) for column in ("value", "target")) else None
        for limit in revision.limits
    ]
    return {
        "coverage.rows.parameter": [limit.parameter for limit in revision.limits],
        "coverage.rows.count": counts,
        "coverage.rows.place": [unit_row(limit.unit, limit.species) for limit in revision.limits],
        "summary.missing": counts.count(0),
    }


def _ranking(table: Sequence[_Cells]) -> FieldValues:
    ranks = [cells["rank"] for cells in table]
    places = [ranks.index(rank) for rank in sorted(numbers(ranks), reverse=True)[:_PLOTTED]]
    return {
        "ranking.rows.row": [place + 1 for place in places],
        "ranking.rows.share": [min(share, _TALLEST) for share in numbers(table[place]["share"] for place in places)],
    }
