"""Inspecting blank templates, for the validation record: their checksums, content and protection."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from uombb.catalogue import store
from uombb.catalogue.checksums import SUMS, checksum, read_sums, same_workbook
from uombb.catalogue.codec import encode
from uombb.catalogue.templates import layout_of, superseded
from uombb.common.cells import Address
from uombb.common.errors import UnreadableError, UombbError
from uombb.generation.filling import workbook_bytes
from uombb.model.layout import Layout, Placed
from uombb.model.template import Template
from uombb.report.summary import place_of
from uombb.standards.revision import Revision
from uombb.verification.findings import Verification
from uombb.verification.match.matched import open_workbook
from uombb.verification.workbook import verify_matched
from uombb.xlsx.read.returned import ReturnedWorkbook

_MOST_SHOWN = 5
_INPUTS, _FORMULAS, _CONSTANTS, _THE_REST = CLASSES = ("Inputs", "Formulas", "Constants", "Labels and empty cells")


@dataclass(frozen=True)
class Outcome:
    """One check, and what was found."""

    check: str
    passed: bool
    found: str


@dataclass(frozen=True)
class Inspected:
    name: str
    sha256: str | None
    template: Template | None
    outcomes: tuple[Outcome, ...]

    @property
    def passed(self) -> bool:
        return all(outcome.passed for outcome in self.outcomes)


def inspect_folder(folder: Path, revisions: Sequence[Revision], but: Container[str] = ()) -> list[Inspected]:
    """Each workbook in a folder, and each that its list of checksums names, `but` for those with these names."""
    remedy = "Name the folder that holds the blank templates."
    if not folder.is_dir():
        raise UombbError(f"{folder} is not a folder. {remedy}")
    sums, present = read_sums(folder / SUMS), [path.name for path in sorted(folder.iterdir())]
    names = [name for name in dict.fromkeys([*present, *sums]) if name.lower().endswith(".xlsx") and name not in but]
    gone = (Outcome("The file is there", False, f"{SUMS} lists it, and it is missing."),)
    found = [
        _inspect(folder / name, sums.get(name), revisions) if name in present else Inspected(name, None, None, gone)
        for name in names
        if not name.startswith("~$")
    ]
    if not found:
        raise UombbError(f"{folder} holds no template to check. {remedy}")
    return found


def _inspect(path: Path, listed: str | None, revisions: Sequence[Revision]) -> Inspected:
    try:
        matched = open_workbook(path, path.name, revisions=revisions)
    except UnreadableError as error:
        return Inspected(path.name, None, None, (Outcome("It can be read", False, str(error)),))
    template, workbook, verification = matched.template, matched.workbook, verify_matched(matched)
    entries = [template.layout.field(key).label for key in verification.inputs]
    outcomes = (
        _provenance(path, workbook.sha256, listed, template),
        _as_issued(layout_of(template.layout.kind, template.layout.version)),
        Outcome("It is the current template", not superseded(template), superseded(template) or "Nothing replaces it."),
        _soundness(verification),
        Outcome("It is blank", not entries, f"There are entries in: {_some(entries)}." if entries else "No entries."),
        *_protection(workbook, template.layout),
    )
    return Inspected(path.name, workbook.sha256, template, outcomes)


def _provenance(path: Path, sha256: str, listed: str | None, template: Template) -> Outcome:
    if listed:
        found = f"It is the one in {SUMS}." if listed == sha256 else f"{SUMS} lists another: {listed}."
        return Outcome("Checksum", listed == sha256, found)
    same = same_workbook(path.read_bytes(), workbook_bytes(template, {}))
    return Outcome("Checksum", same, f"Its content is {'' if same else 'not '}that of a template generated now.")


def _as_issued(layout: Layout) -> Outcome:
    path = store.layout_path(layout.kind, layout.version)
    digest = checksum(encode(layout))
    same = path.is_file() and checksum(path.read_bytes()) == digest
    same &= read_sums(store.released_path()).get(path.name, digest) == digest
    found = f"They are {'' if same else 'not '}those of layout {layout.version} as issued (SHA-256 {digest[:16]}…)."
    return Outcome("The installed definitions", same, found)


def _soundness(verification: Verification) -> Outcome:
    errors = [each for each in verification.findings if each.severity == "error"]
    told = [f"{place_of(each)}: {each.message}" if each.sheet else each.message for each in errors[:_MOST_SHOWN]]
    if len(errors) > len(told):
        told.append(f"There are {len(errors) - len(told):,} more errors.")
    return Outcome("Every formula and constant", verification.status == "pass", " ".join(told) or "Verified: no error.")


def _protection(workbook: ReturnedWorkbook, layout: Layout) -> Iterator[Outcome]:
    sheets = [sheet.name for sheet in layout.sheets]
    unprotected = [name for name in sheets if name not in workbook.sheets or not workbook.sheets[name].protected]
    found = f"Not protected, or missing: {_some(unprotected)}." if unprotected else f"All {len(sheets)} are."
    yield Outcome("Sheets are protected", not unprotected, found)
    counts: Counter[str] = Counter()
    wrong: dict[str, list[str]] = {each: [] for each in CLASSES}
    for address, cell_class in _classes(workbook, layout).items():
        style = workbook.sheets[address.sheet].style_at((address.row, address.column))
        counts[cell_class] += 1
        if style.locked == (cell_class == _INPUTS) or (style.formula_hidden and cell_class == _FORMULAS):
            wrong[cell_class].append(str(address))
    for cell_class, cells in wrong.items():
        state = {_INPUTS: "unlocked", _FORMULAS: "locked and in view"}.get(cell_class, "locked")
        found = f"Of {counts[cell_class]:,}, not so: {_some(cells)}." if cells else f"All {counts[cell_class]:,} are."
        yield Outcome(f"{cell_class} are {state}", not cells, found)


def _classes(workbook: ReturnedWorkbook, layout: Layout) -> dict[Address, str]:
    """The class of every cell that the layout or the file has. A merged cell counts once."""
    classes = {
        Address(name, *position): _THE_REST for name, sheet in workbook.sheets.items() for position in sheet.cell_styles
    }
    for placed in (placed for placed in layout.cells if placed.sheet in workbook.sheets):
        for address in placed.addresses():
            for across in range(1, placed.width):
                classes.pop(address._replace(column=address.column + across), None)
            classes[address] = _class_of(placed)
    return classes


def _class_of(placed: Placed) -> str:
    if placed.input or placed.formula:
        return _INPUTS if placed.input else _FORMULAS
    return _CONSTANTS if placed.key else _THE_REST


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_SHOWN:,} more" if len(names) > _MOST_SHOWN else ""
    return ", ".join(names[:_MOST_SHOWN]) + more
