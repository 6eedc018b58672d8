"""Timing a command, and watching its memory."""

import os
import platform
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from uombb.common.pool import default_jobs

UOMBB = (sys.executable, "-m", "uombb")
_SAMPLE_SECONDS = 0.1


@dataclass(frozen=True)
class Measured:
    """Memory is the peak in megabytes, or 0 off Linux. A run that was stopped at its limit is not `finished`."""

    seconds: float
    all_processes: float
    largest_process: float
    finished: bool


def _resident(process: int) -> list[float]:
    """The megabytes of a process and of each of its descendants."""
    folder = Path("/proc", str(process))
    try:
        own = int((folder / "statm").read_text(encoding="ascii").split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6
        children = " ".join(each.read_text(encoding="ascii") for each in folder.glob("task/*/children"))
    except OSError:
        return []
    return [own, *(size for child in children.split() for size in _resident(int(child)))]


def measure(command: Sequence[str | Path], *, status: int = 0, limit: float = 3600) -> Measured:
    """Run a command, which must end with `status` unless it outlasts `limit` seconds."""
    start, together, largest = time.perf_counter(), 0.0, 0.0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        ended = threading.Thread(target=process.wait)
        ended.start()
        while ended.is_alive() and time.perf_counter() - start < limit:
            sizes = _resident(process.pid)
            together, largest = max(together, sum(sizes)), max([largest, *sizes])
            ended.join(_SAMPLE_SECONDS)
        seconds, finished = time.perf_counter() - start, not ended.is_alive()
        process.kill()
    if finished and process.returncode != status:
        sys.exit(f"{' '.join(map(str, command[:6]))} ended with status {process.returncode}, not {status}.")
    return Measured(seconds, together, largest, finished)


def machine() -> str:
    return f"{default_jobs()} cores, {platform.system()} {platform.machine()}, Python {platform.python_version()}"
