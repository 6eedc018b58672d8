"""Findings on the rows of a register."""

from uombb.common.cells import cell_name
from uombb.register.table import ROWS, Line, Register
from uombb.verification.codes import finding
from uombb.verification.findings import Finding


def at_row(
    register: Register,
    line: Line,
    column: str,
    code: str,
    words: str,
    *,
    expected: str | None = None,
    found: str | None = None,
) -> Finding:
    """A finding at one cell of a row. `words` follow the row's name."""
    layout = register.issued.layout
    key = ROWS + column if ROWS + column in layout.fields else layout.headline.results["U"]
    placed = layout.field(key)
    return finding(
        code,
        f"Row {line.name} {words}",
        sheet=placed.sheet,
        cell=cell_name(line.sheet_row, placed.column),
        block=next(block.name for block in layout.blocks if block.key == placed.block),
        expected=expected,
        found=found,
    )
