"""Run uombb or its tests from a checkout, with nothing installed but Python 3.11 or later.

    python3 scripts/run.py demo                 the demonstration, or any other uombb command
    python3 scripts/run.py test [ARGUMENT...]   the tests; further arguments go to pytest
    python3 scripts/run.py test -m "not slow"   all but the slowest
    python3 scripts/run.py install [EXTRA...]   only the set-up, with extras such as test and lint

On Windows, write `py` for `python3`. What is needed is installed in the checkout's .venv folder,
on first use and again when pyproject.toml changes.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

# This comes before anything that an older Python could not run.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        f"uombb needs Python 3.11 or later, and this is Python {sys.version.split()[0]}. "
        "Install a newer one from python.org and run this again with it."
    )

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "uombb-installed.txt"
INTERRUPTED = 130


def fingerprint() -> str:
    """Changes when the requirements do, or when the checkout is moved."""
    return hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()


def installed_extras() -> set[str] | None:
    """None unless the last installation finished and is still good."""
    words = STAMP.read_text(encoding="utf-8").split() if STAMP.exists() and PYTHON.exists() else []
    return set(words[1:]) if words[:1] == [fingerprint()] else None


def set_up(command: list[str], failure: str) -> None:
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit(failure)


def install(extras: set[str]) -> None:
    present = installed_extras()
    if present is not None and extras <= present:
        return
    print(f"Installing uombb and what it needs in {VENV}. This takes a minute or two.", file=sys.stderr)
    if not (PYTHON.exists() and STAMP.exists()):
        set_up(
            [sys.executable, "-m", "venv", str(VENV)],
            f"{VENV} could not be made. Check that the folder can be written to and, "
            "on Debian or Ubuntu, that the package python3-venv is installed.",
        )
    wanted = sorted(extras | (present or set()))
    project = f".[{','.join(wanted)}]" if wanted else "."
    quietly = ["--quiet", "--disable-pip-version-check", "--no-compile"]
    set_up(
        [str(PYTHON), "-m", "pip", "install", *quietly, "--editable", project],
        "The installation failed, for the reason above. Check the connection to the internet and run "
        f"this again. If it still fails, delete {VENV} first.",
    )
    if sys.dont_write_bytecode:
        # Python is set never to keep bytecode, and would otherwise compile SciPy afresh for every command.
        # Other packages' warnings about their own source are nothing to the user.
        quiet = os.environ | {"PYTHONWARNINGS": "ignore"}
        subprocess.call([str(PYTHON), "-m", "compileall", "-qq", "-j0", str(VENV), str(ROOT / "uombb")], env=quiet)
    STAMP.write_text(" ".join([fingerprint(), *wanted]), encoding="utf-8")


def main(arguments: list[str]) -> int:
    if not arguments:
        print(__doc__, file=sys.stderr)
        return 2
    command, *rest = arguments
    if command == "install":
        install(set(rest))
        return 0
    if command == "test":
        install({"test"})
        # A file's tests stay in one process, so that they start LibreOffice once between them.
        spread = ["-n", "auto", "--dist", "loadfile"]
        return subprocess.call([str(PYTHON), "-m", "pytest", *spread, *rest], cwd=ROOT)
    install(set())
    return subprocess.call([str(PYTHON), "-m", "uombb", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
