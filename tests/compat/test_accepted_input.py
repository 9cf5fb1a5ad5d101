"""Files and command lines that a release accepted keep their meaning.

Every expectation here holds for release 0.1.0. Add to them, but do not change one to suit the code.
"""

import json

import pytest

import inigram


@pytest.mark.parametrize("word", ["If", "Switch", "Include", "Log", "Eval"])
def test_isc_takes_a_keyword_with_a_capital_for_a_name_in_other_forms(word):
    assert inigram.loads(f"{word} x y;", "isc") == {word: {"x": "y"}}
    assert inigram.loads(word + " { b c; };", "isc") == {word: {"b": "c"}}


def test_abbreviated_flags_keep_their_meaning(write, command):
    file = write("a.ini", "a = 1\nb = 2\n")
    shared = ["--dia", "iod", "--o", "numbers=on", "--l", "depth=9", "--i"]
    assert command("set", file, "GLOBAL", "a", "3", "--a", "--e", "utf-8", *shared).returncode == 0
    assert command("del", file, "GLOBAL", "b", *shared).returncode == 0
    found = command("get", file, "GLOBAL", "--d=iod", "--l", "depth=9")
    assert json.loads(found.stdout) == {"a": ["1", "3"]}
