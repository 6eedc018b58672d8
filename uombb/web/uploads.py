"""What people have uploaded: kept under names of our own, found by a secret, and removed in time."""

import logging
import os
import re
import secrets
import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import IO, TYPE_CHECKING

from flask import abort, request
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.formparser import parse_form_data

from uombb.common.errors import UombbError
from uombb.verification.batch.sources import SourceFile, sources_in_file, without_litter
from uombb.verification.findings import Verification
from uombb.xlsx.read.limits import MEGABYTE

if TYPE_CHECKING:
    from uombb.web.year_in_hand import YearInHand

UPLOAD_BYTES = 500 * MEGABYTE
UPLOAD_FILES = 2_000
KEPT_MINUTES = 60
KEPT_BYTES = 4_000 * MEGABYTE
KEPT_UPLOADS = 100

LIMITS = f"{UPLOAD_FILES:,} files and {UPLOAD_BYTES // MEGABYTE} MB"
_SWEEP_SECONDS = 20
_LONGEST_NAME = 240
_FORM_FIELDS = 20
_NO_FILE = "No file was chosen. Go back and choose at least one."


@dataclass
class Upload:
    """The files of one upload, by the names that they came with, and what has been made of them so far.

    `attached` holds those sent under a field other than `files`, such as last year's workbooks, by field. While it
    is `busy`, `done` of `total` files have been worked through.
    """

    token: str
    folder: Path
    size: int
    expires: float
    files: dict[str, Path] = field(default_factory=dict)
    attached: dict[str, dict[str, Path]] = field(default_factory=dict)
    strict: bool = False
    sources: list[SourceFile] = field(default_factory=list)
    batch: list[Verification] | None = None
    year: "YearInHand | None" = None
    busy: str = ""
    done: int = 0
    total: int = 0
    failure: str | None = None
    removed: bool = False
    numbers: Iterator[int] = field(default_factory=count)

    def advance(self) -> None:
        self.done += 1
        if self.removed:
            raise UombbError("The upload was removed.")

    def start(self, doing: str, total: int, work: Callable[[], None]) -> None:
        """Do long work in the background. What stops it is left in `failure`."""

        def run() -> None:
            try:
                work()
            except UombbError as error:
                self.failure = str(error).replace(f"{self.folder}{os.sep}", "")
            except Exception:
                self.failure = "uombb failed while working on this upload. The window in which it runs says more."
                logging.getLogger(__name__).exception("The work on an upload failed.")
            self.busy = ""

        self.busy, self.done, self.total, self.failure = doing, 0, total, None
        threading.Thread(target=run, daemon=True).start()

    def workbooks(self, files: Mapping[str, Path]) -> list[SourceFile]:
        """Return the workbooks among these of its files, with those in zips."""
        found: list[SourceFile] = []
        for name in without_litter(files):
            found += sources_in_file(files[name], name)
            if len(found) > UPLOAD_FILES:
                raise too_large()
        return found


