"""Runs of plain statements against the statements of Lark, which is the reference."""

import contextlib
import dataclasses
from random import Random
from unittest import mock

import pytest

import inigram
from inigram import kit
from inigram._kit import sections
from inigram._kit.reader import Reader, ReadOptions
from inigram._syntax import parser as parsing
from support.cases import CASES, text_of
from support.dialects import DIALECTS

LINE_DIALECTS = [name for name, kind in DIALECTS.items() if not kind.closers]
WITH_OPTIONS = [
    inigram.Classic(lowercase=True, strict=False, allow_no_value=True),
    inigram.Classic(inline_comments=True, empty_lines_in_values=False),
    inigram.Classic(interpolation="basic", delimiters=("=",), strict=False),
    inigram.INI(lowercase=True, inline_comments=True, comments_need_value=True, quotes=True),
    inigram.INI(exact_sections=True, continuation=True, merge_sections=True, ignore_case=False),
    inigram.IOD(numbers=True, nested=True, forbid=("duplicate-keys",)),
    inigram.Typed(infer=False, any_names=True),
    inigram.Git(lowercase=True),
    inigram.MySQL(lowercase=True),
    inigram.Systemd(merge_sections=False),
]
WARN_OF_VALUES = ("classic", "iod", "typed")
VARIANTS = [DIALECTS[name]() for name in LINE_DIALECTS] + WITH_OPTIONS

NAMES = ["a", "b", "A", "c", "d", "e", "f-g", "f_g", "h i", "j^=", r"k\ l", "'m'", "n[]", "o*", "s"]
DELIMITERS = ["=", "=", "=", " = ", " = ", " = ", ": ", " ", "+="]
VALUES = [
    *("v", "v", "v w", "1", "010", "1.5", "on", "", "", "/p/q", "é", "x;y", "x, y", "x:y", "x=y"),
    *('"q"', '"q r"', '""', "'q'", "''", '"q', 'x"y"', '"$v w"', "$v", "x$", "x^", "~/x", "%(a)s"),
    *(r"x\y", r"x\n", "x \\", "#x", "v # c", "v ; c", '"""t"""', "{", "[x]"),
]
OTHER_LINES = [
    *(
        "[s]",
        "[t]",
        "[u]",
        "[S]",
        "[s.a]",
        "[[v]]",
        '[s "x"]',
        "[DEFAULT]",
        " [w]",
        "[x] ; c",
        "[]",
    ),
    *("", "", " ", "# c", "; c", "  # c", "  more", "  more", "  k = v ", "  k =  ", "  = x", "z"),
    *("}", ";!merge s", "readonly a", "exit", "unset b", "export c=1", "Encoding=x", "p=${s#a}"),
]


def make_line(random):
    if random.random() < 0.35:
        return random.choice(OTHER_LINES)
    indent, ending = random.choices(["", "  "], [9, 1], k=2)
    name, delimiter = random.choice(NAMES), random.choice(DELIMITERS)
    return indent + name + delimiter + random.choice(VALUES) + ending


def make_files(dialect):
    """Files whose lines are each valid, and the conformance cases."""
    random, parser = Random(0), dialect._statement_parser()
    budget = Reader(dialect, ReadOptions()).budget
    lines = [make_line(random) for _ in range(1500)]
    lines = [line for line in lines if parser.scans(f"{line}\n", budget) or line[:1] == "["]
    files = [text_of(case) for case in CASES if case.dialect == dialect.name]
    for _ in range(300):
        top = ["[r]"] if dialect.has_sections and random.random() < 0.9 else []
        line_end = random.choices(["\n", "\r\n"], [9, 1])[0]
        chosen = top + random.choices(lines, k=random.randint(1, 7))
        files.append(line_end.join(chosen) + random.choices([line_end, ""], [9, 1])[0])
    return files


def outcome(text, dialect, limits=None, **way):
    options = ReadOptions(isolated=True, limits=inigram.Limits(**limits or {}))
    reader = Reader(dialect, options, **way)
    try:
        values = reader.read(reader.host.text(text, "file"))
    except inigram.Error as error:
        return str(error)
    marks = [mark._replace(source=None) for mark in (*reader.marks, *reader.places.values())]
    faults = [*map(str, reader.errors), *reader.warnings]
    return repr(values), faults, marks, reader.computed, reader.code, list(reader.locks)


@contextlib.contextmanager
def all_shapes_fused(dialect, files):
    """Give the parser one pattern for the files' frequent shapes, and yield a spy on the runs."""
    parser = dialect._statement_parser()
    if parser._scanner(False) is None or parser._scanner(True) is None:
        pytest.skip("this release of Lark hides its table")
    fresh = {tokens: parsing._CommonShapes(parser._scanner(tokens)) for tokens in (False, True)}
    with mock.patch.dict(parser._shapes, fresh), mock.patch.object(parsing, "_WORTH_FUSING", 1e9):
        for text in files:
            outcome(text, dialect)
        counts = fresh[False]._counts
        frequent = frozenset(sorted(counts, key=counts.get, reverse=True)[:100])
        for tokens, shapes in fresh.items():
            shapes.fused = parser._scanner(tokens).fuse(frequent)
        with mock.patch.object(sections, "store_run", wraps=sections.store_run) as spy:
            yield spy


