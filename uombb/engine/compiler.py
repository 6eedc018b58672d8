"""From a tree to nested closures. No text of a formula is ever run as Python."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, cast

from uombb.common.cells import Value
from uombb.engine.blocks import FormulaBlock, Operand, broadcast
from uombb.engine.functions import FUNCTIONS
from uombb.engine.functions.signature import Function
from uombb.engine.library import kernel
from uombb.engine.limits import Failure, Refusal, TextCache
from uombb.engine.relative import Relative
from uombb.engine.sheet import ROW_MASK, Compiled, General, Scalar, SheetCells, key_of
from uombb.engine.tree import Array, Call, DefinedName, Edge, LiteralValue, Node, Span
from uombb.engine.values import REF, number_or_nothing, to_boolean

_THIS_CELL = Span(None, None, ((False, 0), (False, 0)), ((False, 0), (False, 0)))
_COMPILED: TextCache[tuple[str, bool], Compiled] = TextCache()


def compiled(formula: Relative, general: bool = False) -> Compiled:
    """A formula made ready to run. Only if `general` can it give a range or an array."""
    if known := _COMPILED.get((formula.key, general)):
        return known
    if isinstance(formula.parsed, Failure):
        return refusing(formula.parsed)
    tree, depth = formula.parsed
    try:
        steps = _check(tree)
        result = Compiled(_general(tree) if general else _scalar(tree), depth, steps, tree, _has_subtotal(tree))
    except Refusal as refusal:
        result = refusing(refusal.failure)
    return _COMPILED.put((formula.key, general), result, len(formula.text))


def refusing(failure: Failure) -> Compiled:
    def refuse(sheet: SheetCells, key: int) -> Value:
        raise Refusal(*failure)

    return Compiled(refuse, 1, 1)


def _check(node: Node) -> int:
    """Refuse what cannot be evaluated, even in a branch that is not taken today, and count the steps."""
    if isinstance(node, Span | DefinedName):
        if node.book is not None:
            raise Refusal("external", node.book)
        if node.sheet is not None and ":" in node.sheet:
            raise Refusal("syntax", "a reference spans several sheets")
    if not isinstance(node, Call):
        return 1
    function = FUNCTIONS.get(node.name)
    if function is None:
        raise Refusal("unknown_function", node.name)
    if not function.accepts(len(node.arguments)):
        raise Refusal("syntax", f"{node.name} cannot take {len(node.arguments)} arguments")
    return function.steps + sum(map(_check, node.arguments))


def _has_subtotal(node: Node) -> bool:
    return isinstance(node, Call) and (node.name == "SUBTOTAL" or any(map(_has_subtotal, node.arguments)))


def _scalar(node: Node) -> Scalar:
    if isinstance(node, LiteralValue):
        value = node.value
        return lambda sheet, key: value
    if isinstance(node, Span) and node.single:
        return _cell(node)
    if isinstance(node, DefinedName):
        return cast(Scalar, lambda sheet, key: sheet.book.evaluate_name(node, sheet, key, False))
    if isinstance(node, Call):
        return _scalar_call(node)
    return _narrowed(_general(node))


def _general(node: Node) -> General:
    if isinstance(node, Span):
        return _area(node)
    if isinstance(node, Array):
        return lambda sheet, key: FormulaBlock(len(node.values) // node.width, node.width, node.values)
    if isinstance(node, DefinedName):
        return lambda sheet, key: sheet.book.evaluate_name(node, sheet, key, True)
    if isinstance(node, Call) and (FUNCTIONS[node.name].lazy or not _is_single(node)):
        return _general_call(node)
    return _scalar(node)


def _narrowed(general: General) -> Scalar:
    def evaluate(sheet: SheetCells, key: int) -> Value:
        result = general(sheet, key)
        return result.single(key) if isinstance(result, FormulaBlock) else result

    return evaluate


def _corner(row: Edge, column: Edge) -> tuple[int, int]:
    """The mask and the offset that turn the key of a formula's cell into the key that it refers to."""
    return (0 if row[0] else ROW_MASK) | (0 if column[0] else ~ROW_MASK), key_of(row[1], column[1])


def _cell(span: Span) -> Scalar:
    mask, offset = _corner(span.rows[0], span.columns[0])
    name = span.sheet
    if name is None:
        return lambda sheet, key: sheet[(key & mask) + offset]

    def evaluate(sheet: SheetCells, key: int) -> Value:
        other = sheet.book.sheets.get(name)
        return REF if other is None else other[(key & mask) + offset]

    return evaluate


