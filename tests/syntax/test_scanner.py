"""The scanner against Lark, which is the reference."""

import dataclasses
import json
import shutil
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lark import Token, Transformer, Tree, UnexpectedInput

import inigram
from inigram._base.limits import Budget, Limits
from inigram._syntax import grammar, prebuilt, shipped
from inigram._syntax.parser import Parser, _CommonShapes, parser_for
from support.cases import CASES, dialect_of, text_of
from support.dialects import DIALECTS
from support.strategies import any_file, from_grammar


class Rejected(Exception):
    pass


class Cursor:
    closers = ()

    def __init__(self):
        self.budget = Budget(Limits())

    def recover(self, failure):
        raise Rejected(failure.offset)


def describe(value, spans):
    if isinstance(value, Token) and spans:
        return value.type, str(value), value.start_pos, value.end_pos
    if isinstance(value, Tree):
        return str(value.data), describe(value.children, spans)
    if dataclasses.is_dataclass(value):
        return type(value), describe([getattr(value, name) for name in value.__slots__], spans)
    if isinstance(value, list | tuple):
        return type(value), [describe(item, spans) for item in value]
    return str(value) if isinstance(value, str) else value


def by_lark(parser, text, spans):
    try:
        return [describe(c, spans) for c in parser.lark.parse(text).children if c is not None]
    except UnexpectedInput as error:
        ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        return len(text) if ended else error.pos_in_stream


def by_scanner(parser, text, spans):
    try:
        return [
            describe(statement, spans) for statement in parser.statements(text, Cursor(), spans)
        ]
    except Rejected as rejected:
        return rejected.args[0]


def assert_paths_agree(dialect, text):
    parser = parser_for(dialect._syntax(), dialect.transformer)
    # Statements are fused once they repeat. Here that takes one sight of each.
    for variant, threshold in ((text, 100), (f"{text}\n{text}", 1)):
        with mock.patch("inigram._syntax.parser._WORTH_FUSING", threshold):
            for spans in (False, True):
                forget_shapes(parser, spans)
                assert by_scanner(parser, variant, spans) == by_lark(parser, variant, spans)


def forget_shapes(parser, spans):
    if scanner := parser._scanner(spans):
        parser._shapes[spans] = _CommonShapes(scanner)


def without_comments(statements):
    return (
        statements if isinstance(statements, int) else [s for s in statements if type(s) is not str]
    )


