"""Markers for tests that need something from outside the project."""

import gc
import os
import shutil
import subprocess
from collections.abc import Callable
from datetime import date
from functools import cache
from typing import NamedTuple

import pytest

from tests.support.paths import CHROMIUM, SAMPLES, UNO_PYTHON
from uombb.common import libreoffice


class Need(NamedTuple):
    what: str
    find: Callable[[], object]
    required_in_ci: bool = True


@cache
def has_uno():
    if not (libreoffice.find() and UNO_PYTHON.exists()):
        return False
    return subprocess.run([UNO_PYTHON, "-c", "import uno"], capture_output=True, check=False).returncode == 0


NEEDS = {
    "libreoffice": Need("LibreOffice", libreoffice.find),
    "uno": Need("LibreOffice with Debian's python3-uno", has_uno),
    "poppler": Need("poppler's pdftoppm", lambda: shutil.which("pdftoppm")),
    "gnumeric": Need("Gnumeric's ssconvert", lambda: shutil.which("ssconvert")),
    "chromium": Need("Chromium", lambda: CHROMIUM),
    "samples": Need("the folder of third-party sample files", SAMPLES.is_dir, required_in_ci=False),
}


def pytest_configure(config):
    gc.set_threshold(100_000)  # At Python's usual threshold, a seventh of the time goes on collecting garbage.
    config.addinivalue_line("markers", "slow: takes over a second, and is left out of the quick subset")
    for marker, need in NEEDS.items():
        config.addinivalue_line("markers", f"{marker}: needs {need.what}")


@pytest.fixture(autouse=True, scope="session")
def fixed_day():
    """The examples' dates would otherwise grow old, and bring a warning."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("uombb.plausibility.dates.today", lambda: date(2026, 12, 20))
        yield


@pytest.fixture(autouse=True, scope="module")
def collected_once():
    """What outlives a module's tests is mostly cached templates, which need not be searched for garbage again."""
    yield
    gc.collect()
    gc.freeze()


@pytest.fixture
def in_one_process(monkeypatch):
    """For tests that are not about workers, each of which takes several seconds to start."""
    monkeypatch.setattr("uombb.common.pool.default_jobs", lambda: 1)
    monkeypatch.setattr("uombb.common.pool.Pool._call", lambda _, function, item: function(item))


def pytest_collection_modifyitems(items):
    for item in items:
        if any(item.get_closest_marker(program) for program in ("libreoffice", "uno", "chromium", "gnumeric")):
            item.add_marker(pytest.mark.slow)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    for marker, need in NEEDS.items():
        if item.get_closest_marker(marker) and not need.find():
            reason = f"needs {need.what}, which was not found"
            if need.required_in_ci and os.environ.get("CI", "").lower() == "true":
                pytest.fail(f"{reason}: CI must not skip this test", pytrace=False)
            pytest.skip(reason)
