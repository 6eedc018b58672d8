"""Names become references, and a definition that breaks a rule is refused."""

import pytest

from uombb.common.errors import DefinitionError
from uombb.model.definition import Block, Book, Headline, Input, Output, Sheet, Source, Table
from uombb.model.phrases import options
from uombb.model.placement import place
from uombb.model.template import Template
from uombb.standards.load import load_revision
from uombb.xlsx.write.workbook import write_workbook

LIST = Table("rows", "List", 3, (Input("x", "x", prompt="x"), Output("twice", "Twice", "2*[@x]+N([@twice-1])")))


def layout_of(*items):
    block = Block("T", "Test", (Source("Test"),), items)
    return place(Book("test", "Test", 1, '"Heading"', (Sheet("one two", "Test", "", (block,)),), Headline()))


def test_a_row_reads_its_input_through_the_guard_rows():
    layout = layout_of(LIST)
    assert layout.field("T.rows.twice").formula == "2*INDEX($B$6:$B$10,$A7+1)+N(C6)"
    assert str(layout.names["in_T_rows_x"]) == "'one two'!$B$6:$B$10"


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
