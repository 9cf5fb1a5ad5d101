"""Transactions validate their edits together, and validation catches harmful edits."""

import copy
import itertools
import os
from dataclasses import make_dataclass
from pathlib import Path
from unittest import mock

import pytest

import inigram
from inigram._edit.transaction import DocumentState
from support.custom_dialects import Hosts, Units
from support.edits import drop, edited, put


class Backslashes(inigram.Dialect):
    name = "backslashes"
    grammar = r"""
        start: (_line? _NL)* _line?
        _line: section | setting
        section: "[" NAME "]"
        setting: NAME "=" VALUE
        NAME: /\w+/
        VALUE: /(?:\\\n|[^\n])*\S/
        %import grammar.common (_NL)
    """
    style = inigram.Style(assign="=")


def whole_reads():
    return mock.patch.object(DocumentState, "_read", autospec=True, side_effect=DocumentState._read)


@pytest.mark.parametrize(
    ("dialect", "text", "value"),
    [
        (Backslashes(), "[S]\nA=1\nB=2\n", "x\\"),
        (Units(), '[S]\nA=1\nB=2\nC=3\nD=4"\n', '"x'),  # The quote would close far below.
    ],
)
def test_a_value_cannot_swallow_the_keys_below_it(dialect, text, value):
    document = inigram.parse(text, dialect)
    with pytest.raises(inigram.WriteError):
        document["S"]["A"] = value
    assert str(document) == text


@pytest.mark.parametrize(("included", "ending"), [("a=3", "a=4\n"), ("a=3\n[t]\n", "\n[s]\na=4\n")])
def test_a_repeat_goes_after_those_of_an_include(write, included, ending):
    write("p.iod", included)
    text = "[s]\na=1\na=2\n;!include p.iod\n"
    document = inigram.edit(write("top.iod", text), "iod")
    document["s"].add("a", "4")
    document.save()
    assert document["s"]["a"] == inigram.load("top.iod", "iod")["s"]["a"] == ["1", "2", "3", "4"]
    assert str(document) == text + ending


def test_every_edit_goes_through_the_hooks():
    document = inigram.parse("s { a = h }", Hosts())
    with pytest.raises(inigram.WriteError, match="a is needed"):
        del document["s"]["a"]
    document["s"]["a"] = "i"
    assert (str(document), document["s"]["url"]) == ("s { a = i }", "http://i")


