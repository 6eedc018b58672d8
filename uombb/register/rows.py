"""What is to be said of a register by itself, row by row."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from uombb.reference.cells.determinands.estimate import BIAS_PARTS, PRECISION_PARTS, ROUTE_TAKES, fits
from uombb.reference.cells.entries import INCOMPLETE, INVALID, NOT_MET, number
from uombb.reference.distributions import student_t
from uombb.register.remarks import at_row
from uombb.register.table import Line, Register
from uombb.register.wording import shown
from uombb.verification.codes import finding
from uombb.verification.findings import Finding
from uombb.workbooks.terms import ALL_TERMS

_LABELS = {term.key: f"{term.label} ({term.symbol})" for term in ALL_TERMS}
_MOST_NAMED = 12


def review_rows(register: Register, today: date) -> Iterator[Finding]:
    earlier: dict[tuple[str, ...], list[Line]] = defaultdict(list)
    for line in register.lines:
        remarks = [*_faults(line), *_clashes(line, earlier[line.identity])]
        if line.current and line.row.estimate:
            remarks += [*_failures(line), *_gaps(line), *_advice(line), *_age(line, today)]
        yield from (at_row(register, line, *remark) for remark in remarks)
        earlier[line.identity].append(line)
    yield from _coverage(register)


_Remarks = Iterator[tuple[str, str, str]]
"""The column, the code and the words of each."""


def _lack(line: Line) -> tuple[str, str]:
    """The column at which a row falls short of an estimate, and how."""
    entries, rules = line.row.entries, line.row.revision.rules
    for column in ("basis", "precision_route", "bias_route"):
        if not line.text(column):
            return column, f"its {column.replace('_', ' ')} is still to be chosen"
    for route, parts in (("precision_route", PRECISION_PARTS), ("bias_route", BIAS_PARTS)):
        if not fits(entries, route, parts, rules):
            part = next(part for part in parts if (part in entries) != (part in ROUTE_TAKES[entries[route]]))
            verb = "does not take" if part in entries else "needs"
            return part, f"the route '{line.entered[route]}' {verb} the component {_LABELS[part]}"
    return "U", "one of its entries is not a number, or is out of range"


def _faults(line: Line) -> _Remarks:
    asked = line.row.asked
    if not line.row.estimate:
        column, why = _lack(line)
        yield column, "row-incomplete", f"has no U: {why}."
    if not line.text("determinand"):
        yield "determinand", "row-incomplete", "does not name its determinand."
    if line.row.period == INVALID:
        yield "applies_to", "row-incomplete", "ends before it begins. Correct its dates."
    if asked.limit and asked.factor is None:
        yield (
            "units",
            "row-units",
            f"is in {line.units}, which cannot be converted to the {asked.limit.unit} of {asked.limit.parameter}. "
            "Give its figures in units that can be.",
        )


def _clashes(line: Line, earlier: list[Line]) -> _Remarks:
    other = next((other for other in earlier if other.overlaps(line)), None)
    if other is None or not line.text("determinand"):
        return
    if other.span == line.span:
        yield (
            "determinand",
            "row-duplicate",
            f"is a duplicate of row {other.name}: it has the same determinand, matrix, range, basis and dates. "
            "Clear one of them, or tell them apart by matrix or range.",
        )
    else:
        start = max(line.span[0], other.span[0])
        day = min(line.span[1], other.span[1]) if start == date.min else start
        yield (
            "applies_from",
            "row-dates-overlap",
            f"has dates that overlap those of row {other.name}: both apply on {day}. "
            "End the earlier estimate on the day before the later begins.",
        )


def _failures(line: Line) -> _Remarks:
    row, asked = line.row, line.row.asked
    if row.u_verdict == NOT_MET and row.expanded and row.share and asked.target:
        size = f"{shown(row.expanded, line.u_units, 4)}, is {shown(row.share, '%', 4)}"
        yield "U", "row-not-met", f"misses its target: its U, {size} of the {line.target_words} allowed."
    if row.loq_verdict == NOT_MET and row.loq and asked.greatest_loq:
        sizes = f"{shown(row.loq, line.units)}, over the {shown(asked.greatest_loq, line.units)}"
        yield "loq", "row-not-met", f"has an LoQ of {sizes} allowed."
    if row.rules_verdict == NOT_MET:
        allowed = line.text("bias_route") in row.revision.rules.bias_routes
        column = "precision_route" if allowed else "bias_route"
        yield column, "row-not-met", f"uses the route '{line.entered[column]}', which is never compliant."


def _gaps(line: Line) -> _Remarks:
    row, asked = line.row, line.row.asked
    if row.rules_verdict == INCOMPLETE:
        yield "reason", "row-incomplete", "has its own level, target or coverage factor, and gives no reason."
    if line.calculated.get("fault"):
        return
    if asked.target is None:
        yield (
            "parameter",
            "row-incomplete",
            "has no target. Choose a regulated parameter that has one, or type one target.",
        )
    elif row.share is None:
        column = "level_of_interest" if line.absolute else "level"
        yield column, "row-incomplete", f"needs its {column.replace('_', ' ')}, for U to be held against the target."
    elif row.loq_verdict == INCOMPLETE and asked.greatest_loq:
        yield "loq", "row-incomplete", "needs its LoQ."
    elif row.loq_verdict == INCOMPLETE:
        yield "level_of_interest", "row-incomplete", "has no regulatory value, and so needs its own level of interest."


def _advice(line: Line) -> _Remarks:
    asked, rules, estimate = line.row.asked, line.row.revision.rules, line.row.estimate
    level = number(line.row.entries.get("level"))
    if asked.limit and asked.limit.lowest is not None and not line.absolute:
        yield "basis", "row-advice", f"is in per cent, but its U is to be reported in {asked.limit.unit}."
    if level is not None and asked.level and not line.is_low_range:
        distance = 100 * abs(level / asked.level - 1)
        if round(distance, 7) > rules.level_tolerance_pct:
            yield (
                "level",
                "row-advice",
                f"was estimated at {shown(level, line.units)}, more than {rules.level_tolerance_pct:g} % from its "
                f"level of interest, {shown(asked.level, line.units)}.",
            )
    if estimate and round(estimate.total.df, 9) < rules.student_below_df:
        student = student_t(0.05, estimate.total.df)
        if estimate.total.k < round(student, 1) - 0.05:
            freedom = f"{estimate.total.df:.1f} effective degrees of freedom"
            yield "k", "row-advice", f"has only {freedom}, for which Student's k would be {student:.2f}."


def _age(line: Line, today: date) -> _Remarks:
    days = {key: day for key in ("applies_from", "data_to") if (day := line.day(key))}
    if not days:
        return
    column = min(days, key=days.__getitem__)
    day = days[column]
    if (day.year + 1, day.month, day.day) < (today.year, today.month, today.day):
        since = f"has applied since {day}" if column == "applies_from" else f"rests on data that end on {day}"
        yield column, "row-old", f"is over a year old: it {since}. Make a new estimate from recent data."


def _coverage(register: Register) -> Iterator[Finding]:
    names, counts = (register.account[f"coverage.rows.{key}"] for key in ("parameter", "count"))
    if not (register.lines and isinstance(names, list) and isinstance(counts, list)):
        return
    absent = [str(name) for name, count in zip(names, counts, strict=True) if count == 0]
    if absent:
        more = f"; and {len(absent) - _MOST_NAMED} more" if len(absent) > _MOST_NAMED else ""
        yield finding(
            "parameters-missing", f"Regulated parameters with no current row: {'; '.join(absent[:_MOST_NAMED])}{more}."
        )
