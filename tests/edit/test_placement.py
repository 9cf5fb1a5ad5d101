"""Where an entry goes: below its commented-out default, or where it is moved to."""
# ruff: noqa: E501

import shlex

import pytest

import inigram


@pytest.fixture
def edited(command, write):
    """Runs a command twice on a new file, and returns its text, which the second run must keep."""

    def edited(name, text, call):
        verb, *words = shlex.split(call)
        file = write(name, text)
        texts = []
        for _ in range(2):
            result = command(verb, file, *words)
            assert result.returncode == 0, result.stderr
            texts.append(file.read_bytes().decode())
        assert texts[0] == texts[1]
        return texts[0]

    return edited


# The new line stands where the "|" is.
@pytest.mark.parametrize(
    ("name", "text", "names", "line"),
    [
        ("php.ini", "[Date]\n; Why.\n;date.timezone =\n|\n;x = 1\n[b]\n", "Date date.timezone", "date.timezone = v\n"),
        ("journald.conf", "[Journal]\n#Storage=auto\n#SystemMaxUse=\n|#Seal=yes\n", "Journal SystemMaxUse", "SystemMaxUse=v\n"),
        ("a.service", "[s]\na=1\n#k=0\n|b=2\n", "s k", "k=v\n"),
        ("a.service", "[s]\r\n#k=0\r\n|", "s k", "k=v\r\n"),
        ("a.service", "[s]\n#k=0\n|[t]\n[s]\na=1\n", "s k", "k=v\n"),
        ("a.service", "[s]\n#k=a \\\n#  b\n|", "s k", "k=v\n"),
        ("php.ini", "[s]\n;k=u\n;k=v\n|;k=w\n", "s k", "k=v\n"),
        ("php.ini", "[s]\n;k=u\n|; For example:\n; k = w\n", "s k", "k=v\n"),
        ("smb.conf", "[s]\n   a = 1\n;   Wins Support = no\n|\n", "s 'wins support'", "   wins support = v\n"),
        ("my.cnf", "[s]\n#max-x     = 1\n|a = 1\n", "s max_x", "max_x     = v\n"),
        ("etc/default/a", "# Why.\n#K=\n|\n# More.\n", "K", "K=v\n"),
        ("etc/default/a", "#export K=1\n|A=1\n", "K", "K=v\n"),
        ("postgresql.conf", "#k = 1\t# one\n\t\t# two\n|#m = 2\n", "k", "k = v\n"),
        ("a.ini", "#k = 1\n|[s]\na = 1\n", "'' k", "k = v\n"),
        ("named.conf", "options {\n\t// version \"1\";\n|\trecursion no;\n};\n", "options version", "\tversion \"v\";\n"),
        ("krb5.conf", "[realms]\n A = {\n  #kdc = x\n|  b = 1\n }\n", "realms A kdc", "  kdc = v\n"),
        # These are no defaults of the key.
        ("a.service", "[s]\na=1\n|\n#[t]\n#k=0\n", "s k", "k=v\n"),
        ("a.service", "[s]\na=1\n|[t]\n#k=0\n", "s k", "k=v\n"),
        ("smb.conf", "[s]\n|include = x\n;k = 0\n", "s k", "k = v\n"),
        ("php.ini", "[s]\na = 1\n|\n; k = 0 means there is none\n", "s k", "k = v\n"),
        ("etc/default/a", "A=1\n|if true; then\n#K=0\n:\nfi\n", "K", "K=v\n"),
    ],
)  # fmt: skip
def test_a_new_key_goes_below_its_default(edited, name, text, names, line):
    after = edited(name, text.replace("|", ""), f"set {names} v")
    assert after == text.replace("|", line)
    assert edited(name, after, f"del {names} --missing-ok") == text.replace("|", "")


def test_several_keys_find_their_defaults_in_one_edit():
    document = inigram.parse("[s]\n#a=\n#b=\n#c=\n\n[t]\n", "systemd")
    document["s"].update(b="2", a="1", n="4", c="3")
    assert str(document) == "[s]\n#a=\na=1\n#b=\nb=2\nn=4\n#c=\nc=3\n\n[t]\n"


A, B, C = "# about a\na = 1\n", "b = 2\n", "c = 3\n"
S, T, U = "; about s\n[s]\nk = 1\n;m = 2\n", "[t]\nk = 2\n", "[u]\n"


