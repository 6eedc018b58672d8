"""Several laboratories' registers side by side."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from uombb.reference.cells.entries import NOT_MET, overall
from uombb.register.table import Line, folded
from uombb.register.tracing import VerifiedRegister
from uombb.register.wording import shown
from uombb.verification.findings import BatchTable

_SEVERAL_COMPOUNDS = re.compile(r"\((each|sum of \d+)\)")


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
        u, share = line.row.expanded, line.row.share
        size = "no U" if u is None else shown(u, line.u_units)
        scope = [line.text("matrix") if len(matrices) > 1 else "", line.text("range") if len(lines) > 1 else ""]
        label = ", ".join(filter(None, scope))
        if share is not None:
            size += f" ({math.ceil(round(share, 7))} % of target)"  # Upwards, so that a miss never reads as 100 %.
        if line.row.rules_verdict == NOT_MET:
            size += ", by a route that is not allowed"
        return f"{label}: {size}" if label else size

    verdicts = (each for line in lines for each in (line.row.u_verdict, line.row.rules_verdict))
    return "; ".join(map(entry, lines)), overall(filter(None, verdicts))
