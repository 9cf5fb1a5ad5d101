"""The command as scripts use it."""

import os
import subprocess

import pytest

INI = "top = 0\n[s]\na = 1\nlist = x,y\nr = p\nr = q\n"


@pytest.mark.parametrize(
    ("call", "output"),
    [
        ("", '{"": {"top": "0"}, "s": {"a": "1", "list": "x,y", "r": ["p", "q"]}}\n'),
        ("--names", "\ns\n"),
        ("s --names", "a\nlist\nr\n"),
        ("s b --default z", "z\n"),
        ("t b --default z --format sh", "b=z\n"),
        ("s a --default z", "1\n"),
        ("s r --last", "q\n"),
        ("--format lines", "[] top = 0\n[s] a = 1\n[s] list = x,y\n[s] r = p\n[s] r = q\n"),
        ("--format sh --last", "top=0\ns_a=1\ns_list=x,y\ns_r=q\n"),
        ("s r --format sh", 'r=\'["p", "q"]\'\n'),
    ],
)
def test_get(call, output, write, command):
    assert command("get", "-d", "ini", write("f", INI), *call.split()).stdout == output


def test_the_shell_gets_text_and_never_code(write, command):
    value = "$(echo no) `x` 'a' \"b\" \\ ;\n*"
    file = write("a.iod", "")
    command("set", file, "s", "k", value)
    script = command("get", file, "s", "--format", "sh").stdout + 'printf %s "$k"'
    assert subprocess.run(["sh", "-c", script], capture_output=True, text=True).stdout == value
    assert command("get", file, "--format", "lines").stdout.count("\n") == 1


@pytest.mark.parametrize("text", ["[s]\nk = 1\na;b = 2", "[a]\nb_c = 1\n[a_b]\nc = 2", "1 = x"])
def test_a_name_that_the_shell_cannot_hold(text, write, command):
    result = command("get", "-d", "ini", write("f", text), "--format", "sh")
    assert (result.returncode, result.stdout) == (1, "")


@pytest.mark.parametrize(
    ("dialect", "text", "call", "wanted"),
    [
        ("ini", INI, "set s r z --add --unique", INI + "r = z\n"),
        ("ini", INI, "set s list z --list ,", INI.replace("x,y", "x,y,z")),
        ("ini", INI, "set s r z --list ,", INI.replace("q", "q,z")),
        ("ini", INI, "set s new z --list ,", INI + "new = z\n"),
        ("ini", INI, "set s a 2 --existing --comment Why", INI.replace("a = 1", "; Why\na = 2")),
        ("ini", INI, "del s r --value p --missing-ok", INI.replace("r = p\n", "")),
        ("ini", INI, "del s a --value 1 --missing-ok", INI.replace("a = 1\n", "")),
        ("ini", INI, "del s list --list , --value x --missing-ok", INI.replace("x,", "")),
        ("ini", INI, "disable s a", INI.replace("a = 1", ";a = 1")),
        ("ini", "[s]\n# a = 1\n", "enable s a", "[s]\na = 1\n"),
        ("ini", "[s]\nk = a  b\n", "set s k c --list=", "[s]\nk = a  b  c\n"),
        ("systemd", '[s]\nk="a b" b\n', "del s k --list= --value b --missing-ok", '[s]\nk="a b"\n'),
        ("systemd", "[s]\nk=a\nk=\n", "set s k a --add --unique", "[s]\nk=a\nk=\nk=a\n"),
        ("desktop", "[s]\nk=a\\;b;b;", "del s k --list ; --value b --missing-ok", "[s]\nk=a\\;b;"),
        ("php", '[s]\nk = "1"\n', "set s k E_ALL", "[s]\nk = E_ALL\n"),
        ("mysql", "[s]\n#k=2\nk=1\n", "set s k 1 --comment c", "[s]\n#k=2\n# c\nk=1\n"),
        ("desktop", "[s]\nk=a;b;\n", "set s k c --list ;", "[s]\nk=a;b;c;\n"),
        ("classic", "[s]\nk =\n  a\n", r"set s k b --list \n", "[s]\nk =\n  a\n  b\n"),
        ("typed", "[s]\nk = a\n", "set s k b --list ,", "[s]\nk = a, b\n"),
        ("typed", "[s]\nk = 1, 2\n", "del s k --value 1 --missing-ok", "[s]\nk = 2\n"),
        ("named", "acl a { any; };", "del acl a --value any --missing-ok", "acl a { };"),
        ("dhcpd", "option routers a;", "set option routers b --list ,", "option routers a, b;"),
    ],
)
def test_a_change_is_made_once(dialect, text, call, wanted, write, command):
    file = write("f", text)
    verb, *arguments = call.split()
    for said in ("changed: f\n", "unchanged: f\n"):
        os.utime(file, (1, 1))
        result = command(verb, "-d", dialect, file, *arguments, "--verbose")
        assert (result.returncode, result.stderr, file.read_text()) == (0, said, wanted)
    assert file.stat().st_mtime == 1


