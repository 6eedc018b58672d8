"""The script that writes what is generated. `.ci/run` runs its whole check, which takes too long for a test."""

import io
import shutil
import zipfile
from dataclasses import replace

import pytest

from scripts import regenerate
from scripts.issuing import declarations, release
from scripts.support.rewrite import set_value
from tests.revisions import versions
from uombb.catalogue import store
from uombb.catalogue.checksums import checksum, read_sums
from uombb.catalogue.codec import encode
from uombb.catalogue.kinds import KINDS, defined_layout
from uombb.standards.load import shipped_revision


@pytest.mark.parametrize("kind", KINDS)
def test_the_definitions_are_as_issued_and_every_change_is_declared(kind):
    assert [*declarations.unissuable(kind, reissue=False), *declarations.undeclared(kind)] == []
    assert store.layout_path(kind, defined_layout(kind).version).read_bytes() == encode(defined_layout(kind))


def test_released_layouts_and_revisions_are_as_they_were():
    assert "what layout 1 of calculations takes from revision 282" in read_sums(store.released_revisions_path())
    assert list(release.broken_promises()) == []


def test_the_templates_are_those_that_their_checksums_list():
    templates = regenerate.ROOT / "templates"
    found = {path.name: checksum(path.read_bytes()) for path in templates.glob("uombb-*.xlsx")}
    assert (read_sums(templates / "SHA256SUMS"), len(found)) == (found, len(KINDS))


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda each: replace(each, rules=replace(each.rules, minimum_bias=7)), "the rules of revision 282"),
        (lambda each: replace(each, limits=each.limits[1:]), "what layout 1 of calculations takes from revision 282"),
    ],
)
def test_an_edit_to_a_released_revision_is_refused(monkeypatch, edit, words):
    monkeypatch.setattr(release, "shipped_revision", lambda name: edit(shipped_revision(name)))
    assert any(words in each for each in release.broken_promises())


def rezipped(content):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name))
    return output.getvalue()


@pytest.mark.slow
def test_regenerating_mends_what_the_check_finds_and_tells_of_its_progress(tmp_path, monkeypatch):
    shutil.copytree(store.FOLDER, tmp_path / "catalogue")
    monkeypatch.setattr(store, "FOLDER", tmp_path / "catalogue")
    monkeypatch.setattr(regenerate, "KINDS", ("target",))
    monkeypatch.setattr(regenerate, "PAGES", [lambda: [("docs/page.md", b"Text")]])
    monkeypatch.setattr(regenerate, "examples_of", lambda kind: [])
    for slow in ("agreement.with_the_reference", "agreement.with_earlier_layouts", "kept.layout_files"):
        monkeypatch.setattr(f"scripts.issuing.{slow}", lambda *_, **__: ())
    told = []
    assert "wrote docs/page.md" in list(regenerate.regenerate(root=tmp_path, tell=told.append))
    assert told == ["Checking the target definitions.", "Making the target workbooks."]
    template, sums = tmp_path / "templates" / "uombb-target.xlsx", tmp_path / "templates" / "SHA256SUMS"
    assert read_sums(sums) == {template.name: checksum(template.read_bytes())}

    template.write_bytes(rezipped(template.read_bytes()))
    assert [line.split()[0] for line in regenerate.check(root=tmp_path)] == ["templates/SHA256SUMS"]

    template.write_bytes(set_value(template.read_bytes(), "start", "A1", "Another title"))
    (tmp_path / "templates" / "uombb-gone.xlsx").write_bytes(b"")
    assert list(regenerate.regenerate(root=tmp_path)) == [
        "removed templates/uombb-gone.xlsx",
        "wrote templates/uombb-target.xlsx",
    ]


def test_only_an_unreleased_layout_can_be_reissued(tmp_path):
    (tmp_path / "layouts").mkdir()
    path = tmp_path / "layouts" / "target-1.json"
    path.write_bytes(encode(replace(defined_layout("target"), version=1)))
    with versions.installed(versions.FIRST, tmp_path):
        assert "--reissue" in next(declarations.unissuable("target", reissue=False))
        assert list(declarations.unissuable("target", reissue=True)) == []
        list(release.release())
        assert "as released" in next(declarations.unissuable("target", reissue=True))
        path.write_bytes(encode(defined_layout("target")))
        list(release.release())
        assert "has been changed or removed since" in next(release.broken_promises())
