"""Arguments as they arrive on Windows, whose shells expand nothing."""

import os
import sys

import click
import pytest

from uombb import cli


@pytest.fixture
def arriving(tmp_path, monkeypatch):
    """Gives the arguments that a command is handed, when these were typed on Windows."""
    for name in ("lead [2].xlsx", "lead 2.xlsx", "zinc.xlsx", "notes.txt"):
        (tmp_path / name).touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("word", "spoilt")

    def run(*typed):
        handed = []

        def note(_, arguments, **__):
            handed.extend(arguments)
            raise click.exceptions.Exit

        cli.cli.get_command(click.Context(cli.cli), typed[0])
        with monkeypatch.context() as patch, pytest.raises(SystemExit):
            patch.setattr(cli, "tune_process", lambda: None)
            patch.setattr(cli.cli, "make_context", note)
            patch.setattr(sys, "argv", ["uombb", *typed])
            patch.setattr(sys, "platform", "win32")
            patch.setattr(click.core, "os", type("Windows", (), {"name": "nt", "environ": os.environ}))
            cli.main()
        return handed[1:]

    return run


@pytest.mark.parametrize("password", ["Pa$$word", "Pa$word", "%word%", "~", "*"])
def test_a_password_arrives_as_typed(arriving, password):
    assert arriving("generate", "--password", password) == ["--password", password]


def test_a_name_with_brackets_is_that_file(arriving):
    assert arriving("verify", "lead [2].xlsx", "lead [2]*") == ["lead [2].xlsx", "lead [2].xlsx"]


def test_wildcards_are_expanded_and_one_that_matches_nothing_is_kept(arriving):
    found = arriving("verify", "--strict", "*.xlsx", "*.ods")
    assert found == ["--strict", "lead 2.xlsx", "lead [2].xlsx", "zinc.xlsx", "*.ods"]
