"""What each layout version after the first did to the one before it, with a file of `STEPS` for each kind."""

from collections.abc import Mapping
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
