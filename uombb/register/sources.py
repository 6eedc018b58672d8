"""Holding each row of a register against its calculations workbook."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from uombb.common.cells import Value
from uombb.common.wording import counted
from uombb.reference.cells.determinands.estimate import BIAS_PARTS, PRECISION_PARTS
from uombb.reference.cells.determinands.row import NOT_CHECKED
from uombb.reference.cells.entries import INCOMPLETE, MET, NOT_MET
from uombb.register.remarks import at_row
from uombb.register.significance import factor_between
from uombb.register.table import Line, folded, named_rows
from uombb.register.tracing import VerifiedRegister, candidates_for
from uombb.register.wording import shown
from uombb.verification.codes import finding
from uombb.verification.findings import Finding
from uombb.workbooks.terms import ALL_TERMS, VERDICT_KEYS, Term

_COMPONENTS = (*PRECISION_PARTS, *BIAS_PARTS, "u_further")
_OPTIONAL = ("level", "df_precision", "loq", "loq_factor", "low_sd", "df_bias")
_FEWEST_FIGURES, _ENOUGH_FIGURES = 2, 3
_IN_UNITS = ("level", "loq", "low_sd")


class Difference(NamedTuple):
    """`figures` is how many the entry has, where it is only a rounding of what is expected."""

    term: Term
    found: Value
    expected: Value
    figures: int | None


def _figures_kept(found: float, expected: float) -> int | None:
    """To how many significant figures one number is the other, rounded, if it is."""
    typed = Decimal(f"{found:.15g}").normalize()
    if not typed:
        return None
    for figures in range(15, max(len(typed.as_tuple().digits), _FEWEST_FIGURES) - 1, -1):
        half = 0.5 * 10.0 ** (typed.adjusted() - figures + 1)
        if abs(found - expected) <= half * (1 + 1e-9):
            return figures
    return None


def differences(line: Line, source: Line) -> list[Difference]:
    """Return the terms of the estimate in which a row departs from its source.

    One that U does not need may be missing from either.
    """
    factor = factor_between(source, line) or 1.0
    found_differences = []
    for term in ALL_TERMS:
        key = term.key
        found, expected = line.entered.get(key), source.entered.get(key)
        if key == "k" and found is None:
            found = float(line.row.revision.rules.coverage_factor)
        if key in VERDICT_KEYS or (key in _OPTIONAL and None in (found, expected)):
            continue
        if isinstance(expected, float) and (key in _IN_UNITS or (key in _COMPONENTS and source.absolute)):
            expected *= factor
        if isinstance(found, float) and isinstance(expected, float):
            truncated = key.startswith("df_") and found in (math.floor(expected), round(expected))
            if not truncated and not math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-13):
                found_differences.append(Difference(term, found, expected, _figures_kept(found, expected)))
        elif (folded(found) or found or None) != (folded(expected) or expected or None):
            found_differences.append(Difference(term, found, expected, None))
    return found_differences


def _text(value: Value) -> str:
    return "blank" if value is None else f"{value:.10g}" if isinstance(value, float) else f"'{value}'"


def review_sources(table: VerifiedRegister, sources: Sequence[VerifiedRegister]) -> Iterator[Finding]:
    unseen = []
    for line in table.register.lines:
        if candidates := candidates_for(line, table, sources):
            nearest = min(candidates, key=lambda source: _distance(line, source))
            yield from _against(table, line, nearest)
        elif line.current:
            unseen.append(line)
    if unseen:
        words = f"No calculations workbook was found in this batch for {named_rows(unseen)}."
        yield finding("row-source-not-seen", words)


def _distance(line: Line, source: VerifiedRegister) -> int:
    return sum(difference.figures is None for difference in differences(line, source.register.lines[0]))


def _against(table: VerifiedRegister, line: Line, source: VerifiedRegister) -> Iterator[Finding]:
    register, origin = table.register, source.register.lines[0]
    changed = folded(line.text("sha256")) not in ("", source.verification.sha256)
    found = differences(line, origin)
    # Rounding is allowed, but never such as to turn a verdict.
    turned = _verdict_turned(line, origin) and all(difference.figures for difference in found)
    for term, entry, expected, figures in found:
        if figures is None:
            cause = "That file has changed since the row was collected" if changed else "It is mistyped or out of date"
            code, comment = "row-differs-from-source", cause + _effect(line, origin)
        elif turned and (term.key in _COMPONENTS or term.key == "loq"):
            code, comment = "row-differs-from-source", "Its rounding changes the verdict"
        elif figures < _ENOUGH_FIGURES and term.key in _COMPONENTS:
            code, comment = "row-departs-from-source", "Give three figures or more"
        else:
            continue
        name, ours, theirs = f"{term.label} {term.symbol}".strip(), _text(entry), _text(expected)
        words = f"has {ours} for {name}, where {source.name} gives {theirs}. {comment}."
        yield at_row(register, line, term.key, code, words, found=ours, expected=theirs)
    for column, words in _other_departures(line, origin):
        yield at_row(register, line, column, "row-departs-from-source", f"{words} in {source.name}.")
    if line.current:
        yield from (at_row(register, line, *remark) for remark in _verdict_not_carried(line, origin, source.name))
    if not source.verification.sound:
        yield at_row(
            register, line, "source", "row-source-unsound", f"comes from {source.name}, which fails verification."
        )
    elif changed and all(difference.figures for difference in found):
        words = f"still agrees with {source.name}, although that file has changed since the row was collected."
        yield at_row(register, line, "sha256", "row-source-not-seen", words)


def _verdict_not_carried(line: Line, origin: Line, name: str) -> Iterator[tuple[str, str, str]]:
    """Yield the column, code and words for what a source says of its method, and its row does not."""
    ours, theirs = line.row.data_verdict, origin.row.data_verdict
    if ours == NOT_CHECKED and theirs in (NOT_MET, INCOMPLETE):
        code = "row-not-met" if theirs == NOT_MET else "row-incomplete"
        yield "source_verdict", code, f"comes from {name}, whose checks are {theirs}.{origin.objections}"
    elif ours not in (NOT_CHECKED, theirs):
        code = "row-differs-from-source" if ours == MET else "row-departs-from-source"
        yield "source_verdict", code, f"gives the checks as {ours}, but in {name} they are {theirs}.{origin.objections}"
    elif (count := int(origin.row.to_review or 0)) > (line.row.to_review or 0):
        words = f"comes from {name}, which has {counted(count, 'thing')} to review.{origin.objections}"
        yield "to_review", "row-to-review", words


def _verdict_turned(line: Line, origin: Line) -> bool:
    pairs = ((line.row.u_verdict, origin.row.u_verdict), (line.row.loq_verdict, origin.row.loq_verdict))
    return (MET, NOT_MET) in pairs and not any(_other_departures(line, origin))


def _effect(line: Line, origin: Line) -> str:
    if line.row.expanded is None or origin.row.expanded is None:
        return ""
    ours, theirs = (shown(each.row.expanded or 0, each.u_units, 5) for each in (line, origin))
    return "" if ours == theirs else f": U is {ours} here, and {theirs} there"


def _other_departures(line: Line, origin: Line) -> Iterator[tuple[str, str]]:
    ours, theirs, factor = line.row.asked, origin.row.asked, factor_between(origin, line)
    if factor is None:
        yield "units", f"is in {line.units}, but the results are in {origin.units}"
    elif ours.limit and theirs.limit and ours.limit.parameter != theirs.limit.parameter:
        yield "parameter", f"is held against {ours.limit.parameter}, but {theirs.limit.parameter} is chosen"
    elif ours.target and theirs.target:
        expected = theirs.target * (factor if theirs.target_is == "absolute" else 1)
        if ours.target_is != theirs.target_is or not math.isclose(ours.target, expected):
            targets = (f"{each.target:g} ({each.target_is})" for each in (ours, theirs))
            yield "target_used", "has a target of {}, but it is {}".format(*targets)
