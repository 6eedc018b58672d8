"""A program that was written against a release keeps working. Each text file here lists one release's surface."""

from pathlib import Path

import pytest

from scripts.public_surface import surface

RELEASES = sorted(Path(__file__).parent.glob("*.txt"))


@pytest.fixture(scope="module")
def today():
    return surface()


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_nothing_has_gone_and_nothing_more_is_demanded(release, today):
    then = set(release.read_text(encoding="utf-8").splitlines())
    assert sorted(fact for fact in then - today if not fact.startswith("needs ")) == []
    assert sorted(fact for fact in today - then if fact.startswith("needs ") and fact.split()[1] in then) == []
