"""Two invented versions of the calculations workbook, made from today's definitions.

The first adds u_Rw to u_b in place of their squares, has other keys, a longer list and a cost centre. The
second is today's, with a new input that moves the cells below it.
"""

import contextlib
from dataclasses import fields, is_dataclass, replace
from importlib import import_module

import pytest

from uombb.catalogue import history, kinds, store
from uombb.catalogue.history import Step
from uombb.model.definition import Block, Input, Output, Table
from uombb.standards import load


def book_of(kind):
    return import_module(f"uombb.workbooks.{kind}").BOOK


TODAY = book_of("calculations")
OLD_WORDS = {"half_width": "semi_range", "one_crm": "single_crm"}
STEP = Step(
    "calculations",
    2,
    "The components are combined as squares.",
    renamed={"M.materials.semi_range": "M.materials.half_width"},
    options={key: {"single_crm": "one_crm"} for key in ("method.bias_route", "P.compare_with")},
    dropped=("method.cost_centre",),
    corrected={"result.u_c": "It added the components, in place of their squares."},
)


def edited(part, edit):
    """A definition with `edit` applied to everything in it."""
    if is_dataclass(part):
        part = replace(part, **{field.name: edited(getattr(part, field.name), edit) for field in fields(part)})
    elif isinstance(part, tuple):
        part = tuple(edited(each, edit) for each in part)
    return edit(part)


def in_old_words(text):
    for today, old in OLD_WORDS.items():
        text = text.replace(today, old)
    return text


def _as_it_was(part):
    match part:
        case str():
            return in_old_words(part)
        case Block(key="result"):
            faulty = 'IF(COUNT([u_rw],[u_b])=2,[u_rw]+[u_b],IF(ISNUMBER([u_rw]),[u_rw],""))'
            items = (replace(i, formula=faulty) if isinstance(i, Output) and i.key == "u_c" else i for i in part.items)
            return replace(part, items=tuple(items))
        case Block(key="method"):
            return replace(part, items=(*part.items, Input("cost_centre", "Cost centre", "text", prompt="Any code.")))
        case Table(key="components"):
            return replace(part, capacity=part.capacity + 1)
    return part


def _with_new_input(part):
    if isinstance(part, Block) and part.key in ("method", "A"):
        return replace(part, items=(Input("reviewer", "Reviewed by", "text", prompt="A name."), *part.items))
    return part


def first():
    return replace(edited(TODAY, _as_it_was), version=1)


def second():
    return replace(edited(TODAY, _with_new_input), version=2)


@contextlib.contextmanager
def installed(book, folder, steps=()):
    """As if uombb had these definitions and this history, and kept its issued layouts in `folder`."""

    def forget():
        for cached in (kinds.defined_layout, kinds.template_for, store.issued_template, load.shipped_revision):
            cached.cache_clear()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(f"uombb.workbooks.{book.kind}.BOOK", book)
        patch.setattr(store, "FOLDER", folder)
        patch.setattr(history, "STEPS", list(steps))
        forget()
        try:
            yield
        finally:
            forget()