class Uploads:
    def __init__(self, clock: Callable[[], float] = time.time) -> None:
        self.root = Path(tempfile.mkdtemp(prefix="uombb-page-"))
        self._clock = clock
        self._kept: dict[str, Upload] = {}
        self._lock = threading.Lock()
        self._closing = threading.Event()
        threading.Thread(target=self._sweep_until_closed, daemon=True).start()

    def receive(self) -> Upload:
        """Keep the files of the present request."""
        upload = self._admit(_announced_size())
        try:
            upload.attached = _saved_files(upload)
            upload.files = upload.attached.pop("files", {}) or abort(400, _NO_FILE)
        except BaseException:
            self.remove(upload)
            raise
        return upload

    def attach(self, upload: Upload) -> Collection[str]:
        """Add the request's files to an upload, in place of those of the same fields, and return the fields."""
        size = _announced_size()
        with self._lock:
            self._check_room(size, len(self._kept) - 1)
            upload.size += size
        saved = _saved_files(upload) or abort(400, _NO_FILE)
        saved.pop("files", None)
        upload.attached |= saved
        return saved.keys()

    def find(self, token: str) -> Upload:
        self.sweep()
        with self._lock:
            upload = self._kept.get(token)
        if upload is None:
            abort(404, f"Nothing is kept at this address. Uploads are removed after {KEPT_MINUTES} minutes.")
        return upload

    def minutes_left(self, upload: Upload) -> int:
        return max(1, round((upload.expires - self._clock()) / 60))

    def renew(self, upload: Upload) -> None:
        """Start its time again, since someone is working on it."""
        upload.expires = self._clock() + 60 * KEPT_MINUTES

    def remove(self, upload: Upload) -> None:
        upload.removed = True
        with self._lock:
            self._kept.pop(upload.token, None)
        shutil.rmtree(upload.folder, ignore_errors=True)

    def sweep(self) -> None:
        """Remove what has expired, and whatever was in use when it should have gone."""
        with self._lock:
            expired = [upload for upload in self._kept.values() if upload.expires <= self._clock()]
            left_over = set(self.root.glob("*")) - {upload.folder for upload in self._kept.values()}
        for upload in expired:
            self.remove(upload)
        for folder in left_over:
            shutil.rmtree(folder, ignore_errors=True)

    def close(self) -> None:
        self._closing.set()
        shutil.rmtree(self.root, ignore_errors=True)

    def _sweep_until_closed(self) -> None:
        while not self._closing.wait(_SWEEP_SECONDS):
            self.sweep()

    def _admit(self, size: int) -> Upload:
        self.sweep()
        with self._lock:
            self._check_room(size, len(self._kept))
            self.root.mkdir(mode=0o700, exist_ok=True)  # A system's cleaner may have removed it while it was idle.
            folder = Path(tempfile.mkdtemp(dir=self.root))
            upload = Upload(secrets.token_urlsafe(24), folder, size, self._clock() + 60 * KEPT_MINUTES)
            self._kept[upload.token] = upload
        return upload

    def _check_room(self, size: int, others: int) -> None:
        if others >= KEPT_UPLOADS or size + sum(each.size for each in self._kept.values()) > KEPT_BYTES:
            abort(503, "The page is holding as many uploads as it can. Remove one of yours, or try again later.")


def _announced_size() -> int:
    if request.content_length is None:
        abort(411, "The upload did not say how large it is.")
    if request.content_length > UPLOAD_BYTES:
        raise too_large()
    return request.content_length


def too_large() -> RequestEntityTooLarge:
    return RequestEntityTooLarge(f"One upload can hold {LIMITS}. Send it in parts, or use the command line.")


def _saved_files(upload: Upload) -> dict[str, dict[str, Path]]:
    """The request's files, by field and by name. Each goes straight to disk, and is closed when the next begins."""
    opened: list[IO[bytes]] = []

    def next_file(
        total_content_length: int | None,
        content_type: str | None,
        filename: str | None,
        content_length: int | None = None,
    ) -> IO[bytes]:
        if opened:
            opened[-1].close()
        opened.append((upload.folder / str(next(upload.numbers))).open("w+b"))
        return opened[-1]

    try:
        _, form, files = parse_form_data(
            request.environ,
            next_file,
            max_form_memory_size=MEGABYTE,
            max_form_parts=UPLOAD_FILES + _FORM_FIELDS,
            silent=False,
        )
    except RequestEntityTooLarge:
        raise too_large() from None
    except ValueError:
        abort(400, "The upload did not arrive whole. Try again.")
    finally:
        if opened:
            opened[-1].close()
    upload.strict = "strict" in form
    saved: dict[str, dict[str, Path]] = {}
    for name, file in files.items(multi=True):
        if file.filename:
            named = saved.setdefault(name, {})
            named[_free_name(file.filename, named)] = Path(file.stream.name)
    return saved


def _free_name(filename: str, taken: Collection[str]) -> str:
    """A second `lead.xlsx` is called `lead (2).xlsx`."""
    name = first = filename[-_LONGEST_NAME:]
    number = 1
    while name in taken:
        number += 1
        name = re.sub(r"(\.\w+)?$", rf" ({number})\1", first, count=1)
    return name
