"""The files that the page offers. Each is made in a worker, by the function that the command line calls."""

import contextlib
import io
import os
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from uombb.common.errors import UombbError
from uombb.common.file_names import derived_names
from uombb.report.files import annotated_copy
from uombb.standards.revision import Revision
from uombb.verification.batch.sources import SourceFile
from uombb.verification.findings import Verification
from uombb.web.service import Product


class Submitted(NamedTuple):
    """An uploaded workbook, and what was found in it."""

    source: SourceFile
    verification: Verification
    revisions: tuple[Revision, ...]


def filled(order: tuple[str, Mapping[str, Any]]) -> Product:
    """A workbook of that name, filled from a data document."""
    from uombb.generation.filling import fill

    name, document = order
    with tempfile.TemporaryDirectory() as folder:
        return Product(name, fill(document, Path(folder, "filled.xlsx")).read_bytes())


def annotated(workbook: Submitted) -> Product:
    [name] = derived_names([workbook.source.name], "annotated")
    return Product(name, annotated_copy(workbook.verification, [workbook.source]))


def repaired(workbook: Submitted) -> Product:
    from uombb.verification.repair import repair

    with _remaking(workbook.source, "repaired") as (path, out):
        done = repair(path, out, revisions=workbook.revisions)
        return Product(out.name, out.read_bytes(), [_renamed(line, path, workbook.source) for line in done.lines()])


def upgraded(workbook: Submitted) -> Product:
    from uombb.revisions.upgrading import upgrade

    with _remaking(workbook.source, "upgraded") as (path, out):
        [done] = upgrade(path, out, revisions=workbook.revisions)
        remarks = [_renamed(line, path, workbook.source) for line in (done.summary, *done.remarks)]
        return Product(out.name, out.read_bytes(), remarks, done.figures)


def collected(workbooks: Sequence[Submitted]) -> Product:
    from uombb.register.collecting import collect_verified

    with scratch(workbooks[0].source.path.parent) as folder:
        result = collect_verified([workbook.verification for workbook in workbooks], folder / "determinands.xlsx")
        if result.path is None:
            raise UombbError("\n".join(result.lines()))
        return Product(result.path.name, result.path.read_bytes(), result.lines())


def zipped(name: str, products: Iterable[Product]) -> Product:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for product in products:
            archive.writestr(product.name, product.content)
    return Product(name, packed.getvalue())


@contextlib.contextmanager
def _remaking(source: SourceFile, what: str) -> Iterator[tuple[Path, Path]]:
    """The upload as a file, and where to write what is made from it."""
    [name] = derived_names([source.name], what, ".xlsx")
    with scratch(source.path.parent) as folder:
        path = folder / "uploaded.xlsx"
        path.write_bytes(source.read())
        try:
            yield path, folder / name
        except UombbError as error:
            raise UombbError(_renamed(str(error), path, source)) from None


def _renamed(line: str, path: Path, source: SourceFile) -> str:
    """With the user's name for the file at `path`, and none of the server's folders."""
    return line.replace(str(path), source.name).replace(f"{path.parent}{os.sep}", "")


@contextlib.contextmanager
def named_as_uploaded(files: Mapping[str, Path]) -> Iterator[None]:
    """A refusal calls these files by the user's names for them, and not by their places on the server."""
    try:
        yield
    except UombbError as error:
        message = str(error)
        for name, path in reversed([*files.items()]):  # So that the file at …/1 is not found in …/10.
            message = message.replace(str(path), name)
        raise UombbError(message) from None


@contextlib.contextmanager
def scratch(upload_folder: Path) -> Iterator[Path]:
    """A folder that goes with its upload, even if the worker is killed."""
    if not upload_folder.is_dir():
        raise UombbError("The upload has been removed. Upload it again.")
    with tempfile.TemporaryDirectory(dir=upload_folder, ignore_cleanup_errors=True) as folder:
        yield Path(folder)
