"""Putting blanks, zeros, negatives and text where none belong, as people do."""

import random

from tests.support.workbooks import Filling

_SPOILERS = [None, None, 0.0, 0.0, -1.0, -100.0, 1.0, 2.5, "<0.05", "30", " ", "*"]


def spoilt(filling, seed, counts=(1, 3, 12)):
    """The filling with some of its inputs spoilt: a single cell, one cell of a column, or all of it."""
    chance, inputs, places = random.Random(seed), dict(filling.inputs), filling.template.layout.inputs
    for key in chance.sample(sorted(places), chance.choice(counts)):
        spoiler = chance.choice(_SPOILERS)
        if places[key].index is None:
            inputs[key] = spoiler
        else:
            column = [*inputs.get(key, []), None][: places[key].rows]
            column[chance.randrange(len(column))] = spoiler
            inputs[key] = [spoiler] * len(column) if chance.random() < 0.3 else column
    return Filling(filling.template, inputs)
