"""`set --stdin`."""

import os
import pty
import subprocess
import sys

import pytest

import inigram


@pytest.mark.parametrize(
    ("sent", "flags", "value"),
    [
        ("é b\n", [], "é b"),
        ("a", [], "a"),
        ("a\r\n", [], "a"),
        ("a\n\n", [], "a\n"),
        ("\n", [], ""),
        ("[1, 2]\n", ["--json"], [1, 2]),
        ('"a b"\n', ["--raw"], "a b"),
        ("z\n", ["--list", ","], "x,y,z"),
    ],
)
def test_the_value_is_the_input(sent, flags, value, write, command):
    write("a.iod", "[s]\nk = x,y\n")
    assert command("set", "a.iod", "s", "k", "--stdin", *flags, stdin=sent).returncode == 0
    assert inigram.load("a.iod", "iod") == {"s": {"k": value}}


@pytest.mark.parametrize(
    ("words", "status", "reason"),
    [
        ("a.ini s k", 1, "is empty"),
        ("- s k", 2, "cannot both"),
        ("a.ini s k --no-value", 2, "does not go with"),
    ],
)
def test_what_is_refused(words, status, reason, write, command):
    file = write("a.ini", "[s]\nk = old\n")
    result = command("set", *words.split(), "--stdin")
    assert result.returncode == status
    assert reason in result.stderr
    assert file.read_text() == "[s]\nk = old\n"


def test_the_value_survives_a_retry(write, command, monkeypatch):
    file, save = write("a.ini", "[s]\n"), inigram.Document.save

    def save_second(*arguments, **options):
        file.write_text("[s]\nother = 1\n")
        save(*arguments, **options)

    monkeypatch.setattr(inigram.Document, "save", save_second)
    command("set", file, "s", "k", "--stdin", stdin="new\n")
    assert file.read_text() == "[s]\nother = 1\nk = new\n"


def test_a_terminal_does_not_echo(write):
    file = write("a.ini", "[s]\n")
    ours, theirs = pty.openpty()
    call = [sys.executable, "-m", "inigram", "set", file, "s", "k", "--stdin"]
    streams = {"stdin": theirs, "stdout": theirs, "stderr": theirs}
    with subprocess.Popen(call, **streams, start_new_session=True) as child:
        shown = os.read(ours, 100)  # The prompt comes once the echo is off.
        os.write(ours, b"hunter2\n")
        assert child.wait(60) == 0
    shown += os.read(ours, 100)
    os.close(ours)
    os.close(theirs)
    assert shown.strip() == b"Value:"
    assert inigram.load(file, "ini") == {"s": {"k": "hunter2"}}