def _area(span: Span) -> General:
    mask, offset = _corner(span.rows[0], span.columns[0])
    far_mask, far_offset = _corner(span.rows[1], span.columns[1])
    name = span.sheet

    def evaluate(sheet: SheetCells, key: int) -> Operand:
        target = sheet if name is None else sheet.book.sheets.get(name)
        return REF if target is None else target.area((key & mask) + offset, (key & far_mask) + far_offset)

    return evaluate


def _arguments(call: Call) -> tuple[Node, ...]:
    return (_THIS_CELL,) if call.name in ("ROW", "COLUMN") and not call.arguments else call.arguments


def _scalar_call(call: Call) -> Scalar:
    function, nodes = FUNCTIONS[call.name], _arguments(call)
    if call.name == "INDEX" and (shortcut := _list_entry(nodes)):
        return shortcut
    if nodes and all(isinstance(node, LiteralValue) for node in nodes) and not function.gives_range:
        return _once(function.apply, [cast(LiteralValue, node).value for node in nodes])
    if call.name == "IF" and len(nodes) == 3:
        return _if(_scalar(nodes[0]), nodes[1], nodes[2])
    parts: list[General] = []
    for place, node in enumerate(nodes):
        parts.append(_general(node) if function.takes_range(place) else _scalar(node))
    if call.name == "COUNT" and all(isinstance(node, Span) and node.single for node in nodes):
        cells = [*map(_scalar, nodes)]  # A shortcut for COUNT(a,b)=2, which is how a formula asks for numbers.
        return lambda sheet, key: float([type(cell(sheet, key)) for cell in cells].count(float))
    if call.name == "SUM" and len(nodes) == 1 and isinstance(only := nodes[0], Span) and only.single:
        cell = _cell(only)  # A shortcut for SUM(a), which is how a formula takes a number and passes over text.
        return lambda sheet, key: number_or_nothing(cell(sheet, key))
    if function.lazy:
        return _lazy(function.apply, parts[0], parts[1:])
    applied = _applied(function.apply, nodes, parts, bool(nodes) and function.takes_range(0))
    match call:
        case Call("SUM", (Call("INDEX", arguments),)) if _is_single(arguments[1]):
            if entry := _list_entry(arguments, cast(Scalar, applied)):
                return lambda sheet, key: number_or_nothing(entry(sheet, key))
    return _narrowed(applied) if function.gives_range else cast(Scalar, applied)


def _once(apply: Callable[..., Operand], literals: list[Value]) -> Scalar:
    """A call on literals alone, such as DATE(1950,1,1), is made when it is first needed and not again."""
    result = cache(lambda: cast(Value, apply(*literals)))
    return lambda sheet, key: result()


def _applied(apply: Callable[..., Operand], nodes: Sequence[Node], parts: list[General], takes_range: bool) -> General:
    if len(parts) == 1:
        (only,) = parts
        if isinstance(cell := nodes[0], Span) and cell.single and cell.sheet is None and not takes_range:
            mask, offset = _corner(cell.rows[0], cell.columns[0])
            return lambda sheet, key: apply(sheet[(key & mask) + offset])
        return lambda sheet, key: apply(only(sheet, key))
    if len(parts) != 2:
        return lambda sheet, key: apply(*[part(sheet, key) for part in parts])
    left, right = parts
    if isinstance(nodes[1], LiteralValue):
        value = nodes[1].value
        if isinstance(cell := nodes[0], Span) and cell.single and cell.sheet is None and not takes_range:
            mask, offset = _corner(cell.rows[0], cell.columns[0])
            return lambda sheet, key: apply(sheet[(key & mask) + offset], value)
        return lambda sheet, key: apply(left(sheet, key), value)
    return lambda sheet, key: apply(left(sheet, key), right(sheet, key))


def _if(test: Scalar, yes: Node, no: Node) -> Scalar:
    """A shortcut for the commonest function. The library chooses the branch, and only that one is compiled."""
    choose: Callable[[bool, int, int], int] = kernel("logic", "IF")
    branches: list[Scalar | None] = [None, None]

    def evaluate(sheet: SheetCells, key: int) -> Value:
        outcome = test(sheet, key)
        if type(outcome) is not bool and type(outcome := to_boolean(outcome)) is not bool:
            return outcome
        place = choose(outcome, 0, 1)
        if (branch := branches[place]) is None:
            branch = branches[place] = _scalar((yes, no)[place])
        return branch(sheet, key)

    return evaluate


