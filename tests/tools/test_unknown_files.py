"""Files that "auto" knows neither by name nor by a marker: reads, edits, notes and remedies."""

import json
import re
import shlex

import pytest

import inigram


def advised_flags(message):
    """Return each set of flags that a message advises."""
    return [shlex.split(flags) for flags in re.findall(r"(?:(?<= )-[do] [^\s,]+ ?)+", message)]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("[a]\nk = 1\nk = 2\n", {"a": {"k": ["1", "2"]}}),
        ("[a]\nk = 1\n[a]\nm = 2\n", {"a": [{"k": "1"}, {"m": "2"}]}),
        ("[a]\nskip-dns\nk =\n", {"a": {"skip-dns": None, "k": ""}}),
        ("k=1\nk=2\n", {"": {"k": ["1", "2"]}}),
    ],
)
def test_ini_reads_repeats_and_lone_keys_and_check_reports_them(write, text, values):
    path = write("a.conf", text)
    assert inigram.load(path, "auto") == values
    assert inigram.check(path, "auto") == inigram.check(path, "classic") != []


@pytest.mark.parametrize(
    "text",
    [
        "[realms]\nA = {\nkdc = x\nkdc = y\n}\n",
        "[a]\nThis is a sentence.\n",
        "Port 22\nx = 1\n",
        "red\ngreen\n",
        "[a]\nk: 1\nk: 2\n",
        "[a]\nk =\n  one\n  two\nm = 1\nm = 2\n",
        "[a]\nk = one \\\ntwo\n",
        "[[a]]\nk = 1\n[[a]]\nk = 2\n",
        'if [ "$a" = b ]; then\nk=1\nfi\n',
    ],
)
def test_ini_is_not_guessed_where_it_would_misread(text):
    with pytest.raises(inigram.Error):
        inigram.loads(text, "auto")


def test_an_option_of_classic_keeps_classic(write, command):
    path = write("a.conf", "[a]\nk = 1\nk = 2\n")
    assert command("get", path, "a", "k", "-o", "strict=false").stdout == "2\n"
    assert command("set", path, "a", "m", "3", "-o", "strict=false").returncode == 0


@pytest.mark.parametrize(
    ("text", "call", "after"),
    [
        ("[a]\n port = 80 ; http\n", "set a port 81", "[a]\n ; http\n port = 81\n"),
        ("[a]\r\nk = 1 # c\r\n", "set a k 2", "[a]\r\n# c\r\nk = 2\r\n"),
        ("[a]\nk = 1 ; c\nk = 2 ; d\n", "set a k 1 3", "[a]\nk = 1 ; c\n; d\nk = 3\n"),
        ("[a]\nk = 1 ; c\nk = 2 ; d\n", "del a k 0", "[a]\nk = 2 ; d\n"),
        ("[a]\nk = 1 ; c\n", "set a k 2 -o inline_comments=true", "[a]\nk = 2 ; c\n"),
        ("[a]\nk = 1 ; c\n", "set a k 2 -o inline_comments=false", "[a]\nk = 2\n"),
        ("[a]\nk = 1 ; c\n#m = 2 ; d\n", "enable a m", "[a]\nk = 1 ; c\nm = 2 ; d\n"),
        ('OPTS="-a"\n', "set OPTS word", "OPTS=word\n"),
        ("[a]\nk = 1\n", "set a k 'two words'", "[a]\nk = two words\n"),
        ('[a]\nk = 1\nm = "x"\n', "set a k 'two words'", '[a]\nk = two words\nm = "x"\n'),
        ("[a]\nk = 1\nm = 2 # c\n", "set a k '#fff'", "[a]\nk = #fff\nm = 2 # c\n"),
        ("[a]\nk = 1\nm = 2 # c\n", "set a k h/p#top", "[a]\nk = h/p#top\nm = 2 # c\n"),
        ("[a]\nk = 1px #fff\n", "set a k '2px #000'", "[a]\nk = 2px #000\n"),
        ("[a]\nk = x ; os_name == 'nt'\n", "set a k y", "[a]\nk = y\n"),
        ("[a]\nk =\n  x\n", "set a k y --list '\\n'", "[a]\nk =\n  x\n  y\n"),
    ],
)
def test_an_edit_that_suits_each_likely_reading_is_made_quietly(write, command, text, call, after):
    name, *rest = shlex.split(call)
    path = write("a.conf", "")
    path.write_bytes(text.encode())
    result = command(name, path, *rest)
    assert (result.returncode, result.stderr, path.read_bytes()) == (0, "", after.encode())


