"""A subclass's own fields and overrides keep their released effect.

Every expectation here holds for release 0.1.0. Add to them, but do not change one to suit the code.
"""

from dataclasses import dataclass

import lark
import pytest

import inigram


@pytest.mark.parametrize(
    ("base", "text", "values"),
    [
        (inigram.IOD, ";!include part", {"GLOBAL": {"a": "1"}}),
        (inigram.Scoped, "%include part\ns { b = 2 }", {"s": {"a": "1", "b": "2"}}),
    ],
)
def test_a_subclass_may_have_its_own_field_called_includes(base, text, values, write):
    @dataclass(frozen=True)
    class Mine(base):
        includes: tuple = ()

    write("part", "a = 1").chmod(0o644)
    assert inigram.loads(text, Mine()) == values


def test_a_transformer_may_discard_a_statement():
    class Dropping(inigram.Statements):
        def note(self, children):
            return lark.Discard

    class Noted(inigram.Dialect):
        name = "noted"
        grammar = 'start: (setting | note)*\nsetting: NAME "=" NAME\nnote: "@" NAME\nNAME: /[a-z]/'
        transformer = Dropping

    assert inigram.loads("@xa=b", Noted()) == {"": {"a": "b"}}


def test_scoped_does_not_ask_spell_value_for_a_declaration():
    class Quoting(inigram.Scoped):
        def spell_value(self, path, value, like, style):
            return f'"{value}"'

    assert inigram.loads(inigram.dumps({"s": {"a": "x"}}, Quoting()), "scoped") == {"s": {"a": "x"}}
