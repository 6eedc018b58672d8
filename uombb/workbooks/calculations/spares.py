"""Spare copies of blocks C, F, G, J and P, for any other purpose. They feed nothing."""

from dataclasses import replace

from uombb.model.definition import Block, Input, Item, Note, Source, Table
from uombb.workbooks.calculations.blocks.c_ranges import C, range_items
from uombb.workbooks.calculations.blocks.e_f_recovery import FROM_COMPLETE, F, recovery_items
from uombb.workbooks.calculations.blocks.g_proficiency import G, proficiency_items
from uombb.workbooks.calculations.blocks.h_j_k_addition import REPLICATE_ITEMS, J
from uombb.workbooks.calculations.blocks.p_comparison import FIGURES, TESTS, P
from uombb.workbooks.sources import blue_book

SPARE_ROWS = 30
_ANY_UNITS = "as typed"


def _spare(original: Block, items: tuple[Item, ...]) -> Block:
    sources: tuple[Source, ...] = (*original.sources, blue_book("A12.1"))
    return Block(
        f"spare_{original.key}",
        original.title,
        sources,
        tuple(replace(item, sheet="spare lists") if isinstance(item, Table) else item for item in items),
        letter=f"Spare {original.key}",
        note=original.note,
    )


def _typed_side(side: str, heading: str) -> tuple[Item, ...]:
    def entry(key: str, label: str, symbol: str) -> Input:
        item = Input(f"{side}_{key}", label, symbol=symbol, prompt="Give both estimates in the same units.")
        if key in ("n", "df"):
            return replace(item, type="count", minimum=1)
        return replace(item, unit=_ANY_UNITS, minimum=None if key == "mean" else 0)

    return (Note(heading, "subheading"), *(entry(*figure) for figure in FIGURES))


_LEVEL = Input("level", "Level", unit=_ANY_UNITS, prompt="Turns ranges in per cent into an absolute figure.")

SPARES = (
    _spare(C, (_LEVEL, *range_items(SPARE_ROWS, _ANY_UNITS, "[level]"))),
    _spare(F, recovery_items(SPARE_ROWS, _ANY_UNITS, FROM_COMPLETE)),
    _spare(G, proficiency_items(SPARE_ROWS, _ANY_UNITS)),
    _spare(J, REPLICATE_ITEMS),
    _spare(
        P,
        (
            *_typed_side("own", "The laboratory's own estimate"),
            *_typed_side("pt", "Proficiency tests"),
            *TESTS,
        ),
    ),
)
