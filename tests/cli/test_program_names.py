"""Keys that are named as their program names them: PHP's without a section, git's with dots."""

import subprocess

import pytest

import inigram
from support.programs import require

PHP = """\
[PHP]
; session.gc_divisor
;   Default Value: 100

memory_limit = 128M
;extension=curl
;extension=intl

[Date]
;date.timezone =

[Session]
session.gc_divisor = 1000

[opcache]
;opcache.enable=1
"""
GIT = """\
[user]
\tname = Ann
\temail = ann@example.org
[remote "origin"]
\turl = a
\tfetch = one
\tfetch = two
[url "https://Example.org/a.git"]
\tinsteadOf = ex:
[old.Style]
\tkey = 1
[empty ""]
\tkey = 2
"""


@pytest.fixture
def run(command):
    def run(*arguments):
        result = command(*arguments)
        assert result.returncode == 0, result.stderr
        return result.stdout

    return run


@pytest.mark.parametrize(
    ("call", "old", "new"),
    [
        ("set memory_limit 1G", "128M", "1G"),
        ("set session.gc_divisor 5 --existing", "= 1000", "= 5"),
        ("set opcache.enable 0", "enable=1\n", "enable=1\nopcache.enable=0\n"),
        ("set extension intl --add --unique", "=intl\n", "=intl\nextension=intl\n"),
        ("set extension intl", "=intl\n", "=intl\nextension=intl\n"),
        ("enable extension --value curl", ";extension=curl", "extension=curl"),
        ("enable opcache.enable", ";opcache", "opcache"),
        ("disable memory_limit", "memory_limit", ";memory_limit"),
        ("del session.gc_divisor --missing-ok", "session.gc_divisor = 1000\n", ""),
        ("rename session.gc_divisor other", "session.gc_divisor =", "other ="),
    ],
)
def test_a_php_key_needs_no_section(write, run, call, old, new):
    file = write("php.ini", PHP)
    name, *rest = call.split()
    for _ in range(2):
        run(name, file, *rest)
        assert file.read_text() == PHP.replace(old, new)


@pytest.mark.parametrize(
    ("text", "key", "section"),
    [
        (PHP, "session.name", "Session"),
        (PHP, "precision", "PHP"),
        ("[Date]\na = 1\n", "precision", ""),
        ("[PHP]\n[PATH=/www]\nprecision = 1\n[Other]\nprecision = 2\n", "precision", "PHP"),
        ("[HOST=a]\nprecision = 1\n", "precision", ""),
        ("[Date]\n;date.timezone =\n[z]\ndate.timezone = a\n", "date.timezone", "z"),
    ],
)
def test_php_heeds_the_key_that_was_set(write, run, text, key, section):
    file = write("php.ini", text)
    value = "UTC" if key == "date.timezone" else "x7" if "." in key else "7"
    assert inigram.edit(file, "php").find(key) == (section, key)
    run("set", file, key, value)
    assert run("get", file, key) == run("get", file, section, key) == value + "\n"
    require("php")
    call = ["php", "-n", "-c", file, "-r", f"echo get_cfg_var('{key}');"]
    assert subprocess.run(call, capture_output=True, text=True).stdout == value


@pytest.mark.parametrize(
    ("name", "text", "call", "error"),
    [
        ("php.ini", "[a]\nk=1\n[b]\nk=2\n", "get k --default x", 'sections: "a", "b"'),
        ("php.ini", "[a]\n;k=1\n[b]\n;k=2\n", "set k 3", 'sections: "a", "b"'),
        ("php.ini", "[a]\nextension=gd\n", "set extension intl", "--add"),
        ("php.ini", "[PHP]\n[PATH=/a]\nk=1\n", "del k", 'no "k"'),
        ("php.ini", "[PHP]\n[PATH=/a]\n[PHP]\nk=1\n", "get k", "comes again below"),
        ("php-fpm.conf", "[www]\nuser=a\n", "get user", "put www before it"),
        (".gitconfig", GIT, "rename user.name core.name", "is not in the section"),
        (".gitconfig", GIT, "set remote.origin b", "this is a section"),
    ],
)
def test_what_is_not_certain_is_refused(write, command, name, text, call, error):
    file = write(name, text)
    verb, *rest = call.split()
    result = command(verb, file, *rest)
    assert (result.returncode, file.read_text()) == (1, text)
    assert error in result.stderr


