"""Shipped revisions, revision files, and the names that stamps give them."""

from dataclasses import dataclass, replace

import pytest

from uombb.common.errors import UombbError
from uombb.standards.load import find_revision, load_revision, shipped_revision, successor
from uombb.standards.naming import RevisionName, rules_digest, what_is_missing
from uombb.standards.revision import Rules

HEAD = 'name = "283"\nbased_on = "282"\n'
STRICTER = HEAD + "[rules]\nminimum_bias = 8\n"
TABLE = "parameter,unit,england_value,england_target\nLead,µg/l,5,20\n"


@pytest.fixture
def write(tmp_path):
    def written(text, name="283.toml", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return written


def test_files_have_the_name_that_the_first_release_stamped_for_them(write):
    assert load_revision(write(STRICTER), write(TABLE, "table.csv")).name == "283+rules.e3439e77f1+limits.62d6a331c9"


def test_276_differs_only_in_letting_block_b_stand_alone():
    old, new = load_revision("276"), load_revision("282")
    assert new.rules.synthetic_needs_range
    assert (old.rules, old.limits) == (replace(new.rules, synthetic_needs_range=False), new.limits)


def test_a_file_gives_only_what_differs(write):
    revision = load_revision(write(STRICTER))
    assert revision.rules == replace(load_revision().rules, minimum_bias=8)
    assert revision.limits == load_revision().limits
    assert revision.name == f"283+rules.{rules_digest(revision)}"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("# A comment\r\nbased_on=282\r\nname=283\r\n\r\n[rules]\r\nminimum_bias=8.0\r\n", "utf-8-sig"),
        (STRICTER + 'bias_routes = ["proficiency", "recovery", "several_crms", "one_crm"]\n', "utf-16"),
        ('note = "Why."\n' + STRICTER + "coverage_factor = 2.0\n", "cp1252"),
    ],
)
def test_the_name_follows_the_meaning_not_the_bytes(write, text, encoding):
    assert load_revision(write(text, "other.toml", encoding)).name == load_revision(write(STRICTER)).name


def test_a_rule_added_later_leaves_names_as_they_were():
    @dataclass(frozen=True)
    class LaterRules(Rules):
        minimum_batches: int = 3

    revision = load_revision()
    assert rules_digest(replace(revision, rules=LaterRules(**vars(revision.rules)))) == rules_digest(revision)
    assert rules_digest(replace(revision, rules=LaterRules(**vars(revision.rules), minimum_batches=4))) != rules_digest(
        revision
    )


def test_an_edited_copy_cannot_pass_for_the_shipped_revision(write):
    head = 'name = "282"\ntitle = "SCA Blue Book 282 (2023)"\nbased_on = "282"\n'
    assert load_revision(write(head)).name == "282"
    assert load_revision(write(head + "[rules]\nminimum_new = 2\n")).name.startswith("282+rules.")


def test_a_table_is_named_the_same_however_it_is_given(write):
    table = write(TABLE, "table.csv")
    beside = load_revision(write('limits = "table.csv"\n' + STRICTER, "with.toml"))
    assert beside == load_revision(write(STRICTER), table)
    assert load_revision("282", table).name == f"282+limits.{RevisionName.parse(beside.name).limits}"


def test_a_stamp_finds_its_rules_and_its_table_in_separate_files(write):
    rules, table = write(STRICTER), write(TABLE, "table.csv")
    both = load_revision(rules, table)
    assert find_revision(both.name, [load_revision(rules), load_revision("276", table)]) == both
    assert find_revision(both.name, [load_revision(rules)]) is None
    assert find_revision(load_revision(rules).name, [both]) == load_revision(rules)


def test_what_is_missing_is_said(write):
    rules, table = write(STRICTER), write(TABLE, "table.csv")
    name = load_revision(rules, table).name
    assert "file that defines revision 283 is missing" in what_is_missing(name)
    assert "--limits FILE" in what_is_missing(name, [load_revision(rules)])
    assert "--revision" not in what_is_missing(name, [load_revision(rules)])
    edited = load_revision(write(STRICTER.replace("= 8", "= 7"), "a.toml"), write(TABLE.replace("20", "21"), "a.csv"))
    assert "other rules" in what_is_missing(name, [edited])
    assert "table given has other content" in what_is_missing(name, [edited])


def test_only_what_is_shipped_is_replaced(write):
    table = write(TABLE, "table.csv")
    assert successor(load_revision("276")) == load_revision("282")
    assert successor(load_revision("276", table)) == load_revision("282", table)
    assert successor(load_revision(write(STRICTER))) == load_revision(write(STRICTER))


def test_a_name_out_of_a_file_is_never_a_path(write):
    with pytest.raises(UombbError, match="Choose one of: 276, 282"):
        shipped_revision(str(write(STRICTER)))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (HEAD + "[rules]\nminimum_bias = 6,5\n", 4, "not valid TOML"),
        (HEAD + 'title = "unfinished', 3, "not valid TOML"),
        (STRICTER + "minimum_bias = 9\n", 5, "Keep one"),
        (HEAD + "# minimum_bais = 1\n[rules]\nminimum_bais = 8\n", 5, "The nearest is 'minimum_bias'"),
        (HEAD + "\n[rule]\nminimum_bias = 8\n", 4, "The nearest is 'rules'"),
        (HEAD + "minimum_bias = 8\n", 3, "below the line [rules]"),
        (STRICTER + 'title = "x"\n', 5, "above the line [rules]"),
        (HEAD + "rules = 3\n", 3, "must be a section"),
        (HEAD + "rules = { minimum_new = 9, minimum_bias = -1 }\n", 3, "minimum_bias is -1"),
        (STRICTER + "minimum_new = 7.5\n", 5, "whole number"),
        (STRICTER + "minimum_new = true\n", 5, "minimum_new is true"),
        (STRICTER + 'coverage_factor = "2"\n', 5, "without quotes"),
        (STRICTER + "coverage_factor = nan\n", 5, "from 1 to 10"),
        (STRICTER + "level_tolerance_pct = 0.25\n", 5, "from 1 to 100"),
        (STRICTER + 'synthetic_needs_range = "no"\n', 5, "true or false"),
        (STRICTER + 'bias_routes = ["one crm"]\n', 5, "The nearest is 'one_crm'"),
        (STRICTER + "bias_routes = []\n", 5, "one or more"),
        ('name = "283"\n\n[rules]\nminimum_bias = 8\n', 3, "lacks coverage_factor"),
        ('name = "283"\nbased_on = "999"\n', 2, "Choose one of: 276, 282"),
        ('based_on = "282"\nname = "my draft"\n', 2, "letters, digits"),
        (HEAD + 'limits = "absent.csv"\n', 3, "there is no file"),
        ("", 1, "has no name"),
    ],
)
def test_a_malformed_file_is_refused_with_the_line_and_the_cause(write, text, line, cause):
    with pytest.raises(UombbError) as refusal:
        load_revision(write(text))
    assert f"283.toml, line {line}: " in str(refusal.value)
    assert cause in str(refusal.value)


def test_a_missing_file_and_an_unknown_name_are_told_apart(tmp_path):
    with pytest.raises(UombbError, match="cannot be read"):
        load_revision(str(tmp_path / "absent.toml"))
    with pytest.raises(UombbError, match="There is no revision 999"):
        load_revision("999")
