"""Turning the names in a formula into cell references, and holding it to the rules for formulas."""

import re
from collections.abc import Sequence
from dataclasses import replace

from uombb.common.cells import column_letters, quote_sheet
from uombb.common.errors import DefinitionError
from uombb.model.canvas import Canvas
from uombb.model.definition import INVALID
from uombb.model.layout import Area, Placed
from uombb.model.phrases import quoted

LONGEST_FORMULA = 440
LONGEST_SENTENCE_FORMULA = 1000
"""Both are in characters, less the names of sheets."""

LONGEST_STRING = 255

PORTABLE_FUNCTIONS = frozenset(
    """ABS AND AVERAGE CHAR CHIINV CHOOSE COUNT COUNTA COUNTBLANK COUNTIF DATE DAY DEVSQ EDATE EXP FDIST FIND
    FINV FIXED FREQUENCY IF IFERROR INDEX INT ISERROR ISNUMBER ISTEXT LARGE LEFT LEN LN LOG10 LOWER MATCH MAX
    MID MIN MOD MONTH N NORMSINV NOT OR RIGHT ROUND ROUNDUP SIGN SMALL SQRT STDEV SUBSTITUTE SUM
    SUMPRODUCT SUMSQ TDIST TINV TRIM VAR YEAR""".split()  # noqa: SIM905
)
"""Functions that Excel 2010, LibreOffice and Google Sheets share, none of them volatile."""

_STRING = r'"(?:[^"]|"")*"'
_STRING_OR_NAME = re.compile(_STRING + r"|\[([^\]]+)\]")
_SHEET_OR_ROW_END = re.compile(r"'[^']*'!|\w+!|:INDEX\([^()]*\)")
_N_IN_ROW = re.compile(r"\bN\(\[@(?P<name>[\w.]+)(?P<up>-\d+)?\]\)")
_NAME = re.compile(
    r"(?P<mode>[@!]?)(?P<name>#|[\w.]+)(?::(?P<last>\w+))?(?:#(?P<nth>\d+))?(?:-(?P<up>\d+))?(?:=(?P<code>\S+))?"
)


