"""A layout as JSON."""

from dataclasses import dataclass, replace

import pytest

from uombb.catalogue.codec import decode, encode
from uombb.catalogue.kinds import KINDS, defined_layout
from uombb.model.layout import PlacedBlock


@pytest.mark.parametrize("kind", KINDS)
def test_a_layout_comes_back_whole_from_its_json(kind):
    assert decode(encode(defined_layout(kind))) == defined_layout(kind)


def test_a_field_added_to_the_model_changes_no_issued_file():
    @dataclass(frozen=True)
    class LaterBlock(PlacedBlock):
        colour: str = ""

    layout = defined_layout("ospar")
    assert encode(replace(layout, blocks=tuple(LaterBlock(**vars(block)) for block in layout.blocks))) == encode(layout)
