"""`--redact`: a planted secret shows in neither stream."""

import difflib

import pytest

import inigram
from support.dialects import DIALECTS

SECRET = "zqxjkv"
# Each is a line, or lines, to add to a good file. Most are errors in most dialects.
AWKWARD = [
    "@", "@==", "@!@", "  @", "[@", '"@', "@;", "}@", "# old = @", ";old = @", "// old @;",
    "/* @ */", "k = a\n  @", "k = a\\\n@", 'k = "a\n@', 'k = "a\n@"', "k = '@", 'k = "@" @',
    "k = a # @", "k = a ; @", "k @ @ @;", "k @\nj b;", "k = %(@)s", "k = ${@}", "k = ${@#@}",
    'k = "a$@"', "k = !@ @", "k = !e @(1)", "k = eval { @(1) }", "k = <<E\n@\nE", "k = @\nk = @",
    "k = [@, @", "k = @ | 1", "k = \u201c@\u201d", "k = @\0", "!include @", ";!include @",
    'include "@";', "%include @", "%macro A @", "@\n@",
]  # fmt: skip


def good_file(name):
    """Return a file that has the secret, and the names that lead to it."""
    if name == "named":
        return f'key a {{\n  secret "{SECRET}";\n}};\n', ["key", "a", "secret"]
    if name == "dhcpd":
        return f'host a {{\n  filename "{SECRET}";\n}}\n', ["host", "a", "filename"]
    if DIALECTS[name].has_sections:
        return inigram.dumps({"db": {"password": SECRET}}, name), ["db", "password"]
    return inigram.dumps({"": {"password": SECRET}}, name), ["password"]


@pytest.mark.parametrize("name", DIALECTS)
def test_a_diff_shows_the_key_and_not_its_values(name, write, command):
    text, path = good_file(name)
    write("a", text)
    call = ("set", "a", *path, f"new{SECRET}", "--dry-run", "-d", name)
    assert command(*call).stdout.count(SECRET) == 2
    lines = command(*call, "--redact").stdout.splitlines()[3:]
    changed = [line for line in lines if line[0] in "+-"]
    assert len(changed) == 2
    assert all(path[-1] in line and "***" in line and SECRET not in line for line in changed)


@pytest.mark.parametrize("name", DIALECTS)
def test_no_call_shows_the_secret(name, write, command):
    text, path = good_file(name)
    write("good", text)
    statuses = set()
    for awkward in AWKWARD:
        write("a", text + awkward.replace("@", SECRET) + "\n")
        calls = [("set", "a", *path, "x", "--dry-run"), ("check", "a")]
        if awkward.startswith("k = "):
            value = awkward.removeprefix("k = ").replace("@", SECRET)
            calls.append(("set", "good", *path, value, "--raw", "--dry-run"))
        for call in calls:
            result = command(*call, "-d", name, "--redact")
            assert SECRET not in (result.stdout + result.stderr).lower(), (awkward, call)
            statuses.add(result.returncode)
    assert statuses == {0, 1}


@pytest.mark.parametrize(
    ("text", "call"),
    [
        ('[url "https://me:@@host/"]\n\ta = b\n', "set a s k v --dry-run -d git"),
        ("[s]\nk = @\n", "disable a s k --dry-run"),
        ("[s]\nj = 1\n;k = @\n", "enable a s k --dry-run"),
        ("[s]\nk = @\n", "merge a other --dry-run -d classic"),
        ("[s]\nk = @\n", "set a s k @ two words"),
        ("[s]\nk = @\n", "merge a other --json"),
        ("[s]\nk = a\n", "set a s k v -@"),
        ('[s]\nk = x" @ "y\nk = "@\n', "set a s k b --all --dry-run -d ini"),
        ("[s]\nk = @\xff\n", "load a"),
        ("!include other\n", "get a s k -d mysql"),
    ],
)
def test_other_ways_to_a_value(text, call, write, command):
    write("a", text.replace("@", SECRET, 1 if "url" in text else -1).encode("latin-1"))
    write("other", f"[{SECRET}\n")
    words = call.replace("@", SECRET).split()
    plain, redacted = command(*words), command(*words, "--redact")
    assert SECRET in plain.stdout + plain.stderr
    assert SECRET not in redacted.stdout + redacted.stderr
    assert redacted.returncode == plain.returncode


def test_an_address_in_a_message(write, command):
    write("dhcpd.conf", "subnet 10.0.0.0 netmask 255.0.0.0 {\n  range 192.0.2.1 192.0.2.9;\n}\n")
    assert "192.0.2.1" in command("check", "dhcpd.conf").stdout
    assert "the range *** ***" in command("check", "dhcpd.conf", "--redact").stdout


def test_an_error_keeps_its_place_and_its_key(write, command):
    write("a", f'[db]\npassword = "{SECRET}\\q"\n')
    message, line, caret = command("load", "a", "-d", "git", "--redact").stderr.splitlines()
    assert message.startswith("a:2:")
    assert line.startswith("    password = ")
    assert line[caret.index("^") :].startswith("***")


@pytest.mark.parametrize("old", ["", "[s]\n", "[s]\nk = 1", "[s]\nk = 1\n" + "# a\n" * 9])
def test_a_diff_is_a_unified_one(old, write, command):
    file = write("a", old)
    shown = command("set", "a", "s", "k", "2", "--dry-run").stdout
    command("set", "a", "s", "k", "2")
    lines = difflib.unified_diff(
        old.splitlines(), file.read_text().splitlines(), "a", "a", lineterm=""
    )
    assert [line for line in shown.splitlines() if line[0] != "\\"] == list(lines)
