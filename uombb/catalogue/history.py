"""What each layout version after the first did to the one before it, where comparing the two cannot tell."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Step:
    """`renamed` maps an old key to its new one: that of a field, or of a whole table or block.

    A key is never used again for something else, and an input whose meaning changes gets a new key. The other
    parts go by new keys, except `dropped`, the inputs that have no successor. `options` maps a drop-down's old
    codes to its new ones. `corrected` says, in a sentence, what was wrong with a field's old formula.
    """

    kind: str
    version: int
    summary: str
    renamed: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    dropped: tuple[str, ...] = ()
    corrected: Mapping[str, str] = field(default_factory=dict)

    def new_key(self, key: str) -> str:
        parts = key.split(".")
        for length in range(len(parts), 0, -1):
            if new := self.renamed.get(".".join(parts[:length])):
                return ".".join([new, *parts[length:]])
        return key


STEPS: list[Step] = []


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
