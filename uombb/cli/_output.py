"""Standard output that can no longer be written to."""

import contextlib
import os
import sys
from pathlib import Path


def discard_output() -> None:
    """Send the rest nowhere, or Python would fail again as it flushed it on exit, and change the exit status."""
    with contextlib.suppress(OSError, AttributeError), Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())
