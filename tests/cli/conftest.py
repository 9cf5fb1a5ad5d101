"""Fixtures for the tests of the command."""

import pytest

from support.samples import APP


@pytest.fixture
def app(write):
    return write("app.iod", APP)
