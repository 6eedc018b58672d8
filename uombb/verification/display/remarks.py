"""What was noticed on each sheet, and how changes of one kind become one finding."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from uombb.common.cells import Address, quote_sheet
from uombb.common.wording import clipped, listed
from uombb.verification.codes import all_codes, finding
from uombb.verification.findings import Finding, Severity
from uombb.verification.match.matched import MatchedWorkbook
from uombb.verification.wording import around, citation, subject

CELLS = "\0"
"""Stands in a remark's words for the names of its cells. No user's text holds it once it has been clipped."""

SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")
_MOST_NAMED = 200


class Remark(NamedTuple):
    """One change on one sheet. Remarks with the same `code` and `kind` become one finding.

    `sheet` and `where` are as the file has them, and `cells` are the template's. `severity` is by default the code's.
    """

    code: str
    kind: str
    words: str
    sheet: str | None = None
    cells: Sequence[Address] = ()
    severity: Severity | None = None
    where: str | None = None

    @property
    def rank(self) -> int:
        return SEVERITIES.index(self.severity or all_codes()[self.code].severity)


def as_findings(remarks: Iterable[Remark], matched: MatchedWorkbook) -> Iterator[Finding]:
    """Yield one finding for each kind of remark. It describes the gravest, and names the places of the others."""
    kinds: dict[tuple[str, str], list[Remark]] = defaultdict(list)
    for remark in remarks:
        kinds[remark.code, remark.kind].append(remark)
    layout = matched.template.layout
    for alike in kinds.values():
        first, *others = sorted(alike, key=lambda remark: remark.rank)
        names = listed((subject(layout, cell) for cell in first.cells[:_MOST_NAMED]), 3)
        message = first.words.replace(CELLS, names)
        places = [place for place in dict.fromkeys(_place(each, matched) for each in (first, *others)) if place]
        if len(places) > 1:
            message += f" The same kind of change was made at {listed(places[1:])}."
        yield finding(
            first.code,
            message,
            severity=first.severity,
            sheet=first.sheet,
            cell=_cells(first, matched),
            **(citation(layout, first.cells[0]) if first.cells else {}),
        )


def _cells(remark: Remark, matched: MatchedWorkbook) -> str | None:
    return remark.where or (matched.alignment.place(around(remark.cells)).cell if remark.cells else None)


def _place(remark: Remark, matched: MatchedWorkbook) -> str:
    return "!".join(filter(None, (remark.sheet and quote_sheet(clipped(remark.sheet)), _cells(remark, matched))))
