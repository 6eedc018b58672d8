"""Reading a regulatory table, which is CSV with a row for each parameter."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from uombb.common.spelling import suggestion
from uombb.standards.revision import MOST_LIMITS, Limit
from uombb.standards.text import LONGEST_TEXT, fault, read_text, shown, tidied

_COLUMNS = tuple(column.name for column in fields(Limit))
_REGULATIONS = ("england", "eu")
_LOQ_OF = ("value", "level", "none")
_OTHER_SPELLINGS = (("^eu2020_", "eu_"), ("_u_percent$", "_target"), ("^(unit|remark)s$", r"\1"))
_FOR_THE_READER = re.compile(r"(^|_)(notes?|schedule|source|from)(_|$)")
_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,2})?"
_RANGE = re.compile(rf"({_NUMBER}) ?(?:to|-|–) ?({_NUMBER})")
_NOTHING = re.compile(r"[-–—]*|n/?a|null|nan", re.IGNORECASE)

_Row = Mapping[str, str]


def read_limits(path: Path, base: Sequence[Limit] = ()) -> tuple[Limit, ...]:
    """A whole table. Where it lacks a column that says how a value is applied, `base` is consulted."""
    rows = list(_rows(path))
    commas = any(re.fullmatch(r"\d*,\d+", text) for _, row in rows for text in row.values())
    known = {limit.parameter.lower(): limit for limit in base}
    limits: list[Limit] = []
    lines: dict[str, int] = {}
    for line, row in rows:
        name = row["parameter"].lower()
        try:
            limits.append(_Reading(row, known.get(name), commas).limit())
        except ValueError as error:
            raise fault(path, line, str(error)) from None
        if lines.setdefault(name, line) != line:
            raise fault(path, line, f"{shown(row['parameter'])} is also on line {lines[name]}. Keep one of the two.")
        if len(limits) > MOST_LIMITS:
            raise fault(path, line, f"a workbook has room for {MOST_LIMITS} parameters. Leave some out.")
    if not limits:
        raise fault(path, 1, "the table has headings and no rows. Give a row for each parameter.")
    return tuple(limits)


def _rows(path: Path) -> Iterator[tuple[int, _Row]]:
    """Each row below the headings, with its line. A title above them and empty rows are passed over."""
    lines = io.StringIO(read_text(path, "CSV")).readlines()
    first, delimiter = _find_headings(path, lines)
    reader = csv.reader(lines[first:], delimiter=delimiter, skipinitialspace=True, strict=True)
    line = first + 1
    try:
        headings = _headings(path, line, next(reader))
        line += 1
        for cells in reader:
            texts = [tidied(cell) for cell in cells]
            if any(texts) and not texts[0].startswith("#"):
                if any(texts[len(headings) :]) or any(t for h, t in zip(headings, texts, strict=False) if not h):
                    raise fault(
                        path, line, f"this row has a cell with no heading. Put text with '{delimiter}' in quotes."
                    )
                yield line, dict.fromkeys(headings, "") | dict(zip(headings, texts, strict=False))
            line = first + reader.line_num + 1
    except csv.Error as error:
        raise fault(path, line, f"this is not valid CSV ({error}). Look for a stray or missing quote.") from None


def _find_headings(path: Path, lines: Sequence[str]) -> tuple[int, str]:
    for index, line in enumerate(lines):
        for delimiter in ",;\t|":
            cells = [_heading(cell.strip().strip('"')) for cell in line.split(delimiter)]
            if "parameter" in cells and len(cells) > 1:
                return index, delimiter
    raise fault(path, 1, "there is no row of headings. It must start: parameter,unit,england_value,england_target")


def _heading(text: str) -> str:
    heading = re.sub(r"[\s_-]+", "_", text.strip().lower())
    for spelling, usual in _OTHER_SPELLINGS:
        heading = re.sub(spelling, usual, heading)
    return heading


def _headings(path: Path, line: int, cells: Sequence[str]) -> list[str]:
    headings = [_heading(cell) for cell in cells]
    for cell, heading in zip(cells, headings, strict=True):
        if heading and heading not in _COLUMNS and not _FOR_THE_READER.search(heading):
            remedy = "A column of your own must have the word 'note' in its heading."
            raise fault(path, line, f"{shown(cell)} is not a known column. {suggestion(heading, _COLUMNS)} {remedy}")
        if heading in _COLUMNS and headings.count(heading) > 1:
            raise fault(path, line, f"the column {heading} is there twice. Keep one of the two.")
    used = [each for each in _REGULATIONS if any(h in _COLUMNS and h.startswith(each) for h in headings)]
    needed = ["unit", *(f"{each}_{column}" for each in used or _REGULATIONS[:1] for column in ("value", "target"))]
    if missing := [column for column in needed if column not in headings]:
        raise fault(path, line, f"the headings lack {' and '.join(missing)}. Add what is missing.")
    return headings


class _Reading:
    """One row. `known` is the same parameter in the base table; `commas` is whether decimals have commas."""

    def __init__(self, row: _Row, known: Limit | None, commas: bool) -> None:
        self.row, self.known, self.commas = row, known, commas

    def limit(self) -> Limit:
        parameter, unit = self.text("parameter"), self.text("unit")
        if not parameter or not re.search(r"[^\W\d]", parameter) or re.search(r"[*?~]", parameter):
            raise self.refusal("parameter", "a name, without *, ? or ~")
        if not unit or re.fullmatch(_NUMBER, unit):
            raise self.refusal("unit", "the unit of the value, such as µg/l")
        lowest, highest = self.range()
        columns: dict[str, Any] = {}
        for each in _REGULATIONS:
            value = columns[f"{each}_value"] = self.value(f"{each}_value")
            columns[f"{each}_level"] = self.level(each, value, ranged=lowest is not None)
            columns[f"{each}_target"] = self.target(f"{each}_target", ranged=lowest is not None)
        species = self.known.species if self.known and "species" not in self.row else self.text("species")
        columns |= {"loq_of": self.loq_of(ranged=lowest is not None), "remark": self.text("remark")}
        columns["loosest_target"] = self.target("loosest_target", ranged=False)
        return Limit(parameter, unit, species, lowest=lowest, highest=highest, **columns)

    def refusal(self, column: str, wanted: str) -> ValueError:
        text = self.row.get(column)
        return ValueError(f"{column} is {shown(text) if text else 'empty'}. It must be {wanted}.")

    def text(self, column: str) -> str | None:
        text = self.row.get(column, "")
        if len(text) > LONGEST_TEXT:
            raise self.refusal(column, f"at most {LONGEST_TEXT} characters long")
        return text or None

    def number(self, column: str, text: str | None = None) -> float | None:
        text = self.row.get(column, "") if text is None else text
        if _NOTHING.fullmatch(text):
            return None
        if not re.fullmatch(_NUMBER, text, re.ASCII) or not 0 < float(text.replace(",", ".")) < 1e15:
            raise self.refusal(column, "a number above 0, with nothing beside it")
        if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text) and self.commas:
            raise self.refusal(column, "written so that thousands cannot be taken for decimals: 2500, or 2.5")
        return float(f"{float(text.replace(',', '.')):.15g}")

    def value(self, column: str) -> float | str | None:
        """A number, a range, or words where the law gives no number."""
        text = self.text(column) or ""
        if ends := _RANGE.fullmatch(text):
            return " to ".join(f"{self.number(column, end):.15g}" for end in ends.groups())
        return self.number(column) if re.search(r"\d|^#", text) or _NOTHING.fullmatch(text) else text

    def range(self) -> tuple[float | None, float | None]:
        typed = self.number("lowest"), self.number("highest")
        ranges = {} if typed == (None, None) else {typed: "lowest"}
        for column in (f"{each}_value" for each in _REGULATIONS):
            if ends := _RANGE.fullmatch(self.row.get(column, "")):
                ranges[self.number(column, ends[1]), self.number(column, ends[2])] = column
        if len(ranges) > 1:
            raise ValueError(f"{' and '.join(ranges.values())} give different ranges. A parameter has one range.")
        for (lowest, highest), column in ranges.items():
            if lowest is None or highest is None or lowest >= highest:
                raise ValueError(f"{column} gives no range. Give both its ends, the lower first.")
        return next(iter(ranges), (None, None))

    def level(self, regulation: str, value: float | str | None, *, ranged: bool) -> float | None:
        """The level of interest, which is the value unless the table or the base says otherwise."""
        column = f"{regulation}_level"
        level = self.number(column)
        if ranged and (level or isinstance(value, float)):
            raise self.refusal(column if level else f"{regulation}_value", "left empty where a range is given")
        if column not in self.row and self.known and value is not None and not ranged:
            old_value, level = getattr(self.known, f"{regulation}_value"), getattr(self.known, column)
            if level == old_value:
                level = None
            elif (old_value, self.known.unit) != (value, self.row["unit"]):
                raise ValueError(
                    f"{self.known.parameter} is not estimated at its value, and that value or its unit has changed. "
                    f"Add the column {column}, and give its level of interest there."
                )
        if level and isinstance(value, float) and level > value:
            raise self.refusal(column, f"at most the value, {value:g}, or empty where it is the value")
        return value if level is None and isinstance(value, float) else level

    def target(self, column: str, *, ranged: bool) -> float | None:
        if ranged:
            return self.number(column)
        target = self.number(column, self.row.get(column, "").removesuffix("%").strip())
        if target is not None and not 1 <= target <= 200:
            raise self.refusal(column, "U in per cent, from 1 to 200: write 25 for 25 %")
        return target

    def loq_of(self, *, ranged: bool) -> str:
        usual = self.known.loq_of if self.known and "loq_of" not in self.row else "none" if ranged else "value"
        word = self.row.get("loq_of", "").lower() or usual
        if word not in _LOQ_OF:
            raise self.refusal("loq_of", f"one of: {', '.join(_LOQ_OF)}")
        return word
