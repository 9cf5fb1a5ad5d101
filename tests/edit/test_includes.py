"""Adding, deleting, disabling and enabling includes."""

from pathlib import Path

import pytest

import inigram
from support.custom_dialects import Units

# The dialect, the keyword, a file, the file with the include of "x.inc", and the text of that.
KINDS = [
    (
        "named",
        "include",
        "acl a { any; };\n",
        'acl a { any; };\ninclude "x.inc";\n',
        "acl n { any; };",
    ),
    ("dhcpd", "include", "authoritative;\n", 'authoritative;\ninclude "x.inc";\n', "host n { }"),
    ("isc", "include", "a 1;\n", 'a 1;\ninclude "x.inc";\n', "n 2;"),
    ("mysql", "!include", "[a]\nk=1\n", "[a]\nk=1\n!include x.inc\n", "[n]\nk=2\n"),
    ("krb5", "include", "[a]\n k = 1\n", "[a]\n k = 1\ninclude x.inc\n", "[n]\nk = 2\n"),
    ("postgresql", "include", "k = 1\n", "k = 1\ninclude = 'x.inc'\n", "n = 2\n"),
    ("postgresql", "include_if_exists", "", "include_if_exists = 'x.inc'\n", "n = 2\n"),
    ("scoped", "%include", "a { k = 1 }\n", "a { k = 1 }\n%include x.inc\n", "n { k = 2 }"),
    ("iod", "!include", "k=1\n\n; c\n[a]\n", "k=1\n;!include x.inc\n\n; c\n[a]\n", "[n]\nk=2\n"),
    ("iod", "!include", "[a]\nk=1\n", ";!include x.inc\n[a]\nk=1\n", "[n]\nk=2\n"),
    (Units(), "@include", "[a]\nk=1\n", "@include x.inc\n[a]\nk=1\n", "[n]\nk=2\n"),
]


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def opened(text, dialect):
    Path("main").write_bytes(text.encode())
    return inigram.edit("main", dialect)


def unfollowed(text, dialect):
    return inigram.parse(text, dialect(includes=False))


@pytest.mark.parametrize("eol", ["\n", "\r\n"])
@pytest.mark.parametrize(("dialect", "keyword", "old", "new", "included"), KINDS)
def test_values_come_and_go_with_the_include(dialect, keyword, old, new, included, eol):
    if old:
        old, new = old.replace("\n", eol), new.replace("\n", eol)
    Path("x.inc").write_text(included)
    doc = opened(old, dialect)
    values = doc.to_dict()
    for _ in range(2):
        doc.add(keyword, "x.inc")
        assert str(doc) == new
    assert "'n'" in repr(doc.to_dict())
    assert keyword not in doc
    for _ in range(2):
        doc.disable(keyword)
        assert doc.to_dict() == values
    for _ in range(2):
        doc.enable(keyword)
        assert str(doc) == new
    doc.save()
    del doc[keyword]
    assert (str(doc), doc.to_dict()) == (old, values)
    with pytest.raises(KeyError):
        doc.enable(keyword)


@pytest.mark.parametrize(("dialect", "keyword", "old", "new", "included"), KINDS[:-1])
def test_the_command_without_reading_the_file(command, dialect, keyword, old, new, included):
    Path("main").write_text(old)

    def run(verb, *more):
        return command(verb, "-d", dialect, "-o", "includes=false", "main", keyword, *more)

    assert "--add" in run("set", "x.inc").stderr
    assert run("set", "x.inc", "--add").returncode == 0
    assert Path("main").read_text() == new
    assert run("set", "y.inc", "--add").returncode == 0
    for verb in ("del", "disable"):
        assert "--value" in run(verb).stderr
    for file in ("x.inc", "y.inc"):
        assert run("disable", "--value", file).returncode == 0
    assert "--all" in run("enable").stderr
    assert run("enable", "--all").returncode == 0
    assert run("del", "--value", "y.inc").returncode == 0
    assert run("del", "--value", "y.inc").returncode == 1
    assert run("del", "--value", "y.inc", "--missing-ok").returncode == 0
    assert Path("main").read_text() == new


