"""The manual's commands and examples run, and its links lead somewhere."""

import json
import re
import shlex
import shutil

import pytest
from click.testing import CliRunner

import uombb
from tests.support.paths import ROOT
from uombb.cli import cli

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^ *```(\w+)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
SAVED = re.compile(r"saved as `([\w.-]+)`:\n\n```\w+\n(.*?)^```", re.MULTILINE | re.DOTALL)


def blocks(page, *languages):
    found = BLOCK.findall(page.read_text(encoding="utf-8"))
    return [(language, code) for language, code in found if language in languages]


def run_command(line):
    """Run a line of uombb. It must exit with 0, unless a comment such as `# exits 1` says otherwise."""
    words = shlex.split(line, comments=True)
    assert words[0] == "uombb", "a console block holds only uombb's commands"
    arguments, output = (words[1:-2], words[-1]) if ">" in words else (words[1:], None)
    result = CliRunner().invoke(cli, arguments, catch_exceptions=False)
    stated = re.search(r"# exits (\d)", line)
    assert result.exit_code == (int(stated[1]) if stated else 0), f"{line}\n{result.output}"
    return output, result.stdout


@pytest.mark.slow
@pytest.mark.usefixtures("in_one_process")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console", "python")], ids=lambda page: page.name
)
def test_commands_and_examples_run(page, tmp_path, monkeypatch):
    for folder in ("templates", "golden_workbooks", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    for name, content in SAVED.findall(page.read_text(encoding="utf-8")):
        (tmp_path / name).write_text(content, encoding="utf-8")
    names = {}
    for language, code in blocks(page, "console", "python"):
        if language == "python":
            exec(compile(code, str(page), "exec"), names)
        for line in re.findall(r"^ *\$ (.*)", code, re.MULTILINE) if language == "console" else ():
            output, text = run_command(line)
            if output:
                (tmp_path / output).write_text(text, encoding="utf-8")


def test_the_example_data_document_gives_a_result():
    [(_, document)] = blocks(ROOT / "docs" / "data-document.md", "json")
    # The mean is 10.0667 and s is 0.25166, so u_Rw is 2.500 %.
    assert uombb.calculate(json.loads(document))["u_rw"] == pytest.approx(2.5, abs=5e-4)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in (ROOT / "docs").glob("*.md") if f"docs/{page.name}" not in readme] == []
