"""What differs between two layouts of one kind. Fields are matched by key, so a moved cell is not a changed one."""

from collections.abc import Iterator
from functools import partial

from uombb.catalogue.history import declarations, later_key
from uombb.catalogue.steps import READING
from uombb.model.definition import Input
from uombb.model.entries import expectation
from uombb.model.layout import Layout, Placed, PlacedCheck
from uombb.revisions.change import Change, in_words
from uombb.revisions.named import Namer

_WHOLE = "The whole workbook"
_WORDS = ("note", "subheading", "source", "introduction", "title")
_GRADES = {
    "revised": "follows the revised standard.",
    "corrected": "is corrected.",
    "verdicts": "is corrected.",
    "reworded": "is reworded.",
}

_NAVIGATION = (".step_state", ".step_needs", "_fault", "steps.next")
"""The ends of the keys of fields that placement makes from a block's inputs, and that no maintainer writes."""


def layout_changes(old: Layout, new: Layout) -> list[Change]:
    found = list(_LayoutComparison(old, new).changes())
    if not found and _appearance(old) != _appearance(new):
        found.append(Change(_WHOLE, "", "Only its appearance has changed."))
    order = {block.name: place for place, block in enumerate(new.blocks)}
    return sorted(found, key=lambda change: order.get(change.block, len(order)))


def changed_formulas(old: Layout, new: Layout) -> list[str]:
    """Return the keys, in `new`, of the fields that both layouts have and work out differently.

    A table of constants counts as a formula, and so does the way in which an entry is read, as KEY:reading.
    """
    return list(dict.fromkeys(_LayoutComparison(old, new).changed_formulas()))


def _appearance(layout: Layout) -> tuple[object, ...]:
    return layout.title, layout.sheets, layout.cells, layout.tables, layout.charts


