"""scripts/run.py, with the programs that it starts recorded instead of run."""

import runpy
import sys

import pytest

from scripts import run


@pytest.fixture
def started(tmp_path, monkeypatch):
    commands = []

    def call(command, **_):
        commands.append(" ".join(command[2:]))
        run.PYTHON.touch()
        return int("broken" in commands[-1])

    (tmp_path / "pyproject.toml").write_text("first", encoding="utf-8")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(run, "STAMP", tmp_path / "stamp")
    monkeypatch.setattr(run.subprocess, "call", call)
    monkeypatch.setattr(run.sys, "dont_write_bytecode", False)
    return commands


def programs(commands):
    return [command.split()[0] for command in commands]


def test_it_installs_again_only_for_new_requirements(started):
    for arguments in (["demo"], ["demo"], ["test", "-k", "bias"], ["verify", "a.xlsx"]):
        assert run.main(arguments) == 0
    assert programs(started) == ["venv", "pip", "uombb", "uombb", "pip", "pytest", "uombb"]
    assert started[4].endswith(".[test]")
    assert started[5].endswith("-k bias")
    (run.ROOT / "pyproject.toml").write_text("second", encoding="utf-8")
    run.main(["demo"])
    assert programs(started[7:]) == ["pip", "uombb"]


def test_a_failed_installation_is_explained_and_tried_again(started):
    for _ in range(2):
        with pytest.raises(SystemExit, match="installation failed"):
            run.main(["install", "broken"])
    assert programs(started).count("pip") == 2


@pytest.mark.usefixtures("started")
def test_the_exit_status_is_passed_on():
    assert run.main(["verify", "broken.xlsx"]) == 1


def test_an_old_python_is_told_so(monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 10, 0))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or later"):
        runpy.run_path(run.__file__)


def test_it_compiles_what_it_installs_where_python_keeps_no_bytecode(started, monkeypatch):
    monkeypatch.setattr(run.sys, "dont_write_bytecode", True)
    assert run.main(["demo"]) == 0
    assert programs(started) == ["venv", "pip", "compileall", "uombb"]
