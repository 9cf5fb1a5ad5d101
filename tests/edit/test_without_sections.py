"""In a format without sections, the top section is always there, and no other can be made."""

import pytest

import inigram


class Flat(inigram.Dialect):
    name = "flat"
    grammar = r"""
        start: (_line? _NL)* _line?
        _line: setting | COMMENT
        setting: NAME "=" [VALUE]
        NAME:    /\w+/
        VALUE:   /[^\r\n]+/
        COMMENT: /;[^\r\n]*/
        %import grammar.common (_NL)
    """
    has_sections = False
    style = inigram.Style(assign="=")


def test_an_empty_file_has_the_top_section():
    assert inigram.loads("", Flat()) == {"": {}}
    assert inigram.dumps({}, Flat()) == inigram.dumps({"": {}}, Flat()) == ""


def test_the_first_key_goes_below_all_comments_and_can_be_deleted_again():
    document = inigram.parse("; one\n\n; two\n", Flat())
    keys = document[""]
    keys["a"] = "1"
    keys["b"] = "2"
    assert str(document) == "; one\n\n; two\n\na=1\nb=2\n"
    keys.clear()
    assert document == {"": {}}
    keys.update(c="3", d="4")
    assert str(document) == "; one\n\n; two\n\nc=3\nd=4\n"


def test_a_section_is_refused():
    with pytest.raises(inigram.WriteError, match="flat has no sections"):
        inigram.parse("a=1\n", Flat())["s"] = {"k": "v"}
    with pytest.raises(inigram.WriteError, match="flat has no sections"):
        inigram.dumps({"a": "1"}, Flat())
