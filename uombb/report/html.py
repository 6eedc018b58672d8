"""The report: one self-contained, printable HTML file."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import cache
from importlib.metadata import version

from jinja2 import Environment, PackageLoader, StrictUndefined

from uombb.report import summary
from uombb.report.sections import Section
from uombb.verification.findings import BatchTable, Finding, Verification
from uombb.verification.values import same_value
from uombb.verification.wording import format_pair
from uombb.version import __version__

_COLUMNS_PER_PART = 5


def consequences(finding: Finding) -> Iterator[str]:
    """What a fault changed, to stand out from its message."""
    if not (effect := finding.effect):
        return
    shown, correct = effect.shown, effect.correct
    if isinstance(shown, float) and isinstance(correct, float) and not same_value(shown, correct):
        amounts = (f"{each} {effect.unit}".strip() for each in format_pair(shown, correct))
        yield f"{effect.name}: {' in place of '.join(amounts)}"
    if effect.verdict_shown != effect.verdict_correct:
        yield f"Requirements: {effect.verdict_shown} in place of {effect.verdict_correct}".replace("_", " ")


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
        consequences,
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
