"""The files that the page offers. Each is made in a worker, by the function that the command line calls."""

import contextlib
import io
import os
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from uombb.batch.sources import Source
from uombb.errors import UombbError
from uombb.report.files import annotated_copy
from uombb.report.naming import derived_names
from uombb.standards.revision import Revision
from uombb.verification.findings import Verification
from uombb.web.service import Product


class Submitted(NamedTuple):
    """An uploaded workbook, and what was found in it."""

    source: Source
    verification: Verification
    revisions: tuple[Revision, ...]


def filled(order: tuple[str, Mapping[str, Any]]) -> Product:
    """A workbook of that name, filled from a data document."""
    from uombb.issuing import fill

    name, document = order
    with tempfile.TemporaryDirectory() as folder:
        return Product(name, fill(document, Path(folder, "filled.xlsx")).read_bytes())


def annotated(workbook: Submitted) -> Product:
    [name] = derived_names([workbook.source.name], "annotated")
    return Product(name, annotated_copy(workbook.verification, [workbook.source]))


def repaired(workbook: Submitted) -> Product:
    from uombb.recovery import repair

    return _remade(workbook, "repaired", lambda path, out: repair(path, out, revisions=workbook.revisions).lines())


def upgraded(workbook: Submitted) -> Product:
    from uombb.control.upgrading import upgrade

    return _remade(workbook, "upgraded", lambda path, out: upgrade(path, out, revisions=workbook.revisions)[0].lines())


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


def _remade(workbook: Submitted, what: str, make: Callable[[Path, Path], Sequence[str]]) -> Product:
    source = workbook.source
    [name] = derived_names([source.name], what, ".xlsx")
    with scratch(source.path.parent) as folder:
        path, out = folder / "uploaded.xlsx", folder / name
        path.write_bytes(source.read())

        def renamed(line: str) -> str:
            return line.replace(str(path), source.name).replace(f"{folder}{os.sep}", "")

        try:
            remarks = make(path, out)
        except UombbError as error:
            raise UombbError(renamed(str(error))) from None
        return Product(name, out.read_bytes(), [*map(renamed, remarks)])


@contextlib.contextmanager
def scratch(upload_folder: Path) -> Iterator[Path]:
    """A folder that goes with its upload, even if the worker is killed."""
    if not upload_folder.is_dir():
        raise UombbError("The upload has been removed. Upload it again.")
    with tempfile.TemporaryDirectory(dir=upload_folder, ignore_cleanup_errors=True) as folder:
        yield Path(folder)
