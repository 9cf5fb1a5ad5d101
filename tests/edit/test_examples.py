"""What people expect of an edit, example by example."""

import errno
import os
from contextlib import suppress
from pathlib import Path
from unittest import mock

import pytest

import inigram
from inigram._edit.transaction import DocumentState
from support.dialects import DIALECTS, section_for
from support.edits import drop, edited, put

LINE_DIALECTS = ["iod", "typed", "som", "classic"]


@pytest.mark.parametrize("dialect", LINE_DIALECTS)
@pytest.mark.parametrize(
    ("before", "change", "after"),
    [
        ("[a]\n  k=v\n\n; b\n[b]\n", put("a", "m", "w"), "[a]\n  k=v\n  m=w\n\n; b\n[b]\n"),
        ("[a]\r\nk = v\r\n", put("a", "m", "w"), "[a]\r\nk = v\r\nm = w\r\n"),
        ("[a]\nk = v", put("a", "m", "w"), "[a]\nk = v\nm = w\n"),
        ("[a]\nk = v", put("a", "k", "w"), "[a]\nk = w"),
        ("[a]\nk=v\n[b]", put("b", "m", "w"), "[a]\nk=v\n[b]\nm=w\n"),
        ("[a]\nk =\n", put("a", "k", "w"), "[a]\nk = w\n"),
        ("[a]\nk=v\n", put("b", {"m": "w"}), "[a]\nk=v\n\n[b]\nm=w\n"),
        ("[a]\n; c\nk=v\nm=w\n", put("a", {"k": "v", "z": "u"}), "[a]\n; c\nk=v\nz=u\n"),
        ("[a]\n; c\nk=v\nm=w\n", drop("a", "k"), "[a]\n; c\nm=w\n"),
        ("[a]\nk=v\n\n[b]\nm=w\n\n; c\n[c]\n", drop("b"), "[a]\nk=v\n\n; c\n[c]\n"),
        ("[a]\nk=v\nm=w\n", lambda d: d["a"].rename("k", "z"), "[a]\nz=v\nm=w\n"),
        ("[a]\nk=v\n", lambda d: d.rename("a", "z"), "[z]\nk=v\n"),
        ("[a]\nk=v\nm=w\n", lambda d: d["a"].clear(), "[a]\n"),
    ],
)
def test_layout(dialect, before, change, after):
    assert edited(dialect, before, change) == after


@pytest.mark.parametrize("dialect", LINE_DIALECTS)
def test_deleting_and_adding_a_section_piles_up_nothing(dialect):
    text = "[a]\nk=v\n\n[b]\nk=v\n"
    document = inigram.parse(text, dialect)
    for name in "ab" * 10:
        document[name] = document.pop(name)
    assert str(document) == text


