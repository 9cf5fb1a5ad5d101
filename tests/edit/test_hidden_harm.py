"""Edits that would succeed and yet lose something: repeats, resets, spellings and layout."""

import pytest

import inigram

PEER_A = "[Peer]\nPublicKey = A\nPresharedKey = secret\n"
PEER_B = "[Peer]\nPublicKey = B\n"
GROUPS = "group { host a { } }\ngroup { host c { } }\n"


@pytest.fixture
def edit(command, write):
    """Runs a command on a new file, twice. Returns the first result, and the file's text."""

    def edit(name, text, verb, *arguments):
        file = write(name, text)
        result = command(verb, file, *arguments)
        after = file.read_text()
        command(verb, file, *arguments)
        assert file.read_text() == after
        return result, after

    return edit


@pytest.mark.parametrize(
    ("name", "text", "other"),
    [
        ("dhcpd.conf", GROUPS, "group { host b { } }\n"),
        ("wg0.conf", PEER_A, PEER_B),
        ("wg0.conf", PEER_A + PEER_A.replace("A", "C"), PEER_B),
        ("a.network", "[Route]\nDestination=10.0.0.0/8\nMetric=5\n", "[Route]\nDestination=::/0\n"),
        ("a.iod", '[s]\nk={"a":1}\nk={"a":2}\n', '[s]\nk={"a":3}\n'),
    ],
)
def test_merge_neither_replaces_nor_blends_what_repeats(edit, write, name, text, other):
    result, after = edit(name, text, "merge", write("other", other))
    assert (result.returncode, after) == (1, text)
    assert "--add" in result.stderr


@pytest.mark.parametrize(
    ("text", "other", "wanted"),
    [
        (PEER_A, "[Peer]\nPublicKey = A\nMTU = 1\n", PEER_A + "MTU = 1\n"),
        (PEER_A, "[Peer]\nMTU = 1\n", PEER_A + "MTU = 1\n"),
        (PEER_A + PEER_B, PEER_B, PEER_A + PEER_B),
    ],
)
def test_merge_goes_into_the_same_peer(edit, write, text, other, wanted):
    result, after = edit("wg0.conf", text, "merge", write("other", other))
    assert (result.returncode, result.stderr, after) == (0, "", wanted)


@pytest.mark.parametrize(
    ("dialect", "text", "other", "warning"),
    [
        ("dhcpd", "group { host a { } }\n", {"group": {"host": {"b": {}}}}, "has no name"),
        ("ini", PEER_A, {"Peer": [{"PublicKey": "B"}, {"PublicKey": "C"}]}, "is replaced"),
        ("ini", PEER_A + PEER_B, {"Peer": [{"PublicKey": "B"}, {}]}, "drops item 0"),
        ("systemd", "[s]\nk=a\nk=b\n", {"s": {"k": "b"}}, 'drops "a";'),
    ],
)
def test_merge_warns_of_what_it_replaces(dialect, text, other, warning):
    with pytest.warns(inigram.ConfigWarning, match=warning) as caught:
        inigram.parse(text, dialect).merge(other)
    assert [found.filename for found in caught] == [__file__]


def test_set_names_the_repeats_that_it_drops(edit):
    result, after = edit(
        "dhcpd.conf", "deny bootp;\ndeny duplicates;\n", "set", "deny", "leasequery"
    )
    assert (result.returncode, after) == (0, "deny leasequery;\n")
    assert '"bootp", "duplicates"' in result.stderr and "--add" in result.stderr


def test_the_library_warns_of_dropped_statements_unless_the_edit_is_undone():
    document = inigram.parse("host a { }\nhost b { }\n", "dhcpd")
    with pytest.raises(ZeroDivisionError), document.transaction():
        document["host"] = {"c": {}}
        raise ZeroDivisionError
    with pytest.warns(inigram.ConfigWarning, match='drops "a", "b"; .* use merge'):
        document["host"] = {"c": {}}


RESET = "[Service]\nExecStart=\nExecStart=/bin/false\n"


@pytest.mark.parametrize(
    "change",
    [
        lambda doc: doc["Service"].update(ExecStart="/bin/echo"),
        lambda doc: doc["Service"].update(ExecStart=["/bin/echo"]),
        lambda doc: doc.update(Service={"ExecStart": "/bin/echo"}),
        lambda doc: doc["Service"]["ExecStart"].__setitem__(1, "/bin/echo"),
    ],
)
def test_a_reset_stays(change):
    document = inigram.parse(RESET, "systemd")
    change(document)
    assert str(document) == RESET.replace("false", "echo")


def test_a_reset_stays_in_the_command_until_it_is_deleted(edit, command, write):
    wanted = RESET.replace("false", "echo")
    assert (
        edit("a.service", RESET, "set", "Service", "ExecStart", "/bin/echo", "--all")[1] == wanted
    )
    other = write("other", "[Service]\nExecStart=/bin/echo\n")
    assert edit("a.service", RESET, "merge", other)[1] == wanted
    after = edit("a.service", RESET, "del", "Service", "ExecStart", "--value", "")[1]
    assert after == "[Service]\nExecStart=/bin/false\n"


@pytest.mark.parametrize(
    ("dialect", "text", "wanted"),
    [
        ("ini", "a = 1\n# why\ninclude = x\nb = 2\n", "a = 1\nn = v\n# why\ninclude = x\nb = 2\n"),
        ("ini", "Include = x\nInclude = y\n", "n = v\nInclude = x\nInclude = y\n"),
        ("ini", "a = 1\n.include x\n", "a = 1\nn = v\n.include x\n"),
        ("php", "a = 1\ninclude = x\n", "a = 1\nn = v\ninclude = x\n"),
    ],
)
def test_a_new_key_goes_above_an_include(dialect, text, wanted):
    document = inigram.parse("[s]\n" + text, dialect)
    document["s"]["n"] = "v"
    assert str(document) == "[s]\n" + wanted


