"""From formula text to a tree, with the Parser of `formulas`.

The Parser is given only the shape of one pair of brackets at a time, such as `F(0>0,0,0)`. So most formulas share
their parses, and its slow patterns never meet a file's text.
"""

from collections.abc import Iterator
from functools import cache
from math import isfinite
from typing import Any, NamedTuple

from uombb.common.cells import CellError, Formula, Value
from uombb.engine.library import load
from uombb.engine.limits import MAX_NESTING, Refusal, TextCache
from uombb.engine.tokens import Token, book_and_sheet, function_name, read_reference
from uombb.engine.tree import Array, Call, DefinedName, Edge, LiteralValue, Node, Span
from uombb.engine.values import REF, fifteen_digits

_OPERAND = "0"
_BOOLEANS = {"TRUE": True, "FALSE": False}
_OLDER_NAMES = {
    "STDEV.S": "STDEV", "STDEV.P": "STDEVP", "VAR.S": "VAR", "VAR.P": "VARP", "T.INV.2T": "TINV",
    "CHISQ.INV.RT": "CHIINV", "CHISQ.DIST.RT": "CHIDIST", "F.INV.RT": "FINV", "F.DIST.RT": "FDIST",
    "NORM.S.INV": "NORMSINV", "NORM.INV": "NORMINV", "NORM.DIST": "NORMDIST", "RANK.EQ": "RANK",
    "PERCENTILE.INC": "PERCENTILE", "QUARTILE.INC": "QUARTILE", "MODE.SNGL": "MODE", "BINOM.DIST": "BINOMDIST",
    "GAMMALN.PRECISE": "GAMMALN", "FORECAST.LINEAR": "FORECAST", "T.TEST": "TTEST", "F.TEST": "FTEST",
}  # fmt: skip
"""The names that Excel 2010 brought in, each with the older name of the same function."""


class Parsed(NamedTuple):
    tree: Node
    depth: int


def parse(tokens: list[Token], formula: Formula, sheet: str) -> Parsed:
    """The tree of a formula on `sheet`. Raises Refusal."""
    return _Outline(tokens, formula, sheet.lower()).reduced("")


def _call(name: str, arguments: tuple[Node, ...]) -> Call:
    """One tree for the spellings that mean exactly the same, so that none is taken for a changed formula."""
    if name == "u-" and isinstance(inner := arguments[0], Call) and inner.name == "u-":
        return Call("u--", inner.arguments)
    if name == "T.DIST.2T" and len(arguments) == 2:
        return Call("TDIST", (*arguments, LiteralValue(2.0)))
    if name == "NORM.S.DIST" and repr(arguments[1:]) == repr((LiteralValue(True),)):
        return Call("NORMSDIST", arguments[:1])
    return Call(_OLDER_NAMES.get(name, name), arguments)


class _Outline:
    """Splits each pair of brackets into its shape and its operands, and checks the order of the tokens."""

    def __init__(self, tokens: list[Token], formula: Formula, sheet: str) -> None:
        self.shape: list[str] = []
        self.operands: list[Parsed] = []
        self._outer: list[tuple[str, list[str], list[Parsed]]] = []
        self._formula = formula
        self._sheet = sheet
        self._tokens = (token for token in tokens if token.lastgroup != "space")
        wants_operand = True
        for token in self._tokens:
            wants_operand = self._before_operand(token) if wants_operand else self._after_operand(token)
        if wants_operand or self._outer:
            raise Refusal("syntax", "the formula ends too soon")

    def reduced(self, function: str) -> Parsed:
        """Return the tree of the shape in hand, which is a call of `function` unless that is empty."""
        operands = iter(self.operands)
        stack: list[Parsed] = []
        for step, count in _postfix("".join(self.shape)):
            if step == _OPERAND:
                stack.append(next(operands))
                continue
            name, first = function if step == "F" else step, len(stack) - count
            trees, depths = zip(*stack[first:], strict=True) if count else ((), (0,))
            if max(depths) >= MAX_NESTING:
                raise Refusal("limit", f"the formula is nested more than {MAX_NESTING} deep")
            tree = LiteralValue(_BOOLEANS[name]) if name in _BOOLEANS and not count else _call(name, trees)
            stack[first:] = [Parsed(tree, max(depths) + 1)]
        return stack[0]

    def _before_operand(self, token: Token) -> bool:
        text, last = token[0], self.shape[-1] if self.shape else ""
        if token.lastgroup == "function" or text == "(":
            function = "" if text == "(" else function_name(token) or "?"
            self._outer.append((function, self.shape, self.operands))
            self.shape, self.operands = ["F(" if function else "("], []
        elif text in ("+", "-") and last != ":":
            self._sign(text, last)
        elif text in (",", ")") and last in (",", "F("):
            if text == "," or last == ",":
                self._add(LiteralValue(None))
            return self._after_operand(token)
        else:
            self._add(self._operand(token))
            return False
        return True

    def _sign(self, sign: str, last: str) -> None:
        """Keep one token for a run of signs: ` -` if they negate and ` +` if they only make a number."""
        if sign == "+":
            return
        if last in (" -", " +"):
            self.shape[-1] = " +" if last == " -" else " -"
        else:
            self.shape.append(" -")

    def _after_operand(self, token: Token) -> bool:
        text = token[0]
        if token.lastgroup != "symbol" or text in "({};" or (text == ")" and not self._outer):
            raise _unexpected(token)
        self.shape.append(text)
        if text == ")":
            function, shape, operands = self._outer.pop()
            inner = self.reduced(function)
            self.shape, self.operands = shape, operands
            self._add(*inner)
        return text not in ")%"

    def _add(self, operand: Node, depth: int = 1) -> None:
        self.shape.append(_OPERAND)
        self.operands.append(Parsed(operand, depth))

    def _operand(self, token: Token) -> Node:
        if token.lastgroup == "reference":
            return self._span(token)
        if token.lastgroup == "name" and token[0].upper() not in _BOOLEANS:
            book, sheet = book_and_sheet(token, self._sheet)
            return DefinedName(book, self._other(sheet), token["name"].lower())
        return _array(self._tokens) if token[0] == "{" else LiteralValue(_literal(token))

    def _other(self, sheet: str) -> str | None:
        return None if sheet.lower() in (self._sheet, "") else sheet.lower()

    def _span(self, token: Token) -> Span:
        found = read_reference(token, self._sheet)
        row, column = self._formula.row, self._formula.column
        top = _edge(found.first_row_absolute, found.first_row, row)
        bottom = _edge(found.last_row_absolute, found.last_row, row)
        left = _edge(found.first_column_absolute, found.first_column, column)
        right = _edge(found.last_column_absolute, found.last_column, column)
        rows = (top, bottom) if top <= bottom else (bottom, top)
        columns = (left, right) if left <= right else (right, left)
        return Span(found.book, self._other(found.sheet), rows, columns)