@pytest.mark.parametrize(
    ("dialect", "before", "change", "after"),
    [
        ("iod", '[a]\nk= "v"  ; c\n', put("a", "k", "w"), '[a]\nk= "w"  ; c\n'),
        ("iod", "[a]\nk = ; c\n", put("a", "k", "w"), "[a]\nk = w ; c\n"),
        ("iod", "[a]\nk=v\n", put("a", "k", "x;y\n[b]"), '[a]\nk="x;y\\n[b]"\n'),
        ("iod", "[a]\nk=!hex 41\n", put("a", "k", "B"), "[a]\nk=!hex 42\n"),
        ("iod", "[a]\nk=v\n", put("a", "k", b"\xff"), "[a]\nk=!base64 /w==\n"),
        ("iod", "[a]\nk=v\n", put("a", "k", True), "[a]\nk=!json true\n"),
        ("iod", "[a]\nk=8\n", put("a", "k", 8), "[a]\nk=8\n"),
        ("iod", "[a]\nk=1\nm=2\n", lambda d: d["a"].add("k", "3"), "[a]\nk=1\nk=3\nm=2\n"),
        ("iod", '[a]\nk={"x": [1]}\n', put("a", "k", "x", 0, 2), '[a]\nk={"x": [2]}\n'),
        ("iod", "[a]\nk=1\n[b]\n;!merge a\nm=2\n", put("b", "k", "3"),
         "[a]\nk=1\n[b]\n;!merge a\nm=2\nk=3\n"),
        ("iod", "; top\n\n[a]\nk=1\n", put("GLOBAL", {"t": "2"}), "; top\n\nt=2\n\n[a]\nk=1\n"),
        (inigram.IOD(numbers=True), "[a]\nk=v\n", put("a", "k", "8"), '[a]\nk="8"\n'),
        (inigram.IOD(nested=True), "[a.b]\n", lambda d: d["a"].rename("b", "c"), "[a.c]\n"),
        ("typed", "[a]\nk=0x10\n", put("a", "k", 16), "[a]\nk=0x10\n"),
        ("typed", "[a]\nk=on ; c\n", put("a", "k", False), "[a]\nk=off ; c\n"),
        ("typed", "[a]\nk=v\n", put("a", "k", "no"), "[a]\nk=\\no\n"),
        ("typed", "[a]\nk=v\n", put("a", "k", "${a#b}, "), "[a]\nk=\\${a#b}\\,\\ \n"),
        ("typed", "[a]\nk=p:q\n", lambda d: d["a"]["k"].append("r"), "[a]\nk=p:q:r\n"),
        ("typed", "[a]\nk=1\nm=${a#k}\n", put("a", "k", 2), "[a]\nk=2\nm=${a#k}\n"),
        ("som", "[a]\nk=1\nk=2\n", put("a", "k", "%PATH%"), "[a]\nk=1\nk=^%PATH^%\n"),
        ("som", "[a]\nk=1\nm=2\n[a]\nk=3\n", drop("a", "k"), "[a]\nm=2\n[a]\n"),
        ("som", "[a]\nk=1\nflag\n", put("a", "k", "x=\n;y"), "[a]\nk=\nx^=\n%%;y\n\nflag\n"),
        ("som", "[a]\nk=\nx\nm=2\nflag\n", drop("a", "m"), "[a]\nk=\nx\n\nflag\n"),
        ("som", "[a]\nk=1\n", put("a", "k", None), "[a]\nk\n"),
        ("classic", "[a]\nk =\n  x\nm: 1\n", put("a", "k", "\ny\nz"), "[a]\nk =\n  y\n  z\nm: 1\n"),
        ("classic", "[DEFAULT]\nk=1\n[a]\n", put("a", "k", "2"), "[DEFAULT]\nk=1\n[a]\nk=2\n"),
        ("scoped", "d { k = 'v' # c\n}", put("d", "k", "it's"), 'd { k = "it\'s" # c\n}'),
        ("scoped", 'd { k = "v" }', put("d", "k", "$x\n"), 'd { k = "\\$x\\n" }'),
        ("scoped", '%macro M 1\nd { k = "v" }', put("d", "k", "M"), "%macro M 1\nd { k = M }"),
        ("scoped", "%macro M 1\nd { k = v }", put("d", "k", "M's"),
         '%macro M 1\nd { k = eval { "\\x4D\'s" } }'),
        ("scoped", "d { l = [ <<E\nv\nE\n] }", lambda d: d["d"]["l"].append("w"),
         "d { l = [ <<E\nv\nE\n    w\n] }"),
        ("scoped", "d { k = <<E\nv\nE\n}", put("d", "m", "w"), "d { k = <<E\nv\nE\n    m = w\n}"),
        ("iod", "a=!jump-x\n", put("GLOBAL", "a", "y"), "a=y\n"),
        (inigram.SOM(defines=True), "Old\n0\n", put("", "GAME", "100% Quest"), "100% Quest\n0\n"),
        (inigram.SOM(defines=True), "Old\n0\n", put("", "DISC", "a=b"), "Old\nDISC=a=b\n"),
        (inigram.Classic(lowercase=True), "[s]\nName=a\n", put("s", "NAME", "b"), "[s]\nName=b\n"),
        ("scoped", "d { k = <<E\nv\nE\n}", put("d", "k", "w\n"), "d { k = <<E\nw\nE\n}"),
        ("scoped", "d {\n  k => 1;\n}\n", put("d", "m", "2"), "d {\n  k => 1;\n  m => 2;\n}\n"),
        ("scoped", "d {}", put("d", "m", "2"), "d { m = 2 }"),
        ("scoped", "d { h = { l = [ a, b ] } }", put("d", "h", "l", 1, "c"),
         "d { h = { l = [ a, c ] } }"),
        ("scoped", "d { l = [ a, b ] }", lambda d: d["d"]["l"].append("c"),
         "d { l = [ a, b, c ] }"),
        ("scoped", "d { l = [\n a # c\n b\n] }", drop("d", "l", 1), "d { l = [\n a # c\n] }"),
        ("scoped", "d { a = 1; b = 2 }", drop("d", "a"), "d { b = 2 }"),
        ("scoped", "k=1\nd { %warnings off }", put("d", "k", "2"),
         "k=1\nd { %warnings off k = 2 }"),
        ("scoped", "a b {}\na c {}\n", lambda d: d.rename("a", "z"), "z b {}\nz c {}\n"),
        ("isc", 'o {\n\tf "a"; // c\n};\n', put("o", "f", "b"), 'o {\n\tf "b"; // c\n};\n'),
        ("isc", "o { l { a; }; };", lambda d: d["o"].add("l", "b"), "o { l { a; b; }; };"),
        ("isc", "option a 1;\nx 2;\n", put("option", "b", ["p", "q"]),
         "option a 1;\noption b p, q;\nx 2;\n"),
        ("iod", "k=a ; 1\nk=b ; 2\n", put("GLOBAL", "k", 1, "z"), "k=a ; 1\nk=z ; 2\n"),
        ("iod", "k=a ; 1\nk=b ; 2\n", drop("GLOBAL", "k", 0), "k=b ; 2\n"),
        ("iod", "k=a\nk=b\n", lambda d: d["GLOBAL"]["k"].insert(1, "z"), "k=a\nk=z\nk=b\n"),
        ("typed", "[a]\nk=p,q\n", drop("a", "k", 1), "[a]\nk=p\n"),
        ("typed", "[a]\nk=0644\n", put("a", "k", 0o600), "[a]\nk=0600\n"),
        ("classic", "[a]\nk=\n x\n # c\n y", put("a", "k", "\ny\nz"), "[a]\nk=\n # c\n y\n z"),
        ("som", "k=\nx\n;c\ny", put("", "k", "x\ny\nz"), "k=\nx\n;c\ny\nz"),
        ("isc", "l {\n a; # 1\n b;\n};", put("l", ["z", "a"]), "l {\n z;\n a; # 1\n};"),
        ("isc", "pool { #c\n}\npool { }\n", lambda d: d["pool"].append({}),
         "pool { #c\n}\npool { }\npool { }\n"),
        ("isc", "o {\n\tk v;\n};\n", put("o", "b", {"k": "v"}),
         "o {\n\tk v;\n\tb {\n\t\tk v;\n\t};\n};\n"),
        ("isc", "o { k v; };", lambda d: d["o"].add("forwarders", "a"),
         "o { k v; forwarders { a; }; };"),
        ("isc", "b x y;\nb 3;\n", lambda d: d["b"].insert(0, "1"), "b 1;\nb x y;\nb 3;\n"),
        ("isc", "b x y;\nb 3;\n", lambda d: d["b"][0].rename("x", "z"), "b z y;\nb 3;\n"),
        ("isc", "t { b x y; b 3; };", lambda d: d["t"].rename("b", "c"), "t { c x y; c 3; };"),
        ("isc", "allow a;\n", put("allow", ["b", "c"]), "allow b;\nallow c;\n"),
    ],
)  # fmt: skip
def test_each_dialects_own_ways(dialect, before, change, after):
    assert edited(dialect, before, change) == after


