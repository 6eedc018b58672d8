"""What people have uploaded: kept under names of our own, found by a secret, and removed in time."""

import re
import secrets
import shutil
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from flask import abort, request
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.formparser import parse_form_data

from uombb.verification.batch.sources import SourceFile
from uombb.verification.findings import Verification
from uombb.xlsx.read.limits import MEGABYTE

UPLOAD_BYTES = 500 * MEGABYTE
UPLOAD_FILES = 2_000
KEPT_MINUTES = 60
KEPT_BYTES = 4_000 * MEGABYTE
KEPT_UPLOADS = 100

LIMITS = f"{UPLOAD_FILES:,} files and {UPLOAD_BYTES // MEGABYTE} MB"
_SWEEP_SECONDS = 20
_LONGEST_NAME = 240
_FORM_FIELDS = 20


@dataclass
class Upload:
    """The files of one upload, by the names that they came with, and what verifying them has given so far."""

    token: str
    folder: Path
    size: int
    expires: float
    files: dict[str, Path] = field(default_factory=dict)
    strict: bool = False
    sources: list[SourceFile] = field(default_factory=list)
    done: int = 0
    batch: list[Verification] | None = None
    failure: str | None = None
    removed: bool = False

    @property
    def finished(self) -> bool:
        return self.batch is not None or self.failure is not None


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
        if request.content_length is None:
            abort(411, "The upload did not say how large it is.")
        upload = self._admit(request.content_length)
        try:
            _save_files(upload)
        except BaseException:
            self.remove(upload)
            raise
        return upload

    def find(self, token: str) -> Upload:
        self.sweep()
        with self._lock:
            upload = self._kept.get(token)
        if upload is None:
            abort(404, f"Nothing is kept at this address. Uploads are removed after {KEPT_MINUTES} minutes.")
        return upload

    def minutes_left(self, upload: Upload) -> int:
        return max(1, round((upload.expires - self._clock()) / 60))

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
        if size > UPLOAD_BYTES:
            raise too_large()
        self.sweep()
        with self._lock:
            if len(self._kept) >= KEPT_UPLOADS or size + sum(each.size for each in self._kept.values()) > KEPT_BYTES:
                abort(503, "The page is holding as many uploads as it can. Remove one of yours, or try again later.")
            self.root.mkdir(mode=0o700, exist_ok=True)  # A system's cleaner may have removed it while it was idle.
            folder = Path(tempfile.mkdtemp(dir=self.root))
            upload = Upload(secrets.token_urlsafe(24), folder, size, self._clock() + 60 * KEPT_MINUTES)
            self._kept[upload.token] = upload
        return upload


def too_large() -> RequestEntityTooLarge:
    return RequestEntityTooLarge(f"One upload can hold {LIMITS}. Send it in parts, or use the command line.")


def _save_files(upload: Upload) -> None:
    """Each file goes straight to disk, and is closed when the next begins."""
    opened: list[IO[bytes]] = []

    def next_file(
        total_content_length: int | None,
        content_type: str | None,
        filename: str | None,
        content_length: int | None = None,
    ) -> IO[bytes]:
        if opened:
            opened[-1].close()
        path = upload.folder / str(len(opened))
        opened.append(path.open("w+b"))
        if filename:
            upload.files[_free_name(filename, upload)] = path
        return opened[-1]

    try:
        _, form, _ = parse_form_data(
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
    if not upload.files:
        abort(400, "No file was chosen. Go back and choose at least one.")
    upload.strict = "strict" in form


def _free_name(filename: str, upload: Upload) -> str:
    """A second `lead.xlsx` is called `lead (2).xlsx`."""
    name = first = filename[-_LONGEST_NAME:]
    number = 1
    while name in upload.files:
        number += 1
        name = re.sub(r"(\.\w+)?$", rf" ({number})\1", first, count=1)
    return name
