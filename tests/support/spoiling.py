"""Putting blanks, zeros, negatives and text where none belong, as people do."""

import random
from dataclasses import replace

_SPOILERS = [None, None, 0.0, 0.0, -1.0, -100.0, 1.0, 2.5, "<0.05", "30", " ", "*"]


def spoilt_at(filling, keys, spoilers, chance):
    """The filling with these inputs spoilt: a single cell, one cell of a column, or all of it."""
    inputs, places = dict(filling.inputs), filling.template.layout.inputs
    for key in keys:
        spoiler = chance.choice(spoilers)
        if places[key].index is None:
            inputs[key] = spoiler
        else:
            column = [*inputs.get(key, []), None][: places[key].rows]
            column[chance.randrange(len(column))] = spoiler
            inputs[key] = [spoiler] * len(column) if chance.random() < 0.3 else column
    return replace(filling, inputs=inputs)


def spoilt(filling, seed, counts=(1, 3, 12), spoilers=_SPOILERS):
    """The filling with some of its inputs spoilt. How many is one of `counts`."""
    chance = random.Random(seed)
    keys = chance.sample(sorted(filling.template.layout.inputs), chance.choice(counts))
    return spoilt_at(filling, keys, spoilers, chance)
