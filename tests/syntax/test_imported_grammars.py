"""A dialect whose grammar imports a shipped one, where Lark gives most names a prefix."""

import re
from functools import cache

import pytest
from lark import GrammarError, Token

import inigram
from inigram._syntax import lark_internals, parser
from inigram._syntax.grammar import Grammar
from support.cases import CASES, enter
from support.dialects import DIALECTS
from support.outcomes import attempt, edited

pytestmark = pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")


def importing(name, *names):
    ignored = re.findall(r"^%ignore (\w+)", inigram.grammar_path(name).read_text(), re.M)
    text = f"%import grammar.{name} ({', '.join(['start', *ignored, *names])})\n"
    return text + "".join(f"%ignore {terminal}\n" for terminal in ignored)


def subclass(name, grammar, **members):
    return type(DIALECTS[name].__name__, (DIALECTS[name],), {"grammar": grammar, **members})


@cache
def parsers_of(way):
    return {}


@pytest.fixture(params=["scanner", "stepwise", "plain"])
def way(request, monkeypatch):
    """Each way of parsing, for grammars that have no prebuilt table."""
    if request.param != "scanner":
        monkeypatch.setattr(parser, "_parsers", parsers_of(request.param))
        monkeypatch.setattr(lark_internals, "describe", lambda lark: None)
    if request.param == "plain":
        monkeypatch.setattr(lark_internals, "runner", lambda lark: None)
    return request.param


@pytest.mark.parametrize("name", DIALECTS)
def test_every_case_ends_as_with_the_shipped_grammar(name, way, case_copies, monkeypatch):
    kind = subclass(name, importing(name))
    calls = [inigram.load, inigram.check]
    if way == "scanner":
        calls.append(edited)
    for case in (case_copies[case.name] for case in CASES if case.dialect == name):
        if "localtime" in case.name:
            continue
        options = case.expectation.get("options", {})
        if way != "scanner" and kind(**options).overrides():
            continue  # Each is another grammar to compile, and the way has no part in it.
        with monkeypatch.context() as patch:
            enter(case, patch)
            for call in calls:
                wanted = attempt(call, case.file, DIALECTS[name](**options))
                assert attempt(call, case.file, kind(**options)) == wanted, case.name


@pytest.mark.parametrize("names", [(), ("NO_COMMENT", "VALUE")])
def test_an_override_reaches_the_terminals_that_are_made_of_it(names):
    dialect = subclass("classic", importing("classic", *names))(inline_comments=[";"])
    assert inigram.loads("[s]\na = 1 # 2 ; 3\n", dialect) == {"s": {"a": "1 # 2"}}


def test_an_option_overrides_what_the_importing_grammar_has_changed():
    kind = subclass("iod", importing("iod", "HOME_PATH") + '%override HOME_PATH.1: "~"\n')
    assert inigram.loads("a = ~x", kind(ignore=["tilde"])) == {"GLOBAL": {"a": "~x"}}


def test_overrides_may_mix_hidden_names_with_their_own():
    overrides = "OTHER: /%.*/ // NAME\n%override COMMENT: OTHER\n  // or\n  | NEVER"
    kind = subclass("iod", importing("iod"), overrides=lambda self: overrides)
    assert inigram.loads("[s] % note\na = 1", kind()) == {"s": {"a": "1"}}


def test_overriding_a_name_that_nobody_has_is_an_error():
    kind = subclass("iod", importing("iod"), overrides=lambda self: "%override NO_SUCH: NEVER\n")
    with pytest.raises(GrammarError, match="NO_SUCH"):
        inigram.loads("", kind())


def test_overrides_follow_a_grammar_without_a_last_line_end():
    for text in (importing("iod"), Grammar("iod").text()):
        dialect = subclass("iod", text.rstrip())(ignore=["tilde"])
        assert inigram.loads("a = ~", dialect) == {"GLOBAL": {"a": "~"}}


def test_a_grammar_may_import_one_that_imports_a_shipped_one(write):
    write("middle.lark", importing("classic"))
    kind = subclass("classic", write("top.lark", "%import .middle.start").absolute())
    dialect = kind(interpolation="basic", inline_comments=[";"])
    values = inigram.loads("[s]\na = 1 # 2 ; 3\nb = %(a)s\n", dialect)
    assert values == {"s": {"a": "1 # 2", "b": "1 # 2"}}


def test_a_terminal_that_is_imported_by_name_may_be_kept(way):
    dialect = subclass("iod", importing("iod", "COMMENT"))()
    assert inigram.loads("a = 1 ; c", dialect) == {"GLOBAL": {"a": "1"}}


def test_the_tree_keeps_the_prefixes():
    for options in ({}, {"ignore": ["tilde"]}):
        (key,) = inigram.parse("a=1", subclass("iod", importing("iod"))(**options)).tree.children
        assert (key.data, key.children[0].type) == ("grammar__iod__key", "grammar__iod__NAME")


def test_a_method_with_the_prefix_comes_first(way):
    class Prefixed(inigram.IOD.transformer):
        def grammar__iod__key(self, children):
            return self.key([children[0].upper(), *children[1:]])

        def grammar__iod__TEXT(self, token):
            return token.update(value=token.type)

    dialect = subclass("iod", importing("iod"), transformer=Prefixed)()
    assert inigram.loads("a=1", dialect) == {"GLOBAL": {"A": "TEXT"}}


def test_bare_terminals_are_plain_text(way):
    seen = []

    class Watching(inigram.IOD.transformer):
        def key(self, children):
            seen.extend(isinstance(child, Token) for child in children)
            return super().key(children)

    inigram.loads("a=1 ; c", subclass("iod", importing("iod"), transformer=Watching)())
    assert seen == [False, False, True]


def test_a_library_beside_the_extended_grammar_keeps_its_prefix(write):
    class Units(inigram.IOD.transformer):
        def unit(self, children):
            assert children[0].data == "units__key"

    write("units.lark", 'unit: key\nkey: UNIT\nUNIT.9: "@unit"\n')
    text = importing("iod", "_line") + "%import .units (unit)\n%extend _line: unit\n"
    dialect = subclass("iod", write("top.lark", text).absolute(), transformer=Units)()
    assert inigram.loads("@unit\na=1", dialect) == {"GLOBAL": {"a": "1"}}
