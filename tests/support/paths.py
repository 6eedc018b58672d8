"""Where the tests find things."""

import os
import shutil
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = Path(os.environ.get("UOMBB_SAMPLES") or ROOT / "samples")
"""Public files from other programs, which are not ours to ship. CONTRIBUTING.md says where they come from."""
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
UNO_PYTHON = Path("/usr/bin/python3")
