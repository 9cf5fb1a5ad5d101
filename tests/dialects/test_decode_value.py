"""A subclass of any built-in line dialect can override `decode_value`."""

import pytest

import inigram
from support.dialects import DIALECTS, section_for


def marking(base):
    class Marking(base):
        def decode_value(self, value):
            return f"<{super().decode_value(value)}>"

    return Marking


@pytest.mark.parametrize("name", [name for name in DIALECTS if not DIALECTS[name].closers])
def test_the_override_sees_each_plain_value_once(name):
    section = section_for(name)
    dialect = DIALECTS[name]()
    text = inigram.dumps({section: {"a": "x", "b": "y"}}, dialect)
    assert inigram.loads(text, marking(DIALECTS[name])())[section] == {"a": "<x>", "b": "<y>"}
    assert inigram.parse(text, marking(DIALECTS[name])())[section]["b"] == "<y>"


@pytest.mark.parametrize(
    ("base", "options", "lines", "wanted"),
    [
        (inigram.Classic, {}, "k = x\n  y", "<x\ny>"),
        (inigram.IOD, {}, "k = [1, 2]", "<[1, 2]>"),
        (inigram.IOD, {}, "k = !e 1 + 2", "<3>"),
        (inigram.Typed, {}, "k = 1, 2", "<[1, 2]>"),
        (inigram.Typed, {}, "k = ${s#j}\nj = 7", "<7>"),
        (inigram.SOM, {"variables": {"V": "v"}}, "k=%V%", "<v>"),
        (inigram.Desktop, {}, "k=\\sx", "< x>"),
        (inigram.PHP, {}, 'k[] = "x"', ["<x>"]),
        (inigram.PHP, {"evaluate": True}, "k = On", "<1>"),
    ],
)
def test_super_gives_the_dialects_own_value(base, options, lines, wanted):
    assert inigram.loads(f"[s]\n{lines}\n", marking(base)(**options))["s"]["k"] == wanted


def test_interpolation_takes_a_value_that_was_decoded_to_a_number():
    class Numbers(inigram.Classic):
        def decode_value(self, value):
            return int(value) if value.isdigit() else value

    values = inigram.loads("[s]\na = 1\nb = %(a)s0\n", Numbers(interpolation="basic"))
    assert values == {"s": {"a": 1, "b": "10"}}
