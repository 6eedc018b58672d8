"""What a formula means wherever it stands, and a cheap way to recognise it in the next row."""

from collections.abc import Hashable

from uombb.common.cells import Formula
from uombb.engine.limits import MAX_FORMULA_LENGTH, Failure, Refusal, TextCache
from uombb.engine.parsing import Parsed, parse
from uombb.engine.tokens import LAST_ROW, Token, scan


class Relative:
    """One formula's meaning, with its spelling in the other rows of its column."""

    __slots__ = ("_highest", "_lowest", "_offsets", "_pieces", "_template", "key", "parsed", "size", "text")

    def __init__(self, formula: Formula, sheet: str) -> None:
        self.text = formula.text
        self.parsed: Parsed | Failure
        self.size = 1
        try:
            if len(self.text) > MAX_FORMULA_LENGTH:
                raise Refusal("limit", f"the formula is longer than {MAX_FORMULA_LENGTH:,} characters")
            tokens = list(scan(self.text))
            self.size = len(tokens)
            self.parsed = parse(tokens, formula, sheet)
            self.key = repr(self.parsed.tree)
        except Refusal as refusal:
            tokens = []
            self.parsed = refusal.failure
            self.key = "?" + self.text
        self._learn_spelling(tokens, formula.row)

    def _learn_spelling(self, tokens: list[Token], row: int) -> None:
        """Cut the text at each relative row number."""
        self._pieces: list[str] = []
        offsets: list[int] = []
        done = 0
        for token in tokens:
            for start, end in _row_numbers(token) if token.lastgroup == "reference" else ():
                if self.text[start] != "$":
                    self._pieces.append(self.text[done:start])
                    offsets.append(int(self.text[start:end]) - row)
                    done = end
        self._pieces.append(self.text[done:])
        self._offsets = list(dict.fromkeys(offsets)) or [0]
        self._lowest, self._highest = 1 - min(self._offsets), LAST_ROW - max(self._offsets)
        self._template = ""
        if len(self._offsets) > 1:
            places = {offset: f"{{{place}}}" for place, offset in enumerate(self._offsets)}
            fields = [*(places[offset] for offset in offsets), ""]
            pieces = (piece.replace("{", "{{").replace("}", "}}") for piece in self._pieces)
            self._template = "".join(piece + field for piece, field in zip(pieces, fields, strict=True))

    def reads(self, text: str, row: int) -> bool:
        """Whether `text` is this formula, moved to `row` of the same column."""
        if not self._lowest <= row <= self._highest:
            return False
        if self._template:
            return text == self._template.format(*[row + offset for offset in self._offsets])
        return text == str(row + self._offsets[0]).join(self._pieces)


def _row_numbers(token: Token) -> list[tuple[int, int]]:
    if token["rows"]:
        start, end = token.span("rows")
        colon = start + token["rows"].index(":")
        return [(start, colon), (colon + 1, end)]
    return [token.span(group) for group in ("row", "to_row") if token[group]]


_KNOWN: TextCache[tuple[Formula, str], Relative] = TextCache()
_LATEST: TextCache[tuple[str, int], Relative] = TextCache()


def relative(formula: Formula, sheet: str) -> Relative:
    """The meaning of a formula, parsed only if it is neither known nor the last one of its column, moved."""
    text, row, column = formula
    latest = _LATEST.get((sheet, column))
    if latest is not None and latest.reads(text, row):
        return latest
    found = _KNOWN.get((formula, sheet)) or _KNOWN.put((formula, sheet), Relative(formula, sheet), len(text))
    return _LATEST.put((sheet, column), found, len(text))


def canonical(formula: Formula, sheet: str) -> Hashable:
    """A value that two formulas share exactly when they are the same relative formula, however spelt.

    Text that cannot be parsed, or is past a limit, is equal only to the same text.
    """
    return relative(formula, sheet).key