@pytest.mark.parametrize(
    ("dialect", "before", "change", "after"),
    [
        # Several edits are judged by where they end.
        ("typed", "[s]\na=old\nb=${s#a}", put("s", {"b": "old", "a": "new"}), "[s]\na=new\nb=old"),
        ("typed", "[s]\na=old\nb=${s#a}", lambda d: d["s"].update(b="old", a="new"),
         "[s]\na=new\nb=old"),
        ("typed", "[s]\na=x\nb=${s#a}\n", put("s", {"b": "x"}), "[s]\nb=x\n"),
        ("typed", "[s]\na=x\nb=${s#a}\n", put("s", {"a": "x", "b": "x", "c": "z"}),
         "[s]\na=x\nb=${s#a}\nc=z\n"),
        ("typed", "[s]\nb=${s#a}\na=x", lambda d: d["s"].clear(), "[s]\n"),
        ("classic", "[DEFAULT]\na=1\n[s]\n",
         lambda d: d.update(s={"a": "1"}, DEFAULT={"a": "2"}), "[DEFAULT]\na=2\n[s]\na=1\n"),
        # `add` gives a list one more item.
        ("iod", '[s]\nh=["a","b"]', lambda d: d["s"].add("h", "c"), '[s]\nh=["a","b","c"]'),
        ("iod", "[t]\nh=a\nh=b\n[s]\n;!merge t\nk=1\n", lambda d: d["s"].add("h", "c"),
         '[t]\nh=a\nh=b\n[s]\n;!merge t\nk=1\nh=["a", "b", "c"]\n'),
        ("iod", "[t]\nh=a\n[s]\n;!merge t\nk=1\n", lambda d: d["s"].add("h", "b"),
         "[t]\nh=a\n[s]\n;!merge t\nk=1\nh=a\nh=b\n"),
        ("typed", "[s]\na=x", lambda d: d["s"].add("a", "y"), "[s]\na=x, y"),
        ("typed", "[s]\na=1.50", lambda d: d["s"].add("a", 2.5), "[s]\na=1.50, 2.5"),
        ("isc", "option r a, b;", lambda d: d["option"].add("r", "c"), "option r a, b, c;"),
        # The other items keep their text.
        ("typed", "[s]\nm=0644,0755", put("s", "m", 0, 0o600), "[s]\nm=0600,0755"),
        ("typed", "[s]\nm=on : off : y", drop("s", "m", 1), "[s]\nm=on : y"),
        ("typed", "[s]\nm=\\1,2", put("s", "m", 0, "3"), "[s]\nm=\\3,2"),
        ("iod", '[s]\nm={"a":[1.50,"\\u00e9"],"b":1e3}', put("s", "m", "a", 0, 2),
         '[s]\nm={"a":[2,"\\u00e9"],"b":1e3}'),
        ("isc", 'r "a", b,c;', put("r", 2, "d"), 'r "a", b,d;'),
        ("iod", '[s]\nh={"a":1.0,"b":2}', lambda d: d["s"]["h"].rename("a", "c"),
         '[s]\nh={"c":1.0,"b":2}'),
        ("iod", "[s]\na=1 ; A\na=2 ; B\na=3 ; C", drop("s", "a", slice(1)),
         "[s]\na=2 ; B\na=3 ; C"),
        ("isc", "r 1; # A\nr 2; # B\n", lambda d: d["r"].reverse(), "r 2; # A\nr 1; # B\n"),
        # Comments stay.
        ("classic", "c =\n    a==1\n    # why\n    b==1", put("", "c", "\na==1\nb==2"),
         "c =\n    a==1\n    # why\n    b==2"),
        ("classic", "c =\n  a\n  # why\n  b\n", put("", "c", "\na\nx\nb"),
         "c =\n  a\n  x\n  # why\n  b\n"),
        ("classic", "c =\n  a\n  # why\n  b\n", put("", "c", "x"), "# why\nc = x\n"),
        (inigram.Classic(inline_comments=True), "c =\n  a # why\n  b\n", put("", "c", "\na\nx"),
         "c =\n  a # why\n  x\n"),
        ("som", "c=\na\n;why\nb\n", put("", "c", "a\nx"), "c=\na\n;why\nx\n"),
        ("scoped", "p = <<T # why\nx\nT\n", put("_GLOBAL", "p", "y"), "p = y # why\n"),
        ("scoped", "p = [ a # one\n b # two\n]\n", put("_GLOBAL", "p", "y"),
         "# one\np = y # two\n"),
        ("isc", "r a, /* why */ b;\n", put("r", "c"), "r c; /* why */\n"),
        ("isc", "r a; // why\n", put("r", {"k": "v"}), "r {\n    k v;\n}; // why\n"),
        # What must stay first does.
        ("iod", "#!/usr/bin/env app\n[s]\nk=1", put("GLOBAL", {"t": "2"}),
         "#!/usr/bin/env app\nt=2\n\n[s]\nk=1"),
        ("classic", "# -*- coding: utf-8 -*-\n[s]\nk=1", put("", {"t": "2"}),
         "# -*- coding: utf-8 -*-\nt=2\n\n[s]\nk=1"),
        ("scoped", "#!/usr/bin/env app", put("_GLOBAL", {"t": "2"}), "#!/usr/bin/env app\nt = 2\n"),
    ],
)  # fmt: skip
def test_the_text_after_an_edit(dialect, before, change, after):
    assert edited(dialect, before, change) == after


