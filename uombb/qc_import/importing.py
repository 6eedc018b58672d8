"""From a laboratory's QC exports to the plan of one filled calculations workbook for each determinand."""

import os
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import zip_longest
from typing import Any

from uombb.catalogue.kinds import template_for
from uombb.common.errors import UombbError
from uombb.common.files import PathLike
from uombb.common.wording import counted
from uombb.document.parse import parse_document
from uombb.qc_import.date_parts import with_joined_dates
from uombb.qc_import.headings import known_headings
from uombb.qc_import.plan import ImportPlan
from uombb.qc_import.planning import plan
from uombb.qc_import.profile import Profile, load_profile
from uombb.qc_import.summary import ImportSummary
from uombb.qc_import.transposed import stacked
from uombb.standards.load import CURRENT_REVISION
from uombb.standards.revision import Revision
from uombb.tabular.table import SheetTables, Source, read_sheets

_KIND = "calculations"


def plan_import(
    export: "Source | Sequence[Source]",
    *,
    profile: PathLike | Mapping[str, Any] | None = None,
    revision: Revision | str = CURRENT_REVISION,
    names: Sequence[str] | None = None,
    capped: bool = True,
    **settings: Any,
) -> ImportPlan:
    """Return what `import_results` would write. Unless `capped`, a block takes more rows than a workbook holds."""
    chosen, template = load_profile(profile, settings), template_for(_KIND, revision)
    for method in (chosen.method, *chosen.determinands.values()):
        name = str(profile) if isinstance(profile, str | os.PathLike) else "The profile"
        parse_document({"kind": _KIND, "method": method}, name, template.revision)
    sources = list(export) if isinstance(export, Sequence) and not isinstance(export, str) else [export]
    return plan(read_exports(sources, names, chosen, template.revision), chosen, template, capped=capped)


def read_exports(
    sources: Sequence[Source], names: Sequence[str] | None, profile: Profile, revision: Revision
) -> list[list[SheetTables]]:
    """Return the sheets of each export, with their tables."""
    if not sources:
        raise UombbError("There is no export to import. Give a CSV or Excel file.")
    read = partial(
        read_sheets,
        known=known_headings(profile, revision),
        sheets=profile.sheets,
        encoding=profile.encoding,
        heading_rows=profile.heading_rows,
        arrange=partial(stacked, revision=revision) if profile.transpose else None,
    )
    files = (read(source, name=name) for source, name in zip_longest(sources, names or ()))
    return [[sheet._replace(tables=[*map(with_joined_dates, sheet.tables)]) for sheet in file] for file in files]


def nothing_placed(summary: ImportSummary) -> str:
    """Return the refusal of an import that has no workbook to write."""
    reasons = [f"  {counted(len(rows), 'row')}: {reason}" for reason, rows in summary.reasons().items()]
    return "\n".join(
        [f"{summary.tables[0].name} has no result that a workbook can take:", *reasons[:10], *summary.notes]
    )