def test_one_value_replaces_all_repeats():
    with pytest.warns(inigram.ConfigWarning, match='drops "1", "3"'):
        text = edited("iod", "[a]\nk=1 ; c\nm=2\nk=3\n", put("a", "k", "4"))
    assert text == "[a]\nk=4 ; c\nm=2\n"


@pytest.mark.parametrize(
    ("dialect", "text", "change", "says"),
    [
        ("som", "[a]\n", put("a", "k", ["x", "y"]), "cannot hold a list"),
        ("typed", "[a]\n", put("a", "k", "x\ny"), "line break"),
        ("typed", "[a]\n", put("a", "k", 2**64), "would read back as a str"),
        ("typed", "[a]\n", put("a", "x/y", "v"), "any_names"),
        ("typed", "[a]\nk=1\nm=${a#k}\n", drop("a", "k"), "unreadable"),
        ("typed", "[a]\nk=1\n", put("a", {"m": "fine", "z": None}), "None"),
        ("classic", "[a]\nk=1\n", lambda d: d["a"].add("k", 2), "cannot repeat"),
        ("iod", "[a]\n", put("a", ";!include x", "v"), '";!include x"'),
        ("iod", "[a]\n", put("a", None), "only in sections"),
        ("iod", "[a]\n", put("a", "k=", "v"), '"k="'),
        ("iod", "[a]\n", put("x]\n[y", {}), "missing"),
        ("iod", "[a]\n", put("a", "k", object()), "cannot be written"),
        ("iod", "[a]\nk=1\nm=2\n", lambda d: d["a"].rename("k", "m"), "there already"),
        ("iod", "[a]\nk=1\n[b]\n;!merge a\n", drop("b", "k"), "inherited from <string>:2:1"),
        ("scoped", "k = 1\nd {}", put("d", "k", "2"), "%warnings parameter off"),
        ("typed", "[a]\nk=v\nm=${a#k},z", put("a", "m", 1, "w"), "would freeze"),
        ("isc", "zone a IN { k v; };", put("zone", "a", "m", "v"), 'such as "zone" > "a" > "IN"'),
        ("isc", "o { listen-on { a; }; };", put("o", "listen-on", "none"), "a list"),
        ("scoped", "k = 1\n", put("d", {}), "would also change"),
        (inigram.Scoped(warnings=False), "a b {}\nc {}", put("a", "k", "v"), "in a block"),
        ("isc", "acl x { key k; b; };", put("acl", "x", 0, "m", "v"), "cannot hold"),
    ],
)
def test_a_refused_edit_changes_nothing(dialect, text, change, says):
    document = inigram.parse(text, dialect)
    with pytest.raises(inigram.WriteError, match=says):
        change(document)
    assert (str(document), document.to_dict()) == (text, inigram.loads(text, dialect))