def _lazy(choose: Callable[..., Any], first: General, branches: list[General]) -> Scalar:
    """`choose` is handed the branches unevaluated, and answers with one of them or with a value."""

    def evaluate(sheet: SheetCells, key: int) -> Value:
        chosen = choose(first(sheet, key), *branches)
        result: Value = chosen(sheet, key) if callable(chosen) else chosen
        return result

    return evaluate


def _list_entry(nodes: Sequence[Node], otherwise: Scalar | None = None) -> Scalar | None:
    """A shortcut for INDEX(C$6:C$1007, n), which is how every row of a list reads its input.

    `otherwise` answers in place of INDEX where n is not one of the list's rows.
    """
    span = nodes[0]
    if len(nodes) != 2 or not isinstance(span, Span) or span.sheet is not None:
        return None
    (top_is_absolute, top), (_, bottom) = span.rows
    if not top_is_absolute or span.columns[0] != span.columns[1]:
        return None
    mask, offset = _corner((True, top - 1), span.columns[0])
    end = bottom - top + 2
    whole, position, index = _area(span), _scalar(nodes[1]), FUNCTIONS["INDEX"].apply

    def evaluate(sheet: SheetCells, key: int) -> Value:
        row = position(sheet, key)
        if type(row) is float and 1 <= row < end:
            return sheet[(key & mask) + offset + int(row)]
        if otherwise:
            return otherwise(sheet, key)
        result = index(whole(sheet, key), row)
        return result.single(key) if isinstance(result, FormulaBlock) else result

    return evaluate


def _is_single(node: Node) -> bool:
    """Whether a node is made of single values throughout, and so can only give one."""
    if isinstance(node, Call):
        return not FUNCTIONS[node.name].gives_range and all(map(_is_single, node.arguments))
    return isinstance(node, LiteralValue) or (isinstance(node, Span) and node.single)


def _element(node: Node) -> General:
    """An argument that should be one value, where a block means that the function is applied to each."""
    if _is_single(node):
        return _scalar(node)
    general = _general(node)

    def evaluate(sheet: SheetCells, key: int) -> Operand:
        result = general(sheet, key)
        return result.at(0, 0) if isinstance(result, FormulaBlock) and result.size == 1 else result

    return evaluate


def _general_call(call: Call) -> General:
    if call.name == ":" and (shortcut := _list_row(*call.arguments)):
        return shortcut
    return _spreading_call(call)


def _list_row(first: Node, last: Node) -> General | None:
    """A shortcut for INDEX(r,n,1):INDEX(r,n,5), which is how a row of a list reads several of its inputs."""
    match first, last:
        case Call("INDEX", (Span() as span, row, LiteralValue(float() as left))), Call(
            "INDEX", (_, _, LiteralValue(float() as right))
        ):
            if not (repr(first.arguments[:2]) == repr(last.arguments[:2]) and _is_single(row) and 1 <= left <= right):
                return None
        case _:
            return None
    whole, position, otherwise = _area(span), _scalar(row), _spreading_call(Call(":", (first, last)))

    def evaluate(sheet: SheetCells, key: int) -> Operand:
        area, number = whole(sheet, key), position(sheet, key)
        if (
            isinstance(area, FormulaBlock)
            and type(number) is float
            and 1 <= number <= area.height
            and right <= area.width
        ):
            return area.part(int(number) - 1, int(left) - 1, 1, int(right) - int(left) + 1)
        return otherwise(sheet, key)

    return evaluate


def _spreading_call(call: Call) -> General:
    function = FUNCTIONS[call.name]
    parts: list[General] = []
    for place, node in enumerate(_arguments(call)):
        whole = function.takes_range(place) or (function.lazy and place > 0)
        parts.append(_general(node) if whole else _element(node))
    singles = [place for place in range(len(parts)) if not function.takes_range(place)]

    def evaluate(sheet: SheetCells, key: int) -> Operand:
        return _spread(function, [part(sheet, key) for part in parts], singles)

    def evaluate_lazily(sheet: SheetCells, key: int) -> Operand:
        first = parts[0](sheet, key)
        if isinstance(first, FormulaBlock):
            return _spread(function, [first, *[part(sheet, key) for part in parts[1:]]], singles)
        chosen: Any = function.apply(first, *parts[1:])
        result: Operand = chosen(sheet, key) if callable(chosen) else chosen
        return result

    return evaluate_lazily if function.lazy else evaluate


def _spread(function: Function, operands: list[Operand], singles: list[int]) -> Operand:
    places = [place for place in singles if isinstance(operands[place], FormulaBlock)]
    if places:
        return broadcast(function.apply, operands, places, function.steps)
    return function.apply(*operands)
