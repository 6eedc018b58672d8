"""A seeded sample of the mutation campaign, and of its sound copies."""

import random
import subprocess
from collections import defaultdict

import pytest

from scripts.mutation.damage import edits_of
from scripts.mutation.detection import Subject
from scripts.mutation.sound import BY_LIBREOFFICE, REWRITINGS, random_filling, try_form
from tests.verification.books import Book, example, kept, only_error
from uombb.catalogue.kinds import KINDS, examples_of, template_for
from uombb.common import libreoffice
from uombb.verification.workbook import verify_workbook


def golden(kind):
    return example(kind, examples_of(kind)[-1].name)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_damage_is_one_error_at_its_cell(kind):
    """Every kind of damage in the smallest workbook, and a few in each of the others."""
    subject, chance = Subject(golden(kind).content), random.Random(kind)
    by_damage = defaultdict(list)
    for edit in edits_of(subject.matched, seed=1):
        by_damage[edit.damage].append(edit)
    assert len(by_damage) >= 16
    chosen = [*by_damage.values()] if kind == "target" else chance.sample([*by_damage.values()], 2)
    outcomes = [subject.in_memory(chance.choice(edits)) for edits in chosen]
    assert [outcome for outcome in outcomes if not outcome.placed] == []
    assert kind != "target" or 0 < sum(outcome.by_values for outcome in outcomes) < len(outcomes)


def test_damage_to_the_file_is_found_as_damage_in_memory_is():
    subject = Subject(golden("target").content)
    edits = list(edits_of(subject.matched, seed=2))
    random.Random(2).shuffle(edits)
    for edit in {edit.part: edit for edit in edits}.values():
        outcome = subject.in_file(edit)
        assert outcome.placed
        assert outcome == subject.in_memory(edit)


@pytest.fixture(scope="module")
def fillings(tmp_path_factory):
    folder, paths = tmp_path_factory.mktemp("fillings"), {}
    for kind in ("target", "ospar"):
        paths[kind] = folder / f"{kind}.xlsx"
        paths[kind].write_bytes(Book(template_for(kind), random_filling(template_for(kind), 4)).content)
    return paths


@pytest.mark.parametrize("form", REWRITINGS)
def test_no_rewriting_raises_an_alarm(fillings, form):
    assert try_form((form, fillings["ospar" if "1904" in form else "target"])).errors == ()


@pytest.mark.slow
@pytest.mark.libreoffice
def test_recalculating_in_libreoffice_raises_no_alarm(fillings, tmp_path):
    for path in libreoffice.recalculate(fillings.values(), tmp_path):
        assert try_form((BY_LIBREOFFICE, path)).errors == ()


@pytest.mark.gnumeric
def test_gnumeric_is_named_once_for_what_it_spoils(tmp_path):
    (tmp_path / "sound.xlsx").write_bytes(kept("target").content)
    subprocess.run(["ssconvert", "--recalc", "sound.xlsx", "saved.xlsx"], cwd=tmp_path, check=True, capture_output=True)
    found = only_error(verify_workbook(tmp_path / "saved.xlsx"), "spoilt-by-program")
    assert "saved by Gnumeric" in found.message
