"""`tokens` covers every character of any text once, and gives each token its kind."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import inigram
from support.cases import CASES, text_of
from support.custom_dialects import Units
from support.dialects import DIALECTS
from support.strategies import awkward_text, tidy_file


def assert_every_character_once(text, dialect):
    tokens = inigram.tokens(text, dialect)
    assert "".join(token.text for token in tokens) == text
    assert all(token.text and text[token.start : token.end] == token.text for token in tokens)
    return tokens


@pytest.mark.parametrize("name", DIALECTS)
def test_tokens_have_an_error_only_where_the_grammar_does(name):
    for case in (case for case in CASES if case.dialect == name):
        tokens = assert_every_character_once(text_of(case), name)
        if case.expectation["grammar"] == "accepts":
            assert "error" not in [token.kind for token in tokens], case.name


@pytest.mark.parametrize("dialect", [*DIALECTS, "auto"])
@given(data=st.data(), noise=awkward_text | st.text(max_size=5))
def test_no_text_makes_them_raise(dialect, data, noise):
    text = data.draw(tidy_file("iod" if dialect == "auto" else dialect))
    cut = data.draw(st.integers(0, len(text)))
    text = text[:cut] + noise + text[cut + 1 :]
    assert_every_character_once(text, dialect)
    analysis = inigram.analyze(text, dialect, isolated=True)
    places = [found.place for found in (*analysis.entries, *analysis.headers, *analysis.references)]
    for place in (*places, *analysis.diagnostics):
        assert (place.line, place.column) <= (place.end_line, place.end_column)
    json.dumps(analysis.values, default=bytes.hex)


@pytest.mark.parametrize(
    ("dialect", "text", "kinds"),
    [
        (
            "typed",
            "[s] ;c\nk = \\,${s#m}",
            "punctuation section punctuation comment key punctuation escape reference",
        ),
        ("iod", ";!merge a\n[s\nk=v", "directive punctuation section key punctuation value"),
        ("classic", "k = a\n  b = c", "key punctuation value"),
        ("git", 'k = "a\\n" # c', "key punctuation value escape value comment"),
        ("git", "k_1 = a\nm", "key error key"),
        ("named", "a { /* c */ b c; };", "section punctuation comment key value punctuation"),
        ("scoped", "a { x = [1] }", "section punctuation key punctuation value punctuation"),
        ("mysql", "!include a", "directive"),
        (Units(), "[s]\nk = v", "punctuation section punctuation key punctuation value"),
    ],
)
def test_kinds(dialect, text, kinds):
    found = [token.kind for token in inigram.tokens(text, dialect) if token.kind != "space"]
    runs = [kind for at, kind in enumerate(found) if found[at - 1 : at] != [kind]]
    assert runs == kinds.split()


@pytest.mark.parametrize(
    ("text", "kind"),
    [("a = [ 1 ]", "key"), ("a # why\n=> { b = 1 }", "key"), ("a # b = c\n{ b = 1 }", "section")],
)
def test_a_scoped_name_is_a_key_if_the_grammar_assigns_to_it(text, kind):
    assert inigram.tokens(text, "scoped")[0].kind == kind
