"""Hostile and broken input ends in a value or in one clear error."""

import os
import threading
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

import inigram
from inigram import Limits
from support.dialects import DIALECTS
from support.soundness import assert_sound
from support.strategies import any_file, from_grammar


def chain(first, step, count):
    return "\n".join([first, *(step.format(n=n, m=n - 1) for n in range(1, count))])


BASIC = inigram.Classic(interpolation="basic")
DEFINES = inigram.SOM(defines=True)


@pytest.mark.parametrize(
    ("dialect", "text", "limit"),
    [
        ("iod", "a=" + "[" * 101 + "]" * 101, "depth"),
        ("iod", "a=" + "[" * 100_000, "depth"),
        (inigram.IOD(nested=True), "[" + "a." * 5000 + "a]", "depth"),
        ("scoped", "a=" + "[" * 101 + "]" * 101, "depth"),
        ("scoped", "{" * 100_000, "depth"),
        ("scoped", "a " * 5000 + "{}", "depth"),
        ("scoped", "a=eval{" + "(" * 101 + "1" + ")" * 101 + "}", "depth"),
        ("scoped", "a=eval{" + "!" * 5000 + "1}", "depth"),
        ("scoped", "a=eval{my @a; $a[0] = \\@a; \\@a}", "depth"),
        ("isc", "a {" * 101 + "};" * 101, "depth"),
        ("isc", "a " * 5000 + ";", "depth"),
        ("typed", chain("[s]\na0=x", "a{n}=${{s#a{m}}}", 102), "depth"),
        ("typed", chain("[s]", "a{m}=${{s#a{n}}}", 5000) + "\na4999=x", "depth"),
        (BASIC, chain("[s]\na0=x", "a{n}=%(a{m})s", 102), "depth"),
        ("typed", chain("[s]\na0=xx", "a{n}=${{s#a{m}}}${{s#a{m}}}", 60), "text"),
        ("typed", chain("[s]\na0=x", "a{n}=${{s#a{m}}},${{s#a{m}}}", 60), "values"),
        (BASIC, chain("[s]\na0=x", "a{n}=%(a{m})s%(a{m})s", 60), "text"),
        (DEFINES, chain("a=x", "a=%a%%a%", 60), "text"),
        ("iod", chain("a0=x", "a{n}=!e $a{m} . $a{m}", 60), "text"),
        ("iod", chain("a0=x", "a{n}=!e [$a{m}, $a{m}]", 60), "steps"),
        ("scoped", chain("%macro a0_ x", '%macro a{n}_ "a{m}_a{m}_"', 60), "text"),
        ("iod", 'a=!e "x" x 10**10', "text"),
        ("iod", "a=!e [(1) x 10**10]", "steps"),
        ("iod", "a=!e [1..10**10]", "steps"),
        ("iod", "a=!e ['a'..'zzzzzzzzzz']", "steps"),
        ("iod", "a=!e sprintf('%9999999999d', 1)", "text"),
        ("iod", "a=!e sprintf('%.*f', 10**10, 1)", "text"),
        ("iod", "a=!e join('x' x 10**6, 1..10**5)", "text"),
        ("iod", "a=!e [split //, 'x' x 10**7]", "steps"),
        ("scoped", "a=eval{my @a; $a[10**10] = 1}", "steps"),
        ("scoped", chain("", "p{n}=1", 20_000) + chain("\n", "d{n}{{}}", 20_000), "values"),
        ("classic", chain("[DEFAULT]", "p{n}=1", 20_000) + chain("\n", "[d{n}]", 20_000), "values"),
        ("iod", chain("[a]", "p{n}=1", 20_000) + chain("\n;!merge a", "[d{n}]", 20_000), "values"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_default_limit_is_named_with_its_place(dialect, text, limit):
    with pytest.raises(inigram.LimitError, match=rf"^<string>:\d+:\d+: .*Limits\({limit}="):
        inigram.loads(text, dialect)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("iod", "a=" + "[" * 100 + "]" * 100),
        ("scoped", "a=" + "{a=" * 100 + "1" + "}" * 100),
        ("scoped", "a=eval{" + "[" * 100 + "]" * 100 + "}"),
        ("isc", "a {" * 100 + "};" * 100),
        ("typed", chain("[s]\na0=x", "a{n}=${{s#a{m}}}", 101)),
        (inigram.IOD(numbers=True), "a=" + "1" * 10_000),
        ("typed", "[s]\na=" + "1" * 10_000),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_just_within_the_limits_is_read_and_edited(dialect, text):
    assert inigram.parse(text, dialect).to_dict() == inigram.loads(text, dialect)


def test_limits_can_be_moved_both_ways():
    text = "a=" + "[" * 150 + "]" * 150
    assert inigram.loads(text, "scoped", limits=Limits(depth=150))
    assert inigram.loads("[s]\na=1", "iod", limits=Limits(values=2, input=7))
    for limits in (Limits(values=1), Limits(input=6)):
        with pytest.raises(inigram.LimitError):
            inigram.loads("[s]\na=1", "iod", limits=limits)
    with pytest.raises(inigram.LimitError, match="deeper than Python"):
        inigram.loads("a=" + "[" * 5000 + "]" * 5000, "scoped", limits=Limits(depth=10**6))


def test_includes_are_limited_in_number_depth_and_size(write):
    for n in range(150):
        write(f"wide{n}", f";!include wide{n + 1}\n" * 2 if n < 30 else "")
        write(f"deep{n}", f";!include deep{n + 1}\n")
    write("twice", ";!include big\n" * 2)
    write("big", ";" * 600)
    for file, limit, limits in [
        ("wide0", "includes", None),
        ("deep0", "depth", None),
        ("twice", "input", Limits(input=1000)),
    ]:
        with pytest.raises(inigram.LimitError, match=rf"Limits\({limit}="):
            inigram.load(file, "iod", limits=limits)


def test_an_endless_top_file_stops_at_the_limit():
    with pytest.raises(inigram.LimitError):
        inigram.load("/dev/zero", "iod", limits=Limits(input=10_000))


def test_only_the_top_file_may_be_a_pipe(write):
    os.mkfifo("pipe")
    for target in ("pipe", ".", os.devnull):
        with pytest.raises(inigram.IncludeError, match="not a regular file"):
            inigram.loads(f";!include {target}", "iod")
    threading.Thread(target=write, args=("pipe", "a=1"), daemon=True).start()
    assert inigram.load("pipe", "scoped") == {"_GLOBAL": {"a": "1"}}


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("iod", ";!include other"),
        ("iod", "a=~"),
        ("iod", "a=!path ~root"),
        ("iod", "a=!paths *"),
        ("scoped", "%include other"),
        ("isc", 'include "other";'),
    ],
)
def test_isolation_closes_the_host(write, dialect, text):
    write("other", "")
    assert isinstance(inigram.loads(text, dialect), dict)
    with pytest.raises(inigram.Error, match="isolation"):
        inigram.loads(text, dialect, isolated=True)


def test_isolation_hides_the_environment(monkeypatch):
    monkeypatch.setenv("SECRET", "x")
    assert inigram.loads("a=%SECRET%", "som", isolated=True) == {"": {"a": "%SECRET%"}}
    assert inigram.loads("a=%X%", inigram.SOM(variables={"X": 1}), isolated=True) == {
        "": {"a": "1"}
    }


@pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")
@pytest.mark.parametrize("dialect", [*DIALECTS, "auto"])
@given(data=st.data())
def test_any_input_ends_in_values_or_a_placed_error(dialect, data):
    name = data.draw(st.sampled_from([*DIALECTS])) if dialect == "auto" else dialect
    assert_sound(data.draw(any_file(name).map(str.encode) | st.binary()), dialect)


@pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")
@given(code=from_grammar("expression"))
def test_any_expression_ends_in_a_value_or_a_placed_error(code):
    assert_sound(code.encode(), "expression")


def test_a_long_statement_is_counted_before_it_is_built(monkeypatch):
    monkeypatch.setattr("inigram._syntax.scanner._LONG_STATEMENT", 10)
    text, limits = "a = [" + " x" * 50_000 + " ]", inigram.Limits(values=40_000)
    assert len(inigram.loads(text, "scoped")["_GLOBAL"]["a"]) == 50_000
    tracemalloc.start()
    with pytest.raises(inigram.LimitError):
        inigram.loads(text, "scoped", limits=limits)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10 * len(text)


@pytest.mark.parametrize("dialect", ["iod", "som", "typed", "ini", "git", "php", "mysql"])
def test_comment_lines_are_no_values_in_the_first_read_or_a_later_one(dialect, monkeypatch):
    monkeypatch.setattr("inigram._syntax.parser._parsers", {})
    text = "[s]\n" + "; a comment\n" * 90 + "a = b\n"
    for _ in range(3):
        assert inigram.loads(text, dialect, limits=Limits(values=20)) == {"s": {"a": "b"}}


@pytest.mark.parametrize(
    ("dialect", "text"), [("git", '[s "NAME"]\n'), ("php", "[NAME]\n"), ("php", "a[NAME] = 1\n")]
)
def test_a_long_name_takes_no_memory_for_each_character(dialect, text):
    inigram.loads(text, dialect)
    long_text = text.replace("NAME", "x" * 1_000_000)
    tracemalloc.start()
    inigram.loads(long_text, dialect)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * len(long_text)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        (inigram.Git(includes=True), "[include]\npath = a"),
        ("krb5", "include a"),
        ("krb5", "includedir a"),
        ("mysql", "!include a"),
        ("mysql", "!includedir a"),
        ("postgresql", "include a"),
        ("postgresql", "include_if_exists a"),
        ("postgresql", "include_dir a"),
    ],
)
def test_isolation_refuses_an_include(dialect, text):
    with pytest.raises(inigram.Error, match="in isolation"):
        inigram.loads(text, dialect, isolated=True)
