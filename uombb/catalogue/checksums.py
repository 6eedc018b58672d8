"""Lists of checksums, in the form that `sha256sum --check` reads, and comparing workbooks by their content."""

import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

SUMS = "SHA256SUMS"

_LINE = re.compile(r"^([0-9a-fA-F]{64}) [ *](.+?)\s*$", re.MULTILINE)
_PASSWORD = re.compile(rb'(?<=<sheetProtection) password="\w+"')


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def write_sums(sums: Mapping[str, str]) -> bytes:
    return "".join(f"{digest}  {name}\n" for name, digest in sorted(sums.items())).encode("utf-8")


def read_sums(path: Path) -> dict[str, str]:
    """Each file's checksum by its name, or nothing if the list is not there."""
    text = path.read_text(encoding="utf-8-sig", errors="replace") if path.is_file() else ""
    return {name: digest.lower() for digest, name in _LINE.findall(text)}


def same_workbook(found: bytes, made: bytes) -> bool:
    """Whether a file has the parts of one just `made`, however they were compressed and whatever the password."""
    try:
        with zipfile.ZipFile(io.BytesIO(found)) as one, zipfile.ZipFile(io.BytesIO(made)) as other:
            return sorted(one.namelist()) == sorted(other.namelist()) and all(
                _part(one, part.filename, part.file_size + 100) == _part(other, part.filename, part.file_size)
                for part in other.infolist()
            )
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError):
        return False


def _part(archive: zipfile.ZipFile, name: str, most: int) -> bytes:
    with archive.open(name) as part:
        return _PASSWORD.sub(b"", part.read(most))
