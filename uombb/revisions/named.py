"""A layout's formulas over the names of its fields, so that they read the same wherever the cells stand.

[n]  a field of the same block    [A.n]  one of block A    [results.used]  a whole column
[@used]  that column in this row  [@used-1]  in the row above  [results.used#1]  in its first row
"""

import re
from collections.abc import Callable

from uombb.common.cells import Address
from uombb.engine import Reference
from uombb.engine.tokens import read_reference, scan
from uombb.model.layout import Area, Layout, Placed, defined_name

# How an input is reached through the locked cells around it, which is the same for every input.
_TEXT_OR_DETOUR = re.compile(
    r'"(?:[^"]|"")*"|INDEX\(\[(?P<single>[^\]]+)\],1,2\)|INDEX\(\[(?P<column>[^\]]+)\],\[@#\]\+1'
    r"(?:,0|,1\):INDEX\(\[(?P=column)\],\[@#\]\+1,\d+)?\)"
)
# How N() of a cell that may be empty is written from layout 2.
_SUM_OF_ONE_CELL = re.compile(r"\bSUM\((\[@[^\]:]+\])\)")


class Namer:
    """`rename` gives the key by which to call a field, where that is not its own."""

    def __init__(self, layout: Layout, rename: Callable[[str], str] = str) -> None:
        self._layout, self._rename = layout, rename
        self._guarded = {layout.names[defined_name(key)]: key for key in layout.inputs}
        self._in_row = {(each.sheet, each.row): key for key, each in layout.inputs.items() if each.index is None}

    def formula(self, at: Placed) -> str:
        tokens = scan(at.formula)
        text = "".join(f"[{self._name(read_reference(t, at.sheet), at)}]" if t["reference"] else t[0] for t in tokens)

        def shorten(match: re.Match[str]) -> str:
            if match["column"]:
                return f"[@{self._within_table(match['column'], at)}]"
            return f"[{match['single']}]" if match["single"] else match[0]

        return _SUM_OF_ONE_CELL.sub(r"N(\1)", _TEXT_OR_DETOUR.sub(shorten, text))

    def key_of(self, placed: Placed) -> str:
        """A field's key, or that of the input which a reading cell reads."""
        return self._in_row[placed.sheet, placed.row] if placed.role == "reading" else placed.key

    def _name(self, reference: Reference, at: Placed) -> str:
        area = Area(*reference[:5])
        if key := self._guarded.get(area):
            typed = at.role == "reading" and key == self.key_of(at)
            return self._short(key, at) + (" as typed" if typed else "")
        first, last = self._field_at(area, area.top, area.left), self._field_at(area, area.bottom, area.right)
        if first is None and at.index is not None and area.sheet == at.sheet:
            # From a column's first cell, two rows above is the header.
            first, last = self._field_at(area, at.row, area.left), self._field_at(area, at.row, area.right)
        if first is None or last is None:
            return self._unkeyed(area)
        if first.role == "row_number":
            return "@#"
        if first.role == "reading" and area.top != area.bottom:
            return f"entries of {self._rename(self.key_of(first)).split('.')[0]}"
        name = self._short(self.key_of(first), at)
        if last.key != first.key:
            name += ":" + self._rename(last.key).rpartition(".")[2]
        return name if first.index is None else self._in_column(name, first.key, reference, at)

    def _unkeyed(self, area: Area) -> str:
        """Name cells that are no field's, such as the labels of the checks, by what they are and by their block."""
        first = self._layout.at(Address(area.sheet, area.top, area.left))
        if first is None:
            return str(area)
        block = self._rename(first.block)
        return (
            f"{first.role} column of {block}" if area.top != area.bottom else f"{first.role} of {first.label or block}"
        )

    def _field_at(self, area: Area, row: int, column: int) -> Placed | None:
        """What stands at a corner of an area. A guard row stands for the column that it guards."""
        found = self._layout.at(Address(area.sheet, row, column))
        if found and found.role == "guard":
            inner = (self._layout.at(Address(area.sheet, row + step, column)) for step in (1, -1))
            found = next((each for each in inner if each and each.index is not None), None)
        return found if found and (found.key or found.role in ("reading", "row_number")) else None

    def _in_column(self, name: str, key: str, reference: Reference, at: Placed) -> str:
        column = self._layout.area_of(key)
        first, last = reference.first_row - column.top, reference.last_row - column.top
        if at.index is not None and not reference.first_row_absolute and first == last:
            return f"@{self._within_table(name, at)}{f'{first - at.index:+}' if first != at.index else ''}"
        if first <= 0 and reference.last_row >= column.bottom:
            return name
        return f"{name}#{first + 1}" + (f"..{last + 1}" if last != first else "")

    def _short(self, key: str, at: Placed) -> str:
        own = self.key_of(at)
        block = self._rename(own).split(".")[0] if own else self._rename(at.block)
        return self._rename(key).removeprefix(f"{block}.")

    def _within_table(self, name: str, at: Placed) -> str:
        return name.removeprefix(self._rename(at.key).split(".")[1] + ".") if at.key else name
