"""`uombb changes`, and the names by which formulas are compared."""

import json
import re
from dataclasses import replace

import pytest

from tests.revisions.versions import book_of, edited
from uombb.catalogue.kinds import KINDS, current_layout
from uombb.model.definition import Block, Constant, Input, Note, Output
from uombb.model.placement import place
from uombb.revisions.differences import changes
from uombb.revisions.layout_changes import layout_changes
from uombb.revisions.named import Namer

TODAY = book_of("calculations")


def test_276_to_282_is_one_change_with_its_block_and_clause(run):
    [change] = json.loads(run("changes", "276", "282", "--format", "json").stdout)["items"]
    assert (change["block"], change["clause"]) == ("Within-laboratory reproducibility", "Blue Book A7.2b")
    assert "now needs block C" in change["text"]
    assert "All that is known of 276" in run("changes", "276", "282").stdout
    assert "Nothing differs." in run("changes", "282", "282").stdout


def test_rules_routes_and_limits_are_put_in_words(tmp_path):
    rules = '[rules]\nlongest_period_months = 24\nbias_routes = ["one_crm", "several_crms", "recovery"]\n'
    (tmp_path / "283.toml").write_text(f'name = "283"\nbased_on = "282"\nlimits = "t.csv"\n{rules}', encoding="utf-8")
    (tmp_path / "t.csv").write_text(
        "parameter,unit,england_value,england_target,eu_value,eu_target\nIron,µg/l,100,30,200,25\nTin,µg/l,2,40,,\n",
        encoding="utf-8",
    )
    *texts, gone = [item.text for item in changes("282", tmp_path / "283.toml").items]
    assert texts == [
        "Longest period of data: changed from 12 to 24 months.",
        "The bias route 'proficiency' is no longer allowed.",
        "Iron, England value: changed from 200 µg/l to 100 µg/l.",
        "Iron, EU target for U: changed from 30 % to 25 %.",
        "Tin is added: England value 2 µg/l, England target for U 40 %.",
    ]
    assert gone.startswith("No longer in the table: Acrylamide; Aluminium;")
    assert [item.text for item in changes("282", tmp_path / "t.csv").items] == [*texts[2:], gone]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("282", "999", "There is no revision 999"),
        ("282", "calculations:1", "Give two of a sort"),
        ("calculations:1", "calculations:99", "Choose from: calculations:1"),
        ("calculations:1", "ospar:1", "Give two of one kind"),
        ("sums:1", "sums:1", "no kind of workbook named 'sums'"),
        ("282", "absent.xlsx", "absent.xlsx"),
    ],
)
def test_what_cannot_be_compared_is_refused(run, old, new, words):
    assert words in run("changes", old, new, exits=2).stderr


@pytest.mark.parametrize("kind", KINDS)
def test_no_address_is_left_in_a_named_formula(kind):
    namer = Namer(current_layout(kind))
    named = (namer.formula(placed) for placed in current_layout(kind).cells)
    assert [text for text in named if re.search(r"!\$[A-Z]+\$\d", text)] == []


def changed(edit):
    return [(item.block, item.text) for item in layout_changes(place(TODAY), place(edited(TODAY, edit)))]


def test_moving_every_cell_changes_no_formula():
    def spaced(part):
        return replace(part, items=(Note("", "key"), *part.items)) if isinstance(part, Block) else part

    found = changed(spaced)
    assert len([text for _, text in found if text.startswith("Cells have moved")]) >= len(TODAY.sheets) - 1
    assert [text for _, text in found if not re.match("Cells have moved|Its notes", text)] == []


def test_a_constant_a_bound_a_default_and_one_operator_are_each_listed():
    result = next(block for sheet in TODAY.sheets for block in sheet.blocks if block.key == "result")
    expanded = next(item for item in result.items if isinstance(item, Output) and item.key == "expanded")

    def edit(part):
        match part:
            case Constant(values=(1.128, *rest)):
                return replace(part, values=(1.13, *rest))
            case Input(key="k"):
                return replace(part, default="3", maximum=4)
            case Output() if part == expanded:
                return replace(part, formula=part.formula.replace("*", "/"))
        return part

    texts = "\n".join(text for _, text in changed(edit))
    assert len(texts.splitlines()) == 4
    for words in (
        "holds 1.13, 1.693",
        "at most 4",
        "is taken as 3",
        "The formula for 'Expanded uncertainty' is changed",
    ):
        assert words in texts


def test_a_change_in_how_an_entry_is_read_is_listed():
    old = current_layout("calculations")
    reading = next(placed for placed in old.cells if placed.role == "reading" and ">0" in placed.formula)
    looser = replace(reading, formula=reading.formula.replace(">0", ">=0"))
    [change] = layout_changes(old, replace(old, cells=tuple(looser if each is reading else each for each in old.cells)))
    assert change.text.startswith("The formula that reads")
    assert "as typed]>=0" in change.now
