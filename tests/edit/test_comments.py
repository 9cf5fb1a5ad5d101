"""Comments, the place of a new key, and commenting entries out and in."""

from contextlib import suppress

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import inigram
from support.dialects import DIALECTS, section_for
from support.strategies import awkward_text, tidy_file

pytestmark = pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")

TEXT = "#!/bin/x\n; About s\n[s]\n; far\n\n  ;; one\n  # two\n  a = 1 ; same line\nb = 2\n"


def test_a_comment_is_the_lines_right_above():
    document = inigram.parse(TEXT, "iod")
    assert document.comment("s") == "About s"
    assert (document["s"].comment("a"), document["s"].comment("b")) == ("one\ntwo", None)
    document["s"].set_comment("a", "new\n\nlines")
    document.set_comment("s", None)
    assert str(document) == TEXT.replace("; About s\n", "").replace(
        ";; one\n  # two", "; new\n  ;\n  ; lines"
    )
    with pytest.raises(KeyError):
        document["s"].comment("c")


def test_a_comment_is_no_directive_and_replaces_none():
    document = inigram.parse("[a]\nk = 1\n[s]\n;!merge a\nb = 2\n", "iod")
    assert document["s"].comment("b") is None
    document["s"].set_comment("b", "!include x")
    assert str(document).endswith(";!merge a\n;; !include x\nb = 2\n")
    assert document["s"].comment("b") == "!include x"


def test_comments_among_blocks():
    document = inigram.parse("/* a\n * b */\noptions {\n  // c\n  x 1; y 2;\n};\n", "named")
    assert (document.comment("options"), document["options"].comment("x")) == ("a\nb", "c")
    document["options"].set_comment("x", "d")
    assert "  // d\n" in str(document)
    with pytest.raises(inigram.WriteError, match="does not start its line"):
        document["options"].set_comment("y", "e")


@pytest.mark.parametrize("dialect", DIALECTS)
@given(data=st.data(), comment=awkward_text)
def test_no_comment_changes_a_value(dialect, data, comment):
    section = section_for(dialect)
    document = inigram.parse(data.draw(tidy_file(dialect)), dialect)
    before = document.to_dict()
    table, name = data.draw(st.sampled_from([(document, "s"), (document[section], "a")]))
    assume(name in table)
    with suppress(inigram.WriteError):
        table.set_comment(name, comment)
        assert table.comment(name) is not None
    assert inigram.loads(str(document), dialect) == before


@pytest.mark.parametrize(
    ("dialect", "text", "where", "wanted"),
    [
        ("ini", "[s]\na=1\n; c\nb=2\n", {"before": "b"}, "[s]\na=1\nn=x\n; c\nb=2\n"),
        ("ini", "[s]\n; c\na=1\nb=2", {"before": "A"}, "[s]\nn=x\n; c\na=1\nb=2"),
        ("ini", "[s]\na=1\nb=2\na=3", {"after": "a"}, "[s]\na=1\nb=2\na=3\nn=x\n"),
        ("scoped", "s { a = 1; b = 2 }", {"after": "a"}, "s { a = 1; n = x; b = 2 }"),
        ("named", "s {\n  a 1;\n};", {"before": "a"}, "s {\n  n x;\n  a 1;\n};"),
    ],
)
def test_a_key_goes_beside_another(dialect, text, where, wanted):
    document = inigram.parse(text, dialect)
    document["s"].insert("n", "x", **where)
    assert str(document) == wanted
    assert list(document["s"]) == list(inigram.loads(wanted, dialect)["s"])


def test_a_section_goes_beside_another():
    document = inigram.parse("[a]\nk = 1\n\n; c\n[b]\n", "ini")
    document.insert("n", {"m": "2"}, before="b")
    document.insert("first", {}, before="a")
    assert str(document) == "[first]\n\n[a]\nk = 1\n\n[n]\nm = 2\n\n; c\n[b]\n"
    with pytest.raises(inigram.WriteError, match="there already"):
        document.insert("A", {}, after="b")
    with pytest.raises(TypeError):
        document.insert("z", {})


