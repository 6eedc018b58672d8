import html
import re

import pytest
from click.testing import CliRunner

from uombb.cli import cli


@pytest.fixture(scope="session")
def run():
    """Runs uombb, and holds it to an exit status."""

    def ran(*arguments, exits=0):
        result = CliRunner().invoke(cli, [str(each) for each in arguments], catch_exceptions=False)
        assert result.exit_code == exits, result.output
        return result

    return ran


def words_of(path):
    """The text of an HTML file."""
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", path.read_text(encoding="utf-8"))).split())
