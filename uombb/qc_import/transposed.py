"""A table with a row for each determinand and a column for each sample or date, restated with a row for each result."""

from collections.abc import Sequence

from uombb.qc_import.headings import heading_key
from uombb.qc_import.names import is_determinand
from uombb.qc_import.vocabulary import HEADINGS, REMARKS, keys, words_of
from uombb.standards.revision import Revision
from uombb.tabular import limits
from uombb.tabular.dates import holds_dates
from uombb.tabular.numbers import is_number
from uombb.tabular.sections import Body, EmptyTableError, NumberedRow, Stacking
from uombb.tabular.shapes import Row, bare_unit, is_not_measured, texts_of
from uombb.tabular.sheets import RawSheet
from uombb.tabular.text import Cell, as_text
from uombb.tabular.units import split_heading

_OTHER_QUANTITIES = keys("other_quantities")
_OF_A_DETERMINAND = REMARKS.union(*(HEADINGS[role] for role in ("reference", "added", "half_width", "divisor")))
_OF_A_SAMPLE = REMARKS.union(
    *(HEADINGS[role] for role in ("date", "time", "type", "sample", "material", "lot", "batch", "analyst"))
)


def stacked(sheet: RawSheet, name: str, revision: Revision) -> list[Body]:
    """Return a sheet's one table. Each result has its row's labels, then its column's headings, then its value."""
    if not sheet.rows:
        raise EmptyTableError(f"{name} is empty. Export it again.")
    width = max(map(len, sheet.rows))
    rows = [
        NumberedRow(line, (*row, *[""] * (width - len(row)))) for line, row in zip(sheet.lines, sheet.rows, strict=True)
    ]
    top = next((place for place, row in enumerate(rows) if any(cell != "" for cell in row.cells[2:])), 0)
    first = next((place for place in range(top + 1, len(rows)) if _is_data(rows[place].cells, revision)), len(rows))
    headings, data = rows[top:first], rows[first:]
    samples = [at for at in range(1, width) if _is_sample(_column(headings, at), _column(data, at))]
    if not samples:
        raise EmptyTableError(f"{name} has no column of results under a sample or a date. Leave out --transpose.")
    labels = sorted({*range(width)} - {*samples})
    across = [row for row in headings if any(row.cells[at] != "" for at in samples)]
    limits.check_size(name, len(data) * len(samples), len(data) * len(samples) * (len(labels) + len(across) + 1))
    header = [*_label_headings(headings, data, labels, revision), *_row_headings(across, samples), "Result"]
    body = Body([(each,) if each else () for each in header], known=2, repeats=0, headings=headings, titles=rows[:top])
    sources = []
    for line, cells in data:
        for at in [at for at in samples if cells[at] != ""] or samples[:1]:
            body.rows.append((*(cells[label] for label in labels), *_column(across, at), cells[at]))
            body.lines.append(line)
            sources.append(at)
    body.stacking = Stacking(len(labels), sources)
    return [body]


def _column(rows: Sequence[NumberedRow], column: int) -> list[Cell]:
    return [row.cells[column] for row in rows]


def _is_result(cell: Cell) -> bool:
    return is_number(cell) or is_not_measured(cell)


def _is_data(row: Row, revision: Revision) -> bool:
    """Whether a row names a determinand or holds results. One of batch numbers or of dilutions is a heading."""
    texts = [*texts_of(row).values()]
    if not texts or heading_key(texts[0]) in _OF_A_SAMPLE:
        return False
    return any(map(_is_result, row[1:])) or (texts[0] == row[0] and is_determinand(texts[0], revision))


def _is_sample(headings: Sequence[Cell], cells: Sequence[Cell]) -> bool:
    """A column of limits or of certified values belongs to each determinand, and is of no sample."""
    texts = texts_of(headings).values()
    if any(
        heading_key(text) in _OF_A_DETERMINAND or not _OTHER_QUANTITIES.isdisjoint(words_of(text)) for text in texts
    ):
        return False
    return any(cell != "" for cell in headings) and any(map(_is_result, cells))


def _label_headings(
    headings: Sequence[NumberedRow], data: Sequence[NumberedRow], labels: Sequence[int], revision: Revision
) -> list[str]:
    """The lowest heading of each column of labels. The one that names most determinands is headed as that."""

    def own(column: int) -> str:
        texts = texts_of(_column(headings, column)).values()
        return next((text for text in reversed(texts) if heading_key(text) not in _OF_A_SAMPLE - REMARKS), "")

    def determinands(column: int) -> tuple[int, bool]:
        texts = [text for text in texts_of(_column(data, column)).values() if not bare_unit(text)]
        return sum(is_determinand(split_heading(text)[0], revision) for text in texts), bool(texts)

    found = {column: own(column) for column in labels}
    if {*HEADINGS["determinand"]}.isdisjoint(map(heading_key, found.values())):
        found[max(labels, key=determinands)] = "Determinand"
    return [*found.values()]


def _row_headings(across: Sequence[NumberedRow], samples: Sequence[int]) -> list[str]:
    """What each row of headings says of the samples: by its label, or else by what it holds."""
    found = []
    for _, cells in across:
        labels = [text for text in texts_of(cells[: samples[0]]).values() if heading_key(text) in _OF_A_SAMPLE]
        values = [cells[at] for at in samples if cells[at] != ""]
        is_alone = len(texts_of(cells[: samples[0]])) == 1
        if labels and (is_alone or heading_key(labels[0]) not in REMARKS):
            found.append(labels[0])
        elif holds_dates(values):
            found.append(as_text(cells[0]) if is_alone and "date" in words_of(as_text(cells[0])) else "Date")
        else:
            found.append("Sample")
    return found
