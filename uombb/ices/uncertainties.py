"""Adding each result's expanded uncertainty to a file for the ICES database (OSPAR JAMP, paragraphs 28 and 29)."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from uombb.common.errors import UombbError
from uombb.common.files import PathLike, as_paths, check_destination, whole_file
from uombb.common.wording import counted
from uombb.ices.estimates import CODES, OsparEstimate, choose, estimate_in
from uombb.ices.results_file import REQUIRED, Record, ResultsFile, heading_keys, open_results, text_of
from uombb.reference.ospar import expanded_uncertainty, three_figures
from uombb.standards.revision import Revision
from uombb.tabular.numbers import Decimal, Numbers, numbers_in
from uombb.tabular.table import DataTable
from uombb.tabular.text import fold, quoted
from uombb.verification.batch.running import Settings, verify_paths

EXPANDED = "U2"
"""ICES's code for an expanded uncertainty with k = 2, in the units of the value."""

_WRITTEN = ("uncrt", "metcu")
_NOTHING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "\\n", "-")
_SHAPES = str.maketrans("23456789", "11111111")
_MOST_SHAPES, _MOST_NAMED = 10_000, 8


@dataclass(frozen=True)
class AddedUncertainties:
    """What became of a file's rows of results. Each is counted once."""

    path: Path
    added: int
    replaced: int
    kept: int
    not_numbers: int
    not_covered: int
    notes: tuple[str, ...]

    def lines(self) -> list[str]:
        counts = {
            "given an uncertainty": self.added,
            "given one in place of their own": self.replaced,
            "kept their own uncertainty": self.kept,
            "left alone, since the value is not a number": self.not_numbers,
            "left alone, since no workbook covers them": self.not_covered,
        }
        rows = [f"{count:>9,} {what}" for what, count in counts.items() if count]
        return [f"{self.path}: {counted(sum(counts.values()), 'result')}", *rows, *self.notes]


def add_uncertainties(
    results: PathLike,
    workbooks: PathLike | Iterable[PathLike],
    out: PathLike,
    *,
    replace: bool = False,
    convert: bool = False,
    decimal: Decimal | None = None,
    revisions: Sequence[Revision] = (),
    force: bool = False,
) -> AddedUncertainties:
    """Copy a file of results, with `uncrt` and `metcu` filled from ospar workbooks and all else as it was.

    An uncertainty that is already there stays, unless `replace` is set. A row in other units than its workbook is
    refused, unless `convert` is set and the conversion is exact.
    """
    paths = as_paths(workbooks)
    if not paths:
        raise UombbError("Give at least one ospar workbook.")
    file = open_results(Path(results))
    check_destination(Path(out), force=force, inputs=[file.path, *paths])
    estimates = [estimate_in(each) for each in verify_paths(paths, Settings(revisions=tuple(revisions)), jobs=1)]
    check_destination(Path(out), force=force, inputs=[Path(each.path) for each in estimates])
    _check_headings(file, estimates)
    filler = _Filler(file, estimates, _how_numbers_are_written(file, decimal), replace=replace, convert=convert)
    with whole_file(Path(out), force=force) as partial, file.writer(partial) as writer:
        writer.writelines(filler.lines())
        return filler.summary(Path(out))


def _check_headings(file: ResultsFile, estimates: Sequence[OsparEstimate]) -> None:
    for column in (*REQUIRED, *CODES, *_WRITTEN):
        if file.headings.count(column) > 1:
            raise UombbError(f"{file.path} has more than one column '{column}'. Rename or remove all but one.")
    for estimate in estimates:
        for column in estimate.codes.keys() - file.headings:
            raise UombbError(
                f"{estimate.path} covers only rows whose {column} is {quoted(estimate.codes[column])}, and "
                f"{file.path} has no such column. Add it, or clear that code on the workbook's sheet 'start'."
            )


