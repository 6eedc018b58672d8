"""The order in which a block is read: its entries, its answer, and then its working."""

from collections.abc import Callable, Iterator, Sequence

from uombb.model.definition import Block, Chart, Check, Item, Note, Output, is_entry

_REVIEWS = Note("To review: these do not change the verdict, and an assessor will ask about them", "subheading")
_NOTES = Note("Advisory: these do not change the verdict", "subheading")
_WORKING = Note("Working", "subheading")
_CALCULATED = Note("Calculated", "subheading")


def in_reading_order(block: Block) -> list[Item]:
    """Return a block's items in the order of their rows.

    Checks that decide come before those to review, and advisory ones follow. A subheading goes with the items under
    it, and is repeated where they are parted.
    """
    items = block.items
    if any(isinstance(item, Check) for item in items):
        checks = [item for item in items if isinstance(item, Check)]
        reviews = [check for check in checks if check.is_counted_to_review]
        advisory = [check for check in checks if check.advisory]
        return [
            *(item for item in items if is_entry(item)),
            *(check for check in checks if check.decides),
            *_headed(_REVIEWS, reviews),
            *_headed(_NOTES, advisory),
            *_headed(_WORKING, list(_select(items, lambda item: not (is_entry(item) or isinstance(item, Check))))),
        ]
    if not block.has_inputs:
        return list(items)
    answer = [item for item in items if _is_answer(item)]
    working = list(_select(items, lambda item: not (is_entry(item) or _is_answer(item))))
    if answer:
        working = [item for item in working if item != _CALCULATED]
    return [*_select(items, is_entry), *answer, *_headed(_WORKING if answer else _CALCULATED, working)]


def _is_answer(item: Item) -> bool:
    return isinstance(item, Chart) or (isinstance(item, Output) and item.prominent)


def _is_subheading(item: Item) -> bool:
    return isinstance(item, Note) and item.style == "subheading"


def _select(items: Sequence[Item], wanted: Callable[[Item], bool]) -> Iterator[Item]:
    """Yield the wanted items, with the subheading of each section that has any."""
    pending: list[Item] = []
    for item in items:
        if _is_subheading(item):
            pending = [item]
        elif wanted(item):
            yield from (*pending, item)
            pending = []


def _headed(heading: Note, items: Sequence[Item]) -> list[Item]:
    """Return the items under this heading, unless there are none or they begin with their own."""
    return [heading, *items] if items and not _is_subheading(items[0]) else list(items)
