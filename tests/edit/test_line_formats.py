"""Edits of git, systemd, desktop, php, mysql and ini files."""

import pytest

import inigram

GIT = '[Core]\n\tautoCRLF = input\n[remote "Origin"]\n\tfetch = a\n\tfetch = b\n'
WIREGUARD = "[Interface]\nPort = 1\n\n# Ann\n[Peer]\nKey = a\n\n# Bob\n[Peer]\nKey = b#c\n"
MYSQL = "[mysqld]\nmax-size = 1\n!include no.cnf\nport = 2\n!includedir .hidden\n"


@pytest.mark.parametrize(
    ("file", "text", "call", "old", "new"),
    [
        (".gitconfig", GIT, "set core autocrlf true", "input", "true"),
        (".gitconfig", GIT, r"set core ed C:\ed", "input\n", "input\n\ted = C:\\\\ed\n"),
        (".gitconfig", GIT, "set remote.Origin fetch 1 c", "= b", "= c"),
        (".gitconfig", GIT, "set remote.Origin fetch c --all", "a\n\tfetch = b", "c"),
        (".gitconfig", GIT, "set remote.Origin fetch c --add", "= b\n", "= b\n\tfetch = c\n"),
        (".gitconfig", GIT, "set remote.x url u", "= b\n", '= b\n\n[remote "x"]\n\turl = u\n'),
        (".gitconfig", GIT, "set core 0 autocrlf 0 x", "input", "x"),
        (".gitconfig", "[a] k = 1\n", "set a m 2", "1\n", "1\nm = 2\n"),
        (".gitconfig", "[a] k = 1\n\tm = 2\n", "del a k", " k = 1", ""),
        (".gitconfig", "[a]\n\tk\n", "set a k no", "k", "k = no"),
        ("wg0.conf", WIREGUARD, "set Peer 1 Key x", "b#c", "x#c"),
        ("wg0.conf", WIREGUARD, "set peer 0 Port 2", "= a\n", "= a\nPort = 2\n"),
        ("wg0.conf", WIREGUARD, "del Peer 1", "[Peer]\nKey = b#c\n", ""),
        (
            "wg0.conf",
            WIREGUARD,
            'set --add --json Peer {"Key":"d"}',
            "#c\n",
            "#c\n\n[Peer]\nKey = d\n",
        ),
        ("a.network", "[Route]\nA=1\n[Route]\nA=2\n", "set Route 1 A 3", "2", "3"),
        ("a.service", "[S]\nA=x \\\n# c\n y\n", "set S A z", "A=x \\\n# c\n y", "# c\nA=z"),
        ("a.service.d/b.conf", "[S]\nA=\n", "set --add S A x", "A=\n", "A=\nA=x\n"),
        ("a.desktop", "[D]\nK=a\\;b;\n", "set D K a\\;b;c;", "b;", "b;c;"),
        ("php.ini", "[P]\na = On ; c\n", "set P a Off", "On", "Off"),
        ("php.ini", "[P]\na = 1\n", "set P a E_ALL&~E_NOTICE", "1", "E_ALL&~E_NOTICE"),
        ("php.ini", "[P]\na = 1\n", "set P a R&D", "1", '"R&D"'),
        ("php.ini", "[P]\na = Lax\n", "set P a None", "Lax", '"None"'),
        ("php.ini", "[P]\na = 1\n", "set P a ${B}", "1", '"\\${B}"'),
        ("php.ini", "[P]\na[] = 1\n", "set --add P a 2", "1\n", "1\na[] = 2\n"),
        ("php.ini", "[P]\na[] = 1\n", "set P b 2", "1\n", "1\nb = 2\n"),
        ("php.ini", "[P]\na[] = 1\na[] = 2\n", "set --all P a 3", "a[] = 1\na[] = 2", "a = 3"),
        ("php.ini", "[P]\na[k] = 1\n", "set P a m 2", "1\n", "1\na[m] = 2\n"),
        ("php.ini", "[P]\nextension=a\n", "set --add P extension b", "a\n", "a\nextension=b\n"),
        ("my.cnf", MYSQL, "set MYSQLD max_size 2#", "= 1", '= "2#"'),
        ("my.cnf", MYSQL, "set mysqld k v", "= 2\n", "= 2\nk = v\n"),
        ("my.cnf", MYSQL, "del mysqld", MYSQL, "!include no.cnf\n!includedir .hidden\n"),
        ("a.service", "[S]\nA=x\nA=y\n", "del S A --list , --value y", "A=y\n", ""),
        ("a.service", "[S]\nA=x\nA=\n", "set S A --list , y", "A=\n", "A=\nA=y\n"),
        ("my.cnf", "[s]\na=x\na=y\n", "del s a --list , --value y", "=y", "="),
        ("smb.conf", "[s]\nk = a\\\n  b\n", "set s k --list , c", "a\\\n  b", "a b,c"),
        ("a.desktop", "[D]\nK=a\\\\;b;\n", "set D K --list ; z", "b;", "b;z;"),
        ("a.desktop", "[D]\nExec=a\n", "set D Exec b\\;", "=a", "=b\\\\;"),
        (
            "php.ini",
            "[P]\na=1\n\n[PATH=/w]\na=2\n",
            "set Date b 3",
            "[PATH",
            "[Date]\nb=3\n\n[PATH",
        ),
        ("supervisord.conf", "[a]\nk = 1 ; c\n", "set a k 2", "1", "2"),
    ],
)
def test_an_edit_changes_one_piece(file, text, call, old, new, write, command):
    write(".hidden/empty", "")
    path = write(file, text)
    verb, *arguments = call.split()
    result = command(verb, path, *arguments)
    assert result.returncode == 0, result.stderr
    assert path.read_text() == text.replace(old, new, 1)