def test_a_new_key_goes_above_an_include_that_was_just_added():
    document = inigram.parse("[s]\n", "ini")
    for name in ("a", "include", "b"):
        document["s"][name] = "x"
    assert list(document["s"]) == ["a", "b", "include"]


@pytest.mark.parametrize(
    ("name", "section", "assign"), [("setup.cfg", "DEFAULT", " = "), ("a.iod", "GLOBAL", " = ")]
)
def test_an_empty_section_is_not_opened_twice(edit, name, section, assign):
    text = f"[{section}]\n# shared\n[db]\nn = x\n"
    after = edit(name, text, "set", section, "user", "bob")[1]
    assert after == text.replace("]\n", f"]\nuser{assign}bob\n", 1)
    assert edit(name, text, "del", section)[1] == "# shared\n[db]\nn = x\n"


@pytest.mark.parametrize(
    ("dialect", "lines"),
    [
        ("som", "m=%HOME%/a\n"),
        ("som", "m=\n%HOME%/a\nb\n"),
        ("typed", "m = 0644\n"),
        ("typed", "m = 0644, 0x10\n"),
        ("typed", "m = ${s#n}/b\nn = a\n"),
        ("iod", "m = ~/a\n"),
        ("iod", "m = !hex 6162\nm = [1.50]\n"),
    ],
)
@pytest.mark.parametrize("old", ["", "m=old\n"])
def test_merge_copies_the_spelling(dialect, lines, old, edit, write, monkeypatch):
    monkeypatch.setenv("HOME", "/home/me")
    other = write("other", "[s]\n" + lines)
    after = edit("file", "[s]\n" + old, "merge", other, "-d", dialect)[1]
    assert after.replace(" = ", "=") == "[s]\n" + lines.replace(" = ", "=")
    document = inigram.parse("[s]\n" + old, dialect)
    document["s"].merge(inigram.edit(other, dialect)["s"])
    assert str(document) == after


def test_merge_copies_values_where_the_text_would_mean_something_else():
    document = inigram.parse("s { a = 1 }\n", "scoped")
    document.merge(inigram.parse('%macro M x\ns { a = "M" }\n', "scoped"))
    assert str(document) == "s { a = x }\n"
    document = inigram.parse("[s]\nb = 0\na = 0\n", "iod")
    with pytest.warns(inigram.ConfigWarning, match="merged as their values"):
        document.merge(inigram.parse("[s]\na = 1\nb = !e $a . 'x'\n", "iod"))
    assert str(document) == "[s]\nb = 1x\na = 1\n"


@pytest.mark.parametrize(
    ("old", "call", "new"),
    [
        ("a \\\n b \\\n c", "del b", "a \\\n c"),
        ("a \\\n b \\\n c", "del a", "b \\\n c"),
        ("a \\\n b \\\n c", "del c", "a \\\n b"),
        ("a b \\\n c d", "del c", "a b \\\n d"),
        ("a b \\\n c d", "del b", "a \\\n c d"),
        ("a \\\n# b\n b \\\n c", "del b", "a \\\n# b\n c"),
        ("a \\\n b", "set c", "a \\\n b \\\n c"),
        ("a \\\n# why\n b", "set c", "a \\\n# why\n b \\\n c"),
        ("a \\\n b c", "set d", "a \\\n b c d"),
    ],
)
def test_a_list_keeps_its_joined_lines(edit, old, call, new):
    verb, item = call.split()
    words = ["--value", item, "--missing-ok"] if verb == "del" else [item]
    result, after = edit(
        "a.service", f"[Unit]\nAfter={old}\n", verb, "Unit", "After", "--list", " ", *words
    )
    assert (result.stderr, after) == ("", f"[Unit]\nAfter={new}\n")


@pytest.mark.parametrize(
    ("old", "call", "new"),
    [
        ('"$A \\\n -b"', "set c", '"$A \\\n -b \\\n c"'),
        ('"$A \\\n b \\\n c"', "del b", '"$A \\\n c"'),
        ('"a \\\n b"', "set $c", '"a  b  \\$c"'),
        ('"a \\\n b $(x b y)"', "del b", '"a $(x b y)"'),
    ],
)
def test_a_list_of_the_shell_keeps_its_joined_lines_if_it_can(edit, old, call, new):
    verb, item = call.split()
    words = ["--value", item, "--missing-ok"] if verb == "del" else [item]
    result, after = edit("a", f"A={old}\n", verb, "-d", "shell", "A", "--list", " ", *words)
    assert (result.stderr, after) == ("", f"A={new}\n")


def test_a_separator_goes_before_the_comment(edit):
    text = "[MAIN]\ndisable=\n    a,\n    b  # why\n"
    after = edit(".pylintrc", text, "set", "MAIN", "disable", "--list", ",", "c")[1]
    assert after == "[MAIN]\ndisable=\n    a,\n    b,  # why\n    c\n"


def test_deleting_a_first_key_moves_no_blank_line_to_the_end_of_the_file():
    document = inigram.parse("[s]\na = 1\n\n# c\nb = 2", "ini")
    del document["s"]["a"]
    assert str(document) == "[s]\n\n# c\nb = 2"


def test_the_first_key_of_a_block_is_deleted_in_a_file_without_a_final_line_end():
    document = inigram.parse("[s]\nb = {\n  k = 1\n  m = 2\n}", "krb5")
    del document["s"]["b"]["k"]
    assert str(document) == "[s]\nb = {\n  m = 2\n}"