def _edge(absolute: bool, number: int, origin: int) -> Edge:
    return absolute, number if absolute else number - origin


def _unexpected(token: Token) -> Refusal:
    return Refusal("syntax", f"unexpected {token[0][:20]!r} at character {token.start() + 1}")


def _literal(token: Token) -> Value:
    kind, text = token.lastgroup, token[0]
    if kind == "number" and isfinite(number := fifteen_digits(float(text))):
        return number
    if kind == "text":
        return text[1:-1].replace('""', '"')
    if kind == "error":
        error = token["error"].upper()
        return REF if error.startswith(REF.text) else CellError(error)
    if text.upper() in _BOOLEANS:
        return _BOOLEANS[text.upper()]
    raise _unexpected(token)


def _array(tokens: Iterator[Token]) -> Array:
    rows: list[list[Value]] = [[]]
    for token in tokens:
        signed = token[0] in ("+", "-")
        value = _literal(next(tokens, token) if signed else token)
        if signed and not isinstance(value, float):
            break
        rows[-1].append(-value if token[0] == "-" and isinstance(value, float) else value)
        separator = next(tokens, token)[0]
        if separator == "}" and len({len(row) for row in rows}) == 1:
            return Array(len(rows[0]), tuple(value for row in rows for value in row))
        if separator == ";":
            rows.append([])
        elif separator != ",":
            break
    raise Refusal("syntax", "an array is malformed")


class _Builder:
    """Takes the place of the Parser's `ast_builder`, and notes the tokens in the order of evaluation."""

    def __init__(self, match: object) -> None:
        self.steps: list[tuple[str, int]] = []
        self._waiting = 0

    def __len__(self) -> int:
        return self._waiting

    def append(self, token: Any) -> None:
        name = token.name
        if name == ",":
            raise Refusal("syntax", "a comma stands outside any function")
        count = 0 if name == _OPERAND else token.get_n_args
        self._waiting += 1 - count
        self.steps.append(("u--" if name == "u+" else name, count))

    def finish(self) -> None:
        """The Parser calls this last. Nothing is left to do."""


@cache
def _parser() -> Any:
    function = load("tokens.function").Function
    operators = load("tokens.operator")
    parenthesis = load("tokens.parenthesis").Parenthesis
    number = load("tokens.operand").Number
    simple = {_OPERAND: number, "(": parenthesis, ")": parenthesis, ",": operators.Separator}

    def next_token(rest: str, context: object, parser: object) -> Any:
        """One token at a time: left to itself, the Parser folds `1+-2^2` into `1-2^2` and drops `--`."""
        if rest[0] == "F":
            return function(rest)
        if rest[0] in simple:
            return simple[rest[0]](rest[0])
        return operators.OperatorToken(rest[: 2 if rest[:2] in ("<=", ">=", "<>") else 1])

    parser = load("parser").Parser()
    parser.ast_builder = _Builder
    parser.filters = [next_token]
    return parser


_SHAPES: TextCache[str, list[tuple[str, int]]] = TextCache()


def _postfix(shape: str) -> list[tuple[str, int]]:
    """The steps of a shape, each with the number of operands that it takes."""
    if known := _SHAPES.get(shape):
        return known
    try:
        _, builder = _parser().ast("=" + shape.replace(" ", ""))
    except load("errors").FormulaError:
        raise Refusal("syntax", "the formula cannot be parsed") from None
    return _SHAPES.put(shape, builder.steps, len(shape))
