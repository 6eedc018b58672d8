"""Finding the workbooks among files, folders and zips, and fetching one. Nothing is unpacked to disk."""

import os
import re
import zipfile
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from uombb.common.errors import UnreadableError
from uombb.common.files import PathLike
from uombb.xlsx.read import limits, sniff

ZIP_UNPACKED_BYTES = 4_000 * limits.MEGABYTE
ZIP_MEMBERS = 10_000
_ZIP_LISTING_BYTES = 8 * limits.MEGABYTE

# Those that cannot be read are here too, so that they are reported and not passed over.
SUFFIXES = (
    *(".xlsx", ".xlsm", ".xltx", ".xltm", ".zip"),
    *(".xls", ".xlt", ".xlsb", ".ods", ".ots", ".fods", ".numbers", ".7z", ".rar"),
)
_UNPACK = "Unpack it and verify the folder, or ask the laboratory to send it again."


@dataclass(frozen=True)
class SourceFile:
    """A file to verify: `path` itself, or the member of that zip at the place `member`.

    `name` is what the results call it. It has a `refusal` if finding it was enough to show it unreadable.
    """

    name: str
    path: Path
    member: int | None = None
    refusal: UnreadableError | None = None

    def read(self) -> bytes:
        """Its content, or one byte more than the limit on a workbook if it is larger."""
        if self.refusal:
            raise self.refusal
        if self.member is None:
            return sniff.load(self.path, self.name)
        try:
            with zipfile.ZipFile(self.path) as archive, archive.open(archive.infolist()[self.member]) as file:
                return file.read(limits.FILE_BYTES + 1)
        except Exception as error:  # A corrupt archive can fail in any way.
            raise _bad_archive(f"{self.name} is damaged within its zip. Ask for the zip again.") from error


def find_sources(paths: PathLike | Iterable[PathLike]) -> list[SourceFile]:
    """The workbooks at these paths, each once: in the order given, and by name within a folder or a zip."""
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    found: dict[tuple[str, int | None], SourceFile] = {}
    for path in map(Path, without_litter([os.fspath(each) for each in given])):
        for source in _in_folder(path) if _is_folder(path) else sources_in_file(path, str(path)):
            found.setdefault((os.path.realpath(source.path), source.member), source)
    return list(found.values())


def sources_in_file(path: Path, name: str) -> list[SourceFile]:
    """The file itself, or the workbooks in it if it is a zip."""
    if _is_litter(Path(name).name):
        return [_no_workbooks(path, f"{name} is not a workbook, only a program's note about one.", name)]
    if not name.lower().endswith(".zip"):
        return [SourceFile(name, path)]
    try:
        members = _list_members(path, name)
    except UnreadableError as error:
        return [SourceFile(name, path, refusal=error)]
    if any(member.filename == "[Content_Types].xml" for member in members):
        return [SourceFile(name, path)]
    sources = [_in_zip(path, name, place, member) for place, member in enumerate(members) if _wanted(member)]
    return sorted(sources, key=lambda source: _by_name(source.name)) or [
        _no_workbooks(path, f"The zip {name} holds no workbooks.", name)
    ]


def sources_named(name: str) -> list[SourceFile]:
    """The sources that `find_sources` gave this name. Only in a zip can there be more than one."""
    for end in re.finditer(r"(?i)\.zip(?=/)", name):
        if Path(archive := name[: end.end()]).is_file():
            return [source for source in sources_in_file(Path(archive), archive) if source.name == name]
    return [SourceFile(name, Path(name))]


def without_litter(names: Collection[str]) -> list[str]:
    """A pattern such as *.xlsx brings Excel's lock files with it. They stay only if there is nothing else."""
    return [name for name in names if not _is_litter(Path(name).name)] or [*names]


def _is_litter(name: str) -> bool:
    """Whether this is a lock file of Excel or LibreOffice, or what macOS leaves beside a file."""
    return name.startswith(("~$", ".~lock.", "._")) or name in ("__MACOSX", ".DS_Store", ".Trashes")


