"""Recalculating and printing workbooks with headless LibreOffice, where it is installed."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from uombb.common.errors import UombbError
from uombb.common.files import PathLike, write_whole

_START_SECONDS = 120
_SECONDS_PER_FILE = 30
# LibreOffice 7.4 silently drops the files past the 246th on its command line.
_FILES_PER_PROCESS = 240

# Always recalculate on loading, never follow links to other files, never run macros.
_SETTINGS = (
    ("Calc/Formula/Load", "OOXMLRecalcMode", "0"),
    ("Calc/Content/Update", "Link", "1"),
    ("Common/Security/Scripting", "DisableMacrosExecution", "true"),
)


def find() -> Path | None:
    """LibreOffice's program, from PATH or its usual places on Windows and macOS."""
    for name in ("soffice", "libreoffice"):
        if found := shutil.which(name):
            return Path(found)
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)")))
    places = [Path(root, "LibreOffice/program/soffice.exe") for root in roots]
    for root in ("/Applications", os.path.expanduser("~/Applications")):  # noqa: PTH111 (never raises)
        places.append(Path(root, "LibreOffice.app/Contents/MacOS/soffice"))
    return next((place for place in places if place.is_file()), None)


def recalculate(paths: Iterable[PathLike], out_dir: PathLike) -> list[Path]:
    """Calculate every formula afresh and save each workbook as `out_dir`/NAME.xlsx, in the order given."""
    return _convert(paths, Path(out_dir), "xlsx", "Calc MS Excel 2007 XML")


def to_pdf(paths: Iterable[PathLike], out_dir: PathLike) -> list[Path]:
    """Recalculate each workbook and print it to `out_dir`/NAME.pdf, in the order given."""
    return _convert(paths, Path(out_dir), "pdf", "calc_pdf_Export")


@contextlib.contextmanager
def started(arguments: Sequence[str], scratch: Path) -> Iterator[subprocess.Popen[bytes]]:
    """Headless LibreOffice, working in `scratch` on a profile of its own, and ended on leaving."""
    program = find()
    if program is None:
        raise UombbError("LibreOffice was not found. Install it, or put its soffice program on the PATH.")
    profile = _write_profile(scratch / "profile")
    process = subprocess.Popen(
        [str(program), f"-env:UserInstallation={profile.as_uri()}", "--headless", "--norestore", *arguments],
        cwd=scratch,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    try:
        yield process
    finally:
        if process.poll() is None:
            _end_with_children(process.pid)
            process.wait()


def _write_profile(folder: Path) -> Path:
    items = "".join(
        f'<item oor:path="/org.openoffice.Office.{path}">'
        f'<prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>'
        for path, name, value in _SETTINGS
    )
    (folder / "user").mkdir(parents=True, exist_ok=True)
    (folder / "user" / "registrymodifications.xcu").write_text(
        f'<?xml version="1.0"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>',
        encoding="utf-8",
    )
    return folder.resolve()


def _end_with_children(pid: int) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
    else:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(pid, signal.SIGKILL)


def _convert(paths: Iterable[PathLike], out_dir: Path, suffix: str, export_filter: str) -> list[Path]:
    sources = [Path(path) for path in paths]
    targets = _targets(sources, out_dir, suffix)
    with tempfile.TemporaryDirectory(prefix="uombb-", ignore_cleanup_errors=True) as folder:
        scratch = Path(folder)
        # Numbered copies keep the command line short and lock files out of the user's folders.
        copies = [_copy(source, scratch / f"{index}{source.suffix}") for index, source in enumerate(sources)]
        for first in range(0, len(copies), _FILES_PER_PROCESS):
            _run(f"{suffix}:{export_filter}", copies[first : first + _FILES_PER_PROCESS], scratch)
        for source, copy, target in zip(sources, copies, targets, strict=True):
            result = scratch / "out" / f"{copy.stem}.{suffix}"
            if not result.exists():
                raise UombbError(f"LibreOffice could not open {source}. Check that it is a workbook.")
            write_whole(target, result.read_bytes(), force=True, inputs=sources if target.exists() else ())
    return targets


def _targets(sources: Sequence[Path], out_dir: Path, suffix: str) -> list[Path]:
    made_from: dict[Path, Path] = {}
    for source in sources:
        target = out_dir / f"{source.stem}.{suffix}"
        if target in made_from:
            raise UombbError(f"{made_from[target]} and {source} would both become {target}. Rename one.")
        made_from[target] = source
    return list(made_from)


def _copy(source: Path, copy: Path) -> Path:
    try:
        return shutil.copyfile(source, copy)
    except OSError as error:
        raise UombbError(f"{source} could not be read ({error.strerror}). Check its name.") from error


def _run(export: str, copies: Sequence[Path], scratch: Path) -> None:
    seconds = _START_SECONDS + _SECONDS_PER_FILE * len(copies)
    arguments = ["--convert-to", export, "--outdir", "out", *(copy.name for copy in copies)]
    with started(arguments, scratch) as process:
        try:
            process.wait(seconds)
        except subprocess.TimeoutExpired:
            raise UombbError(f"LibreOffice had not finished after {seconds} s. Try fewer files.") from None