@pytest.mark.parametrize(
    ("dialect", "text", "first", "second"),
    [
        ("typed", "[s]\na=1,2", 1, 2),
        ("iod", "[s]\na=ab\na=cd", "ab", "cd"),
        ("iod", "[s]\na=[1]\na=[2]", [1], [2]),
        ("isc", "s { k v; a x, y; };", "x", "y"),
        ("isc", "s { k v; a x; a y; };", "x", "y"),
        (Units(), "[s]\na=x\nA=y", "x", "y"),
    ],
)
def test_a_list_that_shrinks_stays_a_list(dialect, text, first, second):
    document = inigram.parse(text, dialect)
    items = document["s"]["a"]
    assert (items.pop(), len(items), items, document["s"]["a"]) == (second, 1, [first], first)
    items.append(second)
    assert items == document["s"]["a"] == [first, second]
    assert [items.pop(0), items.pop(0), items] == [first, second, []]
    items.extend([second, first])
    assert items == inigram.loads(str(document), dialect)["s"]["a"] == [second, first]


@pytest.mark.parametrize(
    ("dialect", "text", "place"),
    [
        ("iod", "[s]\nport=1\nport=x\nport=3", (3, 6)),
        ("iod", '[s]\nport=[1, "x", 3]', (2, 10)),
        ("iod", "[t]\nport=1\nport=x\nport=3\n[s]\n;!merge t", (3, 6)),
        ("typed", "[s]\nport=1, x, 3", (2, 9)),
        ("classic", "[s]\nport=\n 1\n # c\n x\n 3", (5, 2)),
        ("som", "[s]\nport=\n1\nx\n3", (4, 1)),
        ("scoped", "port = [ 1\n x 3 ]\ns {}", (2, 2)),
        ("isc", "s { port 1,\n x, 3; };", (2, 2)),
    ],
)
def test_an_item_has_its_own_place(dialect, text, place):
    schema = make_dataclass("Schema", [("s", make_dataclass("S", [("port", list[int])]))])
    with pytest.raises(inigram.SchemaError) as caught:
        inigram.loads(text, dialect, schema=schema)
    assert (caught.value.line, caught.value.column) == place
    document = inigram.parse(text, dialect)
    if isinstance(document["s"]["port"], inigram.Items):
        assert document.where("s", "port", 1).line == place[0]


class Numbers(Hosts):
    def parameter_validate(self, name, value):
        if value == "bad":
            raise inigram.ParameterError("not that")
        return [int(item) for item in value] if isinstance(value, list) else int(value)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        (Numbers(), "p = eval { 1/0 }"),
        (Numbers(), "s { a = [ 1 eval { 1/0 } ] }"),
        (Numbers(), "s { a = bad }"),
        (Numbers(), "s {\n a = (\n}"),
        ("iod", "a=!hex z\na=1\nb=!e $a"),
        (inigram.IOD(nested=True), '[s.t]\na=!hex z\n[u]\nb=!e val("s.t")'),
        (inigram.Classic(interpolation="basic"), "[s]\na=%(none)s\nb=%(a)s"),
    ],
)
def test_one_fault_is_one_diagnostic_whatever_depends_on_it(write, dialect, text):
    assert len(inigram.check(write("file", text), dialect)) == 1


def test_a_transaction_is_all_or_none():
    text = "[s]\na=1 ; c\nb=2\nc=[1]\n"
    document = inigram.parse(text, "iod")
    held = document["s"]
    with pytest.raises(KeyError), document.transaction():
        del held["a"]
        held.rename("b", "z")
        held["c"].append(2)
        assert str(document) == "[s]\nz=2\nc=[1, 2]\n"
        document["s"] = {}
        document["none"]
    assert (str(document), repr(held)) == (text, "{'a': '1', 'b': '2', 'c': [1]}")
    held["a"] = "3"
    assert str(document) == text.replace("1 ;", "3 ;")


def test_an_inner_transaction_can_fail_alone():
    document = inigram.parse("[s]\na=1\nb=2\n", "iod")
    with document.transaction():
        document["s"].rename("a", "spare")
        with pytest.raises(inigram.WriteError):
            document["s"].update(b="lost", c=object())
        document["s"].rename("b", "a")
        document["s"].rename("spare", "b")
        with pytest.raises(inigram.WriteError, match="transaction"):
            document.save("never")
    assert str(document) == "[s]\nb=1\na=2\n"


