"""A register as CSV or as a DataFrame, with the reference's figures unrounded."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from uombb.common.files import PathLike, check_destination, write_whole
from uombb.reference.cells.entries import number
from uombb.register.loading import open_register
from uombb.register.table import Line, Register
from uombb.report.spreadsheet import csv_bytes
from uombb.standards.revision import Revision

if TYPE_CHECKING:
    from pandas import DataFrame

_DATES = ("applies_from", "applies_to", "data_to")
_WORDS = (
    *("laboratory", "determinand", "matrix", "range", "units", "basis", "U_units", "parameter", "regulation"),
    *("target_is", "U_verdict", "loq_verdict", "verdict", "precision_route", "bias_route", "reason"),
    *("source", "sha256", "remark", "source_verdict", "objections"),
)
COLUMNS = (
    *("number", "laboratory", "determinand", "matrix", "range", "units", "basis", "U", "U_units"),
    *("k", "confidence_pct", "loq", "loq_factor", "absolute_up_to", "U_low_derived"),
    *("applies_from", "applies_to", "current", "parameter", "regulation", "pcv", "level_of_interest"),
    *("target", "target_is", "share_of_target_pct", "U_verdict", "greatest_loq", "loq_verdict", "verdict"),
    *("u_rw", "u_b", "u_c"),
    *("level", "precision_route", "u_control", "u_range", "u_batch", "df_precision"),
    *("bias_route", "bias", "u_mean", "u_reference", "df_bias", "u_further"),
    *("reason", "data_to", "source", "sha256", "remark"),
    *("source_verdict", "to_review", "objections", "low_range_only", "low_sd", "per_cent_from"),
)
_FIGURES = {
    **{key: key for key in ("U", "u_rw", "u_b", "u_c", "pcv", "greatest_loq", "per_cent_from")},
    "to_review": "review",
    "k": "k_used",
    "confidence_pct": "confidence",
    "absolute_up_to": "low_limit",
    "U_low_derived": "low_u",
    "level_of_interest": "level_used",
    "target": "target_used",
    "share_of_target_pct": "share",
}
_VERDICTS = {"U_verdict": "u_verdict", "loq_verdict": "loq_verdict", "verdict": "verdict", "source_verdict": "data"}


def _record(register: Register, line: Line) -> list[object]:
    cells, limit = line.calculated, line.row.asked.limit
    record = {
        **line.row.entries,
        **{name: number(cells.get(key)) for name, key in _FIGURES.items()},
        **{name: str(cells[key]).replace(" ", "_") for name, key in _VERDICTS.items()},
        "number": line.number,
        "laboratory": register.laboratory or None,
        "units": line.units or None,
        "U_units": (line.u_units or None) if line.row.estimate else None,
        "current": line.current,
        "low_range_only": line.row.low_range_only,
        "regulation": line.row.regime if limit else None,
        "target_is": cells.get("target_is"),
    }
    return [record.get(column) for column in COLUMNS]


def _records(path: PathLike, revisions: Sequence[Revision]) -> list[list[object]]:
    register = open_register(path, revisions)
    return [_record(register, line) for line in register.lines]


def register_csv(path: PathLike, *, revisions: Sequence[Revision] = ()) -> bytes:
    """Return the rows of a determinands workbook, which must pass verification, as CSV in UTF-8."""
    return csv_bytes([COLUMNS, *_records(path, revisions)])


def export_register(path: PathLike, out: PathLike, *, revisions: Sequence[Revision] = (), force: bool = False) -> Path:
    """Write the rows of a determinands workbook, which must pass verification, as CSV."""
    check_destination(Path(out), force=force, inputs=[Path(path)])
    return write_whole(Path(out), register_csv(path, revisions=revisions), force=force)


def register_frame(path: PathLike, *, revisions: Sequence[Revision] = ()) -> "DataFrame":
    """The rows of a determinands workbook, which must pass verification. Each column's type is always the same."""
    import pandas as pd

    types = {
        **dict.fromkeys(COLUMNS, "float64"),
        **dict.fromkeys(_WORDS, "string"),
        **dict.fromkeys(_DATES, "datetime64[s]"),
        "number": "int64",
        "current": "bool",
        "low_range_only": "bool",
    }
    return pd.DataFrame(_records(path, revisions), columns=list(COLUMNS)).astype(types)