@pytest.mark.parametrize("file", ["missing", "main"])
@pytest.mark.parametrize(("dialect", "keyword"), [("named", "include"), ("iod", "!include")])
def test_a_missing_file_or_a_cycle_is_refused(dialect, keyword, file):
    doc = opened("\n", dialect)
    with pytest.raises(inigram.WriteError, match="-o includes=false"):
        doc.add(keyword, file)
    assert str(doc) == "\n"


def test_a_file_that_mysql_passes_over_is_a_warning():
    doc = opened("[a]\nk", "mysql")
    with pytest.warns(inigram.ConfigWarning, match="no file"):
        doc.add("!include", "missing")
    assert str(doc) == "[a]\nk\n!include missing\n"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("options { a 1; };", 'options { a 1; include "x"; };'),
        ("options {\n  a 1; # c\n};", 'options {\n  a 1; # c\n  include "x";\n};'),
        ('options {\n\ta;\n};include "x";', 'options {\n\ta;\n\tinclude "x";\n};include "x";'),
    ],
)
def test_within_a_block(old, new):
    doc = unfollowed(old, inigram.Named)
    doc["options"].add("include", Path("x"))
    assert str(doc) == new
    doc["options"].remove("include", "x")
    assert str(doc) == old


def test_the_command_makes_a_missing_block(command):
    names = "view", "v", "include", "x"
    done = command(
        "set", "-d", "named", "-o", "includes=false", "-", *names, "--add", "--comment", "c"
    )
    assert done.stdout.split() == ["view", '"v"', "{", "#", "c", "include", '"x";', "};"]


def test_insert_chooses_the_place():
    doc = unfollowed("a 1;\n# Why.\nb 2;\n", inigram.ISC)
    doc.insert("include", "x", before="b")
    doc.insert("include", "y", after="b")
    assert str(doc) == 'a 1;\ninclude "x";\n# Why.\nb 2;\ninclude "y";\n'


def test_no_key_moves_to_another_section():
    Path("x").write_text("[other]\nn=1\n")
    for text, edit in [
        ("[a]\n;;!include x\nk=1\n", lambda doc: doc.enable("!include")),
        ("[a]\n!include x\nk=1\n", lambda doc: doc.remove("!include", "x")),
        ("[a]\nk=1\n", lambda doc: doc["a"].insert("!include", "x", before="k")),
    ]:
        doc = opened(text, "iod")
        with pytest.raises(inigram.WriteError, match="would also change"):
            edit(doc)
        assert str(doc) == text
    doc["a"].add("!include", "x")
    doc["a"]["new"] = "2"
    assert doc.to_dict() == {"a": {"k": "1", "new": "2"}, "other": {"n": "1"}}


@pytest.mark.parametrize(
    ("dialect", "keyword", "text"),
    [
        (inigram.Krb5, "include", "# include your realm\n[a]\n"),
        (inigram.PostgreSQL, "include", "# include files\n#include_dir 'x'\n"),
        (inigram.Named, "include", '#view a {\n#  include "x";\n#};\n'),
        (inigram.Named, "include", 'view a {\n#  include "x";\n};\n'),
        (inigram.Named, "include", '# include "x"; and more\n'),
    ],
)
def test_other_comments_are_not_enabled(dialect, keyword, text):
    with pytest.raises(KeyError):
        unfollowed(text, dialect).enable(keyword)


@pytest.mark.parametrize(("dialect", "keyword", "old", "new", "included"), KINDS)
def test_a_path_cannot_add_other_lines(dialect, keyword, old, new, included):
    with pytest.raises(inigram.WriteError):
        opened(old, dialect).add(keyword, "x\n[b]")


def test_in_a_section_of_krb5_the_keyword_is_a_key():
    doc = inigram.parse("[a]\n k = 1\n", "krb5")
    doc["a"].add("include", "x")
    assert doc["a"]["include"] == "x"


def test_a_failed_transaction_takes_the_include_back():
    Path("x").write_text("[user]\nname = Bo\n")
    for dialect, edit in [
        (inigram.Git(includes=True), lambda doc: doc.__setitem__("include", {"path": "x"})),
        (inigram.MySQL(), lambda doc: doc.add("!include", "x")),
    ]:
        doc = opened("[a]\nk = 1\n", dialect)
        with pytest.raises(ZeroDivisionError), doc.transaction():
            doc["a"]["k"] = "2"
            edit(doc)
            doc["a"]["k"] = doc["user"]["name"]
            raise ZeroDivisionError
        assert (str(doc), doc.to_dict()) == ("[a]\nk = 1\n", {"a": {"k": "1"}})


