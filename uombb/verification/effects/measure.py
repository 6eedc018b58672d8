"""What a fault does to the answer: today, and on data that the workbook does not hold yet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, tee, zip_longest

from uombb.common.cells import Address, Formula, Position, Value
from uombb.common.wording import counted
from uombb.engine import Failure, Program
from uombb.generation.expected_values import compliance_in
from uombb.model.template import FieldValue, SheetValues
from uombb.verification.checks.cells import Damage
from uombb.verification.checks.saved_values import differing
from uombb.verification.effects.dependence import dependence_of
from uombb.verification.effects.trials import trials
from uombb.verification.findings import Effect, Finding
from uombb.verification.headline import unit_of, with_unit
from uombb.verification.match.diff import CellChange
from uombb.verification.recomputing import names_in
from uombb.verification.values import Expected, WorkbookValues, same_value, value_at
from uombb.verification.wording import format_pair, why_not_evaluated

_MOST_ISOLATED, _MOST_TRIED, _MOST_FULL_RUNS = 4, 3, 4
"""How many faults are each recomputed alone, how many of those on other data, and how often in full between them."""

_MOST_CELLS = 2_000
"""With more changed cells than this, only their effect together is worked out."""


def effect_of(expected: Expected, shown: Mapping[str, FieldValue]) -> Effect | None:
    """`shown` has the answer and the overall verdict, by key."""
    layout = expected.template.layout
    if (key := layout.headline.results.get(layout.headline.answer)) is None:
        return None
    return Effect(
        layout.headline.answer,
        unit_of(expected, layout.field(key)),
        _plain(shown[key]),
        expected.results[layout.headline.answer],
        compliance_in(expected.template, shown),
        expected.compliance,
    )


def _plain(value: FieldValue) -> FieldValue:
    """An error value as its text, so that it can be written as JSON."""
    if isinstance(value, list):
        return [each if isinstance(each, float | None) else str(each) for each in value]
    return value if isinstance(value, float | None) else str(value)


def _headline_keys(expected: Expected) -> list[str]:
    headline = expected.template.layout.headline
    return [key for key in (headline.results.get(headline.answer), headline.compliance) if key]


def _difference(effect: Effect) -> tuple[str, str, str] | None:
    """The answer's name, and its value as shown and as it should be, unless they agree."""
    shown, correct = effect.shown, effect.correct
    pairs = [(shown, correct)] if not isinstance(shown, list) and not isinstance(correct, list) else []
    if isinstance(shown, list):
        pairs = list(zip_longest(shown, correct if isinstance(correct, list) else []))
    for row, (one, other) in enumerate(pairs, 1):
        words_for_nothing = other is None and isinstance(one, str) and not one.startswith("#")
        if not (same_value(one, other) or words_for_nothing):
            name = f"{effect.name} in row {row}" if isinstance(shown, list) else effect.name
            if isinstance(one, float) and isinstance(other, float):
                first, second = (f"{text} {effect.unit}".strip() for text in format_pair(one, other))
                return name, first, second
            first, second = (
                with_unit(each, effect.unit) if each not in (None, "") else "blank" for each in (one, other)
            )
            return name, first, second
    return None


def _matters(effect: Effect | None) -> bool:
    return effect is not None and (_difference(effect) is not None or effect.verdict_shown != effect.verdict_correct)


def _in_words(effect: Effect) -> str:
    shown, correct = (verdict.replace("_", " ") for verdict in (effect.verdict_shown, effect.verdict_correct))
    flip = f"the compliance verdict flips from {correct} to {shown}"
    if difference := _difference(effect):
        verdict = flip if shown != correct else "the compliance verdict does not change"
        return "{} comes out as {} and should be {}; ".format(*difference) + verdict
    if shown != correct:
        return f"{effect.name} is unaffected, but {flip}"
    stands = f" ({with_unit(effect.correct, effect.unit)})" if isinstance(effect.correct, float) else ""
    return f"{effect.name}{stands} and the compliance verdict are unaffected"