@pytest.mark.parametrize(
    ("dialect", "top", "other"),
    [
        ("iod", ";!include other\n", "\n[a]\nk=1\n"),
        ("scoped", "%include other\n", "\na {\nk=1 }"),
        ("isc", 'include "other";\n', "\na {\nk 1; };"),
    ],
)
def test_a_value_in_an_included_file_is_edited_there(write, dialect, top, other):
    write("other", other)
    document = inigram.edit(write("top", top), dialect)
    assert document.where("a", "k") == ("other", 3, 1)
    for change in (put("a", "k", "2"), drop("a", "k"), drop("a"), lambda d: d.rename("a", "b")):
        with pytest.raises(inigram.WriteError, match="edit it at other:"):
            change(document)
    assert str(document) == top


def test_what_was_replaced_keeps_its_values_as_in_a_dict():
    document = inigram.parse("[a]\nk=[1]\n[b]\nk=[2]\n", "iod")
    held = document["a"]
    document["a"], document["b"] = document["b"], document["a"]
    document["a"]["k"] += [3]
    assert (str(document), held) == ("[a]\nk=[2, 3]\n[b]\nk=[1]\n", {"k": [1]})
    with pytest.raises(inigram.WriteError, match="look it up again"):
        held["k"] = "lost"


def test_repeats_keep_their_order_through_edits():
    document = inigram.parse("k a;\nk b;\n", "isc")
    for value in "xy":
        document["k"][0] = value
    assert str(document) == "k y;\nk b;\n"


def test_list_edits_do_not_read_the_whole_file_again():
    document = inigram.parse("d { l = [ a b c ] }", "scoped")
    items = document["d"]["l"]
    with mock.patch.object(DocumentState, "_read", side_effect=AssertionError):
        items.insert(0, "z")
        items.append("d")
        del items[1]
        items[2] = "x"
    assert (str(document), items) == ("d { l = [ z b x d ] }", ["z", "b", "x", "d"])