@pytest.mark.parametrize("name", [name for name, kind in DIALECTS.items() if not kind.closers])
@settings(max_examples=max(40, settings().max_examples // 2))
@given(data=st.data())
def test_a_run_of_idle_lines_hides_no_statement(name, data):
    dialect = DIALECTS[name]()
    parser = parser_for(dialect._syntax(), dialect._rules())
    remarks = f"{dialect.comment} c\n\n {dialect.comment}c\n \n"
    text = remarks.join(data.draw(any_file(name)).splitlines(keepends=True))
    with mock.patch("inigram._syntax.parser._WORTH_FUSING", 1):
        forget_shapes(parser, False)
        by_scanner(parser, remarks, False)
        assert parser._shapes[False].fused.shapes
        scanned = by_scanner(parser, text, False)
    assert without_comments(scanned) == without_comments(by_lark(parser, text, False))


@pytest.mark.parametrize(
    "name", [name for name, kind in DIALECTS.items() if kind.has_sections and not kind.closers]
)
def test_a_dialects_transformer_is_larks(name):
    dialect = DIALECTS[name]()
    tree = inigram.parse("[s]\nk = v\n", dialect).tree
    assert issubclass(dialect.transformer, inigram.Statements)
    assert isinstance(dialect.transformer(), Transformer)
    statements = dialect.transformer().transform(tree).children
    assert [statement.name for statement in statements if statement] == ["s", "k"]


@pytest.mark.parametrize("name", DIALECTS)
def test_both_paths_agree_on_the_conformance_cases(name):
    for case in CASES:
        if case.dialect == name:
            assert_paths_agree(dialect_of(case), text_of(case))


@pytest.mark.parametrize("name", DIALECTS)
@settings(max_examples=max(60, settings().max_examples // 2))
@given(data=st.data())
def test_both_paths_agree_on_generated_files(name, data):
    assert_paths_agree(DIALECTS[name](), data.draw(any_file(name)))


@pytest.mark.parametrize("name", DIALECTS)
def test_valid_files_never_need_lark(name, monkeypatch):
    monkeypatch.delattr(Parser, "by_lark")
    cases = [c for c in CASES if c.dialect == name and "values" in c.expectation]
    for case in cases:
        parser = parser_for(dialect_of(case)._syntax(), DIALECTS[name].transformer)
        assert isinstance(by_scanner(parser, text_of(case), False), list)


@given(code=from_grammar("expression"))
def test_both_paths_agree_on_expressions(code):
    class Expression(inigram.Dialect):
        grammar = "expression"
        transformer = Transformer

    assert_paths_agree(Expression(), code)


KEYWORDS = r"""
start: statement*
?statement: "let" NAME "=" value ";" -> setting
          | "in" NAME ";"            -> section
          | NAME ";"
?value: NAME | "(" value+ ")"
NAME: /[a-z]+/
%ignore /\s+/
"""


@given(
    st.lists(st.sampled_from(["let", "in", "letter", "x", "=", ";", " ", "(", ")"])).map("".join)
)
def test_both_paths_agree_where_keywords_are_also_names(text):
    class Keywords(inigram.Dialect):
        grammar = KEYWORDS

    assert_paths_agree(Keywords(), "let a = (b (c) d); inner; in s;" + text)


def dialect_with(pattern, ignored="/ +/"):
    class Patterned(inigram.Dialect):
        grammar = rf"""
            start: (setting ";")*
            setting: NAME "=" (SPECIAL SPECIAL? | TEXT)
            NAME: /[a-z]+/
            SPECIAL.1: {pattern}
            TEXT: /[^; ]+/
            %ignore {ignored}
        """
        transformer = Transformer

    return Patterned()


SPLICED = [
    (r"/\(?(yes|no)\)?/", "yes (no) no)"),
    (r"/(?P<n>!)?\(?(yes|no)\)?/", "yes !(no)"),
    (r"/(?P<n>!)\(?P<a>/", "!P<a> !(P<a>"),
    (r"/(?P<n>!)[(?P<a]+/", "!a !t !_ !0"),
    (r"/(?P<n>!)[](?(a]+/", "!]a !t !_"),
    (r"/(?P<n>!)[^](?P=a]/", "!t !a !_"),
    (r"/(?P<n>!)[\](?P<a]+/", "!] !t !_"),
    (r"/(?#[)(?P<q>[ab])x(?P=q)/", "axa axb axabxb"),
    (r"/(?P<q><)?x(?(q)>|!)/", "<x> x! <x! <x>x!"),
    (r"/(?P<x0>a)(?P<t1>b)(?P=x0)/", "aba abaaba abb"),
    (r"/(?P<é>a)(?P=é)/", "aa aaaa a"),
    (r"/(a)(b)?|c/", "a ab c abc"),
    (r"/\101[\1a]/", "Aa Ab"),
    (r"/yes/i", "YES Yes no"),
    (r"/(?i:y)es/", "Yes YES"),
    (r"/y e s/x", "yes y"),
]
LEFT_TO_LARK = [
    (r"/(a)(b)\2/", "aba abb"),
    (r"/(<)?(x)(?(2)>|!)/", "<x> x! x> <x!"),
    ("/(?P<q>[ab]) # [ or (?P<q>\n x (?P=q) [y]?/x", "axa axb axabxb"),
]


@pytest.mark.parametrize(("pattern", "values"), SPLICED + LEFT_TO_LARK)
def test_both_paths_agree_whatever_a_pattern_holds(pattern, values):
    dialect = dialect_with(pattern)
    for value in values.split():
        assert_paths_agree(dialect, f"a={value};b = {value} ;" * 2)


@pytest.mark.parametrize(("pattern", "values"), SPLICED)
def test_a_pattern_that_can_be_spliced_needs_no_lark(pattern, values, monkeypatch):
    monkeypatch.delattr(Parser, "by_lark")
    parser = parser_for(dialect_with(pattern)._syntax(), Transformer)
    ((_, (_, (_, value))),) = by_scanner(parser, f"a={values.split()[0]};", True)
    assert value[0] == "SPECIAL"


def test_a_changed_grammar_changes_the_fast_path(monkeypatch):
    changed = grammar.Grammar("iod").text().replace('NAME "="', 'NAME "=" "="')

    class Changed(inigram.IOD):
        grammar = changed

    monkeypatch.delattr(Parser, "by_lark")
    assert inigram.loads("a == 1\n", Changed()) == {"GLOBAL": {"a": "1"}}


def test_a_prebuilt_table_is_used_only_for_the_grammar_that_it_was_made_from(tmp_path, monkeypatch):
    stored = prebuilt.serialize(grammar.Grammar("typed"))
    (tmp_path / "typed.start.json").write_text(stored)
    shutil.copytree(shipped.FOLDER, tmp_path, dirs_exist_ok=True)
    monkeypatch.setattr(shipped, "FOLDER", str(tmp_path))
    assert prebuilt.load(grammar.Grammar("typed")).patterns == json.loads(stored)[1][0]
    assert prebuilt.load(grammar.Grammar("typed", overrides='%override COMMA: "|"\n')) is None
