"""The report: one self-contained, printable HTML file."""

from collections.abc import Sequence
from datetime import datetime
from functools import cache
from importlib.metadata import version

from jinja2 import Environment, PackageLoader, StrictUndefined

from uombb.batch.reviewing import comparisons
from uombb.report import summary
from uombb.report.sections import Section
from uombb.verification.findings import Verification
from uombb.version import __version__

WORDING = {
    function.__name__: function
    for function in (
        summary.compliance,
        summary.counted,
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


def report_bytes(batch: Sequence[Verification], sections: Sequence[Section]) -> bytes:
    """The report on a batch, given the section of each of its workbooks. Failures come first."""
    places = summary.failures_first(batch)
    rows = [(f"#workbook-{place + 1}", batch[place]) for place in places]
    now = datetime.now().astimezone()
    pieces = (environment().get_template("report.html")).generate(
        batch=batch,
        rows=rows,
        workbooks=zip(rows, (sections[place] for place in places), strict=True),
        comparisons=comparisons(batch),
        written=f"{now.day} {now:%B %Y at %H:%M %Z}",
        version=__version__,
        engine_version=version("formulas"),
    )
    return b"".join(piece.encode("utf-8", "backslashreplace") for piece in pieces)