def test_git_with_includes_on(command):
    Path("x").write_text("[user]\nname = Bo\n[include]\npath = nested\n")
    doc = opened("[user]\n\tname = Al\n", inigram.Git(includes=True))
    doc["include"] = {"path": "x"}
    assert doc["user"]["name"] == ["Al", "Bo"]
    with pytest.raises(inigram.WriteError, match="cycle"):
        doc["include"].add("path", "main")
    doc["include"].disable("path")
    assert doc["user"]["name"] == "Al"
    doc["include"].enable("path")
    assert doc["user"]["name"] == ["Al", "Bo"]
    doc.save()
    git = "-d", "git", "-o", "includes=true", "main", "include", "path"
    for verb, *more in [("del", "--value", "x"), ("set", "x", "--add"), ("disable",), ("enable",)]:
        assert command(verb, *git, *more).stderr == ""
    assert Path("main").read_text() == str(doc)


def test_remove_undoes_add_for_a_key():
    doc = inigram.parse("[a]\nk=1\nk=2\n", "systemd")
    doc["a"].remove("k", "1")
    assert str(doc) == "[a]\nk=2\n"
    with pytest.raises(KeyError):
        doc["a"].remove("k", "1")


@pytest.mark.parametrize(
    ("dialect", "text", "names", "keyword"),
    [
        (inigram.Named, '#include "x";\nb 1;\n', ["b"], "include"),
        (inigram.DHCPD, '# include "x";\nauthoritative;\n', ["authoritative"], "include"),
        (inigram.MySQL, "#!includedir /x\n[a]\n", ["a"], "!includedir"),
        (inigram.MySQL, "[a]\n# !include /x\nk=1\n", ["a", "k"], "!include"),
        (inigram.Krb5, "#includedir /x\n[a]\n", ["a"], "includedir"),
        (inigram.PostgreSQL, "#include_dir 'x'  # Why.\nk=1\n", ["", "k"], "include_dir"),
        (inigram.Scoped, "#%include x\na { k = 1 }\n", ["a"], "%include"),
        (inigram.IOD, "[a]\n;;!include x\nk=1\n", ["a", "k"], "!include"),
    ],
)
def test_a_new_comment_leaves_a_disabled_include(dialect, text, names, keyword):
    doc = unfollowed("\n" + text, dialect)
    table = doc[names[0]] if len(names) > 1 else doc
    assert table.comment(names[-1]) is None
    table.set_comment(names[-1], "new")
    doc.enable(keyword)
    assert table.comment(names[-1]) == "new"


@pytest.mark.parametrize("line", ["!include x", "; ! include x", ';!include "x y"'])
def test_each_spelling_of_iod_comes_back(line):
    doc = unfollowed(f"[a]\n{line}\n", inigram.IOD)
    doc.disable("!include")
    with pytest.raises(KeyError):
        del doc["!include"]
    doc.enable("!include")
    assert str(doc) == f"[a]\n{line}\n"


@pytest.mark.parametrize("dialect", [inigram.MySQL, inigram.IOD])
def test_a_comment_that_looks_like_an_include_stays_a_comment(dialect):
    doc = unfollowed("[a]\nk=1\n", dialect)
    doc["a"].set_comment("k", "!include /x")
    assert doc["a"].comment("k") == "!include /x"
    with pytest.raises(KeyError):
        doc.enable("!include")


def test_an_include_that_shares_its_line():
    doc = unfollowed('include "x";   include "x";\nab 1; include "y"; # c\n', inigram.ISC)
    with pytest.raises(inigram.WriteError, match="not alone"):
        doc.disable("include", "y")
    doc.remove("include", "x")
    doc.remove("include", "y")
    assert str(doc) == "ab 1; # c\n"


def test_within_a_group_of_mysql():
    doc = unfollowed("[a]\nk=1\n\n[b]\n", inigram.MySQL)
    doc["a"].add("!include", "x")
    assert str(doc) == "[a]\nk=1\n!include x\n\n[b]\n"
