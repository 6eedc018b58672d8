"""Proving a laboratory's own spreadsheet program (Blue Book A12).

The worked examples are written with no saved values. The laboratory opens and saves each, so every value in the
saved file is one that its program calculated.
"""

import contextlib
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from defusedxml import ElementTree

from uombb.catalogue.kinds import Example, examples_of, named_kinds
from uombb.common.errors import UnreadableError, UombbError
from uombb.common.files import PathLike, check_destination, write_whole
from uombb.common.wording import clipped
from uombb.document.parse import parse_document
from uombb.generation.filling import workbook_bytes
from uombb.model.template import Inputs, Template, as_column
from uombb.report.summary import place_of
from uombb.verification.headline import unit_of, with_unit
from uombb.verification.match.matched import open_workbook
from uombb.verification.values import WorkbookValues, same_value, value_at
from uombb.verification.workbook import faults

_MARK = "(validation copy)"
_SAVED_VALUE = re.compile(rb'(<c [^>]*?)(?: t="\w+")?(><f>[^<]*</f>)<v[^>]*>[^<]*</v>')
_OUR_WRITER = "Microsoft Excel 12.0000"
"""What XlsxWriter calls itself. Excel 2007 is told from it by recording when it saved the file."""

_FIGURES = 7
_LARGEST_PROPERTIES = 100_000
_UNREADABLE_PART = (ElementTree.ParseError, LookupError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error)
_OPEN_AND_SAVE = "Open it in the program to be proved, enable editing, and save it."


@dataclass(frozen=True)
class SavedExample:
    """A worked example as the laboratory's program saved it.

    `figures` counts the calculated cells that were compared. `answer` is the main result, as it was saved.
    """

    name: str
    fault: str = ""
    sha256: str = ""
    program: str = ""
    figures: int = 0
    answer: str = ""

    @property
    def passed(self) -> bool:
        return not self.fault


def write_examples(out: PathLike, kinds: Iterable[str] = (), *, force: bool = False) -> list[Path]:
    """Write the worked examples of `kinds`, or else all, into the folder `out` with no saved values.

    Returns their paths. Once each has been opened and saved, give the folder to `validate` as `saved`.
    """
    examples = chain.from_iterable(map(examples_of, named_kinds(kinds)))
    paths = {Path(out, _file_name(example)): example for example in examples}
    for path in paths:
        check_destination(path, force=force)
    return [
        write_whole(path, _without_values(workbook_bytes(*_marked(example))), force=force)
        for path, example in paths.items()
    ]


def check_saved(folder: Path, examples: Sequence[Example]) -> list[SavedExample]:
    """Return, for each example, whether its file in `folder` holds every figure that it should."""
    if not any((folder / _file_name(example)).is_file() for example in examples):
        raise UombbError(
            f"{folder} holds none of the examples to be checked. Write them with `uombb validate --write-examples "
            "DIR`, open and save each under the same name, and then give that folder."
        )
    return [_checked(folder / _file_name(example), example) for example in examples]


def _file_name(example: Example) -> str:
    return f"{example.name}.xlsx"


def _marked(example: Example) -> tuple[Template, Inputs]:
    """Return an example with a mark in its first text, which tells it from a copy that came with its values."""
    template, inputs = parse_document(example.data, example.name)
    texts = (
        key
        for key, placed in template.layout.inputs.items()
        if placed.input and placed.input.type == "text" and not placed.input.has_drop_down and placed.index is None
    )
    key = next(texts)
    return template, {**inputs, key: f"{inputs.get(key, '')} {_MARK}".strip()}


def _without_values(content: bytes) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as full, zipfile.ZipFile(output, "w") as bare:
        for part in full.infolist():
            xml = full.read(part)
            bare.writestr(part, _SAVED_VALUE.sub(rb"\1\2", xml) if part.filename.startswith("xl/worksheets/") else xml)
    return output.getvalue()


def _checked(path: Path, example: Example) -> SavedExample:
    if not path.is_file():
        return SavedExample(path.name, "The file is missing. It must be saved under this name, as an .xlsx file.")
    try:
        matched = open_workbook(path, path.name)
    except UnreadableError as error:
        return SavedExample(path.name, str(error))
    values, properties, sha256 = WorkbookValues(matched), _properties(path), matched.workbook.sha256
    template, inputs = _marked(example)
    if matched.template.stamp != template.stamp or not _same_entries(matched.inputs, inputs):
        fault = (
            "It is not the example as this uombb writes it. Write it again with --write-examples, and change nothing."
        )
        return SavedExample(path.name, fault, sha256)
    if _program(properties) == _OUR_WRITER and properties.get("created") == properties.get("modified"):
        return SavedExample(path.name, f"No spreadsheet program has saved it. {_OPEN_AND_SAVE}", sha256)
    cells = [cell for placed in template.layout.cells if placed.formula for cell in placed.addresses()]
    shown = [cell for cell in cells if value_at(values.expected.values, cell) not in (None, "")]
    missing = sum(value_at(values.saved, cell) is None for cell in shown)
    told = [f"{missing:,} of its {len(shown):,} figures have no saved value. {_OPEN_AND_SAVE}"] if missing else []
    fault = next(chain(told, _errors(values)), "")
    return SavedExample(path.name, fault, sha256, _program(properties), len(shown), _answer(values))


def _same_entries(found: Inputs, wanted: Inputs) -> bool:
    def same(key: str) -> bool:
        one, other = as_column(found[key]), as_column(wanted[key])
        return len(one) == len(other) and all(map(same_value, one, other))

    return found.keys() == wanted.keys() and all(map(same, wanted))


def _errors(values: WorkbookValues) -> Iterator[str]:
    for each in faults(values, with_effects=False):
        if each.severity == "error":
            yield f"{place_of(each)}: {each.message}" if each.sheet else each.message


def _answer(values: WorkbookValues) -> str:
    layout = values.template.layout
    key = layout.headline.results.get(layout.headline.answer)
    saved = values.template.read(key, values.saved) if key else None
    if key is None or not isinstance(saved, float):
        return ""
    return f"{layout.headline.answer} = {with_unit(saved, unit_of(values.expected, layout.field(key)), _FIGURES)}"


def _properties(path: Path) -> dict[str, str]:
    """Return what a readable workbook says of itself and of the program that saved it, by the name of each element."""
    found: dict[str, str] = {}
    with zipfile.ZipFile(path) as archive:
        for name in {"docProps/app.xml", "docProps/core.xml"}.intersection(archive.namelist()):
            with contextlib.suppress(*_UNREADABLE_PART), archive.open(name) as part:
                root = ElementTree.fromstring(part.read(_LARGEST_PROPERTIES))
                found |= {each.tag.rpartition("}")[2]: each.text.strip() for each in root if each.text}
    return found


def _program(properties: dict[str, str]) -> str:
    """LibreOffice puts its version in its name, and Excel gives one beside it."""
    name = program_name(properties.get("Application", ""))
    version = "" if re.search(r"\d\.\d", name) else properties.get("AppVersion", "")
    return clipped(f"{name} {version}".strip()) if name else "a program that does not name itself"


def program_name(application: str) -> str:
    """Return a program's name and version, without the build that LibreOffice adds to them."""
    return application.partition("$")[0].replace("/", " ")