class _LayoutComparison:
    def __init__(self, old: Layout, new: Layout) -> None:
        self.old, self.new = old, new
        self.later = partial(later_key, old.kind, old.version, new.version)
        self.old_names, self.new_names = Namer(old, self.later), Namer(new)
        self.pairs = {key: self.later(key) for key in old.fields if self.later(key) in new.fields}
        self.blocks = {self.later(block.key): block for block in old.blocks} | {b.key: b for b in new.blocks}
        self.both = {self.later(block.key) for block in old.blocks} & {block.key for block in new.blocks}

    def changes(self) -> Iterator[Change]:
        yield from self._blocks()
        yield from self._added_and_removed()
        for key, later in self.pairs.items():
            yield from self._formulas(key, later)
            placed = self.new.field(later)
            yield from (self._about(placed, f"'{placed.label}' {text}.") for text in self._field(key, later))
        yield from self._readings()
        yield from self._tables()
        yield from self._frames()
        yield from self._whole()

    def changed_formulas(self) -> Iterator[str]:
        for key, later in self.pairs.items():
            if any(self._formulas(key, later)) or any(_constant(self.old.fields[key], self.new.fields[later])):
                yield later
        yield from (key + READING for key, _, _ in self._changed_readings())

    def _about(self, placed: Placed, text: str, was: str = "", now: str = "") -> Change:
        block = self.blocks.get(placed.block) or self.blocks[self.later(placed.block)]
        return Change(block.name, placed.source, text, was, now)

    def _blocks(self) -> Iterator[Change]:
        olds, news = {self.later(block.key): block for block in self.old.blocks}, {b.key: b for b in self.new.blocks}
        for key, block in self.blocks.items():
            change = partial(Change, block.name, block.source)
            if key not in self.both:
                yield change("The block is new." if key in news else "The block is removed.")
                continue
            if olds[key].name != block.name:
                yield change(f"The block was named '{olds[key].name}'.")
            if olds[key].sheet != block.sheet:
                yield change(f"The block is on the sheet '{block.sheet}'. It was on '{olds[key].sheet}'.")
            if _wording(self.old, olds[key].key) != _wording(self.new, key):
                yield change("Its notes or sources are reworded.")

    def _added_and_removed(self) -> Iterator[Change]:
        kept = set(self.pairs.values())
        for key, (placed, *_) in self.new.fields.items():
            if key not in kept and placed.block in self.both:
                text = f"New {_what(self.new, placed)}: '{placed.label}'."
                yield self._about(placed, text, now=self.new_names.formula(placed))
        for key, (placed, *_) in self.old.fields.items():
            if key not in self.pairs and self.later(placed.block) in self.both:
                yield self._about(placed, f"The {_what(self.old, placed)} '{placed.label}' is removed.")

    def _formulas(self, key: str, later: str) -> Iterator[Change]:
        if key.endswith(_NAVIGATION):
            return
        olds = [self.old_names.formula(run) for run in self.old.fields[key]]
        news = [self.new_names.formula(run) for run in self.new.fields[later]]
        placed = self.new.field(later)
        declared = list(declarations(self.old.kind, self.old.version, self.new.version, key))
        how = " ".join(f"{_GRADES[each.grade]} {each.reason}" for each in declared[:1]) or "is changed."
        how += "".join(f" {each.reason}" for each in declared[1:])
        rows = max(len(olds), len(news))
        for row in range(rows):
            was, now = (each[min(row, len(each) - 1)] for each in (olds, news))
            if was != now:
                where = f" in row {row + 1}" if rows > 1 else ""
                yield self._about(placed, f"The formula for '{placed.label}'{where} {how}", was, now)

    def _field(self, key: str, later: str) -> Iterator[str]:
        was, now = self.old.field(key), self.new.field(later)
        if key != later:
            yield f"has the key {later}, which was {key}"
        for part, words in (("label", "was labelled"), ("symbol", "had the symbol"), ("source", "cited")):
            if getattr(was, part) != getattr(now, part):
                yield f"{words} {in_words(getattr(was, part))}"
        if was.unit != now.unit:
            yield f"has the unit {in_words(now.unit)}, which was {in_words(was.unit)}"
        if was.input and now.input:
            yield from _takes(was.input, now.input)
            if was.input.prompt != now.input.prompt:
                yield f"has a new prompt: {in_words(now.input.prompt)}"
        elif bool(was.input) != bool(now.input):
            yield "is now an input" if now.input else "is no longer an input"
        yield from _constant(self.old.fields[key], self.new.fields[later])
        old_check, new_check = _check(self.old, key), _check(self.new, later)
        if old_check and new_check and old_check.advisory != new_check.advisory:
            yield "is now advisory" if new_check.advisory else "is no longer advisory"
        if old_check and new_check and old_check.advice != new_check.advice:
            yield f"has new advice: {in_words(new_check.advice)}"

    def _changed_readings(self) -> Iterator[tuple[str, str, str]]:
        """Yield the new key of each input that is read by another formula, with that formula as it was and is."""
        olds = {self.old_names.key_of(each): each for each in self.old.cells if each.role == "reading"}
        news = {self.new_names.key_of(each): each for each in self.new.cells if each.role == "reading"}
        for key, later in self.pairs.items():
            if key in olds and later in news:
                was, now = self.old_names.formula(olds[key]), self.new_names.formula(news[later])
                yield from [(later, was, now)] if was != now else ()

    def _readings(self) -> Iterator[Change]:
        """How an entry is read, where no change to what the input takes has said so already."""
        earlier = {later: key for key, later in self.pairs.items()}
        for key, was, now in self._changed_readings():
            old_input, placed = self.old.field(earlier[key]).input, self.new.field(key)
            if old_input and placed.input and not any(_takes(old_input, placed.input)):
                yield self._about(placed, f"The formula that reads '{placed.label}' is changed.", was, now)

    def _tables(self) -> Iterator[Change]:
        olds = {self.later(table.key): table for table in self.old.tables}
        for table in self.new.tables:
            if (was := olds.get(table.key)) and was.capacity != table.capacity:
                block = self.blocks[table.key.split(".")[0]]
                text = f"The list '{table.title}' has room for {table.capacity:,} rows. It had {was.capacity:,}."
                yield Change(block.name, block.source, text)

    def _frames(self) -> Iterator[Change]:
        """Formulas that belong to no field, such as a unit that follows the basis."""

        def loose(layout: Layout, names: Namer) -> set[str]:
            shown = ("heading", "header", "label", "note", "subheading", "symbol")
            return {names.formula(placed) for placed in layout.cells if placed.formula and placed.role in shown}

        if loose(self.old, self.old_names) != loose(self.new, self.new_names):
            yield Change(_WHOLE, "", "A calculated heading or label is changed.")

    def _whole(self) -> Iterator[Change]:
        charts = [[placed.chart for placed in layout.charts] for layout in (self.old, self.new)]
        if charts[0] != charts[1]:
            yield Change(_WHOLE, "", "Its charts are changed.")
        if _wording(self.old, "") != _wording(self.new, ""):
            yield Change(_WHOLE, "", "The titles or instructions of its sheets are reworded.")
        moved = [
            self.new.field(later)
            for key, later in self.pairs.items()
            if self.old.field(key).address != self.new.field(later).address
        ]
        for sheet in dict.fromkeys(placed.sheet for placed in moved):
            text = f"Cells have moved on the sheet '{sheet}'. Check anything that links to them."
            yield Change(_WHOLE, "", text)


def _wording(layout: Layout, block: str) -> set[tuple[object, ...]]:
    """A block's fixed words, less the clauses that its fields cite."""
    words = (placed.values for placed in layout.cells if placed.block == block and placed.role in _WORDS)
    cited = {(placed.source,) for placed in layout.cells}
    return {text for text in words if text not in cited}


def _check(layout: Layout, key: str) -> PlacedCheck | None:
    return next((check for check in layout.checks if check.key == key), None)


def _what(layout: Layout, placed: Placed) -> str:
    if placed.input:
        return "input"
    return "check" if _check(layout, placed.key) else "calculated value" if placed.formula else "constant"


def _takes(was: Input, now: Input) -> Iterator[str]:
    if expectation(was) != expectation(now):
        yield f"must be {expectation(now)}. It had to be {expectation(was)}"
    if was.default != now.default:
        yield f"is taken as {now.default} where it is left blank. It was taken as {was.default}"
    if was.options != now.options and expectation(was) == expectation(now):
        yield f"has these codes in a data document: {', '.join(str(option.code) for option in now.options)}"


def _constant(was: tuple[Placed, ...], now: tuple[Placed, ...]) -> Iterator[str]:
    def held(runs: tuple[Placed, ...]) -> str:
        values = (value for run in runs for value in run.values or (run.parameter,) if value != "")
        return ", ".join(map(in_words, values)) or "no constant"

    if held(was) != held(now):
        yield f"holds {held(now)}. It held {held(was)}"
