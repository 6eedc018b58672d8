"""Two versions of a small invented workbook, which stands in for the target workbook, and a way to install them.

The first adds its two components in place of their squares, lets U be twice its target, and says so in a sentence.
It has other keys, a longer list and a cost centre. The second corrects all that, and has new inputs and checks.
"""

import contextlib
import math
from dataclasses import fields, is_dataclass, replace
from importlib import import_module

import pytest

from uombb.catalogue import history, kinds, store
from uombb.catalogue.history import Step
from uombb.model.definition import Block, Book, Check, Headline, Input, Option, Output, Sheet, Source, Table
from uombb.standards import load
from uombb.workbooks.opening import HEADING, overall, text_input

KIND = "target"
SOURCE = Source("Invented guide", "A1")
STEP = Step(
    KIND,
    2,
    "The components are combined as squares.",
    renamed={"sum.ceiling": "sum.target"},
    options={"method.route": {"own": "internal"}},
    dropped=("method.cost_centre",),
    corrected={"sum.u_c": "It added the components, in place of their squares."},
    verdicts={"checks.within answer.compliance answer.sentence": "It let U be twice its target."},
)


def _number(key, label):
    return Input(key, label, minimum=0, unit="%", prompt="In per cent.")


def _known(formula, *keys):
    return f'IF(COUNT({",".join(f"[sum.{key}]" for key in keys)})={len(keys)},{formula},"incomplete")'


def _new_checks():
    waiting = 'IF(ISNUMBER([sum.expanded]),"U is "&[sum.expanded]&" %.","There is no precision yet.")'
    marginal = 'IF(N([sum.expanded])=N([sum.target]),"to review","met")'
    return (
        Check("above_0", "U is above 0", _known('"met"', "expanded"), SOURCE, "Enter it.", found=waiting),
        Check("finite", "U is finite", _known('"met"', "expanded"), SOURCE, "Enter it.", found=waiting),
        Check(
            "bias",
            "The bias is the lesser part",
            'IF(N([sum.bias])>N([sum.precision]),"to review","met")',
            SOURCE,
            "Look for its cause.",
            review=True,
            found='"The bias is "&[sum.bias]&" %."',
        ),
        Check("firm", "The verdict is firm", marginal, SOURCE, "Measure more.", True, True, '"It is marginal."'),
    )


def _book(version):
    old = version == 1
    target = "ceiling" if old else "target"
    u_c = "[precision]+N([bias])" if old else "SQRT([precision]^2+N([bias])^2)"
    within = _known(f'IF([sum.expanded]<={2 if old else 1}*[sum.{target}],"met","not met")', "expanded", target)
    checks = (Check("within", "U is within its target", within, SOURCE, "Improve it."), *(() if old else _new_checks()))
    answer = (
        Output("U", "Expanded uncertainty", "[sum.expanded]", symbol="U", unit="%"),
        Output("compliance", "The checks are", overall(checks), "verdict"),
        Output("sentence", "To report", f'IF([sum.{target}]=9,"U may be {18 if old else 9} %.","")', "prose"),
    )
    method = (
        text_input("determinand", "Determinand", "A name."),
        *(() if old else (text_input("reviewer", "Reviewed by", "A name."),)),
        Input("route", "Route", "choice", prompt="Choose.", options=(Option("own" if old else "internal", "ours"),)),
        *((text_input("cost_centre", "Cost centre", "Any code."),) if old else ()),
        Table("parts", "Parts", 4 if old else 3, (text_input("name", "Part", "A name."),)),
    )
    summed = (
        _number("precision", "Precision"),
        _number("bias", "Bias"),
        _number(target, "Target"),
        Output("u_c", "Combined uncertainty", f'IF(ISNUMBER([precision]),{u_c},"")', source=SOURCE),
        Output("expanded", "Twice that", 'IF([u_c]="","",2*[u_c])'),
    )
    blocks = {"answer": answer, "method": method, "sum": summed, "checks": checks}
    sheet = Sheet(
        "start", "Invented", "Fill it in.", tuple(Block(k, k.title(), (SOURCE,), v) for k, v in blocks.items())
    )
    headline = Headline({"U": "answer.U"}, "U", "answer.compliance", ("answer.sentence",))
    return Book(KIND, "Invented", version, HEADING, (sheet,), headline)


FIRST, SECOND = _book(1), _book(2)


def reference(document, revision):
    precision, bias, target = (document.get("sum", {}).get(key) for key in ("precision", "bias", "target"))
    u_c = None if precision is None else math.hypot(precision, bias or 0)
    u = u_c and 2 * u_c
    known = "incomplete" if u is None else "met"
    within = "incomplete" if None in (u, target) else "met" if u <= target else "not met"
    return {
        **{"sum.u_c": u_c, "sum.expanded": u, "answer.U": u, "answer.compliance": within},
        **{"checks.within": within, "checks.above_0": known, "checks.finite": known},
        "checks.bias": "to review" if (bias or 0) > (precision or 0) else "met",
        "checks.firm": "to review" if (u or 0) == (target or 0) else "met",
    }


def book_of(kind):
    return import_module(f"uombb.workbooks.{kind}").BOOK


def edited(part, edit):
    """A definition with `edit` applied to everything in it."""
    if is_dataclass(part):
        part = replace(part, **{field.name: edited(getattr(part, field.name), edit) for field in fields(part)})
    elif isinstance(part, tuple):
        part = tuple(edited(each, edit) for each in part)
    return edit(part)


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
        if book.title == FIRST.title:
            patch.setattr(f"uombb.reference.cells.{KIND}.expected_values", reference)
        forget()
        try:
            yield
        finally:
            forget()