@pytest.mark.parametrize(
    ("dialect", "text"), [("isc", "s { a none; };"), ("scoped", "s { a = 1 }"), ("iod", "[s]\na=1")]
)
def test_a_list_of_one_stays_a_list_where_it_can(dialect, text):
    document = inigram.parse(text, dialect)
    with document.transaction():
        document["s"]["a"] = []
        document["s"]["a"].append("any")
    assert inigram.loads(str(document), dialect) == {"s": {"a": ["any"]}}


def test_what_an_undone_transaction_made_cannot_be_edited():
    document = inigram.parse("[s]\n", "iod")
    with pytest.raises(KeyError), document.transaction():
        made = document.setdefault("t", {})
        raise KeyError
    with pytest.raises(inigram.WriteError, match="look it up again"):
        made["a"] = "1"


def test_a_transaction_reads_the_file_once():
    document = inigram.parse("[s]\na=x\nb=${s#a}\n", "typed")
    with whole_reads() as read, document.transaction():
        for number in range(50):
            document[f"t{number}"] = {}
            document[f"t{number}"]["k"] = document["s"]["a"] = f"v{number}"
    assert (read.call_count, document["s"]["b"], len(document)) == (1, "v49", 51)


@pytest.mark.parametrize("dialect", ["iod", "typed", "som", "classic", "scoped", "isc", Units()])
def test_building_a_plain_file_never_reads_all_of_it(dialect):
    document = inigram.parse("", dialect)
    with whole_reads() as read:
        for name in "stu":
            document[name] = {"a": "v"}
            document[name]["b"] = "x y"
            document[name].update(a="w", c="x", d="y")
    assert (read.call_count, document) == (0, inigram.loads(str(document), dialect))


def test_the_shortcut_keeps_to_the_limits():
    document = inigram.parse("[s]\n", "iod", limits=inigram.Limits(values=20))
    with pytest.raises(inigram.LimitError):
        for number in range(30):
            document["s"][f"k{number}"] = "v"
    assert len(document["s"]) == 19


def test_save_refuses_a_text_that_no_longer_reads_as_the_values(write):
    write("p.iod", "b=1\n")
    document = inigram.edit(write("top.iod", "a=1\n;!include p.iod\n"), "iod")
    document["GLOBAL"]["a"] = "2"
    for included in ("b=1\na=3\n", "broken\n"):
        write("p.iod", included)
        with pytest.raises(inigram.WriteError, match="not saved"):
            document.save()
    assert Path("top.iod").read_text() == "a=1\n;!include p.iod\n"


def test_save_minds_what_a_files_name_means(write):
    document = inigram.parse("My Dir=x\n", "som")
    document.save("a.ini")
    with pytest.raises(inigram.WriteError, match="not saved"):
        document.save("a.som")
    inigram.edit(write("b.som", "My Dir=x\n"), "som").save("b.som.bak")


def test_what_the_machine_decides_may_change_meanwhile(write, monkeypatch):
    counter = itertools.count()
    write("sub/p.cfg", "")
    path = write("sub/a.cfg", "%include p.cfg\nd { a = 1; t = eval { time } }")
    document = inigram.edit(path, inigram.Scoped(evaluate=lambda code: next(counter)))
    monkeypatch.setenv("PLACE", "here")
    other = inigram.edit(write("b.ini", "a=1\nb=%PLACE%\n"), "som")
    monkeypatch.setenv("PLACE", "there")
    os.chdir("sub")
    document["d"]["a"] = other[""]["a"] = "2"
    document.save(), other.save()
    assert "a = 2" in Path("a.cfg").read_text()
    assert Path("../b.ini").read_text() == "a=2\nb=%PLACE%\n"


def test_a_deep_copy_is_edited_apart():
    document = inigram.parse("[s]\na=1\n", "iod")
    held = document["s"]
    twin = copy.deepcopy(document)
    twin["s"]["a"] = "2"
    assert (str(document), held, str(twin)) == ("[s]\na=1\n", {"a": "1"}, "[s]\na=2\n")


def test_an_item_of_a_computed_list_may_be_set_to_what_it_is():
    text = "[s]\na = x:y\nb = ${s#a}, z\n"
    document = inigram.parse(text, "typed")
    document["s"]["b"][1] = "z"
    assert str(document) == text
