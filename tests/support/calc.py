"""Working in real LibreOffice as a user does. Tests that use this carry the marker `uno`.

    [outcomes] = run([Job(template, filled, [type_in("bias", "C5", "2.43"), read("Start", "D9")])])

Starting LibreOffice takes most of the time, so give one call all the jobs. Each file is recalculated as it
opens. What is typed is read as in an English locale, and does not pass through the cell's validation.
"""

import json
import secrets
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from tests.support.paths import UNO_PYTHON
from uombb.common import libreoffice
from uombb.common.cells import CellError, Value

DRIVER = Path(__file__).with_name("calc_driver.py")


class Job(NamedTuple):
    """Open `source`, take the steps, and save as .xlsx at `target`, unless that is None."""

    source: Path
    target: Path | None
    steps: list[dict]


class Outcome(NamedTuple):
    """What came of one step. Only `read` gives a value, its text as shown, and a formula."""

    refused: bool = False
    value: Value = None
    text: str = ""
    formula: str | None = None


def type_in(sheet, cell, text):
    return {"action": "type_in", "sheet": sheet, "cell": cell, "text": str(text)}


def clear(sheet, cells):
    return {"action": "command", "sheet": sheet, "cells": cells, "name": "ClearContents"}


def cut_and_paste(sheet, cells, to, to_sheet=None):
    return {
        "action": "cut_and_paste",
        "sheet": sheet,
        "cells": cells,
        "to": to,
        "to_sheet": to_sheet or sheet,
    }


def paste_values(sheet, cells, to, to_sheet=None, from_file=None):
    """Copy `cells`, from the job's own file or from another, and paste only their values."""
    origin = from_file and str(Path(from_file).resolve())
    return cut_and_paste(sheet, cells, to, to_sheet) | {"action": "paste_values", "from_file": origin}


def unprotect(sheet=None, password=""):
    """Unprotect a sheet, or without one the workbook's structure."""
    return {"action": "unprotect", "sheet": sheet, "password": password}


def insert_rows(sheet, rows):
    """Insert rows so that they become `rows`, such as 5 or "5:7"."""
    return _on_lines("InsertRowsBefore", sheet, rows)


def delete_rows(sheet, rows):
    return _on_lines("DeleteRows", sheet, rows)


def insert_columns(sheet, columns):
    """Insert columns so that they become `columns`, such as "C" or "C:D"."""
    return _on_lines("InsertColumnsBefore", sheet, columns)


def delete_columns(sheet, columns):
    return _on_lines("DeleteColumns", sheet, columns)


def rename_sheet(sheet, name):
    return {"action": "rename_sheet", "sheet": sheet, "name": name}


def read(sheet, cell):
    return {"action": "read", "sheet": sheet, "cell": cell}


def run(jobs, timeout=180):
    """For each job, the outcome of each of its steps. A job can open what an earlier one saved."""
    pipe = f"uombb-{secrets.token_hex(8)}"
    request = [
        {
            "source": str(Path(job.source).resolve()),
            "target": job.target and str(Path(job.target).resolve()),
            "steps": job.steps,
        }
        for job in jobs
    ]
    with (
        tempfile.TemporaryDirectory(prefix="uombb-", ignore_cleanup_errors=True) as scratch,
        libreoffice.started([f"--accept=pipe,name={pipe};urp;"], Path(scratch)) as office,
    ):
        done = subprocess.run(
            [UNO_PYTHON, "-I", DRIVER, pipe],
            input=json.dumps(request),
            capture_output=True,
            encoding="utf-8",
            timeout=timeout,
            check=False,
        )
        if done.returncode:
            raise RuntimeError(f"LibreOffice could not be driven:\n{done.stderr}")
        office.wait(timeout)
    return [[_outcome(**fields) for fields in job] for job in json.loads(done.stdout)]


def _on_lines(command, sheet, lines):
    span = str(lines) if ":" in str(lines) else f"{lines}:{lines}"
    return {"action": "command", "sheet": sheet, "cells": span, "name": command}


def _outcome(error=False, **fields):
    outcome = Outcome(**fields)
    return outcome._replace(value=CellError(outcome.text)) if error else outcome
