"""What every calculated cell of a determinands workbook should hold."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date

from uombb.reference.cells.determinands.estimate import ERROR_VALUE, error_values, lack
from uombb.reference.cells.determinands.row import CURRENT, ENDED, NOT_BEGUN, NOT_CHECKED, Row, folded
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
    yes_no,
)
from uombb.reference.regulation import in_table
from uombb.reference.units import unit_row
from uombb.standards.revision import Revision

_PLOTTED, _TALLEST, _GREATEST_RANK, _TIE_BREAK = 30, 200, 1e5, 1e-7
_REGIMES = {
    "england": "England and Wales",
    "eu": "EU 2020/2184",
    "northern_ireland": "Northern Ireland",
    "ireland": "Ireland",
}
_Cells = dict[str, Figure]


def _first_day(row: Entries) -> date | None:
    first = row.get("applies_from")
    return first if isinstance(first, date) and not error_values(row) else None


def rows_of(document: Entries, revision: Revision) -> list[Row]:
    """Every row down to the last that is in use, the empty ones included."""
    laboratory, rows = document.get("laboratory", {}), document.get("register", {}).get("rows", [])
    starts = filter(None, map(_first_day, rows))
    day = laboratory["as_at"] if isinstance(laboratory.get("as_at"), date) else max(starts, default=None)
    return [Row(row, revision, laboratory.get("regulation", "england"), day) for row in rows]


def expected_values(document: Entries, revision: Revision) -> FieldValues:
    laboratory, rows = document.get("laboratory", {}), rows_of(document, revision)
    subjects = Counter((*row.subject, folded(row.entries.get("range"))) for row in rows if row.estimate)
    measured_low = {row.subject[:3] for row in rows if row.is_low_range}
    empty = dict.fromkeys(_cells(Row({}, revision, None, None), 0, subjects, measured_low))
    table = [empty | (_cells(row, n, subjects, measured_low) if row.entries else {}) for n, row in enumerate(rows, 1)]
    as_at = laboratory.get("as_at")
    return {
        **with_prefix("register.rows", {key: [cells[key] for cells in table] for key in empty}),
        "laboratory.day": rows[0].day if rows else as_at if isinstance(as_at, date) else None,
        **_summary(table, laboratory),
        **_coverage(rows, revision, laboratory.get("regulation", "england")),
        **_ranking(table),
    }


def _cells(row: Row, place: int, subjects: Mapping[tuple[str, ...], int], measured_low: set[tuple[str, ...]]) -> _Cells:
    if error_values(row.entries):
        return {"errors": 1, "usable": ERROR_VALUE, "fault": ERROR_VALUE, "verdict": INCOMPLETE}
    current = row.period == CURRENT
    copies = subjects[*row.subject, folded(row.entries.get("range"))] if current and row.estimate else None
    fault = row.fault(copies)
    verdicts = {
        "u_verdict": row.u_verdict,
        "loq_verdict": row.loq_verdict,
        "rules": row.rules_verdict,
        "data": row.data_verdict,
    }
    judged = (each for each in verdicts.values() if each in (MET, NOT_MET, INCOMPLETE))
    whole = overall([*judged, INCOMPLETE if fault else MET])
    return {
        **_estimated(row),
        **_low_range(row, has_own_row=row.subject[:3] in measured_low),
        **_asked(row),
        **verdicts,
        "errors": 0,
        "filled": "yes",
        "starts": _first_day(row.entries),
        "period": row.period,
        "copies": copies,
        "allowed": yes_no(not row.routes_not_allowed) if row.estimate else None,
        "breach": row.breach and row.breach.value,
        "fault": fault,
        "share": row.share,
        "rank": min(row.share, _GREATEST_RANK) - place * _TIE_BREAK if current and row.share is not None else None,
        **{key: int(so) if row.estimate else None for key, so in row.doubts.items()},
        "review": row.to_review,
        "verdict": NOT_APPLICABLE if row.period in (ENDED, NOT_BEGUN) else whole,
    }


def _estimated(row: Row) -> _Cells:
    found, lacking = row.estimate, lack(row.entries, row.revision.rules)
    return {
        "usable": lacking or "complete",
        "u_rw": found.precision.u if found else None,
        "u_b": (found.bias.u if found.bias else "no bias") if found else None,
        "u_c": found.total.u_c if found else None,
        "U": row.expanded,
        "k_used": found.total.k if found else None,
        "confidence": found.confidence if found else None,
        "loq_used": row.loq,
        "loq_factor_used": row.entries.get("loq_factor") if found else None,
    }


def _low_range(row: Row, *, has_own_row: bool) -> _Cells:
    scope = "low range only" if row.low_range_only else "low range" if row.is_low_range else None
    cells: _Cells = {"s0": row.s0, "scope": scope}
    low, limit = row.low_range, row.low_limit
    if low is None or not limit:
        return cells | dict.fromkeys(("low_limit", "s1", "low_pct", "low_u", "per_cent_from"))
    return cells | {
        "low_limit": limit,
        "s1": low.s1_pct,
        "low_pct": low.expanded_pct(limit),
        "low_u": "own row" if has_own_row else low.expanded(limit),
        "per_cent_from": low.per_cent_from if low.is_raised(limit) else None,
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
        "regime": _REGIMES.get(str(row.regime), INVALID) if limit else None,
        "ranged": "yes" if asked.ranged else None,
        "units_used": asked.units or None,
        "place": unit_row(asked.units, limit.species if limit else None),
        "is_ph": "yes" if asked.is_ph else None,
        "factor": asked.factor,
        "pcv": tabled("value"),
        "table_level": tabled("level"),
        "law_target": number(tabled("target", converted=False)),
        "table_target": number(target),
        "loosest_target": asked.loosest_target,
        "target_as_in_law": asked.target_as_in_law(row.level) if asked.loosest_target else None,
        "near": yes_no(row.near),
        "level_used": asked.level,
        "target_is": asked.target_is,
        "target_used": asked.target,
        "greatest_loq": asked.greatest_loq,
    }


def _summary(table: Sequence[_Cells], laboratory: Entries) -> FieldValues:
    current = [cells for cells in table if cells["verdict"] not in (None, NOT_APPLICABLE)]
    tally = {
        "current": len(current),
        "faulty": sum(bool(cells["fault"]) for cells in current),
        "undated": sum(cells["verdict"] is not None and cells["starts"] is None for cells in table),
    }
    checks = {
        "entries": INCOMPLETE if invalid_entries(laboratory) or tally["faulty"] else MET,
        "dated": INCOMPLETE if tally["undated"] else MET,
    }
    for check, column in (("rules", "rules"), ("target", "u_verdict"), ("loq", "loq_verdict"), ("data", "data")):
        words = Counter(cells[column] for cells in current)
        unjudged = len(current) - sum(words[word] for word in (MET, NOT_MET, NOT_APPLICABLE, NOT_CHECKED))
        tally |= {f"{check}_failed": words[NOT_MET], f"{check}_open": unjudged}
        checks[check] = NOT_MET if words[NOT_MET] else INCOMPLETE if unjudged else MET
    not_checked = sum(cells["data"] == NOT_CHECKED for cells in current)
    if not_checked == len(current):
        checks["data"] = NOT_APPLICABLE
    if not current:
        checks = dict.fromkeys(checks, INCOMPLETE)
    verdicts, to_review = Counter(cells["verdict"] for cells in table), sum(bool(cells["review"]) for cells in current)
    counted = {"met": MET, "not_met": NOT_MET, "incomplete": INCOMPLETE, "not_current": NOT_APPLICABLE}
    return {
        **with_prefix("tally", tally),
        **with_prefix("checks", checks),
        **with_prefix("summary", {key: verdicts[word] for key, word in counted.items()}),
        "checks.review": "to review" if to_review else MET if current else NOT_APPLICABLE,
        "summary.rows_to_review": to_review,
        "summary.to_review": min(to_review, 1),
        "summary.not_checked": not_checked,
        "summary.compliance": overall(each for each in checks.values() if each != NOT_APPLICABLE),
    }


def _coverage(rows: Sequence[Row], revision: Revision, regulation: object) -> FieldValues:
    held = Counter(row.asked.limit for row in rows if row.entries and row.period == CURRENT and not row.low_range_only)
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
    shares = [min(share, _TALLEST) for share in numbers(table[place]["share"] for place in places)]
    missed = (table[place]["u_verdict"] == NOT_MET for place in places)
    return {
        "ranking.rows.row": [place + 1 for place in places],
        "ranking.rows.share": shares,
        "ranking.rows.over": [share if over else None for share, over in zip(shares, missed, strict=True)],
    }
