"""Several laboratories' registers side by side."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from uombb.reference.cells.determinands.row import NOT_CHECKED, Breach
from uombb.reference.cells.entries import INCOMPLETE, MET, NOT_MET, overall
from uombb.register.table import Line, folded
from uombb.register.tracing import VerifiedRegister
from uombb.register.wording import shown
from uombb.verification.findings import BatchTable

_SEVERAL_COMPOUNDS = re.compile(r"\((each|sum of \d+)\)")
_BREACHES = {
    Breach.ROUTE_OR_K: "by a route or a k that is not allowed",
    Breach.BASIS: "on the wrong basis",
    Breach.TARGET: "against a target that the law does not allow",
    Breach.LEVEL: "far from the level of interest",
}


def side_by_side(tables: Sequence[VerifiedRegister]) -> BatchTable:
    """The current rows of each. A regulated parameter is one line of the table, whatever each laboratory calls it."""
    titles: dict[str, str] = {}
    found: dict[str, list[list[Line]]] = defaultdict(lambda: [[] for _ in tables])
    for place, table in enumerate(tables):
        for line in table.register.lines:
            if line.current and (title := _title(line)):
                titles.setdefault(folded(title), title)
                found[folded(title)][place].append(line)
    rows = tuple(
        ((titles[key], ""), (_targets(found[key]), ""), *(_cell(lines, found[key]) for lines in found[key]))
        for key in sorted(found)
    )
    headers = ("Determinand", "Target for U", *(_header(table, tables) for table in tables))
    return BatchTable("Expanded uncertainty by laboratory, with its share of the target", headers, rows)


def _title(line: Line) -> str:
    limit = line.row.asked.limit
    if limit and not _SEVERAL_COMPOUNDS.search(limit.parameter):
        return limit.parameter
    return line.text("determinand")


def _header(table: VerifiedRegister, tables: Sequence[VerifiedRegister]) -> str:
    laboratory, path = table.register.laboratory, table.verification.path
    alone = sum(folded(other.register.laboratory) == folded(laboratory) for other in tables) == 1
    name = laboratory or path
    if laboratory and not alone:
        name += f" ({path})"
    return name if table.verification.sound else f"{name}, which fails verification"


def _targets(laboratories: list[list[Line]]) -> str:
    targets = (line.target_words for lines in laboratories for line in lines if line.target_words)
    return " or ".join(dict.fromkeys(targets)) or "none"


def _cell(lines: list[Line], laboratories: list[list[Line]]) -> tuple[str, str]:
    if not lines:
        return "no row", ""
    matrices = {line.subject[1] for others in laboratories for line in others}

    def entry(line: Line) -> str:
        scope = [line.text("matrix") if len(matrices) > 1 else "", line.text("range") if len(lines) > 1 else ""]
        label, words = ", ".join(filter(None, scope)), ", ".join([_size(line), *_cautions(line)])
        return f"{label}: {words}" if label else words

    verdict = overall(line.verdict for line in lines)
    covers = not all(line.row.low_range_only for line in lines)
    return "; ".join(map(entry, lines)), verdict if covers or verdict != MET else ""


def _size(line: Line) -> str:
    u, share = line.row.expanded, line.row.share
    size = "no U" if u is None else shown(u, line.u_units)
    # Upwards, so that a miss never reads as 100 %.
    return size if share is None else f"{size} ({math.ceil(round(share, 7))} % of target)"


def _cautions(line: Line) -> list[str]:
    """Return all that U and its share leave unsaid about a row's verdict."""
    row = line.row
    fails_by_itself = NOT_MET in (row.u_verdict, row.loq_verdict, row.rules_verdict)
    cautions = (
        "for the low range only" if row.low_range_only else "",
        _BREACHES[row.breach] if row.breach else "",
        "LoQ over its limit" if row.loq_verdict == NOT_MET else "",
        "its workbook's checks are not met" if row.data_verdict == NOT_MET and not fails_by_itself else "",
        INCOMPLETE if line.verdict == INCOMPLETE and row.estimate else "",
        "data not checked" if row.data_verdict == NOT_CHECKED else "",
        f"{row.to_review:g} to review" if row.to_review else "",
    )
    return [*filter(None, cautions)]
