"""What is generated is up to date, and the script that writes it keeps it so."""

import io
import zipfile
from dataclasses import dataclass, replace

import pytest

from scripts import regenerate
from scripts.support import issue
from scripts.support.rewrite import set_value
from tests.revisions import versions
from uombb.catalogue import store
from uombb.catalogue.checksums import checksum, read_sums
from uombb.catalogue.codec import decode, encode
from uombb.catalogue.kinds import KINDS, current_layout
from uombb.model.layout import PlacedBlock


def test_templates_golden_workbooks_checksums_layouts_and_docs_are_up_to_date():
    assert list(regenerate.check()) == []


@pytest.mark.parametrize("kind", KINDS)
def test_a_layout_comes_back_whole_from_its_json(kind):
    assert decode(encode(current_layout(kind))) == current_layout(kind)


def test_a_field_added_to_the_model_changes_no_issued_file():
    @dataclass(frozen=True)
    class LaterBlock(PlacedBlock):
        colour: str = ""

    layout = current_layout("ospar")
    assert encode(replace(layout, blocks=tuple(LaterBlock(**vars(block)) for block in layout.blocks))) == encode(layout)


def rezipped(content):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name))
    return output.getvalue()


def test_regenerating_mends_what_the_check_finds(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "FOLDER", tmp_path / "issued")
    monkeypatch.setattr(regenerate, "KINDS", ("nested",))
    monkeypatch.setattr(regenerate, "PAGES", [lambda: [("docs/page.md", b"Text")]])
    monkeypatch.setattr(regenerate, "examples_of", lambda kind: [])
    assert "wrote docs/page.md" in list(regenerate.regenerate(root=tmp_path))
    template, sums = tmp_path / "templates" / "uombb-nested.xlsx", tmp_path / "templates" / "SHA256SUMS"
    assert read_sums(sums) == {template.name: checksum(template.read_bytes())}

    template.write_bytes(rezipped(template.read_bytes()))
    assert [line.split()[0] for line in regenerate.check(root=tmp_path)] == ["templates/SHA256SUMS"]

    template.write_bytes(set_value(template.read_bytes(), "start", "A1", "Another title"))
    (tmp_path / "templates" / "uombb-gone.xlsx").write_bytes(b"")
    assert list(regenerate.regenerate(root=tmp_path)) == [
        "removed templates/uombb-gone.xlsx",
        "wrote templates/uombb-nested.xlsx",
    ]


def test_only_an_unreleased_layout_can_be_reissued(tmp_path):
    (tmp_path / "layouts").mkdir()
    path = tmp_path / "layouts" / "calculations-1.json"
    path.write_bytes(encode(current_layout("calculations")))
    with versions.installed(versions.first(), tmp_path):
        assert "--reissue" in next(issue.objections("calculations", reissue=False))
        assert list(issue.objections("calculations", reissue=True)) == []
        list(regenerate.release())
        assert "as released" in next(issue.objections("calculations", reissue=True))
        path.write_bytes(encode(current_layout("calculations")))
        list(regenerate.release())
        assert "has been changed or removed since" in next(issue.objections("calculations", reissue=True))
