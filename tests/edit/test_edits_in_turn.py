"""Comments, disabling and inserting, which in a plain file read only their neighbourhood."""

import contextlib
import warnings
from random import Random
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import inigram
from inigram._edit import check_nearby
from inigram._kit.reader import Reader
from support.dialects import DIALECTS
from support.random_edits import Abandoned, play
from support.strategies import tidy_file


def outcome(name, text, seed):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            document = inigram.parse(text, name)
        except inigram.Error:
            return None
        steps = list(play(document, Random(seed)))
        assert repr(document) == repr(inigram.loads(str(document), name))
    return steps


@pytest.mark.parametrize("name", DIALECTS)
@settings(max_examples=max(40, settings().max_examples // 2))
@given(data=st.data(), seed=st.integers(0, 10**6))
def test_edits_end_as_they_do_when_each_reads_the_whole_file(name, data, seed):
    text = data.draw(tidy_file(name))
    found = outcome(name, text, seed)
    with mock.patch.object(check_nearby, "confirm", return_value=False):
        assert found == outcome(name, text, seed)


@contextlib.contextmanager
def sizes_of_reads():
    sizes, read = [], Reader.read

    def spy(reader, source):
        sizes.append(len(source.text))
        return read(reader, source)

    with mock.patch.object(Reader, "read", spy):
        yield sizes


def comment_and_set(table, name):
    table[name] = "2"
    table.set_comment(name, "why")


EDITS = {
    "set_comment": lambda table, name: table.set_comment(name, "why"),
    "disable": lambda table, name: table.disable(name),
    "insert after": lambda table, name: table.insert(f"new{name}", "2", after=name),
    "insert before": lambda table, name: table.insert(f"new{name}", "2", before=name),
    "comment and set": comment_and_set,
}


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize("name", ["classic", "ini", "git", "iod", "dotenv", "scoped", "named"])
def test_no_edit_of_a_transaction_reads_the_whole_file(name, edit):
    keys = {f"k{number}": "1" for number in range(40)}
    sections = ["s", "t", "u"] if DIALECTS[name].has_sections else [""]
    text = inigram.dumps(dict.fromkeys(sections, keys), name)
    document = inigram.parse(text, name)
    with sizes_of_reads() as sizes, document.transaction():
        for section in sections:
            for key in list(keys)[:20]:
                EDITS[edit](document[section], key)
    assert str(document) != text
    assert [size for size in sizes if size >= len(text)] == []
    assert repr(document) == repr(inigram.loads(str(document), name))


def test_a_new_key_finds_the_default_that_an_earlier_edit_has_commented_out():
    document = inigram.parse("[s]\na = 1\nb = 2\nc = 3\n", "ini")
    document["s"]["other"] = "0"
    document["s"].disable("a")
    document["s"]["a"] = "4"
    assert str(document) == "[s]\n;a = 1\na = 4\nb = 2\nc = 3\nother = 0\n"


def test_an_abandoned_transaction_restores_the_text_the_order_and_the_views():
    text = "[s]\n; Old.\na = 1\nb = 2\nc = 3\n"
    document = inigram.parse(text, "ini")
    table = document["s"]
    with pytest.raises(Abandoned), document.transaction():
        table.set_comment("a", "New.")
        table.insert("n", "4", before="b")
        table.disable("b")
        assert list(table) == ["a", "n", "c"]
        raise Abandoned
    assert (str(document), list(table), table.comment("a")) == (text, ["a", "b", "c"], "Old.")
    del table["b"]
    assert str(document) == "[s]\n; Old.\na = 1\nc = 3\n"


@pytest.mark.parametrize(
    "edit",
    [
        lambda document: document[""].update(u="3"),
        lambda document: document[""].insert("u", "3", before="a"),
        lambda document: document[""].rename("a", "u"),
        lambda document: document.update(a={}),
        lambda document: document.insert("a", {}, after="t"),
        lambda document: document.rename("u", "a"),
    ],
)
def test_a_configobj_key_cannot_take_the_name_of_a_section_far_away(edit):
    text = "a = 1\nb = 2\nc = 3\n[s]\n[t]\n[u]\n"
    document = inigram.parse(text, "configobj")
    with pytest.raises(inigram.WriteError, match="clashes with the key"):
        edit(document)
    assert str(document) == text


def test_a_comment_at_the_end_of_a_scoped_file_gets_the_line_end_that_perl_needs():
    document = inigram.parse("s { a = 1 }\nt { a = 1 }", "scoped")
    document.disable("t")
    assert str(document) == "s { a = 1 }\n#t { a = 1 }\n"


def test_a_comment_does_not_bring_back_a_section_that_has_vanished():
    document = inigram.parse("[DEFAULT]\na = 1\n[s]\n", "classic")
    with document.transaction():
        del document["DEFAULT"]["a"]
        document.set_comment("DEFAULT", "why")
    assert (str(document), document) == ("# why\n[DEFAULT]\n[s]\n", {"s": {}})


def test_an_entry_that_an_edit_has_left_alone_on_its_line_can_be_disabled():
    document = inigram.parse("s {\na = 1, b = 2\nc = 3\n}\n", "scoped")
    del document["s"]["b"]
    document["s"].disable("a")
    assert str(document) == "s {\n#a = 1,\nc = 3\n}\n"


def test_a_refused_edit_does_not_let_the_next_take_a_shared_line_for_a_whole_one():
    document = inigram.parse("s {\na = 1, b = 2\nc = 3, d = 4\n}\n", "scoped")
    table = document["s"]
    table.rename("a", "e")
    with pytest.raises(inigram.WriteError, match="shares its line"):
        table.disable("e")
    with pytest.raises(inigram.WriteError, match="does not start its line"):
        table.set_comment("b", "why")
    del table["d"]
    with pytest.raises(inigram.WriteError, match="shares its line"):
        table.disable("e")
    table.disable("c")
    assert str(document) == "s {\ne = 1, b = 2\n#c = 3,\n}\n"