def test_a_transaction_undoes_them_too():
    text = "[s]\na = 1\nb = 2\n"
    document = inigram.parse(text, "ini")
    section = document["s"]
    with pytest.raises(ZeroDivisionError), document.transaction():
        section["c"] = "3"
        section.set_comment("c", "new")
        section.disable("a")
        section.insert("d", "4", before="b")
        section["b"] = "5"
        assert str(document) == "[s]\nd = 4\n;a = 1\nb = 5\n; new\nc = 3\n"
        raise ZeroDivisionError
    assert (str(document), dict(section)) == (text, {"a": "1", "b": "2"})
    with document.transaction():
        section["a"] = "7"
        with pytest.raises(ZeroDivisionError), document.transaction():
            section.disable("b")
            raise ZeroDivisionError
    assert str(document) == text.replace("1", "7")


@pytest.mark.parametrize(
    ("dialect", "text", "disabled"),
    [
        ("php", "[s]\n; Why.\na = On ; c\n; More.\n", "[s]\n; Why.\n;a = On ; c\n; More.\n"),
        ("php", '[s]\na = "x\n y"\n', '[s]\n; a = "x\n;  y"\n'),
        ("classic", "[s]\na =\n  x\n\n  y\n# z\n", "[s]\n#a =\n#  x\n#\n#  y\n# z\n"),
        ("systemd", "[s]\r\na=x \\\r\n y\r\nb=", "[s]\r\n#a=x \\\r\n# y\r\nb="),
        ("mysql", "[s]\n  a", "[s]\n  #a"),
        (
            "named",
            "s {\n  a {\n    b 1;\n  };\n  c 1;\n};",
            "s {\n  #a {\n  #  b 1;\n  #};\n  c 1;\n};",
        ),
    ],
)
def test_enable_undoes_disable(dialect, text, disabled):
    document = inigram.parse(text, dialect)
    for _ in range(2):
        document["s"].disable("a")
        assert str(document) == disabled
    for _ in range(2):
        document["s"].enable("a")
        assert str(document) == text


@pytest.mark.parametrize("dialect", DIALECTS)
@given(data=st.data())
def test_what_is_disabled_can_be_enabled(dialect, data):
    section = section_for(dialect)
    text = data.draw(tidy_file(dialect))
    document = inigram.parse(text, dialect)
    table, name = data.draw(st.sampled_from([(document, "s"), (document[section], "a")]))
    assume(name in table)
    try:
        table.disable(name)
    except inigram.WriteError:
        assert str(document) == text
        return
    assume(table is document or section in document)
    assert name not in table
    table.enable(name, all=True)
    # Config::Scoped takes no comment without a line end, so disabling may have added one.
    endings = ["", "\n", "\r\n", "\r"] if dialect == "scoped" and text[-1] not in "\r\n" else [""]
    assert str(document) in [text + ending for ending in endings]


@pytest.mark.parametrize(
    "comment",
    [
        "; Set a = 1 to go on",
        "; a = 0 means there is no limit",
        "; a = 1 by default.",
        ";ab = 1",
        ";[other]\n;a = 1",
        "[other]\n;a = 1",
    ],
)
def test_prose_and_other_sections_are_not_enabled(comment):
    with pytest.raises(KeyError):
        inigram.parse(f"[s]\n{comment}\n", "ini")["s"].enable("a")


def test_a_line_of_a_disabled_block_is_not_enabled():
    document = inigram.parse("#host a {\n#  min-secs 1;\n#}\n#min-secs 2;\n", "dhcpd")
    document.enable("min-secs")
    assert document.to_dict() == {"min-secs": "2"}


def test_several_candidates_are_listed():
    text = "[PHP]\n; extension\n;extension=gd\n;extension=intl\n"
    document = inigram.parse(text, "php")
    with pytest.raises(inigram.WriteError, match="on lines 3, 4"):
        document["PHP"].enable("extension")
    for value in ("intl", "gd", "gd"):
        document["PHP"].enable("extension", value)
    document["PHP"].disable("extension", "intl")
    assert str(document) == text.replace(";extension=gd", "extension=gd")