@pytest.mark.parametrize(
    ("call", "status"),
    [
        ("set s b 1 --existing", 1),
        ("set s list a,b --list ,", 1),
        ("del s b", 1),
        ("del s r --value z", 1),
        ("enable s b", 1),
        ("disable s b", 1),
        ("get s a b --default z", 1),
        ("set s a 1 --unique", 2),
        ("del s list --list ,", 2),
    ],
)
def test_what_fails_changes_nothing(call, status, write, command):
    verb, *arguments = call.split()
    file = write("f", INI)
    assert command(verb, "-d", "ini", file, *arguments).returncode == status
    assert file.read_text() == INI


def test_create_and_output(write, command):
    write("other", "")
    assert command("set", "a.service", "S", "K", "v").returncode == 1
    assert "+K=v" in command("set", "a.service", "S", "K", "v", "--create", "--dry-run").stdout
    assert command("set", "a.service", "S", "K", "v\n", "--create").returncode == 1
    assert os.listdir() == ["other"]
    assert command("set", "a.service", "S", "K", "v", "--create").returncode == 0
    assert command("set", "a.service", "S", "K", "w", "--output", "-").stdout == "[S]\nK=w\n"
    command("del", "a.service", "S", "K", "--output", "other")
    assert [command("get", "-d", "ini", f).stdout for f in ("a.service", "other")] == [
        '{"S": {"K": "v"}}\n',
        '{"S": {}}\n',
    ]


@pytest.mark.parametrize(
    ("file", "text", "flags", "other", "wanted"),
    [
        ("my.cnf", "[s]\na = 1 # c\n", [], "[S]\na=2\n[t]\nb", "[s]\na = 2 # c\n\n[t]\nb\n"),
        ("php.ini", "[s]\n", [], 'a = 1\n[s]\nb = "${H}"', 'a = 1\n\n[s]\nb = "${H}"\n'),
        ("tox.ini", "[s]\nA = 1\n", [], "[s]\na = 2\n", "[s]\nA = 2\n"),
        ("a.iod", "[s]\n", [], "[t]\nk = 1\n[s]\n;!merge t\n", "[s]\n\n[t]\nk = 1\n"),
        (
            "a.iod",
            "[s]\na = 1\nb = 2\n[t]\nc = 3\n",
            ["--json"],
            '{"s": {"a": null, "z": null, "b": [1]}, "t": null, "u": {"d": 4, "e": null}}',
            "[s]\nb = [1]\n\n[u]\nd = 4\n",
        ),
        (".gitconfig", "[s]\na = 1\na = 2\n", ["--json"], '{"s": {"a": ["3"]}}', "[s]\na = 3\n"),
    ],
)
def test_merge(file, text, flags, other, wanted, write, command):
    path = write(file, text)
    for _ in range(2):
        result = command("merge", path, "-", *flags, stdin=other)
        assert (result.returncode, result.stderr, path.read_text()) == (0, "", wanted)


@pytest.mark.parametrize(
    ("file", "text", "call"),
    [
        ("wg0.conf", "[Peer]\na = 1\n[Peer]\na = 2\n", "merge -"),
        ("php.ini", '[s]\nk = "${HOME}:/a"\n', "set s k /b --list :"),
        ("a.desktop", "[s]\n#k=b\nk=a\n", "enable s k --value b"),
    ],
)
def test_what_would_lose_something_is_refused(file, text, call, write, command):
    verb, *arguments = call.split()
    path = write(file, text)
    assert command(verb, path, *arguments, stdin="[Peer]\na = 3\n").returncode == 1
    assert path.read_text() == text


def test_convert_keeps_phps_spellings(write, command):
    text = '[s]\na = "Off"\nb = none\nc[] = ${HOME}/y\n'
    assert command("convert", write("php.ini", text), "--to", "php").stdout == text


def test_a_merge_is_all_or_none(write, command):
    path = write("a.service", "[S]\nA=1\n")
    result = command("merge", path, write("b.iod", '[S]\nA = 2\nB = "x\\ny"'))
    assert (result.returncode, path.read_text()) == (1, "[S]\nA=1\n")
