"""The files that users name: reading them within a limit, and writing them whole or not at all."""

import contextlib
import os
import secrets
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeAlias

from uombb.common.errors import UombbError

PathLike: TypeAlias = str | os.PathLike[str]

WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""How a zip begins, such as an .xlsx file, and a compound file, such as an .xls or an encrypted one."""


def as_paths(given: PathLike | Iterable[PathLike]) -> list[Path]:
    return [Path(given)] if isinstance(given, str | os.PathLike) else [*map(Path, given)]


def read_start(path: Path, size: int) -> bytes:
    """A file's first `size` bytes, or all of a shorter one."""
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise UombbError(f"{path} cannot be read ({error.strerror}). Check its name.") from None


def check_destination(path: Path, *, force: bool, inputs: Iterable[Path] = ()) -> None:
    """Refuse a destination that is a folder, one of the inputs, or (without `force`) already there."""
    if not os.path.exists(path):  # noqa: PTH110 (never raises: the writing will say what is wrong)
        return
    if path.is_dir():
        raise UombbError(f"{path} is a folder. Give the name of a file to write.")
    if any(source.exists() and path.samefile(source) for source in inputs):
        raise UombbError(f"{path} is the input, which is never changed. Give another name to write to.")
    if not force:
        raise UombbError(f"{path} already exists. Choose another name, or add --force to replace it.")


@contextlib.contextmanager
def whole_file(path: Path, *, force: bool, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """A file to write beside `path`, which is moved into place only if all goes well."""
    check_destination(path, force=force, inputs=inputs)
    partial = path.with_name(f".uombb-{secrets.token_hex(6)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        partial.replace(path)
    except OSError as error:
        raise UombbError(
            f"{path} could not be written ({error.strerror}). "
            "Close it if it is open, and check that its folder can be written to."
        ) from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write_whole(path: Path, content: bytes, *, force: bool, inputs: Iterable[Path] = ()) -> Path:
    with whole_file(path, force=force, inputs=inputs) as partial:
        partial.write_bytes(content)
    return path
