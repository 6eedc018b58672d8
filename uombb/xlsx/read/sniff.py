"""Telling from its content what a file is, and saying what to ask for when it is not a workbook."""

import codecs
import io
import stat
import zipfile
from pathlib import Path

from uombb.common.errors import UnreadableError
from uombb.xlsx.read import limits

_ZIP_START = b"PK\x03\x04"
_ZIP_MEMBER = b"PK\x01\x02"
_ZIP_END = b"PK\x05\x06"
_ZIP_END_BYTES = 22
_COMPOUND_START = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_COMPOUND_ENTRY_BYTES = 128
_EARLY_XLS_STARTS = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")

_SAVE_AS = 'Ask the laboratory to save it as "Excel Workbook (.xlsx)" and send that.'
_SEND_AGAIN = "Ask the laboratory to check that it opens, save it and send it again."
_REFUSALS = {
    "empty": f"is empty (0 bytes). {_SEND_AGAIN}",
    "xls": f"is in the old Excel 97-2003 format (.xls). {_SAVE_AS}",
    "xlsb": f"is an Excel binary workbook (.xlsb). {_SAVE_AS}",
    "ods": f"is an OpenDocument spreadsheet (.ods). {_SAVE_AS}",
    "encrypted": "is encrypted. Ask the laboratory for a copy that opens without a password or a "
    "sensitivity label (in Excel: File, Info, Protect Workbook, Encrypt with Password).",
    "truncated": f"is cut short: its end is missing, as after an interrupted download. {_SEND_AGAIN}",
}

_FOREIGN_STARTS = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"\x1f\x8b": "a gzip archive",
}
_FOREIGN_MEMBERS = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "index/document.iwa": "an Apple Numbers, Pages or Keynote document",
    "meta-inf/manifest.xml": "an OpenDocument file",
}
_FOREIGN_STREAMS = {
    "WordDocument": "a Word document",
    "PowerPoint Document": "a PowerPoint presentation",
    "__properties_version1.0": "an Outlook message",
}
_STREAM_CAUSES = {"EncryptedPackage": "encrypted", "Workbook": "xls", "Book": "xls"}


def refusal(name: str, cause: str) -> UnreadableError:
    return UnreadableError(cause, f"{name} {_REFUSALS[cause]}")


def damaged(name: str, fault: str) -> UnreadableError:
    return UnreadableError("damaged", f"{name} is damaged: {fault}. {_SEND_AGAIN}")


def foreign(name: str, what: str) -> UnreadableError:
    return UnreadableError(
        "foreign",
        f"{name} is {what}, not an Excel workbook. Ask the laboratory for the filled workbook itself, saved as .xlsx.",
    )


def load(path: Path, name: str) -> bytes:
    """The bytes of a file, or one more than the limit if it is larger."""
    try:
        mode = path.stat().st_mode
        if not stat.S_ISREG(mode):
            raise foreign(name, "a folder" if stat.S_ISDIR(mode) else "a device or a pipe")
        with path.open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except (FileNotFoundError, NotADirectoryError, ValueError) as error:
        raise UnreadableError("missing", f"{name} does not exist. Check its name and its folder.") from error
    except OSError as error:
        raise UnreadableError(
            "not_permitted",
            f"{name} could not be opened ({error.strerror}). "
            "Close it if it is open, and check that you have permission to read it.",
        ) from error


def open_archive(content: bytes, name: str) -> zipfile.ZipFile:
    """The zip archive that an .xlsx file is. Anything else is refused, with its cause."""
    if not content:
        raise refusal(name, "empty")
    if len(content) > limits.FILE_BYTES:
        raise limits.too_large(name, f"it is over {limits.FILE_BYTES // limits.MEGABYTE} MB")
    if content.startswith(_COMPOUND_START):
        raise _compound_refusal(content, name)
    for start, what in _FOREIGN_STARTS.items():
        if content.startswith(start):
            raise foreign(name, what)
    # Counted here, because zipfile lists every member before it says how many there are.
    if content.count(_ZIP_MEMBER) > limits.ZIP_MEMBERS:
        raise limits.too_large(name, f"it has more than {limits.ZIP_MEMBERS:,} parts")
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError) as error:
        raise _not_a_zip(content, name) from error
    _check_members(archive, content, name)
    return archive


def part_name(member: str) -> str:
    """Parts are named without regard to case, and some programs write backslashes."""
    return member.replace("\\", "/").lstrip("/").lower()


def _check_members(archive: zipfile.ZipFile, content: bytes, name: str) -> None:
    parts = {part_name(member) for member in archive.namelist()}
    if "xl/workbook.bin" in parts:
        raise refusal(name, "xlsb")
    if "mimetype" in parts and b"application/vnd.oasis.opendocument.spreadsheet" in content:
        raise refusal(name, "ods")
    for part, what in _FOREIGN_MEMBERS.items():
        if part in parts:
            raise foreign(name, what)
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise refusal(name, "encrypted")
    if parts.isdisjoint({"[content_types].xml", "_rels/.rels", "xl/workbook.xml"}):
        raise foreign(name, "a zip archive of other files")


def _compound_refusal(content: bytes, name: str) -> UnreadableError:
    """The first stream that we know decides: those of embedded documents come after it."""
    streams = {(s + "\0").encode("utf-16-le"): s for s in (*_STREAM_CAUSES, *_FOREIGN_STREAMS)}
    entries = tuple(streams)
    for offset in range(0, len(content), _COMPOUND_ENTRY_BYTES):
        if content.startswith(entries, offset):
            stream = next(streams[entry] for entry in entries if content.startswith(entry, offset))
            if stream in _STREAM_CAUSES:
                return refusal(name, _STREAM_CAUSES[stream])
            return foreign(name, _FOREIGN_STREAMS[stream])
    if "Root Entry".encode("utf-16-le") not in content:
        return refusal(name, "truncated")
    return foreign(name, "another kind of Microsoft document")


def _not_a_zip(content: bytes, name: str) -> UnreadableError:
    end = content.rfind(_ZIP_END)
    ends_whole = 0 <= end <= len(content) - _ZIP_END_BYTES
    if _ZIP_START.startswith(content[:4]) and not ends_whole:
        return refusal(name, "truncated")
    if ends_whole and _ZIP_MEMBER in content:
        return damaged(name, "its list of parts cannot be read")
    if content.startswith(_EARLY_XLS_STARTS):
        return refusal(name, "xls")
    if not content.strip(b"\0"):
        return damaged(name, "it holds nothing but zero bytes")
    return _text_refusal(content[:4096], name)


def _text_refusal(start: bytes, name: str) -> UnreadableError:
    wide = start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = start.decode("utf-16" if wide else "latin-1", errors="replace").lower()
    if "application/vnd.oasis.opendocument.spreadsheet" in text:
        return refusal(name, "ods")
    if "\0" in text:
        return foreign(name, "some other kind of file")
    if "<html" in text:
        return foreign(name, "a web page")
    return foreign(name, "an XML file" if "<?xml" in text else "a text or CSV file")
