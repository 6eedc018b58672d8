"""Regulatory tables, as people and spreadsheets save them."""

import pytest

from tests.reference.regulated import PH, REGULATED
from uombb.common.errors import UombbError
from uombb.standards.load import load_revision

HEAD = "parameter,unit,england_value,england_target\n"
PLAIN = HEAD + 'Lead,µg/l,5,20\n"1,2-dichloroethane",µg/l,2.5,40\nHydrogen ion (pH),pH units,6.5 to 9,0.2\n'
SEMICOLONS = (
    "Parameter;Units;England value;England target\n"
    "Lead;µg/l;5,0;20 %\n1,2-dichloroethane;µg/l;2,5;40\nHydrogen ion (pH);pH units;6,5 – 9,0;0,2\n"
)


@pytest.fixture
def load(tmp_path):
    def loaded(text, encoding="utf-8"):
        (tmp_path / "table.csv").write_bytes(text.encode(encoding))
        return load_revision("282", tmp_path / "table.csv")

    return loaded


def test_a_short_table_replaces_the_shipped_one(load):
    lead, _, ph = load(PLAIN).limits
    assert (lead.england_value, lead.england_level, lead.england_target, lead.eu_value) == (5, 5, 20, None)
    assert (lead.species, lead.loq_of) == ("Pb", "value")
    assert (ph.lowest, ph.highest, ph.england_level, ph.england_target, ph.loq_of) == (6.5, 9, None, 0.2, "none")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN.replace("\n", "\r\n"), "utf-8-sig"),
        (PLAIN, "cp1252"),
        (PLAIN.replace("µ", "\N{GREEK SMALL LETTER MU}"), "utf-8"),
        ("Limits for 2027\n\n" + PLAIN.replace("\n", ",\n") + ",,,,\n", "utf-8"),
        (PLAIN.replace("target", "target,My notes").replace(",20", ",20,agreed"), "utf-8"),
        ("sep=;\n" + SEMICOLONS, "cp1252"),
        (SEMICOLONS.replace(";", "\t"), "utf-16"),
    ],
)
def test_the_way_it_was_saved_makes_no_difference(load, text, encoding):
    assert load(text, encoding) == load(PLAIN)


def test_a_level_of_interest_below_the_value_is_never_guessed(load):
    assert load(HEAD + "PAH (sum of 4),µg/l,0.10,40\n").limits[0].england_level == 0.025
    with pytest.raises(UombbError, match=r"line 2: .*Add the column england_level"):
        load(HEAD + "PAH (sum of 4),µg/l,0.20,40\n")


def test_the_shipped_table_holds_the_regulations_figures():
    def number(value):
        return value if isinstance(value, float) else None

    limits = load_revision("282").limits
    assert {
        each.parameter: (
            each.unit,
            number(each.england_value),
            each.england_target,
            number(each.eu_value),
            each.eu_target,
        )
        for each in limits
    } == {name: figures[:5] for name, figures in REGULATED.items()}
    for limit in limits:
        figures = REGULATED[limit.parameter]
        assert limit.england_level == (figures.level or figures.england_value)
        assert limit.eu_level == (figures.level or figures.eu_value)
        assert (limit.lowest, limit.highest) == ((6.5, 9.5) if limit.parameter == PH else (None, None))


def test_what_the_law_adds_for_a_few_parameters():
    limits = load_revision("282").limits
    assert sorted(each.allowed_target for each in limits if each.allowed_target) == [60, 80, 80]
    assert [each.parameter for each in limits if each.northern_ireland_target != each.england_target] == ["Colour"]
    assert sum(each.whole_sum == "yes" for each in limits) == 4


def test_a_supplied_table_keeps_the_looser_targets_unless_it_gives_its_own(load):
    row = "Benzo(a)pyrene,µg/l,0.01,50"
    assert load(f"{HEAD}{row}\n").limits[0].allowed_target == 60
    assert load(HEAD.replace("\n", ",loosest_target\n") + f"{row},55\n").limits[0].allowed_target == 55


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "no row of headings"),
        (HEAD, 1, "no rows"),
        ("Title\n" + PLAIN.replace("england_target", "england_traget"), 2, "The nearest is 'england_target'"),
        ("parameter,unit,england_value\nLead,µg/l,5\n", 1, "lack england_target"),
        (HEAD.replace("unit", "unit,Units"), 1, "there twice"),
        (PLAIN + "\nLEAD,µg/l,10,25\n", 6, "also on line 2"),
        (HEAD + "1,2-dichloroethane,µg/l,3,40\n", 2, "no heading"),
        (HEAD + '"Lead,µg/l,5,20\nIron,µg/l,200,30\n', 2, "not valid CSV"),
        (HEAD + "Lead,µg/l,5 µg/l,20\n", 2, "england_value is '5 µg/l'"),
        (HEAD + "Lead,µg/l,-5,20\n", 2, "above 0"),
        (HEAD + "Lead,µg/l,#N/A,20\n", 2, "england_value is '#N/A'"),
        (HEAD + "Lead,µg/l,5,0.25\n", 2, "write 25 for 25 %"),
        (HEAD + "Lead,,5,20\n", 2, "unit is empty"),
        (HEAD + "Lead*,µg/l,5,20\n", 2, "without *"),
        (HEAD + 'Conductivity,µS/cm,"2,500",20\n', 2, "thousands"),
        (HEAD + "pH,pH units,9.5 to 6.5,0.2\n", 2, "the lower first"),
        (HEAD.replace("\n", ",england_level\n") + "Lead,µg/l,5,20,10\n", 2, "at most the value"),
        (HEAD.replace("\n", ",loq_of\n") + "Lead,µg/l,5,20,pcv\n", 2, "one of: value, level, none"),
        (HEAD + "".join(f"P{n},µg/l,1,30\n" for n in range(81)), 82, "room for 80"),
    ],
)
def test_a_malformed_table_is_refused_with_the_line_and_the_cause(load, text, line, cause):
    with pytest.raises(UombbError) as refusal:
        load(text)
    assert f"table.csv, line {line}: " in str(refusal.value)
    assert cause in str(refusal.value)


def test_a_code_page_is_not_guessed_and_a_workbook_is_not_text(load):
    with pytest.raises(UombbError, match="line 2: this is not plain UTF-8"):
        load(HEAD + "Свинец,мкг/л,5,20\n", "cp1251")
    with pytest.raises(UombbError, match="Save it as CSV"):
        load("PK\x03\x04")