def test_positions_and_entries_follow_the_edits():
    document = inigram.parse('[a]\nk = 1\n  k = "2" ; c\n[b]\n;!merge a\n', "iod")
    document["GLOBAL"] = {"t": "0"}
    assert document.where("a") == ("<string>", 3, 1)
    assert document.where("b", "k") == ("<string>", 5, 3)
    assert [(e.path, e.raw, e.line) for e in document.entries()] == [
        (("GLOBAL", "t"), "0", 1),
        (("a", "k"), "1", 4),
        (("a", "k"), '"2"', 5),
    ]
    assert [tree.meta.line for tree in document.tree.find_data("section")] == [3, 6]
    with pytest.raises(KeyError):
        document.where("a", "none")


@pytest.mark.parametrize("dialect", [*LINE_DIALECTS, "scoped", "isc"])
def test_ordinary_edits_do_not_read_the_whole_file_again(dialect):
    data = {f"s{i}": {"k": "v", "m": "w", "z": "u"} for i in range(5)}
    document = inigram.parse(inigram.dumps(data, dialect), dialect)
    with mock.patch.object(DocumentState, "_read", side_effect=AssertionError):
        for target in (document, data):
            target["s1"]["k"] = "x y"
            target["s2"]["new"] = "added"
            del target["s3"]["m"], target["s0"]
            target["s9"] = {"k": "v"}
    assert inigram.loads(str(document), dialect) == document.to_dict() == data


def test_the_encoding_stays(write):
    # cp932 has two spellings of this character, and Python writes the other one.
    path = write("a.ini", b"; \xfa\x5b\r\nk=1\r\n")
    document = inigram.edit(path, "som", encoding="cp932")
    with pytest.raises(inigram.WriteError, match="cp932 has no character U\\+20AC"):
        document[""]["k"] = "€"
    document[""]["k"] = "月"
    document.save()
    assert path.read_bytes() == b"; \xfa\x5b\r\nk=" + "月".encode("cp932") + b"\r\n"
    document = inigram.parse("\ufeffk=1".encode("utf-16-be"), "som")
    document[""]["k"] = "2"
    assert bytes(document) == "\ufeffk=2".encode("utf-16-be")


@pytest.fixture
def changed(write):
    document = inigram.edit(write("real/a.iod", "k=1\n"), "iod")
    document["GLOBAL"]["k"] = "2"
    return document


def test_save_keeps_the_mode_and_owner_and_follows_a_link(write):
    real = write("real/a.iod", "k=1\n")
    real.chmod(0o640)
    owner = (12345, 12345) if os.getuid() == 0 else (os.getuid(), os.getgid())
    os.chown(real, *owner)
    os.symlink(real, "link.iod")
    document = inigram.edit("link.iod", "iod")
    for value in "23":
        document["GLOBAL"]["k"] = value
        document.save()
    status = real.stat()
    assert (real.read_text(), Path("link.iod").is_symlink()) == ("k=3\n", True)
    assert (status.st_mode & 0o777, status.st_uid, status.st_gid) == (0o640, *owner)


def test_save_refuses_if_the_file_changed(changed, write):
    path = write("real/a.iod", "k=9\n")
    with pytest.raises(inigram.FileChangedError):
        changed.save()
    changed.save("copy.iod")
    assert (path.read_text(), Path("copy.iod").read_text()) == ("k=9\n", "k=2\n")


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "full"), KeyboardInterrupt()])
def test_a_failed_save_leaves_the_old_file_and_nothing_else(changed, failure):
    with mock.patch("os.fsync", side_effect=failure), pytest.raises(type(failure)):
        changed.save()
    assert {path.name: path.read_text() for path in Path("real").iterdir()} == {"a.iod": "k=1\n"}


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("text", ["1\nb = 2", "1; b 2", "1\n[t]", "1; }; t { b 2", "1 } t { b = 2"])
def test_raw_text_is_never_more_than_one_value(dialect, text):
    section = section_for(dialect)
    document = inigram.parse(inigram.dumps({section: {"a": "0"}}, dialect), dialect)
    with suppress(inigram.WriteError):
        document[section]["a"] = inigram.Raw(text)
    values = inigram.loads(str(document), dialect)
    assert (list(values), list(values[section])) == ([section], ["a"])
