"""The railroad diagrams of `inigram grammar`."""

import pytest

from support.dialects import DIALECTS
from support.paths import ROOT


@pytest.mark.parametrize("name", DIALECTS)
def test_the_manuals_diagram_is_current(name, command):
    """To renew one: inigram grammar NAME --format svg > docs/dialects/diagrams/NAME.svg"""
    svg = command("grammar", name, "--format", "svg").stdout
    assert svg == (ROOT / f"docs/dialects/diagrams/{name}.svg").read_text(encoding="utf-8")
    assert f"(diagrams/{name}.svg)" in (ROOT / f"docs/dialects/{name}.md").read_text(
        encoding="utf-8"
    )
    assert svg in command("grammar", name, "--format", "html").stdout


def test_an_option_shows_in_the_diagram(command):
    assert "QUOTED" in command("grammar", "ini", "--format", "svg", "-o", "quotes=on").stdout