def test_a_repeated_php_key_does_not_become_an_array(write, command):
    text = "[P]\nm = 64M\nm = 256M\na[] = 1\na[] = 2\n"
    assert inigram.dumps(inigram.loads(text, "php"), "php") == text
    assert inigram.dumps(inigram.parse(text, "php").to_dict(), "php") == text
    assert command("convert", write("php.ini", text), "--to", "php").stdout == text
    merged = write("in/php.ini", "[P]\nm = 1M\n")
    assert command("merge", merged, "php.ini").returncode == 0
    assert merged.read_text() == text


@pytest.mark.parametrize("is_renamed", [False, True])
def test_a_php_section_goes_above_a_path_that_an_earlier_edit_made(is_renamed):
    document = inigram.parse("[P]\na = 1\n", "php")
    document["Q"] = {"a": "2"}
    if is_renamed:
        document.rename("Q", "PATH=/w")
    else:
        document["PATH=/w"] = {"a": "3"}
    document["Date"] = {"b": "4"}
    assert str(document).index("[Date]") < str(document).index("[PATH=/w]")


def test_merge_takes_phps_quotes_off(write, command):
    file = write("php.ini", '[P]\na = "Off"\n')
    assert command("merge", file, write("other", "[P]\na = Off\n")).returncode == 0
    assert file.read_text() == "[P]\na = Off\n"


def test_what_may_change_another_setting_is_noted(write, command):
    emptied = command("del", write("a.service", "[S]\nA=x\n"), "S", "A", "--list=,", "--value=x")
    assert "resets" in emptied.stderr
    for text, is_noted in [("[a]\nk=1\n[b]\nk=2\n[a]\nm=3\n", True), ("[a]\nk=1\nk=2\n", False)]:
        result = command("convert", write("my.cnf", text), "--to", "mysql")
        assert ("put together" in result.stderr) == is_noted


def test_set_does_not_choose_among_repeats(write, command):
    result = command("set", write(".gitconfig", GIT), "remote.Origin", "fetch", "c")
    assert result.returncode == 1
    assert all(way in result.stderr for way in ("--add", "--all", "position"))
    assert command("get", ".gitconfig", "remote.Origin", "fetch", "--last").stdout == "b\n"
    assert command("get", ".gitconfig", "remote.origin", "fetch").returncode == 1
    assert "by its position" in command("get", write("wg0.conf", WIREGUARD), "Peer", "Key").stderr


def test_a_subsection_is_written_and_renamed():
    document = inigram.parse(inigram.dumps({"remote.a.b": {"url": "u"}}, "git"), "git")
    assert str(document) == '[remote "a.b"]\n\turl = u\n'
    document.rename("remote.a.b", 'remote "c"d"')
    assert str(document) == '[remote "c\\"d"]\n\turl = u\n'


def test_a_php_list_keeps_its_brackets():
    document = inigram.parse(inigram.dumps({"s": {"a": ["1"], "b": {"k": "2"}}}, "php"), "php")
    document["s"].rename("a", "c")
    document["s"]["b"].rename("k", "m")
    assert str(document) == "[s]\nc[] = 1\nb[m] = 2\n"


def test_a_mysql_include_without_a_line_end_gets_a_warning(write):
    included = write("more.cnf", "[s]\na = 1\n")
    assert inigram.loads(f"!include {included}\n", "mysql") == {"s": {"a": "1"}}
    with pytest.warns(inigram.ConfigWarning, match="drops this path's last character"):
        inigram.loads(f"[t]\n!include {included}", "mysql")


def test_a_line_break_in_a_systemd_value_is_refused_as_that():
    with pytest.raises(inigram.WriteError, match="a line break"):
        inigram.parse("[s]\na=1\n", "systemd")["s"]["a"] = "x\ny"
