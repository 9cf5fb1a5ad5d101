"""What we write for OpenSSL, npm, git, systemd and MariaDB is read back by them, or is refused."""

import os
import re
import subprocess
from random import Random

import pytest

import inigram
from support.programs import require

SEEDS = range(int(os.environ.get("OWNER_SEEDS", 1)))
MARKS = [*"'\"`#;$\\= ", "a", "n", "b c"]
OPENSSL = "asn1 = SEQUENCE:s\ndir = /srv\n[s]\nk = FORMAT:UTF8,UTF8:<$v::k>\n"


def call(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def openssl_reads(file):
    """Return the key k of the section v, which the file's last section prints."""
    done = call("openssl", "asn1parse", "-genconf", file)
    assert done.returncode == 0, done.stderr
    return re.search("UTF8STRING *:<(.*)>", done.stdout)[1]


def openssl_file(write, old):
    return write("openssl.cnf", OPENSSL.replace("[s]", f"[v]\nk = {old}\n[s]"))


def is_saved(file, value, *sections):
    doc = table = inigram.edit(file, "auto")
    for name in sections:
        table = table[name]
    try:
        table["k"] = value
        doc.save()
    except inigram.WriteError:
        return False
    return True


@pytest.mark.parametrize(
    ("value", "read"),
    [
        ("Ann's shop", "Ann's shop"),
        ('a "b" c', 'a "b" c'),
        ("a`b`", "a`b`"),
        ("a#b", "a#b"),
        ("$dir/a", "/srv/a"),
        ("${dir}a $(default::dir)", "/srva /srv"),
        (r"pa\$s", "pa$s"),
        (r"C:\\new", r"C:\new"),
    ],
)
def test_openssl_reads_what_was_meant(write, value, read):
    require("openssl")
    file = openssl_file(write, "old")
    assert is_saved(file, value, "v")
    assert openssl_reads(file) == read


@pytest.mark.parametrize("seed", SEEDS)
def test_openssl_reads_awkward_values_back(write, seed):
    require("openssl")
    random, saved = Random(seed), 0
    for _ in range(40):
        value = "".join(random.choices(MARKS, k=random.randint(1, 4)))
        file = openssl_file(write, random.choice(["old", '"old"', "'old' # why"]))
        if is_saved(file, value, "v"):
            saved += 1
            assert openssl_reads(file) == re.sub(r"\\([\\$#\"'`])", r"\1", value)
    assert saved > 10


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["set", "v", "k", "pa$s"], r"write \$"),
        (["set", "v", "k", r"C:\new"], r"write \\"),
        (["set", "v", "k", "'a' \"b\""], "both kinds of quote"),
        (["set", "v", "a b", "c"], "does not allow this name"),
        (["set", "v", "bare", "--no-value"], "without a value"),
        (["del", "", "dir"], "none of that name"),
    ],
)
def test_what_openssl_would_not_read_is_refused(write, command, arguments, reason):
    file = openssl_file(write, "$dir")
    before = file.read_text()
    assert reason in command(arguments[0], file, *arguments[1:]).stderr
    assert file.read_text() == before


def test_an_old_fault_stops_no_other_edit(write):
    assert is_saved(write("openssl.cnf", "[v]\nold = $none\n"), "new", "v")


@pytest.mark.parametrize(
    ("old", "value"),
    [("a ; why", "a;b"), ("a", "C:\\new;"), ('"a"', r"C:\new"), ("a", '"a"'), ("a", " a")],
)
def test_what_npm_would_misread_is_refused(write, old, value):
    assert not is_saved(write(".npmrc", f"k = {old}\n"), value, "")


def test_npm_reads_awkward_values_back(write):
    require("npm")
    values = ["a;b", "a#b", "Ann's", 'a "b";', r"C:\new", "a=b"]
    file = write("npmrc", "")
    inigram.dump({"": {f"k{n}": value for n, value in enumerate(values)}}, file, "auto")
    names = [f"k{n}" for n in range(len(values))]
    options = [f"--userconfig={file}", "--offline", "--no-update-notifier", "--cache=cache"]
    lines = call("npm", "config", "get", *names, *options).stdout.splitlines()
    assert [line.partition("=")[2] for line in lines] == values


def test_a_key_outside_any_section_is_refused_for_git(write, command):
    file = write(".gitconfig", "")
    assert "outside any section" in command("set", file, "", "editor", "vi").stderr
    with pytest.raises(inigram.WriteError, match="outside any section"):
        inigram.dump({"": {"editor": "vi"}}, file, "auto")
    assert file.read_text() == ""


def test_the_longest_line_that_we_write_is_the_longest_that_systemd_reads(write):
    require("systemd-analyze")
    value = "x" * (2**20 - 1 - len("X-a="))
    text = inigram.dumps({"Service": {"ExecStart": "/bin/true", "X-a": value}}, "systemd")
    for added, status in [("", 0), ("x", 1)]:
        file = write("a.service", text.replace("=x", f"=x{added}")).absolute()
        assert call("systemd-analyze", "verify", "--man=no", file).returncode == status
    with pytest.raises(inigram.WriteError, match="1 MiB"):
        inigram.dumps({"Service": {"X-a": value + "x"}}, "systemd")


@pytest.mark.parametrize(
    ("name", "length"), [("a.service", 2**20), ("my.cnf", 4095), ("krb5.conf", 2048)]
)
def test_a_comment_that_is_too_long_for_the_owner_is_refused(write, name, length):
    doc = inigram.edit(write(name, "[s]\nk = v\n"), "auto")
    doc["s"].set_comment("k", "x" * (length - len("# ")))
    with pytest.raises(inigram.WriteError, match="a line has more than"):
        doc.save()


def test_mariadb_reads_the_longest_comment_that_we_write(write):
    require("my_print_defaults")
    doc = inigram.edit(write("my.cnf", "[s]\nk = v\n"), "auto")
    doc["s"].set_comment("k", "x" * (4094 - len("# ")))
    doc.save()
    assert call("my_print_defaults", "--defaults-file=my.cnf", "s").stdout == "--k=v\n"