class Effects:
    """`faults` is how many errors the workbook has that could bear on its answer."""

    def __init__(self, file_values: WorkbookValues, faults: int) -> None:
        self.file_values, self.faults = file_values, faults
        self.expected = file_values.expected
        self._isolated = self._tried = self._full_runs = 0
        self._trials = tee(trials(self.expected), _MOST_TRIED)

    @cached_property
    def _overall(self) -> Effect | None:
        return effect_of(
            self.expected, {key: self.file_values.shown_field(key) for key in _headline_keys(self.expected)}
        )

    def together(self, about: Finding) -> Finding:
        """The finding, with what the workbook as it stands shows."""
        # Inputs that went with a deleted row or sheet may leave nothing to say what the answer should be.
        if self._overall is None or (self.file_values.matched.diff.structural_edits and self._overall.correct is None):
            return about
        opening = "With the other faults, " if self.faults > 1 else "On today's data, "
        return replace(about, message=f"{about.message} {opening}{_in_words(self._overall)}.", effect=self._overall)

    def of(self, damage: Damage) -> Finding:
        """The finding, with what its own cells do, in an otherwise sound workbook."""
        layout = self.file_values.template.layout
        cells = [change.address for change in damage.changes]
        calculates = any(isinstance(change.expected, Formula) for change in damage.changes)
        if not (calculates or any(map(dependence_of(layout).is_read, cells))):
            return damage.finding
        if failure := self._failure(cells):
            return self._not_evaluated(damage.finding, failure)
        self._isolated += 1
        diff = self.file_values.matched.diff
        if (
            diff.structural_edits
            or self._isolated > _MOST_ISOLATED
            or len(diff.changes) + len(diff.strays) > _MOST_CELLS
        ):
            return self.together(damage.finding)
        variant = _Variant(self.file_values, damage.changes)
        alone = self.faults == 1 and not self.file_values.matched.recalculation.failures
        values = self.file_values.own if alone else variant.run(self.expected)
        effect = self._overall if self.faults == 1 else _effect_in(self.expected, values)
        words = [f"On today's data, {_in_words(effect)}."] if effect else []
        if not _matters(effect):
            if wrong := len(list(_wrong_cells(self.expected, values))):
                words.append(f"It is wrong in {counted(wrong, 'cell')} even so.")
            self._tried += 1
            words += [self._later(variant)] if self._tried <= _MOST_TRIED else []
        return replace(damage.finding, message=" ".join([damage.finding.message, *words]), effect=effect)

    def _failure(self, cells: Sequence[Address]) -> Failure | None:
        """Why these changed cells cannot be evaluated, if so. A loop is met at any one of its cells."""
        matched = self.file_values.matched
        failures = matched.recalculation.failures
        own = (failures[cell] for cell in map(matched.alignment.address, cells) if cell and cell in failures)
        loops = (failure for failure in failures.values() if failure.reason == "circular" and self.faults == 1)
        return next(chain(own, loops), None)

    def _not_evaluated(self, about: Finding, failure: Failure) -> Finding:
        """What the engine puts in the formula's place is not what the laboratory saw. Only saved values tell that."""
        message = f"{about.message} The formula cannot be evaluated, because {why_not_evaluated(failure)}."
        template, saved = self.file_values.template, self.file_values.saved
        keys = _headline_keys(self.expected)
        effect = _effect_in(self.expected, saved)
        if effect and any(value_at(saved, template.layout.field(key).address) is not None for key in keys):
            return replace(about, message=f"{message} By the saved values, {_in_words(effect)}.", effect=effect)
        if effect and isinstance(effect.correct, float):
            message += f" {effect.name} should be {with_unit(effect.correct, effect.unit)}."
        return replace(about, message=message)

    def _later(self, variant: "_Variant") -> str:
        layout = self.file_values.template.layout
        downstream = dependence_of(layout).downstream(variant.cells) | variant.cells
        reaches = any(not downstream.isdisjoint(layout.field(key).addresses()) for key in _headline_keys(self.expected))
        first, count = "", 0
        for name, expected, generated in self._trials[self._tried - 1]:
            if first and generated:  # These take longest, and the change has been seen to go wrong.
                break
            count += 1
            if (cell := variant.first_wrong(expected)) is None:
                continue
            first = first or f"It would go wrong later: with {name}, {cell}."
            if not reaches or self._full_runs == _MOST_FULL_RUNS:
                break
            self._full_runs += 1
            if (effect := _effect_in(expected, variant.run(expected))) and _matters(effect):
                return f"It would go wrong later: with {name}, {_in_words(effect)}."
        return first or (
            f"It did not go wrong on {count} other sets of data, the worked examples and full lists among them, "
            "which does not prove it harmless."
        )


