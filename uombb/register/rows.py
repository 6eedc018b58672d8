"""What is to be said of a register by itself, row by row."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from uombb.common.wording import counted
from uombb.reference.cells.determinands.estimate import BIAS_PARTS, PRECISION_PARTS, ROUTE_TAKES, error_values, fits
from uombb.reference.cells.determinands.row import NOT_CHECKED, Breach
from uombb.reference.cells.entries import INCOMPLETE, INVALID, MET, NOT_MET
from uombb.reference.distributions import student_t
from uombb.register.remarks import at_row
from uombb.register.table import Line, Register, named_rows
from uombb.register.wording import shown
from uombb.verification.codes import finding
from uombb.verification.findings import Finding
from uombb.workbooks.terms import ALL_TERMS

_LABELS = {term.key: f"{term.label} ({term.symbol})" for term in ALL_TERMS}
_MOST_NAMED = 12


def review_rows(register: Register, today: date) -> Iterator[Finding]:
    """Yield the findings on each row, and then those on the register as a whole."""
    earlier: dict[tuple[str, ...], list[Line]] = defaultdict(list)
    for line in register.lines:
        remarks = [*_faults(line), *_clashes(line, earlier[line.identity])]
        if line.current and line.row.estimate:
            remarks += [*_failures(line), *_gaps(line), *_advice(line), *_to_review(line), *_age(line, today)]
        yield from (at_row(register, line, *remark) for remark in remarks)
        earlier[line.identity].append(line)
    yield from _unchecked(register)
    yield from _coverage(register)


_Remarks = Iterator[tuple[str, str, str]]
"""The column, the code and the words of each."""


def _lack(line: Line) -> tuple[str, str]:
    """The column at which a row falls short of an estimate, and how."""
    entries, rules = line.row.entries, line.row.revision.rules
    if spoilt := error_values(entries):
        return spoilt[0], "one of its entries is an error value"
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
    if line.row.estimate and line.row.data_verdict == INVALID:
        yield "source_verdict", "row-incomplete", "has a verdict or a count to review that cannot be read."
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
    for column in row.routes_not_allowed:
        yield column, "row-not-met", f"uses the route '{line.entered[column]}', which is never compliant."
    if row.estimate and row.estimate.total.k < (least := row.revision.rules.coverage_factor):
        yield "k", "row-not-met", f"has k = {row.estimate.total.k:g}. The targets are for k = {least:g} or more."
    if row.breach == Breach.TARGET:
        loosest = f"{asked.loosest_target:g} {line.units if asked.ranged else '%'}"
        words = f"has a target of {line.target_words}, which is looser than the {loosest} that the law allows."
        yield "target_pct" if asked.target_is == "relative" else "target", "row-not-met", words
    if row.data_verdict == NOT_MET:
        yield "source_verdict", "row-not-met", f"comes from a workbook whose checks are not met.{line.objections}"


def _gaps(line: Line) -> _Remarks:
    row, asked = line.row, line.row.asked
    if row.data_verdict == INCOMPLETE:
        yield "source_verdict", "row-incomplete", f"comes from a workbook whose checks are incomplete.{line.objections}"
    if row.lacks_reason:
        yield "reason", "row-incomplete", "has its own level, target or coverage factor, and gives no reason."
    if line.calculated.get("fault"):
        return
    if asked.target is None and not row.low_range_only:
        yield (
            "parameter",
            "row-incomplete",
            "has no target. Choose a regulated parameter that has one, or type one target.",
        )
    elif row.u_verdict == INCOMPLETE or row.lacks_level:
        yield "level", "row-incomplete", "needs its level, for U to be held against the target."
    elif row.loq_verdict == INCOMPLETE and asked.greatest_loq:
        yield "loq", "row-incomplete", "needs its LoQ."
    elif row.loq_verdict == INCOMPLETE:
        yield "level_of_interest", "row-incomplete", "has no regulatory value, and so needs its own level of interest."


def _advice(line: Line) -> _Remarks:
    row = line.row
    asked, rules, estimate = row.asked, row.revision.rules, row.estimate
    if asked.is_ph and not line.absolute:
        yield "basis", "row-advice", "is not met: it is in per cent, and its U is to be in pH units."
    if row.breach == Breach.LEVEL and row.level is not None:
        where = "outside the range that the regulations give"
        if asked.level:
            wanted = shown(asked.level, line.units)
            where = f"more than {rules.level_tolerance_pct:g} % from its level of interest, {wanted}"
        yield "level", "row-advice", f"is not met: it was estimated at {shown(row.level, line.units)}, {where}."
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


def _to_review(line: Line) -> _Remarks:
    if not (count := int(line.row.to_review or 0)):
        return
    if line.entered.get("to_review") and line.objections:
        # Where the workbook's checks are not met, another finding gives the same words.
        detail = f".{line.objections}" if line.row.data_verdict == MET else "."
    else:
        detail = f": {'; '.join(line.row.remarks)}." if line.row.remarks else ". See its calculations workbook."
    yield "review", "row-to-review", f"has {counted(count, 'thing')} to review{detail}"


def _unchecked(register: Register) -> Iterator[Finding]:
    if lines := [line for line in register.lines if line.current and line.row.data_verdict == NOT_CHECKED]:
        yield finding(
            "row-not-checked",
            f"The data were not checked for {named_rows(lines)}. With no verdict from a calculations workbook, "
            "a row is judged on its own figures alone.",
        )


def _coverage(register: Register) -> Iterator[Finding]:
    names, counts = (register.values[f"coverage.rows.{key}"] for key in ("parameter", "count"))
    if not (register.lines and isinstance(names, list) and isinstance(counts, list)):
        return
    absent = [str(name) for name, count in zip(names, counts, strict=True) if count == 0]
    if absent:
        more = f"; and {len(absent) - _MOST_NAMED} more" if len(absent) > _MOST_NAMED else ""
        yield finding(
            "parameters-missing", f"Regulated parameters with no current row: {'; '.join(absent[:_MOST_NAMED])}{more}."
        )
