"""`comment_pattern` and `trailer` repeat what the grammars say, so they must agree with them."""

import re
from dataclasses import dataclass
from itertools import groupby

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import inigram
from support.cases import VALID_CASES, dialect_of, text_of
from support.dialects import DIALECTS
from support.strategies import tidy_file

BETWEEN_TOKENS = ("comment", "space")


def assert_the_pattern_finds_the_lexers_comments(text, dialect):
    tokens = inigram.tokens(text, dialect)
    for is_gap, run in groupby(tokens, key=lambda token: token.kind in BETWEEN_TOKENS):
        gap = list(run)
        if is_gap:
            found = re.finditer(dialect.comment_pattern, text[gap[0].start : gap[-1].end])
            lexed = [token.text for token in gap if token.kind == "comment"]
            assert [comment[0].strip() for comment in found] == lexed, text


def assert_the_trailer_takes_the_comment_and_no_entry(text, dialect):
    tokens = inigram.tokens(text, dialect)
    line_starts = [0, *(line.end() for line in re.finditer("\n", text))]
    for entry in inigram.analyze(text, dialect, isolated=True).entries:
        end = line_starts[entry.place.end_line - 1] + entry.place.end_column - 1
        line_end = (text + "\n").index("\n", end)
        rest = [token for token in tokens if end <= token.start < line_end]
        is_last_on_line = all(t.kind in BETWEEN_TOKENS or t.text in (";", ",", "=") for t in rest)
        if is_last_on_line and not any(
            token.end > line_end for token in rest if token.text.strip()
        ):
            assert re.compile(dialect.trailer).match(text, end).end() == line_end, text


CHECKS = [
    assert_the_pattern_finds_the_lexers_comments,
    assert_the_trailer_takes_the_comment_and_no_entry,
]


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize("name", DIALECTS)
def test_on_the_conformance_cases(name, check):
    for case in VALID_CASES:
        if case.dialect == name:
            check(re.sub("\r\n?", "\n", text_of(case).lstrip("\ufeff")), dialect_of(case))


@pytest.mark.parametrize("name", DIALECTS)
@settings(max_examples=20)
@given(data=st.data())
def test_on_generated_files(name, data):
    text = re.sub("\r\n?", "\n", data.draw(tidy_file(name)))
    for check in CHECKS:
        check(text, DIALECTS[name]())


def test_the_checks_can_fail():
    @dataclass(frozen=True)
    class Forgetful(inigram.Named):
        comment_pattern = "#.*"
        trailer = r";?(?P<line>[ \t]*(?:#.*)?)"

    for check in CHECKS:
        with pytest.raises(AssertionError):
            check("recursion no; // why\n", Forgetful())