def _effect_in(expected: Expected, values: SheetValues) -> Effect | None:
    return effect_of(expected, {key: expected.template.read(key, values) for key in _headline_keys(expected)})


def _wrong_cells(expected: Expected, values: SheetValues) -> Iterator[Address]:
    for cell, value in differing(expected.template.blank, values, expected.values).items():
        if not same_value(value, value_at(expected.values, cell)):
            yield cell


class _Variant:
    """The template with some of the file's changes, to be run on any inputs."""

    def __init__(self, file_values: WorkbookValues, changes: Sequence[CellChange]) -> None:
        self.template, self.changes, self.matched = file_values.template, changes, file_values.matched
        self.cells = {change.address for change in changes}

    @cached_property
    def _whole(self) -> Program:
        return self._program({name: dict(grid.formulas) for name, grid in self.template.blank.items()})

    @cached_property
    def _near(self) -> list[Address]:
        """The changed formulas, and the readers of the changed constants."""
        formulas = [change.address for change in self.changes if isinstance(change.expected, Formula)]
        return [*formulas, *sorted(dependence_of(self.template.layout).readers(self.cells.difference(formulas)))]

    @cached_property
    def _part(self) -> Program:
        formulas: dict[str, dict[Position, Formula]] = {name: {} for name in self.template.blank}
        for sheet, row, column in self._near:
            formulas[sheet][row, column] = self.template.blank[sheet].formulas[row, column]
        return self._program(formulas)

    def _program(self, formulas: dict[str, dict[Position, Formula]]) -> Program:
        for (sheet, row, column), _, found in self.changes:
            formulas[sheet].pop((row, column), None)
            if isinstance(found, Formula):
                formulas[sheet][row, column] = found
        return Program(formulas, names_in(self.matched.workbook))

    def _constants(self, base: SheetValues) -> SheetValues:
        """With the laboratory's own sheets and notes as they are today, since a changed formula may read them."""
        sheets: dict[str, dict[Position, Value]] = {name: dict(cells) for name, cells in base.items()}
        today = self.matched.recalculation.values
        for cell in self.matched.diff.strays if self._has_formulas else ():
            if self.template.layout.at(cell) is None:
                sheets[cell.sheet][cell.row, cell.column] = value_at(today, cell)
        for (sheet, row, column), _, found in self.changes:
            sheets[sheet][row, column] = None if isinstance(found, Formula) else found
        return {**today, **sheets}

    @property
    def _has_formulas(self) -> bool:
        return any(isinstance(change.found, Formula) for change in self.changes)

    def run(self, expected: Expected) -> SheetValues:
        return self._whole.run(self._constants(self.template.constants(expected.inputs))).values

    def first_wrong(self, expected: Expected) -> str | None:
        """What first goes wrong beside the change itself, which is found without running the whole workbook."""
        values = self._part.run(self._constants(expected.values)).values
        for cell in self._near:
            found, wanted = value_at(values, cell), value_at(expected.values, cell)
            if not same_value(found, wanted):
                return "{} comes out as {} and should be {}".format(cell, *format_pair(found, wanted))
        return None