def test_the_one_extension_of_a_file_without_sections_is_replaced(write, run):
    file = write("php.d/a.ini", "extension=gd\n")
    run("set", file, "extension", "intl")
    assert file.read_text() == "extension=intl\n"


def test_extensions_may_be_in_several_sections(write, run):
    file = write("php.ini", "[a]\nextension=gd\n;extension=xsl\n[b]\nextension=intl\n")
    for name in ("gd", "zip"):
        run("set", file, "extension", name, "--add", "--unique")
    run("del", file, "extension", "--value", "intl")
    run("disable", file, "extension", "--value", "gd")
    run("enable", file, "extension", "--value", "xsl")
    assert file.read_text() == "[a]\n;extension=gd\nextension=xsl\n[b]\nextension=zip\n"


@pytest.mark.parametrize(
    ("name", "text", "section"),
    [
        ("php.ini", "[PHP]\nDate = 1\n[Date]\nk = 1\n", "Date"),
        (".gitconfig", '[color]\n\tdiff = auto\n[color "diff"]\n\tk = 1\n', "color.diff"),
    ],
)
def test_a_name_that_is_a_section_stays_one(write, run, name, text, section):
    file = write(name, text)
    assert run("get", file, section) == '{"k": "1"}\n'
    run("disable", file, section)
    assert "k" not in run("get", file)
    run("enable", file, section)
    assert file.read_text() == text


def git(*arguments):
    require("git")
    return subprocess.run(["git", "config", *arguments], capture_output=True, text=True).stdout


@pytest.mark.parametrize(
    "key",
    [
        *("user.name", "USER.Name", "remote.origin.url", "remote.Origin.url", "core.pager"),
        *("url.https://Example.org/a.git.insteadof", "url.https://example.org/a.git.insteadof"),
        *("old.style.key", "old.Style.key", "empty..key", "empty.key", 'a.b "c" \\.d.e'),
    ],
)
def test_git_names_are_split_as_git_splits_them(write, run, key):
    ours, theirs = write(".gitconfig", GIT), write("theirs", GIT)
    assert run("get", ours, key, "--default", "no") == git("-f", ours, "--default", "no", key)
    run("set", ours, key, "new")
    assert git("-f", ours, key) == "new\n"
    run("del", ours, key)
    git("-f", theirs, "--unset", key)
    if key != "old.Style.key":  # git's --unset finds this one, although its --get does not.
        assert git("-f", ours, "--list") == git("-f", theirs, "--list")


def test_the_other_edits_take_git_names(write, run):
    file = write(".gitconfig", GIT)
    run("disable", file, "remote.origin.fetch", "--value", "two")
    run("enable", file, "remote.origin.fetch", "1")
    assert file.read_text() == GIT
    for _ in range(2):
        run("set", file, "remote.origin.fetch", "three", "--add", "--unique")
        run("rename", file, "remote.origin.url", "remote.origin.pushurl")
        run("move", file, "user.name", "--after", "user.email")
    assert git("-f", file, "--list").split()[:6] == [
        *("user.email=ann@example.org", "user.name=Ann", "remote.origin.pushurl=a"),
        *(f"remote.origin.fetch={each}" for each in ("one", "two", "three")),
    ]
    run("set", "new/.gitconfig", "user.name", "Bo", "--create")
    assert git("-f", "new/.gitconfig", "user.name") == "Bo\n"
    assert inigram.edit(file, "git").find("remote.origin.url") == ('remote "origin"', "url")