def _how_numbers_are_written(file: ResultsFile, decimal: Decimal | None) -> Numbers:
    """The decimal mark, judged from one number of each shape in the whole file."""
    columns = [file.headings.index(name) for name in ("value", "detli", "uncrt") if name in file.headings]
    shapes: dict[str, tuple[int, str]] = {}
    for line, cells, _ in () if decimal else file.records():
        for column in columns:
            if line > file.heading_line and column < len(cells) and len(shapes) < _MOST_SHAPES:
                shapes.setdefault(cells[column].translate(_SHAPES), (line, cells[column]))
    rows = [(text_of(cell),) for _, cell in shapes.values()]
    lines = [line for line, _ in shapes.values()]
    return numbers_in(DataTable(str(file.path), "", "", file.delimiter, ("value",), rows, lines, ()), [0], decimal)


class _Filler:
    """Turns each row into its line of the new file, and keeps count."""

    def __init__(
        self, file: ResultsFile, estimates: Sequence[OsparEstimate], numbers: Numbers, *, replace: bool, convert: bool
    ) -> None:
        self.file, self.estimates, self.numbers = file, estimates, numbers
        self.replace, self.convert = replace, convert
        self.new = [name for name in _WRITTEN if name not in file.headings]
        self.at = {name: place for place, name in enumerate([*file.headings, *self.new])}
        self.codes = [name for name in CODES if name in self.at]
        self.first: tuple[int, int] | None = None
        self.counts: Counter[str] = Counter()
        self.examples: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self.covering: dict[tuple[str, ...], list[OsparEstimate]] = {}
        self.chosen: dict[tuple[str, ...], tuple[OsparEstimate, float]] = {}

    def lines(self) -> Iterator[str]:
        for record in self.file.records():
            if record.line >= self.file.heading_line and len(record.cells) > 1:
                self._complete(record)
            yield self.file.delimiter.join(record.cells) + record.ending

    def _complete(self, record: Record) -> None:
        cells, width = record.cells, len(self.file.headings)
        if len(cells) != width and not any(map(text_of, cells)):
            return
        if self._is_heading(record):
            cells[width:width] = [_quoted_like(cells[self.at["param"]], name) for name in self.new]
            return
        self._check_width(record)
        if self.new:
            cells += [""] * (width - len(cells))
            cells[width:width] = [""] * len(self.new)
        if self._text(cells, "param"):
            self.counts[self._fill(record)] += 1

    def _is_heading(self, record: Record) -> bool:
        if "munit" not in "".join(record.cells).lower():
            return False
        keys = heading_keys(record.cells)
        if set(REQUIRED) <= set(keys) and keys != self.file.headings:
            raise UombbError(
                f"{self.file.path}, row {record.line}: these headings differ from those in row "
                f"{self.file.heading_line}. Save each table as a file of its own."
            )
        return keys == self.file.headings

    def _check_width(self, record: Record) -> None:
        """A separator within a value moves the rest of its row, though every row may end with spare ones."""
        cells, width = record.cells, len(self.file.headings)
        if len(cells) < width:
            return
        row = (len(cells), record.line)
        self.first = self.first or row
        if len(cells) != self.first[0] or any(map(text_of, cells[width:])):
            count, line = row if len(cells) >= self.first[0] else self.first
            raise UombbError(
                f"{self.file.path}, row {line} has {count} values under {width} headings. A value may hold the "
                f"separator {self.file.delimiter!r}. Put that value in double quotes."
            )

    def _text(self, cells: list[str], column: str) -> str:
        return text_of(cells[self.at[column]]) if self.at.get(column, len(cells)) < len(cells) else ""

    def _fill(self, record: Record) -> str:
        """Fill one row of results if it can be, and say what became of it."""
        cells = record.cells
        codes = tuple(self._text(cells, column) for column in self.codes)
        if codes not in self.covering:
            row = dict(zip(self.codes, codes, strict=True))
            self.covering[codes] = [each for each in self.estimates if each.covers(row)]
        if not self.covering[codes]:
            return "not_covered"
        has_own = self._text(cells, "uncrt").lower() not in _NOTHING
        if has_own and not self.replace:
            return "kept"
        value = self.numbers.read(self._text(cells, "value"))
        if value is None:
            self._note("not_numbers", str(record.line))
            return "not_numbers"
        key = (*codes, self._text(cells, "munit"))
        if key not in self.chosen:
            place = f"{self.file.path}, row {record.line}"
            self.chosen[key] = choose(self.covering[codes], key[-1], place, convert=self.convert)
        estimate, d = self.chosen[key]
        self._write(cells, expanded_uncertainty(value, d, estimate.v_pct))
        if self._text(cells, "qflag"):
            self._note("flagged", str(record.line))
        return "replaced" if has_own else "added"

    def _write(self, cells: list[str], uncertainty: float) -> None:
        value, text = cells[self.at["value"]], f"{three_figures(uncertainty):f}"
        if "," in self.numbers.marks and ("." not in self.numbers.marks or "," in value):
            text = text.replace(".", ",")
        cells += [""] * (max(self.at[name] for name in _WRITTEN) + 1 - len(cells))
        cells[self.at["uncrt"]] = f'"{text}"' if self.file.delimiter in text else _quoted_like(value, text)
        cells[self.at["metcu"]] = _quoted_like(cells[self.at["param"]], EXPANDED)

    def _note(self, topic: str, example: str) -> None:
        if len(self.examples[topic]) <= _MOST_NAMED:
            self.examples[topic][example] = None

    def summary(self, out: Path) -> AddedUncertainties:
        if not self.covering:
            raise UombbError(f"{self.file.path} has headings, and no results. Export it again.")
        if not any(self.covering.values()):
            raise self._no_match(self.estimates[0])
        names = ("added", "replaced", "kept", "not_numbers", "not_covered")
        return AddedUncertainties(out, **{name: self.counts[name] for name in names}, notes=tuple(self._notes()))

    def _no_match(self, estimate: OsparEstimate) -> UombbError:
        rows = [dict(zip(self.codes, codes, strict=True)) for codes in self.covering]
        near = [row for row in rows if fold(row["param"]) == fold(estimate.codes["param"])] or rows
        found = _listed("/".join(row[column] for column in estimate.codes) for row in near)
        return UombbError(
            f"No row of {self.file.path} is covered. {estimate.path} is for {'/'.join(estimate.codes.values())} "
            f"({'/'.join(estimate.codes)}), and the file has {found}. Check the codes on the workbook's sheet 'start'."
        )

    def _notes(self) -> Iterator[str]:
        if uncovered := _listed(codes[0] for codes, found in self.covering.items() if not found):
            yield f"Parameters with rows that no workbook covers: {uncovered}."
        if rows := _listed(self.examples["not_numbers"]):
            yield f"Rows whose value is not a number: {rows}."
        if rows := _listed(self.examples["flagged"]):
            yield f"Rows with a qflag, where U was worked out at the value as it stands: {rows}."
        for estimate in self.estimates:
            if not any(estimate in found for found in self.covering.values()):
                yield f"{estimate.path} covers no row."
            elif estimate.compliance != "met":
                yield f"{estimate.path} is sound, but its checks are not all met. See its sheet 'start'."
            yield from (f"To review in {estimate.path}: {item}" for item in estimate.to_review)
            for place, column in enumerate(self.codes):
                used = {fold(key[place]): key[place] for key, (each, _) in self.chosen.items() if each is estimate}
                if len(used) > 1 and column != "myear":
                    names = _listed(map(quoted, used.values()))
                    yield f"{estimate.path} was applied to more than one {column}: {names}."


def _quoted_like(cell: str, text: str) -> str:
    return f'"{text}"' if cell.lstrip(" \ufeff").startswith('"') else text


def _listed(items: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(items))
    return ", ".join(distinct[:_MOST_NAMED]) + (" and more" if len(distinct) > _MOST_NAMED else "")
