"""The lexers for Pygments."""

import pygments.lexers
import pytest
from pygments.token import Comment, Keyword

from support.dialects import DIALECTS


@pytest.mark.parametrize("name", DIALECTS)
def test_pygments_finds_a_lexer_that_takes_no_ones_files(name):
    lexer = pygments.lexers.get_lexer_by_name(f"inigram-{name}")
    mark = DIALECTS[name]().comment
    assert (Comment, f"{mark} c") in lexer.get_tokens(f"{mark} c\n")
    for pattern in lexer.filenames:
        found = pygments.lexers.find_lexer_class_for_filename(pattern.replace("*", "x"))
        assert found.name == lexer.name


def test_pygments_keeps_its_own_files():
    assert (Keyword, "s") in pygments.lexers.get_lexer_for_filename("a.iod").get_tokens("[s]")
    for file in ("a.service", "a.desktop", "setup.cfg", "php.ini"):
        assert not pygments.lexers.get_lexer_for_filename(file).name.startswith("inigram")
