"""The dialect "auto" by content, and the command without -d."""

import configparser
import json

import pytest

import inigram


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("[run]\ncmd = echo ${f#tmp}", {"run": {"cmd": "echo ${f#tmp}"}}),
        ("[s]\na = ${f#x}\nb = ${s#c}\nc = v", None),
        ("[s]\nk =\n  one\n  x = !path y\n", {"s": {"k": "\none\nx = !path y"}}),
        ("[s]\nk = a\n  !include x\n", {"s": {"k": "a\n!include x"}}),
        ("[s]\n%warnings on = 1\n", {"s": {"%warnings on": "1"}}),
        ("l =\n[a]\n%macro M x\n", {"_GLOBAL": {"l": ["a"]}}),
    ],
)
def test_a_sign_counts_only_if_it_fits_the_rest(text, values):
    if values is None:
        with pytest.raises(inigram.Error, match="the link finds no section"):
            inigram.loads(text, "auto")
    else:
        assert inigram.loads(text, "auto") == values


@pytest.mark.parametrize(
    ("text", "dialect"),
    [
        ("[main]\nk=1\n%include x", "classic"),
        ("[s]\nk: 1\nm = ${s#k}", "typed"),
        (";!noop\nk: 1", "iod"),
        ("k = !hex 41\nbroken", "iod"),
        ("%macro M x\nd {", "scoped"),
    ],
)
def test_a_faulty_file_is_checked_in_its_own_dialect(write, command, text, dialect):
    result = command("check", write("a.ini", text))
    assert result.returncode == 1
    assert f"read as {dialect}, because" in result.stderr


@pytest.mark.parametrize(
    ("text", "call"),
    [
        ("[a]\nk = 1", "get a k"),
        ("[a]\nk = 1", "load"),
        ("[a]\nk = 1", "check"),
        ("[a]\nk = 1", "set a k 2"),
        ("[a]\nk = 1", "set a k [1]"),
        ("[a]\nk = 1\nm = x ; y", "get a k"),
        ("[a]\nk = 1\nm = x ; y", "del a m"),
        ("[a]\nk = http://h/p#top\nm = C:\\x\nn = a, b\no =\n  p==1\n  q==2", "load"),
        ("[a]\nk = 1", "set a k http://h/p#top"),
        ("[a]\nk = b \\\n  c = 1", "check"),
        ('[a]\nk = "b ; c"', "check"),
        ("\n;!noop", "load"),
        ("d { k = v }", "load"),
        ("[a]\nk = x ; y", "get a k -q"),
        ("[a]\nk = x ; y", "get a k -d classic"),
    ],
)
def test_the_guess_is_quiet(write, command, text, call):
    name, *rest = call.split()
    result = command(name, write("a.ini", text), *rest)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize(
    ("text", "call", "says"),
    [
        ('[a]\nm = 1\nk = "v"', "get a k", 'line 3 ("a" > "k") includes its quotes'),
        ("[a]\nk = 1", 'set a k "v"', "say -d ini -o quotes=true"),
        (";!noop\n[a]\nk = !hex 41", "load", "as iod, because it has a directive on line 1"),
        ("[s]\nk = v\nm = x ; y\n", "load", "say -o inline_comments=true"),
    ],
)
def test_the_guess_speaks_where_it_decides_a_value(write, command, text, call, says):
    name, *rest = call.split()
    (line,) = command(name, write("a.ini", text), *rest).stderr.splitlines()
    assert says in line


def test_the_guess_never_advises_a_dialect_that_cuts_the_value(write, command):
    note = command("get", write("a.ini", "[s]\nk = x ; y"), "s", "k").stderr
    assert "read as classic" in note and "-d classic" in note
    assert "iod" not in note and "typed" not in note


