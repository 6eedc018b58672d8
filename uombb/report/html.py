"""The report: one self-contained, printable HTML file."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import cache
from importlib.metadata import version

from jinja2 import Environment, PackageLoader, StrictUndefined

from uombb.report import summary
from uombb.report.sections import Section
from uombb.verification.findings import BatchTable, Finding, Verification
from uombb.verification.headline import with_unit
from uombb.verification.values import same_value
from uombb.verification.wording import format_pair
from uombb.version import __version__

_COLUMNS_PER_PART = 5


def consequence(finding: Finding) -> str:
    """Return what a fault did to the answer and the verdict, in plain words, or "" if that is not known."""
    if not (effect := finding.effect) or not finding.is_fault:
        return ""
    shown, correct, words = effect.shown, effect.correct, []
    if isinstance(shown, float) and isinstance(correct, float) and not same_value(shown, correct):
        amounts = (f"{each} {effect.unit}".strip() for each in format_pair(shown, correct))
        words.append("The workbook shows {} as {}, and it should be {}.".format(effect.name, *amounts))
    elif isinstance(correct, float) and not isinstance(shown, float):
        words.append(f"The workbook shows no figure for {effect.name}. It should be {with_unit(correct, effect.unit)}.")
    elif shown != correct and not isinstance(correct, float):
        return ""  # A column of answers, or one that should be blank: the message says which.
    if effect.verdict_shown != effect.verdict_correct:
        verdicts = (each.replace("_", " ") for each in (effect.verdict_shown, effect.verdict_correct))
        words.append("Its verdict reads '{}', and should be '{}'.".format(*verdicts))
    return " ".join(words) or f"With today's entries, {effect.name} and the verdict are still right."


def formulas_apart(finding: Finding) -> tuple[str, dict[str, str]]:
    """Return a finding's message with a letter for each formula that it quotes, and those formulas by their names."""
    message, formulas = finding.message, {}
    quoted = {"formula A": finding.found or "", "formula B": finding.expected or ""}
    quoted = {name: text for name, text in quoted.items() if text.startswith("=") and text in message}
    for name, text in sorted(quoted.items(), key=lambda each: -len(each[1])):  # One may be part of the other.
        formulas[name] = text
        message = message.replace(text, name if len(quoted) > 1 else "the formula below")
    return message, dict(sorted(formulas.items()))


def page_widths(table: BatchTable) -> Iterator[BatchTable]:
    """A table in parts that each fit a printed page. Each repeats the first columns, which hold no verdicts."""
    width = len(table.headers)
    fixed = next((column for column in range(width) if any(row[column][1] for row in table.rows)), 1)
    for start in range(fixed, max(width, fixed + 1), _COLUMNS_PER_PART):
        rows = tuple(row[:fixed] + row[start : start + _COLUMNS_PER_PART] for row in table.rows)
        yield BatchTable(table.title, table.headers[:fixed] + table.headers[start : start + _COLUMNS_PER_PART], rows)


WORDING = {
    function.__name__: function
    for function in (
        summary.compliance,
        summary.compliance_tallied,
        consequence,
        formulas_apart,
        summary.is_settled,
        page_widths,
        summary.by_severity,
        summary.place_of,
        summary.rule_verdict,
        summary.soundness,
        summary.tally,
    )
}
"""The functions that the macros of `parts.html` call."""


@cache
def environment() -> Environment:
    """The templates. Another printable document can extend `document.html` in an overlay of this."""
    made = Environment(
        loader=PackageLoader("uombb.report"), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    made.globals.update(WORDING)
    return made


def report_pieces(
    batch: Sequence[Verification], sections: Sequence[Section], comparisons: Sequence[BatchTable]
) -> Iterator[bytes]:
    """The report on a batch, given the section of each of its workbooks. Failures come first."""
    places = summary.failures_first(batch)
    rows = [(f"#workbook-{place + 1}", batch[place]) for place in places]
    now = datetime.now().astimezone()
    pieces = (
        environment()
        .get_template("report.html")
        .generate(
            batch=batch,
            rows=rows,
            workbooks=zip(rows, (sections[place] for place in places), strict=True),
            comparisons=comparisons,
            written=f"{now.day} {now:%B %Y at %H:%M %Z}",
            version=__version__,
            engine_version=version("formulas"),
        )
    )
    return (piece.encode("utf-8", "backslashreplace") for piece in pieces)