class Resolver:
    """Knows where every field of a workbook stands."""

    def __init__(self, canvases: Sequence[Canvas]) -> None:
        self._runs: dict[str, list[Placed]] = {}
        for placed in (placed for canvas in canvases for placed in canvas.cells if placed.key):
            if placed.key in self._runs and not placed.index:
                raise DefinitionError(f"Two fields have the key {placed.key}.")
            self._runs.setdefault(placed.key, []).append(placed)
        self._guarded = {key: area for canvas in canvases for key, area in canvas.guarded.items()}
        self._readings = {key: cell for canvas in canvases for key, cell in canvas.readings.items()}
        self._row_numbers = {key: column for canvas in canvases for key, column in canvas.row_numbers.items()}
        self._ranges = {name: area for canvas in canvases for name, area in canvas.ranges.items()}
        self._anchors = {name: area for canvas in canvases for name, area in canvas.anchors.items()}

    def resolve(self, placed: Placed, table: str) -> Placed:
        """The cell with its formula in A1 form. `table` is the key of the table that it is in, if any."""
        if placed.link:
            return replace(placed, link=str(self._anchors[placed.link]))
        if not placed.formula:
            return placed

        def substitute(match: re.Match[str]) -> str:
            return self._expand(match[1], placed, table) if match[1] else match[0]

        def safe_when_empty(match: re.Match[str]) -> str:
            """Gnumeric's N gives an error for an empty cell, such as an input or a guard. SUM gives the same as N."""
            may_be_empty = match["up"] or self._find(match["name"], placed, table).input
            return f"SUM{match[0].removeprefix('N')}" if may_be_empty else match[0]

        try:
            formula = _STRING_OR_NAME.sub(substitute, _N_IN_ROW.sub(safe_when_empty, placed.formula))
            _check_rules(formula, LONGEST_SENTENCE_FORMULA if placed.shows == "prose" else LONGEST_FORMULA)
        except DefinitionError as error:
            raise DefinitionError(f"{placed.key or placed.label or placed.address}: {error}") from None
        return replace(placed, formula=formula)

    def _expand(self, text: str, at: Placed, table: str) -> str:
        parts = _NAME.fullmatch(text)
        if not parts:
            raise DefinitionError(f"[{text}] is not a name.")
        name = parts["name"]
        if name == "#":
            return self._row_number(at, table)
        if name in self._ranges:
            return _refer(self._ranges[name], at)
        if name.rpartition(".")[2] == INVALID:
            return self._count_invalid(name.rpartition(".")[0] or at.block, at)
        target = self._find(name, at, table)
        if parts["mode"] == "@":
            last = self._find(parts["last"], at, table) if parts["last"] else target
            reference = self._in_row(target, last, int(parts["up"] or 0), at, table)
        elif target.index is not None:
            reference = self._in_column(target, int(parts["nth"] or 0), at)
        elif target.key in self._readings and parts["mode"] != "!":
            reference = _refer(self._readings[target.key].area, at)
        elif target.input:
            reference = f"INDEX({_refer(self._guarded[target.key], at)},1,2)"
        else:
            reference = _refer(target.area, at)
        return f"{reference}={_label_of(target, parts['code'])}" if parts["code"] else reference

    def _find(self, name: str, at: Placed, table: str) -> Placed:
        for key in (f"{table}.{name}", f"{at.block}.{name}", name):
            if key in self._runs:
                return self._runs[key][0]
        raise DefinitionError(f"there is no field named {name}.")

    def _row_number(self, at: Placed, table: str) -> str:
        if table not in self._row_numbers:
            raise DefinitionError("it needs a row number, and is not in a numbered table.")
        return f"${column_letters(self._row_numbers[table])}{at.row}"

    def _in_row(self, first: Placed, last: Placed, up: int, at: Placed, table: str) -> str:
        if not table or first.index is None or (up and first.input):
            raise DefinitionError(f"{first.key} cannot be read by row from here.")
        if not first.input:
            row = first.row + (at.index or 0) - up
            cells = Area(first.sheet, row, first.column, row, last.column)
            return cells.cells if first.sheet == at.sheet else f"{quote_sheet(first.sheet)}!{cells.cells}"
        # Through the guard rows, which cannot be moved, so that cut and paste leaves the formula as it is.
        area = replace(self._guarded[first.key], right=last.column)
        index = f"INDEX({_refer(area, at)},{self._row_number(at, table)}+1"
        if last is first:
            return f"{index})"
        # From one end to the other, since Gnumeric does not take column 0 for a whole row.
        return f"{index},1):{index},{last.column - first.column + 1})"

    def _in_column(self, target: Placed, nth: int, at: Placed) -> str:
        rows = replace(target.area, bottom=self._runs[target.key][-1].area.bottom)
        if not nth:
            return _refer(self._guarded.get(target.key, rows), at)
        if target.input:
            return f"INDEX({_refer(self._guarded[target.key], at)},{nth + 1})"
        return _refer(replace(rows, top=rows.top + nth - 1, bottom=rows.top + nth - 1), at)

    def _count_invalid(self, block: str, at: Placed) -> str:
        readings = [placed for placed in self._readings.values() if placed.block == block]
        if not readings:
            raise DefinitionError(f"block {block} has no single numbers or choices to be invalid.")
        area = replace(readings[0].area, bottom=readings[-1].row)
        return f"COUNTIF({_refer(area, at)},{quoted(INVALID)})"


def _refer(area: Area, at: Placed) -> str:
    """A reference from `at`, with dollar signs only where it must hold still down a column."""
    text = area.absolute if at.index is not None else area.cells
    return text if area.sheet == at.sheet else str(area).replace(area.absolute, text)


def _label_of(target: Placed, code: str) -> str:
    for option in target.input.options if target.input else ():
        if code in (option.code, option.label):
            return quoted(option.label)
    raise DefinitionError(f"{target.key} has no option {code}.")


def _check_rules(formula: str, longest: int) -> None:
    if (length := len(_SHEET_OR_ROW_END.sub("", formula))) > longest:
        raise DefinitionError(f"its formula has {length} characters; split it. {formula}")
    if any(len(text) - 2 > LONGEST_STRING for text in re.findall(_STRING, formula)):
        raise DefinitionError(f"Excel refuses text of over {LONGEST_STRING} characters in a formula.")
    code = re.sub(_STRING, "", formula)
    if foreign := set(re.findall(r"([A-Za-z][\w.]*)\(", code)) - PORTABLE_FUNCTIONS:
        raise DefinitionError(f"{', '.join(sorted(foreign))} is not among the portable functions.")
    if "{" in code or code.count("(") != code.count(")"):
        raise DefinitionError(f"its formula holds an array or unbalanced brackets. {formula}")