def test_the_caller_may_write_the_quotes_or_keep_the_comment(write, command):
    path = write("a.conf", 'A="-a"\nB=1 # c\n')
    assert command("set", path, "A", '"-a -b"').returncode == 0
    assert command("set", path, "B", "2 # c").returncode == 0
    assert path.read_text() == 'A="-a -b"\nB=2 # c\n'


@pytest.mark.parametrize(
    ("text", "call", "remedied"),
    [
        ('OPTS="-a"\n', "set OPTS 'a b'", 'OPTS="a b"\n'),
        ("host = 'a'  # c\n", "set host '*'", "host = '*'  # c\n"),
        ('[s]\nk = "a"\n', "set s k 'a b'", '[s]\nk = "a b"\n'),
        ('[s]\nk = "a"\n', "set s k b --list ,", '[s]\nk = "a,b"\n'),
        ("[s]\nk = a, b ; c\n", "set s k d --list ,", "[s]\nk = a, b, d ; c\n"),
        ("[s]\nk = a, b ; c\n", "del s k --value b --list ,", "[s]\nk = a ; c\n"),
        ("[s]\nk = a ; c\n", "set s m 'x ; y'", None),
        ('[s]\nk: "a"\n', "set s k 'a b'", None),
        ('a = "x y"\n', "set b 'x z'", None),
        ("[s]\nk = a\n  m = 1\n", "set s k b", "[s]\nk = b\n  m = 1\n"),
    ],
)
def test_an_edit_that_suits_only_one_reading_is_refused_and_each_remedy_works(
    write, command, text, call, remedied
):
    name, *rest = shlex.split(call)
    path = write("a.conf", text)
    refusal = command(name, path, *rest)
    assert (refusal.returncode, path.read_text()) == (1, text)
    remedies = advised_flags(refusal.stderr)
    assert ["-d", "classic"] in remedies
    assert len(remedies) == (2 if remedied else 1)
    for flags in remedies:
        write("a.conf", text)
        result = command(name, path, *rest, *flags, *["--missing-ok"] * (name == "del"))
        assert result.returncode == 0
        if flags == ["-d", "classic"] and name == "set" and "--list" in rest and " ; " in text:
            assert "looks like a comment" in result.stderr  # The new item comes after it.
        else:
            assert result.stderr == ""
        if flags != ["-d", "classic"]:
            assert path.read_text() == remedied


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("k = 80 ; http", "80"),
        ("k = 1px #fff ; grey", "1px #fff"),
        ('k = "a b"', "a b"),
        ('k = "a ; b" ; c', "a ; b"),
        ("k = a\n  m = 1", "a"),
        ("k = 1 # c\nm = 1\nm = 2", "1"),
    ],
)
def test_the_remedy_in_a_note_works(write, command, text, value):
    call = ("get", write("a.conf", f"[s]\n{text}\n"), "s", "k")
    noted = command(*call)
    assert not re.search("iod|typed|som", noted.stderr)
    remedy, as_it_is = (command(*call, *flags) for flags in advised_flags(noted.stderr))
    assert (remedy.stdout, remedy.stderr) == (f"{value}\n", "")
    assert (as_it_is.stdout, as_it_is.stderr) == (noted.stdout, "")


def test_a_document_moves_a_comment_once(write):
    path = write("a.conf", "[a]\nport = 80 ; http\n")
    document = inigram.edit(path, "auto")
    for port in ("81", "82"):
        document["a"]["port"] = port
        document.save()
        assert path.read_text() == f"[a]\n; http\nport = {port}\n"


@pytest.mark.parametrize("text", ['[a]\nk = "x"\n', "[a]\nk = x\n  m = 1\n"])
def test_a_document_has_the_guards_of_the_command(write, text):
    path = write("a.conf", text)
    document = inigram.edit(path, "auto")
    document["a"]["k"] = "two words"
    with pytest.raises(inigram.WriteError, match="-d classic"):
        document.save()
    assert path.read_text() == text


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("[a]\nk = 1\n  [[b]] # c\n  m = x, y\n", {"a": {"k": "1", "b": {"m": ["x", "y"]}}}),
        ("[[b]]\nm = 1\n[a]\n", {"[b]": {"m": "1"}, "a": {}}),
        ("[a]\nk =\n  [[1, 2]]\n", {"a": {"k": "\n[[1, 2]]"}}),
        ("[a]\nk: 1\n[[b]]\n", {"a": {"k": "1"}, "[b]": {}}),
    ],
)
def test_a_subsection_below_a_section_is_the_marker_of_configobj(write, command, text, values):
    result = command("load", write("a.conf", text))
    assert (json.loads(result.stdout), result.stderr) == (values, "")