@pytest.mark.parametrize(
    ("text", "call", "says"),
    [
        ("[job]\nurl = http://h/p#top\n", ["set", "job", "skip", "!path build"], "-d classic"),
        ("[s]\na = x, z\n", ["set", "s", "b", "${s#a}", "--dry-run"], "taken for typed"),
        ("[s]\na = !hex 41\nb = x ; c\n", ["del", "s", "a"], "-d iod"),
        ("[main]\nserver = a\n  port = 8081\n", ["set", "main", "server", "b"], "-d classic"),
        ("[main]\nserver = a\n  port = 8081\n", ["del", "main", "server"], "line 3 would be lost"),
        ("[s]\nk = a\n  Name[de] = b\n", ["set", "s", "k", "c"], "line 3 would be lost"),
        ("[s]\nk = a\n  port: 8081\n", ["del", "s", "k"], "line 3 would be lost"),
        ("[s]\ndsn = host=a\n  port = 1\n", ["del", "s", "dsn"], "line 3 would be lost"),
        ("[s]\nk = a\n  [db]\n  m = 1\n", ["del", "s"], "line 3 would be lost"),
        ("[s]\nk = a\n  port = 1\n", ["set", "s", "port", "2"], "line 3 would be repeated"),
        ("[a] ; see [b]\nk = 1\n", ["set", "a", "k", "2"], "line 1 would be repeated"),
    ],
)
def test_an_edit_that_hangs_on_the_guess_is_refused(write, command, text, call, says):
    path = write("a.ini", text)
    result = command(call[0], path, *call[1:])
    assert (result.returncode, path.read_text()) == (1, text)
    assert says in result.stderr


def test_the_advice_for_a_swallowed_key_works(write, command):
    text = "[main]\nurl = http://h/#a\nserver = a\n  port = 8081\n"
    call = ("set", write("a.ini", text), "main", "server", "b")
    advised = command(*call).stderr.split(", or -d ")[1].split()[0]
    assert command(*call, "-d", advised).returncode == 0
    values = inigram.load("a.ini", advised)["main"]
    assert values == {"url": "http://h/#a", "server": "b", "port": "8081"}
    call = ("set", write("a.ini", text), "main", "server", "b")
    assert command(*call, "-d", "classic").returncode == 0
    assert command("set", write("b.ini", "[s]\nk =\n  a = 1\n"), "s", "k", "b").returncode == 0


def test_a_document_does_not_save_what_would_change_its_guess(write):
    document = inigram.edit(write("a.ini", "[job]\nurl = http://h/p#top\n"), "auto")
    document["job"]["skip"] = "!path build"
    with pytest.raises(inigram.WriteError, match="taken for iod"):
        document.save()


@pytest.mark.parametrize("flags", [[], ["-d", "classic"], ["-o", "lowercase=true"]])
@pytest.mark.parametrize("name", ["name", "NAME"])
def test_set_leaves_a_setup_cfg_that_configparser_reads(write, command, flags, name):
    path = write("setup.cfg", "[metadata]\nName = a\n")
    assert command("set", path, "metadata", name, "b", *flags).returncode == 0
    parser = configparser.ConfigParser()
    parser.read(path)
    assert (path.read_text(), parser["metadata"]["name"]) == ("[metadata]\nName = b\n", "b")


@pytest.mark.parametrize(
    ("text", "after"),
    [
        ("[DEFAULT]\npw = abc\n[mq]\n", "[DEFAULT]\npw = abc\n[mq]\npw = abc\n"),
        ("[a]\npw=abc\n[mq]\n;!merge a\nk=v\n", "[a]\npw=abc\n[mq]\n;!merge a\nk=v\npw=abc\n"),
        ("pw = abc\nmq {}\n", "pw = abc\nmq {}\n"),  # Here it cannot be set again.
    ],
)
def test_set_gives_an_inherited_value_a_line_of_its_own(write, command, text, after):
    path = write("a.ini", text)
    for _ in range(2):
        assert command("set", path, "mq", "pw", "abc").returncode == 0
        assert path.read_text() == after


