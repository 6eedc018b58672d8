"""Reading last year's workbooks, of any layout, for what does not change from year to year."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from functools import partial
from pathlib import PureWindowsPath
from typing import Any, NamedTuple

from uombb.catalogue.kinds import template_for
from uombb.catalogue.migration import migrate_inputs
from uombb.common.cells import serial_to_date
from uombb.common.errors import UombbError
from uombb.common.pool import Lost
from uombb.document.extract import to_document
from uombb.model.entries import fault_in
from uombb.model.template import Inputs, Template, as_column
from uombb.standards.revision import Revision
from uombb.tracing.export import KIND
from uombb.verification.batch.sources import SourceFile
from uombb.verification.match.matched import open_workbook
from uombb.verification.repair import inputs_to_carry
from uombb.verification.values import Expected
from uombb.year.columns import METHOD_BLOCKS
from uombb.year.outcome import unit_of_u

CARRIED_BLOCKS = (*METHOD_BLOCKS, "M", "J", "further")
Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
"""Gives a function's result for each item in order, as `uombb.common.pool.run_each` does."""


class EarlierWorkbook(NamedTuple):
    """`data` holds the blocks that can be carried, in today's keys, less the inputs and tables that are `unfit`.

    The figures are the reference's. `means` are those of its results on each row of block M.
    """

    name: str
    data: Mapping[str, Mapping[str, Any]]
    unfit: tuple[str, ...]
    units: str
    expanded: tuple[float, str] | None
    level: float | None
    period: tuple[date, date] | None
    means: tuple[float | None, ...]
    control_is_crm: bool

    @property
    def determinand(self) -> str:
        method = self.data.get("method", {})
        return str(method.get("determinand") or method.get("parameter") or "")


class Previous(NamedTuple):
    workbooks: tuple[EarlierWorkbook, ...] = ()
    remarks: tuple[str, ...] = ()


def read_previous(
    files: Sequence[SourceFile], revision: Revision, run: Mapper, advance: Callable[[], object] = lambda: None
) -> Previous:
    """Return the calculations workbooks among these files. `advance` is called as each file is done."""
    workbooks, remarks = [], []
    for file, read in zip(files, run(partial(_read, revision), files), strict=True):
        if isinstance(read, EarlierWorkbook):
            workbooks.append(read)
        elif read:
            remarks.append(f"Reading {file.name} {read.words}." if isinstance(read, Lost) else read)
        advance()
    if not workbooks:
        advice = "There is no filled calculations workbook among the previous ones. Give those, their folder or a zip."
        raise UombbError("\n".join([advice, *remarks[:10]]))
    return Previous(tuple(workbooks), tuple(f"Passed over among the previous workbooks: {each}" for each in remarks))


def _read(revision: Revision, file: SourceFile) -> EarlierWorkbook | str:
    """Only its entries are trusted, so it need not be verified. A register or a methods table needs no remark."""
    try:
        matched = open_workbook(file.read(), file.name, revisions=(revision,))
    except UombbError as error:
        return "" if "methods" in PureWindowsPath(file.name).name.lower() else str(error)
    if matched.template.layout.kind != KIND:
        return ""
    found = earlier_workbook(file.name, matched.template, inputs_to_carry(matched), template_for(KIND, revision))
    return found if found.determinand else f"{file.name} names no determinand."


def earlier_workbook(name: str, issued: Template, entered: Inputs, template: Template) -> EarlierWorkbook:
    """Return what can be carried from the entries of a workbook, of the template `issued`, into this year's."""
    inputs = migrate_inputs(issued, template, entered, capped=False).inputs
    carried = {key: entry for key, entry in inputs.items() if key.partition(".")[0] in CARRIED_BLOCKS}
    unfit = _unfit(template, carried)
    document = to_document(
        template, {key: v for key, v in carried.items() if ".".join(key.split(".")[:2]) not in unfit}
    )
    figures = Expected(issued, entered).reference
    number = {key: value for key, value in figures.items() if isinstance(value, float)}
    days = [serial_to_date(number[key]) for key in ("checks.first", "checks.last") if key in number]
    several = as_column(inputs.get("D2.materials.mean", []))
    return EarlierWorkbook(
        name=name,
        data={block: _spelt_out(template, block, document[block]) for block in CARRIED_BLOCKS if block in document},
        unfit=tuple(unfit.values()),
        units=str(figures.get("regulation.units") or ""),
        expanded=(number["answer.U"], unit_of_u(document, figures)) if "answer.U" in number else None,
        level=number.get("precision.level"),
        period=(days[0], days[-1]) if days else None,
        means=tuple(each if isinstance(each, float) else None for each in several or [number.get("D1.average")]),
        control_is_crm=figures.get("D1.taken") == "block L",
    )


def _unfit(template: Template, inputs: Inputs) -> dict[str, str]:
    """The inputs and tables with an entry that does not fit, such as text for a number, and what to call each."""
    titles = {table.key: table.title for table in template.layout.tables}
    found = {}
    for key, entry in inputs.items():
        placed, whole = template.layout.inputs[key], ".".join(key.split(".")[:2])
        reasons = (
            as_column(inputs.get(f"{whole}.excluded", [])) if placed.input and placed.input.type == "number" else []
        )
        cells = (value for row, value in enumerate(as_column(entry)) if not (row < len(reasons) and reasons[row]))
        if placed.input and any(fault_in(placed.input, template, value) for value in cells):
            found[whole] = titles.get(whole, placed.label)
    return found


def _spelt_out(template: Template, block: str, entries: Mapping[str, Any]) -> dict[str, Any]:
    """A block with each row of its tables as a mapping, where a data document may have a bare list or number."""
    spelt = dict(entries)
    for table in template.layout.tables:
        if table.key.partition(".")[0] == block and (name := table.key.partition(".")[2]) in spelt:
            spelt[name] = [
                row if isinstance(row, dict) else dict(zip(table.shorthand, as_column(row), strict=False))
                for row in spelt[name]
            ]
    return spelt
