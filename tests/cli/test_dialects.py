"""`inigram dialects` describes each dialect."""

import re

from inigram.dialects import BUILT_IN
from support.dialects import DIALECTS


def test_the_command_lists_the_dialects(command):
    listed = command("dialects").stdout
    assert re.findall(r"^(\w+):", listed, re.MULTILINE) == [*BUILT_IN]
    assert set(BUILT_IN) == set(DIALECTS)
    assert "files: .gitconfig" in listed and "includes=false" in listed
    assert "include.path" in command("dialects", "git").stdout
    assert command("dialects", "gti").returncode == 2
