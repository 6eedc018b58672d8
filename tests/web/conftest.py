import pytest

from tests.web.serving import Page


@pytest.fixture
def page():
    made = Page()
    with made.service:
        yield made