def test_a_share_is_enabled_without_the_prose_below():
    text = "[global]\n\n# Uncomment this.\n;[homes]\n;   path = /a\n; That was all\n"
    document = inigram.parse(text, "ini")
    document.enable("Homes")
    assert document.to_dict() == {"global": {}, "homes": {"path": "/a"}}


def test_enabling_takes_no_key_from_another_section():
    document = inigram.parse("[a]\n;[b]\nk = 1\n", "ini")
    with pytest.raises(KeyError):
        document.enable("b")


def test_a_hash_line_in_php_is_a_comment_unless_it_would_assign():
    document = inigram.parse("[s]\n# old\nk = 1\n", "php")
    assert document["s"].comment("k") == "old"
    document["s"].set_comment("k", "new")
    assert str(document) == "[s]\n# new\nk = 1\n"
    document["s"].set_comment("k", "k = 2")
    assert str(document) == "[s]\n;; k = 2\nk = 1\n"


@pytest.mark.parametrize(
    ("dialect", "before", "name", "rest"),
    [
        ("systemd", "[s]\n", "a", "a=/bin/true \\\n  -a\nk=root\n"),
        ("mysql", "[s]\n", "skip-networking", "skip-networking\nk = 1\n"),
        ("ini", "[s]\n", "read only", "read only = no\nk = 1\n"),
        ("classic", "[s]\n", "a", "a: 1\n  2\nk = 1\n"),
        ("php", "[s]\n", "a", 'a = "x\n y"\nk = 1\n'),
        ("named", "s {\n", "a", "a {\n  b 1;\n};\nk 1;\n};\n"),
        ("scoped", "s {\n", "a", "a = [\n  x\n]\nk = 1\n}\n"),
    ],
)
@pytest.mark.parametrize("comment", ["new", "  indented", "z = 1", "a = 2", "[t]", None])
def test_a_comment_leaves_the_disabled_entry_above_it(dialect, before, name, rest, comment):
    document = inigram.parse(before + rest, dialect)
    section = document["s"]
    section.disable(name)
    assert section.comment("k") is None
    section.set_comment("k", comment)
    assert section.comment("k") == comment
    section.enable(name)
    section.set_comment("k", None)
    assert str(document) == before + rest


def test_a_comment_leaves_a_disabled_section_or_host_above_it():
    for dialect, text, table, name, below in [
        ("ini", "[a]\npath = /a\n[b]\n", lambda d: d, "a", "b"),
        ("dhcpd", "host a {\n  min-secs 1;\n}\nhost b { }\n", lambda d: d["host"], "a", "b"),
    ]:
        document = inigram.parse(text, dialect)
        table(document).disable(name)
        table(document).set_comment(below, "new")
        table(document).enable(name)
        table(document).set_comment(below, None)
        assert str(document) == text


@pytest.mark.parametrize("lines", ["# port\n# The TCP port.", "# port", "# max_x\n# The most."])
def test_a_heading_is_no_disabled_key(lines):
    section = inigram.parse(f"[mysqld]\n{lines}\nk = 1\n", "mysql")["mysqld"]
    assert section.comment("k") == lines.replace("# ", "")
    with pytest.raises(KeyError):
        section.enable(lines.split()[1])


@pytest.mark.parametrize("line", ["#skip-networking", "# skip-networking", "#ssl"])
def test_a_key_without_a_value_can_be_enabled(line):
    document = inigram.parse(f"[mysqld]\n{line}\n", "mysql")
    document["mysqld"].enable(line.lstrip("# "))
    assert str(document) == f"[mysqld]\n{line.lstrip('# ')}\n"


@pytest.mark.parametrize("line", ["Note: it is slow", "https://example.org", "TODO: x"])
def test_a_remark_with_a_colon_is_a_comment(line):
    assert inigram.parse(f"[s]\n# {line}\nk = 1\n", "classic")["s"].comment("k") == line


PEERS = "[Peer]\nk = a\n\n[Peer]\nk = b\n\n[Peer]\nk = c\n"


