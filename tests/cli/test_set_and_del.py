"""`inigram set`, `del`, `enable` and `disable` make a change once, or change nothing."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest

import inigram
from support.samples import APP, ASCII_LOCALE, INI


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


def test_set_and_del(app, process):
    for call in [
        ["set", app, "server", "port", "é;"],
        ["set", app, "server", "hosts", "0", "b"],
        ["set", app, "new", "k", "--json", '{"$base64": "/w=="}'],
        ["set", app, "new", "k", "--add", "--", "-x"],
        ["del", app, "server", "key"],
    ]:
        assert process(*call, **ASCII_LOCALE).returncode == 0
    assert app.read_text(encoding="utf-8") == (
        '[server]\nport = "é;" ; http\nhosts = ["b", "é"]\n\n[new]\nk = !base64 /w==\nk = -x\n'
    )


def test_set_says_when_a_number_has_become_a_string(write, command):
    call = ("set", write("a.ini", "[s]\nk = 1\n"), "-d", "typed", "s", "k")
    assert "string now" not in command(*call, "two\nlines").stderr  # This one is refused.
    assert "string now" in command(*call, "2").stderr


def test_a_dry_run_and_standard_input_change_no_file(app, command):
    diff = command("set", app, "server", "port", "81", "--dry-run").stdout
    assert "\n-port = 80 ; http\n+port = 81 ; http\n" in diff
    assert app.read_text(encoding="utf-8") == APP
    assert command("del", "-", "-d", "iod", "server", stdin=APP + "[b]\n").stdout == "[b]\n"


def test_commands_at_once_lose_no_edit(app, process):
    with ThreadPoolExecutor(8) as pool:
        results = pool.map(lambda n: process("set", app, "s", f"k{n}", n), range(8))
    assert [result.returncode for result in results] == [0] * 8
    assert inigram.load(app, "iod")["s"] == {f"k{n}": str(n) for n in range(8)}


def test_create_makes_the_folders_and_takes_them_back(write, command):
    kept = write("etc/kept", "").parent
    arguments = ["set", "etc/new/a.service.d/o.conf", "Service", "User"]
    assert command(*arguments, "x", "--create", "--dry-run").returncode == 0
    assert command(*arguments, "x\n", "--create").returncode == 1
    assert [path.name for path in kept.iterdir()] == ["kept"]
    assert command(*arguments, "x", "--create").returncode == 0
    assert (kept / "new/a.service.d/o.conf").read_text() == "[Service]\nUser=x\n"


@pytest.mark.parametrize("text", ["", "[mysqld]\n", "[mysqld]\nport = 1\n"])
def test_no_value_is_advised_and_writes_a_key_alone(write, command, text):
    file = write("my.cnf", text)
    arguments = ["set", file, "mysqld", "skip-name-resolve"]
    assert "add --no-value" in command(*arguments).stderr
    assert command(*arguments, "--no-value").returncode == 0
    assert file.read_text() == (text or "[mysqld]\n") + "skip-name-resolve\n"


@pytest.mark.parametrize(
    ("name", "text", "key"),
    [("faillock.conf", "audit\n", "audit"), ("dhcpd.conf", "authoritative;\n", "authoritative")],
)
def test_no_value_with_one_name(write, command, name, text, key):
    file = write(name, "")
    assert command("set", file, key).returncode == 2
    assert command("set", file, key, "--no-value").returncode == 0
    assert file.read_text() == text


@pytest.mark.parametrize("dialect", ["systemd", "iod", "typed", "desktop"])
def test_no_value_is_refused_where_a_key_needs_one(write, command, dialect):
    file = write("a", "[s]\nk=v\n")
    assert command("set", "-d", dialect, file, "s", "k", "--no-value").returncode == 1
    assert file.read_text() == "[s]\nk=v\n"


def test_running_out_of_memory_is_one_line(write, command, monkeypatch):
    def fail(*arguments, **options):
        raise MemoryError

    monkeypatch.setattr("inigram.Document.save", fail)
    result = command("set", write("a.ini", "[s]\n"), "s", "k", "v")
    assert (result.returncode, result.stderr) == (1, "inigram: out of memory\n")