@pytest.mark.parametrize("dialect", VARIANTS, ids=lambda dialect: dialect.name)
def test_runs_give_the_values_faults_and_positions_that_lark_gives(dialect):
    files = make_files(dialect)
    with all_shapes_fused(dialect, files) as runs:
        for way in ({}, {"tracing": True}, {"as_text": True}, {"checking": True}):
            runs.reset_mock()
            found = [outcome(text, dialect, **way) for text in files]
            assert runs.call_count > 50 or ("checking" in way and dialect.name in WARN_OF_VALUES)
            with mock.patch.object(parsing.Parser, "_scanner", return_value=None):
                for text, got in zip(files, found, strict=True):
                    assert got == outcome(text, dialect, **way), text


@pytest.mark.parametrize("dialect", VARIANTS, ids=lambda dialect: dialect.name)
def test_a_limit_is_exceeded_at_the_same_place_with_runs_and_without(dialect):
    files = make_files(dialect)[-100:]
    limits = [{"values": count} for count in range(9)] + [{"depth": 0}]

    def outcomes():
        return [outcome(text, dialect, limit) for text in files for limit in limits]

    with all_shapes_fused(dialect, files) as runs:
        found = outcomes()
        assert runs.called
        with mock.patch.object(sections, "plain_statements_of", return_value=None):
            assert found == outcomes()


@pytest.mark.parametrize(
    "dialect",
    [inigram.PHP(evaluate=True), inigram.SOM(defines=True), inigram.Git(includes=True)],
    ids=lambda dialect: dialect.name,
)
def test_an_option_that_gives_a_line_more_meaning_turns_runs_off(dialect):
    files = ["[s]\na = on\n"]
    with all_shapes_fused(dialect, files) as runs:
        inigram.loads(files[0], dialect)
    assert not runs.called


def many_keys(count=300):
    return "[s]\n" + "".join(f"k{number} = v\n" for number in range(count))


@pytest.mark.parametrize("name", ["ini", "systemd", "classic", "iod", "typed", "som"])
def test_a_subclass_sees_every_value(name):
    class Shouting(DIALECTS[name]):
        def decode_value(self, value):
            return super().decode_value(value).upper()

    inigram.loads(many_keys(), name)
    assert set(inigram.loads(many_keys(), Shouting())["s"].values()) == {"V"}


def test_a_subclass_that_changes_no_hook_keeps_the_runs():
    class Named(inigram.INI):
        file_names = ("*.own",)

    with all_shapes_fused(Named(), [many_keys()]) as runs:
        assert inigram.loads(many_keys(1), Named()) == {"s": {"k0": "v"}}
    assert runs.called


def test_few_runs_are_tried_among_repeated_keys():
    text = "[s]\n" + "a = v\n" * 1000
    with all_shapes_fused(inigram.INI(), [text]) as runs:
        assert inigram.loads(text, "ini") == {"s": {"a": ["v"] * 1000}}
    assert runs.call_count < 20


def test_a_dialect_of_ones_own_can_declare_its_plain_statements():
    class OwnRules(kit.TextRules):
        bare = ("WORD", "KEY")

    @dataclasses.dataclass(frozen=True)
    class Own(inigram.Dialect):
        name = "own"
        grammar = r"""
            start: ((section | setting) _NL)*
            section: "[" KEY "]"
            setting: KEY " = " WORD
            KEY: /\w+/
            WORD: /[a-z]+/
            %import grammar.common (_NL)
        """
        statement_rules = OwnRules
        plain_statements = kit.PlainStatements(texts=("WORD",), key="KEY", section="KEY")

    with all_shapes_fused(Own(), [many_keys()]) as runs:
        assert inigram.loads(many_keys(2), Own()) == {"s": {"k0": "v", "k1": "v"}}
        with pytest.raises(inigram.Error, match='4:1: "k0" is set twice'):
            inigram.loads(many_keys(2) + "k0 = w\n", Own())
    assert runs.call_count == 2


def test_a_reading_still_decides_the_names_and_the_bare_values():
    class Older(inigram.Reading):
        def __init__(self, reader):
            super().__init__(reader)
            self.is_text_plain = True

        def key_decoder(self):
            return str.upper

        def value(self, name, setting):
            return "not bare"

    class Own(inigram.Systemd):
        reading = Older

    assert inigram.loads("[s]\na=b\nc=\n", Own()) == {"s": {"A": "b", "C": "not bare"}}