@pytest.mark.parametrize("call", [["", "version", "1"], ["s", "--json", '{"a": "1", "A": "2"}']])
def test_an_edit_that_configparser_could_not_read_is_refused(write, command, call):
    path = write("setup.cfg", "[metadata]\nname = a\n")
    result = command("set", path, *call)
    assert (result.returncode, path.read_text()) == (1, "[metadata]\nname = a\n")
    assert "configparser" in result.stderr
    assert command("set", path, *call, "-d", "classic").returncode == 0


def test_quiet_silences_warnings_but_not_errors(write, command):
    path = write("a.iod", "k = \xa0a#b\n")
    assert command("load", path).stderr and command("check", path).stdout
    assert command("load", path, "-q").stderr == command("check", path, "-q").stdout == ""
    assert command("check", path, "-q", "--strict").returncode == 1
    assert "there is no" in command("get", path, "x", "-q").stderr


def test_get_says_which_section_has_the_name(write, command):
    result = command("get", write("g.som", "A=1\n[s]\nk=1"), "A")
    assert "section \"\"; put '' before it" in result.stderr
    assert "put s before" in command("get", write("g", "s { A=1 }"), "A", "-d", "scoped").stderr


def test_convert_names_what_it_drops_and_the_targets_option(write, command):
    path = write("a.cfg", "[s]\nk=1\nk=2\n")
    result = command("convert", path, "-o", "strict=false", "--to", "json")
    assert json.loads(result.stdout) == {"s": {"k": "2"}}
    assert "a.cfg:3:1: warning" in result.stderr
    refusal = command("convert", write("b.iod", "[s]\na/b=1"), "--to", "typed").stderr
    assert "-O any_names=true" in refusal


@pytest.mark.parametrize("text", ["[a]\nk=1\nk=2\n m=2", "[a]\ntwo words", "[a]\nk=1\n m=2"])
def test_where_classic_fails_the_advice_is_ini(text, write, command):
    call = ("set", write("a.ini", text), "a", "m", "3")
    assert "-d ini" in command(*call).stderr
    assert command("check", "a.ini", "-d", "ini").returncode == 0


@pytest.mark.parametrize(
    ("name", "text", "values"),
    [
        ("A.IOD", "k=v ; c", {"GLOBAL": {"k": "v"}}),
        ("a.som", "k=v\nm=%k%", {"": {"k": "v", "m": "v"}}),
        ("EX.INI", "flag", {"": {"flag": None}}),
        ("named.conf.local", "k v;", {"k": "v"}),
        ("dhcpd6.conf", "k v;", {"k": "v"}),
        ("a.ini", ";!noop\nk=v ; c", {"GLOBAL": {"k": "v"}}),
        ("a.ini", "[s]\nk=1\nm=${s#k}", {"s": {"k": 1, "m": 1}}),
        ("a.cfg", '%macro M v\nk = "M"', {"_GLOBAL": {"k": "v"}}),
        ("a.cfg", "d\n{\n  # c\n  k = v\n}", {"d": {"k": "v"}}),
        ("a.conf", "d {\n  k v;\n};", {"d": {"k": "v"}}),
        ("a.conf", '# c\nk "v";', {"k": "v"}),
        ("a.keys", 'k {\n a "b=\n";\n};', {"k": {"a": "b=\n"}}),
        ("a.ini", "[s]\nk=v ; c", {"s": {"k": "v ; c"}}),
        (
            "a.ini",
            "[s]\nk =\n  a {b=c}\n  {}\nm=${x##*/}",
            {"s": {"k": "\na {b=c}\n{}", "m": "${x##*/}"}},
        ),
    ],
)
def test_auto(write, name, text, values):
    assert inigram.load(write(name, text), "auto") == values


def test_signs_of_two_dialects_are_an_error():
    with pytest.raises(inigram.Error, match=r"iod \(a directive on line 1\) and typed"):
        inigram.loads(";!noop\n[s]\nk=${s#m}", "auto")


def test_auto_keeps_the_permission_check(write):
    write("a.cfg", "d { k = v }").chmod(0o666)
    with pytest.raises(inigram.PermissionsError):
        inigram.load("a.cfg", "auto")
