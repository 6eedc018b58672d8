"""Following a field from one layout version to a later one."""

from collections.abc import Iterator

from uombb.catalogue.steps import Step as Step
from uombb.catalogue.steps import calculations, determinands, nested, ospar, target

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


def corrections(kind: str, old: int, new: int, key: str) -> Iterator[tuple[int, str]]:
    """Each version that corrected the formula of a field of version `old`, with what had been wrong."""
    for step in steps_between(kind, old, new):
        key = step.new_key(key)
        if key in step.corrected:
            yield step.version, step.corrected[key]