def _is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 (Path.is_dir raises where it may not look)


def _by_name(name: str) -> tuple[list[str], str]:
    """Sorts as a file manager does, and alike on every system: lead-2 comes before lead-10."""
    parts = re.split(r"[\\/]", name.casefold())
    return [re.sub(r"\d+", lambda digits: digits[0].zfill(20), part) for part in parts], name


def _in_folder(folder: Path) -> list[SourceFile]:
    return list(_walk(folder, set())) or [_no_workbooks(folder, f"The folder {folder} holds no workbooks.")]


def _walk(folder: Path, seen: set[Path]) -> Iterator[SourceFile]:
    if folder.resolve() in seen:
        return
    seen.add(folder.resolve())
    try:
        entries = sorted(folder.iterdir(), key=lambda entry: _by_name(entry.name))
    except OSError as error:
        message = f"The folder {folder} could not be opened ({error.strerror}). Check that you may read it."
        yield SourceFile(str(folder), folder, refusal=UnreadableError("not_permitted", message))
        return
    for entry in entries:
        if _is_litter(entry.name):
            continue
        if _is_folder(entry):
            yield from _walk(entry, seen)
        elif entry.name.lower().endswith(SUFFIXES):
            yield from sources_in_file(entry, str(entry))


def _no_workbooks(path: Path, fault: str, name: str | None = None) -> SourceFile:
    refusal = UnreadableError("no_workbooks", f"{fault} Give .xlsx files, or a folder or zip that holds them.")
    return SourceFile(name or str(path), path, refusal=refusal)


def _bad_archive(message: str) -> UnreadableError:
    return UnreadableError("bad_archive", message)


def _list_members(path: Path, name: str) -> list[zipfile.ZipInfo]:
    if not (os.access(path, os.R_OK) and path.is_file()):
        sniff.load(path, name)  # Says why it cannot be opened.
    too_many = _bad_archive(f"The zip {name} holds more than {ZIP_MEMBERS:,} files. {_UNPACK}")
    try:
        if _listing_bytes(path) > _ZIP_LISTING_BYTES:
            raise too_many
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError, OSError) as error:
        raise _bad_archive(f"{name} is cut short, damaged or not a zip. Ask for it again.") from error
    if len(members) > ZIP_MEMBERS:
        raise too_many
    if sum(member.file_size for member in members if _wanted(member)) > ZIP_UNPACKED_BYTES:
        raise _bad_archive(f"The zip {name} unpacks to over {ZIP_UNPACKED_BYTES // limits.MEGABYTE:,} MB. {_UNPACK}")
    return members


def _listing_bytes(path: Path) -> int:
    """The size of a zip's list of members, by its end records: zipfile reads all of it before it says."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 70_000))
        tail = file.read()
    for signature, offset, length in ((b"PK\x06\x06", 40, 8), (b"PK\x05\x06", 12, 4)):
        if (start := tail.rfind(signature)) >= 0:
            return int.from_bytes(tail[start + offset : start + offset + length], "little")
    return 0


def _parts(member: zipfile.ZipInfo) -> list[str]:
    return [part for part in re.split(r"[\\/]", member.filename) if part]


def _wanted(member: zipfile.ZipInfo) -> bool:
    return member.filename.lower().endswith(SUFFIXES) and not any(map(_is_litter, _parts(member)))


def _in_zip(path: Path, zip_name: str, place: int, member: zipfile.ZipInfo) -> SourceFile:
    name = "/".join([zip_name, *_parts(member)])
    fault = None
    if member.flag_bits & 1:
        fault = "is in a zip that needs a password"
    elif member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        fault = "is packed by an unusual method"  # The others cannot be unpacked a little at a time.
    elif name.lower().endswith(".zip"):
        fault = "is a zip within a zip"
    return SourceFile(name, path, place, _bad_archive(f"{name} {fault}. {_UNPACK}") if fault else None)