@pytest.mark.parametrize(
    ("text", "call", "wanted"),
    [
        ("[s]\n" + A + B + C, "move s a --after c", "[s]\n" + B + C + A),
        ("[s]\n" + B + A + C, "move s c --before a", "[s]\n" + B + C + A),
        ("[s]\n" + A + B + "c = 3", "move s c --before a", "[s]\n" + C + A + "b = 2"),
        ("[s]\n" + B + C + B + A, "move s b --after a", "[s]\n" + C + A + B + B),
        ("[s]\n" + C + "\n" + B + "\n" + A, "move s b --after a", "[s]\n" + C + "\n" + A + B),
        ("[s]\n;x = 0\n" + B + C, "move s b --after c", "[s]\n;x = 0\n" + C + B),
        (f"{S}\n{T}\n{U}", "move s --after u", f"{T}\n{U}\n{S}"),
        (f"{S}\n{T}\n{U}", "move u --before s", f"{U}\n{S}\n{T}"),
        (f"{S}\n{T}\n{U}", "move u --after s", f"{S}\n{U}\n{T}"),
        (S + T + U, "move t --before s", T + S + U),
        ("[s]\n" + A + B, "set s c 3 --before a", "[s]\n" + C + A + B),
        ("[s]\n" + A + B, "set s a 1 --after b", "[s]\n" + B + A),
        ("[s]\n" + A + B, "set s c 3 --after a --comment why", f"[s]\n{A}; why\n{C}{B}"),
        ("[s]\n" + A + B, "rename s a z", "[s]\n" + A.replace("a =", "z =") + B),
        ("[s]\n" + A, "rename s a A", "[s]\n" + A.replace("a =", "A =")),
        (S + T, "rename s z", S.replace("[s]", "[z]") + T),
        (A + B, "rename b z", A + "z = 2\n"),
    ],
)
def test_moving_and_renaming(edited, text, call, wanted):
    assert edited("a", text, call + " -d ini") == wanted


def test_a_repeat_moves_by_its_position(command, write):
    file = write("wg0.conf", "# one\n[Peer]\nk = 1\n\n[Peer]\nk = 2\n")
    assert command("move", file, "Peer", "0", "--after", "1").returncode == 0
    assert file.read_text() == "[Peer]\nk = 2\n\n# one\n[Peer]\nk = 1\n"


def test_blocks_move_too():
    one, two = '// a\nzone "a" {\n  type hint;\n};\n', 'zone "b" { type hint; };\n'
    document = inigram.parse(f"{one}\n{two}", "named")
    document["zone"].move("a", after="b")
    assert str(document) == f"{two}\n{one}"
    assert list(document["zone"]) == ["b", "a"]


@pytest.mark.parametrize(
    ("dialect", "text", "path", "place", "says"),
    [
        ("iod", "[s]\na = 1\nb = !e $a\n", "s a", {"after": "b"}, "unreadable"),
        (inigram.SOM(defines=True), "[s]\na=1\nb=%a%\n", "s a", {"after": "b"}, "would change"),
        ("ini", "[s]\na = 1\ninclude = x\n", "s a", {"after": "include"}, "below an include"),
        ("php", "[a]\n[PATH=/x]\n", "a", {"after": "PATH=/x"}, "present order"),
        ("dhcpd", "min-secs 1;\nhost a { }\n", "min-secs", {"after": "host"}, "present order"),
        ("scoped", "s { a = 1; b = 2 }", "s a", {"after": "b"}, "shares its line"),
        ("ini", "[s]\na = 1\n", "s a", {"after": "a"}, "beside itself"),
        ("shell", "Z=1\nA=$Z\n", " A", {"before": "Z"}, 'would change .*"A"'),
        ("dotenv", "Z=1\nA=${Z}\n", " Z", {"after": "A"}, 'would change .*"A"'),
    ],
)
def test_a_move_that_would_change_a_meaning_is_refused(dialect, text, path, place, says):
    document = table = inigram.parse(text, dialect)
    *sections, name = path.split(" ")
    for section in sections:
        table = table[section]
    with pytest.raises(inigram.WriteError, match=says):
        table.move(name, **place)
    assert str(document) == text


def test_a_move_that_changes_which_setting_wins_gives_a_warning():
    document = inigram.parse("[mysqld]\nssl\nskip-ssl\n", "mysql")
    with pytest.warns(inigram.ConfigWarning, match="competes with it"):
        document["mysqld"].move("ssl", after="skip-ssl")


def test_a_value_that_uses_a_key_goes_below_it_and_not_below_its_default(edited):
    text = edited("os-release", "#CMD=\nBASE=quiet\n", """set CMD --raw '"$BASE x"'""")
    assert text == '#CMD=\nBASE=quiet\nCMD="$BASE x"\n'


def test_a_commented_out_key_is_no_neighbour(command, write):
    result = command("set", write("a.service", "[s]\n#a=1\n"), "s", "b", "2", "--after", "a")
    assert result.returncode == 1
    assert "a commented-out key does not count" in result.stderr


def test_rename_needs_one_of_the_two_names(command, write):
    file = write("a.service", "[s]\na=1\nb=2\n")
    assert 'no "x"' in command("rename", file, "s", "x", "y").stderr
    assert "there already" in command("rename", file, "s", "a", "b").stderr
