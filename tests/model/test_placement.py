"""Names become references, and a definition that breaks a rule is refused."""

from dataclasses import replace

import pytest

from uombb.common.errors import DefinitionError
from uombb.generation.expected_values import formula_values
from uombb.model.canvas import longest_result
from uombb.model.definition import ALWAYS, Block, Book, Check, Headline, Input, Note, Output, Sheet, Source, Table
from uombb.model.phrases import options
from uombb.model.placement import place
from uombb.model.template import Template
from uombb.standards.load import load_revision
from uombb.xlsx.write.workbook import write_workbook

LIST = Table("rows", "List", 3, (Input("x", "x", prompt="x"), Output("twice", "Twice", "2*[@x]+N([@twice-1])")))


ROLES_OF_LINES = ("subheading", "input", "output", "prominent")


def layout_of(*items, **options):
    block = Block("T", "Test", (Source("Test"),), items, **options)
    return place(Book("test", "Test", 1, '"Heading"', (Sheet("one two", "Test", "", (block,)),), Headline()))


def test_a_row_reads_its_input_through_the_guard_rows():
    layout = layout_of(LIST)
    assert layout.field("T.rows.twice").formula == "2*INDEX($B$7:$B$11,$A8+1)+SUM(C7)"
    assert str(layout.names["in_T_rows_x"]) == "'one two'!$B$7:$B$11"


def test_a_single_input_is_reached_through_its_reading():
    choice = Input("way", "Way", "choice", options=options("this_way"), prompt="Choose")
    layout = layout_of(choice, Output("y", "y", 'IF([way=this_way],"[way]",[invalid])'))
    assert layout.field("T.y").formula == 'IF(J8="this way","[way]",COUNTIF(J8,"invalid"))'


@pytest.mark.parametrize(
    ("formula", "complaint"),
    [
        ("[missing]", "no field named missing"),
        ("OFFSET([rows.x],1,1)", "OFFSET is not among the portable functions"),
        ("SUM({1,2})", "holds an array"),
        ("1+" * 300 + "1", "split it"),
        ('"' + "a" * 256 + '"', "over 255 characters"),
        ("[@rows.x]", "cannot be read by row"),
        ("[rows.x=other]", "has no option other"),
    ],
)
def test_a_formula_that_breaks_a_rule_is_refused(formula, complaint):
    with pytest.raises(DefinitionError, match=f"T.y: .*{complaint}"):
        layout_of(LIST, Output("y", "y", formula))


def test_two_fields_cannot_share_a_key():
    with pytest.raises(DefinitionError, match=r"Two fields have the key T\.y"):
        layout_of(Output("y", "y", "1"), Output("y", "y", "2"))


def test_a_prompt_that_would_be_dropped_is_refused():
    template = Template(layout_of(Input("x", "x", prompt="long " * 60)), load_revision())
    with pytest.raises(DefinitionError, match="cannot be written"):
        write_workbook(template, template.constants({}))


def test_several_columns_of_a_row_are_read_from_end_to_end():
    columns = (*(Input(key, key, prompt=key) for key in "xyz"), Output("n", "n", "COUNT([@x:z])"))
    formula = layout_of(Table("rows", "List", 3, columns)).field("T.rows.n").formula
    assert formula == "COUNT(INDEX($B$7:$D$11,$A8+1,1):INDEX($B$7:$D$11,$A8+1,3))"


def test_a_block_reads_as_entries_then_answer_then_working():
    layout = layout_of(
        Output("square", "Square", "[x]^2"),
        Note("Low level", "subheading"),
        Input("x", "x", prompt="x"),
        Output("half", "Half", "[x]/2"),
        Output("u", "u", "[square]", prominent=True),
    )
    rows = sorted((each.row, each.key or each.values) for each in layout.cells if each.role in ROLES_OF_LINES)
    assert [what for _, what in rows] == [
        ("Low level",),
        "T.x",
        "T.u",
        ("Working",),
        "T.square",
        ("Low level",),
        "T.half",
    ]


def test_checks_that_decide_come_before_reviews_and_notes():
    kinds = {"note": {"advisory": True}, "look": {"review": True}, "rule": {}}
    checks = (Check(key, key, '"met"', Source("Test"), "", **kind) for key, kind in kinds.items())
    layout = layout_of(Input("x", "x", prompt="x"), *checks)
    assert sorted(kinds, key=lambda key: layout.field(f"T.{key}").row) == ["rule", "look", "note"]


@pytest.mark.parametrize(
    ("inputs", "state", "needs"),
    [
        ({}, "to do", "Fill in 'Mass'."),
        ({"T.x": "heavy"}, "to correct", "Correct 'Mass'."),
        ({"T.x": 2.0}, "done", "Complete."),
    ],
)
def test_a_step_names_the_entry_that_it_needs(inputs, state, needs):
    template = Template(layout_of(Input("x", "Mass", prompt="x", needed=ALWAYS), needed=ALWAYS), load_revision())
    values = formula_values(template, inputs)
    assert (template.read("T.step_state", values), template.read("T.step_needs", values)) == (state, needs)


def test_words_take_their_figures_from_the_revision():
    words = "Up to [rules.absolute_up_to_loqs] × LoQ"
    layout = layout_of(Input("x", words, prompt=words), Check("c", words, '"met"', Source("Test"), "Gather more."))
    revision = load_revision()
    revised = replace(revision, rules=replace(revision.rules, absolute_up_to_loqs=5))
    for each, expected in ((revision, "Up to 3 × LoQ"), (revised, "Up to 5 × LoQ")):
        template = Template(layout, each)
        field = template.layout.field("T.x")
        assert (field.label, field.input.prompt, template.layout.field("T.c").label) == (expected,) * 3
        assert template.blank["one two"].values[field.row, 1] == expected


def test_words_that_quote_an_unknown_rule_are_refused():
    with pytest.raises(DefinitionError, match="no rule named most"):
        Template(layout_of(Input("x", "[rules.most]", prompt="x")), load_revision())


def test_a_sentence_is_given_room_for_its_longest_choice():
    assert longest_result('"ab"&IF(AND([x]>1,[y]),"a, (b) and more than that","no")&"."') == 2 + 25 + 1
