"""The whole round trip on a published example, with one damaged copy; and then a method that complies."""

import tempfile
import textwrap
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path

from uombb.catalogue.kinds import Example, examples_of
from uombb.common.errors import UombbError
from uombb.common.files import PathLike, write_whole
from uombb.document.parse import parse_document
from uombb.generation.filling import template_name, workbook_bytes
from uombb.model.layout import Placed
from uombb.model.template import Template
from uombb.report.summary import compliance, place_of, soundness
from uombb.verification.codes import explain
from uombb.verification.findings import Finding, Verification
from uombb.verification.repair import repair
from uombb.verifier import verify, write_report

_KIND, _EXAMPLE, _FOLDER = "calculations", "iso-b1", "uombb-demo"
_COMPLIANT_EXAMPLE = "lead-invented"
_DAMAGED_FIELD, _TYPED_NUMBER = "bias.u_b", 2.5
_WIDTH = 100


def demo(out: PathLike | None = None, *, force: bool = False, say: Callable[[str], object] = print) -> Path:
    """Write the example's files into the folder `out`, or a new one, tell their story to `say`, and return the folder.

    A workbook from an earlier run is left as it is. One that has changed since is replaced only with `force`.
    """
    story = _Story(_new_folder() if out is None else Path(out), force, say)
    story.issue()
    sound, damaged = story.fill(), story.damage()
    story.report([sound, damaged, story.repair(damaged)])
    story.comply()
    return story.folder


def _new_folder() -> Path:
    folders = (Path(_FOLDER if number == 1 else f"{_FOLDER}-{number}") for number in count(1))
    return next(folder for folder in folders if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())))


def _example(name: str) -> Example:
    return next(example for example in examples_of(_KIND) if example.name == name)


def _describe(error: Finding) -> str:
    words = f"{place_of(error)}: {error.code} {explain(error.code).name}."
    if effect := error.effect:
        words += f" {effect.name} shows as {effect.shown:.3f} %, and should be {effect.correct:.3f} %."
    return words


class _Story:
    def __init__(self, folder: Path, force: bool, say: Callable[[str], object]) -> None:
        self.folder, self._force, self._say = folder, force, say
        self._steps = count(1)
        self._example = _example(_EXAMPLE)
        self._template, self._inputs = parse_document(self._example.data, _EXAMPLE)

    def issue(self) -> None:
        path = self._write(template_name(_KIND), workbook_bytes(self._template, {}))
        self._step("A laboratory downloads the blank template. Only its white cells can be typed in.", path)

    def fill(self) -> Verification:
        path = self._write(f"{_EXAMPLE}.xlsx", workbook_bytes(self._template, self._inputs))
        [result] = verify(path)
        printed = self._example.printed["U"]
        self._step(
            f"It enters the example of {self._example.source}, and the QA officer verifies the workbook.",
            path,
            f"The workbook is {soundness(result).words}. U = {result.results['U']:.3f} %; ISO prints {printed} %.",
            f"The method's compliance is a separate verdict: {compliance(result).words}. The example was not written "
            "for the Blue Book, which asks for more than it gives.",
        )
        return result

    def damage(self) -> Verification:
        layout = self._template.layout
        victim = layout.field(_DAMAGED_FIELD)

        def overtyped(placed: Placed) -> Placed:
            return replace(placed, formula="", values=(_TYPED_NUMBER,)) if placed is victim else placed

        forged = Template(replace(layout, cells=tuple(map(overtyped, layout.cells))), self._template.revision)
        path = self._write(f"{_EXAMPLE}-damaged.xlsx", workbook_bytes(forged, self._inputs))
        [result] = verify(path)
        errors = [finding for finding in result.findings if finding.severity == "error"]
        self._step(
            f"In a copy, someone types {_TYPED_NUMBER} over the formula for {victim.symbol}. Nothing looks amiss.",
            path,
            f"The workbook is {soundness(result).words}.",
            *map(_describe, errors),
        )
        return result

    def repair(self, damaged: Verification) -> Verification:
        with tempfile.TemporaryDirectory() as scratch:
            repair(damaged.path, made := Path(scratch, "repaired.xlsx"))
            path = self._write(f"{_EXAMPLE}-repaired.xlsx", made.read_bytes())
        [result] = verify(path)
        self._step(
            "Repair puts that copy's entries into a clean template.",
            path,
            f"The workbook is {soundness(result).words}. U = {result.results['U']:.3f} %.",
        )
        return result

    def report(self, batch: list[Verification]) -> None:
        path = write_report(batch, self.folder / "report.html")
        self._step("The report on all three is ready to open in a browser, print and sign.", path)

    def comply(self) -> None:
        filled = workbook_bytes(*parse_document(_example(_COMPLIANT_EXAMPLE).data, _COMPLIANT_EXAMPLE))
        path = self._write(f"{_COMPLIANT_EXAMPLE}.xlsx", filled)
        [result] = verify(path)
        self._step(
            "Last, a year of lead in drinking water, from invented data. Its sheet 'report' is the assessor's page.",
            path,
            f"The workbook is {soundness(result).words}. U = {result.results['U']:.3f} %, and the method is "
            f"{compliance(result).words}.",
        )
        self._say("Next, try: uombb verify YOUR-FOLDER --report report.html, or for a page to do it on: uombb serve")

    def _write(self, name: str, content: bytes) -> Path:
        path = self.folder / name
        try:
            unchanged = path.is_file() and path.read_bytes() == content
        except OSError as error:
            raise UombbError(f"{path} could not be read ({error.strerror}). Give another folder.") from error
        return path if unchanged else write_whole(path, content, force=self._force)

    def _step(self, headline: str, path: Path, *paragraphs: str) -> None:
        self._say(f"{next(self._steps)}. {headline}")
        self._say(f"   {path}")
        for paragraph in paragraphs:
            self._say(textwrap.fill(paragraph, _WIDTH, initial_indent="   ", subsequent_indent="   "))
        self._say("")
