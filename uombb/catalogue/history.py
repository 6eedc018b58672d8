"""Following a field from one layout version to a later one, and finding which layouts serve a revision."""

from collections.abc import Iterator

from uombb.catalogue.steps import Declaration, calculations, determinands, nested, ospar, target
from uombb.catalogue.steps import Step as Step
from uombb.standards.revision import Rules

STEPS: list[Step] = [step for kind in (calculations, determinands, nested, ospar, target) for step in kind.STEPS]


def steps_between(kind: str, old: int, new: int) -> Iterator[Step]:
    return (step for step in sorted(STEPS, key=lambda s: s.version) if step.kind == kind and old < step.version <= new)


def later_key(kind: str, old: int, new: int, key: str) -> str:
    """What version `new` calls a key of version `old`."""
    for step in steps_between(kind, old, new):
        key = step.new_key(key)
    return key


def later_code(kind: str, old: int, new: int, key: str, code: str) -> str:
    """What version `new` calls an option of the drop-down that is `key` in version `old`."""
    for step in steps_between(kind, old, new):
        key = step.new_key(key)
        code = step.options.get(key, {}).get(code, code)
    return code


def declarations(kind: str, old: int, new: int, key: str) -> Iterator[Declaration]:
    """Yield what each step up to version `new` says of the formula that is `key` in version `old`."""
    for step in steps_between(kind, old, new):
        key = step.new_key(key)
        if declaration := step.declaration_of(key):
            yield declaration


def embodied_rules(kind: str, version: int) -> dict[str, object]:
    """Return the rules that are built into a layout's formulas, with the value that each has there.

    Until a step revises a rule, it has its default in `Rules`, which is what held before it.
    """
    revised = {name: getattr(Rules, name, None) for step in STEPS if step.kind == kind for name in step.rules}
    for step in steps_between(kind, 1, version):
        revised |= step.rules
    return revised


def serves(kind: str, version: int, rules: Rules) -> bool:
    """Return whether a layout's formulas do the arithmetic of a revision that has these rules."""
    return all(getattr(rules, name, None) == value for name, value in embodied_rules(kind, version).items())
