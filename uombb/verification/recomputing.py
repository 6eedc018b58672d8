"""Running a returned file's own formulas."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from uombb.common.cells import Formula, Grid, Position, Value, quote_sheet
from uombb.engine import Program, Recalculation, names_used, references
from uombb.model.template import Template
from uombb.verification.match.diff import TemplateDiff
from uombb.verification.match.mapping import Alignment
from uombb.verification.match.pattern import positions_of
from uombb.xlsx.read.returned import ReturnedWorkbook

DAYS_BEFORE_1904 = 1462
_IDLE_SINGLE = re.compile(r"^_xlfn\.SINGLE(?=\()|_xlfn\.SINGLE(?=\(INDEX\()")


@lru_cache(maxsize=32)
def _date_cells(template: Template) -> Mapping[str, list[Position]]:
    cells: dict[str, list[Position]] = {name: [] for name in template.blank}
    for placed in template.layout.cells:
        if placed.shows == "date":
            cells[placed.sheet] += positions_of(placed)
    return cells


def in_1900_system(workbook: ReturnedWorkbook, template: Template, alignment: Alignment) -> None:
    """Count the workbook's dates, typed and calculated, from 1900, as the engine and the reference do."""
    if not workbook.date1904:
        return
    for name, sheet in alignment.sheets.items():
        values = workbook.sheets[sheet.name].grid.values
        for position in filter(None, map(sheet.to_file, _date_cells(template)[name])):
            if isinstance(serial := values.get(position), float):
                values[position] = serial + DAYS_BEFORE_1904
    workbook.date1904 = False


def drop_idle_intersections(workbook: ReturnedWorkbook) -> None:
    """Excel may save its @ as SINGLE(). Before a formula, or an INDEX of one cell, it changes nothing."""
    for sheet in workbook.sheets.values():
        formulas = sheet.grid.formulas
        for position in [at for at, formula in formulas.items() if "SINGLE(" in formula.text]:
            text, row, column = formulas[position]
            formulas[position] = Formula(_IDLE_SINGLE.sub("", text), row, column)


def names_in(workbook: ReturnedWorkbook) -> dict[str, str]:
    local = workbook.sheet_names.items()
    return workbook.defined_names | {f"{quote_sheet(s)}!{name}": text for s, own in local for name, text in own.items()}


def added_formulas(diff: TemplateDiff) -> list[Formula]:
    """The formulas on the template's sheets that are not the template's."""
    found = [change.found for change in diff.changes] + [diff.content(address) for address in diff.strays]
    for name, grid in diff.grids.items():
        found += [grid.formulas[position] for position in grid.formulas.keys() & diff.pattern.free[name]]
    return list(dict.fromkeys(content for content in found if isinstance(content, Formula)))


def sheets_read(formulas: Iterable[Formula], workbook: ReturnedWorkbook) -> set[str]:
    """The sheets, in lower case, that these formulas name, directly or through a defined name."""
    names = {name.rpartition("!")[2].lower(): text for name, text in names_in(workbook).items()}
    read = set()
    for formula in formulas:
        texts = [formula.text, *(names.get(name.rpartition("!")[2].lower(), "") for name in names_used(formula))]
        naming = (Formula(text, 1, 1) for text in texts if "!" in text)
        read |= {each.sheet.lower() for text in naming for each in references(text, "") if each.book is None}
    return read


def grids_needed(workbook: ReturnedWorkbook, diff: TemplateDiff) -> dict[str, Grid]:
    """The template's sheets, and the laboratory's own only if a formula reads one, since they may be of any size."""
    ours = {sheet.name for sheet in diff.alignment.sheets.values()}
    others = {name.lower() for name in workbook.sheets if name not in ours}
    whole = bool(others and others & sheets_read(added_formulas(diff), workbook))
    return {name: sheet.grid for name, sheet in workbook.sheets.items() if whole or name in ours}


def recompute(workbook: ReturnedWorkbook, diff: TemplateDiff) -> Recalculation:
    grids = grids_needed(workbook, diff)
    program = Program({name: grid.formulas for name, grid in grids.items()}, names_in(workbook))
    return program.run({name: grid.values for name, grid in grids.items()})


def by_template(
    values: Mapping[str, Mapping[Position, Value]], diff: TemplateDiff
) -> dict[str, Mapping[Position, Value]]:
    """Values of the file's cells, by their places in the template."""
    sheets = diff.alignment.sheets
    return {
        name: sheets[name].project(values[sheets[name].name]) if name in sheets else {} for name in diff.pattern.grids
    }