@pytest.mark.parametrize(
    ("dialect", "text", "disable", "enable"),
    [
        ("ini", PEERS, "Peer 0", "Peer"),
        ("ini", PEERS, "Peer 1", "Peer 1"),
        ("ini", PEERS, "Peer 2", "Peer 2"),
        ("git", "[s]\nk = a\nk = b\n", "s k 0", "s k 0"),
        ("git", "[s]\nk = a\nk = b\n", "s k 1", "s k 1"),
        ("scoped", "s {\n  l = [\n    x\n    y\n  ]\n}\n", "s l --value x", "s l --value x"),
        ("scoped", "s {\n  l = [\n    x\n  ]\n}\n", "s l --value x", "s l --value x"),
        ("named", "acl a {\n  x;\n  y;\n};\n", "acl a --value y", "acl a --value y"),
        ("named", "acl a {\n  x;\n};\n", "acl a --value x", "acl a --value x"),
    ],
)
def test_the_command_enables_what_it_disabled(dialect, text, disable, enable, command, write):
    file = write("file", text)
    assert command("disable", "-d", dialect, file, *disable.split()).returncode == 0
    assert file.read_text() != text
    for _ in range(2):
        result = command("enable", "-d", dialect, file, *enable.split())
        assert (result.returncode, result.stderr, file.read_text()) == (0, "", text)


def test_enable_says_that_it_leaves_a_repeat_disabled(command, write):
    file = write("a.service", "[s]\n#k=a\nk=b\n")
    result = command("enable", file, "s", "k")
    assert (result.returncode, file.read_text()) == (0, "[s]\n#k=a\nk=b\n")
    assert "stays commented out on line 2" in result.stderr


@pytest.mark.parametrize(
    ("change", "wanted"),
    [
        (lambda d: d.add("a", {}), "[a]\nk = 1\n;m = 2\n\n[a]\n\n; c\n[b]\n"),
        (lambda d: d.insert("n", {}, after="a"), "[a]\nk = 1\n;m = 2\n\n[n]\n\n; c\n[b]\n"),
    ],
)
def test_a_new_section_takes_no_disabled_entry_from_the_one_above(change, wanted):
    document = inigram.parse("[a]\nk = 1\n;m = 2\n\n; c\n[b]\n", "ini")
    change(document)
    assert str(document) == wanted


@pytest.mark.parametrize("below", ["", "\n# c\n[z]\n"])
@pytest.mark.parametrize(
    "change", [lambda a: a.update(n={}), lambda a: a.insert("n", {}, after="b")]
)
def test_a_new_subsection_takes_no_disabled_entry_from_the_one_above(change, below):
    document = inigram.parse(f"[a]\n[[b]]\nk = 1\n#m = 2\n{below}", "configobj")
    change(document["a"])
    assert str(document) == f"[a]\n[[b]]\nk = 1\n#m = 2\n\n[[n]]\n{below}"


def test_a_new_section_takes_no_key_from_a_disabled_one():
    document = inigram.parse("# [a]\n# k=1\n\n#m=2\n\n[b]\n", "systemd")
    document.insert("n", {}, before="b")
    assert str(document) == "# [a]\n# k=1\n\n#m=2\n\n[n]\n\n[b]\n"


@pytest.mark.parametrize("top", ["", "# Banner.\n\n", "# Banner.\n\n\n"])
def test_a_new_first_section_leaves_the_lines_above_it(top):
    document = inigram.parse(f"{top};k = 1\n\n[b]\n", "ini")
    document.insert("n", {}, before="b")
    assert str(document) == f"{top};k = 1\n\n[n]\n\n[b]\n"


@pytest.mark.parametrize(
    ("dialect", "text", "change", "wanted"),
    [
        ("scoped", "a {}\nb {}", lambda d: d.disable("b"), "a {}\n#b {}\n"),
        ("scoped", "a {}\n%include x", lambda d: d.disable("%include"), "a {}\n#%include x\n"),
        ("mysql", "[a]\n#!include x", lambda d: d.enable("!include"), "[a]\n!include x\n"),
        ("mysql", "[a]\nk = 1", lambda d: d.disable("a"), "#[a]\n#k = 1"),
    ],
)
def test_the_last_line_is_ended_where_its_program_needs_that(dialect, text, change, wanted):
    kind = {"scoped": inigram.Scoped, "mysql": inigram.MySQL}[dialect]
    document = inigram.parse(text, kind(includes=False))
    change(document)
    assert str(document) == wanted
